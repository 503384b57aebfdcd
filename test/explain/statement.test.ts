// A printed theorem must be true as it is read, and its proof must define what it uses.
import { describe, expect, test } from 'vitest';
import { explain, prove, rate } from '../../src/index.js';
import { example } from '../gallery.js';
import { faultsOfRate, holds } from './printed.js';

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
  expect(told(...lines, objective).text).toMatch(/Let m be the whole objective.*f\(y\[2\]\) − f\(x⋆\) − m ≥ 0/s);
  expect(rated(...lines, objective).text).toContain('Let m be the whole objective.');
});

test('an objective is taken in its place, if anything follows it or it changes a name', () => {
  const opening = ['x = point()', 'w[1] = 0*x', 'function t()', 'w[1] = x', 'return norm(x)^2', 'end'];
  const { text, latex } = told(opening, 'maximize t()', 'assume norm(w[1])^2 <= 1');
  expect(text).toMatch(/Let M = t\(\)\. Suppose that ‖w\[1\]‖² ≤ 1\..*\n {2}M ≤ /s);
  expect(latex).toContain('$M = t()$');
  expect(told(opening, 'assume norm(x)^2 <= 1', 'maximize t()').text).toMatch(/Let M = t\(\)\..*has its last/);
  expect(told(start(), GAP, STEP).text).toContain('Let M = f(x) − f(x⋆) and x′ = x − ∇f(x).');
});

test('a point that must lie in a domain is named, or else all calls are spoken of', () => {
  const opening = ['param N = 2\nf = convex(lipschitz = 1)\nC = indicator()\nxs = minimizer(f + C)\nx = point()'];
  const lines = [opening, 'assume norm(x - xs)^2 <= 1', loop('x = prox(f, 1, x)'), 'maximize (f + C)(x) - (f + C)(xs)'];
  for (const { text } of [told(...lines), rated(...lines)]) expect(text).toContain('Suppose that x[N] ∈ C.');
  const steps = loop('g = subgrad(f, x)\nassume norm(g)^2 <= 1\nx = x - g/2');
  expect(told(start('convex()'), steps, 'y = prox(f, 1, x)', 'maximize f(y) - f(xs)').text).toContain(
    'suppose that x[k−1] ∈ dom ∂f,',
  );
  const within = ['G(v) = subgrad(f, v)', loop('g = G(x)\nassume norm(g)^2 <= 1\nx = x - g/2')];
  const { text } = told(start('convex()'), ...within, 'x = prox(f, 1, x)', GAP);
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
  expect(text).toContain('x[k] = x[k−1] − Σ[k′ = 1, …, 1] ∇f(x[k−1])');
});

test('the values of a name that keeps its arrow are numbered in turn', () => {
  const again = loop('y[0] = y[0] - grad(f, y[0])');
  const { proof } = prove(fileOf([start(), 'y[0] = x', again, 'maximize f(y[0]) - f(xs)']));
  expect(explain(proof).text).toMatch(/y\[0\] ← y\[0\] − ∇f.*takes in turn.*y′\[0, 2\] = y′\[0, 1\] − ∇f/s);
  expect(holds(proof)).toEqual([true]);
});

test('a point has the name that the bound gives it, and ⋆ goes to the solution', () => {
  expect(told(start(), loop('z = x - grad(f, x)\nx = z'), GAP).text.split('Proof.')[1]).not.toContain('z[');
  const points = 'f = smooth_convex(1)\nxs = point()\nxstar = minimizer(f)\nassume norm(xs - xstar)^2 <= 1';
  expect(told(points, 'maximize f(xs) - f(xstar)').text).toContain('f(xs) − f(x⋆) ≤');
  const fixed = 'T = nonexpansive()\np = fixed_point(T)\nz = point()\nassume norm(z - p)^2 <= 1';
  expect(told(fixed, 'maximize norm(z - T(z))^2').text).toContain('Q[p, z]');
});

