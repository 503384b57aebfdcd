// The boxes of Kim and Fessler, "On the convergence analysis of the optimized gradient method", and two relatives.

import type { Point, Recurrence } from '../recurrence.js';

/** t_{i+1} = (1 + √(1 + 4t_i²))/2 */
export const nextT = (t: number): number => (1 + Math.sqrt(1 + 4 * t * t)) / 2;

/** OGM's last step: θ_N = (1 + √(1 + 8θ²_{N−1}))/2 */
const lastTheta = (theta: number): number => (1 + Math.sqrt(1 + 8 * theta * theta)) / 2;

/** The rule that takes t_i or θ_i to the next, in a run of N iterations. */
export type Momentum = (current: number, i: number, N: number) => number;

export const nextTheta: Momentum = (theta, i, N) => (i === N - 1 ? lastTheta(theta) : nextT(theta));

/** t_0, …, t_N or θ_0, …, θ_N. */
export function momentumSequence(next: Momentum, N: number): number[] {
  const sequence = [1];
  for (let i = 0; i < N; i++) sequence.push(next(sequence[i], i, N));
  return sequence;
}

/** x_{i+1} = y_{i+1} + a·(y_{i+1} − y_i) + b·(y_{i+1} − x_i) */
const extrapolate = (next: Point, y: Point, a: number, x: Point, b: number): Point =>
  next.plus(next.minus(y).times(a)).plus(next.minus(x).times(b));

/** The first form: a = (t_i − 1)/t_{i+1} and b = extra·t_i/t_{i+1}. */
const momentumForm = (advance: Momentum, extra: 0 | 1): Recurrence =>
  function* ({ x0, gradient }, N) {
    let [x, y, t] = [x0, x0, 1];
    for (let i = 0; i < N; i++) {
      const next = x.minus(gradient(x));
      const tNext = advance(t, i, N);
      [x, y, t] = [extrapolate(next, y, (t - 1) / tNext, x, (extra * t) / tNext), next, tNext];
      yield { x, y };
    }
  };

/** The second form: z_{i+1} = z_i − weight·t_i·∇f/L and x_{i+1} = (1 − 1/t_{i+1})y_{i+1} + z_{i+1}/t_{i+1}. */
const averagingForm = (advance: Momentum, weight: 1 | 2, gradientAt: 'x' | 'y' = 'x'): Recurrence =>
  function* ({ x0, gradient }, N) {
    let [x, z, t] = [x0, x0, 1];
    for (let i = 0; i < N; i++) {
      const y = x.minus(gradient(x));
      z = z.minus(gradient(gradientAt === 'x' ? x : y).times(weight * t));
      t = advance(t, i, N);
      x = y.plus(z.minus(y).times(1 / t));
      yield { x, y };
    }
  };

/** Nesterov's fast gradient method: f(y_N) − f* ≤ LR²/(2t²_{N−1}) and f(x_N) − f* ≤ LR²/(2t_N²). */
export const fgm1 = momentumForm(nextT, 0);
export const fgm2 = averagingForm(nextT, 1);

/** The optimized gradient method: f(x_N) − f* ≤ LR²/(2θ_N²) and f(y_N) − f* ≤ LR²/(4t²_{N−1}). */
export const ogm1 = momentumForm(nextTheta, 1);
export const ogm2 = averagingForm(nextTheta, 2);

/** OGM′, which is OGM without its special last step. Its y_N is OGM's. */
export const ogmPrime1 = momentumForm(nextT, 1);
export const ogmPrime2 = averagingForm(nextT, 2);

/** Nesterov's method of 2013, with two gradients an iteration: f(y_N) − f* ≤ LR²/(4t²_{N−1}). */
export const nes13 = averagingForm(nextT, 2, 'y');

/** Kim and Fessler's OGM-G, which takes θ backwards: ‖∇f(x_N)‖² ≤ 2L(f(x_0) − f*)/θ_N². */
export const ogmG: Recurrence = function* ({ x0, gradient }, N) {
  const theta = momentumSequence(nextTheta, N).reverse();
  let [x, y] = [x0, x0];
  for (let i = 0; i < N; i++) {
    const next = x.minus(gradient(x));
    const b = (2 * theta[i + 1] - 1) / (2 * theta[i] - 1);
    [x, y] = [extrapolate(next, y, (b * (theta[i] - 1)) / theta[i], x, b), next];
    yield { x, y };
  }
};

/**
 * Taylor and Drori's information-theoretic exact method for q = μ/L. Its last x is their z_N, for which
 * ‖z_N − x*‖² ≤ R²/(1 + qA_N), with A_0 = 0 and A_{k+1} = ((1 + q)A_k + 2 + 2√((1 + A_k)(1 + qA_k)))/(1 − q)².
 */
export const item = (q: number): Recurrence =>
  function* ({ x0, gradient }, N) {
    // A_k grows geometrically, so the coefficients are written in s = 1/(1 + A_k).
    let [x, z, s] = [x0, x0, 1];
    for (let i = 0; i < N; i++) {
      const y = x.minus(gradient(x));
      const lead = (at: number): number => at + Math.sqrt(at + q * (1 - at));
      const growth = (at: number): number => ((1 + q) * (1 - at) + 2 * lead(at)) / (1 - q) ** 2;
      const delta = lead(s) / (s + q);
      z = z.plus(x.minus(z).times(q * delta)).minus(gradient(x).times(delta));
      s /= s + growth(s);
      const beta = (1 - s) / ((1 - q) * growth(s));
      x = i === N - 1 ? z : z.plus(y.minus(z).times(beta));
      yield { x, y };
    }
  };
