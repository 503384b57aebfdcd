// The identities of a proof, from the multipliers of the conditions of their runs.
import { addTo } from '../../../language/algebra/quadratic.js';
import { Ratio } from '../../../language/algebra/ratio.js';
import { idOf, type MatrixCondition } from '../../../language/model/conditions.js';
import type { Formula } from '../formula.js';
import { type ClassRules, type Equation, type Identity, sumOf } from '../theorem.js';
import type { Names } from './names.js';
import { Rules, type Use } from './rules.js';
import type { Combination } from './sums.js';

/** weight·(Z•M) for a matrix condition M, where Z is positive semidefinite, and `entry` gives it for i ≤ j. */
export interface Pairing {
  readonly weight: Formula;
  readonly entry: (i: number, j: number) => Ratio;
  readonly rank: number;
}

/** One checked identity: left = Σ multiplier·condition + Σ pairings + Σ squares + rest. */
export interface Weighted extends Pick<Identity, 'facts' | 'left' | 'squares' | 'rest' | 'signs' | 'remainder'> {
  readonly names: Names;
  /** By the names of the conditions in docs/proofs.md. None is zero. */
  readonly multipliers: ReadonlyMap<string, Formula>;
  readonly pairings: (matrix: MatrixCondition) => readonly Pairing[];
}

/** The uses of the classes' rules, the uses within each pairing of a class's matrix, and the other conditions. */
function sorted({ names, multipliers, pairings }: Weighted) {
  const uses: Use[] = [];
  const totals: (Pairing & { entries: Use[] })[] = [];
  const others: { weight: Formula; id: string; side: Combination; isEquality: boolean; rank: number }[] = [];
  for (const formula of names.run.list.conditions) {
    const [{ source, samples, isEquality }, weight] = [formula, multipliers.get(idOf(formula))];
    if (weight && source.member) uses.push({ weight, source, formula, samples, names });
    else if (weight) others.push({ weight, id: source.id, side: names.scalar(formula), isEquality, rank: 1 });
  }
  for (const matrix of names.run.list.matrices)
    for (const pairing of pairings(matrix)) {
      const { source, samples, rows } = matrix;
      const entries = rows
        .flatMap((row, j) =>
          row.map((formula, i) => ({ formula, i, j, size: pairing.entry(i, j).times(Ratio.of(i === j ? 1 : 2)) })),
        )
        .filter(({ size }) => !size.isZero);
      if (source.member) {
        const own = entries.map(({ formula, i, j, size }) => ({
          source,
          formula,
          names,
          samples: [samples[i], samples[j]],
          weight: names.sums.weight(size),
        }));
        totals.push({ ...pairing, entries: own });
      } else {
        const side = entries.reduce(
          (total: Combination, { formula, size }) => addTo(total, names.scalar(formula), size),
          new Map(),
        );
        others.push({ ...pairing, id: source.id, side, isEquality: false });
      }
    }
  return { uses, totals, others };
}

/** The identities cite one list of rules. `atSolutions` are their definitions of the gradients at solutions. */
export function identitiesFrom(all: readonly Weighted[]): {
  classes: ClassRules[];
  identities: (Identity & { atSolutions: Equation[] })[];
} {
  const { restated } = all[0].names;
  const parts = all.map(sorted);
  const rules = new Rules(
    restated,
    parts.flatMap(({ uses, totals }) => [...uses, ...totals.flatMap(({ entries }) => entries)]),
  );
  const identities = all.map(({ names, facts, left, squares, rest, signs, remainder }, at) => {
    const { uses, totals, others } = parts[at];
    const pairings = totals.map(({ entries }) => ({
      name: restated.vocabulary.next('TZYW'),
      value: sumOf(rules.rowsOf(entries, true).flat()),
    }));
    const conditions = others.map(({ id, side, isEquality }) => ({
      name: restated.vocabulary.next('AIJCD'),
      value: names.sums.scalar(side),
      origin: id.split(' ')[0],
      isEquality,
    }));
    const named = [...totals, ...others].map(({ weight }, i) => ({ weight, of: [...pairings, ...conditions][i].name }));
    const definitions = names.definitions();
    const ranks = [...totals, ...others.filter(({ id }) => id.startsWith('class'))].map(({ rank }) => rank);
    return {
      facts,
      pairings,
      conditions,
      left,
      squares,
      rest,
      signs,
      remainder,
      definitions: definitions.filter(({ isAtSolution }) => !isAtSolution),
      atSolutions: definitions.filter(({ isAtSolution }) => isAtSolution),
      rows: [...rules.rowsOf(uses), named].filter((row) => row.length > 0),
      inequalities: ranks.reduce((count, rank) => count + rank, uses.length),
    };
  });
  return { classes: rules.classes, identities };
}
