// A program with no interior is replaced by a smaller one that has, as far as cheap means can tell.
import type { SdpProblem } from '../problem.js';
import type { SdpInfeasible } from '../result.js';
import { Exposer } from './exposing.js';
import { Face } from './face.js';
import { Lifting } from './lifting.js';
import { dropDependentRows, idleDirections } from './redundancy.js';

/** The face to solve on, and the answer if that is plain already. Unless `isThorough`, only equalities are solved. */
export function presolve(
  problem: SdpProblem,
  isThorough: boolean,
  prepare?: (face: Face) => void,
): { face: Face; verdict?: SdpInfeasible } {
  const face = new Face(problem);
  prepare?.(face);
  if (isThorough) reduceRows(face);
  if (!face.solved.isConsistent) return { face, verdict: new Lifting(face).contradiction() };
  const descent = isThorough ? fixIdleVariables(face) : undefined;
  return { face, verdict: descent && new Lifting(face).ray(descent) };
}

export function reduceRows(face: Face): void {
  const exposer = new Exposer(face);
  exposer.exposeOpposites();
  // Each reduction can open the way to another.
  while (face.solved.isConsistent && (exposer.exposeByProgram() || dropDependentRows(face)));
}

/** For a caller that solves in one precision, and still wants the whole presolve. */
export function reduceFully(face: Face): void {
  reduceRows(face);
  if (face.solved.isConsistent) fixIdleVariables(face);
}

/** Sets to zero the variables that change nothing. If one changes the objective alone, returns a ray instead. */
function fixIdleVariables(face: Face): Float64Array | undefined {
  const idle = idleDirections(face);
  const descent = idle.find(({ slope }) => slope !== 0);
  if (descent) return descent.x.map((entry) => -entry / descent.slope);
  for (const { variable } of idle) face.impose({ equation: new Map([[variable, { value: 1, size: 1 }]]) });
  return undefined;
}
