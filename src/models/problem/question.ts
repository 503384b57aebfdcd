// What a problem file offers the engine's strategies.

import type { TrueCheck } from '../../../certificates/problem/check-true.js';
import { IntegerProgram } from '../../../certificates/problem/integers.js';
import { formsOf, type Program } from '../../../language/model/program.js';
import { bitLength, type Rational, toDouble, ZERO } from '../../../language/numbers/rational.js';
import type { Findings } from '../../engine/findings.js';
import { ProgramQuestion } from '../../engine/program/question.js';
import { pivotOf } from '../../engine/program/view.js';
import { decimal } from '../../engine/rounding/fractions.js';
import { FACES, LOW_RANK, NEAR_ZERO } from '../../engine/settings.js';
import type { Solution } from '../../engine/solution.js';
import { PepcertError } from '../../errors.js';
import { checkerOf } from './checker.js';
import { type Growth, growthOf, growthProgram } from './growth.js';
import { hintsOf } from './hints.js';
import type { Lower, Upper } from './magnification.js';
import { exactRun, type SimpleRun, worstSimpleRun } from './runs/index.js';

export type ProblemSolution = Solution<Upper, Lower>;

const LIMITS = {
  conditions: 130_000,
  /** Each equality and each entry of a matrix is in every solve. */
  alwaysSolved: 8000,
  /** Coefficients are squared and multiplied, so they must keep well within the range of doubles. */
  coefficient: 1e75,
};
/** Unasked, the exact check is made only if it takes no more than about this many products of machine words. */
const UNASKED_WORK = 2e10;

const NO_INSTANCE = { basis: [], gram: [], numbers: new Map() };

export class ProblemQuestion extends ProgramQuestion<Upper, Lower> {
  readonly integers: () => IntegerProgram;
  /** The worst of the runs on simple members of the classes. */
  run?: SimpleRun;
  /** Set once it is shown to be unbounded. */
  growth?: Growth;

  /** With `truth`, an instance counts only if it passes that check too. */
  constructor(
    readonly program: Program,
    truth?: TrueCheck,
  ) {
    checkSize(program);
    let integers: IntegerProgram | undefined;
    const lazily = (): IntegerProgram => {
      integers ??= new IntegerProgram(program);
      return integers;
    };
    super(
      program,
      hintsOf(program),
      checkerOf(program, lazily, () => this.whole, truth),
    );
    this.integers = lazily;
    const isInRange = (value: number): boolean =>
      value === 0 || (Math.abs(value) < LIMITS.coefficient && Math.abs(value) > LIMITS.coefficient ** -2);
    const doubles = [this.whole.program.coefficients(), ...this.whole.vectors];
    if (hasUnderflow(program) || !doubles.every((values) => values.every(isInRange)))
      throw new PepcertError(
        'limit',
        "the method's numbers overflow or underflow double precision; take fewer steps, or units nearer to 1",
      );
  }

  /** Whether the exact check costs so little that every bound can have it. */
  get isCheapToCheck(): boolean {
    const { vectors, basis } = this.program;
    const words = 1 + vectors.reduce((most, { denominator }) => Math.max(most, bitLength(denominator)), 0) / 64;
    return (
      vectors.reduce((sum, { numerators }) => sum + numerators.size, 0) * basis.length * words ** 2 <= UNASKED_WORK
    );
  }

  /** Finds a lower bound that needs no solve: a simple run, or every unknown at zero. */
  findSimpleRun(checkpoint: () => void): void {
    this.offerZero();
    const run = worstSimpleRun(this.program, checkpoint);
    if (!run || !(run.value > (this.known?.value ?? -Infinity))) return;
    this.run = run;
    this.known = {
      value: run.value,
      lengths: run.basis.map((vector) => Math.hypot(...vector)),
      numbers: run.numbers,
      write: (given) => exactRun(this.integers(), run, given),
    };
  }

  /** The conditions give 0 < 0. A solver cannot tell that from a solution that is very far away. */
  isInfeasible(findings: Findings<Upper, Lower>): boolean {
    const objective = { form: { constant: ZERO, values: [], products: [] }, vectors: [], values: [] };
    const question = new ProblemQuestion({ ...this.program, objective });
    return (findings.subsidiary(question, ({ upper }) => upper < -question.scale).upperHalf?.bound.sign ?? 0) < 0;
  }

  isUnbounded(findings: Findings<Upper, Lower>): boolean {
    const grows = (degree: 1 | 2): Lower | undefined => {
      const { conditions, basis } = this.program;
      if (degree === 1 && (conditions.length > FACES.whole || basis.length > LOW_RANK.resolved)) return undefined;
      const question = new ProblemQuestion(growthProgram(this.program, degree, decimal(this.scale)));
      return question.instanceAbove(findings, NEAR_ZERO * this.scale);
    };
    const alone = grows(2);
    const direction = alone ? this.instanceAbove(findings, -Infinity) && alone : grows(1);
    if (direction) this.growth = growthOf(this.program, direction, this.analysed.view.face.directions.map(pivotOf));
    return direction !== undefined;
  }

  private offerZero(): void {
    const { program, objectiveConstant } = this.whole;
    const holds = (id: number): boolean =>
      program.isFree(id) ? program.constant(id) === 0 : program.constant(id) >= 0;
    if (program.formulas.every((_, id) => holds(id)))
      this.known = { value: objectiveConstant, write: (checkpoint) => this.checker.lower(NO_INSTANCE, checkpoint) };
  }

  /** An instance that the checker accepts, with a value above `least`. */
  private instanceAbove(findings: Findings<Upper, Lower>, least: number): Lower | undefined {
    if (!this.known) this.offerZero();
    const question = {
      scale: this.scale,
      known: this.known,
      interruptBy: (checkpoint?: () => void) => this.interruptBy(checkpoint),
      first: () => this.withinRadius(FACES.radii[0]),
    };
    const found = findings.subsidiary(question, ({ lower, upper }) => lower > least || upper <= least);
    return found.checked.lower > least ? found.lowerHalf : undefined;
  }
}

/** Whether a number that is not zero becomes zero as a double. */
function hasUnderflow(program: Program): boolean {
  const numbers = formsOf(program).flatMap(({ constant, values, products }) => [
    constant,
    ...values.map(([, weight]) => weight),
    ...products.map(({ weight }) => weight),
  ]);
  // Only a denominator beyond the range of doubles can do that.
  const long = program.vectors.filter(({ denominator }) => Number(denominator) === Infinity);
  const isLost = (value: Rational): boolean => value.sign !== 0 && toDouble(value) === 0;
  return numbers.some(isLost) || long.some((vector) => vector.terms().some(([, weight]) => isLost(weight)));
}

function checkSize({ conditions, matrices }: Program): void {
  const entries = matrices.reduce((sum, { rows }) => sum + (rows.length * (rows.length + 1)) / 2, 0);
  const fixed = entries + conditions.filter(({ isEquality }) => isEquality).length;
  const refuse = (count: number, what: string, most: number): void => {
    if (count > most)
      throw new PepcertError('limit', `this has ${count} ${what}, above the limit of ${most}; take fewer steps`);
  };
  refuse(conditions.length + entries, 'conditions', LIMITS.conditions);
  refuse(fixed, 'equalities and entries of matrices', LIMITS.alwaysSolved);
}
