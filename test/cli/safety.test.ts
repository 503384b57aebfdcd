// The command destroys no file, drops no flag, stops when told to, and prints only what is true.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { PEPCERT } from '../../scripts/command.js';
import { plotWorstCase, worstCase } from '../../src/index.js';
import { latexText } from '../../src/latex-text.js';
import { fixture } from '../helpers.js';
import { sandbox } from './command.js';

const BOUND = 'pepcert bound --schedule 1.5';

describe.skipIf(process.platform !== 'linux')('in a shell', () => {
  test('a descriptor is written to, not replaced', () => {
    const { shell, read } = sandbox({ log: 'kept\n', other: 'kept\n' });
    expect(shell(`${BOUND} --certificate /dev/stdout --proof /dev/fd/3 >> log 3>> other`).status).toBe(0);
    expect(read('log')).toMatch(/^kept\n.*pepcert-certificate.*optimal/s);
    expect(read('other')).toMatch(/^kept\n.*pepcert-proof/s);
  });

  test('links are followed as the system follows them, and a mode and a long name are kept', () => {
    const { shell, read } = sandbox({ 'f.json': 'kept', 'm.json': '' });
    const long = `${'μ'.repeat(124)}.json`;
    const { stdout } = shell(`mkdir -p a/b; ln -s a/b link; ln -s made.json dangling; chmod 666 m.json; umask 77
      ${BOUND} --proof link/../f.json --certificate dangling --export-sdpa m.json && ${BOUND} --proof ${long} && stat -c %a m.json`);
    expect(read('f.json')).toBe('kept');
    for (const name of ['a/f.json', 'made.json', long]) expect(read(name)).toContain('pepcert-');
    expect(stdout).toMatch(/666\n$/);
  });

  test.each([
    `mkdir a; ln -s a b; ${BOUND} --proof a/x --certificate b/x`,
    'pepcert bound - --proof s.csv < s.csv',
    'ln s.csv hard; pepcert bound s.csv --proof hard',
    `${BOUND} --proof s.csv >> s.csv`,
  ])('refused: %s', (line) => {
    const { shell, read } = sandbox({ 's.csv': '1.5' });
    expect(shell(line)).toMatchObject({ status: 2, stderr: expect.stringContaining('already uses that file') });
    expect(read('s.csv')).toBe('1.5');
  });

  test('a suggested command can be pasted', () => {
    const { shell } = sandbox();
    const [, command] = /Check it with: (.*)/.exec(shell(`${BOUND} --proof "it's \\$HOME; μ.json"`).stdout);
    expect(shell(command).stdout).toContain('Theorem');
  });

  test('a closed standard error changes nothing', () => {
    for (const line of ['2>/dev/full', '2>&-']) expect(sandbox().shell(`${BOUND} --mu 0.1 ${line}`).status).toBe(0);
  });

  test.skipIf(!process.allowedNodeEnvironmentFlags.has('--disable-wasm-trap-handler'))(
    'the advice under ulimit -v works',
    () => {
      const { shell } = sandbox();
      const { status, stderr } = shell(`ulimit -v 4000000; ${BOUND}`);
      const [advice] = /NODE_OPTIONS=\S+/.exec(stderr) ?? [''];
      expect(status).toBe(advice ? 2 : 0);
      expect(shell(`ulimit -v 4000000; ${advice} pepcert compare fgm ogm -N 150`).status).toBe(0);
    },
  );

  test.each(['fgm silver -N 1,2,255', 'silver -N 1,200'])(
    'Ctrl-C in compare %s keeps what is finished',
    async (line) => {
      const { folder } = sandbox({ 'terminal.cjs': 'process.stderr.isTTY = true;' });
      const flags = ['--require', join(folder, 'terminal.cjs'), PEPCERT[1], 'compare', ...line.split(' '), '--json'];
      const child = spawn(PEPCERT[0], flags);
      const output = child.stdout.toArray();
      while (!/[1-9] of \d bounds done/.test(String(await once(child.stderr, 'data'))));
      child.kill('SIGINT');
      const entries = JSON.parse((await output).join(''));
      expect([entries[0].status, entries.at(-1).status]).toEqual(['optimal', 'time-limit']);
    },
  );
});

