// Facial reduction: the face of a cone on which it has an interior, and a point of that.
import { abs, ONE, type Rational, toDouble } from '../../../language/numbers/rational.js';
import type { Precision } from '../../../sdp/dense/kernels.js';
import { iterationWork, type SparseVector } from '../../../sdp/problem.js';
import type { SdpPoint } from '../../../sdp/result.js';
import { solveSdp } from '../../../sdp/solve.js';
import { dot } from '../matrices.js';
import { nullVectors } from '../program/hidden-face.js';
import { type IntegerRow, integerRow } from '../rounding/equations.js';
import { nearFraction } from '../rounding/fractions.js';
import { CONES, SHORT } from '../settings.js';
import { type Cone, diagonalOf, entryOf, withoutRows } from './cone.js';
import { type Point, ScaledCone } from './scaled.js';

export interface Face {
  readonly cone: Cone;
  /** Every block is positive definite here. */
  readonly interior: Point;
}

/** Called before each iteration of the solver, with its multiply-adds. It may throw to end the search. */
export type Tick = (work: number) => void;

/** The solution of greatest rank, which is singular. */
interface Boundary {
  readonly scaled: ScaledCone;
  readonly point: SdpPoint;
  readonly mu: number;
}

/**
 * Maximises t, where Y = Z + t·I is in the cone and Z ⪰ 0 has a bounded trace. Both sides of this program have an interior.
 * With t > 0 it gives an interior point, with t = 0 the boundary, and with t < 0 nothing, since only Y = 0 is left.
 */
function centreOf(cone: Cone, only: Precision, tick: Tick, near?: Point): Point | Boundary | undefined {
  const scaled = new ScaledCone(cone, near);
  const { equations, order } = scaled;
  // The extra unknown is 1 − t.
  const levels = equations.map((row) =>
    row.reduce((sum, [at, weight]) => sum - (scaled.isDiagonal(at) ? weight : 0), 0),
  );
  const trace = [-1, ...cone.blocks.flatMap(diagonalOf)].map((unknown) => [unknown, order ** -0.5] as const);
  const rows = equations.map((row, k): SparseVector => [...row, [-1, levels[k]]]);
  const sdp = scaled.sdp([...rows, trace], [...levels, (order + 2) * order ** -0.5], [[-1, -1]]);
  const work = iterationWork(sdp) * (only === 'wide' ? CONES.wideCost : 1);
  if (only === 'wide' && work > CONES.wideWork) return undefined;
  let found: Point | Boundary | undefined;
  let least = Infinity;
  solveSdp(sdp, {
    only,
    tolerance: 0,
    acceptable: 0,
    start: 1,
    interior: 'both',
    onProgress: ({ point: save, residuals, value, dualValue, feasible }) => {
      tick(work);
      const [t, most] = [1 + dualValue, 1 + value];
      const point = save();
      const mu = point.slack.reduce((sum, block, b) => sum + dot(block, point.dual[b]), 0) / order;
      const error = Math.max(residuals.dual, 1e-15) * order;
      if (t > CONES.inside * error && t > mu * order) {
        found = scaled.pointOf(point.dual, t);
        if (error < 1e-11 || t > CONES.wellInside * error) return 'stop';
      } else if (feasible && most < -1e-7) {
        found = undefined;
        return 'stop';
      } else if (!(found instanceof Map) && Math.max(mu, residuals.dual) < least) {
        least = Math.max(mu, residuals.dual);
        found = { scaled, point, mu: least };
      }
      return (mu < CONES.lastMu[only] || mu < least / 1e3) && 'stop';
    },
  });
  return found;
}

/** A small program on which doubles stall may be thin and not flat, as that of an ill-conditioned method is. */
const isStalled = ({ mu, scaled }: Boundary): boolean =>
  mu > CONES.stalledMu && scaled.equations.length <= CONES.stalledEquations;

/** The cone's interior point if it has one as it is. `near` is that of a cone much like it, and gives the units. */
export function interiorOf(cone: Cone, near: Point, tick: Tick): Face | undefined {
  const rough = centreOf(cone, 'double', tick, near);
  const interior = rough && 'mu' in rough && isStalled(rough) ? centreOf(cone, 'wide', tick, near) : rough;
  return interior && !('mu' in interior) ? { cone, interior } : undefined;
}

/** Diagonal entries that an equation of one sign forces to zero. */
function zerosBySign({ blocks, equations }: Cone): Set<number> {
  const diagonal = new Set(blocks.flatMap(diagonalOf));
  const isForcing = (row: IntegerRow): boolean => {
    const [first] = row.values();
    for (const [unknown, weight] of row) if (!diagonal.has(unknown) || weight > 0n !== first > 0n) return false;
    return true;
  };
  return new Set(equations.filter(isForcing).flatMap((row) => [...row.keys()]));
}

