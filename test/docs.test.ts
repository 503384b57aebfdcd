// The examples run, and the manual's commands print what it shows.
import { execFileSync } from 'node:child_process';
import { cpSync, existsSync, readdirSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, test } from 'vitest';
import { ROOT } from '../scripts/command.js';
import { sandbox } from './cli/command.js';
import { expectRelative } from './helpers.js';
import { blocks, read } from './manual.js';

const PAGES = [
  'README.md',
  ...readdirSync(join(ROOT, 'docs'))
    .filter((name) => name.endsWith('.md'))
    .map((name) => `docs/${name}`),
];

const node = (...args) => execFileSync(process.execPath, args, { cwd: ROOT, encoding: 'utf8' });
/** Residuals and trailing digits differ from one machine to another. */
const steady = (text) =>
  text
    .replace(/-?\d\.\de-\d+/g, '0')
    .replace(/(\.\d{7})\d+/g, '$1')
    .replace(/ +/g, ' ');

function withExamples() {
  const box = sandbox();
  cpSync(join(ROOT, 'examples'), join(box.folder, 'examples'), { recursive: true });
  return box;
}

// The tutorial has a test of its own.
test.each(PAGES.filter((page) => page !== 'docs/tutorial.md' && blocks(page, 'console').length > 0))(
  'the commands in %s print what is shown',
  (page) => {
    const { run } = withExamples();
    const sessions = blocks(page, 'console').flatMap((block) => block.split(/^\$ npx pepcert /m).slice(1));
    expect(sessions.length).toBeGreaterThanOrEqual(blocks(page, 'console').length);
    for (const session of sessions) {
      const [line, ...shown] = session.trimEnd().split('\n');
      const { status, stdout, stderr } = run(line);
      expect(status, stderr).toBe(0);
      for (const part of shown.join('\n').split(/^…$/m)) expect(steady(stdout)).toContain(steady(part).trim());
    }
  },
);

test("the README's first command runs", () => {
  const [, line] = /^npm ci && npx pepcert (.*)$/m.exec(blocks('README.md', 'sh')[0]);
  expect(withExamples().run(line)).toMatchObject({ status: 0, stdout: expect.stringContaining('Theorem') });
  expect(blocks('README.md', 'julia')[0]).toBe(read('examples/halpern.pep'));
});

test.each(PAGES.flatMap((page) => blocks(page, 'js').map((code, k) => [page, k + 1, code])))(
  '%s, program %i, prints what its comments say',
  (_page, _k, code) => {
    const promised = [...code.matchAll(/console\.log.*\/\/ (.*)$/gm)].map(([, text]) => text);
    expect(node('--input-type=module', '-e', code).trim().split('\n')).toEqual(promised);
  },
);

test.each(PAGES)('the links in %s lead somewhere', (page) => {
  const targets = [...read(page).matchAll(/\]\((?!http)([^)#]+)/g)].map(([, path]) => join(ROOT, dirname(page), path));
  expect(targets.filter((path) => !existsSync(path))).toEqual([]);
});

test('example: analyse your method', () => {
  const [lower, upper, attained] = node('examples/analyse-your-method.js')
    .match(/0\.\d+/g)
    .map(Number);
  // With momentum i/(i + 3), ten steps add up to H = N(N + 7)/8, and a Huber function gives 1/(4H + 2).
  for (const value of [lower, upper, attained]) expectRelative(value, 1 / 87, 1e-8);
});

test('example: check a certificate', () => {
  expect(node('examples/check-a-certificate.js')).toMatch(/1\/5: proves 0.1·LR², optimal: true\n.*rejected/);
});

test('example: design and prove', () => {
  expect(node('examples/design-and-prove.js')).toMatch(/between 0.031\d+ and 0.031\d+.*accepts the proof: true/s);
});
