// Nelder and Mead's search, for a value that comes with no multipliers to linearise, as a bisected rate does.
import { addMultiple, dot } from '../../engine/matrices.js';
import type { Candidate, Descent, Effort } from './descent.js';
import type { Interval } from './linearised.js';
import { SIMPLEX } from './settings.js';
import type { Random } from './starts.js';
import { between } from './walls.js';

export interface SimplexLandscape<C extends Candidate> {
  unitsAt(parameters: readonly number[]): number[];
  readonly ranges: readonly Interval[];
  /** For a point that is no better than `ceiling`, any value from that up will do. */
  evaluate(parameters: readonly number[], ceiling: number): C;
  /** The size beside which a gain is measured there. */
  scaleAt(here: C): number;
  record(candidate: C): void;
  shouldStop(): boolean;
}

/** Orthogonal directions of length 1, turned at random. */
function frame(random: Random, size: number): Float64Array[] {
  const directions: Float64Array[] = [];
  while (directions.length < size) {
    const direction = Float64Array.from({ length: size }, () => random() - 0.5);
    for (const other of directions) addMultiple(direction, -dot(direction, other), other);
    const length = Math.hypot(...direction);
    directions.push(direction.map((entry) => entry / length));
  }
  return directions;
}

class Simplex<C extends Candidate> {
  /** The best first. */
  private corners: C[];
  private readonly units: number[];

  constructor(
    private readonly landscape: SimplexLandscape<C>,
    here: C,
    radius: number,
    random: Random,
  ) {
    const { parameters } = here;
    this.units = landscape.unitsAt(parameters);
    const along = (direction: Float64Array, length: number): number[] =>
      parameters.map((own, p) => own + length * this.units[p] * direction[p]);
    this.corners = [here];
    for (const direction of frame(random, parameters.length)) {
      const ahead = this.at(along(direction, radius), Infinity);
      const isUseless = ahead.value === Infinity || this.distance(ahead, here) < radius / 2;
      this.corners.push(isUseless ? this.at(along(direction, -radius), Infinity) : ahead);
    }
    this.sort();
  }

  get best(): C {
    return this.corners[0];
  }

  get radius(): number {
    return Math.max(...this.corners.map((corner) => this.distance(corner, this.best)));
  }

  get spread(): number {
    return this.corners[this.corners.length - 1].value - this.best.value;
  }

  /** Replaces the worst corner by a better point on its line through the others, or else shrinks towards the best. */
  step(): void {
    const { best } = this;
    const others = this.corners.slice(0, -1);
    const [second, worst] = this.corners.slice(-2);
    const centre = best.parameters.map(
      (_, p) => others.reduce((sum, { parameters }) => sum + parameters[p], 0) / others.length,
    );
    const beyond = (share: number, ceiling: number): C => this.at(between(centre, worst.parameters, -share), ceiling);
    let next = beyond(1, worst.value);
    if (next.value < best.value) {
      const further = beyond(2, next.value);
      if (further.value < next.value) next = further;
    } else if (!(next.value < second.value)) {
      const ceiling = Math.min(next.value, worst.value);
      next = beyond(next.value < worst.value ? 0.5 : -0.5, ceiling);
      if (!(next.value < ceiling)) {
        this.corners = this.corners.map((corner, k) =>
          k === 0 ? corner : this.at(between(best.parameters, corner.parameters, 0.5), Infinity),
        );
        this.sort();
        return;
      }
    }
    this.corners = [...others, next];
    this.sort();
  }

  private at(parameters: readonly number[], ceiling: number): C {
    const { ranges } = this.landscape;
    return this.landscape.evaluate(
      parameters.map((own, p) => Math.max(ranges[p][0], Math.min(ranges[p][1], own))),
      ceiling,
    );
  }

  private distance(a: C, b: C): number {
    return Math.hypot(...a.parameters.map((own, p) => (own - b.parameters[p]) / this.units[p]));
  }

  private sort(): void {
    const [before] = this.corners;
    this.corners.sort((a, b) => a.value - b.value || 0);
    if (this.best !== before) this.landscape.record(this.best);
  }
}

/** A simplex flattens along a kink and stalls there. So it is made anew at its best corner, until that brings no gain. */
export function descendBySimplex<C extends Candidate>(
  landscape: SimplexLandscape<C>,
  start: readonly number[],
  effort: Effort,
  random: Random,
): Descent<C> {
  const tolerance = Math.max(effort.tolerance, SIMPLEX.tolerance);
  let here = landscape.evaluate(start, Infinity);
  if (here.value === Infinity) return { end: here, converged: false };
  landscape.record(here);
  let steps = effort.steps * start.length;
  for (let radius = SIMPLEX.first; steps > 0 && !landscape.shouldStop(); radius = SIMPLEX.again) {
    const simplex = new Simplex(landscape, here, radius, random);
    const least = (): number => tolerance * landscape.scaleAt(simplex.best);
    while (simplex.spread > least() && simplex.radius > SIMPLEX.least && steps-- > 0 && !landscape.shouldStop())
      simplex.step();
    const gain = here.value - simplex.best.value;
    here = simplex.best;
    if (gain <= SIMPLEX.gain * least() && radius === SIMPLEX.again) return { end: here, converged: steps > 0 };
  }
  return { end: here, converged: false };
}
