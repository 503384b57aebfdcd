import { ONE, ZERO } from '../../../language/numbers/rational.js';
import { exactTable } from '../../methods/exact-table.js';
import type { Method } from '../../methods/method.js';
import { exactValue } from '../../methods/scalar.js';
import { withGradientStep } from '../../methods/table.js';
import type { ExactProblem } from '../../models/table/question.js';
import type { ProblemOptions, Question } from './statement.js';

export function exactProblem(method: Method, options: ProblemOptions, { table, statement }: Question): ExactProblem {
  const { steps, isRounded } = exactTable(method, options, table);
  const [mu, L] = [exactValue(options.mu ?? 0), exactValue(options.L ?? 1)];
  return {
    problem: {
      steps: statement.sequence === 'primary' ? withGradientStep(steps, ZERO, ONE) : steps,
      mu: mu.value.dividedBy(L.value),
      measure: statement.measure,
      initial: statement.initial,
    },
    isRounded: isRounded || mu.isRounded || (L.isRounded && statement.mu > 0),
  };
}
