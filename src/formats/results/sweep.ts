import { csvFormatRow } from 'd3-dsv';
import type { SweepRow } from '../../analysis/sweep/grid.js';
import { aligned } from '../columns.js';
import { csvText, finiteText } from '../csv.js';
import { isAboutZero } from '../numbers.js';
import { ESTIMATE_KEY, EVIDENCE_COLUMNS, evidenceCells, sideText } from './evidence.js';

type Value = SweepRow['parameters'][string];

export const valueText = (value: Value): string =>
  typeof value === 'object' ? `[${value.map(valueText).join(', ')}]` : String(value);
export const firstLine = ({ error }: Pick<SweepRow, 'error'>): string => error?.message.split('\n')[0] ?? '';

export const pointText = ({ parameters }: Pick<SweepRow, 'parameters'>): string =>
  Object.entries(parameters)
    .map(([name, value]) => `${name} = ${valueText(value)}`)
    .join(', ');

export const parameterCells = ({ parameters }: Pick<SweepRow, 'parameters'>): string[] =>
  Object.values(parameters).map((value) => (typeof value === 'string' ? csvText(value) : valueText(value)));

export const sweepCsvHeader = (names: readonly string[]): string =>
  csvFormatRow([...names, 'upper', 'lower', 'status', 'error', ...EVIDENCE_COLUMNS]);

export const sweepCsvRow = (row: SweepRow): string =>
  csvFormatRow([
    ...parameterCells(row),
    finiteText(row.upper),
    finiteText(row.lower),
    row.status,
    csvText(firstLine(row)),
    ...evidenceCells(row),
  ]);

/** The `optimal` row with the least bound. */
const bestOf = (rows: readonly SweepRow[]): SweepRow | undefined =>
  rows.reduce<SweepRow | undefined>(
    (best, row) => (row.status === 'optimal' && row.upper < (best?.upper ?? Infinity) ? row : best),
    undefined,
  );

export function sweepLines(names: readonly string[], rows: readonly SweepRow[]): string[] {
  const side = (row: SweepRow, which: 'upper' | 'lower'): string =>
    Number.isFinite(row[which]) ? sideText(row, which, false) : '';
  const cells = rows.map((row) => [
    ...Object.values(row.parameters).map(valueText),
    side(row, 'upper'),
    side(row, 'lower'),
    row.status,
    isAboutZero(row) ? '(about 0)' : firstLine(row),
  ]);
  const best = rows.length > 1 && !rows.some(isAboutZero) ? bestOf(rows) : undefined;
  return [
    ...aligned([[...names, 'upper bound', 'lower bound', 'status'], ...cells]),
    ...(rows.some(({ evidence }) => evidence === 'residuals') ? ['', ESTIMATE_KEY] : []),
    ...(best ? ['', `The least of the optimal bounds is ${side(best, 'upper')}, at ${pointText(best)}.`] : []),
  ];
}
