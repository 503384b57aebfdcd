import { SIDES, type Side, TrueCheck } from '../../../certificates/problem/check-true.js';
import { idOf } from '../../../language/model/conditions.js';
import { labelOf, type Program } from '../../../language/model/program.js';
import { largestSize, type SdpProblem } from '../../../sdp/problem.js';
import type { Half } from '../../engine/findings.js';
import { relativeGap } from '../../engine/model.js';
import { ScaledModel } from '../../engine/scaling.js';
import { OPTIMAL_GAP } from '../../engine/settings.js';
import { Solution } from '../../engine/solution.js';
import { PepcertError } from '../../errors.js';
import { toDoubleOn } from '../../methods/exact.js';
import { checkOptions, WATCH_OPTIONS } from '../../methods/options.js';
import {
  checkProblemFile,
  NOT_FOR_A_PROBLEM,
  type ProblemFile,
  type ProblemText,
  programIn,
} from '../../methods/problem.js';
import { ProblemQuestion, type ProblemSolution } from '../../models/problem/question.js';
import { type Evidence, sidesOf } from '../shared/evidence.js';
import { type Absent, type Accuracy, accuracyOf } from '../shared/status.js';
import { type Run, Watch, type WatchOptions } from '../shared/watch.js';
import { causesOfContradiction, causesOfGrowth } from './causes.js';
import { asRounded, notesOn, type ProblemStatement, problemStatement } from './statement.js';

/** The weight on one condition. */
export interface ProblemMultiplier {
  /** In the file's own names, such as `f: x[2], x[3]`. */
  readonly label: string;
  /** As a proof names it. */
  readonly condition: string;
  readonly value: number;
}

/** Both sides of a problem's worst case. One that is not known is infinite (null in JSON). */
export interface ProblemInterval extends Evidence {
  readonly upper: number;
  readonly lower: number;
  /** Without negligible ones. An entry of a matrix condition has its row and column after the condition's name. */
  readonly multipliers: readonly ProblemMultiplier[];
}

/** What `bound` returns for a problem file. */
export interface ProblemBoundResult extends ProblemStatement {
  readonly tight:
    | ({ readonly status: Accuracy } & ProblemInterval)
    | ({ readonly status: 'unbounded' | 'infeasible' } & Absent<ProblemInterval>);
  /** What went wrong and its likely causes, and what was given and not used. */
  readonly notes: readonly string[];
}

/** Multipliers below this share of the largest are zero, to the solver's accuracy. */
const NEGLIGIBLE = 1e-7;
/** The gap that a solve aims for, which leaves room to round the sides outwards. */
const GOAL = 0.9 * OPTIMAL_GAP;
/** Entries of the exported matrices. This many take about a gigabyte as text. */
const MOST_EXPORTED = 3e7;

export const ROUNDED_VERDICT =
  'This is shown only with irrational numbers rounded to about 17 digits. It may be false for their true values, if they lie at a threshold.';

/** One computation on a problem file. Its result is valid at any moment, so it can be read after an interruption. */
export class ProblemRun implements Run {
  readonly file: ProblemText;
  readonly program: Program;
  readonly statement: ProblemStatement;
  readonly question: ProblemQuestion;
  readonly solution: ProblemSolution;
  readonly watch: Watch;
  readonly notes: readonly string[];
  private isFinished = false;
  private readonly truth: TrueCheck;
  /** Whether each half that has been tried holds for the true numbers. */
  private readonly isTrue = new WeakMap<Half, boolean>();

  /** `name` is that of the public function. */
  constructor(given: ProblemFile, settings?: WatchOptions, name = 'bound') {
    const file = checkProblemFile(given);
    this.file = file.value;
    const options = checkOptions(name, settings, { takes: WATCH_OPTIONS, refuses: NOT_FOR_A_PROBLEM });
    this.watch = new Watch(options.value, 1);
    this.program = programIn(this.file, this.watch.checkpoint);
    this.notes = [...file.notes, ...options.notes, ...notesOn(this.program, this.file, name, settings, WATCH_OPTIONS)];
    this.statement = problemStatement(this.program, this.file.problem);
    this.truth = new TrueCheck(this.program);
    this.question = new ProblemQuestion(this.program);
    this.solution = new Solution(
      this.question,
      this.watch.supervisor(() => this.solution.estimate),
    );
  }

  /** With `isForProof`, the bounds are checked whatever that costs. */
  solve(isForProof = false): this {
    const { question, solution, watch } = this;
    if (solution.attempts.length === 0 && !solution.verdict)
      watch.finishes((checkpoint) => question.findSimpleRun(checkpoint));
    solution.solve(GOAL, isForProof || question.isCheapToCheck);
    this.isFinished = !solution.wasStopped;
    this.tryTrueNumbers();
    return this;
  }

  private tryTrueNumbers(): void {
    const { upperHalf, lowerHalf } = this.solution;
    const { truth, isTrue } = this;
    if (this.program.rounded.length === 0) return;
    this.watch.finishes((checkpoint) => {
      if (upperHalf && !isTrue.has(upperHalf)) isTrue.set(upperHalf, truth.upper(upperHalf, checkpoint));
      if (lowerHalf && !isTrue.has(lowerHalf)) isTrue.set(lowerHalf, truth.lower(lowerHalf, checkpoint));
    });
  }

  private get onlyAsRounded(): Side[] {
    const halves = { upper: this.solution.upperHalf, lower: this.solution.lowerHalf };
    return SIDES.filter((side) => this.program.rounded.length > 0 && halves[side] && !this.isTrue.get(halves[side]));
  }

