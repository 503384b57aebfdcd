// While a batch answers a request, the command's files and all that it says are kept here.
import type { Failure } from '../../errors.js';
import { type Controls, FLAGS } from '../../report/controls.js';

export interface Exchange {
  /** Files that live in memory. One that is null has yet to be written. */
  readonly files: Map<string, string | null>;
  readonly controls: Controls;
  readonly messages: string[];
  answer?: { readonly result: unknown; readonly text: string } | { readonly error: Failure };
}

let current: Exchange | undefined;

export const exchange = (): Exchange | undefined => current;

/** What the user has in place of flags. */
export const controls = (): Controls => current?.controls ?? FLAGS;

export const isInMemory = (name: string | undefined): boolean => name !== undefined && !!current?.files.has(name);

export async function exchanging(
  asked: Pick<Exchange, 'files' | 'controls'>,
  work: () => Promise<void>,
): Promise<Exchange> {
  current = { files: asked.files, controls: asked.controls, messages: [] };
  try {
    await work();
    return current;
  } finally {
    current = undefined;
  }
}
