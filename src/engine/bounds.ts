// Recovery: what the iterates of a search show. The solver only proposes them, and its own opinion counts for nothing.
import { largestSize } from '../../sdp/problem.js';
import type { SdpPoint } from '../../sdp/result.js';
import { Blender } from './blend.js';
import { cholesky, matrixOf } from './matrices.js';
import { type Instance, type Model, relativeGap, type Scales, valueOn } from './model.js';
import type { Row, ScaledModel } from './scaling.js';
import { RECOVERY, ROUNDING } from './settings.js';

/** One iterate of the solver on a working set. */
export interface Iterate {
  readonly scaled: ScaledModel;
  readonly rows: readonly Row[];
  readonly point: SdpPoint;
  /** The largest of its relative gap and residuals. */
  readonly error: number;
}

/** How hard to try for a lower bound: `last` is for an iterate that the solver could not improve on. */
export type Effort = 'quick' | 'thorough' | 'last';

/** An instance, in the basis of `scaled`, and the lower bound that it shows. */
export interface Attained {
  readonly scaled: ScaledModel;
  readonly instance: Instance;
  readonly value: number;
}

export interface Interval {
  readonly lower: number;
  readonly upper: number;
}

/** How far rounding can move an iterate's objective. A large error does not make that negligible if the multipliers are huge. */
export const roundingAt = ({ scaled, rows, point, error }: Iterate): number =>
  error > RECOVERY.far && largestSize(point.x) < RECOVERY.heavy ? 0 : ROUNDING * scaled.magnitude(rows, point);

export const boundAt = ({ scaled, rows, point }: Iterate): number =>
  scaled.unscaled(rows.reduce((sum, { limit }, k) => sum + limit * point.x[k], 0));

/** The best bounds so far, each from a point that is feasible in doubles. A model that can repair an instance extends this. */
export class Bounds implements Interval {
  upper = Infinity;
  /** What nearly feasible points suggest. Where one side has no interior, there may be nothing else. */
  readonly suggested: { lower: number; upper: number; instance?: Attained; multipliers?: Iterate } = {
    lower: -Infinity,
    upper: Infinity,
  };
  /** The relative allowance on each bound for rounding in the model's data. No solver can close that part of the gap. */
  noise = 0;
  /** The feasible multipliers that show `upper`, and the first such of their round, which are far from the boundary. */
  multipliers?: { readonly best: Iterate; readonly interior: Iterate };
  /** The instance that shows `lower`, unless that was known before, and the first such in its basis. */
  instances?: { readonly best: Attained; readonly interior: Attained };
  /** Whether any instance gives a lower bound, at a price for its violations. If not, it must meet every inequality. */
  readonly repairs: boolean = false;
  /** Whether the lower bound comes from instances that need no room inside the inequalities. */
  toleratesViolations = false;
  private blender = new Blender();
  private blended?: Model;

  /** `lower` is a bound that is known already. With `isUpperOnly`, a suggested lower bound will do to end the search. */
  constructor(
    readonly model: Model,
    readonly scales: Scales,
    public lower = -Infinity,
    private readonly isUpperOnly = false,
  ) {}

  /** Bounds that cross can only come from rounding, so that counts as a gap too. */
  get gap(): number {
    return relativeGap(this.lower, this.upper);
  }

  offerMultipliers(best: Iterate, interior: Iterate): void {
    if (!(boundAt(best) < this.upper)) return;
    const upper = (boundAt(best) + roundingAt(best)) * (1 + this.noise);
    if (!(upper < this.upper)) return;
    this.upper = upper;
    this.multipliers = { best, interior };
  }

  /** Returns the slacks of the iterate's instance. */
  offerInstance(iterate: Iterate, _effort: Effort): Float64Array {
    const { scaled, point } = iterate;
    if (scaled.model !== this.blended) [this.blender, this.blended] = [new Blender(), scaled.model];
    const instance = scaled.instance(point);
    const rounding = roundingAt(iterate);
    const slacks = scaled.model.slacks(instance);
    this.offer(iterate, instance, slacks, rounding);
    const free = new Set(iterate.rows.filter(({ isFree }) => isFree).map(({ id }) => id));
    for (const blend of this.blender.blends({ instance, slacks }, free))
      this.offer(iterate, blend, scaled.model.slacks(blend), rounding);
    return slacks;
  }

  protected offer(iterate: Iterate, instance: Instance, slacks: Float64Array, rounding: number): void {
    const value = (this.attained(iterate, instance, slacks) - rounding) * (1 - this.noise);
    if (!(value > this.lower)) return;
    const best = { scaled: iterate.scaled, instance, value };
    const { interior = best } = this.instances ?? {};
    this.lower = value;
    this.instances = { best, interior: interior.scaled.model === best.scaled.model ? interior : best };
    this.blender.anchors.splice(this.repairs ? 0 : Infinity, 1, { instance, slacks });
  }

  /** The objective, if the instance meets every condition. */
  protected attained(iterate: Iterate, instance: Instance, slacks: Float64Array): number {
    const { model } = iterate.scaled;
    const value = valueOn(instance, model, model.maximise) + (model.objectiveConstant ?? 0);
    if (!(value > this.lower)) return -Infinity;
    if (isFeasible(iterate, slacks)) return value;
    const charged = value - chargeFor(iterate, slacks, RECOVERY.charge * Math.abs(value));
    if (charged > this.suggested.lower)
      Object.assign(this.suggested, { lower: charged, instance: { scaled: iterate.scaled, instance, value } });
    return this.isUpperOnly ? charged : -Infinity;
  }
}

/** Whether each inequality holds, each equality to within `tolerance` of its size, and each matrix is positive definite. */
export function isFeasible(
  { scaled, rows }: Pick<Iterate, 'scaled' | 'rows'>,
  slacks: Float64Array,
  tolerance = RECOVERY.equality,
): boolean {
  const rest = slacks.slice();
  for (const { id, isFree, divisor } of rows)
    if (isFree) rest[id] = scaled.isEntry(id) ? 0 : tolerance * divisor - Math.abs(slacks[id]);
  const isDefinite = (ids: readonly (readonly number[])[]): boolean =>
    cholesky(matrixOf(ids.length, (i, j) => (j <= i ? slacks[ids[i][j]] : 0))) !== undefined;
  return rest.every((slack) => slack >= 0) && (scaled.model.matrices ?? []).every(isDefinite);
}

/**
 * What an instance's violations may be worth, or infinity if that is above `most`. The rows are charged at their
 * multipliers for how far the solver's slacks are off, and the inequalities outside at the largest multiplier.
 */
function chargeFor({ scaled, rows, point, error }: Iterate, slacks: Float64Array, most: number): number {
  const { model, scales } = scaled;
  const outside = slacks.slice();
  let inside = 0;
  for (const [k, { id, isFree, divisor }] of rows.entries()) {
    outside[id] = 0;
    if (!scaled.isEntry(id) && (isFree || slacks[id] < 0)) inside += Math.abs((point.x[k] * slacks[id]) / divisor);
  }
  // A matrix may be a little short of semidefinite, by no more than the solver's residual.
  if (model.matrices?.length) inside += (error * most) / RECOVERY.charge / scales.objective;
  const largest = largestSize(point.x);
  const chargeOf = (squares: number): number => scales.objective * (inside + largest * Math.sqrt(squares));
  let squares = 0;
  for (let id = 0; id < outside.length && chargeOf(squares) <= most; id++)
    if (outside[id] < 0) squares += (outside[id] / (scaled.norm(model.inequality(id).expression) || 1)) ** 2;
  return chargeOf(squares) <= most ? chargeOf(squares) : Infinity;
}
