// Evidence that a worst case is infinite. Let the vectors be b + t·e, and the numbers u + t·v + t²·w. Each condition is
// then c₀ + c₁t + c₂t², so it holds for all t ≥ 0 if the three hold apart. Those are conditions of a program again.

import { Meter } from '../../../language/limits.js';
import type { Form, Formula, Weights } from '../../../language/model/form.js';
import type { Program } from '../../../language/model/program.js';
import { Unknowns } from '../../../language/model/unknowns.js';
import { Vector } from '../../../language/model/vector.js';
import { type Rational, ZERO } from '../../../language/numbers/rational.js';
import { negatedTerms } from '../../engine/program/exact.js';
import type { Lower } from './magnification.js';

/** The vectors e of a checked direction. */
export interface Growth {
  /** Whether a basis vector grows, or its distance from another. */
  readonly grows: (unknown: number, from?: number) => boolean;
  /** Whether all points can be shifted alike, so that only their distances mean anything. */
  readonly isShiftFree: boolean;
}

/** `instance` is one of `growthProgram`, and `kept` are the basis vectors that no symmetry of the problem fixes. */
export function growthOf({ unknowns, basis, vectors }: Program, instance: Lower, kept: readonly number[]): Growth {
  const inner = (...pair: number[]): Rational => {
    const places = pair.map((unknown) => instance.vectors.indexOf(`e ${unknowns.vectors[unknown]?.id}`));
    return places.includes(-1) ? ZERO : instance.gram[Math.max(...places)][Math.min(...places)];
  };
  const isFixed = (unknown: number): boolean =>
    unknowns.vectors[unknown].group === 'point' && !kept.includes(unknown) && vectors.some((own) => own.has(unknown));
  return {
    grows: (a, b = -1) => inner(a, a).plus(inner(b, b)).minus(inner(a, b)).minus(inner(b, a)).sign > 0,
    isShiftFree: basis.some(isFixed),
  };
}

/**
 * The program of those coefficients. It maximises the objective's coefficient of t^degree, up to `cap`, so any instance
 * with a positive value is a direction of growth. For degree 2 the direction alone is sought, and goes from any instance.
 */
export function growthProgram(program: Program, degree: 1 | 2, cap: Rational): Program {
  const unknowns = new Unknowns(new Meter());
  const copies = degree === 2 ? [2] : [0, 1, 2];
  const vectors = (degree === 2 ? ['e'] : ['e', 'b']).flatMap((copy) => {
    const units = new Map(
      program.basis.map((unknown) => {
        const { id, group } = program.unknowns.vectors[unknown];
        return [unknown, unknowns.vector({ id: `${copy} ${id}`, group })];
      }),
    );
    return program.vectors.map((vector) =>
      vector
        .terms()
        .reduce(
          (sum, [unknown, weight]) => sum.plus((units.get(unknown) as Vector).times({ exact: weight })),
          Vector.ZERO,
        ),
    );
  });
  for (const power of copies)
    for (const { id, group } of program.unknowns.numbers) unknowns.number({ id: `${power} ${id}`, group });

  const forms = copies.map(() => new Map<Form, Form>());
  const coefficient = <F extends Formula>(formula: F, power: number): F => {
    const { form, vectors: slots, values } = formula;
    const copy = copies.indexOf(power);
    // The slots of e come first, and those of b follow.
    const ofB = (side: Weights): Weights => side.map(([slot, weight]) => [slot + slots.length, weight]);
    const products = (): Form['products'] =>
      form.products.flatMap(({ weight, u, v }) =>
        [
          [{ u: ofB(u), v: ofB(v) }],
          [
            { u, v: ofB(v) },
            { u: ofB(u), v },
          ],
          [{ u, v }],
        ][power].map((sides) => ({ weight, ...sides })),
      );
    if (!forms[copy].has(form))
      forms[copy].set(form, {
        constant: power === 0 ? form.constant : ZERO,
        values: form.values,
        products: products(),
      });
    return {
      ...formula,
      form: forms[copy].get(form),
      vectors: degree === 2 ? slots : [...slots, ...slots.map((place) => place + program.vectors.length)],
      values: values.map((value) => value + copy * program.unknowns.numbers.length),
    };
  };

  const objective = coefficient(program.objective, degree);
  const capped = negatedTerms(objective.form, cap);
  const own = [{ ...objective, form: capped }, ...(degree === 1 ? [coefficient(program.objective, 2)] : [])];
  return {
    ...program,
    unknowns,
    basis: unknowns.basis,
    vectors,
    objective,
    conditions: [
      ...copies.flatMap((power) => program.conditions.map((condition) => coefficient(condition, power))),
      ...own.map((formula) => ({ ...formula, source: { id: 'objective' }, samples: [], isEquality: false })),
    ],
    matrices: copies.flatMap((power) =>
      program.matrices.map((matrix) => ({
        ...matrix,
        rows: matrix.rows.map((row) => row.map((entry) => coefficient(entry, power))),
      })),
    ),
  };
}
