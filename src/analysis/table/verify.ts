import { checkWithCheckpoint } from '../../../certificates/check-proof.js';
import type { Checkpoint } from '../../../certificates/shared/check.js';
import { parseProof } from '../../../certificates/table/parse.js';
import { Rational, toText } from '../../../language/numbers/rational.js';
import { quote } from '../../errors.js';
import { checkSteps, LIMITS } from '../../limits.js';
import { fromDouble, toDoubleOn } from '../../methods/exact.js';
import type { ExactVerdict, ShownBounds } from '../shared/evidence.js';
import { type StrictOption, strictly } from '../shared/strict.js';
import { type ProblemOptions, type Statement, statementOf, unitPowers } from './statement.js';

/** The verdict on a proof, reached in exact arithmetic. Its last point is always called x_N. */
export interface ProofVerdict extends Statement, ExactVerdict, ShownBounds {
  /** What a valid proof shows, as exact numbers for L = R = 1. */
  readonly exact?: { readonly upper?: string; readonly lower?: string; readonly mu: string };
}

export function verifyProof(
  given: Record<string, unknown>,
  { L, R, strict }: Pick<ProblemOptions, 'L' | 'R'> & StrictOption,
  checkpoint: Checkpoint,
): ProofVerdict {
  // A proof is for L = R = 1, so it may name another L or R only if the verdict is scaled to it.
  const json = { ...given, ...(given.L === L && { L: undefined }), ...(given.R === R && { R: undefined }) };
  const proof = parseProof(json);
  const { problem, upper, lower } = proof;
  const unread = (fields: unknown, read?: object): string[] =>
    Object.keys(fields ?? {}).filter((field) => !(field in (read ?? {})) && field !== 'comment');
  const notes = [...unread(given, proof), ...unread(given.upper, upper), ...unread(given.lower, lower)].map(
    (field) => `The field ${quote(field)} is no part of the theorem.`,
  );
  const { steps, mu, measure, initial } = problem;
  checkSteps(steps.length - 1, LIMITS.relaxedSteps, 'a proof');
  const base = statementOf(`x_${steps.length}`, { L, R, measure, initial });
  const statement = { ...base, mu: toDoubleOn('up', mu.times(fromDouble(base.L))) };
  const { valid, checks } = strictly(
    checkWithCheckpoint(json, checkpoint),
    { strict },
    proof.rounded && 'its steps or its μ/L are irrational numbers, rounded',
  );
  if (!valid) return { valid, rigour: 'exact', bound: null, ...statement, checks, notes };
  return {
    valid,
    rigour: 'exact',
    bound: upper ? scaledBound(upper.bound, statement, 'up') : null,
    ...(lower && { lower: scaledBound(lower.bound, statement, 'down') }),
    ...statement,
    exact: { upper: upper && toText(upper.bound), lower: lower && toText(lower.bound), mu: toText(mu) },
    checks,
    notes,
  };
}

/** An exact bound in the statement's units, as a double on the safe side of it. */
export function scaledBound(bound: Rational, statement: Statement, side: 'up' | 'down'): number {
  const [ofL, ofR] = unitPowers(statement);
  const power = (base: number, exponent: number): Rational => {
    const { numerator, denominator } = fromDouble(base);
    const count = BigInt(Math.abs(exponent));
    return exponent < 0
      ? new Rational(denominator ** count, numerator ** count)
      : new Rational(numerator ** count, denominator ** count);
  };
  return toDoubleOn(side, bound.times(power(statement.L, ofL)).times(power(statement.R, ofR)));
}
