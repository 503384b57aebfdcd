// Which vectors the conditions keep bounded, read from their structure. ‖x_0 − x*‖² ≤ 1 bounds x_0 − x*. With that
// taken as zero, the sum of two opposite inequalities bounds the gradient there, and so on through the run.

import { toDouble } from '../../../language/numbers/rational.js';
import { addMultiple, dot } from '../matrices.js';
import type { Id } from '../model.js';
import { CANCELLED } from '../settings.js';
import { sparse } from './compiled.js';
import type { Formula, Weights } from './exact.js';
import { complementOf } from './kernel.js';
import { differencesIn } from './matrix-conditions.js';
import { sideOf } from './round-multipliers.js';
import { earliestFirst } from './scales.js';
import type { Direction, View } from './view.js';

/** One side of an inner product, and what is left of it once the bounded vectors are taken as zero. */
interface Side {
  readonly formula: Formula;
  readonly weights: Weights;
  readonly rest: Float64Array;
}

type Sum = readonly (readonly [condition: Id | Formula, weight: number])[];

/** Far above rounding, and far below any coefficient that is meant. */
const NEGLIGIBLE = 1e-9;

/** The view's directions must be basis vectors. */
export class BoundedSpan {
  /** The conditions that bounded something. */
  readonly used = new Set<Id>();
  /** Those in a sum that cannot be positive for any vectors but the bounded ones. */
  readonly closed = new Set<Id>();
  private readonly sides: Side[] = [];
  private readonly rests: Float64Array[];
  /** For two values, a condition in which they alone stand, the first with a plus and the second with a minus. */
  private readonly opposites = new Map<string, readonly [id: Id, weight: number]>();

  /** With `isZero` only conditions without a constant count, so the vectors that they bound are zero. */
  constructor(
    private readonly view: View,
    private readonly isZero = false,
  ) {
    const { program, face, vectors, scales } = view;
    this.rests = vectors.map((vector) => scales.basis.map((scale, c) => scale * (vector[c] ?? 0)));
    const diagonals = new Set(face.matrices.flatMap((rows) => rows.map((row, i) => row[i])));
    const isCandidate = (id: Id): boolean =>
      (id < program.exact.conditions.length || diagonals.has(id)) && (!isZero || program.constant(id) === 0);
    this.spread(view.usual().essential.filter((id) => id !== view.radiusId && isCandidate(id)));
    if (!view.isWhole && !this.isEverything && (!isZero || this.sides.length > 0))
      this.spread(face.ids.filter(isCandidate));
  }

  get isEverything(): boolean {
    return this.sides.length === this.view.face.directions.length;
  }

  /** Whether the inner products of a condition all have a bounded side, or cancel. */
  isBounded(id: Id): boolean {
    return this.boundedBy([[id, 1]])?.rank === 0;
  }

  /** The directions along which every bounded vector is zero. */
  complement(): Direction[] {
    const { view, sides } = this;
    return complementOf(
      view,
      sides.map(({ formula, weights }) => sideOf(weights, formula.vectors, view.coordinates)),
    );
  }

  private spread(ids: Id[]): void {
    const { program, vectors } = this.view;
    const values = new Map(ids.map((id) => [id, program.expression(id, 1, vectors).values]));
    for (const [id, pair] of values) {
      const [plus, minus] = pair.toSorted((a, b) => b[1] - a[1]);
      const key = pair.length === 2 && plus[1] === -minus[1] && `${plus[0]} ${minus[0]}`;
      if (key && !this.opposites.has(key)) this.opposites.set(key, [id, plus[1]]);
    }
    const sums = earliestFirst(program, vectors, ids).flatMap((id) =>
      (program.isEquality(id) ? [1, -1] : [1]).map((sign) => this.withoutValues(id, sign, values.get(id) ?? [])),
    );
    sums.push(...this.oppositesAmong(ids.filter((id) => values.get(id)?.length === 0 && !program.isFree(id))));
    if (!this.isZero)
      sums.push(
        ...this.view.matrices.flatMap((rows) => differencesIn(program, rows)).map((formula): Sum => [[formula, 1]]),
      );
    // In the order of the run, one pass does nearly all.
    const rankOf = (sum: Sum): number =>
      Math.max(...sum.flatMap(([id]) => this.formulaOf(id).vectors.map((at) => vectors[at].length)));
    const ranks = new Map(sums.filter((sum) => sum !== undefined).map((sum) => [sum, rankOf(sum)]));
    for (
      let open = [...ranks].sort((a, b) => a[1] - b[1]).map(([sum]) => sum), count = -1;
      count < this.sides.length;
    ) {
      count = this.sides.length;
      open = open.filter((sum) => (this.isZero || !this.isEverything) && !this.takes(sum));
    }
  }

  /** Conditions without values that come from one rule for (i, j) and for (j, i), as those of a set do. */
  private oppositesAmong(ids: readonly Id[]): Sum[] {
    const { program } = this.view;
    const keyOf = (id: Id, from: number, to: number): string => `${program.hints.kindOf?.(id)} ${from} ${to}`;
    const seen = new Map<string, Id>();
    return ids.flatMap((id) => {
      const { from, to } = program.span(id);
      const other = from === to ? undefined : seen.get(keyOf(id, to, from));
      seen.set(keyOf(id, from, to), id);
      return other === undefined ? [] : [[id, other].map((own) => [own, 1] as const)];
    });
  }

