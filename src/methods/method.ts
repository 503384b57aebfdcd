import type { Sequence } from '../../certificates/kim-fessler/closed-forms.js';
import { DOUBLES } from '../../certificates/shared/arithmetic.js';
import {
  ANYTHING,
  type Checked,
  checkFields,
  FUNCTION,
  isList,
  isRecord,
  type Misplaced,
  misplaced,
  NUMBER,
  plainList,
  plainVector,
  SCALAR,
  type Shape,
  TEXT,
} from '../arguments.js';
import { describe, invalid, oneOf, PepcertError, quote, refusing } from '../errors.js';
import { checkCount, checkSteps, LIMITS } from '../limits.js';
import { convexityRatio, type FunctionClass } from './function-class.js';
import { DEFAULTS, type NamedMethod, namedRecurrence } from './named.js';
import { checkOptions, PROBLEM_OPTIONS, READING, STEP_OPTIONS, WATCH_OPTIONS } from './options.js';
import type { Recurrence } from './recurrence.js';
import { traceRepeatably } from './reuse.js';
import { couldBeTwoNumbers, evaluate, type Scalar } from './scalar.js';
import { evaluateTable, plainTable, type StepTable, scheduleTable, type TableInput } from './table.js';
import { trace } from './trace.js';

/** Gradient descent with these step sizes, in units of 1/L. */
export interface Schedule {
  readonly schedule: readonly Scalar[];
}

/** Your own update rule, run for N iterations. */
export interface CustomMethod {
  readonly recurrence: Recurrence;
  readonly N: number;
}

/** A fixed-step first-order method, in any of four forms. */
export type Method = StepTable<Scalar> | Schedule | NamedMethod | CustomMethod;

/** A method as a function takes it: typed arrays and ml-matrix objects may stand for lists. */
export type MethodInput = Method | TableInput | { readonly schedule: ArrayLike<Scalar> };

/** What, beside the method, decides its step table. */
export interface StepOptions extends FunctionClass {
  /** Default `secondary`. */
  readonly sequence?: Sequence;
}

export const SEQUENCES: readonly Sequence[] = ['secondary', 'primary'];

export const isTable = (method: Method): method is StepTable<Scalar> => Array.isArray(method);

/** The rows of a table or schedule; undefined for a method that has any number. */
export const rowsIn = (method: Method): number | undefined =>
  isTable(method) ? method.length : (method as Schedule).schedule?.length;

export const sequenceOf = ({ sequence = 'secondary' }: StepOptions): Sequence => oneOf('sequence', sequence, SEQUENCES);

export function evaluateSchedule({ schedule }: Schedule): number[] {
  return Array.from(schedule, (h, i) => {
    if (typeof h === 'string' && couldBeTwoNumbers(h)) {
      throw invalid(
        `step ${i + 1} of the schedule could be one number or two: ${quote(h)}; put commas between steps, and no spaces inside one`,
      );
    }
    return evaluate(h, () => `step ${i + 1} of the schedule`);
  });
}

export function recurrenceOf(method: NamedMethod | CustomMethod, options: FunctionClass): Recurrence {
  const recurrence = 'recurrence' in method ? method.recurrence : namedRecurrence(method, convexityRatio(options));

  checkCount('N', method.N);
  return recurrence;
}

/**
 * A method's step table. With `{ N }` it leads to the iterate of index N: for the primary sequence that takes
 * N − 1 rows, since a table of R rows gives y_{R+1}.
 */
export function stepTable(given: MethodInput, settings?: StepOptions): number[][] {
  return refusing(() => {
    const { method, options } = checkCall('stepTable', given, settings, { takes: STEP_OPTIONS });
    return stepsOf(method, options);
  });
}

/** As `stepTable`, for arguments that have been checked. */
export function stepsOf(method: Method, options: StepOptions): number[][] {
  const sequence = sequenceOf(options);
  const table = isTable(method)
    ? evaluateTable(method)
    : 'schedule' in method
      ? scheduleTable(evaluateSchedule(method), 0)
      : tracedTable(method, options, sequence);
  if (table.length === 0 && sequence === 'secondary') throw invalid('the method has no steps');
  return table;
}

