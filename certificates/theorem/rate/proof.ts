// The proof file, version 3, as docs/proofs.md specifies it. Every formula is text in the problem language.

import type { Rounding } from '../../../language/numbers/rounder.js';
import type { Identity, Term, Window } from '../loop/parts.js';

/** How a carried number takes the place of N as the potential's k. */
export interface Clock {
  /** The carried number, as a formula in k. */
  readonly carried: string;
  /** Formulas in u: k at the start, and k before and after a round. */
  readonly first: string;
  readonly before: string;
  readonly after: string;
  /** k is at least `least` at the start, and a round adds at least `growth`. */
  readonly least: string;
  readonly growth: string;
}

/** A proof of a bound for every N, as stored. */
export interface RateProof {
  readonly format: 'pepcert-proof';
  readonly version: 3;
  readonly problem: { readonly source: string; readonly set: Readonly<Record<string, string>> };
  /** A formula in N that bounds the objective for every N ≥ `from`. */
  readonly bound: string;
  readonly from: number;
  readonly rounded: readonly Rounding[];
  /** The form of the argument. There is one so far. */
  readonly kind: 'potential';
  readonly window: Window;
  readonly clock?: Clock;
  readonly potential: readonly Term[];
  /** V ≤ level, for N = at. */
  readonly start: Identity & { readonly at: number; readonly level: string };
  /** V′ ≤ rho·V. */
  readonly step: Identity & { readonly rho: string };
  /** weight·objective ≤ V + offset, for formulas in k. */
  readonly end: Identity & { readonly weight: string; readonly offset: string };
}
