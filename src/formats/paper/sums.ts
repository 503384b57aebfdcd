// Weighted sums of signs, norms and inner products.
import { abs, bitLength, ONE, Rational, reduced } from '../../../language/numbers/rational.js';
import { digitsOf, isShort } from '../../digits.js';
import type { Quadratic } from '../../models/problem/paper/quadratic.js';
import type { Linear } from '../../models/problem/paper/signs.js';
import type { Notation } from './notation.js';

/** A weight and what it multiplies, which may be nothing. */
export type Term = readonly [Rational, string];

export class Sums {
  /** Whether a number has been cut short so far. */
  hasCut = false;

  constructor(
    readonly notation: Notation,
    private readonly digits: typeof digitsOf = digitsOf,
  ) {}

  /** The size of a number, without its sign. */
  size({ numerator, denominator }: Rational, prefers?: 'fraction' | 'decimal'): string {
    const text = this.digits(new Rational(abs(numerator), denominator), prefers);
    this.hasCut ||= text.includes('…');
    const [top, bottom] = text.split('/');
    return this.notation.number(top, bottom);
  }

  number(value: Rational, prefers?: 'fraction' | 'decimal'): string {
    return (value.sign < 0 ? this.notation.minus : '') + this.size(value, prefers);
  }

  /** A long one is written as a power of a short fraction if it is that, as a linear rate's constant tends to be. */
  constant(value: Rational): string {
    const { numerator, denominator } = reduced(value);
    for (let k = value.sign > 0 && !isShort(value) ? bitLength(numerator * denominator) : 0; k > 1; k--) {
      const roots = [numerator, denominator].map((part) => Math.round(Number(part) ** (1 / k)));
      if (!roots.every((root) => root < 1e12)) break;
      const [top, bottom] = roots.map(BigInt);
      if (top ** BigInt(k) === numerator && bottom ** BigInt(k) === denominator)
        return this.notation.power(`(${this.size(new Rational(top, bottom))})`, String(k));
    }
    return this.number(value, 'fraction');
  }

  /** With `goesOn`, the first term has its sign too. It is empty if all the weights are zero. */
  terms(items: readonly Term[], goesOn = false): string {
    const { minus, times } = this.notation;
    return items
      .filter(([weight]) => weight.sign !== 0)
      .map(([weight, what], k) => {
        const factor = this.size(weight);
        const size = !what ? factor : factor === '1' ? what : factor + times + what;
        return k > 0 || goesOn ? `${weight.sign < 0 ? minus : '+'} ${size}` : (weight.sign < 0 ? minus : '') + size;
      })
      .join(' ');
  }

  named(linear: Linear): Term[] {
    return linear.map(([sign, weight]) => [weight, this.notation.sign(sign)]);
  }

  /** Two points with opposite weights are written as their difference, which is from the solution if that is one. */
  vector(linear: Linear): string {
    const [first, second, ...rest] = linear;
    const isDifference =
      rest.length > 0 && [first, second].every(([{ kind }]) => kind === 'name') && first[1].plus(second[1]).sign === 0;
    if (!isDifference) return this.terms(this.named(linear)) || '0';
    const isFirstAhead = second[0].name.endsWith('⋆]') || (!first[0].name.endsWith('⋆]') && first[1].sign > 0);
    const [[to, weight], [from]] = isFirstAhead ? [first, second] : [second, first];
    const difference = this.terms(
      this.named([
        [to, ONE],
        [from, ONE.negated()],
      ]),
    );
    return this.terms([[weight, weight.minus(ONE).sign === 0 ? difference : `(${difference})`], ...this.named(rest)]);
  }

  /** Under a square the sign is free, so it is chosen to make the first term positive. */
  square(linear: Linear): string {
    const text = this.vector(linear);
    const opposite = (): Linear => linear.map(([sign, weight]) => [sign, weight.negated()]);
    if (!text.startsWith(this.notation.minus)) return this.notation.square(text);
    const isPair = linear.length === 2 && linear[1][1].sign > 0;
    return this.notation.square(this.vector(isPair ? linear.toReversed() : opposite()));
  }

  scalar({ constant, values, products }: Quadratic): string {
    const terms: Term[] = [
      [constant, ''],
      ...this.named(values),
      ...products.map(
        ({ weight, u, v }): Term => [weight, v ? this.notation.inner(this.vector(u), this.vector(v)) : this.square(u)],
      ),
    ];
    return this.terms(terms) || '0';
  }
}
