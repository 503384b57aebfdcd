import { SIDES, type Side } from '../../certificates/problem/check-true.js';
import { Rational, roundTo, toText } from '../../language/numbers/rational.js';
import type { ProblemProved } from '../analysis/problem/prove.js';
import type { ProblemBoundResult } from '../analysis/problem/run.js';
import { asRounded, type ProblemStatement } from '../analysis/problem/statement.js';
import type { ProblemVerdict } from '../analysis/problem/verify.js';
import type { ProblemWorstCase } from '../analysis/problem/worst-case.js';
import { parametersText } from '../formats/inequality.js';
import { listingOf } from '../formats/listing.js';
import { roundedText } from '../formats/numbers.js';
import { ESTIMATE_KEY, isEstimate, type Sides, sideText } from '../formats/results/evidence.js';
import {
  type CaseText,
  exactText,
  indented,
  LOWER,
  ONLY_LENGTHS,
  provedLines,
  type Stored,
  shortText,
  withoutCase,
} from './common.js';

const MOST_CLASSES = 12;
const MOST_SHOWN_DIMENSIONS = 4;
const PROOF_DIGITS = 13;

type Question = Omit<ProblemStatement, 'sharp' | 'loose' | 'rounded'>;

export function questionLines(name: string, statement: Question): string[] {
  const { classes, premises } = statement;
  const values = parametersText([statement]);
  const rows = classes.slice(0, MOST_CLASSES).map((member) => [member.name, member.class]);
  const more = classes.length > MOST_CLASSES ? [`  and ${classes.length - MOST_CLASSES} more`] : [];
  return [
    values.length > 0 ? `${name}, with ${values.join(', ')}` : name,
    ...(rows.length > 0 ? ['', ...indented(rows), ...more] : []),
    ...premises.map(({ text }, k) => `  ${k === 0 ? 'where' : 'and'} ${text}`),
  ];
}

export const assumptionLines = ({ assumptions }: Question): string[] =>
  assumptions.length === 0
    ? []
    : [
        '',
        'Warning: this also assumes, without saying so, that',
        ...assumptions.map(({ line, text }) => `  line ${line}: ${text}`),
        ...(assumptions.some(({ kind }) => kind === 'domain')
          ? ['If that is meant, write assume … in …; if not, a projection or a proximal step is missing.']
          : assumptions.some(({ kind }) => kind === 'value')
            ? ['That is usual for a starting point, and assume … in … says it.']
            : []),
      ];

const sharpness = ({ sharp, loose }: ProblemStatement): string =>
  sharp
    ? 'The lower bound is about real functions and operators of these classes.'
    : `The lower bound only says how far these inequalities can go, since they are not known to be sufficient for ${loose.slice(0, 3).join('; ')}.`;

const looseGrowth = ({ loose }: ProblemStatement): string =>
  `Real members may still have a finite worst case, since these inequalities are not known to be sufficient for ${loose.slice(0, 3).join('; ')}.`;

/** What stands before a claim that is not shown for the true numbers. */
export const AS_ROUNDED = 'NOT for the problem as written, but with its irrational numbers rounded to about 17 digits:';

/** What must stand before that side wherever it is stated. */
export const scopeOf = (side: Side, { onlyAsRounded }: Pick<Sides, 'onlyAsRounded'> = {}): string[] =>
  onlyAsRounded?.includes(side) ? [AS_ROUNDED] : [];

/** Which of a proof's `halves` hold for the true values of the irrational numbers. */
function roundingLines(
  { rounded, onlyAsRounded = [] }: Pick<ProblemStatement, 'rounded'> & Pick<Sides, 'onlyAsRounded'>,
  halves: Partial<Record<Side, unknown>> = {},
): string[] {
  return SIDES.filter((side) => rounded > 0 && halves[side]).map((side) =>
    onlyAsRounded.includes(side)
      ? asRounded(side)
      : `The ${side} bound holds for the true values of the irrational numbers.`,
  );
}

const upperRow = ({ objective }: ProblemStatement, status: string, sides: Sides): string[] => [
  status,
  sides.upper < Infinity ? `${objective} ${sideText(sides, 'upper')}` : 'no upper bound',
];

const intervalRows = (statement: ProblemStatement, status: string, sides: Sides): string[] => [
  ...scopeOf('upper', sides),
  ...indented([
    upperRow(statement, status, sides),
    ...(sides.lower > -Infinity ? [[LOWER, `${statement.objective} ${sideText(sides, 'lower')}`]] : []),
  ]),
];

