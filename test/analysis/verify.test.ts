import { describe, expect, test } from 'vitest';
import { paperCertificate } from '../../src/entries/certificates.js';
import { PepcertError, verify, verifyWithDigits } from '../../src/index.js';
import { t, theta } from '../closed-forms.js';
import { expectRelative, fixture } from '../helpers.js';

const failures = ({ checks }) => checks.filter(({ passed }) => !passed).map(({ name }) => name);
const ONE_STEP = { steps: [['3/2']], lambda: ['1/2'], tau: [0.5, 0.5], gamma: '1/4' };

describe.each([1, 2, 10, 200])('N = %i', (N) => {
  const solve = N < 100;

  test.each([
    ['ogm', `x_${N}`, 1 / (2 * theta(N) ** 2), 1 / ((N + 1) * (N + 1 + Math.SQRT2)), true],
    ['lemma1', `y_${N + 1}`, 1 / (4 * t(N) ** 2), 1 / (N + 2) ** 2, true],
    ['fgm', `x_${N}`, 1 / (2 * t(N) ** 2), 2 / (N + 2) ** 2, false],
    ['gm', `x_${N}`, 1 / (4 * N + 2), undefined, true],
  ])('%s proves its bound on %s', (name, iterate, expected, simpler, optimal) => {
    const verdict = verify({ name, N }, { solve, L: 2, R: 3 });
    expect(verdict).toMatchObject({ valid: true, rigour: 'numerical', iterate });
    expect(verdict.optimal).toBe(solve ? optimal : undefined);
    expect(verdict.rank === 1).toBe(name === 'ogm' || name === 'lemma1');
    expectRelative(verdict.bound, 18 * expected, 1e-13);
    if (simpler) expectRelative(verdict.simpler.bound, 18 * simpler, 1e-13);
  });

  test.each(['ogm', 'lemma1', 'gm'])('%s is rejected with γ too small by one part in a million', (name) => {
    const certificate = paperCertificate(name, N);
    const verdict = verify({ ...certificate, gamma: certificate.gamma * (1 - 1e-6) }, { solve: false });
    expect([verdict.valid, verdict.bound, failures(verdict)]).toEqual([false, null, ['semidefinite']]);
  });

  test("Lemma 1's point fails (D)", () => {
    expect(failures(verify({ ...paperCertificate('lemma1', N), sequence: 'secondary' }, { solve }))).toEqual([
      'semidefinite',
    ]);
  });
});

test.each([1, 5, 30])('the point gm fails at h = 1.9 and N = %i', (N) => {
  expect(failures(verify({ name: 'gm', N, step: 1.9 }))).toEqual(['semidefinite']);
});

test.each([
  ['equalities', { tau: [0.5, 0.5000001] }],
  ['equalities', { lambda: [0], tau: [0, 0], gamma: 0 }],
  ['signs', { lambda: [1.5], tau: [1.5, -0.5] }],
  ['semidefinite', { gamma: -1 }],
  ['semidefinite', { gamma: 0 }],
  ['semidefinite', { steps: [[1e300]] }],
  ['semidefinite', { lambda: [0], tau: [0, 1], gamma: 1e9 }],
])('the check "%s" rejects %j', (name, change) => expect(failures(verify({ ...ONE_STEP, ...change }))).toContain(name));

test('a larger γ is feasible but not optimal', () => {
  expect(verify(ONE_STEP)).toMatchObject({ valid: true, bound: 0.125, optimal: true });
  expect(verify({ ...ONE_STEP, gamma: 0.250001 })).toMatchObject({ valid: true, optimal: false });
});

test('the stored version 1 certificate and proofs still verify', () => {
  const certificate = verify(fixture('certificate-v1.json'));
  expect(certificate).toMatchObject({ valid: true, rigour: 'numerical', iterate: 'y_4' });
  expectRelative(certificate.bound, 1 / (4 * t(3) ** 2), 1e-8);
  expect(verify(fixture('proof-v1.json'))).toMatchObject({
    valid: true,
    rigour: 'exact',
    measure: 'gradient',
    mu: 0.1,
  });
  expect(verify(fixture('proof-v1-typed.json'), { L: 2, R: 3 })).toMatchObject({
    bound: 2.25,
    lower: 2.25,
    exact: { upper: '0.125' },
  });
});

test('a rejected proof shows no bound', () => {
  const proof = fixture('proof-v1-typed.json');
  const verdict = verify({ ...proof, upper: { ...proof.upper, bound: '1/9' } });
  expect([verdict.valid, verdict.bound, verdict.lower]).toEqual([false, null, undefined]);
});

test.each([
  [/no gamma/, { ...ONE_STEP, gamma: undefined }],
  [/lambda has 2 entries/, { ...ONE_STEP, lambda: [1, 1] }],
  [/entry 2 of tau is not a number/, { ...ONE_STEP, tau: [1, null] }],
  [/newer/, { ...ONE_STEP, version: 2 }],
  [/newer/, { format: 'pepcert-proof', version: 5 }],
  [/unknown format/, { ...ONE_STEP, format: 'other' }],
  [/no field "mu"/, { ...ONE_STEP, mu: 0.1 }],
  [/ogm, lemma1, fgm, gm/, { name: 'silver', N: 3 }],
  [/use bound/, [[1.5]]],
])('refused: %s', (cause, subject) => {
  expect(() => verify(subject)).toThrow(cause);
  expect(() => verify(subject)).toThrow(PepcertError);
});

describe('high precision', () => {
  const precise = ({ checks }) => checks.filter(({ name }) => name.endsWith('(60 digits)'));

  test.each(['ogm', 'lemma1', 'fgm', 'gm'])('%s holds to 55 digits', async (name) => {
    const verdict = await verifyWithDigits({ name, N: 12 }, 60);
    expect(verdict.valid).toBe(true);
    expect(precise(verdict).length).toBeGreaterThanOrEqual(3);
    expect(Math.max(...precise(verdict).map(({ residual }) => residual))).toBeLessThan(1e-55);
  });

  test('it rejects what double precision cannot see', async () => {
    // At N = 1 the point gm is feasible up to h = 3/2 exactly.
    expect(failures(await verifyWithDigits({ name: 'gm', N: 1, step: '1.5' }, 60))).toEqual([]);
    expect(failures(await verifyWithDigits({ name: 'gm', N: 1, step: '1.5+1e-30' }, 60))).toEqual([
      'semidefinite (60 digits)',
    ]);
  });
});
