import { spawnSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import katex from 'katex';
import { describe, expect, test } from 'vitest';
import { BUILT_IN_NAMES } from '../../language/evaluate/builtins.js';
import { Rational } from '../../language/numbers/rational.js';
import { readable } from '../../src/analysis/explain.js';
import { digitsOf } from '../../src/digits.js';
import { explanationText } from '../../src/formats/explanation.js';
import { CLASS_NAMES } from '../../src/formats/paper/classes.js';
import { broken, widthOf } from '../../src/formats/paper/lines.js';
import { explain, prove } from '../../src/index.js';
import { passagesOf } from '../../src/web/worker/passages.js';
import { sandbox } from '../cli/command.js';
import { example } from '../gallery.js';
import { fixture } from '../helpers.js';
import { sidesOf } from './printed.js';

const simple = (method, options) => prove(method, { simple: true, ...options }).proof;
const told = (problem, set) => explain(prove({ problem, set }).proof);
const START = 'f = smooth_convex(1)\nxs = minimizer(f)\n';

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
  ['several subgradients at a point', () => prove(example('alternating-projections', { N: 1 })).proof],
])('what explain prints is an identity, in short numbers: %s', (_, make) => {
  const argument = readable(make());
  const definitions = argument.definitions.map((own) => ({ ...own, isStated: false }));
  const text = explanationText({ ...argument, definitions });
  const tolerance = /…·|≈/.test(text) ? 1e-3 : 1e-10;
  fc.assert(
    fc.property(fc.infiniteStream(fc.integer({ min: -99, max: 99 })), (stream) => {
      const { left, right, size } = sidesOf(text, () => stream.next().value / 50);
      expect(Math.abs(left - right)).toBeLessThan(tolerance * size);
    }),
    { numRuns: 5 },
  );
  let count = 0;
  const { left, right } = sidesOf(text.replace(/^ {2}= /m, '  = 1 + '), () => Math.cos(++count) / 9);
  expect(right - left).toBeCloseTo(1, 2);
  expect(text).not.toMatch(/\d{13}|⟨−|NaN|undefined/);
  const formulas = passagesOf(argument).flatMap(({ lines }) => lines.flat().filter(({ kind }) => kind === 'math'));
  for (const formula of formulas) expect(() => katex.renderToString(formula.text, { strict: false })).not.toThrow();
});

test("gradient descent has Drori and Teboulle's weights, in the order of k", () => {
  const { latex, fragment } = explain(simple(example('gradient-descent', { N: 4 })));
  expect(latex).toContain(fragment);
  expect(fragment).toMatch(/^\\begin\{theorem\}.*\\end\{proof\}$/s);
  expect(fragment).toContain(String.raw`x_{k+1} &= x_k - \tfrac{h}{L}\,\nabla f(x_k).`);
  expect(fragment).toContain(String.raw`f(x_N) - f(x_\star) \le \tfrac{1}{18}.`);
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
  expect(text).toContain('d[1, i] = (W·x)[i] − mean(x),\n  d[2, i] = (W·z[1])[i] − mean(z[1]).');
  expect(text).toContain('y[1] = 1/2·x[1] + 1/2·x[2] + d[1, 1],\n  z[1, 1] = y[1] + x[2]');
  expect(text).not.toContain('new point');
});

