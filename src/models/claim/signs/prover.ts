// Finds why a value has one sign on a domain, as a formula whose sign is evident. The checker's own rules judge each.

import type { Fact } from '../../../../certificates/theorem/claim/proof.js';
import type { Region } from '../../../../certificates/theorem/claim/region.js';
import type { Known, SignSet } from '../../../../certificates/theorem/claim/signs.js';
import { normalised, productSigns, type Signs } from '../../../../certificates/theorem/claim/signs.js';
import { UNIT } from '../../../../certificates/theorem/loop/forms.js';
import { primitive, quotient } from '../../../../language/algebra/divisors.js';
import type { Polynomial } from '../../../../language/algebra/polynomial.js';
import { coefficientsIn, degreeIn, monomialsOf, negated } from '../../../../language/algebra/polynomial.js';
import { mapEntries } from '../../../../language/algebra/quadratic.js';
import { Ratio } from '../../../../language/algebra/ratio.js';
import { expandedText } from '../../../../language/algebra/text.js';
import { ifSure } from '../../../../language/errors.js';
import { SIGNS } from '../../../../language/evaluate/values.js';
import { Rational, ZERO } from '../../../../language/numbers/rational.js';
import { Cone, Unknowns } from '../../../engine/cone/cone.js';
import { exactPoint } from '../../../engine/cone/points.js';
import type { Tick } from '../../../engine/cone/reduce.js';
import { faceOf } from '../../../engine/cone/reduce.js';
import type { IntegerRow } from '../../../engine/rounding/equations.js';
import { memoised } from '../../../memoised.js';
import { CLAIMS } from '../settings.js';
import { Chart, onOrthant, signByTerms } from './chart.js';
import { factoredText, factorsOf } from './factors.js';
import { IdentityProgram, type Product } from './identity.js';
import { exponentsTo, Orthant } from './orthant.js';
import { Writer } from './write.js';

const isDecided = ({ length }: SignSet): boolean => length <= 1;

const binomial = (n: number, j: number): bigint =>
  j === 0 ? 1n : (binomial(n, j - 1) * BigInt(n - j + 1)) / BigInt(j);

export class Prover {
  /** Each rests only on those before it. */
  readonly facts: Fact[] = [];
  readonly known: Known[] = [];
  private readonly signs: Signs;
  private readonly writer: Writer;
  private readonly underWay: string[] = [];
  private readonly tried = new Set<string>();
  private readonly charts = new Map<string, Chart>();

  /** From now on it is asked whenever the region is in doubt. With no `tick` it uses no solver, and is quick. */
  constructor(
    private readonly region: Region,
    private readonly tick?: Tick,
  ) {
    this.signs = region.signs;
    this.writer = new Writer(region, this.seemsNegative);
    this.signs.onDoubt = (value, isEnough) => this.settle(value, isEnough);
  }

  /** Whether it is negative at the points that are looked at. */
  readonly seemsNegative = (value: Ratio): boolean => {
    const signs = this.signs.evident(value);
    if (!(signs.includes(1) && signs.includes(-1))) return signs.includes(-1);
    const seen = ifSure(() => this.signsSeen(value)) ?? [];
    return seen.includes(-1) && !seen.includes(1);
  };

  /** Records what the formula shows of the value, if that is new. */
  learn(value: Ratio, because: string): void {
    const shown = ifSure(() => this.region.signed(because));
    if (!shown?.value.minus(value).vanishes) return;
    if (this.signs.evident(value).every((sign) => shown.signs.includes(sign)) || shown.signs.length === 0) return;
    const turn = shown.signs.includes(1) ? 1 : -1;
    const mark = Object.keys(SIGNS).find((one) => SIGNS[one].join() === productSigns(shown.signs, [turn]).join());
    const [side, reason] = turn > 0 ? [value, because] : [value.negated(), `-(${because})`];
    const fact = { holds: `${expandedText(side)} ${mark} 0`, because: reason };
    this.region.learn(fact);
    this.facts.push(fact);
    this.known.push({ value, signs: shown.signs });
  }

  private settle(value: Ratio, isEnough: (signs: SignSet) => boolean): void {
    const key = expandedText(normalised(value)[0]);
    // New facts are a reason to try again, unless only strictness is missing: mostly the value does vanish on an edge.
    const state = (): string =>
      `${key} ${this.signs.evident(value).length < 3 ? 'strict' : this.facts.length} ${this.signs.hypotheses.length}`;
    if (this.underWay.includes(key) || this.underWay.length > CLAIMS.factDepth || this.tried.has(state())) return;
    const seen = ifSure(() => this.signsSeen(value)) ?? [];
    // Points of both signs leave only that it has no zero, which its factors may show.
    if (seen.includes(1) && seen.includes(-1) && !isEnough([-1, 1])) return;
    this.underWay.push(key);
    try {
      ifSure(() => {
        for (const reason of this.reasons(value, seen)) {
          this.learn(value, reason);
          if (isEnough(this.signs.evident(value))) return;
        }
        this.tried.add(state());
      });
    } finally {
      this.underWay.pop();
    }
  }

