// A worst case in fractions that meets an exact upper bound.

import { evaluatorAt } from '../../../certificates/problem/check-lower.js';
import { combinationOf } from '../../../certificates/problem/check-upper.js';
import type { Checkpoint } from '../../../certificates/shared/check.js';
import { ONE, type Rational, reduced, ZERO } from '../../../language/numbers/rational.js';
import { largestSize } from '../../../sdp/problem.js';
import { gramOf, type Instance, innerProducts } from '../../engine/model.js';
import type { ExactInstance } from '../../engine/program/exact.js';
import { gramUnknown, instanceEquation, instanceRounder } from '../../engine/program/round-instance.js';
import type { View } from '../../engine/program/view.js';
import { addTerm, CONSTANT, Echelon, type ExactEquation } from '../../engine/rounding/equations.js';
import { decimal, nearFraction } from '../../engine/rounding/fractions.js';
import { ScaledModel } from '../../engine/scaling.js';
import type { Lower, Upper } from '../../models/problem/magnification.js';
import type { ProblemQuestion, ProblemSolution } from '../../models/problem/question.js';
import { Realiser } from '../worst/realise.js';
import { fineOn } from './fine.js';
import { SIMPLE } from './settings.js';

type ToFraction = (value: number) => Rational;

/** From the shortest fractions to the longest. */
function roundings({ gram }: Instance): ToFraction[] {
  const size = Math.min(1, largestSize(gram) || 1);
  return SIMPLE.lower.tolerances.map(
    (tolerance) => (value) => nearFraction(value, tolerance * size, 1e12) ?? decimal(value),
  );
}

/** That the Gram matrix sends this combination of the basis to zero. */
const sendsToZero = (whole: View, weights: readonly (readonly [place: number, weight: Rational])[]): ExactEquation[] =>
  whole.face.directions.map(
    (_, j) =>
      new Map(weights.flatMap(([k, weight]) => (weight.sign === 0 ? [] : [[gramUnknown(whole, k, j), weight]]))),
  );

/** The reduced echelon form, whose rows are few, sparse and short where the matrix's own are not. */
function rowSpaceOf(matrix: readonly (readonly bigint[])[]): ExactEquation[] {
  const echelon = new Echelon();
  for (const row of matrix) echelon.addRow(new Map([...row.entries()].filter(([, entry]) => entry !== 0n)), (k) => -k);
  const kernel = [...matrix.keys()]
    .filter((k) => !echelon.rows.has(k))
    .map((free) => [free, echelon.solve(new Map([[free, ONE]]))] as const);
  return Array.from(
    echelon.rows.keys(),
    (pivot) =>
      new Map([
        [pivot, ONE],
        ...kernel.map(([free, vector]) => [free, (vector.get(pivot) ?? ZERO).negated()] as const),
      ]),
  );
}

/** Most of the equations follow from the others, which only an exact elimination can be sure of. */
function solutionsOf(
  whole: View,
  { gram, values }: Instance,
  equations: readonly ExactEquation[],
  checkpoint: Checkpoint,
): (round: ToFraction) => ExactInstance {
  const { basis } = whole.program.exact;
  const { numbers } = whole.program;
  const near = [
    ...numbers.map((_, at) => values[at]),
    ...basis.flatMap((_, i) => basis.slice(0, i + 1).map((__, j) => gram[i * whole.size + j])),
  ];
  const echelon = new Echelon();
  for (const equation of equations.toSorted((a, b) => a.size - b.size)) {
    checkpoint();
    // Values have no matrix to keep semidefinite, so they move first, and then the largest entries.
    echelon.add(equation, (unknown) => (unknown < numbers.length ? -Infinity : -Math.abs(near[unknown])));
  }
  return (round) => {
    const free = near.flatMap((value, at): [number, Rational][] => (echelon.rows.has(at) ? [] : [[at, round(value)]]));
    const solved = echelon.solve(new Map([[CONSTANT, ONE], ...free]));
    const at = (unknown: number): Rational => solved.get(unknown) ?? ZERO;
    return {
      basis: [...basis],
      gram: basis.map((_, i) => basis.slice(0, i + 1).map((__, j) => at(gramUnknown(whole, i, j)))),
      numbers: new Map(numbers.map((number, place) => [number, at(place)])),
    };
  };
}

