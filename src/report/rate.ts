import { asRounded } from '../analysis/problem/statement.js';
import type { RateResult } from '../analysis/rate/run.js';
import type { RateFormula, RateStatement } from '../analysis/rate/statement.js';
import type { RateVerdict } from '../analysis/rate/verify.js';
import { AS_ROUNDED, assumptionLines, listingLines, questionLines } from './problem.js';

export const rateClaim = ({
  objective,
  formula,
  from,
}: {
  objective: string;
  formula?: string;
  from?: number;
}): string => `For every N ≥ ${from}:   ${objective} ≤ ${formula}`;

/** What must stand before a rate wherever it is stated. */
export const rateScope = ({ rounded }: { rounded: number }): string[] => (rounded > 0 ? [AS_ROUNDED] : []);

/** A rate is about its constants as rounded. */
export const roundedRateLines = ({ rounded }: { rounded: number }): string[] =>
  rounded > 0 ? [asRounded('upper')] : [];

export function rateLines(name: string, result: RateResult): string[] {
  const question = ['', ...questionLines(name, result)];
  if (result.status !== 'proved')
    return [
      `${result.status}: no rate was proved for ${result.objective}.`,
      ...result.notes.map((text) => `  - ${text}`),
      ...question,
    ];
  const { potential, counter, where, notes, rho } = result;
  return [
    ...rateScope(result),
    `Theorem. ${rateClaim(result)}`,
    ...assumptionLines(result),
    ...question,
    '',
    `Proof. At N = ${counter} this potential bounds the objective, and ${rho === undefined ? 'no round increases it' : 'each round shrinks it'}:`,
    '',
    `  V[${counter}] = ${potential}`,
    ...where.map((text, at) => `  ${at === 0 ? 'where' : 'and'} ${text}`),
    '',
    ...notes,
    ...roundedRateLines(result),
    'The proof was checked in exact arithmetic.',
  ];
}

export function rateTheoremLines(verdict: RateVerdict): string[] {
  const statement = verdict as RateStatement & RateFormula;
  return [
    ...listingLines(verdict),
    ...(statement.classes.length + Object.keys(statement.parameters).length > 0
      ? [...questionLines('That is the problem', statement), '']
      : []),
    ...rateScope(statement),
    'In every dimension, for all members of these classes and every choice that it leaves open:',
    `  ${rateClaim(statement)}`,
    ...assumptionLines(statement),
    '',
    ...(statement.rounded > 0 ? roundedRateLines(statement) : ['No number was rounded.']),
  ];
}
