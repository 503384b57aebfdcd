// `verify --strict`: one more check, which fails for whatever holds only as rounded.
import type { ProofCheck } from '../../../certificates/check-proof.js';
import { type Check, check } from '../../../certificates/shared/check.js';

export interface StrictOption {
  /** Whether to reject what holds only with irrational numbers rounded, or only in floating point. Default false. */
  readonly strict?: boolean;
}

export const strictCheck = (fault: string | undefined | false): Check =>
  check('strict', fault, 'nothing holds only as rounded');

/** `fault` says what the proof takes as rounded, where its `onlyAsRounded` does not. */
export function strictly<C extends ProofCheck>(checked: C, { strict }: StrictOption, fault?: string | false): C {
  if (!strict || !checked.valid) return checked;
  const sides = checked.onlyAsRounded?.map((side) => `the ${side} bound`).join(' and ');
  const last = strictCheck(fault || (sides && `irrational numbers are rounded in ${sides}`));
  return { ...checked, valid: last.passed, checks: [...checked.checks, last] };
}
