// From multipliers in doubles to fractions that meet a face's equations exactly.
import { Rational, ZERO } from '../../../language/numbers/rational.js';
import type { Id } from '../model.js';
import { addTerm, CONSTANT, type ExactEquation, restoreEquations } from '../rounding/equations.js';
import { decimal, storedBound } from '../rounding/fractions.js';
import type { Row, ScaledModel } from '../scaling.js';
import type { CompiledProgram } from './compiled.js';
import type { Checker, Weights } from './exact.js';
import type { View } from './view.js';

/** Σ weight·vectors[slot], for the slots of one formula. */
export function sideOf(
  weights: Weights,
  slots: readonly number[],
  vectors: View['coordinates'],
): Map<number, Rational> {
  const side: ExactEquation = new Map();
  for (const [slot, weight] of weights) {
    const { numerators, denominator } = vectors[slots[slot]];
    for (const [place, numerator] of numerators)
      addTerm(side, place, weight.times(new Rational(numerator, denominator)));
  }
  return side;
}

/** That each unknown number cancels, and that the matrix of inner products sends the kernel to zero. */
function equationsOf({ program, face, coordinates }: View, ids: readonly Id[]): ExactEquation[] {
  const equations = new Map<number, ExactEquation>();
  const add = (key: number, id: Id, weight: Rational): void => {
    if (!equations.has(key)) equations.set(key, new Map());
    addTerm(equations.get(key) as ExactEquation, id, weight);
  };
  const first = face.directions.length + face.dependent.length;
  const width = first + face.kernel.length;
  const onKernel = coordinates.map(({ numerators, denominator }) => ({
    numerators: new Map(width > first ? [...numerators].filter(([place]) => place >= first) : []),
    denominator,
  }));
  for (const id of [CONSTANT, ...ids]) {
    const { form, values, vectors } = program.formula(id);
    for (const [slot, weight] of form.values) add(-1 - values[slot], id, weight);
    for (const { weight, u, v } of width > first ? form.products : []) {
      for (const [left, right] of [
        [u, v],
        [v, u],
      ]) {
        const along = sideOf(left, vectors, onKernel);
        for (const [c, other] of along.size > 0 ? sideOf(right, vectors, coordinates) : [])
          for (const [d, own] of along) if (c <= d) add(d * width + c, id, weight.times(own).times(other));
      }
    }
  }
  return [...equations.values(), ...face.equations];
}

const boundOf = (program: CompiledProgram, multipliers: ReadonlyMap<Id, Rational>): Rational =>
  [...multipliers].reduce(
    (sum, [id, value]) => (program.constant(id) === 0 ? sum : sum.plus(value.times(program.formula(id).form.constant))),
    program.formula(CONSTANT).form.constant,
  );

/** Rounds the SDP's variables for these rows, again and again if need be. It gives a half only if the checker accepts it. */
export function multiplierRounder<Upper>(
  checker: Pick<Checker<Upper, unknown>, 'upper'>,
  scaled: ScaledModel,
  rows: readonly Row[],
  checkpoint?: () => void,
): (x: ArrayLike<number>, round?: (value: number, room: number) => Rational) => Upper | undefined {
  const view = scaled.model as View;
  const equations = equationsOf(
    view,
    rows.map(({ id }) => id).filter((id) => id !== view.radiusId),
  );
  return (x, round = decimal) => {
    const values = new Map<Id, Rational>();
    const rooms = new Map<Id, number>();
    for (const [k, row] of rows.entries()) {
      if (row.id === view.radiusId || !(row.isFree || x[k] > 0)) continue;
      const room = scaled.multiplier(row, row.isFree ? 1 : Math.min(1, x[k]));
      values.set(row.id, round(scaled.multiplier(row, x[k]), room));
      rooms.set(row.id, room);
    }
    restoreEquations(equations, values, (id) => rooms.get(id) ?? 0, checkpoint);
    const used = new Map(
      [...values].filter(([, value]) => value !== ZERO && value.sign !== 0).sort(([a], [b]) => a - b),
    );
    return checker.upper(used, storedBound(boundOf(view.program, used), 'up'), checkpoint);
  };
}
