// The proofs of one form of rate, as a cone. They are homogeneous: the top coefficient of the objective's weight is the unit.

import { UNIT } from '../../../certificates/theorem/loop/forms.js';
import type { Term } from '../../../certificates/theorem/loop/parts.js';
import { atZero, U } from '../../../certificates/theorem/rate/half-line.js';
import type { RateProof } from '../../../certificates/theorem/rate/proof.js';
import type { Quadratic } from '../../../language/algebra/quadratic.js';
import { Ratio } from '../../../language/algebra/ratio.js';
import { Num } from '../../../language/numbers/number.js';
import { ONE, type Rational, reduced, roundTo, toDouble, ZERO } from '../../../language/numbers/rational.js';
import { Cone, Unknowns } from '../../engine/cone/cone.js';
import { addTerm, integerRow } from '../../engine/rounding/equations.js';
import { type ClaimTerm, IdentityProgram, polynomialIn, type Values } from './identity.js';
import type { Reading } from './reading.js';
import { expandedMonomial, monomialsIn, type Relevant } from './relevant.js';
import { RATES } from './settings.js';
import { fractionText, ratioText } from './text.js';

/** The degrees in k. The bound falls as k^(offset − weight), or else linearly. */
export interface Degrees {
  readonly potential: number;
  readonly weight: number;
  readonly offset: number;
}

export class RateProgram {
  readonly unknowns = new Unknowns();
  /** For each monomial, its coefficients by powers of k. */
  readonly potential: readonly (readonly number[])[];
  /** By powers of k − least, so that the weight is never negative. The first of the offset is the level. */
  readonly weight: readonly number[];
  readonly offset: readonly number[];
  readonly identities: Readonly<Record<'start' | 'step' | 'end', IdentityProgram>>;

  constructor(
    readonly reading: Reading,
    private readonly relevant: Relevant,
    readonly degrees: Degrees,
  ) {
    const { unknowns } = this;
    const { start, step, end } = reading.stages;
    const { first, before, after, least } = reading.timing;
    const powers = (degree: number, make: () => number): number[] => Array.from({ length: degree + 1 }, make);
    this.potential = relevant.monomials.map(() => powers(degrees.potential, () => unknowns.free()));
    this.weight = powers(degrees.weight, () => unknowns.positive());
    this.offset = powers(degrees.offset, () => unknowns.positive());

    const polynomial = (all: readonly number[], form: Quadratic<Ratio>, k: Ratio, sign: number): ClaimTerm[] =>
      all.map((unknown, j) => ({ unknown, form, factor: k.power(j).times(Ratio.of(sign)) }));
    const V = ({ forms, views }: typeof step, view: number, k: Ratio, sign: number): ClaimTerm[] =>
      monomialsIn(forms, views[view], relevant.monomials).flatMap((form, m) =>
        polynomial(this.potential[m], form, k, sign),
      );
    const elapsed = before.minus(Ratio.of(least));
    const claims = {
      start: [{ unknown: this.offset[0], form: UNIT, factor: Ratio.ONE }, ...V(start, 0, first, -1)],
      step: [...V(step, 0, before, 1).map((term) => ({ ...term, isDiscounted: true })), ...V(step, 1, after, -1)],
      end: [
        ...V(end, 0, before, 1),
        ...polynomial(this.weight, relevant.objective, elapsed, -1),
        ...polynomial(this.offset, UNIT, elapsed, 1).slice(1),
      ],
    };
    const identity = (part: keyof typeof claims): IdentityProgram =>
      new IdentityProgram(
        unknowns,
        reading.stages[part].forms,
        relevant[part],
        claims[part],
        part === 'start',
        relevant.sizes,
      );
    this.identities = { start: identity('start'), step: identity('step'), end: identity('end') };
  }

  /** How many equations it has. */
  get size(): number {
    return Object.values(this.identities).reduce((sum, { equations }) => sum + equations.size, 0);
  }

  get unit(): number {
    return this.weight[this.degrees.weight];
  }

  /** The unknown that the bound is a multiple of, in the long run. */
  get constant(): number {
    return this.offset[this.degrees.offset];
  }

  /** For each condition in each identity, the coefficients of its multiplier. */
  get multipliers(): (readonly number[])[] {
    return Object.values(this.identities).flatMap(({ multipliers }) => multipliers.map(({ unknowns }) => unknowns));
  }

  /** The whole cone, or the face of it that has the blocks and the added equations of another ρ's. */
  coneAt(rho: Rational, face?: Cone): Cone {
    const rows = Object.values(this.identities).flatMap(({ equations }) =>
      Array.from(equations.values(), ({ plain, discounted }) => {
        const equation = new Map(plain);
        for (const [unknown, weight] of discounted) addTerm(equation, unknown, weight.times(rho));
        return integerRow(equation);
      }),
    );
    return Cone.of(face?.blocks ?? this.unknowns.blocks, rows, face?.added);
  }

  write(problem: RateProof['problem'], rho: Rational, values: Values): RateProof {
    const { plan, timing, stages } = this.reading;
    const level = values.get(this.offset[0]) ?? ZERO;
    const ends = (elapsed: Ratio): Ratio[] => [
      polynomialIn(this.weight, values, elapsed),
      polynomialIn(this.offset, values, elapsed).minus(Ratio.of(level)),
    ];
    const [weight, offset] = ends(U.minus(Ratio.of(timing.least)));
    const [weightAtN, offsetAtN] = ends(U.minus(Ratio.of(plan.at)).times(Ratio.of(timing.growth)));
    const scaled = reduced(level.times(new Num(rho).toWholePower(BigInt(-plan.at)).exact));
    const isShort = rho.minus(ONE).sign === 0 || scaled.denominator <= RATES.mostDenominator;
    const top = offsetAtN.plus(Ratio.of(isShort ? scaled : roundTo(scaled, RATES.digits, 'up')));
    const factor = ratioText(top.over(weightAtN), 'N');
    const [first, next] = [0, 1].map((n) => toDouble(atZero(ends(Ratio.of(n).times(Ratio.of(timing.growth)))[0])));
    const base = fractionText(rho);
    const power = `${base.includes('/') ? `(${base})` : base}^N`;
    return {
      format: 'pepcert-proof',
      version: 3,
      problem,
      bound: rho.minus(ONE).sign === 0 || top.isZero ? factor : factor === '1' ? power : `${factor}*${power}`,
      from: Math.max(1, plan.at + (first === 0 || (next > RATES.steep * first && plan.at < RATES.latestFrom) ? 1 : 0)),
      rounded: stages.rounded,
      kind: 'potential',
      window: plan.window,
      ...(timing.clock && { clock: timing.clock }),
      potential: this.termsOf(values),
      start: { at: plan.at, level: fractionText(level), ...this.identities.start.write(values) },
      step: { rho: base, ...this.identities.step.write(values) },
      end: { weight: ratioText(weight, 'k'), offset: ratioText(offset, 'k'), ...this.identities.end.write(values) },
    };
  }

  private termsOf(values: Values): Term[] {
    const sums = new Map<string, Ratio>();
    for (const [m, monomial] of this.relevant.monomials.entries()) {
      const value = polynomialIn(this.potential[m], values, U);
      for (const { slots, share } of expandedMonomial(monomial)) {
        const key = JSON.stringify(slots);
        sums.set(key, value.times(Ratio.of(share)).plus(sums.get(key) ?? Ratio.ZERO));
      }
    }
    return [...sums].flatMap(([key, sum]) =>
      sum.isZero ? [] : { slots: JSON.parse(key), coefficient: ratioText(sum, 'k') },
    );
  }
}
