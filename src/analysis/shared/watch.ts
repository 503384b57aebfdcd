import type { Interval } from '../../engine/bounds.js';
import type { Stage, Supervisor } from '../../engine/findings.js';
import { invalid, PepcertError } from '../../errors.js';

/** How far a computation has come. */
export interface Progress {
  /** Which bound is being solved for, or `search` while `optimize` looks for steps. */
  readonly stage: 'relaxed' | 'tight' | 'search';
  /** Solver iterations so far. */
  readonly iteration: number;
  /** The best bounds so far on this stage's optimum. Until there are any, 0 (−∞ for a problem file) and ∞. */
  readonly lower: number;
  readonly upper: number;
  /** Always true: bounds are checked only in the result. */
  readonly isEstimate: boolean;
}

/** Ways to follow a long computation and to end it early, with the status `time-limit`. */
export interface WatchOptions {
  /** In seconds. It is checked between solver iterations, and throughout the making of a proof. */
  readonly timeLimit?: number;
  /** Called before each solver iteration. Return `'stop'` to end early. */
  readonly onProgress?: (progress: Progress) => unknown;
  /** Called after each stage of the engine's work, to show where the time went. */
  readonly onTrace?: (stage: TraceStage) => void;
}

/** One stage of the engine's work. Its wording and its order may change between releases. */
export interface TraceStage extends Stage {
  /** Since the computation began. */
  readonly seconds: number;
}

/** How long past the time limit the proof of what was found may take. */
const PROOF_GRACE_MS = 500;

class OutOfTime extends Error {}

/** A computation whose result is valid at any moment. */
export interface Run {
  solve(): unknown;
  /** To be called if `solve` was broken into. It makes the most of what was reached, and starts no more searches. */
  salvage(): void;
}

export class Watch {
  private readonly start = performance.now();
  private readonly deadline: number;
  private iteration = 0;
  private traced = 0;
  isOver = false;

  /** `unit` scales the bounds that are reported. */
  constructor(
    private readonly options: WatchOptions,
    private readonly unit: number,
  ) {
    const { timeLimit = Infinity } = options;
    if (!(timeLimit >= 0)) throw invalid(`the time limit must be a number of seconds, not ${timeLimit}`);
    this.deadline = this.start + 1000 * timeLimit;
  }

  get isLate(): boolean {
    return performance.now() >= this.deadline;
  }

  get secondsLeft(): number {
    return Math.max(0, this.deadline - performance.now()) / 1000;
  }

  /** Runs work that has no partial result, and that calls `checkpoint` often. False if it was cut off by the time limit. */
  finishes(work: (checkpoint: () => void) => void): boolean {
    const end = Math.max(this.deadline, performance.now()) + PROOF_GRACE_MS;
    try {
      work(() => {
        if (end < Infinity && performance.now() > end) throw new OutOfTime();
      });
      return true;
    } catch (error) {
      if (error instanceof OutOfTime) return false;
      throw error;
    }
  }

  /** The options for a computation that is a part of this one. `known` gives the bounds of the whole. */
  forPart(known: () => Interval): WatchOptions {
    return {
      timeLimit: this.secondsLeft,
      onProgress: () => this.tick('tight', known().lower, known().upper) && 'stop',
      onTrace: this.options.onTrace && this.trace,
    };
  }

  /** For work without which there is no result. It throws once the time limit is well past. */
  readonly checkpoint = (): void => {
    if (performance.now() > this.deadline + PROOF_GRACE_MS)
      throw new PepcertError(
        'stopped',
        'The time limit ended while the problem was being evaluated, so there is no result.',
      );
  };

  /** The engine's side of this watch. `known` gives the bounds so far. */
  supervisor(known: () => Interval): Supervisor {
    const { onTrace, onProgress } = this.options;
    return {
      shouldStop: () => {
        const { lower = 0, upper = Infinity } = onProgress ? known() : {};
        return this.tick('tight', lower, upper);
      },
      finishes: (work) => this.finishes(work),
      trace: onTrace && this.trace,
    };
  }

  readonly trace = (stage: Stage): void =>
    this.options.onTrace?.({
      ...stage,
      lower: stage.lower * this.unit,
      upper: stage.upper * this.unit,
      seconds: (performance.now() - this.start) / 1000,
    });

  /** Traces work that is done outside the engine's strategies, with the iterations since the last such line. */
  traceRound(strategy: string, vectors: number, { lower, upper }: Interval): void {
    this.trace({
      strategy,
      step: 'round',
      vectors,
      conditions: 0,
      iterations: this.iteration - this.traced,
      lower,
      upper,
    });
    this.traced = this.iteration;
  }

  /** Reports an iteration; true if the computation should stop. */
  tick(stage: Progress['stage'], lower: number, upper: number): boolean {
    const order = this.options.onProgress?.({
      stage,
      iteration: this.iteration++,
      lower: lower * this.unit,
      upper: upper * this.unit,
      isEstimate: true,
    });
    this.isOver ||= order === 'stop' || this.isLate;
    return this.isOver;
  }
}
