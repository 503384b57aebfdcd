// The stages of a proof of version 3, whose changing numbers are rational functions of u.

import type { Ratio } from '../../../language/algebra/ratio.js';
import { fault } from '../../../language/errors.js';
import { Meter } from '../../../language/limits.js';
import type { Rounding } from '../../../language/numbers/rounder.js';
import { Rounder } from '../../../language/numbers/rounder.js';
import type { Checkpoint } from '../../shared/check.js';
import type { Accesses } from '../loop/accesses.js';
import type { LoopFile } from '../loop/file.js';
import type { Frame, Induction, View } from '../loop/stages.js';
import { inductionOf, StageRun } from '../loop/stages.js';
import { Trace } from '../loop/trace.js';
import { RateForms } from './forms.js';
import { Changing, Symbols } from './symbols.js';

/** In the step and the end N is at + u. */
export interface Plan extends Frame {
  /** The carried number in the step and the end, if the state has one. */
  readonly carried?: Ratio;
}

export interface Stages extends Induction<RateForms> {
  readonly file: LoopFile;
  readonly plan: Plan;
  readonly rounded: readonly Rounding[];
}

export interface StageOptions {
  readonly rounded?: readonly Rounding[];
  readonly checkpoint?: Checkpoint;
}

/** The carried number in a window's state. */
export function carriedIn({ numbers }: View): Ratio | undefined {
  const [number] = numbers.values();
  return number instanceof Changing ? number.ratio : undefined;
}

export const rateStage = (file: LoopFile, plan: Plan, trace: Trace, accesses?: Accesses): StageRun<Symbols> =>
  new StageRun(file, plan, trace, new Symbols(trace, !accesses, plan.carried), accesses);

export function stagesOf(file: LoopFile, plan: Plan, { rounded, checkpoint }: StageOptions = {}): Stages {
  if (plan.window.state.filter(({ shape }) => shape === 'number').length !== (plan.carried ? 1 : 0))
    throw fault('a state has one number if there is a clock, and else none');
  const meter = new Meter(checkpoint);
  const rounder = new Rounder(meter, rounded);
  const induction = inductionOf(
    file,
    plan.window,
    (_, accesses) => rateStage(file, plan, new Trace(meter, rounder), accesses),
    ({ numbers }) => new RateForms(numbers),
  );
  return { file, plan, ...induction, rounded: rounder.made };
}
