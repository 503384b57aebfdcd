// Rational functions as formulas of the problem language.

import { coefficientsOf, degreeOf, polynomialOf, U, withU } from '../../../certificates/theorem/rate/half-line.js';
import { content, primitive, quotient } from '../../../language/algebra/divisors.js';
import type { Polynomial } from '../../../language/algebra/polynomial.js';
import { homogeneousAt, Indeterminate, leading, over } from '../../../language/algebra/polynomial.js';
import { Ratio } from '../../../language/algebra/ratio.js';
import { polynomialText } from '../../../language/algebra/text.js';
import { gcd, Rational, reduced, toText } from '../../../language/numbers/rational.js';

/** Linear factors a·k + b are sought up to this size of a and b. */
const MOST_FACTOR = 24n;

/** p/q if that is short, and else a decimal if it has one. */
export function fractionText(value: Rational): string {
  const { numerator, denominator } = reduced(value);
  const [fraction, other] = [denominator === 1n ? `${numerator}` : `${numerator}/${denominator}`, toText(value)];
  return denominator < 100n || other.includes('e') || fraction.length < other.length ? fraction : other;
}

/** The polynomial over a positive `unit`. */
export const expanded = (p: Polynomial, name: string, unit = 1n): string =>
  polynomialText(over(new Indeterminate(name), [...coefficientsOf(p)]), (size) =>
    unit === 1n ? String(size) : toText(new Rational(size, unit)),
  );

/** The factors of a polynomial that has no common factor and ends positive, as far as they are small and linear. */
function factorsOf(given: Polynomial, name: string): string[] {
  const factors: string[] = [];
  let p = given;
  const note = (factor: Polynomial, count: number): void => {
    const text = expanded(factor, name);
    if (count > 0) factors.push(`${text.includes(' ') ? `(${text})` : text}${count > 1 ? `^${count}` : ''}`);
  };
  for (let a = 1n; a <= MOST_FACTOR && typeof p !== 'bigint'; a++) {
    for (let step = 0n; step <= 2n * MOST_FACTOR && leading(p) % a === 0n; step++) {
      const b = step % 2n === 0n ? step / 2n : -(step + 1n) / 2n;
      const hasRoot = (): boolean => homogeneousAt(coefficientsOf(p), -b, a) === 0n;
      let count = 0;
      for (; gcd(a, b) === 1n && hasRoot(); count++) p = quotient(p, polynomialOf([b, a])) as Polynomial;
      note(polynomialOf([b, a]), count);
    }
  }
  note(p, typeof p !== 'bigint' ? 1 : 0);
  return factors;
}

export const divided = (a: Ratio, b: Ratio): Ratio => a.over(b);

/** The function at u + by. */
export const shifted = (ratio: Ratio, by: Rational): Ratio => withU(ratio, U.plus(Ratio.of(by))) as Ratio;

/** The polynomial p for which p(variable) is the value, if there is one. The variable must grow as u does. */
export function asPolynomialIn(variable: Ratio, value: Ratio): Ratio | undefined {
  const leadOf = ({ top, bottom }: Ratio): Ratio => new Ratio(leading(top), leading(bottom));
  let [rest, p] = [value, Ratio.ZERO];
  while (!rest.isZero && degreeOf(rest) >= 0 && degreeOf(variable) === 1) {
    const [power, own] = [variable, U].map((base) => base.power(degreeOf(rest)));
    const share = leadOf(rest).over(leadOf(power));
    [rest, p] = [rest.minus(share.times(power)), p.plus(share.times(own))];
  }
  return rest.isZero ? p : undefined;
}

/** Such as `k*(k + 1)/2` or `4/(N + 1)^2`. */
export function ratioText(ratio: Ratio, name: string): string {
  if (ratio.constant) return fractionText(ratio.constant);
  const whole = factored(ratio, name);
  // Long integers often stand for short decimals, as in 5.821/(N + 1.3).
  const sides = [ratio.top, ratio.bottom].map((p) => expanded(p, name, leading(ratio.bottom)));
  const [top, bottom] = sides.map((side) => (side.includes(' ') ? `(${side})` : side));
  const decimal = bottom === '1' ? sides[0] : `${top}/${bottom}`;
  const isDecimal = !/\/|\de/.test(sides.join());
  return isDecimal && /\d{3}/.test(whole) && decimal.length < whole.length ? decimal : whole;
}

function factored(ratio: Ratio, name: string): string {
  const [top, bottom] = [ratio.top, ratio.bottom].map((p) => {
    const common = content(p);
    const factors = factorsOf(primitive(p), name);
    return common === 1n && factors.length > 0 ? factors : [String(common), ...factors];
  });
  const sign = leading(ratio.top) < 0n ? '-' : '';
  if (bottom[0] !== '1') return `${sign}${top.join('*')}/${bottom.length > 1 ? `(${bottom.join('*')})` : bottom[0]}`;
  return sign + (top.length === 1 && !sign ? top[0].replace(/^\((.*)\)$/, '$1') : top.join('*'));
}
