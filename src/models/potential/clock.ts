// A carried number as the potential's k. A square root in its recurrence becomes rational on a conic, which u then walks.

import {
  atZero,
  coefficientsOf,
  degreeOf,
  derivativeOf,
  isNeverNegative,
  polynomialOf,
  rationalRoot,
  safePower,
  safeQuotient,
  U,
  withU,
} from '../../../certificates/theorem/rate/half-line.js';
import type { Clock } from '../../../certificates/theorem/rate/proof.js';
import { NoRoot } from '../../../certificates/theorem/rate/symbols.js';
import { commonDivisor, primitive, quotient } from '../../../language/algebra/divisors.js';
import type { Polynomial } from '../../../language/algebra/polynomial.js';
import { Indeterminate, leading, over, product } from '../../../language/algebra/polynomial.js';
import { Ratio } from '../../../language/algebra/ratio.js';
import { floorRoot } from '../../../language/numbers/elementary.js';
import { Rational } from '../../../language/numbers/rational.js';
import { fractionText, ratioText } from './text.js';

/** The carried number is k to one of these powers. One that grows as k², or falls as 1/k, then has a k that grows as N. */
export const POWERS = [2, -2, 1, -1];

const CARRIED: Record<number, string> = { 2: 'k^2', [-2]: '1/k^2', 1: 'k', [-1]: '1/k' };

export interface Timing {
  readonly first: Ratio;
  readonly before: Ratio;
  readonly after: Ratio;
  /** At N = at + n, k is at least least + growth·n. */
  readonly least: Rational;
  readonly growth: Rational;
  readonly clock?: Clock;
}

export const byCounter = (at: number): Timing => ({
  first: Ratio.of(at),
  before: Ratio.of(at).plus(U),
  after: Ratio.of(at + 1).plus(U),
  least: new Rational(BigInt(at)),
  growth: new Rational(1n),
});

function kOf(carried: Ratio, power: number): Ratio | undefined {
  const base = power < 0 ? safeQuotient(Ratio.ONE, carried) : carried;
  return Math.abs(power) === 2 ? base && rationalRoot(base) : base;
}

/** The a + b·u that equals `value` at the roots of a quadratic modulus. */
export function linearOn(modulus: Ratio, value: Ratio): Ratio {
  const [m0, m1, m2] = coefficientsOf(modulus.top);
  const root = new Indeterminate('u');
  root.square = new Ratio(over(root, [-m0, -m1]), m2);
  const below = new Ratio(value.bottom);
  const conjugate = withU(below, new Ratio(polynomialOf([-m1, -m2]), m2)) as Ratio;
  const [top, norm] = [new Ratio(value.top), below].map(
    (part) => withU(part.times(conjugate), Ratio.variable(root))?.reduced as Ratio,
  );
  return norm.isZero ? value : (top.over(norm).at(new Map([[root, U]])) as Ratio);
}

/** A v(u), from at most 0 to infinity, at which radicand(v) is a square. With r = w − αv, r² = α²v² + βv + γ is linear in v. */
function alongConic(radicand: Ratio): Ratio | undefined {
  let q = product(radicand.top, radicand.bottom);
  const slope = (p: Polynomial): Polynomial => derivativeOf(new Ratio(p)).top;
  for (let count = coefficientsOf(q).length; count > 0; count--) {
    const repeated = commonDivisor(q, slope(q));
    const once = primitive(quotient(repeated, commonDivisor(repeated, slope(repeated))) as Polynomial);
    q = quotient(q, product(once, once)) ?? q;
  }
  const [gamma, beta = 0n, square = 0n, cubic] = coefficientsOf(q);
  if (cubic !== undefined || gamma < 0n || leading(q) < 0n || floorRoot(square) ** 2n !== square) return undefined;
  const alpha = floorRoot(square);
  const [w0, stride] = [floorRoot(gamma), alpha || 1n];
  return safeQuotient(
    new Ratio(polynomialOf([w0 * w0 - gamma, 2n * w0 * stride, stride * stride])),
    new Ratio(polynomialOf(alpha === 0n ? [beta] : [beta + 2n * alpha * w0, 2n * alpha * stride])),
  );
}

/** `round` gives the carried number after a round, from the one before. It throws what the round throws. */
export function byCarried(
  power: number,
  start: { readonly carried: Ratio; readonly modulus?: Ratio },
  round: (carried: Ratio) => Ratio,
): (Timing & { readonly carried: Ratio }) | undefined {
  const given = kOf(start.carried, power);
  const first = given && start.modulus ? linearOn(start.modulus, given) : given;
  if (!first) return undefined;
  const least = atZero(first);
  const follow = (v?: Ratio): [before: Ratio, carried: Ratio, after?: Ratio] | undefined => {
    const before = v?.plus(Ratio.of(least));
    const carried = before && safePower(before, power);
    return before && carried && [before, carried, kOf(round(carried), power)];
  };
  let found: ReturnType<typeof follow>;
  try {
    found = follow(U);
  } catch (error) {
    const conic = error instanceof NoRoot && alongConic(error.radicand);
    if (!conic) throw error;
    found = follow(conic);
  }
  const [before, carried, after] = found ?? [];
  if (!before || !carried || !after || !isNeverNegative(first.minus(Ratio.of(least)))) return undefined;
  const rise = after.minus(before);
  const limit = degreeOf(rise) === 0 ? [new Rational(leading(rise.top), leading(rise.bottom))] : [];
  const growth = [...limit, atZero(rise), atZero(rise).times(new Rational(1n, 2n)), new Rational(0n)].find(
    (amount) => amount.sign >= 0 && isNeverNegative(rise.minus(Ratio.of(amount))),
  );
  if (!growth) return undefined;
  const clock = {
    carried: CARRIED[power],
    first: ratioText(first, 'u'),
    before: ratioText(before, 'u'),
    after: ratioText(after, 'u'),
    least: fractionText(least),
    growth: fractionText(growth),
  };
  return { first, before, after, least, growth, clock, carried };
}
