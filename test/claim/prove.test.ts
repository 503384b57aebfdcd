import fc from 'fast-check';
import { expect, test } from 'vitest';
import { bound, prove, verify } from '../../src/index.js';
import { sandbox } from '../cli/command.js';
import { DESCENT, FALSE_CLAIMS, inDoubles, numbersOf, proveCase, sourceOf, TRUE_CLAIMS } from './cases.js';

const problem = DESCENT;
const ONE_STEP = { claim: 'L*R^2/(4*h + 2)', forAll: ['L > 0', '0 < h <= 1'], N: 1 };

/** Hundredths, as text, up to that many. */
const upTo = (most) => fc.integer({ min: 1, max: most }).map((count) => `${count}/100`);
const [scale, fraction] = [upTo(900), upTo(99)];

test.each([
  ['gradient-descent.pep', { L: scale, R: scale, h: upTo(100) }],
  ['resolvent.pep', { mu: scale, R: scale, gamma: scale }],
  ['krasnoselskii-mann.pep', { R: scale, alpha: fraction }],
])('the theorem of %s is at least the lower bound, at random points and N', (file, symbols) => {
  const { proof } = proveCase(TRUE_CLAIMS.find((entry) => entry.file === file));
  const { valid, claim, from } = verify(JSON.parse(JSON.stringify(proof)), { strict: true });
  expect([valid, from]).toEqual([true, 1]);
  fc.assert(
    fc.property(fc.record({ ...symbols, N: fc.integer({ min: 1, max: 6 }).map(String) }), (set) => {
      const { lower } = bound({ problem: sourceOf(file), set: { ...set } }).tight.checked;
      expect(lower).toBeGreaterThan(0);
      expect(lower).toBeLessThanOrEqual(inDoubles(claim, numbersOf(set)) * (1 + 1e-12));
    }),
    { numRuns: 12 },
  );
});

test('the statement is in symbols, with the parameters that keep their values or follow a symbol', () => {
  const file = { problem: problem.replace('param h = 1', 'param h = 1/(1 + L)\nassume L < 3'), set: { R: '1/3' } };
  const result = prove(file, { claim: 'L*R^2/(4*h + 2)', forAll: 'L > 0', N: 1 });
  for (const statement of [result, verify(result.proof)]) {
    expect(statement).toMatchObject({ symbols: ['L'], classes: [{ name: 'f', class: 'smooth_convex(L)' }] });
    expect(statement.forAll).toEqual(['L > 0', expect.stringMatching(/L < 3|3 > L|3 - L > 0/)]);
    expect(statement.exactParameters).toEqual({ N: '1', R: '1/3', h: '1/(1 + L)' });
    expect(statement.parameters).toEqual({ N: 1, R: 1 / 3 });
    expect(statement.from).toBeUndefined();
  }
});

test('a hidden assumption is stated with the theorem', () => {
  const source = 'param c = 1\nf = convex()\nxs = minimizer(f)\nx = point()\nmaximize c*(f(xs) - f(x))';
  const result = prove({ problem: source }, { claim: 0, forAll: 'c > 0' });
  for (const { assumptions } of [result, verify(result.proof)]) expect(assumptions).toMatchObject([{ line: 5 }]);
});

test('a verdict that rejects states no theorem', () => {
  const { proof } = prove({ problem }, ONE_STEP);
  for (const forged of [{ bound: 'L*R^2/(4*h + 3)' }, { forAll: ['L > 0', '0 < h <= 2'] }]) {
    const { valid, claim, forAll } = verify({ ...proof, ...forged });
    expect([valid, claim, forAll]).toEqual([false, undefined, undefined]);
  }
});

test('a loop that cannot be read leaves a true claim undecided, with the least slack', () => {
  const late = { problem: problem.replace('h/L*', '(floor(sqrt(k)) == 3 ? 1 : h)/L*') };
  const { status, closest } = prove(late, { claim: '1/(2*N + 1)' });
  expect(status).toBe('undecided');
  expect(closest.slack).toBeCloseTo(1 / 2, 1);
});

test.each([
  [{ forAll: ['h > 0'] }, /claim:/],
  [{ claim: 1, from: 2, N: 3 }, /from/],
  [{ claim: 1, from: 1.5 }, /whole number/],
  [{ claim: 1, simple: true }, /simple/],
  [{ claim: 1, h: 2 }, /in set/],
  [{ claim: 1, forAll: [1] }, /list of texts/],
  [{ claim: 1, forAll: 'R > 0' }, /R is given a value/],
  [{ claim: 1, forAll: 'q > 0' }, /names q/],
  [{ claim: 'q' }, /in the claim/],
  [{ claim: 'f(xs)' }, /in the claim/],
  [{ claim: '1 # or 2' }, /one line/],
  [{ claim: 1, forAll: 'L != 0' }, /add forAll: "L > 0"/],
])('%j is refused', (options, cause) => {
  expect(() => prove({ problem, set: { R: 2 } }, options)).toThrow(
    expect.objectContaining({ code: 'invalid', message: expect.stringMatching(cause) }),
  );
});

test('an empty domain, and a claim about steps, are refused', () => {
  expect(() => proveCase(FALSE_CLAIMS.find(({ refused }) => refused))).toThrow(/no values were found/);
  expect(() => prove({ schedule: [1] }, { claim: 1 })).toThrow(/problem file/);
});

test('a search that is stopped has no verdict', () => {
  const result = proveCase(TRUE_CLAIMS[0], { onProgress: () => 'stop' });
  expect([result.status, result.proof, result.counterexample]).toEqual(['time-limit', undefined, undefined]);
});

test('the command proves, refutes and refuses, and verify checks what it saves', () => {
  const { run, json } = sandbox({ 'g.pep': problem });
  const ask = 'prove g.pep -N 1 --claim L/(4*h+2) --for-all L>0 --for-all';
  const sentence = 'every L>0 and 0<h≤1, with N = 1 and R = 1:   f(x[N]) - f(xs) ≤ L/(4*h+2)';
  expect(run(`${ask} 0<h<=1 --proof p.json`)).toMatchObject({ status: 0, stdout: expect.stringContaining(sentence) });
  expect(run('verify p.json --strict')).toMatchObject({ status: 0, stdout: expect.stringContaining(sentence) });
  const { counterexample } = json(`${ask} 0<h<=1.501 --proof c.json`, 1);
  expect(counterexample.set).toEqual({ N: '1', L: '1', h: '1.501' });
  expect(json('verify c.json')).toMatchObject({ valid: true, lower: counterexample.value });
  const lines = [
    ['prove', 'g.pep', '--claim', '1', '--for-all', 'L != 0'],
    ['prove', 'g.pep', '--claim', '1', '--time-limit', 0],
    ['verify', 'p.json'],
  ];
  const answers = run('batch', { input: lines.map((line) => JSON.stringify(line)).join('\n') }).stdout;
  expect(
    answers
      .trim()
      .split('\n')
      .map((line) => JSON.parse(line)),
  ).toMatchObject([
    { error: { code: 'invalid', message: expect.stringContaining('add --for-all "L > 0"') } },
    { status: 'time-limit', claim: '1', forAll: [], assumptions: [] },
    { valid: true, claim: 'L/(4*h+2)', forAll: ['L>0', '0<h<=1'] },
  ]);
});
