// A file that cannot be written must not cost the result, and a search must keep its time limit.
import { existsSync } from 'node:fs';
import { expect, test, vi } from 'vitest';
import { readGallery } from '../../scripts/gallery.js';
import { tuningOf } from '../../src/analysis/optimize.js';
import { worstCase } from '../../src/index.js';
import { ParameterSpace } from '../../src/search/tuning/space.js';
import { sandbox } from './command.js';

const example = (name) => readGallery().find((own) => own.name === name).source;
const GD = example('gradient-descent');

test.runIf(existsSync('/dev/full'))('every command gives its result when the disk is full, and exits with 2', () => {
  const { run } = sandbox({ 'gd.pep': GD });
  const lines = [
    ...['--proof', '--certificate', '--export-sdpa'].map((flag) => `bound --schedule 1.5 ${flag}`),
    'bound gd.pep -N 1 --proof',
    'rate gd.pep --proof',
    'rate gd.pep --up-to 2 --plot',
    'optimize -N 1 --out',
    'optimize gd.pep -N 1 --tune h --starts 1 --proof',
    'worst-case --schedule 1.5 --plot',
    'compare gm -N 1,2 --plot',
    'sweep gd.pep --vary N=1,2 --plot',
  ];
  const input = lines.map((line) => JSON.stringify({ args: [...line.split(' '), '/dev/full'] })).join('\n');
  const answers = run('batch', { input })
    .stdout.trim()
    .split('\n')
    .map((line) => JSON.parse(line));
  expect(answers).toHaveLength(lines.length);
  for (const { result, text, messages, exitCode } of answers) {
    expect(exitCode).toBe(2);
    expect(JSON.stringify(result)).toMatch(/"status":"(optimal|proved)"/);
    expect(messages.at(-1)).toMatch(/cannot write \/dev\/full/);
    expect([text, ...messages].join()).not.toMatch(/Saved|pepcert verify/);
  }
  const { status, stdout } = run('bound --schedule 1.5 --proof /dev/full --json');
  expect(status).toBe(2);
  expect(JSON.parse(stdout)).toMatchObject({ error: { code: 'invalid' }, tight: { upper: expect.closeTo(1 / 8, 6) } });
});

test('a tuning that was stopped evaluates the problem no more', () => {
  const evaluations = vi.spyOn(ParameterSpace.prototype, 'programAt');
  for (const rate of [false, true]) {
    const run = tuningOf({ problem: GD, tune: ['h'] }, { rate, onProgress: () => 'stop' });
    evaluations.mockClear();
    expect(run.solve().result().status).toBe('time-limit');
    expect(evaluations).not.toHaveBeenCalled();
  }
  evaluations.mockRestore();
});

test('worst-case takes OptISTA, whose x[N] and y[N] are equal only for the true numbers', () => {
  const theta = (1 + Math.sqrt(1 + 8 * ((1 + Math.sqrt(5)) / 2) ** 2)) / 2;
  expect(worstCase({ problem: example('optista'), set: { N: 2 } }).value).toBeCloseTo(1 / (2 * (theta ** 2 - 1)), 6);
});
