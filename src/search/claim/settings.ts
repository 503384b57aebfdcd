// How the search for a counterexample spends its work. Nothing here is a time, so every machine finds the same.

export const POINTS = {
  seed: 1,
  /** Random positions. */
  random: 300,
  /** How near an edge points are taken, as shares of their interval. Towards infinity these are scales. */
  depths: [1e-1, 1e-6, 1e-2, 1e-4],
  /** Edges are sought between ±10^decades, with this many steps in each decade. */
  decades: 18,
  steps: 4,
  /** Edges that are nearer than this, relative to their size, are one. */
  resolution: 1e-12,
  /** Steps of the descent into a domain that no choice of one symbol at a time has met. */
  descent: 20_000,
  /** The N of a proof's point if it may be, so that the file makes every kind of call. */
  usualN: 3,
  /** Points at which the file is tried before its fault is taken to be its own. */
  faults: 40,
  /** Points at which a file that has a meaning at one is tried, to see whether it has none elsewhere. */
  holes: 60,
} as const;

export const PROBES = {
  /** A value in doubles is worth an exact instance if it exceeds the claim by this share. A run on rounded numbers counts as a solve. */
  suspicious: { run: 1e-12, solve: 1e-7 },
  /** Beside the problem's scale, a value below this may be all error: of rounded numbers in a run, and of a solve. */
  noise: { run: 1e-16, solve: 1e-10 },
  /** A solve ends once its gap is this share of its distance from the claim. */
  settled: 0.02,
  iterations: { estimate: 120, instance: 400 },
  /** Checkpoints of one evaluation, beyond which that N is too large. */
  evaluation: 40,
  /** The most conditions of a program that is solved. A larger one has only runs on simple functions. */
  solved: 500,
  /** What a probe costs beside its conditions and its iterations. */
  overhead: 20,
  /** Suspicions that may come to nothing before no more are followed. */
  failures: 6,
} as const;

/** For some rounds past the least N, the work of a pass there. */
export const PASSES = {
  quick: [
    [0, 450],
    [2, 100],
  ],
  deep: [
    [0, 3000],
    [1, 1200],
    [2, 1200],
    [5, 1200],
  ],
  /** The work of moving the best position, and the first and the last length of a move. */
  ascent: { work: 1500, first: 1 / 8, last: 1 / 4096 },
  /** More rounds, and how many positions are followed there. */
  ladder: [
    [11, 4],
    [19, 3],
    [34, 2],
    [59, 1],
    [99, 1],
  ],
} as const;