export function exactLower(
  question: ProblemQuestion,
  solution: ProblemSolution,
  upper: Upper,
  checkpoint: Checkpoint,
): Lower | undefined {
  const { whole, checker, program } = question;
  // A checked half has its value rounded down if that is a long fraction.
  const meets = (half?: Lower): Lower | undefined =>
    half && evaluatorAt(question.integers(), half, checkpoint)(program.objective).minus(upper.bound).sign === 0
      ? { ...half, bound: upper.bound, gram: half.gram.map((row) => row.map(reduced)) }
      : undefined;
  const known = meets(solution.lowerHalf);
  if (known) return known;
  const firstOf = (instance: Instance, exact: (round: ToFraction) => ExactInstance | undefined): Lower | undefined => {
    for (const round of roundings(instance)) {
      const rounded = exact(round);
      const half = meets(rounded && checker.lower(rounded, checkpoint));
      if (half) return half;
    }
    return undefined;
  };
  const realiser = new Realiser(question, solution);
  realiser.find();
  const { best, central } = realiser;
  const units = program.basis.map((unknown) => ({ numerators: new Map([[unknown, 1n]]), denominator: 1n }));
  const inWhole = (view: View, instance: Instance): Instance => ({
    gram: innerProducts(instance, view.inModelBasis(units)),
    values: instance.values,
  });
  const instances = [
    ...(best ? [inWhole(best.view, gramOf(best.realisation))] : []),
    ...(central ? [inWhole(central.scaled.model as View, central.instance)] : []),
  ];
  const rounder = instanceRounder(whole, checkpoint);
  for (const instance of instances) {
    const plain = firstOf(instance, (round) => rounder(instance, { round, equations: [] }));
    if (plain) return plain;
  }
  if (whole.size > SIMPLE.lower.vectors) return undefined;

  // Where the bound is met, each square of the proof is zero.
  const squares = rowSpaceOf(combinationOf(question.integers(), upper, checkpoint).matrix).flatMap((row) =>
    sendsToZero(whole, [...row]),
  );
  const objective = instanceEquation(whole, CONSTANT);
  addTerm(objective, CONSTANT, upper.bound.negated());
  const scaled = new ScaledModel(whole, whole.scales);
  const pinned = (instance: Instance, zeros: readonly ExactEquation[]): Lower | undefined => {
    const slacks = whole.slacks(instance);
    const tightWithin = (share: number): number[] =>
      [...program.conditions.keys()].filter((id) => Math.abs(slacks[id]) < share * scaled.row(id).divisor);
    const sets = new Map(SIMPLE.lower.tight.map(tightWithin).map((ids) => [ids.length, ids]));
    for (const tight of sets.values()) {
      const equations = [objective, ...zeros, ...tight.map((id) => instanceEquation(whole, id))];
      const found = firstOf(instance, solutionsOf(whole, instance, equations, checkpoint));
      if (found) return found;
    }
    return undefined;
  };
  for (const instance of instances) {
    const found = pinned(instance, squares);
    if (found) return found;
  }

  // A proof from few inequalities need not show all that is zero in a worst case.
  const fine = fineOn(question.analysed.view, solution.shouldStop);
  const zeros = fine?.nulls?.flatMap((direction) =>
    sendsToZero(
      whole,
      Array.from(direction, ([unknown, weight]) => [program.basis.indexOf(unknown), weight]),
    ),
  );
  return fine && pinned(inWhole(fine.view, fine.instance), [...squares, ...(zeros ?? [])]);
}
