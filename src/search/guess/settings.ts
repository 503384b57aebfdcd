// Every number that tunes the guessing of a closed form, with its reason.

export const GUESS = {
  /** The most that the degrees of numerator and denominator may add up to, alone and before ρ^N. */
  degrees: { rational: 6, geometric: 3 },
  /** A formula is not fitted to the last points, and must predict them: this many, or this share if that is more. */
  heldOut: { least: 2, share: 1 / 3 },
  /** Sides in doubles, and a formula's value, can be off by this share. */
  rounding: 1e-13,
  /**
   * Some fraction of integers up to H is within 1/H² of any number. So with a relative gap g, integers are trusted while
   * g·H² is below this. It is also the most that the expected number of formulas which fit by chance may be.
   */
  chance: 1e-3,
  /**
   * A worst case is the largest of several, and another may take over later. So a formula is also tried at these
   * multiples of the last N, for so many seconds each. A run on a simple function often refutes it at once. Sides that are
   * that rough must be missed by `margin`.
   */
  further: [
    { multiple: 2, seconds: 4 },
    { multiple: 6, seconds: 1 },
  ],
  /** And far away, where there is time only for such a run. A file with a matrix condition can have no larger N. */
  far: { table: { N: 500, seconds: 0.1 }, file: { N: 120, seconds: 1.5 } },
  margin: 1e-4,
  /** ρ is refined from first values that take the factor before it to be a power of N plus each of these. */
  shifts: [0.5, 2, 8],
  refinements: 25,
};
