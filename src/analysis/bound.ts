import { refusing } from '../errors.js';
import type { MethodInput } from '../methods/method.js';
import { isProblemFile, type ProblemFile } from '../methods/problem.js';
import { type ProblemBoundResult, ProblemRun } from './problem/run.js';
import type { WatchOptions } from './shared/watch.js';
import type { BoundResult } from './table/result.js';
import { type BoundOptions, BoundRun } from './table/run.js';

/** Bounds the worst case of a problem file, or of a fixed-step method over all L-smooth, μ-strongly convex functions. */
export function bound(method: ProblemFile, options?: WatchOptions): ProblemBoundResult;
export function bound(method: MethodInput, options?: BoundOptions): BoundResult;
export function bound(method: MethodInput | ProblemFile, options?: BoundOptions): BoundResult | ProblemBoundResult {
  return refusing(() =>
    (isProblemFile(method) ? new ProblemRun(method, options) : new BoundRun(method, options)).solve().result(),
  );
}
