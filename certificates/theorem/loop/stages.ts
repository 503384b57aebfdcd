// The start, the step and the end of an induction on N, each derived from the source text.
import type { Ratio } from '../../../language/algebra/ratio.js';
import { fault } from '../../../language/errors.js';
import { asScalar, asVector, isList, type Value, wrongKind } from '../../../language/evaluate/values.js';
import { Meter } from '../../../language/limits.js';
import { Scalar } from '../../../language/model/scalar.js';
import { Vector } from '../../../language/model/vector.js';
import { Rounder, type Rounding } from '../../../language/numbers/rounder.js';
import type { Checkpoint } from '../../shared/check.js';
import type { Shape, Window } from '../rate/proof.js';
import { Accesses, labelOf, MissingState } from './accesses.js';
import type { LoopFile } from './file.js';
import { Forms } from './forms.js';
import { checkRules } from './rules.js';
import { Run } from './run.js';
import { Changing, Forgotten, Symbols } from './symbols.js';
import { type Event, NoRehearsal, Trace } from './trace.js';

/** What a potential may speak of in one window. Each slot is a definite quantity of the run. */
export interface View {
  readonly slots: ReadonlyMap<string, Vector | Scalar>;
  /** The carried number in its state. */
  readonly carried?: Ratio;
  /** The points and calls of its rounds, and then of its ending. */
  readonly events: readonly Event[];
}

export interface Stage {
  readonly forms: Forms;
  /** For the step, the window before the round and the one after. */
  readonly views: readonly View[];
}

export interface Stages {
  readonly file: LoopFile;
  readonly plan: Plan;
  readonly start: Stage;
  readonly step: Stage;
  readonly end: Stage & { readonly objective: Scalar };
  readonly rounded: readonly Rounding[];
}

export interface Plan {
  readonly window: Window;
  /** The N of the start. In the step and the end N is at + u. */
  readonly at: number;
  /** The carried number in the step and the end, if the state has one. */
  readonly carried?: Ratio;
}

/** One run of the evaluator, and the windows that it passes through. */
export class Passage {
  readonly run: Run;
  private readonly isSymbolic: boolean;
  private readonly fixed: [string, Vector | Scalar][];
  private readonly marks: { readonly slots: View['slots']; readonly carried?: Ratio; readonly events: number }[] = [];

  constructor(
    file: LoopFile,
    private readonly plan: Plan,
    trace: Trace,
    accesses?: Accesses,
  ) {
    this.run = new Run(file, trace, new Symbols(trace, plan.carried ? 'carried' : 'counter', !accesses), accesses);
    const { run } = this;
    this.isSymbolic = accesses !== undefined;
    this.fixed = [
      ...trace.unknowns.vectors.map(({ id }, i): [string, Vector] => [id, Vector.unit(i)]),
      ...trace.unknowns.numbers.map(({ id }, i): [string, Scalar] => [id, Scalar.unknown(i)]),
    ];
    const begin = plan.at + run.shift + 1 - plan.window.history;
    if (begin < run.first) throw fault(`at N = ${plan.at} the loop has too few rounds for this window`);
    if (accesses) run.next = begin;
    for (const cell of accesses ? plan.window.state : []) run.put(cell, this.fresh(cell.shape, labelOf(cell)));
    for (; run.next < begin; run.round()) this.conformState(false);
    this.mark();
    for (let count = 0; count < plan.window.history; count++) this.advance();
  }

  advance(): void {
    this.run.round();
    this.mark();
    this.run.symbols.mayForget = this.isSymbolic && this.plan.carried !== undefined;
  }

  /** The window that ends here. The ending is run if it belongs to the window, or if the loop does stop here. */
  view(isLast: boolean): View & { readonly objective?: Scalar } {
    const { history, ending } = this.plan.window;
    const { events: all } = this.run.trace;
    const { slots: state, carried, events: from } = this.marks[this.marks.length - 1 - history];
    const events = all.slice(from).filter(({ isRehearsed }) => !isRehearsed);
    const count = all.length;
    const objective = ending || isLast ? this.run.ending(!isLast) : undefined;
    if (ending) events.push(...all.slice(count));
    const slots = new Map([...this.fixed, ...state]);
    for (const [i, { x, call }] of events.entries()) {
      slots.set(`x ${i + 1}`, x);
      if (call && (call.takesG || call.member.kind.isSingle)) slots.set(`g ${i + 1}`, call.sample.g);
      if (call?.member.kind.isFunction && call.member.kind.value !== null) slots.set(`f ${i + 1}`, call.sample.f);
    }
    return { slots, carried, events, objective };
  }

