// A scalar with its vectors and values left as numbered slots, so that one form serves all N² pairs of a rule.

import { fault } from '../errors.js';
import { NOT_NEGATIVE } from '../numbers/number.js';
import { ONE, type Rational } from '../numbers/rational.js';
import { errorOf, type Real } from '../numbers/truth.js';
import type { Triple } from './classes.js';
import { Scalar } from './scalar.js';
import { Vector } from './vector.js';

export type Weights<C = Rational> = readonly (readonly [slot: number, weight: C])[];

/** constant + Σ weight·value + Σ weight·⟨u, v⟩ */
export interface Form<C = Rational> {
  readonly constant: C;
  readonly values: Weights<C>;
  readonly products: readonly { readonly weight: C; readonly u: Weights<C>; readonly v: Weights<C> }[];
  /** The largest `errorOf` one of its numbers. */
  readonly error?: number;
  /** If it depends on a rounding or on symbols, the same form with other numbers in place of its own. */
  readonly mapped?: <D>(number: (own: Real) => D) => Form<D>;
}

/** It has no fractions to give, so a reader that does not go through `mapped` is refused. */
class SymbolicForm implements Form {
  constructor(readonly mapped: NonNullable<Form['mapped']>) {}

  get constant(): never {
    throw fault('this needs a problem with no symbols');
  }

  get values(): never {
    return this.constant;
  }

  get products(): never {
    return this.constant;
  }
}

/** A form with its slots filled: by places in the program's vectors, and in its values. */
export interface Formula {
  readonly form: Form;
  readonly vectors: readonly number[];
  readonly values: readonly number[];
}

/** A stand-in for the first or second sample of a rule, which has `parts` blocks. Slot s is the unknown −1 − s. */
export function placeholder(which: number, parts: number): Triple {
  const [x, g, ...blocks] = Array.from({ length: 2 + parts }, (_, k) => Vector.unit(-1 - (2 * k + which)));
  return { x, g, f: Scalar.unknown(-1 - which), parts: blocks };
}

/** The sample that a stand-in is of, and its place among x, g and the blocks. */
export const standInOf = (unknown: number): { which: number; slot: number } => ({
  which: (-1 - unknown) % 2,
  slot: (-1 - unknown) >> 1,
});

/** The stand-ins for the first sample are the odd negative unknowns, and each even one is the twin of the next. */
const isSecond = (unknown: number): boolean => unknown < 0 && unknown % 2 === 0;

const merged = (vector: Vector): Vector =>
  vector.unknowns.reduce(
    (sum, unknown) =>
      sum.plus(Vector.unit(isSecond(unknown) ? unknown + 1 : unknown).times(vector.coefficient(unknown))),
    Vector.ZERO,
  );

/** Whether a rule on two stand-ins plainly holds when both are one sample: as a constant ≥ 0, plus squares. */
export function holdsForOneSample(rule: Scalar): boolean {
  const twice = rule.mapped(merged, merged);
  const live = twice.products.filter(({ u, v }) => !u.isZero && !v.isZero);
  const isSquares =
    twice.values.isZero && live.every(({ weight, u, v }) => weight.surelyHas(NOT_NEGATIVE) && u.equals(v));
  return twice.constant.surelyHas(NOT_NEGATIVE) && (isSquares || twice.minus(Scalar.of(twice.constant)).isZero);
}

/** The form of a scalar, and the vectors and values of its own, whose slots follow the `reserved` ones. */
export function formOf(
  scalar: Scalar,
  reserved: { vectors: number; values: number },
): { form: Form; vectors: Vector[]; values: number[] } {
  const vectors: Vector[] = [];
  const values: number[] = [];
  const slots = new Map<Vector, number>();
  const ownSlots = (vector: Vector): number[] => {
    const own = vector.part((unknown) => unknown >= 0);
    if (own.isZero) return [];
    if (!slots.has(own)) slots.set(own, reserved.vectors + vectors.push(own) - 1);
    return [slots.get(own) as number];
  };
  const valueSlots = scalar.values.unknowns.map((unknown) => ({
    unknown,
    slot: unknown < 0 ? -1 - unknown : reserved.values + values.push(unknown) - 1,
  }));
  const sides = scalar.products.map(({ u, v }) =>
    [u, v].map((side) => ({ standIns: side.part((unknown) => unknown < 0), own: ownSlots(side) })),
  );
  const mapped = <D>(number: (own: Real) => D): Form<D> => ({
    constant: number(scalar.constant),
    values: valueSlots.map(({ unknown, slot }) => [slot, number(scalar.values.coefficient(unknown))]),
    products: scalar.products.map(({ weight }, k) => {
      const [u, v] = sides[k].map(({ standIns, own }) => [
        ...standIns.unknowns.map((unknown) => [-1 - unknown, number(standIns.coefficient(unknown))] as const),
        ...own.map((slot) => [slot, number({ exact: ONE })] as const),
      ]);
      return { weight: number(weight), u, v };
    }),
  });
  if (scalar.isSymbolic) return { form: new SymbolicForm(mapped), vectors, values };
  const form = mapped(({ exact }) => exact);
  if (!scalar.isRounded) return { form, vectors, values };
  const error = scalar.products.reduce(
    (most, { weight }, k) => Math.max(most, errorOf(weight), ...sides[k].map(({ standIns }) => standIns.error)),
    Math.max(errorOf(scalar.constant), scalar.values.error),
  );
  return { form: { ...form, error, mapped }, vectors, values };
}
