// Sums with coefficients in u, written in the problem language and as briefly as can be found.

import { coefficientsOf, isNeverZero } from '../../../../certificates/theorem/loop/half-line.js';
import { leading } from '../../../../language/algebra/polynomial.js';
import { addTo } from '../../../../language/algebra/quadratic.js';
import { Ratio } from '../../../../language/algebra/ratio.js';
import { Echelon } from '../../../engine/rounding/equations.js';
import { GENERIC, nullSpace, valueAt } from '../relevant.js';
import { RATES } from '../settings.js';
import { divided } from '../text.js';

/** By the texts of vectors, or of values. The empty text is the number 1. */
export type Combination = Map<string, Ratio>;
export type Term = readonly [what: string, weight: Ratio];
/** Writes a coefficient. */
export type Writer = (coefficient: Ratio) => string;

/** Σ matrix[i][j]·⟨basis[i], basis[j]⟩, for a symmetric matrix. */
export interface Form {
  readonly basis: readonly Combination[];
  readonly matrix: readonly (readonly Ratio[])[];
}

const isNegative = ({ top }: Ratio): boolean => leading(top) < 0n;
const isSum = (text: string): boolean => {
  let bare = text;
  while (/\([^()]*\)/.test(bare)) bare = bare.replace(/\([^()]*\)/g, '');
  return / [+-] /.test(bare);
};
export const bracketed = (text: string): string => (isSum(text) ? `(${text})` : text);

export interface Signed {
  readonly isNegative: boolean;
  readonly size: string;
}

export const signed = (weight: Ratio, write: Writer): Signed => ({
  isNegative: isNegative(weight),
  size: write(isNegative(weight) ? weight.negated() : weight),
});

export function sumText(terms: Iterable<Term>, write: Writer): string {
  const live = [...terms].filter(([, weight]) => !weight.isZero);
  // A sum reads best with a positive term first.
  const first = live.findIndex(([, weight]) => !isNegative(weight));
  if (first > 0) live.unshift(...live.splice(first, 1));
  const parts = live.map(([what, weight]) => {
    const { size } = signed(weight, write);
    const isBare = size === '1' && what !== '' && !isNegative(weight);
    const factors = what === '' ? [size] : size === '1' ? [what] : [size, what];
    return `${isNegative(weight) ? '-' : '+'} ${isBare ? what : factors.map(bracketed).join('*')}`;
  });
  return parts.join(' ').replace(/^\+ /, '').replace(/^- /, '-') || '0';
}

/** Values whose weights agree up to sign share them, as in k*(f(x[k]) - f(xs)). */
export function grouped(values: Combination, write: Writer): Term[] {
  const groups: { weight: Ratio; terms: Term[] }[] = [];
  for (const [what, weight] of values) {
    const size = isNegative(weight) ? weight.negated() : weight;
    const term: Term = [what, Ratio.of(isNegative(weight) ? -1 : 1)];
    const group =
      what === '' ? undefined : groups.find((other) => other.weight.minus(size).isZero && other.terms[0][0] !== '');
    if (group) group.terms.push(term);
    else groups.push({ weight: size, terms: [term] });
  }
  return groups.map(({ weight, terms }): Term => {
    if (terms.every(([, sign]) => isNegative(sign))) return [terms.map(([what]) => what).join(' + '), weight.negated()];
    return [
      terms.length === 1
        ? terms[0][0]
        : sumText(
            terms.toSorted(([, a], [, b]) => Number(isNegative(a)) - Number(isNegative(b))),
            write,
          ),
      weight,
    ];
  });
}

export function formOf(products: readonly (readonly [u: Combination, v: Combination, weight: Ratio])[]): Form {
  const names = [...new Set(products.flatMap(([u, v]) => [...u.keys(), ...v.keys()]))];
  const matrix = names.map(() => names.map(() => Ratio.ZERO));
  for (const [u, v, weight] of products)
    for (const [a, left] of u)
      for (const [b, right] of v) {
        const [i, j, half] = [
          names.indexOf(a),
          names.indexOf(b),
          divided(weight.times(left).times(right), Ratio.of(2)),
        ];
        matrix[i][j] = matrix[i][j].plus(half);
        matrix[j][i] = matrix[j][i].plus(half);
      }
  return { basis: names.map((name) => new Map([[name, Ratio.ONE]])), matrix };
}

