import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { advised, FLAGS, PAGE, PYTHON, respelt, respeltFailure, respeltResult } from '../../src/report/controls.js';
import { perform } from '../../src/web/worker/jobs.js';
import { sandbox } from '../cli/command.js';
import { GALLERY } from '../gallery.js';

const DESCENT = GALLERY['gradient-descent'];
const IRRATIONAL = DESCENT.replace(/param h = \S+/, 'param h = sqrt(1/2)');
const CAVEAT = 'NOT for the problem as written';

function box() {
  const { run, folder } = sandbox({ 'p.pep': DESCENT });
  const write = (name, text) => writeFileSync(join(folder, name), text);
  return { write, text: (line) => run(line).stdout, first: (line) => run(line).stdout.split('\n')[0] };
}

function card(job) {
  const cards = [];
  perform(job, (message) => message.card && cards.push(message.card));
  return cards.at(-1);
}

// Drori and Teboulle: N steps of 1 give 1/(4N + 2), and one step of 3/2 gives 1/8.
test.each([
  ['worst-case p.pep -N 2', /^ {2}optimal +f.* ≤ 0\.1/],
  ['worst-case --method gm -N 2', /^ {2}tight +optimal +f.* ≤ 0\.1/],
  ['optimize p.pep -N 1 --tune h=0:2 --starts 1', /^ {2}optimal +f.* ≤ 0\.125/],
  ['optimize -N 1', /^ {2}relaxed.* ≤ 0\.125/],
  ['rate p.pep', /^Theorem\. For every N/],
  ['verify gm -N 2', /^Valid in floating point: f\(x_2\) − f\* ≤ 0\.1/],
  ['verify ogm --all', /^Valid for every N: f\(x_N\) − f\* ≤ LR²\/\(2·θ_N²\)$/],
])('%s leads with the answer', (line, answer) => expect(box().first(line)).toMatch(answer));

test('a sweep names its sides as bound does', () =>
  expect(box().text('sweep --method gm --vary N=1,2')).toMatch(/^N +upper bound +lower bound +status$/m));

test('verify leads with the verdict and the claim', () => {
  const { text, first, write } = box();
  text('bound p.pep -N 1 --simple --proof p.json');
  expect(first('verify p.json')).toBe('Valid: f(x[N]) - f(xs) ≤ 1/6');
  const { downloads } = card({ kind: 'prove', subject: { problem: DESCENT, set: { N: '2' } } });
  write('forged.json', downloads[0].text.replace('"0.1"', '"0.09"'));
  expect(first('verify forged.json')).toMatch(/^Rejected: /);
  const forgetful =
    'f = smooth_convex(1)\nC = indicator()\nxs = minimizer(f + C)\nx = point()\nassume norm(x - xs)^2 <= 1\ny = x - grad(f, x)\nmaximize (f + C)(y) - (f + C)(xs)';
  write('hidden.pep', forgetful);
  text('bound hidden.pep --proof h.json');
  expect(first('verify h.json')).toMatch(/^Valid under the hidden assumptions below: /);
});

test('a claim about rounded numbers has its caveat wherever it leads', () => {
  const { first, write } = box();
  write('i.pep', IRRATIONAL);
  expect(first('rate i.pep --proof r.json')).toContain(CAVEAT);
  expect(first('verify r.json')).toMatch(new RegExp(`^Valid\\. ${CAVEAT}.* ≤ `));
  const { headline, downloads } = card({ kind: 'rate', subject: { problem: IRRATIONAL, set: {} }, last: '1' });
  expect(headline).toContain(CAVEAT);
  expect(card({ kind: 'check', name: 'r', bytes: new TextEncoder().encode(downloads[0].text) }).headline).toContain(
    CAVEAT,
  );
});

test('so has a bound for one N that holds only as rounded', () => {
  const problem =
    'param h = 1\nu, v = unknown(), unknown()\nassume u == 1.414213562373095*v\nmaximize sqrt(2)*v - u + 1 + (h - 1)^2';
  const { first, write } = box();
  write('i.pep', problem);
  for (const line of [
    'bound i.pep --proof i.json',
    'verify i.json',
    'worst-case i.pep',
    'optimize i.pep --tune h --starts 1',
  ])
    expect(first(line), line).toContain(CAVEAT);
  for (const kind of ['bound', 'tune'])
    expect(card({ kind, subject: { problem, set: {} }, names: 'h' }).headline).toContain(CAVEAT);
});

test('a simple proof shows its exact constant', () => {
  const { text, write } = box();
  // One step h gives 1/(4h + 2).
  expect(text('bound --schedule 1/5 --simple --proof t.json')).toMatch(/upper bound .*exactly 5\/14 /);
  // Gu and Yang: the proximal point method gives (1 − 1/N)^(N − 1)/N.
  write(
    'ppm.pep',
    'param N = 8\nM = monotone()\nxs = stationary(M)\nx[0] = point()\nassume norm(x[0] - xs)^2 <= 1\nfor k = 1:N\nx[k] = prox(M, 2, x[k-1])\nend\nmaximize norm(x[N] - x[N-1])^2',
  );
  expect(text('bound ppm.pep --simple --proof m.json')).toContain(`≤ ${7 ** 7}/${8 ** 8}\n`);
});

test.each([
  ['give --absolute and -L', 'give absolute=True and L', 'give “Absolute” = yes and “L”'],
  ['remove it, or give --no-index', 'remove it, or give index=False', 'remove it, or give “Index” = no'],
  ['Use --layout table to keep it.', 'Use layout="table" to keep it.', 'Use “Layout” = table to keep it.'],
  [
    'give --repeat with it, or --repeat 1.',
    'give repeat with it, or repeat=1.',
    'give “Repeat” with it, or “Repeat” = 1.',
  ],
  ['say it with --tune NAME; or', 'say it with tune=…; or', 'say it with the field beside Tune; or'],
  ['change it with --set h=VALUE', 'change it with set={"h": …}', "change it with the parameters' fields"],
])('a flag is named as the user has it: %s', (message, python, page) => {
  expect([FLAGS, PYTHON, PAGE].map((controls) => respelt(message, controls))).toEqual([message, python, page]);
});

test("the user's own words are not respelt, and advice that cannot be followed is left out", () => {
  for (const text of ['nothing is named "a --mu b"', 'x--mu', 'cannot read ./--name', 'mu -L*x'])
    expect(respelt(text, PYTHON)).toBe(text);
  const fault = { code: 'invalid', message: 'at a --mu here', line: 1 };
  expect(respeltFailure(fault, PYTHON)).toEqual(fault);
  const notes = ['a -L b'];
  expect(respeltResult([{ sharp: true, notes }, { notes }], PYTHON)).toEqual([
    { sharp: true, notes },
    { notes: ['a L b'] },
  ]);
  expect(advised('Try --seed.', PAGE, 'No.')).toBe('No.');
});

test('the page advises no flag', () => {
  const steps = (text, options = {}) => ({ steps: text, reading: {}, options });
  const unbounded = steps('1', { measure: 'distance', initial: 'value' });
  for (const job of [
    { kind: 'tune', subject: { problem: DESCENT, set: { N: '1' } }, names: 'h' },
    { kind: 'bound', subject: unbounded },
    { kind: 'worst', subject: unbounded },
    { kind: 'bound', subject: steps('{"mu": 0.1, "R": 2, "steps": [1, 1]}') },
  ]) {
    const text = card(job).lines.join('\n');
    expect(text).toMatch(/starting values|“μ”/);
    expect(text).not.toMatch(/ \(?--?[a-zLR]/);
  }
});
