import { ProofError } from '../certificates/shared/errors.js';
import { LanguageError } from '../language/errors.js';
import { SdpError } from '../sdp/errors.js';

/** Input that pepcert refuses. The message names the cause, the place and the remedy. */
export class PepcertError extends Error {
  override readonly name = 'PepcertError';

  constructor(
    /**
     * `invalid` for malformed or ambiguous input, `limit` for input above a stated limit or the memory at hand,
     * `stopped` for work that was ended before it had any result.
     */
    readonly code: 'invalid' | 'limit' | 'stopped',
    message: string,
    /** Where in a problem file the fault is, counted from 1. */
    readonly place?: { readonly line: number; readonly column: number },
  ) {
    super(message);
  }
}

export const invalid = (message: string): PepcertError => new PepcertError('invalid', message);

const isOutOfMemory = (error: unknown): boolean =>
  error instanceof RangeError && /allocat|memory|Invalid (string|typed array) length/i.test(error.message);

/** Any refusal from a lower layer as a `PepcertError`; other errors as they are. */
export function translate(error: unknown): unknown {
  if (error instanceof SdpError || error instanceof ProofError || error instanceof LanguageError)
    return new PepcertError(error.code, error.message);
  return isOutOfMemory(error)
    ? new PepcertError('limit', 'out of memory; try a smaller N, or a machine with more memory')
    : error;
}

/** An error as plain data, for JSON and for other threads. `stopped` is for work that was ended before any result. */
export interface Failure {
  readonly code: PepcertError['code'] | 'internal';
  readonly message: string;
  readonly line?: number;
  readonly column?: number;
}

export function failureOf(caught: unknown): Failure {
  const error = translate(caught);
  return error instanceof PepcertError
    ? {
        code: error.code,
        message: error.message,
        ...(error.place && { line: error.place.line, column: error.place.column }),
      }
    : { code: 'internal', message: String(error) };
}

export const thrown = ({ code, message, line, column }: Failure): Error =>
  code === 'internal'
    ? new Error(message)
    : new PepcertError(code, message, line && column ? { line, column } : undefined);

/** The result of `work`, or the refusal that it met. */
export function orRefusal<T>(work: () => T): T | PepcertError {
  try {
    return work();
  } catch (caught) {
    const error = translate(caught);
    if (error instanceof PepcertError) return error;
    throw error;
  }
}

/** The result of `work`, or nothing if it was stopped before it had one. */
export function unlessStopped<T>(work: () => T): T | undefined {
  try {
    return work();
  } catch (error) {
    if (error instanceof PepcertError && error.code === 'stopped') return undefined;
    throw error;
  }
}

/** Runs `work` so that callers meet one error class, with `place` put before its message. */
export function refusing<T>(work: () => T, place?: string): T {
  try {
    return work();
  } catch (caught) {
    const error = translate(caught);
    throw place && error instanceof PepcertError
      ? new PepcertError(error.code, `${place}: ${error.message}`, error.place)
      : error;
  }
}

/** As `refusing`, for an entry point that has an error class of its own. */
export function refusingAs<T>(Refusal: new (code: 'invalid' | 'limit', message: string) => Error, work: () => T): T {
  try {
    return refusing(work);
  } catch (error) {
    throw error instanceof PepcertError && error.code !== 'stopped' ? new Refusal(error.code, error.message) : error;
  }
}

/** Users' text for a message: short, on one line, and without control characters. */
export function quote(text: unknown): string {
  if (typeof text === 'function' || (typeof text === 'object' && text !== null)) return describe(text);
  const plain = String(text).replace(/\p{Cc}+/gu, ' ');
  return `"${plain.length > 40 ? `${plain.slice(0, 39)}…` : plain}"`;
}

/** Any value for a message, so that the text "3" is told from the number. */
export function describe(value: unknown): string {
  if (typeof value === 'string') return `the text ${quote(value)}`;
  if (typeof value === 'function') return 'a function';
  if (typeof value === 'bigint') return `the BigInt ${value}n`;
  if (typeof value !== 'object' || value === null) return String(value);
  const tag = Object.prototype.toString.call(value).slice(8, -1);
  return tag.endsWith('Array') ? 'a list' : tag === 'Object' ? 'an object' : `a ${tag}`;
}

export function oneOf<T extends string>(what: string, value: unknown, choices: readonly T[]): T {
  const choice = choices.find((known) => known === value);
  if (choice === undefined) throw invalid(`unknown ${what} ${quote(value)}; choose from ${choices.join(', ')}`);
  return choice;
}

export const plural = (count: number, one: string, many = `${one}s`): string => `${count} ${count === 1 ? one : many}`;

/** The first `most` names, and how many more there are. */
export const listed = (names: readonly string[], most = 8): string =>
  names.slice(0, most).join(', ') + (names.length > most ? ` and ${names.length - most} more` : '');
