// Follows docs/tutorial.md. What it shows is held to the command's values, and those to closed forms.
import { evaluate } from 'mathjs';
import { expect, test } from 'vitest';
import { sandbox } from './cli/command.js';
import { expectRelative } from './helpers.js';
import { blocks } from './manual.js';

const PAGE = 'docs/tutorial.md';
const decimals = (text) => (text.match(/\d+\.\d+/g) ?? []).map(Number);

/** On a Huber function and on x²/2: Drori and Teboulle, Performance of first-order methods for smooth convex minimization. */
const huber = (N, h) => 1 / (4 * N * h + 2);
const quadratic = (N, h) => (1 - h) ** (2 * N) / 2;
const worst = (N, h) => Math.max(huber(N, h), quadratic(N, h));

function expectFormula(formula, shown, expected) {
  for (const text of [formula, / (?:≤|is) ([\d(].*N.*\))\.?$/m.exec(shown)[1]])
    for (const N of [1, 7, 1000]) expectRelative(evaluate(text, { N }), expected(N), 1e-12);
}

const tightRate = ({ formula }, shown) => expectFormula(formula, shown, (N) => worst(N, 1));

/** One for each command, in order. */
const CHECKS = [
  ({ tight }) => {
    for (const side of [tight.upper, tight.lower]) expectRelative(side, worst(5, 1), 1e-6);
  },
  ({ dimension, samples }, _, { read }) => {
    expect([dimension, read('worst.svg')]).toEqual([1, expect.stringContaining('<svg')]);
    for (const { g } of samples.f.slice(1)) expectRelative(g[0], 1 / 11, 1e-5);
  },
  ({ guess }, shown) => expectFormula(guess.formula, shown, (N) => worst(N, 1)),
  tightRate,
  tightRate,
  (points) => {
    for (const { parameters, upper } of points) expectRelative(upper, worst(5, parameters.h), 1e-6);
  },
  ({ tuned: { h }, value }) => {
    for (const each of [huber, quadratic]) expectRelative(value, each(5, h), 1e-5);
  },
  ({ proof }) => expect(proof.upper).toBe(worst(1, 3 / 2)),
  ({ bound }, shown) => expect([bound, shown]).toEqual(['1/8', expect.stringContaining('≤ 1/8')]),
  (_, __, { read }) => expect(read('rate.tex')).toMatch(/^\\documentclass.*\\end\{document\}\n$/s),
  ({ formula, order, constant }, shown) => {
    // Nesterov's 2/N².
    expect([order, constant]).toEqual([2, 2]);
    expectFormula(formula, shown, (N) => evaluate(formula, { N }));
  },
];

test('the tutorial can be followed', () => {
  const [descent, loop] = blocks(PAGE, 'julia');
  const box = sandbox({ 'descent.pep': descent, 'fast.pep': descent.replace(/^for .*^end\n/ms, loop) });
  const sessions = blocks(PAGE, 'console').flatMap((block) => block.split(/^\$ npx pepcert /m).slice(1));
  expect(sessions).toHaveLength(CHECKS.length);

  /** A request gives the report and the values from one run. A line that needs the shell gives neither. */
  const follow = (line) =>
    line.includes('>')
      ? { exitCode: box.shell(`pepcert ${line}`).status, text: '' }
      : JSON.parse(box.run('batch', { input: JSON.stringify({ args: line.split(' ') }) }).stdout);

  sessions.forEach((session, at) => {
    const [line, ...lines] = session.split('\n');
    const { exitCode, error, result, text } = follow(line);
    expect([exitCode, error], line).toEqual([0, undefined]);
    const [shown, printed] = [lines.join('\n'), decimals(text)];
    const missing = decimals(shown).filter((value) => !printed.some((own) => Math.abs(own / value - 1) < 1e-5));
    expect(missing, line).toEqual([]);
    CHECKS[at](result, shown, box);
  });
});
