import type { WatchOptions } from '../../analysis/shared/watch.js';
import { FLAGS, PAGE, useControls } from '../../controls.js';
import type { Job, Message } from '../messages.js';
import { boundCard, worstCard } from './bounds.js';
import { curveCards } from './curve.js';
import { inspect } from './inspect.js';
import { checkCard, proofCard } from './proofs.js';
import { rateCards } from './rate.js';
import { tune } from './tuning.js';

const REFRESH_MS = 100;

export function perform(job: Job, send: (message: Message) => void): void {
  useControls(PAGE);
  try {
    dispatch(job, send);
  } finally {
    useControls(FLAGS);
  }
}

function dispatch(job: Job, send: (message: Message) => void): void {
  let lastSent = 0;
  const watch: WatchOptions = {
    onProgress(progress) {
      if (performance.now() - lastSent < REFRESH_MS) return;
      lastSent = performance.now();
      send({ progress });
    },
  };
  if (job.kind === 'inspect') send({ inspection: inspect(job.subject, job.isParsedOnly) });
  else if (job.kind === 'tune') tune(job.subject, job.names, watch, (card) => send({ card }));
  else if (job.kind === 'check') send({ card: checkCard(job.name, job.bytes, watch) });
  else if (job.kind === 'rate') for (const card of rateCards(job.subject, job.last, watch)) send({ card });
  else if (job.kind === 'curve') for (const card of curveCards(job.subject, job.last)) send({ card });
  else send({ card: { bound: boundCard, worst: worstCard, prove: proofCard }[job.kind](job.subject, watch) });
}
