// The tuning constants for reading a loop, and for writing its potential.

export const RATES = {
  /** A start that cannot be read may be put off by this many rounds. */
  mostDelay: 2,
  /** After this many real rounds, each cell of the state holds the kind of value that it will keep. */
  probeRounds: 4,
  mostCells: 30,
  /** The search for a short way to write a form takes the fourth power of its size. */
  mostCompacted: 10,
  /** Digits of a rational function, past which nobody reads it and each operation on it is slow. */
  mostLength: 200,
};
