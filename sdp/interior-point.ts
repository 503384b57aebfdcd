import { BlockSpace } from './block-space.js';
import { DataNorms } from './data-norms.js';
import type { Precision } from './dense/kernels.js';
import { Workspace } from './dense/workspace.js';
import { Iterate } from './iterate.js';
import { NewtonSystem } from './newton.js';
import { type ConicProblem, iterationWork } from './problem.js';
import type { SdpPoint, SdpProgress, SdpResult } from './result.js';
import { Termination } from './termination.js';

export interface Settings {
  readonly precision: Precision;
  readonly tolerance: number;
  readonly acceptable: number;
  readonly maxIterations: number;
  readonly start?: SdpPoint | number;
  /** The sides that are known to be strictly feasible, whose residuals may be removed as early as possible. */
  readonly interior?: 'primal' | 'dual' | 'both';
  /** The relative gap below which the next step is not to aim. */
  readonly leastGap?: () => number;
  readonly onProgress?: (progress: SdpProgress) => unknown;
}

/** The error allowed in a direction's equalities, as a share of the iterate's own error. */
const DIRECTION_ERROR = 1e-3;
/** Aiming this far short of the optimum soon allows a full step, after which x is feasible and bounds the optimum. */
const LEAST_INFEASIBLE_CENTRING = 0.15;

/** Y is of use only once it is feasible. If it is not by this gap, steps aim this far short, so as to be full ones. */
const LATE_GAP = 1e-5;
const LATE_CENTRING = 0.5;
/** How much faster than the gap the primal residual may fall before we doubt that it can reach zero. */
const MOST_LEAD = 10;

/** An infeasible-start primal–dual predictor–corrector method. */
export function interiorPoint(problem: ConicProblem, settings: Settings): SdpResult {
  const { precision, tolerance, acceptable, maxIterations, start, interior, onProgress } = settings;
  return Workspace.use(
    (workspace) => {
      const space = new BlockSpace(workspace, problem);
      const iterate = new Iterate(space);
      const newton = new NewtonSystem(space, iterate);
      const norms = new DataNorms(space, newton.scratch, newton.direction.x);
      const termination = new Termination(space, iterate, norms, tolerance, acceptable);
      if (typeof start === 'object') iterate.startAt(start);
      else iterate.startAtIdentity(start ?? safeSlackScale(norms), start ?? safeDualScale(space, norms));

      let firstPace: number | undefined;
      for (let iteration = 0; ; iteration++) {
        iterate.updateResiduals();
        const measures = termination.measure(iterate.satisfiesInequality(newton.scratch));
        const isDone = termination.isDone(measures) || iteration >= maxIterations;
        // V8 is slow to add fields after a spread, which shows in small solves.
        const order = onProgress?.({ iteration, x: iterate.variables(), point: () => iterate.save(), ...measures });
        if (!isDone && order === 'stop') return termination.result(measures, iteration, 'stopped');
        const { gap, dual } = measures.residuals;
        const allowedError = DIRECTION_ERROR * Math.max(Math.min(gap, 1e-3), dual) * norms.objective;
        const pace = iterate.slack.dot(iterate.dual) / measures.residuals.primal;
        firstPace ??= pace;
        const restraint = {
          primal: (interior ?? 'dual') === 'dual' && !measures.feasible && pace > MOST_LEAD * firstPace,
          dual: (interior ?? 'primal') === 'primal',
        };
        const leastCentring = Math.max(
          !restraint.dual && gap < LATE_GAP && dual > DIRECTION_ERROR * gap ? LATE_CENTRING : 0,
          Math.min(1, ((settings.leastGap?.() ?? 0) * Math.abs(measures.value)) / iterate.slack.dot(iterate.dual)),
        );
        if (isDone || !takeStep(space, iterate, newton, allowedError, restraint, leastCentring)) {
          return termination.result(measures, iteration, 'inaccurate');
        }
      }
    },
    precision,
    iterationWork(problem),
  );
}

/** One predictor–corrector step, after Mehrotra. False when rounding leaves no step to take. */
function takeStep(
  space: BlockSpace,
  iterate: Iterate,
  newton: NewtonSystem,
  allowedError: number,
  restraint: { primal: boolean; dual: boolean },
  leastCentring: number,
): boolean {
  const { slack, dual } = iterate;
  const { direction } = newton;
  const stepLengths = (share: number): [primal: number, dual: number] => [
    Math.min(1, share * space.longestStep(iterate.slackFactor, direction.slack)),
    Math.min(1, share * space.longestStep(iterate.dualFactor, direction.dual)),
  ];
  if (!newton.factorise()) return false;

  newton.predict();
  const [p, d] = stepLengths(1);
  const gap = slack.dot(dual);
  const predictedGap =
    gap + p * direction.slack.dot(dual) + d * slack.dot(direction.dual) + p * d * direction.slack.dot(direction.dual);
  // Short predictor steps mean a badly centred iterate: centre more, and keep further from the boundary.
  const reach = Math.min(p, d);
  const progress = Math.min(1, Math.max(0, predictedGap / gap));
  const centring = Math.max(
    progress ** Math.max(2, 3 * reach ** 2),
    iterate.isFeasible ? 0 : LEAST_INFEASIBLE_CENTRING,
    leastCentring,
  );

  // Where one side has no interior, the other grows without end unless the residual falls no faster than the gap.
  const kept = { primal: restraint.primal && p < 1 ? centring : 0, dual: restraint.dual ? centring : 0 };
  newton.correct((centring * gap) / space.order, kept);
  newton.refine(allowedError);
  const [primalStep, dualStep] = stepLengths(0.9 + 0.09 * reach);
  return (
    iterate.advancePrimal(direction, primalStep, kept.primal === 0) > 0 && iterate.advanceDual(direction, dualStep) > 0
  );
}

// An infeasible start converges best from an S and a Y that are larger than the solution's.
const safeSlackScale = (norms: DataNorms): number => 10 * (norms.constant || 1);

const safeDualScale = (space: BlockSpace, norms: DataNorms): number =>
  10 * Math.sqrt(space.order) * (norms.perMatrix((k) => space.objective.data[k]) || 1);
