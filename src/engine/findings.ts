// What the searches on one question have shown. It is valid at any moment, so it can be read after an interruption.

import { type Rational, toDouble } from '../../language/numbers/rational.js';
import type { Bounds, Interval, Iterate } from './bounds.js';
import { relativeGap } from './model.js';
import { type SearchOptions, search } from './search.js';
import { NEAR_ZERO, OPTIMAL_GAP } from './settings.js';
import type { WorkingSet } from './working-set.js';

/** One half of a proof, which an exact check has accepted. */
export interface Half {
  readonly bound: Rational;
}

/** One search, and what its bounds say of the question. */
export interface Attempt<Upper, Lower> {
  readonly bounds: Bounds;
  readonly options?: SearchOptions;
  /** The sides for which its bounds in doubles are the question's too. */
  readonly estimates: readonly ('upper' | 'lower')[];
  /** Each rounds what the bounds hold. */
  readonly upper?: (checkpoint: () => void) => Upper | undefined;
  readonly lower?: (checkpoint: () => void) => Lower | undefined;
  /** Its last working set, once it has ended. */
  set?: WorkingSet;
}

/** An instance that is known before any solve. */
export interface KnownInstance<Lower> {
  readonly value: number;
  /** The length of each basis vector in it, and its unknown numbers. */
  readonly lengths?: readonly number[];
  readonly numbers?: ArrayLike<number>;
  readonly write: (checkpoint: () => void) => Lower | undefined;
}

/** What a kind of question offers each strategy. Only `first` is needed. */
export interface Question<Upper extends Half, Lower extends Half> {
  /** The size of the objective's terms, beside which a worst case may count as zero. */
  readonly scale: number;
  readonly known?: KnownInstance<Lower>;
  /** Gives it something to call while it sets an attempt up, or takes that away. */
  interruptBy?(checkpoint?: () => void): void;
  first(): Attempt<Upper, Lower> | undefined;
  onSolvedFace?(findings: Findings<Upper, Lower>): Attempt<Upper, Lower> | undefined;
  forInstance?(findings: Findings<Upper, Lower>, radius: number): Attempt<Upper, Lower> | undefined;
  inTheLimit?(findings: Findings<Upper, Lower>): Attempt<Upper, Lower> | undefined;
  withoutInterior?(findings: Findings<Upper, Lower>): Attempt<Upper, Lower> | undefined;
  inFinerBasis?(findings: Findings<Upper, Lower>): Attempt<Upper, Lower> | undefined;
  /** Each answers true only on exact evidence. */
  isInfeasible?(findings: Findings<Upper, Lower>): boolean;
  isUnbounded?(findings: Findings<Upper, Lower>): boolean;
}

/** One line of a trace: a round of a search, or a stage between searches. */
export interface Stage {
  /** The strategy that is being tried. */
  readonly strategy: string;
  /** What has just ended. */
  readonly step: 'set-up' | 'round' | 'round in double-double' | 'rounding' | 'check' | 'failure';
  /** The sizes of the program that the solver was given, and its iterations. Zero outside a round. */
  readonly vectors: number;
  readonly conditions: number;
  readonly iterations: number;
  /** The bounds so far. */
  readonly lower: number;
  readonly upper: number;
}

/** The caller's side of a solve. */
export interface Supervisor {
  /** Asked before each iteration. True ends the work. */
  readonly shouldStop: () => boolean;
  /** Runs work that has no partial result, and calls `checkpoint` often. False if it was cut off. */
  readonly finishes: (work: (checkpoint: () => void) => void) => boolean;
  readonly trace?: (stage: Stage) => void;
}

export class Findings<Upper extends Half, Lower extends Half> {
  upperHalf?: Upper;
  lowerHalf?: Lower;
  /** Set, on exact evidence, when there is no finite worst case. */
  verdict?: 'unbounded' | 'infeasible';
  readonly attempts: Attempt<Upper, Lower>[] = [];
  wasStopped = false;
  /** Whether the work goes on until the exact halves meet, and not only the bounds in doubles. */
  protected isExact = false;
  protected goal = OPTIMAL_GAP;
  private readonly rounded = new WeakSet<object>();
  protected strategy = '';

  constructor(
    readonly question: Question<Upper, Lower>,
    private readonly supervisor: Supervisor,
  ) {}

  get checked(): Interval {
    const { upperHalf, lowerHalf } = this;
    return {
      lower: lowerHalf ? toDouble(lowerHalf.bound) : -Infinity,
      upper: upperHalf ? toDouble(upperHalf.bound) : Infinity,
    };
  }

  /** The best that doubles show. It lies within the checked bounds. */
  get estimate(): Interval {
    const { checked } = this;
    const on = (side: 'upper' | 'lower'): Bounds[] =>
      this.attempts.filter(({ estimates }) => estimates.includes(side)).map(({ bounds }) => bounds);
    const lowers = on('lower').flatMap(({ lower, suggested }) => [lower, suggested.lower]);
    const feasible = Math.min(checked.upper, ...on('upper').map(({ upper }) => upper));
    const suggested = Math.min(...on('upper').map((bounds) => bounds.suggested.upper));
    // Where the supremum is not attained, multipliers that are nearly feasible can be a little below it.
    const upper = relativeGap(suggested, feasible) > Math.sqrt(OPTIMAL_GAP) ? Math.min(suggested, feasible) : feasible;
    const isBelow = (lower: number, other: number): boolean =>
      lower <= other || relativeGap(lower, other) <= OPTIMAL_GAP / 10;
    if (this.question.known) lowers.push(this.question.known.value);
    const lower = Math.max(checked.lower, ...lowers.filter((value) => isBelow(value, upper)));
    if (!isBelow(lower, upper)) return checked;
    return {
      lower: Math.max(checked.lower, Math.min(lower, upper)),
      upper: Math.min(checked.upper, Math.max(lower, upper)),
    };
  }

