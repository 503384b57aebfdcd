// The language's own evaluator, driven one round at a time, with a counter that may be symbolic.

import { NotFixed } from '../../../language/algebra/symbolic.js';
import { fault, type Place, placed } from '../../../language/errors.js';
import { builtIn } from '../../../language/evaluate/builtins.js';
import { Evaluator } from '../../../language/evaluate/evaluate.js';
import { combine } from '../../../language/evaluate/lists.js';
import { Indexed, Scope } from '../../../language/evaluate/scope.js';
import { asNumber, asScalar, Extreme, isList, Routine, Sum, type Value } from '../../../language/evaluate/values.js';
import type { Scalar } from '../../../language/model/scalar.js';
import { Vector } from '../../../language/model/vector.js';
import { Num } from '../../../language/numbers/number.js';
import type { Rational } from '../../../language/numbers/rational.js';
import type { Expression, Index, Loop, Name, Statement } from '../../../language/syntax/syntax.js';
import { type Accesses, labelOf, MissingState, replaced, type Summand } from './accesses.js';
import { type LoopFile, operand, outerWrite, overAllRounds } from './file.js';
import type { Numbers } from './numbers.js';
import type { Cell } from './parts.js';
import { Store } from './store.js';
import { closedForm, type RoundSum, sumsIn } from './sums.js';
import type { Trace } from './trace.js';

/** `term` is a `maximize` of a min over all rounds, or a term of a running total. */
type Phase = 'opening' | 'range' | 'round' | 'ending' | 'term';

const localEntry = (): Error =>
  fault(
    'in a proof for every N an indexed name must belong to the file, and not to a function; set an entry of it before the loop, or use a plain name',
  );

export class Run extends Evaluator {
  readonly store = new Store(
    (name) => this.onRead({ name }),
    (name, value) => this.onWrite({ name }, value),
  );
  /** The loop is first:N + shift. */
  readonly first: number;
  readonly shift: number;
  /** The counter of the coming round is `next`, plus the rounds since the start unless the run is concrete. */
  next = 0;
  /** The real run's objective, where that is a min over all rounds. */
  readonly least: Scalar;
  /** When the opening's unknowns were made: how many expressions had been evaluated, and how many unknowns there then were. */
  readonly making: number[] = [];
  /** What the terms and the ranges of the running totals have read. */
  readonly summands: Summand[] = [];
  private readonly sums: readonly RoundSum[];
  private isSumming = false;
  /** The last counter of each running total so far, in a concrete run. */
  private readonly summed = new Map<RoundSum, number>();
  private evaluated = 0;
  private phase: Phase = 'opening';
  private best?: Expression;
  /** The names and entries that no longer have the opening's values, and those of them that `function` defined. */
  private known = new Set<string>();
  private readonly defined = new Set<string>();
  /** The `function` and `maximize` statements that the ending has reached. */
  private reached: Statement[] = [];
  private entry: Cell = { name: '' };
  private place?: Place;

  /** Runs the opening. With no `accesses` the run is concrete: it is the real one, from its first round. */
  constructor(
    private readonly file: LoopFile,
    readonly trace: Trace,
    readonly numbers: Numbers,
    private readonly accesses?: Accesses,
  ) {
    super(trace, new Map<string, string | Num>([...file.set, ...numbers.parameters]));
    this.sums = numbers.parameters.has('N') ? sumsIn(file) : [];
    this.block(file.opening, this.store);
    this.checkUnmeasured();
    trace.takesNewClasses = numbers.parameters.has('N');
    // A g that the opening left open is one fixed choice, which no later call may take for its own.
    for (const { samples } of trace.members) for (const sample of samples) sample.isTaken = true;
    this.least = trace.unknowns.number({ id: 'least', group: 'min' });
    const { unknowns, events, requirements } = trace;
    trace.opening = { vectors: unknowns.vectors.length, events: events.length, requirements: requirements.length };
    // An assume looks for this name without reading it.
    accesses?.readFixed({ name: 'psd' });
    [this.first, this.shift] = this.limitsOf(file.round.loop, this.store, 'opening');
    this.next = this.first;
    trace.opened = this.first - 1 - this.shift;
  }

