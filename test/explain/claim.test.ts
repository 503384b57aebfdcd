import { spawnSync } from 'node:child_process';
import fc from 'fast-check';
import katex from 'katex';
import { expect, test } from 'vitest';
import { checkClaimProof } from '../../certificates/theorem/claim/check.js';
import { claimPotentialText } from '../../src/explain/proof/claim.js';
import { explain } from '../../src/index.js';
import { perform } from '../../src/web/worker/jobs.js';
import { inDoubles } from '../claim/cases.js';
import { sandbox } from '../cli/command.js';
import { fixture } from '../helpers.js';
import { testWith } from '../installed.js';
import { readerOf } from './printed.js';

const stored = (name) => fixture(`explained/${name}.json`);
const explanations = new Map();
const explained = (name) => explanations.get(name) ?? explanations.set(name, explain(stored(name))).get(name);
const statementOf = (name) => explained(name).text.split('\nProof.')[0];

/** With the number of cases of each. */
const PROOFS = Object.entries({
  'gradient-descent': 1,
  contraction: 4,
  'equal-curvatures': 2,
  nesterov: 1,
  'ogm-primary': 1,
  'ogm-last-step': 1,
  carried: 1,
  lemma: 1,
  'best-iterate': 1,
  'early-run': 2,
  'from-three': 1,
  'step-below-1-over-N': 1,
  quadratic: 1,
  regret: 1,
  'new-map-each-round': 1,
  'prox-mean': 1,
  'splitting-gap': 1,
  branch: 2,
  accident: 1,
});

function meets(condition, point) {
  const parts = condition.split(/([<>]=?)/);
  return parts.every((_, at) => at % 2 === 0 || inDoubles(parts.slice(at - 1, at + 2).join(''), point));
}

/** Many lie on an edge of the domain or of a case. */
function pointsOf({ point, from, forAll }) {
  const number = fc.oneof(
    fc.constantFrom(0, 0.5, 1, 2),
    fc.nat(192).map((n) => n / 64),
  );
  const names = Object.keys(point).map((name) => [name, name === 'N' ? fc.nat(4).map((n) => from + n) : number]);
  return fc.sample(
    fc.record(Object.fromEntries(names)).filter((own) => forAll.every((condition) => meets(condition, own))),
    { numRuns: 60, seed: 34 },
  );
}

test.each(PROOFS)('each identity, weight and reason printed for %s is true on the domain', (name, count) => {
  const proof = stored(name);
  const verdicts = pointsOf(proof).map(readerOf(proof));
  for (const cases of verdicts) expect(cases.map(({ faults }) => faults)).toEqual([[]]);
  expect(new Set(verdicts.map(([{ at }]) => at)).size).toBe(count);
  expect(verdicts[0][0].comparisons).toBeGreaterThan(0);
});

test.each([
  ['gradient-descent', 'h·Q[⋆, k]', 'h²·Q[⋆, k]', 'identity 1'],
  ['gradient-descent', '(k + 1)·(h·k + 1)·Q', '(k + 1)·(−h·k − 1)·Q', 'weight 1'],
  ['gradient-descent', 'k ≥ 0, L > 0', 'k > 0, L > 0', 'comparison 1'],
  ['contraction', '= γ·(L − μ) + 2·', '= γ·(L − μ) + 3·', 'comparison 1'],
  ['ogm-primary', 'θ[k]² = θ[k] + θ[k−1]²', 'θ[k]² = θ[k] + θ[k−1]', 'comparison 1'],
  ['from-three', '= L/(N − 2)', '= L/(N − 1)', 'comparison 2'],
])('in %s, a misprint of %s would show', (name, right, wrong, fault) => {
  const proof = stored(name);
  const verdicts = pointsOf(proof).flatMap(readerOf(proof, (text) => text.replace(right, wrong)));
  expect(verdicts.flatMap(({ faults }) => faults.map((own) => own.split(':')[0]))).toContain(fault);
});

