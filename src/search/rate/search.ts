// The forms of rate that are tried, strongest first. The best bound of a form is found in doubles, and then proved as a claim.

import type { ClaimCheck } from '../../../certificates/theorem/claim/check.js';
import type { Claim } from '../../../certificates/theorem/claim/proof.js';
import { Setting } from '../../../certificates/theorem/claim/setting.js';
import { readLoop } from '../../../certificates/theorem/loop/file.js';
import { withU } from '../../../certificates/theorem/rate/half-line.js';
import { metered } from '../../../language/algebra/polynomial.js';
import { Ratio } from '../../../language/algebra/ratio.js';
import { LanguageError } from '../../../language/errors.js';
import { Meter } from '../../../language/limits.js';
import { ONE, Rational, roundTo, toDouble, ZERO } from '../../../language/numbers/rational.js';
import { fixing } from '../../engine/cone/cone.js';
import { Polisher } from '../../engine/cone/polish.js';
import type { Tick } from '../../engine/cone/reduce.js';
import { faceOf } from '../../engine/cone/reduce.js';
import type { Stage } from '../../engine/findings.js';
import { decimal } from '../../engine/rounding/fractions.js';
import type { Overseer } from '../../engine/solution.js';
import { unlessRefused } from '../../models/claim/argument.js';
import { ClaimProgram } from '../../models/claim/program.js';
import { Question } from '../../models/claim/question.js';
import { ClaimReader } from '../../models/claim/reading.js';
import { ClaimSearch } from '../../models/claim/search.js';
import type { ProofShape } from '../../models/claim/settings.js';
import { fractionText } from '../../models/potential/text.js';
import { type Fit, fractionsNear, leastAt, linearFit, roundedRhos, sublinearFit } from './fit.js';
import { type Formula, formulaText, inN, powerText, settled, valueAtN } from './formula.js';
import { RATES } from './settings.js';

/** C·ρ^N, c/N² or c/N. */
export const ORDERS = ['linear', 2, 1] as const;
export type Order = (typeof ORDERS)[number];

export interface Choice {
  readonly order?: Order;
  /** How many rounds before the last a potential may speak of. */
  readonly history?: number;
  /** The ρ of a linear rate, whose least constant is then sought. */
  readonly rho?: Rational;
  /** Whether a short proof is preferred to a tight one. */
  readonly isSimple?: boolean;
}

/** One form of potential that was tried. */
export interface Trial {
  readonly order: Order;
  /** Present if the bound may have a `floor` that it never goes below, or may grow as N does, as a `regret`. */
  readonly plus?: 'floor' | 'regret';
  readonly history: number;
  /** Of its coefficients, as polynomials. */
  readonly degree: number;
  /** The N at which its induction starts. */
  readonly start: number;
  /** `worse` than one found before, or no better. `unproved` if it was found in doubles and no exact proof came of it. */
  outcome: 'found' | 'none' | 'worse' | 'too large' | 'unproved';
}

export interface Form extends Pick<Trial, 'order' | 'plus' | 'history'> {
  readonly delay: number;
  /** Degrees of the potential, beyond those of the objective's weight. */
  readonly extra: number;
  readonly isAnchored?: boolean;
}

type Found = Fit & { readonly trial: Trial; readonly form: Form; readonly formula?: Formula };

export const orderText = (order: Order): string => (order === 'linear' ? order : order === 2 ? '1/N²' : '1/N');

export class RateSearch {
  readonly trials: Trial[] = [];
  /** The proof, as soon as there is one. */
  checked?: ClaimCheck;
  /** The form that gave it. */
  form?: Form & ProofShape;
  /** A slightly larger ρ that has a much smaller constant. That constant is found in doubles, and is not proved. */
  milder?: { readonly rho: string; readonly constant: number };
  private readonly reader: ClaimReader;
  private readonly questions = new Map<string, Question | LanguageError | undefined>();
  private iterations = 0;
  private spent = 0;

  /** It throws why the file cannot be read as a loop, if it cannot. */
  constructor(
    private readonly problem: Claim['problem'],
    private readonly choice: Choice,
    private readonly overseer: Overseer,
  ) {
    readLoop(problem.source, new Map(Object.entries(problem.set)));
    this.reader = new ClaimReader(
      new Setting({ problem, forAll: [], bound: '0', from: 1 }, new Meter()),
      this.tick,
      overseer.checkpoint,
    );
    const [first] = this.histories;
    if (this.histories.every((history) => this.read({ history, delay: 0 }) instanceof LanguageError))
      throw this.read({ history: first, delay: 0 });
  }

