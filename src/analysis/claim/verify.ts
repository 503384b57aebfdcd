import { type ClaimCheck, checkClaimProof } from '../../../certificates/theorem/claim/check.js';
import { proofOptions } from '../problem/verify.js';
import type { FileVerdict } from '../shared/evidence.js';
import { inTime } from '../shared/in-time.js';
import { strictly } from '../shared/strict.js';
import { type ClaimStatement, objectiveNotes, provedStatement } from './statement.js';

/** The verdict on a proof of a theorem in symbols. Only a valid one has the statement. */
export interface ClaimVerdict extends Partial<ClaimStatement>, FileVerdict {}

/** `more` gives further fields for a valid proof. */
export function verifyClaimProof(
  json: unknown,
  settings?: object,
  more?: (checked: ClaimCheck, statement: ClaimStatement) => object | undefined,
): ClaimVerdict {
  const options = proofOptions(settings);
  return inTime(options.value, (checkpoint) => {
    const checked = strictly(checkClaimProof(json, checkpoint), options.value);
    const { valid, checks, proof, program } = checked;
    const statement = valid && provedStatement(checked);
    const notes = [...options.notes, ...(program?.notes ?? [])];
    return {
      valid,
      rigour: 'exact',
      ...statement,
      ...(statement && more?.(checked, statement)),
      problem: proof.problem,
      checks,
      notes: valid ? [...notes, ...objectiveNotes(checked, notes)] : notes,
    };
  });
}
