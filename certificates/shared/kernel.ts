// The null space of an integer matrix is guessed modulo a prime, and then confirmed exactly.
import { abs, commonDenominator, Rational } from '../../language/numbers/rational.js';
import type { Checkpoint } from './check.js';

type Matrix = readonly (readonly bigint[])[];

/** Mersenne primes. Each recovers fractions with up to half its digits above and below the line. */
const PRIMES = [127n, 1279n, 9689n].map((exponent) => (1n << exponent) - 1n);

/**
 * Rows of a symmetric matrix of which all the others are combinations, or nothing if none could be confirmed.
 * The matrix is semidefinite exactly when its part in those rows and columns is.
 */
export function spanningRows(matrix: Matrix, checkpoint?: Checkpoint): number[] | undefined {
  for (const prime of PRIMES) {
    const echelon = reduce(matrix, prime, checkpoint);
    const rows = [...echelon.keys()];
    const isCombination = (column: number): boolean => {
      checkpoint?.();
      const weights = Array.from(echelon.values(), (row) => fraction(row[column], prime));
      if (
        weights.reduce(
          (denominator, weight) =>
            denominator % weight.denominator === 0n || denominator > prime
              ? denominator
              : denominator * weight.denominator,
          1n,
        ) > prime
      )
        return false;
      const denominator = commonDenominator(weights);
      const numerators = weights.map((weight) => weight.over(denominator));
      return matrix.every(
        (row) => rows.reduce((sum, k, at) => sum + numerators[at] * row[k], 0n) === denominator * row[column],
      );
    };
    if (matrix.every((_, column) => echelon.has(column) || isCombination(column))) return rows;
  }
  return undefined;
}

/** As many independent columns as there are modulo a prime. */
export const independentColumns = (matrix: Matrix, prime: bigint, checkpoint?: Checkpoint): number[] => [
  ...reduce(matrix, prime, checkpoint).keys(),
];

/** The reduced row echelon form modulo a prime, by the column of each row's leading 1. */
function reduce(matrix: Matrix, prime: bigint, checkpoint?: Checkpoint): Map<number, bigint[]> {
  const echelon = new Map<number, bigint[]>();
  const less = (row: bigint[], factor: bigint, other: bigint[]): bigint[] =>
    factor === 0n ? row : row.map((entry, k) => (other[k] === 0n ? entry : (entry - factor * other[k]) % prime));
  for (const given of matrix) {
    checkpoint?.();
    let row = given.map((entry) => entry % prime);
    for (const [column, other] of echelon) row = less(row, row[column], other);
    const lead = row.findIndex((entry) => entry !== 0n);
    if (lead < 0) continue;
    const inverse = euclid(row[lead], prime, 1n)[1];
    row = row.map((entry) => (entry * inverse) % prime);
    for (const [column, other] of echelon) echelon.set(column, less(other, other[lead], row));
    echelon.set(lead, row);
  }
  return echelon;
}

/** The first remainder r ≤ `most` in Euclid's algorithm, with the t for which r ≡ t·value. */
function euclid(value: bigint, prime: bigint, most: bigint): [remainder: bigint, factor: bigint] {
  let [a, b, s, t] = [prime, (value + prime) % prime, 0n, 1n];
  while (b > most) [a, b, s, t] = [b, a % b, t, s - (a / b) * t];
  return [b, t];
}

/** The shortest fraction that is congruent to `value`, by Wang's method. */
function fraction(value: bigint, prime: bigint): Rational {
  const [numerator, denominator] = euclid(value, prime, 1n << BigInt(2 * prime.toString(16).length - 2));
  return new Rational(denominator < 0n ? -numerator : numerator, abs(denominator));
}
