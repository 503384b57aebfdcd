// The engine's fractions as the halves of a proof of version 2, once the checker has accepted them.

import { checkProblemLower, evaluatorAt } from '../../../certificates/problem/check-lower.js';
import type { TrueCheck } from '../../../certificates/problem/check-true.js';
import { checkProblemUpper } from '../../../certificates/problem/check-upper.js';
import type { IntegerProgram } from '../../../certificates/problem/integers.js';
import type { Check } from '../../../certificates/shared/check.js';
import { idOf } from '../../../language/model/conditions.js';
import type { Program } from '../../../language/model/program.js';
import { Rational, ZERO } from '../../../language/numbers/rational.js';
import type { Checker } from '../../engine/program/exact.js';
import type { View } from '../../engine/program/view.js';
import { storedBound } from '../../engine/rounding/fractions.js';
import { checkLowerRounding, checkUpperRounding, type Lower, type Upper } from './magnification.js';

const passes = (checks: readonly Check[]): boolean => checks.every(({ passed }) => passed);

export function checkerOf(
  program: Program,
  integers: () => IntegerProgram,
  whole: () => View,
  truth?: TrueCheck,
): Checker<Upper, Lower> {
  const { conditions, matrices, unknowns } = program;
  return {
    upper(multipliers, bound, checkpoint) {
      let next = conditions.length;
      const half = {
        bound,
        multipliers: [...multipliers].flatMap(([id, value]) =>
          id < conditions.length ? { condition: idOf(conditions[id]), value } : [],
        ),
        matrices: matrices.map(({ source, rows }) => ({
          condition: source.id,
          rows: rows.map((row, i) =>
            row.map((_, j) => (multipliers.get(next++) ?? ZERO).times(new Rational(1n, i === j ? 1n : 2n))),
          ),
        })),
      };
      if (program.rounded.length > 0 && !checkUpperRounding(program, whole(), half).passed) return undefined;
      return passes(checkProblemUpper(integers(), half, checkpoint)) ? half : undefined;
    },
    lower({ basis, gram, numbers }, checkpoint) {
      const instance = {
        vectors: basis.map((unknown) => unknowns.vectors[unknown].id),
        gram,
        numbers: [...numbers].flatMap(([number, value]) =>
          value.sign === 0 ? [] : { unknown: unknowns.numbers[number].id, value },
        ),
      };
      const bound = storedBound(evaluatorAt(integers(), instance, checkpoint)(program.objective), 'down');
      const half = { bound, ...instance };
      if (program.rounded.length > 0 && !checkLowerRounding(program, whole(), half).passed) return undefined;
      const holds = passes(checkProblemLower(integers(), half, checkpoint));
      return holds && (truth?.lower(half, checkpoint) ?? true) ? half : undefined;
    },
  };
}
