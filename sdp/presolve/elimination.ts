// Gauss–Jordan elimination on sparse rows of doubles. Each number carries the size of the terms that made it, so that
// what cancels to rounding is known to be zero, whatever the scale of the data.
import type { SparseVector } from '../problem.js';

export interface Entry {
  readonly value: number;
  readonly size: number;
}

/** Σ entry·unknown = 0, by the unknowns' numbers. */
export type Equation = Map<number, Entry>;

/** The unknown that is 1, which makes an equation inhomogeneous. */
export const ONE = -1;

/** A sum that is this small a share of its terms is zero. */
export const CANCELLED = 1e-12;
/** A pivot may be this much smaller than the largest entry of its row, if that keeps the rows sparse. */
const PIVOT_THRESHOLD = 0.05;

/** The size of a pivot only breaks ties. */
const TIE = 1e-6;

export function addEntry(equation: Equation, unknown: number, value: number, size = Math.abs(value)): void {
  const earlier = equation.get(unknown);
  const sum = { value: value + (earlier?.value ?? 0), size: Math.max(size, earlier?.size ?? 0) };
  if (Math.abs(sum.value) > CANCELLED * sum.size) equation.set(unknown, sum);
  else equation.delete(unknown);
}

const valuesOf = (equation: Equation): SparseVector => Array.from(equation, ([unknown, { value }]) => [unknown, value]);

/** The equations whose unknowns are the places of these, and which say that a combination of these is zero. */
export function transpose(equations: readonly Equation[]): Map<number, Equation> {
  const columns = new Map<number, Equation>();
  for (const [place, equation] of equations.entries()) {
    for (const [unknown, entry] of equation)
      columns.set(unknown, (columns.get(unknown) ?? new Map()).set(place, entry));
  }
  return columns;
}

export class Elimination {
  /** Each pivot as a sum of unknowns that are not pivots. */
  readonly solved = new Map<number, Equation>();
  /** The places of the equations that gave a pivot. */
  readonly independent: number[] = [];
  isConsistent = true;
  /** For each unknown, the pivots whose sums may hold it. */
  private readonly users = new Map<number, Set<number>>();
  /** How many equations hold each unknown, less up to a half for how late the last of them comes. */
  private readonly costs = new Map<number, number>();

  /** Negative unknowns are never pivots. */
  constructor(equations: readonly Equation[]) {
    for (const [place, equation] of equations.entries()) {
      for (const unknown of equation.keys())
        this.costs.set(unknown, Math.ceil(this.costs.get(unknown) ?? 0) + 1 - place / (2 * equations.length));
    }
    for (const [place, equation] of equations.entries()) if (this.add(equation)) this.independent.push(place);
  }

  /** An unknown as a sum of those that are not pivots. */
  sumFor(unknown: number): SparseVector {
    const sum = this.solved.get(unknown);
    return sum ? valuesOf(sum) : [[unknown, 1]];
  }

  private add(given: Equation): boolean {
    const equation: Equation = new Map();
    for (const [unknown, entry] of given) {
      const sum = this.solved.get(unknown);
      if (sum) addMultiple(equation, entry, sum);
      else addEntry(equation, unknown, entry.value, entry.size);
    }
    const pivot = this.pivotOf(equation);
    if (pivot === undefined) {
      this.isConsistent &&= equation.size === 0;
      return false;
    }
    const { value, size } = equation.get(pivot) as Entry;
    equation.delete(pivot);
    const sum: Equation = new Map();
    addMultiple(sum, { value: -1 / value, size: size / value ** 2 }, equation);
    for (const user of [...(this.users.get(pivot) ?? []), pivot]) {
      const target = this.solved.get(user);
      const factor = target?.get(pivot);
      if (target && !factor) continue;
      if (target && factor) addMultiple(target, factor, sum);
      target?.delete(pivot);
      for (const unknown of sum.keys()) {
        const users = this.users.get(unknown);
        if (users) users.add(user);
        else this.users.set(unknown, new Set([user]));
      }
    }
    this.solved.set(pivot, sum);
    return true;
  }

  /** Among entries that are large and have lost few digits, the unknown that spreads the least, and the latest. */
  private pivotOf(equation: Equation): number | undefined {
    const weightOf = ({ value, size }: Entry): number => Math.abs(value) * Math.sqrt(Math.abs(value) / size);
    let largest = 0;
    for (const [unknown, entry] of equation) if (unknown >= 0) largest = Math.max(largest, weightOf(entry));
    let pivot: number | undefined;
    let least = Infinity;
    for (const [unknown, entry] of equation) {
      if (unknown < 0 || weightOf(entry) < PIVOT_THRESHOLD * largest) continue;
      const cost = (this.costs.get(unknown) ?? 0) - (TIE * weightOf(entry)) / largest;
      if (cost >= least) continue;
      pivot = unknown;
      least = cost;
    }
    return pivot;
  }
}

function addMultiple(target: Equation, factor: Entry, sum: Equation): void {
  for (const [unknown, { value, size }] of sum)
    addEntry(
      target,
      unknown,
      factor.value * value,
      Math.max(factor.size * Math.abs(value), Math.abs(factor.value) * size),
    );
}
