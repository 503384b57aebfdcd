import { checkClaimProof } from '../../../certificates/theorem/claim/check.js';
import { proofOptions } from '../problem/verify.js';
import type { FileVerdict } from '../shared/evidence.js';
import { inTime } from '../shared/in-time.js';
import { strictly } from '../shared/strict.js';
import { type ClaimStatement, provedStatement } from './statement.js';

/** The verdict on a proof of a theorem in symbols. Only a valid one has the statement. */
export interface ClaimVerdict extends Partial<ClaimStatement>, FileVerdict {}

export function verifyClaimProof(json: unknown, settings?: object): ClaimVerdict {
  const options = proofOptions(settings);
  return inTime(options.value, (checkpoint) => {
    const checked = strictly(checkClaimProof(json, checkpoint), options.value);
    const { valid, checks, proof, program } = checked;
    return {
      valid,
      rigour: 'exact',
      ...(valid && provedStatement(checked, checkpoint)),
      problem: proof.problem,
      checks,
      notes: [...options.notes, ...(program?.notes ?? [])],
    };
  });
}
