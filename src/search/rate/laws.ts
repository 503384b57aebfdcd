// Short formulas for a number that is known at some points: one that matches it, or else a product that lies above it.

import { isOneSided } from '../../../certificates/theorem/claim/signs.js';
import { type Indeterminate, indeterminatesOf } from '../../../language/algebra/polynomial.js';
import { Ratio } from '../../../language/algebra/ratio.js';
import { type Rational, toDouble } from '../../../language/numbers/rational.js';
import { decimal, nearFraction } from '../../engine/rounding/fractions.js';
import type { Site } from './sites.js';

const LAWS = {
  /** The most terms of P − y·Q, the highest degree in 1, 2 or more variables, and the sets of terms that are tried. */
  terms: 6,
  degrees: [4, 2, 2],
  visits: 60_000,
  /** A coefficient is taken for a fraction that is this near, as a share of it, and has at most this denominator. */
  nearness: 4e-3,
  denominator: 100,
  /** Points around which no piece is found, before the search for pieces ends. */
  misses: 4,
  /** The most factors of a product, and what each must gain in the mean of its logarithm. */
  factors: 5,
  gain: 0.2,
  /** Its constant is rounded up to one of these, times a power of ten. That leaves room for what the points miss. */
  steps: [1, 1.25, 1.5, 2, 2.5, 3, 4, 5, 6, 8, 10],
};

/** The greatest or the least of the pieces, each to its power. */
export interface Law {
  readonly pieces: readonly { readonly base: Ratio; readonly power: number }[];
  readonly join: 'max' | 'min';
}

/** Values match within a `share` of themselves, and `noise` more. With `most`, a law that matches so great a share of them is enough. */
export interface Accuracy {
  readonly share: number;
  readonly noise: number;
  readonly most?: number;
}

export const lawOf = (base: Ratio, power = 1): Law => ({ pieces: [{ base, power }], join: 'max' });

const numberAt = (value: Ratio, { values }: Site): number => {
  const exact = value.at(values)?.constant;
  return exact ? toDouble(exact) : Number.NaN;
};

export function lawAt({ pieces, join }: Law, { values }: Site): Rational | undefined {
  const all = pieces.flatMap(({ base, power }) => base.at(values)?.power(power).constant ?? []);
  return all.sort((a, b) => a.minus(b).sign).at(join === 'max' ? -1 : 0);
}

/** The lowest degree first. A root is not squared, since its square is a formula in the others. */
function monomialsIn(variables: readonly Indeterminate[]): Ratio[] {
  const most = LAWS.degrees[Math.min(variables.length, LAWS.degrees.length) - 1];
  let all = [{ value: Ratio.ONE, degree: 0 }];
  for (const x of variables) {
    const isTied = x.square && indeterminatesOf(x.square.top).some((other) => variables.includes(other));
    const powers = Array.from({ length: isTied ? 2 : most + 1 }, (_, e) => Ratio.variable(x).power(e));
    all = all.flatMap(({ value, degree }) => powers.map((p, e) => ({ value: value.times(p), degree: degree + e })));
  }
  return all.sort((a, b) => a.degree - b.degree).map(({ value }) => value);
}

/** Each P/Q with short coefficients that is y at the first points, at one more than it takes to fix it. The fewest terms first. */
function* quotients(monomials: readonly Ratio[], rows: readonly number[][], ys: readonly number[]): Generator<Ratio> {
  const columns = monomials.flatMap((_, j) => [rows.map((row) => row[j]), rows.map((row, i) => -ys[i] * row[j])]);
  let visits = 0;
  /** Gaussian elimination, a column at a time. Each has its entries, and then its shares of the chosen columns. */
  function* extended(size: number, chosen: number[], pivots: number[][]): Generator<Ratio> {
    const depth = chosen.length;
    for (let next = chosen.at(-1) ?? columns.length; next-- > 0 && visits++ < LAWS.visits; ) {
      const at = columns.length - 1 - next;
      const column = columns[at].slice(0, size).concat(Array(size).fill(0));
      column[size + depth] = 1;
      for (const [i, pivot] of pivots.entries()) {
        const share = column[i] / pivot[i];
        for (let k = 0; k < column.length; k++) column[k] -= share * pivot[k];
      }
      if (depth < size - 1) yield* extended(size, [...chosen, next], [...pivots, column]);
      else if (Math.abs(column[depth]) < LAWS.nearness * Math.abs(columns[at][depth])) {
        const shares = column.slice(size).map((c) => nearFraction(c, LAWS.nearness * Math.abs(c), LAWS.denominator));
        if (shares.some((share) => !share || share.isZero)) continue;
        const sides = [Ratio.ZERO, Ratio.ZERO];
        for (const [i, j] of [...chosen, next].map((own) => columns.length - 1 - own).entries())
          sides[j % 2] = sides[j % 2].plus(monomials[j >> 1].times(Ratio.of(shares[i] as Rational)));
        if (!sides.some(({ isZero }) => isZero)) yield sides[0].over(sides[1]);
      }
    }
  }
  for (let size = 2; size <= Math.min(LAWS.terms, rows.length - 2); size++) yield* extended(size, [], []);
}

