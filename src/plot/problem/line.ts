// A case in one dimension: the graph of each function and operator, with the iterates on it.
import { lineKey, type Storey, WIDTH } from '../column.js';
import { marker, type Position, polyline, type Style, seriesStyle } from '../marks.js';
import { Panel } from '../panel.js';
import { drawnRun } from './run.js';
import type { Drawn, Point, Scene } from './scene.js';
import { box, setKey, shaded } from './sets.js';

const CURVE: Style = { colour: '#000000', width: 1.5 };
const CALL: Style = { colour: '#555555', marker: seriesStyle(0).marker };
const CURVE_SAMPLES = 200;
/** With more, the figure would be taller than a page. */
const MOST_GRAPHS = 3;
/** Differences below this share of a size are the solver's noise. */
const NOISE = 1e-6;

const extent = (values: readonly number[]): [number, number] => [Math.min(...values), Math.max(...values)];
const spanOf = ({ samples }: Drawn): [number, number] => extent(samples.map(({ x }) => x[0]));
const hasValues = ({ samples }: Drawn): boolean => samples[0].f !== undefined;

/** `unit` is the size of the values on all graphs of this kind. */
function graph(member: Drawn, scene: Scene, [low, high]: Position, unit: number, height: number): Storey {
  const { name, samples, f, kind } = member;
  const cleaned = (y: number): number => (Math.abs(y) < NOISE * unit ? 0 : y);
  const calls = samples.map(({ x, g, f: value }): Position => [x[0], cleaned(value ?? g[0])]);
  const room = 0.12 * (high - low || 1);
  const grid = Array.from(
    { length: CURVE_SAMPLES + 1 },
    (_, k) => low - room + ((high - low + 2 * room) * k) / CURVE_SAMPLES,
  );
  const curve = (f ? [...grid, ...calls.map(([x]) => x)].map((x): Position => [x, cleaned(f([x]))]) : calls).toSorted(
    (a, b) => (Math.abs(a[0] - b[0]) > NOISE * room ? a[0] - b[0] : a[1] - b[1]),
  );
  const call = name.includes(' ') ? name : `${name}(x)`;
  const title = hasValues(member) || kind === 'operator' ? call : `gradient of ${name}`;
  const panel = new Panel(
    0,
    WIDTH,
    height,
    { title: 'x', values: grid, isFlush: true },
    { title, values: curve.map(([, y]) => y), isVerbatim: true, room: 0.16 },
  );
  const place = ([x]: Point): Position | undefined => {
    const y = f ? cleaned(f([x])) : calls.find(([own]) => Math.abs(own - x) <= NOISE * room)?.[1];
    return y === undefined ? undefined : panel.at(x, y);
  };
  const [line, points] = [curve, calls].map((own) => own.map(([x, y]) => panel.at(x, y)));
  // Between its calls, a member that was not built is not known.
  const style = f ? CURVE : { colour: '#888888', width: 1.5 };
  const sets = scene.members.filter((own) => own.kind === 'set');
  const [bottom, top] = panel.y.range();
  const run = drawnRun(scene, panel, {
    place: member.isComposed ? () => undefined : place,
    ...(!member.isComposed && {
      aside: { place: ([x]) => [panel.x(x), bottom], why: `on the axis: no call of ${name} there` },
    }),
    lines: [line],
    points,
  });
  return {
    height,
    parts: [
      panel.frame('', false),
      ...sets.map((set, k) => shaded(box(panel.x(spanOf(set)[0]), top + 3, panel.x(spanOf(set)[1]), bottom - 3), k)),
      polyline(line, style),
      ...points.map((at) => marker(at, CALL, 0.55)),
      ...run.parts,
    ],
    keys: [
      f
        ? lineKey(name, style)
        : {
            name: `calls of ${name}, joined`,
            draw: (at) => lineKey('', style).draw(at) + marker([at[0] + 15, at[1]], CALL, 0.55),
          },
      ...sets.map((set, k) => setKey(set.name, k)),
      ...run.keys,
    ],
  };
}

/** Where there is no graph to draw, or too many: each point against its index. */
function positions(scene: Scene, xs: readonly number[]): Storey {
  const height = 240;
  const indices = scene.paths.flatMap(({ points }) => points.map(({ index }) => index));
  const panel = new Panel(
    0,
    WIDTH,
    height,
    { title: 'index k', values: indices, isWhole: true },
    { title: 'x', values: xs, room: 0.16 },
  );
  const [left, right] = panel.x.range();
  const sets = scene.members.filter(({ kind }) => kind === 'set');
  const stops = scene.paths.flatMap(({ points }) => points);
  const run = drawnRun(scene, panel, {
    // A measured point that is an iterate has its index.
    place: (
      at,
      index = scene.measured.some((own) => own.at === at)
        ? stops.findLast((own) => own.at[0] === at[0])?.index
        : undefined,
    ) => [index === undefined ? right - 12 : panel.x(index), panel.y(at[0])],
    isNumbered: false,
  });
  const bands = sets.map((set, k) =>
    shaded(box(left + 3, panel.y(spanOf(set)[1]), right - 3, panel.y(spanOf(set)[0])), k),
  );
  return {
    height,
    parts: [panel.frame('', false), ...bands, ...run.parts],
    keys: [...sets.map((set, k) => setKey(set.name, k)), ...run.keys],
  };
}

export function onLine(scene: Scene): Storey[] {
  const { paths, singles, measured, members } = scene;
  const xs = [
    ...[...paths.flatMap(({ points }) => points), ...singles, ...measured].map(({ at }) => at[0]),
    ...members.flatMap(({ samples }) => samples.map(({ x }) => x[0])),
  ];
  const graphs = members.filter(({ kind }) => kind !== 'set');
  if (graphs.length === 0 || (graphs.length > MOST_GRAPHS && paths.length > 0)) return [positions(scene, xs)];
  const [low, high] = extent(xs);
  const slope = Math.max(...graphs.flatMap(({ samples }) => samples.map(({ g }) => Math.abs(g[0]))));
  const storeys = graphs
    .slice(0, MOST_GRAPHS)
    .map((own) =>
      graph(own, scene, [low, high], hasValues(own) ? slope * (high - low) : slope, graphs.length > 1 ? 200 : 260),
    );
  // What the graphs share is named once, below the last.
  const keys = new Map(storeys.flatMap((storey) => storey.keys.slice(1)).map((key) => [key.name, key]));
  return storeys.map((storey, k) => ({
    ...storey,
    keys: [...(graphs[k].f ? [] : storey.keys.slice(0, 1)), ...(k === storeys.length - 1 ? keys.values() : [])],
  }));
}
