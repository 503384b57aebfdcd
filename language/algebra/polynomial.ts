// Polynomials with integer coefficients, in any number of indeterminates.
import { beyond, LIMITS, type Meter } from '../limits.js';
import { abs, bitLength } from '../numbers/rational.js';

let made = 0;
let meter: Meter | undefined;

/** Runs `work` with its arithmetic on polynomials counted. One operation can take seconds, however short its result. */
export function metered<T>(own: Meter, work: () => T): T {
  const earlier = meter;
  meter = own;
  try {
    return work();
  } finally {
    meter = earlier;
  }
}

const SHORT = 1n << 64n;

/** A short integer counts as 1, and a long one by its length. */
const lengthOf = (p: Polynomial): number =>
  foldIntegers(p, 0, (total, c) => total + (abs(c) < SHORT ? 1 : 1 + bitLength(c) / 500));

/** Counts work that meets each term of p with each term of q, so many times. */
export function charge(p: Polynomial, q: Polynomial, times = 1): void {
  meter?.charge(times * lengthOf(p) * lengthOf(q));
}

export class Indeterminate {
  /** A later indeterminate has a higher rank. */
  readonly rank = made++;

  /** A root has the relation x² = top/bottom, whose right side is in earlier indeterminates and at most linear in x. */
  constructor(
    readonly name: string,
    public square?: { readonly top: Polynomial; readonly bottom: Polynomial },
  ) {}
}

/** An integer, or Σ coefficients[j]·x^j of degree ≥ 1, with coefficients in indeterminates of lower rank than x. */
export type Polynomial = bigint | { readonly x: Indeterminate; readonly coefficients: readonly Polynomial[] };

export const variable = (x: Indeterminate): Polynomial => ({ x, coefficients: [0n, 1n] });

export const rankOf = (p: Polynomial): number => (typeof p === 'bigint' ? -1 : p.x.rank);

/** Σ coefficients[j]·x^j, for coefficients of lower rank than x. The array is taken over. */
export function over(x: Indeterminate, coefficients: Polynomial[]): Polynomial {
  while (coefficients.at(-1) === 0n) coefficients.pop();
  if (coefficients.length > LIMITS.polynomialDegree + 1) throw beyond('as a degree', LIMITS.polynomialDegree);
  return coefficients.length > 1 ? { x, coefficients } : (coefficients[0] ?? 0n);
}

export function mapIntegers(p: Polynomial, change: (c: bigint) => bigint): Polynomial {
  if (typeof p === 'bigint') return change(p);
  return over(
    p.x,
    p.coefficients.map((c) => mapIntegers(c, change)),
  );
}

export const foldIntegers = <T>(p: Polynomial, first: T, next: (sofar: T, c: bigint) => T): T =>
  typeof p === 'bigint' ? next(first, p) : p.coefficients.reduce((sofar, c) => foldIntegers(c, sofar, next), first);

export const termCount = (p: Polynomial): number => foldIntegers(p, 0, (count, c) => (c === 0n ? count : count + 1));

/** The integer before the greatest monomial, in lexicographic order. */
export const leading = (p: Polynomial): bigint =>
  typeof p === 'bigint' ? p : leading(p.coefficients[p.coefficients.length - 1]);

export function areEqual(p: Polynomial, q: Polynomial): boolean {
  if (typeof p === 'bigint' || typeof q === 'bigint') return p === q;
  const [a, b] = [p.coefficients, q.coefficients];
  return p.x === q.x && a.length === b.length && a.every((c, j) => areEqual(c, b[j]));
}

export function sum(p: Polynomial, q: Polynomial): Polynomial {
  if (rankOf(p) < rankOf(q)) return sum(q, p);
  if (typeof p === 'bigint') return p + (q as bigint);
  const [a, b] = [p.coefficients, typeof q !== 'bigint' && q.x === p.x ? q.coefficients : [q]];
  return over(
    p.x,
    (a.length > b.length ? a : b).map((_, j) => sum(a[j] ?? 0n, b[j] ?? 0n)),
  );
}

export const negated = (p: Polynomial): Polynomial => mapIntegers(p, (c) => -c);

