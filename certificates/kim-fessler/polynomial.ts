// Polynomials with rational coefficients in named indeterminates.
import { ONE, type Rational, reduced } from '../../language/numbers/rational.js';

/** Each monomial is its factors, sorted and joined by spaces. */
export type Polynomial = ReadonlyMap<string, Rational>;

const factorsOf = (monomial: string): string[] => (monomial === '' ? [] : monomial.split(' '));

function gathered(terms: readonly (readonly [string, Rational])[]): Polynomial {
  const sums = new Map<string, Rational>();
  for (const [monomial, weight] of terms) sums.set(monomial, reduced(sums.get(monomial)?.plus(weight) ?? weight));
  return new Map([...sums].filter(([, weight]) => weight.sign !== 0));
}

export const constant = (value: Rational): Polynomial => gathered([['', value]]);
export const indeterminate = (name: string): Polynomial => new Map([[name, ONE]]);
export const sum = (...parts: Polynomial[]): Polynomial => gathered(parts.flatMap((part) => [...part]));
export const negated = (p: Polynomial): Polynomial =>
  new Map(Array.from(p, ([monomial, weight]) => [monomial, weight.negated()]));

export const product = (p: Polynomial, q: Polynomial): Polynomial =>
  gathered(
    [...p].flatMap(([a, left]) =>
      Array.from(q, ([b, right]) => [[...factorsOf(a), ...factorsOf(b)].sort().join(' '), left.times(right)] as const),
    ),
  );

/** The remainder when `name`² is replaced by `square`, which is of lower degree in it, until it is gone. */
export function modulo(p: Polynomial, name: string, square: Polynomial): Polynomial {
  return sum(
    ...Array.from(p, ([monomial, weight]) => {
      const factors = factorsOf(monomial);
      const at = factors.indexOf(name);
      if (at < 0 || factors[at + 1] !== name) return new Map([[monomial, weight]]);
      return modulo(product(new Map([[factors.toSpliced(at, 2).join(' '), weight]]), square), name, square);
    }),
  );
}
