// The potential of a proof of version 3, and the coefficients of its stages, in the names of the statement.

import type { View } from '../../../certificates/theorem/loop/stages.js';
import type { Trace } from '../../../certificates/theorem/loop/trace.js';
import { clockOf } from '../../../certificates/theorem/rate/check.js';
import { formulaAt, inU } from '../../../certificates/theorem/rate/formula.js';
import { atZero, U } from '../../../certificates/theorem/rate/half-line.js';
import type { RateProof } from '../../../certificates/theorem/rate/proof.js';
import type { Stages } from '../../../certificates/theorem/rate/stages.js';
import { addEntry, addTo } from '../../../language/algebra/quadratic.js';
import type { Ratio } from '../../../language/algebra/ratio.js';
import type { Assumption } from '../../../language/model/program.js';
import type { Scalar } from '../../../language/model/scalar.js';
import type { Vector } from '../../../language/model/vector.js';
import { linearOn } from '../../models/potential/clock.js';
import { asPolynomialIn, ratioText, shifted } from '../../models/potential/text.js';
import { arithmetic, type Formula, indexed, type Name, name, namesIn, number, ONE, plus } from '../formula.js';
import { sourceOf } from '../source.js';
import { type Restated, restate } from '../statement/restate.js';
import { type Equation, type Meaning, say } from '../theorem.js';
import type { Names } from './names.js';
import { Rounds, type Time, type Written } from './rounds.js';
import { compacted, type Product } from './shears.js';
import { alone, type Combination, Sums } from './sums.js';

export interface CheckedRate {
  readonly proof: RateProof;
  readonly stages: Stages;
  readonly assumptions: readonly Assumption[];
}

export const PARTS = ['start', 'step', 'end'] as const;
export type Part = (typeof PARTS)[number];

/** A rational function of u, with a formula for u. */
export const inVariable = (ratio: Ratio, u: Formula): Formula =>
  ratio.constant ? number(ratio.constant) : arithmetic(ratioText(ratio, 'u'), { u });

export class Potential {
  readonly restated: Restated;
  readonly k: Name;
  readonly u: Name;
  readonly names: Record<Part, Names>;
  private readonly rounds: Rounds;
  private readonly proof: RateProof;
  private readonly stages: Stages;

  constructor({ proof, stages, assumptions }: CheckedRate) {
    [this.proof, this.stages] = [proof, stages];
    const { at } = proof.start;
    // The rounds are all alike, so a few N show what any would.
    const samples = [at, at + 1, at + 2].filter((N) => N >= Math.min(proof.from, at + 2)).map((N) => ({ N: `${N}` }));
    this.restated = restate({
      ...proof.problem,
      samples,
      domain: [`N >= ${proof.from}`],
      bound: proof.bound,
      assumptions,
    });
    this.rounds = new Rounds(this.restated, stages.file.round, stages.end.forms.world as Trace, proof.window.state);
    [this.k, this.u] = [this.rounds.counter, this.restated.vocabulary.letter('uωs')];
    const [start, step, end] = PARTS.map((part) =>
      this.rounds.namesOf(
        stages[part],
        this.timeIn(part),
        new Sums(this.restated.vocabulary, (ratio) => this.coefficient(part, ratio)),
      ),
    );
    this.names = { start, step, end };
  }

  /** What the potential's coefficients are functions of, in the run with that N. */
  variableAt(N: Formula): Formula {
    const { clock } = this.proof;
    return !clock ? N : clock.carried === 'k' ? this.carriedAt(N) : indexed(this.restated.vocabulary.letter('τσ'), N);
  }

  /** A formula of the proof in its k, which is the variable. */
  inK(text: string): Formula {
    return inVariable(formulaAt(text, 'k', U), this.variableAt(this.k));
  }

  /** The carried number by the variable, if they are not one. */
  get tie(): Equation[] {
    const { clock } = this.proof;
    return clock && clock.carried !== 'k' ? [{ name: this.carriedAt(this.k), value: this.inK(clock.carried) }] : [];
  }

  /** The potential at N = k, and what its names stand for. */
  written(): { value: Formula; where: Equation[] } {
    const least = this.proof.clock?.least ?? `${this.proof.start.at}`;
    const sums = new Sums(this.restated.vocabulary, (ratio) =>
      inVariable(shifted(ratio, atZero(inU(least)).negated()), this.variableAt(this.k)),
    );
    const { values, products } = this.termsIn('step', this.stages.step.views[0], U.plus(inU(least)));
    for (const [u, v, weight] of compacted(products)) {
      const [product, factor] = sums.product(u, v);
      addEntry(values, product, factor.times(weight));
    }
    return { value: sums.scalar(values), where: this.names.step.definitions() };
  }

