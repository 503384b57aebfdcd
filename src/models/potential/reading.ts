// Finds a window that the checker can read: its state, its start, and its clock. None of this is trusted.

import { Accesses, labelOf, MissingState } from '../../../certificates/theorem/loop/accesses.js';
import type { LoopFile } from '../../../certificates/theorem/loop/file.js';
import type { Cell, Shape, Window } from '../../../certificates/theorem/loop/parts.js';
import { Run } from '../../../certificates/theorem/loop/run.js';
import { NoRehearsal, Trace } from '../../../certificates/theorem/loop/trace.js';
import { U } from '../../../certificates/theorem/rate/half-line.js';
import type { Plan, Stages } from '../../../certificates/theorem/rate/stages.js';
import { carriedIn, rateStage, stagesOf } from '../../../certificates/theorem/rate/stages.js';
import { NoRoot, Symbols } from '../../../certificates/theorem/rate/symbols.js';
import type { Ratio } from '../../../language/algebra/ratio.js';
import { fault, LanguageError, placed } from '../../../language/errors.js';
import { isExactZero, isList, kindOf, type Value, Varying } from '../../../language/evaluate/values.js';
import { beyond, Meter } from '../../../language/limits.js';
import { Scalar } from '../../../language/model/scalar.js';
import { Vector } from '../../../language/model/vector.js';
import { Num } from '../../../language/numbers/number.js';
import { Rounder } from '../../../language/numbers/rounder.js';
import { byCarried, byCounter, POWERS, type Timing } from './clock.js';
import { RATES } from './settings.js';

export interface Reading {
  readonly plan: Plan;
  readonly timing: Timing;
  readonly stages: Stages;
}

export function newTrace(checkpoint?: () => void): Trace {
  const meter = new Meter(checkpoint);
  return new Trace(meter, new Rounder(meter));
}

function shapeOf(value: Value, refuse: (value: Value) => Error, isItem = false): Shape {
  if (value instanceof Vector) return 'vector';
  if (value instanceof Scalar) return 'scalar';
  if (isList(value)) return value.map((item) => shapeOf(item, refuse, true));
  if ((value instanceof Num || value instanceof Varying) && !isItem) return 'number';
  throw refuse(value);
}

export class LoopReader {
  private readonly probe: Run;

  constructor(
    readonly file: LoopFile,
    private readonly checkpoint?: () => void,
  ) {
    const trace = newTrace(checkpoint);
    this.probe = new Run(file, trace, new Symbols(trace, true));
  }

  /** The earliest reading with this history, or one `delay` rounds later. It throws why there is none. */
  read(history: number, delay = 0): Reading {
    const earliest = Math.max(0, this.probe.first - 1 - this.probe.shift + history) + delay;
    let refusal: LanguageError | undefined;
    for (const ending of [true, false]) {
      for (let at = earliest; at <= earliest + RATES.mostDelay; at++) {
        try {
          return this.withState({ history, ending, state: [] }, at);
        } catch (error) {
          if (!(error instanceof LanguageError) || error.code === 'limit') throw error;
          // A later start can need a second root, which says nothing of why the earlier one failed.
          if (!refusal || !(error instanceof NoRoot)) refusal = error;
        }
      }
      if (!(refusal instanceof NoRehearsal)) break;
    }
    throw refusal;
  }

  private withState(window: Window, at: number): Reading {
    try {
      return this.timed(window, at);
    } catch (error) {
      if (!(error instanceof MissingState)) throw error;
      const { cell, place } = error;
      const label = labelOf(cell);
      if (label === this.file.round.loop.name.name)
        throw fault(`for a rate, the counter ${label} cannot be read after its loop; write N instead`, place);
      const value = this.probed(cell);
      if (window.state.length >= RATES.mostCells)
        throw placed(
          beyond('values that pass from round to round', RATES.mostCells, 'take a shorter delay or memory'),
          place ?? this.file.round.place,
        );
      if (value === undefined || window.state.some((other) => labelOf(other) === label))
        throw fault(
          `${label} is not set by the rounds before, so it has no value at every round; compute it in the loop, from the counter or from the last round`,
          place ?? this.file.round.place,
        );
      const shape = shapeOf(value, (odd) =>
        fault(
          `${label} passes ${kindOf(odd)} from round to round; only vectors, scalars, lists of them and one number can`,
          place,
        ),
      );
      const other = window.state.find((known) => known.shape === 'number');
      if (other && shape === 'number')
        throw fault(
          `the numbers ${labelOf(other)} and ${label} both pass from round to round; carry one, and compute the other from it`,
          place,
        );
      // An older entry is a newer one of the round before, so those between are carried too.
      const { index, moving } = cell;
      const between = Array.from({ length: index && moving !== undefined ? RATES.mostCells : 0 }, (_, step) => ({
        ...cell,
        index: index?.with(moving as number, index[moving as number] + step + 1),
      })).filter(
        (later) => this.probed(later) !== undefined && window.state.every((known) => labelOf(known) !== labelOf(later)),
      );
      if (shape === 'number' && between.length > 0)
        throw fault(
          `${label} and a later entry both pass from round to round; carry one number, and compute the other from it`,
          place,
        );
      const state = [...window.state, ...[...between.reverse(), cell].map((one) => ({ ...one, shape }))];
      return this.withState({ ...window, state }, at);
    }
  }

  private probed(cell: Cell): Value | undefined {
    const { probe } = this;
    // A 0 may stand for a vector that has yet to come down a line of names.
    const isZero = (value?: Value): boolean => value !== undefined && isExactZero(value);
    while (probe.next < probe.first + (isZero(probe.get(cell)) ? RATES.mostCells : RATES.probeRounds)) probe.round();
    return probe.get(cell);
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
