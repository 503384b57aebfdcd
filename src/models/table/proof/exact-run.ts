// Runs of a method in exact arithmetic, from which a proof's lower half is assembled.
import type { Checkpoint } from '../../../../certificates/shared/check.js';
import type { LowerProof, ProofProblem } from '../../../../certificates/table/proof.js';
import { HALF } from '../../../../language/model/scalar.js';
import { ONE, type Rational, roundTo, ZERO } from '../../../../language/numbers/rational.js';
import type { Realisation } from '../../../engine/model.js';
import { fromDouble } from '../../../methods/exact.js';
import type { Repeats } from '../repeats.js';
import type { Shape } from '../simple-functions.js';
import type { TightProgram } from '../tight-program.js';

type Vector = readonly Rational[];
export type ExactRun = Omit<LowerProof<Rational>, 'bound'>;

/** A start, and the gradient and value of f − (q/2)‖x‖² at the point `x` of index `i`. */
export interface Source {
  readonly x0: Vector;
  readonly at: (i: number, x: Vector) => { bend: Vector; height: Rational };
}

/** Enough that rounding is far below anything a double can show, yet keeps the numbers from growing at each step. */
const DIGITS = 40;

export const dot = (a: Vector, b: Vector): Rational => a.reduce((sum, entry, d) => sum.plus(entry.times(b[d])), ZERO);
export const plusMultiple = (a: Vector, factor: Rational, b: Vector): Vector =>
  factor.sign === 0 ? a : a.map((entry, d) => entry.plus(factor.times(b[d])));

/** x − Σ h_k·g_k. The sum comes first, since early gradients have the shorter denominators. */
export function stepFrom(x: Vector, row: Vector, gradients: readonly Vector[]): Vector {
  const move = row.reduce<Vector>(
    (sum, h, k) => plusMultiple(sum, h, gradients[k]),
    x.map(() => ZERO),
  );
  return x.map((entry, d) => entry.minus(move[d]));
}

/** With infinite `digits` nothing is rounded, so the run is on the source's own function. */
export function runExactly(
  { steps, mu: q }: ProofProblem<Rational>,
  { firsts, places }: Omit<Repeats, 'neglected'>,
  { x0, at }: Source,
  checkpoint: Checkpoint,
  digits = DIGITS,
): ExactRun {
  const rounded = (value: Rational): Rational => (digits < Infinity ? roundTo(value, digits, 'down') : value);
  const points = [x0];
  const gradients: Vector[] = [];
  const values: Rational[] = [];
  for (let i = 0; i <= steps.length; i++) {
    checkpoint();
    if (i > 0) points.push(stepFrom(points[i - 1], steps[i - 1], gradients));
    const [x, j] = [points[i], firsts[places[i]]];
    if (j === i) {
      const { bend, height } = at(i, x);
      gradients.push(plusMultiple(bend, q, x).map(rounded));
      values.push(rounded(q.sign === 0 ? height : height.plus(HALF.times(q).times(dot(x, x)))));
    } else {
      // Nothing can repair Q_ij between a point and its first visit, so it is made exactly zero.
      const move = plusMultiple(x, ONE.negated(), points[j]);
      gradients.push(plusMultiple(gradients[j], q, move));
      values.push(values[j].plus(dot(plusMultiple(gradients[j], HALF.times(q), move), move)));
    }
  }
  return { x0, gradients, values };
}

export function shapeSource({ share, radius }: Shape, q: Rational, start: number): Source {
  const curvature = ONE.minus(q).times(fromDouble(share));
  const edge = radius < Infinity ? fromDouble(radius) : undefined;
  return {
    x0: [fromDouble(start)],
    at: (_, [x]) => {
      const limit = x.sign < 0 ? edge?.negated() : edge;
      const inner = limit && x.minus(limit).sign === x.sign ? limit : x;
      const bend = curvature.times(inner);
      return { bend: [bend], height: bend.times(x.minus(HALF.times(inner))) };
    },
  };
}

export function realisationSource(
  { offset, repeats }: TightProgram,
  { basis, values }: Realisation,
  q: Rational,
): Source {
  const vectors = basis.map((vector) => Array.from(vector, fromDouble));
  return {
    x0: offset > 0 ? vectors[0] : vectors[0].map(() => ZERO),
    at: (i) => {
      const bend = vectors[offset + repeats.places[i]];
      return {
        bend,
        height: fromDouble(values[repeats.places[i]]).plus(HALF.times(dot(bend, bend)).dividedBy(ONE.minus(q))),
      };
    },
  };
}

/** A slope so gentle that it adds next to nothing to f, yet so long that it adds `lift` to every Q_{*,i}. */
export function rampSource(lift: number, travel: number): Source {
  const slope = roundTo(fromDouble(1e-12 / travel), 1, 'down');
  const foot = roundTo(fromDouble(lift).dividedBy(slope), 1, 'up');
  return {
    x0: [foot.plus(slope.times(roundTo(fromDouble(2 * travel), 1, 'up')))],
    at: (_, [x]) => ({ bend: [slope], height: slope.times(x.minus(foot)) }),
  };
}

/** The run on the sum of functions of separate variables. */
export function directSum(runs: readonly ExactRun[]): ExactRun {
  return {
    x0: runs.flatMap(({ x0 }) => x0),
    gradients: runs[0].gradients.map((_, i) => runs.flatMap(({ gradients }) => gradients[i])),
    values: runs[0].values.map((_, i) => runs.reduce((sum, { values }) => sum.plus(values[i]), ZERO)),
  };
}

/** The run on x ↦ factor²·f(x/factor). */
export function stretched({ x0, gradients, values }: ExactRun, factor: Rational): ExactRun {
  const stretch = (vector: Vector): Rational[] => vector.map((entry) => entry.times(factor));
  return { x0: stretch(x0), gradients: gradients.map(stretch), values: stretch(stretch(values)) };
}
