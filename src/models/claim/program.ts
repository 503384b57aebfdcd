// The proofs of one form, for one case of a claim, as a cone. They are homogeneous: the objective's weight sums to the unit.

import type { Direct, Inductive } from '../../../certificates/theorem/claim/proof.js';
import { UNIT } from '../../../certificates/theorem/loop/forms.js';
import type { Identity, MatrixMultiplier } from '../../../certificates/theorem/loop/parts.js';
import { degreeIn } from '../../../language/algebra/polynomial.js';
import type { Quadratic } from '../../../language/algebra/quadratic.js';
import { addEntry, addTo, mapEntries } from '../../../language/algebra/quadratic.js';
import { Ratio } from '../../../language/algebra/ratio.js';
import { ONE, Rational } from '../../../language/numbers/rational.js';
import { Cone, Unknowns } from '../../engine/cone/cone.js';
import { exactPoint } from '../../engine/cone/points.js';
import type { Face } from '../../engine/cone/reduce.js';
import type { ExactEquation, IntegerRow } from '../../engine/rounding/equations.js';
import { integerRow } from '../../engine/rounding/equations.js';
import { memoised } from '../../memoised.js';
import { expandedMonomial } from '../potential/relevant.js';
import type { Part, Question } from './question.js';
import type { Chart, Substitution } from './signs/chart.js';
import { lifted, type Row, roughRow, type Values } from './signs/equations.js';
import type { IdentityOptions } from './signs/identity.js';
import { type ClaimTerm, IdentityProgram } from './signs/identity.js';
import { exponentsTo, Orthant } from './signs/orthant.js';
import { sizeOf, Writer } from './signs/write.js';

/** One form of proof. */
export interface ClaimForm {
  /** Of the coefficients, as polynomials: in the counter and the carried numbers together, and in each symbol. */
  readonly degree: number;
  readonly symbolDegree: number;
  /** That of the objective's weight in the clock, if it is less. */
  readonly weight?: number;
  /** Whether that weight is just the square of the carried number. */
  readonly isSquare?: boolean;
  /** What a round multiplies the potential by, as a formula. */
  readonly rho: string;
  /** Whether the potential's coefficients may depend on N though the rounds do not. */
  readonly withN?: boolean;
  /**
   * For a search for a bound, which writes no proof. With `multiple` the bound is an unknown times the claim's. Else it is
   * offset/weight with these degrees, plus level·ρ^(N − at) if it `isLinear`, for the ρ that is given to `coneAt`.
   */
  readonly sought?: 'multiple' | { readonly weight: number; readonly offset: number; readonly isLinear?: boolean };
}

/** unknown·value, where the scales are 1. */
export type Combination = readonly (readonly [unknown: number, value: Ratio])[];

export const valueOfAll = (terms: Combination, values: Values): Ratio =>
  terms.reduce((all, [unknown, value]) => all.plus(value.times(values.get(unknown) ?? Ratio.ZERO)), Ratio.ZERO);

const MINUS = Ratio.of(-1);

const termsOf = (all: Combination, form: Quadratic<Ratio>, sign = Ratio.ONE): ClaimTerm[] =>
  all.map(([unknown, value]) => ({ unknown, form, factor: value.times(sign) }));

/** The unknown that stands for ρ times another. */
const discounted = (unknown: number): number => -2 - unknown;

export class ClaimProgram {
  readonly unknowns = new Unknowns();
  readonly unit = this.unknowns.positive();
  readonly identities = new Map<Part, IdentityProgram>();
  /** The lowest power first. */
  readonly weight: Combination;
  readonly offset: Combination = [];
  /** The multiple or the level, if one is sought. */
  readonly level?: number;
  /** For each monomial of the potential, and then for its constant. */
  private readonly terms: Combination[] = [];
  private readonly rows: Row[] = [];
  private readonly roughRows: IntegerRow[] = [];
  /** offset ≤ weight·bound */
  private readonly last?: IdentityProgram;

