// The paths and the single points of a case on a panel, with their labels and keys.
import { type Key, lineKey, markKey, type Storey } from '../column.js';
import { placedLabels, spaced, type Tag } from '../labels.js';
import { marker, type Position, type Style, series, seriesStyle, unbroken } from '../marks.js';
import type { Panel } from '../panel.js';
import type { Point, Scene } from './scene.js';

const STAR: Style = {
  colour: '#000000',
  marker: 'M0-6L1.4-1.9L5.7-1.9L2.2.7L3.5 4.9L0 2.4L-3.5 4.9L-2.2.7L-5.7-1.9L-1.4-1.9Z',
};
const PLUS: Style = { colour: '#000000', marker: 'M-5 0h10M0-5v10' };
/** Traced there and back, so that it encloses nothing and hides nothing. */
const RING: Style = { colour: '#000000', marker: 'M-7 0a7 7 0 1 0 14 0a7 7 0 1 0-14 0a7 7 0 1 1 14 0a7 7 0 1 1-14 0Z' };
const PATHS: readonly Style[] = [
  { ...seriesStyle(0), dash: '4 3', width: 1 },
  { ...seriesStyle(1), dash: '1 3', width: 1 },
  { ...seriesStyle(3), marker: seriesStyle(2).marker, dash: '6 2 1 2', width: 1 },
];
/** Above this many points, only round indices are written. */
const MOST_NUMBERED = 16;
/** Up to this many, every point gets its number, by a thin line if need be. With more, such lines would tangle. */
const MOST_CROWDED = 5;

export interface Layer {
  /** Where a point of the case stands on the panel, if it does. */
  readonly place: (at: Point, index?: number) => Position | undefined;
  /** Where it stands otherwise, off every line, and the reason for the key. */
  readonly aside?: { readonly place: (at: Point) => Position; readonly why: string };
  /** Lines and points that are there already, for labels to keep off. */
  readonly lines?: readonly (readonly Position[])[];
  readonly points?: readonly Position[];
  readonly isNumbered?: boolean;
}

interface Spot {
  readonly position: Position;
  readonly isAside: boolean;
}

export function drawnRun(
  { paths, singles, measured }: Scene,
  panel: Panel,
  { place, aside, lines = [], points = [], isNumbered = true }: Layer,
): Omit<Storey, 'height'> {
  const spotOf = (at: Point, index?: number): Spot | undefined => {
    const position = place(at, index);
    return position ? { position, isAside: false } : aside && { position: aside.place(at), isAside: true };
  };
  const shown = paths.flatMap(({ name, points: own }, k) => {
    const stops = own.flatMap(({ at, index }) => {
      const spot = spotOf(at, index);
      return spot ? { ...spot, index } : [];
    });
    const line = stops.map(({ position, isAside }) => (isAside ? undefined : position));
    return stops.length > 0 ? { name, stops, line, style: PATHS[k] } : [];
  });
  const placed = <T extends { readonly at: Point }>(list: readonly T[]): (T & Spot)[] =>
    list.flatMap((own) => {
      const spot = spotOf(own.at);
      return spot ? { ...own, ...spot } : [];
    });
  const [marked, ringed] = [placed(singles), placed(measured)];
  const spots = [...shown.flatMap((path) => path.stops), ...marked, ...ringed];
  const { stops = [] } = (isNumbered && shown[0]) || {};
  const stride = stops.length > MOST_NUMBERED ? 5 * Math.ceil(stops.length / 51) : 1;
  const numbered = new Set([
    ...stops.slice(-1),
    ...stops.slice(0, 1),
    ...stops.filter(({ index }) => index % stride === 0),
  ]);
  const numbers = Array.from(numbered, ({ index, position }) => ({ at: position, text: String(index) }));
  const tags: Tag[] = [
    ...marked.map(({ name, position }) => ({ at: position, text: name })),
    ...(stops.length > MOST_CROWDED ? spaced(numbers, 2) : numbers),
  ];
  const [[left, right], [bottom, top]] = [panel.x.range(), panel.y.range()];
  const keys: Key[] = [
    ...shown.map(({ name, style }, k) => lineKey(k === 0 && isNumbered ? `${name}, numbered` : name, style)),
    ...(ringed.length > 0 ? [markKey(`measured: ${ringed.map(({ name }) => name).join(', ')}`, RING)] : []),
    ...(aside && spots.some(({ isAside }) => isAside) ? [markKey(aside.why, { colour: 'none' })] : []),
  ];
  const parts = [
    ...ringed.map(({ position }) => marker(position, RING)),
    ...shown
      .toReversed()
      .flatMap(({ stops: own, line, style }) => [
        series(line, style),
        ...own.flatMap(({ position, isAside }) => (isAside ? marker(position, style) : [])),
      ]),
    ...marked.map(({ position, isSolution }) => marker(position, isSolution ? STAR : PLUS)),
    placedLabels(
      tags,
      [left, top, right, bottom],
      [...points, ...spots.map(({ position }) => position)],
      [...lines, ...shown.flatMap(({ line }) => unbroken(line))],
      ringed.map(({ position }) => position),
    ),
  ];
  return { parts, keys };
}
