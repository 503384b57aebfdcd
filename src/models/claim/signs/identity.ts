// One identity as linear equations: claim = Σ multiplier·condition + squares, for each monomial on a chart's orthant.

import { CONSTANT, SQUARES } from '../../../../certificates/theorem/loop/identity.js';
import { primitive, quotient } from '../../../../language/algebra/divisors.js';
import type { Polynomial } from '../../../../language/algebra/polynomial.js';
import { areEqual, type Indeterminate, negated, product, sum } from '../../../../language/algebra/polynomial.js';
import type { Quadratic } from '../../../../language/algebra/quadratic.js';
import { mapEntries, productKey, vectorsOfKey } from '../../../../language/algebra/quadratic.js';
import { Ratio } from '../../../../language/algebra/ratio.js';
import { beyond } from '../../../../language/limits.js';
import { commonDenominator, type Rational } from '../../../../language/numbers/rational.js';
import type { Block, Unknowns } from '../../../engine/cone/cone.js';
import { memoised } from '../../../memoised.js';
import type { Usable } from '../../potential/relevant.js';
import { CLAIMS } from '../settings.js';
import type { Chart } from './chart.js';
import type { Row } from './equations.js';
import { codeOf, type Degrees, exponentsTo, highest, Orthant, plus, type Terms, times } from './orthant.js';

/** unknown·factor·form is a term of the claim. */
export interface ClaimTerm {
  readonly unknown: number;
  readonly form: Quadratic<Ratio>;
  readonly factor: Ratio;
}

/** Π value^exponent, for reduced values. Each with an odd exponent is never negative. */
export type Product = readonly (readonly [value: Ratio, exponent: number])[];

/** A sum of unknown·product, or of product·(Rᵀ·block·R) where R has for each row its monomial at one of the `names`. */
export interface Multiplier {
  readonly id: string;
  readonly isEquality?: boolean;
  /** A positive factor of it all, as a reduced value. */
  readonly scale: () => Ratio;
  readonly terms: readonly { readonly unknown: number; readonly product: () => Product }[];
  readonly squares: readonly {
    readonly product: () => Product;
    readonly rows: readonly { readonly at: number; readonly monomial: () => Ratio }[];
    readonly block: Block;
  }[];
}

type Cleared = ReadonlyMap<string, Terms>;

const lcmOf = (all: Iterable<Polynomial>): Polynomial =>
  [...all].reduce((common, p) => (p === 1n ? common : product(common, new Ratio(p, common).top)), 1n);

export interface IdentityOptions {
  readonly usable?: Usable;
  /** The unknown vectors whose Gram matrix is used, each with its unit. Entries of forms in any others are left out. */
  readonly basis?: readonly (readonly [unknown: number, unit: Rational])[];
  /** Degrees of the multipliers beyond those that the claim needs. */
  readonly extra?: number;
  /** Names a term or a row of a multiplier by its powers of the clock, which are the same at every sample point. */
  readonly nameOf?: (
    id: string,
    row: number,
    powers: readonly (readonly [x: Indeterminate, exponent: number])[],
  ) => string;
  /** If given, those that are not in it are left out. */
  readonly live?: ReadonlySet<string>;
}

export class IdentityProgram {
  readonly equations = new Map<string, Row>();
  /** Those of the conditions, then of the matrix conditions, then of the constant and of the squares. */
  readonly multipliers: Multiplier[] = [];
  /** The name of each unknown that is not negative. */
  readonly names = new Map<number, string>();
  private readonly orthant: Orthant;
  /** What is known not to be negative, beside the axes: 1, and the conditions that the chart does not imply. */
  private readonly generators: { readonly terms: Terms; readonly product: Product }[];
  private readonly relations: Terms[];
  /** The degrees of the equations for the constant, and for all else. */
  private readonly degrees: { constant: Degrees; other: Degrees };
  private readonly sample?: ReadonlyMap<Indeterminate, Ratio>;

