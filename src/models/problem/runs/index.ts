// An instant lower bound for a problem file: its steps, run on simple members of its classes in dimension 1 or 2.
import { checkProblemLower } from '../../../../certificates/problem/check-lower.js';
import type { IntegerProgram } from '../../../../certificates/problem/integers.js';
import type { ProblemLower } from '../../../../certificates/problem/proof.js';
import { ProofError } from '../../../../certificates/shared/errors.js';
import type { Program } from '../../../../language/model/program.js';
import { commonDenominator, Rational, reduced, roundTo, wholeDot } from '../../../../language/numbers/rational.js';
import { DOUBLES, FIXED_POINT, FRACTIONS } from './arithmetic.js';
import { type Plan, planOf } from './plan.js';
import { type Choice, mixesOf, outcomesOf, search } from './search.js';

export interface SimpleRun {
  /** The objective, with its constant. */
  readonly value: number;
  /** The coordinates of each vector of the program's basis. */
  readonly basis: Float64Array[];
  /** By unknown number. */
  readonly numbers: Float64Array;
  readonly plan: Plan;
  readonly choice: Choice;
}

const MOST_MEMBERS = 8;
/** Each trial evaluates the plan's conditions, so they must not be N² in number, as those of a diameter are. */
const MOST_CONDITIONS_PER_VECTOR = 4;
const SHORT = 10n ** 13n;

/** The worst run found, if any meets the conditions. */
export function worstSimpleRun(program: Program, checkpoint?: () => void): SimpleRun | undefined {
  const { members, matrices, basis, unknowns } = program;
  if (members.length > MOST_MEMBERS || matrices.some(({ source }) => !source.member)) return undefined;
  const plan = planOf(program);
  if (plan.conditions.length > MOST_CONDITIONS_PER_VECTOR * basis.length) return undefined;
  const mixes = mixesOf(plan);
  const rough = search(DOUBLES, plan, mixes, checkpoint);
  if (!rough) return undefined;
  const measure = outcomesOf(FIXED_POINT, plan);
  const { toDouble } = FIXED_POINT;
  let [choice, outcome]: [Choice | undefined, ReturnType<typeof measure>] = [rough, measure(rough)];
  // A late iterate is a difference of large terms. If doubles have lost it, they may have misled the search too.
  if (!outcome || Math.abs(toDouble(outcome.value) - rough.value) > 1e-8 * Math.abs(rough.value)) {
    choice = search(FIXED_POINT, plan, mixes, checkpoint);
    outcome = choice && measure(choice);
  }
  if (!choice || !outcome) return undefined;
  const { coordinates, numbers } = outcome;
  const length = Math.sqrt(toDouble(outcome.scale));
  return {
    value: toDouble(outcome.value),
    basis: basis.map((unknown) => Float64Array.from(coordinates.map((line) => length * toDouble(line[unknown])))),
    numbers: Float64Array.from(numbers.map((_, k) => toDouble(numbers[unknowns.representative(k)]))),
    plan,
    choice,
  };
}

/** The same run in fractions, if the checker accepts it. */
export function exactRun(
  integers: IntegerProgram,
  { plan, choice }: SimpleRun,
  checkpoint?: () => void,
): ProblemLower<Rational> | undefined {
  const outcome = outcomesOf(FRACTIONS, plan)(choice);
  if (!outcome) return undefined;
  const { basis, unknowns } = integers.program;
  const { coordinates, scale } = outcome;
  const used = basis.filter((unknown) => coordinates.some((line) => line[unknown].sign !== 0));
  const common = commonDenominator(coordinates.flat());
  const points = used.map((unknown) => coordinates.map((line) => line[unknown].over(common)));
  const denominator = scale.denominator * common ** 2n;
  const value = reduced(outcome.value);
  const lower = {
    bound: value.denominator < SHORT ? value : roundTo(value, 13, 'down'),
    vectors: used.map((unknown) => unknowns.vectors[unknown].id),
    gram: points.map((u, i) =>
      points.slice(0, i + 1).map((v) => new Rational(scale.numerator * wholeDot(u, v), denominator)),
    ),
    numbers: outcome.numbers.flatMap((value, k) => (value.sign ? [{ unknown: unknowns.numbers[k].id, value }] : [])),
  };
  try {
    return checkProblemLower(integers, lower, checkpoint).every(({ passed }) => passed) ? lower : undefined;
  } catch (error) {
    if (error instanceof ProofError && error.code === 'limit') return undefined;
    throw error;
  }
}
