// A sum of inner products, written more briefly by changes of its vectors.
import type { Polynomial } from '../../../language/algebra/polynomial.js';
import { addTo } from '../../../language/algebra/quadratic.js';
import { Ratio } from '../../../language/algebra/ratio.js';
import { LanguageError } from '../../../language/errors.js';
import { ZERO } from '../../../language/numbers/rational.js';
import { Echelon } from '../../engine/rounding/equations.js';
import { GENERIC, nullSpace } from '../../models/potential/relevant.js';
import { RATES } from '../../models/potential/settings.js';
import { alone, type Combination } from './sums.js';

/** weight·⟨u, v⟩ */
export type Product = readonly [u: Combination, v: Combination, weight: Ratio];

/** The values that the coefficients' indeterminates may take. */
export interface Domain {
  /** Whether a polynomial is shown to have no zero there. */
  readonly isNeverZero: (value: Ratio) => boolean;
  /** The same function there, in a form that is zero if the roots' relations make it so. */
  readonly reduced: (value: Ratio) => Ratio;
}

/** Nothing, if the rational functions grow beyond the limits. */
export function withinLimits<T>(work: () => T): T | undefined {
  try {
    return work();
  } catch (error) {
    if (error instanceof LanguageError && error.code === 'limit') return undefined;
    throw error;
  }
}

/** Σ matrix[i][j]·⟨basis[i], basis[j]⟩, for a symmetric matrix. */
interface Gram {
  readonly basis: readonly Combination[];
  readonly matrix: readonly (readonly Ratio[])[];
  readonly domain: Domain;
}

function gramOf(products: readonly Product[], domain: Domain): Gram {
  const names = [...new Set(products.flatMap(([u, v]) => [...u.keys(), ...v.keys()]))];
  const matrix = names.map(() => names.map(() => Ratio.ZERO));
  for (const [u, v, weight] of products)
    for (const [a, left] of u)
      for (const [b, right] of v) {
        const [i, j, half] = [names.indexOf(a), names.indexOf(b), weight.times(left).times(right).over(Ratio.of(2))];
        matrix[i][j] = matrix[i][j].plus(half);
        matrix[j][i] = matrix[j][i].plus(half);
      }
  return { basis: names.map(alone), matrix: matrix.map((row) => row.map(domain.reduced)), domain };
}

/** The squares come first. */
const productsOf = ({ basis, matrix }: Gram): Product[] =>
  matrix
    .flatMap((row, i) =>
      row.slice(0, i + 1).map((entry, j): Product => [basis[j], basis[i], i === j ? entry : entry.plus(entry)]),
    )
    .filter(([, , weight]) => !weight.isZero)
    .sort(([a, b], [c, d]) => Number(a !== b) - Number(c !== d));

const hasNoPole = ({ bottom }: Ratio, { domain }: Gram): boolean => domain.isNeverZero(new Ratio(bottom));

/** The same sum, with basis[i] + c·basis[j] for basis[i]. */
function sheared({ basis, matrix, domain }: Gram, i: number, j: number, c: Ratio): Gram {
  const less = (a: Ratio, b: Ratio): Ratio => domain.reduced(a.minus(c.times(b)));
  const row = matrix[j].map((entry, l) => (matrix[i][l].isZero ? entry : less(entry, matrix[i][l])));
  row[j] = less(row[j], row[i]);
  return {
    basis: basis.with(i, addTo(new Map(basis[i]), basis[j], c)),
    matrix: matrix.map((own, l) => (l === j ? row : own.with(j, row[l]))),
    domain,
  };
}

const digitsOf = (p: Polynomial): string =>
  typeof p === 'bigint' ? `${p}`.replace('-', '') : p.coefficients.map(digitsOf).join();

const lengthOf = ({ top, bottom }: Ratio): number =>
  top === 0n ? -1 : digitsOf(top).length + digitsOf(bottom).length - 2;

/** About the length of its text. */
function costOf({ basis, matrix }: Gram): number {
  const sizes = basis.map((vector) => [...vector.values()].reduce((sum, weight) => sum + 6 + lengthOf(weight), 0));
  let cost = 0;
  for (const [i, row] of matrix.entries())
    for (const [j, entry] of row.slice(0, i + 1).entries())
      if (!entry.isZero) cost += 12 + lengthOf(entry) + sizes[i] + (i === j ? 0 : sizes[j]);
  return cost;
}

/** A sum that does not see a shift of some points, in their differences from one of them. */
function withoutShifts(given: Gram): Gram {
  const isLate = given.basis.map((vector) => [...vector.keys()].some(({ kind }) => kind !== 'name'));
  const echelon = new Echelon();
  const all = [...new Set(given.matrix.flat().flatMap(({ indeterminates }) => indeterminates))];
  for (const u of GENERIC) {
    const point = new Map(all.map((x, at) => [x, Ratio.of(u + BigInt(at) ** 2n * (u / 3n))]));
    for (const row of given.matrix) {
      const values = row.map((entry) => entry.at(point)?.constant ?? ZERO);
      echelon.add(new Map([...values.entries()].filter(([, value]) => !value.isZero)), (j) => -Number(isLate[j]));
    }
  }
  let gram = given;
  for (const [j, shift] of nullSpace(echelon))
    for (const [i, weight] of shift) if (i !== j) gram = sheared(gram, i, j, Ratio.of(weight.negated()));
  return gram;
}

/** Makes entries zero, one shear at a time, while that shortens the text. */
function shortened(gram: Gram): Gram {
  const { matrix } = gram;
  if (matrix.length > RATES.mostCompacted) return gram;
  let [best, least] = [gram, costOf(gram)];
  for (const [i, row] of matrix.entries())
    for (const j of matrix.keys())
      for (const [l, entry] of row.entries()) {
        if (i === j || matrix[j][l].isZero || entry.isZero) continue;
        const c = gram.domain.reduced(matrix[j][l].over(entry));
        const other = sheared(gram, i, j, c);
        if (costOf(other) < least && hasNoPole(c, gram)) [best, least] = [other, costOf(other)];
      }
  return best === gram ? gram : shortened(best);
}

/** The shorter of two ways to write the sum, each shortened by shears. */
export function compacted(products: readonly Product[], domain: Domain): Product[] {
  const [plain, shifted] = [gramOf(products, domain), withoutShifts(gramOf(products, domain))].map(shortened);
  return productsOf(costOf(shifted) < costOf(plain) ? shifted : plain);
}

/** A positive semidefinite sum as squares, unless every pivot would bring a pole, or the entries grow long. */
export function diagonalised(products: readonly Product[], domain: Domain): Product[] | undefined {
  let gram = gramOf(products, domain);
  for (const left = new Set(gram.matrix.keys()); left.size > 0; ) {
    if (gram.matrix.some((row) => row.some((entry) => !entry.constant && lengthOf(entry) > RATES.mostLength)))
      return undefined;
    const options = [...left].flatMap((i) => {
      const row = gram.matrix[i];
      if (row[i].isZero && row.some((entry) => !entry.isZero)) return [];
      const shares = row.map((entry, j) => (j === i || entry.isZero ? Ratio.ZERO : domain.reduced(entry.over(row[i]))));
      return { i, shares, cost: shares.reduce((sum, c) => sum + lengthOf(c), 0) };
    });
    const pivot = options.sort((a, b) => a.cost - b.cost).find(({ shares }) => shares.every((c) => hasNoPole(c, gram)));
    if (!pivot) return undefined;
    const { i, shares } = pivot;
    for (const [j, c] of shares.entries()) if (!c.isZero) gram = sheared(gram, i, j, c);
    left.delete(i);
  }
  return productsOf(gram);
}
