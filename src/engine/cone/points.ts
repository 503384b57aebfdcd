// Points of a face: the best one for a linear function, and an exact one with short fractions.
import { ONE, Rational, roundTo, toDouble, ZERO } from '../../../language/numbers/rational.js';
import { Elimination } from '../../../sdp/presolve/elimination.js';
import { iterationWork, type SparseVector } from '../../../sdp/problem.js';
import { solveSdp } from '../../../sdp/solve.js';
import { cholesky, matrixOf } from '../matrices.js';
import { Echelon, eliminate, type IntegerRow } from '../rounding/equations.js';
import { decimal } from '../rounding/fractions.js';
import { CONES } from '../settings.js';
import { type Cone, entryOf, fixing } from './cone.js';
import { type Face, faceOf, interiorOf, type Tick } from './reduce.js';
import { equationOf, inDoubles, type Point, ScaledCone } from './scaled.js';

/** The point with its free unknowns too, scaled so that `unit` is 1. Those that nothing ties are zero, and left out. */
export function completed({ solved }: Cone, point: Point, unit: number): Point {
  const size = point.get(unit) as number;
  const values = new Map(Array.from(point, ([unknown, value]) => [unknown, value / size]));
  for (const [pivot, row] of solved.toReversed()) {
    let [rest, own] = [0, 1];
    for (const [unknown, weight] of inDoubles(row))
      if (unknown === pivot) own = weight;
      else rest += weight * (values.get(unknown) ?? 0);
    values.set(pivot, -rest / own);
  }
  return values;
}

/** Where a linear function of the single numbers is least, with `unit` at 1. Nothing about it is certified. */
export function lowest({ cone, interior }: Face, cost: SparseVector, unit: number, tick: Tick): Point | undefined {
  const scaled = new ScaledCone(cone, interior);
  const gain = cost.filter(([unknown]) => cone.has(unknown)).map(([unknown, weight]) => [unknown, -weight] as const);
  if (gain.length === 0) return completed(cone, interior, unit);
  const { equations } = scaled;
  const sdp = scaled.sdp([...equations, [[unit, 1]]], [...equations.map(() => 0), 1], scaled.scaled(gain));
  const work = iterationWork(sdp);
  const result = solveSdp(sdp, {
    only: 'double',
    tolerance: CONES.gap,
    start: 1,
    interior: 'dual',
    onProgress: () => tick(work),
  });
  return 'residuals' in result ? completed(cone, scaled.pointOf(result.point.dual), unit) : undefined;
}

/** All the equations, each solved for its unknown of least `cost`. Nothing if they make `unit` zero. */
function echelonOf(rows: readonly IntegerRow[], unit: number, cost: (unknown: number) => number): Echelon | undefined {
  const echelon = new Echelon();
  for (const row of rows.toSorted((a, b) => a.size - b.size))
    echelon.addRow(new Map(row), (unknown) => (unknown === unit ? Infinity : cost(unknown)));
  return echelon.rows.has(unit) ? undefined : echelon;
}

/** A decimal within `step` of the value. Decimals share a denominator, so what is solved from them stays short. */
function coarse(value: number, step: number): Rational {
  const power = Math.floor(Math.log10(step));
  return Rational.parse(`${BigInt(Math.round(value / 10 ** power))}e${power}`) as Rational;
}

/** The face with these unknowns fixed, at as few digits as leave it an interior. Others among them may follow from those. */
export function pinned(face: Face, unknowns: readonly number[], unit: number, tick: Tick): Face {
  const { cone, interior } = face;
  const wanted = new Set(unknowns);
  const near = completed(cone, interior, unit);
  const rows = [...cone.solved.map(([, row]) => row), ...cone.equations];
  const echelon = echelonOf(rows, unit, (unknown) => Number(wanted.has(unknown)));
  const open = unknowns.filter((unknown) => echelon && !echelon.rows.has(unknown) && near.has(unknown));
  for (let digits = 1; open.length > 0 && digits <= CONES.pinnedDigits; digits++) {
    const fixings = open.map((unknown) =>
      fixing(unknown, roundTo(decimal(near.get(unknown) as number), digits, 'nearest'), unit),
    );
    const inside = interiorOf(cone.with(fixings), interior, tick);
    if (inside) return inside;
  }
  return face;
}

/** Doubles choose the unknowns to solve for, so that a change in the others moves them little. */
function addEquations(echelon: Echelon, { equations }: Cone, scaled: ScaledCone, unit: number): void {
  const { solved } = new Elimination(
    scaled.equations.map((row) => equationOf(row.filter(([unknown]) => unknown !== unit))),
  );
  for (const row of equations.toSorted((a, b) => a.size - b.size))
    echelon.addRow(new Map(row), (unknown) => (unknown === unit ? Infinity : Number(!solved.has(unknown))));
}

/** The face with each equation solved exactly. Nearly dependent ones let a point seem to meet them that is far from doing so. */
export function conditioned({ cone, interior }: Face, unit: number, tick: Tick): Face | undefined {
  const echelon = new Echelon();
  addEquations(echelon, cone, new ScaledCone(cone, interior), unit);
  const rows = [...echelon.rows].reverse();
  for (const [at, [pivot, row]] of rows.entries())
    for (const [, other] of rows.slice(at + 1)) eliminate(other, row, pivot);
  return faceOf(cone.restated(rows.map(([, row]) => row)), unit, tick);
}

/** What `write` makes of an exact solution near the interior point, with `unit` at 1, rounded as boldly as the blocks allow. */
export function exactPoint<Result>(
  { cone, interior }: Face,
  unit: number,
  write: (values: ReadonlyMap<number, Rational>, dependent: ReadonlySet<number>) => Result | undefined,
): Result | undefined {
  const near = completed(cone, interior, unit);
  const scaled = new ScaledCone(cone, near);
  const echelon = new Echelon();
  for (const [pivot, row] of cone.solved) echelon.rows.set(pivot, row);
  addEquations(echelon, cone, scaled, unit);
  if (echelon.rows.has(unit)) return undefined;
  const open = cone.blocks.flat(2).filter((unknown) => !echelon.rows.has(unknown));
  for (let digits = 0; digits <= CONES.exactDigits; digits++) {
    const rounded = (unknown: number): Rational =>
      unknown === unit ? ONE : coarse(near.get(unknown) as number, scaled.unitOf(unknown) / 10 ** digits);
    const values = echelon.solve(new Map(open.map((unknown) => [unknown, rounded(unknown)])));
    const at = (unknown: number): number => toDouble(values.get(unknown) ?? ZERO) / scaled.unitOf(unknown);
    const isInside = cone.blocks.every((block) => cholesky(matrixOf(block.length, (i, j) => at(entryOf(block, i, j)))));
    const result = isInside ? write(values, new Set(echelon.rows.keys())) : undefined;
    if (result) return result;
  }
  return undefined;
}
