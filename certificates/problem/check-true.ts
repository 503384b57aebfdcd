// Whether a half that holds for the rounded numbers holds for the true ones too. No means only that it was not shown.
import { LanguageError } from '../../language/errors.js';
import type { Formula } from '../../language/model/form.js';
import type { Program } from '../../language/model/program.js';
import { bitLength, commonDenominator, type Rational, ZERO } from '../../language/numbers/rational.js';
import type { Checkpoint } from '../shared/check.js';
import { ProofError } from '../shared/errors.js';
import { evaluatorAt } from './check-lower.js';
import { combinationOf } from './check-upper.js';
import { symmetricOver } from './integers.js';
import type { ProblemLower, ProblemProof, ProblemUpper } from './proof.js';
import { isTrulySemidefinite, TrueProgram, vanishes } from './true-program.js';

/** Bits after the point. A run that converges or diverges fast needs more than the least, and intervals have about the most. */
const PRECISION = { least: 160, most: 640 };

export const SIDES = ['upper', 'lower'] as const;
export type Side = (typeof SIDES)[number];

export class TrueCheck {
  private known?: TrueProgram;

  constructor(private readonly program: Program) {}

  /** The halves that are not shown to hold for the true numbers. Each must have passed its check for the rounded ones. */
  onlyAsRounded({ upper, lower }: Pick<ProblemProof<Rational>, Side>, checkpoint?: Checkpoint): Side[] {
    return [
      ...(upper && !this.upper(upper, checkpoint) ? (['upper'] as const) : []),
      ...(lower && !this.lower(lower, checkpoint) ? (['lower'] as const) : []),
    ];
  }

  upper(upper: ProblemUpper<Rational>, checkpoint?: Checkpoint): boolean {
    return withinLimits(() => this.holdsAbove(upper, checkpoint));
  }

  lower(lower: ProblemLower<Rational>, checkpoint?: Checkpoint): boolean {
    return withinLimits(() => this.holdsBelow(lower, checkpoint));
  }

  private holdsAbove(upper: ProblemUpper<Rational>, checkpoint?: Checkpoint): boolean {
    const truth = this.trueProgramFor(upper.bound);
    if (!truth.isKnown) return false;
    const residues = combinationOf(truth.residues, upper, checkpoint);
    if (![...residues.values.values()].every(vanishes)) return false;
    const { constant, matrix, matrixDenominator: denominator } = combinationOf(truth.near, upper, checkpoint);
    const error = truth.errorWith([
      ...upper.multipliers.map(({ value }) => value),
      ...upper.matrices.flatMap(({ rows }) => bothHalves(rows)),
    ]);
    return (
      (upper.bound.minus(constant).minus(error).sign >= 0 ||
        vanishes(upper.bound.minus(residues.constant).numerator)) &&
      isTrulySemidefinite({ matrix, denominator, error }, residues.matrix, checkpoint)
    );
  }

  private holdsBelow(lower: ProblemLower<Rational>, checkpoint?: Checkpoint): boolean {
    const { objective, conditions, matrices } = this.program;
    const truth = this.trueProgramFor(lower.bound);
    if (!truth.isKnown) return false;
    const [near, residue] = [truth.near, truth.residues].map((integers) => evaluatorAt(integers, lower, checkpoint));
    const error = truth.errorWith([...bothHalves(lower.gram), ...lower.numbers.map(({ value }) => value)]);
    const equals = (formula: Formula, value: Rational): boolean => vanishes(residue(formula).minus(value).numerator);
    const isAtLeast = (formula: Formula, value: Rational): boolean =>
      near(formula).minus(value).minus(error).sign >= 0 || equals(formula, value);
    return (
      isAtLeast(objective, lower.bound) &&
      conditions.every((condition) => (condition.isEquality ? equals : isAtLeast)(condition, ZERO)) &&
      matrices.every(({ rows }) => {
        const [entries, residues] = [near, residue].map((evaluate) => rows.map((row) => row.map(evaluate)));
        const denominator = commonDenominator(entries.flat());
        const matrix = symmetricOver(entries, denominator);
        return isTrulySemidefinite({ matrix, denominator, error }, symmetricOver(residues), checkpoint);
      })
    );
  }

  /** The further a bound is from 1, the more sizes its run spans. */
  private trueProgramFor({ numerator, denominator }: Rational): TrueProgram {
    const span = Math.abs(bitLength(numerator) - bitLength(denominator));
    const bits = Math.min(PRECISION.most, PRECISION.least + 64 * Math.floor(span / 16));
    if (this.known?.bits !== bits) this.known = new TrueProgram(this.program, bits);
    return this.known;
  }
}

/** A half that is too long for this check still holds as rounded. */
function withinLimits(holds: () => boolean): boolean {
  try {
    return holds();
  } catch (error) {
    if ((error instanceof ProofError || error instanceof LanguageError) && error.code === 'limit') return false;
    throw error;
  }
}

/** At least the entries of the whole symmetric matrix. */
const bothHalves = (rows: readonly (readonly Rational[])[]): Rational[] => [...rows, ...rows].flat();
