import { failureOf } from '../../errors.js';
import type { Job, Message } from '../messages.js';
import { perform } from './jobs.js';

const send = (message: Message): void => postMessage(message);

addEventListener('message', ({ data }: MessageEvent<Job>) => {
  try {
    perform(data, send);
    send({ done: true });
  } catch (error) {
    send({ done: true, error: failureOf(error) });
  }
});
