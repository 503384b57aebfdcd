// Polynomials on the orthant of a chart, by their terms. A monomial is a number whose digits are its exponents.

import type { Polynomial } from '../../../../language/algebra/polynomial.js';
import {
  degreeIn,
  type Indeterminate,
  monomialsOf,
  power,
  product,
  sum,
  variable,
} from '../../../../language/algebra/polynomial.js';
import { Ratio } from '../../../../language/algebra/ratio.js';
import { beyond } from '../../../../language/limits.js';
import { type Axis, type Chart, onOrthant } from './chart.js';

const BASE = 64;
/** So many digits fit a double. */
const MOST_AXES = 8;

/** By axis. On a bounded one it is the degree to which the polynomial has been made homogeneous in t and 1 − t. */
export type Degrees = readonly number[];

export interface Terms {
  /** A coefficient is an integer, or a polynomial in irrational constants. */
  readonly terms: ReadonlyMap<number, Polynomial>;
  readonly degrees: Degrees;
}

export const plus = (a: Degrees, b: Degrees, sign = 1): number[] => a.map((degree, i) => degree + sign * b[i]);
export const highest = (first: Degrees, all: readonly Degrees[]): number[] =>
  first.map((degree, i) => all.reduce((most, other) => Math.max(most, other[i]), degree));

/** All exponents up to these degrees, the lowest first. None if a degree is negative. */
export const exponentsTo = (degrees: Degrees): number[][] =>
  degrees.reduce(
    (all: number[][], degree) => Array.from({ length: degree + 1 }, (_, j) => all.map((own) => [...own, j])).flat(),
    [[]],
  );

export const codeOf = (exponents: Degrees): number =>
  exponents.reduceRight((code, exponent) => code * BASE + exponent, 0);

export function times(a: Terms, b: Terms): Terms {
  const terms = new Map<number, Polynomial>();
  for (const [i, c] of a.terms)
    for (const [j, d] of b.terms) terms.set(i + j, sum(terms.get(i + j) ?? 0n, product(c, d)));
  const degrees = plus(a.degrees, b.degrees);
  if (degrees.some((degree) => degree >= BASE)) throw beyond('as a degree', BASE - 1);
  return { terms, degrees };
}

export class Orthant {
  readonly zero: Degrees;
  private readonly ones = new Map<number, Terms>();

  /** `axes` are those of the chart that its polynomials may have. */
  constructor(
    readonly chart: Chart,
    readonly axes: readonly Axis[],
  ) {
    if (axes.length > MOST_AXES) throw beyond('symbols in one identity', MOST_AXES);
    this.zero = axes.map(() => 0);
  }

  /** A polynomial in the chart's coordinates. */
  of(p: Polynomial, degrees: Degrees = this.axes.map(({ x }) => degreeIn(p, x))): Terms {
    const placeOf = (x: Indeterminate): number => this.axes.findIndex((axis) => axis.x === x);
    const monomials = monomialsOf(onOrthant(p, this.axes, ({ x }) => degrees[placeOf(x)]));
    const terms = new Map<number, Polynomial>();
    for (const [c, powers] of monomials) {
      let [code, coefficient]: [number, Polynomial] = [0, c];
      for (const [x, e] of powers)
        if (placeOf(x) < 0) coefficient = product(coefficient, power(variable(x), e));
        else code += e * BASE ** placeOf(x);
      terms.set(code, sum(terms.get(code) ?? 0n, coefficient));
    }
    return { terms, degrees };
  }

  /** The same polynomial at higher degrees. */
  raised(given: Terms, degrees: Degrees): Terms {
    const more = plus(degrees, given.degrees, -1).map((degree, i) => (this.axes[i].below ? degree : 0));
    const code = codeOf(more);
    if (code === 0) return given;
    if (!this.ones.has(code)) this.ones.set(code, this.of(1n, more));
    return times(given, this.ones.get(code) as Terms);
  }

  /** The factors of a monomial, as reduced values that are not negative, with their exponents. */
  factorsOf(exponents: Degrees, degrees: Degrees): [value: Ratio, exponent: number][] {
    return this.axes
      .flatMap(({ x, above = Ratio.variable(x), below }, i): [Ratio, number][] => {
        if (!below) return [[above, exponents[i]]];
        return [
          [above, exponents[i]],
          [below, degrees[i] - exponents[i]],
          [above.plus(below), -degrees[i]],
        ];
      })
      .filter(([, exponent]) => exponent !== 0);
  }

  /** The reduced value of a monomial. */
  valueOf(exponents: Degrees, degrees: Degrees): Ratio {
    return productOf(this.factorsOf(exponents, degrees));
  }
}

export const productOf = (factors: readonly (readonly [Ratio, number])[]): Ratio =>
  factors.reduce((all, [value, exponent]) => all.times(value.power(exponent)), Ratio.ONE);
