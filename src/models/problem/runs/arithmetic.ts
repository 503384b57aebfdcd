// The three kinds of number that a run is made in: doubles to search, long fixed point to measure, fractions to prove.

import type { Vector } from '../../../../language/model/vector.js';
import { floorRoot } from '../../../../language/numbers/elementary.js';
import { bitLength, Rational, reduced, roundTo, toDouble, ZERO } from '../../../../language/numbers/rational.js';
import { convergents } from '../../../engine/rounding/fractions.js';

export interface Arithmetic<T> {
  readonly zero: T;
  of(value: Rational): T;
  /** A shape's parameter, which stands for the shortest fraction that rounds to it. */
  parameter(value: number): T;
  toDouble(value: T): number;
  plus(a: T, b: T): T;
  minus(a: T, b: T): T;
  times(a: T, b: T): T;
  over(a: T, b: T): T;
  sign(value: T): number;
  /** The square root, or a little less. */
  root(value: T): T;
  /** One coordinate of a vector, from that coordinate of each unknown. */
  combination(vector: Vector): (unknowns: readonly T[]) => T;
}

/** A sum this far below its terms is taken for zero, so that a point at a kink stays there. */
const CANCELLED = 2 ** -47;
const cleaned = (sum: number, size: number): number => (Math.abs(sum) < CANCELLED * size ? 0 : sum);

export const DOUBLES: Arithmetic<number> = {
  zero: 0,
  of: toDouble,
  parameter: (value) => value,
  toDouble: (value) => value,
  plus: (a, b) => cleaned(a + b, Math.abs(a)),
  minus: (a, b) => cleaned(a - b, Math.abs(a)),
  times: (a, b) => a * b,
  over: (a, b) => a / b,
  sign: Math.sign,
  root: Math.sqrt,
  combination({ numerators, denominator }) {
    const shift = BigInt(Math.max(0, bitLength(denominator) - 500));
    const divisor = Number(denominator >> shift);
    const places = [...numerators.keys()];
    const weights = new Float64Array(places.length);
    let at = 0;
    for (const numerator of numerators.values()) weights[at++] = Number(numerator >> shift) / divisor;
    return (unknowns) => weightedSum(weights, places, unknowns);
  },
};

function weightedSum(weights: Float64Array, places: readonly number[], unknowns: readonly number[]): number {
  let sum = 0;
  let size = 0;
  for (let k = 0; k < places.length; k++) {
    const term = weights[k] * unknowns[places[k]];
    sum += term;
    size += term < 0 ? -term : term;
  }
  return cleaned(sum, size);
}

/** A fraction within this share of a parameter rounds to it. */
export const PARAMETER_ROUNDING = 1e-15;

/** The square root if it is a fraction, and else that root rounded down to 12 digits. */
function fractionRoot({ numerator, denominator }: Rational): Rational {
  const square = (numerator * denominator) << 128n;
  const root = new Rational(floorRoot(square), denominator << 64n);
  return reduced(root.numerator ** 2n === square ? root : roundTo(root, 12, 'down'));
}

/** Fractions, where `tidy` keeps each quotient and long sum short. */
const fractions = (tidy: (value: Rational) => Rational, sign: (value: Rational) => number): Arithmetic<Rational> => ({
  zero: ZERO,
  of: (value) => value,
  parameter: (value) => convergents(value, PARAMETER_ROUNDING * value).at(-1) as Rational,
  toDouble: (value) => (sign(value) === 0 ? 0 : toDouble(value)),
  plus: (a, b) => (a.numerator === 0n ? b : b.numerator === 0n ? a : a.plus(b)),
  minus: (a, b) => (b.numerator === 0n ? a : a.minus(b)),
  times: (a, b) => (a.numerator === 0n || b.numerator === 0n ? ZERO : a.times(b)),
  over: (a, b) => tidy(a.dividedBy(b)),
  sign,
  root: fractionRoot,
  combination:
    ({ numerators, denominator }) =>
    (unknowns) => {
      let sum = ZERO;
      numerators.forEach((weight, unknown) => {
        const value = unknowns[unknown];
        if (value.numerator !== 0n) sum = sum.plus(new Rational(weight * value.numerator, value.denominator));
      });
      return tidy(new Rational(sum.numerator, sum.denominator * denominator));
    },
});

export const FRACTIONS = fractions(reduced, ({ sign }) => sign);

const BITS = 384n;
const UNIT = 1n << BITS;
const fixed = ({ numerator, denominator }: Rational): Rational => new Rational((numerator << BITS) / denominator, UNIT);

/** The last 64 bits are left to rounding. */
export const FIXED_POINT: Arithmetic<Rational> = {
  ...fractions(fixed, ({ numerator, denominator }) => Math.sign(Number((numerator << (BITS - 64n)) / denominator))),
  of: fixed,
  times: (a, b) => (a.numerator === 0n || b.numerator === 0n ? ZERO : fixed(a.times(b))),
};
