import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Setting } from '../../certificates/theorem/claim/setting.js';
import { Meter } from '../../language/limits.js';
import { Domain } from '../../src/search/claim/domain.js';
import { numbersOf } from './cases.js';

const source = 'param N = 3\nparam a = 1\nparam b = 1/10\nparam c = 2';
const domainOf = (...forAll) =>
  new Domain(new Setting({ problem: { source, set: {} }, forAll, bound: '1', from: 1 }, new Meter()));
const firstOf = (...forAll) =>
  domainOf(...forAll)
    .samples()
    .next().value?.point;

test("the first point is inside, and keeps the file's values where they are", () => {
  expect(firstOf('0 < b < a', '0 < c <= 2')).toEqual({ N: '3', a: '1', b: '1/10', c: '1' });
  expect(firstOf('-1/10 <= a <= 1')).toEqual({ N: '3', a: '1/2' });
});

const near = (x, y) => Math.abs(x - y) < 1e-12;

test.each([
  [['b > 2', 'b < a', 'a*c < -7'], ({ a, b, c }) => b > 2 && b < a && a * c < -7],
  [['1.5 < a < 1.5000001'], ({ a }) => a > 1.5 && a < 1.5000001],
  [['(a - 5)^2 + (b + 7)^2 < 1e-6'], ({ a, b }) => Math.hypot(a - 5, b + 7) < 1e-3],
  [['1e9 < a', '0 < b < 1/a^2*1e6'], ({ a, b }) => a > 1e9 && b > 0 && b < 1e6 / a ** 2],
  [['sqrt(a - 3) < 1/100', '1/b < -5'], ({ a, b }) => a >= 3 && a < 3.0001 && b > -0.2 && b < 0],
  [['a == 2*b', 'b == 1 + sqrt(c)', 'c > 4'], ({ a, b, c }) => a === 2 * b && near(b, 1 + Math.sqrt(c)) && c > 4],
  [['a + 3*b == 7', 'c^2 == 3'], ({ a, b, c }) => near(a + 3 * b, 7) && near(c * c, 3)],
  [['3/2 <= a <= 3/2'], ({ a }) => a === 1.5],
  [['N > 40', 'a == 1/sqrt(N)'], ({ N, a }) => N === 41 && near(a, 41 ** -0.5)],
  [['N*a >= 9', '0 < a <= 1'], ({ N, a }) => N * a >= 9 && a <= 1],
])('a point is found where %j', (forAll, holds) => {
  expect(holds(numbersOf(firstOf(...forAll)))).toBe(true);
});

test.each([[['1 < a < 1']], [['a < b', 'b < c', 'c < a']], [['a^2 + b^2 < 0']], [['2 < N < 3']], [['1 > 2']]])(
  'none is found where %j',
  (forAll) => {
    expect(firstOf(...forAll)).toBeUndefined();
  },
);

test('points lie on a closed edge, near an open one, and never outside', () => {
  const thousandths = fc.integer({ min: -3000, max: 3000 });
  fc.assert(
    fc.property(thousandths, fc.integer({ min: 1, max: 3000 }), (start, width) => {
      const [low, high] = [start / 1000, (start + width) / 1000];
      const domain = domainOf(`${low} < a <= ${high}`);
      const positions = [...domain.around(new Map())].slice(0, 40);
      const values = positions.flatMap((position) => domain.pointAt(position, 1) ?? []).map((at) => numbersOf(at).a);
      expect(Math.max(...values)).toBe(high);
      expect(Math.min(...values)).toBeGreaterThan(low);
      expect(Math.min(...values)).toBeLessThan(low + 2e-4 * (high - low));
    }),
    { numRuns: 20 },
  );
});
