// A number of the language that depends on symbols. It may stand wherever a number does, as a class's constant too.

import { fault, LanguageError, Unsure } from '../errors.js';
import { Num } from '../numbers/number.js';
import type { Rational } from '../numbers/rational.js';
import { ZERO } from '../numbers/rational.js';
import type { Real } from '../numbers/truth.js';
import { Ratio } from './ratio.js';
import { expandedText } from './text.js';

/** The values that the symbols may take. */
export interface Domain {
  /** Each of −1, 0 and 1 that is not shown to be impossible as its sign. The caller needs no more once `isEnough`. */
  signsOf(value: Ratio, isEnough: (signs: readonly number[]) => boolean): readonly number[];
}

/** A test whose outcome is not shown to be the same on the whole domain. It holds for the signs in `passing`. */
export class UndecidedSign extends Unsure {
  constructor(
    readonly value: Ratio,
    readonly passing: readonly number[],
    what: string,
  ) {
    super(
      'invalid',
      `${what} depends on the sign of ${expandedText(value)}, which the conditions are not shown to settle`,
    );
  }
}

export const ratioOf = (value: Real): Ratio => (value instanceof Symbolic ? value.ratio : Ratio.of(value.exact));

/** A plain number, if the symbols have cancelled. */
export function numberOf(ratio: Ratio, domain: Domain): Num {
  const constant = ratio.constant ?? ratio.reduced.constant;
  return constant ? new Num(constant) : new Symbolic(ratio, domain);
}

export class NotFixed extends LanguageError {
  constructor(readonly symbols: string) {
    super(
      'invalid',
      `this must be a fixed number, and depends on ${symbols}; give a parameter one value, or for a counter put a whole period in one round`,
    );
  }
}

export class Symbolic extends Num {
  constructor(
    readonly ratio: Ratio,
    private readonly domain: Domain,
  ) {
    super(ZERO);
  }

  /** So whatever needs a fraction, and was not written for symbols, refuses one. */
  override get exact(): Rational {
    throw new NotFixed(this.ratio.indeterminates.map(({ name }) => name).join(' and '));
  }

  override get isSymbolic(): boolean {
    return true;
  }

  override get isPlainZero(): boolean {
    return false;
  }

  override get cost(): number {
    return 10 * this.ratio.size;
  }

  override toString(): string {
    return expandedText(this.ratio);
  }

  override plus(other: Num): Num {
    return numberOf(this.ratio.plus(ratioOf(other)), this.domain);
  }

  override negated(): Num {
    return new Symbolic(this.ratio.negated(), this.domain);
  }

  override times(other: Num): Num {
    return numberOf(this.ratio.times(ratioOf(other)), this.domain);
  }

  override inverse(): Num {
    if (this.has((sign) => sign === 0, 'this division')) throw fault('this divides by zero');
    return new Symbolic(Ratio.ONE.over(this.ratio), this.domain);
  }

  override toWholePower(exponent: bigint): Num {
    if (exponent < 0n) return this.inverse().toWholePower(-exponent);
    return numberOf(this.ratio.power(Number(exponent)), this.domain);
  }

  override sign(what = 'this'): number {
    return this.has((sign) => sign === 0, what) ? 0 : this.has((sign) => sign > 0, what) ? 1 : -1;
  }

  override has(test: (sign: number) => boolean, what = 'this'): boolean {
    const isSettled = (signs: readonly number[]): boolean => signs.every(test) || !signs.some(test);
    const signs = this.domain.signsOf(this.ratio, isSettled);
    if (!isSettled(signs)) throw new UndecidedSign(this.ratio, [-1, 0, 1].filter(test), what);
    return signs.some(test);
  }
}
