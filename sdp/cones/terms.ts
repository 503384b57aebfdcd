// Sparse entries and low-rank products both become terms sym(u vᵀ), so one code path serves them.
import type { SemidefiniteBlock, SparseVector, SymmetricMatrix } from '../problem.js';

/** Indices below the block's size are coordinates; index size + r is the r-th dense vector. */
export interface RankTwoTerm {
  readonly variable: number;
  readonly u: SparseVector;
  readonly v: SparseVector;
}

export interface BlockTerms {
  readonly constant: RankTwoTerm[];
  /** In ascending order of variable. */
  readonly terms: RankTwoTerm[];
  readonly denseVectors: ArrayLike<number>[];
}

/** A shared vector with no more non-zeros than this is cheaper as coordinates than as a row of the tables. */
const MOST_SPARSE = 2;

export function termsOf({ size, vectors = [], constant, matrices }: SemidefiniteBlock): BlockTerms {
  const denseVectors: ArrayLike<number>[] = [];
  const resolved = vectors.map((vector): SparseVector => {
    const entries: [number, number][] = [];
    for (let i = 0; i < vector.length && entries.length <= MOST_SPARSE; i++) {
      if (vector[i] !== 0) entries.push([i, vector[i]]);
    }
    return entries.length <= MOST_SPARSE ? entries : [[size + denseVectors.push(vector) - 1, 1]];
  });
  const resolve = (weights: SparseVector): SparseVector => {
    const result: [number, number][] = [];
    for (const weight of weights)
      for (const entry of resolved[weight[0]]) result.push([entry[0], weight[1] * entry[1]]);
    return result;
  };
  const convert = ({ entries = [], products = [] }: SymmetricMatrix = {}, variable: number): RankTwoTerm[] => [
    ...products.map(({ u, v }) => ({ variable, u: resolve(u), v: resolve(v) })),
    ...groupByLine(entries, variable),
  ];
  return { constant: convert(constant, 0), terms: matrices.flatMap(convert), denseVectors };
}

/** Gives each entry to the fuller of its row and its column, which keeps the terms few. */
function groupByLine(entries: NonNullable<SymmetricMatrix['entries']>, variable: number): RankTwoTerm[] {
  if (entries.length === 0) return [];
  const counts: number[] = [];
  for (const entry of entries) {
    counts[entry[0]] = (counts[entry[0]] ?? 0) + 1;
    counts[entry[1]] = (counts[entry[1]] ?? 0) + 1;
  }
  const lines = new Map<number, [number, number][]>();
  for (const [row, column, value] of entries) {
    const line = counts[row] >= counts[column] ? row : column;
    if (!lines.has(line)) lines.set(line, []);
    lines.get(line)?.push([row + column - line, row === column ? value : 2 * value]);
  }
  return Array.from(lines, ([line, v]) => ({ variable, u: [[line, 1]], v }));
}

/** Writes the coordinates of `weights` to `out`, whose length is the block's size. */
export function expand(weights: SparseVector, denseVectors: readonly ArrayLike<number>[], out: Float64Array): void {
  out.fill(0);
  for (const entry of weights) {
    const weight = entry[1];
    if (entry[0] < out.length) {
      out[entry[0]] += weight;
    } else {
      const vector = denseVectors[entry[0] - out.length];
      for (let i = 0; i < vector.length; i++) out[i] += weight * vector[i];
    }
  }
}
