// The one rule for tables and problem files: a side is a bound if it was checked, and otherwise an estimate.

import type { ProblemProof } from '../../../certificates/problem/proof.js';
import type { Check } from '../../../certificates/shared/check.js';
import type { Interval } from '../../engine/bounds.js';
import { relativeGap } from '../../engine/model.js';
import { OPTIMAL_GAP } from '../../engine/settings.js';

/** How far `upper` and `lower` can be trusted. A side that differs from `checked` is an estimate. */
export interface Evidence {
  /** `checked` if each finite side was established in exact arithmetic, and `residuals` if either is an estimate in doubles. */
  readonly evidence: 'checked' | 'residuals';
  /** The sides that were established in exact arithmetic. They may be further apart than an estimate. */
  readonly checked: { readonly upper: number; readonly lower: number };
  /** Present if a checked side is shown only with irrational numbers rounded, and not for their true values. */
  readonly onlyAsRounded?: readonly ('upper' | 'lower')[];
  /** How `optimal` is judged: the sides agree to 1e-6, or the worst case may be zero and both are tiny. */
  readonly tolerance: 'relative' | 'absolute';
}

/** What the verdicts on all kinds of proof share. */
export interface ExactVerdict {
  readonly rigour: 'exact';
  readonly valid: boolean;
  readonly checks: readonly Check[];
  /** What was given and not used. */
  readonly notes: readonly string[];
}

export interface FileVerdict extends ExactVerdict {
  /** The text that was checked, and the parameters that replace its own. */
  readonly problem: ProblemProof['problem'];
}

export interface ShownBounds {
  /** The upper bound, rounded up; null if the proof was rejected or has no upper half. */
  readonly bound: number | null;
  /** The lower bound, rounded down, if the proof is valid and has that half. */
  readonly lower?: number;
}

/** An estimate this near a checked bound says nothing more than it. */
export const SAME_BOUND = OPTIMAL_GAP / 20;

/** The checked bounds if they `meet`. If not, a side is the estimate in doubles where that is better. */
export function sidesOf(
  checked: Interval,
  estimate: Interval,
  onlyAsRounded: Evidence['onlyAsRounded'] = [],
  meet = relativeGap(checked.lower, checked.upper) <= OPTIMAL_GAP,
): Interval & Evidence {
  const [upper, lower] = (['upper', 'lower'] as const).map((side) =>
    meet || relativeGap(estimate[side], checked[side]) <= SAME_BOUND ? checked[side] : estimate[side],
  );
  return {
    upper,
    lower,
    evidence: upper === checked.upper && lower === checked.lower ? 'checked' : 'residuals',
    checked,
    ...(onlyAsRounded.length > 0 && { onlyAsRounded }),
    tolerance: 'relative',
  };
}

export const evidenceOf = ({
  evidence,
  checked,
  onlyAsRounded,
  tolerance,
}: Partial<Evidence> = {}): Partial<Evidence> =>
  checked ? { evidence, checked, ...(onlyAsRounded && { onlyAsRounded }), tolerance } : {};
