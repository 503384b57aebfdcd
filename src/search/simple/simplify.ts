// A proof for a paper: few inequalities, short fractions, and the exact constant if it has one.

import type { ProblemLower, ProblemUpper } from '../../../certificates/problem/proof.js';
import type { Checkpoint } from '../../../certificates/shared/check.js';
import { type Rational, reduced, roundTo, ZERO } from '../../../language/numbers/rational.js';
import { CompiledProgram } from '../../engine/program/compiled.js';
import { withoutSymmetries } from '../../engine/program/faces.js';
import { shortUpper } from '../../engine/program/short-multipliers.js';
import { View } from '../../engine/program/view.js';
import { decimal, likelyFraction } from '../../engine/rounding/fractions.js';
import type { Upper } from '../../models/problem/magnification.js';
import type { ProblemQuestion, ProblemSolution } from '../../models/problem/question.js';
import { exactLower } from './exact-lower.js';
import { type Fine, fineOn } from './fine.js';
import { SIMPLE } from './settings.js';
import { fewestInequalities } from './sparse.js';

export interface Simplified {
  upper?: ProblemUpper<Rational>;
  /** Present only if it meets the upper half exactly. */
  lower?: ProblemLower<Rational>;
}

/** The same with `level` taken from its objective. A bound of 0 is never rounded, where a long fraction would be. */
function lowered({ program: { exact, hints }, face, units }: View, level: Rational): View {
  const { form } = exact.objective;
  const objective = { ...exact.objective, form: { ...form, constant: form.constant.minus(level) } };
  return new View(new CompiledProgram({ ...exact, objective }, hints), face, units);
}

/** Writes to `found` as it goes, so that what is there can be used if the work is cut off. */
export function simplify(
  question: ProblemQuestion,
  solution: ProblemSolution,
  found: Simplified,
  checkpoint: Checkpoint,
): void {
  const { estimate, shouldStop } = solution;
  const { lower, upper } = estimate;
  const { view } = question.analysed;
  const solved = solution.multipliers?.rows.map(({ id }) => id).filter((id) => id !== view.radiusId);
  if (!solved || !(solution.gapOf(estimate) < 1e-5)) return;
  const level = solution.isNearZero ? 0 : upper;
  // Where the program has no interior, only the face that it was solved on shows which inequalities are enough.
  const face = solution.multipliers?.scaled.model as View;
  let few: View[] = [];
  for (const own of [view, face.on({})])
    if (few.length === 0)
      few = fewestInequalities(question.program, own, solved, level, shouldStop).map((ids) => own.on({ ids }));
  const all = view.on({ ids: [...new Set([...solved, ...view.matrices.flat(2)])] });
  const parts = [...few, all];
  const upperOn = (views: readonly View[], level: Rational): Upper | undefined => {
    const checker: Pick<typeof question.checker, 'upper'> = {
      upper: (multipliers, excess, own) => question.checker.upper(multipliers, reduced(level.plus(excess)), own),
    };
    for (const part of views) {
      const half = shouldStop() ? undefined : shortUpper(checker, lowered(part, level), shouldStop, checkpoint);
      if (half) return half;
    }
    return undefined;
  };
  const short =
    lower <= 0 && upper >= 0
      ? ZERO
      : likelyFraction(decimal((lower + upper) / 2), Math.max(upper - lower, 1e-9 * Math.abs(upper)), SIMPLE.chance);
  found.upper = short && upperOn(parts, short);
  found.lower = found.upper && exactLower(question, solution, found.upper, checkpoint);
  // A longer fraction shows only with more digits. Rounded numbers give none.
  const fines = new Map<View, Fine | undefined>();
  const fineOf = (part: View): Fine | undefined => {
    if (!fines.has(part)) fines.set(part, fineOn(withoutSymmetries(part), shouldStop));
    return fines.get(part);
  };
  // The smallest set may have lost very little, and then it has a value of its own.
  const mayBeExact =
    !found.lower && question.program.rounded.length === 0 && [parts[0], all].some((part) => fineOf(part)?.constant);
  for (const part of mayBeExact ? parts : []) {
    const fine = fineOf(part);
    if (!fine?.constant) continue;
    const faces = fine.vanishing ? [fine.view.on(fine.vanishing)] : [];
    const half = upperOn([...faces, part], fine.constant);
    found.lower = half && exactLower(question, solution, half, checkpoint);
    if (!found.lower) continue;
    found.upper = half;
    return;
  }
  for (const part of parts)
    for (const digits of SIMPLE.digits)
      found.upper ??= upperOn([part], roundTo(decimal(upper + Math.abs(upper) * 10 ** -(digits + 1)), digits, 'up'));
}