  round(): void {
    const { loop, body } = this.file.round;
    [this.phase, this.trace.moment] = ['round', { N: this.next - this.shift, isEnding: false }];
    this.store.checkFree(loop.name.name);
    this.store.bind(loop.name.name, this.numbers.counter(this.next));
    this.store.lock(loop.name.name, 'counted by a loop');
    this.counters.push(loop.name.name);
    this.block(body, this.store);
    this.counters.pop();
    this.store.lock(loop.name.name, undefined);
    this.checkUnmeasured();
    this.next++;
    this.addTerms();
  }

  /** Makes each running total what its sum would be if the loop stopped here. The real ending evaluates these terms too. */
  addTerms(): void {
    const { trace, accesses, summed, store } = this;
    const { now } = trace.unknowns;
    for (const sum of this.sums.filter(({ degree }) => degree === undefined)) {
      const cell = { name: sum.name };
      let total = accesses || summed.has(sum) ? this.get(cell) : Num.of(0);
      if (total === undefined) throw new MissingState(cell);
      [this.isSumming, trace.line, trace.unknowns.now] = [true, sum.line, Infinity];
      const [first, last] = this.countersOf(sum, 'term', accesses ? 1 : -Infinity);
      for (let j = accesses ? last : Math.max(first, (summed.get(sum) ?? -Infinity) + 1); j <= last; j++)
        total = combine(trace, '+', total, this.summand(sum, j));
      [this.isSumming, trace.unknowns.now] = [false, now];
      summed.set(sum, last);
      store.put(cell.name, undefined, total);
      trace.named.push({ cell, value: total, next: this.next, moment: trace.moment });
    }
  }

  /** Runs the ending as if the loop stopped here, and puts all names back. It gives the objective. `atEnd` sees the last names. */
  ending(isRehearsal: boolean, atEnd?: (run: Run) => void): Scalar {
    const known = new Set(this.known);
    this.reached = [];
    [this.phase, this.trace.isRehearsal] = ['ending', isRehearsal];
    this.trace.moment = { N: this.next - 1 - this.shift, isEnding: true };
    // The real ending chooses after every round, so no noise is orthogonal to what a rehearsal chooses.
    const { unknowns } = this.trace;
    const { now } = unknowns;
    if (isRehearsal) unknowns.now = Infinity;
    this.store.aside(() => {
      this.store.put('N', undefined, this.numbers.counter(this.next - 1 - this.shift));
      this.block(this.file.ending, this.store);
      atEnd?.(this);
    });
    if (isRehearsal) unknowns.now = now;
    const objective = this.objective?.value;
    [this.objective, this.known, this.trace.isRehearsal] = [undefined, known, false];
    if (!objective) throw fault('no maximize is reached after this loop; end the file with one', this.file.round.place);
    this.accesses?.reachInEnding(this.reached);
    return objective;
  }

  /** The line of the `maximize` that an ending has reached, while that ending lasts. */
  get objectiveLine(): number | undefined {
    return this.objective?.line;
  }

  get(cell: Cell): Value | undefined {
    return this.store.get(cell.name, this.keyFor(cell));
  }

  /** Gives a cell of the state its value. */
  put(cell: Cell, value: Value): void {
    if (cell.name === 'N') throw fault('N is no part of a state');
    if (cell.index) this.accesses?.useEntry(cell, 'read');
    this.known.add(labelOf(cell));
    this.store.put(cell.name, this.keyFor(cell), value);
    this.trace.named.push({ cell, value, next: this.next, moment: { N: this.next - 1 - this.shift, isEnding: false } });
  }

  private keyFor({ index, moving }: Cell): string | undefined {
    return index?.map((at, i) => (i !== moving ? at : `${this.accesses ? 'u+' : ''}${this.next + at}`)).join(', ');
  }

  private noteMaking(): void {
    const { vectors, numbers } = this.trace.unknowns;
    const count = vectors.length + numbers.length;
    if (count !== this.making.at(-1)) this.making.push(this.evaluated, count);
    this.evaluated++;
  }

  private checkUnmeasured(): void {
    if (this.objective)
      throw fault('a proof for every N measures the end of the run; move this maximize after the loop', {
        line: this.objective.line,
        column: 1,
        length: 1,
      });
  }

