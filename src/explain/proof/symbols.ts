// The coefficients of one stage of a proof of version 4, factored, in the symbols and the numbers that the file names.

import type { Region } from '../../../certificates/theorem/claim/region.js';
import type { SignSet } from '../../../certificates/theorem/claim/signs.js';
import { isOneSided } from '../../../certificates/theorem/claim/signs.js';
import { quotient } from '../../../language/algebra/divisors.js';
import {
  coefficientsIn,
  difference,
  Indeterminate,
  monomialsOf,
  type Polynomial,
  power,
  product,
  termCount,
  variable,
} from '../../../language/algebra/polynomial.js';
import { Ratio } from '../../../language/algebra/ratio.js';
import { Symbolic } from '../../../language/algebra/symbolic.js';
import { expandedText } from '../../../language/algebra/text.js';
import { ifSure } from '../../../language/errors.js';
import { Rational } from '../../../language/numbers/rational.js';
import { Chart } from '../../models/claim/signs/chart.js';
import { factoredText, factorsOf } from '../../models/claim/signs/factors.js';
import { arithmetic, binary, builtIn, compared, type Formula, mapped, number, times, wholeOf } from '../formula.js';
import type { Label } from '../statement/labels.js';
import { byFirstDigits, hasLongNumber, withSumsInFull } from './long-numbers.js';
import { type Domain, withinLimits } from './shears.js';
import type { Numerals } from './sums.js';

export const termsIn = (p: Polynomial): Polynomial[] =>
  monomialsOf(p).map(([c, powers]) =>
    powers.reduce((all: Polynomial, [x, e]) => product(all, power(variable(x), e)), c),
  );

/** Each p − share·q in which a term of q has taken away a term of p. */
export const subtractions = (p: Polynomial, q: Polynomial): { share: Polynomial; rest: Polynomial }[] =>
  termsIn(p).flatMap((own) =>
    termsIn(q).flatMap((other) => {
      const share = quotient(own, other);
      return share === undefined ? [] : { share, rest: difference(p, product(share, q)) };
    }),
  );

/** (√q)² is q, and (√q)³ is q^(3/2). */
function withoutPowerOfRoot(part: Formula): Formula {
  if (part.kind !== 'binary' || part.mark !== '^' || part.left.kind !== 'builtin') return part;
  const [radicand, count] = [part.left.name === 'sqrt' && part.left.given?.x, wholeOf(part.right)];
  if (!radicand || !count) return part;
  return count === 2 ? radicand : binary(radicand, '^', number(new Rational(BigInt(count), 2n)));
}

/** A value is `named` when each root that the file names, as t = a + b·root, has been replaced by (t − a)/b. */
export class Symbols implements Numerals, Domain {
  /** What is known of the square of each such t, such as t[k+1]² = t[k+1] + t[k]². */
  readonly relations: Formula[] = [];
  /** The same as polynomials that are zero. */
  private readonly zeros: Polynomial[] = [];
  private readonly roots = new Map<Indeterminate, Ratio>();
  private readonly values = new Map<Indeterminate, Ratio>();
  private readonly formulas: Record<string, Formula>;
  private readonly texts = new Map<string, Formula>();
  private readonly shortest = new Map<string, Ratio>();
  private readonly chart?: Chart;

  /** `names` are what the statement calls the symbols and the counter. `labels` name the other numbers. */
  constructor(
    readonly region: Region,
    names: Readonly<Record<string, Formula>>,
    labels: readonly Label[],
  ) {
    this.formulas = { ...names };
    for (const { formula, value } of labels) if (value instanceof Symbolic) this.learnName(formula, value.ratio);
    const known = region.signs.hypotheses.map(({ value }) => value);
    this.chart = ifSure(() => new Chart(region.signs, region.indeterminates.behind(...known)));
  }

  /** A formula of the proof, with its names replaced and nothing else changed. */
  read(text: string): Formula {
    return withSumsInFull(arithmetic(text, this.formulas));
  }

  /** As a chart has it, where mu is L·r² for r = √(mu/L). Then r has no relation left, and common factors cancel. */
  readonly reduced = (value: Ratio): Ratio => ifSure(() => this.chart?.reduce(value.reduced)) ?? value.reduced;

  readonly isNeverZero = (value: Ratio): boolean =>
    factorsOf(value).factors.every(
      ([factor]) => !this.signsOf(new Ratio(factor), (own) => !own.includes(0)).includes(0),
    );

  /** Beside the root of a monomial, the chart's way, which factors best. Else the shortest that the relations allow. */
  named(value: Ratio): Ratio {
    const key = expandedText(value);
    if (!this.shortest.has(key)) {
      const isCharted = value.indeterminates.some(
        ({ square }) => square && termCount(square.top) + termCount(square.bottom) === 2,
      );
      const ways = [...(isCharted ? [] : [value, value.reduced]), this.reduced(value)]
        .filter((way, at, all) => all.findIndex((other) => other.equals(way)) === at)
        .map((way) => this.withNames(way));
      const lengths = ways.map((way) => (ways.length > 1 ? factoredText(way).length : 0));
      this.shortest.set(key, ways[lengths.indexOf(Math.min(...lengths))]);
    }
    return this.shortest.get(key) as Ratio;
  }

