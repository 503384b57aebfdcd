// A proof with one number changed is rejected, or else its theorem is still true where `bound` looks.
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { checkProof, ProofError } from '../../certificates/index.js';
import { bound } from '../../src/index.js';
import { inDoubles } from './cases.js';
import { TEXTBOOK } from './textbook.js';

const NUMBER = /(?<![\w.])\d+/g;

/** Each number of each proof, in its statement and its argument alike. */
const PLACES = Object.entries(TEXTBOOK).flatMap(([name, proof]) =>
  [...JSON.stringify(proof).matchAll(NUMBER)].map(({ index }) => [name, index]),
);

function changed([name, index], change) {
  const text = JSON.stringify(TEXTBOOK[name]);
  return JSON.parse(text.slice(0, index) + text.slice(index).replace(/\d+/, (digits) => Number(digits) + change));
}

function isValid(proof) {
  try {
    return checkProof(proof).valid;
  } catch (error) {
    if (error instanceof ProofError) return false;
    throw error;
  }
}

const meets = (condition, values) => {
  const parts = condition.split(/ ([<>]=?) /);
  return parts.every((_, at) => at % 2 === 0 || inDoubles(parts.slice(at - 1, at + 2).join(' '), values));
};

const values = fc.record({
  N: fc.integer({ min: 0, max: 3 }),
  ...Object.fromEntries(
    ['L', 'R', 'mu', 'gamma', 'h', 'q'].map((name) => [name, fc.constantFrom(-1.5, 0.25, 0.5, 0.75, 1, 1.5, 2, 3)]),
  ),
});

test('one changed number gives no false theorem', () => {
  const seen = { rejected: 0, compared: 0 };
  fc.assert(
    fc.property(
      fc.constantFrom(...PLACES),
      fc.constantFrom(-1, 1, 2),
      fc.array(values, { minLength: 20, maxLength: 20 }),
      (place, change, candidates) => {
        const proof = changed(place, change);
        if (!isValid(proof)) return void seen.rejected++;
        const { problem, forAll, from = 0, point } = proof;
        const inside = candidates.filter((one) => one.N >= from && forAll.every((condition) => meets(condition, one)));
        for (const one of inside.slice(0, 2)) {
          const set = Object.fromEntries(Object.keys(point).map((name) => [name, one[name]]));
          const { lower } = bound({ problem: problem.source, set }).tight;
          expect(lower).toBeLessThanOrEqual(inDoubles(proof.bound, set) + 1e-9);
          seen.compared++;
        }
      },
    ),
    { numRuns: 300 },
  );
  expect(Math.min(seen.rejected / 150, seen.compared / 20), JSON.stringify(seen)).toBeGreaterThan(1);
});
