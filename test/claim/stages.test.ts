// A stage of an induction may settle a test that another settles otherwise, or not at all. Each proof here would join
// such stages into a false theorem. Beside it is a true one that differs in little else.
import { expect, test } from 'vitest';
import { AT_MOST_ONE, endOf, facts, induction, multipliers, potential, proofOf, verdict } from './proofs.js';

const IDLE = ['for k = 0:N-1', '_ = 0', 'end'];

/** It says that the objective is at most 1 for N ≥ 1, by an induction that starts after the first round. */
const afterFirstRound = (opening, firstRound, objective) =>
  proofOf(['param N = 2', ...AT_MOST_ONE, opening, 'for k = 0:N-1', 'if k == 0', firstRound, 'end', 'end', objective], {
    bound: '1',
    from: 1,
    point: { N: '2' },
    ...induction({ start: { at: 1 }, step: { facts: facts(['k > 0', '(k - 1) + 1']) }, end: endOf('1') }),
  });

test.each([
  ['a name', 'c = 1', 'c = 100', 'maximize c*u'],
  ['an entry', 'c[0] = 1', 'c[k] = 100', 'maximize c[0]*u'],
  ['a built-in name', '', 'abs(a) = 100*a', 'maximize abs(1)*u'],
])('what only a round before the start sets is not the opening’s: %s', (_, opening, firstRound, objective) => {
  expect(verdict(afterFirstRound(opening, 'other = 100', objective))).toBe('valid');
  expect(verdict(afterFirstRound(opening, firstRound, objective))).toMatch(/^problem: loop.*known at every round/);
});

test('the openings of all stages must make the same unknowns', () => {
  // A stage that knows a > 0 sees that x = y, and so its second sample is at z. In the others it is at y.
  const [knowsA, knowsB] = ['a', 'b'].map((name) => facts([`${name} > 0`, `(${name} - 1) + 1`]));
  const proof = (measured, atEnd) =>
    proofOf(
      [
        ...['param N = 1', 'param a = 1', 'param b = 1', 'A = lipschitz(1)'],
        'x, y, z, w = point(), point(), point(), point()',
        'assume a*norm(x - y)^2 <= 0',
        'assume b*norm(z - w)^2 <= 0',
        'gs = [A(x), A(y), A(z), A(w)]',
        'assume norm(gs[3])^2 <= 1',
        ...IDLE,
        `maximize norm(gs[${measured}])^2`,
      ],
      {
        forAll: ['a >= 1', 'b >= 1'],
        bound: '1',
        from: 1,
        point: { N: '1', a: '1', b: '1' },
        ...induction({
          potential: potential(['1', 'class 1 g 2', 'class 1 g 2'], ['-1']),
          start: { facts: knowsA, multipliers: multipliers({ 'assume 2': '1' }) },
          step: { facts: knowsA },
          end: { weight: '1', offset: '1', facts: atEnd },
        }),
      },
    );
  expect(verdict(proof(3, knowsA))).toBe('valid');
  expect(verdict(proof(2, knowsB))).toMatch(/^problem: loop.*opening/);
});

test.each([
  ['maximize', (late) => ['maximize min(u for j = 0:N)', 'else', `maximize min(${late} for j = 0:N)`, 'end']],
  ['function', (late) => ['term(j) = u', 'else', `term(j) = ${late}`, 'end', 'maximize min(term(j) for j = 0:N)']],
])('a rehearsed ending must reach the real one’s %s', (_, branches) => {
  // With N = 2 there is one step, and the test comes out one way before it and the other way after.
  const proof = (edge) =>
    proofOf(['param N = 2', ...AT_MOST_ONE, 'free = unknown()', ...IDLE, `if N < ${edge}`, ...branches('free')], {
      forAll: ['N <= 2'],
      bound: '1',
      from: 2,
      point: { N: '2' },
      ...induction({
        window: { ending: true },
        potential: potential(['1', 'least'], ['-1']),
        start: { at: 1, multipliers: multipliers({ 'min 1': '1', 'assume 1': '1' }) },
        step: {
          facts: facts(
            ['k < 3/2', '-((2 - N) + (N - k - 1) + 1/2)'],
            ['k + 1 > 3/2', '(k - 1) + 1/2'],
            ['k < 3', '-((2 - N) + (N - k - 1) + 2)'],
            ['k + 1 < 3', '-((2 - N) + (N - k - 1) + 1)'],
          ),
        },
        end: { weight: '1', offset: '1', facts: facts(['N > 3/2', '(N - 2) + 1/2'], ['N < 3', '-((2 - N) + 1)']) },
      }),
    });
  expect(verdict(proof('3'))).toBe('valid');
  expect(verdict(proof('3/2'))).toMatch(/^problem: loop.*ending/);
});

test('an early term of a min over all rounds cannot change the later ones', () => {
  const proof = (early) =>
    proofOf(
      [
        ...['param N = 2', ...AT_MOST_ONE, 'c[1] = 1'],
        ...['function term(j)', 'if j == 0', early, 'end', 'return c[1]*u', 'end'],
        ...IDLE,
        'maximize min(term(j) for j = 0:N)',
      ],
      {
        bound: '1',
        from: 1,
        point: { N: '2' },
        ...induction({
          end: endOf('1', {
            facts: facts(['N > 0', '(N - 1) + 1']),
            multipliers: multipliers({ 'min 1': '1', 'assume 1': '1' }),
          }),
        }),
      },
    );
  expect(verdict(proof('own = 100'))).toBe('valid');
  expect(verdict(proof('c[1] = 100'))).toMatch(/^problem: loop.*assign/);
});

/** It says that u ≤ 1 for every N ≥ 0. Its point has no round, so the evaluation there does not look into the loop. */
const withLoop = (...lines) =>
  proofOf(['param N = 2', 'param h = 1', ...AT_MOST_ONE, ...lines, 'maximize u'], {
    bound: '1',
    from: 0,
    point: { N: '0' },
    ...induction({ end: endOf('1') }),
  });

test('a counter cannot have the name of a parameter', () => {
  expect(verdict(withLoop(...IDLE))).toBe('valid');
  expect(verdict(withLoop('for h = 0:N-1', '_ = 0', 'end'))).toMatch(/^problem: loop.*is a parameter/);
});

test('an index in the opening cannot be a symbol', () =>
  expect(verdict(withLoop('c[N] = 1', ...IDLE))).toMatch(/^problem: loop.*index/));

test.each([
  ['the claim', { bound: 'max(1, 2)/100' }, 'max(a, b) = 100'],
  ['a condition', { forAll: ['h <= pi'], point: { h: '1' }, bound: '1' }, 'pi = 100'],
])('%s cannot use a name of mathematics that the file gives another meaning', (_, statement, line) => {
  const proof = proofOf(['param h = 1', line, ...AT_MOST_ONE, 'maximize u'], { ...statement, end: endOf('1') });
  expect(verdict(proof)).toMatch(/^problem: run.*rename/);
});
