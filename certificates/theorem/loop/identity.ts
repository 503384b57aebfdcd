// A claim holds on a domain if it is a sum of conditions, each with a multiplier of the right sign there.

import type { Linear, Quadratic } from '../../../language/algebra/quadratic.js';
import { addTo, inner } from '../../../language/algebra/quadratic.js';
import { Ratio } from '../../../language/algebra/ratio.js';
import { fault } from '../../../language/errors.js';
import { Scalar } from '../../../language/model/scalar.js';
import { Vector } from '../../../language/model/vector.js';
import { Rational } from '../../../language/numbers/rational.js';
import { symmetricOver } from '../../problem/integers.js';
import type { Checkpoint } from '../../shared/check.js';
import { isPositiveSemidefinite } from '../../shared/semidefinite.js';
import type { Forms } from './forms.js';
import { UNIT } from './forms.js';
import type { Identity, MatrixMultiplier, Term } from './parts.js';
import type { View } from './stages.js';

/** Two conditions that every problem has: 1 ≥ 0, and that the unknown vectors' Gram matrix is positive semidefinite. */
export const CONSTANT = 'constant';
export const SQUARES = 'squares';

const shown = (id: string): string => JSON.stringify(id.slice(0, 60));

/** The value of a formula. */
export type Reader = (text: string) => Ratio;

/** How the formulas of one stage are read. */
export interface Formulas {
  readonly value: Reader;
  /** It throws, naming `what`, unless the value is shown never to be negative. */
  notNegative(text: string, what: string): Ratio;
  vanishes(value: Ratio): boolean;
}

/** The potential in one window. */
export function potentialIn(forms: Forms, { slots }: View, terms: readonly Term[], read: Reader): Quadratic<Ratio> {
  const sum: Quadratic<Ratio> = new Map();
  for (const term of terms) {
    const [a, b] = term.slots.map((name) => slots.get(name));
    const form =
      a instanceof Vector && b instanceof Vector
        ? inner(forms.vector(a), forms.vector(b))
        : term.slots.length === 1 && a instanceof Scalar
          ? forms.scalar(a)
          : term.slots.length === 0 && UNIT;
    if (!form) throw fault(`the window has no value or pair of vectors ${shown(term.slots.join(', '))}`);
    forms.world.meter.charge(20 * form.size);
    addTo(sum, form, read(term.coefficient));
  }
  return sum;
}

/** The rows of a matrix multiplier, by the numbers of the unknown vectors or of the condition's rows. */
export function rowsOf(forms: Forms, { condition, rows }: MatrixMultiplier, read: Reader): Linear<Ratio>[] {
  const names =
    condition === SQUARES
      ? forms.world.unknowns.vectors.map(({ id }) => id)
      : forms.list.matrices.find(({ source }) => source.id === condition)?.rows.map((_, i) => String(i + 1));
  return rows.map(
    (row) =>
      new Map(
        Object.entries(row).map(([name, text]) => {
          if (!names?.includes(name)) throw fault(`there is no matrix ${shown(condition)} with a row ${shown(name)}`);
          return [names.indexOf(name), read(text)];
        }),
      ),
  );
}

/** trace(Rᵀ·gram·R·M), for the condition's matrix M. */
export function pairing(
  forms: Forms,
  multiplier: MatrixMultiplier,
  read: Reader,
  checkpoint?: Checkpoint,
): Quadratic<Ratio> {
  const rows = rowsOf(forms, multiplier, read);
  const gram = multiplier.gram.map((row) => row.map((entry) => Rational.parse(entry) as Rational));
  if (!isPositiveSemidefinite(symmetricOver(gram), checkpoint))
    throw fault(`a multiplier of ${shown(multiplier.condition)} is not positive semidefinite`);
  const entries: Quadratic<Ratio> = new Map();
  for (const [a, row] of rows.entries()) {
    checkpoint?.();
    const partner: Linear<Ratio> = new Map();
    for (const [b, other] of rows.entries()) addTo(partner, other, Ratio.of(gram[Math.max(a, b)][Math.min(a, b)]));
    addTo(entries, inner(row, partner), Ratio.ONE);
  }
  const matrix = forms.list.matrices.find(({ source }) => source.id === multiplier.condition);
  if (!matrix) return entries;
  const sum: Quadratic<Ratio> = new Map();
  for (const [key, weight] of entries) {
    const [j, i] = key.split(',').map(Number);
    addTo(sum, forms.formula(matrix.rows[i][j]), weight);
  }
  return sum;
}

/** Throws unless the identity shows that `claim` ≥ 0. */
export function checkIdentity(
  forms: Forms,
  claim: Quadratic<Ratio>,
  identity: Identity,
  formulas: Formulas,
  checkpoint?: Checkpoint,
): void {
  const rest = new Map(claim);
  const take = (condition: string, text: string, form: Quadratic<Ratio>, isEquality = false): void => {
    checkpoint?.();
    const multiplier = isEquality
      ? formulas.value(text)
      : formulas.notNegative(text, `the multiplier of ${shown(condition)}`);
    addTo(rest, form, multiplier.negated());
  };
  for (const { condition, value } of identity.multipliers) {
    const known = forms.conditions.get(condition);
    if (!known && condition !== CONSTANT) throw fault(`there is no condition ${shown(condition)}`);
    take(condition, value, known ? forms.formula(known) : UNIT, known?.isEquality);
  }
  for (const matrix of identity.matrices)
    take(matrix.condition, matrix.weight, pairing(forms, matrix, formulas.value, checkpoint));
  if ([...rest.values()].some((entry) => !formulas.vanishes(entry)))
    throw fault('the weighted conditions and the squares do not add up to the claim');
}
