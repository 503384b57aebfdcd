import { LanguageError } from '../errors.js';

/** Far above any honest proof, and small enough that no single number takes long to handle. */
export const MOST_DIGITS = 10_000;
const MOST_COMMON_DIGITS = 100_000;

const DECIMAL = /^([+-]?)(?=\.?\d)(\d*)(?:\.(\d*))?(?:[eE]([+-]?\d+))?$/;
const FRACTION = /^([+-]?\d+)\/(\d+)$/;

export const abs = (value: bigint): bigint => (value < 0n ? -value : value);

/** Σ u_k·v_k, where u ends in zeros if it is short. */
export const wholeDot = (u: readonly bigint[], v: readonly bigint[]): bigint =>
  u.reduce((sum, entry, k) => sum + entry * v[k], 0n);

export function bitLength(value: bigint): number {
  const digits = abs(value).toString(16);
  return Math.max(1, 4 * digits.length + 28 - Math.clz32(Number.parseInt(digits[0], 16)));
}

export function gcd(first: bigint, second: bigint): bigint {
  let [a, b] = [abs(first), abs(second)];
  if (a < b) [a, b] = [b, a];
  for (let bits = b > LONG ? bitLength(a) : 0; b > LONG; ) {
    const head = a >> BigInt(bits - 50);
    bits = head === 0n ? bitLength(a) : bits - 50 + bitLength(head);
    [a, b] = lehmerStep(a, b, BigInt(bits - 50));
  }
  while (b !== 0n) [a, b] = [b, a % b];
  return a;
}

const LONG = 1n << 256n;

/** Many of Euclid's steps at once, found from the leading bits, after Lehmer. The change has determinant ±1, so it keeps the gcd. */
function lehmerStep(a: bigint, b: bigint, shift: bigint): [bigint, bigint] {
  let [x, y, p, q, r, s] = [Number(a >> shift), Number(b >> shift), 1, 0, 0, 1];
  while (y + r > 0 && y + s > 0) {
    const whole = Math.floor((x + p) / (y + r));
    if (whole !== Math.floor((x + q) / (y + s))) break;
    [x, y, p, q, r, s] = [y, x - whole * y, r, s, p - whole * r, q - whole * s];
  }
  if (q === 0) return [b, a % b];
  const [first, second] = [abs(BigInt(p) * a + BigInt(q) * b), abs(BigInt(r) * a + BigInt(s) * b)];
  return first < second ? [second, first] : [first, second];
}

export function lcm(a: bigint, b: bigint): bigint {
  if (a % b === 0n) return a;
  if (b % a === 0n) return b;
  const multiple = (a / gcd(a, b)) * b;
  if (bitLength(multiple) * 0.3 > MOST_COMMON_DIGITS) {
    throw new LanguageError('limit', `the numbers need a common denominator of over ${MOST_COMMON_DIGITS} digits`);
  }
  return multiple;
}

/** An exact fraction with a positive denominator, not necessarily in lowest terms. */
export class Rational {
  constructor(
    readonly numerator: bigint,
    readonly denominator = 1n,
  ) {}

  /** An integer, a decimal with an optional exponent, or p/q. Undefined for any other text. */
  static parse(text: string): Rational | undefined {
    const tooLarge = (): LanguageError =>
      new LanguageError(
        'limit',
        `the number ${text.slice(0, 24)}${text.length > 24 ? '…' : ''} needs over ${MOST_DIGITS} digits`,
      );
    if (text.length > 2 * MOST_DIGITS) throw tooLarge();
    const fraction = FRACTION.exec(text);
    if (fraction)
      return BigInt(fraction[2]) === 0n ? undefined : new Rational(BigInt(fraction[1]), BigInt(fraction[2]));
    const decimal = DECIMAL.exec(text);
    if (!decimal) return undefined;
    const [, sign, whole, part = '', exponent = '0'] = decimal;
    const shift = BigInt(exponent) - BigInt(part.length);
    if (abs(shift) > MOST_DIGITS) throw tooLarge();
    const digits = BigInt(sign + whole + part);
    return shift < 0n ? new Rational(digits, 10n ** -shift) : new Rational(digits * 10n ** shift);
  }

  get sign(): number {
    return this.numerator > 0n ? 1 : this.numerator < 0n ? -1 : 0;
  }

  get isZero(): boolean {
    return this.numerator === 0n;
  }