const zeroNumbers = ({ scaled, point, mu }: Boundary): number[] =>
  scaled.numbers.filter((_, i) => point.dual[0][i] < mu ** CONES.zeroPower);

/** Those that are zero even if the blocks need only a diagonal that is not negative. That is a linear program. */
function zerosOfDiagonal(cone: Cone, tick: Tick): Set<number> {
  const diagonal = cone.blocks.flatMap(diagonalOf);
  const relaxed = cone.with(
    [],
    diagonal.map((unknown) => [[unknown]]),
  );
  const signed = zerosBySign(relaxed);
  if (signed.size > 0) return signed;
  const centre = centreOf(relaxed, 'double', tick);
  return new Set(!centre ? diagonal : 'mu' in centre ? zeroNumbers(centre) : []);
}

/**
 * The shortest fractions near a rough null vector that are one too. The rough one can be off by μ^(1/4) and more, along
 * directions that a later pass will take out, but vᵀYv is as small as μ for the exact one.
 */
function shortNullVector(
  matrix: Float64Array,
  rough: SparseVector,
  units: readonly number[],
  negligible: number,
): Rational[] | undefined {
  const [[own]] = rough;
  for (const tolerance of SHORT.tolerances) {
    const fractions = rough.map(([i, value]) => {
      const unit = units[own] / units[i];
      return i === own
        ? ONE
        : nearFraction(value * unit, tolerance * unit, 0.5 / Math.sqrt(tolerance * Math.min(1, unit)));
    });
    if (!fractions.every((fraction) => fraction !== undefined)) continue;
    const vector = rough.map(([i], at) => [i, (toDouble(fractions[at]) * units[i]) / units[own]]);
    let size = 0;
    for (const [i, a] of vector) for (const [j, b] of vector) size += a * b * matrix[i * units.length + j];
    if (size < negligible) return fractions;
  }
  return undefined;
}

/** Takes out what is zero at the boundary, and the null vectors there that are near fractions with terms up to `most`. */
function narrowed(cone: Cone, boundary: Boundary, most = Infinity): Cone | undefined {
  const { scaled, point, mu } = boundary;
  const zeros = new Set(zeroNumbers(boundary));
  for (const [b, block] of scaled.matrices.entries())
    for (const [i, unknown] of diagonalOf(block).entries())
      if (point.dual[b + 1][i * (block.length + 1)] < mu ** CONES.zeroPower) zeros.add(unknown);
  if (zeros.size > 0) return cone.without(zeros);

  const pivots = new Set<number>();
  const equations: IntegerRow[] = [];
  for (const [b, block] of scaled.matrices.entries()) {
    const units = diagonalOf(block).map((unknown) => Math.sqrt(scaled.unitOf(unknown)));
    const matrix = point.dual[b + 1];
    for (const vector of nullVectors(matrix, mu ** CONES.zeroPower)) {
      const [[own]] = vector;
      const fractions = shortNullVector(matrix, vector, units, mu ** CONES.zeroPower);
      if (!fractions?.every(({ numerator, denominator }) => abs(numerator) <= most && denominator <= most)) continue;
      pivots.add(block[own][own]);
      const terms = vector.map(([j], at) => [j, fractions[at]] as const).filter(([, weight]) => weight.sign !== 0);
      for (const i of block.keys())
        equations.push(integerRow(new Map(terms.map(([j, weight]) => [entryOf(block, i, j), weight]))));
    }
  }
  const blocks = cone.blocks.map((block) => withoutRows(block, pivots));
  return pivots.size > 0 ? cone.with(equations, blocks) : undefined;
}

/** Nothing if no solution is found in which the single number `unit` is positive. A wrong guess can only lose solutions. */
export function faceOf(whole: Cone, unit: number, tick: Tick): Face | undefined {
  let cone = whole;
  for (let solves = 0; cone.has(unit) && solves < CONES.reductions; ) {
    let zeros = zerosBySign(cone);
    if (zeros.size === 0) zeros = zerosOfDiagonal(cone, tick);
    if (zeros.size > 0) {
      cone = cone.without(zeros);
      continue;
    }
    solves++;
    const rough = centreOf(cone, 'double', tick);
    if (!rough || !('mu' in rough)) return rough && { cone, interior: rough };
    // In doubles 11/8 passes for 100/73, so only the plainest fractions are taken before a look with more digits.
    let next = isStalled(rough) ? undefined : narrowed(cone, rough, CONES.plainFraction);
    const fine = next ? undefined : centreOf(cone, 'wide', tick);
    if (fine && !('mu' in fine)) return { cone, interior: fine };
    next ??= (fine && narrowed(cone, fine)) ?? narrowed(cone, rough);
    if (!next) return undefined;
    cone = next;
  }
  return undefined;
}