  get forms(): Forms {
    return new Forms(this.run.trace, this.run.symbols);
  }

  private fresh(shape: Shape, label: string): Value {
    const { trace, symbols } = this.run;
    if (typeof shape !== 'string') return shape.map((item, i) => this.fresh(item, `${label}[${i + 1}]`));
    if (shape === 'number') return new Changing(symbols, this.plan.carried as Ratio, 'carried');
    const unknown = { id: `state ${label}`, group: 'state' };
    return shape === 'vector' ? trace.unknowns.vector(unknown) : trace.unknowns.number(unknown);
  }

  private mark(): void {
    this.marks.push({ ...this.conformState(true), events: this.run.trace.events.length });
  }

  /** Each cell must hold a value of its shape. So a 0 becomes the zero vector, and the carried number is never rounded. */
  private conformState(isWhole: boolean): { slots: View['slots']; carried?: Ratio } {
    const { run } = this;
    const slots = new Map<string, Vector | Scalar>();
    let carried: Ratio | undefined;
    const conform = (value: Value, shape: Shape, label: string): Value => {
      const what = `${label}, which passes from round to round,`;
      if (shape === 'number') {
        if (value instanceof Forgotten && run.symbols.mayForget) return value;
        carried = run.symbols.ratioOf(value, 'carried');
        if (!carried) throw wrongKind(what, 'a number', value);
        return new Changing(run.symbols, carried, 'carried');
      }
      if (typeof shape === 'string') {
        const slot = shape === 'vector' ? asVector(value, what) : asScalar(value, what);
        slots.set(`state ${label}`, slot);
        return slot;
      }
      if (!isList(value) || value.length !== shape.length) throw wrongKind(what, `a list of ${shape.length}`, value);
      return shape.map((item, i) => conform(value[i], item, `${label}[${i + 1}]`));
    };
    for (const cell of this.plan.window.state) {
      const value = run.get(cell);
      if (value !== undefined) run.put(cell, conform(value, cell.shape, labelOf(cell)));
      else if (isWhole) throw new MissingState(cell);
    }
    return { slots, carried };
  }
}

export interface StageOptions {
  readonly rounded?: readonly Rounding[];
  readonly checkpoint?: Checkpoint;
}

export function stagesOf(file: LoopFile, plan: Plan, { rounded, checkpoint }: StageOptions = {}): Stages {
  const { state } = plan.window;
  if (new Set(state.map(labelOf)).size < state.length) throw fault('the state lists a cell twice');
  if (state.filter(({ shape }) => shape === 'number').length !== (plan.carried ? 1 : 0))
    throw fault('a state has one number if there is a clock, and else none');
  const meter = new Meter(checkpoint);
  const rounder = new Rounder(meter, rounded);
  const accesses = new Accesses();
  const passage = (log?: Accesses): Passage => new Passage(file, plan, new Trace(meter, rounder), log);

  const step = passage(accesses);
  const before = step.view(false);
  step.advance();
  const after = step.view(false);
  const end = passage(accesses);
  const last = end.view(true);
  accesses.checkEntries(step.run.first);
  const start = passage();
  const first = start.view(false);

  const names = (view: View): string => [...view.slots.keys()].join();
  if ([after, last, first].some((view) => names(view) !== names(before)))
    throw fault('the rounds do not all make the same calls', file.round.place);
  // A rehearsed call is possible if its point is the same for every N, or if at every N some round calls there too.
  for (const [i, event] of before.events.entries()) {
    const isPossible =
      !event.isRehearsed ||
      event.isSure ||
      event.x.newest < (step.run.trace.opening?.vectors ?? 0) ||
      step.run.trace.isReal(event) ||
      (start.run.trace.isReal(first.events[i]) && step.run.trace.isReal(after.events[i]));
    if (!isPossible) throw new NoRehearsal(event.line);
  }
  for (const { run } of [step, end, start]) for (const member of run.trace.members) checkRules(member);
  return {
    file,
    plan,
    step: { forms: step.forms, views: [before, after] },
    end: { forms: end.forms, views: [last], objective: last.objective as Scalar },
    start: { forms: start.forms, views: [first] },
    rounded: rounder.made,
  };
}
