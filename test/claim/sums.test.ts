// Sums over all rounds in an ending. Expected values are closed forms, or `bound` on the file as it is written.
import { expect, test } from 'vitest';
import { bound, explain, prove, verify } from '../../src/index.js';
import { GALLERY } from '../gallery.js';
import { inDoubles } from './cases.js';

const descent = (ending, { opening = '', round = '' } = {}) => `param N = 3
f = smooth_convex(1)
xs = minimizer(f)
x[0] = point()
assume norm(x[0] - xs)^2 <= 1
${opening}
for k = 0:N-1
  x[k+1] = x[k] - grad(f, x[k])
  ${round}
end
${ending}`;

/** Each v[k] is any unit vector, so a sum of their squared norms is known exactly. */
const units = (objective) => `param N = 3
v[0] = point()
assume norm(v[0])^2 == 1
for k = 1:N
  v[k] = point()
  assume norm(v[k])^2 == 1
end
maximize ${objective}`;

function proofOf(problem, claim) {
  const { status, proof } = prove({ problem }, { claim });
  expect(status).toBe('proved');
  expect(verify(proof).valid).toBe(true);
  return proof;
}

test.each([
  ['sum(f(x[k]) - f(xs) for k = 1:N)', '1/2'],
  ['sum(f(x[k]) - f(xs) for k = 0:N-1)', '1'],
  ['f(sum(x[k] for k = 0:N)/(N + 1)) - f(xs)', '1/(N + 1)'],
  ['f(mean(x[k] for k = 1:N)) - f(xs)', '1/(2*N)'],
  ['f(sum(k*x[k] for k = 1:N)/sum(k for k = 1:N)) - f(xs)', '1/(N + 1)'],
])('%s is at most %s', (objective, claim) => {
  const problem = descent(`maximize ${objective}`);
  proofOf(problem, claim);
  for (const N of [1, 2, 5])
    expect(bound({ problem, set: { N } }).tight.checked.lower).toBeLessThanOrEqual(inDoubles(claim, { N }));
});

test.each([
  ['sum(norm(v[k])^2 for k = 0:N)', 'N + 1'],
  ['sum(norm(v[k])^2 for k = 0:N-1)', 'N'],
  ['mean(k*norm(v[k])^2 for k = 1:N)', '(N + 1)/2'],
  ['sum((2*k - 1)^2/3 for k = 2:N+1)*norm(v[N])^2', '((N + 1)*(4*(N + 1)^2 - 1)/3 - 1)/3'],
  ['mean(N*k for k = 1:N)*norm(v[N])^2', 'N*(N + 1)/2'],
])('%s is just %s', (objective, claim) => {
  const proof = proofOf(units(objective), claim);
  expect(verify({ ...proof, bound: `${claim} - 1/100` }).valid).toBe(false);
  for (const N of [1, 4])
    expect(bound({ problem: units(objective), set: { N } }).tight.upper).toBeCloseTo(inDoubles(claim, { N }), 3);
});

test('a proof does not pass for a range that is off by one', () => {
  const proof = proofOf(units('sum(norm(v[k])^2 for k = 1:N)'), 'N');
  for (const range of ['0:N', '1:N+1', '0:N+1', '-1:N-1'])
    expect(verify({ ...proof, problem: { source: units(`sum(norm(v[k])^2 for k = ${range})`), set: {} } }).valid).toBe(
      false,
    );
});

const GAPS = 'maximize sum(c*(f(x[k]) - f(xs)) for k = 1:N)';
const SCALED = proofOf(descent(GAPS, { opening: 'c = 1' }), '1/2');

test.each([
  ['reads N', GAPS.replace('c*', 'N/N*'), {}],
  ['reads a name that the ending replaces', `c = 9\n${GAPS}`, {}],
  ['reads a name that the ending alone sets', `d = 9\n${GAPS.replace('c*', 'd*')}`, {}],
  ['reads a name that each round replaces', GAPS, { round: 'c = k == N - 1 ? 9 : 1' }],
  ['reads a name that the first round replaces', GAPS.replace('1:N', '0:N'), { round: 'if k == 0\nc = 9\nend' }],
  ['reads an entry that the next round replaces', GAPS, { round: 'x[k] = x[0]' }],
  ['reads an entry that the ending replaces', `x[1] = 9*x[0]\n${GAPS}`, {}],
  ['calls a built-in that the ending replaces', `abs(t) = 9\n${GAPS.replace('c*', 'abs(c)*')}`, {}],
  ['is under a sum of its own', `sum(list) = 9*list[1]\n${GAPS}`, {}],
  ['has a range that the ending moves', `c = 0\n${GAPS.replace('c*', '').replace('1:N', 'c:N')}`, {}],
  ['may not be reached', `s = N > 0 ? 0 : ${GAPS.slice(9)}\nmaximize s + 9*norm(x[0] - xs)^2`, {}],
  ['is beside a min over all rounds', `${GAPS} + min(0*f(x[k]) for k = 1:N)`, {}],
])('a sum is rejected if its term %s', (_, ending, { round = '' }) => {
  const source = descent(ending, { opening: 'c = 1', round });
  const { valid, checks } = verify({ ...SCALED, problem: { source, set: {} } });
  expect(valid).toBe(false);
  if (!ending.startsWith('s = ')) expect(checks.find(({ passed }) => !passed).name).toBe('problem: loop');
});

test('an early term cannot read what a later round replaces, though no later term does', () => {
  const file = (round) => ({
    problem: descent('maximize sum(norm(k == 0 ? y : 0*xs)^2 for k = 0:N)', { opening: 'y = x[0] - xs', round }),
  });
  const proof = proofOf(file('').problem, '1');
  expect(verify({ ...proof, problem: { source: file('y = 9*(x[0] - xs)').problem, set: {} } }).valid).toBe(false);
});

test('the mean of stochastic gradient descent has its published bound', () =>
  proofOf(GALLERY['sgd-convex'], '1/N + 1/2'));

test.each(['noise(1)', 'subgrad(h, xs)', 'point()'])('a term cannot choose %s', (term) => {
  const problem = descent(`maximize dot(sum(${term} for k = 1:N), 0*xs)`, { opening: 'h = convex(lipschitz = 1)' });
  expect(prove({ problem }, { claim: '1' })).toMatchObject({ status: 'undecided', tried: [] });
});

test('an explanation names the running total, and says what each round adds', () => {
  const { text } = explain(SCALED);
  expect(text).toContain('S[N] be Σ[k = 1, …, N]');
  expect(text).toContain('S[k+1] = S[k] + f(x[k+1]) − f(x⋆)');
});

test.each([
  ['a second loop to N', descent('for k = 1:N\n_ = f(x[k])\nend\nmaximize f(x[N]) - f(xs)'), /line 7: .*line 11/],
  [
    'a sum within a round',
    descent('maximize f(x[N]) - f(xs)', { round: 's = sum(x[j] for j = 0:k)' }),
    /line 9: .*line 7/,
  ],
])('the refusal of %s names its line, and the loop that is followed', (_, problem, lines) =>
  expect(prove({ problem }, { claim: '1' }).notes.join()).toMatch(lines),
);