export const difference = (p: Polynomial, q: Polynomial): Polynomial => sum(p, negated(q));

export function product(p: Polynomial, q: Polynomial): Polynomial {
  if (typeof p !== 'bigint' && typeof q !== 'bigint' && termCount(p) * termCount(q) > LIMITS.productTerms)
    throw beyond('terms in a product of polynomials', LIMITS.productTerms);
  charge(p, q);
  return multiplied(p, q);
}

function multiplied(p: Polynomial, q: Polynomial): Polynomial {
  if (rankOf(p) < rankOf(q)) return multiplied(q, p);
  if (typeof p === 'bigint') return p * (q as bigint);
  if (q === 0n || q === 1n) return q === 0n ? q : p;
  const [a, b] = [p.coefficients, typeof q !== 'bigint' && q.x === p.x ? q.coefficients : [q]];
  const result: Polynomial[] = Array(a.length + b.length - 1).fill(0n);
  for (let i = 0; i < a.length; i++)
    for (let j = 0; j < b.length; j++) result[i + j] = sum(result[i + j], multiplied(a[i], b[j]));
  return over(p.x, result);
}

export function power(p: Polynomial, exponent: number): Polynomial {
  let result: Polynomial = 1n;
  for (let count = exponent; count > 0; count--) result = product(result, p);
  return result;
}

/** The coefficients of 1, x, x², … up to the degree in x. Zero has none. */
export function coefficientsIn(p: Polynomial, x: Indeterminate): readonly Polynomial[] {
  if (typeof p === 'bigint' || p.x.rank < x.rank) return p === 0n ? [] : [p];
  if (p.x === x) return p.coefficients;
  const columns = p.coefficients.map((c) => coefficientsIn(c, x));
  return Array.from({ length: Math.max(...columns.map(({ length }) => length)) }, (_, j) =>
    over(
      p.x,
      columns.map((column) => column[j] ?? 0n),
    ),
  );
}

export function degreeIn(p: Polynomial, x: Indeterminate): number {
  if (typeof p === 'bigint' || p.x.rank < x.rank) return 0;
  return p.x === x ? p.coefficients.length - 1 : Math.max(...p.coefficients.map((c) => degreeIn(c, x)));
}

/** Those that occur, the earliest first. */
export function indeterminatesOf(...all: readonly Polynomial[]): Indeterminate[] {
  const found = new Set<Indeterminate>();
  const visit = (p: Polynomial): void => {
    if (typeof p === 'bigint') return;
    found.add(p.x);
    p.coefficients.forEach(visit);
  };
  all.forEach(visit);
  return [...found].sort((a, b) => a.rank - b.rank);
}

/** coefficient·Π x^exponent */
export type Monomial = readonly [coefficient: bigint, powers: readonly (readonly [Indeterminate, number])[]];

/** The greatest first. */
export function monomialsOf(p: Polynomial): Monomial[] {
  if (typeof p === 'bigint') return p === 0n ? [] : [[p, []]];
  return p.coefficients
    .map((c, j) => monomialsOf(c).map(([own, powers]): Monomial => [own, j > 0 ? [...powers, [p.x, j]] : powers]))
    .reverse()
    .flat();
}

/** Σ coefficients[j]·top^j·bottom^(degree − j): the polynomial at top/bottom, times bottom^degree. */
export function homogeneousAt(coefficients: readonly Polynomial[], top: Polynomial, bottom: Polynomial): Polynomial {
  let [total, scale]: Polynomial[] = [0n, 1n];
  for (let j = coefficients.length - 1; j >= 0; j--) {
    total = sum(product(total, top), product(coefficients[j], scale));
    if (j > 0) scale = product(scale, bottom);
  }
  return total;
}

/** Its value in any ring. */
export function valueIn<T extends { plus(other: T): T; times(other: T): T }>(
  p: Polynomial,
  integer: (c: bigint) => T,
  at: (x: Indeterminate) => T,
): T {
  if (typeof p === 'bigint') return integer(p);
  const x = at(p.x);
  return p.coefficients.map((c) => valueIn(c, integer, at)).reduceRight((total, c) => total.times(x).plus(c));
}
