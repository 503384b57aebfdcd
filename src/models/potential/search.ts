// The forms of rate that are tried, strongest first.

import { readLoop } from '../../../certificates/theorem/loop/file.js';
import type { RateCheck } from '../../../certificates/theorem/rate/check.js';
import { atZero } from '../../../certificates/theorem/rate/half-line.js';
import type { RateProof } from '../../../certificates/theorem/rate/proof.js';
import { LanguageError } from '../../../language/errors.js';
import { conditioned } from '../../engine/cone/points.js';
import type { Face, Tick } from '../../engine/cone/reduce.js';
import type { Stage } from '../../engine/findings.js';
import type { Overseer } from '../../engine/solution.js';
import { type Fit, linearFit, sublinearFit } from './fit.js';
import { prove } from './polish.js';
import { type Degrees, RateProgram } from './program.js';
import { LoopReader, type Reading } from './reading.js';
import { PROBES, Relevant } from './relevant.js';
import { RATES } from './settings.js';

/** C·ρ^N, c/N² or c/N. */
export const ORDERS = ['linear', 2, 1] as const;
export type Order = (typeof ORDERS)[number];

export interface Choice {
  readonly order?: Order;
  /** How many rounds before the last a potential may speak of. */
  readonly history?: number;
}

/** One form of potential that was tried. */
export interface Trial {
  readonly order: Order;
  readonly history: number;
  /** Of its coefficients, as polynomials. */
  readonly degree: number;
  /** The N at which its induction starts. */
  readonly start: number;
  /** `worse` than one found before, or no better. `unproved` if it was found in doubles and no exact proof came of it. */
  outcome: 'found' | 'none' | 'worse' | 'too large' | 'unproved';
}

export interface Form {
  readonly order: Order;
  readonly history: number;
  readonly delay: number;
  /** Degrees of the potential, beyond those of the objective's weight. */
  readonly extra: number;
}

type Found = Fit & { readonly trial: Trial; readonly form: Form };

export const orderText = (order: Order): string => (order === 'linear' ? order : order === 2 ? '1/N²' : '1/N');

export class RateSearch {
  readonly trials: Trial[] = [];
  /** The proof, as soon as there is one. */
  checked?: RateCheck;
  private readonly reader: LoopReader;
  private readonly readings = new Map<string, { reading: Reading; relevant?: Relevant } | LanguageError>();
  private iterations = 0;

  /** It throws why the file cannot be read as a loop, if it cannot. */
  constructor(
    private readonly problem: RateProof['problem'],
    private readonly choice: Choice,
    private readonly overseer: Overseer,
  ) {
    this.reader = new LoopReader(readLoop(problem.source, new Map(Object.entries(problem.set))), overseer.checkpoint);
    const refusals: LanguageError[] = [];
    for (const history of this.histories) {
      const read = this.read(history, 0);
      if (!(read instanceof LanguageError)) return;
      refusals.push(read);
    }
    throw refusals[0];
  }

  /** The strongest rate in doubles. Nothing about it is proved. */
  estimate(): Found | undefined {
    for (const forms of this.rivals()) {
      const [best] = this.fits(forms);
      if (best) return best;
    }
    return undefined;
  }

  /** The same for one form, if it is below `rival`. */
  estimateOf(form: Form, rival = Infinity): Found | undefined {
    return this.fits([form], rival)[0];
  }

  /** Seeks the strongest rate that the checker accepts. */
  prove(): void {
    for (const forms of this.rivals()) {
      for (const fit of this.fits(forms)) {
        const attempt = (face?: Face): void =>
          face &&
          prove({ ...fit, face }, this.problem, this.tick, this.overseer.checkpoint, (checked) => {
            this.checked = checked;
          });
        attempt(fit.face);
        // Exact equations are slow to solve and dense to solve with, so they are the second try.
        if (!this.checked) attempt(conditioned(fit.face, fit.program.unit, this.tick));
        this.trace(fit.trial, this.checked ? 'check' : 'failure', fit.program, fit.value);
        if (this.checked) return;
        fit.trial.outcome = 'unproved';
      }
    }
  }

  private get histories(): number[] {
    return this.choice.history === undefined ? [0, 1] : [this.choice.history];
  }

  /** Groups of forms. The first group in which any works gives the rate, by its best. */
  private rivals(): Form[][] {
    const { histories, choice } = this;
    const orders = ORDERS.filter((order) => order === (choice.order ?? order));
    const longest = histories[histories.length - 1];
    const form = (order: Order, history: number, extra = 0, delay = 0): Form => ({ order, history, extra, delay });
    return [
      ...orders.flatMap((order) => [
        histories.map((history) => form(order, history)),
        order === 'linear' ? [] : [form(order, longest, 1)],
      ]),
      ...orders.flatMap((order) => [
        [form(order, longest, 0, RATES.delay)],
        choice.history === undefined ? [form(order, RATES.longHistory)] : [],
      ]),
    ];
  }

  /** Those that improve on the ones before, the best first. */
  private fits(forms: readonly Form[], rival = Infinity): Found[] {
    const found: Found[] = [];
    for (const form of forms) {
      const { order, history, delay, extra } = form;
      const read = this.read(history, delay);
      if (read instanceof LanguageError || (order !== 'linear' && read.reading.timing.growth.sign === 0)) continue;
      read.relevant ??= new Relevant(read.reading.stages, PROBES, atZero);
      const { reading, relevant } = read;
      // Errors that add up, as with a diameter, need a bound whose numerator grows too.
      for (const offset of order !== 'linear' && relevant.hasConstants ? [0, 1] : [0]) {
        const weight = order === 'linear' ? 0 : order + offset;
        const degrees: Degrees = { weight, offset, potential: weight + extra };
        const trial: Trial = {
          order,
          history,
          degree: degrees.potential,
          start: reading.plan.at,
          outcome: 'too large',
        };
        const program = relevant.monomials.length <= RATES.mostMonomials && new RateProgram(reading, relevant, degrees);
        if (program && program.size <= (found.length > 0 ? RATES.mostForGain : RATES.mostEquations)) {
          const fit = (order === 'linear' ? linearFit : sublinearFit)(program, found[0]?.value ?? rival, this.tick);
          trial.outcome = fit ? 'found' : found.length > 0 ? 'worse' : 'none';
          if (fit) found.unshift({ ...fit, trial, form });
          this.trace(trial, found.length > 0 ? 'round' : 'failure', program, found[0]?.value);
        }
        this.trials.push(trial);
      }
    }
    return found;
  }

  private read(history: number, delay: number): { reading: Reading; relevant?: Relevant } | LanguageError {
    const key = `${history} ${delay}`;
    let read = this.readings.get(key);
    try {
      read ??= { reading: this.reader.read(history, delay) };
    } catch (error) {
      if (!(error instanceof LanguageError)) throw error;
      read = error;
    }
    this.readings.set(key, read);
    return read;
  }

  private readonly tick: Tick = () => {
    this.iterations++;
    this.overseer.iterate();
  };

  private trace(
    { order, history, degree, start }: Trial,
    step: Stage['step'],
    program: RateProgram,
    upper = Infinity,
  ): void {
    const { vectors, conditions } = program.identities.step.counts;
    const strategy = `${orderText(order)}, history ${history}, degree ${degree}, from N = ${start}`;
    this.overseer.trace?.({ strategy, step, vectors, conditions, iterations: this.iterations, lower: 0, upper });
    this.iterations = 0;
  }
}
