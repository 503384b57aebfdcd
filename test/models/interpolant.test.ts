import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Interpolant } from '../../src/models/table/interpolant.js';
import { decimal, dot, listOf } from '../helpers.js';

test('one piece gives the one-sided Huber function', () => {
  const interpolant = new Interpolant([{ slope: Float64Array.of(2), intercept: 0 }], 0);
  expect([-1, 1, 5].map((x) => interpolant.at([x]).value)).toEqual([0, 0.5, 8]);
});

test('any pieces, even repeated or dependent ones, give a smooth strongly convex function', () => {
  const vector = listOf(3, decimal(-2, 2));
  const piece = fc.record({
    slope: listOf(3, fc.integer({ min: -2, max: 2 })).map((slope) => Float64Array.from(slope)),
    intercept: fc.constantFrom(0, -0.5, -1),
  });
  fc.assert(
    fc.property(
      fc.array(piece, { minLength: 1, maxLength: 25, size: 'max' }),
      fc.constantFrom(0, 0.4),
      vector,
      vector,
      (pieces, q, x, z) => {
        const interpolant = new Interpolant(pieces, q);
        const [here, there] = [interpolant.at(x), interpolant.at(z)];
        const [dx, dg] = [
          x.map((entry, d) => entry - z[d]),
          here.gradient.map((entry, d) => entry - there.gradient[d]),
        ];
        const curvature = (dot(dg, dg) + q * dot(dx, dx) - 2 * q * dot(dg, dx)) / (2 * (1 - q));
        expect(here.value - there.value - dot(there.gradient, dx) - curvature).toBeGreaterThan(-1e-12);
      },
    ),
    { numRuns: 1500 },
  );
});
