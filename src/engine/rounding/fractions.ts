import { abs, bitLength, Rational, reduced, roundTo, toDouble, ZERO } from '../../../language/numbers/rational.js';

/** The whole parts a₀, a₁, … of |value| = a₀ + 1/(a₁ + 1/(…)). Those of a double are as good as its 16 digits. */
function* wholeParts(value: number | Rational): Generator<bigint> {
  if (typeof value === 'number')
    for (let rest = Math.abs(value); Number.isFinite(rest); rest = 1 / (rest % 1)) yield BigInt(Math.floor(rest));
  else
    for (
      let [top, bottom] = [abs(value.numerator), value.denominator];
      bottom > 0n;
      [top, bottom] = [bottom, top % bottom]
    )
      yield top / bottom;
}

const distance = (fraction: Rational, value: number | Rational): number =>
  Math.abs(
    typeof value === 'number'
      ? Number(fraction.numerator) / Number(fraction.denominator) - value
      : toDouble(fraction.minus(value)),
  );

/** The convergents of the continued fraction, up to the first within `tolerance`, with denominators up to `most`. */
export function convergents(value: number | Rational, tolerance: number, most = Number.MAX_VALUE): Rational[] {
  const sign = BigInt(typeof value === 'number' ? Math.sign(value) || 0 : value.sign);
  const found: Rational[] = [];
  let [p, earlierP, q, earlierQ] = [1n, 0n, 0n, 1n];
  for (const whole of wholeParts(value)) {
    [p, earlierP, q, earlierQ] = [whole * p + earlierP, p, whole * q + earlierQ, q];
    if (q > most) break;
    found.push(new Rational(sign * p, q));
    if (distance(found[found.length - 1], value) <= tolerance) break;
  }
  return found;
}

/** The first convergent that is within `tolerance`, unless its denominator is above `most`. */
export function nearFraction(value: number | Rational, tolerance: number, most: number): Rational | undefined {
  const last = convergents(value, tolerance, most).at(-1);
  return last && distance(last, value) <= tolerance ? last : undefined;
}

/** The same, if one as simple is that near to at most `chance` of all numbers. */
export const likelyFraction = (value: Rational, tolerance: number, chance: number): Rational | undefined =>
  nearFraction(value, tolerance, Math.sqrt(chance / tolerance));

/** The decimal that a double prints as. */
export const decimal = (value: number): Rational => Rational.parse(String(value)) ?? ZERO;

const BOUND_DIGITS = 13;

/** A short fraction as it is, and any other bound rounded outwards. */
export function storedBound(bound: Rational, side: 'up' | 'down'): Rational {
  const lowest = bitLength(bound.denominator) < 4000 ? reduced(bound) : bound;
  return bitLength(lowest.denominator) < 3 * BOUND_DIGITS ? lowest : roundTo(bound, BOUND_DIGITS, side);
}
