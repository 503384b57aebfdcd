// A program's true numbers, which it would have if nothing were rounded. Two programs stand in for it: one with numbers
// very near them, which shows signs, and one with their residues, which shows what is exactly zero.
import type { Form } from '../../language/model/form.js';
import { formsOf, type Program } from '../../language/model/program.js';
import { abs, commonDenominator, Rational } from '../../language/numbers/rational.js';
import { prime } from '../../language/numbers/residues.js';
import type { Real, Truth } from '../../language/numbers/truth.js';
import type { Checkpoint } from '../shared/check.js';
import { factorise } from '../shared/kernel.js';
import { isPositiveSemidefinite } from '../shared/semidefinite.js';
import { IntegerProgram, type StandIns } from './integers.js';

/** A whole number above |value| + 1/2. */
const sizeAbove = ({ numerator, denominator }: Rational): bigint => abs(numerator) / denominator + 2n;

/** Whether a value in the program of residues shows that the true one is zero. */
export const vanishes = (numerator: bigint): boolean => numerator % prime() === 0n;

export class TrueProgram {
  readonly near: IntegerProgram;
  readonly residues: IntegerProgram;
  /** Whether the true numbers are known to that many bits. If not, nothing here may be used. */
  isKnown = true;
  private readonly unitError: Rational;

  constructor(
    program: Program,
    readonly bits: number,
  ) {
    const forms = formsOf(program);
    const unit = 1n << BigInt(bits);
    const near = standIns(program, forms, ({ ball }) => {
      const numerator = ball.fixedPoint(bits);
      this.isKnown &&= numerator !== undefined;
      return new Rational(numerator ?? 0n, unit);
    });
    this.near = new IntegerProgram(program, near);
    this.residues = new IntegerProgram(
      program,
      standIns(program, forms, ({ simplified }) => new Rational(simplified)),
    );

    let [largest, terms] = [1n, 1];
    const note = (value: Rational): void => {
      const size = sizeAbove(value);
      if (size > largest) largest = size;
    };
    for (const { numerators, denominator } of near.vectors)
      note(
        new Rational(
          [...numerators.values()].reduce((most, entry) => (abs(entry) > most ? abs(entry) : most), 0n),
          denominator,
        ),
      );
    for (const form of forms) {
      const { constant, values, products } = near.forms?.get(form) ?? form;
      for (const value of [constant, ...products.map(({ weight }) => weight)]) note(value);
      for (const [, weight] of [...values, ...products.flatMap(({ u, v }) => [...u, ...v])]) note(weight);
      terms = Math.max(
        terms,
        products.reduce((count, { u, v }) => count + u.length * v.length, 1 + values.length),
      );
    }
    // A formula's coefficient is a sum of `terms` products of up to five numbers, each off by up to 3·2^−bits.
    this.unitError = new Rational(15n * largest ** 4n * BigInt(terms), unit);
  }

  /** The most by which a sum of coefficients of formulas, with these weights, differs in `near` from the true one. */
  errorWith(weights: readonly Rational[]): Rational {
    return this.unitError.times(new Rational(weights.reduce((sum, weight) => sum + sizeAbove(weight), 1n)));
  }
}

function standIns(program: Program, forms: readonly Form[], forTruth: (truth: Truth) => Rational): StandIns {
  const number = ({ exact, truth }: Real): Rational => (truth ? forTruth(truth) : exact);
  return {
    vectors: program.vectors.map((vector) => {
      if (!vector.isRounded) return vector;
      const { unknowns } = vector;
      const weights = unknowns.map((unknown) => number(vector.coefficient(unknown)));
      const denominator = commonDenominator(weights);
      return {
        numerators: new Map(unknowns.map((unknown, k) => [unknown, weights[k].over(denominator)])),
        denominator,
      };
    }),
    forms: new Map(forms.flatMap((form) => (form.mapped ? [[form, form.mapped(number)]] : []))),
  };
}

/**
 * Whether a true symmetric matrix is shown to be positive semidefinite. Each entry of near/denominator is within `error` of
 * its own. Its rank is at most that of the residues, so it is enough that a principal part of that order is definite.
 */
export function isTrulySemidefinite(
  near: { readonly matrix: readonly (readonly bigint[])[]; readonly denominator: bigint; readonly error: Rational },
  residues: readonly (readonly bigint[])[],
  checkpoint?: Checkpoint,
): boolean {
  const rows = factorise(residues, prime(), checkpoint)?.rows;
  if (!rows) return false;
  const margin = sizeAbove(near.error.times(new Rational(near.denominator * BigInt(rows.length))));
  return isPositiveSemidefinite(
    rows.map((i) => rows.map((j) => near.matrix[i][j] - (i === j ? margin : 0n))),
    checkpoint,
  );
}
