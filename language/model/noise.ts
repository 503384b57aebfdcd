// Random vectors with mean zero given the past. Every other condition holds for each draw, and so in expectation. All that
// noise adds is E‖e‖² ≤ sigma², and E⟨e, v⟩ = 0 for each vector v that is settled before it.

import { fault } from '../errors.js';
import type { Meter } from '../limits.js';
import type { Requirement } from './context.js';
import { dot, type Scalar, square } from './scalar.js';
import type { Unknowns } from './unknowns.js';
import { Vector } from './vector.js';

export interface Draw {
  readonly id: string;
  readonly line: number;
  readonly vector: Vector;
  /** The reading of the clock that it began. */
  readonly time: number;
  readonly variance?: Scalar;
}

export class Noises {
  readonly draws: Draw[] = [];
  /** The user's own points of which nothing has been assumed. */
  readonly open = new Set<number>();
  /** The first line whose assumption could be met by letting an earlier vector follow a later one. */
  private tie?: number;
  /** The points that an assumption has tied to earlier vectors. */
  private readonly tied = new Set<number>();

  constructor(
    private readonly unknowns: Unknowns,
    private readonly meter: Meter,
  ) {}

  /**
   * Is told of each assumption, as groups of vectors: the two of each inner product, or the one of an equation. A group
   * that joins the latest vectors with earlier ones must be what settles an open point among the latest. If not, a reader
   * may take it to settle the earlier ones, and then their orthogonality to the noise would leave cases out.
   */
  assume(groups: readonly (readonly Vector[])[], line: number): void {
    const { unknowns, open, tied } = this;
    if (unknowns.now === 0) {
      for (const unknown of groups.flat().flatMap((vector) => vector.unknowns)) open.delete(unknown);
      return;
    }
    const times = unknowns.times();
    // A stand-in for an argument of a rule may be any point.
    const timeOf = (unknown: number): number => times[unknown] ?? 0;
    const parts = groups.map((group) => group.flatMap((vector) => unknowns.resolve(vector).unknowns));
    const behind = new Set(parts.flat());
    for (const unknown of behind) for (const source of unknowns.origins[unknown]?.from ?? []) behind.add(source);
    const latest = Math.max(...[...behind].map(timeOf));
    const isLatest = (unknown: number): boolean => timeOf(unknown) === latest;
    const points = [...behind].filter((unknown) => open.has(unknown) && isLatest(unknown));
    const joins = (part: number[]): boolean =>
      part.some(isLatest) && part.some((unknown) => !isLatest(unknown) || tied.has(unknown));
    if (!parts.some(joins)) for (const point of points) open.delete(point);
    else if (open.delete(Math.max(...points))) tied.add(Math.max(...points));
    else this.tie ??= line;
  }

  /** Refuses a tie, if this run has noise or the rounds that it stands for have. */
  checkTies(isRandom = this.draws.length > 0): void {
    if (isRandom && this.tie !== undefined)
      throw fault(
        'this ties what comes after a noise to a vector that was settled before it, and the noise has mean zero given that vector. Make a point that this is to settle after the noise, and a minimiser before it; to limit a size, keep the two apart, as in norm(g)^2 + norm(e)^2 <= M^2',
        { line: this.tie, column: 1, length: 1 },
      );
  }

  *requirements(): Iterable<Requirement> {
    this.checkTies();
    if (this.draws.length === 0) return;
    const { unknowns } = this;
    const [times, basis] = [unknowns.times(), new Set(unknowns.basis)];
    const units = times.map((_, unknown) => Vector.unit(unknown));
    for (const { id, line, vector, time, variance } of this.draws) {
      if (unknowns.resolve(vector).isZero) continue;
      if (variance) yield { id: `${id} variance`, line, relation: '>=', rows: [[variance.minus(square(vector))]] };
      this.meter.charge(units.length);
      for (const [unknown, unit] of units.entries()) {
        // What an equation gives in terms of the past adds nothing.
        const isNeeded = (): boolean =>
          basis.has(unknown) || unknowns.resolve(unit).unknowns.some((other) => times[other] >= time);
        if (times[unknown] < time && isNeeded())
          yield { id: `${id} mean ${unknowns.vectors[unknown].id}`, line, relation: '==', rows: [[dot(vector, unit)]] };
      }
    }
  }
}
