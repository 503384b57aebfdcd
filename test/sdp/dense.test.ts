import fc from 'fast-check';
import { CholeskyDecomposition, EigenvalueDecomposition, inverse, Matrix } from 'ml-matrix';
import { expect, test } from 'vitest';
import { Dense } from '../../sdp/dense/dense.js';
import { tridiagonalise } from '../../sdp/dense/tridiagonal.js';
import { Workspace } from '../../sdp/dense/workspace.js';
import { expectNear } from '../helpers.js';

const size = fc.integer({ min: 1, max: 70 });
const patternless = (rows, columns, seed) =>
  Matrix.zeros(rows, columns).apply(function (i, j) {
    this.set(i, j, Math.sin(seed + 7 * i * i + 3 * j * j * j + i * j));
  });

function loaded(workspace, matrix) {
  const dense = new Dense(workspace, matrix.rows, matrix.columns);
  dense.load(Float64Array.from(matrix.to1DArray()));
  return dense;
}

test('the product agrees with ml-matrix at any size, with zeros at the ends of rows or without', () => {
  fc.assert(
    fc.property(size, size, size, fc.constantFrom(-1, 0, 1), (rows, inner, columns, side) => {
      const a = patternless(rows, inner, 1).apply(function (i, j) {
        if (side * (i - j) > 0) this.set(i, j, 0);
      });
      const b = patternless(columns, inner, 2);
      Workspace.use((workspace) => {
        const product = new Dense(workspace, rows, columns);
        product.multiply(loaded(workspace, a), loaded(workspace, b));
        expectNear(product.save(), a.mmul(b.transpose()).to1DArray(), 1e-12);
      });
    }),
  );
});

test('the Cholesky factor and the inverse agree with ml-matrix', () => {
  fc.assert(
    fc.property(size, (n) => {
      const half = patternless(n, n, 3);
      const matrix = half.mmul(half.transpose()).add(Matrix.eye(n));
      Workspace.use((workspace) => {
        const [factor, inverted, scratch] = [0, 1, 2].map(() => loaded(workspace, matrix));
        expect(factor.cholesky()).toBe(true);
        expectNear(factor.save(), new CholeskyDecomposition(matrix).lowerTriangularMatrix.to1DArray(), 1e-11);
        inverted.invertFrom(factor, scratch);
        expectNear(inverted.save(), inverse(matrix).to1DArray(), 1e-11);
      });
    }),
    { numRuns: 25 },
  );
});

test.each([
  [
    [
      [1, 2],
      [2, 1],
    ],
  ],
  [[[0]]],
  [[[NaN]]],
  [[[Infinity]]],
  [
    [
      [1, 0, 0],
      [0, 1, 0],
      [0, 0, -1e-300],
    ],
  ],
])('Cholesky refuses %j', (rows) => {
  expect(Workspace.use((workspace) => loaded(workspace, new Matrix(rows)).cholesky())).toBe(false);
});

test('the least eigenvalue and the count of negative ones agree with ml-matrix', () => {
  fc.assert(
    fc.property(size, (n) => {
      const half = patternless(n, n, 4);
      const matrix = half.add(half.transpose());
      const { realEigenvalues } = new EigenvalueDecomposition(matrix, { assumeSymmetric: true });
      const reduced = tridiagonalise(Float64Array.from(matrix.to1DArray()), n);
      expect(reduced.leastEigenvalue(1e-12, 1)).toBeCloseTo(Math.min(...realEigenvalues), 9);
      expect(reduced.countBelow(0.01)).toBe(realEigenvalues.filter((value) => value < 0.01).length);
    }),
    { numRuns: 25 },
  );
});

test('a request beyond the address space is a clear error', () => {
  expect(() => Workspace.use((workspace) => workspace.allocate(2 ** 30))).toThrow(/out of memory/);
});
