import { refusing } from '../errors.js';
import type { MethodInput } from '../methods/method.js';
import { isProblemFile, type ProblemFile } from '../methods/problem.js';
import { ProblemRun } from './problem/run.js';
import { type ProblemWorstCase, ProblemWorstRun } from './problem/worst-case.js';
import type { WatchOptions } from './shared/watch.js';
import { TableWorstRun, type WorstCaseOptions, type WorstCaseResult } from './table/worst-case.js';

/** Finds a function on which a method does worst, in as few dimensions as it can. */
export function worstCase(method: ProblemFile, options?: WatchOptions): ProblemWorstCase;
export function worstCase(method: MethodInput, options?: WorstCaseOptions): WorstCaseResult;
export function worstCase(
  method: MethodInput | ProblemFile,
  options?: WorstCaseOptions,
): WorstCaseResult | ProblemWorstCase {
  return refusing(() =>
    (isProblemFile(method)
      ? new ProblemWorstRun(new ProblemRun(method, options, 'worstCase'))
      : new TableWorstRun(method, options)
    )
      .solve()
      .result(),
  );
}
