// The worst case of a problem file, as a search over its parameters sees it.

import { NEAR_ZERO, OPTIMAL_GAP } from '../../engine/settings.js';
import { orRefusal, PepcertError } from '../../errors.js';
import type { Candidate, Landscape } from '../../search/design/descent.js';
import type { Lagrangian } from '../../search/design/lagrangian.js';
import { type Interval, Linearisation } from '../../search/design/linearised.js';
import { IDLE, NUDGE, PROBE, ROUGH } from '../../search/design/settings.js';
import { INACCURATE } from '../../search/tuning/settings.js';
import { Slopes, shapeOf, structureOf } from '../../search/tuning/slopes.js';
import type { ParameterSpace } from '../../search/tuning/space.js';
import { numbersOf } from '../../search/tuning/tuned.js';
import { ProblemRun } from '../problem/run.js';
import type { Progress } from '../shared/watch.js';
import type { Budget } from './tuning.js';

export interface ProblemCandidate extends Candidate {
  /** The parameters exactly. */
  readonly texts: readonly string[];
  /** Absent at a bad point, and at one that was given up. */
  readonly run?: ProblemRun;
}

export class ProblemLandscape implements Landscape<ProblemCandidate> {
  /** Those that were asked for, with no open ends, and with nothing left of one whose number is pinned. */
  readonly ranges: Interval[];
  private readonly idle: number[] = [];

  constructor(
    private readonly space: ParameterSpace,
    readonly record: (candidate: ProblemCandidate) => void,
    private readonly budget: Budget,
  ) {
    this.ranges = space.tuned.closedRanges;
  }

  shouldStop(): boolean {
    return this.budget.shouldStop();
  }

  unitsAt(parameters: readonly number[]): number[] {
    return this.space.tuned.unitsAt(parameters);
  }

  admits(parameters: readonly number[]): boolean {
    return this.space.admits(parameters);
  }

  regular(start: readonly number[]): readonly number[] {
    const structure = this.structureAt(start);
    const usual = this.nudged(start, 100 * PROBE)
      .map((numbers) => this.structureAt(numbers))
      .find(Boolean);
    if (!usual || usual === structure) return start;
    const isGood = (numbers: readonly number[]): boolean =>
      this.structureAt(numbers) === usual && this.hasBound(numbers);
    return this.nudged(start, NUDGE).find(isGood) ?? start;
  }

  /**
   * Holds each number at which the problem has a structure of its own, if there is no bound beside it. The first step of
   * Frank and Wolfe's method is one: it must be 1. A number that the problem never reads is held too.
   */
  pinAt(start: readonly number[]): void {
    const structure = this.structureAt(start);
    const [near, far] = [this.nudged(start, 100 * PROBE), this.nudged(start, NUDGE)];
    for (const [p, own] of start.entries()) {
      if (!this.shouldStop() && this.space.isIdle(near[0], p)) {
        this.ranges[p] = [own, own];
        this.idle.push(p);
        continue;
      }
      const alone = (all: readonly number[][]): number[][] =>
        [...new Set(all.map((numbers) => numbers[p]))].map((moved) => start.with(p, moved));
      if (this.shouldStop() || alone(near).some((numbers) => this.structureAt(numbers) === structure)) continue;
      if (!alone(far).some((numbers) => this.hasBound(numbers))) this.ranges[p] = [own, own];
    }
  }

  get notes(): string[] {
    const pinned = this.ranges.flatMap(([low, high], p) => (low === high && !this.idle.includes(p) ? p : []));
    const told = (places: readonly number[], why: (subject: string) => string): string[] =>
      places.length === 0
        ? []
        : [
            `${places.map((p) => this.space.tuned.labelOf(p)).join(', ')} stayed fixed, since ${why(places.length > 1 ? 'any one of them' : 'that')}.`,
          ];
    return [
      ...told(pinned, (subject) => `the problem has no bound once ${subject} moves`),
      ...told(this.idle, (subject) => `the problem does not depend on ${subject}`),
    ];
  }

