// One identity of the proof as linear equations: claim = Σ multiplier·condition + squares, for each power of u.

import { UNIT } from '../../../certificates/theorem/loop/forms.js';
import { CONSTANT, SQUARES } from '../../../certificates/theorem/loop/identity.js';
import type { Identity, MatrixMultiplier } from '../../../certificates/theorem/loop/parts.js';
import type { RateForms } from '../../../certificates/theorem/rate/forms.js';
import { atZero, coefficientsOf, degreeOf, U } from '../../../certificates/theorem/rate/half-line.js';
import { primitive } from '../../../language/algebra/divisors.js';
import type { Polynomial } from '../../../language/algebra/polynomial.js';
import { leading, negated, product } from '../../../language/algebra/polynomial.js';
import type { Quadratic } from '../../../language/algebra/quadratic.js';
import { productKey, vectorsOfKey } from '../../../language/algebra/quadratic.js';
import { Ratio } from '../../../language/algebra/ratio.js';
import { ONE, Rational, ZERO } from '../../../language/numbers/rational.js';
import type { Block, Unknowns } from '../../engine/cone/cone.js';
import { addTerm, type ExactEquation } from '../../engine/rounding/equations.js';
import { PROBES, squaresIn, type Usable } from './relevant.js';
import { fractionText, ratioText } from './text.js';

/** unknown·factor·form is a term of the claim. One that is `discounted` is also multiplied by ρ. */
export interface ClaimTerm {
  readonly unknown: number;
  readonly form: Quadratic<Ratio>;
  readonly factor: Ratio;
  readonly isDiscounted?: boolean;
}

export type Values = ReadonlyMap<number, Rational>;

/** Σ value·at^j */
export const polynomialIn = (unknowns: readonly number[], values: Values, at: Ratio): Ratio =>
  unknowns.reduceRight((sum, unknown) => sum.times(at).plus(Ratio.of(values.get(unknown) ?? ZERO)), Ratio.ZERO);

const highest = (form: Quadratic<Ratio>): number => Math.max(...Array.from(form.values(), degreeOf));
const range = (count: number): number[] => Array.from({ length: Math.max(0, count) }, (_, j) => j);

/** The least polynomial that makes polynomials of them all. */
function denominatorOf(ratios: Iterable<Ratio>): Ratio {
  let common: Polynomial = 1n;
  for (const { bottom } of ratios) common = product(common, new Ratio(primitive(bottom), common).top);
  return new Ratio(atZero(new Ratio(common)).sign < 0 ? negated(common) : common);
}

/** In a start with a root, u is one irrational number, and each multiplier is a sum of its powers up to this. */
const DEGREE_WITH_ROOT = 3;

export class IdentityProgram {
  /** The equations are plain + ρ·discounted. */
  readonly equations = new Map<string, { readonly plain: ExactEquation; readonly discounted: ExactEquation }>();
  /** Each is scale·Σ unknown·u^j. */
  readonly multipliers: { readonly id: string; readonly scale: Ratio; readonly unknowns: readonly number[] }[] = [];
  private readonly matrices: {
    readonly id: string;
    readonly weight: Ratio;
    readonly rows: readonly { readonly names: ReadonlyMap<string, Rational>; readonly power: number }[];
    readonly block: Block;
  }[] = [];
  /** The unknown vectors that are not taken to be zero. */
  private readonly seen: ReadonlySet<number>;
  private readonly modulus?: Ratio;
  readonly counts: { readonly vectors: number; readonly conditions: number };

  constructor(
    private readonly unknowns: Unknowns,
    forms: RateForms,
    usable: Usable,
    claim: readonly ClaimTerm[],
    isConcrete: boolean,
    sizes: ReadonlyMap<string, Rational>,
  ) {
    const conditions = [...usable.conditions, { id: CONSTANT, form: UNIT, isEquality: false }];
    const others = [
      ...conditions.map(({ form }) => form),
      ...usable.matrices.flatMap(({ entries }) => entries.flat(2)),
    ];
    const { basis, rows: combinations } = squaresIn(
      forms,
      [...others, ...new Set(claim.map(({ form }) => form))],
      PROBES,
      sizes,
    );
    this.seen = new Set(basis.map(([unknown]) => unknown));
    const terms = claim.map((term) => ({ ...term, form: this.scaled(term.form, term.factor) }));
    const all = [...terms.map(({ form }) => form), ...others.map((form) => this.scaled(form, Ratio.ONE))];
    const hasU = all.some((form) => [...form.values()].some(({ constant }) => !constant));
    this.modulus = hasU ? forms.symbols.adjoined?.modulus : undefined;
    const common = denominatorOf(all.flatMap((form) => [...form.values()]));
    const own = degreeOf(common) + Math.max(0, ...terms.map(({ form }) => highest(form)));
    const degree = !isConcrete ? own : this.modulus ? DEGREE_WITH_ROOT : 0;
    for (const { unknown, form, isDiscounted } of terms) this.add(unknown, this.scaled(form, common), 0, isDiscounted);

    const cleared = (parts: readonly Quadratic<Ratio>[]): { scale: Ratio; parts: Quadratic<Ratio>[]; left: number } => {
      const factor = denominatorOf(parts.flatMap((form) => [...this.scaled(form, Ratio.ONE).values()]));
      const scaled = parts.map((form) => this.scaled(form, factor.negated()));
      const left = isConcrete ? degree : degree - Math.max(0, ...scaled.map(highest));
      return { scale: factor.over(common), parts: scaled, left: Math.max(0, left) };
    };
    for (const { id, form, isEquality } of conditions) {
      const { scale, parts, left } = cleared([form]);
      const powers = range(left + 1).map(() => (isEquality ? unknowns.free() : unknowns.positive()));
      for (const [power, unknown] of powers.entries()) this.add(unknown, parts[0], power);
      this.multipliers.push({ id, scale, unknowns: powers });
    }
    for (const { id, rows, entries } of usable.matrices) {
      const { scale, parts, left } = cleared(entries.flat());
      const names = rows.map((row) => new Map([[String(row + 1), ONE]]));
      this.addMatrix(id, names, scale, left, (i, j) => parts[(i * (i + 1)) / 2 + j]);
    }
    const { vectors } = forms.world.unknowns;
    this.counts = { vectors: basis.length, conditions: usable.conditions.length + usable.matrices.length };
    const names = combinations.map((row) => new Map(Array.from(row, ([at, share]) => [vectors[at].id, share])));
    this.addMatrix(
      SQUARES,
      names,
      Ratio.ONE.over(common),
      degree,
      (i, j) => new Map([[productKey(basis[i][0], basis[j][0]), Ratio.of(basis[i][1].times(basis[j][1]).negated())]]),
    );
  }

