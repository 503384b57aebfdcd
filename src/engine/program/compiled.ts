// An exact program's formulas in doubles, whatever basis they are then read in.

import { bitLength, toDouble } from '../../../language/numbers/rational.js';
import type { Product, SparseVector } from '../../../sdp/problem.js';
import type { Expression, Id, Span } from '../model.js';
import { CONSTANT } from '../rounding/equations.js';
import { CANCELLED } from '../settings.js';
import type { ExactProgram, ExactVector, Form, Formula, ProgramHints, Weights } from './exact.js';

interface FormInDoubles extends Expression {
  readonly constant: number;
  /** The same products multiplied out: two slots and a weight, again and again. */
  readonly pairs: Float64Array;
}

export const sparse = (weights: Weights): SparseVector => weights.map(([slot, weight]) => [slot, toDouble(weight)]);

/** Products that share a side become one, since the solver's work grows as the square of their number. */
function inDoubles({ constant, products, values }: Form): FormInDoubles {
  const sides = products.map(({ u, v }) => [sparse(u), sparse(v)]);
  const counts = new Map<string, number>();
  for (const pair of sides) for (const key of new Set(pair.map(String))) counts.set(key, (counts.get(key) ?? 0) + 1);
  const merged = new Map<string, { u: Map<number, number>; v: SparseVector }>();
  for (const [at, pair] of sides.entries()) {
    const [u, v] = pair.sort((a, b) => (counts.get(String(a)) ?? 0) - (counts.get(String(b)) ?? 0));
    const product = merged.get(String(v)) ?? { u: new Map<number, number>(), v };
    merged.set(String(v), product);
    const factor = toDouble(products[at].weight);
    for (const [slot, weight] of u) product.u.set(slot, (product.u.get(slot) ?? 0) + factor * weight);
  }
  const all = Array.from(merged.values(), ({ u, v }): Product => ({ u: [...u], v }));
  const pairs = all.flatMap(({ u, v }) => u.flatMap(([a, left]) => v.flatMap(([b, right]) => [a, b, left * right])));
  return { constant: toDouble(constant), products: all, values: sparse(values), pairs: Float64Array.from(pairs) };
}

/** Bits that are kept of a quotient, enough for two doubles even if it is 1e-150. */
const QUOTIENT_BITS = 620;

/** Each coordinate as the sum of two doubles. `placeOf` says where it goes, if anywhere. */
export function inDoubleDoubles(
  { numerators, denominator }: ExactVector,
  placeOf: (unknown: number) => number | undefined,
): [high: Float64Array, low: Float64Array] {
  let length = 0;
  for (const unknown of numerators.keys()) length = Math.max(length, 1 + (placeOf(unknown) ?? -1));
  const [high, low] = [new Float64Array(length), new Float64Array(length)];
  const excess = BigInt(Math.max(0, bitLength(denominator) - 128));
  const [divisor, shift] = [denominator >> excess, BigInt(QUOTIENT_BITS) - excess];
  for (const [unknown, numerator] of numerators) {
    const place = placeOf(unknown);
    if (place === undefined) continue;
    const quotient = (numerator << shift) / divisor;
    const head = Number(quotient);
    high[place] = head / 2 ** QUOTIENT_BITS;
    if (Number.isFinite(head)) low[place] = Number(quotient - BigInt(head)) / 2 ** QUOTIENT_BITS;
  }
  return [high, low];
}

const NEIGHBOURS: Span = { from: 0, to: 0, length: 1 };

export class CompiledProgram {
  /** The conditions, and then the entries of the matrices. */
  readonly formulas: readonly Formula[];
  readonly matrices: Id[][][];
  /** The unknown number that each value is. */
  readonly numbers: number[];
  /** Called often by whatever reads the formulas. It may throw. */
  checkpoint?: () => void;
  private readonly places: number[] = [];
  private readonly forms = new Map<Form, FormInDoubles>();
  private readonly formsById: FormInDoubles[];

  constructor(
    readonly exact: ExactProgram,
    readonly hints: ProgramHints = {},
  ) {
    const formulas: Formula[] = [...exact.conditions];
    this.matrices = exact.matrices.map(({ rows }) => rows.map((row) => row.map((entry) => formulas.push(entry) - 1)));
    this.formulas = formulas;
    this.formsById = formulas.map((formula) => this.formOf(formula));
    const used = new Set<number>();
    for (const { form, values } of [exact.objective, ...formulas])
      for (const entry of form.values) used.add(values[entry[0]]);
    // Where only differences matter the solver sets the last value to zero, and that should be the earliest, such as f*.
    this.numbers = [...used].sort((a, b) => b - a);
    for (const [place, number] of this.numbers.entries()) this.places[number] = place;
  }

  /** The formula that a multiplier weighs. The objective's weight is the constant 1. */
  formula(id: Id): Formula {
    return id === CONSTANT ? this.exact.objective : this.formulas[id];
  }

