import { readdirSync } from 'node:fs';
import { expect, test } from 'vitest';
import { explain, prove, verify } from '../../src/index.js';
import { example } from '../gallery.js';
import { fixture } from '../helpers.js';
import { holds } from './printed.js';

const simple = (method, options) => prove(method, { simple: true, ...options }).proof;
const told = (problem, set) => explain(prove({ problem, set }).proof);

test.each([
  ['a table', () => simple([['1'], ['1/4', '3/2']], { mu: '1/10' })],
  ['long numbers', () => prove({ schedule: [1, 1] }).proof],
  ['operators', () => simple(example('halpern', { N: 2 }))],
  ['two functions, and roots', () => simple(example('fista', { N: 3 }))],
  ['a matrix', () => prove(example('gradient-descent-quadratic', { N: 1 })).proof],
  ['an adjoint', () => prove(example('chambolle-pock', { N: 1 })).proof],
  ['a min', () => prove(example('subgradient', { N: 1 })).proof],
  ['a search', () => simple(example('conjugate-gradient', { N: 1 }))],
  ['blocks', () => simple(example('cyclic-coordinate-descent', { N: 2 }))],
  ['functions of one class', () => simple(example('sgd', { n: 2 }))],
  ['a mixing matrix', () => simple(example('gradient-tracking', { N: 2 }))],
  ['a conjugate', () => prove(example('dual-proximal-gradient', { N: 1 })).proof],
  ['several subgradients at a point', () => prove(example('alternating-projections', { N: 1 })).proof],
])('what explain prints is an identity, in short numbers: %s', (_, make) => {
  const proof = make();
  expect(holds(proof)).toEqual([true]);
  expect(holds(proof, (text) => text.replace(/^ {2}= /m, '  = 100 + '))).toEqual([false]);
  expect(explain(proof).text).not.toMatch(/\d{13}|⟨−|NaN|undefined/);
});

const STORED = ['proofs-v2', 'proofs-v3', 'released-proofs'].flatMap((folder) =>
  readdirSync(new URL(`../fixtures/${folder}`, import.meta.url)).map((file) => `${folder}/${file}`),
);

test.each(['proof-v1.json', 'proof-v1-typed.json', ...STORED])(
  '%s verifies, and its printed identities hold',
  (path) => {
    const proof = fixture(path);
    expect(verify(proof).valid).toBe(true);
    expect(holds(proof)).toEqual(proof.version === 3 ? [true, true, true] : [true]);
  },
);

test("a user's rule cites the blocks of its gradients and of its points", () => {
  const { problem } = example('convex-concave-proximal-point');
  const ofPoints = problem.replace(/^rule\(.*$/m, () =>
    [
      'rule(xi, gi, fi, xj, gj, fj) = fi - fj',
      'dot(gj, block(P, 1, xi) - block(P, 1, xj))',
      'dot(block(P, 2, gi), block(P, 2, xi - xj))',
    ].join(' - '),
  );
  const [first, second] = [problem, ofPoints].map((own) => prove({ problem: own, set: { N: 1 } }).proof);
  expect(explain(first).text).toContain('− ⟨P[1](∇F(z[j])), z[i] − z[j]⟩ − ⟨P[2](∇F(z[i])), z[i] − z[j]⟩ ≥ 0');
  expect(explain(second).text).toContain('− ⟨∇F(z[j]), P[1](z[i]) − P[1](z[j])⟩');
  expect([...holds(first), ...holds(second)]).toEqual([true, true]);
});

test("gradient descent has Drori and Teboulle's weights, in the order of k", () => {
  const { latex, fragment } = explain(simple(example('gradient-descent', { N: 4 })));
  expect(latex).toContain(fragment);
  expect(fragment).toMatch(/^\\begin\{theorem\}.*\\end\{proof\}$/s);
  expect(fragment).toContain(String.raw`x_{k+1} &= x_k - \frac{h}{L}\,\nabla f(x_k).`);
  expect(fragment).toContain(String.raw`f(x_N) - f(x_\star) \le \frac{1}{18}.`);
  // λ_k = k/(2N + 1 − k)
  expect(fragment).toContain(
    String.raw`= \tfrac{1}{8}\,Q_{0,1} + \tfrac{2}{7}\,Q_{1,2} + \tfrac{1}{2}\,Q_{2,3} + \tfrac{4}{5}`,
  );
  expect(fragment.match(/Q_\{i,j\}/g)).toHaveLength(1);
  expect(fragment).not.toMatch(/texttt|assume|grad\b/);
});

test('irrational steps have names, and what is rounded says so', () => {
  const { text } = explain(simple(example('fista', { N: 4 })));
  expect(text).toContain('y[k+1] = x[k+1] + (t[k] − 1)/s[k]·(x[k+1] − x[k]),\n  t[k+1] = s[k].');
  expect(text).toMatch(/as the proof file rounds it.*t\[1\] = 1\.61803…/);
  expect(text).toMatch(/pepcert verify checks exactly.*Rounded to 5 digits.*S ≈/s);
  const table = explain(simple({ name: 'ogm', N: 4 })).text;
  expect(table).toMatch(/h\[1, 0\] = 1\.61803….*h\[k\+1, j\]·∇f\(x\[j\]\).*shown by its first digits/s);
  expect(text + table).not.toMatch(/\d{13}/);
});

test('a point that mixing makes is named by its matrix, its list and its agent', () => {
  const problem = [
    'W = mixing(2, -1/2, 1/2)',
    'x = [point(), point()]',
    'assume norm(x[1] - x[2])^2 <= 1',
    'y = W*x',
    'w = W*(y + [x[2], 0*x[1]] + [0*x[1], x[1]])',
    'maximize norm(w[1] - w[2])^2',
  ].join('\n');
  const { text } = told(problem);
  expect(text).toContain('d[1, i] be (W·x)[i] − mean(x).');
  expect(text).toContain('d[2, i] be entry i of product number 2 with W');
  expect(text).not.toContain('new point');
});

test('Frank and Wolfe have a row for the pairs with the first point', () => {
  const { text } = explain(simple(example('frank-wolfe', { N: 4 })));
  expect(text).toMatch(/^ +\+ \S+Q\{f\}\[0, 2\] \+ \S+Q\{f\}\[0, 3\] \+ \S+Q\{f\}\[0, 4\]$/m);
});
