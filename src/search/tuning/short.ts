// Short values where they cost nothing, so that a formula can be guessed from them.
import { toDouble, toText } from '../../../language/numbers/rational.js';
import { nearFraction } from '../../engine/rounding/fractions.js';
import { SHORT } from './settings.js';
import type { TunedParameters } from './tuned.js';

/** A fraction within `tolerance` that is too simple to be there by chance, or else the shortest decimal. */
export function shortestWithin(
  value: number,
  tolerance: number,
  chance = SHORT.chance,
): { value: number; text: string } {
  if (Math.abs(value) <= tolerance) return { value: 0, text: '0' };
  const fraction = tolerance < 1 && nearFraction(value, tolerance, SHORT.denominator);
  if (fraction && Math.abs(toDouble(fraction) - value) * Number(fraction.denominator) ** 2 <= chance)
    return { value: toDouble(fraction), text: toText(fraction) };
  for (let digits = 1; ; digits++) {
    const decimal = Number(value.toPrecision(digits));
    if (Math.abs(decimal - value) <= tolerance) return { value: decimal, text: String(decimal) };
  }
}

/** The p-th number, within a `share` of its unit. The end of its range is as short as any. */
function shortText(
  tuned: TunedParameters,
  numbers: readonly number[],
  p: number,
  share: number,
  chance?: number,
): string {
  const tolerance = share * tuned.unitsAt(numbers)[p];
  const end = tuned.ranges[p].find((own) => Math.abs(own - numbers[p]) <= tolerance);
  const { value, text } = shortestWithin(numbers[p], tolerance, chance);
  return tuned.withinRange(p, end ?? value, text);
}

/** Fractions that a rough search may have been closing in on. They prove to be meant if they beat what it found. */
export const likelyFractions = (tuned: TunedParameters, numbers: readonly number[]): string[] =>
  numbers.map((_, p) => shortText(tuned, numbers, p, SHORT.rough.share, SHORT.rough.chance));

/** Offers ever more careful roundings of `numbers`, and then bolder ones of each. `adopts` says if it took the offer. */
export function shorten(
  tuned: TunedParameters,
  numbers: readonly number[],
  adopts: (texts: readonly string[]) => boolean,
): void {
  const near = (p: number, share: number): string => shortText(tuned, numbers, p, share);
  const offered = new Set<string>();
  const offer = (texts: readonly string[]): boolean =>
    !offered.has(texts.join()) && offered.add(texts.join()) && adopts(texts);

  let texts =
    SHORT.together.map((share) => numbers.map((_, p) => near(p, share))).find(offer) ?? tuned.textsOf(numbers);
  for (const p of numbers.keys()) {
    const bolder = SHORT.alone.map((share) => near(p, share)).filter(({ length }) => length < texts[p].length);
    texts = bolder.map((text) => texts.with(p, text)).find(offer) ?? texts;
  }
}