/** A rational function or its square that matches the values, or the greatest or least of several. */
export function matchingLaw(
  sites: readonly Site[],
  ys: readonly number[],
  { share, noise, most }: Accuracy,
): Law | undefined {
  if (ys.every((y) => Math.abs(y) < noise)) return lawOf(Ratio.ZERO);
  const monomials = monomialsIn([...sites[0].values.keys()]);
  const rows = sites.map((site) => monomials.map((monomial) => numberAt(monomial, site)));
  const found: (Law['pieces'][number] & { sides: number[] })[] = [];
  const isMatched = (i: number, pieces = found): boolean => pieces.some(({ sides }) => sides[i] === 0);
  const pieceOn = (order: readonly number[], least: number): (typeof found)[number] | undefined => {
    const all = [1, 2].flatMap((power) => {
      const targets = order.map((i) => ys[i] ** (1 / power));
      const near = order.map((i) => rows[i]);
      for (const base of quotients(monomials, near, targets)) {
        const misses = sites.map((site, i) => numberAt(base, site) ** power - ys[i]);
        const sides = misses.map((miss, i) =>
          Math.abs(miss) <= share * Math.abs(ys[i]) + noise ? 0 : Math.sign(miss),
        );
        const enough = most ? Math.max(most * sites.length, 2 * base.size) : Math.min(sites.length, base.size + least);
        if ((most || isOneSided(sides)) && sides.filter((side) => side === 0).length >= enough)
          return { base, power, sides };
      }
      return [];
    });
    return all.sort((a, b) => a.base.size - b.base.size)[0];
  };
  // The first points lie near the edges, where the values are the least sure.
  const whole = pieceOn([...sites.keys()].reverse(), Infinity);
  if (whole) return lawOf(whole.base, whole.power);
  let misses = 0;
  for (const [i, { shares }] of sites.entries()) {
    if (isMatched(i) || misses === LAWS.misses) continue;
    const distance = (j: number): number =>
      Number(isMatched(j)) + Math.hypot(...shares.map((t, axis) => t - sites[j].shares[axis]));
    const nearest = [...sites.keys()].sort((a, b) => distance(a) - distance(b));
    const piece = pieceOn(nearest, 0);
    if (piece && most) return lawOf(piece.base, piece.power);
    if (piece?.sides[i] === 0) found.push(piece);
    else misses++;
  }
  for (const join of ['max', 'min'] as const) {
    const pieces = found.filter(({ sides }) => !sides.includes(join === 'max' ? 1 : -1));
    if (sites.every((_, i) => isMatched(i, pieces))) return { pieces, join };
  }
  return undefined;
}

/** Products of powers of the positive `factors` that are at least y at every point. The lowest in the mean comes first. */
export function productsAbove(sites: readonly Site[], ys: readonly number[], factors: readonly Ratio[]): Ratio[] {
  const logs = factors.map((factor) => sites.map((site) => Math.log(numberAt(factor, site))));
  let all = [{ powers: [] as number[], size: 0, values: sites.map(() => 0) }];
  for (const own of logs)
    all = all.flatMap(({ powers, size, values }) =>
      [0, 1, -1, 2, -2]
        .filter((e) => size + Math.abs(e) <= LAWS.factors)
        .map((e) => ({
          powers: [...powers, e],
          size: size + Math.abs(e),
          values: values.map((value, i) => (e === 0 ? value : value + e * own[i])),
        })),
    );
  // Points near an edge limit the constant, and count for little in the mean.
  const weights = sites.map(({ shares }) => shares.reduce((weight, t) => weight * t * (1 - t), 1));
  const scored = all.flatMap(({ powers, size, values }) => {
    const least = Math.max(...ys.map((y, i) => y / Math.exp(values[i]))) * (1 - LAWS.nearness);
    const decade = Math.floor(Math.log10(least));
    const constant = LAWS.steps.map((step) => Number(`${step}e${decade}`)).find((c) => c >= least);
    const mean = values.reduce((sum, value, i) => sum + weights[i] * value, 0) / weights.reduce((a, b) => a + b);
    return constant ? { powers, constant, score: Math.log(constant) + mean + LAWS.gain * size } : [];
  });
  return scored
    .sort((a, b) => a.score - b.score)
    .slice(0, 2)
    .map(({ powers, constant }) =>
      powers.reduce((product, e, j) => product.times(factors[j].power(e)), Ratio.of(decimal(constant))),
    );
}
