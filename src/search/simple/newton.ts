// A stationary point of a polynomial with exact coefficients, to far more digits than a double has.
import { EigenvalueDecomposition, Matrix } from 'ml-matrix';
import { Rational } from '../../../language/numbers/rational.js';
import { SIMPLE } from './settings.js';

const { bits, singular, contraction } = SIMPLE.newton;
const BITS = BigInt(bits);

/** A number times 2^bits. */
export type Fixed = bigint;

export const fixed = ({ numerator, denominator }: Rational): Fixed => (numerator << BITS) / denominator;
export const exactly = (value: Fixed): Rational => new Rational(value, 1n << BITS);
export const times = (a: Fixed, b: Fixed): Fixed => (a * b) >> BITS;
export const over = (a: Fixed, b: Fixed): Fixed => (a << BITS) / b;
const fromRough = (value: number): Fixed => BigInt(Math.round(value * 2 ** bits));
const rough = (value: Fixed): number => Number(value) / 2 ** bits;

/** weight·Π unknowns, by their places. */
export type Monomial = readonly [weight: Fixed, unknowns: readonly number[]];

export interface Unknown {
  readonly near: number;
  /** Its natural size. */
  readonly unit: number;
}

export interface Stationary {
  readonly point: readonly Fixed[];
  readonly value: Fixed;
  /** The larger of the gradient and the next step, in their units. */
  readonly error: number;
}

const productOf = ([weight, unknowns]: Monomial, point: readonly Fixed[], but = -1): Fixed =>
  unknowns.reduce((product, unknown, at) => (at === but ? product : times(product, point[unknown])), weight);

/** The Hessian is singular wherever the solution is not unique, so this is its pseudo-inverse. */
function inverseHessian(
  terms: readonly Monomial[],
  unknowns: readonly Unknown[],
  size: number,
): (of: number[]) => number[] {
  const hessian = Matrix.zeros(unknowns.length, unknowns.length);
  for (const [weight, places] of terms)
    for (const [a, i] of places.entries())
      for (const [b, j] of places.entries()) {
        if (a === b) continue;
        const factor = (at: number, c: number): number => unknowns[at][c === a || c === b ? 'unit' : 'near'];
        hessian.set(i, j, hessian.get(i, j) + places.reduce((all, at, c) => all * factor(at, c), rough(weight) / size));
      }
  const { eigenvectorMatrix: axes, realEigenvalues } = new EigenvalueDecomposition(hessian, { assumeSymmetric: true });
  const least = singular * Math.max(...realEigenvalues.map(Math.abs));
  const inverses = realEigenvalues.map((value) => (Math.abs(value) > least ? 1 / value : 0));
  return (of) => axes.mmul(Matrix.rowVector(of).mmul(axes).mulRowVector(inverses).transpose()).to1DArray();
}

/**
 * Newton's method with one Hessian in doubles and exact gradients, so that each step adds about as many digits as the
 * start has. It ends where the steps no longer do. `size` is the polynomial's natural size.
 */
export function stationaryNear(
  terms: readonly Monomial[],
  unknowns: readonly Unknown[],
  size: number,
  shouldStop: () => boolean,
): Stationary {
  const solve = inverseHessian(terms, unknowns, size);
  let best = { point: unknowns.map(({ near }) => fromRough(near)), error: Infinity };
  for (let { point } = best; !shouldStop(); ) {
    const gradient = point.map(() => 0n);
    for (const term of terms)
      for (const [at, unknown] of term[1].entries()) gradient[unknown] += productOf(term, point, at);
    const slopes = gradient.map((slope, at) => (rough(slope) * unknowns[at].unit) / size);
    const step = solve(slopes);
    const error = Math.max(SIMPLE.newton.enough, ...[...slopes, ...step].map(Math.abs));
    if (!(error < contraction * best.error)) break;
    best = { point, error };
    point = point.map((value, at) => value - fromRough(step[at] * unknowns[at].unit));
  }
  return { ...best, value: terms.reduce((sum, term) => sum + productOf(term, best.point), 0n) };
}
