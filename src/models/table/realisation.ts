// Instances as vectors rather than a Gram matrix.

import { dot } from '../../engine/matrices.js';
import { combine, type Realisation } from '../../engine/model.js';
import { Interpolant, type Piece } from './interpolant.js';
import type { TightProgram } from './tight-program.js';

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
