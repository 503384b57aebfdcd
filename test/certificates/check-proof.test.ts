import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { checkProof } from '../../certificates/check-proof.js';
import { ProofError } from '../../certificates/shared/errors.js';
import { damaged, fixture, range } from '../helpers.js';

function changed(change) {
  const proof = fixture('proof-v1-typed.json');
  change(proof);
  return proof;
}

const failures = (proof) =>
  checkProof(proof)
    .checks.filter(({ passed }) => !passed)
    .map(({ name }) => name);
const upperOnly = (problem, bound, multipliers) => ({
  format: 'pepcert-proof',
  version: 1,
  problem,
  upper: { bound, multipliers: multipliers.map(([i, j, value]) => ({ i, j, value })) },
});

describe('valid proofs', () => {
  test.each(['proof-v1-typed.json', 'proof-v1.json'])('the stored version 1 file %s', (name) => {
    expect(checkProof(fixture(name))).toMatchObject({ valid: true, checks: { length: 10 } });
  });

  test.each(['upper', 'lower'])('without the %s half', (half) => {
    expect(checkProof(changed((proof) => delete proof[half])).valid).toBe(true);
  });

  test("Drori and Teboulle's singular proof for the gradient method, and no bound below it", () => {
    const N = 12;
    const proof = (bound) =>
      upperOnly({ steps: range(0, N - 1).map((i) => [...Array(i).fill('0'), '1']) }, bound, [
        ...range(1, N).map((i) => [i - 1, i, `${i}/${2 * N + 1 - i}`]),
        ...range(0, N - 1).map((i) => ['*', i, `${2 * N + 1}/${(2 * N - i) * (2 * N + 1 - i)}`]),
        ['*', N, `1/${N + 1}`],
      ]);
    expect(failures(proof('0.02'))).toEqual([]);
    expect(failures(proof(`0.01${'9'.repeat(60)}`))).toEqual(['upper: semidefinite']);
  });

  test('the contraction (1 − q)² of one gradient step, which is tight', () => {
    // Q_{0*} + Q_{*0}, weighted by 2(1 − q), for q = 1/4.
    const proof = (bound) =>
      upperOnly({ steps: [['1']], mu: '1/4', measure: 'distance' }, bound, [
        [0, '*', '3/2'],
        ['*', 0, '3/2'],
      ]);
    expect(failures(proof('9/16'))).toEqual([]);
    expect(failures(proof('0.5624999999999999999999999'))).toEqual(['upper: semidefinite']);
  });
});

test.each([
  ['an upper bound 1e-30 too low', 'upper: semidefinite', (p) => (p.upper.bound = `0.124${'9'.repeat(27)}`)],
  ['a lower bound 1e-30 too high', 'lower: measure', (p) => (p.lower.bound = `0.125${'0'.repeat(26)}1`)],
  [
    'a negative multiplier',
    'upper: signs',
    (p) => p.upper.multipliers.push({ i: 0, j: 1, value: '1' }, { i: 0, j: 1, value: '-1' }),
  ],
  ['a negative bound', 'upper: signs', (p) => (p.upper.bound = '-1')],
  ['a changed step', 'upper: semidefinite', (p) => (p.problem.steps = [['1.5000000000000000001']])],
  ['a changed step', 'lower: interpolation', (p) => (p.problem.steps = [['1.4999999999999999999']])],
  ['a dropped pair', 'upper: function values', (p) => p.upper.multipliers.pop()],
  ['a pair out of range', 'upper: pairs', (p) => (p.upper.multipliers[0].j = 2)],
  ['a negative index', 'upper: pairs', (p) => (p.upper.multipliers[0].i = -1)],
  ['a fractional index', 'upper: pairs', (p) => (p.upper.multipliers[0].i = 0.5)],
  ['a point paired with itself', 'upper: pairs', (p) => p.upper.multipliers.push({ i: '*', j: '*', value: '1' })],
  ['vectors of unequal length', 'lower: shape', (p) => p.lower.gradients[1].push('0')],
  ['a missing value', 'lower: shape', (p) => p.lower.values.pop()],
  ['a raised value', 'lower: interpolation', (p) => (p.lower.values[1] = '0.126')],
  [
    'a start too far away',
    'lower: initial condition',
    (p) => Object.assign(p.lower, { x0: ['2'], gradients: [['2'], ['-1']], values: ['2', '1/2'] }),
  ],
  ['another measure', 'upper: function values', (p) => (p.problem.measure = 'gradient')],
  ['μ = 1', 'problem: mu', (p) => (p.problem.mu = '1')],
  ['μ > 1', 'problem: mu', (p) => (p.problem.mu = '3/2')],
  ['μ < 0', 'problem: mu', (p) => (p.problem.mu = '-1e-9')],
  ['a step on a future gradient', 'problem: steps', (p) => p.problem.steps[0].push('1')],
])('%s fails the check "%s"', (_, name, change) => {
  expect(checkProof(changed(change)).valid).toBe(false);
  expect(failures(changed(change))).toContain(name);
});

test.each([
  [/newer/, (p) => (p.version = 5)],
  [/digits/, (p) => (p.upper.bound = '1e999999999')],
  [/digits/, (p) => (p.upper.bound = '1e-999999999')],
  [/digits/, (p) => (p.upper.bound = '9'.repeat(1e6))],
  [/upper.bound must be a string/, (p) => (p.upper.bound = 0.125)],
  [/upper.bound must be a string/, (p) => (p.upper.bound = '1/0')],
  [/upper.bound must be a string/, (p) => (p.upper.bound = '0x10')],
  [/lower.values\[1\]/, (p) => (p.lower.values[1] = '')],
  [/problem field "L"/, (p) => (p.problem.L = '2')],
  [/neither/, (p) => delete p.upper && delete p.lower],
  [/format/, (p) => delete p.format],
])('an unreadable proof is refused: %s', (cause, change) => {
  expect(() => checkProof(changed(change))).toThrow(cause);
});

test('no damage makes the checker crash, or accept a false bound for the same problem', () => {
  const original = fixture('proof-v1-typed.json');
  const numberOf = (text) =>
    text
      .split('/')
      .map(Number)
      .reduce((numerator, denominator) => numerator / denominator);
  let accepted = 0;
  fc.assert(
    fc.property(damaged([JSON.stringify(original)], [...'0123456789-./e*']), (text) => {
      let proof;
      try {
        proof = JSON.parse(text);
        if (!checkProof(proof).valid || JSON.stringify(proof.problem) !== JSON.stringify(original.problem)) return;
      } catch (error) {
        expect(error).toBeInstanceOf(proof ? ProofError : SyntaxError);
        return;
      }
      accepted++;
      expect(numberOf(proof.upper?.bound ?? '1')).toBeGreaterThanOrEqual(1 / 8);
      expect(numberOf(proof.lower?.bound ?? '0')).toBeLessThanOrEqual(1 / 8);
    }),
    { numRuns: 5000 },
  );
  expect(accepted).toBeGreaterThan(0);
});
