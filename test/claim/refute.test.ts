import { expect, test } from 'vitest';
import { Setting } from '../../certificates/theorem/claim/setting.js';
import { Meter } from '../../language/limits.js';
import { prove, verify } from '../../src/index.js';
import { Domain } from '../../src/search/claim/domain.js';
import { Refutation } from '../../src/search/claim/refutation.js';
import { expectRelative } from '../helpers.js';
import { DESCENT, FALSE_CLAIMS, inDoubles, numbersOf, proveCase, sourceOf, TRUE_CLAIMS } from './cases.js';

const idle = () => {};

/** The search for a counterexample alone. */
function refutationOf({ file, claim, forAll }, source = sourceOf(file)) {
  const from = source.includes('param N') ? 1 : undefined;
  const domain = new Domain(new Setting({ problem: { source, set: {} }, forAll, bound: claim, from }, new Meter()));
  return new Refutation(domain, new Map(), { checkpoint: idle, iterate: idle });
}

test.each(FALSE_CLAIMS.filter(({ at }) => at?.N <= 3))('$claim is refuted: $why', (entry) => {
  const { status, counterexample, instance, proof } = proveCase(entry);
  expect([status, proof]).toEqual(['refuted', undefined]);
  expect(Number(counterexample.set.N)).toBeLessThanOrEqual(entry.at.N);
  expect(counterexample.value).toBeGreaterThan(counterexample.claimed);
  expect(verify(instance, { strict: true })).toMatchObject({ valid: true, sharp: true, lower: counterexample.value });
  expect(instance.problem).toEqual({ source: sourceOf(entry.file), set: counterexample.set });
  if (!entry.claim.includes('['))
    expectRelative(counterexample.claimed, inDoubles(entry.claim, numbersOf(counterexample.set)), 1e-12);
});

test.each(['1.501', '1.5001'])('a step just beyond 3/2 is found below %s, on a closed edge and an open one', (edge) => {
  for (const mark of ['<=', '<']) {
    const { counterexample } = prove({ problem: DESCENT }, { claim: '1/(4*N*h + 2)', forAll: `0 < h ${mark} ${edge}` });
    const { N, h } = numbersOf(counterexample.set);
    expect([N, h > 1.5]).toEqual([1, true]);
    expectRelative(counterexample.value, (1 - h) ** 2 / 2, 1e-9);
  }
});

test('a claim that fails only for large N is refuted at the least', () => {
  const least = [...Array(100).keys()].find((N) => 1 / (4 * N + 2) > 0.9 ** N);
  const found = refutationOf({ claim: '(9/10)^N', forAll: [] }, DESCENT).search('deep');
  expect(found.N).toBe(least);
});

test.each(TRUE_CLAIMS)('$file is not refuted where $forAll', (entry) => {
  const refutation = refutationOf(entry);
  expect([refutation.search('quick'), refutation.looseExcess]).toEqual([undefined, undefined]);
  expect(refutation.extent.points).toBeGreaterThan(2);
});

test('the claim is compared at its true value, and not as rounded', () => {
  // The worst case is 1/6. To 17 digits the root is rounded down, which takes 1e-10 from the claim.
  const [equal, less] = ['', ' - 1e-10'].map((more) =>
    refutationOf({ claim: `1/6 + 1e6*(sqrt(2)^2 - 2)${more}`, forAll: ['N == 1'] }, DESCENT),
  );
  expect([equal.search('quick'), equal.unconfirmed.length]).toEqual([undefined, 1]);
  expect(less.search('quick').N).toBe(1);
});

test('an unbounded problem has a counterexample', () => {
  const { counterexample, instance } = prove({ problem: DESCENT.replace(/^assume.*/m, '') }, { claim: 1000 });
  expect(counterexample.value).toBeGreaterThan(1000);
  expect(verify(instance).lower).toBe(counterexample.value);
});

test('a problem that is not sharp refutes nothing', () => {
  const result = prove({ problem: sourceOf('polyak-lojasiewicz.pep') }, { claim: '1/100', N: 1 });
  expect(result).toMatchObject({ status: 'undecided', tried: [] });
  expect(result.counterexample).toBeUndefined();
});

test('a pole is no counterexample, and one elsewhere comes before the refusal', () => {
  const ask = (claim) => prove({ problem: DESCENT }, { claim, forAll: '0 <= h <= 1', N: 1 });
  expect(() => ask('1/h')).toThrow(/add forAll: "h > 0"/);
  expect(ask('1/(100*h)').status).toBe('refuted');
});

test('a hypothesis that the file needs is asked for, though the claim is false', () => {
  expect(() => prove({ problem: DESCENT }, { claim: 0, forAll: 'L < 2' })).toThrow(/add forAll: "L > 0"/);
});
