// Exact linear combinations of numbered unknowns.

import { fault } from '../errors.js';
import { beyond, LIMITS, type Meter } from '../limits.js';
import { Ball, RoundingError } from '../numbers/ball.js';
import { NOT_ZERO, Num } from '../numbers/number.js';
import { bitLength, gcd, lcm, ONE, Rational } from '../numbers/rational.js';
import {
  errorOf,
  hasSureSign,
  imprecise,
  isSurelyZero,
  KEPT_DIGITS,
  type Real,
  Truth,
  truthOf,
} from '../numbers/truth.js';

const TOO_LONG = 10n ** BigInt(LIMITS.vectorDigits);
const TOO_LOW = -TOO_LONG;
const SHORT = 1n << 64n;

/** Σ (numerator/denominator)·unknown. One denominator serves all terms, so that a sum costs one gcd and not one for each. */
export class Vector {
  static readonly ZERO = new Vector(new Map(), 1n);
  private highest?: number;

  private constructor(
    private readonly integers: ReadonlyMap<number, bigint>,
    readonly denominator: bigint,
    /** If it depends on a rounding, each true coefficient that may not be zero, even one that is zero as rounded. */
    private readonly truths?: ReadonlyMap<number, Truth>,
    /** If a coefficient depends on symbols, all of them, in place of the integers. */
    private readonly symbolic?: ReadonlyMap<number, Num>,
  ) {
    if (denominator > TOO_LONG) throw tooLong();
  }

  static unit(unknown: number): Vector {
    return new Vector(new Map([[unknown, 1n]]), 1n);
  }

  private static of(numerators: Map<number, bigint>, denominator: bigint, truths?: Map<number, Truth>): Vector {
    return numerators.size === 0 && !truths?.size ? Vector.ZERO : new Vector(numerators, denominator, truths);
  }

  /** The sum of these terms. None of them may be rounded. */
  private static ofTerms(terms: readonly (readonly [unknown: number, weight: Num])[]): Vector {
    const sums = new Map<number, Num>();
    for (const [unknown, weight] of terms) sums.set(unknown, sums.get(unknown)?.plus(weight) ?? weight);
    const kept = [...sums].filter(([, weight]) => !weight.isPlainZero);
    if (kept.some(([, weight]) => weight.isSymbolic)) return new Vector(new Map(), 1n, undefined, new Map(kept));
    return kept.reduce((sum, [unknown, weight]) => sum.plus(Vector.unit(unknown).times(weight)), Vector.ZERO);
  }

  get numerators(): ReadonlyMap<number, bigint> {
    if (this.symbolic) throw fault('this needs a vector whose coefficients are fixed numbers');
    return this.integers;
  }

  get isSymbolic(): boolean {
    return this.symbolic !== undefined;
  }

  /** Whether it is zero both in truth and as rounded. */
  get isZero(): boolean {
    return this === Vector.ZERO;
  }

  get isRounded(): boolean {
    return this.truths !== undefined;
  }

  /** The largest `errorOf` a coefficient. */
  get error(): number {
    return this.unknowns.reduce((most, unknown) => Math.max(most, errorOf(this.coefficient(unknown))), 0);
  }

  /** The unknowns that are in it, in truth or as rounded. */
  get unknowns(): number[] {
    return [...(this.symbolic ?? this.truths ?? this.integers).keys()];
  }

  /** The highest number among its unknowns. */
  get newest(): number {
    this.highest ??= this.unknowns.reduce((newest, unknown) => Math.max(newest, unknown), -Infinity);
    return this.highest;
  }

  /** About the cost of an operation on it. */
  get cost(): number {
    if (this.symbolic) return [...this.symbolic.values()].reduce((sum, { cost }) => sum + cost, 1);
    const [first = 0n] = this.numerators.values();
    const isShort = this.denominator < SHORT && first < SHORT && -first < SHORT;
    return (
      1 +
      2 * (this.truths?.size ?? 0) +
      this.numerators.size *
        (isShort ? 1 : 1 + (this.denominator.toString(16).length + first.toString(16).length) / 400)
    );
  }

  at(unknown: number): Rational {
    return new Rational(this.numerators.get(unknown) ?? 0n, this.denominator);
  }

  terms(): [unknown: number, weight: Rational][] {
    return Array.from(this.numerators.keys(), (unknown) => [unknown, this.at(unknown)]);
  }

  has(unknown: number): boolean {
    return (this.symbolic ?? this.truths ?? this.integers).has(unknown);
  }

  coefficient(unknown: number): Real {
    if (this.symbolic) return this.weight(unknown);
    return { exact: this.at(unknown), truth: this.truths?.get(unknown) };
  }

  /** A coefficient, as a number of the language. */
  weight(unknown: number): Num {
    if (this.symbolic) return this.symbolic.get(unknown) ?? Num.of(0);
    return new Num(this.at(unknown), this.truths?.get(unknown));
  }

