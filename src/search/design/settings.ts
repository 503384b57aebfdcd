// Every number that tunes the search for a method, with its reason. None of them can make a bound wrong.

/** Moves are measured in each parameter's unit, which is about its size. */
export const RADIUS = {
  first: 0.1,
  /** Beyond this the cross term that the linear model drops is as large as those that it keeps. */
  most: 0.5,
  least: 1e-9,
};

/** The radius doubles when a move brings `good` of the gain that the model promised, and shrinks when less than `poor`. */
export const TRUST = { good: 0.6, poor: 0.2, shrinking: 3 };

/** A difference quotient over this share of a unit loses as much to rounding as to curvature. */
export const PROBE = 1e-7;

/** Where points of the method coincide there is no derivative, so the k-th parameter starts this far away, over k. */
export const NUDGE = 0.1;

/** Points often coincide at the end of a range, so one move goes only this share of the way there. */
export const TO_THE_END = 0.999;

export const WALL = {
  /** The edge of what a file accepts is found to within 2^−bisections of a move. Each evaluates the file once. */
  bisections: 22,
  /** Its slope is measured from this share of a move inside it. */
  retreat: 1 / 8,
  /** A descent that ends on moves of which less than this share is admitted has only been stopped. */
  cutShort: 0.9,
};

/** Descents that only rank basins stop early; the winner is then followed to the end. Tolerances are relative gains. */
export const ROUGH = { tolerance: 3e-4, steps: 40 };
export const FINE = { tolerance: 1e-8, steps: 400 };

/** A gain can be told from noise if both bounds are this many times more accurate. The solver gives no more than `best`. */
export const ACCURACY = { margin: 30, best: 1e-9 };

/** An inequality whose scaled multiplier is below this share of the bound is left out of the linear model, until it is violated. */
export const IDLE = 1e-5;

export const SIMPLEX = {
  /** Its radius in the parameters' units: at first, each time that it is made anew, and the least. */
  first: 0.25,
  again: 0.03,
  least: 1e-6,
  /** It has closed when its values agree to this share. Each further digit costs a hundred estimates, and a proof has five. */
  tolerance: 1e-4,
  /** A new simplex that gains less than this many times that ends the search. */
  gain: 5,
};