  /** The strongest rate that tends to zero, in doubles. Nothing about it is proved. */
  estimate(): Found | undefined {
    for (const forms of this.rivals()) {
      const [best] = forms.some(({ plus }) => plus) ? [] : this.fits(forms);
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
        for (const formula of this.formulas(fit))
          if (
            this.attempt(formulaText(formula), formula.from, fit, {
              rho: fractionText(formula.rho),
              isSquare: formula.isSquare,
            })
          )
            break;
        this.trace(fit.trial, this.checked ? 'check' : 'failure', fit.program, fit.value);
        if (this.checked) return;
        fit.trial.outcome = 'unproved';
      }
    }
  }

  /** The fit's best bound, and then looser ones. */
  private *formulas(fit: Found): Generator<Formula> {
    for (const rounded of fit.formula ? [fit] : roundedRhos(fit, this.tick)) {
      const formula = fit.formula ?? settled(rounded, this.tick, this.choice);
      if (!formula) continue;
      if (fit.form.order === 'linear' && !fit.form.plus && !this.choice.rho) this.lookAbove(fit, formula);
      if (this.checked) return;
      yield formula;
      for (const factor of RATES.loosenings.map((text) => Rational.parse(text) as Rational))
        yield {
          ...formula,
          level: roundTo(formula.level.times(factor), RATES.digits, 'up'),
          rest: formula.rest.times(Ratio.of(factor)),
        };
    }
  }

  /** A constant that falls steeply as ρ grows stands for a polynomial factor, so (N + 1)²·ρ^N is tried in its place. */
  private lookAbove(fit: Found, { level, rho, from }: Formula): void {
    const { program } = fit;
    const least = toDouble(rho);
    const digits = 2 + Math.max(0, Math.floor(-Math.log10(1 - least)));
    const larger = roundTo(decimal(least + RATES.nearby * Math.min(least, 1 - least)), digits, 'down');
    const other =
      larger.minus(rho).sign > 0 ? leastAt(program, larger, [[program.level as number, 1]], this.tick) : undefined;
    const constant = (other?.value ?? Infinity) / toDouble(larger) ** fit.trial.start;
    this.milder = constant * RATES.smaller < toDouble(level) ? { rho: fractionText(larger), constant } : undefined;
    const [exact] =
      this.milder && !this.choice.isSimple
        ? fractionsNear(least, RATES.polynomialMiss * Math.min(least, 1 - least))
        : [];
    if (!exact || exact.minus(rho).sign >= 0) return;
    const shape = `(N + 1)^2*${powerText(exact)}`;
    const form = { ...fit.form, history: Math.max(1, fit.form.history) };
    const reader = new ClaimReader(
      new Setting({ problem: this.problem, forAll: [], bound: shape, from }, new Meter()),
      this.tick,
      this.overseer.checkpoint,
    );
    const question = new Question(reader.read(form.history, form.delay));
    const multiples = new ClaimProgram(question, {
      degree: 2,
      symbolDegree: 0,
      ...question.rhos[0],
      sought: 'multiple',
    });
    const face = multiples.size <= RATES.mostEquations && faceOf(multiples.coneAt(), multiples.unit, this.tick);
    const factor =
      face && new Polisher(multiples, face, this.tick, false).settle(multiples.level as number, 'up', RATES.digits);
    if (factor && this.attempt(`${fractionText(factor)}*${shape}`, from, { form, program: multiples }))
      this.milder = undefined;
  }

  private attempt(
    bound: string,
    from: number,
    { form, program }: Pick<Found, 'form' | 'program'>,
    more?: Pick<ProofShape, 'rho' | 'isSquare'>,
  ): boolean {
    const { degree, sought } = program.form;
    const shape = { ...form, ...more, degree, weight: typeof sought === 'object' ? sought.weight : 0 };
    try {
      const search = new ClaimSearch(
        { problem: this.problem, forAll: [], bound, from },
        { ...this.overseer, trace: undefined },
      );
      this.checked = search.prove({ N: String(from) }, 'deep', [shape]);
    } catch (error) {
      if (!(error instanceof LanguageError)) throw error;
    }
    this.form = this.checked && shape;
    return this.checked !== undefined;
  }

  private get histories(): number[] {
    return this.choice.history === undefined ? [0, 1] : [this.choice.history];
  }

  /** Groups of forms. The first group in which any works gives the rate, by its best. */
  private rivals(): Form[][] {
    const { choice } = this;
    // A start at which a carried number is irrational makes a long proof, and one more round of history has an earlier start.
    const first = this.read({ history: this.histories[0], delay: 0 });
    const histories =
      first instanceof Question && first.hasIrrationalStart ? this.histories.toReversed() : this.histories;
    const orders = ORDERS.filter((order) => order === (choice.rho ? 'linear' : (choice.order ?? order)));
    const sublinear = orders.filter((order) => order !== 'linear');
    const longest = Math.max(...histories);
    const each = (form: Pick<Form, 'order'> & Partial<Form>, own = histories): Form[] =>
      own.map((history) => ({ history, extra: 0, delay: 0, ...form }));
    const tight = (order: Order): Form[] => (order === 'linear' ? [] : each({ order, extra: 1 }));
    const withAnchors = (form: Pick<Form, 'order' | 'plus'>): Form[] => [
      ...each(form),
      ...each({ ...form, isAnchored: true }),
    ];
    return [
      ...orders.flatMap((order) =>
        choice.isSimple ? [each({ order }), tight(order)] : [[...each({ order }), ...tight(order)]],
      ),
      ...sublinear.filter((order) => order === 1).map((order) => each({ order, isAnchored: true })),
      orders.flatMap((order) =>
        order === 'linear' ? each({ order, plus: 'floor' }) : order === 1 ? withAnchors({ order, plus: 'floor' }) : [],
      ),
      orders.includes(1) ? each({ order: 1, plus: 'regret' }) : [],
      ...orders.flatMap((order) => [
        each({ order, delay: RATES.delay }, [longest]),
        choice.history === undefined ? each({ order }, [RATES.longHistory]) : [],
      ]),
      ...sublinear.filter((order) => order === 2).map((order) => each({ order, isAnchored: true })),
    ];
  }

  /** Those that improve on the ones before, the best first. */
  private fits(forms: readonly Form[], rival = Infinity): Found[] {
    const found: Found[] = [];
    for (const form of forms) {
      const { order, plus, history, extra } = form;
      const plain = this.read({ history, delay: 0 });
      if (plus && !(plain instanceof Question && plain.loop?.hasConstants)) continue;
      const question = this.read(form);
      if (!(question instanceof Question && question.loop)) continue;
      const { hasConstants, growths, monomials, outline } = question.loop;
      const power = growths[0]?.power ?? 1;
      // Errors that add up, as with a diameter, need a bound whose numerator grows too.
      const degrees =
        order === 'linear'
          ? [[0, plus ? 0 : -1]]
          : plus
            ? [[plus === 'floor' ? 1 : 0, 1]]
            : (hasConstants ? [0, 1] : [0]).map((offset) => [order / power + offset, offset]);
      for (const [weight, offset] of degrees.filter(([own]) => Number.isInteger(own))) {
        const degree = weight + extra;
        const trial: Trial = { order, ...(plus && { plus }), history, degree, start: outline.at, outcome: 'too large' };
        const sought = { weight, offset, isLinear: order === 'linear' };
        const program =
          monomials.length <= RATES.mostMonomials &&
          this.spent < RATES.mostSpent &&
          unlessRefused(() =>
            this.counted(() => new ClaimProgram(question, { degree, symbolDegree: 0, rho: '1', sought })),
          );
        if (program && program.size <= (found.length > 0 ? RATES.mostForGain : RATES.mostEquations)) {
          const fit = this.fitOf(program, form, found[0] ?? { value: rival });
          this.spent += this.iterations * program.size ** 2;
          trial.outcome = fit ? 'found' : found.length > 0 ? 'worse' : 'none';
          if (fit) found.unshift({ ...fit, trial, form });
          this.trace(trial, found.length > 0 ? 'round' : 'failure', program, found[0]?.value);
        }
        this.trials.push(trial);
      }
    }
    return found;
  }

  private fitOf(
    program: ClaimProgram,
    { order, plus }: Form,
    best: Pick<Fit, 'value' | 'early'>,
  ): (Fit & Pick<Found, 'formula'>) | undefined {
    const [{ rho, isSimple }, rival] = [this.choice, best.value];
    if (plus) return this.withFloor(program, order === 'linear', rival);
    if (rho) {
      const fit = leastAt(program, rho, [[program.level as number, 1]], this.tick);
      const value = (fit?.value ?? Infinity) / toDouble(rho) ** (program.question.loop?.outline.at ?? 0);
      return fit && value < rival * (1 - RATES.gain) ? { ...fit, value } : undefined;
    }
    if (order === 'linear') return linearFit(program, rival, this.tick);
    return sublinearFit(program, (term) => inN(program, term), isSimple ? { value: rival } : best, this.tick);
  }

  /** The least floor may come with a huge first term, so the bound that is least at one large N is its rival. */
  private withFloor(
    program: ClaimProgram,
    isLinear: boolean,
    rival: number,
  ): (Fit & Pick<Found, 'formula'>) | undefined {
    const { tick } = this;
    const { offset, weight, level, unit } = program;
    const atHorizon = (value: Ratio): number =>
      toDouble(withU(inN(program, value), Ratio.of(RATES.horizon))?.constant ?? ZERO);
    // A mean's weight is N, which is 1 at the first N.
    const rows = weight.slice(0, -1).map(([unknown]) => fixing(unknown, ONE, unit));
    const fastest = isLinear && !this.choice.rho ? linearFit(program, Infinity, tick) : undefined;
    const slower = (least: number): Rational[] =>
      RATES.floorShares.map((share) =>
        roundTo(decimal(1 - share * (1 - least)), 2 + Math.floor(-Math.log10(1 - least)), 'up'),
      );
    const rhos = !isLinear
      ? [ONE]
      : fastest
        ? [...fractionsNear(fastest.value, Math.max(...RATES.rhoMisses)), ...slower(fastest.value)]
        : [this.choice.rho ?? []].flat();
    const fits = rhos.flatMap((rho) => {
      const cost = offset.map(([unknown, value]) => [unknown, atHorizon(value)] as const);
      return (
        leastAt(
          program,
          rho,
          level === undefined ? cost : [...cost, [level, Math.max(1e-4, toDouble(rho) ** RATES.horizon)]],
          tick,
          rows,
        ) ?? []
      );
    });
    const isNear = (value: number, all: readonly number[]): boolean => value <= (1 + RATES.patience) * Math.min(...all);
    const fit = fits.find(({ value }) =>
      isNear(
        value,
        fits.map((other) => other.value),
      ),
    );
    if (!fit) return undefined;
    const floor = roundTo(decimal(fit.point.get(offset[offset.length - 1][0]) ?? 0), RATES.digits - 1, 'up');
    const formulas = [undefined, floor].flatMap((first) => settled(fit, tick, { first }) ?? []);
    const sizes = formulas.map((formula) => [1, RATES.horizon].map((N) => valueAtN(formula, N + formula.from - 1)));
    const at = sizes.findIndex(
      ([early, late]) =>
        isNear(
          late,
          sizes.map(([, other]) => other),
        ) && sizes.every(([other]) => early <= RATES.smaller * other),
    );
    const formula = formulas.at(at);
    const value = formula ? valueAtN(formula, RATES.horizon) : Infinity;
    return value < rival * (1 - RATES.patience) ? { ...fit, formula, value } : undefined;
  }

  private read({
    history,
    delay,
    isAnchored = false,
  }: Pick<Form, 'history' | 'delay' | 'isAnchored'>): Question | LanguageError | undefined {
    const key = `${history} ${delay} ${isAnchored}`;
    try {
      const question = (): Question | undefined => {
        const reading = isAnchored ? this.reader.anchored(history) : this.reader.read(history, delay);
        return reading && new Question(reading);
      };
      if (!this.questions.has(key)) this.questions.set(key, this.counted(question));
    } catch (error) {
      if (!(error instanceof LanguageError)) throw error;
      this.questions.set(key, error);
    }
    return this.questions.get(key);
  }

  /** Arithmetic in many roots can swell without end, so it is watched, and limited. */
  private counted<T>(work: () => T): T {
    return metered(new Meter(this.overseer.checkpoint, RATES.mostArithmetic), work);
  }

  private readonly tick: Tick = () => {
    this.iterations++;
    this.overseer.iterate();
  };

  private trace(
    { order, plus, history, degree, start }: Trial,
    step: Stage['step'],
    { question }: ClaimProgram,
    upper = Infinity,
  ): void {
    const { basis, usable } = question.loop?.step ?? question.end;
    const strategy = `${orderText(order)}${plus ? ` with a ${plus}` : ''}, history ${history}, degree ${degree}, from N = ${start}`;
    this.overseer.trace?.({
      strategy,
      step,
      vectors: basis.length,
      conditions: usable.conditions.length + usable.matrices.length,
      iterations: this.iterations,
      lower: 0,
      upper,
    });
    this.iterations = 0;
  }
}
