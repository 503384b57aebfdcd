// Whether a half holds for the true values of irrational numbers. The truth here is a comparison of squares, in integers.
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { checkProof } from '../../certificates/index.js';
import { evaluate } from '../../language/evaluate/evaluate.js';
import { floorRoot } from '../../language/numbers/elementary.js';
import { bound, compare, prove, sweep, verify } from '../../src/index.js';
import { problemBoundLines, problemTheoremLines } from '../../src/report/problem.js';
import { GALLERY } from '../gallery.js';
import { fixture } from '../helpers.js';

const proofOf = (source, halves) => ({
  format: 'pepcert-proof',
  version: 2,
  problem: { source, set: {} },
  rounded: evaluate(source, new Map()).rounded,
  ...halves,
});
const weights = (all) => Object.entries(all).map(([condition, value]) => ({ condition, value }));

/** Proofs that hold just if d ≥ √a. */
const IF_ABOVE = {
  'a constant': (a, d) =>
    proofOf(`u = unknown()\nassume u <= sqrt(${a})\nmaximize u`, {
      upper: { bound: d, multipliers: weights({ 'assume 1': '1' }) },
    }),
  'a square': (a, d) =>
    proofOf(
      `x, y, z = point(), point(), point()
assume norm(x - z)^2 + norm(y - z)^2 <= 1
maximize 2*dot(sqrt(${a})*(x - z), y - z)`,
      { upper: { bound: d, multipliers: weights({ 'assume 1': d }) } },
    ),
  "a class's constant": (a, d) =>
    proofOf(
      `A = lipschitz(sqrt(sqrt(${a})))
x, y = point(), point()
assume norm(x - y)^2 <= 1
maximize norm(A(x) - A(y))^2`,
      { upper: { bound: d, multipliers: weights({ 'assume 1': d, 'class 1 lipschitz 1 2': '1' }) } },
    ),
  'a condition at an instance': (a, d) =>
    proofOf(`x = point()\nassume sqrt(${a})*norm(x)^2 <= ${d}\nmaximize norm(x)^2`, {
      lower: { bound: '1', vectors: ['point 1'], gram: [['1']] },
    }),
  'a matrix at an instance': (a, d) =>
    proofOf(`u = unknown()\nassume psd([[u, sqrt(${a})], [sqrt(${a}), u]])\nmaximize -u`, {
      lower: { bound: `-${d}`, numbers: [{ unknown: 'unknown 1', value: d }] },
    }),
  'the objective at an instance': (a, d) =>
    proofOf(`u = unknown()\nassume u >= 1\nmaximize -sqrt(${a})*u`, {
      lower: { bound: `-${d}`, numbers: [{ unknown: 'unknown 1', value: '1' }] },
    }),
};

test.each(Object.entries(IF_ABOVE))('%s is judged by the true root, however near the claim is', (_, make) => {
  const seen = new Set();
  const roots = fc.constantFrom(2, 3, 5, 6, 7, 8, 10, 11, 12, 13);
  fc.assert(
    fc.property(roots, fc.integer({ min: 14, max: 36 }), fc.integer({ min: -1, max: 2 }), (a, digits, shift) => {
      const unit = 10n ** BigInt(digits);
      const d = floorRoot(BigInt(a) * unit ** 2n) + BigInt(shift);
      const isTrue = d ** 2n >= BigInt(a) * unit ** 2n;
      const { valid, onlyAsRounded } = checkProof(make(a, `${d}e-${digits}`));
      if (!valid) return;
      seen.add(isTrue);
      expect(onlyAsRounded === undefined).toBe(isTrue);
    }),
    { numRuns: 60 },
  );
  expect(seen.size).toBe(2);
});

test('a step just beyond 2/L is not said to keep distances', () => {
  const h = '1.41421356237309505';
  const multiplier = '2.8284271247461901';
  const verdict = verify(
    proofOf(
      `f = smooth_convex(sqrt(2))
xs = minimizer(f)
x = point()
maximize norm(x - ${h}*grad(f, x) - xs)^2 - norm(x - xs)^2`,
      {
        upper: {
          bound: '0',
          multipliers: weights({ 'class 1 interpolation 1 2': multiplier, 'class 1 interpolation 2 1': multiplier }),
        },
      },
    ),
  );
  expect(verdict.onlyAsRounded).toEqual(['upper']);
  expect(problemTheoremLines(verdict).join('\n')).toMatch(/NOT for the problem as written.*\nIn every dimension/);
});

