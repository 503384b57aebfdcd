// The fields that programs read from a rate, from its proof and from its verdict.
import { expect, test } from 'vitest';
import { formulaOf } from '../../src/analysis/rate/statement.js';
import { optimize, rate, sweep, verify } from '../../src/index.js';
import { file, rateOf } from './cases.js';

const walk = (step, ...parameters) => ({
  problem: ['param N = 2', ...parameters, 'x = point()', 'assume norm(x)^2 <= 1', 'for k = 1:N', step, 'end']
    .concat('maximize norm(x)^2')
    .join('\n'),
});

test.each([
  ['3*0.5^N', { rho: 0.5 }],
  ['3*(N + 1)^2*(1/4)^N', { rho: 0.25 }],
  ['3/(4*N^2 + N)', { order: 2, constant: 0.75 }],
  ['0.5^N + 1/8', {}],
  ['2/N + 1/8', {}],
  ['N/4 + 1', {}],
  ['2^N', {}],
])('the bound %s has %j', (bound, fields) =>
  expect(formulaOf({ bound, from: 1, rounded: [] })).toStrictEqual({ formula: bound, from: 1, ...fields }),
);

test('a proof has the fields of version 3, and its verdict those of a rate and of a claim', () => {
  const { proof, status, tried, notes, potential, counter, where, history, ...stated } = rateOf('gradient-descent');
  expect(proof).toMatchObject({
    version: 4,
    bound: stated.formula,
    rounded: [],
    window: { history },
    potential: expect.any(Array),
    start: { level: '0' },
    step: { rho: '1' },
    end: { weight: expect.any(String) },
  });
  expect(stated).toMatchObject({ from: 1, order: 1, constant: 0.25, rounded: 0, parameters: { L: 1, h: 1 } });
  expect(verify(proof, { strict: true })).toMatchObject({ valid: true, ...stated, claim: stated.formula, forAll: [] });
});

test('a rejected proof has no formula, and one of version 4 may round nothing', () => {
  const { proof } = rateOf('gradient-descent');
  const { valid, formula, constant } = verify({ ...proof, bound: '1/(5*N + 2)' });
  expect([valid, formula, constant]).toEqual([false, undefined, undefined]);
  for (const rounded of [[{ of: 'sqrt', value: '1.4' }], 0])
    expect(() => verify({ ...proof, rounded })).toThrow(/rounded/);
});

test('a parameter that follows another has its value, and one that follows N its formula', () => {
  expect(rate(walk('x = q*x', 'param c = 2', 'param q = 1/c')).parameters).toEqual({ c: 2, q: 0.5 });
  const { parameters, exactParameters } = rate(walk('x = q*x', 'param q = 1/(N + 1)'), { rho: 0.5 });
  expect([parameters, exactParameters]).toEqual([{}, { q: '1/(N + 1)' }]);
});

// The worst cases are 4^N, 1/√(πN) for large N, and a product that tends to 1/4.
test.each([
  [{ kind: 'grows' }, 'x = 2*x'],
  [{ kind: 'falls', order: expect.closeTo(0.5, 1) }, 'x = (1 - 1/(4*k))*x'],
  [{ kind: 'floor' }, 'x = (1 - 1/(k + 1)^2)*x'],
  [{ kind: 'unbounded' }, 'x = point()'],
])('with no rate, the trend is %j', (expected, step) => {
  const { status, trend, notes } = rate(walk(step), { order: 2, history: 0 });
  expect([status, trend]).toMatchObject(['none', expected]);
  expect(notes[0]).toMatch(expected.order ? '1/√N' : 'seems');
});

test.each([
  [/above 0 and below 1/, { rho: 1 }],
  [/above 0 and below 1/, { rho: '0' }],
  [/irrational/, { rho: 'sqrt(1/2)' }],
  [/rho/, { rho: 'fast' }],
  [/linear rate/, { rho: 0.5, order: 1 }],
  [/simple/, { rho: 0.5, simple: true }],
  [/simple/, { simple: 'yes' }],
])('the choice is refused with %s', (cause, options) => expect(() => rate(file('halpern'), options)).toThrow(cause));

test('a sweep and a tuning take simple with a rate, and no rho', () => {
  const [descent, vary] = [file('gradient-descent'), { h: [1] }];
  expect(sweep(descent, { vary, rate: true, simple: true, order: 1 })).toMatchObject([{ constant: 0.5 }]);
  expect(() => sweep(descent, { vary, simple: true })).toThrow(/goes with rate/);
  expect(() => sweep(descent, { vary, rate: true, rho: 0.5 })).toThrow(/rho/);
  expect(() => optimize({ ...descent, tune: ['h'] }, { rate: true, rho: 0.5 })).toThrow(/rho/);
});

test('a bound that grows is proved in a sweep, and is not tuned', () => {
  const noisy = walk('x = x + noise(q)', 'param q = 1/2');
  const [row] = sweep(noisy, { vary: { q: [0.5] }, rate: true, order: 1, history: 0 });
  expect([row.status, row.rho, row.constant]).toEqual(['proved', undefined, undefined]);
  const tuned = optimize({ ...noisy, tune: ['q=0.25:0.75'] }, { rate: true, order: 1, history: 0 });
  expect([tuned.status, tuned.value, tuned.formula]).toEqual(['none', Infinity, undefined]);
});

test('a class of the opening has its values, and one that a round makes is as the file writes it', () => {
  expect(rateOf('gradient-descent').classes).toMatchObject([{ class: 'smooth_convex(L = 1)' }]);
  const { classes } = rate(walk('T = lipschitz(1/(k + 1))\nx = T(x) - T(0*x)'), { rho: 0.5, history: 0 });
  expect(classes).toMatchObject([{ class: expect.stringMatching(/^lipschitz\(1\/\(k \+ 1\)\), with k /) }]);
});
