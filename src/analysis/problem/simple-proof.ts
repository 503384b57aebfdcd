// `prove` with `simple`. It starts from an ordinary proof, which is what is left if nothing simpler is found.

import { type Rational, toDouble } from '../../../language/numbers/rational.js';
import { invalid, plural, unlessStopped } from '../../errors.js';
import { checkSteps, LIMITS } from '../../limits.js';
import { lowerForTable, recurrenceOf, upperForTable } from '../../models/table/proof/as-problem.js';
import { type Simplified, simplify } from '../../search/simple/simplify.js';
import type { Simplicity } from '../shared/proof-run.js';
import type { TableProofRun } from '../table/prove.js';
import type { BoundRun } from '../table/run.js';
import { ProblemProofRun } from './prove.js';
import { ProblemRun } from './run.js';

function simplified({ question, solution, watch }: ProblemRun): Simplified {
  const found: Simplified = {};
  watch.finishes((checkpoint) => simplify(question, solution, found, checkpoint));
  return found;
}

function reportOf(
  { solution }: ProblemRun,
  upper: NonNullable<Simplified['upper']>,
  lower?: Rational,
): [simple: Simplicity, note: string] {
  const inequalities = [...upper.multipliers, ...upper.matrices].filter(({ condition }) =>
    condition.startsWith('class'),
  ).length;
  const exact = lower?.minus(upper.bound).sign === 0;
  const cost = exact
    ? 0
    : Math.max(0, (toDouble(upper.bound) - solution.estimate.upper) / Math.abs(solution.estimate.upper)) || 0;
  const price = exact
    ? 'Its two halves meet exactly.'
    : cost < 1e-8
      ? 'No lower half that meets it exactly was found.'
      : `Its short numbers cost ${cost.toExponential(1)} of the bound.`;
  return [
    { inequalities, exact, cost },
    `The simple proof uses ${plural(inequalities, 'inequality', 'inequalities')} of the classes. ${price}`,
  ];
}

export function checkSimple({ choice, question }: BoundRun): void {
  if (!choice.tight) throw invalid('a simple proof is of the tight bound, which is left out here; ask for that');
  checkSteps(question.problem.steps.length, LIMITS.simpleSteps, 'a simple proof');
}

function simplifyProblemProof(making: ProblemProofRun): boolean {
  const { run } = making;
  const { upper, lower = run.solution.lowerHalf } = run.solution.verdict ? {} : simplified(run);
  return upper !== undefined && making.adopt(upper, lower, ...reportOf(run, upper, lower?.bound));
}

/** The table is written as a problem file, whose simple proof is then read back. */
function simplifyTableProof(making: TableProofRun): boolean {
  if (!making.result.proof) return false;
  const {
    exact: { problem },
    watch,
    solution,
  } = making.run;
  const N = problem.steps.length;
  const options = watch.forPart(() => making.run.tight ?? { lower: 0, upper: Infinity });
  const run = unlessStopped(() => new ProblemRun({ problem: recurrenceOf(problem) }, options))?.solve();
  const { upper, lower } = run ? simplified(run) : {};
  if (!run || !upper) return false;
  const lowerHalf = lower ? lowerForTable(run.program, N, lower) : solution?.lowerHalf;
  return making.adopt(upperForTable(run.program, N, upper), lowerHalf, ...reportOf(run, upper, lowerHalf?.bound));
}

export function simplifyProof(making: ProblemProofRun | TableProofRun): void {
  const isSimpler = making instanceof ProblemProofRun ? simplifyProblemProof(making) : simplifyTableProof(making);
  const { proof, simple } = making.result;
  if (!proof || simple?.exact) return;
  const { isLate, isOver } = making.run.watch;
  const cut = isLate ? 'The time ran out' : isOver && 'The work was stopped';
  if (isSimpler && cut) making.addNote(`${cut}, so a simpler or a tighter proof may have been missed.`);
  if (!isSimpler)
    making.addNote(`${cut ? `${cut} before a` : 'No'} simpler proof was found, so this is the ordinary one.`);
}
