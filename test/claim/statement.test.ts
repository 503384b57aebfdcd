// A printed theorem must hold on its whole domain, though the proof's point shows only one run.
import { describe, expect, test } from 'vitest';
import { explain, prove, verify } from '../../src/index.js';
import { AT_MOST_ONE, endOf, facts, induction, multipliers, potential, proofOf, verdict } from './proofs.js';

const statementOf = (proof) => explain(proof).text.split('\nProof.')[0];

/** u ≤ 1 for every N, where only the rounds after `at` run these lines. */
const withLateRounds = (lines, at, forAll = []) =>
  proofOf(
    [
      ...['param N = 1', 'f = convex()', 'g = convex()', 'x = point()', ...AT_MOST_ONE],
      ...['for k = 1:N', `if k > ${at}`, ...lines, 'end', 'end', 'maximize u'],
    ],
    {
      bound: '1',
      from: 1,
      forAll,
      point: { N: '1' },
      ...induction({
        early: Array.from({ length: at - 1 }, () => ({ end: endOf('1') })),
        potential: potential(['1', 'unknown 1'], ['-1']),
        start: { at, multipliers: multipliers({ 'assume 1': '1' }) },
        step: { facts: facts([`k > ${at - 1}`, `(k - ${at}) + 1`]) },
        end: { weight: '1', offset: '1' },
      }),
    },
  );

describe('what only late rounds do', () => {
  const SUM = 'y = prox(f + g, 1, x)';

  test('is among the premises and classes of a verdict', () => {
    const { premises, classes, objective } = verify(withLateRounds([SUM, 'e = noise(1)'], 8));
    expect(premises.map(({ kind }) => kind)).toEqual(['sum rule', 'noise']);
    expect(classes.map(({ name }) => name)).toEqual(['f', 'g']);
    expect(objective).toBe('E[u]');
  });

  test('is explained where the domain leaves out the next few N', () => {
    const gapUpTo = (N) => withLateRounds([SUM], 1, [`(N - 1)*(N - ${N}) >= 0`]);
    expect(statementOf(gapUpTo(9))).toContain('sum of subgradients');
    expect(() => explain(gapUpTo(500))).toThrow(expect.objectContaining({ code: 'limit' }));
  });

  test('is supposed of every later function, even one that is never called', () => {
    const proof = withLateRounds(['q = quadratic(1)', 'a = minimizer(q)', 'b = minimizer(q)'], 1);
    expect(statementOf(proof)).toContain('each later round');
  });
});

describe('the objective', () => {
  const inTwoCases = (lines) =>
    proofOf(['param h = 1', ...AT_MOST_ONE, ...lines], {
      bound: '1',
      forAll: ['h > -3'],
      point: { h: '1' },
      cases: ['h > 0', 'h <= 0'].map((when) => ({ when, end: endOf('1') })),
    });

  // At h = 0, v = 3·u exceeds the bound.
  test('is each one that some case reaches', () => {
    const { objective } = verify(
      inTwoCases(['v = 3*u', 'if h > 0', 'v = u', 'maximize v', 'else', 'maximize u', 'end']),
    );
    expect(objective).toMatch(/v on line 7.*u on line 9/);
  });

  test('is not one that no case reaches', () => {
    const { objective, notes } = verify(
      inTwoCases(['if h > -3', 'maximize u', 'else', 'v = u', 'maximize 3*v', 'end']),
    );
    expect([objective, notes]).toEqual(['u', []]);
  });

  test('gets a note if a name in it changes later, away from the point', () => {
    const { notes } = verify(inTwoCases(['v = u', 'maximize v', 'if h <= 0', 'v = 3*u', 'end']));
    expect(notes).toEqual([expect.stringMatching(/^Line 5/)]);
  });
});

test.each(['floor', 'ceil', 'sum', 'prod', 'mean', 'length'])("a bound cannot call the file's own %s", (name) => {
  const proof = proofOf([...AT_MOST_ONE, `${name}(z) = 100`, 'maximize 100*u'], {
    bound: `${name}(1/2)`,
    end: endOf('100'),
  });
  expect(verdict(proof)).toContain('another meaning');
});

test.each([[[]], [['N >= 20']]])(
  'points that are assumed to lie in a set are named, with the conditions %j',
  (forAll) => {
    const opening = [
      'param N = 3',
      'C = indicator(diameter = 1)',
      'a, b = point(), point()',
      '_ = C(a) + C(b)',
      'x = a - b',
    ];
    const problem = [...opening, 'for k = 1:N', 'x = x/2', 'end', 'maximize norm(x)^2'].join('\n');
    const { proof } = prove({ problem }, { claim: '1', forAll });
    expect(verify(proof).assumptions).toMatchObject([{ kind: 'domain', line: 4 }]);
  },
);
