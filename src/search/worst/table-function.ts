// A table's worst case as a function, which can be evaluated anywhere.

import type { LowerProof, ProofProblem } from '../../../certificates/table/proof.js';
import { HALF } from '../../../language/model/scalar.js';
import { ONE, type Rational, toDouble } from '../../../language/numbers/rational.js';
import { lowerRank } from '../../engine/low-rank.js';
import { dot } from '../../engine/matrices.js';
import { gramOf, type Instance, type Realisation, realise } from '../../engine/model.js';
import { OPTIMAL_GAP } from '../../engine/settings.js';
import { invalid } from '../../errors.js';
import { coordinates } from '../../methods/run.js';
import { travelOf } from '../../methods/table.js';
import { maximiseOverSimplex } from '../../models/simplex-qp.js';
import { Interpolant, MOST_TRIED_DIMENSIONS, type Piece, piecesOf, rerun } from '../../models/table/interpolant.js';
import { dot as exactDot, plusMultiple, stepFrom } from '../../models/table/proof/exact-run.js';
import type { TightBounds } from '../../models/table/tight-bounds.js';
import type { TightProgram } from '../../models/table/tight-program.js';

/** A differentiable function with its minimum 0 at the origin. Pass its `gradient` to `run`. */
export interface SmoothFunction {
  readonly f: (x: ArrayLike<number>) => number;
  readonly gradient: (x: ArrayLike<number>) => Float64Array;
}

/** A function for L = 1 with its minimum 0 at the origin, and where the method starts on it. */
export interface StartedFunction extends SmoothFunction {
  readonly x0: Float64Array;
}

export function instanceFunction(program: TightProgram, realisation: Realisation): StartedFunction {
  const pieces = piecesOf(program, realisation);
  const placed =
    program.offset > 0 ? { pieces, x0: realisation.basis[0] } : withMinimiser(pieces, travelOf(program.problem.steps));
  return { x0: placed.x0, ...functionOf(placed.pieces, program.problem.q) };
}

function functionOf(pieces: readonly Piece[], q: number): SmoothFunction {
  const interpolant = new Interpolant(pieces, q);
  const { length } = pieces[0].slope;
  const at = (x: ArrayLike<number>): ReturnType<Interpolant['at']> => {
    if (x.length !== length) throw invalid(`this function takes points of dimension ${length}, not ${x.length}`);
    return interpolant.at(x);
  };
  return { f: (x) => at(x).value, gradient: (x) => at(x).gradient };
}

/** x ↦ L·stretch²·f(x/stretch) */
export function stretchedFunction({ f, gradient }: SmoothFunction, L: number, stretch: number): SmoothFunction {
  const shrunk = (x: ArrayLike<number>): Float64Array => coordinates('the point', x).map((entry) => entry / stretch);
  return {
    f: (x) => L * stretch * stretch * f(shrunk(x)),
    gradient: (x) => gradient(shrunk(x)).map((entry) => L * stretch * entry),
  };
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

/** The run of a proof's lower half, rounded to doubles only at the end, and the function through it. Lengths are times `stretch`. */
export function exactWorst(
  problem: ProofProblem<Rational>,
  run: LowerProof<Rational>,
  L: number,
  stretch: number,
): SmoothFunction & { dimension: number; points: number[][]; gradients: number[][]; values: number[] } {
  const { gradients, values } = run;
  const points = [run.x0];
  for (const [i, row] of problem.steps.entries()) points.push(stepFrom(points[i], row, gradients));
  const pieces = points.map((x, i) => {
    const slope = plusMultiple(gradients[i], problem.mu.negated(), x);
    const height = values[i].minus(HALF.times(problem.mu).times(exactDot(x, x)));
    const intercept = height
      .minus(exactDot(slope, x))
      .plus(HALF.times(exactDot(slope, slope)).dividedBy(ONE.minus(problem.mu)));
    return { slope: Float64Array.from(slope, toDouble), intercept: toDouble(intercept) };
  });

  const times = (factor: number) => (vector: readonly Rational[]) => vector.map((entry) => factor * toDouble(entry));
  return {
    dimension: run.x0.length,
    points: points.map(times(stretch)),
    gradients: gradients.map(times(L * stretch)),
    values: times(L * stretch ** 2)(values),
    ...stretchedFunction(functionOf(pieces, toDouble(problem.mu)), L, stretch),
  };
}

/** The share of the bound that may be given up for fewer dimensions. */
const ALLOWED_LOSS = OPTIMAL_GAP / 10;

/** A run that attains the lower bound, in as few dimensions as could be found. */
export function fewestDimensions(bounds: TightBounds, instance: Instance, shouldStop: () => boolean): Realisation {
  const { program, lower } = bounds;
  const scaled = bounds.scaledModel();
  let best: Realisation | undefined;
  const accepts = (realisation: Realisation): boolean => {
    const run = rerun(program, realisation);
    const { measure, initial } = program.outcome(gramOf(run));
    if (measure / initial >= lower * (1 - ALLOWED_LOSS)) best = run;
    return best === run;
  };
  lowerRank({ scaled, instance, value: lower }, bounds.dual?.pairs ?? [], {
    accepts,
    most: MOST_TRIED_DIMENSIONS,
    shouldStop,
  });
  return best ?? rerun(program, realise(instance, scaled.scales.basis, 1e-17));
}
