import type { Checkpoint } from '../../../certificates/shared/check.js';
import type { UpperProof } from '../../../certificates/table/proof.js';
import type { Rational } from '../../../language/numbers/rational.js';
import { BOOLEAN, misplaced, type Shape } from '../../arguments.js';
import { option } from '../../controls.js';
import { OPTIMAL_GAP } from '../../engine/settings.js';
import { Solution } from '../../engine/solution.js';
import { invalid } from '../../errors.js';
import { checkSteps, LIMITS } from '../../limits.js';
import { checkCall, type Method, type MethodInput, numbersIterates } from '../../methods/method.js';
import { PROBLEM_OPTIONS, WATCH_OPTIONS } from '../../methods/options.js';
import { isUnbounded } from '../../models/table/problem.js';
import { relaxedUpper } from '../../models/table/proof/upper.js';
import { type ExactProblem, isCheapToCheck, TableQuestion, type TableSolution } from '../../models/table/question.js';
import type { TightBounds } from '../../models/table/tight-bounds.js';
import { confirmed, type RelaxedState, solveRelaxed } from '../../search/relaxed/solve.js';
import { sidesOf } from '../shared/evidence.js';
import { type Run, Watch, type WatchOptions } from '../shared/watch.js';
import { type BoundResult, intractableNote, relaxedBound, type TightBound, tightBound } from './result.js';
import { ask, exactProblem, hasRelaxation, type ProblemOptions, type Question, unitOf } from './statement.js';

/** Which bounds to compute. Setting one to true leaves the other out, unless that is true too. */
export interface BoundChoice {
  /** The paper's (D), or (D′) for the primary sequence. Unasked, it is computed where it applies. */
  readonly relaxed?: boolean;
  /** The worst case itself. Unasked, it is computed up to N = 100. */
  readonly tight?: boolean;
}

/** Settings for `bound` and `prove`. */
export interface BoundOptions extends ProblemOptions, BoundChoice, WatchOptions {}

const BOUND_OPTIONS: Shape = {
  takes: { ...PROBLEM_OPTIONS, relaxed: BOOLEAN, tight: BOOLEAN, ...WATCH_OPTIONS },
};

/** For a function that speaks of the tight bound alone, and was given these `options`. */
export const tightOnly = (options?: object): NonNullable<Shape['refuses']> =>
  misplaced('this is about the tight bound; for the relaxed one, call bound', {
    relaxed: (options as BoundChoice | undefined)?.tight === true ? [false, true] : [false],
    tight: [true],
  });

const UNKNOWN = { upper: Infinity, lower: 0 };
const MOST_UNASKED_TIGHT_STEPS = 100;

export const RELAXATION_SCOPE = 'μ = 0, the measure value and the initial condition distance';

/** Settles which halves are computed, and refuses what is above the limits. */
function choose(
  { statement, problem }: Question,
  { relaxed, tight }: BoundChoice,
): { relaxed: boolean; tight: boolean; notes: string[] } {
  const applies = hasRelaxation(statement);
  if (relaxed && !applies) throw invalid(`the relaxed bound is only for ${RELAXATION_SCOPE}; ask for the tight one`);
  const N = problem.steps.length;
  const notes: string[] = [];
  const choice = { relaxed: relaxed ?? (!tight && applies), tight: tight ?? !relaxed };
  if (relaxed === undefined && !tight && !applies)
    notes.push(`The relaxed bound is left out: (D) is only for ${RELAXATION_SCOPE}.`);
  // Where there is no relaxed bound to give instead, the tight one is what was asked for.
  if (choice.tight && tight === undefined && choice.relaxed && N > MOST_UNASKED_TIGHT_STEPS) {
    choice.tight = false;
    notes.push(
      `The tight bound is left out above N = ${MOST_UNASKED_TIGHT_STEPS}. Ask for it with ${option('tight')} (up to N = ${LIMITS.tightSteps}).`,
    );
  }
  if (!choice.relaxed && !choice.tight) throw invalid('neither the relaxed nor the tight bound is left to compute');
  if (choice.tight) checkSteps(N, LIMITS.tightSteps, 'the tight bound');
  return { ...choice, notes };
}

/** One computation of bounds. Its result is valid at any moment, so it can be read after an interruption. */
export class BoundRun implements Run {
  readonly question: Question;
  readonly choice: ReturnType<typeof choose>;
  relaxed: RelaxedState = { lower: 0, wasStopped: true };
  private relaxedHalf?: UpperProof<Rational>;
  tight?: TightBounds;
  solution?: TableSolution;
  /** Whether a long search must leave some of `OPTIMAL_GAP` for what is rounded from its result, such as a proof. */
  leavesMargin = false;
  private exactProblem?: ExactProblem;
  private isRelaxedDone = false;
  private isFinished = false;
  readonly watch: Watch;

