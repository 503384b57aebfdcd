// Finds the state of a loop and the start of its induction, by asking the checker what it misses. None of this is trusted.

import { labelOf, MissingState } from '../../../certificates/theorem/loop/accesses.js';
import type { LoopFile } from '../../../certificates/theorem/loop/file.js';
import type { Cell, Shape, Window } from '../../../certificates/theorem/loop/parts.js';
import type { Run } from '../../../certificates/theorem/loop/run.js';
import { NoRehearsal } from '../../../certificates/theorem/loop/trace.js';
import { UndecidedSign } from '../../../language/algebra/symbolic.js';
import { fault, LanguageError, placed } from '../../../language/errors.js';
import type { Value } from '../../../language/evaluate/values.js';
import { isExactZero, isList, kindOf, Varying } from '../../../language/evaluate/values.js';
import { beyond } from '../../../language/limits.js';
import { Scalar } from '../../../language/model/scalar.js';
import { Vector } from '../../../language/model/vector.js';
import { Num } from '../../../language/numbers/number.js';
import { RATES } from './settings.js';

function shapeOf(value: Value, refuse: (value: Value) => Error, isItem = false): Shape {
  if (value instanceof Vector) return 'vector';
  if (value instanceof Scalar) return 'scalar';
  if (isList(value)) return value.map((item) => shapeOf(item, refuse, true));
  if ((value instanceof Num || value instanceof Varying) && !isItem) return 'number';
  throw refuse(value);
}

export class WindowFinder<Found> {
  private failure?: unknown;

  /** `probe` is the real run, before its first round. `attempt` reads the loop with one window, or throws why it cannot. */
  constructor(
    private readonly file: LoopFile,
    private readonly probe: Run,
    private readonly attempt: (window: Window, at: number) => Found,
    /** A refusal that `isFinal` would be the same for any window. */
    private readonly isFinal: (error: LanguageError) => boolean,
  ) {}

  /** The earliest reading with this history, or one `delay` rounds later. It throws why there is none. */
  read(history: number, delay = 0): Found {
    const earliest = Math.max(0, this.probe.first - 1 - this.probe.shift + history) + delay;
    let refusal: LanguageError | undefined;
    for (const ending of [true, false]) {
      for (let at = earliest; at <= earliest + RATES.mostDelay; at++) {
        try {
          return this.withState({ history, ending, state: [] }, at);
        } catch (error) {
          if (!(error instanceof LanguageError) || error.code === 'limit' || this.isFinal(error)) throw error;
          refusal = error;
        }
      }
      if (!(refusal instanceof NoRehearsal)) break;
    }
    if (refusal instanceof UndecidedSign && refusal !== this.failure)
      refusal.message += '; run the first rounds in a loop of their own, or settle it by a condition on the symbols';
    throw placed(refusal, this.file.round.place);
  }

  private withState(window: Window, at: number): Found {
    try {
      return this.attempt(window, at);
    } catch (error) {
      if (!(error instanceof MissingState)) throw error;
      const { cell, place } = error;
      const label = labelOf(cell);
      if (label === this.file.round.loop.name.name)
        throw fault(`the counter ${label} cannot be read after its loop; write N instead`, place);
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
          `${label} passes ${kindOf(odd)} from round to round, as only vectors, scalars, lists of them and numbers can; make it before the loop, or anew in each round`,
          place,
        ),
      );
      // An older entry is a newer one of the round before, so those between are carried too.
      const { index, moving } = cell;
      const between = Array.from({ length: index && moving !== undefined ? RATES.mostCells : 0 }, (_, step) => ({
        ...cell,
        index: index?.with(moving as number, index[moving as number] + step + 1),
      })).filter(
        (later) =>
          this.probe.get(later) !== undefined && window.state.every((known) => labelOf(known) !== labelOf(later)),
      );
      const state = [...window.state, ...[...between.reverse(), cell].map((one) => ({ ...one, shape }))];
      return this.withState({ ...window, state }, at);
    }
  }

  private probed(cell: Cell): Value | undefined {
    const { probe } = this;
    const roundsFor = (value?: Value): number => {
      if (value instanceof Vector || value instanceof Scalar) return 1;
      // A 0 may stand for a vector that has yet to come down a line of names.
      return value !== undefined && isExactZero(value) ? RATES.mostCells : RATES.probeRounds;
    };
    // A run that failed in the middle of a round cannot go on.
    if (this.failure) throw this.failure;
    try {
      while (probe.next < probe.first + roundsFor(probe.get(cell))) probe.round();
    } catch (error) {
      this.failure = error;
      throw error;
    }
    return probe.get(cell);
  }
}
