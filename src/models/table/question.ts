// What a step table offers the engine's strategies.

import type { LowerProof, ProofProblem, UpperProof } from '../../../certificates/table/proof.js';
import { lcm, type Rational } from '../../../language/numbers/rational.js';
import { Bounds, type Iterate } from '../../engine/bounds.js';
import type { Attempt, Question } from '../../engine/findings.js';
import { type Instance, valueOn } from '../../engine/model.js';
import { OPTIMAL_GAP } from '../../engine/settings.js';
import type { Solution } from '../../engine/solution.js';
import { INITIAL } from './pairs.js';
import type { Problem } from './problem.js';
import { proveLower, simpleLower } from './proof/lower.js';
import { treeLower } from './proof/tree-lower.js';
import { tightUpper } from './proof/upper.js';
import { TightBounds } from './tight-bounds.js';
import { TreeProgram } from './tree-program.js';

/** Above this an iteration in double-double takes seconds. */
const MOST_REFINED_STEPS = 130;
/** Up to this many points, all pairs cost less than finding the few that matter. */
const MOST_FOR_ALL_PAIRS = 12;
/** Nearer to the optimum than this, the rounding of the program's own data starts to matter. */
const REFINED_GAP = 3e-9;

/** About the nanoseconds that a check may take unasked. It is enough for 64 steps of 17 digits. */
const UNASKED_WORK = 7e6;

export interface ExactProblem {
  readonly problem: ProofProblem<Rational>;
  /** Whether irrational steps, or an irrational μ/L, were replaced by doubles. */
  readonly isRounded: boolean;
}

/** Whether the exact check of a table of N rows costs so little that every bound can have it. */
export function isCheapToCheck(N: number, exact: () => ExactProblem): boolean {
  // A check takes about N³·(16 + w²) ns, where the common denominator of the steps and μ/L has w words of 64 bits.
  const words = Math.sqrt(UNASKED_WORK / (N + 1) ** 3 - 16);
  if (!(words > 1)) return false;
  const most = 1n << BigInt(Math.floor(64 * (words - 1)));
  const { steps, mu } = exact().problem;
  let common = mu.denominator;
  for (const { denominator } of steps.flat()) if (common < most) common = lcm(common, denominator);
  return common < most;
}

type TableAttempt = Attempt<UpperProof<Rational>, LowerProof<Rational>>;
export type TableSolution = Solution<UpperProof<Rational>, LowerProof<Rational>>;

/** An instance can be scaled, so its initial condition need not be met. */
class TreeBounds extends Bounds {
  protected override attained({ scaled: { model } }: Iterate, instance: Instance, slacks: Float64Array): number {
    const [measure, initial] = [model.maximise, model.inequality(INITIAL).expression].map((part) =>
      valueOn(instance, model, part),
    );
    return slacks.every((slack) => slack > 0) ? measure / initial : -Infinity;
  }
}

export class TableQuestion implements Question<UpperProof<Rational>, LowerProof<Rational>> {
  /** No table's worst case is zero. */
  readonly scale = 0;
  readonly bounds: TightBounds;

  /** `exact` gives the steps as fractions, which a large table may never need. */
  constructor(
    problem: Problem,
    readonly exact: () => ExactProblem,
    private readonly costlyGap: number,
    private readonly isForProof: boolean,
  ) {
    this.bounds = new TightBounds(problem);
  }

  first(): TableAttempt | undefined {
    const { bounds, costlyGap } = this;
    if (!bounds.isTractable) return undefined;
    return {
      bounds,
      options: { costlyGap },
      estimates: ['upper', 'lower'],
      upper: (checkpoint) => tightUpper(this.exact().problem, bounds, bounds.program, bounds, checkpoint),
      lower: (checkpoint) =>
        (this.isForProof || bounds.instance ? proveLower : simpleLower)(this.exact().problem, bounds, checkpoint),
    };
  }

  /** Points that nearly coincide get the scaled difference of their gradients as a basis vector. Only exact bounds count here. */
  inFinerBasis(): TableAttempt | undefined {
    const known = this.bounds;
    if (!known.survey.isInRange || known.program.problem.steps.length > MOST_REFINED_STEPS) return undefined;
    // Steps that were rounded are not quite the method's, and more digits cannot make up for that.
    if (this.exact().isRounded && !known.isTractable) return undefined;
    const program = TreeProgram.of(this.exact().problem, known);
    const bounds = new TreeBounds(program, program.scales, known.lower * (1 - OPTIMAL_GAP));
    const placeOf = (place: number): number =>
      place === known.program.count ? program.count : program.repeats.places[known.program.repeats.firsts[place]];
    const earlier = (known.dual?.pairs ?? []).slice(1).map((pair) => known.program.ends(pair));
    const extra =
      program.count <= MOST_FOR_ALL_PAIRS
        ? program.allPairs()
        : earlier.flatMap(([i, j]) => program.row(placeOf(i), placeOf(j)));
    return {
      bounds,
      options: { extra, precision: 'wide', targetGap: REFINED_GAP },
      estimates: [],
      upper: (checkpoint) => tightUpper(program.problem, known, program, bounds, checkpoint),
      lower: (checkpoint) => bounds.instances && treeLower(program, bounds.instances.best.instance, known, checkpoint),
    };
  }
}
