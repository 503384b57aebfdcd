import { csvFormatRow } from 'd3-dsv';
import type { RateRow } from '../../analysis/sweep/rate.js';
import { aligned } from '../columns.js';
import { csvText } from '../csv.js';
import { roundedText } from '../numbers.js';
import { firstLine, parameterCells, pointText, valueText } from './sweep.js';

type Rate = Pick<RateRow, 'rho' | 'order' | 'constant'>;

/** ρ, or the constant. A bound that does not tend to zero has neither. */
export const rateValue = ({ rho, constant }: Rate): number => rho ?? constant ?? Infinity;

export const rateKind = ({ order }: Rate): { symbol: string; name: string } =>
  order === undefined ? { symbol: 'ρ', name: 'ρ^N' } : { symbol: 'c', name: order === 1 ? 'c/N' : `c/N^${order}` };

/** A proved number is short, and the double above it is no reason to print 0.8100001. */
export function rateText(rate: Rate): string {
  const value = rateValue(rate);
  const short = Number(value.toPrecision(8));
  return Math.abs(short - value) <= 2 * Number.EPSILON * value ? String(short) : roundedText(value, 'up');
}

/** The proved rows with the strongest kind of rate, the best first. Only they can be compared by one number. */
export function leadingRates(rows: readonly RateRow[]): RateRow[] {
  const proved = rows.filter((row) => rateValue(row) < Infinity);
  const strength = ({ order }: Rate): number => order ?? Infinity;
  const most = proved.reduce((best, row) => Math.max(best, strength(row)), -Infinity);
  return proved.filter((row) => strength(row) === most).sort((a, b) => rateValue(a) - rateValue(b));
}

const COLUMNS = ['rho', 'order', 'constant', 'formula', 'from'] as const;

export const rateCsvHeader = (names: readonly string[]): string =>
  csvFormatRow([...names, 'status', ...COLUMNS, 'error', 'only_as_rounded']);

export const rateCsvRow = (row: RateRow): string =>
  csvFormatRow([
    ...parameterCells(row),
    row.status,
    ...COLUMNS.map((field) => csvText(String(row[field] ?? ''))),
    csvText(firstLine(row)),
    row.onlyAsRounded?.join(' ') ?? '',
  ]);

const exactly = ({ parameters, exactParameters }: RateRow): Pick<RateRow, 'parameters'> => ({
  parameters: exactParameters ?? parameters,
});

export function rateSweepLines(names: readonly string[], rows: readonly RateRow[]): string[] {
  const told = (row: RateRow): string[] =>
    row.status === 'proved'
      ? [
          rateValue(row) < Infinity ? `${rateKind(row).symbol} = ${rateText(row)}` : 'not to zero',
          `${row.formula}${Number(row.from) > 1 ? `, for N ≥ ${row.from}` : ''}`,
        ]
      : ['', row.status === 'none' ? 'no proof found' : firstLine(row)];
  const cells = rows.map((row) => [...Object.values(exactly(row).parameters).map(valueText), row.status, ...told(row)]);
  const [best] = rows.length > 1 ? leadingRates(rows) : [];
  return [
    ...aligned([[...names, 'status', 'rate', 'at most'], ...cells]),
    ...(best
      ? ['', `The best rate is ${rateKind(best).name} with ${told(best)[0]}, at ${pointText(exactly(best))}.`]
      : []),
    ...(rows.some(({ status }) => status === 'none')
      ? ['', 'Where no proof was found, the method may still converge.']
      : []),
  ];
}
