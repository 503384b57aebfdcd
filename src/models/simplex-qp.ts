import { addMultiple, dot } from '../engine/matrices.js';

/** A QR factorisation of the differences between the supporting slopes and the first of them. */
class Support {
  readonly members: number[] = [];
  readonly weights: number[] = [];
  private readonly axes: Float64Array[] = [];
  private readonly columns: number[][] = [];

  constructor(private readonly slopes: readonly Float64Array[]) {}

  /** Splits a slope into an affine combination of the members and a part `across` that is orthogonal to them. */
  split(j: number): { shares: number[]; column: number[]; across: Float64Array } {
    const { axes, columns } = this;
    const across = this.slopes[j].slice();
    addMultiple(across, -1, this.slopes[this.members[0]]);
    const column = axes.map(() => 0);
    // Gram–Schmidt keeps its accuracy when done twice.
    for (let pass = 0; pass < 2; pass++) {
      for (const [k, axis] of axes.entries()) {
        const along = dot(axis, across);
        column[k] += along;
        addMultiple(across, -along, axis);
      }
    }
    const shares = [...column];
    for (let k = axes.length - 1; k >= 0; k--) {
      shares[k] /= columns[k][k];
      for (let r = 0; r < k; r++) shares[r] -= shares[k] * columns[k][r];
    }
    return { shares: [shares.reduce((rest, share) => rest - share, 1), ...shares], column, across };
  }

  add(j: number, weight: number): void {
    if (this.members.length > 0) {
      const { column, across } = this.split(j);
      const length = Math.sqrt(dot(across, across));
      this.axes.push(across.map((value) => value / length));
      this.columns.push([...column, length]);
    }
    this.members.push(j);
    this.weights.push(weight);
  }

  remove(place: number): void {
    const [members, weights] = [this.members.splice(place), this.weights.splice(place)];
    this.axes.length = this.columns.length = Math.max(0, place - 1);
    for (let k = 1; k < members.length; k++) this.add(members[k], weights[k]);
  }
}

/**
 * Maximises Σ α_j·heights_j − ‖Σ α_j·slopes_j‖²/(2·curvature) over α ≥ 0 with Σ α_j = 1, by an active-set method in the
 * manner of Goldfarb and Idnani. Returns the optimum and Σ α_j·slopes_j. `sizes` bound the terms that made each height.
 */
export function maximiseOverSimplex(
  slopes: readonly Float64Array[],
  heights: readonly number[],
  sizes: readonly number[],
  curvature: number,
): { value: number; slope: Float64Array } {
  const support = new Support(slopes);
  const { members, weights } = support;
  const alone = slopes.map((slope, j) => heights[j] - dot(slope, slope) / (2 * curvature));
  support.add(alone.indexOf(Math.max(...alone)), 1);
  const slope = new Float64Array(slopes[0].length);

  // Where many pieces tie, rounding can make the method circle among them, at no cost in value.
  const mostRounds = 20 + 5 * Math.min(slopes.length, slope.length + 1);
  for (let round = 0; ; round++) {
    slope.fill(0);
    for (const [k, j] of members.entries()) addMultiple(slope, weights[k], slopes[j]);
    const levels = slopes.map((other, j) => heights[j] - dot(other, slope) / curvature);
    const level = members.reduce((sum, j, k) => sum + weights[k] * levels[j], 0);
    const noise = members.reduce((sum, j, k) => sum + weights[k] * sizes[j], 0);
    const excesses = levels.map((other, j) =>
      members.includes(j) ? 0 : other - level - Number.EPSILON * (noise + sizes[j]),
    );
    const entering = excesses.indexOf(Math.max(...excesses));
    if (!(excesses[entering] > 0) || round > mostRounds)
      return { value: level + dot(slope, slope) / (2 * curvature), slope };
    enter(support, entering, levels[entering] - level, curvature);
  }
}

/** Shifts weight to piece `j`, keeping the members level with each other, until it is no higher than they are. */
function enter(support: Support, j: number, excess: number, curvature: number): void {
  const { members, weights } = support;
  let [weight, left] = [0, excess];
  while (members.length > 0) {
    const { shares, across } = support.split(j);
    const rate = dot(across, across) / curvature;
    const limits = shares.map((share, k) => (share > 0 ? weights[k] / share : Infinity));
    const step = Math.min(left / rate, ...limits);
    for (const [k, share] of shares.entries()) weights[k] -= step * share;
    weight += step;
    left -= step * rate;
    if (!limits.includes(step)) break;
    support.remove(limits.indexOf(step));
  }
  support.add(j, weight);
}
