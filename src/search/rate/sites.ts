// What is left of a domain once the scales are 1: its variables, exact points of it, and the way back to the symbols.

import { checkPoint } from '../../../certificates/theorem/claim/check.js';
import { expressionOf, Region } from '../../../certificates/theorem/claim/region.js';
import type { Indeterminate } from '../../../language/algebra/polynomial.js';
import { Ratio } from '../../../language/algebra/ratio.js';
import { ratioOf } from '../../../language/algebra/symbolic.js';
import { expandedText } from '../../../language/algebra/text.js';
import { LanguageError } from '../../../language/errors.js';
import { Meter } from '../../../language/limits.js';
import { Rational, toDouble, ZERO } from '../../../language/numbers/rational.js';
import { decimal, nearFraction } from '../../engine/rounding/fractions.js';
import type { Plan } from '../../models/claim/cases.js';
import { Question } from '../../models/claim/question.js';
import { Chart, type Substitution } from '../../models/claim/signs/chart.js';
import { comparisonText, factoredText } from '../../models/claim/signs/factors.js';
import { orFault, type Point } from '../claim/domain.js';

const SITES = {
  /** How many are taken of a domain with 0, 1, 2 or more axes, and how many are tried for each that is taken. */
  counts: [1, 18, 24, 28],
  tries: 10,
  /** The first ones, as shares of each axis. Later ones move on by an irrational step, so that they lie on no curve. */
  first: [0.5, 0.95, 0.2, 0.02, 0.98],
  steps: [0.618034, 0.414214, 0.732051, 0.236068, 0.645751],
  nearness: 0.008,
  largeN: 1000,
};

export interface Site {
  /** How far along each axis it lies, from 0 to 1. */
  readonly shares: readonly number[];
  /** Of the variables. That of a root may be rounded. */
  readonly values: Substitution;
  /** Of the symbols. */
  readonly set: Point;
}

/** A formula's parts between the signs that are outside all brackets. */
export function termsOf(text: string): string[] {
  const isClosed = (part: string): boolean => part.split('(').length === part.split(')').length;
  const signs = [...text.matchAll(/ [+-] /g)].map(({ index }) => index).filter((at) => isClosed(text.slice(0, at)));
  return [0, ...signs].map((at, i) => text.slice(at, signs[i]).replace(/^ \+ /, '').replace(/^ - /, '-'));
}

/** The first case that is more than an edge. */
function questionOf(plan: Plan): Question {
  if ('cases' in plan) return questionOf((plan.cases.find(([when]) => !when.includes('==')) ?? plan.cases[0])[1]);
  return new Question('reader' in plan ? plan.reader.first() : plan.direct);
}

export class Sites {
  readonly all: Site[] = [];
  /** Those of the axes. None is left if every symbol is a scale. */
  readonly variables: readonly Indeterminate[];
  /** What is positive inside the domain: the variables, and the distances from its edges. */
  readonly factors: readonly Ratio[];
  readonly N: Ratio;
  private readonly question: Question;
  private readonly chart: Chart;

