// The worst case of a problem file: where its iterates lie, and below that the measure at each.
import { parametersText } from '../../formats/inequality.js';
import { column, type Key, markKey, type Storey, WIDTH } from '../column.js';
import { marker, polyline, type Style, seriesStyle, unbroken } from '../marks.js';
import { MARGIN, Panel } from '../panel.js';
import { textWidth } from '../svg.js';
import { onLine } from './line.js';
import { inPlane } from './plane.js';
import { type Case, sceneOf } from './scene.js';

const HEIGHT = 210;
const MEASURED: Style = { colour: '#000000', marker: seriesStyle(0).marker, width: 1 };
const INTERPOLATED: Style = { ...MEASURED, isHollow: true };
const OUTSIDE: Style = { ...MEASURED, marker: seriesStyle(2).marker };
/** Values that differ by more than this factor go on a log axis. */
const WIDE_RANGE = 30;
/** A value this far below the last is zero, to the accuracy of the case. */
const NOISE = 1e-5;

function measures({ history, objective }: Case): Storey[] {
  const iterations = history?.iterations ?? [];
  const known = iterations.flatMap((own) => (own.value === undefined ? [] : { ...own, value: own.value }));
  const outside = iterations.filter(({ isOutside }) => isOutside);
  if (known.length === 0 || known.length + outside.length < 2) return [];
  const values = known.map(({ value }) => value);
  const [least, most] = [Math.min(...values), Math.max(...values)];
  const counter = history?.counter;
  const panel = new Panel(
    0,
    WIDTH,
    HEIGHT,
    {
      title: counter ? `iteration k, in place of ${counter}` : 'iteration k',
      values: iterations.map(({ k }) => k),
      isWhole: true,
      isVerbatim: true,
    },
    {
      title: objective.length > 22 ? 'objective' : objective,
      ...(least > NOISE * Math.abs(values[values.length - 1]) && most > WIDE_RANGE * least
        ? { values, isLog: true }
        : { values: [0, ...values] }),
      isVerbatim: true,
    },
  );
  const lines = unbroken(iterations.map(({ k, value }) => (value === undefined ? undefined : panel.at(k, value))));
  const size = known.length > 16 ? 0.65 : 1;
  const marks = [
    ...known.map(({ k, value, isInterpolated }) =>
      marker(panel.at(k, value), isInterpolated ? INTERPOLATED : MEASURED, size),
    ),
    ...outside.map(({ k }) => marker([panel.x(k), MARGIN.top], OUTSIDE, size)),
  ];
  const keys: Key[] = [
    ...(known.some(({ isInterpolated }) => isInterpolated)
      ? [markKey('interpolated: the run makes no call there', INTERPOLATED)]
      : []),
    ...(outside.length > 0 ? [markKey('not finite: a point is outside its set', OUTSIDE)] : []),
    ...(known.length + outside.length < iterations.length
      ? [markKey('no mark: this case does not settle the value', { colour: 'none' })]
      : []),
  ];
  return [
    { height: HEIGHT, parts: [panel.frame(''), ...lines.map((line) => polyline(line, MEASURED)), ...marks], keys },
  ];
}

export function plotCase(found: Case & { readonly status: string }, name = ''): string {
  const { dimension, objective, value, status, sharp } = found;
  const scene = sceneOf(found);
  const isEmpty = scene.members.length === 0 && scene.paths.length === 0;
  const singles = Object.entries(found.vectors).map(([own, at]) => ({ name: own, at, isSolution: false }));
  const shown = isEmpty ? { ...scene, singles } : scene;
  const places = isEmpty && singles.length === 0 ? [] : dimension === 1 ? onLine(shown) : [inPlane(shown, dimension)];
  const what = status === 'optimal' ? (sharp ? 'Worst case' : 'Worst case of the inequalities') : `A case (${status})`;
  const reached = `≈ ${Number(value.toPrecision(5))}`;
  const lines = [
    ...(textWidth(`${what}: ${objective} ${reached}`) < WIDTH
      ? [`${what}: ${objective} ${reached}`]
      : [objective, `${what} ${reached}`]),
    parametersText([found]).join(', '),
    dimension > 2 ? `The points are projected from ${dimension} dimensions` : '',
  ];
  return column({ title: name, lines, isVerbatim: true }, [...places, ...measures(found)]);
}
