// Time is a stand-in clock, and an interruption is an exception thrown from inside the solve.
import { expect, onTestFinished, test, vi } from 'vitest';
import { ProblemProofRun } from '../../src/analysis/problem/prove.js';
import { ProblemRun } from '../../src/analysis/problem/run.js';
import { simplifyProof } from '../../src/analysis/problem/simple-proof.js';
import { ProblemWorstRun } from '../../src/analysis/problem/worst-case.js';
import { TableProofRun } from '../../src/analysis/table/prove.js';
import { BoundRun } from '../../src/analysis/table/run.js';
import { TableWorstRun } from '../../src/analysis/table/worst-case.js';
import { bound, compare, prove, verify, worstCase } from '../../src/index.js';
import { sandbox } from '../cli/command.js';
import { example } from '../gallery.js';

/** Its worst case is 1/16. */
const PROBLEM = example('proximal-point', { N: 4 });
/** The clock is read only now and then during evaluation, so this takes many steps to say little. */
const LONG = { problem: 'param N = 1\nfor k = N:100000\nc = k + 1\nend\nmaximize -norm(point())^2' };
/** Its worst case is 1/14. */
const METHOD = { name: 'gm', N: 3 };

/** A clock that stands still until it is told to hurry, and then gains ten seconds whenever it is read. */
function standingClock() {
  let [now, gain] = [0, 0];
  const clock = vi.spyOn(performance, 'now').mockImplementation(() => (now += gain));
  onTestFinished(() => clock.mockRestore());
  return { hurry: () => (gain = 10_000) };
}

const breakingIn = {
  onProgress({ iteration }) {
    if (iteration === 6) throw new Error('interrupted');
  },
};

test.each([bound, prove, worstCase])('a limit that ends during evaluation is the error stopped (%#)', (ask) => {
  standingClock().hurry();
  expect(() => ask(LONG, { timeLimit: 1 })).toThrow(expect.objectContaining({ code: 'stopped' }));
});

test('in a comparison it ends only that bound', () => {
  standingClock().hurry();
  expect(compare([{ method: LONG }], { timeLimit: 1 })).toMatchObject([{ status: 'time-limit', upper: Infinity }]);
});

test.each(['bound', 'worst-case'])('%s then says so, and exits with 1', (name) => {
  const { run } = sandbox({
    'clock.cjs': 'let now = 0; performance.now = () => (now += 1000);',
    'p.pep': LONG.problem,
  });
  const { status, stdout } = run(`${name} p.pep --time-limit 1 --json`, { node: ['--require', './clock.cjs'] });
  expect([status, JSON.parse(stdout).error.code]).toEqual([1, 'stopped']);
});

const MAKINGS = [
  () => new ProblemProofRun(new ProblemRun(PROBLEM, { timeLimit: 1 }).solve()),
  () => new TableProofRun(new BoundRun(METHOD, { tight: true, timeLimit: 1 }).solve()),
];

test.each(MAKINGS)('the limit covers rounding and checking (%#)', (start) => {
  const clock = standingClock();
  const making = start();
  clock.hurry();
  expect(making.prove().result).toMatchObject({ status: 'unproved', notes: [expect.stringContaining('stopped')] });
});

test.each(MAKINGS)('the limit covers a simple proof, and leaves the ordinary one (%#)', (start) => {
  const clock = standingClock();
  const making = start().prove();
  const { proof } = making.result;
  clock.hurry();
  simplifyProof(making);
  expect(making.result).toMatchObject({ status: 'proved', proof, notes: [expect.stringContaining('ordinary')] });
  expect(verify(making.result.proof).valid).toBe(true);
});

test('what an interrupted solve had reached is checked', () => {
  const run = new ProblemRun(PROBLEM, breakingIn);
  expect(() => run.solve()).toThrow('interrupted');
  expect(run.result().tight.checked.upper).toBe(Infinity);
  run.salvage();
  const { status, evidence, lower, upper } = run.result().tight;
  expect([status, evidence]).toEqual(['time-limit', 'checked']);
  expect(lower).toBeLessThanOrEqual(1 / 16);
  expect(upper).toBeGreaterThan(1 / 16);
  expect(upper).toBeLessThan(1);
});

test.each([
  [() => new ProblemWorstRun(new ProblemRun(PROBLEM, breakingIn)), 1 / 16],
  [() => new TableWorstRun(METHOD, breakingIn), 1 / 14],
])('an interrupted search for a worst case gives the worst so far (%#)', (start, worst) => {
  const run = start();
  expect(() => run.solve()).toThrow('interrupted');
  expect(run.result().value).toBeUndefined();
  run.salvage();
  const { status, value, upper } = run.result();
  expect(status).toBe('time-limit');
  expect(value).toBeGreaterThan(0);
  expect(value).toBeLessThan(worst * (1 + 1e-9));
  expect(upper).toBeGreaterThan(worst);
});
