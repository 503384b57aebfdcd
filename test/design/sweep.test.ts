import { csvParse } from 'd3-dsv';
import { XMLValidator } from 'fast-xml-parser';
import { expect, test } from 'vitest';
import { sweep } from '../../src/index.js';
import { sandbox } from '../cli/command.js';
import { gmBound } from '../closed-forms.js';
import { example, GALLERY } from '../gallery.js';
import { expectRelative } from '../helpers.js';
import { MOMENTUM } from './files.js';

test('the library sweeps a method and a file alike, and a refused point does not stop it', () => {
  const ofMethod = sweep({ name: 'gm' }, { vary: { N: [1, 3], step: [0.5, '19/10'] } });
  const ofFile = sweep(example('gradient-descent'), { vary: { N: [1, 3], h: [0.5, '19/10'] } });
  for (const rows of [ofMethod, ofFile]) {
    expect(rows.map(({ parameters }) => Object.values(parameters))).toEqual([
      [1, 0.5],
      [1, 1.9],
      [3, 0.5],
      [3, 1.9],
    ]);
    for (const { parameters, upper } of rows) expectRelative(upper, gmBound(...Object.values(parameters)), 1e-6);
  }
  expect(sweep([[1]], { vary: { mu: [0, 2] } })).toMatchObject([{ status: 'optimal' }, { error: { code: 'invalid' } }]);
});

test("gradient descent's rate is max(1 − hμ, hL − 1)², where that is below 1", () => {
  const rows = sweep(
    { problem: MOMENTUM, set: { beta: 0, mu: 0.25 } },
    { vary: { alpha: [1, 1.8, 2.1] }, rate: true, order: 'linear' },
  );
  expect(rows.map(({ status }) => status)).toEqual(['proved', 'proved', 'none']);
  expectRelative(rows[0].rho, 0.75 ** 2, 1e-4);
  expectRelative(rows[1].rho, 0.8 ** 2, 1e-4);
});

test.each([
  [/one or two parameters/, { name: 'gm', N: 2 }, {}],
  [/both fixed and varied/, { name: 'gm', N: 2 }, { vary: { N: [1] } }],
  [/no parameter "momentum"/, { name: 'gm', N: 2 }, { vary: { momentum: [1] } }],
  [/must be a list/, { name: 'gm' }, { vary: { N: 5 } }],
  [/N must be a whole number/, { name: 'gm' }, { vary: { step: [1] } }],
  [/vary N and nothing else/, { name: 'gm', N: 2 }, { vary: { step: [1] }, guess: true }],
  [/needs a problem file/, { name: 'gm', N: 2 }, { vary: { step: [1] }, rate: true }],
  [/for every N/, example('halpern'), { vary: { N: [1] }, rate: true }],
  [/goes with rate/, example('halpern'), { vary: { N: [1] }, order: 1 }],
  [/states its own question/, example('halpern'), { vary: { N: [1] }, mu: 0.1 }],
])('the library refuses: %s', (cause, method, options) => expect(() => sweep(method, options)).toThrow(cause));

test('a map tells linear rates from weaker ones, from no proof and from refusals', () => {
  const source = GALLERY['gradient-descent'].replace('smooth_convex(L)', 'smooth_convex(L, mu)');
  const { json, read } = sandbox({ 'g.pep': `param mu = 0\n${source}` });
  const rows = json('sweep g.pep --vary mu=0,0.5,2 --vary h=1,3 --rate --history 0 --plot map.svg');
  expect(rows.map(({ status }) => status)).toEqual(['proved', 'none', 'proved', 'none', 'error', 'error']);
  expect(rows[0]).toMatchObject({ parameters: { mu: 0, h: 1 }, order: 1, constant: 0.25 });
  expectRelative(rows[2].rho, 0.25, 1e-3);
  const svg = read('map.svg');
  expect(XMLValidator.validate(svg)).toBe(true);
  for (const key of ['no proof found', 'only c/N', 'refused', '>ρ<']) expect(svg).toContain(key);
});

test('rates go to CSV and to a curve, and with no proof at all the exit code is 1', () => {
  const { run, read } = sandbox({ 'm.pep': MOMENTUM });
  const line = 'sweep m.pep --set beta=0 --rate --order linear --format csv --plot c.svg --vary';
  const rows = csvParse(run(`${line} alpha=1,3`).stdout).toSorted((a, b) => a.alpha - b.alpha);
  expect(rows).toMatchObject([
    { status: 'proved', formula: '0.9216^N' },
    { status: 'none', rho: '' },
  ]);
  expect(read('c.svg')).toContain('no proof found');
  expect(run(`${line} alpha=3`).status).toBe(1);
});

test.each([
  ['sweep gm -N 2 --vary step=1,2 --rate', /needs a problem file/],
  ['sweep m.pep --vary N=1:3 --rate', /for every N/],
  ['sweep m.pep -N 3 --vary beta=0 --rate', /for every N/],
  ['sweep m.pep --vary beta=0 --order linear', /add --rate/],
  ['sweep m.pep --vary N=1:3 --rate --guess', /not from rates/],
  ['sweep m.pep --vary N=1:3 --vary beta=0 --guess', /vary N and nothing else/],
])('%j is refused', (line, cause) => {
  expect(sandbox({ 'm.pep': MOMENTUM }).run(line)).toMatchObject({
    status: 2,
    stdout: '',
    stderr: expect.stringMatching(cause),
  });
});