  /** The chart of the indeterminates that hypotheses join to those of the value. */
  private chartFor(value: Ratio): Chart {
    const { hypotheses, indeterminates } = this.signs;
    let [all, count] = [indeterminates.behind(value), -1];
    while (all.length > count) {
      const joined = hypotheses.filter((one) => one.value.indeterminates.some((x) => all.includes(x)));
      [count, all] = [all.length, indeterminates.behind(value, ...joined.map((one) => one.value))];
    }
    const key = [hypotheses.length, ...all.map((x) => `${x.rank}:${this.signs.evident(Ratio.variable(x))}`)].join();
    if (!this.charts.has(key)) this.charts.set(key, new Chart(this.signs, all));
    return this.charts.get(key) as Chart;
  }

  private readonly pointsOf = memoised((chart: Chart) => [...chart.points()].slice(0, CLAIMS.shares.length));

  private signsSeen(value: Ratio): number[] {
    const chart = this.chartFor(value);
    const placed = chart.map(value);
    return this.pointsOf(chart).flatMap((point) => placed.at(point)?.constant?.sign ?? []);
  }

  /** The text of a value, once all that can be is known of the signs of its parts. */
  private settled(value: Ratio): string {
    this.signs.signsOf(value, isDecided);
    return `(${expandedText(value)})`;
  }

  private *reasons(value: Ratio, seen: SignSet): Generator<string> {
    const { factors } = factorsOf(value);
    if (factors.length > 1 || factors[0]?.[1] !== 1) {
      for (const [factor] of factors) this.settled(new Ratio(factor));
      yield factoredText(value, this.seemsNegative);
    }
    if (seen.includes(1) && seen.includes(-1)) return;
    if (!value.reduced.equals(value)) yield this.settled(value.reduced);
    const chart = this.chartFor(value);
    const reduced = chart.reduce(value);
    if (reduced.isZero) return;
    for (const { value: whole } of this.signs.hypotheses) {
      const own = chart.reduce(whole);
      if (typeof reduced.top !== 'bigint' && quotient(own.top, primitive(reduced.top)) !== undefined)
        yield `(${expandedText(whole)})/${this.settled(own.over(reduced))}`;
    }
    if (typeof value.bottom !== 'bigint') return;
    // A hypothesis a·x + b gives x = (it − b)/a.
    const [x, other] = value.indeterminates;
    for (const { value: whole } of !other && value.equals(Ratio.variable(x)) ? this.signs.hypotheses : []) {
      const [b, a, ...higher] = coefficientsIn(whole.top, x).map((c) => new Ratio(c, whole.bottom));
      if (a && higher.length === 0 && !b.isZero && degreeIn(whole.bottom, x) === 0)
        yield `(1*(${expandedText(whole)}) + (${expandedText(b.negated())}))/(${expandedText(a)})`;
    }
    // In a root's own terms it may have factors.
    if (!reduced.equals(value) && factorsOf(reduced).factors.length > 1) yield this.settled(reduced);
    for (const elevation of CLAIMS.elevations) yield* this.byTerms(chart, chart.place(reduced), elevation);
    // A sum has the sign of its larger part: a + b = ((a + b)² + a² − b²)/(2a). With b a multiple of a root, a² − b² has none.
    const root = value.indeterminates.findLast((x) => x.square && degreeIn(value.top, x) === 1);
    const plain = root && (value.at(new Map([[root, Ratio.ZERO]])) as Ratio);
    for (const part of plain && !plain.isZero ? [value.minus(plain), plain] : []) {
      const excess = part.power(2).minus(value.minus(part).power(2)).reduced;
      if (!this.signs.signsOf(excess, isDecided).includes(-1))
        yield `(${this.settled(excess)} + (${expandedText(value)})^2)/(2*${this.settled(part)})`;
    }
    // Squares are dear, and rest on no facts. So they are sought once, and to make a sign strict only where terms cannot.
    const { tick } = this;
    if (!tick) return;
    const isOrthant = chart.extra.length + chart.roots.length === 0;
    const key = `squares ${expandedText(normalised(value)[0])} ${this.signs.hypotheses.length}`;
    if (this.tried.has(key) || (this.signs.evident(value).length < 3 && (this.underWay.length > 1 || isOrthant)))
      return;
    this.tried.add(key);
    for (const side of seen.length > 0 ? [seen.includes(-1) ? -1 : 1] : [1, -1])
      for (const extra of CLAIMS.squareElevations) yield* this.bySquares(chart, value, side, extra, tick);
  }

