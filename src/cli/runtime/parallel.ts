import { once } from 'node:events';
import { join } from 'node:path';
import { setImmediate } from 'node:timers/promises';
import { Worker } from 'node:worker_threads';
import type { Job } from '../../analysis/sweep/job.js';
import { failureOf } from '../../errors.js';
import { LIMITS } from '../../limits.js';
import { isProblemFile } from '../../methods/problem.js';
import { showStatus } from '../output/terminal.js';
import { checkHeap, HEAP_PER_CELL, heapShortage } from './memory.js';
import { threadCount } from './second-core.js';
import { interruptibly, interruption, isInterrupted, noteInterruption } from './stopping.js';
import { type Reply, runTask } from './task.js';

/** Rough seconds for a rate, or an easy bound. */
function costOf(task: Job): number {
  if ('file' in task) return 0.6;
  const { N, method } = task;
  return isProblemFile(method) ? 0.05 + (N / 25) ** 3 : N / 500 + N ** 3 / 5e6;
}

/** A thread has to start and warm up, so it pays only if it will have about this many seconds of work. */
const WORTH_A_THREAD = 0.5;

/** Runs the tasks, on several threads where that pays. `record` hears of each as it ends, and of none after Ctrl-C. */
export async function runTasks<J extends Job>(
  tasks: readonly J[],
  record: (at: number, reply: Reply<J>) => void,
): Promise<void> {
  const steps = tasks.flatMap((task: Job) => ('N' in task ? task.N : []));
  const largest = steps.reduce((most, N) => (N <= LIMITS.tightSteps ? Math.max(most, N) : most), 0);
  checkHeap(HEAP_PER_CELL.tight * largest ** 2);
  const costs = tasks.map(costOf);
  const waiting = [...tasks.keys()].sort((a, b) => costs[b] - costs[a] || b - a);
  const total = costs.reduce((sum, cost) => sum + cost, 0);
  const threads = Math.min(threadCount(), tasks.length, Math.floor(total / WORTH_A_THREAD));
  let done = 0;
  let isOver = false;
  const status = (): void =>
    showStatus(() => `${done} of ${tasks.length} ${steps.length > 0 ? 'bounds' : 'rates'} done (Ctrl-C to stop)`);

  // One thread takes the cheapest tasks, so that an early stop has much to show. The others balance the load.
  const drain = async (runner: Runner, k: number): Promise<void> => {
    while (waiting.length > 0 && !isInterrupted()) {
      const takesCostly = k > 0 && costs[waiting[0]] > costs[waiting[waiting.length - 1]];
      const at = (takesCostly ? waiting.shift() : waiting.pop()) as number;
      const reply = await runner.run(tasks[at]);
      if (isOver || !reply) return;
      record(at, reply as Reply<J>);
      done++;
    }
  };
  const runners = threads < 2 ? [ownThread(status)] : Array.from({ length: threads }, otherThread);
  const timer = setInterval(status, 200);
  try {
    const interrupted = interruption().then(() => isOver || noteInterruption());
    await Promise.race([Promise.all(runners.map(drain)), interrupted]);
  } finally {
    isOver = true;
    clearInterval(timer);
    await Promise.all(runners.map((runner) => runner.close?.()));
  }
}

interface Runner {
  /** Nothing, if Ctrl-C broke in. */
  run(task: Job): Promise<Reply<Job> | undefined>;
  close?(): Promise<unknown> | undefined;
}

const ownThread = (onProgress: () => void): Runner => ({
  async run(task) {
    // Signals and a closed pipe are heard of only between tasks.
    await setImmediate();
    return isInterrupted()
      ? undefined
      : interruptibly(() => runTask({ ...task, options: { ...task.options, onProgress } }));
  },
});

function otherThread(): Runner {
  let worker: Worker | undefined;
  return {
    async run(task) {
      worker ??= new Worker(join(__dirname, 'worker.cjs'));
      worker.postMessage(task);
      try {
        return (await once(worker, 'message'))[0] as Reply<Job>;
      } catch (error) {
        worker = undefined;
        const isFull = (error as NodeJS.ErrnoException).code === 'ERR_WORKER_OUT_OF_MEMORY';
        return { error: failureOf(isFull ? heapShortage() : error) };
      }
    },
    close: () => worker?.terminate(),
  };
}
