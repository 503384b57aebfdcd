// `optimize` for a problem file: the parameters that minimise its worst case.
import { NEAR_ZERO } from '../../engine/settings.js';
import { unlessStopped } from '../../errors.js';
import { descend } from '../../search/design/descent.js';
import { searchLocally } from '../../search/design/search.js';
import { ACCURACY } from '../../search/design/settings.js';
import { SHORT, STARTS } from '../../search/tuning/settings.js';
import { shorten } from '../../search/tuning/short.js';
import { numbersOf } from '../../search/tuning/tuned.js';
import { ProblemRun } from '../problem/run.js';
import type { ProblemStatement } from '../problem/statement.js';
import type { Evidence } from '../shared/evidence.js';
import type { Accuracy } from '../shared/status.js';
import type { Run } from '../shared/watch.js';
import { type ProblemCandidate, ProblemLandscape } from './landscape.js';
import { confirmed } from './poll.js';
import { Budget, type TunableFile, type TunedValues, type TuneOptions, Tuning } from './tuning.js';

/** What `optimize` returns for a problem file. The statement is the problem's at the tuned values. */
export interface TuneResult extends ProblemStatement, TunedValues, Pick<Evidence, 'onlyAsRounded'> {
  /** `optimal` means that the search converged and `value` is accurate. The last two: no values with a bound were found. */
  readonly status: Accuracy | 'unbounded' | 'infeasible';
  /** The two sides at those values, checked in exact arithmetic. Infinite (null in JSON) if there is none. */
  readonly value: number;
  readonly lower: number;
  /** An upper side in floating point, if none could be checked. It is no bound. */
  readonly estimate?: number;
  /** The checked upper bound before tuning. */
  readonly start: number;
  readonly notes: readonly string[];
}

/** One tuning. Its result is valid at any moment, so it can be read after an interruption. */
export class TuneRun implements Run {
  private readonly budget: Budget;
  private readonly own: ProblemRun;
  private readonly tuning: Tuning;
  private readonly landscape: ProblemLandscape;
  private best: ProblemCandidate;
  private hasConverged = false;
  private isFinished = false;

  constructor({ tune, ...file }: TunableFile, settings?: TuneOptions) {
    this.budget = new Budget(settings);
    this.own = new ProblemRun(file, this.budget.forPart(), 'optimize');
    this.tuning = new Tuning(this.own.file, this.own.program, tune, this.budget);
    this.landscape = new ProblemLandscape(this.tuning.space, (candidate) => this.record(candidate), this.budget);
    const { firstTexts: texts, isOwnInRange } = this.tuning.tuned;
    this.best = { texts, parameters: numbersOf(texts), value: Infinity, run: isOwnInRange ? this.own : undefined };
  }

  /** The solve that the result's bounds come from, for a proof. */
  get run(): ProblemRun | undefined {
    return this.best.run;
  }

  solve(): this {
    const { watch } = this.budget;
    this.own.solve(true);
    if (this.best.run) this.best = { ...this.best, value: upperOf(this.own) };
    const atFirst = this.best;
    this.search();
    if (this.best.value < Infinity) this.shorten();
    if (!watch.isOver) this.check(atFirst);
    this.tuning.findEdges(this.best.texts);
    if (watch.isOver) this.salvage();
    else this.isFinished = true;
    return this;
  }

  salvage(): void {
    for (const run of new Set([this.best.run, this.own])) {
      run?.salvage();
      run?.solution.roundHalves();
    }
  }

  result(): TuneResult {
    const { own, tuning } = this;
    const { texts, run } = this.best;
    const { tight, notes, ...statement } = (run ?? own).result();
    const { upper: value = Infinity, lower = -Infinity } = (run && tight.checked) ?? {};
    // Where the worst case is zero no gain is a small share of it, so a descent cannot converge.
    const isLeast = this.hasConverged || tight.tolerance === 'absolute' || value === 0;
    const isAccurate = isLeast && !tuning.isHeldUp(texts) && tight.status === 'optimal' && tight.evidence === 'checked';
    const otherwise = (run ?? own).solution.verdict ?? 'inaccurate';
    return {
      status: !this.isFinished ? 'time-limit' : isAccurate ? 'optimal' : otherwise,
      ...statement,
      ...tuning.valuesAt(texts),
      value,
      lower,
      ...(run && value === Infinity && Number.isFinite(tight.upper) && { estimate: tight.upper }),
      ...('onlyAsRounded' in tight && { onlyAsRounded: tight.onlyAsRounded }),
      start: upperOf(own),
      notes: [...new Set([...own.notes, ...tuning.notesAt(texts), ...this.landscape.notes, ...notes])],
    };
  }

  private record(candidate: ProblemCandidate): void {
    const { run, value } = candidate;
    if (run) this.budget.watch.traceRound('descent', run.program.basis.length, run.solution.estimate);
    if (value < this.best.value) [this.best, this.budget.best] = [candidate, value];
  }

  private search(): void {
    const { landscape, tuning } = this;
    const hasOwnBound = this.best.value < Infinity;
    const first = tuning.firstThat((numbers) => hasOwnBound || landscape.hasBound(numbers));
    if (!first) return;
    landscape.pinAt(first);
    const weight = 1 + (this.own.program.conditions.length / STARTS.conditions) ** 2;
    const plan = tuning.plan(first, landscape.ranges, STARTS.each * first.length, STARTS.work / weight);
    const descent = searchLocally((start, effort) => descend(landscape, start, effort), plan);
    this.hasConverged = confirmed(landscape, descent).converged;
  }

  private shorten(): void {
    const { landscape, budget } = this;
    const { parameters, value } = this.best;
    const isAboutZero = Math.abs(value) <= NEAR_ZERO * this.own.question.scale;
    const ceiling = value + SHORT.cost * Math.abs(value) + landscape.noiseAt(this.best);
    shorten(this.tuning.tuned, parameters, (texts) => {
      const trial = budget.shouldStop() ? undefined : landscape.solve(texts, ACCURACY.best, ceiling);
      // A worst case of exactly zero has only a rough upper side.
      const isZero = isAboutZero && trial?.run?.solution.isNearZero;
      if (!trial || !(trial.value <= ceiling || isZero)) return false;
      this.best = trial;
      return true;
    });
  }

  /** Solves at the best values as `bound` would. They are kept only if they are no worse than those `atFirst`. */
  private check(atFirst: ProblemCandidate): void {
    if (!this.best.run || this.best === atFirst) return;
    const file = this.tuning.space.fileAt(this.best.texts);
    const run = unlessStopped(() => new ProblemRun(file, this.budget.forPart(), 'optimize').solve(true));
    if (this.budget.shouldStop() || !run) return;
    const value = upperOf(run);
    this.best = value > atFirst.value && value < Infinity ? atFirst : { ...this.best, run, value };
  }
}

const upperOf = (run: ProblemRun): number => run.result().tight.checked?.upper ?? Infinity;
