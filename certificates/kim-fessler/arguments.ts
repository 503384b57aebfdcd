// Kim and Fessler's bounds as inductions, with L = 1, x* = 0 and f* = 0. The formulas are checked just as they are written.
//
// In each stage t is θ_k and s is θ_{k+1}. The points are k and n, for x_k and x_{k+1}; y, for y_{k+1}; and the minimiser.
// Point p has the position xp, the gradient gp and the value fp. z is z_{k+1}.

export type Point = 'k' | 'n' | 'y' | '*';

/** A weight, times an interpolation inequality Q_ij ≥ 0 or a squared norm. */
export type Summand = readonly [weight: string, of: readonly [i: Point, j: Point] | string];

export interface Induction {
  /** z_{k+1} = z_k − reach·θ_k·g_k */
  readonly reach: string;
  /** U_k = weight·(f_k − ½‖g_k‖²) + ½‖z_{k+1}‖², with the weight written in t. */
  readonly weight: string;
  /** ½‖x_0‖² − U_0, with θ_0 = 1. */
  readonly start: readonly Summand[];
  /** U_k − U_{k+1}, where s² = s + t². */
  readonly step: readonly Summand[];
  /** U_k − weight·f(point), where s² = `square`. */
  readonly last: {
    readonly point: Point;
    readonly weight: string;
    readonly square: string;
    readonly terms: readonly Summand[];
  };
}

export type InductionName = 'ogm' | 'lemma1' | 'fgm';

const OPTIMIZED = {
  reach: '2',
  weight: '2*t^2',
  start: [['2', ['*', 'k']]],
  step: [
    ['2*t^2', ['k', 'n']],
    ['2*s', ['*', 'n']],
  ],
} as const;

const FAST_STEP = [
  ['t^2', ['k', 'n']],
  ['s', ['*', 'n']],
] as const;

export const INDUCTIONS: Readonly<Record<InductionName, Induction>> = {
  ogm: {
    ...OPTIMIZED,
    last: {
      point: 'n',
      weight: 's^2',
      square: 's + 2*t^2',
      terms: [
        ['2*t^2', ['k', 'n']],
        ['s', ['*', 'n']],
        ['1/2', 'z - s*gn'],
      ],
    },
  },
  lemma1: {
    ...OPTIMIZED,
    last: {
      point: 'y',
      weight: '2*t^2',
      square: 's + t^2',
      terms: [
        ['2*t^2', ['k', 'y']],
        ['t^2', 'gy'],
        ['1/2', 'z'],
      ],
    },
  },
  fgm: {
    reach: '1',
    weight: 't^2',
    start: [
      ['1', ['*', 'k']],
      ['1/2', 'gk'],
    ],
    step: [...FAST_STEP, ['s^2/2', 'gn']],
    last: { point: 'n', weight: 's^2', square: 's + t^2', terms: [...FAST_STEP, ['1/2', 'z - s*gn']] },
  },
};