  constructor(
    private readonly unknowns: Unknowns,
    private readonly chart: Chart,
    claim: readonly ClaimTerm[],
    private readonly options: IdentityOptions = {},
  ) {
    const { usable = { conditions: [], matrices: [] }, basis = [], extra = 0 } = options;
    [this.sample] = chart.points();
    const isSeen = (key: string): boolean => vectorsOfKey(key).every((at) => basis.some(([unknown]) => unknown === at));
    const mapped = memoised((form: Quadratic<Ratio>) =>
      mapEntries(
        [...form].filter(([key]) => isSeen(key)),
        (entry) => chart.map(entry),
      ),
    );
    const factorOf = memoised((factor: Ratio) => chart.map(factor));
    const groups = [
      ...usable.conditions.map(({ form }) => [form]),
      ...usable.matrices.map(({ entries }) => entries.flat()),
    ];
    const denominatorOf = (forms: readonly Quadratic<Ratio>[]): Polynomial =>
      this.positive(lcmOf(forms.flatMap((form) => [...mapped(form).values()].map(({ bottom }) => bottom))));
    const own = memoised((form: Quadratic<Ratio>) => denominatorOf([form]));
    const denominators = groups.map(denominatorOf);
    const below = claim.map(({ form, factor }) => product(own(form), factorOf(factor).bottom));
    const common = this.positive(
      lcmOf([...denominators.map(primitive), ...below.filter((p, i) => i === 0 || !areEqual(p, below[i - 1]))]),
    );

    const entries = [...groups.flat(), ...new Set(claim.map(({ form }) => form))].flatMap((form) => [
      ...mapped(form).values(),
    ]);
    const present = new Set(
      [...entries, ...new Set(claim.map(({ factor }) => factorOf(factor)))].flatMap(
        ({ indeterminates }) => indeterminates,
      ),
    );
    const related = (values: readonly Ratio[]): boolean =>
      values.some((value) => chart.place(value).indeterminates.some((x) => present.has(x)));
    const relations = chart.roots.toReversed().flatMap(([root, square]) => {
      const relation = present.has(root) ? [chart.place(Ratio.variable(root).power(2).minus(square))] : [];
      for (const x of relation.flatMap(({ indeterminates }) => indeterminates)) present.add(x);
      return relation;
    });
    const others = chart.extra.filter((value) => related([value])).map((value) => [value, chart.place(value)]);
    for (const x of others.flatMap(([, placed]) => placed.indeterminates)) present.add(x);
    const orthant = new Orthant(
      chart,
      chart.axes.filter(({ x }) => present.has(x)),
    );
    this.orthant = orthant;
    this.relations = relations.map(({ top }) => orthant.of(top));
    this.generators = [
      { terms: orthant.of(1n), product: [] },
      ...others.map(([value, { top, bottom }]) => {
        const positive = this.positive(bottom);
        const product: Product = [
          [value, 1],
          [chart.back(new Ratio(positive)), 1],
        ];
        return { terms: orthant.of(positive === bottom ? top : negated(top)), product };
      }),
    ];

    const clear = (form: Quadratic<Ratio>, by: Polynomial): Cleared =>
      new Map(
        Array.from(mapped(form), ([key, { top, bottom }]) => [
          key,
          orthant.of(product(top, quotient(by, bottom) as Polynomial)),
        ]),
      );
    const cleared = memoised((form: Quadratic<Ratio>) => clear(form, own(form)));
    const terms = claim.map(({ unknown, form, factor }, i) => {
      const by = orthant.of(product(factorOf(factor).top, quotient(common, below[i]) as Polynomial));
      return { unknown, form: new Map(Array.from(cleared(form), ([key, entry]) => [key, times(entry, by)])) };
    });
    const parts = groups.map((forms, i) => forms.map((form) => clear(form, negated(denominators[i]))));
    const degreesOf = (forms: readonly Cleared[], isConstant: boolean): Degrees =>
      highest(
        orthant.zero,
        forms.flatMap((form) =>
          [...form].flatMap(([key, entry]) => ((key === '') === isConstant ? [entry.degrees] : [])),
        ),
      );
    // The square of a multiple of a root may be weighted by that root.
    const least = highest(
      orthant.axes.map(({ x }) => (chart.roots.some(([root]) => root === x) ? 3 : 0)),
      [...this.relations, ...this.generators.map((generator) => generator.terms)].map(({ degrees }) => degrees),
    );
    const claimed = terms.map(({ form }) => form);
    const raise = (degrees: Degrees): Degrees => highest(degrees, [least]).map((degree) => degree + extra);
    const other = raise(degreesOf([...claimed, ...parts.flat()], false));
    const monomials = other.reduce((count, degree) => count * (degree + 1), 1);
    if (monomials * basis.length ** 2 > 2 * CLAIMS.mostBuilt) throw beyond('equations', CLAIMS.mostBuilt);
    const left = parts.map((forms) => plus(other, degreesOf(forms, false), -1));
    const constants = parts.flatMap((forms, i) =>
      forms.some((form) => form.has('')) ? [plus(left[i], degreesOf(forms, true))] : [],
    );
    this.degrees = { other, constant: highest(raise(degreesOf(claimed, true)), constants) };

    for (const { unknown, form } of terms) this.adder(form, orthant.zero)(unknown, 0);
    const scaleOf = (by: Polynomial) => () => chart.back(new Ratio(by, common));
    for (const [i, { id, isEquality }] of usable.conditions.entries())
      this.multipliers.push({
        id,
        isEquality,
        scale: scaleOf(denominators[i]),
        terms: this.addNumbers(id, parts[i][0], left[i], isEquality),
        squares: [],
      });
    const addMatrix = (
      id: string,
      by: Polynomial,
      size: number,
      degrees: Degrees,
      entry: (i: number, j: number) => Cleared,
    ): void => {
      this.multipliers.push({ id, scale: scaleOf(by), terms: [], squares: this.addSquares(id, size, degrees, entry) });
    };
    for (const [at, { id, rows }] of usable.matrices.entries()) {
      const group = at + usable.conditions.length;
      addMatrix(id, denominators[group], rows.length, left[group], (i, j) => parts[group][(i * (i + 1)) / 2 + j]);
    }
    const minusOne = new Map([['', orthant.of(-1n)]]);
    addMatrix(CONSTANT, 1n, 1, this.degrees.constant, () => minusOne);
    const scale = commonDenominator(basis.map(([, unit]) => unit));
    addMatrix(SQUARES, scale * scale, basis.length, other, (i, j) => {
      const size = basis[i][1].over(scale) * basis[j][1].over(scale);
      return new Map([[productKey(basis[i][0], basis[j][0]), orthant.of(-size)]]);
    });
    const keys = new Set([...this.equations.keys()].map((name) => name.split(' ')[0]));
    // Any multiple of a root's relation is zero.
    for (const relation of this.relations)
      for (const key of keys)
        this.addNumbers('', new Map([[key, relation]]), plus(this.degreesFor(key), relation.degrees, -1), true);
  }

