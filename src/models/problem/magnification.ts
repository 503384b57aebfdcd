// A half may hold only for the problem as rounded. Two conditions that agree only for the true numbers, as u ≤ √2·v and 2v ≤ √2·u
// do, differ by 1e-17·v there, and multipliers of 1e17 make anything of that. This looks for such proofs. It only ever rejects.

import { conditionsOf } from '../../../certificates/problem/integers.js';
import type { ProblemLower, ProblemUpper } from '../../../certificates/problem/proof.js';
import { type Check, check } from '../../../certificates/shared/check.js';
import type { Formula, Weights } from '../../../language/model/form.js';
import type { Program } from '../../../language/model/program.js';
import { type Rational, toDouble } from '../../../language/numbers/rational.js';
import { KEPT_DIGITS } from '../../../language/numbers/truth.js';
import type { View } from '../../engine/program/view.js';
import { ScaledModel } from '../../engine/scaling.js';

export type Upper = ProblemUpper<Rational>;

export type Lower = ProblemLower<Rational>;

/** The share of the bound, or of the objective's terms, that the weighted errors may come to. Sound proofs have about 1e-14. */
const MOST_SHARE = 1e-7;

const sizeOf = (value: Rational): number => Math.abs(toDouble(value));

/** Σ |multiplier|·(rounding error of its condition), with the unknowns at their sizes in `whole`, the program's own view. */
export function checkUpperRounding(program: Program, whole: View, upper: Upper): Check {
  const scaled = new ScaledModel(whole, whole.scales);
  const most = MOST_SHARE * Math.max(sizeOf(upper.bound), whole.scales.objective);
  const { formulas } = whole.program;
  const named = conditionsOf(program);
  const ids = new Map(formulas.map((formula, id) => [formula, id]));
  const weights = [
    ...upper.multipliers.map(({ condition, value }) => ({
      id: ids.get(named.get(condition) as Formula) as number,
      value,
    })),
    ...upper.matrices.flatMap(({ condition, rows }) => {
      const entries = whole.matrices[program.matrices.findIndex(({ source }) => source.id === condition)];
      return rows.flatMap((row, i) => row.map((value, j) => ({ id: entries[i][j], value })));
    }),
  ];
  const errors = new Map<number, number>();
  const errorAt = (place: number): number => {
    if (!errors.has(place)) errors.set(place, program.vectors[place].error);
    return errors.get(place) as number;
  };
  // The sizes are only a fit. The weight of a number that is in the objective can be judged without them.
  const { objective } = program;
  const rooms = new Map(
    objective.form.values.map(([slot, weight]) => [objective.values[slot], MOST_SHARE * sizeOf(weight)]),
  );
  let total = 0;
  for (const { id, value } of weights) {
    const { form, vectors, values } = formulas[id] as Formula;
    for (const [slot, weight] of form.error ? form.values : []) {
      const room = rooms.get(values[slot]);
      if (room) rooms.set(values[slot], room - sizeOf(value.times(weight)) * (form.error ?? 0));
    }
    const size = sizeOf(value) * scaled.row(id).divisor;
    // The evaluator's own limit on errors settles nearly every condition.
    if (size * weights.length <= most * 10 ** KEPT_DIGITS) continue;
    const error = Math.max(form.error ?? 0, ...vectors.map(errorAt));
    if (error > 0) total += size * error;
  }
  return check(
    'upper: rounding',
    !(total <= most && [...rooms.values()].every((room) => room >= 0)) &&
      'the multipliers magnify the rounding of irrational numbers, so the bound may be false for the true ones; write conditions that only just agree as one equation, or leave a margin',
    'there is no sign that the multipliers magnify the rounding of irrational numbers',
  );
}

/** The rounding error of the objective at the instance, which may be far larger than any that the conditions suggest. */
export function checkLowerRounding({ objective, vectors, unknowns }: Program, whole: View, lower: Lower): Check {
  const { form, vectors: places, values } = objective;
  const lengths = new Map(lower.vectors.map((id, i) => [id, Math.sqrt(sizeOf(lower.gram[i][i]))]));
  const numbers = new Map(lower.numbers.map(({ unknown, value }) => [unknown, sizeOf(value)]));
  const sum = (weights: Weights, sizeAt: (slot: number) => number | undefined): number =>
    weights.reduce((total, [slot, weight]) => total + sizeOf(weight) * (sizeAt(slot) ?? 0), 0);
  const lengthAt = (slot: number): number =>
    sum(vectors[places[slot]].terms(), (unknown) => lengths.get(unknowns.vectors[unknown].id));
  const terms = form.products.reduce(
    (total, { weight, u, v }) => total + sizeOf(weight) * sum(u, lengthAt) * sum(v, lengthAt),
    sum(form.values, (slot) => numbers.get(unknowns.numbers[values[slot]].id)),
  );
  const error = places.reduce((most, place) => Math.max(most, vectors[place].error), form.error ?? 0);
  return check(
    'lower: rounding',
    error * terms > MOST_SHARE * Math.max(sizeOf(lower.bound), whole.scales.objective) &&
      'the instance is so large that the rounding of irrational numbers may account for its objective',
    'there is no sign that the instance magnifies the rounding of irrational numbers',
  );
}
