import type { ClaimResult } from '../analysis/claim/run.js';
import type { ClaimStatement } from '../analysis/claim/statement.js';
import type { ClaimVerdict } from '../analysis/claim/verify.js';
import { parametersText } from '../formats/inequality.js';
import { roundedText } from '../formats/numbers.js';
import { assumptionLines, listingLines, questionLines } from './problem.js';

const MARKS: Record<string, string> = { '<=': '≤', '>=': '≥', '==': '=', '!=': '≠' };

const together = (items: readonly string[]): string =>
  [items.slice(0, -1).join(', '), items.at(-1)].filter(Boolean).join(' and ');

/** The whole claim in one line, with the parameters that are no symbols. */
export function claimSentence(statement: ClaimStatement, startsSentence = true): string {
  const { forAll, from, objective, claim } = statement;
  const conditions = [
    ...forAll.map((text) => text.replace(/[<>=!]=/g, (mark) => MARKS[mark])),
    ...(from === undefined ? [] : [`N ≥ ${from}`]),
  ];
  const values = parametersText([statement]);
  const scope = [
    ...(conditions.length > 0 ? [`for every ${together(conditions)}`] : []),
    ...(values.length > 0 ? [`with ${together(values)}`] : []),
  ].join(', ');
  const lead = startsSentence ? scope.replace(/^./, (letter) => letter.toUpperCase()) : scope;
  return `${lead && `${lead}:   `}${objective} ≤ ${claim.includes('?') ? `(${claim})` : claim}`;
}

const classLines = (name: string, statement: ClaimStatement): string[] =>
  questionLines(name, { ...statement, exactParameters: {} });

/** The fewest digits, from eight on, at which the two sides differ. */
function apart(value: number, claimed: number): string[] {
  const at = (digits: number): string[] => [roundedText(value, 'down', digits), roundedText(claimed, 'up', digits)];
  return [8, 12].map(at).find(([lower, upper]) => Number(lower) > Number(upper)) ?? at(17);
}

export function claimLines(name: string, result: ClaimResult): string[] {
  const { status, notes, counterexample } = result;
  const question = [...assumptionLines(result), '', ...classLines(name, result)];
  if (status === 'proved')
    return [
      `Theorem. ${claimSentence(result)}`,
      ...question,
      '',
      ...notes,
      'The proof was checked in exact arithmetic, with no number rounded.',
    ];
  if (!counterexample)
    return [
      `${status}: this claim was neither proved nor refuted. That does not count against it.`,
      `  ${claimSentence(result)}`,
      '',
      ...notes.map((text) => `  - ${text}`),
      ...question,
    ];
  const where = parametersText([{ exactParameters: counterexample.set }]).join(', ');
  const [value, claimed] = apart(counterexample.value, counterexample.claimed);
  return [
    'refuted: this claim is false.',
    `  ${claimSentence(result)}`,
    '',
    `${where ? `At ${where} there` : 'There'} is an instance with`,
    `  ${result.objective} ≥ ${value}, while the claim is at most ${claimed}.`,
    ...question,
    '',
    ...notes,
    'The instance is about real members of these classes, and was checked in exact arithmetic.',
  ];
}

export function claimTheoremLines(verdict: ClaimVerdict): string[] {
  const statement = verdict as ClaimStatement;
  const { symbols, from } = statement;
  const free = [...(from === undefined ? [] : ['N']), ...symbols];
  return [
    ...listingLines(verdict),
    ...classLines(`That is the problem${free.length > 0 ? `, with ${together(free)} left free` : ''}`, statement),
    '',
    'In every dimension, for all members of these classes and every choice that it leaves open:',
    `  ${claimSentence(statement)}`,
    ...assumptionLines(statement),
    '',
    'No number was rounded.',
  ];
}
