// Each proof here was written by hand from docs/rate-proofs.md, or is one that was stored and must verify for ever.

import { readdirSync, readFileSync } from 'node:fs';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { checkProof } from '../../certificates/index.js';
import { isNeverNegative, U } from '../../certificates/theorem/rate/half-line.js';
import { Ratio } from '../../language/algebra/ratio.js';
import { verify } from '../../src/index.js';
import { fixture } from '../helpers.js';
import { onConvex } from './cases.js';

const squares = (weight, ...names) =>
  names.map((name) => ({ condition: 'squares', weight, rows: [{ [name]: '1' }], gram: [['1']] }));

/** V = k·(f(x[k]) − f*) + ‖x[k] − x*‖²/2, for gradient descent with step 1. */
const textbook = () => ({
  format: 'pepcert-proof',
  version: 3,
  problem: {
    source: onConvex('for k = 0:N-1', 'x[k+1] = x[k] - grad(f, x[k])', 'end', 'maximize f(x[N]) - f(xs)').problem,
    set: {},
  },
  bound: '1/(2*N)',
  from: 1,
  kind: 'potential',
  window: { state: [{ name: 'x', index: [0], moving: 0, shape: 'vector' }], history: 0, ending: true },
  potential: [
    { slots: ['f 1'], coefficient: 'k' },
    { slots: ['class 1 f 1'], coefficient: '-k' },
    { slots: ['state x[k]', 'state x[k]'], coefficient: '1/2' },
    { slots: ['state x[k]', 'point 1'], coefficient: '-1' },
    { slots: ['point 1', 'point 1'], coefficient: '1/2' },
  ],
  start: { at: 0, level: '1/2', multipliers: [{ condition: 'assume 1', value: '1/2' }] },
  step: {
    rho: '1',
    multipliers: [
      { condition: 'class 1 interpolation 1 2', value: '1' },
      { condition: 'class 1 interpolation 2 3', value: 'u + 1' },
    ],
    matrices: squares('(u + 1)/2', 'class 1 g 2', 'class 1 g 3'),
  },
  end: {
    weight: 'k',
    offset: '0',
    matrices: [{ condition: 'squares', weight: '1/2', rows: [{ 'state x[k]': '1', 'point 1': '-1' }], gram: [['1']] }],
  },
});

function firstFailure(change, proof = textbook()) {
  change(proof);
  const { valid, checks } = verify(proof);
  expect(checkProof(proof).valid).toBe(valid);
  const failed = checks.find(({ passed }) => !passed);
  return valid ? 'valid' : `${failed.name}: ${failed.detail}`;
}

const source = (from, to) => (proof) => {
  expect(proof.problem.source).toContain(from);
  proof.problem.source = proof.problem.source.replace(from, to);
};
const stepOf = (factor) => source('- grad', `- ${factor}*grad`);

test('a proof written by hand is accepted, with any weaker bound', () => {
  expect(verify(textbook())).toMatchObject({ valid: true, formula: '1/(2*N)', from: 1, order: 1, constant: 0.5 });
  expect(firstFailure((p) => Object.assign(p, { bound: '1/(N + 5)', from: 5 }))).toBe('valid');
  expect(firstFailure(stepOf('(k + 1)/(k + 1)'))).toBe('valid');
});

test("the specification's example verifies", () => {
  const [, json] = /```json\n(.*?)```/s.exec(
    readFileSync(new URL('../../docs/rate-proofs.md', import.meta.url), 'utf8'),
  );
  expect(verify(JSON.parse(json)).valid).toBe(true);
});

