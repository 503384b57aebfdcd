import { addMultiple, dot } from '../../engine/matrices.js';
import { combine, type Realisation } from '../../engine/model.js';
import { maximiseOverSimplex } from '../simplex-qp.js';
import type { TightProgram } from './tight-program.js';

/** The affine function z ↦ intercept + ⟨slope, z⟩. */
export interface Piece {
  readonly slope: Float64Array;
  readonly intercept: number;
}

/**
 * f(x) = (q/2)‖x‖² + the Moreau envelope of the largest of some affine pieces and zero. It is 1-smooth and
 * q-strongly convex whatever the pieces are, so a run on it is a true lower bound.
 */
export class Interpolant {
  private readonly slopes: Float64Array[];
  private readonly intercepts: number[];

  constructor(
    pieces: readonly Piece[],
    private readonly q: number,
  ) {
    this.slopes = [...pieces.map(({ slope }) => slope), new Float64Array(pieces[0].slope.length)];
    this.intercepts = [...pieces.map(({ intercept }) => intercept), 0];
  }

  /** The envelope's value and gradient, which are f and ∇f without the part that q adds. */
  envelope(x: ArrayLike<number>): { value: number; slope: Float64Array } {
    const { slopes, intercepts } = this;
    const heights = slopes.map((slope, j) => intercepts[j] + dot(slope, x));
    const sizes = slopes.map((slope, j) =>
      slope.reduce((sum, entry, d) => sum + Math.abs(entry * x[d]), Math.abs(intercepts[j])),
    );
    return maximiseOverSimplex(slopes, heights, sizes, 1 - this.q);
  }

  at(x: ArrayLike<number>): { value: number; gradient: Float64Array } {
    const { value, slope } = this.envelope(x);
    addMultiple(slope, this.q, x);
    return { value: value + (this.q / 2) * dot(x, x), gradient: slope };
  }
}

/** A run costs the cube of its dimension at each point, so one that is only a try stays within this many. */
export const MOST_TRIED_DIMENSIONS = 40;

/** The pieces φ_j + ⟨g̃_j, z − y_j⟩, none of them above zero at the minimiser if that is in the program. */
export function piecesOf({ vectors, offset }: TightProgram, { basis, values }: Realisation): Piece[] {
  return Array.from(values, (value, j) => {
    const slope = basis[offset + j];
    const intercept = value - dot(slope, combine(vectors[j], basis));
    return { slope, intercept: offset > 0 ? Math.min(0, intercept) : intercept };
  });
}

/** The run of the method on the function that these pieces make, which meets every inequality up to rounding. */
export function rerun(program: TightProgram, rough: Realisation): Realisation {
  const { q } = program.problem;
  const interpolant = new Interpolant(piecesOf(program, rough), q);
  const basis = [...rough.basis];
  const values = rough.values.map((_, i) => {
    const { value, slope } = interpolant.envelope(combine(program.vectors[i].subarray(0, -1), basis));
    basis[program.offset + i] = slope;
    return Math.max(0, value - dot(slope, slope) / (2 * (1 - q)));
  });
  return { basis, values };
}
