// The grid of a sweep, and what is known at each of its points.

import { type Failure, invalid, PepcertError, quote, thrown } from '../errors.js';
import { LIMITS } from '../limits.js';
import { isTable, type Method } from '../methods/method.js';
import type { ProblemText } from '../methods/problem.js';
import { evaluate, tryEvaluate } from '../methods/scalar.js';
import type { ComparisonEntry, Task } from './compare.js';
import type { ProblemStatement } from './problem/statement.js';
import { type Evidence, evidenceOf } from './shared/evidence.js';
import type { WatchOptions } from './shared/watch.js';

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

export function checkNames(
  varied: readonly Varied[],
  known: readonly string[],
  owner: string,
  isFixed: (name: string) => boolean,
): void {
  for (const { name } of varied) {
    if (!known.includes(name))
      throw invalid(
        `${owner} has no parameter ${quote(name)} to vary; ${known.length > 0 ? `it has ${known.join(', ')}` : 'declare one with param'}`,
      );
    if (isFixed(name)) throw invalid(`${name} is both fixed and varied; keep the one that you mean`);
  }
}

export const fileAt = ({ problem, set }: ProblemText, point: GridPoint): ProblemText => ({
  problem,
  set: { ...set, ...point },
});

export function problemTask(label: string, file: ProblemText, options: WatchOptions, point: GridPoint): Task {
  const method = fileAt(file, point);
  return { label, N: Number(method.set.N) || 1, method, options, notes: [] };
}

/** `own` is the method's N, where that is not varied. */
export function methodTask(
  label: string,
  method: Method,
  own: number,
  options: Task['options'],
  { mu, N, ...parameters }: GridPoint,
): Task {
  const count = N === undefined ? own : evaluate(N, 'N');
  const at = (isTable(method) || 'schedule' in method ? method : { ...method, ...parameters, N: count }) as Method;
  return { label, N: count, method: at, options: { ...options, mu: mu ?? options.mu }, notes: [] };
}

/** What came of one point. One that was never reached has neither an entry nor an error. */
export interface Outcome<Entry> {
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

/** A fault at every point is a fault of the question. */
export function checkAnyAnswered(rows: readonly { readonly error?: Failure }[]): void {
  if (rows[0]?.error && rows.every(({ error }) => error)) throw thrown(rows[0].error);
}
