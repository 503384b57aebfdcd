import { coordinate, element, label } from './svg.js';

export type Position = readonly [x: number, y: number];

export interface Style {
  readonly colour: string;
  readonly dash?: string;
  /** The marker's outline around the origin, as path data. */
  readonly marker?: string;
  readonly isHollow?: boolean;
  readonly width?: number;
}

// Okabe and Ito's colours. Dashes and markers differ too, so that series stay apart in greyscale.
const COLOURS = ['#0072B2', '#D55E00', '#000000', '#009E73', '#CC79A7', '#E69F00', '#56B4E9'];
const DASHES = [undefined, '6 3', '2 2', '8 3 2 3'];
const MARKERS = [
  'M-3.5 0a3.5 3.5 0 1 0 7 0a3.5 3.5 0 1 0-7 0Z',
  'M-3.2-3.2h6.4v6.4h-6.4Z',
  'M0-4.4L4.2 3.2H-4.2Z',
  'M0-4.6L4 0L0 4.6L-4 0Z',
  'M0 4.4L4.2-3.2H-4.2Z',
];

export const seriesStyle = (k: number): Style => ({
  colour: COLOURS[k % COLOURS.length],
  dash: DASHES[k % DASHES.length],
  marker: MARKERS[k % MARKERS.length],
  isHollow: k % 2 === 1,
});

/** The mark of a point that is not optimal. */
export const CROSS: Style = { colour: '#E0002A', marker: 'M-5-3.6L-3.6-5L5 3.6L3.6 5ZM5-3.6L3.6-5L-5 3.6L-3.6 5Z' };

/** Above this many, markers are drawn smaller and only round numbers are written. */
const MANY = 16;

export function polyline(positions: readonly Position[], { colour, dash, width = 1.4 }: Style): string {
  const points = positions.map((position) => position.map(coordinate).join(',')).join(' ');
  return element('polyline', {
    points,
    fill: 'none',
    stroke: colour,
    'stroke-width': width,
    'stroke-dasharray': dash,
    'stroke-linejoin': 'round',
  });
}

export function marker([x, y]: Position, { colour, marker: d, isHollow }: Style, size = 1): string {
  const transform = `translate(${coordinate(x)} ${coordinate(y)})${size === 1 ? '' : ` scale(${size})`}`;
  return d
    ? element('path', { d, transform, fill: isHollow ? 'white' : colour, stroke: colour, 'stroke-width': 1.2 })
    : '';
}

/** A line with a marker at each position, and a gap where there is none. */
export const series = (positions: readonly (Position | undefined)[], style: Style): string =>
  [
    ...unbroken(positions).map((run) => polyline(run, style)),
    ...positions.flatMap((position) => (position ? marker(position, style, positions.length > MANY ? 0.65 : 1) : [])),
  ].join('\n');

/** The runs between the places that are missing. No line may cross one of those. */
export function unbroken(positions: readonly (Position | undefined)[]): Position[][] {
  const runs: Position[][] = [[]];
  for (const position of positions) {
    if (position) runs[runs.length - 1].push(position);
    else runs.push([]);
  }
  return runs.filter(({ length }) => length > 0);
}

/** The sample of a style that stands before its name in a legend. It is 30 wide. */
export const legendKey = ([x, y]: Position, style: Style): string =>
  polyline(
    [
      [x, y],
      [x + 30, y],
    ],
    style,
  ) + marker([x + 15, y], style);

/** A series, each point with its number where there is room. `side` is −1 or 1, for where a number goes by choice. */
export function numbered(positions: readonly Position[], style: Style, side: (i: number) => number): string {
  const taken: Position[] = [];
  const isApart = ([x, y]: Position, others: readonly Position[], width: number): boolean =>
    others.every(([a, b]) => Math.abs(x - a) > width || Math.abs(y - b) > 0.85 * width);
  const last = positions.length - 1;
  const stride = positions.length > MANY ? 5 * Math.ceil(last / 50) : 1;
  const wanted = [...positions.keys()].filter((i) => i % stride === 0);
  const numbers = [...new Set([last, 0, ...wanted])].flatMap((i) => {
    const [x, y] = positions[i];
    const spots: Position[] = [
      [x + 10 * side(i), y + 9],
      [x - 10 * side(i), y - 9],
    ];
    const room = 7 + 6 * String(last).length;
    // Among many points, a number on the other side would seem to be out of turn.
    const free = spots
      .slice(0, stride > 1 ? 1 : 2)
      .find((spot) => isApart(spot, taken, room) && isApart(spot, positions, stride > 1 ? 4 : 8));
    const spot = free ?? (i === 0 || i === last ? spots[i === 0 ? 1 : 0] : undefined);
    if (!spot) return [];
    taken.push(spot);
    return label({ x: spot[0], y: spot[1] + 4 }, String(i));
  });
  return series(positions, style) + element('g', { 'text-anchor': 'middle', 'font-size': 11 }, ...numbers);
}
