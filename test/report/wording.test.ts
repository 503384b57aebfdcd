import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { FLAGS, hasOption, option, PAGE, PYTHON, useControls } from '../../src/controls.js';
import { readSteps } from '../../src/index.js';
import { perform } from '../../src/web/worker/jobs.js';
import { sandbox } from '../cli/command.js';
import { GALLERY } from '../gallery.js';
import { fixture } from '../helpers.js';

const DESCENT = GALLERY['gradient-descent'];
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
  const stored = JSON.stringify(fixture('proofs-v3/heavy-ball.json'));
  write('r.json', stored);
  expect(first('verify r.json')).toMatch(new RegExp(`^Valid\\. ${CAVEAT}.* ≤ `));
  expect(card({ kind: 'check', name: 'r', bytes: new TextEncoder().encode(stored) }).headline).toContain(CAVEAT);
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

function wordedFor(controls, work) {
  useControls(controls);
  try {
    return work();
  } finally {
    useControls(FLAGS);
  }
}

test.each([
  [['absolute'], '--absolute', 'absolute=True', '“Absolute” = yes'],
  [['L'], '-L', 'L', '“L”'],
  [['no-index'], '--no-index', 'index=False', '“Index” = no'],
  [['layout', 'table'], '--layout table', 'layout="table"', '“Layout” = table'],
  [['repeat', 1], '--repeat 1', 'repeat=1', '“Repeat” = 1'],
  [['name', 'H'], '--name H', 'name="H"', '“Name” = H'],
  [['tune', 'NAME'], '--tune NAME', 'tune=…', 'the field beside Tune'],
  [['set', ['L', 'VALUE']], '--set L=VALUE', 'set={"L": …}', "the parameters' fields"],
])('an option is named as the user has it: %j', (given, ...words) => {
  expect([FLAGS, PYTHON, PAGE].map((controls) => wordedFor(controls, () => option(...given)))).toEqual(words);
});

test("the user's own words stay as they are, and advice that cannot be followed is known", () => {
  const { notes } = wordedFor(PYTHON, () => readSteps('{"title": "a --mu b", "mu": 0.1, "steps": [1, 1]}'));
  expect(notes.join(' ')).toMatch(/only mu can set.*a --mu b/);
  expect([FLAGS, PYTHON, PAGE].map((own) => wordedFor(own, () => hasOption('seed')))).toEqual([true, true, false]);
});

test("a request in Python's words gets them in every refusal, and the next request does not", () => {
  const requests = [
    { args: ['bound', '--schedule', '1', '--time-limit', 'soon'], wording: 'python' },
    { args: ['optimize', '-N', '2', '--starts', '2'], wording: 'python' },
    ['optimize', '-N', '2', '--starts', '2'],
  ];
  const { stdout } = sandbox().run('batch', { input: requests.map((line) => JSON.stringify(line)).join('\n') });
  expect(
    stdout
      .trim()
      .split('\n')
      .map((line) => JSON.parse(line).error.message),
  ).toEqual(["'time_limit'", 'tight=True', '--tight'].map((word) => expect.stringContaining(word)));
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
