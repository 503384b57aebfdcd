// The fraction that a number seems to be. A wrong guess costs only time, since the checker decides.
import { abs, Rational, toDouble } from '../../../../language/numbers/rational.js';

/** The first convergent within the tolerance, if one as simple is that near to at most `chance` of all numbers. */
export function fractionNear(value: Rational, tolerance: number, chance: number): Rational | undefined {
  const most = Math.sqrt(chance / tolerance);
  let [top, bottom] = [abs(value.numerator), value.denominator];
  let [p, earlierP, q, earlierQ] = [1n, 0n, 0n, 1n];
  while (bottom > 0n) {
    const whole = top / bottom;
    [top, bottom] = [bottom, top % bottom];
    [p, earlierP, q, earlierQ] = [whole * p + earlierP, p, whole * q + earlierQ, q];
    if (q > most) break;
    const convergent = new Rational(BigInt(value.sign) * p, q);
    if (Math.abs(toDouble(convergent.minus(value))) <= tolerance) return convergent;
  }
  return undefined;
}
