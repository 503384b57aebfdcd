import { SdpError } from './errors.js';

/** The non-zero entries of a vector, as `[index, value]` with indices from 0. Repeats add up. */
export type SparseVector = readonly (readonly [index: number, value: number])[];

/** Σ weight·vectors[index], as `size` coordinates. */
export function weightedSum(weights: SparseVector, vectors: readonly ArrayLike<number>[], size: number): Float64Array {
  const sum = new Float64Array(size);
  for (const entry of weights) {
    const vector = vectors[entry[0]];
    for (let i = 0; i < vector.length; i++) sum[i] += entry[1] * vector[i];
  }
  return sum;
}

/** The solutions of linear equalities, as x = origin + Z·w with `free` entries in w. */
export interface AffineSet {
  readonly origin: readonly number[];
  /** The rows of Z. */
  readonly rows: readonly SparseVector[];
  /** The variable that each entry of w is. */
  readonly free: readonly number[];
}

/** The matrix (u vᵀ + v uᵀ)/2. Both `u` and `v` are weights on the block's shared `vectors`. */
export interface Product {
  readonly u: SparseVector;
  readonly v: SparseVector;
}

/** A symmetric matrix: the sum of its sparse entries and its low-rank products. */
export interface SymmetricMatrix {
  /** Each sets both (row, column) and (column, row). Repeats add up. */
  readonly entries?: readonly (readonly [row: number, column: number, value: number])[];
  readonly products?: readonly Product[];
}

/** The constraint that Σ x_k·matrices[k] − constant is positive semidefinite. */
export interface SemidefiniteBlock {
  readonly kind: 'semidefinite';
  readonly size: number;
  /** The vectors that products refer to. One shorter than `size` ends in zeros. */
  readonly vectors?: readonly ArrayLike<number>[];
  readonly constant: SymmetricMatrix;
  /** One for each variable; a missing one is zero. */
  readonly matrices: readonly (SymmetricMatrix | undefined)[];
}

/** The constraint that Σ x_k·matrices[k] − constant ≥ 0, with diagonal matrices written as vectors. */
export interface NonnegativeBlock {
  readonly kind: 'nonnegative';
  readonly size: number;
  readonly constant: SparseVector;
  /** One for each variable; a missing one is zero. */
  readonly matrices: readonly (SparseVector | undefined)[];
}

/** The linear equalities Σ x_k·matrices[k] − constant = 0. In the dual, the block's entries are free scalars. */
export interface ZeroBlock extends Omit<NonnegativeBlock, 'kind'> {
  readonly kind: 'zero';
}

/** One diagonal block of the matrix inequality. */
export type Block = SemidefiniteBlock | NonnegativeBlock | ZeroBlock;

export type ConeBlock = SemidefiniteBlock | NonnegativeBlock;

/** A program as the interior-point method takes it: cones that have an interior, and equalities already solved. */
export interface ConicProblem {
  readonly objective: readonly number[];
  readonly blocks: readonly ConeBlock[];
  readonly affine?: AffineSet;
}

/** The same data with equalities read as inequalities, for computing S and F_k•Y of a whole program. */
export const asConic = ({ objective, blocks }: SdpProblem): ConicProblem => ({
  objective,
  blocks: blocks.map((block) => (block.kind === 'zero' ? { ...block, kind: 'nonnegative' } : block)),
});

/** The largest absolute value, or 0 if there is none. */
export function largestSize(values: Iterable<number>): number {
  let largest = 0;
  for (const value of values) largest = Math.max(largest, Math.abs(value));
  return largest;
}

/** How many numbers a block of S or Y has. */
export const lengthOf = ({ kind, size }: BlockShape): number => (kind === 'semidefinite' ? size * size : size);

/** A linear block row by row, each in ascending order of variable and with repeats added up. */
export function rowsOf({ size, matrices }: NonnegativeBlock): SparseVector[] {
  const rows = Array.from({ length: size }, (): [number, number][] => []);
  matrices.forEach((vector = [], k) => {
    for (const entry of vector) {
      const last = rows[entry[0]].at(-1);
      if (last?.[0] === k) last[1] += entry[1];
      else rows[entry[0]].push([k, entry[1]]);
    }
  });
  return rows;
}

/**
 * A semidefinite program in SDPA's form, with F_0 the blocks' constants and F_k their matrices.
 * Primal: minimise c·x subject to S = Σ x_k F_k − F_0 ⪰ 0.
 * Dual: maximise F_0•Y subject to F_k•Y = c_k and Y ⪰ 0.
 */
