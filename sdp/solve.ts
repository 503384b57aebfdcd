import { bearsOut } from './audit.js';
import type { Precision } from './dense/kernels.js';
import { SdpError } from './errors.js';
import { interiorPoint, type Settings } from './interior-point.js';
import { Balance } from './presolve/balance.js';
import type { Face } from './presolve/face.js';
import { Lifting } from './presolve/lifting.js';
import { presolve } from './presolve/presolve.js';
import { checkData, checkLimits, iterationWork, lengthOf, type SdpProblem } from './problem.js';
import type { SdpPoint, SdpProgress, SdpResult } from './result.js';

/** Settings for `solveSdp`. */
export interface SdpOptions {
  /** The relative gap and residuals to aim for. Default 1e-9. */
  readonly tolerance?: number;
  /** What still counts as `optimal` when rounding ends progress before `tolerance`. Default 1e-6. */
  readonly acceptable?: number;
  /** Default 200. */
  readonly maxIterations?: number;
  /** A point with positive definite S and Y, which need not be feasible; or s, to start from S = Y = s·I. */
  readonly start?: SdpPoint | number;
  /** @internal The sides that are known to be strictly feasible. */
  readonly interior?: Settings['interior'];
  /** @internal The relative gap below which the next step is not to aim. */
  readonly leastGap?: Settings['leastGap'];
  /** @internal For a caller that has prepared its program: no presolve but for equalities, and one solve in this precision. */
  readonly only?: Precision;
  /** @internal Sees the face before it is solved on, and may narrow it. */
  readonly prepare?: (face: Face) => void;
  /** Called before each iteration. Return `'stop'` to end the solve. */
  readonly onProgress?: (progress: SdpProgress) => unknown;
}

type Plan = SdpOptions & Pick<Settings, 'tolerance' | 'acceptable' | 'maxIterations'>;

/** Multiply-adds in an iteration. In double-double, this many take about a second. */
const MOST_WIDE_WORK = 5e8;
/** The audit looks for answers that are wrong, not for ones that are rough. It allows this many times the error. */
const LENIENCE = 100;

export function fitsWidePrecision(problem: Pick<SdpProblem, 'objective' | 'blocks'>): boolean {
  return (
    iterationWork(problem) <= MOST_WIDE_WORK && problem.blocks.reduce((sum, block) => sum + lengthOf(block), 0) < 2e5
  );
}

/** An answer must hold in the given units and in balanced ones. Failing that, other ways to the answer are tried. */
export function solveSdp(problem: SdpProblem, options: SdpOptions = {}): SdpResult {
  const { tolerance = 1e-9, acceptable = 1e-6, maxIterations = 200, only, onProgress } = options;
  if (!(tolerance >= 0 && acceptable >= 0 && maxIterations >= 0)) {
    throw new SdpError('invalid', 'tolerance, acceptable and maxIterations must be numbers, and not negative');
  }
  checkLimits(problem.objective.length, problem.blocks);
  checkData(problem);
  const plan = { ...options, tolerance, acceptable, maxIterations };
  if (only) return solveOnFace(problem, plan, false);

  // A caller that prepares its program has chosen units from what it knows of the solution.
  const balance = options.prepare ? undefined : Balance.of(problem);
  const allowed = LENIENCE * Math.max(tolerance, acceptable, 1e-6);
  const ways = [
    ...(balance?.isExtreme && options.start === undefined
      ? [balance, undefined]
      : [undefined, ...(balance ? [balance] : [])]
    ).map((units) => ({ units, isThorough: true })),
    ...(fitsWidePrecision(problem) ? [{ units: balance, isThorough: false }] : []),
  ];
  const results: SdpResult[] = [];
  let iterations = 0;
  for (const { units, isThorough } of ways) {
    const given = (point: SdpPoint): SdpPoint => units?.converted(point, -1) ?? point;
    const report = (progress: SdpProgress): unknown =>
      onProgress?.({
        ...progress,
        iteration: iterations + progress.iteration,
        x: units?.variablesIn(progress.x, -1) ?? progress.x,
        point: () => given(progress.point()),
      });
    const start = units ? undefined : options.start;
    const rest = { ...plan, maxIterations: maxIterations - iterations, start, onProgress: onProgress && report };
    const found = solveOnFace(units?.problem ?? problem, rest, isThorough);
    iterations += found.iterations;
    const { status } = found;
    const point = given(found.point);
    results.push({ ...found, point });
    const isBelieved = (): boolean =>
      bearsOut(balance?.problem ?? problem, status, balance?.converted(point, 1) ?? point, allowed);
    if (status === 'stopped' || (status !== 'inaccurate' && isBelieved())) return { ...found, point, iterations };
    if (iterations >= maxIterations) break;
  }
  const rough = results.find(({ status }) => status === 'inaccurate') ?? results[0];
  const residuals = { gap: Infinity, primal: Infinity, dual: Infinity };
  const measures = 'residuals' in rough ? rough : { value: NaN, dualValue: NaN, residuals };
  const feasible = rough.status === 'inaccurate' && rough.feasible;
  return { ...measures, feasible, status: 'inaccurate', iterations, point: rough.point };
}

/** Presolves, solves in doubles, solves again in double-double if that was not enough, and maps the answer back. */
function solveOnFace(problem: SdpProblem, plan: Plan, isThorough: boolean): SdpResult {
  const { maxIterations, only, onProgress } = plan;
  const { face, verdict } = presolve(problem, isThorough, plan.prepare);
  if (verdict) return verdict;

  const lifting = new Lifting(face, only !== undefined);
  const start = typeof plan.start === 'object' ? lifting.restrict(plan.start) : plan.start;
  const solve = (precision: Precision, done: number): SdpResult => {
    const report = (progress: SdpProgress): unknown =>
      onProgress?.({ ...progress, iteration: done + progress.iteration, point: () => lifting.lift(progress.point()) });
    const settings = { ...plan, precision, maxIterations: maxIterations - done, start };
    const result = interiorPoint(face.reduced, { ...settings, onProgress: onProgress && report });
    return { ...result, iterations: done + result.iterations };
  };
  let result = solve(only ?? 'double', 0);
  if (result.status === 'inaccurate' && !only && result.iterations < maxIterations && fitsWidePrecision(face.reduced)) {
    const wide = solve('wide', result.iterations);
    result =
      errorOf(wide) <= errorOf(result)
        ? wide
        : { ...result, iterations: wide.iterations, ...(wide.status === 'stopped' && { status: wide.status }) };
  }
  return { ...result, point: 'residuals' in result ? lifting.lift(result.point) : lifting.liftRay(result) };
}

const errorOf = (result: SdpResult): number =>
  'residuals' in result ? Math.max(...Object.values(result.residuals)) : 0;