test('gradient descent reads as in a paper', () => {
  const { text, bound, inequalities, squares } = explained('gradient-descent');
  expect([bound, inequalities, squares]).toEqual(['L*R^2/(4*N*h + 2)', 4, 2]);
  expect(text).toMatch(/L > 0, R > 0 and 0 < h ≤ 1.* L-smooth .*N ≥ 1.*≤ L·R²\/\(4·N·h \+ 2\)/s);
  expect(text).toContain('(k + 1)·(h·k + h + 1)·Q[k, k+1]');
});

test('a carried number is written by its name, and its root only where the method has it', () => {
  const [, proof] = explained('ogm-primary').text.split('\nProof.');
  expect(proof).toContain('θ[k+1]² = θ[k+1] + θ[k]²');
  expect(proof).not.toContain('√');
});

test('a map that each round makes has the name and the constant of its round', () => {
  expect(explained('new-map-each-round').text).toContain('h²/(k + 1)²·⟨x[i], x[j]⟩ − ⟨A[k+1]ᵀ(x[i]), A[k+1]ᵀ(x[j])⟩');
});

test('the statement keeps each branch, and a default that follows a symbol', () => {
  // The proof's point is h = 1, where the file takes min and its second branch.
  expect(statementOf('branch')).toMatch(/c = 2·h.*max if h > 1, else min.*x\/h.*h·x.*pick\(c, 2\)/s);
});

test("what holds only at the proof's point is not taken for granted", () => {
  // At h = 1, y is x, which is in C by assumption. At mu = L the class is a smaller one.
  expect(statementOf('accident')).toContain('y ∈ C');
  expect(statementOf('equal-curvatures')).toMatch(/L-smooth, μ-strongly convex/);
});

test('the theorem has the parameters that keep their values, its first N, and its conditions on N', () => {
  expect(statementOf('early-run')).toMatch(/R = 1 and h = 3\/2.*N ≥ 0/s);
  expect(statementOf('from-three')).toMatch(/N ≥ 3/);
  expect(statementOf('step-below-1-over-N')).toMatch(/N ≥ 1 with N·h ≤ 1/);
  expect(statementOf('lemma')).not.toMatch(/\bN\b/);
});

test('a hidden assumption is stated', () => {
  expect(statementOf('prox-mean')).toContain('total[N]/N ∈ dom ∂f');
  expect(statementOf('conjugate')).toMatch(/only where it has a subgradient.*\(h·f\)\*\(y\)/s);
});

test('a proof that is not valid is not explained', () => {
  expect(() => explain({ ...stored('gradient-descent'), forAll: ['L > 0', 'R > 0', '0 < h <= 2'] })).toThrow(
    /not valid/,
  );
});

test('the potential is given as a formula of the language', () => {
  const checked = checkClaimProof(stored('carried'));
  const { potential, counter } = claimPotentialText(checked, checked.cases[0], []);
  expect([potential, counter]).toEqual(['t[k]^2*norm(x[k])^2 - 1', 'k']);
});

test.each(PROOFS)('KaTeX sets %s', (name) => {
  const formulas = [...explained(name).markdown.matchAll(/\$\$(.*?)\$\$|\$(.*?)\$/gs)];
  expect(formulas.length).toBeGreaterThan(10);
  for (const [, display, inline] of formulas) katex.renderToString(display ?? inline, { strict: false });
});

testWith('pdflatex', 'pdflatex sets the proofs within the margins', () => {
  const body = PROOFS.map(([name]) => explained(name).fragment).join('\n');
  const { latex, fragment } = explained('lemma');
  const { folder } = sandbox({ 'p.tex': latex.replace(fragment, () => body) });
  const { status, stdout } = spawnSync('pdflatex', ['-interaction=nonstopmode', 'p.tex'], {
    cwd: folder,
    encoding: 'utf8',
  });
  expect([status, stdout.match(/Overfull.*/g)]).toEqual([0, null]);
});

test('the command and the page explain it too', () => {
  const text = JSON.stringify(stored('lemma'));
  expect(sandbox({ 'p.json': text }).run('explain p.json').stdout).toBe(`${explained('lemma').text}\n`);
  const messages = [];
  perform({ kind: 'check', name: 'p', bytes: new TextEncoder().encode(text) }, (message) => messages.push(message));
  const { badge, paragraphs } = messages.at(-1).card;
  expect([badge, paragraphs.length > 3]).toEqual(['valid', true]);
});
