// What the multipliers make of a program. Its derivative in a parameter is that of the bound, and needs no solve.
import { addMultiple } from '../../engine/matrices.js';
import type { Expression, Id, Model } from '../../engine/model.js';

/** Σ multiplier·(expression − limit) − objective, as a function of the instance: ⟨matrix, Gram⟩ + ⟨values, ·⟩ − bound. */
export interface Lagrangian {
  /** Row-major, and not yet symmetric. */
  readonly matrix: Float64Array;
  readonly values: Float64Array;
  readonly bound: number;
}

/** `size` and `valueCount` are the numbers of the model's unknowns. */
export function lagrangianOf(
  model: Model,
  multipliers: readonly (readonly [Id, number])[],
  size: number,
  valueCount: number,
): Lagrangian {
  const { vectors } = model;
  const values = new Float64Array(valueCount);
  /** For each vector, the sum of those that it is multiplied with. */
  const partners = new Map<number, Float64Array>();
  const add = (factor: number, { products, values: weights }: Expression): void => {
    for (const [at, weight] of weights) values[at] += factor * weight;
    for (const { u, v } of products) {
      for (const [a, left] of u) {
        const partner = partners.get(a) ?? new Float64Array(size);
        partners.set(a, partner);
        for (const [b, right] of v) addMultiple(partner, factor * left * right, vectors[b]);
      }
    }
  };
  let bound = model.objectiveConstant ?? 0;
  add(-1, model.maximise);
  for (const [id, multiplier] of multipliers) {
    const { expression, limit } = model.inequality(id);
    add(multiplier, expression);
    bound += multiplier * limit;
  }
  const matrix = new Float64Array(size * size);
  for (const [a, partner] of partners)
    for (const [c, entry] of vectors[a].entries())
      if (entry !== 0) addMultiple(matrix.subarray(c * size), entry, partner);
  return { matrix, values, bound };
}

export const slopeBetween = (from: Lagrangian, to: Lagrangian, distance: number): Lagrangian => ({
  matrix: to.matrix.map((entry, at) => (entry - from.matrix[at]) / distance),
  values: to.values.map((entry, at) => (entry - from.values[at]) / distance),
  bound: (to.bound - from.bound) / distance,
});
