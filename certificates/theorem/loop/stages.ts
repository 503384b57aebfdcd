// The start, the step and the end of an induction on N, each derived from the source text.

import { fault } from '../../../language/errors.js';
import { asScalar, asVector, isList, type Value, wrongKind } from '../../../language/evaluate/values.js';
import { Scalar } from '../../../language/model/scalar.js';
import { Vector } from '../../../language/model/vector.js';
import { Accesses, labelOf, MissingState } from './accesses.js';
import type { LoopFile } from './file.js';
import type { Forms } from './forms.js';
import type { Numbers } from './numbers.js';
import type { Shape, Window } from './parts.js';
import { checkRules } from './rules.js';
import { Run } from './run.js';
import { type Event, NoRehearsal, type Trace } from './trace.js';

/** What a potential may speak of in one window. Each slot is a definite quantity of the run. */
export interface View {
  readonly slots: ReadonlyMap<string, Vector | Scalar>;
  /** The numbers in its state, by their labels. */
  readonly numbers: ReadonlyMap<string, Value>;
  /** The points and calls of its rounds, and then of its ending. */
  readonly events: readonly Event[];
}

export interface Stage<F extends Forms = Forms> {
  readonly forms: F;
  /** For the step, the window before the round and the one after. */
  readonly views: readonly View[];
}

export interface Induction<F extends Forms = Forms> {
  readonly start: Stage<F>;
  readonly step: Stage<F>;
  readonly end: Stage<F> & { readonly objective: Scalar };
}

export type StageName = keyof Induction;

export interface Frame {
  readonly window: Window;
  /** The N of the start. */
  readonly at: number;
  /** How many of the last rounds are run with the end, and not by the induction. */
  readonly tail?: number;
}

type State = Pick<View, 'slots' | 'numbers'>;

/** One run of the evaluator, and the windows that it passes through. */
export class StageRun<N extends Numbers = Numbers> {
  readonly run: Run;
  private readonly fixed: [string, Vector | Scalar][];
  private readonly marks: (State & { readonly events: number })[] = [];

  constructor(
    file: LoopFile,
    private readonly plan: Frame,
    trace: Trace,
    readonly numbers: N,
    accesses?: Accesses,
    afterOpening?: (run: Run) => void,
  ) {
    this.run = new Run(file, trace, numbers, accesses);
    const { run } = this;
    accesses?.openWith(openingOf(run));
    afterOpening?.(run);
    this.fixed = [
      ...trace.unknowns.vectors.map(({ id }, i): [string, Vector] => [id, Vector.unit(i)]),
      ...trace.unknowns.numbers.map(({ id }, i): [string, Scalar] => [id, Scalar.unknown(i)]),
    ];
    const begin = plan.at + run.shift + 1 - plan.window.history;
    if (begin < run.first) throw fault(`at N = ${plan.at} the loop has too few rounds for this window`);
    if (accesses) run.next = begin;
    else run.addTerms();
    for (const cell of accesses ? plan.window.state : []) run.put(cell, this.fresh(cell.shape, labelOf(cell)));
    for (; run.next < begin; run.round()) this.conformState(false);
    this.mark();
    for (let count = 0; count < plan.window.history; count++) this.advance();
  }

  advance(): void {
    this.run.round();
    this.mark();
    this.numbers.afterRound?.();
  }

  /** The window that ends here. The ending is run if it belongs to the window, or if the loop does stop here. */
  view(isLast: boolean, atEnd?: (run: Run) => void): View & { readonly objective?: Scalar } {
    const { history, ending } = this.plan.window;
    const { events: all } = this.run.trace;
    const { slots: state, numbers, events: from } = this.marks[this.marks.length - 1 - history];
    const events = all.slice(from).filter(({ isRehearsed }) => !isRehearsed);
    const count = all.length;
    const objective = ending || isLast ? this.run.ending(!isLast, atEnd) : undefined;
    if (ending) events.push(...all.slice(count));
    const slots = new Map([...this.fixed, ...state]);
    for (const [i, { x, call }] of events.entries()) {
      slots.set(`x ${i + 1}`, x);
      if (call && (call.takesG || call.member.kind.isSingle)) slots.set(`g ${i + 1}`, call.sample.g);
      if (call?.member.kind.isFunction && call.member.kind.value !== null) slots.set(`f ${i + 1}`, call.sample.f);
    }
    return { slots, numbers, events, objective };
  }

  /** The last window of the induction, and the objective after the rounds that are left. */
  finish(atEnd?: (run: Run) => void): View & { readonly objective: Scalar } {
    const { tail = 0 } = this.plan;
    const view = this.view(tail === 0, tail === 0 ? atEnd : undefined);
    for (let count = 0; count < tail; count++) this.run.round();
    return { ...view, objective: tail === 0 ? (view.objective as Scalar) : this.run.ending(false, atEnd) };
  }