test('values and equalities that balance only as rounded are found', () => {
  const r = '1.414213562373095';
  const upper = proofOf(`u, v = unknown(), unknown()\nassume u == ${r}*v\nmaximize sqrt(2)*v - u`, {
    upper: { bound: '0', multipliers: weights({ 'assume 1': '-1' }) },
  });
  const lower = proofOf('u = unknown()\nassume u == sqrt(2)\nmaximize u', {
    lower: { bound: '1', numbers: [{ unknown: 'unknown 1', value: r }] },
  });
  expect(checkProof(upper)).toMatchObject({ valid: true, onlyAsRounded: ['upper'] });
  expect(checkProof(lower)).toMatchObject({ valid: true, onlyAsRounded: ['lower'] });
});

test('bound and compare warn of an upper side that holds only as rounded', () => {
  const problem =
    'param N = 1\nu, v = unknown(), unknown()\nassume u == 1.414213562373095*v\nmaximize sqrt(2)*v - u + N';
  const result = bound({ problem });
  expect(result.tight.onlyAsRounded).toContain('upper');
  expect(problemBoundLines('p', result).join('\n')).toMatch(/Warning: the upper bound is shown only with/);
  expect(JSON.stringify(compare([{ label: 'p', method: { problem } }], { N: [1] }))).toMatch(/p: Warning: the upper/);
});

test.each(['fista', 'optimized-gradient', 'triple-momentum', 'silver-steps'])(
  'both halves of the proof for %s hold for its true steps',
  (name) => {
    const { proof, upper, lower } = prove({ problem: GALLERY[name] });
    const verdict = verify(proof);
    expect(verdict.onlyAsRounded).toBeUndefined();
    expect(verdict.checks.map((check) => check.name)).toEqual(
      expect.arrayContaining(['upper: true numbers', 'lower: true numbers']),
    );
    expect(upper / lower - 1).toBeLessThan(1e-6);
  },
);

test('a stored proof holds for the true steps, and a rate is about its constants as rounded', () => {
  expect(verify(fixture('proofs-v2/fista.json')).onlyAsRounded).toBeUndefined();
  expect(verify(fixture('proofs-v3/fista.json')).onlyAsRounded).toBeUndefined();
  expect(verify(fixture('proofs-v3/heavy-ball.json')).onlyAsRounded).toEqual(['upper']);
});

test.each([
  ['unbounded', 'x = point()\ny = point()\nassume exp(1e-20)*norm(x)^2 <= 2*norm(y)^2\nmaximize norm(x)^2'],
  [
    'infeasible',
    'u, w = unknown(), unknown()\nassume w <= sqrt(2)*u\nassume w >= 1.414213562373095*u + 1\nmaximize -w',
  ],
])('the verdict %s says that it is about rounded numbers', (status, problem) => {
  const note = expect.stringMatching(/shown only with irrational numbers rounded/);
  expect(bound({ problem })).toMatchObject({ tight: { status }, notes: expect.arrayContaining([note]) });
});

test('a sweep of rates is about the true numbers', () => {
  const problem = `param a = 2
x[0] = point()
assume norm(x[0])^2 <= 1
for k = 0:N-1
  x[k+1] = x[k]/sqrt(a)
end
maximize norm(x[N])^2`;
  const rows = sweep({ problem: `param N = 2\n${problem}` }, { vary: { a: [2, 4] }, rate: true });
  expect(rows.map(({ rho, onlyAsRounded }) => [rho, onlyAsRounded])).toEqual([
    [expect.closeTo(0.5, 4), undefined],
    [0.25, undefined],
  ]);
});

test('a bound of 1e-20 holds for the true steps too', () => {
  const { tight } = bound({ problem: GALLERY['triple-momentum'], set: { N: 20, mu: 0.5 } });
  expect(tight.checked.upper).toBeLessThan(1e-20);
  expect(tight.onlyAsRounded ?? []).not.toContain('upper');
});

test('a proof that is stopped while it seeks a true instance keeps both halves', () => {
  let isChecked = false;
  const { upper, lower, onlyAsRounded } = prove(
    { problem: GALLERY['optimized-gradient'] },
    {
      onTrace: ({ step }) => {
        isChecked ||= step === 'rounding';
      },
      onProgress: () => (isChecked ? 'stop' : undefined),
    },
  );
  expect(onlyAsRounded).toEqual(['lower']);
  expect(upper / lower - 1).toBeLessThan(1e-6);
});
