// The grid of a sweep, and what is known at each of its points.

import { type Failure, PepcertError } from '../../errors.js';
import { LIMITS } from '../../limits.js';
import { tryEvaluate } from '../../methods/scalar.js';
import type { ComparisonEntry } from '../compare.js';
import type { ProblemStatement } from '../problem/statement.js';
import { type Evidence, evidenceOf } from '../shared/evidence.js';

/** A parameter and its values, as text, which keeps them exact. */
export interface Varied {
  readonly name: string;
  readonly values: readonly string[];
}

export type GridPoint = Readonly<Record<string, string>>;

/** The bound at one point of a sweep. */
export interface SweepRow extends Partial<Evidence> {
  /** Those that are varied. One that has no value is given as it was written. */
  readonly parameters: Readonly<Record<string, ProblemStatement['parameters'][string] | string>>;
  readonly status: ComparisonEntry['status'] | 'error';
  /** Infinite where not known (null in JSON). */
  readonly upper: number;
  readonly lower: number;
  /** For a problem file, whether `lower` is about real functions. */
  readonly sharp?: boolean;
  readonly notes?: readonly string[];
  readonly error?: Failure;
}

/** Every combination, with the last parameter changing fastest. */
export function gridOf(varied: readonly Varied[]): GridPoint[] {
  if (varied.reduce((count, { values }) => count * values.length, 1) > LIMITS.sweepPoints)
    throw new PepcertError('limit', `a sweep has at most ${LIMITS.sweepPoints} points; take fewer values`);
  return varied.reduce<GridPoint[]>(
    (points, { name, values }) => points.flatMap((point) => values.map((value) => ({ ...point, [name]: value }))),
    [{}],
  );
}

/** What came of one point. One that was never reached has neither an entry nor an error. */
export interface Outcome<Entry = unknown> {
  readonly entry?: Entry;
  readonly error?: Failure;
}

export const parametersAt = (point: GridPoint, used?: ProblemStatement['parameters']): SweepRow['parameters'] =>
  Object.fromEntries(
    Object.entries(point).map(([name, text]) => {
      const value = used?.[name] ?? tryEvaluate(text);
      return [name, value instanceof Error || (typeof value === 'number' && !Number.isFinite(value)) ? text : value];
    }),
  );

export function rowOf(point: GridPoint, { entry, error }: Outcome<ComparisonEntry> = {}): SweepRow {
  const { status = error ? 'error' : 'time-limit', upper = Infinity, lower = -Infinity, problem, notes } = entry ?? {};
  const parameters = parametersAt(point, problem?.parameters);
  return { parameters, status, upper, lower, ...evidenceOf(entry), sharp: problem?.sharp, notes, error };
}