test('Frank and Wolfe have a row for the pairs with the first point', () => {
  const { text } = explain(simple(example('frank-wolfe', { N: 4 })));
  expect(text).toMatch(/^ +\+ \S+Q\{f\}\[0, 2\] \+ \S+Q\{f\}\[0, 3\] \+ \S+Q\{f\}\[0, 4\]$/m);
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
      /y ← y − ∇f\(y\),\n {2}y ← \(x \+ y\)\/2.*each name has its last/s,
    ],
    ['y = x\nnext() = y - grad(f, y)\nfor k = 1:2\n  y = next()\nend', /y ← next\(\)/],
    ['y = 1 > 2 ? x : x - (1 - (1/2 - 1/4))*grad(f, x)', /x if 1 > 2, else x − \(1 − \(1\/2 − 1\/4\)\)·∇f\(x\)/],
    ['y = x - (-1/2)^2*grad(f, x)/(2*3)', /\(−1\/2\)²·∇f\(x\)\/\(2·3\)/],
    ['if 1 > 2\n  y = x\nelse\n  y = x - grad(f, x)\nend', /≤ 1\. Let y = x − ∇f\(x\)\. Then/],
    ['y = prox(f, y = x, gamma = 2)', /y = prox\[2·f\]\(x\)/],
    ['prox(a) = a - grad(f, a)\ny = prox(x)', /y = prox\(x\)/],
    ['mu, μ = 1/2, 1/4\ny = x - (mu + μ)*grad(f, x)', /\(mu \+ μ\)/],
    ['y = x - 0.12345678901234567*grad(f, x)', /x − 0\.123456…·∇f/],
  ])('%s', (lines, expected) => {
    const problem = `${START}x = point()\nassume norm(x - xs)^2 <= 1\n${lines}\nmaximize f(y) - f(xs)`;
    expect(told(problem).text).toMatch(expected);
  });

  test('with the values that were set, and the classes that they make', () => {
    const { problem } = example('fast-gradient-rational');
    expect(told(problem, { N: 1, L: '1/2' }).text).toMatch(/N = 1, L = 1\/2 and μ = 0\. Let f be an L-smooth convex/);
    expect(told(problem, { N: 1, mu: 0.25 }).text).toContain('L-smooth, μ-strongly convex');
  });

  test('with names as they stand at the end, and new ones that are not taken', () => {
    const problem =
      'f, g = smooth_convex(1), smooth_convex(4)\nf, g = g, f\nQ, m = point(), point()\nassume norm(Q - m)^2 <= 1\nmaximize min(norm(grad(f, Q) - grad(f, m))^2, 20*norm(Q - m)^2)';
    const { text } = explain(simple({ problem }));
    expect(text).toMatch(/\(f, g\) ← \(g, f\).*≤ 16.*Let t be the whole left side.*R\[i, j\] = f\(u\[i\]\)/s);
    expect(text).not.toContain('∇g');
  });

  test('of every class', () => {
    const last = BUILT_IN_NAMES.indexOf('grad');
    expect(CLASS_NAMES.toSorted()).toEqual(BUILT_IN_NAMES.slice(0, last).toSorted());
  });
});

test('a number is written exactly, or by its first digits', () => {
  const whole = fc.bigInt({ min: 1n, max: 10n ** 30n });
  fc.assert(
    fc.property(whole, whole, fc.nat(30), fc.nat(30), (p, q, a, b) => {
      const value = new Rational(p / 10n ** BigInt(a) + 1n, q / 10n ** BigInt(b) + 1n);
      const text = digitsOf(value);
      const read = (last) => Rational.parse(text.replace('…', last)).minus(value).sign;
      expect(text).not.toMatch(/\d{13}/);
      if (text.includes('…')) expect([read('') <= 0, read('9'.repeat(70))]).toEqual([true, 1]);
      else expect(read('')).toBe(0);
    }),
  );
  expect(
    ['0.49999999999999999', '0.5000000000000001', '1/3', '0.6561', '5e14', '1.25e13'].map((text) =>
      digitsOf(Rational.parse(text)),
    ),
  ).toEqual(['0.499999…', '0.500000…', '1/3', '0.6561', '5e14', '1.25e13']);
});

test('a long line is broken outside its brackets, and loses nothing', () => {
  const terms = Array.from(
    { length: 20 },
    (_, k) => String.raw`\tfrac{1}{${k + 2}}\,\lVert x_{${k}} - x_\star\rVert^2`,
  );
  const lines = broken(terms.join(' + '), 300);
  expect(lines.join(' ')).toBe(terms.join(' + '));
  for (const line of lines) expect([widthOf(line) <= 300, line.endsWith('^2')]).toEqual([true, true]);
});

test("the user's text stays text in LaTeX, and a false proof is not explained", () => {
  const { problem } = example('proximal-point');
  const proof = simple({ problem: `# \\input{secret} $ %\n${problem.replaceAll('gamma', 'my_step')}`, set: { N: 1 } });
  expect(explain(proof).latex).not.toMatch(/\\input|my_step/);
  expect(() => explain({ ...proof, upper: { ...proof.upper, bound: '1/5' } })).toThrow(/not valid/);
});

test('--standalone gives a document, which pdflatex sets within the margins if it is installed', () => {
  const { run, folder } = sandbox();
  writeFileSync(join(folder, 'p.json'), JSON.stringify(simple(example('fista', { N: 3 }))));
  const { stdout } = run('explain p.json --format latex --standalone');
  expect(stdout).toMatch(/^\\documentclass\{article\}\n\\usepackage\{amsmath\}\n\\newtheorem/);
  expect(run('explain p.json --format latex').stdout).toBe(stdout);
  expect(run('explain p.json --fragment').stdout).toMatch(/^\\begin\{theorem\}/);
  expect(run('explain p.json --format text --standalone')).toMatchObject({ status: 2, stdout: '' });
  writeFileSync(join(folder, 'p.tex'), stdout);
  const latex = spawnSync('pdflatex', ['-interaction=nonstopmode', 'p.tex'], { cwd: folder, encoding: 'utf8' });
  if (!latex.error) expect([latex.status, latex.stdout.includes('Overfull')]).toEqual([0, false]);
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
