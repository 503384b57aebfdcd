// Every number that tunes the engine, with its reason. None of them can make a checked bound wrong.

// ── Accuracy

/** The largest relative gap between the two sides that is called `optimal`. */
export const OPTIMAL_GAP = 1e-6;
/** The gap that a search aims for while digits are cheap. */
export const TARGET_GAP = 1e-9;
/** A gap that is left as it is when closing it would take another round: seven digits. */
export const GOOD_ENOUGH = 9e-8;
/** An iteration in double-double costs about ten in doubles, so it aims only safely within `optimal`. */
export const WIDE_GAP = OPTIMAL_GAP / 4;
/** A worst case that may be zero has no relative error. Both sides must then be within this share of the problem's scale. */
export const NEAR_ZERO = 1e-8;
/** Rounding errors in a sum are taken to be at most this share of the sizes of its terms. */
export const ROUNDING = 2 * Number.EPSILON;
/** A sum that is this small a share of its terms is taken to have cancelled. */
export const CANCELLED = 1e-11;
/** Programs whose numbers leave [1/RANGE, RANGE] cannot be squared and scaled in double precision. */
export const RANGE = 1e250;

// ── Scaling

export const SCALING = {
  /** Violations and errors are measured in the model's units, so between rounds those change once they are off by this factor. */
  misfit: 10,
  /** Within a round a change of units costs a restart, so it waits for this factor. */
  urgentMisfit: 1e4,
  /** An instance whose objective is this many times that of the multipliers shows that they started far too small. */
  outgrown: 30,
  /** Such an instance has found its size once an iteration raises its objective by less than this factor. */
  growth: 1.2,
  /** An iterate with a smaller error has begun to lose rank, so what is small in it is no longer typical. */
  typicalError: 0.01,
  /** The basis changes when the squares of some vector's terms are this many times its own. */
  cancellation: 1e6,
  /** A basis in doubles resolves vectors of 1e-15 beside 1. The units follow the objective no further than the square. */
  reach: 1e32,
  /** Late iterates have coefficients that are tiny or huge, so first units are fitted to this many conditions of each kind. */
  fitted: 8,
};

// ── The working set

export const WORKING_SET = {
  /** Up to this many conditions, all of them cost less than finding the few that matter. */
  whole: 300,
  /** An inequality is idle when its scaled multiplier is below this many times its scaled slack. */
  idle: 3,
  /** A family of inequalities is taken whole when this share of it is violated, unless it is larger than `family`. */
  mostlyViolated: 0.8,
  family: 5000,
  /** Rounds give way to all the conditions at once when they have cost as much as this many iterations on all. */
  patience: 30,
  /** After `plainRounds`, which are enough for most, a round takes in at least this share more: those nearest to violation. */
  growth: 0.06,
  plainRounds: 2,
  /** A fall of the upper bound by this share in one round shows that the proof needs what was added. */
  tellingFall: 0.05,
};

// ── Rounds

export const ROUND = {
  /** The missing inequalities decide once the solver's error is this share of what they may be worth. */
  decisive: 0.05,
  /**
   * An instance can be made to meet the missing inequalities only while it has room to move. So no step aims below these
   * shares of the gap that is left and of the one to be reached. Each look that brings nothing lowers both by `deepening`.
   */
  deepest: { left: 0.01, target: 0.5 },
  deepening: 0.3,
  /** A warm start needs room to move: its error must be the gap that is left to close, and this many times the last. */
  headroom: 10,
  /** An accurate round that has not halved its error for this many iterations has met the limit of its precision. */
  stuck: 8,
  /** An instance with a larger error is too rough to repay a costly repair. */
  worthRepairing: 1e-4,
};

export const SEARCH = {
  /** Only a guard: no inequality is dropped twice, so the rounds cannot cycle. */
  rounds: 200,
  /** The worst function can be far larger than any that is known, so each restart takes its scales from the last. */
  restarts: 2,
  /** Objectives, as multiples of a cold start's, at which a round is taken to have run away for the first and last time. */
  ceiling: { first: 4, last: 32 },
  /** Rounds are costly once the cubes of their sizes sum to this. Each further digit then takes longer than all before. */
  costly: 2e9,
  /** Doubles are spent when this many rounds reach `accurate`, and rounding keeps them from halving the gap. */
  fruitlessRounds: 3,
  accurate: 1e-5,
  /** A round that the solver ends with a larger error than this has failed for some other cause than rounding. */
  stalled: 1e-2,
  /** With more inequalities than this, an iteration in double-double takes seconds. */
  wideRows: 2500,
};

// ── Recovery