  /** The condition, and others whose values cancel its own. */
  private withoutValues(id: Id, sign: number, values: readonly (readonly [number, number])[]): Sum | undefined {
    const left = values.map(([at, weight]) => ({ at, weight: sign * weight }));
    const sum: [Id, number][] = [[id, sign]];
    for (const plus of left) {
      for (const minus of left) {
        const amount = Math.min(plus.weight, -minus.weight);
        const opposite = amount > 0 ? this.opposites.get(`${minus.at} ${plus.at}`) : undefined;
        if (!opposite) continue;
        sum.push([opposite[0], amount / opposite[1]]);
        plus.weight -= amount;
        minus.weight += amount;
      }
    }
    return left.every(({ weight }, k) => Math.abs(weight) <= CANCELLED * Math.abs(values[k][1])) ? sum : undefined;
  }

  /** Takes in what the sum bounds. True if it has no more to tell. */
  private takes(sum: Sum): boolean {
    this.view.program.checkpoint?.();
    const { rank, sides = [] } = this.boundedBy(sum) ?? {};
    if (rank === undefined) return false;
    const ids = sum.flatMap(([id]) => (typeof id === 'number' ? id : []));
    for (const id of ids) this.closed.add(id);
    for (const { formula, weights } of sides) {
      const rest = this.restOf(formula, weights);
      if (!rest) continue;
      for (const id of ids) this.used.add(id);
      this.sides.push({ formula, weights, rest });
      const largest = Math.max(...rest.map(Math.abs));
      const pivot = rest.findLastIndex((entry) => Math.abs(entry) > 0.01 * largest);
      for (const vector of this.rests) if (vector[pivot] !== 0) addCleanly(vector, -vector[pivot] / rest[pivot], rest);
    }
    return rank === 0;
  }

  private formulaOf(condition: Id | Formula): Formula {
    return typeof condition === 'number' ? this.view.program.formula(condition) : condition;
  }

  /** Nothing, if it is zero. */
  private restOf(formula: Formula, weights: Weights): Float64Array | undefined {
    const rest = new Float64Array(this.view.size);
    for (const [slot, weight] of sparseOf(weights)) addCleanly(rest, weight, this.rests[formula.vectors[slot]]);
    return rest.some((entry) => entry !== 0) ? rest : undefined;
  }

  /** If what is left of the sum is minus a sum of squares: how many, and the sides that they span. */
  private boundedBy(sum: Sum): { rank: number; sides: Side[] } | undefined {
    const products = sum.flatMap(([id, factor]) => {
      const formula = this.formulaOf(id);
      return formula.form.products.flatMap(({ weight, u, v }) => {
        const left = this.restOf(formula, u);
        const right = left && this.restOf(formula, v);
        if (!left || !right) return [];
        const sides = [
          { formula, weights: u, rest: left },
          { formula, weights: v, rest: right },
        ];
        return { weight: -factor * toDouble(weight), sides };
      });
    });
    const sides = products.flatMap((product) => product.sides);
    const axes: Float64Array[] = [];
    const coordinates = sides.map(({ rest }) => {
      const across = rest.slice();
      for (const axis of axes) addMultiple(across, -dot(axis, across), axis);
      const length = Math.sqrt(dot(across, across));
      if (length > NEGLIGIBLE * Math.sqrt(dot(rest, rest))) axes.push(across.map((entry) => entry / length));
      return Float64Array.from(sides, (_, k) => (axes[k] ? dot(axes[k], rest) : 0));
    });
    const lengths = coordinates.map((side) => Math.sqrt(dot(side, side)));
    const matrix = axes.map(() => new Float64Array(axes.length));
    let noise = 0;
    for (const [p, { weight }] of products.entries()) {
      const [u, v] = [2 * p, 2 * p + 1].map((k) => coordinates[k].subarray(0, axes.length));
      noise += NEGLIGIBLE * Math.abs(weight) * lengths[2 * p] * lengths[2 * p + 1];
      for (const [i, row] of matrix.entries())
        for (let j = 0; j < row.length; j++) row[j] += weight * (u[i] * v[j] + v[i] * u[j]);
    }
    let rank = 0;
    for (; rank < axes.length; rank++) {
      const k = matrix.reduce((best, row, i) => (row[i] > matrix[best][best] ? i : best), 0);
      const pivot = matrix[k].slice();
      if (!(pivot[k] > noise)) break;
      for (const row of [...matrix, ...coordinates]) addMultiple(row, -row[k] / pivot[k], pivot);
    }
    if (matrix.some((row) => row.some((entry) => Math.abs(entry) > noise))) return undefined;
    return {
      rank,
      sides: sides.filter((_, k) => Math.sqrt(dot(coordinates[k], coordinates[k])) <= NEGLIGIBLE * lengths[k]),
    };
  }
}

const known = new WeakMap<Weights, ReturnType<typeof sparse>>();
const sparseOf = (weights: Weights): ReturnType<typeof sparse> =>
  known.get(weights) ?? (known.set(weights, sparse(weights)).get(weights) as ReturnType<typeof sparse>);

/** target += factor·vector, where what cancels to rounding becomes zero. */
function addCleanly(target: Float64Array, factor: number, vector: Float64Array): void {
  for (let c = 0; c < target.length; c++) {
    if (vector[c] === 0) continue;
    const sum = target[c] + factor * vector[c];
    target[c] = Math.abs(sum) > CANCELLED * Math.abs(target[c]) ? sum : 0;
  }
}