test.each([
  ['a halved bound', /^bound/, (p) => (p.bound = '1/(4*N)')],
  ['a bound that holds only from N = 5', /^bound/, (p) => Object.assign(p, { bound: '1/(N + 5)', from: 4 })],
  ['a from at which the weight is zero', /^bound/, (p) => Object.assign(p, { bound: '1', from: 0 })],
  ['a bound that fails only at a large N', /^bound/, (p) => (p.bound = '1/N - 1/1000000000000')],
  ['a bound with a late pole', /^bound.*divide by zero/, (p) => (p.bound = '1/N + 1/(N - 1000000)^2')],
  ['a linear bound', /^bound/, (p) => (p.bound = '1000*0.999999^N')],
  ['a comment in the bound', /^bound/, (p) => (p.bound = '1/(2*N) # or 0')],
  ['a lower level', /^start/, (p) => Object.assign(p.start, { level: '1/4' })],
  ['a changed step', /^step/, stepOf('3')],
  ['a changed start', /^start/, source('<= 1', '<= 2')],
  ['a changed objective', /^end/, source('maximize f(x[N]) - f(xs)', 'maximize 2*(f(x[N]) - f(xs))')],
  ['a changed class', /^step/, source('smooth_convex(1)', 'smooth_convex(2)')],
  ['a changed multiplier', /^step/, (p) => (p.step.multipliers[1].value = 'u + 1.000001')],
  [
    'a condition that does not exist',
    /^step.*no condition/,
    (p) => p.step.multipliers.push({ condition: 'assume 2', value: '0' }),
  ],
  ['a smaller rho', /^step/, (p) => (p.step.rho = '1/2')],
  ['a step with a pole at a late k', /^problem: loop.*zero at some round/, stepOf('(k - 1000000)/(k - 1000000)')],
  [
    'a multiplier with a pole at a late k',
    /^step.*divide by zero/,
    (p) => (p.step.multipliers[0].value = '(u - 1000000)/(u - 1000000)'),
  ],
  [
    'a multiplier that turns negative only at a large k',
    /^step.*negative/,
    (p) =>
      p.step.multipliers.splice(
        0,
        1,
        ...['1 - u/1e15', 'u/1e15'].map((value) => ({ condition: 'class 1 interpolation 1 2', value })),
      ),
  ],
  [
    'a weight that dips below zero between two large k',
    /^step.*negative/,
    (p) => p.step.matrices.push({ condition: 'squares', weight: '(u - 1e9)*(u - 1e9 - 1/2)', rows: [], gram: [] }),
  ],
  ['an indefinite matrix', /^end.*semidefinite/, (p) => (p.end.matrices[0].gram = [['-1']])],
  ['a late switch of steps', /^problem: loop/, stepOf('(k <= 500 ? 1 : 3)')],
  ['a step that depends on N', /^problem: loop.*N may appear only/, stepOf('N/3')],
  ['N set', /^problem: source/, (p) => (p.problem.set = { N: '3' })],
  ['a loop in steps of two', /^problem/, source('0:N-1', '0:2:N-1')],
  ['a loop of fewer rounds', /^problem/, source('0:N-1', '0:N-2')],
  ['a state that is left out', /^problem: loop/, (p) => (p.window.state = [])],
  [
    'a number that passes from round to round unlisted',
    /^problem: loop/,
    source('for k = 0:N-1\n', 'h = 1\nfor k = 0:N-1\nh = 2*h\n'),
  ],
  [
    'an entry that a late round replaces',
    /^problem: loop/,
    (p) =>
      [source('for k', 'x[900] = xs\nfor k'), source('x[k] - ', 'x[k] + x[900] - xs - ')].map((change) => change(p)),
  ],
])('%s is rejected', (_, cause, change) => expect(firstFailure(change)).toMatch(cause));

test('an earlier from is rejected where it is false', () => {
  // The first steps are 5, 3 and 7/3, so the value grows before it falls.
  const proof = fixture('proofs-v3/late-start.json');
  expect(proof.from).toBe(3);
  expect(firstFailure((p) => Object.assign(p, { from: 1, bound: '1000/N' }), proof)).toMatch(/^bound.*starts at N = 3/);
  expect(firstFailure((p) => (p.start.at = 1), proof)).not.toBe('valid');
});

