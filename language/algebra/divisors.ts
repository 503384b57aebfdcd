// Exact division of polynomials, and their greatest common divisor.

import { beyond, LIMITS } from '../limits.js';
import { floorRoot } from '../numbers/elementary.js';
import { abs, bitLength, gcd } from '../numbers/rational.js';
import {
  areEqual,
  charge,
  coefficientsIn,
  difference,
  foldIntegers,
  homogeneousAt,
  leading,
  mapIntegers,
  negated,
  over,
  type Polynomial,
  power,
  product,
  rankOf,
} from './polynomial.js';

/** The greatest common divisor of two integers costs about this many products. */
const GCD_WORK = 4;

/** The greatest common divisor of its integers and of `other`. */
export const content = (p: Polynomial, other = 0n): bigint =>
  foldIntegers(p, abs(other), (common, c) => {
    if (common === 1n) return common;
    charge(common, c, GCD_WORK);
    return gcd(common, c);
  });

const height = (p: Polynomial): bigint => foldIntegers(p, 0n, (most, c) => (c > most || -c > most ? abs(c) : most));

/** The multiple whose integers have no common factor, and whose leading one is positive. */
export function primitive(p: Polynomial): Polynomial {
  const unit = leading(p) < 0n ? -content(p) : content(p);
  return unit === 1n || unit === 0n ? p : mapIntegers(p, (c) => c / unit);
}

/** p/q, if that is a polynomial with integer coefficients. q must not be zero. */
export function quotient(p: Polynomial, q: Polynomial): Polynomial | undefined {
  if (p === 0n || q === 1n) return p;
  if (rankOf(p) < rankOf(q)) return undefined;
  if (typeof p === 'bigint') return p % (q as bigint) === 0n ? p / (q as bigint) : undefined;
  const divisor = typeof q !== 'bigint' && q.x === p.x ? q.coefficients : [q];
  const [rest, last] = [[...p.coefficients], divisor.length - 1];
  const result: Polynomial[] = [];
  for (let shift = rest.length - divisor.length; shift >= 0; shift--) {
    const share = quotient(rest.pop() as Polynomial, divisor[last]);
    if (share === undefined) return undefined;
    result.unshift(share);
    for (let j = 0; j < last; j++) rest[shift + j] = difference(rest[shift + j], product(share, divisor[j]));
  }
  return rest.every((c) => c === 0n) ? over(p.x, result) : undefined;
}

/**
 * The greatest common divisor, with a positive leading integer, after Char, Geddes and Gonnet: take that of the values at a
 * large integer, and read its digits as coefficients. Above twice the lesser height, a result that divides both is the one.
 */
export function commonDivisor(p: Polynomial, q: Polynomial): Polynomial {
  if (rankOf(p) < rankOf(q)) return commonDivisor(q, p);
  if (q === 0n) return leading(p) < 0n ? negated(p) : p;
  if (typeof p === 'bigint' || typeof q === 'bigint') return content(p, q as bigint);
  if (p.x !== q.x)
    return p.coefficients.reduce((common: Polynomial, c) => (common === 1n ? common : commonDivisor(common, c)), q);
  const [a, b] = [primitive(p), primitive(q)] as (typeof p)[];
  const [least] = [height(a), height(b)].sort((first, second) => Number(first - second));
  for (let base = 2n * least + 29n; ; base = base * (base > 1000n ? 1009n : base) + 1n) {
    if (0.3 * bitLength(base) * Math.max(a.coefficients.length, b.coefficients.length) > LIMITS.divisorDigits)
      throw beyond('digits to cancel a rational function', LIMITS.divisorDigits);
    const digits: Polynomial[] = [];
    let rest = commonDivisor(homogeneousAt(a.coefficients, base, 1n), homogeneousAt(b.coefficients, base, 1n));
    while (rest !== 0n) {
      digits.push(mapIntegers(rest, (c) => ((((c + base / 2n) % base) + base) % base) - base / 2n));
      rest = mapIntegers(difference(rest, digits[digits.length - 1]), (c) => c / base);
    }
    const guess = digits.length > a.coefficients.length ? 0n : primitive(over(p.x, digits));
    if (guess !== 0n && quotient(a, guess) !== undefined && quotient(b, guess) !== undefined)
      return product(guess, content(p, content(q)));
  }
}

/** The polynomial with a positive leading integer that has this square, if there is one. */
export function squareRoot(p: Polynomial): Polynomial | undefined {
  if (typeof p === 'bigint') return p >= 0n && floorRoot(p) ** 2n === p ? floorRoot(p) : undefined;
  const half = (p.coefficients.length - 1) / 2;
  const top = Number.isInteger(half) ? squareRoot(p.coefficients[2 * half]) : undefined;
  if (top === undefined) return undefined;
  const root: Polynomial[] = [...Array(half).fill(0n), top];
  for (let j = half - 1; j >= 0; j--) {
    const known = coefficientsIn(power(over(p.x, root), 2), p.x)[half + j];
    root[j] = quotient(difference(p.coefficients[half + j], known), product(top, 2n)) ?? 0n;
  }
  return areEqual(power(over(p.x, root), 2), p) ? over(p.x, root) : undefined;
}
