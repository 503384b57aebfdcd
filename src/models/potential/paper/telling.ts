// A checked proof in the user's own names. Every formula is text in the problem language.

import { atZero, U } from '../../../../certificates/theorem/loop/half-line.js';
import type { Stages, View } from '../../../../certificates/theorem/loop/stages.js';
import type { Trace } from '../../../../certificates/theorem/loop/trace.js';
import { clockOf } from '../../../../certificates/theorem/rate/check.js';
import { formulaAt } from '../../../../certificates/theorem/rate/formula.js';
import { inU, pairing, SQUARES } from '../../../../certificates/theorem/rate/identity.js';
import type { RateProof } from '../../../../certificates/theorem/rate/proof.js';
import type { Quadratic } from '../../../../language/algebra/quadratic.js';
import { addTo } from '../../../../language/algebra/quadratic.js';
import { Ratio } from '../../../../language/algebra/ratio.js';
import { LanguageError } from '../../../../language/errors.js';
import type { Formula, Weights } from '../../../../language/model/form.js';
import type { Scalar } from '../../../../language/model/scalar.js';
import type { Vector } from '../../../../language/model/vector.js';
import { Rational } from '../../../../language/numbers/rational.js';
import { tokenise } from '../../../../language/syntax/tokens.js';
import { hasLongRun } from '../../../digits.js';
import type { Spelling } from '../../problem/paper/names.js';
import type { Citation } from '../../problem/paper/rules.js';
import { linearOn } from '../clock.js';
import { asPolynomialIn, fractionText, ratioText, shifted } from '../text.js';
import { type Citations, citationsOf } from './citations.js';
import { type Conditions, conditionsOf, storedSquares, type WeightedUse } from './conditions.js';
import { Signs, Vocabulary } from './signs.js';
import {
  type Combination,
  compacted,
  diagonalised,
  formOf,
  grouped,
  productsOf,
  productText,
  type Signed,
  signed,
  sumText,
  type Term,
  type Writer,
} from './terms.js';

export type Part = 'start' | 'step' | 'end';
export type Definition = readonly [name: string, value: string];

export type Cited = readonly [weight: Signed, citation: Citation];

/** claim = Σ weight·rule + Σ weight·total + Σ weight·step + Σ squares + rest, once the definitions are put in. */
export interface ToldIdentity {
  readonly definitions: readonly Definition[];
  readonly claim: string;
  /** A row for each rule. */
  readonly cited: readonly (readonly Cited[])[];
  /** Each is zᵀMz, for the matrix M of a class. */
  readonly totals: readonly { readonly name: string; readonly entries: readonly Cited[] }[];
  /** The conditions that stand alone. An origin is the first word of a condition's name. */
  readonly steps: readonly {
    readonly origin: string;
    readonly name: string;
    readonly side: string;
    readonly isEquality: boolean;
  }[];
  /** The weighted totals and steps, and then each square and the rest, each with its sign. */
  readonly right: readonly string[];
  /** The same with one name for all the squares, if they are too long to be read. */
  readonly abridged?: { readonly remainder: string; readonly right: readonly string[] };
  /** How many are the classes', where a matrix counts as its rank. */
  readonly inequalities: number;
  readonly squares: number;
}

export interface ToldIdentities extends Record<Part, ToldIdentity> {
  readonly classes: Citations['classes'];
  /** What holds at the solutions, in every stage. */
  readonly solutions: readonly Definition[];
}

/** Squares with long numbers are printed only if they take at most this many characters, which is half a page. */
const MOST_PRINTED = 1500;

const PARTS = ['start', 'step', 'end'] as const;

const indexText = (name: string, offset: number): string =>
  name === '' ? String(offset) : offset === 0 ? name : `${name}${offset > 0 ? '+' : ''}${offset}`;

export class Telling {
  /** The potential's name, and the index that stands for N. */
  readonly V: string;
  readonly k: string;
  /** What the potential's coefficients are functions of. */
  readonly variable: string;
  readonly u: string;
  private readonly vocabulary: Vocabulary;
  private readonly signs: Record<Part, Signs>;
  private readonly least: Rational;

  constructor(
    readonly proof: RateProof,
    private readonly stages: Stages,
  ) {
    const { problem, start, clock } = proof;
    const taken = new Set(tokenise(problem.source).map(({ text }) => text));
    const trace = stages.step.forms.world as Trace;
    const vocabulary = new Vocabulary(taken, trace, stages.end.forms.world as Trace);
    this.vocabulary = vocabulary;
    this.k = stages.file.round.loop.name.name;
    [this.V, this.u] = ['V', 'u'].map((name) => vocabulary.invent(name, name));
    const signsOf = (part: Part): Signs =>
      new Signs(stages[part], vocabulary, (N) => (part === 'start' ? String(N) : indexText(this.k, N - start.at)));
    this.signs = { start: signsOf('start'), step: signsOf('step'), end: signsOf('end') };
    this.least = clock ? (Rational.parse(clock.least) as Rational) : new Rational(BigInt(start.at));
    this.variable = this.variableAt(this.k);
  }

