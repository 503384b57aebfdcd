import { Dense, type Vector } from '../dense/dense.js';
import { Lanczos } from '../dense/lanczos.js';
import type { Workspace } from '../dense/workspace.js';
import type { SemidefiniteBlock } from '../problem.js';
import type { Cone } from './cone.js';
import { InnerProducts } from './inner-products.js';
import { TermList } from './term-list.js';
import { type RankTwoTerm, termsOf } from './terms.js';

/** The terms [from, to) that make up one variable's matrix. */
interface Span {
  readonly variable: number;
  readonly from: number;
  to: number;
}

/** A matrix product does about this many multiply-adds in the time of one table look-up. */
const PRODUCT_SPEED = 8;

export class SemidefiniteCone implements Cone {
  private readonly size: number;
  private readonly constant: TermList;
  private readonly coordinates: TermList;
  private readonly tabled: TermList;
  private readonly heavy: Span[];
  /** The other terms, in runs that may be taken at the same time. */
  private readonly batches: Span[][];
  private readonly tables: readonly [InnerProducts, InnerProducts];
  private readonly gathered: Dense;
  private readonly lanczos: Lanczos;
  private readonly products?: readonly [Dense, Dense];

  /** `selector` has one entry for each variable, and is all zeros between calls. */
  constructor(
    workspace: Workspace,
    block: SemidefiniteBlock,
    private readonly selector: Vector,
  ) {
    const { size } = block;
    const { constant, terms, denseVectors } = termsOf(block);
    this.size = size;
    this.constant = new TermList(workspace, constant, size, denseVectors);
    this.coordinates = new TermList(workspace, terms, size, denseVectors);
    // In double-double, the tables would not be those of the coordinates as they were rounded.
    const tabledVectors = workspace.precision === 'wide' ? [] : denseVectors;
    this.tabled = tabledVectors.length > 0 ? new TermList(workspace, terms, size) : this.coordinates;
    const spans = spansOf(terms);
    const pieces = workspace.piecesFor(4 * terms.length * this.tabled.recordCount);
    this.heavy = spans.filter((span) => this.isHeavy(span));
    const runs = joined(
      spans.filter((span) => !this.isHeavy(span)),
      terms.length / pieces,
    ).reverse();
    this.batches = Array.from({ length: Math.ceil(runs.length / pieces) }, (_, k) =>
      runs.slice(k * pieces, (k + 1) * pieces),
    );
    const vectors = new Dense(workspace, tabledVectors.length, size);
    for (const [r, vector] of tabledVectors.entries()) vectors.data.set(vector, r * vectors.stride);
    this.tables = [new InnerProducts(vectors), new InnerProducts(vectors)];
    this.gathered = new Dense(workspace, pieces, 4 * (size + denseVectors.length + 1));
    this.lanczos = new Lanczos(workspace, size);
    if (this.heavy.length > 0) {
      this.products = [new Dense(workspace, size, size), new Dense(workspace, size, size)];
    }
  }

  loadConstant(out: Dense): void {
    this.select(this.constant, 0, out);
  }

  combine(x: Vector, out: Dense): void {
    this.coordinates.combine(x, out);
  }

  pair(w: Dense, out: Vector): void {
    this.coordinates.pair(w, out);
  }

  addIdentity({ data, stride }: Dense, factor: number): void {
    for (let i = 0; i < this.size; i++) data[i * stride + i] += factor;
  }

  factorise(matrix: Dense): boolean {
    return matrix.cholesky();
  }

  invert(factor: Dense, out: Dense, scratch: Dense): void {
    out.invertFrom(factor, scratch);
  }

  multiply(a: Dense, b: Dense, out: Dense): void {
    out.multiply(a, b);
  }

  symmetrise(matrix: Dense): void {
    matrix.symmetrise();
  }

  longestStep(factor: Dense, direction: Dense): number {
    return 1 / Math.max(0, -this.lanczos.leastEigenvalue(factor, direction));
  }

  addSchur(y: Dense, inverse: Dense, schur: Dense): void {
    const p = this.tables[0].of(y);
    const q = this.tables[1].of(inverse);
    for (const runs of this.batches) this.tabled.addSchurRows(runs, schur, p, q, this.gathered);
    if (!this.products) return;
    const [matrix, half] = this.products;
    for (const { variable, to } of this.heavy) {
      this.select(this.coordinates, variable, matrix);
      half.multiply(inverse, matrix);
      matrix.multiply(y, half);
      matrix.symmetrise();
      this.coordinates.pair(matrix, schur.row(variable), to);
    }
  }

  /** Whether a matrix has so many terms that forming Y F S⁻¹ outright is cheaper. */
  private isHeavy({ from, to }: Span): boolean {
    const byTerms = (to - from) * this.tabled.recordCount;
    return byTerms > 2 * this.coordinates.recordCount + (4 * this.size ** 3) / PRODUCT_SPEED;
  }

  private select(list: TermList, variable: number, out: Dense): void {
    this.selector.data[variable] = 1;
    list.combine(this.selector, out);
    this.selector.data[variable] = 0;
  }
}

/** Joins adjacent spans, until each has `length` terms. */
function joined(spans: readonly Span[], length: number): Span[] {
  const runs: Span[] = [];
  for (const span of spans) {
    const last = runs.at(-1);
    if (last?.to === span.from && last.to - last.from < length) last.to = span.to;
    else runs.push({ ...span });
  }
  return runs;
}

function spansOf(terms: readonly RankTwoTerm[]): Span[] {
  const spans: Span[] = [];
  terms.forEach(({ variable }, t) => {
    if (spans.at(-1)?.variable !== variable) spans.push({ variable, from: t, to: t });
    spans[spans.length - 1].to++;
  });
  return spans;
}
