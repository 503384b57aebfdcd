// One function or operator of a class, and what has been asked of it.

import { beyond, LIMITS } from '../limits.js';
import type { Class, NumberedTriple } from './classes.js';
import type { Context } from './context.js';
import type { Partition } from './partition.js';
import { Scalar } from './scalar.js';
import { checkOwn } from './unknowns.js';
import { Span, Vector } from './vector.js';

export interface Sample extends NumberedTriple {
  readonly line: number;
  /** Whether g has been handed out. If not, the next call of subgrad may have it. */
  isTaken: boolean;
  /** Whether a step, an equation or `assume … in` put x in the domain. */
  isPlaced: boolean;
  /** Whether it is a solution that the whole run is compared with. */
  isSolution?: boolean;
  /** Whether a call on a conjugate made it. */
  isTurned?: boolean;
  /** Whether the other samples settle it, so that it needs no conditions of its own. */
  isImplied?: boolean;
}

interface MemberContext extends Context {
  readonly partitions: readonly Partition[];
  readonly onCall?: (member: Member, x: Vector, sample: Sample, takesG: boolean) => void;
}

/** When the last term of a sum was chosen. */
export const timeOf = (terms: Iterable<readonly [Member, unknown]>): number =>
  Math.max(0, ...Array.from(terms, ([{ time }]) => time));

export class Member {
  readonly samples: Sample[] = [];
  /** Samples at which a function that need not be convex is least. */
  readonly minima: Sample[] = [];
  /** The lines that asked for the class's own minimiser. */
  readonly minimiserLines: number[] = [];
  /** The user's name for it. */
  name?: string;
  /** The first line that adds it to itself, if that is more than a multiple of it. */
  repeatLine?: number;
  private transpose?: Member;

  constructor(
    protected readonly world: MemberContext,
    readonly id: string,
    readonly kind: Class,
    private readonly call: string,
    readonly line: number,
    /** When it was chosen, by the clock of the unknowns. */
    readonly time = world.unknowns.now,
  ) {
    if (kind.hasMinimiser)
      this.add(world.unknowns.vector({ id: `${id} minimiser`, group: 'point' }), Vector.ZERO).isSolution = true;
  }

  get label(): string {
    return this.name ?? `the ${this.description.replace(/\(.*/, '')} of line ${this.line}`;
  }

  /** The call that made it, with the values of its arguments. */
  get description(): string {
    return this.call;
  }

  /** Points that are in its domain by what other members were asked. */
  get shownPoints(): Vector[] {
    return [];
  }

  /** For `linear`, the map that holds the samples of the adjoint. */
  get adjoint(): Member {
    this.transpose ??= new Member(
      this.world,
      `${this.id} adjoint`,
      { ...this.kind, rules: this.kind.rules.slice(1) },
      'adjoint',
      this.line,
      this.time,
    );
    return this.transpose;
  }

  /** What x is measured from, for a linear map. */
  get origin(): Vector {
    return this.kind.hasMinimiser ? this.samples[0].x : Vector.ZERO;
  }

  /** A(x) + A(x) is 2·A(x) only where A(x) is a convex set. */
  addToItself(): void {
    if (!this.kind.isSingle && this.kind.hasScatteredDomain) this.repeatLine ??= this.world.line;
  }

  /** A sample at x. With `takesG`, one whose g is a new choice, unless there is only one. */
  at(point: Vector, takesG: boolean): Sample {
    const { unknowns, meter } = this.world;
    const x = unknowns.resolve(point).cleared();
    checkOwn(x);
    if (takesG && !this.kind.isSingle)
      this.world.checkOutsideRule('choose a subgradient, or an element of an operator');
    meter.charge(this.samples.length / 2);
    const here = this.samples.filter((sample) => unknowns.resolve(sample.x).isSame(x));
    const isSettled = this.kind.isSingle || !takesG || (this.kind.hasMinimiser && here[0] === this.samples[0]);
    const sample = (isSettled ? here[0] : here.find(({ isTaken }) => !isTaken)) ?? this.newSample(x, takesG, here[0]);
    // A subgradient is chosen when it is handed out, though a value may have made its unknown earlier.
    if (!isSettled && !sample.isTaken) unknowns.derive(sample.g, unknowns.now, sample.x);
    sample.isTaken ||= takesG;
    this.world.onCall?.(this, x, sample, takesG);
    return sample;
  }

