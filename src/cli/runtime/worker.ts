import { parentPort } from 'node:worker_threads';
import type { Job } from '../../analysis/sweep/job.js';
import { runTask } from './task.js';

parentPort?.on('message', (task: Job) => parentPort?.postMessage(runTask(task)));
