import type { SweepRow } from '../analysis/sweep/grid.js';
import type { RateRow } from '../analysis/sweep/rate.js';
import { invalid, quote } from '../errors.js';
import { isAboutZero } from '../formats/numbers.js';
import { estimateLines } from '../formats/results/evidence.js';
import { leadingRates, rateKind, rateValue } from '../formats/results/sweep-rate.js';
import { type Axes, axesForRate } from './axes.js';
import { plotCurves } from './curves.js';
import { isGeometric, isWide, NO_BOUND, plotHeatMap, type Swatch } from './heat-map.js';

export interface SweepCaption {
  readonly title: string;
  readonly measured: string;
  readonly setting: string;
  /** Whether `measured` and `setting` are a user's own text. */
  readonly isVerbatim: boolean;
  readonly axes?: Axes;
}

const placeOf = (names: readonly string[], parameters: SweepRow['parameters']): number[] =>
  names.map((name) => {
    const value = parameters[name];
    if (typeof value !== 'number')
      throw invalid(`there is no plot, since ${name} = ${quote(String(value))} has no place on an axis`);
    return value;
  });

/** A curve over one parameter, or a heat map over two. */
export function plotSweep(
  names: readonly string[],
  rows: readonly SweepRow[],
  { measured, setting, axes, ...rest }: SweepCaption,
): string {
  const caption = { ...rest, lines: [setting, ...estimateLines(rows)] };
  const cells = rows.map(({ parameters, upper, lower, status }) => {
    const [x, y] = placeOf(names, parameters);
    return { x, y, value: upper, isOptimal: status === 'optimal' && !isAboutZero({ status, upper, lower }) };
  });
  if (names.length > 1) return plotHeatMap(cells, names, measured, caption);

  const points = cells.map(({ x, value, isOptimal }) => ({ x, y: value, isOptimal })).sort((a, b) => a.x - b.x);
  const finite = points.filter(({ y }) => Number.isFinite(y));
  const suited = (): Axes => {
    if (names[0] === 'N' && points.every(({ x }) => x > 0))
      return axesForRate([finite.filter(({ y, isOptimal }) => isOptimal || y <= 0).map(({ x, y }) => [x, y])]);
    if (isGeometric(points.map(({ x }) => x)) && finite.every(({ y }) => y > 0)) return 'log';
    return isWide(finite.map(({ y }) => y)) ? 'semilog' : 'linear';
  };
  return plotCurves([{ points }], { ...caption, across: names[0], up: measured, axes: axes ?? suited() });
}

function swatchOf(row: RateRow): Swatch {
  if (row.status === 'proved' && rateValue(row) === Infinity)
    return { name: 'a bound that does not tend to zero', fill: '#fbeee4' };
  if (row.status === 'proved')
    return { name: `only ${rateKind(row).name}`, fill: row.order === 1 ? '#f7d9c4' : '#e9a178' };
  return row.status === 'none'
    ? { name: 'no proof found', fill: NO_BOUND }
    : { name: 'refused, or out of time', fill: '#ffffff' };
}

/** The strongest kind of rate that was proved anywhere, as a curve or a map. Points with less are marked as such. */
export function plotRates(
  names: readonly string[],
  rows: readonly RateRow[],
  { measured, setting, axes, ...rest }: SweepCaption,
): string {
  const leading = new Set(leadingRates(rows));
  const [first = { rho: 1 }] = leading;
  const { symbol, name } = rateKind(first);
  const caption = {
    ...rest,
    lines: [`Proved for every N: ${measured} falls as ${name}`, setting],
  };
  const cells = rows.map((row) => {
    const [x, y] = placeOf(names, row.parameters);
    return leading.has(row)
      ? { x, y, value: rateValue(row), isOptimal: true }
      : { x, y, value: Infinity, isOptimal: false, kind: swatchOf(row) };
  });
  if (names.length > 1) return plotHeatMap(cells, names, symbol, caption);
  const points = cells.map(({ x, value, isOptimal }) => ({ x, y: value, isOptimal })).sort((a, b) => a.x - b.x);
  const crossed = [...new Set(cells.flatMap(({ kind }) => kind?.name ?? []))].join(', or ');
  const suited = isWide([...leading].map(rateValue)) ? 'semilog' : 'linear';
  return plotCurves([{ points }], { ...caption, across: names[0], up: symbol, axes: axes ?? suited, crossed });
}
