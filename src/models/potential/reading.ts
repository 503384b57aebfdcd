// Finds a window that the checker of version 3 can read, and its clock. None of this is trusted.

import { Accesses, labelOf, MissingState } from '../../../certificates/theorem/loop/accesses.js';
import type { LoopFile } from '../../../certificates/theorem/loop/file.js';
import type { Window } from '../../../certificates/theorem/loop/parts.js';
import { Run } from '../../../certificates/theorem/loop/run.js';
import { Trace } from '../../../certificates/theorem/loop/trace.js';
import { U } from '../../../certificates/theorem/rate/half-line.js';
import type { Plan, Stages } from '../../../certificates/theorem/rate/stages.js';
import { carriedIn, rateStage, stagesOf } from '../../../certificates/theorem/rate/stages.js';
import { Symbols } from '../../../certificates/theorem/rate/symbols.js';
import type { Ratio } from '../../../language/algebra/ratio.js';
import { fault, LanguageError } from '../../../language/errors.js';
import { Meter } from '../../../language/limits.js';
import { Rounder } from '../../../language/numbers/rounder.js';
import { byCarried, byCounter, POWERS, type Timing } from './clock.js';
import { WindowFinder } from './window.js';

export interface Reading {
  readonly plan: Plan;
  readonly timing: Timing;
  readonly stages: Stages;
}

export function newTrace(checkpoint?: () => void): Trace {
  const meter = new Meter(checkpoint);
  return new Trace(meter, new Rounder(meter));
}

export class LoopReader {
  private readonly finder: WindowFinder<Reading>;

  constructor(
    readonly file: LoopFile,
    private readonly checkpoint?: () => void,
  ) {
    const trace = newTrace(checkpoint);
    const probe = new Run(file, trace, new Symbols(trace, true));
    // A fault of the round would otherwise show only as what it leaves undone for the ending.
    probe.round();
    this.finder = new WindowFinder(file, probe, (window, at) => this.timed(window, at), { hasOneNumber: true });
  }

  read(history: number, delay = 0): Reading {
    return this.finder.read(history, delay);
  }

  private timed(window: Window, at: number): Reading {
    const { file, checkpoint } = this;
    const reading = (timing: Timing, carried?: Ratio): Reading => {
      const plan = { window, at, carried };
      return { plan, timing, stages: stagesOf(file, plan, { checkpoint }) };
    };
    const number = window.state.find(({ shape }) => shape === 'number');
    if (!number) return reading(byCounter(at));
    const start = rateStage(file, { window, at, carried: U }, newTrace(checkpoint));
    const first = { carried: carriedIn(start.view(false)) as Ratio, modulus: start.numbers.adjoined?.modulus };
    const round = (carried: Ratio): Ratio => {
      const step = rateStage(file, { window, at, carried }, newTrace(checkpoint), new Accesses());
      step.advance();
      return carriedIn(step.view(false)) as Ratio;
    };
    let refusal: unknown;
    const timings = POWERS.flatMap((power) => {
      try {
        return byCarried(power, first, round) ?? [];
      } catch (error) {
        if (!(error instanceof LanguageError) || error instanceof MissingState) throw error;
        if (power === 1) refusal = error;
        return [];
      }
    });
    const timing = timings.find(({ growth }) => growth.sign > 0) ?? timings[0];
    if (timing) return reading(timing, timing.carried);
    throw (
      refusal ??
      fault(
        `${labelOf(number)} passes from round to round, and neither it nor its inverse is seen to grow; write it as a formula in the counter`,
        file.round.place,
      )
    );
  }
}
