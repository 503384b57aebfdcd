// An exact program on a face, as a model for the search.
import { commonDenominator, ONE, type Rational, toDouble } from '../../../language/numbers/rational.js';
import type { SparseVector } from '../../../sdp/problem.js';
import { accurateProduct } from '../matrices.js';
import {
  type Expression,
  type Id,
  type Inequality,
  type Instance,
  innerProducts,
  type Model,
  type Scales,
  type Span,
} from '../model.js';
import { CONSTANT, type ExactEquation } from '../rounding/equations.js';
import { CANCELLED, WORKING_SET } from '../settings.js';
import { CompiledProgram, inDoubleDoubles, kernelCells } from './compiled.js';
import type { ExactProgram, ExactVector, ProgramHints } from './exact.js';
import { fittedScales } from './scales.js';

/** A direction in the space of the basis. It is 1 at its first entry, its pivot, where the others of its list are 0. */
export type Direction = ReadonlyMap<number, Rational>;

export const unit = (unknown: number): Direction => new Map([[unknown, ONE]]);
export const pivotOf = (direction: Direction): number => direction.keys().next().value as number;

/**
 * What is left of a program once the parts that leave it no interior are taken out. Narrowing the multipliers keeps an
 * upper bound valid, and narrowing the instances a lower one, even if the face was guessed wrongly.
 */
export interface Face {
  /** The instance's vectors are combinations of these, and the multipliers' matrix is positive definite on them. */
  readonly directions: readonly Direction[];
  /** The matrix's rows for these follow from the others, once it sends the kernel to zero. */
  readonly dependent: readonly Direction[];
  /** The multipliers' matrix sends these to zero. */
  readonly kernel: readonly Direction[];
  /** Further equations on the multipliers. */
  readonly equations: readonly ExactEquation[];
  /** The conditions that may have a multiplier, and among them some that are known to bound the program. */
  readonly ids: readonly Id[];
  readonly essential: readonly Id[];
  /** The rows that are left of each matrix condition. */
  readonly matrices: readonly (readonly (readonly Id[])[])[];
  /** Inequalities and entries of matrices that are zero on every instance. */
  readonly tight: ReadonlySet<Id>;
  /** Keeps the mean square of these basis vectors, in their units, within `limit`. */
  readonly radius?: { readonly unknowns: readonly number[]; readonly limit: number };
}

const wholeFace = ({ exact, formulas, matrices, hints }: CompiledProgram): Face => ({
  directions: exact.basis.map(unit),
  dependent: [],
  kernel: [],
  equations: [],
  ids: [...formulas.keys()].filter((id) => id >= exact.conditions.length || !hints.isRepeat?.(id)),
  essential: [],
  matrices,
  tight: new Set(),
});

/** The program as it was given. */
export function wholeView(program: ExactProgram, hints: ProgramHints): View {
  const compiled = new CompiledProgram(program, hints);
  return new View(compiled, wholeFace(compiled));
}

/** Each vector's inner products with some directions, by their places. */
export function along(vectors: readonly ExactVector[], directions: readonly Direction[]): ExactVector[] {
  const denominator = commonDenominator(directions.flatMap((direction) => [...direction.values()]));
  const uses: [place: number, weight: bigint][][] = [];
  for (const [place, direction] of directions.entries())
    for (const [unknown, weight] of direction)
      uses[unknown] = [...(uses[unknown] ?? []), [place, weight.over(denominator)]];
  return vectors.map((vector) => {
    const numerators = new Map<number, bigint>();
    for (const [unknown, numerator] of vector.numerators) {
      for (const entry of uses[unknown] ?? []) {
        const term = entry[1] === 1n ? numerator : entry[1] * numerator;
        const sum = numerators.has(entry[0]) ? (numerators.get(entry[0]) as bigint) + term : term;
        if (sum === 0n) numerators.delete(entry[0]);
        else numerators.set(entry[0], sum);
      }
    }
    return { numerators, denominator: vector.denominator * denominator };
  });
}