  /** As a quotient of sums of products of the distances from the chart's bounds. */
  private *byTerms(chart: Chart, { top, bottom }: Ratio, elevation: number): Generator<string> {
    const sides = [top, bottom].map((p) => {
      const axes = chart.axes.filter(({ x }) => degreeIn(p, x) > 0);
      const degrees = axes.map(({ x, below }) => degreeIn(p, x) + (below && p === top ? elevation : 0));
      const terms = onOrthant(p, axes, (axis) => degrees[axes.indexOf(axis)]);
      return { axes, degrees, terms, sign: signByTerms(terms, axes) };
    });
    if (sides.some(({ sign }) => sign === 0) || (elevation > 0 && !sides[0].axes.some(({ below }) => below))) return;
    const [above, below] = sides.map(({ axes, degrees, terms, sign }) => {
      const text = this.sumText(new Orthant(chart, axes), degrees, sign > 0 ? terms : negated(terms));
      return sign > 0 ? text : `-(${text})`;
    });
    yield bottom === 1n ? above : `(${above})/(${below})`;
  }

  private sumText(orthant: Orthant, degrees: readonly number[], p: Polynomial): string {
    const { axes } = orthant;
    const isPositive = (value?: Ratio): boolean => !value || !this.signs.signsOf(value, isDecided).includes(0);
    const closed = axes.map(({ above, below }) => [above, below].map(isPositive).every((is) => !is));
    const weights = new Map(
      monomialsOf(p).map(([c, powers]) => [axes.map(({ x }) => new Map(powers).get(x) ?? 0).join(), new Rational(c)]),
    );
    const exponentsOf = (key: string): number[] => (key ? key.split(',').map(Number) : []);
    const terms: [Rational, Product][] = [];
    // Between two closed edges every product vanishes somewhere. Their sum with binomial weights is 1, so that is taken out.
    const open = degrees.map((degree, i) => (closed[i] ? 0 : degree));
    for (const first of [...weights.keys()]
      .map(exponentsOf)
      .filter((own) => closed.includes(true) && own.every((e, i) => !closed[i] || e === 0))) {
      const group = exponentsTo(degrees.map((degree, i) => degree - open[i])).map((own) => ({
        key: own.map((e, i) => e + first[i]).join(),
        count: new Rational(own.reduce((all, e, i) => all * binomial(degrees[i] - open[i], e), 1n)),
      }));
      const shares = group.map(({ key, count }) => (weights.get(key) ?? ZERO).dividedBy(count));
      const least = shares.reduce((a, b) => (b.minus(a).sign < 0 ? b : a));
      for (const { key, count } of group) weights.set(key, (weights.get(key) ?? ZERO).minus(least.times(count)));
      terms.push([least, orthant.factorsOf(first, open)]);
    }
    for (const [key, weight] of weights) terms.push([weight, orthant.factorsOf(exponentsOf(key), degrees)]);
    for (const { above, below } of axes)
      if (above && below && !above.plus(below).constant)
        this.learn(above.plus(below), `${this.settled(above)} + ${this.settled(below)}`);
    return this.writer.termsText(terms);
  }

  /** side·value = margin + a sum of squares times the chart's generators, where the margin is positive if it can be. */
  private *bySquares(chart: Chart, value: Ratio, side: number, extra: number, tick: Tick): Generator<string> {
    const unknowns = new Unknowns();
    const [unit, margin] = [unknowns.positive(), unknowns.positive()];
    const claim = [
      { unknown: unit, form: UNIT, factor: value.times(Ratio.of(side)) },
      { unknown: margin, form: UNIT, factor: Ratio.of(-1) },
    ];
    const program = new IdentityProgram(unknowns, chart, claim, { extra });
    if (program.equations.size > CLAIMS.mostEquations.quick / 3) return;
    const face = faceOf(Cone.of(unknowns.blocks, [...program.equations.values()] as IntegerRow[]), unit, tick);
    const values = face && exactPoint(face, unit, (found) => mapEntries(found, Ratio.of));
    if (!values) return;
    const terms = [
      expandedText(values.get(margin) ?? Ratio.ZERO),
      this.writer.sumText(program.multipliers[0], values) ?? '0',
    ];
    const text = terms.filter((term) => term !== '0').join(' + ');
    if (text) yield side > 0 ? text : `-(${text})`;
  }
}