  hasBound(numbers: readonly number[]): boolean {
    return this.evaluate(numbers, ROUGH.tolerance).value < Infinity;
  }

  evaluate(parameters: readonly number[], accuracy: number, from?: ProblemCandidate): ProblemCandidate {
    const gap = from?.run?.solution.gapOf(from.run.solution.estimate) ?? Infinity;
    return this.solve(this.space.tuned.textsOf(parameters), accuracy, from?.value, gap);
  }

  /** The work ends as soon as the worst case is known to be above `ceiling`. A gap up to `mostGap` is always forgiven. */
  solve(texts: readonly string[], accuracy: number, ceiling = Infinity, mostGap = 0): ProblemCandidate {
    const bad = { texts, parameters: numbersOf(texts), value: Infinity };
    const run = orRefusal(() => {
      const onProgress = (sides: Progress): unknown =>
        (this.shouldStop() || sides.lower > ceiling || made.solution.gapOf(sides) <= accuracy) && 'stop';
      const made: ProblemRun = new ProblemRun(this.space.fileAt(texts), {
        timeLimit: this.budget.watch.secondsLeft,
        onProgress,
      });
      if (!this.space.asksTheSame(made.program)) return undefined;
      made.question.findSimpleRun(made.watch.checkpoint);
      if (!(made.solution.estimate.lower > ceiling)) made.solution.solve(Math.max(accuracy, OPTIMAL_GAP), false);
      return made;
    });
    if (!run || run instanceof PepcertError || run.solution.verdict) return { ...bad, isBeyond: true };
    const { estimate } = run.solution;
    if (estimate.lower > ceiling) return { ...bad, value: estimate.lower };
    const allowed = Math.max(mostGap, INACCURATE.gap, INACCURATE.times * accuracy);
    return run.solution.gapOf(estimate) <= allowed ? { ...bad, value: estimate.upper, run } : bad;
  }

  linearise({ texts, run }: ProblemCandidate): Linearisation | undefined {
    const iterate = run?.solution.multipliers;
    if (!run || !iterate) return undefined;
    const { scaled, rows, point } = iterate;
    const [slopes, shape] = [new Slopes(iterate), shapeOf(run.program)];
    const slopeTo = (p: number, side: number): Lagrangian | undefined => {
      const { program, distance = 0 } = this.space.probe(texts, p, side) ?? {};
      if (!program || program instanceof PepcertError || shapeOf(program) !== shape) return undefined;
      const slope = orRefusal(() => slopes.towards(program, distance));
      return slope instanceof PepcertError ? undefined : slope;
    };
    const all = texts.map((_, p) =>
      this.shouldStop() || this.ranges[p][0] === this.ranges[p][1] ? undefined : (slopeTo(p, 1) ?? slopeTo(p, -1)),
    );
    const least = (IDLE * Math.abs(run.solution.estimate.upper)) / scaled.scales.objective;
    const active = rows.filter((_, k) => Math.abs(point.x[k]) > least).map(({ id }) => id);
    return all.some(Boolean) ? new Linearisation(scaled, active, all) : undefined;
  }

  noiseAt({ run, value }: ProblemCandidate): number {
    if (!run) return 0;
    if (run.solution.isNearZero) return NEAR_ZERO * run.question.scale;
    return Math.min(value - run.solution.estimate.lower, OPTIMAL_GAP * Math.abs(value));
  }

  private structureAt(numbers: readonly number[]): string | undefined {
    const program = this.space.programAt(this.space.tuned.textsOf(numbers));
    const structure = program instanceof PepcertError ? program : orRefusal(() => structureOf(program));
    return structure instanceof PepcertError ? undefined : structure;
  }

  /** The points to either side of `start`, within the ranges. No two numbers move alike. */
  private nudged(start: readonly number[], share: number): number[][] {
    const units = this.unitsAt(start);
    return [1, -1].map((side) =>
      start.map((own, p) => {
        const [low, high] = this.ranges[p];
        const move = (side * share * Math.min(units[p], high - low)) / (p + 1);
        return own + move > low && own + move < high ? own + move : own - move;
      }),
    );
  }
}