  /** A denominator has no zero on the domain, so one point tells its sign. */
  private positive(p: Polynomial): Polynomial {
    return (new Ratio(p).at(this.sample ?? new Map())?.constant?.sign ?? 1) < 0 ? negated(p) : p;
  }

  private degreesFor(key: string): Degrees {
    return key === '' ? this.degrees.constant : this.degrees.other;
  }

  /** What adds unknown·count·monomial·by·form to the equations, for a monomial of these degrees. */
  private adder(form: Cleared, degrees: Degrees, by?: Terms): (unknown: number, code: number, count?: bigint) => void {
    const raised = Array.from(form, ([key, entry]) => {
      const whole = by ? times(entry, by) : entry;
      return [key, this.orthant.raised(whole, plus(this.degreesFor(key), degrees, -1))] as const;
    });
    return (unknown, code, count = 1n) => {
      for (const [key, { terms }] of raised)
        for (const [own, c] of terms) {
          const name = `${key} ${own + code}`;
          const row = this.equations.get(name) ?? new Map<number, Polynomial>();
          const total = sum(row.get(unknown) ?? 0n, product(c, count));
          if (total === 0n) row.delete(unknown);
          else this.equations.set(name, row.set(unknown, total));
        }
    };
  }

  /** A multiplier whose coefficients are not negative, or are free for an equality. */
  private addNumbers(id: string, form: Cleared, most: Degrees, isEquality: boolean): Multiplier['terms'] {
    return this.generators.slice(0, isEquality ? 1 : undefined).flatMap((generator) => {
      const degrees = plus(most, generator.terms.degrees, -1);
      const all = exponentsTo(degrees).filter(
        (exponents) => isEquality || (this.isSigned(exponents) && this.isLive(id, 0, exponents)),
      );
      const add = all.length > 0 ? this.adder(form, degrees, generator.terms) : undefined;
      return all.map((exponents) => {
        const unknown = isEquality ? this.unknowns.free() : this.unknowns.positive();
        if (!isEquality) this.names.set(unknown, this.nameOf(id, 0, exponents));
        add?.(unknown, codeOf(exponents));
        return { unknown, product: () => [...generator.product, ...this.orthant.factorsOf(exponents, degrees)] };
      });
    });
  }

