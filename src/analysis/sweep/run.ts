// One sweep, for the library and for the command. They differ only in where they run its jobs.

import { BOOLEAN, type Checked, isList, isRecord, misplaced } from '../../arguments.js';
import { describe, invalid, quote, refusing, thrown } from '../../errors.js';
import { checkMethod, type Method, type MethodInput, rowsIn } from '../../methods/method.js';
import { type NamedMethod, parametersOf } from '../../methods/named.js';
import { checkOptions, PROBLEM_OPTIONS, READING, WATCH_OPTIONS } from '../../methods/options.js';
import {
  absent,
  checkProblemFile,
  declaredIn,
  isProblemFile,
  NOT_FOR_A_PROBLEM,
  type ParameterValue,
  type ProblemText,
  valueText,
} from '../../methods/problem.js';
import { tryEvaluate } from '../../methods/scalar.js';
import type { Contender } from '../compare.js';
import { FORM_OPTIONS, NO_RHO, type RateForms } from '../rate/choice.js';
import { tightOnly } from '../table/run.js';
import type { ProblemOptions } from '../table/statement.js';
import { type GridPoint, gridOf, type Outcome, rowOf, type SweepRow, type Varied } from './grid.js';
import type { Job } from './job.js';
import { type RateRow, rateRowOf } from './rate.js';

/** Settings for `sweep`. The time limit is for each point. `order`, `history` and `simple` go with `rate`. */
export interface SweepOptions extends ProblemOptions, RateForms {
  /** One or two parameters with their values, as in `{ N: [1, 2, 3], step: [1, '3/2'] }`. */
  readonly vary: Readonly<Record<string, ArrayLike<ParameterValue>>>;
  /** Prove a rate for every N at each point, in place of a bound for one. */
  readonly rate?: boolean;
  /** Conjecture a closed form in N for the bounds. */
  readonly guess?: boolean;
}

function variedIn(vary: SweepOptions['vary'] | undefined): Varied[] {
  const entries = Object.entries(vary ?? {});
  if (entries.length === 0 || entries.length > 2)
    throw invalid('a sweep is over one or two parameters, as in { vary: { N: [1, 2, 3] } }');
  return entries.map(([name, values]) => {
    if (!isList(values) || values.length === 0)
      throw invalid(`the values of ${quote(name)} must be a list of at least one, not ${describe(values)}`);
    return { name, values: Array.from(values, (value) => valueText(name, value)) };
  });
}

function checkSweepOptions(settings: SweepOptions, isFile: boolean): Checked<SweepOptions> {
  const isRate = isRecord(settings) && settings.rate === true;
  return checkOptions('sweep', settings, {
    takes: {
      vary: { need: 'an object such as { N: [1, 2, 3] }', test: isRecord },
      rate: BOOLEAN,
      guess: BOOLEAN,
      ...WATCH_OPTIONS,
      ...(isRate && FORM_OPTIONS),
      ...(!isFile && PROBLEM_OPTIONS),
    },
    refuses: {
      ...misplaced('it goes with rate: true', absent(...Object.keys(FORM_OPTIONS))),
      ...(isRate && NO_RHO),
      ...(isFile
        ? NOT_FOR_A_PROBLEM
        : {
            ...READING,
            ...tightOnly(settings),
            ...misplaced('it belongs in the method, or in vary', absent('N', 'step', 'momentum')),
          }),
    },
  });
}

function checkNames(
  varied: readonly Varied[],
  known: readonly string[],
  owner: string,
  isFixed: (name: string) => boolean,
): void {
  for (const { name } of varied) {
    if (!known.includes(name))
      throw invalid(
        `${owner} has no parameter ${quote(name)} to vary; ${known.length > 0 ? `it has ${known.join(', ')}` : 'declare one with param'}`,
      );
    if (isFixed(name)) throw invalid(`${name} is both fixed and varied; keep the one that you mean`);
  }
}

type Options = Omit<SweepOptions, 'vary' | 'rate' | 'guess'>;
type JobAt = (point: GridPoint) => Job;

