// A carried number as the potential's k. A square root in its recurrence becomes rational on a conic, which u then walks.

import { NoRoot } from '../../../certificates/theorem/loop/symbols.js';
import {
  commonFactor,
  derivative,
  leading,
  product,
  quotient,
  remainder,
} from '../../../certificates/theorem/rate/numbers/polynomial.js';
import { Ratio } from '../../../certificates/theorem/rate/numbers/ratio.js';
import type { Clock } from '../../../certificates/theorem/rate/proof.js';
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
  before: Ratio.of(at).plus(Ratio.U),
  after: Ratio.of(at + 1).plus(Ratio.U),
  least: new Rational(BigInt(at)),
  growth: new Rational(1n),
});

function kOf(carried: Ratio, power: number): Ratio | undefined {
  const base = power < 0 ? Ratio.ONE.over(carried) : carried;
  return Math.abs(power) === 2 ? base?.root : base;
}

/** The a + b·u that equals `value` at the roots of a quadratic modulus. */
export function linearOn(modulus: Ratio, value: Ratio): Ratio {
  const [m0, m1, m2] = modulus.top;
  const square = new Ratio([-m0, -m1], [m2]);
  const parts = (p: Ratio): Ratio[] => [0, 1, 2].map((i) => Ratio.of(new Rational(p.top[i] ?? 0n, p.bottom[0])));
  const times = (a: Ratio, b: Ratio): Ratio => {
    const [c0, c1, c2] = parts(a.times(b));
    return c0.plus(c1.times(Ratio.U)).plus(c2.times(square));
  };
  const reduced = (p: Ratio['top']): Ratio =>
    p.reduceRight((sum, c) => times(sum, Ratio.U).plus(Ratio.of(new Rational(c))), Ratio.ZERO);
  const bottom = reduced(value.bottom);
  const [b0, b1] = parts(bottom);
  const conjugate = b0.plus(b1.times(new Ratio([-m1, -m2], [m2])));
  return times(reduced(value.top), conjugate).over(times(bottom, conjugate)) ?? value;
}

/** A v(u), from at most 0 to infinity, at which radicand(v) is a square. With r = w − αv, r² = α²v² + βv + γ is linear in v. */
function alongConic(radicand: Ratio): Ratio | undefined {
  let q = product(radicand.top, radicand.bottom);
  for (let count = q.length; count > 0; count--) {
    const repeated = commonFactor(q, derivative(q));
    const once = quotient(repeated, commonFactor(repeated, derivative(repeated)));
    if (once.length > 1 && remainder(q, product(once, once)).length === 0) q = quotient(q, product(once, once));
  }
  const [gamma, beta = 0n, square = 0n] = q;
  if (q.length > 3 || gamma < 0n || leading(q) < 0n || floorRoot(square) ** 2n !== square) return undefined;
  const alpha = floorRoot(square);
  const [w0, stride] = [floorRoot(gamma), alpha || 1n];
  return new Ratio([w0 * w0 - gamma, 2n * w0 * stride, stride * stride]).over(
    new Ratio(alpha === 0n ? [beta] : [beta + 2n * alpha * w0, 2n * alpha * stride]),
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
  const least = first.atZero;
  const follow = (v?: Ratio): [before: Ratio, carried: Ratio, after?: Ratio] | undefined => {
    const before = v?.plus(Ratio.of(least));
    const carried = before?.power(power);
    return before && carried && [before, carried, kOf(round(carried), power)];
  };
  let found: ReturnType<typeof follow>;
  try {
    found = follow(Ratio.U);
  } catch (error) {
    const conic = error instanceof NoRoot && alongConic(error.radicand);
    if (!conic) throw error;
    found = follow(conic);
  }
  const [before, carried, after] = found ?? [];
  if (!before || !carried || !after || !first.minus(Ratio.of(least)).isNeverNegative) return undefined;
  const rise = after.minus(before);
  const limit = rise.top.length === rise.bottom.length ? [new Rational(leading(rise.top), leading(rise.bottom))] : [];
  const growth = [...limit, rise.atZero, rise.atZero.times(new Rational(1n, 2n)), new Rational(0n)].find(
    (amount) => amount.sign >= 0 && rise.minus(Ratio.of(amount)).isNeverNegative,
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