  /** The value of one that is named. */
  unnamed(named: Ratio): Ratio {
    return named.at(this.values) as Ratio;
  }

  signsOf(named: Ratio, isEnough = isOneSided): SignSet {
    const [{ signs }, value] = [this.region, this.unnamed(named)];
    // A search for a sign that is beyond the limits has found none.
    return withinLimits(() => signs.signsOf(value, isEnough)) ?? signs.evident(value);
  }

  /** Factored, with each factor on its positive side if it has one. */
  written(named: Ratio): Formula {
    if (named.constant) return number(named.constant);
    const all = named.indeterminates.flatMap((x) => (this.isCompound(x) ? x : []));
    const plain = new Map(all.map((x, at) => [x, new Indeterminate(this.freeName(at))]));
    const [there, back] = [0, 1].map(
      (side) => new Map([...plain].map((pair) => [pair[side], Ratio.variable(pair[1 - side])])),
    );
    const text = factoredText(
      named.at(there) as Ratio,
      (factor) => !this.signsOf(factor.at(back) as Ratio).includes(1),
    );
    const parts = Object.fromEntries(Array.from(plain, ([x, { name }]) => [name, this.compound(x)]));
    return withSumsInFull(mapped(arithmetic(text, { ...this.formulas, ...parts }), withoutPowerOfRoot));
  }

  exact(value: Ratio): Formula {
    return this.written(this.named(value));
  }

  /** A constant such as a + b·root with long a or b is one number, shown by the first digits of its value. */
  formula(value: Ratio): Formula {
    const key = expandedText(value);
    if (!this.texts.has(key)) {
      const exact = this.exact(value);
      const ball = !this.named(value).constant && hasLongNumber(exact) && this.region.indeterminates.ballOf(value);
      this.texts.set(key, (ball && byFirstDigits(ball)) || exact);
    }
    return this.texts.get(key) as Formula;
  }

  isNegative(value: Ratio): boolean {
    return this.formula(value).kind === 'minus';
  }

  size(value: Ratio): Formula {
    const opposite = this.formula(value.negated());
    return opposite.kind === 'minus' ? opposite.of : this.formula(value);
  }

  private isCompound(x: Indeterminate): boolean {
    const { radicand, power } = this.region.indeterminates.meaningOf(x);
    return (radicand ?? power) !== undefined;
  }

  /** A root, or a power such as (1 − h)^(2·k). */
  private compound(x: Indeterminate): Formula {
    const { radicand, power } = this.region.indeterminates.meaningOf(x);
    if (!power) return builtIn('sqrt', { x: this.written(this.withNames(radicand as Ratio)) });
    const [base, count] = [this.named(power.base), this.read(power.exponent.name)];
    const { constant, factors } = factorsOf(base);
    const isSquare = constant.numerator === constant.denominator && factors.every(([, own]) => own % 2 === 0);
    if (!isSquare) return binary(this.written(base), '^', count);
    const side = this.written(factors.reduce((all, [p, own]) => all.times(new Ratio(p).power(own / 2)), Ratio.ONE));
    return binary(side.kind === 'minus' ? side.of : side, '^', times(number(2), count));
  }

  /** For a text of this class's own. No symbol has it, and no formula of the proof. */
  private freeName(at: number): string {
    let own = `n${at}`;
    while (Object.hasOwn(this.formulas, own) || this.region.names(own)) own += 'n';
    return own;
  }

  /** With as few terms as multiples of the relations can leave. */
  withNames(value: Ratio): Ratio {
    const fewest = (p: Polynomial): Polynomial => {
      const shorter = this.zeros
        .flatMap((zero) => subtractions(p, zero))
        .find(({ rest }) => termCount(rest) < termCount(p));
      return shorter ? fewest(shorter.rest) : p;
    };
    const { top, bottom } = value.at(this.roots) as Ratio;
    return new Ratio(fewest(top), fewest(bottom));
  }

  /** The first name of a number of the state, or of a + b·root, becomes what that is called. */
  private learnName(formula: Formula, value: Ratio): void {
    const x = value.indeterminates.findLast((own) => own.square) ?? value.indeterminates[0];
    const { radicand } = this.region.indeterminates.meaningOf(x);
    if (!radicand) {
      if (value.equals(Ratio.variable(x)) && this.region.names(x.name)) this.formulas[x.name] ??= formula;
      return;
    }
    const [a, b, ...higher] = coefficientsIn(value.top, x).map((p) => new Ratio(p, value.bottom));
    const isLinear = b && higher.length === 0 && !new Ratio(value.bottom).indeterminates.includes(x);
    if (this.roots.has(x) || !isLinear || this.region.signs.evident(b).includes(0)) return;
    const t = new Indeterminate(this.freeName(0));
    const [own, middle, slope] = [Ratio.variable(t), this.withNames(a), this.withNames(b)];
    const square = this.withNames(own.plus(own).minus(middle).times(middle).plus(slope.power(2).times(radicand)));
    this.formulas[t.name] = formula;
    this.values.set(t, value);
    this.relations.push(compared(binary(formula, '^', number(2)), '==', this.written(square)));
    this.roots.set(x, own.minus(middle).over(slope));
    this.zeros.push(own.power(2).minus(square).top);
  }
}