/** ⟨u, v⟩, or a square if they are the same. Under a square the sign is free. */
export function productText(u: Combination, v: Combination, write: Writer): string {
  const [left, right] = [u, v].map((side) => sumText(side, write));
  if (left !== right) return `dot(${left}, ${right})`;
  return `norm(${[...u.values()].every(isNegative) ? sumText(addTo(new Map(), u, Ratio.of(-1)), write) : left})^2`;
}

export function productsOf({ basis, matrix }: Form, write: Writer): Term[] {
  const entries = matrix.flatMap((row, i) => row.slice(0, i + 1).map((weight, j) => ({ i, j, weight })));
  return entries
    .filter(({ weight }) => !weight.isZero)
    .sort((a, b) => Number(a.i !== a.j) - Number(b.i !== b.j))
    .map(({ i, j, weight }) => [productText(basis[j], basis[i], write), i === j ? weight : weight.plus(weight)]);
}

/** a/b, if that has no pole at u ≥ 0. */
function share(a: Ratio, b: Ratio): Ratio | undefined {
  const quotient = b.isZero ? undefined : divided(a, b);
  return quotient && isNeverZero(new Ratio(quotient.bottom)) ? quotient : undefined;
}

/** The same form, with basis[i] + c·basis[j] for basis[i]. */
function sheared({ basis, matrix }: Form, i: number, j: number, c: Ratio): Form {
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
function costOf({ basis, matrix }: Form): number {
  const sizes = basis.map((vector) => [...vector.values()].reduce((sum, weight) => sum + 6 + lengthOf(weight), 0));
  let cost = 0;
  for (const [i, row] of matrix.entries())
    for (const [j, entry] of row.slice(0, i + 1).entries())
      if (!entry.isZero) cost += 12 + lengthOf(entry) + sizes[i] + (i === j ? 0 : sizes[j]);
  return cost;
}

/** A form that does not see a shift of some points, in their differences from one of them. */
function withoutShifts(given: Form): Form {
  const isLate = given.basis.map((vector) => /[[(]/.test([...vector.keys()].join()));
  const echelon = new Echelon();
  for (const u of GENERIC)
    for (const row of given.matrix)
      echelon.add(
        new Map(row.flatMap((entry, j) => (entry.isZero ? [] : [[j, valueAt(entry, u)]]))),
        (j) => -Number(isLate[j]),
      );
  let form = given;
  for (const [j, shift] of nullSpace(echelon))
    for (const [i, weight] of shift) if (i !== j) form = sheared(form, i, j, Ratio.of(weight.negated()));
  return form;
}

/** The shorter of two ways to write it, each shortened by shears. */
export const compacted = (form: Form): Form =>
  [form, withoutShifts(form)].map(shortened).reduce((a, b) => (costOf(b) < costOf(a) ? b : a));

/** Makes entries zero, one shear at a time, while that shortens the text. */
function shortened(form: Form): Form {
  const { matrix } = form;
  if (matrix.length > RATES.mostCompacted) return form;
  let [best, least] = [form, costOf(form)];
  for (const [i, row] of matrix.entries())
    for (const j of matrix.keys())
      for (const [l, entry] of row.entries()) {
        const c = i === j || matrix[j][l].isZero ? undefined : share(matrix[j][l], entry);
        const other = c && sheared(form, i, j, c);
        if (other && costOf(other) < least) [best, least] = [other, costOf(other)];
      }
  return best === form ? form : shortened(best);
}

/** A positive semidefinite form with a diagonal matrix, unless every pivot would bring a pole, or the entries grow long. */
export function diagonalised(given: Form): Form | undefined {
  let form = given;
  for (const left = new Set(given.matrix.keys()); left.size > 0; ) {
    if (form.matrix.some((row) => row.some((entry) => !entry.constant && lengthOf(entry) > RATES.mostLength)))
      return undefined;
    const options = [...left].flatMap((i) => {
      const row = form.matrix[i];
      const shares = row.map((entry, j) => (j === i || entry.isZero ? Ratio.ZERO : share(entry, row[i])));
      if (!shares.every((c) => c !== undefined)) return [];
      return { i, shares, cost: shares.reduce((sum, c) => sum + lengthOf(c), 0) };
    });
    if (options.length === 0) return undefined;
    const { i, shares } = options.reduce((a, b) => (b.cost < a.cost ? b : a));
    for (const [j, c] of shares.entries()) if (!c.isZero) form = sheared(form, i, j, c);
    left.delete(i);
  }
  return form;
}
