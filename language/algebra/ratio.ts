// Rational functions. Their arithmetic takes a root for any other indeterminate; `reduced` and `vanishes` use its relation.

import { beyond, LIMITS } from '../limits.js';
import { abs, Rational } from '../numbers/rational.js';
import { commonDivisor, quotient } from './divisors.js';
import {
  areEqual,
  coefficientsIn,
  degreeIn,
  difference,
  homogeneousAt,
  type Indeterminate,
  indeterminatesOf,
  leading,
  negated,
  type Polynomial,
  power,
  product,
  sum,
  termCount,
  valueIn,
  variable,
} from './polynomial.js';

const TOO_LONG = 10n ** BigInt(LIMITS.digits);

/** How many terms it has. It is refused if its integers or its degrees pass the limits. */
function checkedTerms(p: Polynomial): number {
  if (typeof p === 'bigint') {
    if (abs(p) > TOO_LONG) throw beyond('digits in one number', LIMITS.digits);
    return p === 0n ? 0 : 1;
  }
  if (p.coefficients.length > LIMITS.degree + 1) throw beyond('as a degree', LIMITS.degree);
  return p.coefficients.reduce((count: number, c) => count + checkedTerms(c), 0);
}

/** Both without their greatest common divisor. */
function cancelled(p: Polynomial, q: Polynomial): [Polynomial, Polynomial] {
  const common = q === 1n ? q : commonDivisor(p, q);
  return [quotient(p, common) as Polynomial, quotient(q, common) as Polynomial];
}

/** No operation but `over` makes a new factor in a denominator, so only a division can bring a pole. */
export class Ratio {
  static readonly ZERO = new Ratio(0n);
  static readonly ONE = new Ratio(1n);
  /** In lowest terms, and `bottom` leads positive. So equal functions have equal polynomials. */
  readonly top: Polynomial;
  readonly bottom: Polynomial;

  /** `isCoprime` says that they have no common divisor, which saves finding that out. */
  constructor(top: Polynomial, bottom: Polynomial = 1n, isCoprime = false) {
    const [p, q] = isCoprime ? [top, bottom] : cancelled(top, bottom);
    [this.top, this.bottom] = leading(q) < 0n ? [negated(p), negated(q)] : [p, q];
    if (checkedTerms(p) + checkedTerms(q) > LIMITS.terms) throw beyond('terms in a rational function', LIMITS.terms);
  }

  static of(value: Rational | number | bigint): Ratio {
    return value instanceof Rational ? new Ratio(value.numerator, value.denominator) : new Ratio(BigInt(value));
  }

  static variable(x: Indeterminate): Ratio {
    return new Ratio(variable(x));
  }

  get isZero(): boolean {
    return this.top === 0n;
  }

  /** Its value, if it has no indeterminate. */
  get constant(): Rational | undefined {
    const { top, bottom } = this;
    return typeof top === 'bigint' && typeof bottom === 'bigint' ? new Rational(top, bottom) : undefined;
  }

  get size(): number {
    return termCount(this.top) + termCount(this.bottom);
  }

  get indeterminates(): Indeterminate[] {
    return indeterminatesOf(this.top, this.bottom);
  }

  plus(other: Ratio): Ratio {
    if (this.isZero || other.isZero) return this.isZero ? other : this;
    if (areEqual(this.bottom, other.bottom)) return new Ratio(sum(this.top, other.top), this.bottom);
    const [mine, theirs] = cancelled(this.bottom, other.bottom);
    const top = sum(product(this.top, theirs), product(other.top, mine));
    return new Ratio(top, product(this.bottom, theirs), mine === this.bottom);
  }

  negated(): Ratio {
    return new Ratio(negated(this.top), this.bottom, true);
  }

  minus(other: Ratio): Ratio {
    return this.plus(other.negated());
  }

  times(other: Ratio): Ratio {
    const [[a, d], [c, b]] = [cancelled(this.top, other.bottom), cancelled(other.top, this.bottom)];
    return new Ratio(product(a, c), product(b, d), true);
  }

  /** The divisor must not be the zero function. Whether it has a zero that matters is for the caller to settle. */
  over(divisor: Ratio): Ratio {
    if (divisor.isZero) throw new RangeError('division by the zero function');
    return this.times(new Ratio(divisor.bottom, divisor.top, true));
  }

  /** A negative exponent divides, as `over` does. */
  power(exponent: number): Ratio {
    if (Math.abs(exponent) > LIMITS.degree) throw beyond('as an exponent', LIMITS.degree);
    if (exponent < 0) return Ratio.ONE.over(this).power(-exponent);
    // One factor at a time, so that a limit is met as soon as it is passed.
    let result = Ratio.ONE;
    for (let count = exponent; count > 0; count--)
      result = new Ratio(product(result.top, this.top), product(result.bottom, this.bottom), true);
    return result;
  }

  equals(other: Ratio): boolean {
    return areEqual(this.top, other.top) && areEqual(this.bottom, other.bottom);
  }

  derivative(x: Indeterminate): Ratio {
    const { top, bottom } = this;
    const slope = (p: Polynomial): Polynomial =>
      homogeneousAt(
        coefficientsIn(p, x).flatMap((c, j) => (j > 0 ? [product(c, BigInt(j))] : [])),
        variable(x),
        1n,
      );
    return new Ratio(difference(product(slope(top), bottom), product(top, slope(bottom))), product(bottom, bottom));
  }

  /** With values put in for some indeterminates, all at once. Undefined at a pole. */
  at(values: ReadonlyMap<Indeterminate, Ratio>): Ratio | undefined {
    if (!this.indeterminates.some((x) => values.has(x))) return this;
    const [top, bottom] = [this.top, this.bottom].map((p) =>
      valueIn(p, Ratio.of, (x) => values.get(x) ?? Ratio.variable(x)),
    );
    return bottom.isZero ? undefined : top.over(bottom);
  }

  /** The same function, with each root's square put in. It stays as it is if that would leave a zero below. */
  get reduced(): Ratio {
    const [[a, b], [c, d]] = [withoutSquares(this.top), withoutSquares(this.bottom)];
    return (a === this.top && c === this.bottom) || c === 0n ? this : new Ratio(product(a, d), product(b, c));
  }

  /** Whether the relations make it zero. If not it may still be zero, as √2·√3 − √6 is. */
  get vanishes(): boolean {
    return withoutSquares(this.top)[0] === 0n;
  }
}

/** p as top/bottom, where top is at most linear in each root, and bottom is made of the relations' denominators. */
export function withoutSquares(p: Polynomial): [top: Polynomial, bottom: Polynomial] {
  let [top, bottom]: Polynomial[] = [p, 1n];
  for (;;) {
    const x = indeterminatesOf(top).findLast((root) => root.square && degreeIn(top, root) > 1);
    if (!x?.square) return [top, bottom];
    const all = coefficientsIn(top, x);
    const pairs = all.flatMap((c, j) => (j % 2 === 0 ? [sum(c, product(all[j + 1] ?? 0n, variable(x)))] : []));
    top = homogeneousAt(pairs, x.square.top, x.square.bottom);
    bottom = product(bottom, power(x.square.bottom, pairs.length - 1));
  }
}
