// One member of a class that agrees with the samples of a case, and so has values between them too.
import type { Class } from '../../../language/model/classes.js';
import { toDouble } from '../../../language/numbers/rational.js';
import { dot } from '../../engine/matrices.js';
import { maximiseOverSimplex } from '../../models/simplex-qp.js';

export type Point = readonly number[];

export interface Call {
  readonly x: Point;
  readonly g: Point;
  readonly f: number;
}

/** The call at which x + gamma·g = y: with gamma = 0 the oracle, and else the proximal step. Nothing if there is none. */
export type Oracle = (y: Point, gamma: number) => Call | undefined;

/** Coordinates meet the conditions to 1e-8, so points that are this near, for their length, are one. */
const SAME = 1e-6;

export const mix = (a: number, u: Point, b: number, v: Point): Point => u.map((entry, d) => a * entry + b * v[d]);
const length = (u: Point): number => Math.sqrt(dot(u, u));
export const isNear = (u: Point, v: Point, size = length(u) + length(v)): boolean =>
  length(mix(1, u, -1, v)) <= SAME * size;

/** The call of f + (c/2)‖x‖². */
const curved = ({ x, g, f }: Call, c: number): Call => ({ x, g: mix(1, g, c, x), f: f + (c / 2) * dot(x, x) });
const negated = ({ x, g, f }: Call): Call => ({ x, g: g.map((entry) => -entry), f: -f });

/** The least convex function through the calls whose gradient is L-Lipschitz. Its slopes are means of theirs. */
function least(calls: readonly Call[], L: number): (y: Point, gamma: number) => Call {
  const slopes = calls.map(({ g }) => Float64Array.from(g));
  const intercepts = calls.map(({ x, g, f }) => f - dot(g, x) + dot(g, g) / (2 * L));
  return (y, gamma) => {
    const heights = slopes.map((slope, j) => intercepts[j] + dot(slope, y));
    if (1 / L + gamma === 0) {
      const f = Math.max(...heights);
      return { x: y, g: calls[heights.indexOf(f)].g, f };
    }
    const sizes = calls.map(({ g }, j) => Math.abs(intercepts[j]) + length(g) * length(y));
    const { value, slope } = maximiseOverSimplex(slopes, heights, sizes, 1 / (1 / L + gamma));
    const g = [...slope];
    return { x: mix(1, y, -gamma, g), g, f: value - (gamma / 2) * dot(g, g) };
  };
}

function ofCurvature(calls: readonly Call[], mu: number, L: number): Oracle {
  if (mu < 0 && mu < L) {
    // The greatest one, since a lesser might dip below a minimum: (L/2)‖x‖² − f is convex.
    const turned = (call: Call): Call => curved(negated(call), L);
    const rest = least(calls.map(turned), L - mu);
    return (y, gamma) => (gamma === 0 ? turned(rest(y, 0)) : undefined);
  }
  // With mu = L what is left is affine, and one call settles it.
  const flattened = calls.map((call) => curved(call, -mu));
  const rest = mu < L ? least(flattened, L - mu) : least(flattened.slice(0, 1), Infinity);
  return (y, gamma) => {
    const shrink = 1 / (1 + gamma * mu);
    return curved(rest(mix(shrink, y, 0, y), gamma * shrink), mu);
  };
}

/** The convex hull of the points. */
function ofSet(calls: readonly Call[]): Oracle {
  const points = calls.map(({ x }) => Float64Array.from(x));
  const reach = Math.max(...calls.map(({ x }) => length(x)));
  return (y, gamma) => {
    const heights = points.map((point) => dot(point, y));
    const sizes = points.map(() => reach * length(y));
    const x = [...maximiseOverSimplex(points, heights, sizes, 1).slope];
    if (gamma > 0) return { x, g: mix(1 / gamma, y, -1 / gamma, x), f: 0 };
    return isNear(x, y, reach) ? { x: y, g: y.map(() => 0), f: 0 } : undefined;
  };
}

/** A linear map is settled on the span of its calls, and so is a quadratic about its `minimum`. */
function ofLinear(calls: readonly Call[], minimum?: Call): Oracle {
  type Pair = Pick<Call, 'x' | 'g'>;
  const shifted = (x: Point): Point => (minimum ? mix(1, x, -1, minimum.x) : x);
  const reach = Math.max(...calls.map(({ x }) => length(shifted(x))));
  const axes: Pair[] = [];
  const rest = (pair: Pair): Pair =>
    axes.reduce(({ x, g }, axis) => {
      const share = dot(x, axis.x) / dot(axis.x, axis.x);
      return { x: mix(1, x, -share, axis.x), g: mix(1, g, -share, axis.g) };
    }, pair);
  const pairs = calls.map(({ x, g }) => ({ x: shifted(x), g }));
  for (const pair of pairs.sort((a, b) => length(b.x) - length(a.x))) {
    const own = rest(pair);
    if (length(own.x) > SAME * reach) axes.push(own);
  }
  return (y, gamma) => {
    const left = rest({ x: shifted(y), g: y.map(() => 0) });
    if (gamma !== 0 || length(left.x) > SAME * reach) return undefined;
    const g = left.g.map((entry) => -entry);
    return { x: y, g, f: minimum ? minimum.f + dot(g, shifted(y)) / 2 : 0 };
  };
}

/** Nothing for a class whose members we cannot build. */
export function interpolant(kind: Class, calls: readonly Call[]): Oracle | undefined {
  if (calls.length === 0 || kind.isOnlyLocal) return undefined;
  if (kind.isIndicator) return ofSet(calls);
  if (kind.curvature) {
    const { mu, L } = kind.curvature;
    return ofCurvature(calls, toDouble(mu.exact), L ? toDouble(L.exact) : Infinity);
  }
  return kind.adjoint ? ofLinear(calls, kind.hasMinimiser ? calls[0] : undefined) : undefined;
}