  /** What each name so far that is not the file's own stands for, as sentences without their full stops. */
  meanings(): string[] {
    const { tie, glossary } = this;
    const primed = this.vocabulary.primed.size > 0 ? this.primedIn([this.potential(), tie]) : [];
    return [
      ...(tie ? [tie.join(' = ')] : []),
      ...glossary.map((entry) => entry.join(' is ')),
      ...primed.map(([own, name]) => `${own} is ${name} as the loop leaves it, before it is set again`),
    ];
  }

  /** The names in these formulas that stand for what the ending replaces, each with the file's own. */
  primedIn(formulas: unknown): Definition[] {
    const text = JSON.stringify(formulas, (_, value) => (typeof value === 'bigint' ? 0 : value));
    const words = new Set(text.match(/[\p{L}\p{N}_′]+/gu));
    return [...this.vocabulary.primed].flatMap(([name, own]): Definition[] => (words.has(own) ? [[own, name]] : []));
  }

  get glossary(): [name: string, meaning: string][] {
    return [...this.vocabulary.glossary];
  }

  /** The plain names that the rounds or the ending change, to which the telling gives an index. */
  get indexed(): string[] {
    const { changing, replaced } = this.vocabulary;
    return [...changing, ...replaced].filter((name) => name !== this.k);
  }

  /** The potential's variable in the window of N = name + offset. */
  variableAt(name: string, offset = 0): string {
    const N = indexText(name, offset);
    const { clock } = this.proof;
    return !clock
      ? N
      : clock.carried === 'k'
        ? this.carriedAt(name, offset)
        : `${this.vocabulary.invent('clock', 'τ')}[${N}]`;
  }

  /** The carried number by the variable, if they are not one. */
  get tie(): Definition | undefined {
    const { clock } = this.proof;
    return clock && clock.carried !== 'k' ? [this.carriedAt(this.k), this.inVariable(clock.carried)] : undefined;
  }

  private carriedAt(name: string, offset = 0): string {
    const { window, start } = this.proof;
    const { named } = this.stages.step.forms.world as Trace;
    const state = window.state.find(({ shape }) => shape === 'number');
    const { cell, next, moment } = named.find((entry) => entry.cell === state) as Trace['named'][number];
    const later = (N: number): string => indexText(name, offset + N - start.at);
    const index = cell.index?.map((at, i) => (i === cell.moving ? later(next + at) : at));
    const written = this.vocabulary.early(index ? `${cell.name}[${index.join(', ')}]` : cell.name);
    return cell.moving === undefined ? `${written}[${later(moment?.N ?? 0)}]` : written;
  }

  /** A formula in the potential's k, with `variable` for that. */
  inVariable(formula: string): string {
    return ratioText(shifted(this.elapsed(formula), this.least.negated()), this.variable);
  }

  potential(): { readonly text: string; readonly definitions: Definition[] } {
    const { values, products } = this.potentialIn('step', this.stages.step.views[0]);
    const write: Writer = (ratio) => ratioText(shifted(ratio, this.least.negated()), this.variable);
    const text = sumText([...grouped(values, write), ...productsOf(compacted(formOf(products)), write)], write);
    return { text, definitions: this.definitions('step') };
  }

  /** Its terms in one window. Their names are thereby marked to be defined. */
  private potentialIn(
    part: Part,
    { slots, events }: View,
  ): { values: Combination; products: Parameters<typeof formOf>[0] } {
    const signs = this.signs[part];
    const callOf = (slot: string) => events[Number(slot.slice(2)) - 1]?.call;
    const vectorOf = (slot: string): Combination => {
      const call = /^g \d+$/.test(slot) && callOf(slot);
      const value = signs.linear(call ? call.sample.x : (slots.get(slot) as Vector));
      signs.mention(value);
      return call ? signs.gradient(call.member, call.sample) : signs.vector(value);
    };
    const values: Combination = new Map();
    const products: [Combination, Combination, Ratio][] = [];
    for (const {
      slots: [a, b],
      coefficient,
    } of this.proof.potential) {
      const weight = this.elapsed(coefficient);
      const call = /^f \d+$/.test(a ?? '') && callOf(a);
      if (call) signs.mention(signs.linear(call.sample.x));
      if (b) products.push([vectorOf(a), vectorOf(b), weight]);
      else {
        const what = !a
          ? ''
          : call
            ? signs.valueAt(call.member, call.sample)
            : signs.number((slots.get(a) as Scalar).values.newest);
        addTo(values, new Map([[what, Ratio.ONE]]), weight);
      }
    }
    return { values, products };
  }

