import { toDouble } from '../../../language/numbers/rational.js';
import { dot } from '../../engine/matrices.js';
import { relativeGap } from '../../engine/model.js';
import { OPTIMAL_GAP } from '../../engine/settings.js';
import type { MethodInput } from '../../methods/method.js';
import { PROBLEM_OPTIONS, WATCH_OPTIONS } from '../../methods/options.js';
import { run } from '../../methods/run.js';
import { isUnbounded } from '../../models/table/problem.js';
import { ratioOf, type SimpleRun } from '../../models/table/simple-functions.js';
import type { TightBounds } from '../../models/table/tight-bounds.js';
import {
  exactWorst,
  fewestDimensions,
  instanceFunction,
  type SmoothFunction,
  type StartedFunction,
  stretchedFunction,
} from '../../search/worst/table-function.js';
import { type Evidence, evidenceOf } from '../shared/evidence.js';
import { type Absent, type Accuracy, accuracyOf } from '../shared/status.js';
import type { Run, WatchOptions } from '../shared/watch.js';
import { radialFunction } from './paper-functions.js';
import { intractableNote, tightBound } from './result.js';
import { BoundRun, tightOnly } from './run.js';
import { type ProblemOptions, type Question, type Statement, unitOf } from './statement.js';

/**
 * What kind of function it is. A `quadratic` is (curvature/2)x². A `huber` function is (L/2)x² within `radius` of the
 * origin and has curvature μ beyond. An `interpolated` one is built from the solver's answer.
 */
export type FunctionForm =
  | { readonly kind: 'quadratic'; readonly curvature: number }
  | { readonly kind: 'huber'; readonly radius: number }
  | { readonly kind: 'interpolated' };

/** A run of the method, at the indices 0…N, on a function with x* = 0 and f* = 0. The last point is the one measured. */
export interface WorstRun {
  /** What the run attains. */
  readonly value: number;
  readonly dimension: number;
  readonly points: readonly (readonly number[])[];
  readonly gradients: readonly (readonly number[])[];
  readonly values: readonly number[];
}

/** A function that attains the worst case. It can be evaluated anywhere. */
export type WorstFunction = FunctionForm & WorstRun & SmoothFunction;

/** The first of `functions`, with the bound that it is measured against. */
export interface WorstFound extends WorstRun, Partial<Evidence> {
  readonly upper: number;
  /** The lower side, as `bound` gives it. `value` is from a run in doubles. */
  readonly lower?: number;
  /** Two where a Huber function and a quadratic are both the worst, and one otherwise. */
  readonly functions: readonly WorstFunction[];
}

/** What `worstCase` returns. `optimal` means that `value` is within 1e-6 of `upper`. */
export type WorstCaseResult = Statement & { readonly notes: readonly string[] } & (
    | ({ readonly status: Accuracy } & WorstFound)
    | ({ readonly status: 'unbounded' | 'inaccurate' | 'time-limit' } & Absent<WorstFound>)
  );

/** Settings for `worstCase`. */
export interface WorstCaseOptions extends ProblemOptions, WatchOptions {}

/** A simple function this near the best lower bound is called the worst. */
const TIE = OPTIMAL_GAP / 5;

/** The search for a worst function. Its result is valid at any moment, so it can be read after an interruption. */
export class TableWorstRun implements Run {
  private readonly run: BoundRun;
  private found?: WorstCaseResult;

  constructor(method: MethodInput, options?: WorstCaseOptions) {
    const shape = { takes: { ...PROBLEM_OPTIONS, ...WATCH_OPTIONS }, refuses: tightOnly(options) };
    this.run = new BoundRun(method, options, 'worstCase', shape, { relaxed: false, tight: true });
    this.run.leavesMargin = true;
  }

  solve(): this {
    this.found = worstCaseOf(this.run.solve());
    return this;
  }

  salvage(): void {
    this.run.salvage();
    this.found = worstCaseOf(this.run);
  }

  result(): WorstCaseResult {
    const { question, notes } = this.run;
    return (
      this.found ?? { status: isUnbounded(question.problem) ? 'unbounded' : 'time-limit', ...question.statement, notes }
    );
  }
}