  /** Whether it has the unknown whatever the symbols are. */
  canPivotOn(unknown: number): boolean {
    return this.symbolic ? this.weight(unknown).surelyHas(NOT_ZERO) : this.has(unknown);
  }

  /** One over the coefficient of an unknown that it has. */
  pivot(unknown: number): Real {
    if (this.symbolic) return this.weight(unknown).inverse();
    const { exact, truth } = this.coefficient(unknown);
    return { exact: ONE.dividedBy(exact), truth: truth?.inverse() };
  }

  /** Refuses it if rounding may have changed a coefficient too much, as it has one that may or may not be zero. */
  checkPrecise(what: string): void {
    if (!this.truths) return;
    // Leading bits settle nearly every coefficient, and 64 of them make the quotient as good as a double.
    const shift = BigInt(Math.max(0, bitLength(this.denominator) - 500));
    const divisor = Number(this.denominator >> shift);
    for (const [unknown, { ball }] of this.truths) {
      const head = Number((this.numerators.get(unknown) ?? 0n) >> shift);
      if ((shift === 0n || Math.abs(head) > 2 ** 64) && ball.isNearDouble(head / divisor, KEPT_DIGITS)) continue;
      if (!ball.isNear(Ball.of(this.at(unknown)), KEPT_DIGITS)) throw imprecise(what);
    }
  }

  /** Without the coefficients that are zero in truth, by an identity that rounding breaks. */
  cleared(): Vector {
    const { truths } = this;
    return truths ? this.part((unknown) => !truths.get(unknown)?.vanishes) : this;
  }

  times(by: Real): Vector {
    if (isSurelyZero(by) || this.isZero) return Vector.ZERO;
    if (this.symbolic || by.isSymbolic) return Vector.ofTerms(this.weights(by instanceof Num ? by : new Num(by.exact)));
    if (by.exact.numerator === by.exact.denominator && (!by.truth || (this.truths && by.truth.isOne)))
      return new Vector(this.numerators, this.denominator, this.truths);
    const truth = (this.truths || by.truth) && truthOf(by).plain;
    const truths = truth && new Map<number, Truth>();
    if (truth) for (const [unknown, entry] of this.allTruths()) truths?.set(unknown, entry.times(truth));
    const { numerator, denominator } = by.exact;
    if (numerator === 0n) return Vector.of(new Map(), 1n, truths);
    const cancelled = gcd(numerator, this.denominator);
    let common = denominator;
    for (const entry of this.numerators.values()) if (common !== 1n) common = gcd(common, entry);
    const factor = numerator / cancelled;
    const numerators = new Map<number, bigint>();
    for (const [unknown, entry] of this.numerators) {
      const product = (common === 1n ? entry : entry / common) * factor;
      if (product > TOO_LONG || product < TOO_LOW) throw tooLong();
      numerators.set(unknown, product);
    }
    return new Vector(numerators, (this.denominator / cancelled) * (denominator / common), truths);
  }

  plus(other: Vector, sign = 1n): Vector {
    if (other.isZero) return this;
    if (this.symbolic || other.symbolic)
      return Vector.ofTerms([...this.weights(), ...other.weights(Num.of(Number(sign)))]);
    const denominator = lcm(this.denominator, other.denominator);
    const [mine, theirs] = [denominator / this.denominator, (sign * denominator) / other.denominator];
    const numerators = new Map(this.numerators);
    if (mine !== 1n) for (const [unknown, entry] of numerators) numerators.set(unknown, entry * mine);
    for (const [unknown, entry] of other.numerators) {
      const term = theirs === 1n ? entry : entry * theirs;
      const earlier = numerators.get(unknown);
      const sum = earlier === undefined ? term : earlier + term;
      if (sum === 0n) numerators.delete(unknown);
      else numerators.set(unknown, sum);
    }
    if (!this.truths && !other.truths) return Vector.of(numerators, denominator);
    const truths = new Map(this.allTruths());
    for (const [unknown, entry] of other.allTruths()) {
      const term = sign < 0n ? entry.negated() : entry;
      const sum = truths.get(unknown)?.plus(term) ?? term;
      if (sum.isZero && !numerators.has(unknown)) truths.delete(unknown);
      else truths.set(unknown, sum);
    }
    return Vector.of(numerators, denominator, truths);
  }

  minus(other: Vector): Vector {
    return this.plus(other, -1n);
  }

  /** The part in the unknowns that pass `test`. */
  part(test: (unknown: number) => boolean): Vector {
    if (this.unknowns.every(test)) return this;
    if (this.symbolic) return Vector.ofTerms(this.weights().filter(([unknown]) => test(unknown)));
    const kept = <T>(all: ReadonlyMap<number, T>): Map<number, T> =>
      new Map([...all].filter(([unknown]) => test(unknown)));
    return Vector.of(kept(this.numerators), this.denominator, this.truths && kept(this.truths));
  }

