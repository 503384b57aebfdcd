// Numbers as an explanation writes them: cut short at 12 digits in a run, and never as what they are not.
import { abs, Rational, reduced, roundTo, toText } from '../language/numbers/rational.js';

const LONG_RUN = /\d{13}/;
/** A number that is cut short keeps this many digits. */
const KEPT = 6;
/** Below this a denominator reads better than a decimal. */
const SMALL_DENOMINATOR = 1000n;

export const hasLongRun = (text: string): boolean => LONG_RUN.test(text);

/** p/q in lowest terms, or p alone if q is 1. */
export function quotientText(value: Rational): string {
  const { numerator, denominator } = reduced(value);
  return denominator === 1n ? `${numerator}` : `${numerator}/${denominator}`;
}

/** A decimal, p/q or a decimal with an exponent, if one is exact and short. */
function exactText(value: Rational, prefers: 'fraction' | 'decimal'): string | undefined {
  const { numerator, denominator } = reduced(value);
  if (abs(numerator) > 10n ** 400n || denominator > 10n ** 400n) return undefined;
  const [fraction, decimal] = [quotientText(value), toText(value)];
  const isFraction = prefers === 'fraction' && denominator < SMALL_DENOMINATOR;
  const [, sign, first, rest, zeros] = /^(-?)(\d)(\d*?)(0+)$/.exec(decimal) ?? [];
  const large = zeros ? [`${sign}${first}${rest && `.${rest}`}e${rest.length + zeros.length}`] : [];
  return [...(isFraction ? [fraction, decimal] : [decimal, fraction]), ...large].find((text) => !hasLongRun(text));
}

export const isShort = (value: Rational): boolean => exactText(value, 'decimal') !== undefined;

/** The exact value if that is short, and else its first digits and "…". */
export function digitsOf(value: Rational, prefers: 'fraction' | 'decimal' = 'fraction'): string {
  const exact = exactText(value, prefers);
  if (exact) return exact;
  const size = roundTo(new Rational(abs(value.numerator), value.denominator), KEPT, 'down');
  const [whole, exponent] = toText(size).split('e');
  // Zeros that were cut from the end are digits too.
  const count = whole.replace(/^[0.]+|\./g, '').length;
  if (!whole.includes('.') && count >= KEPT)
    return `${value.sign < 0 ? '-' : ''}${whole[0]}.${whole.slice(1, KEPT)}…e${whole.length - 1}`;
  const digits = (whole.includes('.') ? whole : `${whole}.`) + '0'.repeat(KEPT - count);
  return `${value.sign < 0 ? '-' : ''}${digits}…${exponent ? `e${exponent}` : ''}`;
}

/** A sentence, with each long number in it cut short. */
export const withShortNumbers = (text: string): string =>
  text.replace(/\d+\/\d+|\d+(?:\.\d+)?(?:e[-+]?\d+)?/g, (number) => {
    const value = hasLongRun(number) && Rational.parse(number);
    return value ? digitsOf(value, 'decimal') : number;
  });