  plus(other: Rational): Rational {
    if (this.denominator === other.denominator) return new Rational(this.numerator + other.numerator, this.denominator);
    const denominator = lcm(this.denominator, other.denominator);
    return new Rational(this.over(denominator) + other.over(denominator), denominator);
  }

  minus(other: Rational): Rational {
    return this.plus(other.negated());
  }

  negated(): Rational {
    return new Rational(-this.numerator, this.denominator);
  }

  times(other: Rational): Rational {
    return new Rational(this.numerator * other.numerator, this.denominator * other.denominator);
  }

  /** `other` must not be zero. */
  dividedBy(other: Rational): Rational {
    return new Rational(
      this.numerator * other.denominator * BigInt(other.sign),
      this.denominator * abs(other.numerator),
    );
  }

  /** The numerator when written over `denominator`, a multiple of the denominator. */
  over(denominator: bigint): bigint {
    if (denominator === this.denominator || this.numerator === 0n) return this.numerator;
    return this.numerator * (denominator / this.denominator);
  }
}

export const ZERO = new Rational(0n);
export const ONE = new Rational(1n);
export const MINUS_ONE = new Rational(-1n);

export function commonDenominator(values: Iterable<Rational>): bigint {
  let denominator = 1n;
  for (const value of values) denominator = lcm(denominator, value.denominator);
  return denominator;
}

/** The nearest double. */
export function toDouble({ numerator, denominator }: Rational): number {
  if (numerator === 0n) return 0;
  const shift = 66 + bitLength(denominator) - bitLength(numerator);
  const [scaled, divisor] =
    shift > 0 ? [abs(numerator) << BigInt(shift), denominator] : [abs(numerator), denominator << BigInt(-shift)];
  // The low bit records any remainder, so that Number() rounds as if it saw every digit.
  const quotient = Number((scaled / divisor) | (scaled % divisor === 0n ? 0n : 1n));
  return (numerator < 0n ? -quotient : quotient) * 2 ** -(shift >> 1) * 2 ** ((shift >> 1) - shift);
}

export function reduced({ numerator, denominator }: Rational): Rational {
  const divisor = denominator === 1n ? 1n : gcd(numerator, denominator);
  return new Rational(numerator / divisor, denominator / divisor);
}

const tenTo = (power: number): Rational =>
  power < 0 ? new Rational(1n, 10n ** BigInt(-power)) : new Rational(10n ** BigInt(power));

/** ⌊log₁₀|value|⌋, for a value other than zero. */
function decade({ numerator, denominator }: Rational): number {
  const guess = abs(numerator).toString().length - denominator.toString().length;
  return new Rational(abs(numerator), denominator).minus(tenTo(guess)).sign < 0 ? guess - 1 : guess;
}

/** The nearest decimal of `digits` significant digits on the given side. */
export function roundTo(value: Rational, digits: number, side: 'up' | 'down' | 'nearest'): Rational {
  if (value.sign === 0) return ZERO;
  const unit = tenTo(decade(value) - digits + 1);
  const { numerator, denominator } = value.dividedBy(unit);
  if (side === 'nearest')
    return new Rational((2n * numerator + BigInt(value.sign) * denominator) / (2n * denominator)).times(unit);
  const away = side === 'up' ? 1 : -1;
  return new Rational(
    numerator / denominator + (numerator % denominator !== 0n && value.sign === away ? BigInt(away) : 0n),
  ).times(unit);
}

/** A decimal if the value has one, and p/q otherwise. */
export function toText(value: Rational): string {
  if (value.sign === 0) return '0';
  const written = value.denominator.toString();
  if (/^10*$/.test(written)) return decimalText(value.numerator, written.length - 1);
  const { numerator, denominator } = reduced(value);
  const places = bitLength(denominator);
  const power = 10n ** BigInt(places);
  return power % denominator === 0n
    ? decimalText(numerator * (power / denominator), places)
    : `${numerator}/${denominator}`;
}

function decimalText(numerator: bigint, places: number): string {
  const all = abs(numerator).toString();
  const digits = all.replace(/0+$/, '');
  const point = all.length - places;
  const sign = numerator < 0n ? '-' : '';
  if (point < -4 || point > 15)
    return `${sign}${digits[0]}${digits.length > 1 ? '.' : ''}${digits.slice(1)}e${point - 1}`;
  if (point <= 0) return `${sign}0.${'0'.repeat(-point)}${digits}`;
  return (
    sign + (digits.length <= point ? digits.padEnd(point, '0') : `${digits.slice(0, point)}.${digits.slice(point)}`)
  );
}
