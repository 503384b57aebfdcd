import type { Dense, Vector } from '../dense/dense.js';
import type { Workspace } from '../dense/workspace.js';
import type { SparseVector } from '../problem.js';
import { expand, type RankTwoTerm } from './terms.js';

/** Terms copied into a workspace, in the layout that sdp/assembly/terms.ts reads. */
export class TermList {
  private readonly headers: number;
  private readonly records: number;
  readonly count: number;
  readonly recordCount: number;

  /**
   * With `denseVectors`, those are written out in coordinates, so a difference of two is formed once and without later
   * cancellation. Without, the terms stay as given and index the inner-product tables.
   */
  constructor(
    private readonly workspace: Workspace,
    terms: readonly RankTwoTerm[],
    size: number,
    denseVectors?: readonly ArrayLike<number>[],
  ) {
    const isDense = (side: SparseVector): boolean =>
      denseVectors !== undefined && side.some((entry) => entry[0] >= size);
    const mostRecords = (side: SparseVector): number => (isDense(side) ? size : side.length);
    const capacity = terms.reduce((sum, { u, v }) => sum + mostRecords(u) + mostRecords(v), 0);
    this.count = terms.length;
    this.headers = workspace.allocate(2 * terms.length);
    this.records = workspace.allocate(2 * capacity);

    const { buffer } = workspace.memory;
    const headers = new Int32Array(buffer, this.headers, 4 * terms.length);
    const weights = new Float64Array(buffer, this.records, 2 * capacity);
    const indices = new Int32Array(buffer, this.records, 4 * capacity);
    const coordinates = new Float64Array(size);
    let next = 0;
    const record = (index: number, weight: number): void => {
      weights[2 * next] = weight;
      indices[4 * next++ + 2] = index;
    };
    const write = (side: SparseVector): number => {
      if (denseVectors && isDense(side)) {
        expand(side, denseVectors, coordinates);
        for (let i = 0; i < size; i++) if (coordinates[i] !== 0) record(i, coordinates[i]);
      } else {
        for (const entry of side) record(entry[0], entry[1]);
      }
      return next;
    };
    terms.forEach(({ variable, u, v }, t) => {
      headers[4 * t] = variable;
      headers[4 * t + 1] = next;
      headers[4 * t + 2] = write(u);
      headers[4 * t + 3] = write(v);
    });
    this.recordCount = next;
  }

  /** out = Σ x[variable]·sym(u vᵀ) */
  combine(x: Vector, out: Dense): void {
    out.clear();
    this.workspace.kernels.addTerms(out.address, out.strideBytes, this.headers, this.count, this.records, x.address);
    out.symmetrise();
  }

  /** out[variable] += uᵀWv, over the first `count` terms. */
  pair(w: Dense, out: Vector, count = this.count): void {
    this.workspace.kernels.pairTerms(out.address, w.address, w.strideBytes, this.headers, count, this.records);
  }

  /** Adds the Schur entries of each run of terms with all up to it. A run holds whole variables, and has its own scratch. */
  addSchurRows(runs: readonly { from: number; to: number }[], schur: Dense, p: Dense, q: Dense, scratch: Dense): void {
    const tables = [this.headers, this.records, p.address, q.address, p.strideBytes, p.rows];
    this.workspace.callAll(
      'addSchurRows',
      runs.map(({ from, to }, k) => [schur.address, schur.strideBytes, from, to, ...tables, scratch.row(k).address]),
    );
  }
}
