import { ONE } from '../language/numbers/rational.js';
import { checkProblemProof } from './problem/check.js';
import { isProblemProof } from './problem/parse.js';
import { type Check, type Checkpoint, check } from './shared/check.js';
import { withOwnErrors } from './shared/errors.js';
import { checkLower } from './table/check-lower.js';
import { checkUpper } from './table/check-upper.js';
import { parseProof } from './table/parse.js';
import { checkClaimProof } from './theorem/claim/check.js';
import { isClaimProof } from './theorem/claim/parse.js';
import { checkRateProof } from './theorem/rate/check.js';
import { isRateProof } from './theorem/rate/parse.js';

/** The verdict on a proof. It is valid when every check passed. */
export interface ProofCheck {
  readonly valid: boolean;
  readonly checks: readonly Check[];
  /** Present if a half is shown only for the problem with its irrational numbers rounded, and may be false for the true ones. */
  readonly onlyAsRounded?: readonly ('upper' | 'lower')[];
}

/**
 * Checks a proof, given as parsed JSON, in exact integer arithmetic.
 * Throws `ProofError` if it cannot be read as a proof of any known version.
 */
export const checkProof = (json: unknown): ProofCheck => checkWithCheckpoint(json);

export function checkWithCheckpoint(json: unknown, checkpoint?: Checkpoint): ProofCheck {
  const { valid, checks, onlyAsRounded } = withOwnErrors((): ProofCheck => checkerOf(json)(json, checkpoint));
  return { valid, checks, ...(onlyAsRounded && { onlyAsRounded }) };
}

function checkerOf(json: unknown): typeof checkWithCheckpoint {
  if (isClaimProof(json)) return checkClaimProof;
  return isRateProof(json) ? checkRateProof : isProblemProof(json) ? checkProblemProof : checkTableProof;
}

function checkTableProof(json: unknown, checkpoint?: Checkpoint): ProofCheck {
  const { problem, upper, lower } = parseProof(json);
  const { steps, mu } = problem;
  const odd = steps.findIndex((row, i) => row.length !== i + 1);
  const checks = [
    check(
      'problem: steps',
      odd >= 0 && `row ${odd + 1} has ${steps[odd].length} entries, not ${odd + 1}`,
      'row i has i entries',
    ),
    check('problem: mu', (mu.sign < 0 || mu.minus(ONE).sign >= 0) && 'μ/L is not in [0, 1)', '0 ≤ μ/L < 1'),
  ];
  if (checks.every(({ passed }) => passed)) {
    if (upper) checks.push(...checkUpper(problem, upper, checkpoint));
    if (lower) checks.push(...checkLower(problem, lower, checkpoint));
  }
  return { valid: checks.every(({ passed }) => passed), checks };
}
