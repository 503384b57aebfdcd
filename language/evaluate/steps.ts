// Whether an implicit step has a solution from every point. If it may not, taking it leaves cases out, and a theorem
// must say so.

import type { Member } from '../model/member.js';
import { NOT_NEGATIVE, Num, POSITIVE } from '../numbers/number.js';

type Terms = ReadonlyMap<Member, Num>;

/** A number c with ⟨Δg, Δx⟩ ≥ c‖Δx‖² for the sum, if one is known. */
function leastSlope(terms: Terms): Num | undefined {
  let sum: Num | undefined = Num.of(0);
  for (const [{ kind }, weight] of terms) {
    const [least, most] = kind.slopes ?? (kind.isConvex ? [Num.of(0)] : []);
    const slope = weight.has(POSITIVE) ? least : most;
    sum = slope && sum?.plus(slope.times(weight));
  }
  return sum;
}

/** I + gamma·F is onto if it is strongly monotone and maximal (Minty). With no gamma, that must hold for all. */
export function hasProx(terms: Terms, isFunction: boolean, gamma?: Num): boolean {
  const [[first, weight] = []] = terms;
  if (terms.size === 1 && first?.kind.leastStep && weight)
    return gamma?.times(weight).minus(first.kind.leastStep).surelyHas(POSITIVE) ?? false;
  // A sum of functions has the sum rule as a premise.
  if (!isFunction && [...terms.keys()].filter(({ kind }) => kind.hasRestrictedDomain).length > 1) return false;
  const slope = leastSlope(terms);
  if (!slope) return false;
  return gamma ? slope.times(gamma).plus(Num.of(1)).surelyHas(POSITIVE) : slope.surelyHas(NOT_NEGATIVE);
}

export function hasLinearMinimiser(terms: Terms): boolean {
  const slope = leastSlope(terms);
  return (
    slope !== undefined && (slope.surelyHas(POSITIVE) || [...terms.keys()].some(({ kind }) => kind.hasBoundedDomain))
  );
}