  /** The a and c of a range a:N + c. All but its end is evaluated in the given phase. */
  private limitsOf({ parts }: Loop, scope: Scope, phase: Phase): [first: number, shift: number] {
    // Nothing but arithmetic, since a call could change the run.
    const odd = parts.find((part) =>
      operand(part, ({ kind }) => !['name', 'number', 'unary', 'binary'].includes(kind)),
    );
    if (odd) throw fault('a range over all rounds may hold only names and arithmetic; name this first', odd.place);
    this.phase = phase;
    const [first, step = 1] = parts.slice(0, -1).map((part) => this.wholeOf(part, scope));
    const end = parts[parts.length - 1];
    let last: Value = false;
    this.phase = 'range';
    this.store.aside(() => {
      this.store.put('N', undefined, this.numbers.horizon);
      last = this.value(end, scope);
    });
    this.phase = phase;
    const shift = this.gap(last, this.numbers.horizon);
    if (step !== 1 || shift?.denominator !== 1n)
      throw fault(
        'a range over all rounds must go in steps of 1 to N plus a whole number; write it as 0:N-1 is, with a whole period in one round',
        end.place,
      );
    return [first, new Num(shift).whole('the end of a range')];
  }

  /** The counters of a sum's first and last terms, if the loop stopped here. It must have so many terms. */
  private countersOf({ call, loop }: RoundSum, phase: Phase, least: number): [first: number, last: number] {
    const [first, shift] = this.limitsOf(loop, this.store, phase);
    const last = this.next - 1 - this.shift + shift;
    if (last - first + 1 < least) throw fault('this sum has no term at the first N; start it earlier', call.place);
    return [first, last];
  }

  private termOf(item: Expression, { name }: Loop, counter: Value): Value {
    const inner = new Scope(this.store);
    inner.bind(name.name, counter);
    return this.value(item, inner);
  }

  /** The state is in the past of every later noise, so it can hold no vector that only the ending chooses. */
  private summand({ item, loop }: RoundSum, j: number): Value {
    const term = this.termOf(item, loop, this.numbers.counter(j));
    const times = this.trace.unknowns.times();
    const isChosen = (value: Value): boolean =>
      isList(value)
        ? value.some(isChosen)
        : value instanceof Vector && value.unknowns.some((at) => times[at] === Infinity);
    if (isChosen(term))
      throw fault(
        'each term of this sum chooses a new vector; choose it in the loop, as an entry such as g[k]',
        item.place,
      );
    return term;
  }

  /** What the ending gets for a sum over all rounds. */
  private totalOf(sum: RoundSum): Value {
    const { callee, item, loop, degree, name } = sum;
    if (this.store.read(callee) !== undefined)
      throw fault(`this ${callee} over all rounds must be the built-in one; give your own another name`);
    this.isSumming = true;
    const [first, last] = this.countersOf(sum, 'ending', 0);
    this.isSumming = false;
    const count = (this.numbers.counter(last) as Num).minus(Num.of(first - 1));
    const valueAt = (_: unknown, i: number): Num =>
      asNumber(
        this.termOf(item, loop, Num.of(first + i)),
        'a term of a sum over all rounds that has no entry such as x[k]',
      );
    const total =
      degree === undefined
        ? (this.store.read(name) as Value)
        : closedForm(Array.from({ length: degree + 1 }, valueAt), count);
    return callee === 'mean' ? combine(this.trace, '/', total, count) : total;
  }

  /** a − b, if both vary and that does not. */
  private gap(a: Value, b: Value): Rational | undefined {
    const [first, second] = [a, b].map((value) => this.numbers.varying(value));
    return first && second && first.minus(second).constant;
  }

  private wholeOf(part: Expression, scope: Scope): number {
    return this.checked(part, scope, (value) => asNumber(value, 'each part of a range').whole('each part of a range'));
  }

