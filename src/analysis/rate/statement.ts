// What a rate is about, and what it says.

import type { ClaimCheck } from '../../../certificates/theorem/claim/check.js';
import { readLoop } from '../../../certificates/theorem/loop/file.js';
import { geometricAt } from '../../../certificates/theorem/rate/formula.js';
import { degreeOf, U } from '../../../certificates/theorem/rate/half-line.js';
import type { RateProof as Version3 } from '../../../certificates/theorem/rate/proof.js';
import { leading } from '../../../language/algebra/polynomial.js';
import { Ratio } from '../../../language/algebra/ratio.js';
import { LanguageError } from '../../../language/errors.js';
import type { Program } from '../../../language/model/program.js';
import { ONE, Rational } from '../../../language/numbers/rational.js';
import { tokenise } from '../../../language/syntax/tokens.js';
import { toDoubleOn } from '../../methods/exact.js';
import { orFault } from '../../search/claim/domain.js';
import type { ClaimStatement } from '../claim/statement.js';
import { type ProblemStatement, problemStatement } from '../problem/statement.js';

/** The question that a rate answers. N is not among its parameters. */
export type RateStatement = Omit<ProblemStatement, 'sharp' | 'loose'>;

/** A proof of a bound for every N, by the fields that its two versions share. `rate` writes version 4. */
export interface RateProof extends Omit<Version3, 'version'> {
  readonly version: 3 | 4;
}

/** A bound for every N. If it tends to zero it has `rho`, or else `order` and `constant`. With a floor, or growing, it has none. */
export interface RateFormula {
  /** An expression of the problem language in N, which bounds the objective for every N ≥ `from`. */
  readonly formula: string;
  readonly from: number;
  /** The formula is rho^N times a constant, or times a polynomial in N. Rounded up. */
  readonly rho?: number;
  /** The formula tends to constant/N^order. The constant is rounded up. */
  readonly order?: number;
  readonly constant?: number;
  /** Present if a proof of version 3 shows it only with the file's irrational constants rounded. */
  readonly onlyAsRounded?: readonly ['upper'];
}

export function formulaOf({ bound, from, rounded }: Pick<RateProof, 'bound' | 'from' | 'rounded'>): RateFormula {
  const claim = { formula: bound, from, ...(rounded.length > 0 && { onlyAsRounded: ['upper'] as const }) };
  const geometric = orFault(() => geometricAt(bound, 'N', Ratio.of(from).plus(U)));
  if (geometric instanceof LanguageError) return claim;
  const { base, factor } = geometric;
  const side = base.minus(ONE).sign;
  if (side !== 0) return side < 0 ? { ...claim, rho: toDoubleOn('up', base) } : claim;
  if (!factor.isZero && degreeOf(factor) >= 0) return claim;
  const constant = toDoubleOn('up', new Rational(leading(factor.top), leading(factor.bottom)));
  return { ...claim, order: 0 - degreeOf(factor), constant };
}

/** `program` is the file at one small N. */
export function rateStatement(program: Program, source: string): RateStatement {
  const { sharp: _, loose: __, parameters, exactParameters, ...rest } = problemStatement(program, source);
  const withoutN = <T>(all: Readonly<Record<string, T>>): Record<string, T> =>
    Object.fromEntries(Object.entries(all).filter(([name]) => name !== 'N'));
  return { parameters: withoutN(parameters), exactParameters: withoutN(exactParameters), ...rest };
}

/** Whether a parameter or a class may depend on N, so that its value at one N would mislead. */
function followsN({ problem: { source, set } }: ClaimCheck['proof'], { exactParameters }: ClaimStatement): boolean {
  const { round } = readLoop(source, new Map(Object.entries(set)));
  const opening = tokenise(source).filter(({ line }) => line <= round.place.line);
  const formulas = Object.values(exactParameters).flatMap((text) => text.split(/[^\p{L}\d_]/u));
  // The declaration and the loop's range name it once each.
  return opening.filter(({ text }) => text === 'N').length > 2 || formulas.includes('N');
}

/** A claim's statement as a rate's, which gives the values of parameters and classes wherever they have just one. */
export function asRateStatement({ proof, program }: ClaimCheck, claim: ClaimStatement): RateStatement {
  const { objective, assumptions, premises } = claim;
  const isGeneral = claim.symbols.length > 0 || followsN(proof, claim);
  const sampled = isGeneral ? claim : rateStatement(program as Program, proof.problem.source);
  const { parameters, exactParameters } = sampled;
  // A class that a round makes may have other arguments in the next, or be missing from a short run.
  const { round } = readLoop(proof.problem.source, new Map(Object.entries(proof.problem.set)));
  const isOfOpening =
    claim.classes.length === sampled.classes.length && claim.classes.every(({ line }) => line < round.place.line);
  const { classes } = isOfOpening ? sampled : claim;
  return { parameters, exactParameters, objective, classes, assumptions, premises, rounded: 0 };
}
