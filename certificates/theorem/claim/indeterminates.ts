// The indeterminates of one case of a theorem. Each is named by a formula whose value it has, so one name is one number.

import { Indeterminate, valueIn } from '../../../language/algebra/polynomial.js';
import type { Ratio } from '../../../language/algebra/ratio.js';
import { ifSure } from '../../../language/errors.js';
import { beyond, LIMITS } from '../../../language/limits.js';
import { Ball } from '../../../language/numbers/ball.js';
import { Rational } from '../../../language/numbers/rational.js';

/** What is known of an indeterminate from its making. */
export interface Meaning {
  /** A number that depends on no symbol lies in this interval. */
  readonly ball?: Ball;
  /** The square of a root. */
  readonly radicand?: Ratio;
  /** It is base^exponent. */
  readonly power?: { readonly base: Ratio; readonly exponent: Indeterminate };
  /** It is a whole number that is not negative, so it may be an exponent. */
  readonly isWhole?: boolean;
}

export class Indeterminates {
  private readonly byName = new Map<string, Indeterminate>();
  private readonly meanings = new Map<Indeterminate, Meaning>();

  named(name: string, meaning: () => Meaning = () => ({})): Indeterminate {
    let x = this.byName.get(name);
    if (x) return x;
    if (this.byName.size === LIMITS.indeterminates) throw beyond('symbols, roots and powers', LIMITS.indeterminates);
    // A root's name holds those of the roots under it, so a recurrence can double it at each step.
    if (name.length > LIMITS.rootCharacters)
      throw beyond('characters to write one root or power', LIMITS.rootCharacters);
    const own = meaning();
    x = new Indeterminate(name, own.radicand);
    this.byName.set(name, x);
    this.meanings.set(x, own);
    return x;
  }

  meaningOf(x: Indeterminate): Meaning {
    return this.meanings.get(x) ?? {};
  }

  /** Those in the values, and those that their meanings speak of, the earliest first. */
  behind(...values: readonly Ratio[]): Indeterminate[] {
    const all = new Set(values.flatMap(({ indeterminates }) => indeterminates));
    for (const x of all) {
      const { radicand, power } = this.meaningOf(x);
      for (const other of (radicand ?? power?.base)?.indeterminates ?? []) all.add(other);
      if (power) all.add(power.exponent);
    }
    return [...all].sort((a, b) => a.rank - b.rank);
  }

  /** An interval that holds the value, if it depends on no symbol and its denominator is not too near zero. */
  ballOf(value: Ratio): Ball | undefined {
    if (value.indeterminates.some((x) => !this.meaningOf(x).ball)) return undefined;
    const [top, bottom] = [value.top, value.bottom].map((p) =>
      valueIn(
        p,
        (c) => Ball.of(new Rational(c)),
        (x) => this.meaningOf(x).ball as Ball,
      ),
    );
    return ifSure(() => top.times(bottom.inverse()));
  }
}