test.each([
  ['a faster growth', (p) => (p.clock.growth = '0.51')],
  ['a higher start', (p) => (p.clock.least = '1.7')],
  ['another first value', (p) => (p.clock.first = '2')],
  ['another recurrence', source('1 + sqrt', '2 + sqrt')],
  [
    'a walk that misses the first values',
    (p) =>
      Object.assign(p.clock, {
        before: p.clock.before.replaceAll('u', '(u + 9)'),
        after: p.clock.after.replaceAll('u', '(u + 9)'),
      }),
  ],
])('a clock with %s is rejected', (_, change) =>
  expect(firstFailure(change, fixture('proofs-v3/fista.json'))).toMatch(/^clock/),
);

test.each([
  ['a stray field', (p) => (p.theorem = '0')],
  ['another kind', (p) => (p.kind = 'trust')],
  ['a from that is no whole number', (p) => (p.from = 0.5)],
  ['a history of a million', (p) => (p.window.history = 1e6)],
])('%s is refused', (_, change) =>
  expect(() => firstFailure(change)).toThrow(expect.objectContaining({ code: 'invalid' })),
);

test('weights that magnify a rounding are rejected by verify', () => {
  const huge = fixture('proofs-v3/heavy-ball.json');
  huge.potential.push(...['1e17', '-1e17'].map((coefficient) => ({ slots: ['f 1'], coefficient })));
  expect(checkProof(huge).valid).toBe(true);
  expect(verify(huge).checks.at(-1)).toMatchObject({ name: 'rounding', passed: false });
});

test('a rounding that is magnified only at a later N is rejected by verify', () => {
  // In truth zero is 0, and the worst case is 1/4^N. As rounded the objective's factor falls to 0.31, from N = 5 on.
  const late = (name) => `(${[0, 1, 2, 3, 4].map((i) => `(${name} - ${i})`).join('*')})^2`;
  const share = (name) => `${late(name)}/(1 + ${late(name)})`;
  const lines = [
    'param N = 3',
    'x = point()',
    'assume norm(x)^2 <= 1',
    'for k = 1:N',
    'x = x/2',
    'end',
    'zero = (N + sqrt(2) - N)^2 - 2',
  ];
  const proof = {
    ...textbook(),
    problem: { source: [...lines, `maximize (1 + 5e15*zero*${share('N')})*norm(x)^2`].join('\n'), set: {} },
    bound: `(1/4)^N*(1 - 0.69*${share('N')})`,
    rounded: [{ of: 'sqrt', value: '1.414213562373095' }],
    window: { state: [{ name: 'x', shape: 'vector' }], history: 0, ending: false },
    potential: [{ slots: ['state x', 'state x'], coefficient: '1' }],
    start: { at: 0, level: '1', multipliers: [{ condition: 'assume 1', value: '1' }] },
    step: { rho: '1/4' },
    end: { weight: `1/(1 - 0.690160100604875*${share('k')})`, offset: '0' },
  };
  expect(checkProof(proof).valid).toBe(true);
  expect(verify(proof).checks.at(-1)).toMatchObject({ name: 'rounding', passed: false });
});

test.each(readdirSync(new URL('../fixtures/proofs-v3', import.meta.url)))('the stored proof %s verifies', (name) =>
  expect(verify(fixture(`proofs-v3/${name}`)).valid).toBe(true),
);

test('a product of linear factors is never negative just if its positive roots pair off', () => {
  const roots = fc.array(fc.oneof(fc.bigInt(-3n, 4n), fc.constantFrom(10n ** 20n, 10n ** 20n + 1n)), { maxLength: 7 });
  fc.assert(
    fc.property(roots, (all) => {
      const isPaired = all.every((root) => root <= 0n || all.filter((other) => other === root).length % 2 === 0);
      expect(
        isNeverNegative(all.reduce((p, root) => p.times(U.minus(Ratio.of(root))), U.times(U).minus(U).plus(Ratio.ONE))),
      ).toBe(isPaired);
    }),
    { numRuns: 500 },
  );
});