/** The model's vectors are the program's and then the directions themselves. One more inequality holds the radius. */
export class View implements Model {
  readonly hasFreeValues = true;
  readonly size: number;
  readonly vectors: readonly Float64Array[];
  readonly maximise: Expression;
  readonly objectiveConstant: number;
  readonly matrices: Face['matrices'];
  /** The first units of the whole program, and of this view. */
  readonly units: Scales;
  readonly scales: Scales;
  /** The program's vectors along the directions, the dependent ones and the kernel. */
  readonly coordinates: readonly ExactVector[];
  /** The directions are `change` times the basis, if that has changed. */
  readonly change?: Float64Array;
  private readonly parts: readonly (readonly [high: Float64Array, low: Float64Array])[];
  /** An equation on the multipliers is one more free value of the instance. These are its weights in each formula. */
  private readonly added = new Map<Id, [value: number, weight: number][]>();
  /** The value that stands for each inner product with the kernel, by its row and column among the coordinates. */
  readonly crossings: (readonly [value: number, row: number, column: number])[] = [];
  private readonly isLive: Uint8Array;
  private knownFamilies?: Id[][];

  constructor(
    readonly program: CompiledProgram,
    readonly face: Face,
    units?: Scales,
  ) {
    const { directions, dependent, kernel, ids, matrices } = face;
    const all = [...directions, ...dependent, ...kernel];
    const { exact, formulas } = program;
    this.size = Math.max(1, directions.length);
    this.coordinates = along(exact.vectors, all);
    const own = Array.from({ length: this.size }, (_, place) => ({
      numerators: new Map([[place, 1n]]),
      denominator: 1n,
    }));
    this.parts = [
      ...this.coordinates.map((vector) =>
        inDoubleDoubles(vector, (place) => (place < directions.length ? place : undefined)),
      ),
      ...own.map((vector) => inDoubleDoubles(vector, (place) => place)),
    ];
    this.vectors = this.parts.map(([high]) => high);
    this.units = units ?? fittedScales(program, this.vectors);
    this.matrices = matrices;
    this.objectiveConstant = program.constant(CONSTANT);
    this.isLive = new Uint8Array(formulas.length);
    for (const id of ids) this.isLive[id] = 1;

    const lengths = all.map((direction) => this.units.basis[exact.basis.indexOf(pivotOf(direction))]);
    const sizes = this.addEquations(lengths);
    this.scales = {
      basis: Float64Array.from({ length: this.size }, (_, c) => (c < directions.length ? lengths[c] : 1)),
      values: Float64Array.from([...this.units.values, ...sizes]),
      objective: this.units.objective,
    };
    const { products, values } = this.expression(CONSTANT, 1);
    // The solver needs a matrix, and a vector that only costs changes nothing.
    const spare: SparseVector = [[exact.vectors.length, Math.sqrt(this.scales.objective)]];
    this.maximise = {
      products: directions.length > 0 ? products : [{ u: [[spare[0][0], -spare[0][1]]], v: spare }],
      values,
    };
  }

  get radiusId(): Id {
    return this.program.formulas.length;
  }

  /** The solver needs a variable, and with no radius the last says 0 ≤ 1. */
  get allIds(): readonly Id[] {
    const { ids, radius } = this.face;
    return radius || ids.length === 0 ? [...ids, this.radiusId] : ids;
  }

  /** The same program on another face. */
  on(changes: Partial<Face>): View {
    return new View(this.program, { ...this.face, ...changes }, this.units);
  }

  inBasis(step: Float64Array): View {
    const { size } = this;
    const none = new Float64Array(size);
    const change = new Float64Array(size * size);
    for (let i = 0; i < size; i++) {
      const row = this.change?.subarray(i * size, i * size + i + 1);
      change.set(row ? accurateProduct(row, none, step) : step.subarray(i * size, (i + 1) * size), i * size);
    }
    const vectors = this.parts.map(([high, low]) => accurateProduct(high, low, change));
    return Object.assign(Object.create(View.prototype), this, { change, vectors });
  }

  inequality(id: Id): Inequality {
    const { program, face } = this;
    if (id !== this.radiusId)
      return {
        id,
        expression: this.expression(id, -1),
        limit: program.constant(id),
        isFree: program.isFree(id) || face.tight.has(id),
      };
    const { unknowns = [], limit = 1 } = face.radius ?? {};
    const products = face.directions.flatMap((direction, c) => {
      const side: SparseVector = [[program.exact.vectors.length + c, 1 / this.scales.basis[c]]];
      return unknowns.includes(pivotOf(direction)) ? { u: side, v: side } : [];
    });
    return { id, expression: { products, values: [] }, limit: limit * Math.max(1, products.length) };
  }

