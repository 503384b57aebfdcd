// The tuning constants of the search for a rate.

export const RATES = {
  /** A linear rate is sought up to this ρ. Nearer to 1, doubles cannot tell it from none. */
  slowest: 1 - 1e-6,
  /** ρ is bisected to this width, and to this share of 1 − ρ. */
  rhoWidth: 2e-6,
  rhoShare: 1e-3,
  /** Near the least ρ the proofs thin out, so the bisection may end this far above a fraction that is the true one. */
  rhoMisses: [4e-6, 2.5e-5, 2e-4],
  /** Otherwise it is rounded up to five places or more, and by so many units of the last, in turn. */
  rhoMargins: [0, 2, 5, 50, 500],
  /** A fraction is tried if one as simple is that near to at most this share of all numbers. */
  chance: 0.3,
  /** A longer proof must be better by this share, of the constant or of 1 − ρ. */
  gain: 8e-3,
  shareOfRho: 1e-4,
  /** Of two constants that are this near, that one is better whose bound is lower at this N. */
  tie: 1e-5,
  early: 5,
  /** The last resort: this history, and a start that is this many rounds later. */
  longHistory: 2,
  delay: 2,
  /** A constant that is no short fraction is rounded to this many digits, and the lower terms of a bound to fewer. */
  digits: 4,
  lowerDigits: 2,
  /** A bound that gives no exact proof is multiplied by each of these in turn. */
  loosenings: ['1.001', '1.02'],
  /** A potential of more monomials, or a program of more equations, would take minutes. */
  mostMonomials: 400,
  mostEquations: 1500,
  /** No more forms are tried once iterations times squared equations add up to this, which takes ten seconds or more. */
  mostSpent: 1e9,
  /** Operations on polynomials to read a window or build a program: a few seconds. */
  mostArithmetic: 2e7,
  /** A larger one takes seconds, and is not solved merely to improve a rate that has been found. */
  mostForGain: 400,
  /** A bound that is this many times as large at its first N as at the next is stated from the next. */
  steep: 30,
  /** Bounds with a floor are compared at this N. One with a lower floor or a lower ρ may be larger there by the share. */
  horizon: 100,
  patience: 0.1,
  /** With a floor, ρ is also tried where 1 − ρ is these shares of its greatest value. */
  floorShares: [0.9, 0.7, 0.5, 0.3],
  /** A ρ that is larger by this share, of itself or of 1 − ρ, is mentioned if its constant is so many times smaller. */
  nearby: 0.1,
  smaller: 10,
  /** Such a constant is the sign of a factor N², whose ρ may be a fraction this far below. */
  polynomialMiss: 0.03,
};
