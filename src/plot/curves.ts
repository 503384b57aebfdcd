// Bounds against one parameter.
import { invalid } from '../errors.js';
import type { Axes } from './axes.js';
import { CROSS, legendKey, marker, series, seriesStyle } from './marks.js';
import { MARGIN, Panel } from './panel.js';
import { type Caption, captioned, label, textWidth } from './svg.js';

const [WIDTH, HEIGHT, LEGEND_LINE] = [520, 380, 20];

export interface Curve {
  /** Nothing, where the caption names the only curve. */
  readonly name?: string;
  /** `y` is infinite where there is no bound. */
  readonly points: readonly { readonly x: number; readonly y: number; readonly isOptimal: boolean }[];
}

export interface Frame extends Caption {
  readonly across: string;
  readonly up: string;
  readonly axes: Axes;
  /** What a cross means, if not that a bound is not optimal. */
  readonly crossed?: string;
}

/** A point that is not optimal gets a cross, at the top if it has no bound at all. */
export function plotCurves(curves: readonly Curve[], { across, up, axes, crossed, ...caption }: Frame): string {
  const all = curves.flatMap(({ points }) => points);
  const xs = all.map(({ x }) => x);
  const ys = all.map(({ y }) => y).filter(Number.isFinite);
  if ((axes === 'log' && xs.some((x) => x <= 0)) || (axes !== 'linear' && ys.some((y) => y <= 0)))
    throw invalid(`${axes} axes cannot show numbers that are not positive; choose linear ones`);
  const panel = new Panel(
    0,
    WIDTH,
    HEIGHT,
    { title: across, values: xs, isLog: axes === 'log', isWhole: xs.every(Number.isInteger), isVerbatim: true },
    {
      title: up,
      values: ys,
      isLog: axes !== 'linear',
      isVerbatim: caption.isVerbatim,
      ticks: ys.length > 0 ? undefined : [],
    },
  );
  const lines = curves.map(({ points }, k) =>
    series(
      points.map(({ x, y }) => (Number.isFinite(y) ? panel.at(x, y) : undefined)),
      seriesStyle(k),
    ),
  );
  const crosses = all
    .filter(({ isOptimal }) => !isOptimal)
    .map(({ x, y }) => marker([panel.x(x), Number.isFinite(y) ? panel.y(y) : MARGIN.top], CROSS));

  const keys = [
    ...curves.flatMap(({ name }, k) => (name === undefined ? [] : { name, style: seriesStyle(k) })),
    ...(crosses.length > 0
      ? [{ name: crossed ?? (ys.length < all.length ? 'not optimal (top: no bound)' : 'not optimal'), style: CROSS }]
      : []),
  ];
  const legend = keys.map(({ name, style }, k) => {
    const y = MARGIN.top + 10 + k * LEGEND_LINE;
    return (
      (style === CROSS ? marker([WIDTH + 15, y], style) : legendKey([WIDTH, y], style)) +
      label({ x: WIDTH + 36, y: y + 4 }, name)
    );
  });
  const width = WIDTH + Math.max(0, ...keys.map(({ name }) => 50 + textWidth(name)));
  const height = Math.max(HEIGHT, MARGIN.top + (keys.length + 1) * LEGEND_LINE);
  return captioned(width, height, caption, panel.frame(''), ...lines, ...crosses, ...legend);
}
