// Exact numbers that know how far rounding may have moved them from what was written.

import { fault, ifSure } from '../errors.js';
import { beyond, LIMITS } from '../limits.js';
import { RoundingError } from './ball.js';
import { abs, bitLength, ONE, Rational, reduced, roundTo, toDouble, toText } from './rational.js';
import { hasSureSign, type Real, type Truth, truthOf } from './truth.js';

const TOO_LONG = 10n ** BigInt(LIMITS.digits);

export const tooLong = (): Error => beyond('digits in one number', LIMITS.digits);

// Tests of a sign.
export const POSITIVE = (sign: number): boolean => sign > 0;
export const NOT_NEGATIVE = (sign: number): boolean => sign >= 0;
export const NOT_ZERO = (sign: number): boolean => sign !== 0;

export class Num implements Real {
  private readonly value: Rational;
  readonly truth?: Truth;

  constructor(value: Rational, truth?: Truth) {
    this.value = reduced(value);
    if (abs(this.value.numerator) > TOO_LONG || this.value.denominator > TOO_LONG) throw tooLong();
    this.truth = truth?.narrowed(this.value);
  }

  static of(whole: number): Num {
    return new Num(new Rational(BigInt(whole)));
  }

  get exact(): Rational {
    return this.value;
  }

  /** See algebra/symbolic.ts. */
  get isSymbolic(): boolean {
    return false;
  }

  /** About the cost of an operation on it. Keeping a fraction in lowest terms takes the square of its length. */
  get cost(): number {
    return 1 + ((this.value.numerator.toString(16).length + this.value.denominator.toString(16).length) / 12) ** 1.6;
  }

  get size(): number {
    return Math.abs(toDouble(this.exact));
  }

  get isRounded(): boolean {
    return this.truth !== undefined;
  }

  get isZero(): boolean {
    return !this.has(NOT_ZERO, 'whether this is zero');
  }

  /** Whether it is zero with no rounding at all. */
  get isPlainZero(): boolean {
    return !this.truth && this.exact.sign === 0;
  }

  toString(): string {
    const text = toText(this.exact);
    if (text.length <= 24 && !this.truth) return text;
    const near = Number(toDouble(this.exact).toPrecision(15));
    return Number.isFinite(near + 1 / near) ? String(near) : toText(roundTo(this.exact, 15, 'nearest'));
  }

  plus(other: Num): Num {
    if (other.isSymbolic) return other.plus(this);
    return new Num(this.exact.plus(other.exact), (this.truth || other.truth) && truthOf(this).plus(truthOf(other)));
  }

  negated(): Num {
    return new Num(this.exact.negated(), this.truth?.negated());
  }

  minus(other: Num): Num {
    return this.plus(other.negated());
  }

  times(other: Num): Num {
    if (other.isSymbolic) return other.times(this);
    if (this.isPlainZero || other.isPlainZero) return Num.of(0);
    return new Num(this.exact.times(other.exact), (this.truth || other.truth) && truthOf(this).times(truthOf(other)));
  }

  inverse(): Num {
    if (this.sign('a divisor') === 0) throw fault('this divides by zero');
    return new Num(ONE.dividedBy(this.exact), this.truth?.inverse());
  }

  /** The sign, unless rounding could have decided it. */
  sign(what = 'this comparison'): number {
    if (!hasSureSign(this)) throw new RoundingError(`decide ${what}`);
    return this.exact.sign;
  }

  /** Whether its sign passes the test. With symbols this can be settled where the sign is not, as h ≥ 0 is. */
  has(test: (sign: number) => boolean, what?: string): boolean {
    return test(this.sign(what));
  }

  /** As `has`, and false if that is not settled. */
  surelyHas(test: (sign: number) => boolean): boolean {
    return ifSure(() => this.has(test)) ?? false;
  }

  floor(): Num {
    const { numerator, denominator } = this.exact;
    const whole = new Num(new Rational(numerator / denominator - (numerator % denominator < 0n ? 1n : 0n)));
    for (const edge of this.truth ? [whole, whole.plus(Num.of(1))] : []) this.minus(edge).sign('this floor');
    return whole;
  }

  /** As a JavaScript number, for an index or a count. */
  whole(what: string): number {
    if (this.exact.denominator !== 1n || this.truth)
      throw fault(
        `${what} must be a whole number, and is ${this.truth ? 'the rounded number ' : ''}${this}; floor(…) makes one`,
      );
    if (this.size > 1e15) throw fault(`${what} is too large`);
    return Number(this.exact.numerator);
  }

  toWholePower(exponent: bigint): Num {
    const { exact, truth } = exponent < 0n ? this.inverse() : this;
    const { numerator, denominator } = exact;
    const count = abs(exponent);
    const bits = Math.max(bitLength(numerator), bitLength(denominator)) - 1;
    if (bits * Number(count) > 3.33 * LIMITS.digits || (truth && count >> 32n > 0n)) throw tooLong();
    const power = new Rational(numerator ** count, denominator ** count);
    return new Num(power, count === 0n ? undefined : truth?.toWholePower(count));
  }
}
