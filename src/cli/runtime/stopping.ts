// The time limit and Ctrl-C. The work never yields to the event loop, so a signal handler or a timer would not run,
// but the vm module can break in anywhere.

import { type RunningScriptOptions, runInNewContext } from 'node:vm';
import type { Run, WatchOptions } from '../../analysis/shared/watch.js';
import { traceText } from '../../report/progress.js';
import { note, showProgress } from '../output/terminal.js';

/** How long past the time limit a piece of work may run before it is cut off. */
const GRACE_MS = 500;

let deadline = Infinity;
let wasInterrupted = false;

/** Thrown when the command is stopped before it has anything to show. */
export class StoppedEarly extends Error {
  override readonly message = 'The work was stopped while it was being set up, so there is no result.';
}

/** Starts the command's one clock, which covers reading, solving, proving and saving. */
export function startClock(seconds = Infinity): void {
  deadline = performance.now() + 1000 * seconds;
}

export const secondsLeft = (): number => Math.max(0, deadline - performance.now()) / 1000;

/** What the library needs in order to show its progress and keep to the command's clock. */
export const watchOptions = ({ trace }: { readonly trace?: boolean }): WatchOptions => ({
  timeLimit: secondsLeft(),
  onProgress: showProgress,
  onTrace: trace ? (stage) => note(traceText(stage)) : undefined,
});

export function noteInterruption(): void {
  if (wasInterrupted) return;
  // All that is left takes moments, and a second signal must not lose it.
  process.on('SIGINT', () => {});
  note('Interrupted. This is the best found so far.');
  wasInterrupted = true;
  deadline = 0;
}

export const isInterrupted = (): boolean => wasInterrupted;

let signalled: Promise<unknown> | undefined;

/** Ctrl-C, for work that does yield. The listener stays, since a tool such as timeout sends its signal twice. */
export function interruption(): Promise<unknown> {
  signalled ??= new Promise((resolve) => process.on('SIGINT', resolve));
  return signalled;
}

function breakable<T>(work: () => T, seconds: number, options?: RunningScriptOptions): { result: T } | undefined {
  const timeout = seconds < Infinity ? Math.min(2 ** 31, Math.ceil(1000 * seconds + GRACE_MS)) : undefined;
  try {
    return { result: runInNewContext('work()', { work }, { ...options, timeout, displayErrors: false }) };
  } catch (error) {
    const { code } = error as NodeJS.ErrnoException;
    if (code === 'ERR_SCRIPT_EXECUTION_INTERRUPTED') noteInterruption();
    else if (code !== 'ERR_SCRIPT_EXECUTION_TIMEOUT') throw error;
    return undefined;
  }
}

/** Runs `work` until it ends, Ctrl-C is pressed, or the time limit is well past; undefined in the last two cases. */
export const interruptibly = <T>(work: () => T): T | undefined =>
  breakable(work, secondsLeft(), { breakOnSigint: true })?.result;

/** As `interruptibly`, for work without which nothing can be reported. */
export function beforeAnyResult<T>(work: () => T): T {
  const done = breakable(work, secondsLeft(), { breakOnSigint: true });
  if (!done) throw new StoppedEarly();
  return done.result;
}

/** Solves, and if that is broken into, gives the run a moment more to save what it had reached. */
export function solveOrSalvage(run: Run): void {
  if (!breakable(() => run.solve(), secondsLeft(), { breakOnSigint: true })) interruptibly(() => run.salvage());
}

/** Runs `work` with a time limit of its own, and leaves Ctrl-C to the caller. False if it was cut off. */
export function within(seconds: number | undefined, work: () => void): boolean {
  if (seconds !== undefined) return breakable(work, seconds) !== undefined;
  work();
  return true;
}
