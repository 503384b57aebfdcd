// The hidden assumptions of a theorem in symbols: those that it needs for any N and any values of the symbols.

import type { ClaimCheck } from '../../../certificates/theorem/claim/check.js';
import type { Region } from '../../../certificates/theorem/claim/region.js';
import type { Setting } from '../../../certificates/theorem/claim/setting.js';
import type { ClaimStages } from '../../../certificates/theorem/claim/stages.js';
import { SymbolicNumbers } from '../../../certificates/theorem/claim/stages.js';
import { Accesses } from '../../../certificates/theorem/loop/accesses.js';
import { Forms } from '../../../certificates/theorem/loop/forms.js';
import { StageRun } from '../../../certificates/theorem/loop/stages.js';
import { Trace } from '../../../certificates/theorem/loop/trace.js';
import { LanguageError } from '../../../language/errors.js';
import type { Assumption } from '../../../language/model/program.js';
import { boundedRun, calledIn, distinct, sameMinimisers, stepAssumptions } from '../../../language/model/program.js';
import type { Num } from '../../../language/numbers/number.js';
import { forEveryN, loopAssumptions, type Rerun, ROUNDS } from '../potential/assumptions.js';
import { afresh } from './reading.js';
import { Prover } from './signs/prover.js';

const idle = (): void => {};

function regionOf(setting: Setting): Region {
  return afresh(setting, idle).region([], (region) => new Prover(region, idle));
}

function ofInduction(setting: Setting, stages: ClaimStages): Assumption[] {
  const { file, outline } = stages;
  const numbersAt: Rerun['numbersAt'] = (N) => {
    const run = setting.at(N);
    const region = regionOf(run);
    return { rounder: region.functions, set: new Map<string, string | Num>([...run.set, ...run.parametersIn(region)]) };
  };
  const step: Rerun['step'] = () => {
    const region = regionOf(setting);
    const trace = new Trace(region.meter, region.functions);
    const stage = new StageRun(
      file,
      outline,
      trace,
      new SymbolicNumbers(setting, region, outline, 'step', ROUNDS),
      new Accesses(),
    );
    return { stage, forms: () => new Forms(trace) };
  };
  // The rounds that are set apart are not among those that are run again, so none of their calls is excused.
  const { events } = stages.end.forms.world as Trace;
  const last = outline.tail
    ? events.filter(
        ({ moment, call }) =>
          moment && !moment.isEnding && call?.member.kind.hasRestrictedDomain && !call.sample.isPlaced,
      )
    : [];
  const worlds = [stages.start, stages.step, stages.end].map(({ forms }) => forms.world as Trace);
  const calls = worlds.flatMap((world) => world.events.filter(({ call }) => call?.member.kind.hasRestrictedDomain));
  // The first runs stand for the later ones only if no condition tells them apart.
  const isUniform = ![...setting.claim.forAll, ...setting.cases].some((text) => /\bN\b/.test(text));
  try {
    if (isUniform)
      return [
        ...loopAssumptions(
          { file, at: outline.at + (outline.tail ?? 0), stages, step, numbersAt },
          setting.claim.from as number,
        ),
        ...last.map(forEveryN),
      ];
  } catch (error) {
    // Further rounds may be beyond the limits, or need signs that are not shown.
    if (!(error instanceof LanguageError)) throw error;
  }
  const members = worlds.flatMap(calledIn);
  // No call is excused.
  return [
    ...calls.map(forEveryN),
    ...worlds.flatMap(stepAssumptions),
    ...members.flatMap((member) => [...sameMinimisers(member), ...boundedRun(member)]),
  ];
}

export function claimAssumptions({ cases }: ClaimCheck): Assumption[] {
  const all = cases.flatMap((one) =>
    one.stages ? ofInduction(one.setting, one.stages) : one.goal.program.assumptions,
  );
  return distinct(all).sort((a, b) => a.line - b.line);
}
