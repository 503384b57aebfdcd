import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { expect, test } from 'vitest';
import { PEPCERT, ROOT } from '../../scripts/command.js';
import { expectRelative } from '../helpers.js';
import { testWith } from '../installed.js';
import { sandbox } from './command.js';

test('each line gets one line, and an error ends nothing', () => {
  const { run, json } = sandbox();
  const faulty = [
    'oops',
    '{}',
    '[]',
    '[["bound"]]',
    '["nope"]',
    '["batch"]',
    '["bound", "--help"]',
    '["bound", "-"]',
    '["bound", "--schedule", "1", "--proof", "/dev/stdout"]',
  ];
  const input = [
    '\uFEFF["bound", "--schedule", 1.5]',
    '',
    ...faulty,
    '["steps", "--method", "gm", "-N", 9999]',
    '["compare", "gm", "-N", "1"]',
  ];
  const { status, stdout } = run('batch', { input: input.join('\r\n') });
  const answers = stdout
    .trimEnd()
    .split('\n')
    .map((line) => JSON.parse(line));
  expect(status).toBe(0);
  expect(answers[0]).toEqual(json('bound --schedule 1.5'));
  expect(answers.slice(1, -1).map(({ error }) => error.code)).toEqual([...faulty.map(() => 'invalid'), 'limit']);
  expectRelative(answers.at(-1)[0].upper, 1 / 6, 1e-8);
});

function replies(box, ...requests) {
  const { stdout, stderr } = box.run('batch', { input: requests.map((line) => JSON.stringify(line)).join('\n') });
  expect(stderr).toBe('');
  return stdout
    .trimEnd()
    .split('\n')
    .map((line) => JSON.parse(line));
}

test('a request keeps its files in memory, and its reply holds all that the command said', () => {
  const box = sandbox({ 'h.csv': '1', 'proof.json': 'mine' });
  const [made, unsaved, after] = replies(
    box,
    { args: ['bound', 'h.csv', '--proof', 'proof.json', '--simple'], files: { 'h.csv': '3/2', 'proof.json': null } },
    { args: ['bound', 'free', '--proof', 'p.json'], files: { free: 'maximize norm(point())^2', 'p.json': null } },
    ['bound', 'h.csv'],
  );
  expect(made).toMatchObject({ exitCode: 0, result: { proof: { upper: 1 / 8 } }, messages: made.result.notes });
  expect(made.text).toContain('0.125');
  expect(made.text).not.toContain('proof.json');
  expect(unsaved).toMatchObject({ exitCode: 1, result: { tight: { status: 'unbounded' } }, files: { 'p.json': null } });
  expectRelative(after.tight.upper, 1 / 6, 1e-8);
  expect([readdirSync(box.folder).sort(), box.read('proof.json')]).toEqual([['h.csv', 'proof.json'], 'mine']);
  expect(replies(box, { args: ['verify', 'p.json'], files: { 'p.json': made.files['proof.json'] } })).toMatchObject([
    { result: { valid: true, bound: 1 / 8 }, files: {} },
  ]);
});

test("a request's folder holds for it alone", () => {
  const box = sandbox({ 'h.csv': '1' });
  mkdirSync(join(box.folder, 'inner'));
  writeFileSync(join(box.folder, 'inner/h.csv'), '2');
  const args = ['steps', 'h.csv'];
  expect(replies(box, { args, folder: 'inner' }, { args, folder: 'missing' }, { args })).toMatchObject([
    { result: [[2]] },
    { error: { code: 'invalid' } },
    { result: [[1]] },
  ]);
});

test('a request tells what a name stands for, and where a file is wrong', () => {
  const box = sandbox({ gm: '1', 'plain.txt': 'param a = 1\nparam b = 2\nmaximize a', 'bad.pep': 'x = 1\ny = = 2' });
  const names = ['gm', './gm', 'plain.txt', 'bad.pep'];
  expect(replies(box, ...names.map((inspect) => ({ inspect })), { args: ['bound', 'bad.pep'] })).toMatchObject([
    { result: { kind: 'method' } },
    { result: { kind: 'steps' } },
    { result: { kind: 'problem', parameters: ['a', 'b'] } },
    { error: { code: 'invalid', line: 2, column: 5 } },
    { error: { code: 'invalid', line: 2, column: 5 }, exitCode: 2 },
  ]);
});

test('a faulty request is refused', () => {
  const args = ['steps', '--schedule', '1'];
  const faulty = [
    { args, file: {} },
    { args, files: [] },
    { args, files: { a: 1 } },
    { args, folder: 1 },
    { args, inspect: 'gm' },
    { inspect: 1 },
    { args: ['steps', 'a.csv'], files: { 'a.csv': null } },
  ];
  expect(replies(sandbox(), ...faulty).map(({ error }) => error.code)).toEqual(faulty.map(() => 'invalid'));
});

test('a batch may be UTF-16', () => {
  const input = Buffer.from('\uFEFF["steps", "--schedule", "√4"]\r\n', 'utf16le');
  expect(sandbox().run('batch', { input }).stdout).toBe('[[2]]\n');
});

test('an answer comes at once, and nothing of one command is left for the next', async () => {
  const { folder } = sandbox();
  const child = spawn(PEPCERT[0], [PEPCERT[1], 'batch'], { cwd: folder });
  const lines = createInterface(child.stdout);
  const ask = async (...words) => {
    child.stdin.write(`${JSON.stringify(words)}\n`);
    return JSON.parse((await once(lines, 'line'))[0]);
  };
  await ask('bound', '--method', 'fgm', '-N', '9', '--mu', '0.5', '--time-limit', '0');
  for (const h of [1, 0.5]) {
    writeFileSync(join(folder, 'h.csv'), String(h));
    expectRelative((await ask('bound', 'h.csv')).tight.upper, 1 / (4 * h + 2), 1e-8);
  }
  child.stdin.end();
  expect((await once(child, 'close'))[0]).toBe(0);
});

test.each(['bound missing.csv', 'bound --nope', 'verify'])('under --json, the error of %s is JSON too', (line) => {
  const { status, stdout, stderr } = sandbox().run(`${line} --json`);
  const { code, message } = JSON.parse(stdout).error;
  expect([status, code, stderr]).toEqual([2, 'invalid', `error: ${message}\n`]);
});

testWith('python3', 'the Python client bounds a table and a problem file', () => {
  const printed = execFileSync('python3', [join(ROOT, 'examples/pepcert_client.py'), ...PEPCERT], { encoding: 'utf8' });
  // The table's steps add up to H = 9/4, and a Huber function gives 1/(4H + 2).
  // Two steps of FISTA are proximal gradient steps, whose worst case is 1/(4N).
  expect(printed).toMatch(
    /^table: optimal 0.090909\nFISTA, N = 1: optimal 0.250000\nFISTA, N = 2: optimal 0.125000\n.*\nrefused: invalid\n$/,
  );
});
