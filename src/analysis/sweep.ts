import { failureOf, orRefusal, PepcertError, refusing } from '../errors.js';
import type { MethodInput } from '../methods/method.js';
import type { ProblemFile } from '../methods/problem.js';
import type { Contender } from './compare.js';
import type { SweepRow } from './sweep/grid.js';
import { Guessing, type GuessResult } from './sweep/guess.js';
import { runJob } from './sweep/job.js';
import type { RateRow } from './sweep/rate.js';
import { type SweepOptions, SweepRun } from './sweep/run.js';

/** The tight bound, or with `rate` a rate for every N, at each point of a grid. With `guess`, a closed form in N too. */
export function sweep(method: ProblemFile, options: SweepOptions & { readonly rate: true }): RateRow[];
export function sweep(
  method: Contender['method'] | MethodInput,
  options: SweepOptions & { readonly guess: true },
): GuessResult;
export function sweep(method: Contender['method'] | MethodInput, options: SweepOptions): SweepRow[];
export function sweep(
  method: Contender['method'] | MethodInput,
  settings: SweepOptions,
): SweepRow[] | RateRow[] | GuessResult {
  return refusing(() => {
    const run = new SweepRun(method, settings);
    runInTurn(run);
    run.checkAnyAnswered();
    if (!settings.guess) return run.rows as SweepRow[] | RateRow[];
    const guessing = new Guessing(run);
    runInTurn(guessing);
    return guessing.result();
  });
}

function runInTurn(batch: SweepRun | Guessing): void {
  for (const [at, job] of batch.jobs.entries()) {
    const entry = orRefusal(() => runJob(job));
    batch.record(at, entry instanceof PepcertError ? { error: failureOf(entry) } : { entry });
  }
}
