// Rational functions of one u, and their signs at every real u ≥ 0. These are the numbers of a proof of version 3.

import { commonDivisor, content, quotient, squareRoot } from '../../../language/algebra/divisors.js';
import type { Polynomial } from '../../../language/algebra/polynomial.js';
import {
  coefficientsIn,
  degreeIn,
  difference,
  Indeterminate,
  leading,
  negated,
  over,
  product,
} from '../../../language/algebra/polynomial.js';
import { Ratio } from '../../../language/algebra/ratio.js';
import { Rational } from '../../../language/numbers/rational.js';

const u = new Indeterminate('u');
export const U = Ratio.variable(u);

/** A polynomial in u, lowest power first and with no zero at the end. */
export const coefficientsOf = (p: Polynomial): readonly bigint[] => coefficientsIn(p, u) as bigint[];
export const polynomialOf = (coefficients: readonly bigint[]): Polynomial => over(u, [...coefficients]);
export const derivativeOf = (ratio: Ratio): Ratio => ratio.derivative(u);
export const withU = (ratio: Ratio, value: Ratio): Ratio | undefined => ratio.at(new Map([[u, value]]));
/** That of the numerator, less that of the denominator. */
export const degreeOf = ({ top, bottom }: Ratio): number => coefficientsOf(top).length - coefficientsOf(bottom).length;

const slopeOf = (p: Polynomial): Polynomial => derivativeOf(new Ratio(p)).top;

/** A positive multiple of the remainder of p by q. */
function remainder(p: Polynomial, q: Polynomial): Polynomial {
  const divisor = leading(q) < 0n ? negated(q) : q;
  let rest = p;
  while (rest !== 0n && degreeIn(rest, u) >= degreeIn(q, u)) {
    const share = polynomialOf([...Array(degreeIn(rest, u) - degreeIn(q, u)).fill(0n), leading(rest)]);
    rest = difference(product(rest, leading(divisor)), product(share, divisor));
  }
  return quotient(rest, content(rest)) as Polynomial;
}

function signChanges(values: readonly bigint[]): number {
  const signs = values.filter((value) => value !== 0n).map((value) => value > 0n);
  return signs.filter((sign, i) => i > 0 && sign !== signs[i - 1]).length;
}

/** How many different roots u > 0 it has, by Sturm's theorem. It must not be zero. */
function positiveRoots(p: Polynomial): number {
  const all = coefficientsOf(p);
  if (signChanges(all) === 0) return 0;
  const chain = [polynomialOf(all.slice(all.findIndex((c) => c !== 0n)))];
  for (let next = slopeOf(chain[0]); next !== 0n; next = negated(remainder(chain[chain.length - 2], next)))
    chain.push(next);
  return signChanges(chain.map((q) => coefficientsOf(q)[0])) - signChanges(chain.map(leading));
}

// The next four take the function to have no pole at any u ≥ 0, which `safeQuotient` ensures.
export const atZero = ({ top, bottom }: Ratio): Rational =>
  new Rational(coefficientsOf(top)[0] ?? 0n, coefficientsOf(bottom)[0]);

export const isNeverZero = (ratio: Ratio): boolean => !atZero(ratio).isZero && positiveRoots(ratio.top) === 0;

export const isPositive = (ratio: Ratio): boolean => isNeverZero(ratio) && atZero(ratio).sign > 0;

/** It ends positive, and no root u > 0 has odd multiplicity. */
export function isNeverNegative({ top }: Ratio): boolean {
  // Each pass lowers every multiplicity by one, so the alternating sum counts the odd ones.
  let odd = 0;
  for (let [q, sign] = [top, 1]; signChanges(coefficientsOf(q)) > 0; [q, sign] = [commonDivisor(q, slopeOf(q)), -sign])
    odd += sign * positiveRoots(q);
  return leading(top) >= 0n && odd === 0;
}

/** Undefined if the divisor can be zero at some u ≥ 0. */
export const safeQuotient = (a: Ratio, divisor: Ratio): Ratio | undefined =>
  isNeverZero(divisor) ? a.over(divisor) : undefined;

export const safePower = (base: Ratio, exponent: number): Ratio | undefined =>
  exponent >= 0 || isNeverZero(base) ? base.power(exponent) : undefined;

/** The rational function that is never negative and has this square, if there is one. */
export function rationalRoot(square: Ratio): Ratio | undefined {
  const top = squareRoot(product(square.top, square.bottom));
  const root = top === undefined ? undefined : new Ratio(top, square.bottom);
  return root && isNeverNegative(root) ? root : undefined;
}

/** Whether it is zero at every root of `modulus`; with none, whether it is zero everywhere. */
export const vanishesOn = ({ top }: Ratio, modulus?: Ratio): boolean =>
  (modulus ? remainder(top, modulus.top) : top) === 0n;
