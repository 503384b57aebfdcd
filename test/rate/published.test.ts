// Rates beside those of the papers: tight, exact, ill-conditioned, and with floors, means and regret.
import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { bound, rate, verify } from '../../src/index.js';
import { at, file, onConvex, rateOf } from './cases.js';

const theorem = (name) => ({
  problem: readFileSync(new URL(`../fixtures/theorems/${name}.pep`, import.meta.url), 'utf8'),
});

// Drori and Teboulle, and Taylor, Hendrickx and Glineur.
test.each([
  ['gradient-descent', (N) => 1 / (4 * N + 2)],
  ['proximal-point', (N) => 1 / (4 * N)],
])('%s gets its true worst case', (name, worst) => {
  for (const N of [1, 7, 1000]) expect(at(rateOf(name).formula, N) / worst(N)).toBeCloseTo(1, 12);
});

test('proximal gradient gets its true worst case, 1/(4N)', () => {
  const { problem } = onConvex('for k = 0:N-1', 'x[k+1] = prox(h, 1, x[k] - grad(f, x[k]))', 'end');
  const composite = problem.replace('xs = minimizer(f)', 'h = convex()\nF = f + h\nxs = minimizer(F)');
  expect(rate({ problem: `${composite}\nmaximize F(x[N]) - F(xs)` }, { order: 1 }).formula).toBe('1/(4*N)');
});

// Van Scoy, Freeman and Lynch: ρ = (1 − √(μ/L))². Rockafellar: ρ = 1/(1 + γμ)².
test.each([
  ['triple momentum', file('triple-momentum', { mu: '1/25' }), 16 / 25],
  ['a resolvent', theorem('resolvent'), 100 / 121],
])('the ρ of %s is exact', (_, problem, rho) => expect(rate(problem).rho).toBeCloseTo(rho, 14));

const NESTEROV = { mu: '1e-6', beta: '999/1001', gamma: '999/1001' };

test.each([
  ['triple-momentum', { mu: '1/2500' }, 0.9604],
  ['triple-momentum', { mu: '1e-4' }, 0.9801],
  ['momentum', NESTEROV, 0.999],
])('%s at %j is within 2e-4 of its known ρ', (name, set, rho) =>
  expect(rate(file(name, set), { order: 'linear' }).rho).toBeLessThanOrEqual(rho + 2e-4),
);

// Each is the published bound at the file's own parameters.
test.each([
  ['subgradient-mean', '2/N + 1/8', false],
  ['sgd-noise-floor', '0.95^N + 5', false],
  ['sgd-convex-mean', '1/N + 1/2', false],
  ['online-constant-step', '1 + N/4', false],
  ['heavy-ball-quadratic', '(1 + 1.5*N)^2*0.25^N', true],
  ['prox-mean', '1/(2*N)', true],
  ['splitting-gap', '1/N', true],
])('%s is within a factor of 2 of %s at N = 100', (name, published, tendsToZero) => {
  const { formula, from, rho, order, constant, proof } = rate(theorem(name));
  expect(at(formula, 100)).toBeLessThanOrEqual(2 * at(published, 100));
  const { lower } = bound({ ...theorem(name), set: { N: from + 1 } }).tight;
  expect(at(formula, from + 1) * (1 + 1e-9)).toBeGreaterThanOrEqual(lower);
  expect([rho, order, constant].some((own) => own !== undefined)).toBe(tendsToZero);
  expect(verify(proof)).toMatchObject({ valid: true, formula });
});

test('a fixed ρ buys a usable constant', () => {
  const { formula, rho } = rate(theorem('heavy-ball-quadratic'), { rho: '1/2' });
  expect(rho).toBe(0.5);
  // The worst case at N = 1 is 25/16.
  expect(at(formula, 1)).toBeGreaterThanOrEqual(25 / 16);
  expect(at(formula, 1)).toBeLessThan(10);
});

test('the ρ that a note offers has a much smaller constant', () => {
  const { formula, notes } = rate(theorem('heavy-ball-quadratic'), { simple: true });
  const [, rho] = /--rho ([\d/.]*\d)/.exec(notes.join(' '));
  expect(at(rate(theorem('heavy-ball-quadratic'), { rho }).formula, 0)).toBeLessThan(at(formula, 0) / 5);
});

test('a ρ below the true one has no proof', () =>
  expect(rate(theorem('resolvent'), { rho: 0.8, history: 0 }).status).toBe('none'));
