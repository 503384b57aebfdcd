// `sweep --rate`: what is proved for every N at each point of a grid.

import { type Failure, refusing, unlessStopped } from '../../errors.js';
import type { ProblemText } from '../../methods/problem.js';
import { type RateOptions, RateRun } from '../rate/run.js';
import type { RateFormula, RateStatement } from '../rate/statement.js';
import { type GridPoint, type Outcome, parametersAt, type SweepRow } from './grid.js';

/** One point of a sweep of rates. If it is `proved` it has the fields of that rate. */
export interface RateRow extends Pick<SweepRow, 'parameters' | 'notes'>, Partial<RateFormula> {
  /** `none` says that no proof was found, and not that the method diverges. */
  readonly status: 'proved' | 'none' | 'time-limit' | 'error';
  /** The varied parameters exactly, as the rate is for those. Absent if the file was not read. */
  readonly exactParameters?: RateStatement['exactParameters'];
  readonly error?: Failure;
}

/** One rate of a sweep, which a worker thread can be sent. */
export interface RateTask {
  readonly label: string;
  readonly file: ProblemText;
  readonly options: RateOptions;
}

export interface RateEntry extends Omit<RateRow, 'parameters'> {
  readonly problem?: RateStatement;
}

/** Nothing, if the time limit ends while the file is being read. */
export const rateRun = ({ file, options, label }: RateTask): RateRun | undefined =>
  unlessStopped(() => refusing(() => new RateRun(file, options, 'one of many'), label));

export function rateEntryOf({ label }: RateTask, run?: RateRun): RateEntry {
  if (!run) return { status: 'time-limit' };
  const { status, potential: _, proof: __, ...found } = run.result();
  const { formula, from, rho, order, constant, ...problem } = found;
  const assumed = problem.assumptions.map(
    ({ line }) => `${label} has a hidden assumption on line ${line}; rate says what it is.`,
  );
  const notes = status === 'proved' ? [...problem.notes, ...new Set(assumed)] : [];
  const rate = { formula, from, rho, order, constant };
  return { status, ...rate, ...(notes.length > 0 && { notes }), problem };
}

export function rateRowOf(point: GridPoint, { entry, error }: Outcome<RateEntry> = {}): RateRow {
  const { problem, ...found }: RateEntry = entry ?? { status: error ? 'error' : 'time-limit' };
  const exactParameters =
    problem &&
    Object.fromEntries(Object.entries(point).map(([name, text]) => [name, problem.exactParameters[name] ?? text]));
  return { parameters: parametersAt(point, problem?.parameters), exactParameters, ...found, error };
}