/** The absolute rule has a note of its own, which holds the problem's scale. */
const toleranceLines = (status: string, { tolerance }: Sides): string[] =>
  status === 'optimal' && tolerance === 'relative' ? ['The two sides agree to 1e-6 relative.'] : [];

const VERDICTS = {
  unbounded: 'has no finite worst case. Likely causes:',
  infeasible: 'has no worst case, since nothing meets the assumptions.',
};

const verdictLines = (
  status: keyof typeof VERDICTS,
  { objective, notes }: ProblemStatement & { notes: readonly string[] },
): string[] => [`${status}: ${objective} ${VERDICTS[status]}`, ...notes.map((cause) => `  - ${cause}`)];

/** The answer and any warning, then the question that it answers, then what can be done. `proving` says how to get a proof. */
export function problemBoundLines(name: string, result: ProblemBoundResult, proving?: string): string[] {
  const { tight, notes } = result;
  const question = ['', ...questionLines(name, result)];
  if (tight.upper === undefined) {
    const next =
      tight.status === 'unbounded'
        ? ['', ...(result.sharp ? [] : [looseGrowth(result)]), 'worst-case shows a case in which it is large.']
        : [];
    return [...verdictLines(tight.status, result), ...assumptionLines(result), ...question, ...next];
  }
  const { status, lower, upper, evidence } = tight;
  const rounding = tight.onlyAsRounded?.includes('lower')
    ? ', the lower bound with irrational numbers rounded to about 17 digits'
    : '';
  const basis = evidence === 'checked' ? `What is shown was checked in exact arithmetic${rounding}.` : ESTIMATE_KEY;
  return [
    ...intervalRows(result, status, tight),
    ...assumptionLines(result),
    ...question,
    '',
    ...notes,
    ...(status === 'time-limit' ? ['The work was stopped early; allow more time to close the gap.'] : []),
    ...(status === 'inaccurate' && upper < Infinity ? ['Rounding kept the gap open; fewer steps often help.'] : []),
    ...toleranceLines(status, tight),
    ...(lower > -Infinity ? [sharpness(result)] : []),
    ...(upper < Infinity || lower > -Infinity ? [basis + (proving && upper < Infinity ? ` ${proving}` : '')] : []),
  ];
}

export function problemMultiplierLines({ tight: { multipliers = [] } }: ProblemBoundResult): string[] {
  const rows = multipliers.map(({ label, value }) => [label, shortText(value)]);
  return rows.length > 0 ? ['', 'Multipliers:', '', ...indented(rows)] : [];
}

/** A side of a proof, exactly if that is short, and else rounded outwards. */
export function claimText(objective: string, stored: Stored, side: Side): string {
  const bound =
    exactText(stored, side) ??
    toText(roundTo(Rational.parse(stored[side] ?? '') as Rational, PROOF_DIGITS, side === 'upper' ? 'up' : 'down'));
  return `${objective} ${side === 'upper' ? '≤' : '≥'} ${bound}`;
}

export function problemProofLines(proved: ProblemProved & ProblemStatement): string[] {
  const rows = provedLines(proved.proof, (stored, side) => [claimText(proved.objective, stored, side)]);
  return [...rows, ...roundingLines(proved, proved.proof)];
}

/** A proof by itself, with the question and the caveats that the command gives with the bound before it. */
export const problemProofInFull = (name: string, proved: ProblemProved & ProblemStatement): string[] => [
  ...problemProofLines(proved),
  ...assumptionLines(proved),
  ...questionLines(name, proved),
  ...(proved.proof.lower ? [sharpness(proved)] : []),
];

export function listingLines({ problem, notes }: Pick<ProblemVerdict, 'problem' | 'notes'>): string[] {
  const lines = listingOf(problem.source.trimEnd());
  const given = Object.entries(problem.set).map(([name, value]) => `${name} = ${value.replace(/\s+/g, ' ')}`);
  return [
    `Theorem. Take this problem${given.length > 0 ? `, with ${given.join(', ')} in place of its own values` : ''}:`,
    '',
    ...lines.map((line, k) => `  ${String(k + 1).padStart(String(lines.length).length)} | ${line}`.trimEnd()),
    '',
    ...(notes.length > 0 ? [...notes, ''] : []),
  ];
}