test.each([
  ['bound --schedule 1 --proof --json', /followed by the flag "--json"/],
  ['bound --method gm -N 3 -N 4', /-N "3" and -N "4" are both given/],
  ['bound --schedule 1 --schedule 2', /both given/],
  ['steps h.csv --header --no-header', /both given/],
  ['worst-case --schedule 1 --plot x.png', /rsvg-convert -f png -o x.png x.svg/],
  ['compare gm -N 1 --plot x.PDF', /plots are SVG/],
  ['optimize -N 1 --out h.npy', /plain text/],
  ['bound --\x1B[2J', /unknown option '-- \[2J'/],
])('%j is refused, and nothing is written', (line, cause) => {
  const { run, folder } = sandbox({ 'h.csv': '1.5' });
  const stdout = line.includes('--json') ? expect.stringContaining('"error"') : '';
  expect(run(line)).toMatchObject({ status: 2, stdout, stderr: expect.stringMatching(cause) });
  expect(readdirSync(folder)).toEqual(['h.csv']);
});

test('a flag that is repeated with one meaning is fine', () => {
  expect(sandbox().json('bound --method gm -N 1 -N 1 --json').tight.status).toBe('optimal');
});

// A machine on which the set-up takes no time, and all later work that has a time limit runs into it.
const SLOW_MACHINE = `const vm = require('node:vm');
const run = vm.runInNewContext;
let pieces = 0;
vm.runInNewContext = (code, context, { timeout, ...options }) => {
  if (pieces++ === 0 || timeout === undefined) return run(code, context, options);
  throw Object.assign(new Error('timed out'), { code: 'ERR_SCRIPT_EXECUTION_TIMEOUT' });
};`;

test.each([
  ['--export-sdpa', /stopped before the program was built/],
  ['--proof', /no proof: the work was stopped/],
])('the time limit cuts off %s', (flag, message) => {
  const { run, folder } = sandbox({ 'slow.cjs': SLOW_MACHINE });
  const node = ['--require', './slow.cjs'];
  const line = `bound --method fgm -N 3 --tight ${flag} saved`;
  expect(run(`${line} --time-limit 1000`, { node })).toMatchObject({
    status: 1,
    stderr: expect.stringMatching(message),
  });
  expect(readdirSync(folder)).toEqual(['slow.cjs']);
  expect(run(line, { node }).status).toBe(0);
  expect(readdirSync(folder).sort()).toEqual(['saved', 'slow.cjs']);
});

test.each(['verify ogm -N 400 --digits 300', 'compare fgm ogm -N 480'])('%s in a small heap is exit 2', (line) => {
  expect(sandbox().run(line, { node: ['--max-old-space-size=20'] })).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('max-old-space-size'),
  });
});

test('exact numbers are printed as they are', () => {
  const proof = fixture('proof-v1-typed.json');
  const mu = `1/${'3'.repeat(50)}`;
  const loose = {
    ...proof,
    problem: { ...proof.problem, mu },
    upper: undefined,
    lower: { ...proof.lower, bound: '1/14' },
  };
  const { run } = sandbox({ 'p.json': JSON.stringify(loose) });
  expect(run('verify p.json').stdout).toMatch(new RegExp(`exactly ${mu}:.*LR²/14 `, 's'));
  expect(run('verify gm -N 3').stdout).toMatch(/LR²\/14\n/);
  const weights = run('bound --method gm -N 2 --relaxed --multipliers').stdout;
  expect(weights).toMatch(/1 +0.25 +0.4167\n/);
});

test('a plot draws what its title names, under the right names', () => {
  const found = worstCase({ schedule: [0.5, 3, 1.2, 4] }, { measure: 'gradient', initial: 'value' });
  const inPlane = (rows) => rows.map((row) => [...row, 0]);
  const [first] = found.functions;
  const plane = {
    ...first,
    dimension: first.dimension + 1,
    points: inPlane(first.points),
    f: (x) => first.f(x.slice(0, -1)),
  };
  const text = plotWorstCase({ ...found, dimension: plane.dimension, functions: [plane] }).replace(/<[^>]*>/g, '');
  expect([text.includes('‖∇f(xi)‖²'), text.includes('f(xi) − f*')]).toEqual([true, false]);
  expect(sandbox().run('worst-case --method nes13 -N 2').stdout).toMatch(/p_i.*The last point is x_2/s);
});

test('any label becomes plain ASCII LaTeX', () => {
  expect(latexText('μ=0.1_é--中')).toBe("\\ensuremath{\\mu}=0.1\\_\\'{e}-{}-{[U+4E2D]}");
});