  /** The same with other numbers for its unknowns, which must stay apart. */
  renumbered(number: (unknown: number) => number): Vector {
    if (this.symbolic) return Vector.ofTerms(this.weights().map(([unknown, weight]) => [number(unknown), weight]));
    const moved = <T>(all: ReadonlyMap<number, T>): Map<number, T> =>
      new Map(Array.from(all, ([unknown, entry]) => [number(unknown), entry]));
    return Vector.of(moved(this.numerators), this.denominator, this.truths && moved(this.truths));
  }

  /** Whether they are equal, unless rounding could have decided that. */
  isSame(other: Vector): boolean {
    const isEqual = this.equals(other);
    if (this === other || !(this.truths || other.truths)) return isEqual;
    const gap = (unknown: number): Truth =>
      truthOf(this.coefficient(unknown)).plus(truthOf(other.coefficient(unknown)).negated());
    const isApart = (unknown: number): boolean => gap(unknown).ball.sign !== 0;
    // Two iterates nearly always differ in that one has the newer unknown.
    const later = this.newest > other.newest ? this : other;
    if (this.newest !== other.newest && hasSureSign(later.coefficient(later.newest))) return false;
    const all = [...this.unknowns, ...other.unknowns];
    if (isEqual ? all.every((unknown) => gap(unknown).isZero) : all.some(isApart)) return isEqual;
    throw new RoundingError('decide whether two points are the same', 'give the point a name, and use that each time');
  }

  /** Whether they are equal as rounded, and whatever the symbols are. */
  equals(other: Vector): boolean {
    if (this === other) return true;
    if (this.symbolic || other.symbolic) return this.newest === other.newest && this.minus(other).isZero;
    if (this.numerators.size !== other.numerators.size) return false;
    for (const unknown of this.numerators.keys()) if (!other.numerators.has(unknown)) return false;
    for (const [unknown, entry] of this.numerators)
      if (entry * other.denominator !== (other.numerators.get(unknown) as bigint) * this.denominator) return false;
    return true;
  }

  inLowestTerms(): Vector {
    let common = this.denominator;
    for (const entry of this.integers.values()) if (common !== 1n) common = gcd(common, entry);
    return common === 1n
      ? this
      : new Vector(
          new Map(Array.from(this.numerators, ([unknown, entry]) => [unknown, entry / common])),
          this.denominator / common,
          this.truths,
        );
  }

  private weights(factor = Num.of(1)): [unknown: number, weight: Num][] {
    return this.unknowns.map((unknown) => [unknown, this.weight(unknown).times(factor)]);
  }

  private allTruths(): Iterable<readonly [number, Truth]> {
    return this.truths ?? this.terms().map(([unknown, weight]) => [unknown, Truth.of(weight)]);
  }
}

const tooLong = (): Error => beyond('digits in the coefficients of a vector', LIMITS.vectorDigits);

/** The span of some vectors, by Gaussian elimination on their newest unknowns. */
export class Span {
  /** By leading unknown: a vector of the span that has a 1 there, and how it combines those that were added. */
  private readonly rows = new Map<number, readonly [vector: Vector, recipe: Vector]>();

  constructor(private readonly meter: Meter) {}

  /** The weights, by tag, that make `vector` from those added; undefined if it is outside their span. */
  weightsFor(vector: Vector): Vector | undefined {
    const [rest, weights] = this.reduce(vector);
    return rest.isZero ? weights : undefined;
  }

  /** As `weightsFor`, and a vector that is outside the span, whatever the symbols are, joins it under `tag`. */
  add(vector: Vector, tag: number): Vector | undefined {
    const [rest, weights] = this.reduce(vector);
    if (rest.isZero) return weights;
    if (!rest.canPivotOn(rest.newest)) return undefined;
    const factor = rest.pivot(rest.newest);
    this.rows.set(rest.newest, [
      rest.times(factor).inLowestTerms(),
      Vector.unit(tag).minus(weights).times(factor).inLowestTerms(),
    ]);
    return undefined;
  }

  private reduce(vector: Vector): [rest: Vector, weights: Vector] {
    let [rest, weights] = [vector, Vector.ZERO];
    for (let row = this.rows.get(rest.newest); row; row = this.rows.get(rest.newest)) {
      const factor = rest.coefficient(rest.newest);
      rest = rest.minus(row[0].times(factor)).inLowestTerms();
      weights = weights.plus(row[1].times(factor));
      this.meter.charge(4 * (rest.cost + weights.cost));
    }
    if (!hasSureSign(rest.coefficient(rest.newest)))
      throw new RoundingError(
        'decide whether a vector is a combination of others',
        'write each irrational number in one way',
      );
    return [rest, weights];
  }
}
