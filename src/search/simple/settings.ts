// The tuning constants of simple proofs.

export const SIMPLE = {
  /** The digits of a bound that is not exact, in the order in which they are tried. */
  digits: [4, 3],
  /** A set of inequalities is as good as all of them if it loses no more than this share of the bound. */
  same: 2e-7,
  /** A fraction is believed if one as simple would be this near to at most this share of all numbers. */
  chance: 0.01,
  /** The solve in double-doubles. */
  fine: {
    /** With more conditions it takes several seconds. */
    conditions: 400,
    /** The gap that it aims for. An entry that must be zero can be as large as its root. */
    gap: 1e-20,
    /** Its data and its results are doubles, so they are good to this share at best. */
    noise: 1e-13,
    /** A number is taken to be within this multiple of the error that Newton's method estimates. */
    margin: 100,
    /** As above. There are digits to spare, and a wrong guess costs several solves. */
    chance: 1e-4,
  },
  /** Newton's method on the conditions of optimality, in fixed point. */
  newton: {
    /** The bits after the point: 120 digits, which leaves 40 for units that are far from 1. */
    bits: 400,
    /** With this error, fractions with 35 digits in their denominators can be read. */
    enough: 1e-80,
    /** An eigenvalue of the Hessian below this share of the largest is taken to be zero. */
    singular: 1e-12,
    /** A step that does not divide the error by this much shows that the solution is degenerate, or reached. */
    contraction: 0.01,
    /** With more, the Hessian's eigenvectors take several seconds. */
    unknowns: 500,
  },
  /** A worst case in fractions. */
  lower: {
    /** How far its entries may move, from the shortest fractions to the longest. */
    tolerances: [1e-4, 1e-5, 1e-6, 1e-7, 1e-8],
    /** A condition is taken to be tight if its slack is below this share of its size. */
    tight: [1e-7, 1e-5],
    /** With more vectors than this, the exact solve for all their inner products takes too long. */
    vectors: 26,
  },
};
