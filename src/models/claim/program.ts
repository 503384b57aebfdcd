// The proofs of one form, for one case of a claim, as a cone. They are homogeneous: the objective's weight sums to the unit.

import type { Direct, Inductive } from '../../../certificates/theorem/claim/proof.js';
import { UNIT } from '../../../certificates/theorem/loop/forms.js';
import type { Identity, MatrixMultiplier } from '../../../certificates/theorem/loop/parts.js';
import { degreeIn } from '../../../language/algebra/polynomial.js';
import type { Quadratic } from '../../../language/algebra/quadratic.js';
import { addTo } from '../../../language/algebra/quadratic.js';
import { Ratio } from '../../../language/algebra/ratio.js';
import type { Rational } from '../../../language/numbers/rational.js';
import { reduced } from '../../../language/numbers/rational.js';
import { Cone } from '../../engine/cone/cone.js';
import type { IntegerRow } from '../../engine/rounding/equations.js';
import { Unknowns } from '../potential/identity.js';
import { expandedMonomial } from '../potential/relevant.js';
import type { Chart, Substitution } from './chart.js';
import { type ClaimTerm, IdentityProgram, memoised } from './identity.js';
import { exponentsTo, Orthant } from './orthant.js';
import type { Part, Question } from './question.js';
import { sizeOf, type Values, Writer } from './write.js';

/** Of the coefficients, as polynomials: in the counter and the carried numbers together, and in each symbol. */
export interface ClaimDegrees {
  readonly degree: number;
  readonly symbolDegree: number;
}

/** unknown·value, for a value that the chart has reduced. */
type Combination = readonly (readonly [unknown: number, value: Ratio])[];

const valueOfAll = (terms: Combination, values: Values): Ratio =>
  terms.reduce(
    (all, [unknown, value]) =>
      values.get(unknown)?.sign ? all.plus(value.times(Ratio.of(values.get(unknown) as Rational))) : all,
    Ratio.ZERO,
  );

export class ClaimProgram {
  readonly unknowns = new Unknowns();
  readonly unit = this.unknowns.positive();
  readonly identities = new Map<Part, IdentityProgram>();
  /** For each monomial of the potential, and then for its constant. */
  private readonly terms: Combination[] = [];
  private readonly weight: Combination;
  private readonly offset: Combination = [];
  /** offset ≤ weight·bound */
  private readonly last?: IdentityProgram;

  /** `sample` gives the symbols values, for a trial that is no proof. Conditions for which `isUsed` is false are left out. */
  constructor(
    private readonly question: Question,
    { degree, symbolDegree }: ClaimDegrees,
    private readonly rho: string,
    sample: Substitution = new Map(),
    isUsed: (part: Part, id: string) => boolean = () => true,
  ) {
    const { unknowns } = this;
    const { loop, end, bound, objective } = question;
    const chartOf = memoised((part: Part) => question.chartOf(part, sample));
    const basisOf = (chart: Chart, most: number, factor = Ratio.ONE): Ratio[] => {
      const isOfEnd = chart === chartOf(end);
      const axes = chart.axes.filter(({ x }) => question.isClock(x) || question.isShaping(x));
      const isRoot = axes.map(({ x }) => chart.roots.some(([root]) => root === x));
      const degrees = axes.map(({ x }, i) =>
        !question.isClock(x)
          ? (isRoot[i] ? 1 : symbolDegree) - degreeIn(chart.place(factor).top, x)
          : isRoot[i]
            ? Number(isOfEnd || !question.isMoving(x))
            : most,
      );
      const inClock = (exponents: number[]): number =>
        exponents.reduce((all, e, i) => all + (question.isClock(axes[i].x) && !axes[i].below ? e : 0), 0);
      const orthant = new Orthant(chart, axes);
      return exponentsTo(degrees)
        .filter((own) => inClock(own) <= most)
        .map((own) => orthant.valueOf(own, degrees));
    };
    const free = (values: readonly Ratio[]): Combination => values.map((value) => [unknowns.free(), value]);
    const times = (all: Combination, form: Quadratic<Ratio>, change: (value: Ratio) => Ratio): ClaimTerm[] =>
      all.map(([unknown, value]) => ({ unknown, form, factor: change(value) }));
    const add = (part: Part, claim: readonly ClaimTerm[]): void => {
      const { conditions, matrices } = part.usable;
      const usable = { conditions: conditions.filter(({ id }) => isUsed(part, id)), matrices };
      this.identities.set(part, new IdentityProgram(unknowns, chartOf(part), claim, { usable, basis: part.basis }));
    };

    const conditions = chartOf(end).extra.filter((value) => value.indeterminates.every((x) => !question.isClock(x)));
    this.weight = [Ratio.ONE, ...conditions].flatMap((condition) =>
      basisOf(chartOf(end), degree, condition).map((value) => [unknowns.positive(), value.times(condition)] as const),
    );
    if (!loop) {
      add(
        end,
        times(this.weight, addTo(new Map([['', bound]]), objective, Ratio.of(-1)), (value) => value),
      );
      return;
    }
    const { start, step, monomials } = loop;
    const chart = chartOf(step);
    const [basis, longer] = [degree, degree + Number(loop.hasConstants)].map((most) => basisOf(chart, most));
    const constants = loop.constants
      .map((value) => value.at(question.scales.values) as Ratio)
      .flatMap((value) => longer.map((own) => own.times(value)));
    this.terms = [...monomials.map(() => free(basis)), free(constants)];
    const V = (part: Part, view: number, factor: Ratio): ClaimTerm[] => {
      const inView = memoised((value: Ratio) => question.inView(value, part, view).times(factor));
      const forms = [...part.monomials[view], UNIT];
      return this.terms.flatMap((all, m) => times(all, forms[m], inView));
    };
    const atEnd = constants.map((value) => question.inView(value, end, 0));
    const own = objective.get('');
    this.offset = free([...atEnd, ...(own ? this.weight.map(([, value]) => value.times(own)) : [])]);
    const minus = Ratio.of(-1);
    add(start, V(start, 0, minus));
    add(step, [...V(step, 0, step.region.value(rho)), ...V(step, 1, minus)]);
    add(end, [
      ...V(end, 0, Ratio.ONE),
      ...times(this.offset, UNIT, (value) => value),
      ...times(this.weight, objective, (value) => value.negated()),
    ]);
    const gap = [
      ...times(this.weight, new Map([['', bound]]), (value) => value),
      ...times(this.offset, UNIT, (value) => value.negated()),
    ];
    this.last = new IdentityProgram(unknowns, question.chartOf(end, sample, true), gap);
  }

