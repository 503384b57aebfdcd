// The sequential SDP of Kamri, Hendrickx and Glineur, for any model.
import { Face } from '../../../sdp/presolve/face.js';
import type {
  Block,
  NonnegativeBlock,
  SdpProblem,
  SparseVector,
  SymmetricMatrix,
  ZeroBlock,
} from '../../../sdp/problem.js';
import type { SdpPoint } from '../../../sdp/result.js';
import type { Id } from '../../engine/model.js';
import { GRAM, LINEAR, type ScaledModel } from '../../engine/scaling.js';
import { solveVariant, type Variant } from '../../engine/variant.js';
import type { Lagrangian } from './lagrangian.js';

export type Interval = readonly [low: number, high: number];

/** ⟨normal, move⟩ ≤ limit */
export interface Cut {
  readonly normal: readonly number[];
  readonly limit: number;
}

/** The moves that may be made. It holds zero. */
export interface Region {
  readonly box: readonly Interval[];
  readonly cut?: Cut;
}

/** The best move that the linear model sees, and the inequalities that it took. */
export interface Proposal {
  readonly move: number[];
  readonly predicted: number;
  readonly ids: readonly Id[];
}

/**
 * The dual program is bilinear in the method's parameters and the multipliers. Holding the multipliers fixed in the
 * cross term leaves an SDP in both. Unlike a gradient, it sees every worst case that is nearly active, so it follows
 * kinks. Its derivative at a fixed Gram matrix is the derivative of the bound.
 */
export class Linearisation {
  /** `slopes` has the Lagrangian's derivative in each parameter, or nothing for one that cannot move. */
  constructor(
    private readonly scaled: ScaledModel,
    private readonly ids: readonly Id[],
    private readonly slopes: readonly (Lagrangian | undefined)[],
  ) {}

  propose(region: Region, tolerance: number, shouldStop: () => boolean): Proposal | undefined {
    const { scaled } = this;
    const { box } = region;
    const moves = this.slopes.flatMap((slope, p): Move | [] => {
      const length = Math.max(-box[p][0], box[p][1]);
      return slope && length > 0 ? { p, length, ...inUnits(scaled, slope, length) } : [];
    });
    const alter: Variant['alter'] = (sdp, start) =>
      moves.length > 0 ? withMoves(scaled, sdp, start, moves, region) : [sdp, start];
    const solved = solveVariant(scaled, this.ids, { alter, tolerance, rounds: 2, shouldStop });
    if (!solved) return undefined;
    const { value, point } = solved.solution;
    const move = box.map(() => 0);
    for (const [k, { p, length }] of moves.entries())
      move[p] = Math.max(box[p][0], Math.min(box[p][1], length * point.x[point.x.length - moves.length + k]));
    return { move, predicted: scaled.unscaled(value), ids: solved.ids };
  }
}

/** One more variable of the scaled program: the share of `length` by which the p-th parameter moves. */
interface Move extends SymmetricMatrix {
  readonly p: number;
  readonly length: number;
  readonly values: SparseVector;
  readonly cost: number;
}

function withMoves(
  scaled: ScaledModel,
  { objective, blocks }: SdpProblem,
  { x, slack, dual }: SdpPoint,
  moves: readonly Move[],
  { box, cut }: Region,
): [SdpProblem, SdpPoint] {
  const extended = <T>(own: readonly (T | undefined)[], added: readonly T[]): (T | undefined)[] => [
    ...objective.map((_, k) => own[k]),
    ...added,
  ];
  const holdsValues = scaled.signedValues > 0 ? LINEAR : blocks.findIndex(({ kind }) => kind === 'zero');
  const moved = blocks.map((block, b): Block => {
    if (block.kind === 'semidefinite')
      return b === GRAM ? { ...block, matrices: extended(block.matrices, moves) } : block;
    if (b !== holdsValues) return block;
    const matrices = extended(
      block.matrices,
      moves.map(({ values }) => values),
    );
    return block.kind === 'zero'
      ? onRows({ ...block, matrices }, independentRows(objective, block))
      : { ...block, matrices };
  });
  // Two rows for each move, and a last for the cut.
  const last = 2 * moves.length;
  const size = last + (cut ? 1 : 0);
  const ofCut = (entry: (cut: Cut) => number): SparseVector => (cut ? [[last, -entry(cut)]] : []);
  const limits: NonnegativeBlock = {
    kind: 'nonnegative',
    size,
    constant: [
      ...moves.flatMap(
        ({ p, length }, k): SparseVector => [
          [2 * k, box[p][0] / length],
          [2 * k + 1, -box[p][1] / length],
        ],
      ),
      ...ofCut(({ limit }) => limit),
    ],
    matrices: extended<SparseVector>(
      [],
      moves.map(({ p, length }, k) => [[2 * k, 1], [2 * k + 1, -1], ...ofCut(({ normal }) => normal[p] * length)]),
    ),
  };
  // The engine looks for its own blocks at both ends of the list.
  const beside = <T>(list: readonly T[], added: T): T[] => list.toSpliced(LINEAR + 1, 0, added);
  return [
    { objective: [...objective, ...moves.map(({ cost }) => cost)], blocks: beside(moved, limits) },
    {
      x: Float64Array.from([...x, ...moves.map(() => 0)]),
      slack: beside(slack, new Float64Array(size).fill(1)),
      dual: beside(dual, new Float64Array(size).fill(scaled.size)),
    },
  ];
}

/** An equation that follows from others would, with the least error in a slope, say that nothing may move. */
function independentRows(objective: readonly number[], block: ZeroBlock): Set<number | undefined> {
  const { solved, equalities } = new Face({ objective, blocks: [block] });
  return new Set(solved.independent.map((place) => equalities[place].cell?.row));
}

function onRows(block: ZeroBlock, rows: ReadonlySet<number | undefined>): ZeroBlock {
  const kept = (vector: SparseVector = []): SparseVector => vector.filter(([row]) => rows.has(row));
  return { ...block, constant: kept(block.constant), matrices: block.matrices.map(kept) };
}

/** What a move of this `length` adds to the scaled program. */
function inUnits(
  { size, scales }: ScaledModel,
  { matrix, values, bound }: Lagrangian,
  length: number,
): Omit<Move, 'p' | 'length'> {
  const factor = length / scales.objective;
  const entries: [number, number, number][] = [];
  for (let i = 0; i < size; i++) {
    for (let k = 0; k <= i; k++) {
      const entry = (matrix[i * size + k] + matrix[k * size + i]) / 2;
      if (entry !== 0) entries.push([i, k, factor * entry * scales.basis[i] * scales.basis[k]]);
    }
  }
  return {
    entries,
    values: [...values].flatMap(
      (entry, at): SparseVector => (entry === 0 ? [] : [[at, factor * entry * scales.values[at]]]),
    ),
    cost: factor * bound,
  };
}
