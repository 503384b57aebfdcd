// The tuning constants of the search for a rate.

export const RATES = {
  /** A start that cannot be read may be put off by this many rounds. */
  mostDelay: 2,
  /** After this many real rounds, each cell of the state holds the kind of value that it will keep. */
  probeRounds: 4,
  mostCells: 30,
  /** A linear rate is sought up to this ρ. Nearer to 1, doubles cannot tell it from none. */
  slowest: 1 - 1e-6,
  /** ρ is bisected to this width, and to this share of 1 − ρ. */
  rhoWidth: 2e-6,
  rhoShare: 1e-3,
  /** It is then rounded up to five places or more, and by so many units of the last, in turn. */
  rhoMargins: [0, 2, 5],
  /** A longer history must be better by this share, of the constant or of 1 − ρ, since its potential is longer too. */
  gain: 8e-3,
  shareOfRho: 1e-4,
  /** The last resort: this history, and a start that is this many rounds later. */
  longHistory: 2,
  delay: 2,
  mostDenominator: 1000,
  /** Any other constant is rounded to this many digits, and the lower terms of a bound to fewer. */
  digits: 4,
  lowerDigits: 2,
  /** A potential of more monomials, or a program of more equations, would take minutes. */
  mostMonomials: 400,
  mostEquations: 1500,
  /** A larger one takes seconds, and is not solved merely to improve a rate that has been found. */
  mostForGain: 400,
  /** Numbers are rounded at 1e-17. Weights up to this many times the objective's leave that harmless. */
  magnification: 1e10,
  /** They are moved by about this share, and a coefficient may move this many times as much: 1e-12 for the true rounding. */
  nudge: 1e-20,
  sensitivity: 1e5,
  /** A bound that is this many times as large at its first N as at the next is stated from the next, up to that N. */
  steep: 30,
  latestFrom: 3,
  /** Checkpoints of the evaluator, some milliseconds each, that `bound` may spend on learning whether a file is a loop. */
  glance: 10,
  /** The search for a short way to write a form takes the fourth power of its size. */
  mostCompacted: 10,
  /** Digits of a rational function, past which nobody reads it and each operation on it is slow. */
  mostLength: 200,
};
