import type { Certificate, ClosedForm } from '../../../certificates/kim-fessler/closed-forms.js';
import { type Arithmetic, DOUBLES } from '../../../certificates/shared/arithmetic.js';
import type { Check } from '../../../certificates/shared/check.js';
import { Dense } from '../../../sdp/dense/dense.js';
import { tridiagonalise } from '../../../sdp/dense/tridiagonal.js';
import { Workspace } from '../../../sdp/dense/workspace.js';
import { matrixOf } from '../../engine/matrices.js';
import { equalityErrors, lowerLmi } from './lmi-entries.js';

/** A condition checked in floating point: it passed if `residual` ≤ `tolerance`. */
export interface NumericalCheck extends Check {
  /** By how much the condition is missed, relative to the numbers in it. */
  readonly residual: number;
  readonly tolerance: number;
}

export interface Spectrum {
  /** The least eigenvalue, or a bound on it. */
  readonly least: number;
  readonly rank: number;
}

/** A number type, with what it takes to judge a matrix of unit diagonal in it. */
export interface Precision<T> {
  readonly numbers: Arithmetic<T>;
  readonly tolerance: number;
  /** Put after each check's name. */
  readonly suffix: string;
  readonly spectrum: (lower: T[][], tolerance: number) => Spectrum;
}

/** Diagonal entries below this are rounding noise: Λ keeps S's diagonal within [0, 1]. */
const LEAST_DIAGONAL = 1e-20;

export const DOUBLE_PRECISION: Precision<number> = {
  numbers: DOUBLES,
  // Rounding leaves about 1e-11 at the largest N.
  tolerance: 1e-10,
  suffix: '',
  spectrum: (lower, tolerance) => {
    // With a unit diagonal, an entry e forces an eigenvalue of at most 1 − |e|; a huge one would overflow below.
    const largest = lower.reduce((most, row) => row.reduce((size, entry) => Math.max(size, Math.abs(entry)), most), 0);
    if (!(largest < 1e100)) return { least: -Math.min(largest || Infinity, Number.MAX_VALUE), rank: lower.length };
    const whole = matrixOf(lower.length, (i, k) => lower[Math.max(i, k)][Math.min(i, k)]);
    const matrix = tridiagonalise(whole, lower.length);
    const zeros = matrix.countBelow(tolerance) - matrix.countBelow(-tolerance);
    return { least: matrix.leastEigenvalue(1e-6, 1e-14), rank: lower.length - zeros };
  },
};

/** The LMI scaled to a unit diagonal, so that one tolerance means the same for every N, and the scales used. */
function balancedLmi<T>(certificate: Certificate<T>, numbers: Arithmetic<T>): { lower: T[][]; scales: T[] } {
  const { of, multiply, divide, sqrt, toNumber } = numbers;
  const lower = lowerLmi(certificate, numbers);
  const scales = lower.map((row, i) => divide(of(1), sqrt(of(Math.max(Math.abs(toNumber(row[i])), LEAST_DIAGONAL)))));
  for (const [i, row] of lower.entries())
    for (let k = 0; k <= i; k++) row[k] = multiply(multiply(row[k], scales[i]), scales[k]);
  return { lower, scales };
}

const short = (value: number): string => (value === 0 ? '0' : value.toExponential(1));

/** Checks that a point is feasible for (D) or (D′), and that its matrix is wwᵀ where a factor w is claimed. */
export function checkCertificate<T>(
  certificate: ClosedForm<T>,
  precision: Precision<T>,
): { checks: NumericalCheck[]; rank: number } {
  const { numbers, tolerance, suffix } = precision;
  const { subtract, multiply, toNumber } = numbers;
  const judge = (name: string, residual: number, detail: string, allowed = tolerance): NumericalCheck => ({
    name: name + suffix,
    passed: residual <= allowed,
    detail,
    residual,
    tolerance: allowed,
  });

  const multipliers = [...certificate.lambda, ...certificate.tau].map(toNumber);
  const lowest = multipliers.indexOf(Math.min(...multipliers));
  const N = certificate.lambda.length;
  const lowestName = lowest < N ? `λ_${lowest + 1}` : `τ_${lowest - N}`;
  const errors = equalityErrors(certificate, numbers);
  const worst = errors.indexOf(Math.max(...errors));
  const equality = `${worst > 0 ? `λ_${worst} + ` : ''}τ_${worst} = ${worst < N ? `λ_${worst + 1}` : 1}`;
  const { lower, scales } = balancedLmi(certificate, numbers);
  const { least, rank } = precision.spectrum(lower, tolerance);
  const checks = [
    judge(
      'signs',
      Math.max(0, -multipliers[lowest]),
      `the least multiplier is ${lowestName} = ${short(multipliers[lowest])}`,
      0,
    ),
    judge(
      'equalities',
      errors[worst],
      errors[worst] > tolerance ? `${equality} does not hold` : `the ${N + 1} equalities of Λ hold`,
    ),
    judge(
      'semidefinite',
      Math.max(0, -least),
      `the scaled LMI has least eigenvalue ${short(least)} and rank ${rank} of ${N + 2}`,
    ),
  ];
  if (certificate.factor) {
    const w = certificate.factor.map((value, i) => multiply(value, scales[i]));
    const distance = lower.reduce(
      (most, row, i) =>
        row.reduce((size, entry, k) => Math.max(size, Math.abs(toNumber(subtract(entry, multiply(w[i], w[k]))))), most),
      0,
    );
    checks.push(judge('rank one', distance, 'the LMI against the claimed factorisation wwᵀ'));
  }
  return { checks, rank };
}

/** Whether the LMI, built from the paper's sum, has a Cholesky factor up to rounding. Much quicker than the checks. */
export function lmiHolds(certificate: Certificate, allowance = DOUBLE_PRECISION.tolerance / 10): boolean {
  const { lower } = balancedLmi(certificate, DOUBLES);
  return Workspace.use((workspace) => {
    const matrix = new Dense(workspace, lower.length, lower.length);
    for (const [i, row] of lower.entries()) {
      row[i] += allowance;
      matrix.data.set(row, i * matrix.stride);
    }
    return matrix.cholesky();
  });
}
