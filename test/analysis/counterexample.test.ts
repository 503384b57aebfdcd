// An unbounded problem names what grows, and gives a case. Each case is checked here from its coordinates alone.
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { bound, plotWorstCase, worstCase } from '../../src/index.js';
import { problemBoundLines, problemWorstCaseText } from '../../src/report/problem.js';
import { example } from '../gallery.js';
import { decimal, dot, expectNear } from '../helpers.js';
import { byHand } from '../language/wanted.js';

const minus = (u, v, factor = 1) => u.map((entry, d) => entry - factor * v[d]);
const square = (u) => dot(u, u);
const pairs = (samples) => samples.flatMap((i) => samples.filter((j) => j !== i).map((j) => [i, j]));
const gAt = (samples, point) => samples.find(({ x }) => square(minus(x, point)) < 1e-18).g;

test('a potential that fails gets the points at which it increases', () => {
  const result = worstCase(byHand('past-extragradient-potential', { weight: 10 }));
  expect(result).toMatchObject({ status: 'unbounded', upper: Infinity });
  const { old, x, mid, next } = result.vectors;
  const A = (point) => gAt(result.samples.A, point);
  expectNear(mid, minus(x, A(old), 1 / 3), 1e-9);
  expectNear(next, minus(x, A(mid), 1 / 3), 1e-9);
  for (const [i, j] of pairs(result.samples.A)) {
    const [dx, dg] = [minus(i.x, j.x), minus(i.g, j.g)];
    expect(Math.min(dot(dx, dg), square(dx) - square(dg))).toBeGreaterThan(-1e-6);
  }
  const V = (p, m) => square(A(p)) + 2 * square(minus(A(p), A(m)));
  const value = V(next, mid) - V(x, old) + (10 / 9) * square(minus(A(mid), A(old)));
  expect(value).toBeCloseTo(1, 5);
  expect(result.value).toBeCloseTo(value, 9);
  expect(result.dimension).toBeLessThanOrEqual(2);
  const { summary, remarks } = problemWorstCaseText('file', result);
  expect(summary.join('\n')).toMatch(/unbounded: .*it can increase.*It is 1 in this case/s);
  expect(remarks.join()).toMatch(/Real members may still have a finite worst case/);
  expect(plotWorstCase(result)).toMatch(/^<svg/);
});

test('a long gradient step raises the value of a real function', () =>
  fc.assert(
    fc.property(decimal(2.25, 5), (h) => {
      const problem = `f = smooth_convex(1)\nx = point()\ny = x - ${h}*grad(f, x)\nmaximize f(y) - f(x)`;
      const { status, value, samples } = worstCase({ problem });
      expect(status).toBe('unbounded');
      const [x, y] = samples.f;
      expect([y.f - x.f, value]).toEqual([expect.closeTo(1, 5), expect.closeTo(1, 5)]);
      expectNear(y.x, minus(x.x, x.g, h), 1e-9);
      for (const [i, j] of pairs(samples.f))
        expect(i.f - j.f - dot(j.g, minus(i.x, j.x)) - square(minus(i.g, j.g)) / 2).toBeGreaterThan(-1e-6);
    }),
    { numRuns: 4 },
  ));

test('the gradient at the solution is named, and the case keeps the assumptions', () => {
  const file = byHand('pdhg-identity');
  const result = bound(file);
  expect(result.notes).toEqual([
    'It grows without end along with grad(f, xs).',
    expect.stringMatching(/only the sum of the terms is known/),
  ]);
  expect(problemBoundLines('file', result).join('\n')).toMatch(/worst-case shows/);
  const { vectors, samples, value } = worstCase({ problem: file.problem.replace('for k', 'x0, y0 = x, y\nfor k') });
  for (const start of [vectors.x0, vectors.y0]) expect(square(minus(start, vectors.xs))).toBeLessThan(1 + 1e-6);
  expect(square(minus(vectors.x, vectors.xs))).toBeCloseTo(value, 6);
  expect(value).toBeGreaterThan(99);
  expect(square(gAt(samples.f, vectors.xs))).toBeGreaterThan(99);
});

const without = (name, cut) => example(name).problem.replace(cut, '');

test.each([
  [without('fista', /^assume.*/m), /with x\[0\] - xs\.$/],
  [without('sgd', /^assume.*/m), /with grad\(f\[1\], xs\), grad\(f\[2\], xs\)/],
  [without('subgradient', 'lipschitz = M'), /with subgrad\(f, x\[0\]\), /],
  [
    'f = smooth_convex(1)\nxs, x = minimizer(f), point()\nassume f(x) - f(xs) <= 1\nmaximize norm(x - xs)^2',
    /x - xs\.$/,
  ],
  ['f = smooth_convex(1)\nx = point()\nassume norm(x)^2 + norm(grad(f, x))^2 <= 1\nmaximize f(x)', /some values/],
])('what grows is named, and a case is found (%#)', (problem, cause) => {
  const { status, notes, value } = worstCase({ problem });
  expect(status).toBe('unbounded');
  expect(notes.find((note) => note.startsWith('It grows'))).toMatch(cause);
  expect(value).toBeGreaterThan(0.99);
});

test('a problem that nothing meets has no case', () =>
  expect(worstCase({ problem: 'x = point()\nassume norm(x)^2 <= -1\nmaximize norm(x)^2' }).vectors).toBeUndefined());