function tracedTable(method: NamedMethod | CustomMethod, options: StepOptions, sequence: Sequence): number[][] {
  const recurrence = recurrenceOf(method, options);
  checkSteps(method.N, LIMITS.relaxedSteps, 'a step table');
  const traced = (): number[][] => trace(recurrence, method.N, sequence, DOUBLES);
  const table = 'recurrence' in method ? traceRepeatably(recurrence, traced) : traced();
  const row = table.findIndex((steps) => !steps.every(Number.isFinite));
  if (row >= 0) throw new PepcertError('limit', `the method's steps overflow double precision at row ${row + 1}`);
  return table;
}

/** Whether row i of the table leads to the iterate of index i. It does not if an iteration takes two gradients. */
export const numbersIterates = ({ iterate }: { iterate: string }, rows: number): boolean =>
  iterate.slice(2) === String(rows);

/** The name of the iterate that is measured, such as `x_5`. */
export function iterateName(method: Method, rows: number, sequence: Sequence): string {
  const index = 'N' in method ? method.N : sequence === 'primary' ? rows + 1 : rows;
  return `${sequence === 'primary' ? 'y' : 'x'}_${index}`;
}

/** A method's own fields. Among the options they may only repeat what it says. */
function fieldsOf(method: Method, sequence: unknown): Record<string, Misplaced> {
  const rows = rowsIn(method);
  const named = 'name' in method ? { ...DEFAULTS, ...method } : undefined;
  return {
    ...READING,
    ...misplaced("it belongs in the method, as in { name: 'heavy-ball', N: 10, step: 1, momentum: 0.5 }", {
      N: 'N' in method ? [method.N] : [rows, sequence === 'primary' ? Number(rows) + 1 : rows],
      step: [named?.step],
      momentum: [named?.momentum],
      form: [named?.form],
    }),
    ...misplaced('the steps belong in the method, which is the first argument', { schedule: [], steps: [] }),
  };
}

const FORMS: Record<string, Shape['takes']> = {
  schedule: { schedule: ANYTHING },
  name: { name: TEXT, N: NUMBER, step: SCALAR, momentum: SCALAR, form: NUMBER },
  recurrence: { recurrence: FUNCTION, N: NUMBER },
};

const NOT_OF_A_METHOD = {
  ...misplaced('a method is one of { schedule }, { name, N, step, momentum, form } and { recurrence, N }', {
    ...Object.fromEntries(Object.values(FORMS).flatMap((takes) => Object.keys(takes).map((field) => [field, []]))),
    steps: [],
  }),
  ...misplaced('settings such as mu and sequence go in the options', {
    ...Object.fromEntries(Object.keys({ ...PROBLEM_OPTIONS, ...WATCH_OPTIONS }).map((option) => [option, []])),
    tight: [],
    relaxed: [],
  }),
  ...READING,
};

/** The method with its lists as plain arrays. Their entries are checked when they are evaluated. */
export function checkMethod(given: MethodInput): Checked<Method> {
  const method = plainList(given) as Method;
  if (isList(method)) return { value: plainTable(method as never), notes: [] };
  const form = isRecord(method) ? Object.keys(FORMS).find((field) => field in method) : undefined;
  if (!form) {
    if (isRecord(method) && 'problem' in method)
      throw invalid('this needs fixed steps, and a problem file has no step table');
    const hint = isRecord(method) && 'method' in method ? '; pass the field method of this object' : '';
    throw invalid(
      `a method is a step table, { schedule }, { name, N }, { recurrence, N } or { problem, set }, not ${describe(given)}${hint}`,
    );
  }
  const { value, notes } = checkFields(method, `a method with "${form}"`, {
    takes: FORMS[form],
    refuses: NOT_OF_A_METHOD,
  });
  if (!(form in value)) throw invalid(`the method's ${form} is missing`);
  if (!('schedule' in value)) return { value, notes };
  const schedule = plainVector(value.schedule);
  if (!Array.isArray(schedule)) throw invalid(`a schedule is a list of step sizes, not ${describe(schedule)}`);
  return { value: { schedule }, notes };
}

/** Checks the two arguments of the function `name`. */
export function checkCall<T extends object>(
  name: string,
  givenMethod: MethodInput,
  givenOptions: T | undefined,
  shape: Shape,
): { method: Method; options: T; notes: string[] } {
  const method = checkMethod(givenMethod);
  const own = fieldsOf(method.value, isRecord(givenOptions) && givenOptions.sequence);
  const options = checkOptions(name, givenOptions, { ...shape, refuses: { ...own, ...shape.refuses } });
  return { method: method.value, options: options.value, notes: [...method.notes, ...options.notes] };
}
