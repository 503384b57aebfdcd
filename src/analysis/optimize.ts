import { solveSdp } from '../../sdp/solve.js';
import { ANYTHING, BOOLEAN, misplaced, NUMBER, type Shape, TEXT } from '../arguments.js';
import { option } from '../controls.js';
import { relativeGap } from '../engine/model.js';
import { invalid, oneOf, plural, refusing } from '../errors.js';
import { checkCount, checkSteps, LIMITS } from '../limits.js';
import { checkMethod, type MethodInput, sequenceOf, stepsOf } from '../methods/method.js';
import { checkOptions, PROBLEM_OPTIONS, READING, WATCH_OPTIONS } from '../methods/options.js';
import { isProblemFile } from '../methods/problem.js';
import { type StepTable, scheduleTable } from '../methods/table.js';
import { lmiHolds } from '../models/relaxed/certificate-checks.js';
import { DesignProgram } from '../models/relaxed/design-program.js';
import { isUnbounded } from '../models/table/problem.js';
import { descend } from '../search/design/descent.js';
import { searchLocally } from '../search/design/search.js';
import { rearranged, scattered, seeded } from '../search/design/starts.js';
import { FAMILIES, type Family, parametersOf, tableOf } from '../search/table/family.js';
import { type TableCandidate, TableLandscape } from '../search/table/landscape.js';
import { type Evidence, evidenceOf, sidesOf } from './shared/evidence.js';
import { type Accuracy, accuracyOf } from './shared/status.js';
import { Watch, type WatchOptions } from './shared/watch.js';
import { BoundRun, RELAXATION_SCOPE } from './table/run.js';
import {
  ask,
  hasRelaxation,
  type ProblemOptions,
  problemOf,
  type Question,
  type Statement,
  unitOf,
} from './table/statement.js';
import { type TuneResult, TuneRun } from './tuning/tune-bound.js';
import { type TunedRate, TuneRateRun } from './tuning/tune-rate.js';
import type { TunableFile, TuneOptions } from './tuning/tuning.js';

export { FAMILIES };

/** Settings for `optimize`. */
export interface OptimizeOptions extends ProblemOptions, WatchOptions {
  /** Default `full`. */
  readonly family?: Family;
  /** Search on the tight bound rather than solve (HD). The families `schedule` and `constant` always do. */
  readonly tight?: boolean;
  /** Where a search begins. */
  readonly start?: MethodInput;
  /** How many descents a search makes. The default is 1 with `start`, and otherwise depends on the family and N. */
  readonly starts?: number;
  /** Seeds the starts after the first. Default 1. */
  readonly seed?: number;
}

/** What `optimize` returns. Whatever the status, `checked` holds for `steps`. A `value` that differs from it is an estimate. */
export interface OptimizeResult extends Statement, Partial<Evidence> {
  /** `optimal` means that the search converged and `value` is accurate; `optimum` says how far that reaches. */
  readonly status: Accuracy;
  readonly family: Family;
  /** Which bound was minimised. */
  readonly objective: 'relaxed' | 'tight';
  /** `global` for (HD), which is convex, and `local` for a search. */
  readonly optimum: 'global' | 'local';
  readonly steps: StepTable;
  /** Infinity (null in JSON) if there was no time to bound any steps. */
  readonly value: number;
  /** After a search, what an explicit function attains with these steps. */
  readonly lower?: number;
  /** What the arguments held that was not used. */
  readonly notes: readonly string[];
}

const isSearchFor = (options?: OptimizeOptions): boolean =>
  (options?.family ?? 'full') !== 'full' || options?.tight === true;

const shapeOf = (N: number, options?: OptimizeOptions): Shape => ({
  takes: {
    family: TEXT,
    tight: BOOLEAN,
    start: ANYTHING,
    starts: NUMBER,
    seed: NUMBER,
    ...PROBLEM_OPTIONS,
    ...WATCH_OPTIONS,
  },
  refuses: {
    ...READING,
    ...misplaced('it is for a problem file, as in optimize({ problem, tune }, { rate: true })', {
      tune: [],
      rate: [false],
    }),
    ...misplaced('N is the first argument', { N: [N] }),
    ...misplaced('give the steps to begin from as start, and what may vary as family', {
      step: [],
      momentum: [],
      schedule: [],
      steps: [],
    }),
    ...misplaced('only the family full without tight minimises the relaxed bound', {
      relaxed: [!isSearchFor(options)],
    }),
  },
});

