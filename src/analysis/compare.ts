import type { Sequence } from '../../certificates/kim-fessler/closed-forms.js';
import { ANYTHING, checkFields, checkKind, isRecord, LIST, misplaced, type Shape, TEXT } from '../arguments.js';
import { invalid, refusing, unlessStopped } from '../errors.js';
import { checkCount, checkSteps, LIMITS } from '../limits.js';
import {
  type CustomMethod,
  checkMethod,
  type Method,
  type MethodInput,
  rowsIn,
  sequenceOf,
} from '../methods/method.js';
import { type NamedMethod, parametersOf, takes } from '../methods/named.js';
import { checkOptions, PROBLEM_OPTIONS, READING, USUAL_QUESTION, WATCH_OPTIONS } from '../methods/options.js';
import {
  checkProblemFile,
  declaredIn,
  isProblemFile,
  NOT_FOR_A_PROBLEM,
  type ProblemFile,
  type ProblemText,
  programIn,
} from '../methods/problem.js';
import type { Scalar } from '../methods/scalar.js';
import type { StepTable, TableInput } from '../methods/table.js';
import { ProblemRun, ROUNDED_VERDICT } from './problem/run.js';
import { asRounded, type ProblemStatement } from './problem/statement.js';
import { type Evidence, evidenceOf } from './shared/evidence.js';
import type { WatchOptions } from './shared/watch.js';
import type { TightBound } from './table/result.js';
import { BoundRun, tightOnly } from './table/run.js';
import { hasRelaxation, type ProblemOptions, type Statement, statementOf } from './table/statement.js';

/** One column of a comparison. A table or schedule is cut short for each N that it reaches. */
export interface Contender {
  readonly method:
    | TableInput
    | { readonly schedule: ArrayLike<Scalar> }
    | Omit<NamedMethod, 'N'>
    | Omit<CustomMethod, 'N'>
    | ProblemFile;
  /** Defaults to the comparison's own. */
  readonly sequence?: Sequence;
  /** Defaults to the method's name. */
  readonly label?: string;
}

/** Settings for `compare`. The time limit is for each bound. */
export interface CompareOptions extends ProblemOptions, WatchOptions {
  /** The indices of the iterates measured. By default, each table's own length, or else those of the paper's Table 1. */
  readonly N?: readonly number[];
}

/** The tight bound of one contender at one N. A bound that is not finite is infinity (null in JSON). */
export interface ComparisonEntry extends Partial<Evidence> {
  /** The contender's label. */
  readonly method: string;
  readonly sequence: Sequence;
  readonly N: number;
  /** Only a problem file can be `infeasible`. */
  readonly status: TightBound['status'] | 'infeasible';
  readonly upper: number;
  readonly lower: number;
  /** What the bound is about. Absent if all of that is the default. */
  readonly setting?: Pick<Statement, 'measure' | 'initial' | 'L' | 'R' | 'mu'>;
  /** For a built-in method that has them, its `step` and `momentum`. */
  readonly parameters?: Readonly<Partial<Record<'step' | 'momentum', Scalar>>>;
  /** For a problem file, in place of `sequence` and `setting`: the question that it asks. */
  readonly problem?: ProblemStatement;
  /** As for `bound`. Absent if there are none. */
  readonly notes?: readonly string[];
}

/** One bound of a comparison, which a worker thread can be sent. */
export interface Task {
  readonly label: string;
  readonly N: number;
  readonly method: Method | ProblemText;
  readonly options: ProblemOptions & WatchOptions;
  readonly notes: readonly string[];
}

const TABLE_1: readonly Contender[] = [
  { method: { name: 'fgm' }, sequence: 'primary' },
  { method: { name: 'fgm' }, sequence: 'secondary' },
  { method: { name: 'ogm' }, sequence: 'primary' },
  { method: { name: 'ogm' }, sequence: 'secondary' },
  { method: { name: 'ogm-prime' }, sequence: 'secondary' },
];
const TABLE_1_N = [1, 2, 3, 4, 5, 10, 20, 40, 80];

