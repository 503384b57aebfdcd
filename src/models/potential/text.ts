// Rational functions as formulas of the problem language.
import {
  content,
  leading,
  type Polynomial,
  product,
  quotient,
} from '../../../certificates/theorem/rate/numbers/polynomial.js';
import { Ratio } from '../../../certificates/theorem/rate/numbers/ratio.js';
import { abs, gcd, Rational, reduced, toText } from '../../../language/numbers/rational.js';

/** Linear factors a·k + b are sought up to this size of a and b. */
const MOST_FACTOR = 24n;

/** p/q if that is short, and else a decimal if it has one. */
export function fractionText(value: Rational): string {
  const { numerator, denominator } = reduced(value);
  const [fraction, other] = [denominator === 1n ? `${numerator}` : `${numerator}/${denominator}`, toText(value)];
  return denominator < 100n || other.includes('e') || fraction.length < other.length ? fraction : other;
}

/** The polynomial over a positive `unit`. */
export function expanded(p: Polynomial, name: string, unit = 1n): string {
  const terms = p.flatMap((c, i) => {
    const power = i === 0 ? [] : i === 1 ? [name] : [`${name}^${i}`];
    return c === 0n
      ? []
      : `${c < 0n ? '-' : '+'} ${[...(abs(c) === unit && i > 0 ? [] : [unit === 1n ? abs(c) : toText(new Rational(abs(c), unit))]), ...power].join('*')}`;
  });
  return terms.reverse().join(' ').replace(/^\+ /, '');
}

/** The factors of a polynomial that has no common factor and ends positive, as far as they are small and linear. */
function factorsOf(given: Polynomial, name: string): string[] {
  const factors: string[] = [];
  let p = given;
  const note = (factor: Polynomial, count: number): void => {
    const text = expanded(factor, name);
    if (count > 0) factors.push(`${text.includes(' ') ? `(${text})` : text}${count > 1 ? `^${count}` : ''}`);
  };
  for (let a = 1n; a <= MOST_FACTOR && p.length > 1; a++) {
    for (let step = 0n; step <= 2n * MOST_FACTOR && leading(p) % a === 0n; step++) {
      const b = step % 2n === 0n ? step / 2n : -(step + 1n) / 2n;
      const hasRoot = (): boolean => p.reduce((sum, c, i) => sum * a + c * (-b) ** BigInt(i), 0n) === 0n;
      let count = 0;
      for (; gcd(a, b) === 1n && hasRoot(); count++) p = quotient(p, [b, a]);
      note([b, a], count);
    }
  }
  note(p, p.length > 1 ? 1 : 0);
  return factors;
}

/** a/b, whatever poles it has. */
export const divided = (a: Ratio, b: Ratio): Ratio => new Ratio(product(a.top, b.bottom), product(a.bottom, b.top));

/** The function at u + by. */
export function shifted({ top, bottom }: Ratio, by: Rational): Ratio {
  const at = Ratio.U.plus(Ratio.of(by));
  const [p, q] = [top, bottom].map((part) =>
    part.reduceRight((sum, c) => sum.times(at).plus(Ratio.of(new Rational(c))), Ratio.ZERO),
  );
  return divided(p, q);
}

/** The polynomial p for which p(variable) is the value, if there is one. The variable must grow as u does. */
export function asPolynomialIn(variable: Ratio, value: Ratio): Ratio | undefined {
  const degreeOf = ({ top, bottom }: Ratio): number => top.length - bottom.length;
  const leadOf = ({ top, bottom }: Ratio): Ratio => new Ratio([leading(top)], [leading(bottom)]);
  let [rest, p] = [value, Ratio.ZERO];
  while (!rest.isZero && degreeOf(rest) >= 0 && degreeOf(variable) === 1) {
    const [power, own] = [variable, Ratio.U].map((base) => base.power(degreeOf(rest)) as Ratio);
    const share = divided(leadOf(rest), leadOf(power));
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
    const unit = leading(p) < 0n ? -common : common;
    const factors = factorsOf(
      p.map((c) => c / unit),
      name,
    );
    return common === 1n && factors.length > 0 ? factors : [String(common), ...factors];
  });
  const sign = leading(ratio.top) < 0n ? '-' : '';
  if (bottom[0] !== '1') return `${sign}${top.join('*')}/${bottom.length > 1 ? `(${bottom.join('*')})` : bottom[0]}`;
  return sign + (top.length === 1 && !sign ? top[0].replace(/^\((.*)\)$/, '$1') : top.join('*'));
}
