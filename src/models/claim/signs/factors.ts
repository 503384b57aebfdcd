// Polynomials as products, as far as that is cheap to see, and rational functions as formulas in that form.

import { productSigns } from '../../../../certificates/theorem/claim/signs.js';
import { commonDivisor, content, primitive, quotient, squareRoot } from '../../../../language/algebra/divisors.js';
import type { Polynomial } from '../../../../language/algebra/polynomial.js';
import {
  areEqual,
  coefficientsIn,
  degreeIn,
  difference,
  homogeneousAt,
  indeterminatesOf,
  leading,
  mapIntegers,
  negated,
  over,
  product,
  rankOf,
  sum,
  termCount,
  variable,
} from '../../../../language/algebra/polynomial.js';
import { Ratio } from '../../../../language/algebra/ratio.js';
import { expandedText, polynomialText } from '../../../../language/algebra/text.js';
import { SIGNS } from '../../../../language/evaluate/values.js';
import { abs, gcd, Rational } from '../../../../language/numbers/rational.js';

/** Linear factors a·x + b of a polynomial in one indeterminate are sought up to this size of a and b. */
const MOST_FACTOR = 24n;

/** Each is primitive and leads positive. Those of a denominator have negative counts. */
export type Factors = (readonly [factor: Polynomial, count: number])[];

function linearFactor(p: Exclude<Polynomial, bigint>): Polynomial | undefined {
  for (let a = 1n; a <= MOST_FACTOR; a++)
    for (let b = -MOST_FACTOR; b <= MOST_FACTOR && leading(p) % a === 0n; b++)
      if (gcd(a, b) === 1n && homogeneousAt(p.coefficients, -b, a) === 0n) return over(p.x, [b, a]);
  return undefined;
}

/** A divisor of a primitive polynomial, other than 1 and itself. */
function divisorOf(p: Exclude<Polynomial, bigint>): Polynomial | undefined {
  const all = indeterminatesOf(p);
  const isProper = (q: Polynomial): boolean => typeof q !== 'bigint' && !areEqual(primitive(q), p);
  for (const x of all) {
    const common = coefficientsIn(p, x).reduce(commonDivisor);
    if (isProper(common)) return common;
  }
  if (all.some((x) => degreeIn(p, x) === 1)) return undefined;
  const repeated = commonDivisor(p, new Ratio(p).derivative(p.x).top);
  if (isProper(repeated)) return repeated;
  for (const x of all.filter((one) => degreeIn(p, one) === 2)) {
    const [c, b, a] = coefficientsIn(p, x);
    const root = squareRoot(difference(product(b, b), product(product(a, c), 4n)));
    if (root !== undefined) return commonDivisor(p, sum(product(product(a, 2n), variable(x)), sum(b, root)));
  }
  return all.length === 1 ? linearFactor(p) : undefined;
}

function primesOf(given: Polynomial): Polynomial[] {
  const p = primitive(given);
  if (typeof p === 'bigint') return [];
  const divisor = divisorOf(p);
  return divisor ? [divisor, quotient(p, primitive(divisor)) as Polynomial].flatMap(primesOf) : [p];
}

/** value = constant·Π factor^count, the shortest factor first. */
export function factorsOf({ top, bottom }: Ratio): { constant: Rational; factors: Factors } {
  const factors: [Polynomial, number][] = [];
  for (const [p, step] of [
    [top, 1],
    [bottom, -1],
  ] as const)
    for (const prime of primesOf(p)) {
      const known = factors.find(([other]) => areEqual(other, prime));
      if (known) known[1] += step;
      else factors.push([prime, step]);
    }
  const constant = new Rational(leading(top) < 0n ? -content(top) : content(top), content(bottom));
  return { constant, factors: factors.sort(([a], [b]) => termCount(a) - termCount(b) || rankOf(a) - rankOf(b)) };
}

/** Such as `h*(1 - h)/(2*L)`. `isTurned` says which factors read better negated. */
export function factoredText(value: Ratio, isTurned?: (factor: Ratio) => boolean): string {
  const { constant, factors } = factorsOf(value);
  let sign = constant.sign;
  const written = factors.map(([p, count]) => {
    const turn = termCount(p) > 1 && (isTurned?.(new Ratio(p)) ?? false);
    if (turn && count % 2 !== 0) sign = -sign;
    const text = polynomialText(turn ? negated(p) : p);
    return {
      count,
      text: `${termCount(p) > 1 ? `(${text})` : text}${Math.abs(count) > 1 ? `^${Math.abs(count)}` : ''}`,
    };
  });
  const [top, bottom] = [abs(constant.numerator), constant.denominator].map((number, side) => [
    ...(number === 1n ? [] : [String(number)]),
    ...written.filter(({ count }) => count > 0 === (side === 0)).map(({ text }) => text),
  ]);
  if (sign > 0 && top.length === 1 && bottom.length === 0 && factors[0]?.[1] === 1 && termCount(factors[0][0]) > 1)
    return top[0].slice(1, -1);
  const below = bottom.length > 1 ? `/(${bottom.join('*')})` : bottom.map((text) => `/${text}`).join('');
  return `${sign < 0 ? '-' : ''}${top.join('*') || '1'}${below}`;
}

/** Such as `h <= 3/2`, for a value that has these signs. An equality is solved for a symbol if it can be. */
export function comparisonText(value: Ratio, signs: readonly number[]): string {
  const markOf = (turn: number): string =>
    Object.keys(SIGNS).find((mark) => SIGNS[mark].join() === productSigns(signs, [turn]).join()) as string;
  const { top, bottom } = value;
  if (typeof top === 'bigint' || typeof bottom !== 'bigint') return `${expandedText(value)} ${markOf(1)} 0`;
  for (const x of indeterminatesOf(top).toReversed()) {
    const [b, a, ...higher] = coefficientsIn(top, x);
    if (higher.length === 0 && (typeof a === 'bigint' || (markOf(1) === '==' && !x.square)))
      return `${x.name} ${markOf(leading(a) < 0n ? -1 : 1)} ${expandedText(new Ratio(negated(b), a))}`;
  }
  const turn = leading(top) < 0n ? -1n : 1n;
  const side = (sign: bigint): string =>
    polynomialText(mapIntegers(primitive(top), (c) => (c * sign > 0n ? c * sign : 0n)));
  return `${side(1n)} ${markOf(Number(turn))} ${side(-1n)}`;
}
