// The values that one symbol may take while the others stand still, found in doubles and written as short numbers.

import { Rational, toDouble } from '../../../language/numbers/rational.js';
import { digitsOf } from '../../digits.js';
import { decimal, nearFraction } from '../../engine/rounding/fractions.js';
import { POINTS } from './settings.js';

/** A condition on the symbol. It holds where `gap` has one of these signs. */
export interface Constraint {
  readonly gap: (x: number) => number;
  readonly signs: readonly number[];
}

export type Interval = readonly [low: number, high: number];

/** A number, and a formula of the problem language for it. */
export interface Written {
  readonly value: number;
  readonly text: string;
}

const SIZES = Array.from(
  { length: 2 * POINTS.decades * POINTS.steps + 1 },
  (_, k) => 10 ** (k / POINTS.steps - POINTS.decades),
);
const GRID = [...SIZES.map((size) => -size).reverse(), 0, ...SIZES];

const ascending = (values: readonly number[]): number[] => [...values].sort((a, b) => a - b);
const blur = (x: number): number => POINTS.resolution * Math.abs(x);

/** Where the gap changes its sign, or ceases to be a number. */
function edgesOf({ gap }: Constraint, grid: readonly number[]): number[] {
  /** From 1 to 3, and 0 for no number. */
  const signAt = (x: number): number => Math.sign(gap(x)) + 2 || 0;
  const edges: number[] = [];
  let [low, sign] = [grid[0], signAt(grid[0])];
  for (const end of grid) {
    // Rounding can make a sign flicker, so only the first few changes between two marks are followed.
    for (let count = 0; count < 3 && signAt(end) !== sign; count++) {
      let high = end;
      for (let k = 0; k < 60; k++) {
        const middle = (low + high) / 2;
        if (signAt(middle) === sign) low = middle;
        else high = middle;
      }
      edges.push(Math.abs(high) < SIZES[0] ** 1.5 ? 0 : high);
      [low, sign] = [high, signAt(high)];
    }
    [low, sign] = [end, signAt(end)];
  }
  return edges;
}

/**
 * The intervals on which all the constraints hold, from right to left and split at 0. If there are none, the single
 * values at which they hold. `hint` is a value near which a narrow one may lie.
 */
export function intervalsOf(constraints: readonly Constraint[], hint?: number): Interval[] {
  const grid = hint === undefined ? GRID : ascending([...GRID, hint]);
  const edges = ascending([0, ...constraints.flatMap((constraint) => edgesOf(constraint, grid))]).filter(
    (x, k, all) => k === 0 || x - all[k - 1] > blur(x),
  );
  const holdsAt = (x: number): boolean =>
    constraints.every(({ gap, signs }) => {
      const [before, after] = [gap(x - blur(x)), gap(x + blur(x))].map(Math.sign);
      return signs.includes(gap(x) === 0 || before * after < 0 ? 0 : Math.sign(gap(x)));
    });
  const open = [-Infinity, ...edges]
    .map((low, k): Interval => [low, edges[k] ?? Infinity])
    .filter((interval) => holdsAt(valueAt(interval, 0.5)));
  return (open.length > 0 ? open : edges.filter(holdsAt).map((x): Interval => [x, x])).reverse();
}

/** A share of 0 is the end that is nearer to zero, and a share of 1 the other, which may be infinite. */
function valueAt([low, high]: Interval, share: number): number {
  if (low < 0) return -valueAt([-high, -low], share);
  return low + (high < Infinity ? (high - low) * share : (Math.max(1, low) * share) / (1 - share));
}

/** The fraction of least denominator strictly between two numbers, with 0 ≤ low < high. */
function simplestBetween(low: Rational, high?: Rational): Rational {
  const whole = new Rational(low.numerator / low.denominator);
  const next = new Rational(whole.numerator + 1n);
  if (!high || high.minus(next).sign > 0) return next;
  const inverse = ({ numerator, denominator }: Rational): Rational => new Rational(denominator, numerator);
  const rest = low.minus(whole);
  return whole.plus(inverse(simplestBetween(inverse(high.minus(whole)), rest.isZero ? undefined : inverse(rest))));
}

function written(value: Rational): Written {
  const text = digitsOf(value);
  return { value: toDouble(value), text: text.includes('…') ? `${value.numerator}/${value.denominator}` : text };
}

/** A short fraction or the root of one, if the double stands for either. Otherwise a fraction near it. */
export function exactly(x: number): Written {
  const short = (value: number): Rational | undefined =>
    nearFraction(value, blur(value) / 100, 1e6 / Math.min(1, Math.abs(value)));
  const [fraction, square] = [short(x), short(x * x)];
  return square && !fraction
    ? { value: x, text: `${x < 0 ? '-' : ''}sqrt(${written(square).text})` }
    : written(fraction ?? decimal(Number(x.toPrecision(12))));
}

/** The shortest number between two shares of the interval, or the one at both. Nothing if that is infinite. */
export function shortestIn(interval: Interval, from: number, to: number): Written | undefined {
  const [low, high] = [from, to].map((share) => Math.abs(valueAt(interval, share)));
  const sign = interval[0] < 0 ? -1 : 1;
  const [first, last] = [low + 4 * blur(low), high * (1 - 4 * POINTS.resolution)];
  if (!(first < last)) return low < Infinity ? exactly(sign * low) : undefined;
  const fraction = simplestBetween(decimal(first), last < Infinity ? decimal(last) : undefined);
  const decimals = Array.from({ length: 12 }, (_, k) => Number(((first + last) / 2).toPrecision(k + 1)));
  return [fraction, ...decimals.filter((x) => x > first && x < last).map(decimal)]
    .map((size) => written(sign < 0 ? size.negated() : size))
    .reduce((best, other) => (other.text.length < best.text.length ? other : best));
}
