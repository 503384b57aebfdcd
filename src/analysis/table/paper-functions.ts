import { checkKind, misplaced, NUMBER, SCALAR } from '../../arguments.js';
import { invalid } from '../../errors.js';
import { checkCount, checkSteps } from '../../limits.js';
import { type Momentum, momentumSequence, nextT, nextTheta } from '../../methods/built-in/accelerated-methods.js';
import { positive } from '../../methods/function-class.js';
import { checkOptions, USUAL_QUESTION } from '../../methods/options.js';
import { coordinates } from '../../methods/run.js';
import type { Scalar } from '../../methods/scalar.js';
import { huber, quadratic, type Shape, shapeBend, shapeValue } from '../../models/table/simple-functions.js';
import type { SmoothFunction } from '../../search/worst/table-function.js';

/** The L and R that a function of the paper is built for. Both default to 1. */
export interface Scale {
  readonly L?: Scalar;
  readonly R?: Scalar;
}

const norm = (x: ArrayLike<number>): number =>
  Math.sqrt(coordinates('the point', x).reduce((sum, entry) => sum + entry * entry, 0));

/** L times a shape, taken of ‖x‖, so it is defined in any dimension. */
export function radialFunction(shape: Shape, q: number, L: number): SmoothFunction {
  return {
    f: (x) => L * shapeValue(shape, q, norm(x)),
    gradient: (x) => {
      const length = norm(x);
      const factor = length === 0 ? 0 : L * (q + shapeBend(shape, q, length) / length);
      return coordinates('the point', x).map((entry) => factor * entry);
    },
  };
}

const SCALE = {
  takes: { L: SCALAR, R: SCALAR },
  refuses: misplaced("the paper's functions are for μ = 0, value and distance; call worstCase for any other setting", {
    ...USUAL_QUESTION,
    sequence: ['secondary', 'primary'],
  }),
};

/** The momentum sequence is held whole, at eight bytes a step. */
const MOST_STEPS = 100_000_000;

function momentum(next: Momentum, N: number): number[] {
  checkSteps(checkCount('N', N), MOST_STEPS, "the paper's functions");
  return momentumSequence(next, N);
}

function paperHuber(divisor: number, scale?: Scale): SmoothFunction {
  const { L, R } = checkOptions('a function of the paper', scale, SCALE).value;
  return radialFunction(huber(positive('R', R) / divisor), 0, positive('L', L));
}

/** The paper's f_{1,GM}: quadratic within R/(2Nh + 1) of the origin, and affine beyond. */
export function f1GM(N: number, h: number, scale: Scale = {}): SmoothFunction {
  checkKind('the step h', h, NUMBER);
  if (!(h > 0)) throw invalid(`the step h must be positive, not ${h}`);
  return paperHuber(2 * checkCount('N', N) * h + 1, scale);
}

/** The paper's f_{1,OGM}: quadratic within R/θ_N² of the origin, and affine beyond. */
export function f1OGM(N: number, scale: Scale = {}): SmoothFunction {
  return paperHuber(momentum(nextTheta, N)[N] ** 2, scale);
}

/** The paper's f_{1,OGM′}: quadratic within R/(2t²_{N−1} + 1) of the origin, and affine beyond. */
export function f1OGMPrime(N: number, scale: Scale = {}): SmoothFunction {
  return paperHuber(2 * momentum(nextT, N)[N - 1] ** 2 + 1, scale);
}

/** The paper's f_2(x) = (L/2)‖x‖². */
export function f2(scale: Scale = {}): SmoothFunction {
  const { L } = checkOptions('f2', scale, SCALE).value;
  return radialFunction(quadratic(1), 0, positive('L', L));
}
