/** A stretch of one line of a problem file. Lines and columns count from 1. */
export interface Place {
  readonly line: number;
  readonly column: number;
  readonly length: number;
}

/** A problem file that is refused. The message says what was found, and the remedy. */
export class LanguageError extends Error {
  override readonly name = 'LanguageError';
  constructor(
    readonly code: 'invalid' | 'limit',
    message: string,
    /** Filled in by the innermost piece of syntax that the error passes through. */
    public place?: Place,
  ) {
    super(message);
  }
}

/** A refusal because the numbers do not settle a test: they are rounded, or depend on symbols. */
export class Unsure extends LanguageError {}

/** Undefined if the numbers do not settle it. */
export function ifSure<T>(find: () => T): T | undefined {
  try {
    return find();
  } catch (error) {
    if (error instanceof Unsure) return undefined;
    throw error;
  }
}

export const fault = (message: string, place?: Place): LanguageError => new LanguageError('invalid', message, place);

/** Gives an error a place, unless it has one. */
export function placed(error: unknown, place: Place): unknown {
  if (error instanceof LanguageError) error.place ??= place;
  return error;
}

/** For work that is done after the last statement, on behalf of one line. */
export function atLine<T>(line: number, work: () => T): T {
  try {
    return work();
  } catch (error) {
    throw placed(error, { line, column: 1, length: 1 });
  }
}

const MOST_SHOWN = 100;

/** The message with its place, and under it the line itself with a mark. */
export function explained({ message, place }: LanguageError, lines: readonly string[]): string {
  if (!place) return message;
  const { line, column, length } = place;
  const text = (lines[line - 1] ?? '').replace(/[\p{Cc}\p{Cf}]/gu, ' ');
  const from = column > MOST_SHOWN ? column - MOST_SHOWN / 2 : 0;
  const shown = text.slice(from, from + MOST_SHOWN + 20);
  const mark =
    ' '.repeat(column - 1 - from) + '^'.repeat(Math.max(1, Math.min(length, shown.length - (column - 1 - from))));
  return `line ${line}, column ${column}: ${message}\n  ${shown}\n  ${mark}`;
}
