import { floorRoot } from '../../language/numbers/elementary.js';
import { bitLength, wholeDot } from '../../language/numbers/rational.js';
import type { Checkpoint } from './check.js';
import { spanningRows } from './kernel.js';

type Matrix = readonly (readonly bigint[])[];

/** Bits after the point in each fixed-point attempt. */
const PRECISIONS = [64, 256, 1024];
/** Elimination is cheapest for vectors on a line or in a plane. */
const LOW_RANK = 2;

/** Decides exactly whether a symmetric integer matrix is positive semidefinite. */
export function isPositiveSemidefinite(whole: Matrix, checkpoint?: Checkpoint): boolean {
  const kept = [...whole.keys()].filter((i) => whole[i].some((entry) => entry !== 0n));
  const matrix = kept.map((i) => kept.map((j) => whole[i][j]));
  if (matrix.some((row, i) => row[i] <= 0n)) return false;
  // The last rows often show a higher rank at little cost.
  const corner = matrix.slice(-LOW_RANK - 2).map((row) => row.slice(-LOW_RANK - 2));
  for (const precision of PRECISIONS) {
    const verdict =
      byFixedPoint(matrix, precision, checkpoint) ??
      (byElimination(corner, LOW_RANK) && byElimination(matrix, LOW_RANK, checkpoint));
    if (verdict !== undefined) return verdict;
    const rows = precision === PRECISIONS[0] ? spanningRows(matrix, checkpoint) : undefined;
    if (rows && rows.length < matrix.length)
      return isPositiveSemidefinite(
        rows.map((i) => rows.map((j) => matrix[i][j])),
        checkpoint,
      );
  }
  return byElimination(matrix, Infinity, checkpoint) === true;
}

/**
 * A quick attempt that is never wrong, but leaves nearly singular matrices undecided.
 *
 * A is the matrix with rows and columns scaled by powers of two so that A_ii < 2^(2p+1), and L is an integer Cholesky
 * factor of A − δI. Each step rounds to a whole number, so A − LLᵀ has a diagonal of at least δ = n·2^(p+1), and other
 * entries of size at most L_jj + 1 ≤ 2^(p+1). That is diagonally dominant, so if L can be completed then A ⪰ 0.
 */
function byFixedPoint(matrix: Matrix, p: number, checkpoint?: Checkpoint): boolean | undefined {
  const exponents = matrix.map((row, i) => bitLength(row[i]) >> 1);
  const delta = BigInt(matrix.length) << BigInt(p + 1);
  const factor: bigint[][] = [];
  for (const [i, entries] of matrix.entries()) {
    checkpoint?.();
    const row: bigint[] = [];
    factor.push(row);
    for (let j = 0; j <= i; j++) {
      const other = factor[j];
      let rest = entries[j] << BigInt(2 * p - exponents[i] - exponents[j]);
      for (let k = 0; k < j; k++) rest -= row[k] * other[k];
      if (j < i) row.push(rest / other[j]);
      else if (rest > delta) row.push(floorRoot(rest - delta));
      else return form(matrix, failingDirection(factor, exponents, p)) < 0n ? false : undefined;
    }
  }
  return true;
}

/** The v along which the factorisation broke down: Lᵀv ≈ 0. It is only a guess until vᵀMv is evaluated. */
function failingDirection(factor: Matrix, exponents: readonly number[], p: number): bigint[] {
  const last = factor.length - 1;
  const v: bigint[] = Array(last + 1).fill(0n);
  v[last] = 1n << BigInt(p);
  for (let j = last - 1; j >= 0; j--) {
    for (let i = j + 1; i <= last; i++) v[j] -= factor[i][j] * v[i];
    v[j] /= factor[j][j];
  }
  const largest = Math.max(...exponents);
  return v.map((entry, i) => entry << BigInt(largest - exponents[i]));
}

/** vᵀMv, where v ends in zeros if it is short. */
const form = (matrix: Matrix, v: readonly bigint[]): bigint =>
  v.reduce((sum, left, i) => sum + left * wholeDot(v, matrix[i]), 0n);

/**
 * Bareiss's fraction-free elimination. A pivot may not be negative, and a zero pivot needs a zero column.
 * It leaves a matrix of rank above `most` undecided.
 */
function byElimination(matrix: Matrix, most: number, checkpoint?: Checkpoint): boolean | undefined {
  const lower = matrix.map((row, i) => row.slice(0, i + 1));
  let previous = 1n;
  for (let k = 0, rank = 0; k < lower.length; k++) {
    const pivot = lower[k][k];
    if (pivot < 0n) return false;
    if (pivot === 0n) {
      if (lower.some((row, i) => i > k && row[k] !== 0n)) return false;
      continue;
    }
    if (++rank > most) return undefined;
    for (let i = k + 1; i < lower.length; i++) {
      checkpoint?.();
      for (let j = k + 1; j <= i; j++) lower[i][j] = (pivot * lower[i][j] - lower[i][k] * lower[j][k]) / previous;
    }
    previous = pivot;
  }
  return true;
}
