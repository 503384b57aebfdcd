// What the worst case seems to do as N grows, from its bounds at a few N. None of this is proved.

import { orRefusal, PepcertError } from '../../errors.js';
import type { ProblemText } from '../../methods/problem.js';
import { comparisonTasks, solvedEntry } from '../compare.js';
import type { Watch } from '../shared/watch.js';

export interface Trend {
  readonly kind: 'unbounded' | 'grows' | 'floor' | 'falls';
  /** The bounds that it is judged by. */
  readonly points: readonly { readonly N: number; readonly upper: number }[];
  /** If it falls: the last two bounds fit c/N^order. */
  readonly order?: number;
}

/** Each is twice the last, so that a power of N gives a geometric sequence. */
const DOUBLINGS = [2, 4, 8, 16];
/** For all of the bounds together. */
const MOST_SECONDS = 5;
/** A bound that changes by less than this power of N is level. */
const LEVEL = 0.02;
/** An order this near to 1/2 is told as 1/√N. */
const NEAR_HALF = 0.15;

/** Nothing, unless three bounds are finished in time and are positive, or one is infinite. */
export function trendOf(file: ProblemText, watch: Watch): Trend | undefined {
  const end = performance.now() + 1000 * MOST_SECONDS;
  const points: Trend['points'][number][] = [];
  for (const N of DOUBLINGS) {
    const { onProgress } = watch.forPart(() => ({ lower: -Infinity, upper: Infinity }));
    const timeLimit = Math.min(watch.secondsLeft, (end - performance.now()) / 1000);
    if (timeLimit <= 0 || watch.isOver) break;
    const entry = orRefusal(() =>
      solvedEntry(comparisonTasks([{ method: file }], { N: [N], timeLimit, onProgress })[0]),
    );
    if (entry instanceof PepcertError) break;
    if (entry.status === 'unbounded') return { kind: 'unbounded', points: [...points, { N, upper: Infinity }] };
    if (entry.status !== 'optimal' || entry.lower <= entry.upper / 2) break;
    points.push({ N, upper: entry.upper });
  }
  if (points.length < 3) return undefined;
  const [a, b, c] = points.slice(-3).map(({ upper }) => upper);
  const order = Math.log2(b / c);
  if (order < -LEVEL) return { kind: 'grows', points };
  // Aitken's limit of the last three, which is zero for c/N^order.
  const limit = a - b > b - c ? c - (b - c) ** 2 / (a - 2 * b + c) : 0;
  return order < LEVEL || limit > c / 2 ? { kind: 'floor', points } : { kind: 'falls', points, order };
}

export function trendNote({ kind, points, order = 0 }: Trend): string {
  if (kind === 'unbounded') return `The worst case seems to be infinite at N = ${points.at(-1)?.N}; bound says more.`;
  const does = {
    grows: 'grow with N',
    floor: 'have a floor, or to fall very slowly',
    falls: `fall like ${Math.abs(order - 0.5) < NEAR_HALF ? '1/√N' : `1/N^${order.toFixed(order < 0.1 ? 2 : 1)}`} so far`,
  }[kind];
  const values = points.map(({ upper }) => Number(upper.toPrecision(3))).join(', ');
  return `The worst case seems to ${does}: at N = ${points.map(({ N }) => N).join(', ')} its bounds are about ${values}.`;
}
