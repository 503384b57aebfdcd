// How fast a carried number grows, or its inverse, guessed by following its recurrence in doubles. The checker is the judge.

import type { ClaimStages } from '../../../certificates/theorem/claim/stages.js';
import type { View } from '../../../certificates/theorem/loop/stages.js';
import type { Indeterminate, Polynomial } from '../../../language/algebra/polynomial.js';
import type { Ratio } from '../../../language/algebra/ratio.js';
import { ratioOf } from '../../../language/algebra/symbolic.js';
import type { Num } from '../../../language/numbers/number.js';
import { roundTo, toDouble } from '../../../language/numbers/rational.js';
import { decimal, nearFraction } from '../../engine/rounding/fractions.js';
import { fractionText } from '../potential/text.js';
import { CLAIMS } from './settings.js';

/** The number, or its inverse if it `isFalling`, is at least (first + gain·(k − at))^power. */
export interface Growth {
  readonly name: string;
  readonly isFalling: boolean;
  readonly power: number;
  /** first + gain·(k − at), as a formula in any name for k. */
  readonly line: (k: string) => string;
  readonly invariant: string;
}

/** A fraction that the value seems to be, and else a short decimal below it. */
const below = (value: number, tolerance: number): string =>
  fractionText(nearFraction(value, tolerance * value, CLAIMS.growthDenominator) ?? roundTo(decimal(value), 3, 'down'));

export function growthsOf({ outline, start, step, numbers }: ClaimStages): Growth[] {
  const { indeterminates } = numbers.step.region;
  const { counter, numbers: names } = outline.names;
  const inDoubles = (value: Ratio, state: ReadonlyMap<string, number>): number => {
    const at = (x: Indeterminate): number => {
      const { radicand, ball } = indeterminates.meaningOf(x);
      return ball
        ? toDouble(ball.midpoint)
        : radicand
          ? Math.sqrt(inDoubles(radicand, state))
          : (state.get(x.name) ?? NaN);
    };
    const sum = (p: Polynomial): number =>
      typeof p === 'bigint' ? Number(p) : p.coefficients.reduceRight((all: number, c) => all * at(p.x) + sum(c), 0);
    return sum(value.top) / sum(value.bottom);
  };
  const after = (view: View, state: ReadonlyMap<string, number>, k: number): Map<string, number> =>
    new Map([
      [counter, k],
      ...Array.from(view.numbers, ([label, value]) => [names[label], inDoubles(ratioOf(value as Num), state)] as const),
    ]);
  const states = [after(start.views[0], new Map(), outline.at)];
  while (states.length <= CLAIMS.growthRounds)
    states.push(after(step.views[1], states[states.length - 1], outline.at + states.length));

  return Object.values(names).flatMap((name) => {
    const values = states.map((state) => state.get(name) as number);
    const exponent = Math.log2(values[CLAIMS.growthRounds] / values[CLAIMS.growthRounds / 2]);
    const [isFalling, power] = [exponent < 0, Math.round(Math.abs(exponent))];
    if (power !== 1 && power !== 2) return [];
    const clock = values.map((value) => (isFalling ? 1 / value : value) ** (1 / power));
    const least = Math.min(...clock.slice(1).map((value, k) => value - clock[k]));
    if (!(least > 0 && clock[0] >= 0)) return [];
    const [first, gain] = [below(clock[0], 1e-12), below(least, 1e-3)];
    const line = (k: string): string => `${first} + ${gain}*(${k} - ${outline.at})`;
    const invariant = `${isFalling ? '1/' : ''}${name} >= ${power === 1 ? line(counter) : `(${line(counter)})^2`}`;
    return { name, isFalling, power, line, invariant };
  });
}
