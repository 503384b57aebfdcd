// The matrices of Kim and Fessler's (D) and (D′), for users who want to look at them.
import { Matrix } from 'ml-matrix';
import { DOUBLES } from '../../../certificates/shared/arithmetic.js';
import { checkKind, NUMBER, plainVector } from '../../arguments.js';
import { describe, invalid } from '../../errors.js';
import type { Scalar } from '../../methods/scalar.js';
import { evaluateTable, plainTable, type TableInput } from '../../methods/table.js';
import { DOUBLE_PRECISION } from '../../models/relaxed/certificate-checks.js';
import { equalityErrors, lowerLmi, lowerS } from '../../models/relaxed/lmi-entries.js';
import { type CertificateInput, evaluateCertificate, evaluateList } from './certificate.js';

function symmetric(lower: readonly number[][]): Matrix {
  return new Matrix(lower.map((row, i) => lower.map((other, k) => (k <= i ? row[k] : other[i]))));
}

/** S(h, λ, τ) = Σ λ_i A_{i−1,i}(h) + Σ τ_i D_i(h), of order N + 1, for any λ_1…λ_N and τ_0…τ_N. */
export function matrixS(h: TableInput, lambda: readonly Scalar[], tau: readonly Scalar[]): Matrix {
  return symmetric(lowerS(evaluateCertificate({ steps: plainTable(h), lambda, tau, gamma: 0 }), DOUBLES));
}

/** One summand of S, picked out by a single multiplier of 1. */
function summand(h: TableInput, i: number, multiplier: 'lambda' | 'tau'): Matrix {
  const steps = evaluateTable(h);
  const first = multiplier === 'lambda' ? 1 : 0;
  if (!Number.isInteger(i) || i < first || i > steps.length)
    throw invalid(`i must be one of ${first}…${steps.length}, not ${describe(i)}`);
  const point = { steps, lambda: Array(steps.length).fill(0), tau: Array(steps.length + 1).fill(0) };
  point[multiplier][i - first] = 1;
  return symmetric(lowerS(point, DOUBLES));
}

/** A_{i−1,i}(h), for i = 1…N. */
export function matrixA(h: TableInput, i: number): Matrix {
  return summand(h, i, 'lambda');
}

/** D_i(h), for i = 0…N. */
export function matrixD(h: TableInput, i: number): Matrix {
  return summand(h, i, 'tau');
}

/** The matrix of order N + 2 that (D) requires to be positive semidefinite; that of (D′) if `sequence` is `primary`. */
export function matrixLmi(certificate: CertificateInput): Matrix {
  return symmetric(lowerLmi(evaluateCertificate(certificate), DOUBLES));
}

/** Whether (λ, τ) is in the set Λ: non-negative, and meeting its equalities to the relative `tolerance`. */
export function isInLambda(
  lambda: readonly Scalar[],
  tau: readonly Scalar[],
  tolerance = DOUBLE_PRECISION.tolerance,
): boolean {
  checkKind('the tolerance', tolerance, NUMBER);
  const N = plainVector(lambda)?.length;
  const point = { lambda: evaluateList('lambda', lambda, N, N), tau: evaluateList('tau', tau, N + 1, N) };
  return (
    [...point.lambda, ...point.tau].every((value) => value >= 0) &&
    equalityErrors(point, DOUBLES).every((error) => error <= tolerance)
  );
}
