// Notes on what a reader could take for something else. Nothing here changes a value.
import type { Place } from '../errors.js';
import { LIMITS } from '../limits.js';
import type { World } from '../model/world.js';
import { Num } from '../numbers/number.js';
import type { Call, Expression, Loop } from '../syntax/syntax.js';
import { unnamedAfterSemicolon } from './arguments.js';
import { builtIn } from './builtins.js';
import { areSame } from './julia-scope.js';
import { Indexed, type Scope } from './scope.js';
import { isList, Routine, Sum, type Value } from './values.js';

type Binary = Extract<Expression, { kind: 'binary' }>;

const CONSTANTS = ['pi', 'π', 'Inf'];
const IGNORE_ORDER = ['sum', 'prod', 'mean', 'min', 'max', 'length', 'line_search'];

export class Misreadings {
  /** How many loops are under way. */
  depth = 0;
  /** How often a name of a loop or a call has been read. */
  localReads = 0;
  /** For each loop that was reached, what is to be said of it: nothing once it has run. */
  private readonly loops = new Map<Loop, { hasRun: boolean; note?: string }>();
  /** Lists made by `for i = …, j = …`, as Julia would order them. */
  private readonly reordered = new WeakMap<readonly Value[], { items: readonly Value[]; line: number }>();
  private hasReordered = false;
  /** What the objective read, by name or as in x[3]. */
  private readonly measured = new Map<string, { value: Value; now: (top: Scope) => unknown }>();
  /** While the objective is evaluated, the scope that it is written in. */
  measuring?: Scope;

  constructor(private readonly world: World) {}

  name(name: string, value: Value, scope: Scope, { line }: Place): void {
    if (scope.julia.isLocal(name)) this.localReads++;
    this.read(name, undefined, value, scope);
    if (scope.julia.disagrees(name, value))
      this.note(
        line,
        `${name} has the value that it was last given in this function or file; by Julia's rules of scope it would have another. Use two names.`,
      );
    const hides = CONSTANTS.includes(name)
      ? !isList(value)
      : (value instanceof Routine || value instanceof Sum) && builtIn(name, this.world) !== undefined;
    if (hides) this.world.notes.add(`The name ${name} is the file's own, and not the built-in ${name}.`);
  }

  /** A result prints the objective by itself, where its names seem to mean what they hold at the end of the file. */
  read(name: string, key: string | undefined, value: Value, scope: Scope): void {
    if (!this.measuring || this.measuring.find(name) !== scope.find(name)) return;
    const now = (top: Scope): unknown => {
      const own = top.own(name);
      return own instanceof Indexed && key !== undefined ? own.entries.get(key) : own;
    };
    this.measured.set(key === undefined ? name : `${name}[${key}]`, { value, now });
  }

  /** A call has ended, and what it gave to these outer names is lost. */
  lost(names: Iterable<string>, routine: string, { line }: Place): void {
    for (const name of names)
      this.note(line, `the ${name} that ${routine} sets is local and never used; the ${name} outside does not change.`);
  }

  /** In Julia a name is local in all of a function, or in none of it. */
  early(names: Iterable<string>, routine: string, { line }: Place): void {
    for (const name of names)
      this.note(
        line,
        `${routine} reads the outer ${name}, and then makes a local ${name}; the outer one does not change. Julia has no such reading. Use two names, or pass ${name} as an argument.`,
      );
  }

  overwritten(name: string, { line }: Place): void {
    this.note(line, `this replaces an entry of the outer ${name}. If it is meant to be local, choose another name.`);
  }

  remainder(left: Value, right: Value, result: Value, { line }: Place): void {
    if (left instanceof Num && right instanceof Num && result instanceof Num)
      if (left.exact.sign !== right.exact.sign && !result.isZero)
        this.note(line, "% takes the sign of the divisor, as Julia's mod does; Julia's % would give another value.");
  }

