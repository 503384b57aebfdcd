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

const classesProved = (lines, claim) => {
  const ending = ['x, y = point(), point()', 'assume norm(x - y)^2 <= 1', 'maximize norm(T(x) - T(y))^2'];
  const problem = ['param q = 1/2', ...lines, ...ending].join('\n');
  return verify(prove({ problem }, { claim, forAll: ['q > 0'] }).proof).classes;
};

// The claim is read at the end of the file. With one c for it and the class, `lipschitz(c)` and (c/2)^2 would be false.
test.each([
  ['is set again', ['c = q', 'T = lipschitz(c)', 'c = 2*q'], 'lipschitz(c), with c as on line 3'],
  ['is a counter', ['c = 2*q', 'T = [lipschitz(c) for c in [q]][1]'], 'lipschitz(c), with c as on line 3'],
  [
    'is an entry that a function sets',
    ['function double()', 'c[1] = 2*c[1]', 'end', 'c[1] = q', 'T = lipschitz(c[1])', 'double()'],
    'lipschitz(c[1]), with c as on line 6',
  ],
  [
    'is a function of a name that changes',
    ['c = q', 'g(t) = t*c', 'T = lipschitz(g(1))', 'c = 2*q'],
    'lipschitz(g(1)), with g as on line 4',
  ],
  ['keeps its value', ['c = 2*q', 'c = q', 'T = lipschitz(L = c)', 'L = 2'], 'lipschitz(L = c)'],
])('a class is stated truly if a name in it %s', (_, lines, text) => {
  expect(classesProved(lines, 'q^2').map((one) => one.class)).toEqual([text]);
});

test('a class that a function makes does not take the arguments of another on its line', () => {
  const [T] = classesProved(['make(c) = lipschitz(c)', 'T, U = make(q/2), lipschitz(q)'], 'q^2/4');
  expect(T).toMatchObject({ name: 'T', class: 'lipschitz(…)' });
});

test('a class does not go by a name that means something else in one case', () => {
  const classes = classesProved(['T = lipschitz(1)', 'if q < 1/4', 'T = q*T', 'end'], 'min(1, 16*q^2)');
  expect(classes.map(({ name }) => name)).toEqual(['the lipschitz of line 2']);
});