  private fresh(shape: Shape, label: string): Value {
    const { trace } = this.run;
    if (typeof shape !== 'string') return shape.map((item, i) => this.fresh(item, `${label}[${i + 1}]`));
    if (shape === 'number') return this.numbers.fresh(label);
    // A noise of some earlier round may lie between any two of these.
    trace.unknowns.now++;
    const unknown = { id: `state ${label}`, group: 'state' };
    return shape === 'vector' ? trace.unknowns.vector(unknown) : trace.unknowns.number(unknown);
  }

  private mark(): void {
    this.marks.push({ ...this.conformState(true), events: this.run.trace.events.length });
  }

  /** Each cell must hold a value of its shape. So a 0 becomes the zero vector. */
  private conformState(isWhole: boolean): State {
    const { run } = this;
    const slots = new Map<string, Vector | Scalar>();
    const numbers = new Map<string, Value>();
    const conform = (value: Value, shape: Shape, label: string): Value => {
      const what = `${label}, which passes from round to round,`;
      if (shape === 'number') {
        const number = this.numbers.carried(value);
        if (!number) throw wrongKind(what, 'a number', value);
        numbers.set(label, number);
        return number;
      }
      if (typeof shape === 'string') {
        const slot = shape === 'vector' ? asVector(value, what) : asScalar(value, what);
        slots.set(`state ${label}`, slot);
        return slot;
      }
      if (!isList(value)) throw wrongKind(what, `a list of ${shape.length}`, value);
      if (value.length !== shape.length)
        throw fault(
          `${what} has ${value.length} items after one round and ${shape.length} after another; keep its length fixed, or state what one round does in a file with no loop, and prove that`,
        );
      return shape.map((item, i) => conform(value[i], item, `${label}[${i + 1}]`));
    };
    for (const cell of this.plan.window.state) {
      const value = run.get(cell);
      if (value !== undefined) run.put(cell, conform(value, cell.shape, labelOf(cell)));
      else if (isWhole) throw new MissingState(cell);
    }
    return { slots, numbers };
  }
}

/** What the names of the opening's unknowns depend on: when each was made, and which sample each call found. */
function openingOf({ making, trace }: Run): string {
  return [making, trace.events.slice(0, trace.opening?.events).map(({ call }) => call?.sample.number)].join(';');
}

/** `open` begins a stage, and `formsOf` reads one that is over. `atEnd` is run at the end of the real ending. */
export function inductionOf<N extends Numbers, F extends Forms>(
  file: LoopFile,
  { state }: Window,
  open: (name: StageName, accesses?: Accesses) => StageRun<N>,
  formsOf: (stage: StageRun<N>) => F,
  atEnd?: (run: Run) => void,
): Induction<F> {
  if (new Set(state.map(labelOf)).size < state.length) throw fault('the state lists a cell twice');
  const accesses = new Accesses();
  const step = open('step', accesses);
  const before = step.view(false);
  step.advance();
  const after = step.view(false);
  const end = open('end', accesses);
  const last = end.finish(atEnd);
  accesses.checkEntries(step.run.first);
  const start = open('start');
  // A round before the start may take a branch that no later one does.
  for (const { cell, moment } of start.run.trace.named)
    if (moment && cell.moving === undefined) accesses.writeInRound(cell);
  accesses.openWith(openingOf(start.run));
  const first = start.view(false);
  for (const { run } of [step, end, start]) accesses.checkSummands(run.summands);

  const names = (view: View): string => [...view.slots.keys()].join();
  if ([after, last, first].some((view) => names(view) !== names(before)))
    throw fault(
      'the rounds do not all make the same calls; run the odd ones before the loop, or put a whole period in one round',
      file.round.place,
    );
  // A rehearsed call is possible if its point is the same for every N, or if at every N some round calls there too.
  for (const [i, event] of before.events.entries()) {
    const { x, call } = after.events[i];
    const isSameCall =
      step.run.trace.unknowns.resolve(event.x.minus(x)).isZero &&
      event.call?.member === call?.member &&
      step.numbers.isSteady(x);
    const isPossible =
      !event.isRehearsed ||
      event.isSure ||
      (isSameCall && event.x.newest < (step.run.trace.opening?.vectors ?? 0)) ||
      step.run.trace.isReal(event) ||
      (start.run.trace.isReal(first.events[i]) && step.run.trace.isReal(after.events[i]));
    // If rounds follow the last window, then its ending is a rehearsal too.
    const own = last.events[i];
    if (!isPossible || (own.isRehearsed && !own.isSure && !end.run.trace.isReal(own)))
      throw new NoRehearsal(event.line);
  }
  const isRandom = [step, start].some(({ run }) => run.trace.noises.draws.length > 0);
  for (const { run } of [step, end]) run.trace.noises.checkTies(isRandom);
  for (const { run } of [step, end, start]) for (const member of run.trace.members) checkRules(member);
  return {
    step: { forms: formsOf(step), views: [before, after] },
    end: { forms: formsOf(end), views: [last], objective: last.objective },
    start: { forms: formsOf(start), views: [first] },
  };
}
