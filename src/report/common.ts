import { SIDES } from '../../certificates/problem/check-true.js';
import { Rational, toText } from '../../language/numbers/rational.js';
import type { Accuracy } from '../analysis/shared/status.js';
import { type Statement, unitOf } from '../analysis/table/statement.js';
import { option } from '../controls.js';
import { quotientText } from '../digits.js';
import { aligned } from '../formats/columns.js';
import { inequalityText } from '../formats/inequality.js';
import { earnedDigits, type Side } from '../formats/numbers.js';
import { checkedText, ESTIMATE_KEY, isEstimate, type Sides } from '../formats/results/evidence.js';

export const indented = (rows: readonly (readonly string[])[], sides?: string): string[] =>
  aligned(rows, sides).map((line) => `  ${line}`);

export const inequality = (statement: Statement, value: number, side: Side, digits?: number): string =>
  inequalityText(statement, value, side, unitOf(statement), digits);

/** One side of a table's worst case, with ≤ or ≥ if it was checked, and with ≈ if it is an estimate. */
export function sideInequality(
  statement: Statement,
  sides: Sides,
  which: 'upper' | 'lower',
  digits = earnedDigits(sides.lower, sides.upper),
): string {
  const [value, side] = [sides[which], which === 'upper' ? 'up' : 'down'] as const;
  if (!isEstimate(sides, which)) return inequality(statement, value, side, digits);
  const estimate = inequalityText(statement, value, side, unitOf(statement), digits, undefined, '≈');
  return estimate + (sides.checked?.[which] ? checkedText(sides, which) : '');
}

/** The rows of both sides of the tight bound. */
export function tightRows(statement: Statement, status: string, sides: Sides): string[][] {
  const upper = [
    'tight',
    status,
    sides.upper < Infinity ? sideInequality(statement, sides, 'upper') : 'no upper bound',
  ];
  return sides.lower > 0 ? [upper, ['', LOWER, sideInequality(statement, sides, 'lower')]] : [upper];
}

/** What the numbers of a table's result rest on. */
export function basisText(...all: readonly Pick<Sides, 'evidence' | 'onlyAsRounded'>[]): string {
  const rounded = all.some(({ onlyAsRounded }) => onlyAsRounded);
  if (all.some(({ evidence }) => evidence === 'residuals'))
    return ESTIMATE_KEY + (rounded ? ` The rest was checked ${WITH_ROUNDED_STEPS}.` : '');
  return `Checked in exact arithmetic${rounded ? `, ${WITH_ROUNDED_STEPS}` : ''}.`;
}

const WITH_ROUNDED_STEPS = 'with irrational numbers rounded to about 16 digits';
const PROOF_DIGITS = 12;

/** A bound of a proof, in which it is stored as `exact`. */
const provedInequality = (statement: Statement, value: number, side: Side, exact = ''): string =>
  inequalityText(statement, value, side, unitOf(statement), PROOF_DIGITS, Rational.parse(exact));

/** The most characters of an exact number that is shown. More are worth reading if it is the worst case itself. */
const [MOST_EXACT, MOST_EXACT_TIGHT] = [24, 80];

/** The sides of a proof, as it stores them. */
export type Stored = Partial<Record<'upper' | 'lower', string>>;

/** One side exactly, as a decimal or a fraction, whichever is shorter. Nothing if both are long. */
export function exactText(stored: Stored, side: keyof Stored): string | undefined {
  const value = Rational.parse(stored[side] ?? '');
  if (!value) return undefined;
  const [decimal, fraction] = [toText(value), quotientText(value)];
  const text = decimal.length > PROOF_DIGITS && fraction.length < decimal.length ? fraction : decimal;
  return text.length <= (stored.upper === stored.lower ? MOST_EXACT_TIGHT : MOST_EXACT) ? text : undefined;
}

/** A side of a table's proof, with its exact constant where the decimal is only near it. */
export function provedSide(statement: Statement, value: number, stored: Stored, side: keyof Stored): string {
  const claim = provedInequality(statement, value, side === 'upper' ? 'up' : 'down', stored[side]);
  const exact = exactText(stored, side);
  const isWanted = exact?.includes('/') || (stored.upper === stored.lower && (exact ?? '').length > PROOF_DIGITS);
  return isWanted ? `${claim}  (exactly ${exact} for L = R = 1)` : claim;
}

/** A row for each half of a proof. `cells` follow the name of its side. */
export function provedLines(
  proof: Partial<Record<keyof Stored, { bound: string }>>,
  cells: (stored: Stored, side: keyof Stored) => string[],
): string[] {
  const stored = { upper: proof.upper?.bound, lower: proof.lower?.bound };
  const rows = SIDES.filter((side) => proof[side]).map((side) => [`${side} bound`, ...cells(stored, side)]);
  return ['', 'Proved in exact arithmetic:', '', ...indented(rows), ''];
}

export const lmiName = ({ sequence }: Statement): string => (sequence === 'primary' ? '(D′)' : '(D)');

/** Seven significant digits, without trailing zeros. */
export const shortText = (value: number, digits = 7): string => String(Number(value.toPrecision(digits)));

/** A worst case in words. The page shows its `vectors` only on request. */
export interface CaseText {
  readonly summary: readonly string[];
  readonly vectors: readonly string[];
  readonly remarks: readonly string[];
}

export const withoutCase = (...summary: string[]): CaseText => ({ summary, vectors: [], remarks: [] });

/** The one name of the lower side, for tables and for problem files. */
export const LOWER = 'lower bound';

export const ONLY_LENGTHS = 'The vectors are shown by their lengths. The JSON holds them whole.';

export const unboundedText = (): string =>
  `There is no finite worst case: with μ = 0, f(x_0) − f* does not limit the distance to x*. Give ${option('mu')}, or ${option('initial', 'distance')}.`;

export function adviceFor(status: Accuracy): string[] {
  if (status === 'optimal') return [];
  return status === 'time-limit'
    ? ['The work was stopped early. A bound is valid, but may be loose; allow more time to close the gap.']
    : ['Rounding kept the gap open. A bound is valid, but may be loose; a smaller N often helps.'];
}
