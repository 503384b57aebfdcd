// objective + Σ multiplier·condition is a constant less a sum of squares, so the objective is at most that constant.
import type { Formula } from '../../language/model/form.js';
import { commonDenominator, lcm, ONE, Rational } from '../../language/numbers/rational.js';
import { type Check, type Checkpoint, check } from '../shared/check.js';
import { isPositiveSemidefinite } from '../shared/semidefinite.js';
import { conditionsOf, type IntegerProgram, symmetricOver } from './integers.js';
import type { ProblemUpper } from './proof.js';

type Weighted = readonly [formula: Formula, weight: Rational];

/** Σ weight·formula = constant + Σ values[k]·(unknown number k) − ⟨matrix, Gram matrix⟩/matrixDenominator. */
export interface Combination {
  readonly constant: Rational;
  /** Up to a positive factor. */
  readonly values: ReadonlyMap<number, bigint>;
  readonly matrix: bigint[][];
  readonly matrixDenominator: bigint;
}

const TWO = new Rational(2n);
const shown = (id: string): string => JSON.stringify(id.slice(0, 60));

export function checkProblemUpper(
  integers: IntegerProgram,
  upper: ProblemUpper<Rational>,
  checkpoint?: Checkpoint,
): Check[] {
  const { program } = integers;
  const conditions = conditionsOf(program);
  const matrices = new Map(program.matrices.map(({ source, rows }) => [source.id, rows]));
  const stranger =
    upper.multipliers.find(({ condition }) => !conditions.has(condition)) ??
    upper.matrices.find(({ condition, rows }) => matrices.get(condition)?.length !== rows.length);
  const named = check(
    'upper: conditions',
    stranger && `the problem has no condition ${shown(stranger.condition)}${'rows' in stranger ? ' of that size' : ''}`,
    'each multiplier belongs to a condition of the problem',
  );
  if (stranger) return [named];

  const negative = upper.multipliers.find(
    ({ condition, value }) => value.sign < 0 && !conditions.get(condition)?.isEquality,
  );
  const indefinite = upper.matrices.find(({ rows }) => !isPositiveSemidefinite(symmetricOver(rows), checkpoint));
  const { constant, values, matrix } = combinationOf(integers, upper, checkpoint);
  const [left] = [...values].find(([, weight]) => weight !== 0n) ?? [];
  return [
    named,
    check(
      'upper: signs',
      (negative && `the multiplier of ${shown(negative.condition)} is negative`) ||
        (indefinite && `the multiplier of ${shown(indefinite.condition)} is not positive semidefinite`),
      'no multiplier of an inequality is negative, and no matrix multiplier is indefinite',
    ),
    check(
      'upper: values',
      left !== undefined && `the unknown ${shown(program.unknowns.numbers[left].id)} does not cancel`,
      'the function values and other unknown numbers cancel',
    ),
    check(
      'upper: squares',
      !isPositiveSemidefinite(matrix, checkpoint) && 'what is left of the inner products is not a sum of squares',
      'what is left of the inner products is a sum of squares',
    ),
    check(
      'upper: bound',
      constant.minus(upper.bound).sign > 0 && 'the constant that is left is above the bound',
      'the constant that is left is at most the bound',
    ),
  ];
}

/** objective + Σ multiplier·condition, for multipliers that all belong to the problem. */
export function combinationOf(
  integers: IntegerProgram,
  upper: ProblemUpper<Rational>,
  checkpoint?: Checkpoint,
): Combination {
  const { program } = integers;
  const conditions = conditionsOf(program);
  const entries = upper.matrices.flatMap(({ condition, rows }) =>
    (program.matrices.find(({ source }) => source.id === condition)?.rows ?? []).flatMap((formulas, i) =>
      formulas.map((formula, j): Weighted => [formula, i === j ? rows[i][j] : rows[i][j].times(TWO)]),
    ),
  );
  const own = upper.multipliers.map(({ condition, value }): Weighted => [conditions.get(condition) as Formula, value]);
  return combine(integers, [[program.objective, ONE], ...own, ...entries], checkpoint);
}

function combine(integers: IntegerProgram, terms: readonly Weighted[], checkpoint?: Checkpoint): Combination {
  const { vectors, program } = integers;
  const ofWeights = commonDenominator(terms.map(([, weight]) => weight));
  const ofForms = terms.reduce((denominator, [{ form }]) => lcm(denominator, integers.formOf(form).denominator), 1n);
  integers.checkCost(ofWeights * ofForms);
  let constant = 0n;
  const values = new Map<number, bigint>();
  const products = vectors.map(() => new Map<number, bigint>());
  const add = (sums: Map<number, bigint>, key: number, amount: bigint): unknown =>
    sums.set(key, (sums.get(key) ?? 0n) + amount);
  for (const [formula, weight] of terms) {
    const form = integers.formOf(formula.form);
    const factor = weight.over(ofWeights) * (ofForms / form.denominator);
    constant += factor * form.constant;
    for (const [slot, part] of form.values) add(values, formula.values[slot], factor * part);
    for (const [a, b, part] of form.pairs) add(products[formula.vectors[a]], formula.vectors[b], factor * part);
  }

  const half = program.basis.map(() => program.basis.map(() => 0n));
  for (const [a, partners] of products.entries()) {
    checkpoint?.();
    const sum = new Map<number, bigint>();
    for (const [b, weight] of partners) for (const [j, entry] of vectors[b]) add(sum, j, weight * entry);
    for (const [i, entry] of vectors[a]) for (const [j, other] of sum) half[i][j] -= entry * other;
  }
  return {
    constant: new Rational(constant, ofWeights * ofForms),
    values,
    matrix: half.map((row, i) => row.map((entry, j) => entry + half[j][i])),
    matrixDenominator: 2n * ofWeights * ofForms * integers.denominator ** 2n,
  };
}
