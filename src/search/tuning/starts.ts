// Where the descents over a file's parameters begin.

import type { Interval } from '../design/linearised.js';
import { type Random, rearranged, scattered } from '../design/starts.js';
import { STARTS } from './settings.js';
import { numbersOf, type TunedParameters } from './tuned.js';

/** A start near `best`, and likely in another basin. A list may be a schedule, so it is often treated as one. */
export function nextStart(
  tuned: TunedParameters,
  ranges: readonly Interval[],
  random: Random,
  best: readonly number[],
): number[] {
  const moved = tuned.blocks.flatMap(({ from, to, unit }) =>
    (to - from > 1 && random() < 0.7 ? rearranged : scattered)(random, best.slice(from, to), unit),
  );
  return inside(ranges, random, moved, best);
}

/** A point that owes little to the file's values, for when those have no bound. All of a list is scaled alike. */
export function blindStart(tuned: TunedParameters, random: Random): number[] {
  const own = numbersOf(tuned.firstTexts);
  const moved = tuned.blocks.flatMap(({ from, to, unit, low, high }) => {
    const width = high.value - low.value;
    const [anywhere, factor] = [low.value + width * random(), STARTS.reach ** (2 * random() - 1)];
    const isFree = width < Infinity && random() < 0.5;
    return own.slice(from, to).map((value) => (isFree ? anywhere : factor * (value || unit / STARTS.reach)));
  });
  return inside(tuned.ranges, random, moved, own);
}

/** A number that has left its range goes somewhere between its end and where it came from. */
const inside = (
  ranges: readonly Interval[],
  random: Random,
  moved: readonly number[],
  from: readonly number[],
): number[] =>
  moved.map((own, p) => {
    const end = Math.max(ranges[p][0], Math.min(ranges[p][1], own));
    return end === own ? own : end + random() * (from[p] - end);
  });
