// A formula for every N is at least what `bound`, which shares no search with it, attains at each N.
import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { bound, rate } from '../../src/index.js';
import { decimal } from '../helpers.js';
import { at, file, rateOf } from './cases.js';

function expectAboveBound(problem, { status, formula, from }, counts) {
  expect(status, problem.problem).toBe('proved');
  for (const N of counts.map((count) => from + count)) {
    const { lower } = bound({ ...problem, set: { ...problem.set, N } }).tight;
    expect(at(formula, N) * (1 + 1e-9), `${formula} at N = ${N}\n${problem.problem}`).toBeGreaterThanOrEqual(lower);
  }
}

/** The files of the gallery that the manual gives a rate. */
const RATED = Array.from(
  readFileSync(new URL('../../docs/rates.md', import.meta.url), 'utf8')
    .split('## The gallery')[1]
    .matchAll(/^\| `([\w-]+)` \| `/gm),
  ([, name]) => name,
);

test('the manual lists the rates of the gallery', () => expect(RATED.length).toBeGreaterThanOrEqual(30));

test.each(RATED)('%s', (name) => expectAboveBound(file(name), rateOf(name), [0, 3]));

/** A constant, or one that changes with k and tends to it. */
const coefficient = (low, high) =>
  fc
    .tuple(decimal(low, high), fc.integer({ min: 1, max: 3 }), fc.nat(3))
    .map(([limit, a, b]) => (b === 0 ? `(${limit})` : `(${limit})*(k + ${a})/(k + ${b})`));

const CHOICES = {
  mu: fc.constantFrom(0, 0, 0.1),
  isProximal: fc.boolean(),
  step: fc.oneof({ arbitrary: coefficient(0.25, 1), weight: 3 }, coefficient(1, 2.25)),
  momentum: fc.oneof(fc.constant('0'), coefficient(0, 0.5), fc.constant('k/(k + 3)')),
  isAhead: fc.boolean(),
  measure: fc.constantFrom('F(x[N]) - F(xs)', 'min(F(x[k]) - F(xs) for k = 1:N)', 'norm(x[N] - x[N-1])^2'),
};

const methods = (choices) =>
  fc
    .record({ ...CHOICES, ...choices })
    .map(({ mu, isProximal, step, momentum, isAhead, measure }) =>
      [
        'param N = 2',
        `f, h = smooth_convex(1, ${mu}), convex()`,
        `F = ${isProximal ? 'f + h' : 'f'}`,
        'xs = minimizer(F)',
        'x[0] = point()',
        'x[-1] = x[0]',
        'assume norm(x[0] - xs)^2 <= 1',
        'for k = 0:N-1',
        `y = x[k] + ${momentum}*(x[k] - x[k-1])`,
        `z = y - ${step}*grad(f, ${isAhead ? 'y' : 'x[k]'})`,
        `x[k+1] = ${isProximal ? `prox(h, ${step}, z)` : 'z'}`,
        'end',
        `maximize ${measure}`,
      ].join('\n'),
    );

const RUNS = { numRuns: Number(process.env.RUNS ?? 8) };

// Beck and Teboulle, Theorem 3.1: with a constant step of at most 1/L the value falls as 1/N.
test('every proximal gradient method with a short constant step has a rate', () => {
  const plain = {
    step: decimal(0.25, 1).map((step) => `(${step})`),
    momentum: fc.constant('0'),
    measure: fc.constant('F(x[N]) - F(xs)'),
  };
  fc.assert(
    fc.property(methods(plain), (problem) => expectAboveBound({ problem }, rate({ problem }, { history: 0 }), [0, 5])),
    RUNS,
  );
});

test('over random methods, of which only those with a rate count', () => {
  fc.assert(
    fc.property(methods(), (problem) => {
      const result = rate({ problem }, { history: 0 });
      fc.pre(result.status !== 'none');
      expectAboveBound({ problem }, result, [0, 1, 5]);
    }),
    { ...RUNS, maxSkipsPerRun: 3 },
  );
});
