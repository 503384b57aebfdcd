import { RANGE, ROUNDING } from '../../engine/settings.js';
import { travelOf } from '../../methods/table.js';
import { hasDistantMinimiser, type Problem } from './problem.js';
import { huber, quadratic, ratioOf, type Shape, type SimpleRun, SimpleRunner, shapeValue } from './simple-functions.js';

/** What runs on quadratics and Huber functions reveal about a problem, per unit of its initial condition. */
export interface Survey {
  readonly worstQuadratic: SimpleRun;
  readonly worstHuber: SimpleRun;
  /** The larger of those two: a lower bound on the worst case. */
  readonly worst: SimpleRun;
  /** Runs on quadratics strictly inside the class, on which every interpolation inequality has room to spare. */
  readonly strict: SimpleRun[];
  /** For each point, a typical size of ‖g̃_i‖² and φ_i. */
  readonly typicalSizes: Float64Array;
  /** The share of the last point that rounding in the steps can account for. */
  readonly noise: number;
  readonly isInRange: boolean;
}

const GRID = 24;
const MOST_PEAKS = 3;
const REFINEMENTS = 52;
const GOLDEN = (Math.sqrt(5) - 1) / 2;

const worse = (a: SimpleRun, b: SimpleRun): SimpleRun => (ratioOf(b) > ratioOf(a) * (1 + 1e-14) ? b : a);

/** The highest few peaks among `runs`, which were made along `grid`, each refined by golden-section search. */
function peaks(grid: readonly number[], runs: readonly SimpleRun[], runAt: (t: number) => SimpleRun): SimpleRun[] {
  const heights = runs.map(ratioOf);
  const highest = Math.max(...heights);
  const maxima = [...grid.keys()].filter(
    (at) => !(heights[at - 1] >= heights[at] || heights[at + 1] > heights[at] || heights[at] < highest / 2),
  );
  return maxima
    .sort((a, b) => heights[b] - heights[a])
    .slice(0, MOST_PEAKS)
    .map((at) => {
      let [near, far] = [grid[Math.max(at - 1, 0)], grid[Math.min(at + 1, grid.length - 1)]];
      // A peak at an end of the grid usually lies at that very end.
      const inward = grid[at] + 1e-7 * (near + far - 2 * grid[at]);
      if ((at === 0 || at === grid.length - 1) && ratioOf(runAt(inward)) <= heights[at]) return runs[at];
      let inner = near + GOLDEN * (far - near);
      let innerRun = runAt(inner);
      for (let round = 0; round < REFINEMENTS; round++) {
        const probe = near + GOLDEN * (inner - near);
        const probeRun = runAt(probe);
        if (ratioOf(probeRun) > ratioOf(innerRun)) [far, inner, innerRun] = [inner, probe, probeRun];
        else [near, far] = [far, probe];
      }
      return worse(runs[at], innerRun);
    });
}

/** A Huber function whose affine part the run barely enters is the quadratic again. */
const entersAffinePart = ({ points, shape }: SimpleRun): boolean =>
  points.some((x) => Math.abs(x) > 1.001 * shape.radius);

export function survey(problem: Problem): Survey {
  const { steps, q } = problem;
  const runner = new SimpleRunner(problem);
  const along = (grid: number[], shapeAt: (t: number) => Shape): [runs: SimpleRun[], peaks: SimpleRun[]] => {
    const runs = grid.map((t) => runner.run(shapeAt(t)));
    return [runs, peaks(grid, runs, (t) => runner.run(shapeAt(t)))];
  };
  const spread = (count: number, last: number): number[] =>
    Array.from({ length: count + 1 }, (_, k) => (last * k) / count);
  const travel = travelOf(steps);
  const isDistant = hasDistantMinimiser(problem);

  // Curvatures evenly spaced, then geometrically down to where the steps barely move the point.
  const flattest = (isDistant ? 1e-12 : 0.05) / travel;
  const shares = [
    ...spread(GRID, 1).slice(2).reverse(),
    ...spread(GRID, Math.log(flattest * GRID)).map((t) => Math.exp(t) / GRID),
  ];
  const [quadratics, quadraticPeaks] = along(q > 0 ? [...shares, 0] : shares, quadratic);
  const largestDistances = largest(quadratics, ({ points }, i) => Math.abs(points[i]));
  const narrowest = Math.max(flattest * Math.min(...largestDistances), 1 / RANGE);
  const [hubers, huberPeaks] = along(spread(2 * GRID, Math.log(narrowest)), (t) => huber(Math.exp(t)));

  const typicalSizes = largest([...quadratics, ...hubers], ({ shape, points, reducedGradients, initial }, i) => {
    const height = isDistant ? 0 : shapeValue(shape, q, points[i]) - (q / 2) * points[i] ** 2;
    return (reducedGradients[i] ** 2 / (1 - q) + height) / initial;
  });
  const worstQuadratic = quadraticPeaks.reduce(worse);
  const worstHuber = huberPeaks.filter(entersAffinePart).reduce(worse, hubers[hubers.length - 1]);
  const worst = worse(worstQuadratic, worstHuber);
  const strictShares = [0.75];
  for (let share = 0.4; share > 0.1 / travel && strictShares.length < 30; share /= 4) strictShares.push(share);
  const noise = steps.reduce(
    (sum, row, i) =>
      sum +
      row.reduce((size, h, k) => size + Math.abs(h) * largestDistances[k], largestDistances[i]) /
        largestDistances[i + 1],
    0,
  );
  return {
    worstQuadratic,
    worstHuber,
    worst,
    strict: strictShares.map((share) => runner.run(quadratic(share))),
    typicalSizes,
    noise: ROUNDING * noise,
    isInRange: [...typicalSizes, ratioOf(worst)].every((size) => size > 1 / RANGE && size < RANGE),
  };
}

function largest(runs: readonly SimpleRun[], size: (run: SimpleRun, i: number) => number): Float64Array {
  const sizes = new Float64Array(runs[0].points.length);
  for (const run of runs) for (let i = 0; i < sizes.length; i++) sizes[i] = Math.max(sizes[i], size(run, i));
  return sizes;
}
