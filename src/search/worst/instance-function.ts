import { dot } from '../../engine/matrices.js';
import type { Realisation } from '../../engine/model.js';
import { invalid } from '../../errors.js';
import { travelOf } from '../../methods/table.js';
import { maximiseOverSimplex } from '../../models/simplex-qp.js';
import { Interpolant, type Piece } from '../../models/table/interpolant.js';
import type { SmoothFunction } from '../../models/table/paper-functions.js';
import { piecesOf } from '../../models/table/realisation.js';
import type { TightProgram } from '../../models/table/tight-program.js';

/** A function for L = 1 with its minimum 0 at the origin, and where the method starts on it. */
export interface StartedFunction extends SmoothFunction {
  readonly x0: Float64Array;
}

export function instanceFunction(program: TightProgram, realisation: Realisation): StartedFunction {
  const pieces = piecesOf(program, realisation);
  const placed =
    program.offset > 0 ? { pieces, x0: realisation.basis[0] } : withMinimiser(pieces, travelOf(program.problem.steps));
  const interpolant = new Interpolant(placed.pieces, program.problem.q);
  const at = (x: ArrayLike<number>): ReturnType<Interpolant['at']> => {
    if (x.length !== placed.x0.length)
      throw invalid(`this function takes points of dimension ${placed.x0.length}, not ${x.length}`);
    return interpolant.at(x);
  };
  return { x0: placed.x0, f: (x) => at(x).value, gradient: (x) => at(x).gradient };
}

/**
 * Pieces that were found with x_0 at the origin and no minimiser, moved so that the origin is one. If all slopes rise
 * along one direction, the minimiser is far back along it. If not, a new coordinate with a very gentle slope gives one.
 */
function withMinimiser(pieces: readonly Piece[], travel: number): { pieces: Piece[]; x0: Float64Array } {
  const slopes = pieces.map(({ slope }) => slope);
  const zeros = slopes.map(() => 0);
  const { slope: rising } = maximiseOverSimplex(slopes, zeros, zeros, 1);
  const moved = (from: readonly Piece[], direction: Float64Array): { pieces: Piece[]; x0: Float64Array } => {
    const distance = Math.max(0, ...from.map(({ slope, intercept }) => intercept / dot(slope, direction)));
    const x0 = direction.map((entry) => entry * distance);
    return {
      pieces: from.map(({ slope, intercept }) => ({ slope, intercept: Math.min(0, intercept - dot(slope, x0)) })),
      x0,
    };
  };
  const steepest = Math.max(...slopes.map((slope) => dot(slope, slope)));
  if (slopes.every((slope) => dot(slope, rising) > 1e-10 * steepest)) return moved(pieces, rising);

  const gentle = 1e-5 / Math.sqrt(travel);
  const lifted = pieces.map(({ slope, intercept }) => ({
    slope: Float64Array.of(...slope, gentle),
    intercept: intercept + gentle ** 2 * (travel + 1),
  }));
  return moved(lifted, new Float64Array(rising.length + 1).fill(1, rising.length));
}
