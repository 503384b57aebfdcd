// One bound or rate of a comparison or a sweep. It is plain data, so that any thread can be sent it.

import { type ComparisonEntry, entryOf, type Task, taskRun } from '../compare.js';
import type { Run } from '../shared/watch.js';
import { type RateEntry, type RateTask, rateEntryOf, rateRun } from './rate.js';

export type Job = Task | RateTask;
export type EntryFor<J extends Job> = J extends RateTask ? RateEntry : ComparisonEntry;

/** Starts a run and solves it. It gives the run as far as that got, or nothing if it was never set up. */
export type Driver = <R extends Run>(start: () => R | undefined) => R | undefined;

const toTheEnd: Driver = (start) => {
  const run = start();
  run?.solve();
  return run;
};

export function runJob(job: Job, drive = toTheEnd): EntryFor<Job> {
  if ('file' in job) {
    const run = drive(() => rateRun(job));
    return rateEntryOf(job, run);
  }
  const run = drive(() => taskRun(job));
  return entryOf(job, run);
}
