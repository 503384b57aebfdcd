// The conjugate of a convex sum. It has no conditions of its own: x ∈ ∂F*(y) just if y ∈ ∂F(x), and then
// F*(y) = ⟨x, y⟩ − F(x). So each of its samples is one of each term, turned round.
import { beyond, LIMITS } from '../limits.js';
import type { Num } from '../numbers/number.js';
import { stated } from '../numbers/stated.js';
import type { Class } from './classes.js';
import { Member, type Sample, timeOf } from './member.js';
import { dot } from './scalar.js';
import { Vector } from './vector.js';
import type { World } from './world.js';

type Terms = readonly (readonly [Member, Num])[];

function kindFor(terms: Terms): Class {
  const kinds = terms.map(([{ kind }]) => kind);
  const isSingle = kinds.some((kind) => kind.isStronglyConvex);
  return {
    isFunction: true,
    isConvex: true,
    isSingle,
    isSharp: kinds.every((kind) => kind.isSharp) && kinds.filter((kind) => kind.hasRestrictedDomain).length <= 1,
    hasRestrictedDomain: !isSingle && !kinds.some((kind) => kind.hasBoundedDomain),
    value: (y, x) => dot(x, y),
    rules: [],
  };
}

export class Conjugate extends Member {
  private readonly depth: number;
  /** The terms' samples behind each of its own. */
  private readonly sources = new Map<Sample, readonly Sample[]>();

  constructor(
    protected override readonly world: World,
    readonly terms: Terms,
  ) {
    super(world, world.nextId('conjugate'), kindFor(terms), 'conjugate', world.line, timeOf(terms));
    this.depth = 1 + Math.max(0, ...terms.map(([term]) => (term instanceof Conjugate ? term.depth : 0)));
    if (this.depth > LIMITS.depth) throw beyond('conjugates inside one another', LIMITS.depth);
  }

  override get label(): string {
    const [[first] = [], second] = this.terms;
    return (
      this.name ?? (second || first instanceof Conjugate ? `the conjugate of line ${this.line}` : this.description)
    );
  }

  override get description(): string {
    const terms = this.terms.map(([{ label }, weight]) =>
      stated(weight) === '1' ? label : `${stated(weight)}*${label}`,
    );
    return `conjugate(${terms.join(' + ') || 0})`;
  }

  /** The subgradients of a lone term, but for those that a call on a conjugate only supposed. */
  override get shownPoints(): Vector[] {
    const [[term, weight] = [], second] = this.terms;
    if (!term || !weight || second) return [];
    return term.samples.filter(({ isTurned }) => !isTurned).map(({ g }) => g.times(weight));
  }

  override settle(): boolean {
    for (const [{ isSolution }, sources] of this.sources)
      for (const source of sources) source.isSolution ||= isSolution;
    return super.settle();
  }

  override newSample(y: Vector, takesG: boolean, twin?: Sample): Sample {
    const { world, terms, samples } = this;
    // A subgradient is a new choice, so an earlier point will do only for a value, or if there is no other.
    const known = this.kind.isSingle || !takesG ? this.sampleWith(y) : undefined;
    const number = this.nextNumber();
    const x = known?.x ?? world.unknowns.vector({ id: `${this.id} g ${number}`, group: `${this.id} g` });
    if (!known) world.unknowns.derive(x, this.kind.isSingle ? this.time : world.unknowns.now, y);
    const sources = known ? [known] : this.turned(x, y);
    const f = terms.reduce((rest, [, weight], at) => rest.minus(sources[at].f.times(weight)), dot(x, y));
    const isTaken = known !== undefined;
    const sample = { x: y, g: x, f: twin?.f ?? f, parts: [], number, line: world.line, isTaken, isPlaced: false };
    samples.push(sample);
    this.sources.set(sample, sources);
    return sample;
  }

  /** The first sample of a lone term at which y is its subgradient. */
  private sampleWith(y: Vector): Sample | undefined {
    const { unknowns, meter } = this.world;
    const [[term, weight] = [], second] = this.terms;
    if (!term || !weight || second) return undefined;
    const wanted = y.times(weight.inverse());
    meter.charge(term.samples.length / 2);
    return term.samples.find(({ g }) => unknowns.resolve(g).isSame(wanted));
  }

  /** A sample of each term at the new point x, with subgradients that sum to y. */
  private turned(x: Vector, y: Vector): Sample[] {
    const { world, terms } = this;
    world.useSumRule(terms.map(([term]) => term));
    const sources = terms.map(([term]) =>
      Object.assign(term.newSample(x, true), { isTaken: true, isPlaced: true, isTurned: true }),
    );
    const sum = terms.reduce((total, [, weight], at) => total.plus(sources[at].g.times(weight)), Vector.ZERO);
    world.unknowns.makeZero(sum.minus(y));
    return sources;
  }
}
