import { checkProblemProof, type ProblemCheck } from '../../../certificates/problem/check.js';
import type { Checkpoint } from '../../../certificates/shared/check.js';
import { toText } from '../../../language/numbers/rational.js';
import { BOOLEAN, type Checked, misplaced } from '../../arguments.js';
import { wholeView } from '../../engine/program/view.js';
import { toDoubleOn } from '../../methods/exact.js';
import { checkOptions, WATCH_OPTIONS } from '../../methods/options.js';
import { absent, NOT_FOR_A_PROBLEM } from '../../methods/problem.js';
import { hintsOf } from '../../models/problem/hints.js';
import { checkLowerRounding, checkUpperRounding, type Lower, type Upper } from '../../models/problem/magnification.js';
import type { FileVerdict, ShownBounds } from '../shared/evidence.js';
import { inTime } from '../shared/in-time.js';
import { type StrictOption, strictly } from '../shared/strict.js';
import type { WatchOptions } from '../shared/watch.js';
import { type ProblemStatement, problemStatement } from './statement.js';

/** The verdict on a proof about a problem file. The statement is absent if the source is not a problem at all. */
export interface ProblemVerdict
  extends Partial<ProblemStatement>,
    Pick<ProblemCheck, 'onlyAsRounded'>,
    FileVerdict,
    ShownBounds {
  /** What a valid proof shows, as exact numbers. */
  readonly exact?: { readonly upper?: string; readonly lower?: string };
}

/** The exact checks and then, for a half that is shown only as rounded, that the rounding has not been magnified. */
export function checkWithGuard(json: unknown, checkpoint?: Checkpoint): ProblemCheck {
  const exact = checkProblemProof(json, checkpoint);
  const { checks, proof, program, onlyAsRounded } = exact;
  if (!program || !onlyAsRounded) return exact;
  const whole = wholeView(program, hintsOf(program));
  const guards = onlyAsRounded.map((side) =>
    side === 'upper'
      ? checkUpperRounding(program, whole, proof.upper as Upper)
      : checkLowerRounding(program, whole, proof.lower as Lower),
  );
  return { ...exact, valid: guards.every(({ passed }) => passed), checks: [...checks, ...guards] };
}

export function proofOptions(settings?: object): Checked<StrictOption & WatchOptions> {
  const own = absent(...Object.keys(NOT_FOR_A_PROBLEM));
  const refuses = misplaced('the proof states its own theorem, with its own parameters', {
    ...own,
    tight: [true],
    solve: [true, false],
    digits: [],
  });
  return checkOptions('verify', settings, { takes: { strict: BOOLEAN, ...WATCH_OPTIONS }, refuses });
}

export function verifyProblemProof(json: unknown, settings?: object): ProblemVerdict {
  const options = proofOptions(settings);
  const { valid, checks, proof, program, onlyAsRounded } = inTime(options.value, (checkpoint) =>
    strictly(checkWithGuard(json, checkpoint), options.value),
  );
  const { problem, upper, lower } = proof;
  const notes = [...options.notes, ...(program?.notes ?? [])];
  const rest = { ...(program && problemStatement(program, problem.source)), problem, checks, notes };
  if (!valid) return { valid, rigour: 'exact', bound: null, ...rest };
  return {
    valid,
    rigour: 'exact',
    bound: upper ? toDoubleOn('up', upper.bound) : null,
    ...(lower && { lower: toDoubleOn('down', lower.bound) }),
    exact: { upper: upper && toText(upper.bound), lower: lower && toText(lower.bound) },
    ...(onlyAsRounded && { onlyAsRounded }),
    ...rest,
  };
}
