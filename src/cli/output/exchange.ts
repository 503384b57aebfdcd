// While a batch answers a request, the command's files and all that it says are kept here.
import { type Controls, FLAGS, useControls } from '../../controls.js';
import type { Failure } from '../../errors.js';

export interface Exchange {
  /** Files that live in memory. One that is null has yet to be written. */
  readonly files: Map<string, string | null>;
  readonly messages: string[];
  answer?: { readonly result: unknown; readonly text: string } | { readonly error: Failure };
}

let current: Exchange | undefined;

export const exchange = (): Exchange | undefined => current;

export const isInMemory = (name: string | undefined): boolean => name !== undefined && !!current?.files.has(name);

export async function exchanging(
  asked: Pick<Exchange, 'files'> & { readonly controls: Controls },
  work: () => Promise<void>,
): Promise<Exchange> {
  current = { files: asked.files, messages: [] };
  useControls(asked.controls);
  try {
    await work();
    return current;
  } finally {
    current = undefined;
    useControls(FLAGS);
  }
}
