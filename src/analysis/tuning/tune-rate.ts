import { picked } from '../../arguments.js';
import { orRefusal, PepcertError } from '../../errors.js';
import { checkProblemFile, programIn } from '../../methods/problem.js';
import { searchLocally } from '../../search/design/search.js';
import { descendBySimplex } from '../../search/design/simplex.js';
import { type Choice, type Form, ORDERS } from '../../search/rate/search.js';
import { RATE } from '../../search/tuning/settings.js';
import { likelyFractions, shorten } from '../../search/tuning/short.js';
import { choiceOf, FORM_OPTIONS } from '../rate/choice.js';
import { type RateOptions, type RateResult, RateRun } from '../rate/run.js';
import type { RateStatement } from '../rate/statement.js';
import type { Accuracy } from '../shared/status.js';
import type { Run } from '../shared/watch.js';
import { formAt, type RateCandidate, RateLandscape } from './rates.js';
import { Budget, type TunableFile, type TunedValues, type TuneOptions, Tuning } from './tuning.js';

type Proved = Extract<RateResult, { status: 'proved' }>;

/** What `optimize` returns with `rate`. Unless `value` is infinite, it has all that `rate` gives at the tuned values. */
export interface TunedRate
  extends RateStatement,
    TunedValues,
    Partial<Omit<Proved, keyof RateStatement | 'status' | 'notes'>> {
  /** `optimal` means that the search converged, and its rate was proved. `none`: no values with a rate were found. */
  readonly status: Accuracy | 'none';
  /** The proved ρ, or the constant. Infinite (null in JSON) if there is none. */
  readonly value: number;
  /** The same before tuning. Infinite if there was no rate of that kind. */
  readonly start: number;
  /** Better values whose rate was seen in floating point and not proved, for want of time or of room to round. */
  readonly unproved?: { readonly set: TunedValues['set']; readonly order: 'linear' | 2 | 1; readonly estimate: number };
  readonly notes: readonly string[];
}

const STATEMENT = [
  'parameters',
  'exactParameters',
  'objective',
  'classes',
  'assumptions',
  'premises',
  'rounded',
] as const;

const numberOf = ({ rho, constant }: RateResult): number => rho ?? constant ?? Infinity;
/** A bound with a floor has no one number to minimise, so here it counts as no rate. */
const tendsToZero = (rate: RateResult): boolean => numberOf(rate) < Infinity;
const strengthOf = (rate: RateResult): number => (tendsToZero(rate) ? (rate.order ?? Infinity) : -Infinity);
const strengthOfForm = ({ order }: Form): number => (order === 'linear' ? Infinity : order);
const isNoWorse = (a: RateResult, b: RateResult, allowed: number): boolean =>
  strengthOf(a) === strengthOf(b) ? numberOf(a) <= numberOf(b) + allowed : strengthOf(a) > strengthOf(b);

/** One tuning of a rate. Its result is valid at any moment, so it can be read after an interruption. */
export class TuneRateRun implements Run {
  private readonly budget: Budget;
  private readonly choice: Choice;
  private readonly own: RateRun;
  private readonly tuning: Tuning;
  /** The best values that have a proof, and the best in doubles. */
  private proved?: { readonly texts: readonly string[]; readonly rate: RateResult };
  private best?: RateCandidate & { readonly form: Form };
  private atStart?: RateResult;
  private isAccurate = false;
  private isFinished = false;

  constructor({ tune, ...given }: TunableFile, settings?: TuneOptions) {
    this.budget = new Budget(settings, FORM_OPTIONS);
    this.choice = choiceOf(this.budget.options);
    this.own = new RateRun(given, this.asAsked(), 'one of many');
    const file = checkProblemFile(given).value;
    this.tuning = new Tuning(file, programIn(file, this.budget.watch.checkpoint), tune, this.budget);
  }

  solve(): this {
    const { tuning, budget, choice } = this;
    const { tuned, space } = tuning;
    const before = budget.watch.secondsLeft;
    const atStart = this.own.solve().result();
    if (before < Infinity) budget.reserve = Math.min(before - budget.watch.secondsLeft, RATE.reserve * before);
    this.atStart = atStart;
    if (tuned.isOwnInRange && tendsToZero(atStart)) this.proved = { texts: tuned.firstTexts, rate: atStart };
    let form: Form | undefined;
    let first = tuning.firstThat((numbers) => {
      form = formAt(space, budget, tuned.textsOf(numbers), choice);
      return form !== undefined;
    });
    // Better parameters may have a stronger kind of rate, which is then tuned in its turn.
    while (first && form) {
      const { order } = form;
      this.search(first, form);
      const stronger = order !== ORDERS[0] && this.best && formAt(space, budget, this.best.texts, choice);
      first = this.best?.parameters;
      form = stronger && ORDERS.indexOf(stronger.order) < ORDERS.indexOf(order) ? stronger : undefined;
    }
    tuning.findEdges(this.proved?.texts ?? tuned.firstTexts);
    if (budget.watch.isOver) this.salvage();
    else this.isFinished = true;
    return this;
  }