  /**
   * A simple run only just meets the rounded conditions. An instance of the solver's has room for the true ones too.
   * Returns whether one was found that is as good.
   */
  findTrueInstance(): boolean {
    const { solution, program, truth, watch } = this;
    if (solution.wasStopped || !solution.upperHalf) return false;
    const other = new Solution(
      new ProblemQuestion(program, truth),
      watch.supervisor(() => solution.estimate),
    );
    other.offer(solution.upperHalf);
    const { lowerHalf, checked } = other.solve(GOAL, true);
    if (!lowerHalf || other.gapOf(checked) > Math.max(GOAL, solution.gapOf(solution.checked))) return false;
    solution.lowerHalf = lowerHalf;
    this.isTrue.set(lowerHalf, true);
    return true;
  }

  /** Checks what an interrupted solve had reached, if that is cheap. */
  salvage(): void {
    this.watch.isOver = this.solution.wasStopped = true;
    if (!this.question.isCheapToCheck) return;
    this.solution.roundHalves();
    this.tryTrueNumbers();
  }

  result(): ProblemBoundResult {
    const { solution, statement, program } = this;
    const { verdict } = solution;
    if (verdict) {
      const { growth } = this.question;
      const causes = growth ? causesOfGrowth(program, growth) : causesOfContradiction(program);
      const rounding = program.rounded.length > 0 ? [ROUNDED_VERDICT] : [];
      return { ...statement, tight: { status: verdict }, notes: [...this.notes, ...causes, ...rounding] };
    }
    const sides = this.sides();
    const { status, upper, tolerance } = sides;
    const notes = [
      ...(sides.onlyAsRounded?.includes('upper') ? [asRounded('upper')] : []),
      ...(status === 'inaccurate' && upper === Infinity
        ? [
            'No finite bound was found. The problem may be unbounded or infeasible, or too ill-conditioned for double precision; try fewer steps.',
          ]
        : []),
      ...(tolerance === 'absolute'
        ? [
            `The worst case may be zero, so optimal only means here that both sides are within 1e-8 of zero, beside the problem's scale, which is about ${this.question.scale.toPrecision(1)}.`,
          ]
        : []),
    ];
    return {
      ...statement,
      tight: { ...sides, multipliers: upper < Infinity ? this.multipliers() : [] },
      notes: [...this.notes, ...notes],
    };
  }

  private sides(): { status: Accuracy } & Omit<ProblemInterval, 'multipliers'> {
    const { solution, onlyAsRounded } = this;
    const { estimate, upperHalf, lowerHalf } = solution;
    const checked = {
      upper: upperHalf ? toDoubleOn('up', upperHalf.bound) : Infinity,
      lower: lowerHalf ? toDoubleOn('down', lowerHalf.bound) : -Infinity,
    };
    const sides = sidesOf(checked, estimate, onlyAsRounded, solution.gapOf(checked) <= OPTIMAL_GAP);
    const status = accuracyOf(solution.gapOf(sides), !this.isFinished);
    const isAbsolute = status === 'optimal' && relativeGap(sides.lower, sides.upper) > OPTIMAL_GAP;
    return { status, ...sides, tolerance: isAbsolute ? 'absolute' : 'relative' };
  }

  /** The whole program. Its minimum is the worst case. */
  exported(): SdpProblem {
    const { whole } = this.question;
    const { allIds, size, scales, objectiveConstant } = whole;
    if (allIds.length * size ** 2 > 8 * MOST_EXPORTED)
      throw new PepcertError(
        'limit',
        `the program has ${allIds.length} conditions on ${size} vectors, which is too large to export; take fewer steps`,
      );
    const scaled = new ScaledModel(whole, scales);
    const { objective, blocks } = scaled.sdp(allIds.map((id) => scaled.row(id)));
    const costs = objective.map((cost) => cost * scales.objective);
    if (objectiveConstant === 0) return { objective: costs, blocks };
    // The format has no constant, so that is the cost of a variable which is 1.
    const matrices = [...costs.map(() => undefined), [[0, 1] as const]];
    return {
      objective: [...costs, objectiveConstant],
      blocks: [...blocks, { kind: 'zero', size: 1, constant: [[0, 1]], matrices }],
    };
  }

  private multipliers(): ProblemMultiplier[] {
    const { program, solution, question } = this;
    if (!solution.multipliers) return [];
    const { scaled, rows, point } = solution.multipliers;
    const least = NEGLIGIBLE * largestSize(point.x);
    const entries = program.matrices.flatMap(({ rows: triangle }, matrix) =>
      triangle.flatMap((line, row) => line.map((_, column) => ({ matrix, row, column }))),
    );
    return rows
      .flatMap((row, k) =>
        Math.abs(point.x[k]) > least && row.id !== question.whole.radiusId
          ? { id: row.id, value: scaled.multiplier(row, point.x[k]) }
          : [],
      )
      .sort((a, b) => a.id - b.id)
      .map(({ id, value }) => {
        const condition = program.conditions[id];
        if (condition) return { label: labelOf(program, condition), condition: idOf(condition), value };
        const { matrix, row, column } = entries[id - program.conditions.length];
        const { source, samples } = program.matrices[matrix];
        const place = ` [${row + 1}, ${column + 1}]`;
        const label =
          samples.length > 0
            ? labelOf(program, { source, samples: [samples[row], samples[column]] })
            : labelOf(program, { source, samples }) + place;
        return { label, condition: source.id + place, value: row === column ? value : value / 2 };
      });
  }
}
