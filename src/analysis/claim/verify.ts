import { checkClaimProof } from '../../../certificates/theorem/claim/check.js';
import { proofOptions } from '../problem/verify.js';
import { asRateStatement, formulaOf } from '../rate/statement.js';
import type { FileVerdict } from '../shared/evidence.js';
import { inTime } from '../shared/in-time.js';
import { strictly } from '../shared/strict.js';
import { type ClaimStatement, objectiveNotes, provedStatement } from './statement.js';

/** The verdict on a proof of a theorem in symbols. Only a valid one has the statement. */
export interface ClaimVerdict extends Partial<ClaimStatement>, FileVerdict {}

export function verifyClaimProof(json: unknown, settings?: object): ClaimVerdict {
  const options = proofOptions(settings);
  return inTime(options.value, (checkpoint) => {
    const checked = strictly(checkClaimProof(json, checkpoint), options.value);
    const { valid, checks, proof, program } = checked;
    const statement = valid && provedStatement(checked);
    const { bound, from, rounded } = proof;
    // What `rate` wrote has the fields of a rate's verdict too.
    const ofRate = statement &&
      rounded &&
      from !== undefined && { ...formulaOf({ bound, from, rounded }), ...asRateStatement(checked, statement) };
    const notes = [...options.notes, ...(program?.notes ?? [])];
    return {
      valid,
      rigour: 'exact',
      ...statement,
      ...ofRate,
      problem: proof.problem,
      checks,
      notes: valid ? [...notes, ...objectiveNotes(checked, notes)] : notes,
    };
  });
}
