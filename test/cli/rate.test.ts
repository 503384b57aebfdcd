import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { SOURCES } from '../rate/cases.js';
import { sandbox } from './command.js';

const box = () =>
  sandbox({
    'h.pep': SOURCES.halpern,
    'g.pep': SOURCES['gradient-descent'],
    'late.pep': SOURCES['late-switch'],
    's.csv': '1.5',
  });

test('a rate is proved, saved, verified and explained', () => {
  const { run, json } = box();
  const { stdout, stderr } = run('rate h.pep --proof p.json --trace');
  expect(stdout).toContain('Theorem. For every N ≥ 1:   norm(x[N] - T(x[N]))^2 ≤ 4/(N + 1)^2');
  expect(stderr).toMatch(/^trace .* 1\/N², history 0.*check/m);
  expect(json('verify p.json')).toMatchObject({ valid: true, rigour: 'exact', formula: '4/(N + 1)^2', from: 1 });
  expect(run('verify p.json').stdout).toContain('For every N ≥ 1');
  expect(run('explain p.json --format latex').stdout).toContain('\\frac{4}{(N + 1)^2}');
});

test('a batch gives each outcome, and none writes no proof', () => {
  const { run, json, folder } = box();
  const lines = [
    ['rate', 'g.pep', '--set', 'h=3/2', '--order', 1, '--simple'],
    ['rate', 'late.pep'],
    ['rate', 's.csv'],
    ['rate', 'g.pep', '--set', 'N=3'],
    ['rate', 'g.pep', '--rho', '3/2'],
  ];
  const answers = run('batch', { input: lines.map((line) => JSON.stringify(line)).join('\n') })
    .stdout.trim()
    .split('\n')
    .map((line) => JSON.parse(line));
  expect(answers[0]).toMatchObject({
    status: 'proved',
    order: 1,
    constant: expect.closeTo(1 / 3, 12),
    assumptions: [],
    rounded: 0,
    notes: [],
  });
  expect(answers.slice(1).map(({ error }) => error.message)).toEqual(
    [/line 10/, /needs a problem file/, /N cannot be set/, /below 1/].map((cause) => expect.stringMatching(cause)),
  );
  expect(json('rate g.pep --set h=2.001 --proof p.json', 1).status).toBe('none');
  expect(existsSync(join(folder, 'p.json'))).toBe(false);
  expect(json('rate h.pep --time-limit 0', 1).status).toBe('time-limit');
});

test('bound points to rate where the loop can be read', () => {
  const { run } = box();
  expect(run('bound h.pep -N 2').stdout).toContain('pepcert rate');
  expect(run('bound late.pep').stdout).not.toContain('pepcert rate');
});
