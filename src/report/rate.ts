import { asRounded } from '../analysis/problem/statement.js';
import type { RateResult } from '../analysis/rate/run.js';
import type { RateFormula, RateStatement } from '../analysis/rate/statement.js';
import type { RateVerdict } from '../analysis/rate/verify.js';
import { claimSentence } from './claim.js';
import { AS_ROUNDED, assumptionLines, listingLines, questionLines } from './problem.js';

export const rateClaim = ({ objective, formula, from }: RateStatement & Partial<RateFormula>, first = 'For'): string =>
  `${first} every N ≥ ${from}:   ${objective} ≤ ${formula}`;

/** What must stand before a rate whose proof, of version 3, has rounded numbers. */
export const rateScope = ({ rounded }: { rounded: number }): string[] => (rounded > 0 ? [AS_ROUNDED] : []);

export function rateLines(name: string, result: RateResult): string[] {
  const { forAll, symbols = [] } = result;
  // In symbols the theorem's own sentence has the other parameters.
  const question = ['', ...questionLines(name, forAll && result.proof ? { ...result, exactParameters: {} } : result)];
  if (result.status !== 'proved')
    return [
      `${result.status}: no rate was proved for ${result.objective}.`,
      ...result.notes.map((text) => `  - ${text}`),
      ...question,
    ];
  const { potential, counter, where, notes, proof } = result;
  return [
    `Theorem. ${forAll ? claimSentence({ ...result, forAll, symbols, claim: result.formula }) : rateClaim(result)}`,
    ...assumptionLines(result),
    ...question,
    '',
    `Proof. This potential starts at or below zero, ${proof.step?.rho === '1' ? 'no round increases it' : 'each round keeps it so'}, and at the end that gives the bound:`,
    '',
    `  V[${counter}] = ${potential}`,
    ...where.map((text, at) => `  ${at === 0 ? 'where' : 'and'} ${text}`),
    '',
    ...notes,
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
    statement.rounded > 0 ? asRounded('upper') : 'No number was rounded.',
  ];
}
