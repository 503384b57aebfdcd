import { type Driver, type EntryFor, type Job, runJob } from '../../analysis/sweep/job.js';
import { type Failure, failureOf } from '../../errors.js';
import { within } from './stopping.js';

export type Reply<J extends Job = Job> = { readonly entry: EntryFor<J> } | { readonly error: Failure };

/** Runs one job, on any thread. Its time limit covers the set-up too. */
export function runTask(job: Job): Reply {
  const drive: Driver = (start) => {
    let run: ReturnType<typeof start>;
    const isDone = within(job.options.timeLimit, () => {
      run = start();
      run?.solve();
    });
    if (!isDone) within(0, () => run?.salvage());
    return run;
  };
  try {
    return { entry: runJob(job, drive) };
  } catch (error) {
    return { error: failureOf(error) };
  }
}
