import type { Certificate } from '../../../../certificates/kim-fessler/closed-forms.js';
import type { Checkpoint } from '../../../../certificates/shared/check.js';
import { checkUpper } from '../../../../certificates/table/check-upper.js';
import type { Multiplier, PointIndex, ProofProblem, UpperProof } from '../../../../certificates/table/proof.js';
import { ONE, Rational, roundTo, ZERO } from '../../../../language/numbers/rational.js';
import type { Bounds } from '../../../engine/bounds.js';
import { retreat } from '../../../engine/rounding/retreat.js';
import { fromDouble } from '../../../methods/exact.js';
import { cumulativeSteps } from '../../../methods/table.js';
import type { Pairs } from '../pairs.js';
import type { Repeats } from '../repeats.js';
import { ratioOf } from '../simple-functions.js';
import type { TightBounds } from '../tight-bounds.js';

export const BOUND_DIGITS = 12;

/** The half nearest to `best` that the checker accepts. Each list starts with the bound, and `multipliers` names the rest. */
function proveUpper(
  problem: ProofProblem<Rational>,
  [best, interior]: readonly (readonly number[])[],
  multipliers: (values: readonly number[]) => Multiplier<Rational>[],
  checkpoint: Checkpoint,
  parents?: ReadonlyMap<number, PointIndex>,
): UpperProof<Rational> | undefined {
  return retreat({ value: best[0], numbers: best }, { value: interior[0], numbers: interior }, (values) => {
    const bound = roundTo(fromDouble(values[0]), BOUND_DIGITS, 'up');
    const proof = { bound, multipliers: balanced(problem, bound, multipliers(values), parents) };
    return checkUpper(problem, proof, checkpoint).every(({ passed }) => passed) ? proof : undefined;
  });
}

/** Cancels what is left on each f_i with the pair of i and its parent, in whichever order has the right sign. */
export function balanced(
  { steps, measure, initial }: ProofProblem<Rational>,
  bound: Rational,
  given: Multiplier<Rational>[],
  parents?: ReadonlyMap<number, PointIndex>,
): Multiplier<Rational>[] {
  const left: Rational[] = Array(steps.length + 1).fill(ZERO);
  if (initial === 'value') left[0] = bound;
  if (measure === 'value') left[steps.length] = left[steps.length].minus(ONE);
  for (const { i, j, value } of given) {
    if (i !== '*') left[i] = left[i].minus(value);
    if (j !== '*') left[j] = left[j].plus(value);
  }
  const closing: Multiplier<Rational>[] = [];
  for (let i = steps.length; i >= 0; i--) {
    const [j, value] = [parents?.get(i) ?? '*', left[i]];
    closing[i] = value.sign > 0 ? { i, j, value } : { i: j, j: i, value: value.negated() };
    if (j !== '*') left[j] = left[j].plus(value);
  }
  return [...given, ...closing].filter(({ value }) => value.sign !== 0);
}

/** λ_i weighs the pair (i − 1, i), and τ is what balances it. (D′) is (D) with a weight of 1 on the last gradient step. */
export function relaxedUpper(
  problem: ProofProblem<Rational>,
  points: readonly Certificate[],
  checkpoint: Checkpoint,
): UpperProof<Rational> | undefined {
  const lists = points.map(({ gamma, lambda, sequence }) => [
    gamma / 2,
    ...lambda,
    ...(sequence === 'primary' ? [1] : []),
  ]);
  return proveUpper(
    problem,
    lists,
    (values) => values.slice(1).map((value, i) => ({ i, j: i + 1, value: fromDouble(value) })),
    checkpoint,
  );
}

/** From the multipliers of a search on `program`. Its first row is the initial condition, whose weight is the bound. */
export function tightUpper(
  problem: ProofProblem<Rational>,
  known: TightBounds,
  program: Pairs,
  { multipliers }: Bounds,
  checkpoint: Checkpoint,
): UpperProof<Rational> | undefined {
  if (!multipliers) return undefined;
  const lists = [multipliers.best, multipliers.interior].map(({ scaled, rows, point }) =>
    rows.map((row, k) => scaled.multiplier(row, point.x[k])),
  );
  const ties = tiesOf(
    known,
    program.repeats,
    lists[0].reduce((most, value) => Math.max(most, value / lists[0][0]), 1),
  );
  const named = (values: readonly number[]): Multiplier<Rational>[] =>
    multipliers.best.rows.slice(1).map(({ id }, k) => {
      const [i, j] = program.ends(id);
      return { i: program.pointIndex(i), j: program.pointIndex(j), value: fromDouble(values[k + 1]) };
    });
  const parents = new Map(
    program.repeats.firsts.map((first, place) => [first, program.pointIndex(program.parentOf(place))]),
  );
  return proveUpper(problem, lists, (values) => [...named(values), ...ties], checkpoint, parents);
}

/**
 * The solver took a repeated point and its first visit to be one. A huge weight on Q_ij + Q_ji = −‖g_i − g_j‖²/(1 − q)
 * says the same. Where points meet only because earlier ones did, the earlier weights must be larger still.
 * `heaviest` is the largest of the other weights, over the bound.
 */
function tiesOf(
  { program, survey }: TightBounds,
  { firsts, places }: Repeats,
  heaviest: number,
): Multiplier<Rational>[] {
  const { steps, measure } = program.problem;
  const alpha = firsts.length <= steps.length ? cumulativeSteps(steps) : [];
  const size = ratioOf(survey.worst);
  const ties: Multiplier<Rational>[] = [];
  let weight = 10n ** BigInt(20 + 2 * Math.ceil(Math.log10(heaviest)));
  for (let i = steps.length; i > 0; i--) {
    const j = firsts[places[i]];
    if (j === i) continue;
    const value = roundTo(fromDouble(Math.max(1, size / survey.typicalSizes[i])), 1, 'up').times(new Rational(weight));
    ties.push(
      { i, j, value },
      { i: j, j: i, value: i === steps.length && measure === 'value' ? value.plus(ONE) : value },
    );
    if (alpha[i].some((sum, k) => Math.abs(sum - (alpha[j][k] ?? 0)) > 1e-9)) weight *= 10n ** 6n;
  }
  return ties;
}
