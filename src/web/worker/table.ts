import { plural } from '../../errors.js';
import { readSteps, type StepFile } from '../../formats/steps/read.js';
import { echoOf } from '../../formats/steps/write.js';
import type { TableSubject } from '../messages.js';

/** The method in a pasted or dropped table, and lines that say how it was read. */
export function readTable({
  steps: text,
  reading,
  options,
}: TableSubject): Pick<StepFile, 'method' | 'N'> & { echo: string[] } {
  const { method, kind, N, steps, notes } = readSteps(text, { ...reading, L: options.L });
  return {
    method,
    N,
    echo: [`A ${kind} of ${plural(N, kind === 'table' ? 'row' : 'step')}, read as ${echoOf(kind, steps)}`, ...notes],
  };
}
