// The derivative of a solved problem's Lagrangian, from the same problem with one parameter moved. It needs no solve.
import type { Program } from '../../../language/model/program.js';
import type { Iterate } from '../../engine/bounds.js';
import type { Id } from '../../engine/model.js';
import { CompiledProgram } from '../../engine/program/compiled.js';
import { type Face, pivotOf, View } from '../../engine/program/view.js';
import { ProblemQuestion } from '../../models/problem/question.js';
import { type Lagrangian, lagrangianOf, slopeBetween } from '../design/lagrangian.js';

/** Programs of one shape have the same unknowns and conditions, in the same places. */
export const shapeOf = ({ basis, unknowns, conditions, matrices }: Program): string =>
  [basis, unknowns.numbers.length, conditions.length, matrices.map(({ rows }) => rows.length)].join(';');

export class Slopes {
  private readonly view: View;
  private readonly multipliers: (readonly [Id, number])[];
  private readonly here: Lagrangian;

  constructor({ scaled, rows, point }: Iterate) {
    this.view = scaled.model as View;
    this.multipliers = rows.map((row, k) => [row.id, scaled.multiplier(row, point.x[k])]);
    this.here = this.lagrangianOn(this.view);
  }

  /** `moved` has the same shape, and is `distance` away. */
  towards(moved: Program, distance: number): Lagrangian {
    const { face, units, change } = this.view;
    const there = new View(new CompiledProgram(moved), movedFace(face, moved), units);
    return slopeBetween(this.here, this.lagrangianOn(change ? there.inBasis(change) : there), distance);
  }

  /** With its values in the places that they have in the solved view. */
  private lagrangianOn(other: View): Lagrangian {
    const { size, scales, crossings, program } = this.view;
    const found = lagrangianOf(other, this.multipliers, size, other.scales.values.length);
    const values = new Float64Array(scales.values.length);
    const places = new Map(program.numbers.map((number, at) => [number, at]));
    for (const [at, number] of other.program.numbers.entries()) {
      const place = places.get(number);
      if (place !== undefined) values[place] = found.values[at];
    }
    const cells = new Map(other.crossings.map(([at, row, column]) => [`${row} ${column}`, found.values[at]]));
    for (const [at, row, column] of crossings) values[at] = cells.get(`${row} ${column}`) ?? 0;
    // One value for each of the face's equations comes last.
    const count = Math.min(values.length - program.numbers.length - crossings.length, found.values.length);
    values.set(found.values.subarray(found.values.length - count), values.length - count);
    return { ...found, values };
  }
}

const patternOf = ({ directions, dependent, kernel, equations }: Face): string =>
  [...[directions, dependent, kernel].map((list) => list.map(pivotOf)), equations.length].join(';');

const firstFace = (program: Program): Face | undefined =>
  (new ProblemQuestion(program).first()?.bounds.model as View | undefined)?.face;

/** Its shape, and which parts of it are bounded. That costs more, and may be special at one value of a parameter too. */
export function structureOf(program: Program): string {
  const face = firstFace(program);
  return [shapeOf(program), face && patternOf(face), face?.ids.length].join(';');
}

/** The directions in which instances run off may turn with the parameters, unless they are vectors of the basis. */
function movedFace(face: Face, moved: Program): Face {
  if (face.equations.length === 0 && face.kernel.every(({ size }) => size === 1)) return face;
  const own = firstFace(moved);
  return own && patternOf(own) === patternOf(face) ? { ...face, kernel: own.kernel, equations: own.equations } : face;
}