  write(values: Values): Identity {
    const multipliers = this.multipliers.flatMap(({ id, scale, unknowns }) => {
      const value = polynomialIn(unknowns, values, U).times(scale);
      return value.isZero ? [] : { condition: id, value: ratioText(value, 'u') };
    });
    const matrices = this.matrices.flatMap(({ id, weight, rows, block }): MatrixMultiplier[] => {
      const kept = [...rows.keys()].filter((i) => values.get(block[i][i])?.sign);
      const rowOf = ({ names, power }: (typeof rows)[number]): Record<string, string> =>
        Object.fromEntries(
          Array.from(names, ([name, share]) => [name, ratioText(Ratio.of(share).times(U.power(power)), 'u')]),
        );
      const gram = kept.map((i, at) => kept.slice(0, at + 1).map((j) => fractionText(values.get(block[i][j]) ?? ZERO)));
      return kept.length === 0
        ? []
        : [{ condition: id, weight: ratioText(weight, 'u'), rows: kept.map((i) => rowOf(rows[i])), gram }];
    });
    return { multipliers, matrices };
  }

  /** The multiplier S₀(u) + u·S₁(u), for sums of squares S₀ and S₁. `entry` is asked for i ≥ j. */
  private addMatrix(
    id: string,
    names: readonly ReadonlyMap<string, Rational>[],
    scale: Ratio,
    degree: number,
    entry: (i: number, j: number) => Quadratic<Ratio>,
  ): void {
    // At a root, the null vectors of a sum of squares would be irrational.
    for (const odd of range(this.modulus ? degree + 1 : 2)) {
      const rows = range(this.modulus ? 1 : Math.floor((degree - odd) / 2) + 1).flatMap((power) =>
        names.map((own, at) => ({ names: own, at, power })),
      );
      if (rows.length === 0) continue;
      const block = this.unknowns.block(rows.length);
      for (const [i, a] of rows.entries())
        for (const [j, b] of rows.slice(0, i + 1).entries())
          for (let count = i === j ? 1 : 2; count > 0; count--)
            this.add(block[i][j], entry(Math.max(a.at, b.at), Math.min(a.at, b.at)), a.power + b.power + odd);
      this.matrices.push({ id, weight: scale.times(U.power(odd)), rows, block });
    }
  }

  private scaled(form: Quadratic<Ratio>, factor: Ratio): Quadratic<Ratio> {
    const isSeen = (key: string): boolean => vectorsOfKey(key).every((at) => this.seen.has(at));
    return new Map(
      [...form].flatMap(([key, entry]) => (isSeen(key) && !factor.isZero ? [[key, entry.times(factor)]] : [])),
    );
  }

  /** Adds unknown·u^power·form, whose entries are polynomials. */
  private add(unknown: number, form: Quadratic<Ratio>, power: number, isDiscounted = false): void {
    for (const [key, { top, bottom }] of form) {
      const coefficients = [
        ...range(power).map(() => ZERO),
        ...coefficientsOf(top).map((c) => new Rational(c, leading(bottom))),
      ];
      const modulus = coefficientsOf(this.modulus?.top ?? 0n);
      while (modulus.length > 0 && coefficients.length >= modulus.length) {
        const share = (coefficients.pop() as Rational).dividedBy(new Rational(modulus[2]));
        for (const i of [0, 1])
          coefficients[coefficients.length - 2 + i] = coefficients[coefficients.length - 2 + i].minus(
            share.times(new Rational(modulus[i])),
          );
      }
      for (const [j, c] of coefficients.entries()) {
        if (c.sign === 0) continue;
        const name = `${key} ${j}`;
        const equation = this.equations.get(name) ?? { plain: new Map(), discounted: new Map() };
        this.equations.set(name, equation);
        addTerm(isDiscounted ? equation.discounted : equation.plain, unknown, c);
      }
    }
  }
}
