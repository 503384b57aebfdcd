// Polynomials in u with integer coefficients, lowest power first and with no zero at the end.
import { abs, gcd } from '../../../../language/numbers/rational.js';

export type Polynomial = readonly bigint[];

function trimmed(coefficients: bigint[]): Polynomial {
  while (coefficients.at(-1) === 0n) coefficients.pop();
  return coefficients;
}

export const leading = (p: Polynomial): bigint => p.at(-1) ?? 0n;
export const content = (p: Polynomial): bigint => p.reduce(gcd, 0n);
export const derivative = (p: Polynomial): Polynomial => p.slice(1).map((c, i) => c * BigInt(i + 1));

export const sum = (p: Polynomial, q: Polynomial): Polynomial =>
  trimmed((p.length > q.length ? p : q).map((_, i) => (p[i] ?? 0n) + (q[i] ?? 0n)));

export function product(p: Polynomial, q: Polynomial): Polynomial {
  const result: bigint[] = Array(p.length + q.length).fill(0n);
  for (let i = 0; i < p.length; i++) for (let j = 0; j < q.length; j++) result[i + j] += p[i] * q[j];
  return trimmed(result);
}

/** A positive multiple of the remainder of p by q, with no common factor. */
export function remainder(p: Polynomial, q: Polynomial): Polynomial {
  const top = leading(q);
  let rest = p;
  while (rest.length >= q.length) {
    const [shift, factor] = [rest.length - q.length, top < 0n ? -leading(rest) : leading(rest)];
    rest = trimmed(rest.map((c, i) => c * abs(top) - factor * (q[i - shift] ?? 0n)));
  }
  const common = content(rest);
  return rest.map((c) => c / common);
}

/** The greatest common divisor, up to sign, with no common factor. */
export function commonFactor(p: Polynomial, q: Polynomial): Polynomial {
  let [a, b] = [p, q];
  while (b.length > 0) [a, b] = [b, remainder(a, b)];
  const common = content(a);
  return a.map((c) => c / common);
}

/** p/q, where q divides p and has no common factor. */
export function quotient(p: Polynomial, q: Polynomial): Polynomial {
  const [rest, result]: bigint[][] = [[...p], []];
  for (let shift = p.length - q.length; shift >= 0; shift--) {
    result[shift] = rest[shift + q.length - 1] / leading(q);
    for (const [i, c] of q.entries()) rest[shift + i] -= result[shift] * c;
  }
  return result;
}

function signChanges(values: readonly bigint[]): number {
  const signs = values.filter((value) => value !== 0n).map((value) => value > 0n);
  return signs.filter((sign, i) => i > 0 && sign !== signs[i - 1]).length;
}

/** How many different roots u > 0 it has, by Sturm's theorem. It must not be zero. */
export function positiveRoots(given: Polynomial): number {
  if (signChanges(given) === 0) return 0;
  const p = given.slice(given.findIndex((c) => c !== 0n));
  const chain: Polynomial[] = [p];
  for (let next = derivative(p); next.length > 0; ) {
    chain.push(next);
    next = remainder(chain[chain.length - 2], next).map((c) => -c);
  }
  return signChanges(chain.map((q) => q[0])) - signChanges(chain.map(leading));
}

/** Whether it is ≥ 0 for every u ≥ 0: it ends positive, and no root u > 0 has odd multiplicity. */
export function isNeverNegative(p: Polynomial): boolean {
  if (p.length === 0 || leading(p) < 0n) return p.length === 0;
  // Each pass lowers every multiplicity by one, so the alternating sum counts the odd ones.
  let odd = 0;
  for (let [q, sign] = [p, 1]; signChanges(q) > 0; [q, sign] = [commonFactor(q, derivative(q)), -sign])
    odd += sign * positiveRoots(q);
  return odd === 0;
}
