// Linear equations whose coefficients may hold irrational constants. They are solved with those rounded, and then the
// unknowns that were solved for are found again as formulas in the true constants.

import { symmetricOver } from '../../../../certificates/problem/integers.js';
import { isPositiveSemidefinite } from '../../../../certificates/shared/semidefinite.js';
import type { Polynomial } from '../../../../language/algebra/polynomial.js';
import { type Indeterminate, indeterminatesOf, valueIn } from '../../../../language/algebra/polynomial.js';
import { addEntry, mapEntries } from '../../../../language/algebra/quadratic.js';
import { Ratio } from '../../../../language/algebra/ratio.js';
import { fault } from '../../../../language/errors.js';
import { Num } from '../../../../language/numbers/number.js';
import { ONE, Rational, reduced, toDouble } from '../../../../language/numbers/rational.js';
import type { IntegerRow } from '../../../engine/rounding/equations.js';
import { integerRow } from '../../../engine/rounding/equations.js';
import { memoised } from '../../../memoised.js';
import type { Probe } from '../../potential/relevant.js';
import { CLAIMS } from '../settings.js';
import type { Substitution } from './chart.js';

/** Σ coefficient·unknown = 0 */
export type Row = Map<number, Polynomial>;

export type Values = ReadonlyMap<number, Ratio>;

/** The right side of an equation, which is no unknown. */
const KNOWN = -1;

export function roughRow(row: Row, rough: Substitution): IntegerRow {
  if ([...row.values()].every((c) => typeof c === 'bigint')) return row as IntegerRow;
  const roughly = (x: Indeterminate): Rational => {
    if (!rough.has(x)) throw fault(`${x.name} is neither a constant nor an axis of the chart`);
    return rough.get(x)?.constant as Rational;
  };
  const at = (c: Polynomial): Rational => valueIn(c, (n) => new Rational(n), roughly);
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
  // The equations for the changes of the dependent unknowns. A row of fractions holds already.
  const users = new Map<number, Set<Map<number, Ratio>>>();
  for (const row of rows) {
    const isPlain = [...row.values()].every((c) => typeof c === 'bigint');
    const equation = new Map<number, Ratio>();
    for (const [unknown, c] of row) {
      if (!isPlain) addEntry(equation, KNOWN, new Ratio(c).times(result.get(unknown) ?? Ratio.ZERO).reduced);
      if (!dependent.has(unknown)) continue;
      addEntry(equation, unknown, new Ratio(c).reduced);
      users.set(unknown, (users.get(unknown) ?? new Set()).add(equation));
    }
  }
  const solved: [number, Map<number, Ratio>][] = [];
  const spent = new Set<Map<number, Ratio>>();
  // Pivots that make little fill go first, after Markowitz.
  for (let allowed = 0, count = -1; users.size > 0; allowed = solved.length > count ? allowed : 2 * allowed + 1) {
    count = solved.length;
    for (const [unknown, all] of users) {
      const [row, ...others] = [...all]
        .filter((own) => own.has(unknown) && !spent.has(own))
        .sort((a, b) => a.size - b.size);
      if (row && (row.size - 1) * others.length > allowed) continue;
      users.delete(unknown);
      if (!row) continue;
      checkpoint();
      const factor = rationalised(Ratio.of(-1).over(row.get(unknown) as Ratio));
      const value = mapEntries(row, (c) => c.times(factor).reduced);
      spent.add(row);
      solved.push([unknown, value]);
      for (const other of others) {
        const share = other.get(unknown) as Ratio;
        for (const [key, c] of value) {
          addEntry(other, key, c.times(share).reduced);
          users.get(key)?.add(other);
        }
      }
    }
  }
  const changes = new Map([[KNOWN, Ratio.ONE]]);
  for (const [unknown, value] of solved.toReversed()) {
    const change = [...value].reduce(
      (all, [other, c]) => (changes.has(other) ? all.plus(c.times(changes.get(other) as Ratio).reduced) : all),
      Ratio.ZERO,
    );
    if (change.isZero) continue;
    changes.set(unknown, change);
    result.set(unknown, change.plus(result.get(unknown) ?? Ratio.ZERO));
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
