// The solution of an identity's program, as formulas in the user's symbols whose signs are evident.

import { symmetricOver } from '../../../../certificates/problem/integers.js';
import type { Region } from '../../../../certificates/theorem/claim/region.js';
import type { MatrixMultiplier } from '../../../../certificates/theorem/loop/parts.js';
import { content } from '../../../../language/algebra/divisors.js';
import { addTo, mapEntries, productKey } from '../../../../language/algebra/quadratic.js';
import { Ratio } from '../../../../language/algebra/ratio.js';
import { expandedText } from '../../../../language/algebra/text.js';
import { fault, ifSure } from '../../../../language/errors.js';
import { commonDenominator, ONE, Rational, ZERO } from '../../../../language/numbers/rational.js';
import type { Block } from '../../../engine/cone/cone.js';
import { basisOf } from '../../potential/relevant.js';
import { fractionText } from '../../potential/text.js';
import { squaresOf } from '../../problem/squares.js';
import { genericProbes, splitGram, type Values } from './equations.js';
import { factoredText } from './factors.js';
import type { Multiplier, Product } from './identity.js';
import { productOf } from './orthant.js';

export class Writer {
  /** `isNegative` may guess. `restore` gives the true value of one that a chart has reduced. */
  constructor(
    private readonly region: Region,
    private readonly isNegative: (value: Ratio) => boolean,
    private readonly restore: (value: Ratio) => Ratio = (value) => value,
  ) {}

  /** Factored, with each factor on its positive side where it has one. */
  text(value: Ratio): string {
    const [own, other] = [value, value.reduced].map((form) => factoredText(form, this.isNegative));
    return other.length <= own.length ? other : own;
  }

  /** Σ weight·Π factor^exponent, with each factor as it is. A first term in brackets would be read as part of the sum. */
  termsText(terms: readonly (readonly [weight: Rational, factors: Product])[]): string {
    const texts = terms.flatMap(([weight, factors]) => (weight.isZero ? [] : this.productText(weight, factors)));
    return `${texts.length > 1 && /^\([^()]*\)$/.test(texts[0]) ? '1*' : ''}${texts.join(' + ')}`;
  }

  private productText(weight: Rational, factors: Product): string {
    const restored: [Ratio, number][] = [];
    for (const [given, exponent] of factors) {
      const value = this.restore(given);
      const same = restored.find(([other]) => other.equals(value));
      if (same) same[1] += exponent;
      else restored.push([value, exponent]);
    }
    const number = productOf([[Ratio.of(weight), 1], ...restored.filter(([value]) => value.constant)]);
    const [top, bottom] = [1, -1].map((side) =>
      restored.flatMap(([value, exponent]) => {
        const text = expandedText(value);
        const base = /^[\p{L}_][\p{L}\p{N}_]*$/u.test(text) ? text : `(${text})`;
        return value.constant || side * exponent <= 0 ? [] : side * exponent > 1 ? `${base}^${side * exponent}` : base;
      }),
    );
    return [
      [...(number.equals(Ratio.ONE) && top.length > 0 ? [] : [expandedText(number)]), ...top].join('*'),
      ...bottom,
    ].join('/');
  }

  /** The terms of a multiplier of one condition, without its scale. Each is never negative, unless that is an equality. */
  termsOf({ terms, squares }: Multiplier, values: Values): [weight: Rational, factors: Product][] {
    const plain = terms.flatMap(({ unknown, product }): [Rational, Product][] => {
      const value = values.get(unknown);
      return !value || value.isZero ? [] : [[ONE, [[value, 1], ...product()]]];
    });
    const squared = squares.flatMap(({ product, rows: all, block }): [Rational, Product][] => {
      const { rows, gram, rest } = this.gramOf(block, values);
      const monomials = rows.map((row) =>
        [...row].reduce((total, [at, share]) => total.plus(all[at].monomial().times(Ratio.of(share))), Ratio.ZERO),
      );
      const base = (shares: readonly Rational[]): Ratio =>
        shares.reduce(
          (total, share, i) => (share.isZero ? total : total.plus(monomials[i].times(Ratio.of(share)))),
          Ratio.ZERO,
        );
      const own = squaresOf(symmetricOver(gram), commonDenominator(gram.flat()));
      return [
        ...own.map(({ weight, terms: shares }): [Rational, Product] => [weight, [...product(), [base(shares), 2]]]),
        ...rest.map(([weight, i, j]): [Rational, Product] => [
          ONE,
          [[weight, 1], ...product(), [base(rows.map((_, at) => (at === i || at === j ? ONE : ZERO))), 2]],
        ]),
      ];
    });
    return [...plain, ...squared];
  }

