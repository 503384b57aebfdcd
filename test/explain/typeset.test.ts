import { spawnSync } from 'node:child_process';
import { readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import katex from 'katex';
import { evaluate } from 'mathjs';
import { expect, test } from 'vitest';
import { Rational } from '../../language/numbers/rational.js';
import { ROOT } from '../../scripts/command.js';
import { digitsOf } from '../../src/digits.js';
import { arithmetic } from '../../src/explain/formula.js';
import { sourceOf } from '../../src/explain/source.js';
import { broken, widthOf } from '../../src/explain/write/lines.js';
import { MARKDOWN } from '../../src/explain/write/markdown.js';
import { PLAIN } from '../../src/explain/write/text.js';
import { Typesetter } from '../../src/explain/write/typeset.js';
import { explain, prove, rate } from '../../src/index.js';
import { sandbox } from '../cli/command.js';
import { example } from '../gallery.js';
import { fixture } from '../helpers.js';
import { testWith } from '../installed.js';

const simple = (method) => prove(method, { simple: true }).proof;
const withoutCode = (markdown) => markdown.replace(/(`+).*?\1/g, '');
const MATH = /\$\$(.*?)\$\$|\$(.*?)\$/gs;

function expectTypeset(markdown) {
  const formulas = [...withoutCode(markdown).matchAll(MATH)].map(([, display, inline]) => display ?? inline);
  expect(formulas.length).toBeGreaterThan(3);
  for (const formula of formulas) katex.renderToString(formula, { strict: false });
  expect(withoutCode(markdown).replace(MATH, '')).not.toMatch(/[$\\<]/);
}

test('a theorem with awkward names is typeset, and stands apart from its proof', () => {
  const problem = `# $ <b> \\end{aligned}
my_f = smooth_convex(1)
x_best = minimizer(my_f)
ξ_0 = point()
assume norm(ξ_0 - x_best)^2 <= 1
x′ = ξ_0 - 3/2*grad(my_f, ξ_0)
maximize my_f(x′) - my_f(x_best)`;
  const { proof } = prove({ problem }, { simple: true });
  const { markdown, theorem } = explain(proof);
  expectTypeset(markdown);
  expect(theorem).toMatch(/^\*\*Theorem.*\\le \\frac\{1\}\{8\}/s);
  expect(markdown.slice(theorem.length)).toMatch(/^\n\n\*\*Proof/);
  expect(sandbox({ 'p.json': JSON.stringify(proof) }).run('explain p.json --format markdown').stdout).toBe(
    `${markdown}\n`,
  );
});

const STORED = ['proofs-v2', 'proofs-v3', 'released-proofs'].flatMap((folder) =>
  readdirSync(join(ROOT, 'test/fixtures', folder)).map((file) => `${folder}/${file}`),
);

test.each(STORED)('%s is typeset', (path) => {
  const { markdown, theorem } = explain(fixture(path));
  expectTypeset(markdown);
  expect(markdown.slice(theorem.length)).toMatch(/^\n\n\*\*Proof/);
});

test("users' text stays text", () => {
  expect(MARKDOWN.words('a*b <i> $x$')).toBe('a&#42;b &#60;i&#62; `$`x`$`');
});

/** A proof about points with these names. */
const named = (...names) =>
  prove({
    problem: [
      ...names.map((name) => `${name} = point()\nassume norm(${name})^2 <= 1`),
      `maximize norm(${names.join(' + ')})^2`,
    ].join('\n'),
  }).proof;

const NAMES = [
  ['x₀', 'x_0'],
  ['x̂', '\\hat{x}'],
  ['x̄', '\\bar{x}'],
  ['ℓ', '\\ell'],
  ['x̅', '\\overline{x}'],
  ['x̲', '\\underline{x}'],
];

test.each(NAMES)('the name %s is set as %s', (name, expected) => {
  const { fragment, markdown } = explain(named(name));
  for (const text of [fragment, markdown]) {
    expect(text).toContain(`Let $${expected}$`);
    expect(text).not.toMatch(/U\+|\P{ASCII}/u);
  }
  expectTypeset(markdown);
});

test('names that differ are set differently', () => {
  const names = ['γ0', 'gamma0', 'x0', 'x_0', 'x₀'];
  const { text, theorem } = explain(named(...names));
  for (const own of [text, theorem])
    expect(new Set(own.match(/(?<=Let )[^,]*?(?= be any point)/g)).size).toBe(names.length);
  const problem = 'gamma[0] = 1/2\nγ0 = 1/4\nx = point()\nassume norm(x)^2 <= gamma[0] + γ0\nmaximize norm(x)^2';
  expect(explain(prove({ problem }).proof).text).toContain('≤ gamma[0] + γ[0].');
});

test('a power of a number with an exponent has one superscript', () => {
  const problem = [
    'param N = 1\nx = point()\nassume norm(x)^2 <= 1',
    'for k = 1:N\n  x = x/2\nend\nmaximize norm(x)^2',
  ].join('\n');
  const { proof } = rate({ problem }, { order: 'linear' });
  const { markdown } = explain({ ...proof, bound: '25e-2^N' });
  expect(markdown).toContain('\\le 0.25^N.');
  expectTypeset(markdown);
  const tiny = explain(prove({ problem: problem.replace('x/2', '25e-20^N*x') }).proof).markdown;
  expect(tiny).toContain('(2.5{\\cdot}10^{-19})^N');
  expectTypeset(tiny);
});

test('a bound is set as a full fraction, and a coefficient as a small one', () => {
  const { fragment } = explain(fixture('proofs-v3/fista.json'));
  expect(fragment).toContain(String.raw`\le \frac{2}{N\,(N + 2)}.`);
  expect(fragment).toContain(String.raw`\tfrac{1}{2}\,\lVert`);
});

test('arithmetic keeps its value in print, and as a file again', () => {
  const { expression } = fc.letrec((tie) => ({
    expression: fc.oneof(
      { maxDepth: 4 },
      fc.constantFrom('a', 'b', '2', '0.25'),
      tie('expression').map((of) => `(-${of})`),
      fc.tuple(tie('expression'), fc.constantFrom('2', '3', '(-1)', '(a + 1)')).map(([of, n]) => `(${of}^${n})`),
      fc.tuple(tie('expression'), fc.constantFrom(...'+-*/'), tie('expression')).map((parts) => `(${parts.join('')})`),
    ),
  }));
  const MARKS = { '·': '*', '−': '-', '²': '^2', '³': '^3' };
  const at = (text) => evaluate(text, { a: 3, b: 0.7 });
  fc.assert(
    fc.property(expression, (text) => {
      const [formula, value] = [arithmetic(text), at(text)];
      fc.pre(Number.isFinite(value) && value !== 0);
      const printed = new Typesetter(PLAIN, new Map()).at(formula).replace(/[·−²³]/g, (mark) => MARKS[mark]);
      for (const own of [printed, sourceOf(formula)]) expect(at(own) / value).toBeCloseTo(1, 4);
    }),
    { numRuns: 1000 },
  );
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

test('--standalone gives a document, and --fragment its body', () => {
  const { run, folder } = sandbox();
  writeFileSync(join(folder, 'p.json'), JSON.stringify(simple(example('fista', { N: 3 }))));
  const { stdout } = run('explain p.json --format latex --standalone');
  expect(stdout).toMatch(/^\\documentclass\{article\}\n\\usepackage\{amsmath\}\n\\newtheorem/);
  expect(run('explain p.json --format latex').stdout).toBe(stdout);
  expect(run('explain p.json --fragment').stdout).toMatch(/^\\begin\{theorem\}/);
  expect(run('explain p.json --format text --standalone')).toMatchObject({ status: 2, stdout: '' });
});

testWith('pdflatex', 'pdflatex sets a proof within the margins, whatever its names', () => {
  for (const proof of [simple(example('fista', { N: 3 })), ...NAMES.map(([name]) => named(name))]) {
    const { folder } = sandbox({ 'p.tex': explain(proof).latex });
    const latex = spawnSync('pdflatex', ['-interaction=nonstopmode', 'p.tex'], { cwd: folder, encoding: 'utf8' });
    expect([latex.status, latex.stdout.includes('Overfull')]).toEqual([0, false]);
  }
});