export interface SdpProblem {
  /** c, with one entry for each variable. */
  readonly objective: readonly number[];
  readonly blocks: readonly Block[];
}

/** The largest problem that the solver takes. Beyond these it would not fit in WebAssembly's 4 GiB. */
const SDP_LIMITS = {
  variables: 15_000,
  blocks: 20_000,
  /** The sum over blocks of size² (semidefinite) or size (non-negative). */
  cells: 25_000_000,
} as const;

export type BlockShape = Pick<Block, 'kind' | 'size'>;

export function checkShapes(variables: number, blocks: readonly BlockShape[]): void {
  if (variables < 1) throw new SdpError('invalid', 'the problem has no variables');
  if (blocks.length < 1) throw new SdpError('invalid', 'the problem has no blocks');
  for (const [index, { kind, size }] of blocks.entries()) {
    if (kind !== 'semidefinite' && kind !== 'nonnegative' && kind !== 'zero') {
      throw new SdpError(
        'invalid',
        `block ${index + 1} is of kind "${kind}"; use "semidefinite", "nonnegative" or "zero"`,
      );
    }
    if (!Number.isInteger(size) || size < 1) throw new SdpError('invalid', `block ${index + 1} has size ${size}`);
  }
}

/** Refuses a problem that is too large, from its dimensions alone. */
export function checkLimits(variables: number, blocks: readonly BlockShape[]): void {
  checkCount('variables', variables);
  checkCount('blocks', blocks.length);
  checkCount(
    'cells',
    blocks.reduce((sum, block) => sum + lengthOf(block), 0),
  );
}

export function checkCount(what: keyof typeof SDP_LIMITS, count: number): void {
  if (count <= SDP_LIMITS[what]) return;
  const noun = what === 'cells' ? 'matrix cells' : what;
  throw new SdpError(
    'limit',
    `the SDP has ${count} ${noun}, above the limit of ${SDP_LIMITS[what]}; use a larger solver`,
  );
}

/** Refuses a malformed problem, since the kernels trust every index they are given. */
export function checkData({ objective, blocks }: SdpProblem): void {
  checkShapes(objective.length, blocks);
  if (!objective.every(Number.isFinite))
    throw new SdpError('invalid', 'the objective holds a value that is not finite');
  for (const [index, block] of blocks.entries()) {
    const fault = faultIn(block, objective.length);
    if (fault) throw new SdpError('invalid', `block ${index + 1} has ${fault}`);
  }
}

const inRange = (index: number, size: number): boolean => Number.isInteger(index) && index >= 0 && index < size;

function isFiniteVector(vector: ArrayLike<number>): boolean {
  for (let i = 0; i < vector.length; i++) if (!Number.isFinite(vector[i])) return false;
  return true;
}

const fits = (vector: SparseVector, size: number): boolean =>
  vector.every((entry) => inRange(entry[0], size) && Number.isFinite(entry[1]));

function faultIn(block: Block, variables: number): string | undefined {
  const { size } = block;
  const badEntry = 'an index out of range or a value that is not finite';
  if (block.matrices.length > variables) return `${block.matrices.length} matrices for ${variables} variables`;
  if (block.kind !== 'semidefinite') {
    return fits(block.constant, size) && block.matrices.every((vector = []) => fits(vector, size))
      ? undefined
      : badEntry;
  }
  const { vectors = [] } = block;
  if (vectors.some((vector) => vector.length > size || !isFiniteVector(vector))) {
    return 'a vector that is too long or not finite';
  }
  const isSound = ({ entries = [], products = [] }: SymmetricMatrix = {}): boolean =>
    entries.every((entry) => inRange(entry[0], size) && inRange(entry[1], size) && Number.isFinite(entry[2])) &&
    products.every(({ u, v }) => fits(u, vectors.length) && fits(v, vectors.length));
  return isSound(block.constant) && block.matrices.every(isSound) ? undefined : badEntry;
}

/** Roughly how many multiply-adds an iteration of the solver takes. */
export function iterationWork({ objective: { length }, blocks }: Pick<SdpProblem, 'objective' | 'blocks'>): number {
  const sizes = blocks.map(({ kind, size }) => (kind === 'semidefinite' ? size : 0));
  return sizes.reduce((sum, size) => sum + 20 * size ** 3, length ** 3 / 6 + 2 * length ** 2 * largestSize(sizes));
}
