// The proof file, version 4, as docs/theorem-proofs.md specifies it. Every formula is text in the problem language.
import type { Identity, Term, Window } from '../loop/parts.js';

/** What a theorem says. No other field of its proof changes that. */
export interface Claim {
  readonly problem: { readonly source: string; readonly set: Readonly<Record<string, string>> };
  /** Comparisons. Each parameter that they name is a symbol. */
  readonly forAll: readonly string[];
  /** An expression that is read at the end of the file, and bounds its objective. */
  readonly bound: string;
  /** The theorem is for every N from this one on. Without it, it is for the file's one run. */
  readonly from?: number;
}

/** A comparison that holds since its left side less its right equals `because`, whose sign is evident. */
export interface Fact {
  readonly holds: string;
  readonly because: string;
}

/** An identity, and the facts that its stage needs. */
export interface Shown extends Identity {
  readonly facts?: readonly Fact[];
}

/** weight·objective ≤ V + offset, where weight > 0 and offset ≤ weight·bound. */
export interface End extends Shown {
  readonly weight: string;
  readonly offset: string;
}

/** The argument for one run, where V = 0. */
export interface Direct {
  readonly facts?: readonly Fact[];
  readonly end: End;
}

/** The argument for every N. */
export interface Inductive extends Direct {
  readonly window: Window;
  /** What formulas call the N of a window, and each number of its state by its label. */
  readonly names: { readonly counter: string; readonly numbers: Readonly<Record<string, string>> };
  /** Comparisons in those names that hold for every window. */
  readonly invariants: readonly string[];
  /** The events of the real ending, counted from 1, whose samples every stage may speak of. */
  readonly anchors?: readonly number[];
  /** How many of the last rounds are run with the end. The last window is then that of N − tail. */
  readonly tail?: number;
  readonly potential: readonly Term[];
  /** V ≤ 0, for N = at. */
  readonly start: Shown & { readonly at: number; readonly level: '0' };
  /** V′ ≤ rho·V, where rho ≥ 0. */
  readonly step: Shown & { readonly rho: string };
  /** One run for each N from `from` up to at + tail − 1. */
  readonly early: readonly Argument[];
}

/** The parts of a domain, each with its own argument. */
export interface ByCases {
  readonly facts?: readonly Fact[];
  readonly cases: readonly (Argument & { readonly when: string })[];
}

export type Argument = Direct | Inductive | ByCases;

/** A proof of a theorem in symbols, as stored. */
export type ClaimProof = Claim &
  Argument & {
    readonly format: 'pepcert-proof';
    readonly version: 4;
    /** Empty. A rate's proof has it, for programs that read version 3. */
    readonly rounded?: readonly never[];
    readonly kind: 'potential';
    /** Values of the symbols, and of N if it is free, that meet the conditions. So the theorem is about something. */
    readonly point: Readonly<Record<string, string>>;
  };