test.each([
  ['a start', ['y = x', loop('y = y - grad(f, y)'), 'x = y - grad(f, y)', GAP], 'x′ = y[N] − ∇f(y[N])'],
  [
    'an anchor',
    ['a = x', loop('x = a/(k + 1) + k/(k + 1)*(x - 2*grad(f, x))'), 'a = grad(f, x)', 'maximize norm(a)^2'],
    'a′ = ∇f(x[N])',
  ],
  ['a sum', ['s = 0', loop(`${STEP}\ns = s + x`), 's = s/N', 'maximize f(s) - f(xs)'], 's′ = s[N]/N'],
  ['an iterate', [loop(STEP), STEP, GAP], 'x′ = x[N] − ∇f(x[N])'],
  [
    'an entry',
    ['y[0] = x', loop('y[k] = y[k-1] - grad(f, y[k-1])'), 'y[N] = y[N] - grad(f, y[N])', 'maximize f(y[N]) - f(xs)'],
    '′ be y as the loop leaves it',
  ],
  ['a function', [loop(STEP), 'f = 2*f', GAP], 'f′ = 2·f'],
])('%s that the ending sets again has two names', (_, lines, line) => {
  const { proof } = prove(fileOf([start(), ...lines]), { claim: '10/N' });
  expect(explain(proof).text).toContain(line);
  expect(faultsOfRate(proof)).toEqual([]);
});

test('a value within a round is not taken for the one that the round leaves', () => {
  const { proof, potential, where } = rate(fileOf([start(), loop(`${STEP}/2\n${STEP}/2`), GAP]), { simple: true });
  expect(potential).toContain('norm(x[k] - xs)^2');
  expect([potential, ...where].join()).not.toContain('x′[k] ');
  expect(explain(proof).text).toContain('x′[k+1] = x[k] − 1/2·∇f(x[k])');
  expect(faultsOfRate(proof)).toEqual([]);
});

test("a class's own minimiser has one name in all the identities of a rate", () => {
  const { text } = explain(rate(example('proximal-gradient-quadratic')).proof);
  expect(text).toMatch(/Let p be the minimiser of f\..*⟨x\[i\] − p, ∇f\(x\[j\]\)⟩/s);
});

test('a potential is in the values of the loop, and a new entry replaces nothing', () => {
  expect(rate(fileOf([start(), loop(STEP), STEP, GAP])).potential).toContain('norm(x[k] - xs)^2');
  const lines = [start(), 'y[0] = x', loop('y[k] = y[k-1] - grad(f, y[k-1])'), 'y[N+1] = y[N] - grad(f, y[N])'];
  expect(rated(...lines, 'maximize f(y[N+1]) - f(xs)').text).not.toContain('′');
});

test('a counter that is read after its loop is its last value', () => {
  const lines = [start(), loop(STEP, '0:N-1'), 'maximize (f(x) - f(xs))/(k + 1)'];
  for (const { text } of [told(...lines), rated(...lines)]) expect(text).toContain('(f(x[N]) − f(x⋆))/(N − 1 + 1) ≤');
  const again = [loop(STEP), 'maximize sum(k*(f(x) - f(xs)) for k = 1:N)'];
  expect(told(start(), ...again).text).toContain('Σ[k = 1, …, N] k·(f(x[N]) − f(x⋆)) ≤');
});

test('an index is worked out where a loop starts below 0', () => {
  expect(rated(start(), loop(STEP, '-2:N'), GAP).text).toContain('Let x[−3] be any point');
  expect(told(start(), loop(STEP, '-2:N-2'), GAP).text).toMatch(/Let x\[0\] be any point.*f\(x\[N\+1\]\) − f\(x⋆\) ≤/s);
});

