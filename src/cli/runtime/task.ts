import { type ComparisonEntry, entryOf, type Task, taskRun } from '../../analysis/compare.js';
import type { Run } from '../../analysis/shared/watch.js';
import { type RateEntry, type RateTask, rateEntryOf, rateRun } from '../../analysis/sweep-rate.js';
import { type Failure, failureOf } from '../../errors.js';
import { within } from './stopping.js';

export type Job = Task | RateTask;
export type EntryFor<J extends Job> = J extends RateTask ? RateEntry : ComparisonEntry;
export type Reply<J extends Job = Task> = { readonly entry: EntryFor<J> } | { readonly error: Failure };

/** The run, as far as it got. The time limit covers its set-up too. */
function solved<R extends Run>({ options }: Job, start: () => R | undefined): R | undefined {
  let run: R | undefined;
  const isDone = within(options.timeLimit, () => {
    run = start();
    run?.solve();
  });
  if (!isDone) within(0, () => run?.salvage());
  return run;
}

/** One bound or rate of a comparison or a sweep, on any thread. */
export function runTask(task: Job): Reply<Job> {
  try {
    if ('file' in task)
      return {
        entry: rateEntryOf(
          task,
          solved(task, () => rateRun(task)),
        ),
      };
    return {
      entry: entryOf(
        task,
        solved(task, () => taskRun(task)),
      ),
    };
  } catch (error) {
    return { error: failureOf(error) };
  }
}
