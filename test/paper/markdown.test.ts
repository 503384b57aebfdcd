import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import katex from 'katex';
import { expect, test } from 'vitest';
import { ROOT } from '../../scripts/command.js';
import { MARKDOWN } from '../../src/formats/paper/markdown.js';
import { explain, prove } from '../../src/index.js';
import { sandbox } from '../cli/command.js';
import { fixture } from '../helpers.js';

const RATES = join(ROOT, 'test/fixtures/proofs-v3');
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
  expect(theorem).toMatch(/^\*\*Theorem.*\\le \\tfrac\{1\}\{8\}/s);
  expect(markdown.slice(theorem.length)).toMatch(/^\n\n\*\*Proof/);
  expect(sandbox({ 'p.json': JSON.stringify(proof) }).run('explain p.json --format markdown').stdout).toBe(
    `${markdown}\n`,
  );
});

test.each(readdirSync(RATES))('the rate in %s is typeset', (file) => {
  const { markdown, theorem } = explain(fixture(`proofs-v3/${file}`));
  expectTypeset(markdown);
  expect(markdown.slice(theorem.length)).toMatch(/^\n\n\*\*Proof/);
});

test("users' text stays text", () => {
  expect(MARKDOWN.words('a*b <i> $x$')).toBe('a&#42;b &#60;i&#62; `$`x`$`');
  expect(MARKDOWN.code('a `b`\n<i>')).toBe('`` a `b` <i> ``');
});
