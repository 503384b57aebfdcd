import { commonDenominator, lcm, ONE, type Rational, ZERO } from '../../language/numbers/rational.js';
import { type Check, type Checkpoint, check } from '../shared/check.js';
import { isPositiveSemidefinite } from '../shared/semidefinite.js';
import { type Expression, interpolation, quantity, runSteps } from './expressions.js';
import type { PointIndex, ProofProblem, UpperProof } from './proof.js';

/** Checks that bound·initial − measure − Σ multiplier·Q_ij is a sum of squares. */
export function checkUpper(
  problem: ProofProblem<Rational>,
  { bound, multipliers }: UpperProof<Rational>,
  checkpoint?: Checkpoint,
): Check[] {
  const N = problem.steps.length;
  const isPoint = (i: PointIndex): boolean => i === '*' || (Number.isInteger(i) && i >= 0 && i <= N);
  const stray = multipliers.find(({ i, j }) => !isPoint(i) || !isPoint(j) || i === j);
  const negative = multipliers.find(({ value }) => value.sign < 0);
  const points = `two different points of 0…${N}, *`;
  const checks = [
    check(
      'upper: pairs',
      stray && `(${stray.i}, ${stray.j}) is not ${points}`,
      `each of ${multipliers.length} is ${points}`,
    ),
    check(
      'upper: signs',
      negative
        ? `the multiplier of (${negative.i}, ${negative.j}) is negative`
        : bound.sign < 0 && 'the bound is negative',
      'the bound and every multiplier are ≥ 0',
    ),
  ];
  if (stray) return checks;

  const onValues: Rational[] = Array(N + 1).fill(ZERO);
  const onProducts = Array.from({ length: 2 * N + 2 }, () => new Map<number, Rational>());
  const add = (factor: Rational, { values, products }: Expression): void => {
    for (const [weight, i] of values) onValues[i] = onValues[i].plus(factor.times(weight));
    for (const [weight, a, b] of products)
      onProducts[a].set(b, onProducts[a].get(b)?.plus(factor.times(weight)) ?? factor.times(weight));
  };
  add(bound, quantity(problem.initial, 0));
  add(ONE.negated(), quantity(problem.measure, N));
  for (const { i, j, value } of multipliers) add(value.negated(), interpolation(i, j, problem.mu));

  const left = onValues.findIndex((weight) => weight.sign !== 0);
  checks.push(check('upper: function values', left >= 0 && `a term in f_${left} is left over`, 'every f_i cancels'));
  if (checks.some(({ passed }) => !passed)) return checks;
  const isSquares = isPositiveSemidefinite(formMatrix(problem, onProducts, checkpoint), checkpoint);
  const form = `the form in (g_0, …, g_${N}, x_0) is`;
  return [
    ...checks,
    check('upper: semidefinite', !isSquares && `${form} not positive semidefinite`, `${form} positive semidefinite`),
  ];
}

/** A positive multiple of the matrix of Σ weight·⟨a, b⟩ in the basis (g_0, …, g_N, x_0). */
function formMatrix(
  { steps }: ProofProblem<Rational>,
  onProducts: readonly Map<number, Rational>[],
  checkpoint?: Checkpoint,
): bigint[][] {
  const size = steps.length + 2;
  const zeros = (): bigint[] => Array(size).fill(0n);
  const basis = Array.from({ length: size }, (_, k) => zeros().fill(1n, k, k + 1));
  const { vectors } = runSteps(steps, basis[size - 1], basis);
  const denominator = onProducts.reduce((common, row) => lcm(common, commonDenominator(row.values())), 1n);
  const addMultiple = (target: bigint[], factor: bigint, vector: readonly bigint[]): void => {
    if (factor !== 0n) for (let k = 0; k < size; k++) if (vector[k] !== 0n) target[k] += factor * vector[k];
  };
  const matrix = basis.map(zeros);
  for (const [a, row] of onProducts.entries()) {
    if (row.size === 0) continue;
    checkpoint?.();
    const partner = zeros();
    for (const [b, weight] of row) addMultiple(partner, weight.over(denominator), vectors[b]);
    for (let k = 0; k < size; k++) addMultiple(matrix[k], vectors[a][k], partner);
  }
  return matrix.map((row, i) => row.map((entry, j) => entry + matrix[j][i]));
}
