import katex from 'katex';
import { expect, test } from 'vitest';
import { explain, prove, rate } from '../../src/index.js';
import { perform } from '../../src/web/worker/jobs.js';
import { fixture } from '../helpers.js';
import { file, rateOf, SOURCES } from '../rate/cases.js';
import { faultsOfRate, holds } from './printed.js';

const stored = (name) => fixture(`proofs-v3/${name}.json`);
const ALL = [true, true, true];

test.each([
  'gradient-descent',
  'halpern',
  'fast-gradient-rational',
  'accelerated-proximal-point-monotone',
  'extragradient',
  'heavy-ball',
  'heavy-ball-best-iterate',
  'frank-wolfe-feasible',
  'alternating-projections',
  'gradient-descent-quadratic',
])('the three identities printed for %s hold', (name) => {
  expect(faultsOfRate(rateOf(name).proof)).toEqual([]);
});

test('so do those of triple momentum', () =>
  expect(faultsOfRate(rateOf('triple-momentum', { mu: '1/25' }).proof)).toEqual([]));

test.each(['halpern', 'frank-wolfe', 'best-iterate', 'heavy-ball', 'gradient-descent-quadratic'])(
  'those printed for %s in version 3 hold',
  (name) => expect(holds(stored(name))).toEqual(ALL),
);

test("a conjugate's subgradient has one name in the potential and in every identity", () => {
  const { proof, where } = rateOf('dual-proximal-gradient');
  expect(where).toContain('y[k] = y[k-1] + grad(conjugate(f), q[k]) - subgrad(conjugate(g), y[k])');
  expect(faultsOfRate(proof)).toEqual([]);
});

const loop = (opening, step, objective) => ({
  problem: [
    'param N = 2',
    ...opening,
    'x[0] = point()',
    'assume norm(x[0] - xs)^2 <= 1',
    `for i = 0:N-1\n  x[i+1] = ${step}\nend`,
    `maximize ${objective}`,
  ].join('\n'),
});

test.each([
  [
    'functions of one class',
    loop(
      ['f = [smooth_convex(1, 1/2) for a = 1:2]', 'xs = minimizer(sum(f))'],
      'x[i] - grad(mean(f), x[i])',
      'norm(x[N] - xs)^2',
    ),
    /With φ any of f\[1\] and f\[2\].*Q\{φ\}\[a, j\] = .*Q\{f\[2\]\}\[⋆, i\]/s,
  ],
  [
    'blocks',
    loop(
      ['P = partition(2)', 'f = block_smooth_convex(P, [1, 1])', 'xs = minimizer(f)'],
      'x[i] - grad(f, x[i])/2',
      'f(x[N]) - f(xs)',
    ),
    /‖P\[1\]\(∇f\(x\[a\]\)\) − P\[1\]\(∇f\(x\[j\]\)\)‖²/,
  ],
  [
    'an adjoint and a matrix',
    loop(['Q = linear(1)', 'xs = 0'], 'x[i] - adjoint(Q, Q(x[i]))', 'norm(Q(x[N]))^2'),
    /^(?=.*\[v, w\] = ⟨Q\(v\), w⟩ − ⟨v, Qᵀ\(w\)⟩ = 0).*positive semidefinite matrix/s,
  ],
])('a rate cites the rules of %s', (_, problem, expected) => {
  const { proof } = rate(problem);
  expect(explain(proof).text).toMatch(expected);
  expect(faultsOfRate(proof)).toEqual([]);
});

test.each([
  ['a rule', 'fista', 'f(v) − f(w) − ⟨', 'f(v) − f(w) + ⟨'],
  ['a citation', 'fista', 'Q{h}[k, k+1]', 'Q{h}[k+1, k]'],
  ['what holds at the solution', 'optimized-gradient', '∇f(x⋆) = 0', '∇f(x⋆) = 1'],
])('a misprint in %s would show', (_, name, right, wrong) => {
  expect(holds(stored(name))).toEqual(ALL);
  expect(holds(stored(name), (text) => text.replace(right, wrong))[1]).toBe(false);
});

test('gradient descent reads as in a textbook', () => {
  const { text, latex, bound, inequalities } = explain(
    prove(file('gradient-descent'), { claim: '1/(2*(N + 1))' }).proof,
  );
  expect([bound, inequalities]).toEqual(['1/(2*(N + 1))', 3]);
  expect(text).toContain('V[k] = k·(f(x[k]) − f(x⋆)) − 1/2 + 1/2·‖x[k] − x⋆‖²');
  expect(text).toContain('x[k+1] = x[k] − ∇f(x[k])');
  expect(text.match(/⟨∇f\(x\[j\]\)/g)).toHaveLength(1);
  expect(text).toContain('Q[i, j] = f(x[i]) − f(x[j]) − ⟨∇f(x[j]), x[i] − x[j]⟩ − 1/2·‖∇f(x[i]) − ∇f(x[j])‖² ≥ 0');
  expect(text).toContain('Q[k, k+1]');
  expect(latex).toContain('Q_{\\star,k}');
  expect(latex).toMatch(/^\\documentclass.*\\lVert x_k - x_\\star\\rVert\^2.*\\end\{document\}$/s);
});

test('squares that would fill pages are a remainder, which is marked', () => {
  const { text } = explain(stored('long-squares'));
  expect(text).toMatch(/\+ S\[1\]\.\n\nThe remainder S\[1\] is a sum of squares, as pepcert verify checks exactly/);
  expect(text.length).toBeLessThan(7000);
  expect(explain(stored('halpern')).text).not.toContain('remainder');
});

test('a proof that is not valid is not explained', () => {
  const { proof } = rateOf('halpern');
  expect(() => explain({ ...proof, bound: '2/(N + 1)^2' })).toThrow(/not valid \(end/);
});

test('the page finds a rate whatever its field for N holds, typesets it in any names, and checks it', () => {
  const cardOf = (job) => {
    const messages = [];
    perform(job, (message) => messages.push(message));
    return messages.at(-1).card;
  };
  const problem = SOURCES['gradient-descent'].replaceAll('xs', 'x_ß′');
  const { badge, paragraphs, downloads } = cardOf({ kind: 'rate', subject: { problem, set: { N: '7' } }, last: '2' });
  expect(badge).toBe('proved');
  const formulas = paragraphs.flatMap(({ lines }) => lines.flat()).filter(({ kind }) => kind === 'math');
  expect(formulas.length).toBeGreaterThan(20);
  for (const { text } of formulas) expect(() => katex.renderToString(text, { strict: false })).not.toThrow();
  const check = (text) => cardOf({ kind: 'check', name: 'p', bytes: new TextEncoder().encode(text) });
  expect(check(downloads[0].text)).toMatchObject({ badge: 'valid', paragraphs });
  expect(check(downloads[0].text.replace('"bound": "1/', '"bound": "0.5/')).badge).toBe('rejected');
});

test.each(['heavy-ball', 'fista'])(
  'the rate of %s is a theorem about every N, with no listing and no long number',
  (name) => {
    const proof = fixture(`proofs-v3/${name}.json`);
    const { text, latex, fragment } = explain(proof);
    expect(text).toMatch(/For k = 0, …, N − 1, let.*for every N ≥ \d/s);
    expect(text + latex).not.toMatch(/\d{13}|\bN = \d|maximize|\bxs\b/);
    expect(text.includes('shown by its first digits')).toBe(/\d…/.test(text));
    expect(fragment).toMatch(/^\\begin\{theorem\}.*\\end\{proof\}$/s);
  },
);
