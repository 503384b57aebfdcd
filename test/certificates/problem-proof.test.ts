import { readdirSync, readFileSync } from 'node:fs';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { checkProof } from '../../certificates/check-proof.js';
import { spanningRows } from '../../certificates/shared/kernel.js';
import { prove, verify } from '../../src/index.js';
import { example } from '../gallery.js';
import { expectRelative } from '../helpers.js';

const FOLDER = new URL('../fixtures/proofs-v2/', import.meta.url);
const stored = (name) => JSON.parse(readFileSync(new URL(`${name}.json`, FOLDER), 'utf8'));
const failures = (proof) =>
  checkProof(proof)
    .checks.filter(({ passed }) => !passed)
    .map(({ name }) => name);

test.each(readdirSync(FOLDER))('the stored proof %s is valid', (file) => {
  expect(verify(stored(file.replace('.json', '')))).toMatchObject({ valid: true, rigour: 'exact' });
});

test("the manual's proof, which was worked out on paper, is valid", () => {
  const [, , [, text]] = [
    0,
    ...readFileSync(new URL('../../docs/proofs.md', import.meta.url), 'utf8').matchAll(/```json\n(.*?)```/gs),
  ];
  expect(verify(JSON.parse(text))).toMatchObject({ valid: true, exact: { upper: '0.25', lower: '0.25' } });
});

const inSource = (from, to) => (proof) =>
  Object.assign(proof.problem, { source: proof.problem.source.replace(from, to) });
const first = (list, change) => Object.assign(list[0], change);

test.each([
  [
    'an upper bound below the truth',
    'fista',
    ({ upper }) => Object.assign(upper, { bound: '0.1249999' }),
    'upper: bound',
  ],
  [
    'a lower bound above the truth',
    'fista',
    ({ lower }) => Object.assign(lower, { bound: '0.1250001' }),
    'lower: bound',
  ],
  ['a changed character of the method', 'fista', inSource('y - grad', 'y + grad'), 'upper: squares'],
  ['a changed class', 'fista', inSource('smooth_convex(L)', 'smooth_convex(2*L)'), 'upper: squares'],
  ['a changed measure', 'fista', inSource('- (f + h)(xs)', '- f(xs)'), 'upper: values'],
  ['a changed parameter', 'fista', ({ problem }) => Object.assign(problem.set, { L: '1/2' }), 'lower: conditions'],
  ['a source that is no problem', 'fista', inSource('maximize', 'minimize'), 'problem: source'],
  ['a negative multiplier', 'fista', ({ upper }) => first(upper.multipliers, { value: '-1' }), 'upper: signs'],
  [
    'an inequality of its own',
    'fista',
    ({ upper }) => first(upper.multipliers, { condition: 'class 1 interpolation 1 9' }),
    'upper: conditions',
  ],
  ['a false rounded constant', 'fista', ({ rounded }) => first(rounded, { value: '2.2360679774' }), 'problem: source'],
  ['a missing rounded constant', 'fista', ({ rounded }) => rounded.pop(), 'problem: source'],
  ['an extra rounded constant', 'fista', ({ rounded }) => rounded.push(rounded[0]), 'problem: source'],
  [
    'an indefinite matrix multiplier',
    'matrix',
    ({ upper }) => upper.matrices[0].rows[1].splice(0, 1, '99'),
    'upper: signs',
  ],
  ['a matrix of another size', 'matrix', ({ upper }) => upper.matrices[0].rows.pop(), 'upper: conditions'],
  ['a broken matrix condition', 'matrix', ({ lower }) => first(lower.numbers, { value: '9' }), 'lower: conditions'],
  ['inner products of no vectors', 'fista', ({ lower }) => lower.gram[1].splice(0, 1, '99'), 'lower: vectors'],
  ['a vector listed twice', 'fista', ({ lower }) => lower.vectors.splice(0, 1, lower.vectors[1]), 'lower: unknowns'],
  [
    'a nearly true equality',
    'line-search',
    ({ lower }) =>
      lower.gram
        .at(-1)
        .splice(0, 1, Number(lower.gram.at(-1)[0].includes('/')) ? '0' : `${Number(lower.gram.at(-1)[0]) + 1e-15}`),
    'lower: conditions',
  ],
])('%s is rejected', (_, name, forge, check) => {
  const proof = stored(name);
  forge(proof);
  expect(failures(proof)).toContain(check);
  expect(verify(proof)).toMatchObject({ valid: false, bound: null });
});

test('a stray field, another setting and an endless source are refused', () => {
  expect(() => checkProof({ ...stored('fista'), bound: '1/100' })).toThrow(/"bound"/);
  expect(() => verify(stored('fista'), { L: 2 })).toThrow(/own theorem/);
  const endless = { ...stored('fista'), problem: { source: 'g(k) = g(k + 1)\nmaximize g(1)' } };
  expect(() => checkProof(endless)).toThrow(expect.objectContaining({ name: 'ProofError', code: 'limit' }));
});

test.each([
  ['halpern', { N: 4 }, 4 / 25],
  ['subgradient', { N: 3 }, 1 / 2],
  ['gradient-descent-contraction', {}, 0.9 ** 6],
  ['gradient-flow-strongly-convex', { mu: 0.25 }, -0.5],
])('%s is proved from both sides', (name, set, value) => {
  const { proof, upper, lower } = prove(example(name, set));
  expect(checkProof(JSON.parse(JSON.stringify(proof))).valid).toBe(true);
  for (const side of [upper, lower]) expectRelative(side, value, 1e-6);
});

test('the potential of robust momentum is proved to shrink by the ρ² of Cyrus, Hu, Van Scoy and Lessard', () => {
  const { upper, lower } = prove(example('robust-momentum'));
  for (const side of [upper, lower]) expectRelative(side, (1 - 0.2 / 10 - 0.8 / Math.sqrt(10)) ** 2, 1e-6);
});

test('where rounding breaks a tight potential, the other half is written with the reason', () => {
  const { proof, notes } = prove(example('potential-fast-gradient'));
  expect([proof.upper, proof.lower?.bound.length > 0]).toEqual([undefined, true]);
  expect(notes.join()).toMatch(/no upper half/);
});

test('the rows that span a product of known rank are found', () => {
  const entry = fc.bigInt({ min: -(10n ** 25n), max: 10n ** 25n });
  fc.assert(
    fc.property(fc.array(fc.tuple(entry, entry), { minLength: 3, maxLength: 3 }), (rest) => {
      const rows = [...rest, [1n, 0n], [0n, 1n]];
      expect(spanningRows(rows.map(([a, b]) => rows.map(([c, d]) => a * c + b * d)))).toHaveLength(2);
    }),
    { numRuns: 20 },
  );
  // This is singular modulo the first prime only.
  expect(
    spanningRows([
      [1n, 1n],
      [1n, 2n ** 127n],
    ]),
  ).toHaveLength(2);
});

test.each([2, 10])(
  "Taylor and Bach's potential, whose multipliers have no room, is proved at k = 8 with L = %d",
  (L) => {
    const { upper, lower } = prove(example('potential-gradient-descent-norm', { k: 8, L }));
    expect([upper, lower]).toEqual([0, 0]);
  },
);
