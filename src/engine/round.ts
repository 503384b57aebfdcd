// One solve on a working set. Each iterate is a candidate for both bounds, so the solve ends as soon as the missing
// inequalities matter more than its own error.
import type { Precision } from '../../sdp/dense/kernels.js';
import type { SdpPoint, SdpProgress } from '../../sdp/result.js';
import { solveSdp } from '../../sdp/solve.js';
import type { Bounds, Effort, Iterate } from './bounds.js';
import { type Id, relativeGap } from './model.js';
import { inBasisOf, inUnitsOf, magnified, type Rescaling } from './rescaling.js';
import { GOOD_ENOUGH, NEAR_ZERO, OPTIMAL_GAP, ROUND, SCALING, SEARCH } from './settings.js';
import type { WorkingSet } from './working-set.js';

export interface Control {
  readonly precision: Precision;
  readonly targetGap: number;
  /** Whether the multipliers are known to have room inside their cone. */
  readonly hasInterior: boolean;
  readonly isOver: () => boolean;
  /** Reports an iteration, which may end the search. */
  readonly tick: () => void;
}

/** What the set lacks, and the iterate that showed it. A runaway has none that is worth starting from. */
export interface Finding {
  readonly violated: Id[];
  readonly slacks: Float64Array;
  readonly at?: Iterate;
}

/**
 * How a round ended. `violated`: an iterate showed missing inequalities. `runaway`: the objective ran off for want of
 * some. `rescaled`: the units no longer fit. `settled`: the solver went as far as it could, and nothing is missing.
 */
export type Ending = 'violated' | 'runaway' | 'rescaled' | 'settled';

export class Round {
  /** How many times the objective passed its ceiling. */
  runaways = 0;
  /** Whether rounding, rather than a missing inequality, held back the last instance. */
  isRoundedOff = false;
  finding?: Finding;
  /** Set if the round ended because its units no longer fit. */
  rescaling?: Rescaling;
  /** The smaller objective of the latest iterate, in the model's units. */
  private value = 0;
  /** How many instances have shown neither a missing inequality nor a better bound. */
  private fruitlessChecks = 0;
  /** The iterates from the last with an error of 1 or more, thinned to those that halved it. */
  private history: Iterate[] = [];
  private sinceHalved = 0;
  private current?: Iterate;
  /** Whether the next round is to start cold in the new units. */
  private restarts = false;
  private lastDualValue = 0;
  private interior?: Iterate;

  /** `ceiling` is in units of a cold start's objective. */
  constructor(
    private readonly bounds: Bounds,
    private readonly set: WorkingSet,
    private readonly ceiling: number,
    private readonly control: Control,
  ) {}

  /** Absent if the equations on the multipliers contradict one another. */
  get latest(): Iterate | undefined {
    return this.history.at(-1);
  }

  get ending(): Ending {
    if (this.finding) return this.finding.at ? 'violated' : 'runaway';
    return this.rescaling ? 'rescaled' : 'settled';
  }

  solve(start: SdpPoint): this {
    const { scaled, rows } = this.set;
    const result = solveSdp(scaled.sdp(rows), {
      start,
      tolerance: 0,
      interior: this.control.hasInterior ? 'both' : 'dual',
      only: this.control.precision,
      leastGap: () => this.leastGap,
      onProgress: (progress) => this.observe(progress) && 'stop',
    });
    if (this.ending !== 'settled' || this.control.isOver()) return this;
    const last = { scaled, rows, point: result.point };
    if ('residuals' in result) this.findViolated({ ...last, error: result.residuals.gap }, 'last', () => true);
    else if (result.status === 'primal-infeasible') this.runAway(last);
    return this;
  }

  /**
   * Takes `violated` into the set. Returns the start of the next round, if there is anything to change, or if it is to
   * go back to an iterate with `leastError`.
   */
  revise(extra: readonly Id[], leastError = 0): SdpPoint | undefined {
    const { finding, rescaling, set, history, bounds } = this;
    const withError = (least: number): SdpPoint =>
      (history.findLast(({ error }) => error >= least) ?? history[0]).point;
    if (rescaling) {
      const converted = set.rescale(rescaling);
      return this.restarts ? set.coldStart() : converted((this.current as Iterate).point);
    }
    if (!finding) return leastError > 0 ? withError(leastError) : undefined;
    const { at, slacks } = finding;
    if (!at) {
      set.add([...new Set([...finding.violated, ...extra])]);
      // From the same start, the multipliers would crawl up the same way. Units that follow the iterates see to that themselves.
      if (!set.scaled.model.inBasis) set.rescale(magnified(set.scaled, SCALING.urgentMisfit));
      return set.coldStart();
    }
    const needed = Math.min(1, Math.max(bounds.gap, ROUND.headroom * at.error));
    const units = bounds.repairs && at.error < 1 ? inUnitsOf(at.scaled, at.rows, at.point, set.firstScales) : undefined;
    const converted = set.rescale(units);
    const violated = units ? set.violated(slacks) : finding.violated;
    // With no repair, an inequality that no proof needs may still be needed to hold the instance in place.
    const stay = bounds.repairs ? set.active(converted(at.point)) : set.rows.map(() => true);
    const earlier = withError(Math.max(needed, leastError));
    return set.revise([...new Set([...violated, ...extra])], stay, slacks, converted(earlier));
  }

  /** The gap that there would be if the upper bound were the latest value. */
  private get left(): number {
    const { lower } = this.bounds;
    return this.value > lower ? Math.min(1, relativeGap(lower, this.value)) : 0;
  }

