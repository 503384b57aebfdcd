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
    control.record(set, hasHalved || round.ending === 'rescaled');
    // The true worst case may be that high too, so each restart needs more evidence than the last.
    for (let k = 0; k < round.runaways; k++) ceiling = ceiling < SEARCH.ceiling.last ? 2 * ceiling : Infinity;

    const progress = progressOf(round, bounds, before);
    if (progress === 'advancing') fruitless = 0;
    else if (progress === 'fruitless') fruitless++;
    const next = nextAfter(round, bounds, fruitless);
    if (next === 'give up') break;
    const widens = next === 'widen' && control.widens(set);
    start = round.revise(
      control.furtherInequalities(round, set, count, hasHalved),
      widens ? Math.max(SEARCH.accurate, ROUND.headroom * (round.latest?.error ?? 0)) : 0,
    );
  }
  return round;
}

const hasReached = ({ latest }: Round, error: number): boolean => (latest?.error ?? Infinity) < error;

/** A round is `fruitless` if rounding kept it from halving the gap, and `undecided` if missing inequalities may have. */
function progressOf(round: Round, { gap, repairs }: Bounds, before: number): 'advancing' | 'fruitless' | 'undecided' {
  if (gap < before / 2 || before === Infinity) return 'advancing';
  // A rough round says nothing of the limits of its precision.
  if (!hasReached(round, SEARCH.accurate) && gap > OPTIMAL_GAP) return 'advancing';
  if (repairs) return round.isRoundedOff ? 'fruitless' : 'undecided';
  // A set that only grows makes progress even while the gap stands still, but that is not worth much once it is optimal.
  return gap > OPTIMAL_GAP / 2 ? 'advancing' : 'fruitless';
}

/** To `widen` is to revise the set and go on in double-double, once doubles have given all that they can. */
function nextAfter(round: Round, { repairs }: Bounds, fruitless: number): 'revise' | 'widen' | 'give up' {
  if (fruitless >= SEARCH.fruitlessRounds) return repairs ? 'widen' : 'give up';
  const isStalled = round.ending === 'settled' && hasReached(round, repairs ? SEARCH.accurate : SEARCH.stalled);
  return isStalled ? 'widen' : 'revise';
}

/** When the search ends, and in what precision it works. */
class Control implements RoundControl {
  precision: Precision;
  targetGap: number;
  readonly hasInterior: boolean;
  /** It is `spent` once a further round is not worth its cost, and `stopped` by the caller. */
  private state: 'searching' | 'spent' | 'stopped' = 'searching';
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
    return this.state !== 'searching' || Math.min(gap, suggestedGap) <= this.targetGap + 2 * noise;
  }

  tick(): void {
    this.iterations++;
    if (this.options.shouldStop?.()) this.state = 'stopped';
  }

  record(set: WorkingSet, hasAdvanced: boolean): void {
    // Digits beyond those of `optimal` are worth a round only while each brings some.
    if (this.bounds.gap <= GOOD_ENOUGH && !hasAdvanced) this.state = 'spent';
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

  /** What to take in beside the violated inequalities, after `count` earlier rounds. */
  furtherInequalities({ finding }: Round, set: WorkingSet, count: number, hasHalved: boolean): Id[] {
    if (!finding) return [];
    const { at, slacks } = finding;
    return [
      ...(at && this.needsFamilies() ? set.violatedFamilies(slacks) : []),
      // A few inequalities at a time would only move the instance into the next few.
      ...(at && this.isSmall && count >= WORKING_SET.plainRounds ? set.nearest(slacks) : []),
      ...(!hasHalved && this.needsAll() ? set.outside() : []),
    ];
  }

  /** Whether all the inequalities could be solved for at once. */
  private get isSmall(): boolean {
    return (this.bounds.model.allIds?.length ?? Infinity) <= FACES.whole;
  }

  /** Some instances are held in place only by nearly all the inequalities, and rounds would take them in a few at a time. */
  private needsAll(): boolean {
    return this.isSmall && this.squares > WORKING_SET.patience * (this.bounds.model.allIds?.length ?? 0) ** 2;
  }

  /** A family of inequalities is costly, so it is taken only once a few of its members have lowered the bound. */
  private needsFamilies(): boolean {
    const { lastUpper, bounds } = this;
    this.lastUpper = bounds.upper;
    return lastUpper < Infinity && relativeGap(bounds.upper, lastUpper) > WORKING_SET.tellingFall;
  }
}
