// Linear equations whose coefficients may hold irrational constants. They are solved with those rounded, and then the
// unknowns that were solved for are found again as formulas in the true constants.

import { symmetricOver } from '../../../certificates/problem/integers.js';
import { isPositiveSemidefinite } from '../../../certificates/shared/semidefinite.js';
import type { Polynomial } from '../../../language/algebra/polynomial.js';
import { type Indeterminate, indeterminatesOf, valueIn } from '../../../language/algebra/polynomial.js';
import { addEntry, addTo, mapEntries } from '../../../language/algebra/quadratic.js';
import { Ratio } from '../../../language/algebra/ratio.js';
import { Num } from '../../../language/numbers/number.js';
import { ONE, Rational, reduced, toDouble } from '../../../language/numbers/rational.js';
import type { IntegerRow } from '../../engine/rounding/equations.js';
import { integerRow } from '../../engine/rounding/equations.js';
import type { Probe } from '../potential/relevant.js';
import type { Substitution } from './chart.js';
import { memoised } from './identity.js';
import { CLAIMS } from './settings.js';

/** Σ coefficient·unknown = 0 */
export type Row = Map<number, Polynomial>;

export type Values = ReadonlyMap<number, Ratio>;

/** The right side of an equation, which is no unknown. */
const KNOWN = -1;

export function roughRow(row: Row, rough: Substitution): IntegerRow {
  if ([...row.values()].every((c) => typeof c === 'bigint')) return row as IntegerRow;
  const at = (c: Polynomial): Rational =>
    valueIn(
      c,
      (n) => new Rational(n),
      (x) => rough.get(x)?.constant as Rational,
    );
  return integerRow(mapEntries(row, at));
}

/** With no root below the line, so that equal numbers look alike and do not grow. */
function rationalised(value: Ratio): Ratio {
  const own = value.reduced;
  const root = indeterminatesOf(own.bottom).findLast((x) => x.square);
  const conjugate = root && (new Ratio(own.bottom).at(new Map([[root, Ratio.variable(root).negated()]])) as Ratio);
  const norm = conjugate?.times(new Ratio(own.bottom)).reduced;
  return !conjugate || !norm || norm.isZero
    ? own
    : rationalised(conjugate.times(new Ratio(own.top)).reduced.over(norm));
}

/** `values` solve the rounded rows. Those that are not `dependent` are kept, and the others are made to solve the true rows. */
export function lifted(
  rows: readonly Row[],
  values: ReadonlyMap<number, Rational>,
  dependent: ReadonlySet<number>,
  checkpoint: () => void,
): Values {
  const result = new Map(Array.from(values, ([unknown, value]) => [unknown, Ratio.of(value)]));
  if (rows.every((row) => [...row.values()].every((c) => typeof c === 'bigint'))) return result;
  let left = rows.map((row) => {
    const equation = new Map<number, Ratio>();
    for (const [unknown, c] of row)
      addEntry(
        equation,
        dependent.has(unknown) ? unknown : KNOWN,
        new Ratio(c).times(dependent.has(unknown) ? Ratio.ONE : (result.get(unknown) ?? Ratio.ZERO)),
      );
    return mapEntries(equation, rationalised);
  });
  const solved: [number, Map<number, Ratio>][] = [];
  for (;;) {
    checkpoint();
    left = left.filter((row) => row.size > Number(row.has(KNOWN)));
    const uses = new Map<number, number>();
    for (const row of left) for (const unknown of row.keys()) uses.set(unknown, (uses.get(unknown) ?? 0) + 1);
    // The pivot that makes the least fill, after Markowitz.
    const costs = left.flatMap((row) =>
      [...row.keys()].flatMap((unknown) =>
        unknown === KNOWN
          ? []
          : { row, unknown, cost: (row.size - 1 - Number(row.has(KNOWN))) * ((uses.get(unknown) as number) - 1) },
      ),
    );
    if (costs.length === 0) break;
    const { row, unknown } = costs.reduce((a, b) => (b.cost < a.cost ? b : a));
    const factor = rationalised(Ratio.of(-1).over(row.get(unknown) as Ratio));
    const value = mapEntries(row, (c) => c.times(factor).reduced);
    solved.push([unknown, value]);
    left = left.map((other) =>
      other.has(unknown)
        ? mapEntries(addTo(new Map(other), value, other.get(unknown) as Ratio), (c) => c.reduced)
        : other,
    );
  }
  for (const [unknown, value] of solved.toReversed()) {
    const terms = [...value].filter(([other]) => other !== unknown);
    result.set(
      unknown,
      terms.reduce(
        (all, [other, c]) => all.plus(other === KNOWN ? c : c.times(result.get(other) ?? Ratio.ZERO)),
        Ratio.ZERO,
      ).reduced,
    );
  }
  return result;
}

/**
 * A matrix with irrational entries, as a matrix of fractions plus Σ weight·(eᵢ + eⱼ)², or eᵢ² where i = j, whose weights are
 * the small amounts by which entries were rounded down. Nothing if the fractions are not positive semidefinite.
 */
export function splitGram(
  entries: readonly (readonly Ratio[])[],
  rough: (value: Ratio) => Rational,
): { gram: Rational[][]; rest: [weight: Ratio, i: number, j: number][] } | undefined {
  for (const digits of CLAIMS.gramDigits) {
    const rest: [Ratio, number, number][] = [];
    const diagonal = entries.map((row, i) => row[i]);
    const cut = (value: Ratio, i: number, j: number): Rational => {
      const size = Math.min(...[i, j].map((at) => toDouble(rough(entries[at][at]))));
      const step = Rational.parse(`1e${Math.floor(Math.log10(size)) - digits}`) ?? ONE;
      const below = value.constant ?? new Num(rough(value).dividedBy(step)).floor().exact.times(step);
      if (!value.constant) rest.push([value.minus(Ratio.of(below)), i, j]);
      return below;
    };
    const gram = entries.map((row, i) => row.slice(0, i).map((value, j) => cut(value, i, j)));
    for (const [weight, i, j] of [...rest]) for (const at of [i, j]) diagonal[at] = diagonal[at].minus(weight);
    for (const [i, row] of gram.entries()) row.push(cut(diagonal[i], i, i));
    if (rest.length === 0 || isPositiveSemidefinite(symmetricOver(gram))) return { gram, rest };
  }
  return undefined;
}

/** The value of a function at a point where nothing special should happen. */
function genericProbe(seed: number, fixed: Substitution): Probe {
  const at = memoised(
    (x: Indeterminate) =>
      fixed.get(x)?.constant ?? new Rational(BigInt(101 + ((37 * seed + 53 * (x.rank % 97) * seed ** 2) % 397)), 7n),
  );
  return (value) => {
    const [top, bottom] = [value.reduced.top, value.reduced.bottom].map((p) => valueIn(p, (c) => new Rational(c), at));
    return bottom.isZero ? top : reduced(top.dividedBy(bottom));
  };
}

export const genericProbes = (fixed: Substitution = new Map()): Probe[] =>
  [1, 2, 3].map((seed) => genericProbe(seed, fixed));
