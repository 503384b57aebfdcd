// A case in two dimensions or more: its sets and its paths, in the plane that holds most of them.
import { Matrix } from 'ml-matrix';
import { lineKey, type Storey, WIDTH } from '../column.js';
import { marker, type Position, polyline, type Style, seriesStyle } from '../marks.js';
import { MARGIN, Panel } from '../panel.js';
import { along, levelCurves, principalAxes } from '../plane.js';
import { drawnRun } from './run.js';
import type { Point, Scene } from './scene.js';
import { hullOf, setKey, shaded } from './sets.js';

const LEVEL: Style = { colour: '#b0b0b0', width: 0.7 };
const STEP: Style = { colour: '#333333', width: 0.7 };
const CALL: Style = { colour: '#555555', marker: seriesStyle(0).marker };
const LEVEL_SAMPLES = 50;
const [LEAST_HEIGHT, MOST_HEIGHT] = [130, 280];
/** Of the width, on each side, for labels. */
const ROOM = 0.09;

export function inPlane(scene: Scene, dimension: number): Storey {
  const { paths, singles, measured, members } = scene;
  const sets = members.filter(({ kind }) => kind === 'set');
  // With no path, the calls are all that there is of the run.
  const calls = (paths.length > 0 ? sets : members).flatMap(({ samples }) => samples.map(({ x }) => x));
  const all = [...[...paths.flatMap(({ points }) => points), ...singles, ...measured].map(({ at }) => at), ...calls];
  const centred = new Matrix(all.map((x) => [...x])).center('column').to2DArray();
  // Rows of zeros change no direction, and give even one point two of them.
  const axes = principalAxes([...centred, ...[0, 1].map(() => all[0].map(() => 0))]);
  const [xs, ys] = axes.map((axis) => all.map((x) => along(x, axis)));
  // One scale for both axes keeps the angles, and so what a projection or a gradient step looks like.
  const [wide, tall] = [xs, ys].map((own) => Math.max(...own) - Math.min(...own));
  const width = WIDTH - MARGIN.left - MARGIN.right;
  const scale = Math.min(
    (width * (1 - 2 * ROOM)) / wide,
    (MOST_HEIGHT - 2 * ROOM * width) / tall,
    wide > 0 ? Infinity : width,
  );
  const inner = Math.max(LEAST_HEIGHT, tall * scale + 2 * ROOM * width);
  const ends = (own: number[], size: number): number[] =>
    [-1, 1].map((side) => (Math.max(...own) + Math.min(...own) + (side * size) / scale) / 2);
  const height = inner + MARGIN.top + MARGIN.bottom;
  const direction = dimension > 2 ? 'principal direction' : 'coordinate';
  const panel = new Panel(
    0,
    WIDTH,
    height,
    { title: `first ${direction}`, values: ends(xs, width), isFlush: true },
    { title: `second ${direction}`, values: ends(ys, inner), isFlush: true },
  );
  const place = (at: Point): Position => panel.at(along(at, axes[0]), along(at, axes[1]));
  const outlines = sets.map(({ samples }) => hullOf(samples.map(({ x }) => place(x))));

  // Above two dimensions the points are off the plane, so level curves in it would mislead.
  const functions = members.filter(({ kind }) => kind === 'function');
  const [level] =
    dimension === 2 && functions.length === 1 ? functions.filter(({ f, isComposed }) => f && !isComposed) : [];
  const heightAt = (a: number, b: number): number =>
    level.f?.(axes[0].map((entry, d) => a * entry + b * axes[1][d])) ?? 0;
  const points = calls.map(place);
  // A call on a set is the projection of x + g. Where that is a point of the run, a line shows the step.
  const isKnown = (from: Point): boolean =>
    all.some((at) => at.every((entry, d) => Math.abs(entry - from[d]) * scale < 0.01));
  const steps = sets
    .flatMap(({ samples }) => samples.map(({ x, g }) => [x.map((entry, d) => entry + g[d]), x]))
    .filter(([from, to]) => isKnown(from) && from.some((entry, d) => Math.abs(entry - to[d]) * scale > 1))
    .map((ends) => ends.map(place));
  const run = drawnRun(scene, panel, { place, lines: [...outlines, ...steps], points });
  return {
    height,
    parts: [
      level ? levelCurves(panel, heightAt, LEVEL_SAMPLES, LEVEL) : '',
      ...outlines.map(shaded),
      panel.frame('', false),
      ...steps.map((step) => polyline(step, STEP)),
      ...points.map((at) => marker(at, CALL, 0.4)),
      ...run.parts,
    ],
    keys: [
      ...(level ? [lineKey(`level curves of ${level.name}`, LEVEL)] : []),
      ...sets.map(({ name }, k) => setKey(name, k)),
      ...run.keys,
      ...(steps.length > 0 ? [lineKey('projections', STEP)] : []),
      ...(points.length > 0 ? [{ name: 'calls', draw: ([x, y]: Position) => marker([x + 15, y], CALL, 0.4) }] : []),
    ],
  };
}