  /** `sample` gives the symbols values, for a trial that is no proof. `live` is what `liveIn` gave for such trials. */
  constructor(
    readonly question: Question,
    readonly form: ClaimForm,
    sample: Substitution = new Map(),
    live?: ReadonlySet<string>,
  ) {
    const { unknowns } = this;
    const { loop, end, bound, objective } = question;
    const { degree, sought, withN } = form;
    const shape = typeof sought === 'object' ? sought : undefined;
    const chartOf = memoised((part: Part) => question.chartOf(part, sample, { withN }));
    // A root in a potential would be a root of a root in the next window.
    const plainOf = memoised((part: Part) => question.chartOf(part, sample, { withN, isPlain: true }));
    const free = (values: readonly Ratio[]): Combination => values.map((value) => [unknowns.free(), value]);
    const positive = (values: readonly Ratio[]): Combination => values.map((value) => [unknowns.positive(), value]);
    const add = (chart: Chart, claim: readonly ClaimTerm[], part?: Part): IdentityProgram => {
      const nameOf: IdentityOptions['nameOf'] = (id, row, powers) =>
        [
          part?.name,
          id,
          row,
          ...powers.flatMap(([x, exponent]) => (exponent > 0 && question.isClock(x) ? `${x.name}^${exponent}` : [])),
        ].join();
      const identity = new IdentityProgram(unknowns, chart, claim, part && { ...part, nameOf, live });
      if (part) this.identities.set(part, identity);
      this.rows.push(...identity.equations.values());
      this.roughRows.push(...Array.from(identity.equations.values(), (row) => roughRow(row, chart.rough)));
      return identity;
    };

    const conditions = chartOf(end).extra.filter((value) => value.indeterminates.every((x) => !question.isClock(x)));
    const most = shape?.weight ?? (sought ? 0 : (form.weight ?? degree));
    const square = form.isSquare && loop && [end.region.value(loop.growths[0].name).power(2)];
    const weight = positive(
      square ||
        [Ratio.ONE, ...conditions].flatMap((condition) =>
          this.basisOf((shape ? plainOf : chartOf)(end), most, condition),
        ),
    );
    this.weight = weight.map(([unknown, value]) => [unknown, question.inverted(value)]);
    const leading = weight.filter(([, value]) => !shape || question.degreeOf(value.top) >= most);
    const total: IntegerRow = new Map([[this.unit, -1n], ...leading.map(([unknown]) => [unknown, 1n] as const)]);
    this.rows.push(total);
    this.roughRows.push(total);
    if (!loop) {
      add(chartOf(end), termsOf(this.weight, addTo(new Map([['', bound]]), objective, MINUS)), end);
      return;
    }
    const { start, step, monomials } = loop;
    const [basis, longer] = [degree, Math.max(degree + Number(loop.hasConstants && !shape), shape?.offset ?? 0)].map(
      (own) => this.basisOf(plainOf(step), own).map((value) => question.inverted(value)),
    );
    const constants = loop.constants.flatMap((value) =>
      longer.map((own) => own.times(value.at(question.scales.values) as Ratio)),
    );
    this.terms = [...monomials.map(() => free(basis)), free(constants)];
    const V = (part: Part, view: number, factor: Ratio): ClaimTerm[] => {
      const inView = memoised((value: Ratio) => question.inView(value, part, view).times(factor));
      const forms = [...part.monomials[view], UNIT];
      return this.terms.flatMap((all, m) =>
        all.map(([unknown, value]) => ({ unknown, form: forms[m], factor: inView(value) })),
      );
    };
    const own = objective.get('');
    this.offset = shape
      ? positive(this.basisOf(plainOf(end), shape.offset).map((value) => question.inverted(value)))
      : free([
          ...constants.map((value) => question.inView(value, end, 0)),
          ...(own ? this.weight.map(([, value]) => value.times(own)) : []),
        ]);
    this.level = sought === 'multiple' || shape?.isLinear ? unknowns.positive() : undefined;
    const level: Combination = this.level === undefined ? [] : [[this.level, Ratio.ONE]];
    const before = V(step, 0, step.region.value(form.rho)).map((term) =>
      shape?.isLinear ? { ...term, unknown: discounted(term.unknown) } : term,
    );
    add(chartOf(start), [...V(start, 0, MINUS), ...termsOf(shape ? level : [], UNIT)], start);
    add(chartOf(step), [...before, ...V(step, 1, MINUS)], step);
    add(
      chartOf(end),
      [...V(end, 0, Ratio.ONE), ...termsOf(this.offset, UNIT), ...termsOf(this.weight, objective, MINUS)],
      end,
    );
    if (shape) return;
    const gap = [
      ...termsOf(sought ? level : this.weight, new Map([['', bound]])),
      ...termsOf(this.offset, UNIT, MINUS),
    ];
    this.last = add(question.chartOf(end, sample, { withBound: true, withN }), gap);
  }

  /** Products of the chart's distances, times `factor`, of at most this degree in the clock. They are reduced values. */
  private basisOf(chart: Chart, most: number, factor = Ratio.ONE): Ratio[] {
    const { question } = this;
    const axes = chart.axes.filter(({ x }) => question.isClock(x) || question.isShaping(x));
    const degrees = axes.map(({ x }) => {
      const isRoot = chart.roots.some(([root]) => root === x);
      if (question.isClock(x)) return isRoot ? 1 : most;
      return (isRoot ? 1 : this.form.symbolDegree) - degreeIn(chart.place(factor).top, x);
    });
    const inClock = (exponents: number[]): number =>
      exponents.reduce((all, e, i) => all + (question.isClock(axes[i].x) && !axes[i].below ? e : 0), 0);
    const orthant = new Orthant(chart, axes);
    return exponentsTo(degrees)
      .filter((own) => inClock(own) <= most)
      .sort((a, b) => inClock(a) - inClock(b))
      .map((own) => orthant.valueOf(own, degrees).times(factor));
  }

  /** How many equations it has. */
  get size(): number {
    return this.rows.length;
  }

  /** The whole cone, or the face of it that has the blocks and the added equations of another ρ's. */
  coneAt(rho = ONE, face?: Cone): Cone {
    const rows = this.roughRows.map((row) => {
      if ([...row.keys()].every((unknown) => unknown >= 0)) return row;
      const equation: ExactEquation = new Map();
      for (const [unknown, c] of row)
        addEntry(equation, Math.max(unknown, discounted(unknown)), new Rational(c).times(unknown < 0 ? rho : ONE));
      return integerRow(equation);
    });
    return Cone.of(face?.blocks ?? this.unknowns.blocks, rows, face?.added);
  }

  /** The names of the terms and rows of multipliers that are not zero on the whole of a face. */
  liveIn({ cone }: Face): string[] {
    const solved = new Set(cone.added.flatMap((row) => (row.size === 1 ? [...row.keys()] : [])));
    return [...this.identities.values()].flatMap(({ names }) =>
      [...names].flatMap(([unknown, name]) => (solved.has(unknown) ? [] : name)),
    );
  }

  /** An exact solution near the face's interior point, scaled so that the weight has short whole numbers. */
  solution(face: Face, checkpoint: () => void): Values | undefined {
    return exactPoint(face, this.unit, (found, dependent) => {
      const values = lifted([...this.rows, ...face.cone.added], found, dependent, checkpoint);
      const weight = valueOfAll(this.weight, values);
      return mapEntries(values, (value) => value.over(Ratio.of(sizeOf(weight))));
    });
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
      step: { rho: writerOf(step).text(step.region.value(this.form.rho)), ...shown(step) },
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
