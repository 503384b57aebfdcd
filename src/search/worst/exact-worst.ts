import type { LowerProof, ProofProblem } from '../../../certificates/table/proof.js';
import { ONE, type Rational, toDouble } from '../../../language/numbers/rational.js';
import { invalid } from '../../errors.js';
import { FRACTIONS } from '../../methods/exact.js';
import { coordinates } from '../../methods/run.js';
import { Interpolant } from '../../models/table/interpolant.js';
import type { SmoothFunction } from '../../models/table/paper-functions.js';
import { dot, plusMultiple, stepFrom } from '../../models/table/proof/exact-run.js';

/** The run of a proof's lower half, rounded to doubles only at the end, and the function through it. Lengths are times `stretch`. */
export function exactWorst(
  problem: ProofProblem<Rational>,
  run: LowerProof<Rational>,
  L: number,
  stretch: number,
): SmoothFunction & { dimension: number; points: number[][]; gradients: number[][]; values: number[] } {
  const { gradients, values } = run;
  const points = [run.x0];
  for (const [i, row] of problem.steps.entries()) points.push(stepFrom(points[i], row, gradients));
  const half = FRACTIONS.of(0.5);
  const pieces = points.map((x, i) => {
    const slope = plusMultiple(gradients[i], problem.mu.negated(), x);
    const height = values[i].minus(half.times(problem.mu).times(dot(x, x)));
    const intercept = height.minus(dot(slope, x)).plus(half.times(dot(slope, slope)).dividedBy(ONE.minus(problem.mu)));
    return { slope: Float64Array.from(slope, toDouble), intercept: toDouble(intercept) };
  });

  const interpolant = new Interpolant(pieces, toDouble(problem.mu));
  const dimension = run.x0.length;
  const at = (x: ArrayLike<number>): ReturnType<Interpolant['at']> => {
    const point = coordinates('the point', x);
    if (point.length !== dimension)
      throw invalid(`this function takes points of dimension ${dimension}, not ${point.length}`);
    return interpolant.at(point.map((entry) => entry / stretch));
  };
  const times = (factor: number) => (vector: readonly Rational[]) => vector.map((entry) => factor * toDouble(entry));
  return {
    dimension,
    points: points.map(times(stretch)),
    gradients: gradients.map(times(L * stretch)),
    values: times(L * stretch ** 2)(values),
    f: (x) => L * stretch ** 2 * at(x).value,
    gradient: (x) => at(x).gradient.map((entry) => L * stretch * entry),
  };
}