  /** In Python, xs + [x] makes a longer list, and [h]*N repeats one. */
  listArithmetic({ mark, left, right, place }: Binary, factor: Value, result: Value): void {
    const isLone = (side: Expression): boolean => side.kind === 'list' && side.items.length === 1;
    const isCount = factor instanceof Num && !factor.isSymbolic && factor.exact.denominator === 1n;
    if (!isList(result)) return;
    if (mark === '+' && (isLone(left) || isLone(right)))
      this.note(
        place.line,
        '+ adds lists item by item, and does not join them. To collect items, use an indexed name.',
      );
    if (mark === '*' && ((left.kind === 'list' && isCount) || (isLone(right) && left.kind !== 'list')))
      this.note(
        place.line,
        '* multiplies each item of the list, and does not repeat it. For that, use a comprehension.',
      );
  }

  /** An inner loop whose range changes from pass to pass may well be empty on one of them. */
  range(loop: Loop, length: number, isVarying: boolean, written: () => string): void {
    const earlier = this.loops.get(loop);
    if (earlier?.hasRun) return;
    const isDue = length === 0 && (earlier !== undefined || !(isVarying || loop.isJoined) || this.depth === 0);
    const note = isDue ? `the loop over ${loop.name.name} never runs, since ${written()} is empty.` : undefined;
    this.loops.set(loop, { hasRun: length > 0, note });
  }

  /** `places[k][level]` is the pass of each loop that gave item k. Among loops joined by commas, Julia runs the first fastest. */
  comprehension(items: readonly Value[], loops: readonly Loop[], places: readonly (readonly number[])[]): void {
    const groups: number[][] = [];
    for (const [level, { isJoined }] of loops.entries())
      if (isJoined) groups[groups.length - 1].unshift(level);
      else groups.push([level]);
    const levels = groups.flat();
    const order = [...items.keys()].sort((a, b) =>
      levels.reduce((sign, level) => sign || places[a][level] - places[b][level], 0),
    );
    if (order.every((from, k) => areSame(items[from], items[k]))) return;
    this.reordered.set(items, { items: order.map((from) => items[from]), line: loops[0].name.place.line });
    this.hasReordered = true;
  }

  /** The order of a list has mattered: for one item, or for all. */
  order(list: Value, at?: number): void {
    if (!isList(list)) return;
    const other = this.reordered.get(list);
    if (other && (at === undefined || !areSame(other.items[at], list[at])))
      this.note(
        other.line,
        'in this list the last index runs fastest, and in Julia the first would. Write for … for … with no comma to say which is meant.',
      );
  }

  /** Arithmetic pairs the items of lists by their places, and those of their rows too. */
  paired(value: Value, depth = 0): void {
    if (!isList(value) || !this.hasReordered || depth === LIMITS.depth) return;
    this.order(value);
    this.world.meter.charge(value.length);
    for (const item of value) this.paired(item, depth + 1);
  }

  call(call: Call, routine: Routine, given: Iterable<Value>): void {
    for (const name of unnamedAfterSemicolon(call, routine.takes.names))
      this.note(call.place.line, `after the ";" an argument of ${routine.name} goes by position, as its ${name}.`);
    for (const value of routine.isOwn ? [] : given) {
      if (!IGNORE_ORDER.includes(routine.name)) this.order(value);
      else if (isList(value) && routine.name !== 'length') for (const item of value) this.paired(item);
    }
  }

  /** Only at the end is it known that a loop never ran, or that a name changed after the objective. */
  finish(top: Scope, objectiveLine: number): void {
    const changed = [...this.measured].filter(([, { value, now }]) => !areSame(value, (now(top) ?? value) as Value));
    if (changed.length > 0)
      this.note(
        objectiveLine,
        `the objective takes ${changed
          .slice(0, 3)
          .map(([label]) => label)
          .join(', ')} as on this line, and not as at the end of the file.`,
      );
    for (const [{ name }, { note }] of this.loops) if (note) this.note(name.place.line, note);
  }

  private note(line: number, text: string): void {
    this.world.notes.add(`Line ${line}: ${text}`);
  }
}
