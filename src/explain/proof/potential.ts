// The potential of an induction, of version 3 or 4, and its three identities, in the names of the statement.

import type { Reader } from '../../../certificates/theorem/loop/identity.js';
import type { Term } from '../../../certificates/theorem/loop/parts.js';
import type { Induction, StageName, View } from '../../../certificates/theorem/loop/stages.js';
import { addEntry, addTo } from '../../../language/algebra/quadratic.js';
import { Ratio } from '../../../language/algebra/ratio.js';
import { Scalar } from '../../../language/model/scalar.js';
import type { Vector } from '../../../language/model/vector.js';
import { type Formula, type Name, name, namesIn, ONE } from '../formula.js';
import { sourceOf } from '../source.js';
import type { Restated } from '../statement/restate.js';
import { type Equation, type Identity, type Meaning, type Preamble, say } from '../theorem.js';
import { identitiesFrom, type Weighted } from './identities.js';
import type { Names } from './names.js';
import type { Rounds, Time } from './rounds.js';
import { groupedBy } from './rules.js';
import { compacted, type Domain, type Product } from './shears.js';
import { alone, type Combination, type Sums } from './sums.js';

const PARTS = ['start', 'step', 'end'] as const;

export const byStage = <Item>(make: (part: StageName) => Item): Record<StageName, Item> =>
  Object.fromEntries(PARTS.map((part) => [part, make(part)])) as Record<StageName, Item>;

export class Potential {
  constructor(
    private readonly terms: readonly Term[],
    private readonly stages: Induction,
    private readonly rounds: Rounds,
    private readonly names: Record<StageName, Names>,
    private readonly times: Record<StageName, Time>,
  ) {}

  /** The potential before a step, and what its names stand for. */
  written(read: Reader, sums: Sums, domain: Domain): { value: Formula; where: Equation[] } {
    const { values, products } = this.termsIn('step', this.stages.step.views[0], read);
    for (const [u, v, weight] of compacted(products, domain)) {
      const [product, factor] = sums.product(u, v);
      addEntry(values, product, factor.times(weight));
    }
    return { value: sums.scalar(values), where: this.names.step.definitions() };
  }

  identities(weighted: (part: StageName) => Weighted): Omit<Preamble, 'glossary'> & Record<StageName, Identity> {
    const derived = PARTS.map((part) => this.derivedValues(part));
    const { classes, identities } = identitiesFrom(
      PARTS.map((part) => {
        for (const view of this.stages[part].views) this.termsIn(part, view, () => Ratio.ONE);
        return weighted(part);
      }),
    );
    // What holds at a solution is said once, unless the solution changes with N.
    const isShared = (equation: Equation): boolean =>
      ![this.rounds.counter.name, 'N'].some((own) => namesIn(equation).has(own));
    const shared = groupedBy(
      identities.flatMap(({ atSolutions }) => atSolutions.filter(isShared)),
      (own) => own.name,
    );
    const [start, step, end] = identities.map(({ atSolutions, definitions, ...identity }, at) => ({
      ...identity,
      definitions: [...atSolutions.filter((own) => !isShared(own)), ...definitions, ...derived[at]],
    }));
    return { definitions: shared.map(([own]) => own), classes, start, step, end };
  }

  /** Its terms in one window. Their names are thereby marked to be defined. */
  private termsIn(
    part: StageName,
    { slots, events }: View,
    read: Reader,
  ): { values: Combination; products: Product[] } {
    const names = this.names[part];
    const { linear } = names.run;
    const callOf = (slot: string, letter: string) =>
      new RegExp(`^${letter} \\d+$`).test(slot) ? events[Number(slot.slice(2)) - 1].call : undefined;
    const vectorOf = (slot: string): Combination => {
      const call = callOf(slot, 'g');
      this.rounds.useAll(names, linear(call?.sample.x ?? (slots.get(slot) as Vector)), this.times[part]);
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
    } of this.terms) {
      const [weight, call] = [read(coefficient), a && callOf(a, 'f')];
      if (call) this.rounds.useAll(names, linear(call.sample.x), this.times[part]);
      if (b) products.push([vectorOf(a), vectorOf(b), weight]);
      else if (call || !a) addEntry(values, call ? names.value(call) : ONE, weight);
      else addTo(values, names.scalar(this.stages[part].forms.list.formula(slots.get(a) as Scalar)), weight);
    }
    return { values, products };
  }

  /** The potential's values that the rules do not speak of, such as a conjugate's or a running sum, by those that they do. */
  private derivedValues(part: StageName): Equation[] {
    const [{ forms, views }, names] = [this.stages[part], this.names[part]];
    const places = this.terms.flatMap(({ slots: [slot = ''] }) =>
      /^f \d+$/.test(slot) ? Number(slot.slice(2)) - 1 : [],
    );
    const calls = views.flatMap(({ events }) => places.flatMap((at) => events[at].call ?? []));
    const sums = views.flatMap(({ slots }) =>
      this.terms.flatMap(({ slots: [slot = ''] }) => {
        const value = slot.startsWith('state ') && slots.get(slot);
        const label = value instanceof Scalar && names.run.labels.find((own) => own.value === value);
        return label ? [[names.restated.vocabulary.one(label.formula), value] as const] : [];
      }),
    );
    const values = [...calls.map((call) => [names.value(call), call.sample.f] as const), ...sums];
    const all = new Map(values.map(([own, value]) => [own, names.scalar(forms.list.formula(value))]));
    return [...all].flatMap(([own, terms]) => (terms.has(own) ? [] : { name: own, value: names.sums.scalar(terms) }));
  }
}

/** The potential in the problem language, as `rate` gives it, with what each name that is not the file's own stands for. */
export interface PotentialText {
  readonly potential: string;
  readonly counter: string;
  readonly where: string[];
}

export function asText(
  { vocabulary, renamed }: Restated,
  counter: Name,
  value: Formula,
  equations: readonly Equation[],
): PotentialText {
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
    counter: counter.name,
    where: [...equations.map((equation) => `${sourceOf(equation.name)} = ${sourceOf(equation.value)}`), ...meanings],
  };
}
