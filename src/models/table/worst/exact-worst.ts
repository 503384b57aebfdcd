import { ONE, type Rational, toDouble } from '../../../../language/numbers/rational.js';
import type { BoundRun } from '../../../analysis/table/run.js';
import { unitOf } from '../../../analysis/table/statement.js';
import type { WorstFunction } from '../../../analysis/table/worst-case.js';
import { OPTIMAL_GAP } from '../../../engine/settings.js';
import { invalid } from '../../../errors.js';
import { FRACTIONS } from '../../../methods/exact.js';
import { coordinates } from '../../../methods/run.js';
import { dot, plusMultiple } from '../proof/exact-run.js';
import { Interpolant } from './interpolant.js';

/** The run of a proof's lower half, rounded to doubles only at the end, and the function through it. */
export function exactWorst(solved: BoundRun): WorstFunction | undefined {
  const { problem } = solved.exact;
  const run = solved.solution?.solve(OPTIMAL_GAP / 2, true).lowerHalf;
  if (!run) return undefined;

  const { gradients, values } = run;
  const points = [run.x0];
  for (const row of problem.steps)
    points.push(row.reduce((x, h, k) => plusMultiple(x, h.negated(), gradients[k]), points[points.length - 1]));
  const half = FRACTIONS.of(0.5);
  const pieces = points.map((x, i) => {
    const slope = plusMultiple(gradients[i], problem.mu.negated(), x);
    const height = values[i].minus(half.times(problem.mu).times(dot(x, x)));
    const intercept = height.minus(dot(slope, x)).plus(half.times(dot(slope, slope)).dividedBy(ONE.minus(problem.mu)));
    return { slope: Float64Array.from(slope, toDouble), intercept: toDouble(intercept) };
  });

  const { statement } = solved.question;
  const { L, R, initial } = statement;
  const stretch = initial === 'distance' ? R : 1 / Math.sqrt(L);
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
    kind: 'interpolated',
    value: toDouble(run.bound) * unitOf(statement),
    dimension,
    points: points.map(times(stretch)),
    gradients: gradients.map(times(L * stretch)),
    values: times(L * stretch ** 2)(values),
    f: (x) => L * stretch ** 2 * at(x).value,
    gradient: (x) => at(x).gradient.map((entry) => L * stretch * entry),
  };
}
