import type { SdpProblem } from '../../sdp/problem.js';
import { invalid, PepcertError, refusing } from '../errors.js';
import { checkSteps, LIMITS } from '../limits.js';
import type { MethodInput } from '../methods/method.js';
import { isProblemFile, type ProblemFile } from '../methods/problem.js';
import { RelaxedProgram } from '../models/relaxed/relaxed-program.js';
import { isUnbounded } from '../models/table/problem.js';
import { TightBounds } from '../models/table/tight-bounds.js';
import { fitsRelaxedProgram } from '../search/relaxed/solve.js';
import { ProblemRun } from './problem/run.js';
import { type BoundChoice, BoundRun } from './table/run.js';
import { type ProblemOptions, unitOf } from './table/statement.js';

const overflow = (): PepcertError =>
  new PepcertError('limit', "the method's numbers overflow double precision, so there is no program to export");

const timesObjective = ({ objective, blocks }: SdpProblem, factor: number): SdpProblem => ({
  objective: objective.map((value) => value * factor),
  blocks,
});

/**
 * The SDP whose optimum is the bound, for `writeSdpa` or `solveSdp`: the whole tight program, with every pair,
 * or (D) or (D′) where `bound` would compute only that.
 */
export function boundProgram(method: MethodInput | ProblemFile, options?: ProblemOptions & BoundChoice): SdpProblem {
  return refusing(() =>
    programOf(
      isProblemFile(method)
        ? new ProblemRun(method, options as object, 'boundProgram')
        : new BoundRun(method, options, 'boundProgram'),
    ),
  );
}

export function programOf(run: BoundRun | ProblemRun): SdpProblem {
  if (run instanceof ProblemRun) return run.exported();
  const {
    question: { statement, table, problem },
    choice,
  } = run;
  if (!choice.tight) {
    if (!fitsRelaxedProgram(table)) throw overflow();
    const { sdp, unit } = new RelaxedProgram(table, statement.sequence);
    return timesObjective(sdp, unit * unitOf(statement));
  }
  checkSteps(problem.steps.length, LIMITS.exportedTightSteps, 'an export of the whole tight program');
  if (isUnbounded(problem))
    throw invalid('this worst case is unbounded, so there is no program to export; give mu above 0');
  const bounds = new TightBounds(problem);
  if (!bounds.isTractable) throw overflow();
  const { program, lower } = bounds;
  const model = bounds.scaledModel();
  return timesObjective(model.sdp(program.allPairs().map((pair) => model.row(pair))), lower * unitOf(statement));
}