  private nameOf(id: string, row: number, exponents: Degrees): string {
    return (
      this.options.nameOf?.(
        id,
        row,
        this.orthant.axes.map(({ x }, i) => [x, exponents[i]]),
      ) ?? ''
    );
  }

  private isLive(id: string, row: number, exponents: Degrees): boolean {
    return this.options.live?.has(this.nameOf(id, row, exponents)) ?? true;
  }

  private isSigned(exponents: Degrees): boolean {
    return exponents.every((exponent, i) => exponent % 2 === 0 || this.orthant.axes[i].above);
  }

  /** A matrix multiplier: a sum of squares for each generator and each product of distinct axes. `entry` is asked for i ≥ j. */
  private addSquares(
    id: string,
    size: number,
    most: Degrees,
    entry: (i: number, j: number) => Cleared,
  ): Multiplier['squares'] {
    const { orthant } = this;
    const isRoot = orthant.axes.map(({ x }) => this.chart.roots.some(([root]) => root === x));
    return (size > 0 ? this.generators : []).flatMap((generator) => {
      const degrees = plus(most, generator.terms.degrees, -1);
      const odds = exponentsTo(degrees.map((degree) => Math.min(1, degree))).filter((odd) => this.isSigned(odd));
      const adders = Array.from({ length: odds.length > 0 ? size : 0 }, (_, i) =>
        Array.from({ length: i + 1 }, (__, j) => this.adder(entry(i, j), degrees, generator.terms)),
      );
      return odds.flatMap((odd) => {
        const half = degrees.map((degree, i) => (degree - odd[i]) >> 1);
        const rows = exponentsTo(half)
          .filter((exponents) => exponents.every((exponent, i) => exponent < 2 || !isRoot[i]))
          .flatMap((exponents) => {
            const monomial = memoised(() => orthant.valueOf(exponents, half));
            const powers = plus(plus(exponents, exponents), odd);
            const live = Array.from({ length: size }, (_, at) => at).filter((at) => this.isLive(id, at, powers));
            return live.map((at) => ({
              at,
              name: this.nameOf(id, at, powers),
              code: codeOf(exponents),
              monomial: () => monomial(0),
            }));
          });
        if (rows.length === 0) return [];
        const block = this.unknowns.block(rows.length);
        for (const [i, { name }] of rows.entries()) this.names.set(block[i][i], name);
        for (const [i, a] of rows.entries())
          for (const [j, b] of rows.slice(0, i + 1).entries())
            adders[Math.max(a.at, b.at)][Math.min(a.at, b.at)](
              block[i][j],
              a.code + b.code + codeOf(odd),
              i === j ? 1n : 2n,
            );
        const product = (): Product => [
          ...generator.product,
          ...orthant.factorsOf(odd, plus(degrees, plus(half, half), -1)),
        ];
        return { product, rows, block };
      });
    });
  }
}
