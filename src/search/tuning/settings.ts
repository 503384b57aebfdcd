// Every number that tunes the search over a file's parameters, with its reason. None of them can make a bound wrong.

/** Trial values keep this many digits of their unit. Exact arithmetic slows with each, and the solver sees no more. */
export const DIGITS = 11;

/** A trial whose sides are further apart than this many times the accuracy asked for, and than `gap`, is a bad point. */
export const INACCURATE = { times: 10, gap: 1e-5 };

export const STARTS = {
  /** Descents are made for each number that is tuned, beyond which none has found anything new. */
  each: 6,
  /**
   * Unless their number is given, none is begun after this much work, which is some seconds. It is counted in solver
   * iterations, so that the result does not depend on the machine. One on c conditions counts 1 + (c/`conditions`)².
   */
  work: 12_000,
  conditions: 70,
  /** Nor once this many have all ended within this gap, which is as near as rough descents get to one optimum. */
  alike: { count: 8, gap: 2e-3 },
  /** How many points are tried for a first finite bound, if the file's own values have none. */
  blind: 40,
  /** Those lie within this factor of the file's values. */
  reach: 30,
};

export const POLL = {
  /** The share of its unit by which each number is moved at the end. A slope of zero may be that of a maximum or a plateau. */
  share: 0.01,
  /** While the bound stays level the move grows by this factor, since the start may be in the wrong units altogether. */
  level: 30,
  /** With more numbers than this, only so many are moved, since each costs two solves. */
  numbers: 12,
  /** A gain below this share of the bound is within its accuracy. */
  gain: 1e-6,
  /** How many times the search goes on from what a poll has found. */
  rounds: 6,
};

export const SHORT = {
  /** Values are shortened if that raises the bound by less than this share, or than the solver can tell. */
  cost: 2e-8,
  /** How far, in its unit, all values may move together, from the boldest try to the most careful. */
  together: [1e-2, 1e-3, 1e-4, 1e-5, 1e-6, 1e-7, 1e-8, 1e-9],
  /** And then each alone, since some matter less than others. */
  alone: [1e-1, 1e-3],
  /** Every number has fractions p/q within 1/q² of it. One is taken to be meant if it is within this share of that. */
  chance: 0.02,
  denominator: 250,
  /** The same two for a search that knows its numbers only to three or four digits. */
  rough: { share: 1e-3, chance: 0.3 },
};

/** An open range ends at this many times the start. A value that gets there is running off. */
export const RUNAWAY = 1e9;

/** Refused values within this share of a unit are what ended a search. */
export const BESIDE = 1e-5;

export const RATE = {
  /** Rates that differ by less than this share are not told apart when a form is chosen, or a trial is given up. */
  margin: 1e-3,
  /** A gain in ρ is measured beside 1 − ρ, or beside this if that is less. */
  leastScale: 1e-3,
  /** Values are shortened if that costs less than this share. ρ is printed to five places. */
  shortCost: 1e-4,
  /** The best values so far are proved after so many estimates, at first few, so that a stop loses little. A proof costs about ten. */
  betweenProofs: { least: 12, most: 80 },
  /** After a stop, one more proof is given this many seconds. */
  lastProof: 0.25,
  /** Under a time limit it is given as long as the first proof took, or this share of the limit if that is less. */
  reserve: 0.25,
  /** A proved rate that is within this share of its estimate bears that out. A shorter potential may cost 0.8%. */
  borneOut: 0.02,
};
