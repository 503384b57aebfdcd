// The algebra, against mathjs in exact fractions.
import fc from 'fast-check';
import { all, create } from 'mathjs';
import { expect, test } from 'vitest';
import { calculate } from '../../language/algebra/arithmetic.js';
import { commonDivisor, primitive, quotient, squareRoot } from '../../language/algebra/divisors.js';
import { areEqual, Indeterminate, product, sum } from '../../language/algebra/polynomial.js';
import { inner } from '../../language/algebra/quadratic.js';
import { Ratio } from '../../language/algebra/ratio.js';
import { expandedText } from '../../language/algebra/text.js';
import { Rational } from '../../language/numbers/rational.js';
import { ExpressionParser } from '../../language/syntax/parse-expression.js';

const math = create(all, { number: 'Fraction' });
const X = Object.fromEntries(['a', 'b', 'c', 'r', 's'].map((name) => [name, new Indeterminate(name)]));

const read = (text) =>
  calculate(new ExpressionParser(text).alone(), {
    number: Ratio.of,
    plus: (a, b) => a.plus(b),
    negated: (a) => a.negated(),
    times: (a, b) => a.times(b),
    over: (a, b) => a.over(b),
    power: (a, exponent) => a.power(Number(exponent.text)),
    other: ({ name }) => Ratio.variable(X[name]),
  });

X.r.square = read('a/b');
X.s.square = read('s + r + c');

const formulas = (names, marks) =>
  fc.letrec((tie) => ({
    part: fc.oneof(
      { maxDepth: 3, depthSize: 'medium' },
      fc.constantFrom(...names, '1', '2', '7'),
      fc.tuple(tie('part'), fc.constantFrom(...marks), tie('part')).map((parts) => `(${parts.join(' ')})`),
      fc.tuple(tie('part'), fc.constantFrom(...marks), tie('part')).map((parts) => `(${parts.join(' ')})^2`),
    ),
  })).part;

const polynomials = formulas(['a', 'b', 'c'], ['+', '-', '*']).map((text) => read(text).top);
const fractions = fc
  .tuple(fc.integer({ min: -99, max: 99 }), fc.integer({ min: 1, max: 99 }))
  .map(([p, q]) => math.fraction(p, q));

function byMathjs(text, scope) {
  try {
    return math.evaluate(text, scope).toFraction();
  } catch {
    return fc.pre(false);
  }
}

test('a rational function has the value of the formula that made it, and so has its text', () =>
  fc.assert(
    fc.property(formulas(['a', 'b', 'c'], ['+', '-', '*', '/']), fractions, fractions, fractions, (text, a, b, c) => {
      const expected = byMathjs(text, { a, b, c });
      const point = new Map(Object.entries({ a, b, c }).map(([name, value]) => [X[name], read(value.toFraction())]));
      expect(expandedText(read(text).at(point))).toBe(expected);
      expect(byMathjs(expandedText(read(text)), { a, b, c })).toBe(expected);
    }),
    { numRuns: 200 },
  ));

test('reducing by the relations keeps the value, and leaves no square of a root', () =>
  fc.assert(
    fc.property(formulas(['a', 'c', 'r', 's'], ['+', '-', '*']), fractions, fractions, fractions, (text, b, r, s) => {
      fc.pre(!b.equals(0));
      const scope = { a: r.mul(r).mul(b), b, c: s.mul(s).sub(s).sub(r), r, s };
      const reduced = expandedText(read(text).reduced);
      expect(byMathjs(reduced, scope)).toBe(byMathjs(text, scope));
      expect(reduced).not.toMatch(/[rs]\^/);
    }),
  ));

test('only what the relations make zero vanishes', () => {
  expect(read('b*r^2 - a').vanishes).toBe(true);
  expect(read('(s^2 - s - c)^2 - a/b').vanishes).toBe(true);
  expect(read('b*r - a').vanishes).toBe(false);
});

test('a common factor is found, and what is left has none', () =>
  fc.assert(
    fc.property(polynomials, polynomials, polynomials, (p, q, factor) => {
      fc.pre(p !== 0n && q !== 0n && factor !== 0n);
      const [a, b] = [product(p, factor), product(q, factor)];
      const common = commonDivisor(a, b);
      expect(quotient(common, factor)).toBeDefined();
      expect(commonDivisor(quotient(a, common), quotient(b, common))).toBe(1n);
    }),
  ));

test('a square has its root, and one more has none', () =>
  fc.assert(
    fc.property(polynomials, (p) => {
      fc.pre(typeof p !== 'bigint');
      expect(areEqual(primitive(squareRoot(product(p, p))), primitive(p))).toBe(true);
      expect(squareRoot(sum(product(p, p), 1n))).toBeUndefined();
    }),
  ));

test('a derivative is that of mathjs', () =>
  fc.assert(
    fc.property(formulas(['a', 'b'], ['+', '-', '*']), fractions, fractions, (text, a, b) => {
      const slope = create(all).derivative(text, 'a', { simplify: false }).toString();
      expect(byMathjs(expandedText(read(text).derivative(X.a)), { a, b })).toBe(byMathjs(slope, { a, b }));
    }),
    { numRuns: 15 },
  ));

test('the one quadratic form takes fractions and rational functions alike', () => {
  const [two, a] = [new Rational(2n), read('a')];
  const crossed = (x, y) =>
    inner(
      new Map([
        [0, x],
        [1, x],
      ]),
      new Map([
        [0, y],
        [1, y.negated()],
      ]),
    );
  expect([...crossed(two, two).keys()]).toEqual(['0,0', '1,1']);
  expect(expandedText(crossed(a, a).get('1,1'))).toBe('-a^2');
});

test('a function past the limits is refused', () =>
  expect(() => read('(a + b + c + r + s + 1)^40')).toThrow(expect.objectContaining({ code: 'limit' })));
