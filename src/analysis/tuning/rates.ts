// The rate of a problem file in doubles, as a search over its parameters sees it.
import { orRefusal, PepcertError } from '../../errors.js';
import type { Candidate } from '../../search/design/descent.js';
import type { Interval } from '../../search/design/linearised.js';
import type { SimplexLandscape } from '../../search/design/simplex.js';
import { type Choice, type Form, RateSearch } from '../../search/rate/search.js';
import { RATE } from '../../search/tuning/settings.js';
import type { ParameterSpace } from '../../search/tuning/space.js';
import { numbersOf } from '../../search/tuning/tuned.js';
import type { Budget } from './tuning.js';

export interface RateCandidate extends Candidate {
  readonly texts: readonly string[];
}

/** What `work` finds at these values. Nothing if they are refused, or the time is up. */
function searchAt<T>(
  space: ParameterSpace,
  budget: Budget,
  texts: readonly string[],
  choice: Choice,
  work: (search: RateSearch) => T,
): T | undefined {
  if (budget.watch.isOver || space.programAt(texts) instanceof PepcertError) return undefined;
  const { problem: source, set } = space.fileAt(texts);
  const iterate = (): void => {
    if (budget.shouldStop()) throw new PepcertError('stopped', 'The search was stopped.');
  };
  const found = orRefusal(() =>
    work(new RateSearch({ source, set }, choice, { checkpoint: budget.watch.checkpoint, iterate })),
  );
  return found instanceof PepcertError ? undefined : found;
}

/** The form of potential that gives the strongest rate there. History often pays only once the parameters have moved. */
export const formAt = (
  space: ParameterSpace,
  budget: Budget,
  texts: readonly string[],
  choice: Choice,
): Form | undefined =>
  searchAt(space, budget, texts, choice, (search) => {
    const { form, value = Infinity } = search.estimate() ?? {};
    const isCostly = search.trials.at(-1)?.outcome === 'too large';
    if (!form || form.history > 0 || choice.history !== undefined || isCostly) return form;
    const longer = { ...form, history: 1 };
    return (search.estimateOf(longer)?.value ?? Infinity) <= value * (1 + RATE.margin) ? longer : form;
  });

export class RateLandscape implements SimplexLandscape<RateCandidate> {
  readonly ranges: readonly Interval[];
  evaluations = 0;

  constructor(
    private readonly space: ParameterSpace,
    private readonly budget: Budget,
    readonly form: Form,
    readonly record: (candidate: RateCandidate) => void,
  ) {
    this.ranges = space.tuned.closedRanges;
  }

  unitsAt(parameters: readonly number[]): number[] {
    return this.space.tuned.unitsAt(parameters);
  }

  evaluate(parameters: readonly number[], ceiling: number): RateCandidate {
    return this.solve(this.space.tuned.textsOf(parameters), ceiling);
  }

  solve(texts: readonly string[], ceiling: number): RateCandidate {
    const { form } = this;
    // One solve shows that ρ is above a ceiling, where a bisection takes twenty.
    const rival = form.order === 'linear' ? ceiling + RATE.margin * (1 - ceiling) + RATE.margin / 100 : Infinity;
    const fit = searchAt(this.space, this.budget, texts, form, (search) =>
      search.estimateOf(form, ceiling < 1 ? rival : Infinity),
    );
    this.evaluations++;
    return { texts, parameters: numbersOf(texts), value: fit?.value ?? Infinity };
  }

  /** Near 1, it is 1 − ρ that matters. */
  scaleAt({ value }: RateCandidate): number {
    return this.form.order === 'linear' ? Math.max(RATE.leastScale, 1 - value) : Math.abs(value);
  }

  shouldStop(): boolean {
    return this.budget.shouldStop();
  }
}
