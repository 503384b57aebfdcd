// All that a problem file has said so far.

import { atLine } from '../errors.js';
import { beyond, LIMITS } from '../limits.js';
import type { Num } from '../numbers/number.js';
import type { Class } from './classes.js';
import type { Requirement } from './context.js';
import { Context } from './context.js';
import { Member, type Sample } from './member.js';
import { Mixing } from './mixing.js';
import { Noises } from './noise.js';
import { Partition } from './partition.js';
import type { Scalar } from './scalar.js';
import type { Vector } from './vector.js';

/** A step on some line that may have no solution. */
export interface DoubtfulStep {
  readonly step: 'prox' | 'linear_minimizer';
  readonly terms: readonly Member[];
  readonly line: number;
}

export class World extends Context {
  readonly members: Member[] = [];
  readonly partitions: Partition[] = [];
  readonly networks: Mixing[] = [];
  readonly noises = new Noises(this.unknowns, this.meter);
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
  /** Is told of each call of an oracle, and of the sample that answers it. */
  onCall?: (member: Member, x: Vector, sample: Sample, takesG: boolean) => void;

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
    this.partitions.push(new Partition(this, this.partitions.length, this.nextId('partition'), count, this.line));
    return this.partitions[this.partitions.length - 1];
  }

  mixing(agents: number, low: Num, high: Num): Mixing {
    this.networks.push(new Mixing(this, agents, low, high));
    return this.networks[this.networks.length - 1];
  }

  /** With no variance, only the file's own assumptions limit its size. */
  noise(variance?: Scalar): Vector {
    const { unknowns, line } = this;
    const [id, time] = [this.nextId('noise'), ++unknowns.now];
    const vector = unknowns.vector({ id, group: 'noise' });
    this.noises.draws.push({ id, line, vector, time, variance });
    this.looseSteps.add('noise');
    // ‖e‖² ≤ 0 would leave the program no interior.
    if (variance?.isZero) unknowns.makeZero(vector);
    return vector;
  }

  /** Shows these scalars, of which something is assumed, to the noises. */
  restrict(scalars: readonly Scalar[]): void {
    this.noises.assume(
      scalars.flatMap(({ products }) => products.map(({ u, v }) => [u, v])),
      this.line,
    );
  }

  impose(word: string, relation: Requirement['relation'], rows: Requirement['rows']): void {
    if (word === 'assume') this.restrict(rows.flat());
    this.requirements.push({ id: this.nextId(word), line: this.line, relation, rows });
  }

  /** A user's equation. It puts a point in a domain if it holds that point's g, and no later point is free to absorb that. */
  equate(zero: Vector): void {
    const { unknowns } = this;
    const vector = unknowns.resolve(zero);
    this.noises.assume([[vector]], this.line);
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
