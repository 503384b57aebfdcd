// The solutions of homogeneous linear equations in fractions, where some of the unknowns form semidefinite blocks.
import { ONE, type Rational } from '../../../language/numbers/rational.js';
import { eliminate, type IntegerRow, integerRow } from '../rounding/equations.js';

/** The unknowns in a lower triangle. A block of one is a number that is not negative. */
export type Block = readonly (readonly number[])[];

export const diagonalOf = (block: Block): number[] => block.map((row) => row[row.length - 1]);
export const entryOf = (block: Block, i: number, j: number): number => block[Math.max(i, j)][Math.min(i, j)];
export const single = (unknown: number): IntegerRow => new Map([[unknown, 1n]]);

/** unknown = value·unit */
export const fixing = (unknown: number, value: Rational, unit: number): IntegerRow =>
  value.sign === 0
    ? single(unknown)
    : integerRow(
        new Map([
          [unknown, ONE],
          [unit, value.negated()],
        ]),
      );

/** An unknown that is in no block is free. A face has fewer rows in its blocks, and more equations. */
export class Cone {
  private constructor(
    readonly blocks: readonly Block[],
    /** What is left once the free unknowns have been solved for. */
    readonly equations: readonly IntegerRow[],
    /** Those solutions, in turn. */
    readonly solved: readonly (readonly [pivot: number, row: IntegerRow])[],
    /** The equations that were added to the first ones. */
    readonly added: readonly IntegerRow[],
  ) {}

  /** With the `blocks` and `added` of another cone's face, it is the like face of this one. */
  static of(blocks: readonly Block[], equations: readonly IntegerRow[], added: readonly IntegerRow[] = []): Cone {
    const { equations: left, solved } = new Cone([], [], [], []).with([...equations, ...added], blocks);
    return new Cone(blocks, left, solved, added);
  }

  has(unknown: number): boolean {
    return this.blocks.some((block) => block.length === 1 && block[0][0] === unknown);
  }

  with(more: readonly IntegerRow[], blocks = this.blocks): Cone {
    const bound = new Set(blocks.flat(2));
    const rows = [...this.equations, ...more].map((row) => new Map(row));
    for (const row of rows.slice(this.equations.length))
      for (const [pivot, other] of this.solved) eliminate(row, other, pivot);
    const users = new Map<number, Set<IntegerRow>>();
    const note = (unknown: number, row: IntegerRow): unknown =>
      bound.has(unknown) || users.get(unknown)?.add(row) || users.set(unknown, new Set([row]));
    for (const row of rows) for (const unknown of row.keys()) note(unknown, row);

    const solved = [...this.solved];
    const spent = new Set<IntegerRow>();
    // Pivots that make little fill go first, after Markowitz.
    for (let allowed = 0; users.size > 0; allowed = 2 * allowed + 1) {
      for (const [pivot, all] of users) {
        const holders = [...all].filter((row) => row.has(pivot) && !spent.has(row));
        const shortest = holders.reduce((a, b) => (b.size < a.size ? b : a), holders[0]);
        if (shortest && (shortest.size - 1) * (holders.length - 1) > allowed) continue;
        users.delete(pivot);
        if (!shortest) continue;
        spent.add(shortest);
        solved.push([pivot, shortest]);
        for (const row of holders.filter((other) => other !== shortest)) {
          eliminate(row, shortest, pivot);
          for (const unknown of shortest.keys()) users.get(unknown)?.add(row);
        }
      }
    }
    const left = rows.filter((row) => row.size > 0 && !spent.has(row));
    return new Cone(blocks, left, solved, [...this.added, ...more]);
  }

  /** The same cone, by other equations that say the same. */
  restated(equations: readonly IntegerRow[]): Cone {
    return new Cone(this.blocks, equations, this.solved, this.added);
  }

  /** The face on which the rows of these diagonal entries are zero. */
  without(diagonal: ReadonlySet<number>): Cone {
    const blocks = this.blocks.map((block) => withoutRows(block, diagonal)).filter(({ length }) => length > 0);
    const kept = new Set(blocks.flat(2));
    const zeros = this.blocks.flat(2).filter((unknown) => !kept.has(unknown));
    return this.with(
      zeros.map((unknown) => single(unknown)),
      blocks,
    );
  }
}

export function withoutRows(block: Block, diagonal: ReadonlySet<number>): Block {
  const isKept = (_: unknown, i: number): boolean => !diagonal.has(block[i][i]);
  return block.filter(isKept).map((row) => row.filter(isKept));
}

/** The numbering of a program's unknowns, and its blocks. */
export class Unknowns {
  readonly blocks: Block[] = [];
  private count = 0;

  free(): number {
    return this.count++;
  }

  block(size: number): Block {
    this.blocks.push(Array.from({ length: size }, (_, i) => Array.from({ length: i + 1 }, () => this.free())));
    return this.blocks[this.blocks.length - 1];
  }

  positive(): number {
    return this.block(1)[0][0];
  }
}
