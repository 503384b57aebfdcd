// A check that is cut short has no verdict. It throws, since `valid: false` would call a true proof false.
import type { Checkpoint } from '../../../certificates/shared/check.js';
import { PepcertError } from '../../errors.js';
import { Watch, type WatchOptions } from './watch.js';

export const stoppedCheck = (): PepcertError =>
  new PepcertError(
    'stopped',
    'The check was stopped before its end, so it neither accepts nor rejects. Give it more time.',
  );

/** The result of `check`, if it ends within the time limit. */
export function inTime<T>({ timeLimit }: WatchOptions, check: (checkpoint: Checkpoint) => T): T {
  let result: T | undefined;
  const isDone = new Watch({ timeLimit }, 1).finishes((checkpoint) => {
    result = check(checkpoint);
  });
  if (!isDone) throw stoppedCheck();
  return result as T;
}
