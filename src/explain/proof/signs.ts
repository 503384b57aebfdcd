// Why some values are not negative, as a reader would be told: the sign of each factor, and a reason if that is not plain.

import type { Fact } from '../../../certificates/theorem/claim/proof.js';
import { ANY_SIGN, isOneSided, type SignSet } from '../../../certificates/theorem/claim/signs.js';
import { primitive } from '../../../language/algebra/divisors.js';
import {
  areEqual,
  difference,
  monomialsOf,
  negated,
  type Polynomial,
  product,
  termCount,
  variable,
} from '../../../language/algebra/polynomial.js';
import { Ratio } from '../../../language/algebra/ratio.js';
import { expandedText } from '../../../language/algebra/text.js';
import { SIGNS } from '../../../language/evaluate/values.js';
import { Rational } from '../../../language/numbers/rational.js';
import { factorsOf } from '../../models/claim/signs/factors.js';
import {
  arithmetic,
  binary,
  bracketed,
  type Comparison,
  type Formula,
  minus,
  nodesOf,
  number,
  sum,
  times,
  wholeOf,
  ZERO,
} from '../formula.js';
import { sourceOf } from '../source.js';
import type { Weight } from './multipliers.js';
import { type Symbols, subtractions, termsIn } from './symbols.js';

/** A short reason has at most so many multiples of hypotheses, and at most so many are tried for one. */
const [MOST_MULTIPLES, MOST_TRIES] = [4, 300];

/** What the multiples leave is factored if it has at most so many terms, as a small square has. */
const MOST_FACTORED = 6;

const isStrict = ({ length }: SignSet): boolean => length <= 1;

/** value = weight·Π sum^count, where each sum shows its sign only as it is written. */
interface Factored {
  readonly weight: Ratio;
  readonly sums: readonly (readonly [terms: Factored[], count: number])[];
}

/** What a hypothesis gives a reader: its factors that are sums, each on its positive side. So mu < L gives 1 − √(mu/L). */
export function hypothesisOf(value: Ratio, symbols: Symbols): Polynomial[] {
  const ways = [value, symbols.reduced(value)].map((way) => symbols.withNames(way).top);
  return [
    ...ways.map(primitive),
    ...ways.flatMap((p) => factorsOf(new Ratio(p)).factors.map(([factor]) => factor)),
  ].flatMap((p) => {
    const signs = termCount(p) > 1 ? symbols.signsOf(new Ratio(p)) : ANY_SIGN;
    return isOneSided(signs) ? [signs.includes(1) ? p : negated(p)] : [];
  });
}

export class SignReasons {
  /** Each rests on the hypotheses, and on those before it. */
  readonly lines: Comparison[] = [];
  private readonly seen = new Set<string>();

  /** `facts` are all that the region has learnt so far. The `hypotheses` are named, primitive and not negative. */
  constructor(
    private readonly symbols: Symbols,
    private readonly facts: readonly (readonly Fact[])[],
    private readonly hypotheses: readonly Polynomial[],
  ) {}

  /** Whether each factor of an odd power has one sign. */
  isShown(value: Ratio): boolean {
    return this.oddFactors(value).every(([factor]) => isOneSided(this.symbols.signsOf(new Ratio(factor))));
  }

  /** A weight whose factors do not show its sign is taken whole. With `isPositive` it is known not to be zero either. */
  add({ value, because }: Weight, isPositive = false): this {
    // One that is printed as a number shows its sign.
    if (this.symbols.formula(value).kind === 'number') return this;
    if (this.isShown(value)) {
      for (const [factor, count] of this.oddFactors(value))
        this.addFactor(this.upright(factor), isPositive || count < 0);
      return this;
    }
    const reason = because ? this.shown(this.factored(arithmetic(because))) : this.byFact(value);
    this.addLine(this.symbols.formula(value), reason, isPositive ? [1] : [0, 1]);
    return this;
  }

