// The proof file, version 1, as docs/proofs.md specifies it.

/** What is bounded at the last point: f − f*, ‖∇f‖² or ‖x − x*‖². */
export type Measure = 'value' | 'gradient' | 'distance';

/** What is at most 1 at the first point: ‖x − x*‖² or f − f*. */
export type Initial = 'distance' | 'value';

export const MEASURES: readonly Measure[] = ['value', 'gradient', 'distance'];
export const INITIALS: readonly Initial[] = ['distance', 'value'];

/** An iterate's index, or `'*'` for the minimiser. */
export type PointIndex = number | '*';

/** The weight on the interpolation inequality Q_ij ≥ 0. */
export interface Multiplier<Value = number> {
  readonly i: PointIndex;
  readonly j: PointIndex;
  readonly value: Value;
}

/** The method and function class that a proof speaks of, with L = R = 1. */
export interface ProofProblem<Value = string> {
  readonly steps: readonly (readonly Value[])[];
  /** q = μ/L */
  readonly mu: Value;
  readonly measure: Measure;
  readonly initial: Initial;
}

/** Multipliers that show measure ≤ bound·initial for every function of the class. */
export interface UpperProof<Value = string> {
  readonly bound: Value;
  readonly multipliers: readonly Multiplier<Value>[];
}

/** A run on one function of the class, with initial ≤ 1 and measure ≥ bound. */
export interface LowerProof<Value = string> {
  readonly bound: Value;
  readonly x0: readonly Value[];
  readonly gradients: readonly (readonly Value[])[];
  readonly values: readonly Value[];
}

/** A proof as stored: every number is a string that holds an integer, a decimal or p/q. */
export interface Proof<Value = string> {
  readonly format: 'pepcert-proof';
  readonly version: 1;
  readonly problem: ProofProblem<Value>;
  /** Whether the steps or μ/L stand for irrational numbers. The theorem is about those that are stored. */
  readonly rounded?: boolean;
  readonly upper?: UpperProof<Value>;
  readonly lower?: LowerProof<Value>;
}
