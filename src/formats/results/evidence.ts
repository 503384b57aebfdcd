// A side of a worst case is a bound only if it was checked. Any other is printed as an estimate.
import type { Evidence } from '../../analysis/shared/evidence.js';
import { finiteText } from '../csv.js';
import { earnedDigits, roundedText } from '../numbers.js';

/** Sides that were never computed come with no evidence. */
export type Sides = { readonly upper: number; readonly lower: number } & Partial<Evidence>;
type Which = 'upper' | 'lower';

const SIGNS = { upper: '≤', lower: '≥' };
const ROUNDED = { upper: 'up', lower: 'down' } as const;

export const ESTIMATE_KEY = 'A number after ≈ is an estimate in floating point, and no bound.';

export const isEstimate = (sides: Sides, which: Which): boolean =>
  sides.checked !== undefined && sides.checked[which] !== sides[which];

/** Such as ` (checked: ≤ 0.13)`, to stand after an estimate. Nothing if no finite bound was checked on that side. */
export function checkedText({ checked }: Sides, which: Which): string {
  if (!checked || !Number.isFinite(checked[which])) return '';
  return ` (checked: ${SIGNS[which]} ${roundedText(checked[which], ROUNDED[which])})`;
}

/** A finite side, as `≤ 0.125` or as `≈ 0.125 (checked: ≤ 0.13)`. Under a heading such as "at most", a bound needs no sign. */
export function sideText(sides: Sides, which: Which, hasSign = true): string {
  const number = roundedText(sides[which], ROUNDED[which], earnedDigits(sides.lower, sides.upper));
  if (isEstimate(sides, which)) return `≈ ${number}${checkedText(sides, which)}`;
  return hasSign ? `${SIGNS[which]} ${number}` : number;
}

const counted = <Row>(text: string, all: readonly Row[], test: (row: Row) => unknown): string[] =>
  all.some(test) ? [`${text}: ${all.filter(test).length} of ${all.length}.`] : [];

/** A line for a table or a plot of upper sides, if any of them is not shown for the true numbers. */
export const asRoundedLines = (all: readonly Pick<Sides, 'onlyAsRounded'>[]): string[] =>
  counted('Shown only with irrational numbers rounded', all, ({ onlyAsRounded }) => onlyAsRounded?.includes('upper'));

/** The same, after one for those that are estimates. */
export const estimateLines = (all: readonly Sides[]): string[] => [
  ...counted('Estimates in floating point, and not checked bounds', all, (sides) => isEstimate(sides, 'upper')),
  ...asRoundedLines(all),
];

export const EVIDENCE_COLUMNS = ['evidence', 'checked_upper', 'checked_lower', 'tolerance', 'only_as_rounded'];

export const evidenceCells = ({ evidence, checked, tolerance, onlyAsRounded = [] }: Sides): string[] => [
  evidence ?? '',
  finiteText(checked?.upper ?? Infinity),
  finiteText(checked?.lower ?? -Infinity),
  tolerance ?? '',
  onlyAsRounded.join(' '),
];
