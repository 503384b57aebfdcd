// The parts of proofs of version 4 that are written by hand, and what the checker says of such a proof.
import { expect } from 'vitest';
import { checkProof } from '../../certificates/index.js';

/** `point` must give N if the theorem is for every N. */
export const proofOf = (lines, { set = {}, forAll = [], point = {}, ...rest }) => ({
  format: 'pepcert-proof',
  version: 4,
  kind: 'potential',
  problem: { source: lines.join('\n'), set },
  forAll,
  point,
  ...rest,
});

export const facts = (...pairs) => pairs.map(([holds, because]) => ({ holds, because }));

export const multipliers = (values) => Object.entries(values).map(([condition, value]) => ({ condition, value }));

/** weight·‖row‖² */
export const square = (weight, row) => ({ condition: 'squares', weight, rows: [row], gram: [['1']] });

/** Each term is its coefficient, and then its slots. */
export const potential = (...terms) => terms.map(([coefficient, ...slots]) => ({ slots, coefficient }));

/** With no more said, an induction from N = 0 whose state and potential are empty. */
export const induction = ({ window, numbers = {}, start, step, ...rest }) => ({
  window: { state: [], history: 0, ending: false, ...window },
  names: { counter: 'k', numbers },
  potential: [],
  start: { at: 0, level: '0', ...start },
  step: { rho: '1', ...step },
  ...rest,
});

/** The lines that make a number u ≤ 1. */
export const AT_MOST_ONE = ['u = unknown()', 'assume u <= 1'];

/** It shows that factor·u ≤ factor. */
export const endOf = (factor, rest) => ({
  weight: '1',
  offset: factor,
  multipliers: multipliers({ 'assume 1': factor }),
  ...rest,
});

/** "valid", or the name and the finding of the first check that fails. */
export function verdict(proof) {
  const { valid, checks } = checkProof(proof);
  const failed = checks.find(({ passed }) => !passed);
  return valid ? 'valid' : `${failed.name}: ${failed.detail}`;
}

/** A change to the problem file of a proof. */
export const withSource = (from, to) => (proof) => {
  expect(proof.problem.source).toContain(from);
  proof.problem.source = proof.problem.source.replace(from, to);
};

/** The verdict on a copy of the proof that `change` has edited. */
export function verdictAfter(change, proof) {
  const copy = structuredClone(proof);
  change(copy);
  return verdict(copy);
}
