// The one loop: solve on a working set, find the violated inequalities, revise the set, and repeat until the bounds meet.
import type { Precision } from '../../sdp/dense/kernels.js';
import type { SdpPoint } from '../../sdp/result.js';
import type { Bounds } from './bounds.js';
import { type Id, relativeGap } from './model.js';
import { Round, type Control as RoundControl } from './round.js';
import { ScaledModel } from './scaling.js';
import { FACES, GOOD_ENOUGH, OPTIMAL_GAP, ROUND, SEARCH, TARGET_GAP, WIDE_GAP, WORKING_SET } from './settings.js';
import { WorkingSet } from './working-set.js';

export interface SearchOptions {
  readonly targetGap?: number;
  /** The gap to settle for once the rounds have become costly. */
  readonly costlyGap?: number;
  readonly precision?: Precision;
  /** Inequalities to start with beside the usual ones. */
  readonly extra?: readonly Id[];
  /** False if the multipliers may have no room inside their cone. */
  readonly hasInterior?: boolean;
  /** Asked before each iteration. True ends the search. */
  readonly shouldStop?: () => boolean;
  /** Told of each round that has ended. */
  readonly onRound?: (set: WorkingSet, iterations: number, precision: Precision) => void;
}

/** Brings the bounds together as far as it can. Returns the last working set. */
export function search(bounds: Bounds, options: SearchOptions = {}): WorkingSet {
  const control = new Control(bounds, options);
  let set = new WorkingSet(new ScaledModel(bounds.model, bounds.scales), options.extra);
  for (let restarts = 0; ; restarts++) {
    const last = solveInRounds(bounds, set, control)?.latest;
    // A model without a repair has had its units changed as the rounds went.
    if (!last || !bounds.repairs || control.isOver() || bounds.gap <= GOOD_ENOUGH || restarts === SEARCH.restarts)
      return set;
    const { scaled, rows, point } = last;
    set = new WorkingSet(new ScaledModel(scaled.model, scaled.scalesAt(rows, point, scaled.scales)), set.ids);
    control.precision = options.precision ?? 'double';
  }
}

function solveInRounds(bounds: Bounds, set: WorkingSet, control: Control): Round | undefined {
  let start: SdpPoint | undefined = set.coldStart();
  let ceiling = SEARCH.ceiling.first;
  let fruitless = 0;
  let round: Round | undefined;
  for (let count = 0; count < SEARCH.rounds && start && !control.isOver(); count++) {
    const before = bounds.gap;
    round = new Round(bounds, set, ceiling, control).solve(start);
    const hasHalved = bounds.gap < before / 2;
    control.record(set, hasHalved || round.rescaling !== undefined);
    // The true worst case may be that high too, so each restart needs more evidence than the last.
    for (let k = 0; k < round.runaways; k++) ceiling = ceiling < SEARCH.ceiling.last ? 2 * ceiling : Infinity;

    const isAccurate = (round.latest?.error ?? Infinity) < SEARCH.accurate;
    // A set that only grows makes progress even while the gap stands still, but that is not worth much once it is optimal.
    const isPatient = !bounds.repairs && bounds.gap > OPTIMAL_GAP / 2;
    if ((!isAccurate && bounds.gap > OPTIMAL_GAP) || isPatient || hasHalved || before === Infinity) fruitless = 0;
    else if (round.isRoundedOff || !bounds.repairs) fruitless++;
    if (!bounds.repairs && fruitless >= SEARCH.fruitlessRounds) break;
    const isStalled = (round.latest?.error ?? Infinity) < SEARCH.stalled && !round.finding && !round.rescaling;
    const widens =
      (fruitless >= SEARCH.fruitlessRounds || (isStalled && (isAccurate || !bounds.repairs))) && control.widens(set);
    const families = round.finding?.at && control.needsFamilies() ? set.violatedFamilies(round.finding.slacks) : [];
    const rest = round.finding && !hasHalved && control.needsAll() ? set.outside() : [];
    // A few inequalities at a time would only move the instance into the next few.
    const near =
      round.finding?.at && control.isSmall && count >= WORKING_SET.plainRounds ? set.nearest(round.finding.slacks) : [];
    start = round.revise(
      [...families, ...near, ...rest],
      widens ? Math.max(SEARCH.accurate, ROUND.headroom * (round.latest?.error ?? 0)) : 0,
    );
  }
  return round;
}

/** When the search ends, and in what precision it works. */
class Control implements RoundControl {
  precision: Precision;
  targetGap: number;
  readonly hasInterior: boolean;
  private isSpent = false;
  private wasStopped = false;
  private iterations = 0;
  private work = 0;
  private squares = 0;
  private lastUpper = Infinity;

  constructor(
    private readonly bounds: Bounds,
    private readonly options: SearchOptions,
  ) {
    this.precision = options.precision ?? 'double';
    this.targetGap = options.targetGap ?? TARGET_GAP;
    this.hasInterior = options.hasInterior ?? true;
  }

  isOver(): boolean {
    const { gap, noise, suggested, lower } = this.bounds;
    const suggestedGap = relativeGap(Math.max(lower, suggested.lower), suggested.upper);
    return this.wasStopped || this.isSpent || Math.min(gap, suggestedGap) <= this.targetGap + 2 * noise;
  }

  tick(): void {
    this.iterations++;
    this.wasStopped = this.options.shouldStop?.() ?? false;
  }

  record(set: WorkingSet, hasAdvanced: boolean): void {
    // Digits beyond those of `optimal` are worth a round only while each brings some.
    this.isSpent = this.bounds.gap <= GOOD_ENOUGH && !hasAdvanced;
    this.options.onRound?.(set, this.iterations, this.precision);
    this.squares += this.iterations * set.rows.length ** 2;
    this.iterations = 0;
    this.work += set.rows.length ** 3;
    if (this.work > SEARCH.costly) this.targetGap = Math.max(this.targetGap, this.options.costlyGap ?? 0);
  }

  /** Goes on in double-double, if that is worth its cost. */
  widens({ rows }: WorkingSet): boolean {
    if (this.precision === 'wide' || !(this.bounds.gap > WIDE_GAP) || rows.length > SEARCH.wideRows) return false;
    this.precision = 'wide';
    this.targetGap = Math.max(this.targetGap, WIDE_GAP);
    return true;
  }

  /** Whether all the inequalities could be solved for at once. */
  get isSmall(): boolean {
    return (this.bounds.model.allIds?.length ?? Infinity) <= FACES.whole;
  }

  /** Some instances are held in place only by nearly all the inequalities, and rounds would take them in a few at a time. */
  needsAll(): boolean {
    return this.isSmall && this.squares > WORKING_SET.patience * (this.bounds.model.allIds?.length ?? 0) ** 2;
  }

  /** A family of inequalities is costly, so it is taken only once a few of its members have lowered the bound. */
  needsFamilies(): boolean {
    const { lastUpper, bounds } = this;
    this.lastUpper = bounds.upper;
    return lastUpper < Infinity && relativeGap(bounds.upper, lastUpper) > WORKING_SET.tellingFall;
  }
}
