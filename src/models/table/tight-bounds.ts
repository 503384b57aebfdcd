import { Bounds, type Effort, type Iterate, roundingAt } from '../../engine/bounds.js';
import { gramOf, type Instance, realise } from '../../engine/model.js';
import { ScaledModel } from '../../engine/scaling.js';
import { GOOD_ENOUGH, ROUNDING, TARGET_GAP } from '../../engine/settings.js';
import { MOST_TRIED_DIMENSIONS, rerun } from './interpolant.js';
import type { Pair } from './pairs.js';
import type { Problem } from './problem.js';
import { Repair } from './repair.js';
import { ratioOf } from './simple-functions.js';
import { type Survey, survey } from './survey.js';
import { TightProgram } from './tight-program.js';

/** A strictly feasible dual point: multipliers for `pairs`, of which the first, INITIAL's, is the bound. */
export interface DualPoint {
  readonly pairs: readonly Pair[];
  readonly multipliers: Float64Array;
  /** The multipliers of the pairs (i, *), which are what is left over on each φ_i. */
  readonly leftovers: Float64Array;
  /** Each leftover and then each multiplier, scaled so that they can be compared with one another. */
  readonly weights: Float64Array;
}

function dualPoint({ scaled, rows, point: { x, slack } }: Iterate): DualPoint {
  const { values, objective } = scaled.scales;
  return {
    pairs: rows.map(({ id }) => id),
    multipliers: x.map((value, k) => scaled.multiplier(rows[k], value)),
    leftovers: values.map((scale, i) => slack[1][i] * (objective / scale)),
    weights: slack[1],
  };
}

/** Beyond this share of noise, a first-order allowance for it means nothing. */
const MOST_NOISE = 1e-3;

/** A run is on a true function, so violations of this many roundings are in the arithmetic, not the instance. */
const RUN_ROUNDING = 8;

/** A run leaves out the dimensions that are smaller than the solver's error by this factor. */
const NOISE_SHARE = 300;
/** Long steps magnify whatever noise a run starts with, so it may pay to cut the noise at other levels than the error. */
const NOISE_LEVELS = [1e-3, 30, 1e3, 3e4];

/** A table's bounds: any instance gives a lower one, once it is repaired or run again. */
export class TightBounds extends Bounds {
  override readonly repairs = true;
  readonly program: TightProgram;
  readonly survey: Survey;
  /** Whether double precision can say anything about this problem. */
  readonly isTractable: boolean;
  private repair?: Repair;
  /** The share of its terms by which the instance on offer may break an inequality. */
  private forgiven = 0;
  /** Long steps can make a run stray, so each that brought nothing doubles the wait for the next. */
  private fruitlessRuns = 0;
  private runsToSkip = 0;

  constructor(problem: Problem) {
    const [program, found] = [new TightProgram(problem), survey(problem)];
    super(program, program.scales(found.typicalSizes, ratioOf(found.worst)), 0);
    this.program = program;
    this.survey = found;
    this.noise = 2 * found.noise * (1 + program.repeats.neglected / ROUNDING);
    this.isTractable = found.isInRange && this.noise < MOST_NOISE;
    if (this.isTractable) this.lower = ratioOf(found.worst) * (1 - this.noise);
  }

  get dual(): DualPoint | undefined {
    return this.multipliers && dualPoint(this.multipliers.best);
  }

  /** What attains `lower` once repaired, unless the survey's worst function does. */
  get instance(): Instance | undefined {
    return this.instances?.best.instance;
  }

  /** The model in units that suit the worst function found so far. */
  scaledModel(): ScaledModel {
    const { program, instance, lower, scales } = this;
    return new ScaledModel(program, {
      basis: scales.basis.map((scale, c) => Math.max(scale, Math.sqrt(instance?.gram[c * (program.size + 1)] ?? 0))),
      values: scales.values.map((scale, i) => Math.max(scale, instance?.values[i] ?? 0)),
      objective: lower || scales.objective,
    });
  }

  override offerInstance(iterate: Iterate, effort: Effort): Float64Array {
    const before = this.lower;
    const slacks = super.offerInstance(iterate, effort);
    this.toleratesViolations &&= this.lower === before;
    const isSmall = iterate.scaled.size <= MOST_TRIED_DIMENSIONS;
    const isOpen = this.gap > (isSmall ? TARGET_GAP + 2 * this.noise : GOOD_ENOUGH);
    if (effort !== 'quick' && isOpen && (effort === 'last' || this.runsToSkip-- <= 0)) {
      const { lower } = this;
      this.offerRun(iterate, 1);
      this.toleratesViolations ||= this.lower > lower;
      this.fruitlessRuns = this.lower > lower || isSmall ? 0 : this.fruitlessRuns + 1;
      this.runsToSkip = 2 ** this.fruitlessRuns - 2;
    }
    for (const level of effort === 'last' ? NOISE_LEVELS : [])
      if (this.gap > GOOD_ENOUGH) this.offerRun(iterate, level);
    return slacks;
  }

  protected override attained(_: Iterate, instance: Instance, slacks: Float64Array): number {
    this.repair ??= new Repair(this.program, this.survey);
    return this.repair.attained(instance, slacks, this.forgiven);
  }

  /**
   * Where many inequalities are nearly tight, repair magnifies a small violation. A run on the function that the
   * instance describes has none to repair. Below `level` times the solver's error, the Gram matrix is noise.
   */
  private offerRun(iterate: Iterate, level: number): void {
    const { scaled, point, error } = iterate;
    const negligible = Math.max(1e-15, (level * error) / NOISE_SHARE);
    const rough = realise(scaled.instance(point), scaled.scales.basis, negligible, MOST_TRIED_DIMENSIONS);
    if (rough.basis[0].length === 0) return;
    const run = gramOf(rerun(this.program, rough));
    this.forgiven = RUN_ROUNDING * ROUNDING;
    this.offer(iterate, run, this.program.slacks(run), RUN_ROUNDING * roundingAt(iterate));
    this.forgiven = 0;
  }
}
