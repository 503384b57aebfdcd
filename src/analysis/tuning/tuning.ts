// What the tuning of a bound and of a rate share: the arguments, the clock, the starts and the tuned values.
import type { Program } from '../../../language/model/program.js';
import { BOOLEAN, misplaced, NUMBER, type Shape } from '../../arguments.js';
import { relativeGap } from '../../engine/model.js';
import { checkCount } from '../../limits.js';
import { checkOptions, WATCH_OPTIONS } from '../../methods/options.js';
import { absent, NOT_FOR_A_PROBLEM, type ProblemFile, type ProblemText } from '../../methods/problem.js';
import type { Candidate } from '../../search/design/descent.js';
import type { Interval } from '../../search/design/linearised.js';
import type { Plan } from '../../search/design/search.js';
import { type Random, seeded } from '../../search/design/starts.js';
import { STARTS } from '../../search/tuning/settings.js';
import { type Edge, ParameterSpace } from '../../search/tuning/space.js';
import { blindStart, nextStart } from '../../search/tuning/starts.js';
import { type Nested, numbersOf, type Tune, TunedParameters } from '../../search/tuning/tuned.js';
import { FORM_OPTIONS, NO_RHO, type RateForms } from '../rate/choice.js';
import { Watch, type WatchOptions } from '../shared/watch.js';

/** A problem file, and which of its parameters to tune. The search begins at their values. */
export interface TunableFile extends ProblemFile {
  readonly tune: Tune;
}

/** Settings for `optimize` on a problem file. `order`, `history` and `simple` go with `rate`. */
export interface TuneOptions extends RateForms {
  /** Minimise the ρ or the constant of a rate for every N, in place of the bound for one. */
  readonly rate?: boolean;
  /** How many descents to make. By default, more for a bound that is cheap to solve, and one for a rate. */
  readonly starts?: number;
  /** Seeds the starts after the first. Default 1. */
  readonly seed?: number;
}

export interface TunedValues {
  readonly optimum: 'local';
  /** Each tuned name with its number or list. */
  readonly tuned: Readonly<Record<string, Nested<number>>>;
  /** The same exactly, with the rest of what was set. `bound`, `prove` and `rate` take it. */
  readonly set: Readonly<Record<string, string>>;
}

/** The options of one tuning, and its clock. */
export class Budget {
  readonly options: TuneOptions;
  readonly notes: readonly string[];
  readonly watch: Watch;
  readonly random: Random;
  /** The best value so far, to show. */
  best = Infinity;
  /** Of the solver, so far. */
  iterations = 0;
  /** The search ends this many seconds before the time limit, which leaves them for a proof. */
  reserve = 0;

  constructor(settings: TuneOptions | undefined, takes: Shape['takes'] = {}) {
    const { value: options, notes } = checkOptions('optimize', settings, {
      takes: { rate: BOOLEAN, starts: NUMBER, seed: NUMBER, ...WATCH_OPTIONS, ...takes },
      refuses: {
        ...NOT_FOR_A_PROBLEM,
        ...misplaced('it goes with rate: true', absent(...Object.keys(FORM_OPTIONS))),
        ...(settings?.rate === true && NO_RHO),
        ...misplaced('it goes beside the problem, as in { problem, tune: ["h"] }', absent('tune')),
        ...misplaced('name what may vary in tune, and give the values to begin from in set', absent('family', 'start')),
      },
    });
    checkCount('the number of starts', options.starts ?? 1);
    this.options = options;
    this.notes = notes;
    this.watch = new Watch(options, 1);
    this.random = seeded(checkCount('the seed', options.seed ?? 1, 0));
  }

  readonly shouldStop = (): boolean => {
    this.iterations++;
    this.watch.isOver ||= this.reserve > 0 && this.watch.secondsLeft < this.reserve;
    return this.watch.tick('search', -Infinity, this.best);
  };

  /** The options for a solve that is a part of the tuning. */
  forPart(): WatchOptions {
    const { watch, options } = this;
    return {
      timeLimit: watch.secondsLeft,
      onTrace: options.onTrace && watch.trace,
      onProgress: () => this.shouldStop() && 'stop',
    };
  }
}

function isOneBasin(ends: readonly Candidate[]): boolean {
  const values = ends.map(({ value }) => value);
  return ends.length >= STARTS.alike.count && relativeGap(Math.min(...values), Math.max(...values)) <= STARTS.alike.gap;
}

export class Tuning {
  readonly tuned: TunedParameters;
  readonly space: ParameterSpace;
  private edges: readonly Edge[] = [];

  /** `own` is the program at the file's own values. */
  constructor(
    file: ProblemText,
    own: Program,
    tune: unknown,
    private readonly budget: Budget,
  ) {
    this.tuned = new TunedParameters(tune, own.parameters);
    this.space = new ParameterSpace(file, own, this.tuned);
    this.space.checkContinuous(budget.watch.checkpoint);
  }

  /** The file's own values if they are `good`, and else the first of some others that are. */
  firstThat(isGood: (numbers: readonly number[]) => boolean): readonly number[] | undefined {
    const { tuned, budget } = this;
    for (let k = 0; k <= STARTS.blind && !budget.shouldStop(); k++) {
      const first = k === 0 ? numbersOf(tuned.firstTexts) : blindStart(tuned, budget.random);
      if (isGood(first)) return first;
    }
    return undefined;
  }

  /** Unless the number of starts was given there are up to `usual`, while the solver's iterations are below `most`. */
  plan(first: readonly number[], ranges: readonly Interval[], usual: number, most = Infinity): Plan {
    const { tuned, budget } = this;
    const { starts } = budget.options;
    return {
      first,
      next: ({ parameters }) => nextStart(tuned, ranges, budget.random, parameters),
      count: starts ?? usual,
      isSpent: (ends) =>
        budget.shouldStop() || (starts === undefined && (budget.iterations > most || isOneBasin(ends))),
    };
  }

  valuesAt(texts: readonly string[]): TunedValues {
    return { optimum: 'local', tuned: this.tuned.named(numbersOf(texts)), set: this.space.fileAt(texts).set };
  }

  /** The last part of a search. It is too costly to be left to the result, which must be ready at once. */
  findEdges(texts: readonly string[]): void {
    const { watch } = this.budget;
    this.edges = this.space.edgesAt(texts, () => watch.isOver || (watch.isLate && this.budget.shouldStop()));
  }

  /** Whether the search was ended by something other than the problem's own limits. */
  isHeldUp(texts: readonly string[]): boolean {
    return this.tuned.runaways(numbersOf(texts)).length > 0 || this.edges.some(({ isMeant }) => !isMeant);
  }

  notesAt(texts: readonly string[]): string[] {
    const { tuned, budget } = this;
    const advice = (name: string): string =>
      `${name} has grown a billionfold, so there may be no best value. Give it a range.`;
    const edges = this.edges
      .slice(0, 1)
      .map(
        ({ p, refusal }) =>
          `${tuned.labelOf(p)} is at the edge of what is accepted, since beyond it: ${refusal.message}`,
      );
    return [...budget.notes, ...tuned.notes, ...edges, ...tuned.runaways(numbersOf(texts)).map(advice)];
  }
}
