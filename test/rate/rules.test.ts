// Each rule of docs/rate-proofs.md, broken in the opening, in the round and in the ending.

import { expect, test } from 'vitest';
import { checkProof } from '../../certificates/index.js';
import { readLoop } from '../../certificates/theorem/loop/file.js';
import { stagesOf } from '../../certificates/theorem/rate/stages.js';
import { rate, verify } from '../../src/index.js';
import { fixture } from '../helpers.js';
import { file, onConvex } from './cases.js';

const STATE = [{ name: 'x', index: [0], moving: 0, shape: 'vector' }];

function read({ opening = [], round = [], ending = [] }, hasEnding) {
  const { problem } = onConvex(
    ...['apart(p, u, q, v) = norm(p - q)^2 - 1', 'T = operator_class(apart; single_valued = true)', ...opening],
    ...['for k = 0:N-1', ...round, 'x[k+1] = x[k] - grad(f, x[k])', 'end'],
    ...[...ending, 'maximize f(x[N]) - f(xs)'],
  );
  return stagesOf(readLoop(problem, new Map()), { window: { state: STATE, history: 0, ending: hasEnding }, at: 0 });
}

const ALL = ['opening', 'round', 'ending'];
const LATE = ['round', 'ending'];
const local = ['function own(v)', 'w[1] = v', 'return w[1]', 'end', '_ = own(xs)'];
const RULES = [
  ['a rule that fails for one sample', ALL, () => ['_ = T(xs)'], /the same one/],
  ['a read of N', ['opening', 'round'], () => ['n = N'], /N may appear only/],
  ['a second maximize', ALL, () => ['maximize f(xs)'], /maximize/],
  ['a new class', LATE, () => ['g = convex()'], /before the loop/],
  ['a new partition', LATE, () => ['P = partition(2)'], /before the loop/],
  ['a local indexed name', LATE, () => local, /belong to the file/],
  ['a branch on the counter', LATE, (k) => [`h = ${k} > 7 ? 3 : 1`], /must be a constant/],
  ['a floor of the counter', LATE, (k) => [`h = floor(${k}/2)`], /changes from round to round/],
  ['a divisor with a late zero', LATE, (k) => [`h = 1/(${k} - 1000)`], /zero at some round/],
  ['a root of the counter', LATE, (k) => [`h = sqrt(${k} + 2)`], /root cannot be followed/],
  ['a step of prox that turns negative', LATE, (k) => [`_ = prox(f, 1000 - ${k}, xs)`], /positive at every round/],
  ['a bound on a norm that turns negative', LATE, (k) => [`assume norm(xs) <= 1000 - ${k}`], /negative at some round/],
  ['an index that skips', LATE, (k) => [`y[2*${k}] = xs`], /counter plus a constant/],
  ['a constant entry among moving ones', LATE, () => ['x[5] = xs'], /may be an entry/],
  ['an entry outside the state', LATE, (k) => [`_ = x[${k} - 1]`], /no value that is known/],
];

test.each([true, false])('the file with no rule broken is read, with ending = %s', (hasEnding) =>
  expect(read({}, hasEnding).step.views).toHaveLength(2),
);

test.each(RULES.flatMap(([name, parts, ...rest]) => parts.map((part) => [name, part, ...rest])))(
  '%s is refused in the %s',
  (_, part, lines, cause) => {
    for (const hasEnding of [true, false])
      expect(() => read({ [part]: lines(part === 'ending' ? 'N' : 'k') }, hasEnding)).toThrow(cause);
  },
);

test('a rule that only the ending uses gives no rate, and its stored proof is rejected', () => {
  expect(() => rate(file('rule-only-in-ending'))).toThrow(/the same one/);
  expect(checkProof(fixture('false-rates/rule-only-in-ending.json')).valid).toBe(false);
});

// Each is true as rounded. With the true cosine the step dies away, and the run stalls.
test.each(['rounded-carried-start', 'rounded-carried-factor'])('the guard rejects %s', (name) => {
  const proof = fixture(`false-rates/${name}.json`);
  expect(checkProof(proof)).toMatchObject({ valid: true, onlyAsRounded: ['upper'] });
  expect(verify(proof).checks.filter(({ passed }) => !passed)).toMatchObject([{ name: 'rounding' }]);
});

test('a rounded start is harmless if the carried number grows', () => {
  const lines = ['t = sqrt(2)', 'for k = 0:N-1', 'x[k+1] = x[k] - t/(1 + t)*grad(f, x[k])', 't = t + 1', 'end'];
  expect(rate(onConvex(...lines, 'maximize f(x[N]) - f(xs)'), { order: 1, history: 0 }).status).toBe('proved');
});

test('a refusal names the limit that was passed', () => {
  expect(() => rate(file('long-delay'))).toThrow(expect.objectContaining({ code: 'limit' }));
});
