// The tuning constants of the search for a proof of a claim.

/** A window, and the degree of a potential in the clock: `extra` beyond the bound's own, unless `degree` is given. */
export interface ProofShape {
  readonly history: number;
  readonly delay?: number;
  readonly isAnchored?: boolean;
  readonly extra: number;
  readonly degree?: number;
  /** That of the objective's weight, if it is less. */
  readonly weight?: number;
  /** Whether that weight is just the square of the carried number. */
  readonly isSquare?: boolean;
  /** What a round multiplies the potential by, if the bound does not show that. */
  readonly rho?: string;
}

export const CLAIMS = {
  /** A constant such as π is taken to lie between its roundings to this many digits. */
  constantDigits: 8,
  /** In a program it is rounded to the first, and what then depends on it in a Gram matrix to each of the second in turn. */
  roughDigits: 20,
  gramDigits: [5, 10, 15],
  /** Where sample points lie on an axis, as shares of the way, and how many points are tried. */
  shares: [
    [4, 5],
    [1, 3],
    [9, 10],
    [1, 10],
    [3, 5],
    [1, 2],
    [1, 100],
  ],
  pointTries: 21,
  /** Partial orders of the axes that are looked at, once one whole order is known. */
  orderVisits: 200,
  /** Facts that rest on one another, and the degrees that a sign's certificate may have beyond its polynomial's. */
  factDepth: 8,
  elevations: [0, 2, 6],
  squareElevations: [0, 2],
  /** Cases inside one another. */
  mostSplits: 6,
  /** The most rounds that are run with the end. A probe of the first rounds supposes that the second number follow. */
  mostTail: 2,
  probeTail: 100,
  /** Those that are tried. The quick effort takes the first few. */
  shapes: [
    { history: 0, extra: 0 },
    { history: 0, extra: 1 },
    { history: 1, extra: 0 },
    { history: 0, extra: 0, isAnchored: true },
    { history: 1, extra: 1 },
    { history: 1, extra: 0, isAnchored: true },
    { history: 0, extra: 1, isAnchored: true },
    { history: 0, extra: 2 },
    { history: 1, extra: 2 },
    { history: 1, extra: 1, delay: 2 },
    { history: 2, extra: 0 },
    { history: 2, extra: 1 },
  ] as readonly ProofShape[],
  quickShapes: 5,
  /** The highest degree in a symbol. */
  symbolDegree: 8,
  /** A form that fails at one of the first so many sample points is given up for good. */
  surePoints: 2,
  /** Solving for the free unknowns seldom leaves less than one equation in so many. */
  eliminated: 3,
  /** An identity with more equations is not even built. */
  mostBuilt: 8000,
  /** The equations of a program. A larger one takes seconds, and then minutes. */
  mostEquations: { quick: 900, deep: 2200 },
  /** A carried number is followed for so many rounds, and what it gains in each is taken for a fraction up to this denominator. */
  growthRounds: 2000,
  growthDenominator: 24,
};
