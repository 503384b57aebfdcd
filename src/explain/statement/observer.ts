// Runs a problem file, and notes what each of its expressions turned out to be.
import { builtIn } from '../../../language/evaluate/builtins.js';
import { Evaluator } from '../../../language/evaluate/evaluate.js';
import { Indexed, type Scope } from '../../../language/evaluate/scope.js';
import { isList, Routine, Sum, type Value } from '../../../language/evaluate/values.js';
import { Meter } from '../../../language/limits.js';
import type { Program } from '../../../language/model/program.js';
import { Vector } from '../../../language/model/vector.js';
import { World } from '../../../language/model/world.js';
import { Num, POSITIVE } from '../../../language/numbers/number.js';
import type { Rounder } from '../../../language/numbers/rounder.js';
import type { Expression, Statement } from '../../../language/syntax/syntax.js';
import type { Sort } from '../formula.js';

/** `varying` is whatever is no number. `everywhere` is a function or an operator whose domain is the whole space. */
export type Trait = Sort | 'zero' | 'infinite' | 'true' | 'false' | 'varying' | 'everywhere' | 'builtin' | `=${string}`;

function traitsOf(value: Value): Trait[] {
  if (value instanceof Num) return value.isPlainZero ? ['zero'] : [];
  if (typeof value === 'number') return value > 0 ? ['infinite'] : [];
  if (typeof value === 'boolean') return [value ? 'true' : 'false'];
  if (value instanceof Routine) return value.isOwn ? [] : [`=${value.name}`];
  if (!(value instanceof Sum)) return ['varying'];
  const isSet = [...value.terms].every(([{ kind }, weight]) => kind.isIndicator && weight.surelyHas(POSITIVE));
  return [
    ...(isSet && value.terms.size > 0 ? (['set'] as const) : []),
    value.isFunction ? 'function' : 'operator',
    ...([...value.terms.keys()].some(({ kind }) => kind.hasRestrictedDomain) ? [] : (['everywhere'] as const)),
  ];
}

const holdsSet = (value: Value): boolean =>
  isList(value) ? value.some(holdsSet) : value instanceof Sum && traitsOf(value).includes('set');

/** What was seen in all the runs of one file. */
export class Observations {
  /** What was true of an expression each time, and its last value. */
  readonly seen = new Map<Expression, { traits: Trait[]; last: Value }>();
  /** For each run, the last value of each expression in it. */
  readonly lasts: Map<Expression, Value>[] = [];
  /** The arithmetic that made a set out of sets. */
  readonly setArithmetic = new Set<Expression>();
  /** The statements that gave a new value to a name or an entry. */
  readonly replacing = new Set<Statement>();
  /** The indexed names of which an entry was replaced, and those that a function made for itself. */
  readonly overwritten = new Set<string>();
  readonly localSequences = new Set<string>();

  is(expression: Expression, trait: Trait): boolean {
    return this.seen.get(expression)?.traits.includes(trait) ?? false;
  }

  /** The built-in function that it always was. */
  routineOf(expression: Expression): Routine | undefined {
    const { traits = [], last } = this.seen.get(expression) ?? {};
    return last instanceof Routine && traits.includes(`=${last.name}`) ? last : undefined;
  }

  /** Whether, in every run, a step, an equation or an assumption puts the point in the domain of each term of the sum. */
  isPlaced(point: Expression, sum: Expression): boolean {
    return this.lasts.every((last) => {
      const [x, F] = [last.get(point), last.get(sum)];
      if (!(x instanceof Vector && F instanceof Sum)) return F === undefined;
      return [...F.terms.keys()].every(
        ({ kind, samples }) => !kind.hasRestrictedDomain || samples.some((own) => own.isPlaced && own.x.equals(x)),
      );
    });
  }
}

/** A value that a name of the file was given, at `key` if it is an entry. */
export interface Binding {
  readonly name: string;
  readonly key?: string;
  readonly value: Value;
  readonly statement: Statement;
}

export class Observer extends Evaluator {
  readonly program: Program;
  /** In the order of the run. */
  readonly bindings: Binding[] = [];
  declare readonly world: World;
  private current?: Statement;
  private top?: Scope;

  constructor(
    statements: readonly Statement[],
    set: ReadonlyMap<string, string | Num>,
    rounder: (meter: Meter) => Rounder,
    readonly observations = new Observations(),
  ) {
    const meter = new Meter();
    super(new World(meter, rounder(meter)), set);
    observations.lasts.push(new Map());
    this.program = this.run(statements);
  }

  /** What a name means where the user has not given it a meaning. */
  builtIn(name: string): Value | undefined {
    return name === 'pi' || name === 'π' ? Num.of(0) : builtIn(name, this.world);
  }

  protected override values(expression: Expression, scope: Scope): Value {
    const { observations } = this;
    const value = super.values(expression, scope);
    const own = traitsOf(value);
    if (expression.kind === 'name' && scope.find(expression.name) === undefined) own.push('builtin');
    const traits = observations.seen.get(expression)?.traits.filter((trait) => own.includes(trait)) ?? own;
    observations.seen.set(expression, { traits, last: value });
    observations.lasts.at(-1)?.set(expression, value);
    const fold = expression.kind === 'call' && observations.routineOf(expression.callee)?.name;
    const isArithmetic = expression.kind === 'binary' || ['sum', 'mean', 'prod'].includes(fold || '');
    if (isArithmetic && holdsSet(value)) observations.setArithmetic.add(expression);
    return value;
  }

  protected override execute(statement: Statement, scope: Scope): Value | undefined {
    const outer = this.current;
    this.current = statement;
    this.top ??= scope;
    const targets =
      statement.kind === 'assign' ? statement.targets : statement.kind === 'param' ? [statement.name] : [];
    const names = targets.flatMap((target) => (target.kind === 'name' && target.name !== '_' ? target.name : []));
    if (names.some((name) => scope.own(name) !== undefined)) this.observations.replacing.add(statement);
    const returned = super.execute(statement, scope);
    for (const name of scope.isTop ? names : [])
      this.bindings.push({ name, value: scope.own(name) as Value, statement });
    this.current = outer;
    return returned;
  }

  protected override assignAt(name: string, key: string, value: Value, scope: Scope): void {
    const [{ replacing, overwritten, localSequences }, statement] = [this.observations, this.current as Statement];
    const earlier = scope.find(name);
    if (earlier instanceof Indexed && earlier.entries.has(key)) {
      overwritten.add(name);
      replacing.add(statement);
    }
    super.assignAt(name, key, value, scope);
    if (scope.find(name) === this.top?.own(name)) this.bindings.push({ name, key, value, statement });
    else localSequences.add(name);
  }
}
