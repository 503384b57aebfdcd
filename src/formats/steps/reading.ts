// What the stages of the reader hand to one another. None may drop a number without saying what it is.
import { PepcertError } from '../../errors.js';
import type { Scalar } from '../../methods/scalar.js';
import type { Row, Size } from '../tree.js';

/** Settles what a file leaves open. The first four are inferred when absent, and the rest never are. */
export interface ReadOptions {
  readonly decimal?: 'point' | 'comma';
  /** Whether the first row of numbers is a header. A header of words is always skipped. */
  readonly header?: boolean;
  /** Whether the first column numbers the rows. */
  readonly index?: boolean;
  /** `from-zero` is a table with h_{i,k} at row i and column k counted from 0, so its first row is empty. */
  readonly layout?: 'table' | 'schedule' | 'from-zero';
  /** Whether the table holds α, where x_i = x_0 − (1/L)Σ α_{i,k}∇f(x_k). */
  readonly cumulative?: boolean;
  /** The variable, field, sheet, column or row that holds the steps. */
  readonly name?: string;
  /** How many times to run through a schedule. */
  readonly repeat?: number;
  /** Whether the steps multiply ∇f itself, and are not in units of 1/L. They are then multiplied by `L`. */
  readonly absolute?: boolean;
  readonly L?: Scalar;
}

/** A named value beside the steps, such as N = 3. */
export interface NamedValue {
  readonly name: string;
  readonly value: string;
}

/** What has been learnt of a file on the way to one reading of it. */
export interface Clues {
  /** What was inferred or left out, for the user. */
  readonly notes: readonly string[];
  /** The flags that would insist on this way. */
  readonly flags: readonly string[];
  readonly settings: readonly NamedValue[];
  /** A name that the user asked for and that has not been found yet. */
  readonly wanted?: string;
  /** Labels of lines that could each hold steps of their own, should they not make one table. */
  readonly names?: readonly string[];
  /** Which lines of a text file hold nothing, not even a comment. */
  readonly isBlank?: (line: number) => boolean;
  /** Whether this way counts only if no other fits. */
  readonly isFallback?: boolean;
}

/** One way to see a file as rows of cells. */
export interface Grid extends Clues {
  readonly rows: readonly Row[];
  /** Whether blank cells leave no trace, as between spaces. */
  readonly hidesBlanks?: boolean;
  readonly size?: Size;
}

/** `grid` with other rows, and with more findings. */
export function revised<G extends Clues>(grid: G, more: Partial<G>): G {
  return {
    ...grid,
    ...more,
    notes: [...grid.notes, ...(more.notes ?? [])],
    flags: [...grid.flags, ...(more.flags ?? [])],
    settings: [...grid.settings, ...(more.settings ?? [])],
  };
}

/**
 * Why a reading failed. Of several, the one that reached furthest is reported: `row` plus a fraction for the column.
 * What a file's own labels rule out is a plain `PepcertError`, which ends all readings.
 */
export class Misfit extends PepcertError {
  constructor(
    message: string,
    readonly row = 0,
  ) {
    super('invalid', message);
  }
}