  private oddFactors(value: Ratio) {
    return value.isZero ? [] : factorsOf(this.symbols.named(value)).factors.filter(([, count]) => count % 2 !== 0);
  }

  private upright(p: Polynomial): Polynomial {
    return termCount(p) > 1 && !this.symbols.signsOf(new Ratio(p)).includes(1) ? negated(p) : p;
  }

  private isHypothesis(p: Polynomial): boolean {
    return this.hypotheses.some((own) => areEqual(own, p));
  }

  /** The sign that its factors show, if each of an odd power is a symbol, a hypothesis or a sum of like terms. Else 0. */
  private plainSign(p: Polynomial): number {
    const signOf = (factor: Polynomial): number => {
      if (termCount(factor) > 1)
        return (
          [1, -1].find((sign) =>
            [product(factor, BigInt(sign))].some((own) => this.isHypothesis(own) || this.hasPositiveTerms(own)),
          ) ?? 0
        );
      const signs = this.symbols.signsOf(new Ratio(factor));
      return isOneSided(signs) ? (signs.includes(-1) ? -1 : 1) : 0;
    };
    const [[c, powers], other] = monomialsOf(p);
    const { constant, factors } = other
      ? factorsOf(new Ratio(p))
      : { constant: new Rational(c), factors: powers.map(([x, count]) => [variable(x), count] as const) };
    return factors.reduce(
      (sign: number, [factor, count]) => (count % 2 === 0 ? sign : sign * signOf(factor)),
      constant.sign,
    );
  }

  private hasPositiveTerms(p: Polynomial): boolean {
    return termsIn(p).every((term) => this.plainSign(term) > 0);
  }

  addLine(side: Formula, reason: Formula | undefined, signs: SignSet): void {
    const mark = Object.keys(SIGNS).find((own) => SIGNS[own].join() === signs.join()) ?? '==';
    const middle = reason && sourceOf(reason) !== sourceOf(side) ? [reason] : [];
    this.lines.push({ kind: 'comparison', sides: [side, ...middle, ZERO], marks: [...middle.map(() => '=='), mark] });
  }

  private addFactor(p: Polynomial, needsStrict: boolean): void {
    const [{ symbols }, named] = [this, new Ratio(p)];
    const side = symbols.written(named);
    if (this.seen.has(expandedText(named)) || (side.kind === 'builtin' && side.name === 'sqrt')) return;
    this.seen.add(expandedText(named));
    const signs = symbols.signsOf(named, needsStrict ? isStrict : isOneSided);
    const isConstant = symbols.region.indeterminates.ballOf(symbols.unnamed(named)) !== undefined;
    if (termCount(p) > 1 && this.hasPositiveTerms(p)) for (const term of termsIn(p)) this.addNamed(term);
    else if (termCount(p) === 1 || isConstant || this.isHypothesis(p)) this.addLine(side, undefined, signs);
    else this.addLine(side, this.byHypotheses(p) ?? this.byFact(symbols.unnamed(named)), signs);
  }

  private addNamed(p: Polynomial): void {
    for (const [factor, count] of factorsOf(new Ratio(p)).factors)
      if (count % 2 !== 0) this.addFactor(this.upright(factor), false);
  }