  /** Draws what follows from the equations: equal points share a value, and a linear map is linear. True if g's were tied. */
  settle(): boolean {
    const hasTied = this.settleSlope();
    return (this.kind.adjoint ? this.settleLinear() : this.settleRepeats()) || hasTied;
  }

  /** `twin` is an earlier sample at the same point. */
  newSample(x: Vector, _takesG: boolean, twin?: Sample): Sample {
    return this.add(x, undefined, twin);
  }

  protected nextNumber(): number {
    if (this.samples.length === LIMITS.samples) throw beyond('samples of one function or operator', LIMITS.samples);
    return this.samples.length + 1;
  }

  private add(x: Vector, known?: Vector, twin?: Sample): Sample {
    const { id, kind, samples, world } = this;
    const number = this.nextNumber();
    const g = known ?? world.unknowns.vector({ id: `${id} g ${number}`, group: `${id} g` });
    if (!known) world.unknowns.derive(g, kind.isSingle ? this.time : world.unknowns.now, x);
    const hasOwnValue = kind.isFunction && (kind.value === undefined || (known !== undefined && kind.value !== null));
    const f = hasOwnValue
      ? (twin?.f ?? world.unknowns.number({ id: `${id} f ${number}`, group: `${id} f` }))
      : (kind.value?.(x, g, samples[0]) ?? Scalar.ZERO);
    const partition: Partition | undefined =
      kind.partition === undefined ? undefined : world.partitions[kind.partition];
    const sample = {
      x,
      g,
      f,
      parts: partition ? [g, ...(kind.splitsPoints ? [x] : [])].flatMap((whole) => partition.split(whole)) : [],
      number,
      line: world.line,
      isTaken: false,
      isPlaced: known !== undefined,
    };
    samples.push(sample);
    return sample;
  }

  private settleSlope(): boolean {
    const { samples, kind, world } = this;
    const { slope } = kind;
    if (!slope) return false;
    const from = kind.adjoint ? { x: this.origin, g: Vector.ZERO } : samples[0];
    const isNew = ({ x, g }: Sample): boolean =>
      world.unknowns.makeZero(g.minus(from.g).minus(x.minus(from.x).times(slope)));
    return samples.filter(isNew).length > 0;
  }

  private settleRepeats(): boolean {
    const { unknowns, meter } = this.world;
    const live = this.samples.filter(({ isImplied }) => !isImplied);
    const points = live.map(({ x }) => unknowns.resolve(x));
    meter.charge(live.length ** 2 / 4);
    let hasTied = false;
    for (const [at, sample] of live.entries()) {
      const twin = live[points.findIndex((x) => x.isSame(points[at]))];
      if (twin === sample) continue;
      if (this.kind.isFunction && this.kind.value === undefined)
        unknowns.join(twin.f.values.newest, sample.f.values.newest);
      if (this.kind.isSingle || (this.kind.hasMinimiser && twin.number === 1))
        hasTied = unknowns.makeZero(sample.g.minus(twin.g)) || hasTied;
      sample.isImplied = unknowns.resolve(sample.g).isSame(unknowns.resolve(twin.g));
    }
    return hasTied;
  }

  private settleLinear(): boolean {
    const { unknowns, meter } = this.world;
    const span = new Span(meter);
    let hasTied = this.transpose?.settle() ?? false;
    for (const [at, sample] of this.samples.entries()) {
      const weights = span.add(unknowns.resolve(sample.x.minus(this.origin)), at);
      sample.isImplied = weights !== undefined;
      if (weights)
        hasTied =
          unknowns.makeZero(
            weights.unknowns.reduce(
              (rest, other) => rest.minus(this.samples[other].g.times(weights.coefficient(other))),
              sample.g,
            ),
          ) || hasTied;
    }
    return hasTied;
  }
}
