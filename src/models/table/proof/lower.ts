import type { Checkpoint } from '../../../../certificates/shared/check.js';
import { runSteps } from '../../../../certificates/table/expressions.js';
import type { LowerProof, ProofProblem } from '../../../../certificates/table/proof.js';
import {
  commonDenominator,
  lcm,
  ONE,
  Rational,
  roundTo,
  toDouble,
  wholeDot,
  ZERO,
} from '../../../../language/numbers/rational.js';
import { realise } from '../../../engine/model.js';
import { fromDouble } from '../../../methods/exact.js';
import { travelOf } from '../../../methods/table.js';
import { piecesOf } from '../interpolant.js';
import type { SimpleRun } from '../simple-functions.js';
import type { TightBounds } from '../tight-bounds.js';
import {
  directSum,
  dot,
  type ExactRun,
  rampSource,
  realisationSource,
  runExactly,
  type Source,
  shapeSource,
  stepFrom,
  stretched,
} from './exact-run.js';
import { BOUND_DIGITS } from './upper.js';

/** A share below this, such as of strictly convex quadratics, costs less than the bound's last digit. */
const HARMLESS = 1e-14;
const MOST_PASSES = 30;

/** Q_ij on a run, over one denominator, with index N + 1 for the minimiser. */
interface Slacks {
  readonly whole: bigint[][];
  readonly denominator: bigint;
}

/** An exact run that comes as near as it can to the numerical lower bound. */
export function proveLower(
  problem: ProofProblem<Rational>,
  bounds: TightBounds,
  checkpoint: Checkpoint,
): LowerProof<Rational> | undefined {
  const { program, survey, instance } = bounds;
  const run = (source: Source): ExactRun => runExactly(problem, program.repeats, source, checkpoint);
  if (!instance)
    return finishLower(problem, bounds, run(simpleSource(problem, survey.worst)), undefined, run, checkpoint);
  const realisation = realise(instance, bounds.scaledModel().scales.basis, 1e-17);
  const highest = Math.max(0, ...piecesOf(program, realisation).map(({ intercept }) => intercept));
  return finishLower(
    problem,
    bounds,
    run(realisationSource(program, realisation, problem.mu)),
    highest,
    run,
    checkpoint,
  );
}

/** A run on a function of the class needs no inequality checked. Its numbers grow at each step, too long for a proof file. */
export function simpleLower(
  problem: ProofProblem<Rational>,
  { survey }: TightBounds,
  checkpoint: Checkpoint,
): LowerProof<Rational> {
  const each = [...survey.typicalSizes.keys()];
  const source = simpleSource(problem, survey.worst);
  const run = normalised(problem, runExactly(problem, { firsts: each, places: each }, source, checkpoint, Infinity));
  // This is often the worst case itself, and must not pass a user's closed form for it in doubles.
  return { ...run, bound: run.bound.times(fromDouble(1 - HARMLESS)) };
}

function simpleSource({ mu }: ProofProblem<Rational>, { shape, initial }: SimpleRun): Source {
  const start = Number((1 / Math.sqrt(initial)).toPrecision(2));
  return shapeSource({ ...shape, radius: shape.radius * start }, mu, start);
}

/**
 * Repairs a run and scales it to the initial condition. If the program left the minimiser out, the run is given one,
 * for which `highest` is the most that any tangent plane rises above zero at the origin.
 */
export function finishLower(
  problem: ProofProblem<Rational>,
  { program, survey }: TightBounds,
  rough: ExactRun,
  highest: number | undefined,
  run: (source: Source) => ExactRun,
  checkpoint: Checkpoint,
): LowerProof<Rational> | undefined {
  const ramp =
    program.offset === 0 && highest !== undefined
      ? [run(rampSource(1 + 2 * highest, travelOf(program.problem.steps)))]
      : [];
  const strict = (): ExactRun => directSum(survey.strict.map((found) => run(simpleSource(problem, found))));
  const repaired = repair(problem, directSum([rough, ...ramp]), strict, checkpoint);
  return repaired && normalised(problem, repaired);
}

