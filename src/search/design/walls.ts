// The edge of what a file accepts, found by asking. With a model of it a descent slides along the edge, and does not stop there.
import type { Cut, Interval } from './linearised.js';
import { WALL } from './settings.js';

type Admits = (parameters: readonly number[]) => boolean;

export interface Walls {
  /** An admitted point a little way back from the edge. */
  readonly base: readonly number[];
  /** The moves that are left to each parameter that has a limit of its own. */
  readonly box: Interval[];
  /** The limit that the others share, as τ and σ do in τσ ≤ 1. */
  readonly cut?: Cut;
}

export const between = (from: readonly number[], to: readonly number[], share: number): number[] =>
  from.map((own, p) => own + share * (to[p] - own));

/** How much of the way from an admitted point to another can be gone. */
export function admittedShare(admits: Admits, from: readonly number[], to: readonly number[]): number {
  if (admits(to)) return 1;
  let [inside, outside] = [0, 1];
  for (let k = 0; k < WALL.bisections; k++) {
    const middle = (inside + outside) / 2;
    if (admits(between(from, to, middle))) inside = middle;
    else outside = middle;
  }
  return inside;
}

/** The walls within `box` of `here`, given that `target` is beyond one. Each axis meets them at a point, and those span a plane. */
export function wallsNear(
  admits: Admits,
  here: readonly number[],
  target: readonly number[],
  box: readonly Interval[],
): Walls {
  const back = between(here, target, admittedShare(admits, here, target) - WALL.retreat);
  const base = admits(back) ? back : here;
  const intercepts = base.map((own, p) => {
    const reach = box[p][1] - box[p][0];
    const length = [reach, -reach].find((move) => !admits(base.with(p, own + move)));
    return length === undefined ? Infinity : length * admittedShare(admits, base, base.with(p, own + length));
  });
  const isShared = intercepts.map((length, p) => {
    const others = (own: number, q: number): number =>
      q === p || intercepts[q] === Infinity ? own : own - intercepts[q];
    return length !== Infinity && length !== 0 && admits(base.map(others).with(p, base[p] + 1.5 * length));
  });
  const normal = intercepts.map((length, p) => (isShared[p] ? 1 / length : 0));
  const limit = normal.reduce((sum, weight, p) => sum + weight * (base[p] - here[p]), 1);
  return {
    base,
    box: box.map(([low, high], p) => {
      if (isShared[p] || intercepts[p] === Infinity) return [low, high];
      const wall = base[p] + intercepts[p] - here[p];
      const isAbove = intercepts[p] > 0 || Object.is(intercepts[p], 0);
      return isAbove ? [low, Math.min(high, Math.max(0, wall))] : [Math.max(low, Math.min(0, wall)), high];
    }),
    cut: isShared.some(Boolean) ? { normal, limit: Math.max(0, limit) } : undefined,
  };
}
