// An unknown averaging matrix of a network, after Colla and Hendrickx. It keeps the agents' mean, and acts on their
// deviations from it as a symmetric map does, in the inner product that sums over the agents.

import { beyond, LIMITS } from '../limits.js';
import { Num } from '../numbers/number.js';
import type { Context, Requirement } from './context.js';
import { dot, Scalar } from './scalar.js';
import { checkOwn } from './unknowns.js';
import { Span, Vector } from './vector.js';

/** One product: each agent's deviation before it, and after. */
interface Exchange {
  readonly u: readonly Vector[];
  readonly v: readonly Vector[];
  /** Counted from 1, in the order of making. */
  readonly number: number;
}

const total = (vectors: readonly Vector[]): Vector => vectors.reduce((sum, vector) => sum.plus(vector), Vector.ZERO);

const inner = (left: readonly Vector[], right: readonly Vector[]): Scalar =>
  left.reduce((sum, vector, a) => sum.plus(dot(vector, right[a])), Scalar.ZERO);

export class Mixing {
  readonly id: string;
  readonly line: number;
  readonly exchanges: Exchange[] = [];
  /** Those of which all the others are combinations. Set by `settle`. */
  private independent: Exchange[] = [];

  constructor(
    private readonly world: Context,
    readonly agents: number,
    readonly low: Num,
    readonly high: Num,
    private readonly time = world.unknowns.now,
  ) {
    this.id = world.nextId('mixing');
    this.line = world.line;
  }

  /** Whether its conditions may allow more than a real matrix does. */
  get isLoose(): boolean {
    return this.independent.length > 0;
  }

  times(given: readonly Vector[]): Vector[] {
    const { world, agents, low, high, exchanges } = this;
    for (const vector of given) checkOwn(vector);
    const mean = total(given).times(Num.of(agents).inverse());
    world.meter.charge(4 * agents * mean.cost);
    const u = given.map((x) => x.minus(mean));
    if (high.minus(low).isZero) return u.map((deviation) => mean.plus(deviation.times(low)));
    if (exchanges.length === LIMITS.samples) throw beyond('products with one mixing matrix', LIMITS.samples);
    const free = u.slice(1).map(() => world.unknowns.derive(world.point(), this.time, ...given));
    const v = [...free, Vector.ZERO.minus(total(free))];
    exchanges.push({ u, v, number: exchanges.length + 1 });
    return v.map((deviation) => mean.plus(deviation));
  }

  /** The map is linear. True if that told anything new. */
  settle(): boolean {
    const { agents, exchanges } = this;
    const { unknowns, meter } = this.world;
    const span = new Span(meter);
    let hasTied = false;
    this.independent = exchanges.filter(({ u, v }, at) => {
      const stacked = total(u.map((part, a) => unknowns.resolve(part).renumbered((unknown) => unknown * agents + a)));
      meter.charge(agents * stacked.cost);
      const weights = span.add(stacked.cleared(), at);
      if (!weights) return true;
      for (const [a, own] of v.entries()) {
        const terms = weights.unknowns.map((other) => exchanges[other].v[a].times(weights.coefficient(other)));
        hasTied = unknowns.makeZero(own.minus(total(terms))) || hasTied;
      }
      return false;
    });
    return hasTied;
  }

  *requirements(): Iterable<Requirement> {
    const { id, line, low, high, independent } = this;
    if (independent.length === 0) return;
    for (const [at, i] of independent.entries())
      for (const j of independent.slice(at + 1)) {
        const rows = [[inner(i.u, j.v).minus(inner(i.v, j.u))]];
        yield { id: `${id} symmetry ${i.number} ${j.number}`, line, relation: '==', rows };
      }
    const above = independent.map(({ u, v }) => v.map((after, a) => after.minus(u[a].times(low))));
    const below = independent.map(({ u, v }) => v.map((after, a) => u[a].times(high).minus(after)));
    const rows = below.map((j, at) => above.slice(0, at + 1).map((i) => inner(i, j)));
    yield { id: `${id} spectrum`, line, relation: 'psd', rows };
  }
}