export const RECOVERY = {
  /** With a larger error than this, an iterate is further inside the cone than rounding can reach. */
  far: 1e-3,
  /** That fails once a scaled multiplier passes this, as between points that nearly coincide: the error is then rounding itself. */
  heavy: 1e4,
  /** An equality that fails by less than this share of its size can be restored exactly. */
  equality: 1e-11,
  /** A charge for violations is right only to first order, so it is trusted only up to this share of the value. */
  charge: 1e-5,
  /** How many earlier instances a new one is blended with. */
  blended: 6,
  /** A blend takes this much more of the earlier instance than it must, which leaves it room for later blends. */
  margin: 1.1,
};

// ── Faces

export const FACES = {
  /** A solve with no objective ends at this mean product of slack and dual, in each precision. */
  lastMu: { double: 1e-11, wide: 1e-24 },
  /** Multipliers that are feasible while that product is above this are well inside. */
  interiorMu: 1e-6,
  /** Each reduction can open the way to another, but no case has needed more. */
  reductions: 6,
  /** A face that the first working set does not show is sought once more, on the last. */
  tries: 2,
  /** A solution, and a class's own minimiser, are among this many first samples of a linear operator. */
  references: 3,
  /** The squared lengths, in the model's units, within which instances are sought in turn where they may run off. */
  radii: [1e2, 1e5, 1e8, 1e11, 1e14],
  /** Up to this many conditions can be solved at once if need be, at some seconds for each iteration. */
  whole: 4000,
};

// ── Rounding to a proof

/** The shares of the bound that are given up, in turn, by moving towards an interior point. */
export const BACK_OFFS = Array.from({ length: 31 }, (_, k) => 10 ** (k / 2 - 12));

export const SHORT = {
  /** Which iterates are rounded to short fractions, from the most central to the last. */
  iterates: [0, 0.3, 1],
  /** How far each multiplier may move, as a share of itself, from the boldest try to the most careful. */
  tolerances: [0.3, 0.1, 0.03, 0.01, 3e-3, 1e-3, 1e-4, 1e-5, 1e-6, 1e-7, 1e-9],
};

// ── Cones

export const CONES = {
  /** What is below this power of μ there is taken to be zero. Exact zeros go as μ, and those of a later pass as √μ or slower. */
  zeroPower: 0.6,
  /** Doubles are not believed if they stop above this μ, on up to this many equations. */
  stalledMu: 1e-12,
  stalledEquations: 60,
  /** A null vector from doubles is believed at once if no numerator or denominator in it is above this. */
  plainFraction: 4,
  /** A point is interior once its least eigenvalue is this many times its error, and is kept once it is the second. */
  inside: 1e4,
  wellInside: 1e7,
  /** The search for a centre ends at this mean product of a slack and its dual. */
  lastMu: { double: 1e-13, wide: 1e-22 },
  /** An iteration in double-double costs this many in doubles, and is tried up to this work, about 20 ms. */
  wideCost: 8,
  wideWork: 8e7,
  /** Passes of facial reduction that need a solve. */
  reductions: 40,
  /** The relative gap to which a linear function is minimised. */
  gap: 1e-8,
  /** The most digits at which chosen unknowns are fixed, and to which the rest are rounded. */
  pinnedDigits: 7,
  exactDigits: 15,
};

export const POLISH = {
  /** A value this near a short fraction is tried as that fraction. */
  near: 1e-6,
  /** Multiply-adds for one pass of leaving things out, about half a second. An iteration counts as no less than the second. */
  shortWork: 5e8,
  leastWork: 5e5,
  /** Solving exactly costs about this many, for each pair of equations. */
  exactWork: 100,
  /** A multiplier that a least weighted sum takes to this share of its central value is left out. */
  idle: 1e-5,
};

// ── Low rank

export const LOW_RANK = {
  /** Weights on the unwanted directions, in turn: gentle at first, while the wanted ones may still have to turn. */
  penalties: [1e-4, 1e-3, 1e-2, 1e-2, 1e-1, 1e-1],
  /** A mean of several flat cases can have its leading axes between theirs, so the first penalty is also tried askew. */
  tilts: [0, 0.8, -0.8],
  /** That triples the work, so it is only for up to this many basis vectors. */
  tilted: 16,
  /** What is cut off must be far below the gap. */
  tolerance: 1e-11,
  /** Axes with less than this share of the weight may be rounding. */
  faint: 1e-3,
  /** With more basis vectors or inequalities than these, each further solve takes seconds, and only truncation is tried. */
  resolved: 64,
  resolvedRows: 800,
  /** How many times violated inequalities are added to a penalised solve. */
  rounds: 8,
};