  private onRead(cell: Cell): void {
    const label = labelOf(cell);
    if (label === 'N') {
      if (this.phase === 'ending' || this.phase === 'range' || this.store.own('N') === undefined) return;
      if (this.phase !== 'term' && this.numbers.parameters.has('N')) return;
      if (this.phase === 'term')
        throw fault('a term of a min or a sum over all rounds cannot read N; apply that to the whole of it');
      throw fault(
        'N may appear only at the end of the range and after the loop; let the steps depend on the counter, or state the bound yourself, with pepcert prove --claim',
      );
    }
    if (this.isSumming) {
      const summand = { cell, next: this.next, place: this.place };
      this.summands.push(summand);
      if (!cell.index && this.get(cell) === undefined && !builtIn(label, this.trace)) throw replaced(summand);
    }
    if (!this.trace.opening || !this.accesses || (this.phase !== 'round' && !this.isEnding)) return;
    if (cell.index) this.accesses.useEntry(cell, this.best && this.phase === 'term' ? 'term' : 'read', this.place);
    if (this.get(cell) === undefined && (cell.index || !builtIn(label, this.trace))) throw new MissingState(cell);
    if (cell.moving !== undefined) return;
    if (!this.known.has(label)) this.accesses.readFixed(cell);
    else if (this.best && !this.defined.has(label))
      throw fault(
        `${label} changes with N, so this is no min over the rounds of one run; use entries such as x[k], and names set before the loop`,
      );
  }

  private get isEnding(): boolean {
    return this.phase === 'ending' || this.best !== undefined || this.isSumming;
  }

  private onWrite(cell: Cell, value: Value): void {
    this.trace.named.push({ cell, value, next: this.next, moment: this.trace.moment });
    if (!this.trace.opening) return;
    // Only the latest term is run here, so what the others wrote would be lost.
    if (this.phase === 'term')
      throw fault(
        `the terms of a min or a sum over all rounds cannot assign to ${cell.name}; give each term a name of its own`,
        this.place,
      );
    const isRound = this.phase === 'round';
    const read = this.accesses ? undefined : this.summands.find((one) => labelOf(one.cell) === labelOf(cell));
    if (read) throw replaced(read);
    this.accesses?.writes.push({ cell, isRound });
    if (cell.index) this.accesses?.useEntry(cell, isRound ? 'write' : 'write in the ending', this.place);
    if (cell.moving !== undefined) return;
    if (isRound) this.accesses?.writeInRound(cell);
    this.known.add(labelOf(cell));
    this.defined.delete(labelOf(cell));
  }

  protected override range(loop: Loop, scope: Scope): readonly Value[] {
    try {
      return super.range(loop, scope);
    } catch (error) {
      if (!(error instanceof NotFixed)) throw error;
      throw fault(
        `this range depends on ${error.symbols}, but a proof for every N follows only the loop of line ${this.file.round.place.line}, and a plain sum, mean or min over its rounds that comes after it; do this work in that loop, an item in each round`,
        error.place,
      );
    }
  }

  protected override keyOf({ of, indices, place }: Index, scope: Scope): string {
    if (indices.length === 0) throw fault('an index is missing');
    const values = indices.map((index) => this.value(index, scope));
    const moving = values.findIndex((value) => this.numbers.varying(value));
    if (moving >= 0 && !this.trace.opening)
      throw fault('before the loop an index must be a fixed number; compute this sequence in the loop itself', place);
    const index = values.map((value, i) => {
      const offset = i === moving && this.gap(value, this.numbers.counter(this.next));
      if (this.numbers.varying(value) && !offset)
        throw fault(
          'one index may be the counter plus a constant, and the others must be constant; carry any other entry from round to round under a name of its own',
          place,
        );
      return asNumber(offset ? new Num(offset) : value, 'an index').whole('an index');
    });
    [this.entry, this.place] = [{ name: (of as Name).name, index, moving: moving < 0 ? undefined : moving }, place];
    return this.keyFor(this.entry) as string;
  }

  protected override indexed(expression: Index, scope: Scope): Value {
    const { of } = expression;
    const family = of.kind === 'name' ? scope.find(of.name) : null;
    const isOwn = of.kind === 'name' && family === this.store.own(of.name);
    if (!this.trace.opening || !(family instanceof Indexed || family === undefined))
      return super.indexed(expression, scope);
    if (!isOwn) throw localEntry();
    this.keyOf(expression, scope);
    const { entry } = this;
    this.onRead(entry);
    const value = this.get(entry);
    if (value === undefined) throw new MissingState(entry);
    return value;
  }

