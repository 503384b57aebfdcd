import { ROUNDING } from '../../engine/settings.js';
import { hasDistantMinimiser, type Problem } from '../../models/table/problem.js';

/** Covers the rounding in a sum of positive terms. */
const MARGIN = 1 + 1e-9;

/** An upper bound from the triangle inequality alone, for when the solver has had no time to find one. */
export function crudeBound(problem: Problem): number {
  const { steps, q, measure, initial } = problem;
  const moveOf = (row: readonly number[], lengths: readonly number[]): number =>
    row.reduce((sum, h, k) => sum + Math.abs(h) * lengths[k], 0);
  if (hasDistantMinimiser(problem)) {
    // ‖g_0‖² ≤ 2f_0. A move of length s adds at most s to ‖g‖, and ‖g‖s + s²/2 to f.
    const gradients = [Math.SQRT2];
    let value = 1;
    for (const [i, row] of steps.entries()) {
      const move = moveOf(row, gradients);
      value += move * (gradients[i] + move / 2);
      gradients.push(gradients[i] + move);
    }
    return MARGIN * (measure === 'value' ? value : gradients[steps.length] ** 2) || Infinity;
  }
  // ‖g‖ ≤ ‖x‖, f ≤ ‖x‖²/2, and ‖x − hg‖ ≤ max(|1 − h|, |1 − qh|)·‖x‖.
  const distances = [initial === 'value' ? Math.sqrt(2 / q) : 1];
  for (const [i, row] of steps.entries()) {
    // The differences can cancel, which leaves the rounding of h and q.
    const factor = Math.max(Math.abs(1 - row[i]), Math.abs(1 - q * row[i])) + ROUNDING * Math.abs(row[i]);
    distances.push(factor * distances[i] + moveOf(row.slice(0, i), distances));
  }
  return MARGIN * distances[steps.length] ** 2 * (measure === 'value' ? 0.5 : 1) || Infinity;
}
