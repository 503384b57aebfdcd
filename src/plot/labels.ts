// Names beside points, each where it covers no other name and no point.
import type { Position } from './marks.js';
import { element, label, textWidth } from './svg.js';

export interface Tag {
  readonly at: Position;
  readonly text: string;
  /** Whether it is left out sooner than joined to its point by a line. */
  readonly isOptional?: boolean;
}

type Box = readonly [left: number, top: number, right: number, bottom: number];

const HEIGHT = 12;
/** Half the size of a marker. Points that are nearer than this share a label. */
const MARK = 4;
/** What a ring around a point adds to that. */
const RING = 3.5;
/** From a point to its label. Beyond the first, a thin line joins them. */
const DISTANCES = [6, 15, 26];
const DIRECTIONS = [45, 135, 90, 315, 225, 270, 0, 180].map((degrees) => (degrees * Math.PI) / 180);

const overlap = (a: Box, b: Box): boolean => a[0] < b[2] && b[0] < a[2] && a[1] < b[3] && b[1] < a[3];
const around = ([x, y]: Position, across: number, up = across): Box => [x - across, y - up, x + across, y + up];

/** A line as points that are close enough for no label to fit between them. */
function dotted(line: readonly Position[]): Position[] {
  return line.slice(1).flatMap(([x, y], k) => {
    const [a, b] = line[k];
    const count = Math.min(200, Math.ceil(Math.hypot(x - a, y - b) / MARK));
    return Array.from({ length: count }, (_, i): Position => [a + ((x - a) * i) / count, b + ((y - b) * i) / count]);
  });
}

function merged(tags: readonly Tag[]): Tag[] {
  const groups: Tag[][] = [];
  for (const tag of tags) {
    const near = groups.find(([{ at }]) => Math.hypot(at[0] - tag.at[0], at[1] - tag.at[1]) < MARK);
    if (near) near.push(tag);
    else groups.push([tag]);
  }
  return groups.map((group) => {
    const texts = [...new Set(group.map(({ text }) => text))].sort((a, b) =>
      a.localeCompare(b, 'en', { numeric: true }),
    );
    // Numbers and names are cut short apart, so that a run of iterates keeps its last.
    const text = [true, false]
      .map((isNumber) => texts.filter((own) => Number.isInteger(Number(own)) === isNumber))
      .flatMap((own) => (own.length > 4 ? [...own.slice(0, 2), '…', own.at(-1)] : own))
      .join(', ');
    return { at: group[0].at, text, isOptional: group.every(({ isOptional }) => isOptional) };
  });
}

/** The first `needed` tags, and those of the rest whose labels fit side by side, so that they read in their points' order. */
export function spaced(tags: readonly Tag[], needed: number): Tag[] {
  const kept = tags.slice(0, needed);
  for (const tag of tags.slice(needed)) {
    const fits = kept.every(({ at, text }) => {
      const apart = Math.hypot(at[0] - tag.at[0], at[1] - tag.at[1]);
      return apart < MARK / 4 || apart > textWidth(text + tag.text) / 2 + HEIGHT;
    });
    if (fits) kept.push({ ...tag, isOptional: true });
  }
  return kept;
}

/** Earlier tags choose first, and one with no room in the `frame` is left out. Crossing the `lines` is a last resort. */
export function placedLabels(
  tags: readonly Tag[],
  frame: Box,
  points: readonly Position[],
  lines: readonly (readonly Position[])[],
  rings: readonly Position[] = [],
): string {
  const taken = [...points.map((at) => around(at, MARK)), ...rings.map((at) => around(at, MARK + RING / 2))];
  const strokes = lines.flatMap(dotted).map((at) => around(at, 1));
  const placed = merged(tags).flatMap(({ at, text, isOptional }) => {
    const extra = rings.some(([x, y]) => Math.hypot(x - at[0], y - at[1]) < MARK) ? RING : 0;
    const [across, up] = [textWidth(text) / 2 + 1, HEIGHT / 2];
    const spots = DISTANCES.slice(0, isOptional ? 1 : undefined).flatMap((distance, ring) =>
      DIRECTIONS.map((angle) => {
        const [cos, sin] = [Math.cos(angle), -Math.sin(angle)];
        const near: Position = [at[0] + (distance + extra) * cos, at[1] + (distance + extra) * sin];
        const centre: Position = [near[0] + across * Math.round(cos), near[1] + up * Math.round(sin)];
        const box = around(centre, across, up);
        const gap = ([x, y]: Position): number =>
          Math.hypot(Math.max(box[0] - x, 0, x - box[2]), Math.max(box[1] - y, 0, y - box[3]));
        // With no line to its point, a label must not be nearer to another.
        const isClear = ring > 0 || points.every((other) => gap(other) > distance + extra - MARK / 4);
        return { near, centre, box, ring, isClear, cost: ring + (strokes.some((own) => overlap(own, box)) ? 1.5 : 0) };
      }),
    );
    const [spot] = spots
      .filter(({ box, isClear }) => isClear && !taken.some((own) => overlap(own, box)))
      .filter(({ box }) => box[0] > frame[0] && box[1] > frame[1] && box[2] < frame[2] && box[3] < frame[3])
      .sort((a, b) => a.cost - b.cost);
    if (!spot) return [];
    const { near, centre, box, ring } = spot;
    taken.push(box, ...(ring > 0 ? dotted([at, near]).map((own) => around(own, 1)) : []));
    const leader = { x1: at[0], y1: at[1], x2: near[0], y2: near[1], stroke: '#666', 'stroke-width': 0.5 };
    return [...(ring > 0 ? [element('line', leader)] : []), label({ x: centre[0], y: centre[1] + 4 }, text)];
  });
  return element('g', { class: 'labels', 'text-anchor': 'middle' }, ...placed);
}