  protected override assignAt(name: string, key: string, value: Value, scope: Scope): void {
    const { entry } = this;
    super.assignAt(name, key, value, scope);
    if (scope.find(name) === this.store.own(name)) this.onWrite(entry, value);
    else if (this.trace.opening) throw localEntry();
  }

  protected override named(name: Name, scope: Scope): Value {
    const value = super.named(name, scope);
    if (!(value instanceof Routine) || value.isOwn || !['sqrt', 'prox', 'project'].includes(value.name)) return value;
    const call: Routine['call'] = (positional, named) => {
      const [first] = positional;
      const step = (): Value =>
        (named.size === 0 && this.numbers.call?.(value.name, positional)) || value.call(positional, named);
      return first instanceof Sum && hasEveryProx(first) ? this.trace.surely(step) : step();
    };
    return new Routine(value.name, call, false, value.takes);
  }

  protected override execute(statement: Statement, scope: Scope): Value | undefined {
    if (this.phase === 'term' && statement.kind === 'assume')
      throw fault('the terms of a min or a sum over all rounds cannot assume anything; assume it in the loop');
    if (this.phase === 'ending' && scope.isTop && ['function', 'maximize'].includes(statement.kind))
      this.reached.push(statement);
    const isLast = statement.kind === 'maximize' && this.phase === 'ending' && scope.isTop && !this.objective;
    const best = isLast ? operand(statement.value, (part) => overAllRounds(part) !== undefined) : undefined;
    if (!best || statement.kind !== 'maximize') {
      const returned = super.execute(statement, scope);
      if (statement.kind === 'function' && scope.isTop && this.phase === 'ending')
        this.defined.add(statement.name.name);
      return returned;
    }
    // In symbols an earlier term may take a branch that the latest does not, so the writes that are seen are not all.
    const write = this.numbers.parameters.has('N') && outerWrite(this.file);
    if (write)
      throw fault(
        'with a min over all rounds, a function cannot assign to an entry; return the value instead',
        write.place,
      );
    [this.best, this.phase] = [best, 'term'];
    const value = this.trace.surely(() => this.value(statement.value, scope));
    [this.best, this.phase] = [undefined, 'ending'];
    if (!(value instanceof Extreme && value.which === 'min'))
      throw fault('only a min of scalars can be maximized; give it a positive weight');
    for (const term of value.terms) this.trace.surely(() => this.trace.impose('min', '>=', [[term.minus(this.least)]]));
    this.objective = { value: this.least, line: statement.place.line };
    return undefined;
  }

  /** A min over all rounds is at most its latest term, and stands for that. */
  protected override values(expression: Expression, scope: Scope): Value {
    if (!this.trace.opening) this.noteMaking();
    if (this.isSumming) this.place = expression.place;
    const each = expression === this.best ? overAllRounds(expression) : undefined;
    const sum = this.best ? undefined : this.sums.find(({ call }) => call === expression);
    if (!each && !sum) return super.values(expression, scope);
    try {
      if (!each) return this.totalOf(sum as RoundSum);
      if (scope.read('min') !== undefined)
        throw fault('this min over all rounds must be the built-in one; give your own another name');
      const [first, shift] = this.limitsOf(each.loops[0], scope, 'term');
      const latest = this.next - 1 - this.shift + shift;
      if (latest < first) throw fault('this min has no term at the first N; start it earlier');
      const term = this.termOf(each.item, each.loops[0], this.numbers.counter(latest));
      return new Extreme('min', [asScalar(term, 'each term of a min over all rounds')]);
    } catch (error) {
      throw placed(error, expression.place);
    }
  }
}

/** A closed convex function has a prox at every point, and with at most one term that can be infinite the sum rule holds. */
const hasEveryProx = ({ terms, isFunction }: Sum): boolean =>
  isFunction &&
  [...terms].every(([{ kind }, weight]) => kind.isConvex && kind.isSharp && weight.sign() > 0) &&
  [...terms.keys()].filter(({ kind }) => kind.hasRestrictedDomain).length <= 1;
