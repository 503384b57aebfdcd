// From the numbers as a file gives them to steps h in units of 1/L. They stay text, so that they stay exact.
import { option } from '../../controls.js';
import { invalid } from '../../errors.js';
import { checkCount, checkSteps, LIMITS } from '../../limits.js';
import { positive } from '../../methods/function-class.js';
import { isTable } from '../../methods/method.js';
import { tryEvaluate } from '../../methods/scalar.js';
import type { StepTable } from '../../methods/table.js';
import type { ReadOptions } from './reading.js';

export type TypedSteps = StepTable<string> | { readonly schedule: readonly string[] };

const hasRows = (steps: TypedSteps): steps is StepTable<string> => isTable(steps);

export function adjusted(
  given: TypedSteps,
  { cumulative, absolute, L, repeat }: ReadOptions,
): { method: TypedSteps; notes: string[] } {
  let method = given;
  const notes: string[] = [];
  if (cumulative) {
    if (!hasRows(method))
      throw invalid('this is one line of numbers, but cumulative steps are a table whose row i has i entries');
    method = differences(method);
    notes.push('The entries were read as cumulative: x_i = x_0 − (1/L)Σ α_{i,k}∇f(x_k).');
  }
  if (absolute) {
    if (L === undefined) throw invalid(`${option('absolute')} needs ${option('L')}, to put the steps in units of 1/L`);
    positive('L', L);
    const scaled = (cells: readonly string[]): string[] =>
      cells.map((cell) => (cell === '0' ? cell : `(${cell})*(${L})`));
    method = hasRows(method) ? method.map(scaled) : { schedule: scaled(method.schedule) };
    notes.push(`The steps were multiplied by L = ${L}, to put them in units of 1/L.`);
  }
  if (repeat !== undefined && checkCount('repeat', repeat) > 1) {
    const pattern = hasRows(method) ? diagonalOf(method) : method.schedule;
    checkSteps(pattern.length * repeat, LIMITS.relaxedSteps, 'a step table');
    method = { schedule: Array(repeat).fill(pattern).flat() };
    notes.push(`A pattern of length ${pattern.length} was run ${repeat} times.`);
  }
  return { method, notes };
}

/** h_{i,k} = α_{i,k} − α_{i−1,k} */
const differences = (alpha: StepTable<string>): string[][] =>
  alpha.map((row, i) =>
    row.map((cell, k) => (k === i ? cell : cell === alpha[i - 1][k] ? '0' : `(${cell})-(${alpha[i - 1][k]})`)),
  );

function diagonalOf(table: StepTable<string>): string[] {
  const row = table.findIndex((cells, i) => cells.some((cell, k) => k < i && tryEvaluate(cell) !== 0));
  if (row >= 0)
    throw invalid(`${option('repeat')} is for a schedule, and row ${row + 1} of this table uses an earlier gradient`);
  return table.map((cells, i) => cells[i]);
}
