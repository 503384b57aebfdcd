// What the presolve has learnt: which rows and columns of S are left, and which of its entries must be zero.
import type {
  AffineSet,
  Block,
  ConeBlock,
  ConicProblem,
  SdpProblem,
  SparseVector,
  SymmetricMatrix,
} from '../problem.js';
import { type Cell, cellsOf, diagonalOf } from './cells.js';
import { Elimination, type Equation, ONE } from './elimination.js';

/** An equation on x: that an entry of S is zero, or, with no cell, that a variable which changes nothing is. */
export interface Equality {
  readonly equation: Equation;
  readonly cell?: Cell;
}

/** A matrix W with W•S = 0 for every x, whose part within `kept` is diagonal and not negative. So S is zero there. */
export interface Exposure {
  readonly entries: readonly (Cell & { readonly weight: number })[];
  readonly kept: readonly (readonly number[])[];
}

export class Face {
  /** For each block, the rows that are left. A block of equalities has none. */
  kept: (readonly number[])[];
  /** For each block, the rows that were taken out because they must be zero. */
  readonly vanished: number[][];
  readonly equalities: Equality[] = [];
  readonly exposures: Exposure[] = [];
  private elimination?: Elimination;
  private reducedProblem?: ConicProblem;

  constructor(readonly problem: SdpProblem) {
    this.kept = problem.blocks.map(({ kind, size }) => (kind === 'zero' ? [] : [...Array(size).keys()]));
    this.vanished = problem.blocks.map(() => []);
    for (const [block, data] of problem.blocks.entries()) {
      if (data.kind !== 'zero') continue;
      // In the block's order, so that a caller can tell which of several dependent equalities gets no multiplier.
      for (const [row, equation] of [...diagonalOf(data)].sort(([a], [b]) => a - b))
        this.equalities.push({ equation, cell: { block, row, column: row } });
    }
  }

  /** The equalities, solved. */
  get solved(): Elimination {
    this.elimination ??= new Elimination(this.equalities.map(({ equation }) => equation));
    return this.elimination;
  }

  /** The blocks that have rows left, by their numbers. */
  get liveBlocks(): number[] {
    return [...this.kept.keys()].filter((b) => this.kept[b].length > 0);
  }

  get reduced(): ConicProblem {
    if (this.reducedProblem) return this.reducedProblem;
    const blocks = this.liveBlocks.map((b) => restricted(this.problem.blocks[b], this.kept[b]));
    // The method needs some cone, and 1 ≥ 0 changes nothing.
    if (blocks.length === 0) blocks.push({ kind: 'nonnegative', size: 1, constant: [[0, -1]], matrices: [] });
    this.reducedProblem = { objective: this.problem.objective, blocks, affine: this.affineSet() };
    return this.reducedProblem;
  }

  /** Takes out rows that say nothing which the others do not. */
  drop(block: number, rows: ReadonlySet<number>): void {
    this.kept = this.kept.with(
      block,
      this.kept[block].filter((row) => !rows.has(row)),
    );
    this.reducedProblem = undefined;
  }

  impose(equality: Equality): void {
    this.equalities.push(equality);
    this.elimination = undefined;
    this.reducedProblem = undefined;
  }

  /** Takes out the rows whose diagonal entries are exposed, and requires them to be zero. */
  expose(entries: Exposure['entries']): void {
    this.exposures.push({ entries, kept: this.kept });
    for (const block of new Set(entries.map((entry) => entry.block))) {
      const kept = new Set(this.kept[block]);
      const rows = new Set(
        entries.flatMap((entry) =>
          entry.block === block && entry.row === entry.column && kept.has(entry.row) ? entry.row : [],
        ),
      );
      if (rows.size > 0) this.vanish(block, rows);
    }
  }

  /** Takes out rows, and requires them to be zero. */
  vanish(block: number, rows: ReadonlySet<number>): void {
    const data = this.problem.blocks[block];
    const kept = new Set(this.kept[block]);
    const keyOf = (row: number, column: number): number | undefined =>
      rows.has(row) && kept.has(column) && (column <= row || !rows.has(column)) ? row * data.size + column : undefined;
    for (const [key, equation] of cellsOf(data, keyOf, rows))
      this.impose({ equation, cell: { block, row: Math.floor(key / data.size), column: key % data.size } });
    this.drop(block, rows);
    for (const row of rows) this.vanished[block].push(row);
  }

  private affineSet(): AffineSet | undefined {
    const { solved } = this;
    if (solved.solved.size === 0) return undefined;
    const variables = [...this.problem.objective.keys()];
    const free = variables.filter((k) => !solved.solved.has(k));
    const places = new Map(free.map((k, place) => [k, place]));
    const sums = variables.map((k) => solved.sumFor(k));
    return {
      free,
      origin: sums.map((sum) => sum.find(([unknown]) => unknown === ONE)?.[1] ?? 0),
      rows: sums.map((sum) =>
        sum.filter(([unknown]) => unknown !== ONE).map(([unknown, weight]) => [places.get(unknown) as number, weight]),
      ),
    };
  }
}

/** A block with only some of its rows and columns. Products stay products. */
function restricted(block: Block, kept: readonly number[]): ConeBlock {
  if (kept.length === block.size) return block as ConeBlock;
  const size = kept.length;
  const places = new Int32Array(block.size).fill(-1);
  for (const [place, row] of kept.entries()) places[row] = place;
  if (block.kind !== 'semidefinite') {
    const vector = (entries: SparseVector = []): SparseVector =>
      entries.filter(([i]) => places[i] >= 0).map(([i, value]) => [places[i], value]);
    return { kind: 'nonnegative', size, constant: vector(block.constant), matrices: block.matrices.map(vector) };
  }
  const matrix = ({ entries = [], products }: SymmetricMatrix = {}): SymmetricMatrix => ({
    entries: entries
      .filter(([i, j]) => places[i] >= 0 && places[j] >= 0)
      .map(([i, j, value]) => [places[i], places[j], value]),
    products,
  });
  const vectors = block.vectors?.map((vector) => Float64Array.from(kept, (row) => vector[row] ?? 0));
  return {
    kind: 'semidefinite',
    size,
    vectors,
    constant: matrix(block.constant),
    matrices: block.matrices.map(matrix),
  };
}