type Outcome = Pick<OptimizeResult, 'status' | 'steps' | 'value' | 'lower'>;

/** Schedules have many local optima, and the cost of a descent grows steeply with N. */
const usualStarts = (family: Family, rows: number): number =>
  family === 'schedule'
    ? Math.max(4, Math.round(Math.min(8 * rows, 80 * (10 / rows) ** 3)))
    : family === 'full' && rows <= 5
      ? 3
      : 1;

/** One optimisation. Its result is valid at any moment, so it can be read after an interruption. */
export class OptimizeRun {
  private readonly question: Question;
  private readonly family: Family;
  private readonly isSearch: boolean;
  private readonly watch: Watch;
  private readonly rows: number;
  private outcome: Outcome;
  /** What a bound of the final steps has checked. */
  private evidence: Partial<Evidence> = {};

  private readonly options: OptimizeOptions;
  private readonly notes: string[];

  constructor(N: number, settings?: OptimizeOptions) {
    const { value: options, notes } = checkOptions('optimize', settings, shapeOf(N, settings));
    this.options = options;
    this.notes = notes;
    this.family = oneOf('family', options.family ?? 'full', FAMILIES);
    this.isSearch = isSearchFor(options);
    checkSteps(checkCount('N', N), LIMITS.optimizedSteps, 'optimize');
    if (this.isSearch && this.family === 'full') checkSteps(N, LIMITS.searchedTableSteps, 'a search over whole tables');
    this.rows = sequenceOf(options) === 'primary' ? N - 1 : N;
    if (this.rows === 0)
      throw invalid('y_1 is one plain gradient step, so there is nothing to optimise; take N of at least 2');
    this.question = ask(scheduleTable(Array(this.rows).fill(1), 0), options);
    const { statement, problem, table } = this.question;
    if (isUnbounded(problem)) throw invalid('this worst case is unbounded for all steps; give mu above 0');
    if (!this.isSearch && !hasRelaxation(statement))
      throw invalid(`(HD) is only for ${RELAXATION_SCOPE}; add ${option('tight')} to search on the tight bound`);
    if (!this.isSearch && (options.start ?? options.starts ?? options.seed) !== undefined) {
      throw invalid(
        `(HD) is solved outright and takes no start or seed; add ${option('tight')} to search on the tight bound`,
      );
    }
    this.watch = new Watch(options, unitOf(statement));
    this.outcome = { status: 'time-limit', steps: table, value: Infinity };
  }

  solve(): this {
    if (this.isSearch) this.search();
    else this.solveDesignProgram();
    if (this.outcome.value < Infinity) this.check();
    return this;
  }

  /** Bounds the final steps as `bound` would, in the time that is left. */
  private check(): void {
    const { steps } = this.outcome;
    const { sequence, measure, initial, L, R, mu } = this.options;
    const options = { sequence, measure, initial, L, R, mu, timeLimit: this.watch.secondsLeft };
    const run = new BoundRun(steps, { ...options, [this.isSearch ? 'tight' : 'relaxed']: true });
    if (this.watch.isOver || !run.isCheapToCheck) return;
    const { tight, relaxed } = run.solve().result();
    this.evidence = evidenceOf(tight ?? relaxed);
  }

  result(): OptimizeResult {
    const { status, steps, value, lower = 0 } = this.outcome;
    const { checked = { upper: Infinity, lower: 0 }, onlyAsRounded } = this.evidence;
    const sides = sidesOf(checked, { upper: Math.min(value, checked.upper), lower }, onlyAsRounded);
    const found = { steps, value: sides.upper, ...(lower > 0 && { lower: sides.lower }), ...evidenceOf(sides) };
    const kind = this.isSearch
      ? ({ objective: 'tight', optimum: 'local' } as const)
      : ({ objective: 'relaxed', optimum: 'global' } as const);
    return { status, ...this.question.statement, family: this.family, ...kind, ...found, notes: this.notes };
  }

