import type { Sequence } from '../../certificates/kim-fessler/closed-forms.js';
import type { Arithmetic } from '../../certificates/shared/arithmetic.js';
import { invalid } from '../errors.js';
import { checkSteps, LIMITS } from '../limits.js';
import {
  checkFactor,
  foreignPoint,
  type Iterates,
  iteratesOf,
  oracleOf,
  type Point,
  type Recurrence,
} from './recurrence.js';

export type Coefficients<T> = Pick<Arithmetic<T>, 'of' | 'add' | 'multiply' | 'toNumber'>;

/**
 * weight·x_j − Σ steps_k·g_k, where x_j is the latest point whose gradient was asked for.
 * Measuring from x_j rather than x_0 gives each row of the table directly, with no cancellation.
 */
class TracedPoint<T> implements Point {
  /** Set once the gradient here has been asked for. */
  index?: number;
  private anchor: number;

  constructor(
    readonly rows: T[][],
    private readonly numbers: Coefficients<T>,
    private weight: number,
    private steps: T[],
  ) {
    this.anchor = rows.length;
  }

  plus(other: Point): Point {
    return this.adding(1, other);
  }

  minus(other: Point): Point {
    return this.adding(-1, other);
  }

  times(factor: number): Point {
    checkFactor(factor);
    return new TracedPoint(this.rows, this.numbers, 0, []).adding(factor, this);
  }

  /** The row of `length` steps that leads here from the latest point. */
  row(length: number): T[] {
    if (Math.abs(this.weight - 1) > 1e-12) {
      throw invalid(
        `iterate ${length} holds ${this.weight} times x_0; a first-order method needs x_0 minus a sum of gradients`,
      );
    }
    const steps = this.current();
    const zero = this.numbers.of(0);
    // Adding zero turns −0 into 0.
    return steps.map((step) => this.numbers.add(zero, step)).concat(Array(length - steps.length).fill(zero));
  }

  becomeAnchor(index: number): void {
    [this.index, this.anchor, this.weight, this.steps] = [index, index, 1, []];
  }

  private adding(factor: number, other: Point): TracedPoint<T> {
    if (!(other instanceof TracedPoint) || other.rows !== this.rows) throw foreignPoint();
    const steps = this.sum(this.current(), factor, other.current());
    return new TracedPoint(this.rows, this.numbers, this.weight + factor * other.weight, steps);
  }

  private current(): T[] {
    for (; this.weight !== 0 && this.anchor < this.rows.length; this.anchor++) {
      this.steps = this.sum(this.steps, -this.weight, this.rows[this.anchor]);
    }
    return this.steps;
  }

  private sum(first: T[], factor: number, second: readonly T[]): T[] {
    const { of, add, multiply } = this.numbers;
    if (factor === 0 || second.length === 0) return first;
    const scale = of(factor);
    const result = second.map((step, k) =>
      k < first.length ? add(first[k], multiply(scale, step)) : multiply(scale, step),
    );
    for (let k = second.length; k < first.length; k++) result.push(first[k]);
    return result;
  }
}

/**
 * The step table of a recurrence, found by running it on coefficients: one row for each gradient it takes.
 * For the primary sequence the final gradient step is left implicit, as in (D′).
 */
export function trace<T>(recurrence: Recurrence, N: number, sequence: Sequence, numbers: Coefficients<T>): T[][] {
  const rows: T[][] = [];
  let asked = 0;
  const visit = (x: TracedPoint<T>): TracedPoint<T> => {
    if (!(x instanceof TracedPoint))
      throw invalid('the recurrence must ask for gradients at points, and yield { x } or { x, y }');
    if (x.rows !== rows) throw foreignPoint();
    const row = x.row(asked);
    if (asked > 0) rows.push(row);
    x.becomeAnchor(asked++);
    checkSteps(rows.length - 1, LIMITS.relaxedSteps, 'a step table');
    return new TracedPoint(rows, numbers, 0, [...row.map(() => numbers.of(0)), numbers.of(-1)]);
  };

  let last: Iterates | undefined;
  for (const iterates of iteratesOf(recurrence, oracleOf(new TracedPoint(rows, numbers, 1, []), visit), N))
    last = iterates;
  const output = (sequence === 'primary' ? last?.y : last?.x) as TracedPoint<T> | undefined;
  if (!output)
    throw invalid(`the recurrence yields no ${sequence === 'primary' ? 'y' : 'x'}, so it has no ${sequence} sequence`);
  if (output.index === undefined || output.rows !== rows) visit(output);

  const table = rows.slice(0, output.index);
  if (sequence === 'secondary') return table;
  const final = table.pop()?.map(numbers.toNumber);
  if (!final?.every((h, k) => h === (k === table.length ? 1 : 0))) {
    throw invalid('a primary iterate must be a gradient step y = x − ∇f(x)/L from the latest x; yield it as x instead');
  }
  return table;
}
