// The paper's S(h, λ, τ), Λ and LMIs, in any precision.

import type { Certificate } from '../../../certificates/kim-fessler/closed-forms.js';
import type { Arithmetic } from '../../../certificates/shared/arithmetic.js';

type Multipliers<T> = Pick<Certificate<T>, 'lambda' | 'tau'>;

/** The lower triangle of S = Σ λ_i A_{i−1,i}(h) + Σ τ_i D_i(h). A_{i−1,i} and D_i lie in row i, but for one corner. */
export function lowerS<T>(
  { steps, lambda, tau }: Omit<Certificate<T>, 'gamma' | 'sequence'>,
  numbers: Arithmetic<T>,
): T[][] {
  const { of, add, subtract, multiply } = numbers;
  const half = (value: T): T => multiply(of(0.5), value);
  const rows = [[half(tau[0])]];
  let totals: T[] = [];
  for (let i = 1; i <= steps.length; i++) {
    const [a, d] = [half(lambda[i - 1]), half(tau[i])];
    totals = steps[i - 1].map((h, k) => (k < i - 1 ? add(totals[k], h) : h));
    const row = steps[i - 1].map((h, k) => add(multiply(a, h), multiply(d, totals[k])));
    row[i - 1] = subtract(row[i - 1], a);
    rows[i - 1][i - 1] = add(rows[i - 1][i - 1], a);
    rows.push([...row, add(a, d)]);
  }
  return rows;
}

/** The lower triangle of [[S, τ/2], [τᵀ/2, γ/2]], with ½u_N u_Nᵀ added to S for the primary sequence. */
export function lowerLmi<T>(certificate: Certificate<T>, numbers: Arithmetic<T>): T[][] {
  const { of, add, multiply } = numbers;
  const rows = lowerS(certificate, numbers);
  const N = rows.length - 1;
  if (certificate.sequence === 'primary') rows[N][N] = add(rows[N][N], of(0.5));
  return [...rows, [...certificate.tau, certificate.gamma].map((value) => multiply(of(0.5), value))];
}

/** The relative error in each of Λ's equalities λ_i − λ_{i+1} + τ_i = 0, for i = 0…N, with λ_0 = 0 and λ_{N+1} = 1. */
export function equalityErrors<T>(
  { lambda, tau }: Multipliers<T>,
  { of, add, subtract, toNumber }: Arithmetic<T>,
): number[] {
  const chain = [of(0), ...lambda, of(1)];
  return tau.map((value, i) => {
    const size = Math.max(...[chain[i], chain[i + 1], value].map((term) => Math.abs(toNumber(term))));
    return size === 0 ? 0 : Math.abs(toNumber(subtract(add(chain[i], value), chain[i + 1]))) / size;
  });
}

/** The τ that puts (λ, τ) in Λ's equalities. */
export const tauFor = (lambda: readonly number[]): number[] =>
  [...lambda, 1].map((next, i) => next - (i > 0 ? lambda[i - 1] : 0));
