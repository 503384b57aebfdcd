// A printed theorem must be true as it is read, and its proof must define what it uses.
import { expect, test } from 'vitest';
import { explain, prove, rate } from '../../src/index.js';

const fileOf = (lines) => ({ problem: lines.flat().join('\n') });
const told = (...lines) => explain(prove(fileOf(lines)).proof);
const rated = (...lines) => explain(rate(fileOf(lines)).proof);
const start = (f = 'smooth_convex(1)') => [
  `param N = 2\nf = ${f}\nxs = minimizer(f)`,
  'x = point()\nassume norm(x - xs)^2 <= 1',
];
const loop = (step, range = '1:N') => [`for k = ${range}`, step, 'end'];
const STEP = 'x = x - grad(f, x)';
const GAP = 'maximize f(x) - f(xs)';

test('the number for a min is the whole objective', () => {
  const lines = [start(), 'y[0] = x', loop('y[k] = y[k-1] - grad(f, y[k-1])')];
  const objective = 'maximize min(f(y[k]) for k = 0:N) - f(xs)';
  expect(told(...lines, objective).text).toMatch(/Let m be the whole left side.*f\(y\[2\]\) − f\(x⋆\) − m ≥ 0/s);
  expect(rated(...lines, objective).text).toContain('Let m be the whole objective.');
});

test('an objective is taken in its place, if anything follows it or it changes a name', () => {
  const opening = ['x = point()', 'w[1] = 0*x', 'function t()', 'w[1] = x', 'return norm(x)^2', 'end'];
  const { text, latex } = told(opening, 'maximize t()', 'assume norm(w[1])^2 <= 1');
  expect(text).toMatch(/Let M = t\(\)\. Suppose that ‖w\[1\]‖² ≤ 1\..*\n {2}M ≤ /s);
  expect(latex).toContain('$M = t()$');
  expect(told(opening, 'assume norm(x)^2 <= 1', 'maximize t()').text).toMatch(/Let M = t\(\)\..*has its last/);
  expect(told(start(), GAP, STEP).text).toContain('Let M = f(x) − f(x⋆) and x ← x − ∇f(x).');
});

test('a point that must lie in a domain is named, or else all calls are spoken of', () => {
  const opening = ['param N = 2\nf = convex(lipschitz = 1)\nC = indicator()\nxs = minimizer(f + C)\nx = point()'];
  const lines = [opening, 'assume norm(x - xs)^2 <= 1', loop('x = prox(f, 1, x)'), 'maximize (f + C)(x) - (f + C)(xs)'];
  for (const { text } of [told(...lines), rated(...lines)]) expect(text).toContain('Suppose also that x[N] ∈ C. Then');
  const steps = loop('g = subgrad(f, x)\nassume norm(g)^2 <= 1\nx = x - g/2');
  expect(told(start('convex()'), steps, 'y = prox(f, 1, x)', 'maximize f(y) - f(xs)').text).toContain(
    'Suppose also that x[k−1] ∈ dom ∂f for k = 1, …, N. Then',
  );
  const { text } = told(start('convex()'), steps, 'x = prox(f, 1, x)', GAP);
  expect(text).toContain('each function is used only where it has a subgradient. Then');
  expect(text).not.toContain('line');
});

test('rounding is a hypothesis only where the bound is not shown without it', () => {
  const [theorem, proof] = told(start(), 'h = sqrt(2)', 'y = x - h*grad(f, x)', 'maximize f(y) - f(xs)').text.split(
    'Proof.',
  );
  expect(theorem).not.toMatch(/round|No smaller/);
  expect(proof).toMatch(/shown with each irrational result as the proof file rounds it.*h = 1\.41421….*true ones/);
  // For the true root this has no finite worst case.
  const jump = ['u, w, x = unknown(), unknown(), point()', 'assume u >= 0 && w <= sqrt(2)*u && norm(x)^2 <= 1'];
  expect(told(jump, 'maximize w - 1.414213562373095*u + norm(x)^2').text).toMatch(/rounds it.*Then, in every/);
  const table = (step) => explain(prove({ schedule: [step] }).proof).text;
  expect(table(Math.SQRT2)).toMatch(/an irrational one is taken as it is rounded there\. Then/);
  expect(table(1.5)).not.toContain('irrational');
});

test.each([
  ['convex()', 'y = project(f, x)', /Let y = prox\[f\]\(x\)\. Then/],
  ['convex(mu = 1, lipschitz = 1)', 'y = x', /proper, 1-strongly convex function whose .* at most 1, at each point/],
  ['quadratic(1)', 'y = x - grad(f, x)', /Let y = x − ∇f\(x\)\. Then/],
  ['smooth_convex(1)', 'y = x - sum(grad(f, x) for j = 0:1 if j != 1)', /Σ\[j = 0, …, 1; j ≠ 1\] ∇f\(x\)/],
])('%s with %s is told in the words of a paper', (f, step, expected) => {
  const { text } = told(start(f), step, 'maximize f(y) - f(xs)');
  expect(text).toMatch(expected);
  expect(text).not.toMatch(/lipschitz|project|line \d/);
});

test.each([
  ['1:N', 'x[k] = x[k−1] − ∇f(x[k−1])'],
  ['0:N-1', 'x[k+1] = x[k] − ∇f(x[k])'],
  ['2:N+1', 'x[k−1] = x[k−2] − ∇f(x[k−2])'],
])('the iterates of a loop over %s run from 0 to N, at one N and at all', (range, recurrence) => {
  const lines = [start(), loop(STEP, range), GAP];
  for (const { text } of [told(...lines), rated(...lines)]) {
    for (const part of ['Let x[0] be any point', recurrence, 'f(x[N]) − f(x⋆) ≤']) expect(text).toContain(part);
    expect(text).not.toContain('←');
  }
});

test('LaTeX spells a Cyrillic name, and keeps a short absolute value on one line', () => {
  const { latex } = told(start(), 'шаг = 1/2', 'y = x - abs(шаг - 1)*grad(f, x)', 'maximize f(y) - f(xs)');
  expect(latex).toContain(String.raw`{|\textsf{\v{s}ag} - 1|}`);
});

test('a name gets no index that an inner counter would capture', () => {
  const { text } = told(start(), loop('x = x - sum(grad(f, x) for k = 1:1)', '1:1'), GAP);
  expect(text).toContain('x ← x − Σ');
});

test('the values of a name that keeps its arrow are numbered in turn', () => {
  const { text } = told(start(), loop(`${STEP}\n${STEP}`, '1:1'), GAP);
  expect(text).toMatch(/values that x takes in turn.*x\[1\] = x\[0\] − ∇f\(x\[0\]\).*x\[2\] = x\[1\] − ∇f\(x\[1\]\)/s);
  expect(text).not.toContain('new point');
});

test('a point has the name that the bound gives it, and ⋆ goes to the solution', () => {
  expect(told(start(), loop('z = x - grad(f, x)\nx = z'), GAP).text.split('Proof.')[1]).not.toContain('z[');
  const points = 'f = smooth_convex(1)\nxs = point()\nxstar = minimizer(f)\nassume norm(xs - xstar)^2 <= 1';
  expect(told(points, 'maximize f(xs) - f(xstar)').text).toContain('f(xs) − f(x⋆) ≤');
  const fixed = 'T = nonexpansive()\np = fixed_point(T)\nz = point()\nassume norm(z - p)^2 <= 1';
  expect(told(fixed, 'maximize norm(z - T(z))^2').text).toContain('u[0] = z and u⋆ = p');
});
