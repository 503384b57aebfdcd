import type { Multiplier } from '../../../certificates/table/proof.js';
import { toDouble } from '../../../language/numbers/rational.js';
import type { Interval } from '../../engine/bounds.js';
import type { Half } from '../../engine/findings.js';
import { relativeGap } from '../../engine/model.js';
import { toDoubleOn } from '../../methods/exact.js';
import type { ExactProblem, TableSolution } from '../../models/table/question.js';
import type { TightBounds } from '../../models/table/tight-bounds.js';
import { type RelaxedState, relaxedGap } from '../../search/relaxed/solve.js';
import { type Evidence, evidenceOf, SAME_BOUND, sidesOf } from '../shared/evidence.js';
import { type Absent, type Accuracy, accuracyOf } from '../shared/status.js';
import { crudeBound } from './crude-bound.js';
import type { Statement } from './statement.js';

/** A feasible point of (D) or (D′). The multipliers are for L = R = 1. */
export interface RelaxedPoint extends Partial<Evidence> {
  /** ½LR²γ: an upper bound if `evidence` is `checked`, and otherwise an estimate of one. */
  readonly value: number;
  /** No feasible point proves less than this. It is not a lower bound on the worst case. */
  readonly least: number;
  readonly lambda: readonly number[];
  readonly tau: readonly number[];
  readonly gamma: number;
}

/** The optimum of (D) or (D′). */
export type RelaxedBound =
  | ({ readonly status: Accuracy } & RelaxedPoint)
  | ({ readonly status: 'infeasible' | 'inaccurate' | 'time-limit' } & Absent<RelaxedPoint>);

/** Both sides of the worst case. */
export interface TightInterval extends Partial<Evidence> {
  /** Infinity (null in JSON) if it is beyond double precision. */
  readonly upper: number;
  /** Attained by an explicit function. */
  readonly lower: number;
  /** The multipliers that show `upper`, for L = R = 1, without negligible ones. Empty if the solver was stopped too soon. */
  readonly multipliers: readonly Multiplier[];
}

/** The worst case itself. Whatever the status, it lies between the sides in `checked`. */
export type TightBound =
  ({ readonly status: Accuracy } & TightInterval) | ({ readonly status: 'unbounded' } & Absent<TightInterval>);

/** What `bound` returns. A half that was not computed is absent. */
export interface BoundResult extends Statement {
  readonly relaxed?: RelaxedBound;
  readonly tight?: TightBound;
  /** What was left out or went wrong, in words. */
  readonly notes: readonly string[];
}

/** Multipliers below this share of the bound's own are zero, to the solver's accuracy. */
const NEGLIGIBLE = 1e-9;
/** Covers the rounding in a unit such as L²R², and in the product with it. */
const UNIT_ROUNDING = 8 * Number.EPSILON;

/** What is known of a tight bound. */
interface Solved {
  readonly tight?: TightBounds;
  readonly solution?: TableSolution;
  readonly exact: ExactProblem;
  readonly wasStopped: boolean;
}

/** A half's bound as a double, rounded outwards so far that it still holds once multiplied by `unit`. */
const outwards = (side: 'up' | 'down', { bound }: Half, unit: number): number =>
  toDoubleOn(side, bound) * (unit === 1 ? 1 : 1 + (side === 'up' ? UNIT_ROUNDING : -UNIT_ROUNDING));

/** `half` is the exact proof that was made of the point, if any, and `isRounded` says that it is about rounded steps. */
export function relaxedBound(state: RelaxedState, unit: number, half?: Half, isRounded = false): RelaxedBound {
  if (state.isInfeasible) return { status: 'infeasible' };
  if (!state.certificate) return { status: state.wasStopped ? 'time-limit' : 'inaccurate' };
  const { lambda, tau, gamma } = state.certificate;
  const proved = half ? outwards('up', half, unit) : Infinity;
  const checked = { upper: proved * unit, lower: 0 };
  const sides = sidesOf(checked, { upper: (gamma / 2) * unit, lower: 0 }, isRounded ? ['upper'] : []);
  return {
    status: accuracyOf(relaxedGap(state), state.wasStopped),
    value: sides.upper,
    least: state.lower * unit,
    ...evidenceOf(sides),
    lambda,
    tau,
    // A larger γ keeps a point feasible.
    gamma: sides.evidence === 'checked' ? 2 * proved : gamma,
  };
}

/** The best sides that any stage reached. Exact ones are widened by the likely effect of rounding, if the steps were rounded. */
export function tightBound(bounds: TightBounds, unit: number, run: Solved): TightBound & TightInterval {
  const { upperHalf, lowerHalf, estimate = bounds } = run.solution ?? {};
  const rounded = (['upper', 'lower'] as const).filter((side) => run.solution?.[`${side}Half`] && run.exact.isRounded);
  const noise = rounded.length > 0 ? bounds.noise : 0;
  const crude = estimate.upper === Infinity && bounds.isTractable ? crudeBound(bounds.program.problem) : Infinity;
  const checked = {
    upper: upperHalf ? outwards('up', upperHalf, unit) * (1 + noise) * unit : crude * unit,
    lower: lowerHalf ? outwards('down', lowerHalf, unit) * (1 - noise) * unit : 0,
  };
  const upper = Math.min(checked.upper, estimate.upper * unit);
  // The simple functions give a lower side before any search has begun.
  const lower = Math.max(estimate.lower, run.solution?.attempts.length ? 0 : bounds.lower) * unit;
  const sides = sidesOf(checked, { upper, lower }, rounded);
  return {
    status: accuracyOf(relativeGap(sides.lower, sides.upper), run.wasStopped),
    ...sides,
    multipliers: sides.upper < Infinity ? namedMultipliers(run).map(({ i, j, value }) => ({ i, j, value })) : [],
  };
}

/** Each has the `scale` at which it would weigh as much as the bound's own multiplier. */
export function namedMultipliers({ tight, solution }: Solved): (Multiplier & { scale: number })[] {
  if (!tight) return [];
  const { dual, program } = tight;
  const isBetter = ({ upper, lower }: Interval): boolean =>
    upper < (1 - SAME_BOUND) * tight.upper || tight.upper < lower;
  if (solution?.upperHalf && isBetter(solution.checked))
    return solution.upperHalf.multipliers.map(({ i, j, value }) => ({
      i,
      j,
      value: toDouble(value),
      scale: toDouble(value),
    }));
  if (!dual) return [];
  const { count } = program;
  const pairs = [...Array.from(dual.leftovers, (_, i) => program.pair(i, count)), ...dual.pairs];
  const values = [...dual.leftovers, ...dual.multipliers];
  return pairs
    .map((pair, k) => ({ pair, k }))
    .filter(({ k }) => k !== count && dual.weights[k] > NEGLIGIBLE * dual.weights[count])
    .sort((a, b) => a.pair - b.pair)
    .map(({ pair, k }) => {
      const [i, j] = program.ends(pair);
      const scale = (values[k] * dual.weights[count]) / dual.weights[k];
      return { i: program.pointIndex(i), j: program.pointIndex(j), value: values[k], scale };
    });
}

/** Why double precision could not start on a problem. */
export const intractableNote = ({ survey }: TightBounds): string =>
  survey.isInRange
    ? 'The iterates shrink so far that rounding in the steps could decide the answer, so no bound is given. Try a smaller N.'
    : "The method's numbers overflow or underflow double precision, so no bound is given. Try a smaller N.";
