// What an induction may do beyond one round for all: anchors, a tail of last rounds, a new function in each round, and noise.
import { describe, expect, test } from 'vitest';
import {
  AT_MOST_ONE,
  endOf,
  facts,
  induction,
  multipliers,
  potential,
  proofOf,
  square,
  verdict,
  verdictAfter,
  withSource,
} from './proofs.js';

const HAS_ROUND = facts(['N > 0', '(N - 1) + 1']);

const ofEveryN = (lines, fields, argument) =>
  proofOf(['param N = 2', ...lines], { from: 1, point: { N: '2' }, ...fields, ...induction(argument) });

describe('an anchor', () => {
  /** Jensen's inequality, with V = k·(f(a) − 1) + ⟨g, total − k·a⟩ for the sample (a, g) at the mean. */
  const JENSEN = ofEveryN(
    [
      ...['f = convex()', 'total = 0', 'for k = 1:N', 'x = point()', 'assume f(x) <= 1', 'total = total + x', 'end'],
      'maximize f(total/N)',
    ],
    { bound: '1' },
    {
      window: { state: [{ name: 'total', shape: 'vector' }] },
      anchors: [1],
      potential: potential(
        ['k', 'class 1 f 1'],
        ['-k'],
        ['1', 'class 1 g 1', 'state total'],
        ['-k', 'class 1 g 1', 'anchor 1'],
      ),
      step: { multipliers: multipliers({ 'class 1 interpolation 2 1': '1', 'assume 1': '1' }) },
      end: { weight: 'N', offset: 'N', facts: HAS_ROUND },
    },
  );

  test('gives Jensen’s inequality a round at a time', () => expect(verdict(JENSEN)).toBe('valid'));

  test.each([
    ['another point', withSource('total/N', 'total/(N + 1)'), /^end.*do not add up/],
    ['a point that is no call', withSource('maximize', 'y = point()\nmaximize'), /^problem: loop.*no call/],
    ['an event that is not there', (p) => p.anchors.push(2), /^problem: loop.*no call/],
    ['nothing', (p) => p.anchors.pop(), /^start.*no value or pair/],
  ])('is rejected at %s', (_, change, reason) => expect(verdictAfter(change, JENSEN)).toMatch(reason));

  /** It says that the noises' sum is orthogonal to A(at), a round at a time. */
  const orthogonal = (at, slot) =>
    ofEveryN(
      [
        ...['A = lipschitz(1)', 'x = point()', 'g = A(x)', 'total = 0'],
        ...['for k = 1:N', 'total = total + noise(1)', 'end', `maximize dot(A(${at}), total)`],
      ],
      { bound: '0' },
      {
        window: { state: [{ name: 'total', shape: 'vector' }] },
        anchors: [1],
        potential: potential(['1', slot, 'state total']),
        step: { multipliers: multipliers({ [`noise 1 mean ${slot}`]: '-1' }) },
        end: { weight: '1', offset: '0' },
      },
    );

  test('may depend on every noise', () => {
    expect(verdict(orthogonal('x', 'class 1 g 1'))).toBe('valid');
    expect(verdict(orthogonal('total', 'class 1 g 2'))).toMatch(/^step.*no condition "noise 1 mean class 1 g 2"/);
  });

  test('is not taken to be where a carried number puts it at each round', () => {
    const proof = (factor) =>
      ofEveryN(
        [
          'A = lipschitz(1)',
          'x = point()',
          't = 1',
          'for k = 1:N',
          't = t + 1',
          'end',
          `y = A(${factor}*x)`,
          'maximize 0*norm(y)^2',
        ],
        { bound: '0' },
        {
          window: { state: [{ name: 't', shape: 'number' }] },
          numbers: { t: 't' },
          anchors: [1],
          potential: potential(['0', 'anchor 1', 'anchor 1']),
          end: { weight: '1', offset: '0' },
        },
      );
    // A point that is known from the start has no unknown of its own.
    expect(verdict(proof('t'))).toBe('valid');
    expect(verdict(proof('N'))).toMatch(/^start.*no value or pair/);
  });

  test('is found in a run that has the same opening as the stages', () => {
    // The ending's root is √a in a form that is known to be positive. Only then is x = y seen in the opening.
    const proof = (root) =>
      ofEveryN(
        [
          ...['param a = 1', 'param b = 1', 'A = lipschitz(1)', 'x, y = point(), point()'],
          ...['assume sqrt(a)*norm(x - y)^2 <= 0', 'gs = [A(x), A(y)]', 'for k = 1:N', '_ = 0', 'end'],
          ...[`c = ${root}`, 'maximize 0*norm(A(x))^2'],
        ],
        { bound: '0', forAll: ['a >= 0', 'b > 0', 'sqrt(b)^2*a/b > 0'], point: { N: '2', a: '1', b: '1' } },
        {
          anchors: [1],
          start: { facts: root === '1' ? [] : facts(['sqrt(a) >= 0', root]) },
          step: { facts: root === '1' ? [] : facts(['sqrt(a) >= 0', root]) },
          end: { weight: '1', offset: '0' },
        },
      );
    expect(verdict(proof('1'))).toBe('valid');
    expect(verdict(proof('sqrt(sqrt(b)^2*a/b)'))).toMatch(/^problem: loop.*opening/);
  });
});

