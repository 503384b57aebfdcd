import type { ProblemWorstCase } from '../analysis/problem/worst-case.js';
import type { Statement } from '../analysis/table/statement.js';
import type { WorstCaseResult, WorstFunction } from '../analysis/table/worst-case.js';
import { checkKind, isRecord, TEXT } from '../arguments.js';
import { invalid } from '../errors.js';
import { classText, measureText } from '../formats/inequality.js';
import { numbersIterates } from '../methods/method.js';
import { checkOptions } from '../methods/options.js';
import { legendKey, numbered, polyline, type Style, series, seriesStyle } from './marks.js';
import { MARGIN, Panel } from './panel.js';
import { along, levelCurves, principalAxes } from './plane.js';
import { plotCase } from './problem/figure.js';
import { captioned, element, formula, label } from './svg.js';

const [WIDTH, HEIGHT, FOOTER] = [440, 340, 30];
const CURVE: Style = { colour: '#000000', width: 1.6 };
const LEVEL: Style = { colour: '#a0a0a0', width: 0.8 };
const ITERATES: Style = { ...seriesStyle(1), marker: seriesStyle(0).marker, dash: '4 3', width: 1 };
const CURVE_SAMPLES = 300;

const NAMES = { huber: 'Huber function', quadratic: 'Quadratic', interpolated: 'Worst-case function' };

function isResult(result: unknown): boolean {
  if (!isRecord(result) || typeof result.iterate !== 'string' || typeof result.status !== 'string') return false;
  const { functions } = result;
  const isRun = (run: Record<string, unknown>): boolean =>
    [run.value, run.dimension].every(Number.isFinite) && [run.points, run.gradients, run.values].every(Array.isArray);
  const isFunction = (found: unknown): boolean => isRecord(found) && typeof found.f === 'function' && isRun(found);
  return (
    !functions || (isRun(result) && Array.isArray(functions) && functions.length > 0 && functions.every(isFunction))
  );
}

/** A standalone SVG of each worst function with its numbered iterates; above one dimension, of their path and values. */
export function plotWorstCase(
  result: WorstCaseResult | ProblemWorstCase,
  options?: { /** The method's name. */ readonly label?: string },
): string {
  // `results.map(plotWorstCase)` passes an index.
  const { label: name = '' } = checkOptions('plotWorstCase', typeof options === 'number' ? undefined : options, {
    takes: { label: TEXT },
  }).value;
  if (isRecord(result) && 'objective' in result) {
    if (isRecord(result.vectors) && isRecord(result.samples))
      return plotCase(result as Parameters<typeof plotCase>[0], name);
    throw invalid(`there is no worst case to plot, since the status is ${result.status}`);
  }
  return plotFunctions(result as WorstCaseResult, name);
}

function plotFunctions(result: WorstCaseResult, title: string): string {
  checkKind('the argument of plotWorstCase', result, {
    need: 'a result of worstCase, with its functions',
    test: isResult,
  });
  if (!result.functions) throw invalid(`there is no function to plot, since the status is ${result.status}`);
  const { functions, dimension, iterate } = result;
  const panels =
    dimension === 1
      ? functions.map((found, k) => graph(found, result, k * WIDTH))
      : [plane(functions[0]), history(functions[0], result)];
  const N = result.points.length - 1;
  const iterates = result.sequence === 'primary' ? `iterates x_i, then ${iterate}` : `iterates x_0, …, x_${N}`;
  const keys: [Style, string][] = [
    dimension === 1
      ? [CURVE, 'f(x) − f*']
      : [LEVEL, dimension === 2 ? 'level curves of f' : 'level curves in this plane'],
    [ITERATES, numbersIterates(result, N) ? iterates : `gradients taken at p_i; p_${N} = ${iterate}`],
  ];
  const legend = keys.map(([style, name], k) => {
    const [x, y] = [MARGIN.left + k * (dimension === 1 ? 130 : 200), HEIGHT + 12];
    return legendKey([x, y], style) + formula({ x: x + 36, y: y + 4 }, name);
  });
  const caption = {
    title,
    lines: [`The worst case over ${classText(result)}${result.initial === 'value' ? ', with f(x_0) − f* = 1' : ''}`],
    isAboveTitles: true,
  };
  return captioned(panels.length * WIDTH, HEIGHT + FOOTER, caption, ...panels, ...legend);
}

const outcome = ({ value }: WorstFunction, statement: Statement): string =>
  `${measureText(statement)} = ${value.toPrecision(5)}`;

function graph(found: WorstFunction, statement: Statement, left: number): string {
  const reach = Math.max(...found.points.map(([x]) => Math.abs(x)));
  const xs = Array.from({ length: CURVE_SAMPLES + 1 }, (_, k) => reach * ((2 * k) / CURVE_SAMPLES - 1));
  const ys = xs.map((x) => found.f([x]));
  const panel = new Panel(left, WIDTH, HEIGHT, { title: 'x − x*', values: xs }, { title: 'f(x) − f*', values: ys });
  return [
    panel.frame(`${NAMES[found.kind]}: ${outcome(found, statement)}`),
    polyline(
      xs.map((x, k) => panel.at(x, ys[k])),
      CURVE,
    ),
    numbered(
      found.points.map(([x], i) => panel.at(x, found.values[i])),
      ITERATES,
      (i) => (found.points[i][0] < 0 ? -1 : 1),
    ),
  ].join('\n');
}

/** The iterates in the plane through x* that holds most of them. */
function plane({ points, dimension, f }: WorstFunction): string {
  const [first, second] = principalAxes(points).map((axis) =>
    along(points[0], axis) < 0 ? axis.map((entry) => -entry) : axis,
  );
  const [xs, ys] = [first, second].map((axis) => points.map((x) => along(x, axis)));
  const panel = new Panel(
    0,
    WIDTH,
    HEIGHT,
    { title: 'first principal direction', values: [0, ...xs] },
    { title: 'second principal direction', values: [0, ...ys] },
  );
  const [x, y] = panel.at(0, 0);
  return [
    panel.frame(
      dimension === 2 ? 'Path of the iterates' : `Path of the iterates, projected from ${dimension} dimensions`,
    ),
    levelCurves(
      panel,
      (a, b) => f(first.map((entry, d) => a * entry + b * second[d])),
      points.length * dimension > 2000 ? 24 : 70,
      LEVEL,
    ),
    element('path', { d: `M${x - 4} ${y}h8m-4 -4v8`, stroke: 'black', 'stroke-width': 1.5 }) +
      label({ x: x + 6, y: y + 13 }, 'x*'),
    numbered(
      xs.map((a, i) => panel.at(a, ys[i])),
      ITERATES,
      () => 1,
    ),
  ].join('\n');
}

function history(found: WorstFunction, statement: Statement): string {
  const { measure } = statement;
  const vectors = measure === 'gradient' ? found.gradients : found.points;
  const values = measure === 'value' ? found.values : vectors.map((vector) => Math.hypot(...vector) ** 2);
  const isByIterate = numbersIterates(statement, values.length - 1);
  const isLog = Math.min(...values) > 0 && Math.max(...values) > 30 * Math.min(...values);
  const panel = new Panel(
    WIDTH,
    WIDTH,
    HEIGHT,
    { title: isByIterate ? 'iteration i' : 'gradient call i', values: [...values.keys()], isWhole: true },
    { title: measureText({ measure, iterate: isByIterate ? 'x_i' : 'p_i' }), values, isLog },
  );
  return (
    panel.frame(outcome(found, statement)) +
    series(
      values.map((value, i) => panel.at(i, value)),
      ITERATES,
    )
  );
}
