// An optimal certificate lies on the boundary, where only exact arithmetic can tell that it is feasible.

import { type Certificate, closedForm } from '../../../certificates/kim-fessler/closed-forms.js';
import { checkUpper } from '../../../certificates/table/check-upper.js';
import { ONE, Rational, ZERO } from '../../../language/numbers/rational.js';
import { plainVector } from '../../arguments.js';
import { FRACTIONS } from '../../methods/exact.js';
import { exactValue, type Scalar } from '../../methods/scalar.js';
import { plainTable, withGradientStep } from '../../methods/table.js';
import { balanced } from '../../models/table/proof/upper.js';
import type { CertificateInput } from './certificate.js';

export type TypedPoint = Omit<Certificate<Rational>, 'tau'>;

/** Above this, deciding a singular matrix exactly can take longer than repairing the point. */
const MOST_ROWS = 30;

/** The numbers as fractions; undefined if there are too many, or a step is irrational. */
export function typedPoint({ sequence = 'secondary', steps, lambda, gamma }: CertificateInput): TypedPoint | undefined {
  const rows = plainTable(steps);
  if (rows.length > MOST_ROWS) return undefined;
  const table = rows.map((row, i) => row.slice(0, i + 1).map(exactValue));
  if (table.flat().some(({ isRounded }) => isRounded)) return undefined;
  return {
    sequence,
    steps: table.map((row) => row.map(({ value }) => value)),
    lambda: plainVector(lambda).map((weight) => exactValue(weight).value),
    gamma: exactValue(gamma).value,
  };
}

export function typedGm(N: number, step: Scalar): TypedPoint | undefined {
  const { value, isRounded } = exactValue(step);
  return N > MOST_ROWS || isRounded ? undefined : closedForm('gm', N, value, FRACTIONS);
}

/** Whether the weights λ prove the bound γ/2 in exact arithmetic. */
export function holdsExactly({ sequence, steps, lambda, gamma }: TypedPoint): boolean {
  const isPrimary = sequence === 'primary';
  const problem = {
    steps: isPrimary ? withGradientStep(steps, ZERO, ONE) : steps,
    mu: ZERO,
    measure: 'value',
    initial: 'distance',
  } as const;
  const bound = gamma.dividedBy(new Rational(2n));
  const links = [...lambda, ...(isPrimary ? [ONE] : [])].map((value, i) => ({ i, j: i + 1, value }));
  return checkUpper(problem, { bound, multipliers: balanced(problem, bound, links) }).every(({ passed }) => passed);
}