  slacks(instance: Instance): Float64Array {
    const vectors = this.vectors.slice(0, Math.max(1, this.program.exact.vectors.length));
    const slacks = this.program.evaluate(innerProducts(instance, vectors), instance.values, 1);
    for (const [id, weights] of this.added)
      if (id !== CONSTANT) for (const entry of weights) slacks[id] += entry[1] * instance.values[entry[0]];
    for (let id = 0; id < slacks.length; id++) if (!this.isLive[id]) slacks[id] = Infinity;
    return slacks;
  }

  /** Proofs tend to compare each point with its neighbours and with the solution. */
  usual(): { essential: Id[]; optional: Id[] } {
    const { essential, tight } = this.face;
    const isUsual = (id: Id): boolean =>
      this.isWhole || this.program.isFree(id) || tight.has(id) || this.span(id).length === 1;
    return { essential: this.allIds.filter(isUsual), optional: essential.filter((id) => this.isLive[id]) };
  }

  /** Whether the solver is given all the conditions at once. */
  get isWhole(): boolean {
    return this.face.ids.length <= WORKING_SET.whole;
  }

  /** Whether its instances give the program's: long enough vectors for the kernel have any inner products but their squares. */
  get isFlat(): boolean {
    const { dependent, equations } = this.face;
    return dependent.length + equations.length === 0 && this.crossings.every(([, row, column]) => column < row);
  }

  span(id: Id): Span {
    return this.program.span(id);
  }

  families(): Id[][] {
    if (this.knownFamilies) return this.knownFamilies;
    const families = new Map<string, Id[]>();
    for (const id of this.face.ids) {
      const { from, to, length } = this.span(id);
      if (length === 1) continue;
      const key = `${this.program.hints.kindOf?.(id)} ${from < to}`;
      if (!families.has(key)) families.set(key, []);
      families.get(key)?.push(id);
    }
    this.knownFamilies = [...families.values()];
    return this.knownFamilies;
  }

  /** Any vectors of the program, in the model's basis. */
  inModelBasis(vectors: readonly ExactVector[]): Float64Array[] {
    const { change, face } = this;
    const parts = along(vectors, face.directions).map((vector) => inDoubleDoubles(vector, (place) => place));
    return parts.map(([high, low]) => (change ? accurateProduct(high, low, change) : high));
  }

  private expression(id: Id, sign: number): Expression {
    const { products, values } = this.program.expression(id, sign, this.vectors);
    const added = this.added.get(id)?.map(([value, weight]) => [value, sign * weight] as const);
    return { products, values: added ? [...values, ...added] : values };
  }

  /** Adds a value for each entry of the multipliers' matrix on the kernel, and for each equation. Returns their units. */
  private addEquations(lengths: readonly number[]): number[] {
    const { program, face, added } = this;
    const sizes: number[] = [];
    const places = new Map<number, number>();
    const add = (id: Id, key: number, weight: number, size: number): void => {
      if (!places.has(key)) places.set(key, program.numbers.length + sizes.push(size) - 1);
      if (!added.has(id)) added.set(id, []);
      added.get(id)?.push([places.get(key) as number, weight]);
    };
    const width = lengths.length;
    if (face.kernel.length > 0) {
      const full = this.coordinates.map((vector) => inDoubleDoubles(vector, (place) => place)[0]);
      const onKernel = kernelCells(full, width - face.kernel.length, width);
      for (const id of [CONSTANT, ...face.ids])
        for (const [key, sum] of onKernel(program.expression(id, 1, full).products))
          add(id, key, sum, lengths[key % width] * lengths[Math.floor(key / width)]);
    }
    for (const [key, value] of places) this.crossings.push([value, Math.floor(key / width), key % width]);
    const live = new Set([CONSTANT, ...face.ids]);
    for (const [at, equation] of face.equations.entries()) {
      const largest = Math.max(...Array.from(equation.values(), (weight) => Math.abs(toDouble(weight))));
      for (const [id, weight] of equation) if (live.has(id)) add(id, -1 - at, toDouble(weight), CANCELLED / largest);
    }
    return sizes;
  }
}
