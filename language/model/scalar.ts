import { beyond, LIMITS, type Meter } from '../limits.js';
import { Ball } from '../numbers/ball.js';
import { Num } from '../numbers/number.js';
import { Rational } from '../numbers/rational.js';
import { imprecise, isPrecise, isSurelyZero, KEPT_DIGITS, type Real, truthOf, vanishes } from '../numbers/truth.js';
import { Vector } from './vector.js';

/** weight·⟨u, v⟩ */
export interface Product {
  readonly weight: Num;
  readonly u: Vector;
  readonly v: Vector;
}

/** A constant, plus unknown numbers such as function values, plus inner products. */
export class Scalar {
  static readonly ZERO = Scalar.of(Num.of(0));

  private constructor(
    readonly constant: Num,
    readonly values: Vector,
    readonly products: readonly Product[],
  ) {
    if (products.length > LIMITS.items) throw beyond('terms in one scalar', LIMITS.items);
  }

  static of(constant: Num): Scalar {
    return new Scalar(constant, Vector.ZERO, []);
  }

  static unknown(number: number): Scalar {
    return new Scalar(Num.of(0), Vector.unit(number), []);
  }

  static dot(u: Vector, v: Vector): Scalar {
    return new Scalar(Num.of(0), Vector.ZERO, u.isZero || v.isZero ? [] : [{ weight: Num.of(1), u, v }]);
  }

  get cost(): number {
    return this.values.cost + this.products.length;
  }

  get isRounded(): boolean {
    const parts = [this.constant, this.values, ...this.products.flatMap(({ weight, u, v }) => [weight, u, v])];
    return parts.some(({ isRounded }) => isRounded);
  }

  get isSymbolic(): boolean {
    const { constant, values, products } = this;
    return [constant, values, ...products.flatMap(({ weight, u, v }) => [weight, u, v])].some(
      (part) => part.isSymbolic,
    );
  }

  plus(other: Scalar): Scalar {
    return new Scalar(this.constant.plus(other.constant), this.values.plus(other.values), [
      ...this.products,
      ...other.products,
    ]);
  }

  minus(other: Scalar): Scalar {
    return this.plus(other.times(Num.of(-1)));
  }

  times(factor: Num): Scalar {
    if (isSurelyZero(factor)) return Scalar.ZERO;
    return new Scalar(
      this.constant.times(factor),
      this.values.times(factor),
      this.products.map(({ weight, u, v }) => ({ weight: weight.times(factor), u, v })),
    );
  }

  /** The same, with other values and vectors in place of its own. */
  mapped(values: (all: Vector) => Vector, vector: (own: Vector) => Vector): Scalar {
    const products = this.products.map(({ weight, u, v }) => ({ weight, u: vector(u), v: vector(v) }));
    return new Scalar(this.constant, values(this.values), products);
  }

  /** Without the numbers that are zero in truth, by an identity that rounding breaks. */
  cleared(): Scalar {
    if (!this.isRounded) return this;
    const constant = vanishes(this.constant) ? Num.of(0) : this.constant;
    const kept = this.products.filter(({ weight }) => !vanishes(weight));
    return new Scalar(constant, this.values.cleared(), kept).withClearedVectors();
  }

  /** Without the products of the same two vectors whose weights sum to such a number. */
  withoutVanishingSums(): Scalar {
    const sums = new Map<Vector, Map<Vector, Num>>();
    for (const { weight, u, v } of this.products) {
      const row = sums.get(u) ?? new Map<Vector, Num>();
      sums.set(u, row.set(v, row.get(v)?.plus(weight) ?? weight));
    }
    const kept = this.products.filter(({ u, v }) => !vanishes(sums.get(u)?.get(v) as Num));
    return new Scalar(this.constant, this.values, kept);
  }

  withClearedVectors(): Scalar {
    const products = this.products.map(({ weight, u, v }) => {
      const left = u.cleared();
      return { weight, u: left, v: v === u ? left : v.cleared() };
    });
    return new Scalar(this.constant, this.values, products);
  }

  /** Whether it is zero for all values of the unknowns, both in truth and as rounded. */
  get isZero(): boolean {
    const rows = rowsOf(this.products, () => true);
    return isSurelyZero(this.constant) && this.values.isZero && rows.every((row) => row.isZero);
  }

  /** Whether its inner products are all squares, with weights of this sign. */
  hasOnlySquares(sign: number): boolean {
    return this.products.every(
      ({ weight, u, v }) =>
        (weight.isSymbolic ? weight.surelyHas((own) => own === sign) : weight.sign() === sign) && u.isSame(v),
    );
  }

  /** Refuses it if rounding may have changed one of its numbers too much. False if only its rows are precise, as wholes. */
  checkPrecise(meter: Meter): boolean {
    if (!this.isRounded) return true;
    const { constant, values, products } = this;
    if (!isPrecise(constant)) throw imprecise('a constant');
    if (!products.every(({ weight }) => isPrecise(weight))) throw imprecise('the weight of an inner product');
    values.checkPrecise('the weight of a value');
    // Products can cancel, as in a‖x‖² − b‖x‖², but only in an unknown that two of them have.
    const [seen, shared] = [new Set<number>(), new Set<number>()];
    for (const { u, v } of products) {
      for (const vector of [u, v]) vector.checkPrecise('a coefficient of a vector');
      for (const unknown of new Set([...u.unknowns, ...v.unknowns])) (seen.has(unknown) ? shared : seen).add(unknown);
    }
    if (products.every(({ weight, u, v }) => u === v && weight.exact.sign === products[0].weight.exact.sign))
      return true;
    const rows = rowsOf(products, (unknown) => shared.has(unknown), meter).map((row) =>
      row.unknowns.map((unknown) => row.coefficient(unknown)),
    );
    const doubtful = rows.filter((row) => !row.every(isPrecise));
    if (!doubtful.every(isPreciseAsOne)) throw imprecise('what is left of these inner products');
    return doubtful.length === 0;
  }
}

/** Rows of the symmetric matrix of some products, for the unknowns that pass `test`. */
function rowsOf(products: readonly Product[], test: (unknown: number) => boolean, meter?: Meter): Vector[] {
  const rows = new Map<number, Vector>();
  for (const { weight, u, v } of products) {
    for (const [left, right] of [
      [u, v],
      [v, u],
    ]) {
      const weighted = left.part(test).times(weight);
      for (const unknown of weighted.unknowns) {
        meter?.charge(right.cost);
        rows.set(unknown, (rows.get(unknown) ?? Vector.ZERO).plus(right.times(weighted.coefficient(unknown))));
      }
    }
  }
  return [...rows.values()];
}

/** Whether each error is small beside the largest entry. A potential is often built so that some entries vanish. */
function isPreciseAsOne(entries: readonly Real[]): boolean {
  const balls = entries.map((entry) => truthOf(entry).ball);
  const largest = balls.reduce((most, ball) => (ball.top > most.top ? ball : most), balls[0]);
  return entries.every(({ exact }, k) => balls[k].minus(Ball.of(exact)).isSmallBeside(largest, KEPT_DIGITS));
}

export const dot = Scalar.dot;
export const square = (v: Vector): Scalar => dot(v, v);
export const HALF = new Rational(1n, 2n);