  private solveDesignProgram(): void {
    const { statement } = this.question;
    const unit = unitOf(statement);
    const program = new DesignProgram(this.rows, statement.sequence);
    const result = solveSdp(program.sdp, {
      tolerance: 1e-10,
      only: 'double',
      interior: 'primal',
      start: this.rows,
      onProgress: ({ feasible, value, x }) => {
        const certificate = feasible && program.bound(value) * unit < this.outcome.value && program.certificate(x);
        if (certificate && lmiHolds(certificate))
          this.outcome = { status: 'time-limit', steps: certificate.steps, value: (certificate.gamma / 2) * unit };
        return this.watch.tick('relaxed', 0, this.outcome.value / unit) && 'stop';
      },
    });
    const least = result.status === 'optimal' ? program.bound(result.dualValue) : 0;
    this.watch.traceRound('(HD)', this.rows + 2, {
      lower: least,
      upper: this.outcome.value / unit,
    });
    const gap = relativeGap(least * unit, this.outcome.value);
    this.outcome = { ...this.outcome, status: accuracyOf(gap, this.watch.isOver) };
  }

  private search(): void {
    const { family, rows, options, watch } = this;
    const { statement } = this.question;
    const random = seeded(checkCount('the seed', options.seed ?? 1, 0));
    const start = options.start === undefined ? undefined : checkMethod(options.start);
    this.notes.push(...(start?.notes ?? []));
    const given = start && stepsOf(start.value, options);
    if (given && given.length !== rows)
      throw invalid(`the start has ${plural(given.length, 'row')}, and ${statement.iterate} needs ${rows}`);
    const count = checkCount('the number of starts', options.starts ?? (given ? 1 : usualStarts(family, rows)));

    let best: TableCandidate | undefined;
    const record = (candidate: TableCandidate): void => {
      watch.traceRound('descent', candidate.bounds.program.count + 1, candidate.bounds);
      if (candidate.value >= (best?.value ?? Infinity)) return;
      best = candidate;
      const [value, lower] = [candidate.value, Math.min(candidate.value, candidate.bounds.lower)].map(
        (side) => side * unitOf(statement),
      );
      this.outcome = { status: 'time-limit', steps: tableOf(family, rows, candidate.parameters), value, lower };
    };
    const shouldStop = (): boolean => watch.tick('search', 0, best?.value ?? Infinity);
    const landscape = new TableLandscape(
      (parameters) => problemOf(tableOf(family, rows, parameters), statement),
      record,
      shouldStop,
    );
    const { converged } = searchLocally((from, effort) => descend(landscape, from, effort), {
      first: parametersOf(family, given ?? scheduleTable(Array(rows).fill(1), 0)),
      next: ({ parameters }) => (family === 'schedule' ? rearranged : scattered)(random, parameters),
      count,
      isSpent: shouldStop,
    });
    this.outcome = {
      ...this.outcome,
      status: accuracyOf(converged && best && !watch.isOver ? best.bounds.gap : Infinity, watch.isOver),
    };
  }
}

export const tuningOf = (file: TunableFile, options?: TuneOptions): TuneRun | TuneRateRun =>
  options?.rate === true ? new TuneRateRun(file, options) : new TuneRun(file, options);

/** Finds steps that minimise the worst case of the iterate of index N, or tunes the parameters of a problem file. */
export function optimize(problem: TunableFile, options: TuneOptions & { readonly rate: true }): TunedRate;
export function optimize(problem: TunableFile, options?: TuneOptions): TuneResult;
export function optimize(N: number, options?: OptimizeOptions): OptimizeResult;
export function optimize(
  subject: number | TunableFile,
  options?: OptimizeOptions & TuneOptions,
): OptimizeResult | TuneResult | TunedRate {
  return refusing(() =>
    (isProblemFile(subject) ? tuningOf(subject, options) : new OptimizeRun(subject, options)).solve().result(),
  );
}
