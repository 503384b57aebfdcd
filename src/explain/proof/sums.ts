// Weighted sums of vectors, of values and of inner products, as they read best.
import { leading } from '../../../language/algebra/polynomial.js';
import { addEntry, mapEntries } from '../../../language/algebra/quadratic.js';
import { Ratio } from '../../../language/algebra/ratio.js';
import { ratioOf } from '../../../language/algebra/symbolic.js';
import type { Form, Weights } from '../../../language/model/form.js';
import type { Rational } from '../../../language/numbers/rational.js';
import { binary, builtIn, type Formula, minus, number, ONE, sum, times } from '../formula.js';
import type { Term } from '../theorem.js';
import type { Vocabulary } from '../vocabulary.js';

/** A weight for each of some formulas, of which equal ones are one object. The constant term is under `ONE`. */
export type Combination = Map<Formula, Ratio>;

export const alone = (formula: Formula): Combination => new Map([[formula, Ratio.ONE]]);

/** Writes a coefficient, and says whether that has a minus in front. Of a value and its negative, just one has. */
export interface Numerals {
  readonly size: (ratio: Ratio) => Formula;
  readonly isNegative: (ratio: Ratio) => boolean;
}

/** With the minus in front if the leading term is negative. `size` writes the others. */
export const byLeadingTerm = (size = (ratio: Ratio): Formula => number(ratio.constant as Rational)): Numerals => ({
  size,
  isNegative: ({ top }) => leading(top) < 0n,
});

export const isPoint = ({ kind }: Formula): boolean => kind === 'name' || kind === 'index';
const isProduct = (term: Formula): boolean =>
  term.kind === 'binary' || (term.kind === 'builtin' && term.name === 'dot');

export class Sums {
  constructor(
    private readonly vocabulary: Vocabulary,
    private readonly numerals = byLeadingTerm(),
  ) {}

  weight(ratio: Ratio): Formula {
    const { numerals } = this;
    return numerals.isNegative(ratio) ? minus(numerals.size(ratio.negated())) : numerals.size(ratio);
  }

  /** Two points with opposite weights are written as their difference, which is from the solution if that is one. */
  vector(combination: Combination): Formula {
    const [first, second, ...rest] = combination;
    if (rest.length === 0 || !isPoint(first[0]) || !isPoint(second[0]) || !first[1].plus(second[1]).isZero)
      return this.sum([...combination]);
    const isAhead =
      this.vocabulary.isStar(second[0]) || (!this.vocabulary.isStar(first[0]) && !this.isNegative(first[1]));
    const [[to, weight], [from]] = isAhead ? [first, second] : [second, first];
    return this.sum([[sum([to, minus(from)]), weight], ...rest]);
  }

  /** ⟨u, v⟩ as a factor times a product whose sides start with a plus. */
  product(u: Combination, v: Combination): [product: Formula, factor: Ratio] {
    const [[left, a], [right, b]] = [u, v].map((side): [Formula, Ratio] => {
      const terms = [...side];
      const [, lead] = terms.find(([term]) => !this.vocabulary.isStar(term)) ?? terms[0];
      const isDifference =
        terms.length === 2 &&
        this.isNegative(terms[0][1]) !== this.isNegative(terms[1][1]) &&
        !terms.some(([term]) => this.vocabulary.isStar(term));
      const factor = terms.length === 1 ? lead : Ratio.of(this.isNegative(lead) && !isDifference ? -1 : 1);
      return [this.vocabulary.one(this.vector(mapEntries(side, (weight) => weight.over(factor)))), factor];
    });
    const product =
      left === right ? binary(builtIn('norm', { v: left }), '^', number(2)) : builtIn('dot', { u: left, v: right });
    return [this.vocabulary.one(product), a.times(b)];
  }

  /** weight·⟨u, v⟩ */
  term(u: Combination, v: Combination, weight: Ratio): Term {
    const [of, factor] = this.product(u, v);
    return { weight: this.weight(weight.times(factor)), of };
  }

  /** Values whose weights agree up to their signs share them, as in k·(f(x[k]) − f(x⋆)). */
  scalar(combination: Combination): Formula {
    const groups: [terms: [Formula, Ratio][], weight: Ratio][] = [];
    for (const [term, weight] of combination) {
      const isValue = (own: Formula): boolean => own !== ONE && !isProduct(own);
      const sign = Ratio.of(this.isNegative(weight) ? -1 : 1);
      const group =
        isValue(term) && groups.find(([[[first]], size]) => isValue(first) && size.equals(weight.times(sign)));
      if (group) group[0].push([term, sign]);
      else groups.push([[[term, sign]], weight.times(sign)]);
    }
    const terms = groups.map(([own, weight]): [Formula, Ratio] =>
      own.every(([, sign]) => this.isNegative(sign))
        ? [sum(own.map(([term]) => term)), weight.negated()]
        : [this.sum(own.toSorted(([, a], [, b]) => Number(this.isNegative(a)) - Number(this.isNegative(b)))), weight],
    );
    return this.sum(terms);
  }

  /** A form as it was written, with what its slots hold. */
  filled(given: Form, vector: (slot: number) => Combination, value: (slot: number) => Combination): Combination {
    const form: Form<Ratio | Rational> = given.mapped?.(ratioOf) ?? given;
    const exact = (own: Ratio | Rational): Ratio => (own instanceof Ratio ? own : Ratio.of(own));
    const combined = (weights: Weights<Ratio | Rational>, termsOf: typeof vector): Combination =>
      mapEntries(
        weights.flatMap(([slot, weight]) =>
          Array.from(termsOf(slot), ([term, own]) => [term, own.times(exact(weight))] as const),
        ),
        (weight) => weight,
      );
    const total = new Map([
      ...(form.constant.isZero ? [] : [[ONE, exact(form.constant)] as const]),
      ...combined(form.values, value),
    ]);
    for (const { weight, u, v } of form.products) {
      const [left, right] = [combined(u, vector), combined(v, vector)];
      if (left.size * right.size === 0) continue;
      const [product, factor] = this.product(left, right);
      addEntry(total, product, factor.times(exact(weight)));
    }
    return total;
  }

  private isNegative(ratio: Ratio): boolean {
    return this.numerals.isNegative(ratio);
  }

  /** With a positive term first, if there is one. */
  private sum(terms: [Formula, Ratio][]): Formula {
    const first = terms.findIndex(([, weight]) => !this.isNegative(weight));
    if (first > 0) terms.unshift(...terms.splice(first, 1));
    return sum(terms.map(([term, weight]) => times(this.weight(weight), term)));
  }
}
