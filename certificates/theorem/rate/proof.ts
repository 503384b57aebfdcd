// The proof file, version 3, as docs/proofs.md specifies it. Every formula is text in the problem language.
import type { Rounding } from '../../../language/numbers/rounder.js';

/** A place that holds a value: a name, or an entry of an indexed name. */
export interface Cell {
  readonly name: string;
  readonly index?: readonly number[];
  /** The position in `index`, from 0, that is counted from the counter of the coming round. */
  readonly moving?: number;
}

export type Shape = 'vector' | 'scalar' | 'number' | readonly Shape[];

/** What the potential for N = n is a function of. */
export interface Window {
  /** What the last `history` rounds start from. */
  readonly state: readonly (Cell & { readonly shape: Shape })[];
  readonly history: number;
  /** Whether the calls of the ending belong to it too. */
  readonly ending: boolean;
}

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

/** coefficient·1, coefficient·value or coefficient·⟨vector, vector⟩, by the number of slots. */
export interface Term {
  readonly slots: readonly string[];
  /** A formula in k. */
  readonly coefficient: string;
}

/** The multiplier weight·Rᵀ·gram·R of a matrix condition. Each row of R has a formula in u for some of the matrix's rows. */
export interface MatrixMultiplier {
  readonly condition: string;
  readonly weight: string;
  readonly rows: readonly Readonly<Record<string, string>>[];
  readonly gram: readonly (readonly string[])[];
}

/** Multipliers, as formulas in u, by which a claim is a sum of conditions. */
export interface Identity {
  readonly multipliers: readonly { readonly condition: string; readonly value: string }[];
  readonly matrices: readonly MatrixMultiplier[];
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