/** Q_ij = φ_i − φ_j − ⟨g̃_j, y_i − y_j⟩, as in `TightProgram`, which takes one inner product of whole numbers for each pair. */
function slacksOf({ steps, mu }: ProofProblem<Rational>, run: ExactRun, checkpoint: Checkpoint): Slacks {
  const { numerator: a, denominator: b } = mu;
  const common = commonDenominator([run.x0, ...run.gradients].flat());
  const [x0, ...gradients] = [run.x0, ...run.gradients].map((vector) => vector.map((entry) => entry.over(common)));
  const { vectors, scale } = runSteps(steps, x0, gradients);
  const ofProducts = 2n * b * (b - a) * (scale * common) ** 2n;
  const denominator = commonDenominator([new Rational(1n, ofProducts), ...run.values]);
  const unit = denominator / ofProducts;
  const points = run.values.map((value, i) => {
    const [g, x] = [vectors[2 * i], vectors[2 * i + 1]];
    const reduced = g.map((entry, d) => b * entry - a * x[d]);
    const phi = value.over(denominator) - unit * (a * (b - a) * wholeDot(x, x) + wholeDot(reduced, reduced));
    return { phi, reduced: reduced.map((entry) => 2n * b * unit * entry), y: x.map((entry, d) => entry - g[d]) };
  });
  points.push({ phi: 0n, reduced: x0.map(() => 0n), y: x0.map(() => 0n) });
  const own = points.map(({ phi, reduced, y }) => phi - wholeDot(reduced, y));
  const whole = points.map(({ phi, y }) => {
    checkpoint();
    return points.map(({ reduced }, j) => phi - wholeDot(reduced, y) - own[j]);
  });
  return { whole, denominator };
}

/** Adds the least multiple of a strictly feasible run that makes every Q_ij ≥ 0. */
function repair(
  problem: ProofProblem<Rational>,
  rough: ExactRun,
  strictRun: () => ExactRun,
  checkpoint: Checkpoint,
): ExactRun | undefined {
  const slacks = slacksOf(problem, rough, checkpoint);
  if (slacks.whole.every((row) => row.every((slack) => slack >= 0n))) return rough;
  const strict = strictRun();
  const room = slacksOf(problem, strict, checkpoint);
  const denominator = lcm(slacks.denominator, room.denominator);
  const [own, spare] = [slacks, room].map((part) => {
    const factor = denominator / part.denominator;
    return part.whole.map((row) => row.map((slack) => slack * factor));
  });
  let needed = 1e-80;
  for (const [i, row] of own.entries())
    for (const [j, slack] of row.entries())
      if (slack < 0n) needed = Math.max(needed, spare[i][j] > 0n ? toDouble(new Rational(-slack, spare[i][j])) : 1);

  // Changing the function values as well can make a much smaller multiple do, where two points are close.
  let best: ExactRun | undefined;
  for (let weight = 1.01 * needed; weight < Infinity; weight /= 10) {
    checkpoint();
    const factor = roundTo(fromDouble(Math.sqrt(weight)), 2, 'up');
    const square = factor.times(factor);
    const whole = own.map((row, i) =>
      row.map((slack, j) => slack * square.denominator + square.numerator * spare[i][j]),
    );
    const changes = valueChanges({ whole, denominator: denominator * square.denominator });
    if (!changes) break;
    const sum = directSum([rough, stretched(strict, factor)]);
    best = { ...sum, values: sum.values.map((value, i) => value.plus(changes[i])) };
    if (weight < HARMLESS) break;
  }
  return best;
}

/** Changes p to the values for which every Q_ij + p_i − p_j ≥ 0, by Bellman and Ford's method. */
function valueChanges({ whole, denominator }: Slacks): Rational[] | undefined {
  const p = whole.map(() => 0n);
  for (let pass = 0; pass < MOST_PASSES; pass++) {
    const before = [...p];
    for (const [i, row] of whole.entries())
      for (const [j, slack] of row.entries()) if (p[j] - slack > p[i]) p[i] = p[j] - slack;
    if (p.every((change, i) => change === before[i]))
      return p.map((change) =>
        change === p[p.length - 1] ? ZERO : new Rational(change - p[p.length - 1], denominator),
      );
  }
  return undefined;
}

/** Stretches a run so that its initial condition is 1 or a hair less, and reads off its bound. */
function normalised({ steps, measure, initial }: ProofProblem<Rational>, run: ExactRun): LowerProof<Rational> {
  const { x0, gradients, values } = run;
  const N = steps.length;
  const start = initial === 'value' ? values[0] : dot(x0, x0);
  const last = measure === 'distance' ? steps.reduce((x, row) => stepFrom(x, row, gradients), x0) : gradients[N];
  const factor =
    start.minus(ONE).sign === 0 ? ONE : roundTo(fromDouble((1 - 1e-15) / Math.sqrt(toDouble(start))), 14, 'down');
  const end = (measure === 'value' ? values[N] : dot(last, last)).times(factor).times(factor);
  return { bound: roundTo(end, BOUND_DIGITS, 'down'), ...stretched(run, factor) };
}
