// Rational functions of u. Whatever is asked of their signs is asked for every real u ≥ 0.
import { beyond } from '../../../../language/limits.js';
import { floorRoot } from '../../../../language/numbers/elementary.js';
import { abs, gcd, Rational } from '../../../../language/numbers/rational.js';
import {
  commonFactor,
  content,
  derivative,
  isNeverNegative,
  leading,
  type Polynomial,
  positiveRoots,
  product,
  quotient,
  remainder,
  sum,
} from './polynomial.js';

const MOST_DEGREE = 100;
const MOST_DIGITS = 10_000;
const TOO_LONG = 10n ** BigInt(MOST_DIGITS);

export class Ratio {
  static readonly ZERO = new Ratio([]);
  static readonly ONE = new Ratio([1n]);
  static readonly U = new Ratio([0n, 1n]);
  /** In lowest terms, and `bottom` ends positive. So equal functions have equal coefficients. */
  readonly top: Polynomial;
  readonly bottom: Polynomial;

  /** `isCoprime` says that they share no root, which saves finding that out. */
  constructor(top: Polynomial, bottom: Polynomial = [1n], isCoprime = false) {
    if (Math.max(top.length, bottom.length) > MOST_DEGREE + 1) throw beyond('as a degree', MOST_DEGREE);
    const factor = isCoprime || top.length === 1 || bottom.length === 1 ? [1n] : commonFactor(top, bottom);
    const [p, q] = factor.length > 1 ? [quotient(top, factor), quotient(bottom, factor)] : [top, bottom];
    const common = p.reduce(gcd, content(q)) * (leading(q) < 0n ? -1n : 1n);
    [this.top, this.bottom] = common === 1n ? [p, q] : [p.map((c) => c / common), q.map((c) => c / common)];
    if ([this.top, this.bottom].some((part) => part.some((c) => abs(c) > TOO_LONG)))
      throw beyond('digits in one number', MOST_DIGITS);
  }

  static of(value: Rational | number): Ratio {
    const { numerator, denominator } = typeof value === 'number' ? new Rational(BigInt(value)) : value;
    return new Ratio(numerator === 0n ? [] : [numerator], [denominator]);
  }

  get isZero(): boolean {
    return this.top.length === 0;
  }

  /** Its value, if that does not depend on u. */
  get constant(): Rational | undefined {
    return this.top.length > 1 || this.bottom.length > 1 ? undefined : this.atZero;
  }

  // The next four take it to have no pole at any u ≥ 0, which `over` ensures.
  get atZero(): Rational {
    return new Rational(this.top[0] ?? 0n, this.bottom[0]);
  }

  get isNeverZero(): boolean {
    return !this.isZero && this.top[0] !== 0n && positiveRoots(this.top) === 0;
  }

  get isNeverNegative(): boolean {
    return isNeverNegative(this.top);
  }

  get isPositive(): boolean {
    return this.isNeverZero && this.top[0] > 0n;
  }

  get derivative(): Ratio {
    const { top, bottom } = this;
    const rest = product(top, derivative(bottom)).map((c) => -c);
    return new Ratio(sum(product(derivative(top), bottom), rest), product(bottom, bottom));
  }

  plus(other: Ratio): Ratio {
    if (this.isZero || other.isZero) return this.isZero ? other : this;
    if (this.bottom.length === other.bottom.length && this.bottom.every((c, i) => c === other.bottom[i]))
      return new Ratio(sum(this.top, other.top), this.bottom);
    const top = sum(product(this.top, other.bottom), product(other.top, this.bottom));
    return new Ratio(top, product(this.bottom, other.bottom));
  }

  negated(): Ratio {
    return this.times(Ratio.of(-1));
  }

  minus(other: Ratio): Ratio {
    return this.plus(other.negated());
  }

  times(other: Ratio): Ratio {
    const isScaled = [this, other].some(({ top, bottom }) => top.length === 1 && bottom.length === 1);
    return new Ratio(product(this.top, other.top), product(this.bottom, other.bottom), isScaled);
  }

  /** The only division, so no function here ever has a pole at u ≥ 0. Undefined if the divisor can be zero there. */
  over(divisor: Ratio): Ratio | undefined {
    return divisor.isNeverZero ? this.times(new Ratio(divisor.bottom, divisor.top)) : undefined;
  }

  /** Undefined as for `over`. */
  power(exponent: number): Ratio | undefined {
    if (Math.abs(exponent) > MOST_DEGREE) throw beyond('as an exponent', MOST_DEGREE);
    let result = Ratio.ONE;
    for (let count = Math.abs(exponent); count > 0; count--) result = result.times(this);
    return exponent < 0 ? Ratio.ONE.over(result) : result;
  }

  /** The rational function that is never negative and has this square, if there is one. */
  get root(): Ratio | undefined {
    const p = product(this.top, this.bottom);
    if (leading(p) <= 0n || p.length % 2 === 0) return this.isZero ? this : undefined;
    const half = (p.length - 1) / 2;
    const r: bigint[] = [...Array(half).fill(0n), floorRoot(leading(p))];
    for (let i = half - 1; i >= 0; i--) r[i] = (p[half + i] - product(r, r)[half + i]) / (2n * r[half]);
    const root = new Ratio(r, this.bottom);
    return root.times(root).minus(this).isZero && root.isNeverNegative ? root : undefined;
  }

  /** Whether it is zero at every root of `modulus`; with none, whether it is zero everywhere. */
  vanishesOn(modulus?: Ratio): boolean {
    return (modulus ? remainder(this.top, modulus.top) : this.top).length === 0;
  }
}
