// The solver sees a program's numbers as doubles. Its solution shows which conditions are tight and the rank of the worst
// case, and with those fixed the optimum is a stationary point of the Lagrangian, whose coefficients are exact.
import { ONE, type Rational } from '../../../language/numbers/rational.js';
import { largestSize } from '../../../sdp/problem.js';
import type { SdpPoint } from '../../../sdp/result.js';
import { dot } from '../../engine/matrices.js';
import type { Id } from '../../engine/model.js';
import { gramUnknown, instanceEquation } from '../../engine/program/round-instance.js';
import type { View } from '../../engine/program/view.js';
import { CONSTANT } from '../../engine/rounding/equations.js';
import { GRAM, LINEAR, MATRICES, type Row, type ScaledModel } from '../../engine/scaling.js';
import { exactly, type Fixed, fixed, type Monomial, over, stationaryNear, times, type Unknown } from './newton.js';
import { SIMPLE } from './settings.js';

/** A basis of what a matrix sends to zero. Each is 1 at its `own` place, where the others are 0. */
export type Nulls = readonly { readonly own: number; readonly entries: readonly (readonly [number, Rational])[] }[];

export interface Refined {
  readonly value: Rational;
  /** How far off the value and the null vectors may be, in the model's units. */
  readonly error: number;
  /** Those of the worst case's Gram matrix, and then of each matrix condition there. */
  readonly nulls: readonly Nulls[];
  /** The conditions that have a multiplier. */
  readonly tight: readonly Id[];
}

/** A column of a Cholesky factor: the unknown in each row, from its pivot on. */
type Column = Map<number, number>;

class Lagrangian {
  readonly unknowns: Unknown[] = [];
  readonly terms: Monomial[] = [];

  /** A pivot below `zero` is taken to be zero. */
  constructor(private readonly zero: number) {}

  unknown(near: number, unit: number): number {
    return this.unknowns.push({ near: near * unit, unit }) - 1;
  }

  /** Unknowns for a matrix of low rank, given in these units. The largest pivot goes first. */
  factor(matrix: Float64Array, units: ArrayLike<number>): Column[] {
    const size = units.length;
    const rest = matrix.slice();
    const columns: Column[] = [];
    const zero = Math.max(this.zero, SIMPLE.fine.noise * largestSize(matrix));
    for (let left = Array.from({ length: size }, (_, i) => i); left.length > 0; ) {
      left.sort((i, j) => rest[j * (size + 1)] - rest[i * (size + 1)]);
      const [pivot] = left;
      if (rest[pivot * (size + 1)] < zero) break;
      const column = rest.slice(pivot * size, (pivot + 1) * size).map((entry, _, row) => entry / Math.sqrt(row[pivot]));
      for (const i of left) for (const j of left) rest[i * size + j] -= column[i] * column[j];
      columns.push(new Map(left.map((i) => [i, this.unknown(column[i], units[i])])));
      left = left.slice(1);
    }
    return columns;
  }

  /** Adds weight·Π by·(entry i, j of the matrix with this factor). */
  addEntry(weight: Fixed, by: readonly number[], columns: readonly Column[], i: number, j: number): void {
    for (const column of columns)
      if (column.has(i) && column.has(j))
        this.terms.push([weight, [...by, column.get(i) as number, column.get(j) as number]]);
  }
}

/** By back substitution in the factor. */
function nullsOf(columns: readonly Column[], point: readonly Fixed[], count: number): Nulls {
  const pivots = columns.map((column) => [...column.keys()][0]);
  return Array.from({ length: count }, (_, own) => own)
    .filter((own) => !pivots.includes(own))
    .map((own) => {
      const vector = new Map([[own, fixed(ONE)]]);
      for (const [[pivot, diagonal], ...below] of columns.toReversed()) {
        const sum = below.reduce((all, [row, at]) => all + times(point[at], vector.get(row) ?? 0n), 0n);
        vector.set(pivot, -over(sum, point[diagonal]));
      }
      return { own, entries: pivots.map((pivot) => [pivot, exactly(vector.get(pivot) as Fixed)] as const) };
    });
}

/** `point` solves the program of these rows. */
export function refined(
  scaled: ScaledModel,
  rows: readonly Row[],
  { x, slack, dual }: SdpPoint,
  shouldStop: () => boolean,
): Refined | undefined {
  const view = scaled.model as View;
  const { face, scales, program, crossings } = view;
  // Near the optimum each eigenvalue times its partner in the multipliers is about μ, and the smaller of the two tends to 0.
  const lagrangian = new Lagrangian(Math.sqrt(dot(slack[LINEAR], dual[LINEAR]) / rows.length));
  const { terms } = lagrangian;
  const gram = lagrangian.factor(dual[GRAM], scales.basis);
  const values = Array.from(scales.values, (unit, at) => lagrangian.unknown(dual[dual.length - 1][at], unit));
  const free = new Map([
    ...program.numbers.map((_, at) => [at, values[at]] as const),
    ...crossings.map(([at, row, column]) => [gramUnknown(view, row, column), values[at]] as const),
  ]);
  const cells = new Map(
    face.directions.flatMap((_, i) => face.directions.map((__, j) => [gramUnknown(view, i, j), [i, j]] as const)),
  );
  const add = (id: Id, by: readonly number[]): void => {
    for (const [unknown, exact] of instanceEquation(view, id)) {
      const [weight, cell] = [fixed(exact), cells.get(unknown)];
      if (unknown === CONSTANT) terms.push([weight, by]);
      else if (cell) lagrangian.addEntry(weight, by, gram, ...cell);
      else if (free.has(unknown)) terms.push([weight, [...by, free.get(unknown) as number]]);
    }
  };
  add(CONSTANT, []);
  const multipliers = new Map<Id, number[]>([[CONSTANT, []]]);
  for (const [k, row] of rows.entries()) {
    if (row.id === view.radiusId || !(row.isFree || x[k] > dual[LINEAR][k])) continue;
    const by = [lagrangian.unknown(x[k], scaled.multiplier(row, 1))];
    multipliers.set(row.id, by);
    add(row.id, by);
  }
  // The last values are the multipliers of the face's equations.
  const live = face.equations.filter((equation) =>
    [...equation.keys()].some((id) => id === CONSTANT || face.ids.includes(id)),
  );
  for (const [at, equation] of live.entries())
    for (const [id, weight] of equation) {
      const by = multipliers.get(id);
      if (by) terms.push([fixed(weight), [...by, values[values.length - live.length + at]]]);
    }
  // Each matrix condition is that its entries are those of a matrix of low rank.
  const factors = scaled.roots.map((roots, b) => lagrangian.factor(dual[MATRICES + b], roots));
  for (const [b, triangle] of view.matrices.entries()) {
    for (const [i, ids] of triangle.entries())
      for (const [j, id] of ids.entries()) {
        const by = multipliers.get(id);
        if (by) lagrangian.addEntry(-fixed(ONE), by, factors[b], i, j);
      }
  }
  if (lagrangian.unknowns.length > SIMPLE.newton.unknowns) return undefined;
  const { point, value, error } = stationaryNear(terms, lagrangian.unknowns, scales.objective, shouldStop);
  return {
    value: exactly(value),
    error,
    nulls: [
      nullsOf(gram, point, face.directions.length),
      ...factors.map((columns, b) => nullsOf(columns, point, scaled.roots[b].length)),
    ],
    tight: face.ids.filter((id) => multipliers.has(id)),
  };
}
