// The plane in which points of several dimensions are drawn, and level curves in it.
import { contours } from 'd3-contour';
import { Matrix, SingularValueDecomposition } from 'ml-matrix';
import { type Position, polyline, type Style } from './marks.js';
import type { Panel } from './panel.js';

const LEVELS = 12;

/** Level curves of a function over a panel, from a `samples` × `samples` grid. */
export function levelCurves(
  panel: Panel,
  height: (x: number, y: number) => number,
  samples: number,
  style: Style,
): string {
  const placeOn = (scale: Panel['x'], cell: number): number => {
    const [low, high] = scale.domain();
    return low + ((high - low) * cell) / (samples - 1);
  };
  const heights = Array.from({ length: samples ** 2 }, (_, at) =>
    height(placeOn(panel.x, at % samples), placeOn(panel.y, Math.floor(at / samples))),
  );
  const [lowest, highest] = [Math.min(...heights), Math.max(...heights)];
  const levels = Array.from({ length: LEVELS }, (_, k) => lowest + (highest - lowest) * ((k + 1) / (LEVELS + 1)) ** 2);
  const rings = contours()
    .size([samples, samples])
    .thresholds(levels)(heights)
    .flatMap(({ coordinates }) => coordinates.flat());

  // d3 closes each ring outside the grid, whose samples it puts at 0.5, 1.5, …; those stretches are left out.
  const strokes: Position[][] = [];
  for (const ring of rings) {
    strokes.push([]);
    for (const [x, y] of ring) {
      if (Math.min(x, y) < 0.5 || Math.max(x, y) > samples - 0.5) strokes.push([]);
      else strokes[strokes.length - 1].push(panel.at(placeOn(panel.x, x - 0.5), placeOn(panel.y, y - 0.5)));
    }
  }
  return strokes
    .filter((stroke) => stroke.length > 1)
    .map((stroke) => polyline(stroke, style))
    .join('\n');
}

/** The two directions through the origin that hold most of these points. */
export function principalAxes(points: readonly (readonly number[])[]): number[][] {
  const matrix = new Matrix(points.map((x) => [...x]));
  const { rightSingularVectors } = new SingularValueDecomposition(matrix, { autoTranspose: true });
  return [0, 1].map((k) => rightSingularVectors.getColumn(k));
}

export const along = (x: readonly number[], axis: readonly number[]): number =>
  x.reduce((sum, entry, d) => sum + entry * axis[d], 0);
