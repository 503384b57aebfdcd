// Between doubles, text and exact fractions.
import type { Arithmetic } from '../../certificates/shared/arithmetic.js';
import { Rational, toDouble, ZERO } from '../../language/numbers/rational.js';
import { invalid } from '../errors.js';

/** The decimal that a double prints as, so 0.1 is 1/10. */
export function fromDouble(value: number): Rational {
  const exact = Number.isSafeInteger(value) ? new Rational(BigInt(value)) : Rational.parse(String(value));
  if (!exact) throw invalid('the numbers overflow double precision');
  return exact;
}

/** A double that prints as a number on the given side of `value`, or as `value` itself. */
export function toDoubleOn(side: 'up' | 'down', value: Rational): number {
  const nearest = toDouble(value);
  const away = side === 'up' ? 1 : -1;
  if (!Number.isFinite(nearest)) return Math.sign(nearest) === away ? nearest : -away * Number.MAX_VALUE;
  if (fromDouble(nearest).minus(value).sign !== -away) return nearest;
  return nearest + away * Math.max(Math.abs(nearest) * 2 * Number.EPSILON, 2 * Number.MIN_VALUE);
}

/** Exact, but for the square root. */
export const FRACTIONS: Arithmetic<Rational> = {
  of: fromDouble,
  add: (a, b) => (a.sign === 0 ? b : b.sign === 0 ? a : a.plus(b)),
  subtract: (a, b) => a.minus(b),
  multiply: (a, b) => (a.sign * b.sign === 0 ? ZERO : a.times(b)),
  divide: (a, b) => a.dividedBy(b),
  sqrt: (a) => fromDouble(Math.sqrt(toDouble(a))),
  toNumber: toDouble,
};
