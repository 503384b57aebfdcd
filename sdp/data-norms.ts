import type { BlockMatrix, BlockSpace } from './block-space.js';
import type { Vector } from './dense/dense.js';

const PROBES = 4;
/** Each row of a probe is a stretch of one random pool, starting at one of this many places. */
const OFFSETS = 256;

/** Numbers between −1.5 and 1.5 that are the same in each run. */
export function patternless(): () => number {
  let state = 20170101;
  return () => {
    // The remainder, without %, which is slow beyond 32 bits.
    state = state * 48271 - Math.floor((state * 48271) / 2147483647) * 2147483647;
    return 3 * (state / 2147483647 - 0.5);
  };
}

/** The sizes of a problem's data, against which errors are judged and the start is chosen. */
export class DataNorms {
  readonly objective: number;
  readonly constant: number;
  /** Estimates of ‖F_k‖, or `ofZero` for a matrix that is zero. */
  readonly matrices: Float64Array;

  /** Estimates ‖F_k‖² as the mean of (F_k•W)² over a few patternless W, whatever form the F_k are given in. */
  constructor(space: BlockSpace, probe: BlockMatrix, paired: Vector, ofZero = 1) {
    this.objective = space.objective.norm();
    this.constant = space.constant.norm();
    const squares = new Float64Array(space.variables);
    const widest = Math.max(...probe.blocks.map(({ columns }) => columns));
    const random = patternless();
    const pool = new Float64Array(widest + OFFSETS);
    for (let k = 0; k < pool.length; k++) pool[k] = random();
    for (let round = 0; round < PROBES; round++) {
      for (const block of probe.blocks) {
        const { data, rows, columns, stride } = block;
        for (let i = 0; i < rows; i++) {
          const offset = Math.floor((random() / 3 + 0.5) * OFFSETS);
          data.set(pool.subarray(offset, offset + columns), i * stride);
        }
        block.mirror();
      }
      space.pair(probe, paired);
      for (let k = 0; k < space.variables; k++) squares[k] += paired.data[k] ** 2 / PROBES;
    }
    this.matrices = squares.map((square) => Math.sqrt(square) || ofZero);
  }

  /** ‖(v_k / ‖F_k‖)‖, which does not change when a variable is rescaled. */
  perMatrix(value: (k: number) => number): number {
    return Math.sqrt(this.matrices.reduce((sum, norm, k) => sum + (value(k) / norm) ** 2, 0));
  }
}
