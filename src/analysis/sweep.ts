import { BOOLEAN, isList, isRecord, misplaced, NUMBER, SCALAR } from '../arguments.js';
import { describe, failureOf, invalid, PepcertError, quote, refusing } from '../errors.js';
import { checkMethod, isTable, type MethodInput } from '../methods/method.js';
import { parametersOf } from '../methods/named.js';
import { checkOptions, PROBLEM_OPTIONS, READING, WATCH_OPTIONS } from '../methods/options.js';
import {
  absent,
  checkProblemFile,
  declaredIn,
  isProblemFile,
  NOT_FOR_A_PROBLEM,
  type ParameterValue,
  type ProblemFile,
  valueText,
} from '../methods/problem.js';
import { type ComparisonEntry, type Contender, entryOf, type Task, taskRun } from './compare.js';
import {
  checkAnyAnswered,
  checkNames,
  fileAt,
  type GridPoint,
  gridOf,
  methodTask,
  type Outcome,
  problemTask,
  rowOf,
  type SweepRow,
  type Varied,
} from './grid.js';
import { checkGuessable, Guessing, type GuessResult } from './guess.js';
import type { RateOptions } from './rate/run.js';
import { checkRateGrid, type RateRow, rateEntryOf, rateRowOf, rateRun } from './sweep-rate.js';
import { tightOnly } from './table/run.js';
import type { ProblemOptions } from './table/statement.js';

/** Settings for `sweep`. The time limit is for each point. `order` and `history` go with `rate`. */
export interface SweepOptions extends ProblemOptions, RateOptions {
  /** One or two parameters with their values, as in `{ N: [1, 2, 3], step: [1, '3/2'] }`. */
  readonly vary: Readonly<Record<string, ArrayLike<ParameterValue>>>;
  /** Prove a rate for every N at each point, in place of a bound for one. */
  readonly rate?: boolean;
  /** Conjecture a closed form in N for the bounds. */
  readonly guess?: boolean;
}

function variedIn(vary: SweepOptions['vary'] | undefined): Varied[] {
  const entries = Object.entries(vary ?? {});
  if (entries.length === 0 || entries.length > 2)
    throw invalid('a sweep is over one or two parameters, as in { vary: { N: [1, 2, 3] } }');
  return entries.map(([name, values]) => {
    if (!isList(values) || values.length === 0)
      throw invalid(`the values of ${quote(name)} must be a list of at least one, not ${describe(values)}`);
    return { name, values: Array.from(values, (value) => valueText(name, value)) };
  });
}

function tasksOfMethod(
  given: MethodInput,
  varied: readonly Varied[],
  options: Task['options'],
): (point: GridPoint) => Task {
  const { value: method, notes } = checkMethod(given);
  const rows = isTable(method) ? method.length : 'schedule' in method ? method.schedule.length : undefined;
  const known = [
    ...(rows === undefined ? ['N'] : []),
    ...('name' in method ? Object.keys(parametersOf(method)) : []),
    'mu',
  ];
  const label = 'name' in method ? method.name : 'the method';
  checkNames(varied, known, label, (name) => name in method || name in options);
  const own = 'N' in method ? method.N : (rows as number);
  return (point) => ({ ...methodTask(label, method, own, options, point), notes });
}

function outcomeOf<Entry>(work: () => Entry): Outcome<Entry> {
  try {
    return { entry: refusing(work) };
  } catch (error) {
    if (!(error instanceof PepcertError)) throw error;
    return { error: failureOf(error) };
  }
}

const boundOf = (task: Task): ComparisonEntry => entryOf(task, taskRun(task)?.solve());

/** The tight bound, or with `rate` a rate for every N, at each point of a grid. With `guess`, a closed form in N too. */
export function sweep(method: ProblemFile, options: SweepOptions & { readonly rate: true }): RateRow[];
export function sweep(
  method: Contender['method'] | MethodInput,
  options: SweepOptions & { readonly guess: true },
): GuessResult;
export function sweep(method: Contender['method'] | MethodInput, options: SweepOptions): SweepRow[];
export function sweep(
  method: Contender['method'] | MethodInput,
  settings: SweepOptions,
): SweepRow[] | RateRow[] | GuessResult {
  return refusing(() => {
    const isFile = isProblemFile(method);
    const isRate = isRecord(settings) && settings.rate === true;
    const { value, notes } = checkOptions('sweep', settings, {
      takes: {
        vary: { need: 'an object such as { N: [1, 2, 3] }', test: isRecord },
        rate: BOOLEAN,
        guess: BOOLEAN,
        ...WATCH_OPTIONS,
        ...(isRate && { order: SCALAR, history: NUMBER }),
        ...(!isFile && PROBLEM_OPTIONS),
      },
      refuses: {
        ...misplaced('it goes with rate: true', absent('order', 'history')),
        ...(isFile
          ? NOT_FOR_A_PROBLEM
          : {
              ...READING,
              ...tightOnly(settings),
              ...misplaced('it belongs in the method, or in vary', absent('N', 'step', 'momentum')),
            }),
      },
    });
    const { vary, rate, guess, ...options } = value;
    const varied = variedIn(vary);
    if (rate && guess) throw invalid('a guess is made from bounds, and not from rates; ask for one of the two');
    if (guess) checkGuessable(varied);
    if (rate && !isFile) throw invalid('a rate needs a problem file with a loop, and fixed steps are for one N');

    const label = 'the problem';
    const file = isFile ? checkProblemFile(method) : undefined;
    if (file) checkNames(varied, declaredIn(file.value.problem), label, (name) => Object.hasOwn(file.value.set, name));
    const unused = [...notes, ...(file?.notes ?? [])];
    const rowsOf = <Row extends SweepRow | RateRow>(rowAt: (point: GridPoint) => Row): Row[] => {
      const rows = gridOf(varied).map(rowAt);
      checkAnyAnswered(rows);
      return rows.map((row) => (unused.length > 0 ? { ...row, notes: [...unused, ...(row.notes ?? [])] } : row));
    };
    if (file && rate) {
      checkRateGrid(varied, file.value.set);
      return rowsOf((point) => {
        const task = { label, file: fileAt(file.value, point), options };
        return rateRowOf(
          point,
          outcomeOf(() => rateEntryOf(task, rateRun(task)?.solve())),
        );
      });
    }
    const taskAt = file
      ? (point: GridPoint) => problemTask(label, file.value, options, point)
      : tasksOfMethod(method as MethodInput, varied, options);
    const rows = rowsOf((point) =>
      rowOf(
        point,
        outcomeOf(() => boundOf(taskAt(point))),
      ),
    );
    if (!guess) return rows;
    const guessing = new Guessing(rows);
    return guessing.result(
      guessing.further(taskAt).map(({ point, task }) =>
        rowOf(
          point,
          outcomeOf(() => boundOf(task)),
        ),
      ),
    );
  });
}
