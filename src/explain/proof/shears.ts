// A sum of inner products, written more briefly by changes of its vectors.
import { coefficientsOf, isNeverZero } from '../../../certificates/theorem/rate/half-line.js';
import { addTo } from '../../../language/algebra/quadratic.js';
import { Ratio } from '../../../language/algebra/ratio.js';
import { Echelon } from '../../engine/rounding/equations.js';
import { GENERIC, nullSpace, valueAt } from '../../models/potential/relevant.js';
import { RATES } from '../../models/potential/settings.js';
import { alone, type Combination } from './sums.js';

/** weight·⟨u, v⟩ */
export type Product = readonly [u: Combination, v: Combination, weight: Ratio];

/** Σ matrix[i][j]·⟨basis[i], basis[j]⟩, for a symmetric matrix. */
interface Gram {
  readonly basis: readonly Combination[];
  readonly matrix: readonly (readonly Ratio[])[];
}

function gramOf(products: readonly Product[]): Gram {
  const names = [...new Set(products.flatMap(([u, v]) => [...u.keys(), ...v.keys()]))];
  const matrix = names.map(() => names.map(() => Ratio.ZERO));
  for (const [u, v, weight] of products)
    for (const [a, left] of u)
      for (const [b, right] of v) {
        const [i, j, half] = [names.indexOf(a), names.indexOf(b), weight.times(left).times(right).over(Ratio.of(2))];
        matrix[i][j] = matrix[i][j].plus(half);
        matrix[j][i] = matrix[j][i].plus(half);
      }
  return { basis: names.map(alone), matrix };
}

/** The squares come first. */
const productsOf = ({ basis, matrix }: Gram): Product[] =>
  matrix
    .flatMap((row, i) =>
      row.slice(0, i + 1).map((entry, j): Product => [basis[j], basis[i], i === j ? entry : entry.plus(entry)]),
    )
    .filter(([, , weight]) => !weight.isZero)
    .sort(([a, b], [c, d]) => Number(a !== b) - Number(c !== d));

/** a/b, if that has no pole at u ≥ 0. */
function share(a: Ratio, b: Ratio): Ratio | undefined {
  const quotient = b.isZero ? undefined : a.over(b);
  return quotient && isNeverZero(new Ratio(quotient.bottom)) ? quotient : undefined;
}

/** The same sum, with basis[i] + c·basis[j] for basis[i]. */
function sheared({ basis, matrix }: Gram, i: number, j: number, c: Ratio): Gram {
  const row = matrix[j].map((entry, l) => (matrix[i][l].isZero ? entry : entry.minus(c.times(matrix[i][l]))));
  row[j] = row[j].minus(c.times(row[i]));
  return {
    basis: basis.with(i, addTo(new Map(basis[i]), basis[j], c)),
    matrix: matrix.map((own, l) => (l === j ? row : own.with(j, row[l]))),
  };
}

const lengthOf = ({ top, bottom }: Ratio): number =>
  coefficientsOf(top).join().replaceAll('-', '').length + coefficientsOf(bottom).join().length - 2;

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
  for (const u of GENERIC)
    for (const row of given.matrix)
      echelon.add(
        new Map(row.flatMap((entry, j) => (entry.isZero ? [] : [[j, valueAt(entry, u)]]))),
        (j) => -Number(isLate[j]),
      );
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
        const c = i === j || matrix[j][l].isZero ? undefined : share(matrix[j][l], entry);
        const other = c && sheared(gram, i, j, c);
        if (other && costOf(other) < least) [best, least] = [other, costOf(other)];
      }
  return best === gram ? gram : shortened(best);
}

/** The shorter of two ways to write the sum, each shortened by shears. */
export function compacted(products: readonly Product[]): Product[] {
  const [plain, shifted] = [gramOf(products), withoutShifts(gramOf(products))].map(shortened);
  return productsOf(costOf(shifted) < costOf(plain) ? shifted : plain);
}

/** A positive semidefinite sum as squares, unless every pivot would bring a pole, or the entries grow long. */
export function diagonalised(products: readonly Product[]): Product[] | undefined {
  let gram = gramOf(products);
  for (const left = new Set(gram.matrix.keys()); left.size > 0; ) {
    if (gram.matrix.some((row) => row.some((entry) => !entry.constant && lengthOf(entry) > RATES.mostLength)))
      return undefined;
    const options = [...left].flatMap((i) => {
      const row = gram.matrix[i];
      const shares = row.map((entry, j) => (j === i || entry.isZero ? Ratio.ZERO : share(entry, row[i])));
      if (!shares.every((c) => c !== undefined)) return [];
      return { i, shares, cost: shares.reduce((sum, c) => sum + lengthOf(c), 0) };
    });
    if (options.length === 0) return undefined;
    const { i, shares } = options.reduce((a, b) => (b.cost < a.cost ? b : a));
    for (const [j, c] of shares.entries()) if (!c.isZero) gram = sheared(gram, i, j, c);
    left.delete(i);
  }
  return productsOf(gram);
}
