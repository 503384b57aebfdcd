// From an instance in doubles to fractions that meet the equalities exactly.
import { bitLength, Rational, toDouble, wholeDot, ZERO } from '../../../language/numbers/rational.js';
import { cholesky, dot, triangularInverse } from '../matrices.js';
import type { Id, Instance } from '../model.js';
import { addTerm, CONSTANT, type ExactEquation, restoreEquations } from '../rounding/equations.js';
import { decimal } from '../rounding/fractions.js';
import type { ExactInstance } from './exact.js';
import { sideOf } from './round-multipliers.js';
import { pivotOf, type View } from './view.js';

/** The number, among the unknowns of an instance, of an entry of its Gram matrix. Its values come first. */
export const gramUnknown = ({ program }: View, i: number, j: number): number =>
  program.numbers.length + (Math.max(i, j) * (Math.max(i, j) + 1)) / 2 + Math.min(i, j);

/** That a formula is zero. */
export function instanceEquation(view: View, id: Id): ExactEquation {
  const { form, vectors, values } = view.program.formula(id);
  const equation: ExactEquation = new Map();
  addTerm(equation, CONSTANT, form.constant);
  for (const [slot, weight] of form.values) addTerm(equation, view.program.numbers.indexOf(values[slot]), weight);
  for (const { weight, u, v } of form.products) {
    const right = sideOf(v, vectors, view.coordinates);
    for (const [i, a] of sideOf(u, vectors, view.coordinates))
      for (const [j, b] of right) addTerm(equation, gramUnknown(view, i, j), weight.times(a).times(b));
  }
  return equation;
}

/** A double times 2 to this is a whole number, unless it is below 1e-90. */
const BITS = 350;
/** A changed basis resolves 16 digits of cancellation, and the instance has as many of its own. */
const DIGITS = 34;

/** change·gram·changeᵀ, as the inner products of vectors with enough decimal digits. */
function unchanged(change: Float64Array, gram: Float64Array): Rational[][] | undefined {
  const size = Math.sqrt(gram.length);
  const factor = cholesky(gram);
  if (!factor) return undefined;
  const [outer, inner] = [change, factor].map((matrix) =>
    Array.from(matrix, (entry) => BigInt(Math.round(entry * 2 ** BITS))),
  );
  const vectors = Array.from({ length: size }, (_, i) => {
    const row = Array.from({ length: i + 1 }, (__, j) => {
      let sum = 0n;
      for (let k = j; k <= i; k++) sum += outer[i * size + k] * inner[k * size + j];
      return sum;
    });
    const places = Math.max(0, DIGITS - Math.floor((Math.max(...row.map(bitLength)) - 2 * BITS) * Math.log10(2)));
    const unit = 10n ** BigInt(places);
    return { row: row.map((entry) => (entry * unit) >> BigInt(2 * BITS)), unit };
  });
  return vectors.map((a, i) =>
    vectors.slice(0, i + 1).map((b) => new Rational(wholeDot(b.row, a.row), a.unit * b.unit)),
  );
}

/** The rows of the Gram matrix for the kernel. No condition sees their lengths, so those are as large as they need be. */
function kernelRows({ face, change, crossings }: View, { gram, values }: Instance): Float64Array[] | undefined {
  const size = face.directions.length;
  const rows = face.kernel.map((_, d) => new Float64Array(size + d + 1));
  if (rows.length === 0) return rows;
  const sums = rows.map(() => 0);
  for (const [value, row, column] of crossings) {
    rows[row - size][column] = values[value];
    if (column >= size) for (const at of [row, column]) sums[at - size] += Math.abs(values[value]);
  }
  const factor = cholesky(gram);
  if (!factor) return undefined;
  const inverses = [...(change ? [change] : []), factor].map(triangularInverse);
  const times = (vector: Float64Array, matrix: Float64Array): Float64Array =>
    Float64Array.from({ length: size }, (_, i) => dot(matrix.subarray(i * size, (i + 1) * size), vector));
  for (const [d, row] of rows.entries()) {
    const least = inverses.reduce(times, row);
    row[row.length - 1] = 10 ** Math.ceil(Math.log10(10 * (rows.length * dot(least, least) + sums[d]) || 1));
  }
  return rows;
}

/** For an instance on the boundary: how to round each unknown, and the equations that hold it there. */
export interface Rounding {
  readonly round: (value: number) => Rational;
  readonly equations: readonly ExactEquation[];
}

/** Rounds instances of a view that is flat or has no kernel, again and again if need be. */
export function instanceRounder(
  view: View,
  checkpoint?: () => void,
): (instance: Instance, way?: Rounding) => ExactInstance | undefined {
  const { program, face, change, size } = view;
  const equalities = [...program.formulas.keys()].filter((id) => program.isEquality(id) || face.tight.has(id));
  const own = equalities.map((id) => instanceEquation(view, id));
  return ({ gram, values }, { round, equations } = { round: decimal, equations: [] }) => {
    const triangle =
      change && face.directions.length > 0
        ? unchanged(change, gram)
        : face.directions.map((_, i) => Array.from(gram.subarray(i * size, i * size + i + 1), (entry) => round(entry)));
    const more = kernelRows(view, { gram, values });
    if (!triangle || !more) return undefined;
    triangle.push(...more.map((row) => Array.from(row, (entry) => round(entry))));
    const lengths = triangle.map((row, i) => Math.sqrt(toDouble(row[i])));
    const unknowns = new Map(program.numbers.map((_, at) => [at, round(values[at])]));
    const rooms = program.numbers.map((_, at) => Math.abs(values[at]) || view.scales.values[at]);
    for (const [i, row] of triangle.entries()) {
      for (const [j, entry] of row.entries()) {
        unknowns.set(gramUnknown(view, i, j), entry);
        rooms[gramUnknown(view, i, j)] = lengths[i] * lengths[j] || 0;
      }
    }
    restoreEquations([...own, ...equations], unknowns, (unknown) => rooms[unknown], checkpoint);

    const directions = [...face.directions, ...face.kernel];
    const uses = new Map<number, [place: number, weight: Rational][]>(
      directions.map((direction) => [pivotOf(direction), []]),
    );
    for (const [place, direction] of directions.entries())
      for (const [unknown, weight] of direction) uses.set(unknown, [...(uses.get(unknown) ?? []), [place, weight]]);
    const rows = [...uses.values()];
    const inner = (a: (typeof rows)[0], b: (typeof rows)[0]): Rational => {
      let sum = ZERO;
      for (const [i, left] of a)
        for (const [j, right] of b)
          sum = (unknowns.get(gramUnknown(view, i, j)) as Rational).times(left).times(right).plus(sum);
      return sum;
    };
    return {
      basis: [...uses.keys()],
      gram: rows.map((a, i) => rows.slice(0, i + 1).map((b) => inner(a, b))),
      numbers: new Map(program.numbers.map((number, at) => [number, unknowns.get(at) as Rational])),
    };
  };
}