  /** The multipliers in doubles that gave the least upper bound. */
  get multipliers(): Iterate | undefined {
    const all = this.attempts
      .filter(({ upper }) => upper)
      .map(({ bounds }) => bounds)
      .sort((a, b) => a.upper - b.upper || 0);
    const suggested = all.find((bounds) => bounds.suggested.upper === this.estimate.upper)?.suggested.multipliers;
    return suggested ?? all[0]?.multipliers?.best;
  }

  /** Whether the sides agree only in that both are tiny beside the problem's scale. */
  get isNearZero(): boolean {
    const { estimate } = this;
    return this.gapOf(estimate) <= OPTIMAL_GAP && relativeGap(estimate.lower, estimate.upper) > OPTIMAL_GAP;
  }

  /** The relative gap. If the worst case may be zero, one that is `OPTIMAL_GAP` just when both sides are `NEAR_ZERO`. */
  gapOf({ lower, upper }: Interval): number {
    const mayBeZero = this.checked.lower <= 0 && lower <= 0 && upper >= 0;
    const size = Math.max(-lower, upper) / (NEAR_ZERO * this.question.scale);
    return Math.min(relativeGap(lower, upper), mayBeZero ? OPTIMAL_GAP * size : Infinity);
  }

  /** Whether more work could improve that side. Where the two are apart and nothing says which is off, both could. */
  lacks(side: 'upper' | 'lower'): boolean {
    const { estimate } = this;
    const own = this.isExact ? this.checked : estimate;
    return this.gapOf(own) > this.goal && this.gapOf({ ...estimate, [side]: own[side] }) > this.goal / 2;
  }

  /** The first search of another question, which ends once `isEnough`, and its halves. */
  subsidiary(question: Question<Upper, Lower>, isEnough: (bounds: Interval) => boolean): Findings<Upper, Lower> {
    const { finishes, trace } = this.supervisor;
    const shouldStop = (): boolean => this.shouldStop() || isEnough(other.attempts[0].bounds);
    const other = new Findings(question, {
      shouldStop,
      finishes,
      trace: trace && ((stage) => trace({ ...stage, ...this.estimate })),
    });
    other.strategy = this.strategy;
    other.isExact = true;
    other.attempt(() => question.first());
    return other;
  }

  readonly shouldStop = (): boolean => {
    this.wasStopped ||= this.supervisor.shouldStop();
    return this.wasStopped;
  };

  /** Sets a search up, runs it, and rounds what was found. */
  attempt(setUp: () => Attempt<Upper, Lower> | undefined): void {
    const attempt = this.wasStopped ? undefined : this.inTime(setUp);
    if (!attempt || this.wasStopped) return;
    this.attempts.push(attempt);
    this.trace('set-up');
    attempt.set = search(attempt.bounds, {
      ...attempt.options,
      shouldStop: () => this.shouldStop() || (attempt.options?.shouldStop?.() ?? false),
      onRound: ({ scaled, rows }, iterations, precision) =>
        this.trace(precision === 'wide' ? 'round in double-double' : 'round', scaled.size, rows.length, iterations),
    });
    if (this.isExact || attempt.estimates.length === 0) this.roundHalves([attempt]);
  }

  /** Rounds whatever has not been rounded, and keeps each half that is the best so far. */
  roundHalves(attempts: readonly Attempt<Upper, Lower>[] = this.attempts): void {
    const isNew = (source: object): boolean => !this.rounded.has(source) && this.rounded.add(source) !== undefined;
    const isFinished = this.supervisor.finishes((checkpoint) => {
      for (const { bounds, upper } of attempts)
        if (bounds.multipliers && bounds.upper < this.checked.upper && isNew(bounds.multipliers))
          this.offer(upper?.(checkpoint));
      for (const { bounds, lower } of attempts)
        if (bounds.lower > this.checked.lower && isNew(bounds.instances ?? bounds))
          this.offer(undefined, lower?.(checkpoint));
      const { known } = this.question;
      if (known && known.value > this.checked.lower && isNew(known)) this.offer(undefined, known.write(checkpoint));
    });
    this.wasStopped ||= !isFinished;
    this.trace('rounding');
  }

  offer(upper?: Upper, lower?: Lower): void {
    if (upper && !(this.upperHalf && this.upperHalf.bound.minus(upper.bound).sign <= 0)) this.upperHalf = upper;
    if (lower && !(this.lowerHalf && this.lowerHalf.bound.minus(lower.bound).sign >= 0)) this.lowerHalf = lower;
  }

  private inTime<T>(setUp: () => T): T | undefined {
    let made: T | undefined;
    const isFinished = this.supervisor.finishes((checkpoint) => {
      this.question.interruptBy?.(checkpoint);
      try {
        made = setUp();
      } finally {
        this.question.interruptBy?.();
      }
    });
    this.wasStopped ||= !isFinished;
    return made;
  }

  protected trace(step: Stage['step'], vectors = 0, conditions = 0, iterations = 0): void {
    this.supervisor.trace?.({ strategy: this.strategy, step, vectors, conditions, iterations, ...this.estimate });
  }
}
