import type { Proved } from '../analysis/table/prove.js';
import type { BoundResult, RelaxedBound } from '../analysis/table/result.js';
import type { Statement } from '../analysis/table/statement.js';
import { controls, hasOption, option } from '../controls.js';
import { classText } from '../formats/inequality.js';
import { earnedDigits, roughText } from '../formats/numbers.js';
import {
  adviceFor,
  basisText,
  indented,
  lmiName,
  provedLines,
  provedSide,
  sideInequality,
  tightRows,
  unboundedText,
} from './common.js';

function relaxedRow(statement: Statement, relaxed: RelaxedBound): string[] {
  const text =
    relaxed.value === undefined
      ? 'no bound'
      : sideInequality(
          statement,
          { ...relaxed, upper: relaxed.value, lower: 0 },
          'upper',
          earnedDigits(relaxed.least, relaxed.value),
        );
  return [`relaxed ${lmiName(statement)}`, relaxed.status, text];
}

/** The answer, then the question that it answers, then what can be done. `echo` says what was read. */
export function boundLines(result: BoundResult, suggestsProof: boolean, echo: readonly string[] = []): string[] {
  const { relaxed, tight } = result;
  const rows = relaxed ? [relaxedRow(result, relaxed)] : [];
  if (tight)
    rows.unshift(
      ...(tight.status === 'unbounded'
        ? [['tight', tight.status, 'no bound']]
        : tightRows(result, tight.status, tight)),
    );
  const advice = new Set<string>();
  for (const { status } of [relaxed, tight].filter((half) => half !== undefined)) {
    const next = tight || !hasOption('tight') ? '' : ` Try ${option('tight')}.`;
    if (status === 'infeasible')
      advice.add(
        `${lmiName(result)} has no feasible point for these steps. This does not mean that the method diverges.${next}`,
      );
    else if (status === 'unbounded') advice.add(unboundedText());
    else if (relaxed?.value !== undefined || tight?.lower || status === 'time-limit')
      for (const line of adviceFor(status)) advice.add(line);
  }
  if (relaxed?.value || tight?.lower || (tight?.upper ?? Infinity) < Infinity)
    advice.add(basisText(tight ?? {}, relaxed ?? {}) + (suggestsProof ? ` ${controls().proving}` : ''));
  return [
    ...indented(rows),
    '',
    `Over all ${classText(result)}.`,
    ...echo,
    ...(advice.size > 0 ? ['', ...advice] : []),
  ];
}

export function proofLines(proved: Proved & Statement): string[] {
  const rows = provedLines(proved.proof, (stored, side) => [
    provedSide(proved, proved[side] as number, stored, side),
    `backed off by ${roughText(proved.backOff[side] ?? 0)}`,
  ]);
  const rounding = proved.rounded
    ? ['Irrational numbers were rounded to about 16 digits. The proof is about the steps as stored.']
    : [];
  return [...rows, ...rounding];
}
