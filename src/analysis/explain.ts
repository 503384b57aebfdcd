// A proof of any version is checked, and then yields its theorem.
import { checkProof } from '../../certificates/check-proof.js';
import { isProblemProof } from '../../certificates/problem/parse.js';
import type { Check } from '../../certificates/shared/check.js';
import { parseProof } from '../../certificates/table/parse.js';
import { checkClaimProof } from '../../certificates/theorem/claim/check.js';
import { isClaimProof } from '../../certificates/theorem/claim/parse.js';
import { isRateProof } from '../../certificates/theorem/rate/parse.js';
import { evaluate } from '../../language/evaluate/evaluate.js';
import type { Program } from '../../language/model/program.js';
import { isShort, quotientText } from '../digits.js';
import { invalid, PepcertError } from '../errors.js';
import { type CheckedBound, theoremOfBound } from '../explain/proof/bound.js';
import { theoremOfClaim } from '../explain/proof/claim.js';
import { theoremOfRate } from '../explain/proof/rate.js';
import type { Theorem } from '../explain/theorem.js';
import { assumptionsOf } from '../models/potential/assumptions.js';
import { recurrenceOf, upperForProblem } from '../models/table/proof/as-problem.js';
import { checkWithGuard } from './problem/verify.js';
import { checkRateWithGuard } from './rate/magnification.js';

/** The squares of a proof have about vectors²/2 numbers, and a page holds about 150. */
const MOST_VECTORS = 100;

function requireValid(checks: readonly Check[]): void {
  const failed = checks.find(({ passed }) => !passed);
  if (failed)
    throw invalid(`this proof is not valid (${failed.name}: ${failed.detail}), so there is nothing to explain`);
}

function halvesOf(json: unknown): Omit<CheckedBound, 'upper'> & Partial<CheckedBound> {
  if (isProblemProof(json)) {
    const { checks, proof, program, onlyAsRounded = [] } = checkWithGuard(json);
    requireValid(checks);
    const rounded = onlyAsRounded.includes('upper') ? 'results' : undefined;
    const lower = rounded || !onlyAsRounded.includes('lower') ? proof.lower?.bound : undefined;
    return { ...proof.problem, program: program as Program, upper: proof.upper, lower, rounded };
  }
  requireValid(checkProof(json).checks);
  const { problem, upper, lower } = parseProof(json);
  const source = recurrenceOf(problem);
  const program = evaluate(source, new Map());
  return {
    source,
    set: {},
    program,
    upper: upper && upperForProblem(program, problem.steps.length, upper),
    lower: lower?.bound,
    // The file does not say where a long number came from.
    rounded: problem.steps.flat().every(isShort) ? undefined : 'steps',
  };
}

/** `bound` is the one that the proof holds. The theorem may round it up. */
export function theoremOf(json: unknown): { theorem: Theorem; bound: string } {
  if (isClaimProof(json)) {
    const checked = checkClaimProof(json);
    requireValid(checked.checks);
    return { theorem: theoremOfClaim(checked), bound: checked.proof.bound };
  }
  if (isRateProof(json)) {
    const checked = checkRateWithGuard(json);
    requireValid(checked.checks);
    const { proof, program, stages } = checked as Required<typeof checked>;
    const assumptions = assumptionsOf(stages, proof.from);
    return { theorem: theoremOfRate({ proof, stages, assumptions }, program.notes), bound: proof.bound };
  }
  const { upper, ...rest } = halvesOf(json);
  if (!upper)
    throw invalid('this proof has only a lower half, which is an example and not an argument; verify shows it');
  if (rest.program.basis.length > MOST_VECTORS)
    throw new PepcertError('limit', 'the squares of this proof would fill dozens of pages; take fewer steps');
  return { theorem: theoremOfBound({ ...rest, upper }), bound: quotientText(upper.bound) };
}
