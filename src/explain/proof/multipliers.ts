// The stored multipliers of one identity of version 3 or 4, as weights and squares that can be read.

import { symmetricOver } from '../../../certificates/problem/integers.js';
import type { Forms } from '../../../certificates/theorem/loop/forms.js';
import { CONSTANT, pairing, type Reader, rowsOf, SQUARES } from '../../../certificates/theorem/loop/identity.js';
import type { Identity, MatrixMultiplier } from '../../../certificates/theorem/loop/parts.js';
import { addTo, type Linear, type Quadratic, vectorsOfKey } from '../../../language/algebra/quadratic.js';
import { Ratio } from '../../../language/algebra/ratio.js';
import { commonDenominator, Rational, toText } from '../../../language/numbers/rational.js';
import { hasLongRun } from '../../digits.js';
import { squaresOf } from '../../models/problem/squares.js';
import { type Formula, number } from '../formula.js';
import { sourceOf } from '../source.js';
import { sumOf, type Term } from '../theorem.js';
import type { Weighted } from './identities.js';
import { keyOf, type Names } from './names.js';
import { groupedBy } from './rules.js';
import { type Domain, diagonalised, type Product, withinLimits } from './shears.js';

/** Squares are printed if they and their reasons take at most so many characters. That is half a page with long numbers, and else two. */
const MOST_PRINTED = { long: 1500, short: 6000 };

/** A value that is never negative. `because` is a formula of the proof for it, in which the checker saw that. */
export interface Weight {
  readonly value: Ratio;
  readonly because?: string;
}

/** How the formulas of one stage are read, and what can be said of their signs. */
export interface Coefficients extends Domain {
  readonly value: Reader;
  /** Whether `signsOf` has a reason for it. */
  readonly isShown: (value: Ratio) => boolean;
  readonly signsOf: (weights: readonly Weight[]) => Formula[];
}

/** weight·z·zᵀ */
type Square = Weight & { readonly z: Linear<Ratio> };

const total = (weights: readonly Required<Weight>[]): Weight => ({
  value: weights.reduce((sum, { value }) => sum.plus(value), Ratio.ZERO),
  because: weights.map(({ because }) => because).join(' + '),
});

/** Matrix multipliers as Σ weight·z·zᵀ, with each z once. */
function storedSquares(forms: Forms, stored: readonly MatrixMultiplier[], read: Reader): Square[] {
  const all = stored.flatMap((multiplier) => {
    const rows = rowsOf(forms, multiplier, read);
    const gram = multiplier.gram.map((row) => row.map((entry) => Rational.parse(entry) as Rational));
    const denominator = commonDenominator(gram.flat());
    return squaresOf(symmetricOver(gram, denominator), denominator).map(({ weight, terms }) => ({
      value: Ratio.of(weight).times(read(multiplier.weight)),
      because: `${toText(weight)}*(${multiplier.weight})`,
      z: rows.reduce((sum: Linear<Ratio>, row, i) => addTo(sum, row, Ratio.of(terms[i])), new Map()),
    }));
  });
  return groupedBy(all, ({ z }) => keyOf(z))
    .map((same) => ({ ...total(same), z: same[0].z }))
    .filter(({ value, z }) => !value.isZero && z.size > 0);
}

/** One square for each rank of the sum of the products, if that can be had with a reason for each weight. */
function fewest(products: readonly Product[], numbers: Coefficients): Product[] | undefined {
  const squares = withinLimits(() => diagonalised(products, numbers));
  return squares?.every(([, , weight]) => numbers.isShown(weight)) ? squares : undefined;
}

function squaresIn(
  forms: Forms,
  stored: readonly MatrixMultiplier[],
  names: Names,
  numbers: Coefficients,
): (Weight & Term)[] {
  const sum: Quadratic<Ratio> = new Map();
  for (const multiplier of stored)
    addTo(sum, pairing(forms, multiplier, numbers.value), numbers.value(multiplier.weight));
  const products = Array.from(sum, ([key, weight]): Product => {
    const [u, v] = vectorsOfKey(key).map((unknown) => names.inUnknowns(new Map([[unknown, Ratio.ONE]])));
    return [u, v, weight];
  });
  const squares =
    fewest(products, numbers)?.map(([of, , value]) => ({ of, value })) ??
    storedSquares(forms, stored, numbers.value).map(({ z, ...weight }) => ({ ...weight, of: names.inUnknowns(z) }));
  return squares.map(({ of, ...weight }) => ({ ...weight, ...names.sums.term(of, of, weight.value) }));
}

/** The multipliers of one matrix condition as Σ weight·z·zᵀ. */
function pairingsIn(forms: Forms, stored: readonly MatrixMultiplier[], numbers: Coefficients): Square[] {
  const squares = storedSquares(forms, stored, numbers.value);
  const rows = Array.from({ length: 1 + Math.max(0, ...squares.flatMap(({ z }) => [...z.keys()])) }, (_, i) =>
    number(i),
  );
  const products = squares.map(({ z, value }): Product => {
    const side = new Map(Array.from(z, ([i, share]) => [rows[i], share]));
    return [side, side, value];
  });
  const shorter = fewest(products, numbers)?.map(([side, , value]) => ({
    value,
    z: new Map(Array.from(side, ([row, share]) => [rows.indexOf(row), share])),
  }));
  return shorter && shorter.length < squares.length ? shorter : squares;
}

/** `others` are further values whose signs the reader needs. */
export function weighted(
  forms: Forms,
  { multipliers, matrices }: Identity,
  names: Names,
  numbers: Coefficients,
  ...others: Weight[]
): Omit<Weighted, 'left' | 'facts'> {
  const { sums, restated } = names;
  const weights = groupedBy(multipliers, ({ condition }) => condition)
    .map((same) => ({
      id: same[0].condition,
      ...total(same.map(({ value }) => ({ value: numbers.value(value), because: value }))),
    }))
    .filter(({ value }) => !value.isZero);
  const matricesOf = (id: string): MatrixMultiplier[] => matrices.filter(({ condition }) => condition === id);
  const paired = new Map(
    forms.list.matrices.map(({ source: { id } }) => [id, pairingsIn(forms, matricesOf(id), numbers)]),
  );
  const squares = squaresIn(forms, matricesOf(SQUARES), names, numbers);
  const fits = (...parts: Formula[]): boolean => {
    const text = parts.map((part) => sourceOf(part)).join();
    return text.length <= MOST_PRINTED[hasLongRun(text) ? 'long' : 'short'];
  };
  const isPrinted = fits(sumOf(squares)) && fits(sumOf(squares), ...numbers.signsOf(squares));
  return {
    names,
    squares: squares.map(({ weight, of }) => ({ weight, of })),
    multipliers: new Map(weights.map(({ id, value }) => [id, sums.weight(value)])),
    // Z•M is a sum of terms zᵀMz, each an inequality of its own.
    pairings: ({ source }) =>
      (paired.get(source.id) ?? []).map(({ value, z }) => ({
        weight: sums.weight(value),
        entry: (i, j) => (z.get(i) ?? Ratio.ZERO).times(z.get(j) ?? Ratio.ZERO),
        rank: 1,
      })),
    rest: sums.weight(weights.find(({ id }) => id === CONSTANT)?.value ?? Ratio.ZERO),
    signs: numbers.signsOf([
      ...others,
      ...weights.filter(({ id }) => !forms.conditions.get(id)?.isEquality),
      ...[...paired.values()].flat(),
      ...(isPrinted ? squares : []),
    ]),
    remainder: isPrinted ? undefined : { name: restated.vocabulary.next('SWYZ') },
  };
}
