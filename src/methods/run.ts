import { ANYTHING, checkKind, FUNCTION, NUMBER, plainVector } from '../arguments.js';
import { invalid, PepcertError, refusing } from '../errors.js';
import { gradientDescent, tableMethod } from './built-in/gradient-methods.js';
import { type FunctionClass, positive } from './function-class.js';
import { checkCall, evaluateSchedule, isTable, type Method, type MethodInput, recurrenceOf } from './method.js';
import { CLASS_OPTIONS } from './options.js';
import {
  checkFactor,
  foreignPoint,
  type Iterates,
  iteratesOf,
  oracleOf,
  type Point,
  type Recurrence,
} from './recurrence.js';
import { markAsRun } from './reuse.js';
import { evaluateTable } from './table.js';

/** The function to minimise, and where to start. */
export interface RunOptions extends FunctionClass {
  /** ∇f(x). It must not change `x`; it may return the same array each time. */
  readonly gradient: (x: Float64Array) => ArrayLike<number>;
  readonly x0: ArrayLike<number>;
  /** Called with x_i and y_i, for i = 1, …, N. */
  readonly onIterate?: (iterates: Iterates<Float64Array>, i: number) => void;
}

const RUN_OPTIONS = { gradient: FUNCTION, x0: ANYTHING, onIterate: FUNCTION, ...CLASS_OPTIONS };

class NumericPoint implements Point {
  /** `start` is the run's x_0, which tells its points from those of another run. */
  constructor(
    readonly values: Float64Array,
    private readonly start = values,
  ) {}

  plus(other: Point): Point {
    const values = this.valuesOf(other);
    return this.mapped((value, d) => value + values[d]);
  }

  minus(other: Point): Point {
    const values = this.valuesOf(other);
    return this.mapped((value, d) => value - values[d]);
  }

  times(factor: number): Point {
    checkFactor(factor);
    return this.mapped((value) => value * factor);
  }

  mapped(entry: (value: number, d: number) => number): NumericPoint {
    return new NumericPoint(this.values.map(entry), this.start);
  }

  valuesOf(other: unknown): Float64Array {
    if (other instanceof NumericPoint && other.start === this.start) return other.values;
    throw foreignPoint();
  }
}

/** A point of a function's domain, as a user gives it. */
export function coordinates(name: string, given: ArrayLike<number>): Float64Array {
  if (given instanceof Float64Array) return given;
  const values = plainVector(given);
  const isList = typeof values === 'object' && Number.isInteger(values?.length);
  if (!isList || !Array.from(values).every(NUMBER.test)) throw invalid(`${name} must be a list of numbers`);
  return Float64Array.from(values);
}

function runnable(method: Method, options: FunctionClass): [Recurrence, number] {
  if (isTable(method)) return [tableMethod(evaluateTable(method)), method.length];
  if (!('schedule' in method)) return [recurrenceOf(method, options), method.N];
  const schedule = evaluateSchedule(method);
  return [gradientDescent((i) => schedule[i]), schedule.length];
}

/** Runs a method on a function, and returns x_N and y_N. Only a step table stores past gradients. */
export function run(given: MethodInput, settings: RunOptions): Iterates<Float64Array> {
  return refusing(() => {
    const { method, options } = checkCall('run', given, settings, { takes: RUN_OPTIONS });
    checkKind('the option gradient', options.gradient, FUNCTION);
    return runChecked(method, options);
  });
}

function runChecked(method: Method, options: RunOptions): Iterates<Float64Array> {
  const [recurrence, N] = runnable(method, options);
  markAsRun(recurrence);
  const L = positive('L', options.L);
  const x0 = coordinates('x0', options.x0).slice();
  if (x0.length === 0 || !x0.every(Number.isFinite)) throw invalid('x0 must be a list of finite numbers');

  const start = new NumericPoint(x0);
  const oracle = oracleOf(start, (x) => {
    const gradient = plainVector(options.gradient(start.valuesOf(x)));
    if (gradient?.length !== x0.length) throw invalid(`the gradient must be a list of length ${x0.length}, like x0`);
    return start.mapped((_, d) => gradient[d] / L);
  });
  let last: Iterates<Float64Array> = { x: x0 };
  let i = 0;
  for (const { x, y } of iteratesOf(recurrence, oracle, N)) {
    last = { x: start.valuesOf(x), y: y && start.valuesOf(y) };
    i++;
    if (!last.x.every(Number.isFinite)) {
      throw new PepcertError(
        'limit',
        `x_${i} is not finite: the run overflowed, or the gradient was not a number; is L large enough?`,
      );
    }
    options.onIterate?.(last, i);
  }
  return last;
}
