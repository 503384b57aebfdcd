// All that a problem file has said so far.

import { atLine, fault } from '../errors.js';
import { beyond, LIMITS, type Meter } from '../limits.js';
import type { Rounder } from '../numbers/rounder.js';
import type { Class } from './classes.js';
import { Member, type Sample } from './member.js';
import type { Mixing } from './mixing.js';
import { Partition } from './partition.js';
import type { Scalar } from './scalar.js';
import type { DoubtfulStep } from './steps.js';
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

export class World {
  readonly unknowns: Unknowns;
  readonly members: Member[] = [];
  readonly partitions: Partition[] = [];
  readonly networks: Mixing[] = [];
  readonly requirements: Requirement[] = [];
  readonly searches: { readonly move: Vector; readonly directions: readonly Vector[] }[] = [];
  /** The steps that make the problem not sharp, in words. */
  readonly looseSteps = new Set<string>();
  readonly doubtfulSteps: DoubtfulStep[] = [];
  /** The sums whose subgradients were taken term by term, though that needs more than convexity. */
  readonly sums: { readonly terms: readonly Member[]; readonly line: number }[] = [];
  /** By line, the functions other than indicators that were given to `project`. */
  readonly projections = new Map<number, Set<Member>>();
  /** The functions with kinks of whose negative a subgradient was taken, and the first line that did. */
  readonly negatives = new Map<Member, number>();
  /** What a reader might take for something else, in words. It does not change the meaning. */
  readonly notes = new Set<string>();
  /** The line that is being evaluated. */
  line = 0;
  /** While a class's rule runs, the indexed names that it has made. */
  rule?: Set<unknown>;
  /** The blocks that the latest rule took of its arguments. */
  ruleBlocks?: Pick<Class, 'partition' | 'splitsPoints'>;
  /** Is told of each call of an oracle, and of the sample that answers it. */
  onCall?: (member: Member, x: Vector, sample: Sample, takesG: boolean) => void;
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

  member(kind: Class, description: string): Member {
    return this.admit(new Member(this, this.nextId('class'), kind, description, this.line));
  }

  admit(member: Member): Member {
    if (this.members.length === LIMITS.unknowns) throw beyond('functions and operators', LIMITS.unknowns);
    this.members.push(member);
    return member;
  }

  /** With two terms that can be infinite ∂(f + h) can be more than ∂f + ∂h, so such a sum is noted. */
  useSumRule(all: readonly Member[]): void {
    const terms = all.filter(({ kind }) => kind.hasRestrictedDomain);
    if (terms.length > 1) this.sums.push({ terms, line: this.line });
  }

  partition(count: number): Partition {
    this.partitions.push(new Partition(this, this.nextId('partition'), count, this.line));
    return this.partitions[this.partitions.length - 1];
  }

  impose(word: string, relation: Requirement['relation'], rows: Requirement['rows']): void {
    this.requirements.push({ id: this.nextId(word), line: this.line, relation, rows });
  }

  /** A user's equation. It puts a point in a domain if it holds that point's g, and no later point is free to absorb that. */
  equate(zero: Vector): void {
    const { unknowns } = this;
    const vector = unknowns.resolve(zero);
    const newestPoint = vector.cleared().part((unknown) => unknowns.vectors[unknown]?.group === 'point').newest;
    const written = zero.cleared();
    for (const { samples } of this.members) {
      this.meter.charge(samples.length);
      for (const sample of samples)
        if (!sample.isPlaced && written.has(sample.g.newest))
          sample.isPlaced = newestPoint <= unknowns.resolve(sample.x).newest;
    }
    unknowns.makeZero(vector);
  }

  /** Draws the consequences of the equations, until there are no more. */
  settle(): void {
    const parts = [...this.members, ...this.partitions, ...this.networks];
    while (parts.filter((part) => atLine(part.line, () => part.settle())).length > 0);
  }
}
