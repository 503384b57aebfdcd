import type { ClaimCheck } from '../../../certificates/theorem/claim/check.js';
import { assumptionsOf } from '../../models/potential/assumptions.js';
import type { ClaimStatement } from '../claim/statement.js';
import { proofOptions } from '../problem/verify.js';
import type { FileVerdict } from '../shared/evidence.js';
import { inTime } from '../shared/in-time.js';
import { strictly } from '../shared/strict.js';
import { checkRateWithGuard } from './magnification.js';
import { asRateStatement, formulaOf, type RateFormula, type RateStatement, rateStatement } from './statement.js';

/** The verdict on a proof of a rate. Only a valid one has a formula, and the statement needs a source that is a problem. */
export interface RateVerdict
  extends Partial<RateStatement>,
    Partial<RateFormula>,
    Partial<Pick<ClaimStatement, 'claim' | 'forAll' | 'symbols'>>,
    FileVerdict {}

/** A valid proof of version 4 that `rate` wrote has the fields of a rate's verdict, beside those of a claim's. */
export function rateFields(checked: ClaimCheck, statement: ClaimStatement): (RateFormula & RateStatement) | undefined {
  const { bound, from, rounded } = checked.proof;
  if (!rounded || from === undefined) return undefined;
  return { ...formulaOf({ bound, from, rounded }), ...asRateStatement(checked, statement) };
}

/** For version 3. */
export function verifyRateProof(json: unknown, settings?: object): RateVerdict {
  const options = proofOptions(settings);
  const checked = inTime(options.value, (checkpoint) => strictly(checkRateWithGuard(json, checkpoint), options.value));
  const { valid, checks, proof, program, stages } = checked;
  return {
    valid,
    rigour: 'exact',
    ...(valid && formulaOf(proof)),
    ...(program && rateStatement(program, proof.problem.source)),
    // A call that is safe at one N may not be later, and the root of a carried number is not rounded.
    ...(valid && stages && { assumptions: assumptionsOf(stages, proof.from), rounded: stages.rounded.length }),
    problem: proof.problem,
    checks,
    notes: [...options.notes, ...(program?.notes ?? [])],
  };
}