  constant(id: Id): number {
    return this.formOf(this.formula(id)).constant;
  }

  isEquality(id: Id): boolean {
    return this.exact.conditions[id]?.isEquality ?? false;
  }

  /** Whether it is an equality or an entry of a matrix. */
  isFree(id: Id): boolean {
    return this.exact.conditions[id]?.isEquality ?? true;
  }

  span(id: Id): Span {
    return (id < this.exact.conditions.length && this.hints.span?.(id)) || NEIGHBOURS;
  }

  /** Every coefficient of its forms. */
  coefficients(): number[] {
    return [...this.forms.values()].flatMap(({ constant, values, pairs }) => [
      constant,
      ...values.map((entry) => entry[1]),
      ...pairs.filter((_, at) => at % 3 === 2),
    ]);
  }

  /** The formula without its constant, times `sign`. Those of `vectors` that are empty are left out. */
  expression(id: Id, sign: number, vectors: readonly Float64Array[]): Expression {
    this.checkpoint?.();
    const formula = this.formula(id);
    const { products, values } = this.formOf(formula);
    const side = (weights: SparseVector, factor: number): SparseVector =>
      weights
        .filter((entry) => vectors[formula.vectors[entry[0]]].length > 0)
        .map((entry) => [formula.vectors[entry[0]], factor * entry[1]]);
    const sums = new Map<number, number>();
    for (const entry of values) {
      const place = this.places[formula.values[entry[0]]];
      sums.set(place, (sums.get(place) ?? 0) + sign * entry[1]);
    }
    return {
      products: products
        .map(({ u, v }) => ({ u: side(u, sign), v: side(v, 1) }))
        .filter(({ u, v }) => u.length * v.length > 0),
      values: [...sums].filter((entry) => entry[1] !== 0),
    };
  }

  /** Every formula's value, from the inner products of the vectors. `spare` places follow them. */
  evaluate(products: Float64Array, numbers: Float64Array, spare: number): Float64Array {
    const { formulas, formsById, places } = this;
    const count = Math.sqrt(products.length);
    const results = new Float64Array(formulas.length + spare);
    for (let id = 0; id < formulas.length; id++) {
      const { vectors, values } = formulas[id];
      const { constant, values: weights, pairs } = formsById[id];
      let sum = constant;
      for (let k = 0; k < weights.length; k++) sum += weights[k][1] * numbers[places[values[weights[k][0]]]];
      for (let k = 0; k < pairs.length; k += 3)
        sum += pairs[k + 2] * products[vectors[pairs[k]] * count + vectors[pairs[k + 1]]];
      results[id] = sum;
    }
    return results;
  }

  private formOf({ form }: Formula): FormInDoubles {
    if (!this.forms.has(form)) this.forms.set(form, inDoubles(form));
    return this.forms.get(form) as FormInDoubles;
  }
}

/**
 * For sums of products of `vectors`, whose coordinates from `first` on are the kernel's: the weight of each entry of the
 * Gram matrix that is in a row of the kernel, by row·width + column.
 */
export function kernelCells(
  vectors: readonly Float64Array[],
  first: number,
  width: number,
): (products: readonly Product[]) => [cell: number, weight: number][] {
  const places = vectors.map((vector) => [...vector.keys()].filter((c) => vector[c] !== 0));
  const kernelPlaces = places.map((all) => all.filter((c) => c >= first));
  const [sums, terms] = [0, 1].map(() => new Float64Array(width));
  const sideOf = (weights: SparseVector, among: readonly number[][]): SparseVector => {
    const used: number[] = [];
    for (const [at, weight] of weights) {
      for (const c of among[at]) {
        if (terms[c] === 0) used.push(c);
        sums[c] += weight * vectors[at][c];
        terms[c] += Math.abs(weight * vectors[at][c]);
      }
    }
    const side = used.filter((c) => Math.abs(sums[c]) > 1e-14 * terms[c]).map((c) => [c, sums[c]] as const);
    for (const c of used) sums[c] = terms[c] = 0;
    return side;
  };
  return (products) => {
    const cells = new Map<number, [sum: number, terms: number]>();
    for (const { u, v } of products) {
      for (const [own, other] of [
        [u, v],
        [v, u],
      ]) {
        const left = sideOf(own, kernelPlaces);
        for (const [c, b] of left.length > 0 ? sideOf(other, places) : []) {
          for (const [d, a] of left) {
            if (c > d) continue;
            const [sum, size] = cells.get(d * width + c) ?? [0, 0];
            cells.set(d * width + c, [sum + a * b, size + Math.abs(a * b)]);
          }
        }
      }
    }
    return [...cells]
      .filter(([, [sum, size]]) => Math.abs(sum) > CANCELLED * size)
      .map(([cell, [sum]]): [number, number] => [cell, sum])
      .sort((a, b) => a[0] - b[0]);
  };
}