function worstCaseOf(solved: BoundRun): WorstCaseResult | undefined {
  const { question, tight: bounds, watch, notes } = solved;
  const { statement } = question;
  if (!bounds) return undefined;
  const lower = solved.solution?.estimate.lower ?? 0;
  if (!bounds.isTractable && !solved.solution?.lowerHalf)
    return { status: 'inaccurate', ...statement, notes: [...notes, intractableNote(bounds)] };

  const simple = simpleWorst(bounds, lower).map((found) => simpleFunction(question, found));
  const shouldStop = (): boolean => solved.wasStopped || watch.tick('tight', bounds.lower, bounds.upper);
  const rerun = (): WorstFunction[] =>
    bounds.instance
      ? [
          traced(
            question,
            instanceFunction(bounds.program, fewestDimensions(bounds, bounds.instance, shouldStop)),
            () => ({ kind: 'interpolated' }),
          ),
        ]
      : [];
  let functions = simple.length > 0 ? simple : rerun();
  // Running the method again in doubles can lose a worst case that is tiny or unstable. An exact run cannot.
  if (!(functions[0]?.value >= lower * unitOf(statement) * (1 - TIE)) && !solved.wasStopped) {
    const { L, R, initial } = statement;
    const half = solved.solution?.solve(OPTIMAL_GAP / 2, true).lowerHalf;
    const value = half ? toDouble(half.bound) * unitOf(statement) : 0;
    const stretch = initial === 'distance' ? R : 1 / Math.sqrt(L);
    if (half && !(functions[0]?.value >= value))
      functions = [{ kind: 'interpolated', value, ...exactWorst(solved.exact.problem, half, L, stretch) }];
  }
  if (functions.length === 0) functions = [simpleFunction(question, bounds.survey.worst)];
  const { value, dimension, points, gradients, values } = functions[0];
  const tight = tightBound(bounds, unitOf(statement), solved);
  const sides = { upper: tight.upper, lower: tight.lower, ...evidenceOf(tight) };
  const status = accuracyOf(relativeGap(value, tight.upper), solved.wasStopped);
  return { status, ...statement, value, ...sides, dimension, points, gradients, values, functions, notes };
}

function simpleWorst({ survey: { worstHuber, worstQuadratic }, isTractable }: TightBounds, lower: number): SimpleRun[] {
  if (!isTractable) return [];
  return [worstHuber, worstQuadratic].filter((found) => ratioOf(found) >= lower * (1 - TIE));
}

function simpleFunction(question: Question, { shape }: SimpleRun): WorstFunction {
  const { q } = question.problem;
  return traced(question, { ...radialFunction(shape, q, 1), x0: Float64Array.of(1) }, (stretch) =>
    shape.radius < Infinity
      ? { kind: 'huber', radius: shape.radius * stretch }
      : { kind: 'quadratic', curvature: question.statement.L * (q + (1 - q) * shape.share) },
  );
}

/** Stretches a function to the statement's L and initial condition, and runs the method on it. */
function traced(
  { statement, problem }: Question,
  base: StartedFunction,
  formAt: (stretch: number) => FunctionForm,
): WorstFunction {
  const { L, R, measure, initial } = statement;
  const stretch = initial === 'distance' ? R / Math.sqrt(dot(base.x0, base.x0)) : 1 / Math.sqrt(L * base.f(base.x0));
  const { f, gradient } = stretchedFunction(base, L, stretch);

  const points = [Array.from(base.x0, (entry) => entry * stretch)];
  run(problem.steps, { gradient, x0: points[0], L, onIterate: ({ x }) => points.push([...x]) });
  const gradients = points.map((x) => [...gradient(x)]);
  const values = points.map(f);
  const N = problem.steps.length;
  const measured = measure === 'gradient' ? gradients[N] : points[N];
  const value = measure === 'value' ? values[N] : dot(measured, measured);
  return { ...formAt(stretch), value, dimension: base.x0.length, points, gradients, values, f, gradient };
}