export function problemTheoremLines(verdict: ProblemVerdict): string[] {
  const statement = verdict as ProblemStatement;
  const { upper, lower } = verdict.exact ?? {};
  return [
    ...listingLines(verdict),
    ...questionLines('That is the problem', statement),
    '',
    ...(upper
      ? [
          ...scopeOf('upper', verdict),
          'In every dimension, for all members of these classes and every choice that it leaves open:',
          `  ${claimText(statement.objective, { upper, lower }, 'upper')}`,
        ]
      : []),
    ...(lower
      ? [
          ...scopeOf('lower', verdict),
          statement.sharp
            ? 'For some such members and choices:'
            : 'For some samples that meet the conditions of these classes:',
          `  ${claimText(statement.objective, { upper, lower }, 'lower')}`,
        ]
      : []),
    ...assumptionLines(statement),
    '',
    ...(lower ? [sharpness(statement)] : []),
    ...(statement.rounded > 0
      ? roundingLines({ ...statement, ...verdict }, verdict.exact)
      : ['No number was rounded.']),
  ];
}

export function problemWorstCaseText(name: string, result: ProblemWorstCase): CaseText {
  const question = [...assumptionLines(result), '', ...questionLines(name, result)];
  if (!result.vectors && (result.status === 'unbounded' || result.status === 'infeasible'))
    return withoutCase(
      ...verdictLines(result.status, result),
      ...question,
      ...(result.status === 'unbounded'
        ? ['', 'No case was found to show; allow more time, or take fewer steps.']
        : []),
    );
  if (!result.vectors)
    return withoutCase(
      ...intervalRows(result, result.status, result),
      ...question,
      '',
      'No worst case was found.',
      ...result.notes,
      ...(result.evidence === 'checked' ? [] : [ESTIMATE_KEY]),
    );
  const { dimension, vectors, samples, value, status, objective, checked } = result;
  const isShown = dimension <= MOST_SHOWN_DIMENSIONS;
  const sizes = [
    ...Object.values(vectors),
    ...Object.values(samples).flatMap((list) => list.flatMap(({ x, g }) => [x, g])),
  ].map((vector) => Math.hypot(...vector));
  const largest = sizes.reduce((most, size) => Math.max(most, size), 0);
  const noise = 1e-13 * largest;
  // A counterexample is checked by hand, and its value may be a small difference of large terms.
  const lost = status === 'unbounded' ? Math.floor(Math.log10(Math.max(1, largest ** 2 / value))) : 0;
  const digits = Math.min(15, 6 + lost);
  const text = (vector: readonly number[]): string =>
    (isShown ? vector : [Math.hypot(...vector)])
      .map((entry) => shortText(Math.abs(entry) < noise ? 0 : entry, digits))
      .join(', ');
  const head = (letter: string): string => (isShown ? letter : `‖${letter}‖`);
  const worse =
    status !== 'optimal' && checked && checked.lower - value > 1e-6 * Math.abs(value)
      ? [`A worse case is known to exist, with ${objective} ≥ ${roundedText(checked.lower, 'down')}.`]
      : [];
  const isUnbounded = status === 'unbounded';
  const summary = [
    ...(isUnbounded
      ? verdictLines(status, result)
      : [
          ...scopeOf('upper', result),
          ...indented([upperRow(result, status, result), [LOWER, `${objective} ≈ ${shortText(value)}`]]),
        ]),
    ...question,
    '',
    isUnbounded
      ? `It is ${shortText(value)} in this case, which has dimension ${dimension}.`
      : `The worst case found has the value ${shortText(value)} and dimension ${dimension}.`,
  ];
  const coordinates = [
    ...(isShown ? [] : [ONLY_LENGTHS]),
    '',
    ...indented(Object.entries(vectors).map(([own, vector]) => [own, text(vector)])),
    ...Object.entries(samples).flatMap(([own, list]) => [
      '',
      `Samples of ${own}:`,
      '',
      ...indented([
        [head('x'), head('g'), list[0]?.f === undefined ? '' : 'f'],
        ...list.map(({ x, g, f }) => [text(x), text(g), f === undefined ? '' : shortText(f, digits)]),
      ]),
    ]),
  ];
  const remarks = [
    '',
    ...(isUnbounded ? [] : result.notes),
    ...toleranceLines(status, result),
    ...worse,
    ...(!isUnbounded && isEstimate(result, 'upper') ? [ESTIMATE_KEY] : []),
    result.sharp
      ? 'Real functions and operators of these classes pass through these samples, to about 8 digits.'
      : isUnbounded
        ? looseGrowth(result)
        : sharpness(result),
  ];
  return { summary, vectors: coordinates, remarks };
}
