// What the search for a proof of a claim reports.

/** One form of proof that was tried, on one case of the domain. */
export interface ClaimTrial {
  /** The conditions of the case, beside the theorem's own. */
  readonly when: readonly string[];
  /** How many rounds before the last the potential speaks of. A single run has no potential. */
  readonly history?: number;
  /** Of the proof's coefficients, as polynomials in the counter or the carried numbers, and in each symbol. */
  readonly degree: number;
  readonly symbolDegree: number;
  /** `unproved` if it was found in doubles and no exact proof came of it. */
  readonly outcome: 'found' | 'none' | 'too large' | 'unproved';
}
