import { commonDenominator, ONE, Rational, wholeDot, ZERO } from '../../language/numbers/rational.js';
import { type Check, type Checkpoint, check } from '../shared/check.js';
import { type Expression, interpolation, quantity, runSteps } from './expressions.js';
import type { LowerProof, PointIndex, ProofProblem } from './proof.js';

/** The value of any expression on the run that `instance` describes. */
export function evaluator(
  steps: ProofProblem<Rational>['steps'],
  { x0, gradients, values }: Omit<LowerProof<Rational>, 'bound'>,
): (expression: Expression) => Rational {
  const denominator = commonDenominator([x0, ...gradients].flat());
  const whole = (vector: readonly Rational[]): bigint[] => vector.map((entry) => entry.over(denominator));
  const { vectors, scale } = runSteps(steps, whole(x0), gradients.map(whole));
  const squaredScale = new Rational((scale * denominator) ** 2n);
  const known: Rational[][] = vectors.map(() => []);
  const inner = (a: number, b: number): Rational => {
    if (b > a) return inner(b, a);
    known[a][b] ??= new Rational(wholeDot(vectors[a], vectors[b]));
    return known[a][b];
  };
  return (expression) => {
    const products = expression.products.reduce((sum, [weight, a, b]) => sum.plus(weight.times(inner(a, b))), ZERO);
    const linear = expression.values.reduce((sum, [weight, i]) => sum.plus(weight.times(values[i])), ZERO);
    return linear.plus(products.dividedBy(squaredScale));
  };
}

/** Every ordered pair of different points among 0, …, N and the minimiser. */
export function* allPairs(N: number): Generator<[PointIndex, PointIndex]> {
  const points: PointIndex[] = [...Array(N + 1).keys(), '*'];
  for (const i of points) for (const j of points) if (i !== j) yield [i, j];
}

/** Checks that the given gradients and values are a run on some function of the class, and reach the bound. */
export function checkLower(
  problem: ProofProblem<Rational>,
  lower: LowerProof<Rational>,
  checkpoint?: Checkpoint,
): Check[] {
  const N = problem.steps.length;
  const { x0, gradients, values, bound } = lower;
  const odd = gradients.findIndex((gradient) => gradient.length !== x0.length);
  const shape = check(
    'lower: shape',
    gradients.length !== N + 1 || values.length !== N + 1
      ? `${N + 1} gradients and values are needed, not ${gradients.length} and ${values.length}`
      : odd >= 0 && `g_${odd} has length ${gradients[odd].length}, but x_0 has length ${x0.length}`,
    `${N + 1} gradients and values in dimension ${x0.length}`,
  );
  if (!shape.passed) return [shape];

  const valueOfExpression = evaluator(problem.steps, lower);
  const firstViolation = (): string | undefined => {
    for (const [i, j] of allPairs(N)) {
      checkpoint?.();
      if (valueOfExpression(interpolation(i, j, problem.mu)).sign < 0) return `Q_ij < 0 for the pair (${i}, ${j})`;
    }
    return undefined;
  };
  const initial = valueOfExpression(quantity(problem.initial, 0));
  const measure = valueOfExpression(quantity(problem.measure, N));
  return [
    shape,
    check('lower: interpolation', firstViolation(), `Q_ij ≥ 0 for all ${(N + 1) * (N + 2)} pairs`),
    check(
      'lower: initial condition',
      initial.minus(ONE).sign > 0 && `the initial ${problem.initial} is above 1`,
      `the initial ${problem.initial} is ≤ 1`,
    ),
    check(
      'lower: measure',
      measure.minus(bound).sign < 0 && 'the run ends below the bound',
      'the run ends at or above the bound',
    ),
  ];
}