  constructor(plan: Plan, N: string) {
    const question = questionOf(plan);
    const { end, scales, setting } = question;
    const { indeterminates } = end.region;
    const own = question.chartOf(end, new Map()).variables.filter((x) => {
      const { power, ball } = indeterminates.meaningOf(x);
      return !(question.isClock(x) || power || ball);
    });
    const chart = new Chart(end.region.signs, own, end.prover.known, scales.values);
    [this.question, this.chart, this.variables] = [question, chart, chart.axes.map(({ x }) => x)];
    this.N = Ratio.variable(indeterminates.named('N'));
    const edges = chart.axes.flatMap(({ x, above, below }) => [Ratio.variable(x), above ?? [], below ?? []].flat());
    this.factors = [...edges, ...chart.extra].filter((a, at, all) => all.findIndex((b) => b.equals(a)) === at);
    const count = SITES.counts[Math.min(chart.axes.length - chart.roots.length, SITES.counts.length - 1)];
    for (let at = 0; at < SITES.tries * count && this.all.length < count; at++) {
      const shares = chart.axes.map((_, axis) => {
        const first = SITES.first[at === 0 || at >= SITES.first.length ? at : 1 + ((at - 1 + axis * at) % 4)];
        return first ?? 0.03 + 0.94 * ((at * SITES.steps[axis % SITES.steps.length]) % 1);
      });
      const point = new Map(
        chart.axes.map(({ x, above, below }, axis) => {
          const t = Ratio.of(nearFraction(shares[axis], SITES.nearness, Infinity) as Rational);
          const far = below ? t : t.over(Ratio.ONE.minus(t));
          return [x, above ? far : far.minus(Ratio.of(new Rational(2n, 3n)))];
        }),
      );
      const placed = (value: Ratio): Ratio => chart.map(value).at(point) ?? Ratio.ZERO;
      const values = new Map(this.variables.map((x) => [x, placed(Ratio.variable(x))]));
      for (const [root, square] of chart.roots)
        values.set(root, Ratio.of(decimal(Math.sqrt(toDouble(square.at(values)?.constant ?? ZERO)))));
      const set = Object.fromEntries(
        setting.symbols.map((name) => [name, expandedText(placed(end.region.value(name)))]),
      );
      const isNew = !this.all.some((other) => String(Object.values(other.set)) === String(Object.values(set)));
      if (isNew && !(orFault(() => checkPoint(setting, { ...set, N })) instanceof LanguageError))
        this.all.push({ shares, values, set });
    }
  }

  /** A function of the variables that has no unit, as a formula in the symbols. */
  text(value: Ratio): string {
    return this.written(this.restored(value));
  }

  /** value·term with the objective's unit, where `term` is a formula in N, or a power that has no unit. */
  boundText(value: Ratio, term: string): string {
    const { scales, end } = this.question;
    const own = this.restored(value).times(scales.unit(end.region, ['objective'])).reduced;
    // A decimal would become long integers, and a power would be taken apart.
    if (!/\.|\^\(?(2\*)?N/.test(term)) {
      // The term's divisors are the proof's concern, so it is read on a region of its own.
      const region = new Region(new Meter(), end.region.indeterminates);
      region.names = () => region.number(this.N);
      return this.written(own.times(ratioOf(region.granted(expressionOf(term)))));
    }
    const [, number = '', rest] = /^([\d.]+(?:\/\d+)?\*|[\d.]+(?=\/\D))?(.*)$/.exec(term) as RegExpExecArray;
    const unit = this.written(own);
    if (unit === '1') return term;
    const front = [number.replace('*', ''), termsOf(unit).length > 1 ? `(${unit})` : unit].filter(
      (text) => text && text !== '1',
    );
    return `${front.join('*')}${rest[0] === '/' ? '' : '*'}${rest}`;
  }

  private restored(value: Ratio): Ratio {
    return this.question.scales.restore(this.question.end.region, value).reduced;
  }

  /** Each factor is written so that it is positive in the middle of the domain. */
  private written(value: Ratio): string {
    const middle = new Map([...this.all[0].values, [this.N.indeterminates[0], Ratio.of(SITES.largeN)]]);
    return factoredText(value, (factor) => this.chart.reduce(factor).at(middle)?.constant?.sign === -1);
  }

  /** Conditions that part the sites along one axis, each with those that meet it. */
  *cuts(): Generator<{ condition: string; sites: Site[] }> {
    for (const x of this.variables) {
      const at = ({ values }: Site): number => toDouble(values.get(x)?.constant ?? ZERO);
      const sorted = [...new Set(this.all.map(at))].sort((a, b) => a - b);
      for (const [i, high] of sorted.slice(1).entries()) {
        const edge = nearFraction((sorted[i] + high) / 2, (high - sorted[i]) * 0.5001, Infinity) as Rational;
        for (const side of [-1, 1])
          yield {
            condition: comparisonText(new Ratio(this.restored(Ratio.variable(x).minus(Ratio.of(edge))).top), [side]),
            sites: this.all.filter((site) => side * (at(site) - toDouble(edge)) > 0),
          };
      }
    }
  }
}
