import type { Kernels } from './kernels.js';
import type { Workspace } from './workspace.js';

/** The columns that `factorPanel` takes at once, as in sdp/assembly/matrix.ts. */
const PANEL = 48;

/** The kernels work on fours. */
export const padded = (count: number): number => 4 * Math.ceil(count / 4);

/** Rows that start a multiple of 512 bytes apart would compete for the same cache lines. */
const strideFor = (columns: number): number => padded(columns) + (padded(columns) % 64 === 0 ? 4 : 0);

/** The rows [from, to) in at most `count` runs of whole fours. The last come first, as they are the longest in a triangle. */
function runsOf(from: number, to: number, count: number): [from: number, to: number][] {
  const length = padded((to - from) / count);
  const runs: [number, number][] = [];
  for (let end = to; end > from; end -= length) runs.push([Math.max(from, end - length), end]);
  return runs;
}

/** Doubles in a workspace, with the operations that treat them as one long vector. */
export class Vector {
  protected readonly kernels: Kernels;
  readonly length: number;
  readonly address: number;
  private view: Float64Array = new Float64Array(0);

  constructor(
    readonly workspace: Workspace,
    length: number,
    address?: number,
  ) {
    this.kernels = workspace.kernels;
    this.length = padded(length);
    this.address = address ?? workspace.allocate(this.length);
  }

  /** Valid until the workspace next allocates. */
  get data(): Float64Array {
    if (this.view.length === 0) {
      // A window or a single row claims padding that may lie past the end of the memory.
      const { buffer } = this.workspace.memory;
      this.view = new Float64Array(buffer, this.address, Math.min(this.length, (buffer.byteLength - this.address) / 8));
    }
    return this.view;
  }

  dot(other: Vector): number {
    return this.kernels.dot(this.address, other.address, this.length);
  }

  norm(): number {
    return Math.sqrt(this.dot(this));
  }

  /** this = a·x + b·y */
  mix(a: number, x: Vector, b: number, y: Vector): void {
    this.kernels.mix(this.address, a, x.address, b, y.address, this.length);
  }

  add(factor: number, other: Vector): void {
    this.mix(1, this, factor, other);
  }

  assign(other: Vector, factor = 1): void {
    this.mix(factor, other, 0, other);
  }

  clear(): void {
    this.kernels.clear(this.address, 8 * this.length);
  }
}

/** A zero-padded, row-major matrix in a workspace: entry (i, j) is `data[i * stride + j]`. */
export class Dense extends Vector {
  constructor(
    workspace: Workspace,
    readonly rows: number,
    readonly columns: number,
    address?: number,
    readonly stride = strideFor(columns),
  ) {
    super(workspace, padded(rows) * stride, address);
  }

  static doublesFor(size: number): number {
    return padded(size) * strideFor(size);
  }

  get strideBytes(): number {
    return 8 * this.stride;
  }

  /** A window on this matrix, to use as an operand of `multiply`. */
  window(row: number, column: number, rows: number, columns: number): Dense {
    return new Dense(this.workspace, rows, columns, this.address + 8 * (row * this.stride + column), this.stride);
  }

  row(index: number): Vector {
    return new Vector(this.workspace, this.columns, this.address + index * this.strideBytes);
  }

  /** this = A·Bᵀ. Zeros at the ends of A's rows cost nothing. */
  multiply(a: Dense, b: Dense, part: 'whole' | 'lower' = 'whole'): void {
    const rows = padded(a.rows);
    const operands = [this.address, this.strideBytes, a.address, a.strideBytes, b.address, b.strideBytes];
    const shape = [padded(b.rows), padded(a.columns), Number(part === 'lower')];
    const runs = runsOf(0, rows, this.workspace.piecesFor((rows * b.rows * a.columns) / 4));
    this.workspace.callAll(
      'multiply',
      runs.map((run) => [...operands, ...run, ...shape]),
    );
  }

  /** this = (this + thisᵀ)/2 */
  symmetrise(): void {
    this.kernels.symmetrise(this.address, this.strideBytes, this.rows, 0.5, 0.5);
  }

  /** Copies the lower triangle over the upper. */
  mirror(): void {
    this.kernels.symmetrise(this.address, this.strideBytes, this.rows, 1, 0);
  }

  /** Replaces this by its Cholesky factor L. False, and spoilt, unless it was positive definite. */
  cholesky(): boolean {
    const { address, strideBytes, rows, workspace } = this;
    const end = padded(rows);
    for (let panel = 0; panel < end; panel += PANEL) {
      const below = Math.min(end, panel + PANEL);
      if (!this.kernels.factorPanel(address, strideBytes, rows, panel, panel, below)) return false;
      const runs = runsOf(below, end, workspace.piecesFor((end - below) * below * PANEL));
      workspace.callAll(
        'factorPanel',
        runs.map((run) => [address, strideBytes, rows, panel, ...run]),
      );
    }
    return true;
  }

  /** this = (LLᵀ)⁻¹ */
  invertFrom(factor: Dense, scratch: Dense): void {
    this.kernels.invertFactor(scratch.address, factor.address, this.strideBytes, this.rows);
    this.multiply(scratch, scratch, 'lower');
    this.mirror();
  }

  /** out = this·x */
  apply(x: Vector, out: Vector): void {
    this.kernels.apply(out.address, this.address, this.strideBytes, this.rows, x.address);
  }

  /** x = L⁻¹x, where this is L. */
  solveLower(x: Vector): void {
    this.kernels.solveLower(this.address, this.strideBytes, this.rows, x.address);
  }

  /** x = L⁻ᵀx, where this is L. */
  solveUpper(x: Vector): void {
    this.kernels.solveUpper(this.address, this.strideBytes, this.rows, x.address);
  }

  /** Multiplies the diagonal by 1 + share, however small that is. A zero becomes 1. */
  raiseDiagonal(share: number): void {
    const { data, stride, rows } = this;
    const target = this.workspace.precision === 'wide' && share < Number.EPSILON ? this.low().data : data;
    for (let at = 0; at < rows * (stride + 1); at += stride + 1) {
      target[at] += share * data[at];
      data[at] ||= 1;
    }
  }

  /** The small parts of wide numbers. */
  private low(): Dense {
    return new Dense(this.workspace, this.rows, this.columns, this.workspace.lowOf(this.address), this.stride);
  }

  /** Copies `source` into this matrix's top left corner. */
  paste(source: Dense): void {
    const memory = new Float64Array(this.workspace.memory.buffer);
    for (let i = 0; i < source.rows; i++) {
      const from = source.address / 8 + i * source.stride;
      memory.copyWithin(this.address / 8 + i * this.stride, from, from + source.columns);
    }
  }

  /** Fills this from row-major values without padding. */
  load(values: Float64Array): void {
    const { rows, columns, stride } = this;
    const data = new Float64Array(this.workspace.memory.buffer, this.address);
    for (let i = 0; i < rows; i++) data.set(values.subarray(i * columns, (i + 1) * columns), i * stride);
  }

  /** A row-major copy without padding. */
  save(): Float64Array {
    const { data, rows, columns, stride } = this;
    const values = new Float64Array(rows * columns);
    for (let i = 0; i < rows; i++) for (let k = 0; k < columns; k++) values[i * columns + k] = data[i * stride + k];
    return values;
  }
}
