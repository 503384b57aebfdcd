// Facial reduction where a linear program is not enough. With no objective, the solver ends in the middle of the feasible
// multipliers, so what is zero there is zero for all of them.
import type { Rational } from '../../../language/numbers/rational.js';
import type { Precision } from '../../../sdp/dense/kernels.js';
import type { SdpPoint } from '../../../sdp/result.js';
import { fitsWidePrecision, solveSdp } from '../../../sdp/solve.js';
import { dot } from '../matrices.js';
import { nearFraction } from '../rounding/fractions.js';
import { GRAM, LINEAR, MATRICES, ScaledModel } from '../scaling.js';
import { FACES } from '../settings.js';
import { onDiagonalFace, withKernel, withoutIdle } from './faces.js';
import { kernelNear } from './kernel.js';
import { withNulls } from './matrix-conditions.js';
import { pivotOf, type View } from './view.js';

interface Centre {
  readonly scaled: ScaledModel;
  readonly point: SdpPoint;
  /** The mean product of a slack and its dual. Entries that must be zero are about this small, and the others about 1. */
  readonly mu: number;
}

/** The same program on the smallest face that is found. Nothing, if no multipliers bound the objective. */
export function onHiddenFace(whole: View, shouldStop: () => boolean): View | undefined {
  let view = onDiagonalFace(whole);
  for (let count = 0; view && count < FACES.reductions; count++) {
    view = withoutIdle(view);
    let next: View | undefined;
    for (const precision of ['double', 'wide'] as const) {
      const centre = next ? undefined : centreOf(view, precision, shouldStop);
      if (!centre) break;
      next = withoutZeros(view, centre) ?? withNullVectors(view, centre);
    }
    if (!next) break;
    view = onDiagonalFace(next);
  }
  return view;
}

/** Nothing if there is an interior, or no feasible point. */
function centreOf(view: View, only: Precision, shouldStop: () => boolean): Centre | undefined {
  const scaled = new ScaledModel(view, view.scales);
  const { objective, blocks } = scaled.sdp(view.face.ids.map((id) => scaled.row(id)));
  if (objective.length === 0 || (only === 'wide' && !fitsWidePrecision({ objective, blocks }))) return undefined;
  const order = blocks.reduce((sum, { kind, size }) => sum + (kind === 'zero' ? 0 : size), 0);
  let centre: Centre | undefined;
  let hasInterior = false;
  const result = solveSdp(
    { objective: objective.map(() => 0), blocks },
    {
      only,
      tolerance: 0,
      acceptable: 0,
      start: 1,
      onProgress: ({ point: save, feasible, residuals }) => {
        const point = save();
        const mu = point.slack.reduce((sum, block, b) => sum + dot(block, point.dual[b]), 0) / order;
        // Once rounding has made a point on the boundary feasible, the dual may grow again, and μ with it.
        hasInterior = feasible && mu > FACES.interiorMu && !centre;
        if (mu > 0 && mu < (centre?.mu ?? FACES.interiorMu) && residuals.primal < Math.sqrt(mu))
          centre = { scaled, point, mu };
        return (hasInterior || mu < FACES.lastMu[only] || shouldStop()) && 'stop';
      },
    },
  );
  return hasInterior || !('residuals' in result) ? undefined : centre;
}

function withoutZeros(view: View, { point, mu }: Centre): View | undefined {
  const ids = view.face.ids.filter((_, k) => !(point.slack[LINEAR][k] < mu ** 0.6));
  return ids.length < view.face.ids.length ? view.on({ ids }) : undefined;
}

/** Takes in the null vectors of each matrix, if they have an exact form: by the program's vectors, or as short fractions. */
function withNullVectors(view: View, { scaled, point, mu }: Centre): View | undefined {
  const { face } = view;
  const tolerance = Math.max(1e-12, 10 * Math.sqrt(mu));
  const directionsOf = (block: number, scales: ArrayLike<number>): [row: number, weight: Rational][][] =>
    nullVectors(point.slack[block], mu ** 0.6).flatMap((vector) => {
      const [[own]] = vector;
      const fractions = vector.map(([i, value]): [number, Rational | undefined] => {
        const unit = scales[i] / scales[own];
        return [i, nearFraction(value * unit, tolerance * unit, 0.3 / Math.sqrt(tolerance * Math.min(1, unit)))];
      });
      return fractions.every(([, fraction]) => fraction) ? [fractions as [number, Rational][]] : [];
    });
  const rough = nullVectors(point.slack[GRAM], mu ** 0.6).map((entries) => {
    const vector = new Float64Array(view.size);
    for (const [c, value] of entries) vector[c] = value;
    return vector;
  });
  const kernel =
    (rough.length > 0 ? kernelNear(view, rough, tolerance) : []) ??
    directionsOf(GRAM, scaled.scales.basis).map(
      (direction) => new Map(direction.map(([c, weight]) => [pivotOf(face.directions[c]), weight])),
    );
  const nulls = scaled.roots.map((roots, b) => directionsOf(MATRICES + b, roots).map((entries) => new Map(entries)));
  if (kernel.length + nulls.flat().length === 0) return undefined;
  return view.on({ ...withKernel(face, kernel), ...withNulls(face, nulls) });
}

/** By Gauss–Jordan elimination on the largest diagonal entries. Each vector starts with a 1 in a row of its own. */
export function nullVectors(whole: Float64Array, negligible: number): [row: number, value: number][][] {
  const size = Math.sqrt(whole.length);
  const rows = Array.from({ length: size }, (_, i) => [...whole.subarray(i * size, (i + 1) * size)]);
  const left = new Set(rows.keys());
  const pivots: number[] = [];
  while (left.size > 0) {
    const k = [...left].reduce((best, i) => (rows[i][i] > rows[best][best] ? i : best));
    if (rows[k][k] < negligible) break;
    left.delete(k);
    pivots.push(k);
    const pivot = rows[k].map((value) => value / rows[k][k]);
    for (const [i, row] of rows.entries()) rows[i] = i === k ? pivot : row.map((value, j) => value - row[k] * pivot[j]);
  }
  return Array.from(left, (own) => [[own, 1], ...pivots.map((k): [number, number] => [k, -rows[k][own]])]);
}
