// The values are from a floating-point prototype that shares no code with ours, and for FGM and FISTA from their papers.
import { expect, test } from 'vitest';
import { rate, verify } from '../../src/index.js';
import { fixture } from '../helpers.js';
import { at, file, rateOf } from './cases.js';

const CASES = fixture('rates/values.json').map((entry) => [entry.file, JSON.stringify(entry.set), entry]);

test.each(CASES.filter(([, , { none }]) => !none))('%s %s has its rate', (name, _, { set, rho, order, constant }) => {
  const result = rateOf(name, set);
  expect(result).toMatchObject({ status: 'proved', assumptions: [] });
  expect(result.from).toBeLessThanOrEqual(3);
  if (rho) {
    expect(result.rho).toBeLessThanOrEqual(rho + 1e-4);
    expect(at(result.formula, 21) / at(result.formula, 20)).toBeCloseTo(result.rho, 12);
    expect(at(result.formula, 0)).toBeLessThan(10);
  } else {
    expect(result.order).toBe(order);
    expect(result.constant).toBeLessThanOrEqual(1.01 * constant);
    expect((at(result.formula, 1e9) * 1e9 ** order) / result.constant).toBeCloseTo(1, 6);
  }
  const stored = JSON.parse(JSON.stringify(result.proof));
  expect(verify(stored)).toMatchObject({ valid: true, rigour: 'exact', formula: result.formula, from: result.from });
});

test.each(CASES.filter(([name, , { none }]) => none && name !== 'late-switch'))(
  '%s %s has none',
  (name, _, { set }) => {
    const result = rateOf(name, set);
    expect(result.status).toBe('none');
    expect(result.notes.join(' ')).toMatch(
      /linear rate, with history 0, 1, 2.*1\/N² rate.*does not show that the method diverges/,
    );
  },
);

test('with simple, gradient descent gets the constant of the textbooks, and Halpern the bound of Lieder', () => {
  expect(rate(file('gradient-descent'), { simple: true })).toMatchObject({ order: 1, constant: 0.5 });
  expect(rateOf('halpern')).toMatchObject({ formula: '4/(N + 1)^2', from: 1 });
});

test("FISTA's theorem is about its true steps", () => {
  expect(rateOf('fista')).toMatchObject({
    rounded: 0,
    proof: { rounded: [], invariants: expect.arrayContaining([expect.stringMatching(/^t /)]) },
  });
});
