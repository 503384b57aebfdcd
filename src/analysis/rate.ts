import { isRecord } from '../arguments.js';
import { describe, invalid, refusing } from '../errors.js';
import { isProblemFile, type ProblemFile } from '../methods/problem.js';
import { type ComparisonEntry, comparisonTasks, solvedEntry } from './compare.js';
import { type RateOptions, type RateResult, RateRun } from './rate/run.js';
import type { RateFormula } from './rate/statement.js';
import type { WatchOptions } from './shared/watch.js';

/** Proves a bound for every N on the objective of a problem file, by a potential that it finds. */
export function rate(problem: ProblemFile, options?: RateOptions): RateResult {
  return refusing(() => {
    if (!isProblemFile(problem))
      throw invalid(
        `a rate needs a problem file with a loop, as in rate({ problem: text }), ${isRecord(problem) || Array.isArray(problem) ? 'and fixed steps are for one N' : `not ${describe(problem)}`}`,
      );
    return new RateRun(problem, options).solve().result();
  });
}

/** Enough to show a slope. The last few take most of the time. */
const POINTS = 10;

/** The worst case at some N up to `last`, evenly spread on the axis that makes the rate straight. */
export function* boundsUnder(
  { from, rho }: RateFormula,
  problem: ProblemFile,
  last: number,
  watch: WatchOptions,
): Generator<ComparisonEntry> {
  const first = Math.max(1, from);
  const end = Math.max(first + 1, last);
  const at = (share: number): number =>
    rho === undefined ? first * (end / first) ** share : first + (end - first) * share;
  const N = Array.from({ length: POINTS }, (_, k) => Math.round(at(k / (POINTS - 1))));
  for (const task of comparisonTasks([{ method: problem, label: 'the problem' }], { N, ...watch }))
    yield solvedEntry(task);
}
