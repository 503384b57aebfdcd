// A program over common denominators, so that its long sums need no gcd.
import { type Condition, idOf } from '../../language/model/conditions.js';
import type { Form } from '../../language/model/form.js';
import type { Program } from '../../language/model/program.js';
import { bitLength, commonDenominator, Rational } from '../../language/numbers/rational.js';
import { ProofError } from '../shared/errors.js';
import type { Triangle } from './proof.js';

/** (constant + Σ weight·value + Σ weight·⟨a, b⟩)/denominator, by slots. */
export interface IntegerForm {
  readonly denominator: bigint;
  readonly constant: bigint;
  readonly values: readonly (readonly [slot: number, weight: bigint])[];
  readonly pairs: readonly (readonly [a: number, b: number, weight: bigint])[];
}

/** Other numbers for a program: all its vectors, and those of its forms that change. */
export interface StandIns {
  readonly vectors: readonly { readonly numerators: ReadonlyMap<number, bigint>; readonly denominator: bigint }[];
  readonly forms?: ReadonlyMap<Form, Form>;
}

/** Products of machine words that one half may cost. This many take some minutes. */
const MOST_WORK = 1e11;

const known = new WeakMap<Program, Map<string, Condition>>();

/** A program's conditions by the names that proofs give them. */
export function conditionsOf(program: Program): ReadonlyMap<string, Condition> {
  if (!known.has(program)) known.set(program, new Map(program.conditions.map((one) => [idOf(one), one])));
  return known.get(program) as Map<string, Condition>;
}

export class IntegerProgram {
  /** Each of the program's vectors times `denominator`, by places in the basis. */
  readonly vectors: (readonly [place: number, weight: bigint])[][];
  readonly denominator: bigint;
  private readonly forms = new Map<Form, IntegerForm>();

  constructor(
    readonly program: Program,
    private readonly numbers: StandIns = program,
  ) {
    const places = new Map(program.basis.map((unknown, place) => [unknown, place]));
    this.denominator = commonDenominator(numbers.vectors.map(({ denominator }) => new Rational(1n, denominator)));
    this.vectors = numbers.vectors.map(({ numerators, denominator }) => {
      const factor = this.denominator / denominator;
      return Array.from(numerators, ([unknown, numerator]) => [places.get(unknown) as number, numerator * factor]);
    });
  }

  formOf(form: Form): IntegerForm {
    if (!this.forms.has(form)) this.forms.set(form, integerForm(this.numbers.forms?.get(form) ?? form));
    return this.forms.get(form) as IntegerForm;
  }

  /** Refuses a check with numbers over `denominator` that would seem to hang. */
  checkCost(denominator: bigint): void {
    const [own, other] = [this.denominator, denominator].map((number) => 1 + bitLength(number) / 64);
    const entries = this.vectors.reduce((sum, vector) => sum + vector.length, 0);
    if (entries * this.program.basis.length * own * (own + other) > MOST_WORK)
      throw new ProofError(
        'limit',
        'the numbers in this proof are so many and so long that it would take too long to check',
      );
  }
}

function integerForm({ constant, values, products }: Form): IntegerForm {
  const pairs = products.flatMap(({ weight, u, v }) =>
    u.flatMap(([a, left]) => v.map(([b, right]) => ({ a, b, weight: weight.times(left).times(right) }))),
  );
  const denominator = commonDenominator([
    constant,
    ...values.map(([, weight]) => weight),
    ...pairs.map(({ weight }) => weight),
  ]);
  return {
    denominator,
    constant: constant.over(denominator),
    values: values.map(([slot, weight]) => [slot, weight.over(denominator)]),
    pairs: pairs.map(({ a, b, weight }) => [a, b, weight.over(denominator)]),
  };
}

/** The whole symmetric matrix, times `denominator`. */
export const symmetricOver = (rows: Triangle<Rational>, denominator = commonDenominator(rows.flat())): bigint[][] =>
  rows.map((_, i) => rows.map((__, j) => rows[Math.max(i, j)][Math.min(i, j)].over(denominator)));