  /** Its terms in one window, with `k` in their coefficients. Their names are thereby marked to be defined. */
  termsIn(part: Part, { slots, events }: View, k = U): { values: Combination; products: Product[] } {
    const names = this.names[part];
    const { linear } = names.run;
    const callOf = (slot: string, letter: string) =>
      new RegExp(`^${letter} \\d+$`).test(slot) ? events[Number(slot.slice(2)) - 1].call : undefined;
    const vectorOf = (slot: string): Combination => {
      const call = callOf(slot, 'g');
      this.rounds.useAll(names, linear(call?.sample.x ?? (slots.get(slot) as Vector)), this.timeIn(part));
      if (!call) return names.vector(linear(slots.get(slot) as Vector));
      const g = linear(call.sample.g);
      return g.size === 0 || (call.sample.isSolution && g.size === 1)
        ? names.inUnknowns(g)
        : alone(names.gradient(call));
    };
    const [values, products]: [Combination, Product[]] = [new Map(), []];
    for (const {
      slots: [a, b],
      coefficient,
    } of this.proof.potential) {
      const [weight, call] = [formulaAt(coefficient, 'k', k), a && callOf(a, 'f')];
      if (call) this.rounds.useAll(names, linear(call.sample.x), this.timeIn(part));
      if (b) products.push([vectorOf(a), vectorOf(b), weight]);
      else if (call || !a) addEntry(values, call ? names.value(call) : ONE, weight);
      else addTo(values, names.scalar(this.stages[part].forms.list.formula(slots.get(a) as Scalar)), weight);
    }
    return { values, products };
  }

  /** The potential's values that the rules do not speak of, such as a conjugate's, by those that they do. */
  derivedValues(part: Part): Equation[] {
    const [{ forms, views }, names] = [this.stages[part], this.names[part]];
    const places = this.proof.potential.flatMap(({ slots: [slot = ''] }) =>
      /^f \d+$/.test(slot) ? Number(slot.slice(2)) - 1 : [],
    );
    const calls = views.flatMap(({ events }) => places.flatMap((at) => events[at].call ?? []));
    const all = new Map(calls.map((call) => [names.value(call), names.scalar(forms.list.formula(call.sample.f))]));
    return [...all].flatMap(([own, terms]) => (terms.has(own) ? [] : { name: own, value: names.sums.scalar(terms) }));
  }

  private timeIn(part: Part): Time {
    return (N) => (part === 'start' ? number(N) : plus(this.k, N - this.proof.start.at));
  }

  private carriedAt(N: Formula): Formula {
    const state = this.proof.window.state.find(({ shape }) => shape === 'number');
    const write = (this.stages.step.forms.world as Trace).named.find(({ cell }) => cell === state) as Written;
    return this.rounds.nameOf(write, (own) => plus(N, own - this.proof.start.at)) as Formula;
  }

  /** A function of u, in the potential's variable before or after the round if it is a polynomial in that. */
  private coefficient(part: Part, ratio: Ratio): Formula {
    const modulus = this.stages.start.forms.symbols.adjoined?.modulus;
    if (part === 'start') return inVariable(modulus ? linearOn(modulus, ratio) : ratio, this.u);
    const [, before, after] = clockOf(this.proof);
    if (before.minus(U).constant) return inVariable(shifted(ratio, atZero(before).negated()), this.variableAt(this.k));
    for (const [rounds, variable] of [before, after].entries()) {
      const polynomial = asPolynomialIn(variable, ratio);
      if (polynomial) return inVariable(polynomial, this.variableAt(plus(this.k, rounds)));
    }
    return inVariable(ratio, this.u);
  }
}

/** The potential in the problem language, as `rate` gives it, with what each name that is not the file's own stands for. */
export function potentialText(checked: CheckedRate): { potential: string; counter: string; where: string[] } {
  const potential = new Potential(checked);
  const { vocabulary, renamed } = potential.restated;
  const { value, where } = potential.written();
  const equations = [...where, ...potential.tie];
  const used = namesIn([value, equations]);
  const versions = renamed.flatMap(({ written, stem, line }): Meaning[] =>
    written && [...namesIn(written)].some((own) => used.has(own))
      ? [{ name: written, meaning: say`${name(stem)} as line ${`${line}`} sets it` }]
      : [],
  );
  const meanings = [...versions, ...vocabulary.glossaryOf([value, equations])].map(({ name: own, meaning }) =>
    say`${own} is ${meaning}`.map((part) => (typeof part === 'string' ? part : sourceOf(part as Formula))).join(''),
  );
  return {
    potential: sourceOf(value),
    counter: potential.k.name,
    where: [...equations.map((equation) => `${sourceOf(equation.name)} = ${sourceOf(equation.value)}`), ...meanings],
  };
}
