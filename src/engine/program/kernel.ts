// Exact directions for a kernel. Its entries can be long fractions, but it is where some of the program's own vectors are zero.
import { ONE } from '../../../language/numbers/rational.js';
import { type SparseVector, weightedSum } from '../../../sdp/problem.js';
import { addMultiple, dot } from '../matrices.js';
import { Echelon, type ExactEquation } from '../rounding/equations.js';
import { sparse } from './compiled.js';
import type { Weights } from './exact.js';
import { sideOf } from './round-multipliers.js';
import { type Direction, pivotOf, type View } from './view.js';

/** The directions along which all these `sides` are zero. The view's own must be basis vectors. Pivots are the earliest. */
export function complementOf({ face: { directions } }: View, sides: readonly ExactEquation[]): Direction[] {
  const echelon = new Echelon();
  for (const side of sides)
    echelon.add(new Map([...side].filter(([place]) => place < directions.length)), (place) => -place);
  return [...directions.keys()]
    .filter((place) => !echelon.rows.has(place))
    .map((free) => echelon.solve(new Map([[free, ONE]])))
    .map((solved) => new Map(Array.from(solved, ([place, weight]) => [pivotOf(directions[place]), weight])));
}

const DIFFERENCE: Weights = [
  [0, ONE],
  [1, ONE.negated()],
];
const lengthOf = (vector: Float64Array): number => Math.sqrt(dot(vector, vector));

/**
 * The exact form of the space that `nulls` span, in the view's units, if enough sides of conditions and differences of
 * vectors are at right angles to it, to within `tolerance`.
 */
export function kernelNear(view: View, nulls: readonly Float64Array[], tolerance: number): Direction[] | undefined {
  const { program, face, scales, size } = view;
  const vectors = view.vectors.map((vector) => vector.map((entry, c) => entry * scales.basis[c]));
  const images = program.exact.vectors.map((_, at) =>
    nulls.reduce((sum, n, k) => sum + dot(vectors[at], n) / (k + Math.PI), 0),
  );
  const order = [...images.keys()].sort((a, b) => images[a] - images[b]);
  const candidates = [
    ...order.map((at) => ({ weights: DIFFERENCE.slice(0, 1), slots: [at] })),
    ...order.slice(1).map((at, k) => ({ weights: DIFFERENCE, slots: [at, order[k]] })),
    ...face.ids.flatMap((id) => {
      const { form, vectors: slots } = program.formula(id);
      return form.products.flatMap(({ u, v }) => [u, v].map((weights) => ({ weights, slots })));
    }),
  ];
  const axes: Float64Array[] = [];
  const sides = candidates.flatMap(({ weights, slots }) => {
    if (axes.length === size - nulls.length) return [];
    const terms: SparseVector = sparse(weights).map(([slot, weight]) => [slots[slot], weight]);
    const side = weightedSum(terms, vectors, size);
    const length = lengthOf(side);
    if (nulls.some((n) => Math.abs(dot(side, n)) > tolerance * length * lengthOf(n))) return [];
    for (const axis of [...axes, ...axes]) addMultiple(side, -dot(axis, side), axis);
    const rest = lengthOf(side);
    if (!(rest > Math.sqrt(tolerance) * length)) return [];
    axes.push(side.map((entry) => entry / rest));
    return sideOf(weights, slots, view.coordinates);
  });
  return sides.length === size - nulls.length ? complementOf(view, sides) : undefined;
}