describe('a tail', () => {
  /** The last round doubles c, so the objective is at most 2. */
  const DOUBLED = ofEveryN(
    [...AT_MOST_ONE, 'c = 1', 'for k = 0:N-1', 'c = k == N - 1 ? 2*c : c', 'end', 'maximize c*u'],
    { bound: '2' },
    {
      window: { state: [{ name: 'c', shape: 'number' }] },
      numbers: { c: 'c' },
      invariants: ['c == 1'],
      tail: 1,
      step: { facts: facts(['k < N - 1', '-((N - k - 2) + 1)']) },
      end: endOf('2*c', { facts: facts(['c > 0', '(c - 1) + 1']) }),
    },
  );

  test('runs a special last round with the end', () => expect(verdict(DOUBLED)).toBe('valid'));

  test.each([
    ['the bound without that round', (p) => Object.assign(p, { bound: '1' }), /^end: the stated bound/],
    ['no tail', (p) => Object.assign(p, { tail: 0, step: { rho: '1' } }), /^problem: loop.*this comparison/],
    ['a special round before it', withSource('N - 1 ?', 'N - 2 ?'), /^problem: loop.*this comparison/],
    ['an N that is too small for it', (p) => Object.assign(p, { from: 0 }), /needs 1 early runs/],
    ['an invariant about the wrong window', (p) => p.invariants.push('k <= N - 2'), /^start: the invariant/],
  ])('is rejected with %s', (_, change, reason) => expect(verdictAfter(change, DOUBLED)).toMatch(reason));

  test('leaves the last window a rehearsal, whose calls must be possible', () => {
    // The real ending calls f at y alone. That x is in its domain would be a new assumption.
    const proof = (f) =>
      ofEveryN(
        [
          ...[`f = ${f}`, 'x, y = point(), point()', 'last = N', 'for k = 0:N-1', '_ = 0', 'end'],
          'maximize 0*f(N < last ? x : y)',
        ],
        { bound: '0' },
        {
          window: { ending: true },
          tail: 1,
          start: { facts: HAS_ROUND },
          step: { facts: facts(['k < N', '-((N - k - 2) + 2)'], ['k + 1 < N', '-((N - k - 2) + 1)']) },
          end: { weight: '1', offset: '0' },
        },
      );
    expect(verdict(proof('smooth_convex(1)'))).toBe('valid');
    expect(verdict(proof('indicator()'))).toMatch(/^problem: loop.*may not be possible/);
  });
});

describe('a new function in each round', () => {
  /** Each f is 1-Lipschitz, so it differs by at most 1 between two points at a distance of 1. V = total − k. */
  const DIFFERENCES = ofEveryN(
    [
      ...['x, y = point(), point()', 'assume norm(x - y)^2 <= 1', 'total = 0'],
      ...['for k = 1:N', 'f = convex(lipschitz = 1)', 'total = total + f(x) - f(y)', 'end', 'maximize total'],
    ],
    { bound: 'N' },
    {
      window: { state: [{ name: 'total', shape: 'scalar' }] },
      potential: potential(['1', 'state total'], ['-k']),
      step: {
        multipliers: multipliers({ 'class 1 interpolation 2 1': '1', 'class 1 lipschitz 1': '1/2', 'assume 1': '1/2' }),
        matrices: [square('1/2', { 'class 1 g 1': '1', 'point 1': '-1', 'point 2': '1' })],
      },
      end: { weight: '1', offset: 'N' },
    },
  );

  test('has its own conditions', () => expect(verdict(DIFFERENCES)).toBe('valid'));

  test.each([
    [
      'the next round',
      withSource('for k = 1:N', 'f = convex()\nfor k = 1:N\n_ = f(x)'),
      /f has no value that is known/,
    ],
    ['the state', (p) => p.window.state.push({ name: 'f', shape: 'scalar' }), /must be a scalar/],
    ['the ending', withSource('maximize', 'h = convex()\nmaximize'), /before the loop/],
  ])('is no part of %s', (_, change, reason) => expect(verdictAfter(change, DIFFERENCES)).toMatch(reason));
});

describe('noise', () => {
  /** A random walk has E‖x‖² ≤ N·sigma². */
  const WALK = ofEveryN(
    ['param sigma = 1', 'x = 0', 'for k = 1:N', 'x = x + noise(sigma)', 'end', 'maximize norm(x)^2'],
    { bound: 'N*sigma^2', forAll: ['sigma >= 0'], point: { N: '2', sigma: '1' } },
    {
      window: { state: [{ name: 'x', shape: 'vector' }] },
      potential: potential(['1', 'state x', 'state x'], ['-k*sigma^2']),
      step: { multipliers: multipliers({ 'noise 1 variance': '1', 'noise 1 mean state x': '-2' }) },
      end: { weight: '1', offset: 'N*sigma^2' },
    },
  );

  test('is orthogonal to the state', () => expect(verdict(WALK)).toBe('valid'));

  test.each([
    ['a sigma that may be negative', (p) => Object.assign(p, { forAll: ['sigma >= -1'] }), /^problem: loop.*sigma/],
    ['a larger variance', withSource('noise(sigma)', 'noise(2*sigma)'), /^step.*do not add up/],
    [
      'one noise for all rounds',
      withSource('for k = 1:N\nx = x + noise(sigma)', 'e = noise(sigma)\nfor k = 1:N\nx = x + e'),
      /^step.*no condition/,
    ],
  ])('is rejected with %s', (_, change, reason) => expect(verdictAfter(change, WALK)).toMatch(reason));
});
