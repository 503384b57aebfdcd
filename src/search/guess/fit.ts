// The real coefficients of P(N)/Q(N)·ρ^N that best match some values.
import { Matrix, QrDecomposition } from 'ml-matrix';
import { GUESS } from './settings.js';

/** The worst case at N lies between the sides. */
export interface BoundAt {
  readonly N: number;
  readonly lower: number;
  readonly upper: number;
}

export interface Degrees {
  /** The degrees of P and Q. */
  readonly top: number;
  readonly bottom: number;
}

/** Lowest power first. */
export interface Coefficients {
  readonly top: readonly number[];
  readonly bottom: readonly number[];
  readonly rho: number;
}

export interface Fit extends Coefficients {
  /** The volume of the coefficients that match, with Q's last at 1. */
  readonly volume: number;
  /** With ρ free, the change in its logarithm that would match better, and how well that is known. */
  readonly change: number;
  readonly error: number;
}

export const polynomialAt = (coefficients: readonly number[], N: number): number =>
  coefficients.reduceRight((sum, coefficient) => sum * N + coefficient, 0);

const middleOf = ({ lower, upper }: BoundAt): number => (lower + upper) / 2;
export const widthOf = ({ lower, upper }: BoundAt): number => Math.max(upper - lower, GUESS.rounding * Math.abs(upper));

/** `diagonal` has the sizes of the diagonal entries of R in QR. Dependent columns give NaN, which fits nothing. */
function leastSquares(columns: number[][], target: number[]): { solution: number[]; diagonal: number[] } {
  const qr = new QrDecomposition(new Matrix(columns).transpose());
  const solution = qr.isFullRank() ? qr.solve(Matrix.columnVector(target)).to1DArray() : columns.map(() => NaN);
  return { solution, diagonal: qr.upperTriangularMatrix.diag().map(Math.abs) };
}

/** P·ρ^N − value·Q = 0 is linear in the coefficients. `near` gives Q's size, and with `isRhoFree` the slope in log ρ. */
function refined(samples: readonly BoundAt[], { top, bottom }: Degrees, near: Coefficients, isRhoFree: boolean): Fit {
  const column = (entry: (N: number, value: number) => number): number[] =>
    samples.map(
      (sample) => entry(sample.N, middleOf(sample)) / (widthOf(sample) * polynomialAt(near.bottom, sample.N)),
    );
  const columns = [
    ...Array.from({ length: top + 1 }, (_, k) => column((N) => N ** k * near.rho ** N)),
    ...Array.from({ length: bottom }, (_, k) => column((N, value) => -value * N ** k)),
    ...(isRhoFree ? [column((N, value) => N * value * polynomialAt(near.bottom, N))] : []),
  ];
  const { solution, diagonal } = leastSquares(
    columns,
    column((N, value) => value * N ** bottom),
  );
  const count = top + 1 + bottom;
  return {
    top: solution.slice(0, top + 1),
    bottom: [...solution.slice(top + 1, count), 1],
    rho: near.rho,
    volume: diagonal.slice(0, count).reduce((product, entry) => (product * Math.sqrt(samples.length)) / entry, 1),
    change: solution[count] ?? 0,
    error: Math.sqrt(samples.length) / (diagonal[count] ?? Infinity),
  };
}

/** (N + shift)^degree */
const shiftedPower = (shift: number, degree: number): number[] =>
  degree === 0
    ? [1]
    : [0, ...shiftedPower(shift, degree - 1)].map((entry, k, all) => entry + shift * (all[k + 1] ?? 0));

export function fitAt(samples: readonly BoundAt[], form: Degrees, rho: number): Fit {
  const rough = refined(samples, form, { top: [], bottom: shiftedPower(1, form.bottom), rho }, false);
  return refined(samples, form, rough, false);
}

/** The values of ρ at which Gauss and Newton's method settles, each with its relative error. */
export function likelyRhos(samples: readonly BoundAt[], form: Degrees): { rho: number; error: number }[] {
  const [before, last] = samples.slice(-2);
  return GUESS.shifts.flatMap((shift) => {
    const factor = ((last.N + shift) / (before.N + shift)) ** (form.top - form.bottom);
    const rho = (middleOf(last) / middleOf(before) / factor) ** (1 / (last.N - before.N));
    let near: Coefficients = { top: [], bottom: shiftedPower(shift, form.bottom), rho };
    for (let k = 0; k < GUESS.refinements; k++) {
      const fit = refined(samples, form, near, true);
      near = { ...fit, rho: fit.rho * Math.exp(fit.change) };
      if (Math.abs(fit.change) < fit.error / 10) return { rho: near.rho, error: fit.error };
    }
    return [];
  });
}
