import { Dense, Vector } from './dense.js';
import { Workspace } from './workspace.js';

/** A symmetric tridiagonal matrix: `beside[i]` joins rows i and i + 1. */
export class Tridiagonal {
  readonly diagonal: Float64Array;
  readonly beside: Float64Array;

  /** `size` may be lowered later, to speak of a leading part. */
  constructor(public size: number) {
    this.diagonal = new Float64Array(size);
    this.beside = new Float64Array(size);
  }

  /** How many eigenvalues lie below `level`, by Sturm's sequence. */
  countBelow(level: number): number {
    const { diagonal, beside, size } = this;
    let count = 0;
    let carried = 0;
    for (let i = 0; i < size; i++) {
      const pivot = diagonal[i] - level - carried || 1e-300;
      if (pivot < 0) count++;
      carried = (beside[i] * beside[i]) / pivot;
    }
    return count;
  }

  /** The least eigenvalue, from below, to within `precision`·max(|λ|, `floor`). */
  leastEigenvalue(precision: number, floor: number): number {
    const { diagonal, beside, size } = this;
    let low = Infinity;
    let high = Infinity;
    for (let i = 0; i < size; i++) {
      low = Math.min(low, diagonal[i] - Math.abs(beside[i]) - (i > 0 ? Math.abs(beside[i - 1]) : 0));
      high = Math.min(high, diagonal[i]);
    }
    while (high - low > precision * Math.max(floor, Math.abs(high))) {
      const middle = (low + high) / 2;
      if (this.countBelow(middle) > 0) high = middle;
      else low = middle;
    }
    return low;
  }
}

/** Householder's reduction of a row-major symmetric matrix to a tridiagonal one with the same eigenvalues. */
export function tridiagonalise(values: Float64Array, size: number): Tridiagonal {
  return Workspace.use((workspace) => {
    const matrix = new Dense(workspace, size, size);
    const normal = new Vector(workspace, size);
    const image = new Vector(workspace, size);
    const result = new Tridiagonal(size);
    matrix.load(values);
    for (let last = size - 1; last > 0; last--) {
      const { data } = matrix.row(last);
      const rest = matrix.window(0, 0, last, last);
      normal.clear();
      normal.data.set(data.subarray(0, last));
      const length = data[last - 1] > 0 ? -normal.norm() : normal.norm();
      result.diagonal[last] = data[last];
      result.beside[last - 1] = length;
      if (Math.abs(length) < 1e-150) continue;
      normal.data[last - 1] -= length;
      normal.assign(normal, 1 / normal.norm());
      // With H = I − 2uuᵀ and w = Au − (uᵀAu)u: HAH = A − 2uwᵀ − 2wuᵀ.
      image.clear();
      rest.apply(normal, image);
      image.add(-image.dot(normal), normal);
      for (let i = 0; i < last; i++) {
        const row = rest.row(i);
        row.add(-2 * normal.data[i], image);
        row.add(-2 * image.data[i], normal);
      }
    }
    result.diagonal[0] = matrix.data[0];
    return result;
  });
}
