// verify with strict, and verify on what is no proof.
import { expect, test } from 'vitest';
import { readGallery } from '../../scripts/gallery.js';
import { readJson } from '../../src/formats/read-json.js';
import { bound, explain, prove, rate, verify } from '../../src/index.js';
import { sandbox } from '../cli/command.js';
import { fixture } from '../helpers.js';

const example = (name) => ({ problem: readGallery().find((own) => own.name === name).source });
const GD = example('gradient-descent');
const ROOT = { problem: 'u = unknown()\nassume sqrt(2)*u <= 1\nassume u >= 0\nmaximize u' };
const ONE_STEP = { steps: [['3/2']], lambda: ['1/2'], tau: ['1/2', '1/2'], gamma: '1/4' };

test.each([
  ['a table', () => prove({ schedule: ['1/3', '1.2345678901234567'] }).proof],
  ['a problem', () => prove({ ...GD, set: { N: 1 } }).proof],
  ['a rate', () => rate(GD).proof],
  ['a rate with an irrational step', () => rate({ ...GD, set: { h: 'sqrt(2)/2' } }, { simple: true }).proof],
  ['a typed certificate', () => ONE_STEP],
  ['a certificate of the paper', () => ({ name: 'ogm', N: 3 })],
  ['that of gm', () => ({ name: 'gm', N: 3, step: '1/2' })],
])('strict accepts %s that holds exactly', (_, make) => {
  const { valid, checks } = verify(make(), { strict: true });
  expect([valid, checks.at(-1).name]).toEqual([true, 'strict']);
});

test.each([
  ['an irrational step', () => prove({ schedule: ['sqrt(2)'] }).proof],
  ['an irrational μ', () => prove({ schedule: [1] }, { mu: 'sqrt(2)/10' }).proof],
  ['the steps of OGM', () => prove({ name: 'ogm', N: 2 }).proof],
  ['an irrational weight', () => prove(ROOT).proof],
  ['a rounded constant in version 3', () => fixture('proofs-v3/heavy-ball.json')],
  ['a certificate within the tolerance', () => ({ ...ONE_STEP, gamma: '0.24999999999999999' })],
  ['a certificate for rounded steps', () => ({ ...ONE_STEP, rounded: true })],
])('strict rejects %s', (_, make) => {
  const subject = make();
  expect(verify(subject).valid).toBe(true);
  const { valid, bound: shown, formula, repaired, checks } = verify(subject, { strict: true });
  expect([valid, shown ?? formula ?? repaired]).toEqual([false, undefined]);
  expect(checks.filter(({ passed }) => !passed).map(({ name }) => name)).toEqual(['strict']);
});

test('the command tells by its exit code', () => {
  const { run } = sandbox();
  run('bound --method ogm -N 2 --proof p.json --certificate c.json');
  const lines = ['p.json', 'p.json --strict', 'c.json', 'c.json --strict', 'ogm --all --strict'];
  const input = lines.map((line) => JSON.stringify({ args: ['verify', ...line.split(' ')] })).join('\n');
  const answers = run('batch', { input }).stdout.trim().split('\n');
  expect(answers.map((line) => JSON.parse(line).exitCode)).toEqual([0, 1, 0, 1, 0]);
});

test('a version in quotes is told every version, as a number', () =>
  expect(() => verify({ ...rate(GD).proof, version: '3' })).toThrow(/number 1, 2.* 3.*quotes/));

const printed = () => explain(prove({ schedule: [1] }).proof);

test.each([
  [/LaTeX/, () => printed().latex],
  [/LaTeX/, () => printed().fragment],
  [/for people/, () => printed().text],
  [/for people/, () => printed().markdown],
  [/step table/, () => 'k,h\n1,1.5\n2,2'],
  [/step table/, () => '{{1.5}, {0.2, 1.8}}'],
  [/step table/, () => '[[1.5], [0.2, 1.8]]'],
  [/step table/, () => '{"steps": [[1.5]]}'],
  [/result of bound/, () => JSON.stringify(bound({ schedule: [1] }))],
  [/result of bound/, () => JSON.stringify(bound(GD))],
  [/result of rate/, () => JSON.stringify(rate(GD))],
  [/result of verify/, () => JSON.stringify(verify(rate(GD).proof))],
  [/problem file/, () => GD.problem],
  [/figure/, () => '<svg><style>a{}</style></svg>'],
  [/PDF/, () => '%PDF-1.5\n{'],
])('a file that is no proof is named: %s', (kind, make) => {
  const read = () => readJson(Buffer.from(make()));
  expect(read).toThrow(/neither a certificate nor a proof/);
  expect(read).toThrow(kind);
});
