// How a stage of an induction represents the numbers that differ from round to round. Versions 3 and 4 differ only in this.

import type { Ratio } from '../../../language/algebra/ratio.js';
import type { Value } from '../../../language/evaluate/values.js';
import type { Vector } from '../../../language/model/vector.js';
import type { Num } from '../../../language/numbers/number.js';

export interface Numbers {
  /** The parameters that are symbols. If N is among them, the opening and the rounds may read it. */
  readonly parameters: ReadonlyMap<string, Num>;
  /** N, at the end of a range. */
  readonly horizon: Value;
  /** The counter with this value in the real run's first rounds, or else this value plus the rounds since the start. */
  counter(value: number): Value;
  /** Undefined for a plain number, and for what is no number. */
  varying(value: Value): Ratio | undefined;
  /** The number in a cell of a symbolic state. */
  fresh(label: string): Value;
  /** The value as a number of the state, unless it is no number. */
  carried(value: Value): Value | undefined;
  /** Whether a vector has the same coefficients at every round. */
  isSteady(vector: Vector): boolean;
  /** What a built-in routine gives, where these numbers need their own way. */
  call?(name: string, positional: readonly Value[]): Value | undefined;
  afterRound?(): void;
}
