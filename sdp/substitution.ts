import { Dense, Vector } from './dense/dense.js';
import { SparseRows } from './dense/sparse-rows.js';
import type { Workspace } from './dense/workspace.js';
import type { AffineSet, SparseVector } from './problem.js';

/**
 * Lets the solver work in w while the matrices stay those of x. Adding matrices together would lose their low rank, so
 * it is the Schur matrix that is transformed, to ZᵀMZ.
 */
export class Substitution {
  readonly origin: Vector;
  /** Room for one x. */
  readonly x: Vector;
  private readonly z: SparseRows;
  readonly whole: Dense;
  /** Copies of the rows of M for the variables that are not free, and where each row of M is to be read. */
  private readonly solvedRows: (readonly [copy: Vector, row: Vector])[];
  private readonly addresses: number[];
  /** Zᵀ, in both forms. */
  private readonly columns: SparseVector[];
  private readonly transposed: SparseRows;
  private readonly half: Vector;

  constructor(
    private readonly workspace: Workspace,
    readonly set: AffineSet,
  ) {
    const { length } = set.origin;
    this.origin = new Vector(workspace, length);
    this.x = new Vector(workspace, length);
    this.z = new SparseRows(workspace, set.rows);
    this.whole = new Dense(workspace, length, length);
    this.half = new Vector(workspace, length);
    const columns = set.free.map((): [number, number][] => []);
    for (const [k, row] of set.rows.entries()) for (const [free, weight] of row) columns[free].push([k, weight]);
    this.columns = columns;
    this.transposed = new SparseRows(workspace, columns);
    const free = new Set(set.free);
    const copies = set.rows.map((row, k) =>
      free.has(k) || row.length === 0 ? undefined : new Vector(workspace, length),
    );
    this.solvedRows = copies.flatMap((copy, k) => (copy ? [[copy, this.whole.row(k)] as const] : []));
    this.addresses = copies.map((copy, k) => (copy ?? this.whole.row(k)).address);
    this.origin.data.set(set.origin);
  }

  /** Z·w, valid until the next call. */
  expand(w: Vector): Vector {
    this.z.gather(w, this.x);
    return this.x;
  }

  /** out = Zᵀ·values */
  contract(values: Vector, out: Vector): void {
    out.clear();
    this.z.scatter(values, out);
  }

  /** `form` writes the lower triangle of M. `out` may be a corner of `whole`, since no free variable moves to a later row. */
  formSchur(form: (whole: Dense) => void, out: Dense): void {
    const { whole, half, workspace } = this;
    form(whole);
    whole.mirror();
    for (const [copy, row] of this.solvedRows) copy.assign(row);
    this.columns.forEach((column, i) => {
      column.forEach(([k, weight], term) => {
        const row = this.addresses[k];
        // The first term overwrites the sum, whatever it held.
        workspace.kernels.mix(half.address, weight, row, Math.sign(term), term > 0 ? half.address : row, half.length);
      });
      this.transposed.gather(half, out.row(i), i + 1);
    });
  }
}