function jobsOfMethod(method: Method, varied: readonly Varied[], options: Options, name = 'the method'): JobAt {
  const rows = rowsIn(method);
  const known = [
    ...(rows === undefined ? ['N'] : []),
    ...('name' in method ? Object.keys(parametersOf(method)) : []),
    'mu',
  ];
  const label = 'name' in method ? method.name : name;
  checkNames(varied, known, label, (own) => own in method || own in options);
  return ({ mu, N, ...parameters }) => {
    const count = N === undefined ? (rows ?? (method as NamedMethod).N) : Number(tryEvaluate(N));
    const at = (rows === undefined ? { ...method, ...parameters, N: count } : method) as Method;
    return { label, N: count, method: at, options: { ...options, mu: mu ?? options.mu }, notes: [] };
  };
}

function jobsOfFile(
  { problem, set }: ProblemText,
  varied: readonly Varied[],
  options: Options,
  isRate: boolean,
  name?: string,
): JobAt {
  const label = name ?? 'the problem';
  const declared = refusing(() => declaredIn(problem), name);
  checkNames(varied, declared, label, (own) => Object.hasOwn(set, own));
  if (isRate && (varied.some((own) => own.name === 'N') || 'N' in set))
    throw invalid('a rate is for every N, so N can be neither varied nor set; leave it out, or sweep the bound');
  return (point) => {
    const file = { problem, set: { ...set, ...point } };
    return isRate ? { label, file, options } : { label, N: Number(file.set.N) || 1, method: file, options, notes: [] };
  };
}

/** The caller runs the `jobs`, in any order, and records what came of each. The rows are valid at any moment. */
export class SweepRun {
  readonly jobAt: JobAt;
  readonly jobs: Job[];
  readonly rows: (SweepRow | RateRow)[];
  private readonly points: GridPoint[];
  private readonly rowOf: (point: GridPoint, outcome?: Outcome) => SweepRow | RateRow;
  /** What the arguments held that was not used. */
  private readonly notes: string[];

  /** `name` is that of the file that holds the method. With a `shard` [i, n], only every nth point is taken, from the ith. */
  constructor(method: Contender['method'] | MethodInput, settings: SweepOptions, name?: string, shard = [1, 1]) {
    const isFile = isProblemFile(method);
    const { value, notes } = checkSweepOptions(settings, isFile);
    const { vary, rate = false, guess, ...options } = value;
    const varied = variedIn(vary);
    if (rate && guess) throw invalid('a guess is made from bounds, and not from rates; ask for one of the two');
    if (guess && (varied.length !== 1 || varied[0].name !== 'N'))
      throw invalid('a guess is a formula in N, so vary N and nothing else, as in N=1:12');
    if (rate && !isFile)
      throw invalid(
        'a rate needs a problem file with a loop, and fixed steps are for one N; pepcert examples lists some files',
      );
    const subject = isFile ? checkProblemFile(method) : checkMethod(method as MethodInput);
    this.notes = [...notes, ...subject.notes];
    this.jobAt = isProblemFile(subject.value)
      ? jobsOfFile(subject.value, varied, options, rate, name)
      : jobsOfMethod(subject.value, varied, options, name);
    this.rowOf = (rate ? rateRowOf : rowOf) as typeof this.rowOf;
    this.points = gridOf(varied).filter((_, at) => at % shard[1] === shard[0] - 1);
    this.jobs = this.points.map(this.jobAt);
    this.rows = this.points.map((point) => this.rowOf(point));
  }

  record(at: number, outcome: Outcome): void {
    const row = this.rowOf(this.points[at], outcome);
    this.rows[at] = this.notes.length > 0 ? { ...row, notes: [...this.notes, ...(row.notes ?? [])] } : row;
  }

  /** A fault at every point is a fault of the question. */
  checkAnyAnswered(): void {
    const { rows } = this;
    if (rows[0]?.error && rows.every(({ error }) => error)) throw thrown(rows[0].error);
  }
}
