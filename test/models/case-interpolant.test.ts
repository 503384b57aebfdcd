import fc from 'fast-check';
import { expect, test } from 'vitest';
import { convex, linear, quadratic, smooth } from '../../language/model/classes.js';
import { Num } from '../../language/numbers/number.js';
import { interpolant } from '../../src/analysis/case/interpolant.js';

const place = fc.integer({ min: -30, max: 30 }).map((tenths) => tenths / 10);
const sampled = (f, g) => (x) => ({ x: [x], g: [g(x)], f: f(x) });

test.each([
  [-1, 1, sampled(Math.cos, (x) => -Math.sin(x))],
  [
    0,
    1,
    sampled(
      (x) => Math.hypot(1, x),
      (x) => x / Math.hypot(1, x),
    ),
  ],
  [
    1,
    3,
    sampled(
      (x) => x * x + Math.cos(x),
      (x) => 2 * x - Math.sin(x),
    ),
  ],
  [
    2,
    2,
    sampled(
      (x) => x * x + x,
      (x) => 2 * x + 1,
    ),
  ],
])('an interpolant agrees with its samples, and has a curvature in [%d, %d]', (mu, L, call) => {
  const holds = fc.property(fc.uniqueArray(place, { minLength: 1, maxLength: 6 }), place, (xs, y) => {
    const oracle = interpolant(smooth(Num.of(L), Num.of(mu)), xs.map(call));
    for (const x of xs)
      expect(oracle([x], 0)).toMatchObject({ f: expect.closeTo(call(x).f, 8), g: [expect.closeTo(call(x).g[0], 6)] });
    const [left, middle, right] = [y - 0.1, y, y + 0.1].map((x) => oracle([x], 0).f);
    const curvature = (left - 2 * middle + right) / 0.01;
    expect(curvature).toBeGreaterThan(mu - 1e-6);
    expect(curvature).toBeLessThan(L + 1e-6);
  });
  fc.assert(holds, { numRuns: 30 });
});

test('the proximal step on samples of |x| + x²/2 is a shrinkage', () => {
  const calls = [-1, 2].map(
    sampled(
      (x) => Math.abs(x) + (x * x) / 2,
      (x) => Math.sign(x) + x,
    ),
  );
  const oracle = interpolant(convex(Num.of(1), undefined, false), calls);
  expect(oracle([5], 2)).toEqual({ x: [expect.closeTo(1)], g: [expect.closeTo(2)], f: expect.closeTo(1.5) });
  expect(oracle([1], 2).x[0]).toBeCloseTo(0);
});

test('a linear map and a quadratic are known on the span of their calls, and nowhere else', () => {
  const map = interpolant(linear(Num.of(9)), [
    { x: [1, 1, 0], g: [1, 2, 3], f: 0 },
    { x: [2, 0, 0], g: [0, 2, 0], f: 0 },
  ]);
  expect(map([0, 1, 0], 0).g).toEqual([1, 1, 3].map((entry) => expect.closeTo(entry)));
  expect(map([0, 0, 1], 0)).toBeUndefined();
  const calls = [1, 2].map(
    sampled(
      (x) => (x - 1) ** 2 + 5,
      (x) => 2 * (x - 1),
    ),
  );
  expect(interpolant(quadratic(Num.of(3), Num.of(0)), calls)([-2], 0).f).toBeCloseTo(14);
});
