// Blocks of coordinates.

import { fault } from '../errors.js';
import type { Context } from './context.js';
import { placeholder, standInOf } from './form.js';
import { checkOwn } from './unknowns.js';
import { Span, Vector } from './vector.js';

/** A vector that lies in one block. */
export interface Part {
  readonly vector: Vector;
  readonly block: number;
  /** Counted from 1, in the order of making. */
  readonly number: number;
}

export class Partition {
  name?: string;
  /** Parts of which all the others are combinations. Set by `settle`. */
  independent: Part[] = [];
  private readonly parts: Part[] = [];
  readonly splits: { readonly whole: Vector; readonly parts: Vector[] }[] = [];

  constructor(
    private readonly world: Context,
    private readonly index: number,
    readonly id: string,
    readonly count: number,
    readonly line: number,
    private readonly time = world.unknowns.now,
  ) {}

  /** Block number `block`, from 0, of a vector that may hold the stand-ins for a rule's arguments. */
  block(vector: Vector, block: number): Vector {
    const { world, count, index: partition } = this;
    const standIns = vector.unknowns.filter((unknown) => unknown < 0);
    if (standIns.length === 0) return this.split(vector)[block];
    if ((world.ruleBlocks?.partition ?? partition) !== partition)
      throw fault("a class's rule can take blocks of its arguments by only one partition");
    const own = vector.part((unknown) => unknown >= 0);
    return standIns.reduce(
      (sum, unknown) => {
        const { which, slot } = standInOf(unknown);
        world.ruleBlocks = { partition, splitsPoints: world.ruleBlocks?.splitsPoints || slot === 0 };
        // A block of a block is itself, or zero.
        if (slot >= 2 && (slot - 2) % count !== block) return sum;
        const at = slot >= 2 ? slot - 2 : slot === 0 ? count + block : block;
        return sum.plus(placeholder(which, 2 * count).parts[at].times(vector.coefficient(unknown)));
      },
      own.isZero ? own : this.split(own)[block],
    );
  }

  /** A new unknown for each block but the last, which is what they leave. */
  split(vector: Vector): Vector[] {
    const { unknowns, meter } = this.world;
    const whole = unknowns.resolve(vector);
    checkOwn(whole);
    meter.charge(this.splits.length + this.count * whole.cost);
    const known = this.splits.find((split) => unknowns.resolve(split.whole).isSame(whole));
    if (known) return known.parts;
    const parts: Vector[] = [];
    let rest = whole;
    for (let block = 0; block < this.count; block++) {
      const number = this.parts.length + 1;
      const group = unknowns.vectors[whole.newest]?.group ?? 'point';
      const part = block === this.count - 1 ? rest : unknowns.vector({ id: `${this.id} part ${number}`, group });
      if (part !== rest) unknowns.derive(part, this.time, whole);
      rest = rest.minus(part);
      parts.push(part);
      this.parts.push({ vector: part, block, number });
    }
    this.splits.push({ whole, parts });
    return parts;
  }

  /** If parts sum to zero, so do those of each block. True if that told anything new. */
  settle(): boolean {
    const { unknowns, meter } = this.world;
    const span = new Span(meter);
    this.independent = [];
    for (const [at, part] of this.parts.entries()) {
      const weights = span.add(unknowns.resolve(part.vector), at);
      if (!weights) {
        this.independent.push(part);
        continue;
      }
      const sums: Vector[] = Array(this.count).fill(Vector.ZERO);
      const relation = weights.minus(Vector.unit(at));
      for (const other of relation.unknowns) {
        const { block, vector } = this.parts[other];
        sums[block] = sums[block].plus(vector.times(relation.coefficient(other)));
      }
      if (sums.filter((sum) => unknowns.makeZero(sum)).length > 0) return true;
    }
    return false;
  }
}