test('a minimiser is not supposed to lie in a domain, however often it is used', () => {
  const opening = 'param N = 2\nf = smooth_convex(1)\nh = convex()\nF = f + h\nxs = minimizer(F)\nx = point()';
  const steps = loop('v[k] = (f + h)(x) - (f + h)(xs)\nx = prox(h, 1, x - grad(f, x))', '0:N-1');
  const { text } = told(opening, 'assume norm(x - xs)^2 <= 1', steps, 'maximize min(v[k] for k = 0:N-1)');
  expect(text).toContain('suppose that x[k] ∈ dom ∂h,');
  expect(text).not.toContain('x⋆ ∈');
});

test('a start that the opening replaces has a name of its own', () => {
  expect(rated(start(), STEP, loop(STEP, '1:N-1'), GAP).text).toMatch(/Let x′ be any point.*x\[1\] = x′ − ∇f\(x′\)/s);
});

describe('a theorem says what the file says', () => {
  test.each([
    [
      'y = x\nfor k = 1:2\n  y = y - grad(f, y)\nend',
      /Let y\[0\] = x\..*y\[k\] = y\[k−1\] − ∇f\(y\[k−1\]\).*f\(y\[2\]\)/s,
    ],
    ['for k = 1:2\n  y = x - k*grad(f, x)/2\nend', /y\[k\] = x − k·∇f\(x\)\/2.*f\(y\[2\]\)/s],
    [
      'y = x\nfor k = 1:2\n  y = y - grad(f, y)\n  y = (x + y)/2\nend',
      /y′\[k\] = y\[k−1\] − ∇f\(y\[k−1\]\),\n {2}y\[k\] = \(x \+ y′\[k\]\)\/2/,
    ],
    [
      'y = x\nnext() = y - grad(f, y)\nfor k = 1:2\n  y = next()\nend',
      /next\(y\) = y − ∇f\(y\).*y\[k\] = next\(y\[k−1\]\)/s,
    ],
    ['y = 1 > 2 ? x : x - (1 - (1/2 - 1/4))*grad(f, x)', /x if 1 > 2, else x − \(1 − \(1\/2 − 1\/4\)\)·∇f\(x\)/],
    ['y = x - (-1/2)^2*grad(f, x)/(2*3)', /\(−1\/2\)²·∇f\(x\)\/\(2·3\)/],
    ['if 1 > 2\n  y = x\nelse\n  y = x - grad(f, x)\nend', /≤ 1\. Let y = x − ∇f\(x\)\. Then/],
    ['y = prox(f, y = x, gamma = 2)', /y = prox\[2·f\]\(x\)/],
    ['prox(a) = a - grad(f, a)\ny = prox(x)', /y = prox′\(x\)/],
    ['mu, μ = 1/2, 1/4\ny = x - (mu + μ)*grad(f, x)', /\(mu \+ μ\)/],
    ['y = x - 0.12345678901234567*grad(f, x)', /x − 0\.123456…·∇f/],
  ])('%s', (lines, expected) => {
    expect(told(start(), lines, 'maximize f(y) - f(xs)').text).toMatch(expected);
  });

  test('with the values that were set, and the classes that they make', () => {
    const { problem } = example('fast-gradient-rational');
    expect(explain(prove({ problem, set: { N: 1, L: '1/2' } }).proof).text).toMatch(
      /N = 1, L = 1\/2 and μ = 0\. Let f be an L-smooth convex/,
    );
    expect(explain(prove({ problem, set: { N: 1, mu: 0.25 } }).proof).text).toContain('L-smooth, μ-strongly convex');
  });

  test('with names as they stand at the end, and new ones that are not taken', () => {
    const problem =
      'f, g = smooth_convex(1), smooth_convex(4)\nf, g = g, f\nQ, m = point(), point()\nassume norm(Q - m)^2 <= 1\nmaximize min(norm(grad(f, Q) - grad(f, m))^2, 20*norm(Q - m)^2)';
    const { text } = explain(prove({ problem }, { simple: true }).proof);
    expect(text).toMatch(
      /let g be a 4-smooth.*f′ = g.*∇f′\(Q\).*≤ 16.*Let t be the whole objective.*R\[v, w\] = g\(v\)/s,
    );
  });
});
