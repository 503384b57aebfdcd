import type { Multiplier } from '../../../certificates/table/proof.js';
import { toDouble } from '../../../language/numbers/rational.js';
import { relativeGap } from '../../engine/model.js';
import { toDoubleOn } from '../../methods/exact.js';
import { type RelaxedState, relaxedGap } from '../../models/relaxed/solve-relaxed.js';
import { crudeBound } from '../../models/table/crude-bound.js';
import type { TightBounds } from '../../models/table/tight-bounds.js';
import { type Absent, type Accuracy, accuracyOf } from '../shared/status.js';
import type { BoundRun } from './run.js';
import type { Statement } from './statement.js';

/** A feasible point of (D) or (D′). The multipliers are for L = R = 1. */
export interface RelaxedPoint {
  /** ½LR²γ, a valid upper bound. */
  readonly value: number;
  /** No feasible point proves less than this. It is not a lower bound on the worst case. */
  readonly least: number;
  readonly lambda: readonly number[];
  readonly tau: readonly number[];
  readonly gamma: number;
}

/** The optimum of (D) or (D′). Whatever the status, a `value` that is present is a valid bound. */
export type RelaxedBound =
  | ({ readonly status: Accuracy } & RelaxedPoint)
  | ({ readonly status: 'infeasible' | 'inaccurate' | 'time-limit' } & Absent<RelaxedPoint>);

/** Both sides of the worst case. */
export interface TightInterval {
  /** Infinity (null in JSON) if it is beyond double precision. */
  readonly upper: number;
  /** Attained by an explicit function. */
  readonly lower: number;
  /** The multipliers that show `upper`, for L = R = 1, without negligible ones. Empty if the solver was stopped too soon. */
  readonly multipliers: readonly Multiplier[];
}

/** The worst case itself. Whatever the status, it lies between `lower` and `upper`. */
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

export function relaxedBound(state: RelaxedState, unit: number): RelaxedBound {
  if (state.isInfeasible) return { status: 'infeasible' };
  if (!state.certificate) return { status: state.wasStopped ? 'time-limit' : 'inaccurate' };
  const { lambda, tau, gamma } = state.certificate;
  return {
    status: accuracyOf(relaxedGap(state), state.wasStopped),
    value: (gamma / 2) * unit,
    least: state.lower * unit,
    lambda,
    tau,
    gamma,
  };
}

/** The bounds in doubles, or the exact ones where those are better. They need an allowance only if the steps were rounded. */
export function tightBound(bounds: TightBounds, unit: number, run?: BoundRun): TightBound & TightInterval {
  const { upperHalf, lowerHalf } = run?.solution ?? {};
  const noise = (upperHalf || lowerHalf) && run?.exact.isRounded ? bounds.noise : 0;
  const lower = Math.max(bounds.lower, lowerHalf ? toDoubleOn('down', lowerHalf.bound) * (1 - noise) : 0);
  const solved = Math.min(bounds.upper, upperHalf ? toDoubleOn('up', upperHalf.bound) * (1 + noise) : Infinity);
  const upper =
    solved < Infinity || !bounds.isTractable ? solved : crudeBound(bounds.program.problem) * (1 + bounds.noise);
  const status = accuracyOf(relativeGap(lower, solved), run?.wasStopped);
  // Bounds that cross by more than rounding contradict each other, so neither is given.
  if (lower > upper && status !== 'optimal') return { status, upper: Infinity, lower: 0, multipliers: [] };
  return {
    status,
    upper: Math.max(lower, upper) * unit,
    lower: Math.min(lower, upper) * unit,
    multipliers: namedMultipliers({ tight: bounds, solution: run?.solution }).map(({ i, j, value }) => ({
      i,
      j,
      value,
    })),
  };
}

/** Each has the `scale` at which it would weigh as much as the bound's own multiplier. */
export function namedMultipliers({
  tight,
  solution,
}: Pick<BoundRun, 'tight' | 'solution'>): (Multiplier & { scale: number })[] {
  if (!tight) return [];
  const { dual, program } = tight;
  if (solution?.upperHalf && solution.checked.upper < tight.upper)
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
