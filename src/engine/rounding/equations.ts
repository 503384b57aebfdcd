// Linear equations in fractions. Rounded numbers are moved, as little as can be, so that some hold exactly.
import { addEntry as addCoefficient } from '../../../language/algebra/quadratic.js';
import { commonDenominator, gcd, Rational, reduced, toDouble, ZERO } from '../../../language/numbers/rational.js';
import { addEntry, Elimination, type Equation } from '../../../sdp/presolve/elimination.js';

/** Σ weight·unknown = 0, where the unknown `CONSTANT` is 1. */
export type ExactEquation = Map<number, Rational>;

export const CONSTANT = -1;

export const addTerm = addCoefficient<number, Rational>;

export type IntegerRow = Map<number, bigint>;

function primitive(row: IntegerRow): IntegerRow {
  let common = 0n;
  for (const entry of row.values()) if (common !== 1n) common = gcd(entry, common);
  if (common > 1n) for (const [unknown, entry] of row) row.set(unknown, entry / common);
  return row;
}

export function integerRow(equation: ReadonlyMap<number, Rational>): IntegerRow {
  const denominator = commonDenominator(equation.values());
  return primitive(new Map(Array.from(equation, ([unknown, weight]) => [unknown, weight.over(denominator)])));
}

/** Takes `pivot` out of `row`, by a multiple of `other`. */
export function eliminate(row: IntegerRow, other: IntegerRow, pivot: number): void {
  if (!row.has(pivot)) return;
  const [own, theirs] = [row.get(pivot) as bigint, other.get(pivot) as bigint];
  const common = gcd(own, theirs);
  if (theirs !== common) for (const [unknown, entry] of row) row.set(unknown, entry * (theirs / common));
  for (const [unknown, entry] of other) {
    const rest = (row.get(unknown) ?? 0n) - entry * (own / common);
    if (rest === 0n) row.delete(unknown);
    else row.set(unknown, rest);
  }
  if (theirs !== common && theirs !== -common) primitive(row);
}

/** Sparse Gaussian elimination in integers. */
export class Echelon {
  readonly rows = new Map<number, IntegerRow>();

  /** Of the unknowns that are left in the equation, the one of least `cost` is solved for. The constant never is. */
  add(equation: ExactEquation, cost: (unknown: number) => number): void {
    this.addRow(integerRow(equation), cost);
  }

  /** As `add`. The row is changed, and kept. */
  addRow(row: IntegerRow, cost: (unknown: number) => number): void {
    for (const [pivot, other] of this.rows) eliminate(row, other, pivot);
    const unknowns = [...row.keys()].filter((unknown) => unknown !== CONSTANT && row.get(unknown) !== 0n);
    if (unknowns.length > 0)
      this.rows.set(
        unknowns.reduce((a, b) => (cost(b) < cost(a) ? b : a)),
        row,
      );
  }

  /** The solution in which the unknowns that were not solved for are those `given`, or else zero. */
  solve(given: ReadonlyMap<number, Rational>): Map<number, Rational> {
    const values = new Map(given);
    for (const [pivot, row] of [...this.rows].reverse()) {
      let rest = ZERO;
      for (const [unknown, entry] of row) rest = rest.plus(values.get(unknown)?.times(new Rational(entry)) ?? ZERO);
      if (rest.sign !== 0) values.set(pivot, reduced(rest.dividedBy(new Rational(-(row.get(pivot) as bigint)))));
    }
    return values;
  }
}

/**
 * Changes some of `values`, in which a missing one is zero. `room` says how far each can move without harm. Doubles choose
 * which ones, so equations that only seem to follow from the others are left broken, for the checker to find.
 */
export function restoreEquations(
  equations: readonly ExactEquation[],
  values: Map<number, Rational>,
  room: (unknown: number) => number,
  checkpoint?: () => void,
): void {
  const rough = new Elimination(
    equations.map((equation) => {
      const terms: Equation = new Map();
      for (const [unknown, weight] of equation)
        if (unknown !== CONSTANT) addEntry(terms, unknown, toDouble(weight) * room(unknown));
      return terms;
    }),
  );
  const uses = new Map<number, number>();
  const square = rough.independent.map((at) => {
    const part: ExactEquation = new Map();
    for (const [unknown, weight] of equations[at]) {
      const isMoved = rough.solved.has(unknown);
      if (isMoved) uses.set(unknown, (uses.get(unknown) ?? 0) + 1);
      const known = isMoved || unknown === CONSTANT ? weight : weight.times(values.get(unknown) ?? ZERO);
      addTerm(part, isMoved ? unknown : CONSTANT, known);
    }
    return part;
  });
  const echelon = new Echelon();
  for (const equation of square.sort((a, b) => a.size - b.size)) {
    checkpoint?.();
    echelon.add(equation, (unknown) => uses.get(unknown) ?? 0);
  }
  const solved = echelon.solve(new Map([[CONSTANT, new Rational(1n)]]));
  for (const unknown of rough.solved.keys()) values.set(unknown, solved.get(unknown) ?? ZERO);
}