  private get leastGap(): number {
    if (this.bounds.toleratesViolations) return 0;
    const { left, target } = ROUND.deepest;
    return Math.max(left * this.left, target * this.control.targetGap) * ROUND.deepening ** this.fruitlessChecks;
  }

  /** True when the round should end. */
  private observe(progress: SdpProgress): boolean {
    const { feasible, value, dualValue, residuals, point } = progress;
    const { bounds, control, history } = this;
    const { scaled, rows } = this.set;
    const error = Math.max(residuals.gap, residuals.primal, residuals.dual / Math.max(1, value));
    const iterate = { scaled, rows, point: point(), error };
    this.current = iterate;
    if (!(error < 1)) history.length = 0;
    if (!(error > (history.at(-1)?.error ?? Infinity) / 2)) history.push(iterate);

    if (feasible) {
      this.interior ??= iterate;
      bounds.offerMultipliers(iterate, this.interior);
    } else if (!control.hasInterior) this.suggestUpper(progress, iterate);
    this.value = scaled.unscaled(Math.min(value, dualValue));
    const isDecisive = (): boolean => {
      const { left } = this;
      const isFloored = left > control.targetGap && !bounds.toleratesViolations;
      return error < Math.max(ROUND.decisive * left, isFloored ? control.targetGap : 0) && !control.isOver();
    };
    if (isDecisive()) this.findViolated(iterate, error < ROUND.worthRepairing ? 'thorough' : 'quick', isDecisive);
    // The multipliers alone may well grow on their way to being feasible.
    const isHigh = value > this.ceiling * 2 ** this.runaways * scaled.size && dualValue > scaled.size;
    if (isHigh && bounds.upper === Infinity && !this.finding) this.runAway(iterate);
    if (!this.finding && progress.iteration > 0 && scaled.model.inBasis) this.followScale(iterate, progress);
    if (!control.isOver()) control.tick();
    this.sinceHalved = history.at(-1) === iterate ? 0 : this.sinceHalved + 1;
    const isStuck = this.sinceHalved >= ROUND.stuck && (history.at(-1)?.error ?? Infinity) < SEARCH.accurate;
    return this.ending !== 'settled' || isStuck || control.isOver();
  }

  /** With no interior the multipliers are feasible only in the limit. The solver's gap allows for their residual. */
  private suggestUpper({ value, dualValue, residuals }: SdpProgress, multipliers: Iterate): void {
    const { error, scaled } = multipliers;
    const { suggested } = this.bounds;
    const isExactlyZero = value === 0 && Math.max(residuals.primal, Math.abs(dualValue)) < NEAR_ZERO / 10;
    if (!(error < ROUND.worthRepairing || isExactlyZero)) return;
    const highest = Math.max(value, dualValue) + (isExactlyZero ? 0 : error * Math.abs(value));
    if (scaled.unscaled(highest) < suggested.upper)
      Object.assign(suggested, { upper: scaled.unscaled(highest), multipliers });
  }

  /** Ends the round if its units no longer fit. */
  private followScale(iterate: Iterate, { feasible, value, dualValue, residuals }: SdpProgress): void {
    const { scaled, rows, point } = iterate;
    const objective = Math.max(Math.abs(value), Math.abs(dualValue));
    const reach = (objective * scaled.scales.objective) / this.set.firstScales.objective;
    if (!(residuals.gap > SCALING.typicalError && Math.max(reach, 1 / reach) < SCALING.reach)) return;
    const isAhead = !feasible && dualValue > SCALING.outgrown * Math.abs(value);
    const isGrowing = dualValue > SCALING.growth * this.lastDualValue;
    this.lastDualValue = dualValue;
    if (isAhead && dualValue > SCALING.outgrown * scaled.size && this.ceiling < Infinity) this.runAway(iterate);
    if (this.finding) return;
    if (isAhead && dualValue > scaled.size && residuals.dual > OPTIMAL_GAP) {
      // An instance that breaks its conditions says nothing of sizes. Larger multipliers let it meet them first.
      this.rescaling = magnified(scaled, SCALING.urgentMisfit * objective);
      this.restarts = true;
      return;
    }
    // The instance has found its size, and the multipliers would only crawl up to it.
    this.restarts = isAhead && !isGrowing && residuals.dual <= OPTIMAL_GAP;
    this.rescaling = inBasisOf(scaled, rows, point, objective, this.restarts);
  }

  private findViolated(at: Iterate, effort: Effort, stillMatters: () => boolean): void {
    const { bounds } = this;
    const before = bounds.gap;
    const slacks = bounds.offerInstance(at, effort);
    this.isRoundedOff = effort === 'last' || at.rows.some(({ id, isFree }) => !isFree && slacks[id] < 0);
    // While each iterate halves the gap, a further one costs less than a further round.
    const isClosing = effort === 'thorough' && bounds.gap < before / 2;
    const violated = !isClosing && stillMatters() && bounds.gap > GOOD_ENOUGH ? this.set.violated(slacks) : [];
    if (violated.length > 0) this.finding = { violated, slacks, at };
    else if (bounds.gap === before) this.fruitlessChecks++;
  }

  /**
   * With too few inequalities the optimum can be many powers of ten too high, and the solver would only crawl up to it.
   * The direction in which it is running away already shows which are missing.
   */
  private runAway({ scaled, point }: Omit<Iterate, 'error'>): void {
    const slacks = scaled.model.slacks(scaled.instance(point));
    const violated = this.set.violated(slacks);
    this.runaways++;
    if (violated.length > 0) this.finding = { violated, slacks };
  }
}