  /** A block times `factor` as Tᵀ·gram·T, with gram regular. Each of the `rows` of T combines some of the block's. */
  private gramOf(
    block: Block,
    values: Values,
    factor = Ratio.ONE,
  ): { rows: Map<number, Rational>[] } & NonNullable<ReturnType<typeof splitGram>> {
    const entry = (i: number, j: number): Ratio => values.get(block[i][j]) ?? Ratio.ZERO;
    const form = block.flatMap((row, i) =>
      row.map((_, j) => [productKey(i, j), entry(i, j).times(Ratio.of(i === j ? 1 : 2))] as const),
    );
    const basis = basisOf([mapEntries(form, (value) => value)], genericProbes());
    const kept = [...basis.keys()];
    const entries = kept.map((i, at) => kept.slice(0, at + 1).map((j) => entry(i, j).times(factor)));
    const split = splitGram(entries, (value) => this.region.indeterminates.ballOf(value)?.midpoint ?? ZERO);
    if (!split) throw fault('a matrix is too near to singular for its irrational entries');
    return { rows: [...basis.values()], ...split };
  }

  /** The multiplier of one condition times `unit`, term by term. Nothing if it is zero. */
  sumText(multiplier: Multiplier, values: Values, unit = Ratio.ONE): string | undefined {
    const terms = this.termsOf(multiplier, values);
    if (terms.length === 0) return undefined;
    const [scale, sum] = [this.restore(multiplier.scale()).times(unit), this.termsText(terms)];
    return scale.equals(Ratio.ONE) ? sum : `(${this.text(scale)})*(${sum})`;
  }

  /** The same, factored if the sign of that form is evident too. */
  valueText(multiplier: Multiplier, values: Values, unit = Ratio.ONE): string | undefined {
    const terms = this.termsOf(multiplier, values);
    const sum = terms.reduce(
      (all, [weight, factors]) => all.plus(productOf(factors).times(Ratio.of(weight))),
      Ratio.ZERO,
    );
    const value = this.restore(sum.times(multiplier.scale())).times(unit);
    if (value.vanishes) return undefined;
    const text = this.text(value);
    return multiplier.isEquality || this.isEvident(text) ? text : this.sumText(multiplier, values, unit);
  }

  private isEvident(text: string): boolean {
    return ifSure(() => !this.region.signed(text).signs.includes(-1)) ?? false;
  }

  /** Row i of the matrix is Σ share·name over `names[i]`, and all its multipliers are `unit` times as large. */
  matrices(
    { id, scale, squares }: Multiplier,
    values: Values,
    names: readonly ReadonlyMap<string, Ratio>[],
    unit: Ratio,
  ): MatrixMultiplier[] {
    const common = this.restore(scale()).times(unit);
    return squares.flatMap(({ product, rows: all, block }) => {
      if (block.every((row, i) => values.get(row[i])?.isZero ?? true)) return [];
      const whole = common.times(this.restore(productOf(product())));
      const size = Ratio.of(sizeOf(whole));
      const factored = this.text(whole.over(size));
      const weight = this.isEvident(factored)
        ? factored
        : `(${this.text(common.over(size))})*${this.productText(ONE, product())}`;
      const { rows, gram, rest } = this.gramOf(block, values, size);
      const combinations = rows.map((row) =>
        [...row].reduce(
          (total, [i, share]) => addTo(total, names[all[i].at], this.restore(all[i].monomial()).times(Ratio.of(share))),
          new Map<string, Ratio>(),
        ),
      );
      const rowOf = (row: ReadonlyMap<string, Ratio>): Record<string, string> =>
        Object.fromEntries(Array.from(row, ([name, share]) => [name, factoredText(share)]));
      return [
        { condition: id, weight, rows: combinations.map(rowOf), gram: gram.map((row) => row.map(fractionText)) },
        ...rest.map(([small, i, j]) => ({
          condition: id,
          weight: `(${expandedText(small)})*(${weight})`,
          rows: [rowOf(addTo(new Map(combinations[i]), i === j ? [] : combinations[j], Ratio.ONE))],
          gram: [['1']],
        })),
      ];
    });
  }
}

export const sizeOf = ({ top, bottom }: Ratio): Rational => new Rational(content(top), content(bottom));