  /** `spelling` says which letters are free. */
  identities(spelling: Spelling): ToldIdentities {
    const { vocabulary } = this;
    const conditions = PARTS.map((part) => {
      for (const view of this.stages[part].views) this.potentialIn(part, view);
      return conditionsOf(this.stages[part].forms, this.proof[part], this.signs[part]);
    });
    const uses = conditions.flatMap(({ rules, totals }) => [...rules, ...totals.flatMap(({ entries }) => entries)]);
    const { classes, rules } = citationsOf(uses, vocabulary, spelling);
    const [step, total, remainder] = ['AIJCD', 'TZYW', 'SWYZ'].map((letters) => {
      let [letter, count] = ['', 0];
      return (): string => {
        letter ||= vocabulary.fresh(letters, spelling);
        return `${letter}[${++count}]`;
      };
    });
    const told = PARTS.map((part, at) => this.identity(part, conditions[at], rules, { step, total, remainder }));
    const solutions = new Map(
      PARTS.flatMap((part) =>
        Array.from(this.signs[part].atSolutions, ([name, value]) => [name, sumText(value, this.writer(part))]),
      ),
    );
    return { classes, solutions: [...solutions], start: told[0], step: told[1], end: told[2] };
  }

  /** `next` gives the name of one more step, total or remainder. */
  private identity(
    part: Part,
    { rules, totals: pairings, alone, rest }: Conditions,
    citations: Citations['rules'],
    next: Record<'step' | 'total' | 'remainder', () => string>,
  ): ToldIdentity {
    const { proof, V, k } = this;
    const write = this.writer(part);
    const cite = (uses: readonly WeightedUse[]): Cited[][] =>
      citations
        .map((rule) =>
          rule.flatMap(([use, citation]): Cited[] =>
            uses.includes(use) ? [[signed(use.weight, write), citation]] : [],
          ),
        )
        .filter((row) => row.length > 0);
    const totals = pairings.map(({ entries }) => ({ name: next.total(), entries: cite(entries).flat() }));
    const steps = alone.map(({ source, terms, isEquality }) => ({
      origin: source.id.split(' ')[0],
      name: next.step(),
      side: sumText(
        terms.flatMap(([formula, factor]) => this.termsOf(part, formula, factor)),
        write,
      ),
      isEquality,
    }));
    const squares = this.squares(part);
    const values = this.derivedValues(part);
    const scaled = (text: string, what: string): Term => [what, formulaAt(text, 'k', clockOf(proof)[1])];
    const claims: Record<Part, () => Term[]> = {
      start: () => [
        ['', inU(proof.start.level)],
        [`${V}[${proof.start.at}]`, Ratio.of(-1)],
      ],
      step: () => [
        [`${V}[${k}]`, inU(proof.step.rho)],
        [`${V}[${indexText(k, 1)}]`, Ratio.of(-1)],
      ],
      end: () => [
        [`${V}[${k}]`, Ratio.ONE],
        scaled(proof.end.offset, ''),
        scaled(`-(${proof.end.weight})`, this.objective()),
      ],
    };
    const claim = sumText(claims[part](), write);
    const named = [
      ...totals.map(({ name }, at): Term => [name, pairings[at].weight]),
      ...steps.map(({ name }, at): Term => [name, alone[at].weight]),
    ];
    const linesWith = (own: readonly Term[]): string[] =>
      [named, ...own.map((term) => [term]), [['', rest] as const]]
        .map((terms) => sumText(terms, write))
        .filter((line) => line !== '0');
    const whole = sumText(squares, write);
    const remainder = whole.length > MOST_PRINTED && hasLongRun(whole) ? next.remainder() : undefined;
    return {
      ...{ claim, totals, steps },
      right: linesWith(squares),
      ...(remainder && { abridged: { remainder, right: linesWith([[remainder, Ratio.ONE]]) } }),
      cited: cite(rules),
      inequalities: rules.length + totals.length + steps.filter(({ origin }) => origin === 'class').length,
      squares: squares.length,
      definitions: [...this.definitions(part), ...values],
    };
  }

  /** At N = k. */
  objective(): string {
    const { forms, objective } = this.stages.end;
    return sumText(this.termsOf('end', forms.list.formula(objective), Ratio.ONE), this.writer('end'));
  }

