// The tuning constants of the search for a proof of a claim.

export const CLAIMS = {
  /** A constant such as π is taken to lie between its roundings to this many digits. */
  constantDigits: 3,
  /** Where sample points lie on an axis, as shares of the way, and how many points are tried. */
  shares: [
    [4, 5],
    [1, 3],
    [19, 20],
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
  /** The forms that are tried, with the degree in the clock beyond the bound's own. The quick effort takes the first few. */
  forms: [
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
  ] as readonly { history: number; extra: number; delay?: number; isAnchored?: boolean }[],
  quickForms: 5,
  /** The highest degree in a symbol. */
  symbolDegree: 6,
  /** The equations of a program. A larger one takes seconds, and then minutes. */
  mostEquations: { quick: 900, deep: 2200 },
  /** What a carried number may be shown to gain in each round. */
  growths: ['1', '1/2', '1/4'],
};
