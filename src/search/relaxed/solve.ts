import type { Certificate, Sequence } from '../../../certificates/kim-fessler/closed-forms.js';
import { solveSdp } from '../../../sdp/solve.js';
import { type Monitor, relativeGap } from '../../engine/model.js';
import { TARGET_GAP } from '../../engine/settings.js';
import type { StepTable } from '../../methods/table.js';
import { lmiHolds } from '../../models/relaxed/certificate-checks.js';
import { RelaxedProgram } from '../../models/relaxed/relaxed-program.js';

/** What is known about the optimum of (D) or (D′). */
export interface RelaxedState {
  /** The best feasible point, which proves the bound γ/2. */
  readonly certificate?: Certificate;
  /** The first feasible point, far from the boundary. */
  readonly interior?: Certificate;
  /** The optimum is at least this. */
  readonly lower: number;
  readonly isInfeasible?: boolean;
  readonly overflows?: boolean;
  readonly wasStopped?: boolean;
}

const MOST_STEP = 1e60;
const NEAR_OPTIMUM = 1e-7;

export const relaxedGap = ({ certificate, lower }: RelaxedState): number =>
  relativeGap(lower, (certificate?.gamma ?? Infinity) / 2);

export const fitsRelaxedProgram = (steps: StepTable): boolean =>
  steps.every((row) => row.every((h) => Math.abs(h) < MOST_STEP));

export function solveRelaxed(steps: StepTable, sequence: Sequence, monitor?: Monitor<RelaxedState>): RelaxedState {
  let state: RelaxedState = { lower: 0 };
  if (!fitsRelaxedProgram(steps)) return { ...state, overflows: true };
  const program = new RelaxedProgram(steps, sequence);
  /** Takes what an iterate shows. Its Y is looked at only if given. */
  const learn = (feasible: boolean, x: Float64Array, y?: Float64Array): void => {
    const { lower = 0, provesInfeasible = false, rounding = 0 } = y ? program.evidence(y, x) : {};
    if (lower > state.lower) state = { ...state, lower };
    const certificate = feasible ? program.certificate(x, rounding) : undefined;
    if (
      certificate &&
      certificate.gamma < (state.certificate?.gamma ?? Infinity) &&
      certificate.tau.every((tau) => tau >= 0)
    ) {
      state = { interior: certificate, ...state, certificate };
    }
    if (provesInfeasible && !state.certificate) state = { ...state, isInfeasible: true };
  };
  const result = solveSdp(program.sdp, {
    start: program.start(),
    tolerance: 0,
    only: 'double',
    interior: 'primal',
    onProgress: ({ feasible, dualValue, residuals, x, point }) => {
      // Y can settle something only near the optimum, or when it grows without end.
      const isTelling = feasible ? residuals.gap < NEAR_OPTIMUM : dualValue > 0;
      learn(feasible, x, isTelling ? point().dual[0] : undefined);
      if (state.isInfeasible || relaxedGap(state) <= TARGET_GAP) return 'stop';
      if (monitor?.(state)) state = { ...state, wasStopped: true };
      return state.wasStopped && 'stop';
    },
  });
  if (relaxedGap(state) > TARGET_GAP) learn(false, result.point.x, result.point.dual[0]);
  return confirmed(state);
}

/** The solver saw a rearranged LMI, so its point is checked once more against the paper's own. */
export function confirmed(state: RelaxedState): RelaxedState {
  return !state.certificate || lmiHolds(state.certificate)
    ? state
    : { lower: state.lower, wasStopped: state.wasStopped };
}