  /** As Σ share·hypothesis + rest, where the signs of the shares and of the rest are plain. The fewest are tried first. */
  private byHypotheses(p: Polynomial): Formula | undefined {
    const written = (q: Polynomial): Formula => this.symbols.written(new Ratio(q));
    const ways = [{ rest: p, used: [] as [share: Polynomial, hypothesis: Polynomial][] }];
    for (const { rest, used } of ways) {
      const bad = termsIn(rest).find((term) => this.plainSign(term) <= 0);
      if (bad === undefined || (termCount(rest) <= MOST_FACTORED && this.plainSign(rest) > 0)) {
        const others = bad === undefined ? termsIn(rest) : [rest];
        for (const part of [...used.flat(), ...others]) this.addNamed(part);
        const multiples = used.map(([share, own]) => times(written(share), bracketed(written(own))));
        return sum([...multiples, ...others.map(written)]);
      }
      // To take away a positive term first may leave a square.
      for (const hypothesis of used.length < MOST_MULTIPLES && ways.length < MOST_TRIES ? this.hypotheses : [])
        for (const { share } of subtractions(used.length > 0 ? bad : rest, hypothesis))
          if (this.plainSign(share) > 0)
            ways.push({ rest: difference(rest, product(share, hypothesis)), used: [...used, [share, hypothesis]] });
    }
    return undefined;
  }

  /** From a fact that is about a constant multiple, or else a plain one, of the value. */
  private byFact(value: Ratio): Formula | undefined {
    const { symbols } = this;
    const shares = this.facts.flat().flatMap(({ holds, because }) => {
      const [gap] = symbols.region.gaps(holds);
      return gap.value.vanishes ? [] : { because, share: symbols.reduced(value.over(gap.value)) };
    });
    for (const { because, share } of shares.sort((a, b) => Number(!a.share.constant) - Number(!b.share.constant))) {
      if (!this.isPlain(share) || !symbols.isNeverZero(new Ratio(share.bottom))) continue;
      const { weight, sums } = this.factored(arithmetic(because));
      // A product says something only if it reads otherwise than the value, as t[k]²/t[k+1] does for t[k+1] − 1.
      if (sums.length > 0 || !symbols.named(weight.times(share)).equals(symbols.named(value)))
        return this.shown({ weight: weight.times(share), sums });
    }
    return undefined;
  }

  private isPlain(value: Ratio): boolean {
    return this.oddFactors(value).every(([p]) => this.plainSign(p) !== 0);
  }

  /** A reason of the proof with its products multiplied out and factored again, so that what cancels is gone. */
  private factored(part: Formula, count = 1): Factored {
    const exponent = part.kind === 'binary' && part.mark === '^' ? wholeOf(part.right) : undefined;
    if (part.kind === 'minus') {
      const { weight, sums } = this.factored(part.of, count);
      return { weight: count % 2 === 0 ? weight : weight.negated(), sums };
    }
    if (part.kind === 'binary' && exponent !== undefined) return this.factored(part.left, count * exponent);
    if (part.kind === 'binary' && part.mark !== '^') {
      const [a, b] = [this.factored(part.left, count), this.factored(part.right, part.mark === '/' ? -count : count)];
      return { weight: a.weight.times(b.weight), sums: [...a.sums, ...b.sums] };
    }
    const value = this.symbols.region.value(sourceOf(part));
    const isNested = part.kind === 'sum' && nodesOf(part.items).some(({ kind }) => kind === 'sum');
    if (!isNested || count % 2 === 0 || this.isPlain(value)) return { weight: value.power(count), sums: [] };
    return { weight: Ratio.ONE, sums: [[part.items.map((term) => this.factored(term)), count]] };
  }

  /** The signs of its factors are thereby added. */
  private shown({ weight, sums }: Factored): Formula {
    const [[terms, count] = [], other] = sums;
    if (terms && count === 1 && !other)
      return sum(terms.map((term) => this.shown({ ...term, weight: term.weight.times(weight) })));
    if (this.isShown(weight)) this.add({ value: weight });
    const first = this.symbols.formula(weight);
    const size = sums.reduce(
      (all: Formula, [own, power]) => {
        const whole = sum(own.map((term) => this.shown(term)));
        const raised = Math.abs(power) > 1 ? binary(whole, '^', number(Math.abs(power))) : whole;
        return power > 0 ? times(all, raised) : binary(all, '/', raised);
      },
      first.kind === 'minus' ? first.of : first,
    );
    return first.kind === 'minus' ? minus(size) : size;
  }
}