  salvage(): void {
    if (!this.best) return;
    const { texts, form } = this.best;
    this.prove(texts, {
      order: form.order,
      history: form.history,
      simple: this.choice.isSimple,
      timeLimit: Math.max(RATE.lastProof, this.budget.reserve),
    });
  }

  result(): TunedRate {
    const { tuning, isFinished, best } = this;
    const { atStart = this.own.result() } = this;
    const { texts = tuning.tuned.firstTexts, rate } = this.proved ?? {};
    const { status: _, notes, ...found } = rate ?? atStart;
    const isAccurate = this.isAccurate && !tuning.isHeldUp(texts);
    const isUnproved = ({ value, form }: RateCandidate & { form: Form }): boolean =>
      !rate ||
      strengthOf(rate) < strengthOfForm(form) ||
      (strengthOf(rate) === strengthOfForm(form) && value < numberOf(rate) * (1 - RATE.margin));
    const isComparable = !rate || strengthOf(rate) === strengthOf(atStart);
    const floor =
      !rate && atStart.status === 'proved' && !tendsToZero(atStart)
        ? [`The file's own values give ${atStart.formula}, and only a bound that tends to zero can be tuned.`]
        : [];
    return {
      status: !isFinished ? 'time-limit' : !rate ? 'none' : isAccurate ? 'optimal' : 'inaccurate',
      ...(rate || atStart.status !== 'proved' ? found : picked(found, STATEMENT)),
      ...tuning.valuesAt(texts),
      value: rate ? numberOf(rate) : Infinity,
      start: isComparable ? numberOf(atStart) : Infinity,
      ...(best &&
        !this.isAccurate &&
        isUnproved(best) && {
          unproved: { set: tuning.valuesAt(best.texts).set, order: best.form.order, estimate: best.value },
        }),
      notes: [...new Set([...tuning.notesAt(texts), ...notes, ...floor])],
    };
  }

  private asAsked(): RateOptions {
    const { order, history, isSimple: simple } = this.choice;
    return { ...this.budget.forPart(), order, history, simple };
  }

  private search(first: readonly number[], form: Form): void {
    const { tuning, budget } = this;
    const inForm = (): RateOptions => ({ ...this.asAsked(), order: form.order, history: form.history });
    const trail: RateCandidate[] = [];
    let lastProof = 0;
    const landscape: RateLandscape = new RateLandscape(tuning.space, budget, form, (candidate) => {
      budget.watch.traceRound('descent', 0, { lower: 0, upper: candidate.value });
      if (!(candidate.value < (trail[0]?.value ?? Infinity))) return;
      trail.unshift(candidate);
      [this.best, budget.best] = [{ ...candidate, form }, candidate.value];
      const wait = Math.max(RATE.betweenProofs.least, Math.min(RATE.betweenProofs.most, lastProof));
      if (landscape.evaluations < lastProof + wait || budget.watch.isOver) return;
      lastProof = landscape.evaluations;
      this.prove(candidate.texts, inForm());
    });
    const plan = tuning.plan(first, landscape.ranges, 1);
    const { converged } = searchLocally(
      (start, effort) => descendBySimplex(landscape, start, effort, budget.random),
      plan,
    );
    const [end] = trail;
    if (!end || budget.watch.isOver) return;

    const scale = landscape.scaleAt(end);
    const allowed = RATE.shortCost * scale;
    let { texts } = end;
    const adopts = (offered: readonly string[], ceiling = end.value + allowed): boolean => {
      const isFree = landscape.solve(offered, ceiling).value <= ceiling;
      if (isFree) texts = offered;
      return isFree;
    };
    if (!adopts(likelyFractions(tuning.tuned, end.parameters), end.value))
      shorten(tuning.tuned, end.parameters, adopts);
    const isProvedNear = ({ value }: RateCandidate): boolean => {
      const { rate } = this.proved ?? {};
      const sought = strengthOfForm(form);
      if (!rate || strengthOf(rate) !== sought) return rate !== undefined && strengthOf(rate) > sought;
      return numberOf(rate) <= value + RATE.borneOut * scale;
    };
    this.prove(texts, this.asAsked(), allowed);
    // Doubles can show a rate that has no exact proof. One further from the optimum has more room.
    for (let k = 0; k < trail.length && !isProvedNear(trail[k]); k = 2 * k + 1) this.prove(trail[k].texts, inForm());
    this.isAccurate = converged && isProvedNear(end);
  }

  /** Keeps the rate at these values if it is the best, or within `allowed` of that and no worse than at the start. */
  private prove(texts: readonly string[], options: RateOptions, allowed = 0): void {
    const { tuning, proved, atStart } = this;
    const rate = orRefusal(() => new RateRun(tuning.space.fileAt(texts), options, 'one of many').solve().result());
    if (rate instanceof PepcertError || !tendsToZero(rate) || !tuning.space.asksTheSame(rate, atStart)) return;
    const isBelowStart = !atStart || !tuning.tuned.isOwnInRange || isNoWorse(rate, atStart, 0);
    if (!proved || (isNoWorse(rate, proved.rate, allowed) && isBelowStart)) this.proved = { texts, rate };
  }
}
