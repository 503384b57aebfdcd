import { expect, test } from 'vitest';
import { bound } from '../../src/index.js';
import { GALLERY } from '../gallery.js';
import { expectEnclosed } from '../helpers.js';
import { sandbox } from './command.js';

const ROUND = /^trace \d+\.\d{3} s {2}\S.*: round, \d+ vectors, .*\d+ iterations? {2}≈ \[\S+, \S+\]$/m;

test.each([
  'bound p.pep --proof proof.json',
  'bound --method gm -N 3 --relaxed',
  'worst-case p.pep',
  'worst-case --method gm -N 3',
  'optimize -N 2',
  'optimize -N 2 --family constant',
])('%s traces its stages on standard error, and answers the same', (line) => {
  const { run } = sandbox({ 'p.pep': GALLERY['proximal-point'] });
  const [plain, traced] = ['', '--trace'].map((flag) => run(`${line} --json ${flag}`));
  expect(traced.stderr).toMatch(ROUND);
  expect(plain.stderr).not.toContain('trace');
  expect([traced.status, traced.stdout]).toEqual([0, plain.stdout]);
});

test('a solve that shares its work with a second thread has the same stages', () => {
  const { shell } = sandbox({ 'p.pep': GALLERY.halpern });
  const [alone, shared] = [1, 2].map(
    (count) => shell(`PEPCERT_THREADS=${count} pepcert bound p.pep -N 30 --trace`).stderr,
  );
  expect(shared).toMatch(ROUND);
  expect(shared.replace(/\S+ s /g, '')).toBe(alone.replace(/\S+ s /g, ''));
});

test("the library's stages have the bounds in the statement's units", () => {
  const stages = [];
  bound({ name: 'gm', N: 3 }, { L: 7, tight: true, onTrace: (stage) => stages.push(stage) });
  expect(stages[0].step).toBe('set-up');
  expectEnclosed(stages.at(-1), 7 / 14, 1e-6);
});

test('steps that are written out one by one are solved on a working set, as a loop is', () => {
  const steps = Array.from({ length: 20 }, (_, k) => `x${k + 1} = x${k} - grad(f, x${k})`);
  const start = ['f = smooth_convex(1)', 'xs = minimizer(f)', 'x0 = point()', 'assume norm(x0 - xs)^2 <= 1'];
  const sizes = [];
  const { tight } = bound(
    { problem: [...start, ...steps, 'maximize f(x20) - f(xs)'].join('\n') },
    { onTrace: ({ conditions }) => sizes.push(conditions) },
  );
  expectEnclosed(tight, 1 / 82, 1e-6);
  expect(Math.max(...sizes)).toBeLessThan((22 * 21) / 3);
});
