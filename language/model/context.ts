// What functions, partitions and mixing matrices need of a file: its unknowns, and where evaluation has got to.

import { fault } from '../errors.js';
import type { Meter } from '../limits.js';
import { beyond, LIMITS } from '../limits.js';
import type { Rounder } from '../numbers/rounder.js';
import type { Class } from './classes.js';
import type { Scalar } from './scalar.js';
import { Unknowns } from './unknowns.js';
import type { Vector } from './vector.js';

/** A condition that stands alone: one scalar that is ≥ 0 or zero, or a matrix of them that is positive semidefinite. */
export interface Requirement {
  readonly id: string;
  readonly line: number;
  readonly relation: '>=' | '==' | 'psd';
  /** The lower triangle, row by row. */
  readonly rows: readonly (readonly Scalar[])[];
}

export class Context {
  readonly unknowns: Unknowns;
  /** The line that is being evaluated. */
  line = 0;
  /** While a class's rule runs, the indexed names that it has made. */
  rule?: Set<unknown>;
  /** The blocks that the latest rule took of its arguments. */
  ruleBlocks?: Pick<Class, 'partition' | 'splitsPoints'>;
  private readonly counts = new Map<string, number>();

  constructor(
    readonly meter: Meter,
    readonly rounder: Rounder,
  ) {
    this.unknowns = new Unknowns(meter);
  }

  /** A rule is run once for all pairs of samples, so whatever it made, chose or changed would be shared by them. */
  checkOutsideRule(action: string): void {
    if (this.rule)
      throw fault(
        `a class's rule cannot ${action}, since all pairs of samples would share it; do that before the rule if one for all is meant, and else write an assume for each pair`,
      );
  }

  asRule<T>(run: () => T): T {
    this.checkOutsideRule('make a class');
    [this.rule, this.ruleBlocks] = [new Set(), undefined];
    const result = run();
    this.rule = undefined;
    return result;
  }

  /** Such as `point 3`, for the third that is asked for. */
  nextId(word: string): string {
    this.checkOutsideRule(`make a new ${word}`);
    const count = (this.counts.get(word) ?? 0) + 1;
    if (count > LIMITS.items) throw beyond(`uses of ${word}`, LIMITS.items);
    this.counts.set(word, count);
    return `${word} ${count}`;
  }

  point(): Vector {
    return this.unknowns.vector({ id: this.nextId('point'), group: 'point' });
  }
}
