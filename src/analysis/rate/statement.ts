// What a rate is about, and what it says.

import type { RateCheck } from '../../../certificates/theorem/rate/check.js';
import { geometricAt } from '../../../certificates/theorem/rate/formula.js';
import { degreeOf, U } from '../../../certificates/theorem/rate/half-line.js';
import type { RateProof } from '../../../certificates/theorem/rate/proof.js';
import { leading } from '../../../language/algebra/polynomial.js';
import { Ratio } from '../../../language/algebra/ratio.js';
import type { Program } from '../../../language/model/program.js';
import { ONE, Rational } from '../../../language/numbers/rational.js';
import { toDoubleOn } from '../../methods/exact.js';
import { assumptionsOf } from '../../models/potential/assumptions.js';
import { type ProblemStatement, problemStatement } from '../problem/statement.js';

/** The question that a rate answers. N is not among its parameters. */
export type RateStatement = Omit<ProblemStatement, 'sharp' | 'loose'>;

/** A bound for every N. It has `rho`, or else `order` and `constant`. */
export interface RateFormula {
  /** An expression of the problem language in N, which bounds the objective for every N ≥ `from`. */
  readonly formula: string;
  readonly from: number;
  /** The formula is a multiple of rho^N. Rounded up. */
  readonly rho?: number;
  /** The formula tends to constant/N^order. The constant is rounded up. */
  readonly order?: number;
  readonly constant?: number;
  /** Present if it is shown only with the file's irrational constants rounded. */
  readonly onlyAsRounded?: readonly ['upper'];
}

export function formulaOf({ bound, from, rounded }: RateProof): RateFormula {
  const claim = { formula: bound, from, ...(rounded.length > 0 && { onlyAsRounded: ['upper'] as const }) };
  const { base, factor } = geometricAt(bound, 'N', Ratio.of(from).plus(U));
  if (base.minus(ONE).sign !== 0) return { ...claim, rho: toDoubleOn('up', base) };
  const constant = toDoubleOn('up', new Rational(leading(factor.top), leading(factor.bottom)));
  return { ...claim, order: 0 - degreeOf(factor), constant };
}

/** `program` is the file at one small N. A call that is safe there may not be later, so `stages` are looked at too. */
export function rateStatement(program: Program, source: string, checked?: RateCheck): RateStatement {
  const stages = checked?.stages;
  const { sharp: _, loose: __, parameters, exactParameters, assumptions, ...rest } = problemStatement(program, source);
  const withoutN = <T>(all: Readonly<Record<string, T>>): Record<string, T> =>
    Object.fromEntries(Object.entries(all).filter(([name]) => name !== 'N'));
  return {
    parameters: withoutN(parameters),
    exactParameters: withoutN(exactParameters),
    ...rest,
    // The root of a carried number is followed exactly, though `bound` would round it.
    rounded: stages?.rounded.length ?? rest.rounded,
    assumptions: stages ? assumptionsOf(stages, checked.proof.from) : assumptions,
  };
}