  readonly method: Method;
  readonly options: BoundOptions;
  /** What the arguments held that the user should hear of. */
  readonly notes: readonly string[];

  /** `name` and `shape` are those of the public function, and `fixed` is what it chooses itself. */
  constructor(given: MethodInput, settings?: BoundOptions, name = 'bound', shape = BOUND_OPTIONS, fixed?: BoundChoice) {
    const { method, options: checked, notes } = checkCall(name, given, settings, shape);
    const options = { ...checked, ...fixed };
    this.method = method;
    this.options = options;
    this.question = ask(method, options);
    this.notes = [...notes, ...this.question.notes];
    this.choice = choose(this.question, options);
    this.watch = new Watch(options, unitOf(this.question.statement));
  }

  solve(): this {
    const { question, choice, watch } = this;
    const costlyGap = this.leavesMargin ? OPTIMAL_GAP / 4 : 0.9 * OPTIMAL_GAP;
    if (choice.tight && !isUnbounded(question.problem)) {
      const asked = new TableQuestion(question.problem, () => this.exact, costlyGap, this.leavesMargin);
      this.tight = asked.bounds;
      this.solution = new Solution(
        asked,
        watch.supervisor(() => asked.bounds),
      );
    }
    if (choice.relaxed) {
      this.relaxed = solveRelaxed(question.table, question.statement.sequence, (state) => {
        this.relaxed = { ...state, wasStopped: true };
        return watch.tick('relaxed', state.lower, (state.certificate?.gamma ?? Infinity) / 2);
      });
      this.isRelaxedDone = true;
      const { lower, certificate } = this.relaxed;
      watch.traceRound('relaxed', question.table.length + 2, { lower, upper: (certificate?.gamma ?? Infinity) / 2 });
    }
    this.solution?.solve(Math.max(costlyGap, OPTIMAL_GAP / 2), false);
    this.checkIfCheap();
    this.isFinished = !watch.isOver && !this.solution?.wasStopped;
    return this;
  }

  salvage(): void {
    this.watch.isOver = true;
    this.isFinished = false;
    if (this.solution) this.solution.wasStopped = true;
    this.checkIfCheap();
  }

  get isCheapToCheck(): boolean {
    return isCheapToCheck(this.question.table.length, () => this.exact);
  }

  /** The search goes on only if the exact sides do not meet. */
  private checkIfCheap(): void {
    if (!this.isCheapToCheck) return;
    const { solution } = this;
    solution?.roundHalves();
    if (solution && solution.gapOf(solution.checked) > OPTIMAL_GAP) solution.solve(OPTIMAL_GAP, true);
    this.watch.finishes((checkpoint) => this.proveRelaxed(checkpoint));
  }

  proveRelaxed(checkpoint: Checkpoint): UpperProof<Rational> | undefined {
    const { certificate, interior } = this.relaxed;
    if (certificate && interior)
      this.relaxedHalf ??= relaxedUpper(this.exact.problem, [certificate, interior], checkpoint);
    return this.relaxedHalf;
  }

  get wasStopped(): boolean {
    return !this.isFinished;
  }

  get exact(): ExactProblem {
    this.exactProblem ??= exactProblem(this.method, this.options, this.question);
    return this.exactProblem;
  }

  result(): BoundResult {
    const { question, choice, tight, relaxedHalf } = this;
    const unit = unitOf(question.statement);
    const notes = [...this.notes, ...choice.notes];
    if (!this.isRelaxedDone) this.relaxed = confirmed(this.relaxed);
    if (this.relaxed.overflows) notes.push('The steps are so large that (D) overflows double precision.');
    if (tight && !tight.isTractable && !this.solution?.upperHalf && !this.solution?.lowerHalf)
      notes.push(intractableNote(tight));
    if (tight && tight.program.count <= question.problem.steps.length) {
      notes.push('The method returns to a point it has visited. The multipliers name first visits only.');
    }
    if (tight && !numbersIterates(question.statement, question.problem.steps.length))
      notes.push(
        `The multipliers number the points where gradients are taken, and the last is ${question.statement.iterate}.`,
      );
    const unsolved: TightBound = isUnbounded(question.problem)
      ? { status: 'unbounded' }
      : { status: 'time-limit', ...sidesOf(UNKNOWN, UNKNOWN), multipliers: [] };
    return {
      ...question.statement,
      ...(choice.relaxed && {
        relaxed: relaxedBound(this.relaxed, unit, relaxedHalf, relaxedHalf && this.exact.isRounded),
      }),
      ...(choice.tight && { tight: tight ? tightBound(tight, unit, this) : unsolved }),
      notes,
    };
  }
}