const PARAMETERS = misplaced("it belongs in a contender's method, as in { method: { name: 'gm', step: 1.5 } }", {
  step: [],
  momentum: [],
});

function contenderShape(options: CompareOptions): Shape {
  const { mu, measure, initial } = USUAL_QUESTION;
  return {
    takes: { method: ANYTHING, sequence: TEXT, label: TEXT },
    refuses: {
      ...READING,
      ...PARAMETERS,
      ...tightOnly(),
      ...misplaced('all contenders share one setting and one list of N, in the options of compare', {
        mu: [options.mu ?? mu[0]],
        measure: [options.measure ?? measure[0]],
        initial: [options.initial ?? initial[0]],
        L: [options.L ?? 1],
        R: [options.R ?? 1],
        N: [options.N],
        timeLimit: [],
      }),
    },
  };
}

export function comparisonTasks(given?: readonly Contender[], settings?: CompareOptions): Task[] {
  const checked = checkOptions('compare', settings, {
    takes: { N: LIST, ...PROBLEM_OPTIONS, ...WATCH_OPTIONS },
    refuses: { ...READING, ...PARAMETERS, ...tightOnly(settings) },
  });
  const { N: asked, ...options } = checked.value;
  if (asked?.length === 0) throw invalid('N is an empty list; give some, such as [1, 2, 5]');
  const contenders = given ?? TABLE_1;
  if (contenders === TABLE_1 && options.sequence)
    throw invalid('Table 1 has its own sequences; name the methods to choose one');
  checkKind('the contenders', contenders, {
    need: "a list of { method }, such as [{ method: { name: 'fgm' } }]",
    test: (list) => Array.isArray(list) && Array.from(list).every((entry) => isRecord(entry) && 'method' in entry),
  });
  const columns = contenders.map((entry, k) => {
    const contender = checkFields(entry, `contender ${k + 1}`, contenderShape(checked.value));
    const label = contender.value.label ?? `problem ${k + 1}`;
    if (isProblemFile(contender.value.method)) {
      const { value: method, notes } = checkProblemFile(contender.value.method);
      checkFields(
        { ...options, sequence: contender.value.sequence ?? options.sequence },
        `a comparison with ${label}`,
        { takes: WATCH_OPTIONS, refuses: NOT_FOR_A_PROBLEM },
      );
      const own = refusing(() => ownIndex(method, asked), label);
      return {
        method,
        label,
        sequence: undefined,
        extra: 0,
        last: Infinity,
        own,
        notes: [...checked.notes, ...contender.notes, ...notes],
      };
    }
    const { value: method, notes } = checkMethod(contender.value.method as MethodInput);
    if ('N' in method && !asked)
      throw invalid(`contender ${k + 1} has its own N; give the option N, a list, to compare instead`);
    const sequence = sequenceOf({ sequence: contender.value.sequence ?? options.sequence });
    const extra = sequence === 'primary' ? 1 : 0;
    return {
      method,
      label: contender.value.label ?? ('name' in method ? method.name : `method ${k + 1}`),
      sequence,
      extra,
      last: (rowsIn(method) ?? Infinity) + extra,
      own: (rowsIn(method) ?? Infinity) + extra,
      notes: [...checked.notes, ...contender.notes, ...notes],
    };
  });
  for (const N of asked ?? []) checkCount('N', N);
  const ends = columns.map(({ own }) => own).filter(Number.isFinite);
  const indices = [...new Set<number>(asked ?? (ends.length > 0 ? ends : TABLE_1_N))].sort((a, b) => a - b);
  for (const N of indices) checkSteps(checkCount('N', N), LIMITS.tightSteps, 'the tight bound');

  return columns.flatMap(({ method, label, sequence, extra, last, notes }) => {
    if (last < indices[0]) throw invalid(`${label} reaches only N = ${last}; ask for an N no larger than that`);
    const cut = (N: number): Task['method'] =>
      isProblemFile(method)
        ? { ...method, set: { ...method.set, N: String(N) } }
        : last === Infinity
          ? ({ ...method, N } as Method)
          : 'schedule' in method
            ? { schedule: method.schedule.slice(0, N - extra) }
            : (method as StepTable<Scalar>).slice(0, N - extra);
    return indices
      .filter((N) => N <= last)
      .map((N) => ({ label, N, method: cut(N), options: { ...options, sequence }, notes }));
  });
}

