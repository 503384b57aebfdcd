// Intervals with long midpoints. The result of each operation holds every result that its operands allow.
import { Unsure } from '../errors.js';
import { abs, bitLength, Rational } from './rational.js';

/** A momentum recurrence widens an interval by a bit or two at each step, so most of these are there to be lost. */
export const PRECISION = 1000;
/** Far beyond the longest exact number. */
const MOST_EXPONENT = 1e6;

/** A refusal because rounding could have changed what the file says. */
export class RoundingError extends Unsure {
  constructor(effect: string, remedy = 'write it without irrational numbers, or with a margin') {
    super('invalid', `the rounding of an irrational number could ${effect}; ${remedy}`);
  }
}

export const lostDigits = (): RoundingError =>
  new RoundingError('leave no correct digit here', 'rewrite the formula so that nothing nearly cancels');

/** (middle ± radius)·2^exponent */
export class Ball {
  static readonly ONE = new Ball(1n, 0n, 0);
  /** About log₂ of its largest member. It only chooses where digits are cut, so no bound rests on it. */
  readonly top: number;

  private constructor(
    private readonly middle: bigint,
    private readonly radius: bigint,
    private readonly exponent: number,
  ) {
    if (Math.abs(exponent) > MOST_EXPONENT) throw lostDigits();
    this.top = exponent + Math.ceil(Math.log2(Math.abs(Number(middle)) + Number(radius)));
  }

  static of({ numerator, denominator }: Rational): Ball {
    if (denominator === 1n) return Ball.cut(numerator, 0n, 0, Math.max(0, bitLength(numerator) - PRECISION));
    const shift = PRECISION + bitLength(denominator) - bitLength(numerator);
    return new Ball((numerator << BigInt(shift)) / denominator, numerator === 0n ? 0n : 2n, -shift);
  }

  /** The same interval, or a wider one, in units of 2^unit. */
  private static cut(middle: bigint, radius: bigint, exponent: number, unit: number): Ball {
    const shift = BigInt(unit - exponent);
    return new Ball(middle >> shift, (radius >> shift) + (unit > exponent ? 2n : 0n), unit);
  }

  /** The sign of all its members, and 0 if it holds zero. */
  get sign(): number {
    return this.middle > this.radius ? 1 : -this.middle > this.radius ? -1 : 0;
  }

  get midpoint(): Rational {
    const shift = BigInt(this.exponent);
    return shift < 0n ? new Rational(this.middle, 1n << -shift) : new Rational(this.middle << shift);
  }

  /** An n such that each member is within 3·2^−bits of n·2^−bits, unless it is too wide for that. */
  fixedPoint(bits: number): bigint | undefined {
    const { middle, radius } = this.inUnits(-bits);
    return radius <= 3n ? middle : undefined;
  }

  plus(other: Ball): Ball {
    if (other.top === -Infinity) return this;
    if (this.top === -Infinity) return other;
    const unit = Math.max(Math.min(this.exponent, other.exponent), Math.max(this.top, other.top) - PRECISION);
    const [a, b] = [this.inUnits(unit), other.inUnits(unit)];
    return new Ball(a.middle + b.middle, a.radius + b.radius, unit);
  }

  negated(): Ball {
    return new Ball(-this.middle, this.radius, this.exponent);
  }

  minus(other: Ball): Ball {
    return this.plus(other.negated());
  }

  abs(): Ball {
    return this.middle < 0n ? this.negated() : this;
  }

  times(other: Ball): Ball {
    const radius = abs(this.middle) * other.radius + this.radius * (abs(other.middle) + other.radius);
    const exponent = this.exponent + other.exponent;
    const unit = Math.max(exponent, this.top + other.top - PRECISION);
    return Ball.cut(this.middle * other.middle, radius, exponent, unit);
  }

  timesTwoTo(power: number): Ball {
    return new Ball(this.middle, this.radius, this.exponent + power);
  }

  /** |1/x − 1/m| ≤ r/(|m|(|m| − r)) */
  inverse(): Ball {
    if (this.sign === 0) throw lostDigits();
    const least = abs(this.middle) - this.radius;
    const shift = PRECISION + bitLength(least) - 1;
    const one = 1n << BigInt(shift);
    return new Ball(one / this.middle, (one * this.radius) / (abs(this.middle) * least) + 2n, -shift - this.exponent);
  }

  /** |√x − √m| ≤ r/√m. `root` is ⌊√n⌋. */
  sqrt(root: (n: bigint) => bigint): Ball {
    if (this.sign <= 0) throw lostDigits();
    const half = Math.floor(this.top / 2) - PRECISION;
    const shift = BigInt(this.exponent - 2 * half);
    const middle = root(this.middle << shift);
    return new Ball(middle, (this.radius << shift) / middle + 2n, half);
  }

  /** With all numbers that are no larger than its own. */
  aroundZero(): Ball {
    return new Ball(0n, abs(this.middle) + this.radius, this.exponent);
  }

  /** Whether each member is at most 10^−digits times each member of `other`, in size. */
  isSmallBeside(other: Ball, digits: number): boolean {
    const [most, least] = [(abs(this.middle) + this.radius) * 10n ** BigInt(digits), abs(other.middle) - other.radius];
    const shift = BigInt(this.exponent - other.exponent);
    return most === 0n || (shift < 0n ? most <= least << -shift : most << shift <= least);
  }

  /** Whether `value` is within 10^−digits of each member, relative to it. */
  isNear(value: Ball, digits: number): boolean {
    return this.minus(value).isSmallBeside(this, digits);
  }

  /** As `isNear`, in floating point and with a digit to spare for that. It may say no where `isNear` says yes. */
  isNearDouble(value: number, digits: number): boolean {
    const half = this.exponent >> 1;
    const middle = Number(this.middle);
    const miss = Math.abs(middle - value * 2 ** -half * 2 ** (half - this.exponent)) + Number(this.radius);
    return miss < Math.abs(middle) / 10 ** (digits + 1);
  }

  private inUnits(unit: number): Ball {
    return unit === this.exponent ? this : Ball.cut(this.middle, this.radius, this.exponent, unit);
  }
}
