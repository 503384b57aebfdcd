// The conditions that one identity of a rate adds up, sorted by how a paper cites them.

import { symmetricOver } from '../../../../certificates/problem/integers.js';
import type { Forms } from '../../../../certificates/theorem/loop/forms.js';
import { CONSTANT, inU, rowsOf } from '../../../../certificates/theorem/rate/identity.js';
import type { Identity, MatrixMultiplier } from '../../../../certificates/theorem/rate/proof.js';
import type { Linear } from '../../../../language/algebra/quadratic.js';
import { addTo } from '../../../../language/algebra/quadratic.js';
import { Ratio } from '../../../../language/algebra/ratio.js';
import type { Source } from '../../../../language/model/conditions.js';
import type { Formula } from '../../../../language/model/form.js';
import { commonDenominator, Rational } from '../../../../language/numbers/rational.js';
import type { Use } from '../../problem/paper/rules.js';
import { squaresOf } from '../../problem/squares.js';
import type { Signs } from './signs.js';

export interface WeightedUse extends Use {
  readonly weight: Ratio;
  /** Those of its stage. */
  readonly signs: Signs;
}

export interface Conditions {
  readonly rules: WeightedUse[];
  /** Each is zᵀMz, for the matrix M of a class. */
  readonly totals: { readonly weight: Ratio; readonly entries: WeightedUse[] }[];
  readonly alone: {
    readonly source: Source;
    readonly weight: Ratio;
    readonly terms: (readonly [Formula, factor: Ratio])[];
    readonly isEquality: boolean;
  }[];
  rest: Ratio;
}

type Square = [weight: Ratio, z: Linear<Ratio>];

/** A matrix multiplier as Σ weight·z·zᵀ. */
export function storedSquares(forms: Forms, multiplier: MatrixMultiplier): Square[] {
  const rows = rowsOf(forms, multiplier);
  const gram = multiplier.gram.map((row) => row.map((entry) => Rational.parse(entry) as Rational));
  const denominator = commonDenominator(gram.flat());
  return squaresOf(symmetricOver(gram, denominator), denominator).map(({ weight, terms }) => [
    Ratio.of(weight).times(inU(multiplier.weight)),
    rows.reduce((sum: Linear<Ratio>, row, i) => addTo(sum, row, Ratio.of(terms[i])), new Map()),
  ]);
}

/** Squares of one vector become one. */
function gathered(squares: readonly Square[]): Square[] {
  const sums: Square[] = [];
  for (const [weight, z] of squares) {
    const same = sums.find(([, other]) => addTo(new Map(z), other, Ratio.of(-1)).size === 0);
    if (same) same[0] = same[0].plus(weight);
    else sums.push([weight, z]);
  }
  return sums.filter(([weight, z]) => !weight.isZero && z.size > 0);
}

export function conditionsOf(forms: Forms, { multipliers, matrices }: Identity, signs: Signs): Conditions {
  const all: Conditions = { rules: [], totals: [], alone: [], rest: Ratio.ZERO };
  for (const { condition: id, value } of multipliers) {
    const [formula, weight] = [forms.conditions.get(id), inU(value)];
    if (id === CONSTANT) all.rest = all.rest.plus(weight);
    if (!formula || weight.isZero) continue;
    const { source, samples, isEquality } = formula;
    if (source.member) all.rules.push({ source, formula, samples, weight, signs });
    else all.alone.push({ source, weight, terms: [[formula, Ratio.ONE]], isEquality });
  }
  // Z•M is a sum of terms zᵀMz, each an inequality of its own.
  for (const { source, samples, rows } of forms.list.matrices) {
    const own = matrices.filter(({ condition }) => condition === source.id);
    for (const [weight, z] of gathered(own.flatMap((multiplier) => storedSquares(forms, multiplier)))) {
      const entries = [...z].flatMap(([i, a]) =>
        [...z]
          .filter(([j]) => j >= i)
          .map(([j, b]) => ({
            ...{ source, signs, formula: rows[j][i], samples: [samples[i], samples[j]] },
            weight: a.times(b).times(Ratio.of(i === j ? 1 : 2)),
          })),
      );
      if (source.member) all.totals.push({ weight, entries });
      else
        all.alone.push({ source, weight, terms: entries.map((own) => [own.formula, own.weight]), isEquality: false });
    }
  }
  return all;
}