  /** What u is in a start that takes a root. */
  get root(): string | undefined {
    const { adjoined } = this.stages.start.forms.symbols;
    return adjoined && `sqrt(${fractionText(atZero(adjoined.square))}) - ${fractionText(atZero(adjoined.root))}`;
  }

  /** The potential's values that the rules do not speak of, such as a conjugate's, by those that they do. */
  private derivedValues(part: Part): Definition[] {
    const [{ forms, views }, signs] = [this.stages[part], this.signs[part]];
    const places = this.proof.potential.flatMap(({ slots: [slot = ''] }) =>
      /^f \d+$/.test(slot) ? Number(slot.slice(2)) - 1 : [],
    );
    const calls = views.flatMap(({ events }) => places.flatMap((at) => events[at].call ?? []));
    const all = calls.map(
      ({ member, sample }): Definition => [
        signs.valueAt(member, sample),
        sumText(this.termsOf(part, forms.list.formula(sample.f), Ratio.ONE), this.writer(part)),
      ],
    );
    return [...new Map(all)].filter(([name, value]) => name !== value);
  }

  private elapsed(formula: string): Ratio {
    return formulaAt(formula, 'k', U.plus(Ratio.of(this.least)));
  }

  private writer(part: Part): Writer {
    const modulus = this.stages.start.forms.symbols.adjoined?.modulus;
    if (part === 'start') return (ratio) => ratioText(modulus ? linearOn(modulus, ratio) : ratio, this.u);
    const [, before, after] = clockOf(this.proof);
    if (before.minus(U).constant) return (ratio) => ratioText(shifted(ratio, atZero(before).negated()), this.variable);
    return (ratio) => {
      const [now, next] = [before, after].map((variable) => asPolynomialIn(variable, ratio));
      return now
        ? ratioText(now, this.variable)
        : next
          ? ratioText(next, this.variableAt(this.k, 1))
          : ratioText(ratio, this.u);
    };
  }

  private definitions(part: Part): Definition[] {
    return this.signs[part].definitions().map(([name, value]) => [name, sumText(value, this.writer(part))]);
  }

  /** A formula as it was written, with each vector by its name. */
  private termsOf(part: Part, { form, vectors, values }: Formula, factor: Ratio): Term[] {
    const [{ forms }, signs, write] = [this.stages[part], this.signs[part], this.writer(part)];
    const slotOf = (slot: number): Combination => signs.vector(signs.linear(forms.list.vectors[vectors[slot]]));
    const side = (weights: Weights): Combination =>
      weights.reduce((sum: Combination, [slot, weight]) => addTo(sum, slotOf(slot), Ratio.of(weight)), new Map());
    const own: Combination = new Map();
    const terms: Term[] = [];
    for (const [slot, weight] of form.values) {
      const [share, multiple] = [Ratio.of(weight).times(factor), forms.symbols.scalars.get(values[slot])];
      if (multiple) terms.push(...this.termsOf(part, forms.list.formula(multiple.of), multiple.factor.times(share)));
      else addTo(own, new Map([[signs.number(values[slot]), Ratio.ONE]]), share);
    }
    for (const { weight, u, v } of form.products) {
      const [left, right] = [side(u), side(v)];
      if (left.size * right.size > 0) terms.push([productText(left, right, write), Ratio.of(weight).times(factor)]);
    }
    return [['', Ratio.of(form.constant).times(factor)], ...grouped(own, write), ...terms];
  }

  /** One square for each rank of their sum if that can be had, and else one for each rank of each stored matrix. */
  private squares(part: Part): Term[] {
    const [{ forms }, signs, write] = [this.stages[part], this.signs[part], this.writer(part)];
    const stored = this.proof[part].matrices.filter(({ condition }) => condition === SQUARES);
    const sum: Quadratic<Ratio> = new Map();
    for (const multiplier of stored) addTo(sum, pairing(forms, multiplier), inU(multiplier.weight));
    const unit = (at: string): Combination => signs.inUnknowns(new Map([[Number(at), Ratio.ONE]]));
    try {
      const form = diagonalised(
        formOf(Array.from(sum, ([key, weight]) => [unit(key.split(',')[0]), unit(key.split(',')[1]), weight])),
      );
      if (form) return productsOf(form, write);
    } catch (error) {
      if (!(error instanceof LanguageError && error.code === 'limit')) throw error;
    }
    return stored
      .flatMap((multiplier) => storedSquares(forms, multiplier))
      .map(([weight, z]) => [`norm(${sumText(signs.inUnknowns(z), write)})^2`, weight]);
  }
}