/** The N that a problem file has by itself. */
function ownIndex({ problem, set }: ProblemText, asked?: readonly number[]): number {
  if (!declaredIn(problem).includes('N'))
    throw invalid('a comparison is over N, and this problem has no param N; use bound');
  if (asked && 'N' in set) throw invalid('N is both set and compared over; give it once, as the list N');
  const { parameters } = programIn({ problem, set: asked ? { ...set, N: String(asked[0]) } : set });
  return Number(parameters.find(({ name }) => name === 'N')?.text);
}

export type TaskRun = BoundRun | ProblemRun;

/** Nothing, if the time limit ends while a problem file is being evaluated. */
export const taskRun = ({ method, options, label }: Task): TaskRun | undefined =>
  isProblemFile(method)
    ? unlessStopped(() => refusing(() => new ProblemRun(method, options), label))
    : new BoundRun(method, { ...options, tight: true });

function problemEntry({ label, N, notes }: Task, run?: ProblemRun): ComparisonEntry {
  const tight = run?.result().tight;
  const {
    status = 'time-limit',
    upper = Infinity,
    lower = status === 'unbounded' ? Infinity : -Infinity,
  } = tight ?? {};
  const assumed =
    run?.statement.assumptions.map(
      ({ line }) => `${label} has a hidden assumption on line ${line}; bound says what it is.`,
    ) ?? [];
  const tiny =
    tight?.tolerance === 'absolute'
      ? [
          `Some bounds of ${label} are optimal only in that they are zero to 1e-8 of its scale. Their sides do not agree to 1e-6.`,
        ]
      : [];
  const misread = run?.program.notes.map((text) => `${label}: ${text}`) ?? [];
  const rounded = [
    ...(tight?.onlyAsRounded?.includes('upper') ? [asRounded('upper')] : []),
    ...(run?.solution.verdict && run.program.rounded.length > 0 ? [ROUNDED_VERDICT] : []),
  ].map((text) => `${label}: ${text}`);
  const all = [...notes, ...misread, ...new Set(assumed), ...tiny, ...rounded];
  return {
    method: label,
    sequence: 'secondary',
    N,
    status,
    upper,
    lower,
    ...evidenceOf(tight),
    problem: run?.statement,
    ...(all.length > 0 && { notes: all }),
  };
}

/** What is known of a task: nothing, if its run was never started. */
export function entryOf(task: Task, given?: TaskRun): ComparisonEntry {
  if (isProblemFile(task.method)) return problemEntry(task, given as ProblemRun | undefined);
  const run = given as BoundRun | undefined;
  const tight = run?.result().tight;
  const statement = statementOf('', task.options);
  const { measure, initial, L, R, mu } = statement;
  const isUsual = hasRelaxation(statement) && L === 1 && R === 1;
  const notes = [...task.notes, ...(run?.notes ?? [])];
  return {
    method: task.label,
    sequence: sequenceOf(task.options),
    N: task.N,
    status: tight?.status ?? 'time-limit',
    upper: tight?.upper ?? Infinity,
    lower: tight ? (tight.lower ?? Infinity) : 0,
    ...evidenceOf(tight),
    ...('name' in task.method && takes(task.method.name, 'step') && { parameters: parametersOf(task.method) }),
    ...(!isUsual && { setting: { measure, initial, L, R, mu } }),
    ...(notes.length > 0 && { notes }),
  };
}

export const solvedEntry = (task: Task): ComparisonEntry => entryOf(task, taskRun(task)?.solve());

/** Tight bounds for several methods over a list of N. With no arguments, Table 1 of Kim and Fessler. */
export function compare(contenders?: readonly Contender[], options?: CompareOptions): ComparisonEntry[] {
  return refusing(() => comparisonTasks(contenders, options).map(solvedEntry));
}
