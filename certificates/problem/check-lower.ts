// One choice of the unknowns meets every condition, so the supremum is at least its objective.
import { idOf } from '../../language/model/conditions.js';
import type { Formula } from '../../language/model/form.js';
import { commonDenominator, Rational } from '../../language/numbers/rational.js';
import { type Check, type Checkpoint, check } from '../shared/check.js';
import { isPositiveSemidefinite } from '../shared/semidefinite.js';
import { type IntegerForm, type IntegerProgram, symmetricOver } from './integers.js';
import type { ProblemLower } from './proof.js';

export function checkProblemLower(
  integers: IntegerProgram,
  lower: ProblemLower<Rational>,
  checkpoint?: Checkpoint,
): Check[] {
  const { basis, unknowns, conditions, matrices, objective } = integers.program;
  const open = new Set(basis.map((unknown) => unknowns.vectors[unknown].id));
  const numbers = new Set(unknowns.numbers.filter((_, k) => unknowns.representative(k) === k).map(({ id }) => id));
  // Deleting each name as it is met refuses a repeat too.
  const stranger =
    lower.vectors.find((id) => !open.delete(id)) ??
    lower.numbers.find(({ unknown }) => !numbers.delete(unknown))?.unknown;
  const named = check(
    'lower: unknowns',
    stranger !== undefined &&
      `${JSON.stringify(stranger.slice(0, 60))} is listed twice, or is no open unknown of the problem`,
    'each value belongs to an unknown of the problem',
  );
  if (!named.passed) return [named];

  const evaluate = evaluatorAt(integers, lower, checkpoint);
  const broken = conditions.find((condition) => {
    const { sign } = evaluate(condition);
    return condition.isEquality ? sign !== 0 : sign < 0;
  });
  const indefinite = matrices.find(
    ({ rows }) => !isPositiveSemidefinite(symmetricOver(rows.map((row) => row.map(evaluate))), checkpoint),
  );
  return [
    named,
    check(
      'lower: vectors',
      !isPositiveSemidefinite(symmetricOver(lower.gram), checkpoint) && 'no vectors have these inner products',
      'the inner products are those of real vectors',
    ),
    check(
      'lower: conditions',
      (broken || indefinite) && `the condition "${broken ? idOf(broken) : indefinite?.source.id}" fails`,
      `all ${conditions.length + matrices.length} conditions hold`,
    ),
    check(
      'lower: bound',
      evaluate(objective).minus(lower.bound).sign < 0 && 'the objective is below the bound',
      'the objective is at least the bound',
    ),
  ];
}

/** The exact value of any formula at an instance. */
export function evaluatorAt(
  integers: IntegerProgram,
  lower: Omit<ProblemLower<Rational>, 'bound'>,
  checkpoint?: Checkpoint,
): (formula: Formula) => Rational {
  const { basis, unknowns } = integers.program;
  const denominator = commonDenominator([...lower.gram.flat(), ...lower.numbers.map(({ value }) => value)]);
  integers.checkCost(denominator);
  const gram = symmetricOver(lower.gram, denominator);
  const given = new Map(lower.numbers.map(({ unknown, value }) => [unknown, value.over(denominator)]));
  const rows = basis.map((unknown) => lower.vectors.indexOf(unknowns.vectors[unknown].id));
  const vectors = integers.vectors.map((vector) => vector.filter(([place]) => rows[place] >= 0));
  // Vectors are often equal, as the gradients on a straight piece are, and equal rows need one long sum between them.
  const twins = gram.map((row) => gram.findIndex((other) => other.every((entry, k) => entry === row[k])));
  const imageOf = (vector: IntegerProgram['vectors'][number]): bigint[] => {
    const sums = gram.map((row, i) =>
      twins[i] < i ? 0n : vector.reduce((sum, [place, weight]) => sum + weight * row[rows[place]], 0n),
    );
    return twins.map((twin) => sums[twin]);
  };
  const images: bigint[][] = [];
  const known = new Map<number, bigint>();
  const inner = (first: number, second: number): bigint => {
    const key = Math.max(first, second) * vectors.length + Math.min(first, second);
    let sum = known.get(key);
    if (sum !== undefined) return sum;
    checkpoint?.();
    const [a, b] = vectors[first].length < vectors[second].length ? [second, first] : [first, second];
    images[a] ??= imageOf(vectors[a]);
    sum = 0n;
    for (const term of vectors[b]) sum += term[1] * images[a][rows[term[0]]];
    known.set(key, sum);
    return sum;
  };
  const square = integers.denominator ** 2n;
  const values = unknowns.numbers.map(({ id }) => (given.get(id) ?? 0n) * square);
  const unit = denominator * square;
  // Forms are few, and these products are long.
  const scaled = new Map<IntegerForm, readonly [constant: bigint, denominator: bigint]>();
  return (formula) => {
    const form = integers.formOf(formula.form);
    const own = scaled.get(form) ?? [form.constant * unit, form.denominator * unit];
    scaled.set(form, own);
    let sum = own[0];
    for (const term of form.values) sum += term[1] * values[formula.values[term[0]]];
    for (const pair of form.pairs) sum += pair[2] * inner(formula.vectors[pair[0]], formula.vectors[pair[1]]);
    return new Rational(sum, own[1]);
  };
}