  private get rows(): IntegerRow[] {
    const total = new Map([[this.unit, -1n], ...this.weight.map(([unknown]) => [unknown, 1n] as const)]);
    return [
      total,
      ...[...this.identities.values(), this.last].flatMap((identity) => [...(identity?.equations.values() ?? [])]),
    ];
  }

  /** How many equations it has. */
  get size(): number {
    return this.rows.length;
  }

  get cone(): Cone {
    return Cone.of(this.unknowns.blocks, this.rows);
  }

  get potential(): number[][] {
    return this.terms.slice(0, -1).map((all) => all.map(([unknown]) => unknown));
  }

  /** The coefficients of the weight, of the offset and of the potential's constant. */
  get constants(): number[][] {
    return [this.weight, this.offset, ...this.terms.slice(-1)].map((all) => all.map(([unknown]) => unknown));
  }

  /** For each condition in each identity, the coefficients of its multiplier. */
  get multipliers(): number[][] {
    return [...this.identities.values()].flatMap(({ multipliers }) =>
      multipliers.map(({ terms }) => terms.map(({ unknown }) => unknown)),
    );
  }

  /** The multiple of a solution in which the weight has short whole numbers. */
  normalised(values: Values): Values {
    const size = sizeOf(valueOfAll(this.weight, values));
    return new Map(Array.from(values, ([unknown, value]) => [unknown, reduced(value.dividedBy(size))]));
  }

  /** The argument, without its facts. */
  write(values: Values): Omit<Inductive, 'early'> | Direct {
    const { question } = this;
    const { loop, end, scales, bound } = question;
    const writerOf = (part: Part): Writer =>
      new Writer(part.region, part.prover.seemsNegative, (value) => question.restore(part, value));
    const unit = (part: Part, ...below: string[]): Ratio => scales.unit(part.region, ['objective'], below);
    const shown = (part: Part): Identity => {
      const { multipliers } = this.identities.get(part) as IdentityProgram;
      const writer = writerOf(part);
      const matrixOf = (multiplier: (typeof multipliers)[number]): MatrixMultiplier[] => {
        const rows = part.rowsOf(multiplier.id);
        if (!rows?.length) return [];
        const [[, , first]] = rows[0];
        const names = rows.map(
          (row) =>
            new Map(
              row.map(([name, share, id]) => [name, Ratio.of(share).times(scales.unit(part.region, [first], [id]))]),
            ),
        );
        return writer.matrices(multiplier, values, names, unit(part, first, first));
      };
      const valueOfOne = (multiplier: (typeof multipliers)[number]): Identity['multipliers'] => {
        const value =
          !part.rowsOf(multiplier.id) &&
          writer.valueText(multiplier, values, unit(part, `${part.name} ${multiplier.id}`));
        return value ? [{ condition: multiplier.id, value }] : [];
      };
      return { multipliers: multipliers.flatMap(valueOfOne), matrices: multipliers.flatMap(matrixOf) };
    };
    const weight = scales.restore(end.region, valueOfAll(this.weight, values));
    const offset = loop
      ? scales.restore(end.region, valueOfAll(this.offset, values)).times(unit(end))
      : weight.times(bound);
    const ending = { weight: writerOf(end).text(weight), offset: writerOf(end).text(offset), ...shown(end) };
    if (!loop) return { end: ending };
    const { start, step, monomials, outline } = loop;
    const sums = new Map<string, Ratio>();
    for (const [m, monomial] of [...monomials, []].entries())
      for (const { slots, share } of expandedMonomial(monomial)) {
        const key = JSON.stringify(slots);
        sums.set(key, (sums.get(key) ?? Ratio.ZERO).plus(valueOfAll(this.terms[m], values).times(Ratio.of(share))));
      }
    const potential = [...sums].flatMap(([key, value]) => {
      const slots: string[] = JSON.parse(key);
      const coefficient = scales.restore(step.region, value).times(unit(step, ...slots.map((slot) => `slot ${slot}`)));
      return coefficient.vanishes ? [] : { slots, coefficient: writerOf(step).text(coefficient) };
    });
    return {
      window: outline.window,
      names: outline.names,
      invariants: outline.invariants,
      ...(outline.anchors?.length ? { anchors: outline.anchors } : {}),
      ...(outline.tail ? { tail: outline.tail } : {}),
      potential,
      start: { at: outline.at, level: '0', ...shown(start) },
      step: { rho: writerOf(step).text(step.region.value(this.rho)), ...shown(step) },
      end: ending,
    };
  }

  /** Why weight·bound − offset is never negative. */
  gapReason(values: Values): string | undefined {
    const { end, scales } = this.question;
    const writer = new Writer(end.region, end.prover.seemsNegative, (value) => this.question.restore(end, value));
    return this.last && writer.sumText(this.last.multipliers[0], values, scales.unit(end.region, ['objective']));
  }
}
