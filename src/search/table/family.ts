import { invalid } from '../../errors.js';
import { type StepTable, scheduleTable } from '../../methods/table.js';

/** Which steps may vary: a whole table, one step size for each iteration, or one for all. */
export type Family = 'full' | 'schedule' | 'constant';

export const FAMILIES: readonly Family[] = ['full', 'schedule', 'constant'];

/** The table of `rows` rows that a family's parameters stand for. */
export function tableOf(family: Family, rows: number, parameters: readonly number[]): number[][] {
  if (family === 'full')
    return Array.from({ length: rows }, (_, i) => parameters.slice((i * (i + 1)) / 2, ((i + 1) * (i + 2)) / 2));
  return scheduleTable(family === 'schedule' ? parameters : Array(rows).fill(parameters[0]), 0);
}

export function parametersOf(family: Family, table: StepTable): number[] {
  const diagonal = table.map((row, i) => row[i]);
  const parameters = family === 'full' ? table.flat() : family === 'schedule' ? diagonal : diagonal.slice(0, 1);
  const rebuilt = tableOf(family, table.length, parameters);
  const row = table.findIndex((steps, i) => steps.some((h, k) => h !== rebuilt[i][k]));
  if (row >= 0)
    throw invalid(
      `row ${row + 1} of the start is not in the family ${family}; choose a wider family, or another start`,
    );
  return parameters;
}
