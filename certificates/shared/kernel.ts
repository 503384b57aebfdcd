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
    const factors = factorise(matrix, prime, checkpoint);
    if (!factors) return undefined;
    const { rows, lower } = factors;
    const isCombination = (column: number): boolean => {
      checkpoint?.();
      // Its row of L, times the inverse of the pivots' rows.
      const residues = rows.map((_, at) => lower[column][at] ?? 0n);
      for (let k = rows.length - 1; k > 0; k--)
        for (let at = 0; at < k; at++) residues[at] = (residues[at] - residues[k] * lower[rows[k]][at]) % prime;
      const weights = residues.map((residue) => fraction(residue, prime));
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
    if (matrix.every((_, column) => rows.includes(column) || isCombination(column))) return rows;
  }
  return undefined;
}

/**
 * L·D·Lᵀ modulo a prime: the `rows` whose pivots are not zero, which number the rank, and each row's entries of L for the
 * earlier of those. Nothing if a zero pivot's column is not zero, which no semidefinite matrix has.
 */
export function factorise(
  matrix: Matrix,
  prime: bigint,
  checkpoint?: Checkpoint,
): { rows: number[]; lower: bigint[][] } | undefined {
  const [rows, inverses, lower]: [number[], bigint[], bigint[][]] = [[], [], []];
  for (const [i, entries] of matrix.entries()) {
    checkpoint?.();
    const [own, timesD]: bigint[][] = [[], []];
    lower.push(own);
    for (let j = 0; j <= i; j++) {
      const other = lower[j];
      let rest = entries[j];
      for (let k = 0; k < other.length; k++) rest -= timesD[k] * other[k];
      rest %= prime;
      if (rows[own.length] === j) {
        own.push((rest * inverses[own.length]) % prime);
        timesD.push(rest);
      } else if (rest !== 0n) {
        if (j < i) return undefined;
        rows.push(i);
        inverses.push(euclid(rest, prime, 1n)[1]);
      }
    }
  }
  return { rows, lower };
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
