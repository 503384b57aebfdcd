// What a theorem is about: the file's statements, with what an evaluation shows of each of their parts.
import { LanguageError } from '../../../../language/errors.js';
import { argumentName, withShorthand } from '../../../../language/evaluate/arguments.js';
import { builtIn } from '../../../../language/evaluate/builtins.js';
import { Evaluator, givenParameters, parameterNames } from '../../../../language/evaluate/evaluate.js';
import { Indexed, type Scope } from '../../../../language/evaluate/scope.js';
import { asVector, isList, Routine, Sum, type Value } from '../../../../language/evaluate/values.js';
import { Meter } from '../../../../language/limits.js';
import type { Formula } from '../../../../language/model/form.js';
import type { Member } from '../../../../language/model/member.js';
import { Mixing } from '../../../../language/model/mixing.js';
import type { Program } from '../../../../language/model/program.js';
import { Scalar } from '../../../../language/model/scalar.js';
import { Vector } from '../../../../language/model/vector.js';
import { World } from '../../../../language/model/world.js';
import { Num } from '../../../../language/numbers/number.js';
import { type Rational, toText } from '../../../../language/numbers/rational.js';
import { Rounder, type Rounding } from '../../../../language/numbers/rounder.js';
import { Parser } from '../../../../language/syntax/parse.js';
import { ExpressionParser } from '../../../../language/syntax/parse-expression.js';
import type { Call, Expression, Statement } from '../../../../language/syntax/syntax.js';
import { type For, indexed, mentions, nodesOf } from './indexed.js';
import { Spelling } from './names.js';

/** What was true of an expression each time it was evaluated. */
export type Trait = 'zero' | 'infinite' | 'true' | 'varying' | 'function' | 'operator' | 'indicator' | 'everywhere';

export interface BuiltInCall {
  readonly name: string;
  /** By the names of its signature. `min` and `max` have none. */
  readonly given: Readonly<Record<string, Expression | undefined>>;
}

/** One call of `block`. */
export interface Part {
  readonly partition: Value;
  readonly block: number;
  readonly of: Vector;
  readonly vector: Vector;
}

/** One product of a mixing matrix and a list. */
export interface Exchange {
  readonly matrix: Mixing;
  readonly given: readonly Vector[];
  /** Each entry of the product, less the mean of the list. */
  readonly deviations: readonly Vector[];
}

function traitsOf(value: Value): Trait[] {
  if (value instanceof Num) return value.isPlainZero ? ['zero'] : [];
  if (typeof value === 'number') return ['infinite'];
  if (typeof value === 'boolean') return value ? ['true'] : [];
  if (!(value instanceof Sum)) return ['varying'];
  const kinds = [...value.terms.keys()].map(({ kind }) => kind);
  return [
    value.isFunction ? 'function' : 'operator',
    ...(kinds.every(({ isIndicator }) => isIndicator) ? (['indicator'] as const) : []),
    ...(kinds.some(({ hasRestrictedDomain }) => hasRestrictedDomain) ? [] : (['everywhere'] as const)),
  ];
}

export class Setting extends Evaluator {
  readonly program: Program;
  readonly spelling: Spelling;
  /** The named numbers that depend on a rounded one. */
  readonly roundedNames = new Map<string, Rational>();
  /** The names of the numbers that `unknown()` made. */
  readonly unknownNames = new Map<number, string>();
  /** The values that each plain name has had in turn, if it has had several. */
  private readonly histories = new Map<string, unknown[]>();
  readonly parts: Part[] = [];
  readonly exchanges: Exchange[] = [];
  private readonly seen = new Map<Expression, { traits: Trait[]; last: Value; count: number }>();
  private readonly executed = new Set<Statement>();
  private readonly replacing = new Set<Statement>();
  private readonly replaced = new Set<string>();
  private readonly defined = new Set<string>();
  private readonly measured = new Set<string>();
  private readonly counterNames = new Set<string>();
  private readonly lists = new Set<string>();
  private readonly explicit = new Set<string>();
  private readonly arithmetic = new Map<Expression, boolean>();
  /** What each loop that is over has left in its counter, and the loops that have been empty. */
  private readonly left = new Map<For, { scope: Scope; value: unknown }>();
  private readonly skipped = new Set<For>();
  private readonly kept = new Set<For>();
  private current?: Statement;
  private top?: Scope;
  private isAtTop = true;
  private replacements = 0;

  constructor(
    readonly statements: readonly Statement[],
    private readonly given: ReadonlyMap<string, string>,
    rounded: readonly Rounding[],
    /** If so, a proof may give any name that changes an index, and has numbered names of its own. */
    isForEveryN: boolean,
  ) {
    const meter = new Meter();
    super(new World(meter, new Rounder(meter, rounded)), given);
    this.program = this.run(statements);
    for (const name of this.replaced) this.roundedNames.delete(name);
    for (const [number, name] of this.unknownNames) if (this.replaced.has(name)) this.unknownNames.delete(number);
    const counters = this.counterNames;
    for (const node of nodesOf(statements)) {
      if (node.kind === 'param') this.defined.add(node.name.name);
      if (node.kind === 'function') this.defined.add(node.name.name);
      if (node.kind === 'function') for (const { name } of node.parameters) counters.add(name);
      if (node.kind === 'for') counters.add(node.loop.name.name);
      if (node.kind === 'each') for (const { name } of node.loops) counters.add(name.name);
      if (node.kind === 'maximize')
        for (const own of nodesOf(node)) if (own.kind === 'name') this.measured.add(own.name);
      if (node.kind !== 'assign') continue;
      for (const target of node.targets.map((own) => (own.kind === 'index' ? own.of : own)))
        if (target.kind === 'name') this.defined.add(target.name);
    }
    const isIndexed = new Set(
      [...nodesOf(statements)].flatMap((node) =>
        node.kind === 'index' && node.of.kind === 'name' ? node.of.name : [],
      ),
    );
    const single = (name: string): boolean => {
      const value = this.top?.own(name);
      return !isIndexed.has(name) && !(value instanceof Indexed) && !(value !== undefined && isList(value));
    };
    for (const name of this.histories.keys()) if (!this.replaced.has(name)) this.histories.delete(name);
    // Of two names that could be x⋆, a solution has the first claim.
    const solved = this.program.members.flatMap(({ samples }) => samples.filter(({ isSolution }) => isSolution));
    const first = [...this.defined].filter((name) => solved.some(({ x }) => this.isAt(this.top?.own(name), x)));
    this.spelling = new Spelling(new Set([...first, ...this.defined, ...counters]), {
      single: (name) => !isForEveryN && single(name) && !this.replaced.has(name),
      solutions: (name) => single(name) && this.top?.own(name) instanceof Vector && !this.replaced.has(name),
      counters: (name) => !this.defined.has(name),
    });
    for (const name of counters) this.defined.add(name);
  }

  is(expression: Expression, trait: Trait): boolean {
    return this.seen.get(expression)?.traits.includes(trait) ?? false;
  }

  ran(statement: Statement): boolean {
    return this.executed.has(statement);
  }

  /** Whether the counter is read after the loop. If so, its value comes with that, where the file has a formula for it. */
  keeps(statement: For): { last?: Expression } | undefined {
    if (!this.kept.has(statement)) return undefined;
    const [, last, other] = statement.loop.parts;
    const isSteady = ![...this.replaced].some((label) => mentions(last, label.replace(/\[.*/, '')));
    return !other && isSteady && !this.skipped.has(statement) ? { last } : {};
  }

  /** Whether the name of a counter also means something after its loop. */
  outlives(counter: string): boolean {
    return this.replaced.has(counter) || [...this.kept].some(({ loop }) => loop.name.name === counter);
  }

  /** Whether a name holds one point throughout, which the file puts in the domain of each term of `sum`. */
  isPlaced(point: Expression, sum: Expression): boolean {
    const [x, own] = [point, sum].map((part) => this.seen.get(part));
    const isSteady = (part: Expression): boolean =>
      part.kind === 'name' && !this.replaced.has(part.name) && !this.counterNames.has(part.name);
    const members = isSteady(point) && isSteady(sum) && own?.last instanceof Sum ? [...own.last.terms.keys()] : [];
    const has = ({ kind, samples }: Member): boolean =>
      !kind.hasRestrictedDomain || samples.some((sample) => sample.isPlaced && this.isAt(x?.last, sample.x));
    return members.length > 0 && members.every(has);
  }

  /** Whether it gave a new value to a name that had one. An objective does so through a function that it calls. */
  replaces(statement: Statement): boolean {
    return this.replacing.has(statement);
  }

  get hasReplacements(): boolean {
    return this.replacing.size > 0;
  }

  /** Whether the theorem gives the point of this name by arithmetic on other points and on gradients. */
  isExplicit(label: string): boolean {
    return this.explicit.has(label) && !this.hasReplacements;
  }

  /** The name that holds this mixing matrix throughout, if one does. */
  nameOfMatrix(matrix: Mixing): string | undefined {
    return [...this.defined].find((name) => this.top?.own(name) === matrix && !this.replaced.has(name));
  }

  /** The name that holds this list throughout, if one does. */
  nameOfList(list: readonly Vector[]): string | undefined {
    const { named } = this.program;
    const holds = (stem: string): boolean =>
      !this.replaced.has(stem) &&
      !named.has(`${stem}[${list.length + 1}]`) &&
      list.every((x, at) => this.isAt(named.get(`${stem}[${at + 1}]`), x));
    return [...this.lists].find(holds);
  }

  /** The name of a vector at the end of the file. Of several, one that the objective has comes first. */
  nameOf(vector: Vector): string | undefined {
    const { named, nameOf } = this.program;
    const stem = (label: string): string => label.replace(/\[.*/, '');
    const isSteady = (label = ''): boolean => named.has(label) && !this.histories.has(stem(label));
    const own = [...named].find(([label, x]) => this.measured.has(stem(label)) && this.isAt(x, vector));
    return [own?.[0], nameOf(vector)].find(isSteady);
  }

  /** Which name has held a vector for a time, and its place among that name's values, followed by its place in a list. */
  turnOf(vector: Vector): [name: string, indices: number[]] | undefined {
    for (const [name, values] of this.histories)
      for (const [turn, value] of values.entries()) {
        if (this.isAt(value, vector)) return [name, [turn]];
        const at = Array.isArray(value) ? value.findIndex((item) => this.isAt(item, vector)) : -1;
        if (at >= 0) return [name, [turn, at + 1]];
      }
    return undefined;
  }

  hasHeldList(name: string): boolean {
    return this.lists.has(name);
  }

  isOwnName(name: string): boolean {
    return this.defined.has(name);
  }

  /** The expression that a parameter was given in place of its own. */
  givenFor(name: string): Expression | undefined {
    const text = this.given.get(name);
    return text === undefined ? undefined : new ExpressionParser(text).alone();
  }

  /** The member that a call of a class made, if it made only one. */
  memberOf(call: Call): Member | undefined {
    const { last, count } = this.seen.get(call) ?? {};
    return count === 1 && last instanceof Sum ? [...last.terms.keys()][0] : undefined;
  }

  builtInOf(call: Call): BuiltInCall | undefined {
    const { callee } = call;
    if (callee.kind !== 'name' || callee.name === 'pi' || callee.name === 'π') return undefined;
    const routine = builtIn(callee.name, this.world);
    if (!(routine instanceof Routine)) return undefined;
    const found = this.seen.get(callee)?.last;
    const isHidden = !(found instanceof Routine && !found.isOwn && found.name === routine.name);
    if (isHidden && (found !== undefined || this.defined.has(callee.name))) return undefined;
    const { positional, named } = withShorthand(call, routine.takes);
    const { names } = routine.takes;
    const entries = [
      ...positional.map((argument, at) => [names[at] ?? at, argument]),
      ...named.map(([{ name }, argument]) => [argumentName(name), argument]),
    ];
    const given = Object.fromEntries(entries);
    // A call that was never evaluated may lack an argument.
    const needed = 'needed' in routine.takes ? (routine.takes.needed as string[]) : [];
    return (entries.length < 1 && /^m(in|ax)$/.test(routine.name)) || needed.some((name) => !given[name])
      ? undefined
      : { name: routine.name, given };
  }

  protected override values(expression: Expression, scope: Scope): Value {
    const value = super.values(expression, scope);
    const earlier = this.seen.get(expression);
    const traits = traitsOf(value).filter((trait) => earlier?.traits.includes(trait) ?? true);
    this.seen.set(expression, { traits, last: value, count: (earlier?.count ?? 0) + 1 });
    if (expression.kind === 'name') this.noteRead(expression.name, value, scope);
    if (expression.kind === 'call' && value instanceof Vector) this.notePart(expression, value);
    if (expression.kind === 'binary' && expression.mark === '*') this.noteExchange(expression, value);
    return value;
  }

  protected override execute(statement: Statement, scope: Scope): Value | undefined {
    const outer = [this.current, this.isAtTop] as const;
    [this.current, this.isAtTop] = [statement, scope.isTop];
    this.executed.add(statement);
    if (scope.isTop) this.top = scope;
    const targets =
      statement.kind === 'assign' ? statement.targets : statement.kind === 'param' ? [statement.name] : [];
    const names = targets.flatMap((target) => (target.kind === 'name' && target.name !== '_' ? target.name : []));
    for (const name of names.filter((own) => scope.own(own) !== undefined)) this.noteReplaced(name);
    const { replacements } = this;
    const returned = statement.kind === 'for' ? this.counted(statement, scope) : super.execute(statement, scope);
    if (statement.kind === 'maximize' && this.replacements > replacements) this.replacing.add(statement);
    for (const name of names) {
      this.noteValue(name, scope.own(name));
      if (scope.isTop && !this.histories.get(name)?.push(scope.own(name))) this.histories.set(name, [scope.own(name)]);
    }
    [this.current, this.isAtTop] = outer;
    return returned;
  }

  protected override assignAt(name: string, key: string, value: Value, scope: Scope): void {
    const family = scope.find(name);
    if (family instanceof Indexed && family.entries.has(key)) this.noteReplaced(`${name}[${key}]`);
    super.assignAt(name, key, value, scope);
    this.noteValue(`${name}[${key}]`, value);
  }

  private counted(statement: For, scope: Scope): Value | undefined {
    const { name } = statement.loop.name;
    const before = scope.own(name);
    const returned = super.execute(statement, scope);
    const value = scope.own(name);
    if (value === before) this.skipped.add(statement);
    else this.left.set(statement, { scope, value });
    return returned;
  }

  private noteRead(name: string, value: Value, scope: Scope): void {
    for (const [statement, own] of this.left) {
      const isLeft = statement.loop.name.name === name && own.value === value;
      if (isLeft && (scope === own.scope || scope.own(name) === undefined)) this.kept.add(statement);
    }
  }

  private isAt(value: unknown, x: Vector): boolean {
    const { unknowns } = this.program;
    return value instanceof Vector && unknowns.resolve(value).equals(unknowns.resolve(x));
  }

  private noteReplaced(label: string): void {
    this.replacements++;
    this.replacing.add(this.current as Statement);
    this.replaced.add(label);
  }

  private noteValue(label: string, value: unknown): void {
    if (!this.isAtTop) return;
    if (Array.isArray(value)) this.lists.add(label);
    if (value instanceof Num && value.isRounded) this.roundedNames.set(label, value.exact);
    const made = this.current?.kind === 'assign' && this.current.value;
    if (value instanceof Vector && made && this.isArithmetic(made)) this.explicit.add(label);
    if (value instanceof Scalar && made && made.kind === 'call' && this.builtInOf(made)?.name === 'unknown')
      this.unknownNames.set(value.values.newest, label);
  }

  private isArithmetic(part: Expression): boolean {
    const isPlain = (call: Call): boolean =>
      !this.is(call, 'varying') ||
      ['grad', 'sum', 'mean'].includes(this.builtInOf(call)?.name ?? '') ||
      this.is(call.callee, 'everywhere');
    if (!this.arithmetic.has(part))
      this.arithmetic.set(
        part,
        [...nodesOf(part)].every((node) => node.kind !== 'call' || (this.seen.has(node) && isPlain(node))),
      );
    return this.arithmetic.get(part) as boolean;
  }

  private noteExchange({ left, right }: Record<'left' | 'right', Expression>, product: Value): void {
    const [matrix, list] = [left, right].map((part) => this.seen.get(part)?.last);
    if (!(matrix instanceof Mixing && list && isList(list) && isList(product))) return;
    const [given, after] = [list, product].map((items) => items.map((item) => asVector(item, 'an entry')));
    const mean = given.reduce((sum, x) => sum.plus(x)).times(Num.of(given.length).inverse());
    this.exchanges.push({ matrix, given, deviations: after.map((x) => x.minus(mean)) });
  }

  private notePart({ callee, positional }: Call, vector: Vector): void {
    const [routine, partition, block, of] = [callee, ...positional].map((part) => this.seen.get(part)?.last);
    const isBlock = routine instanceof Routine && !routine.isOwn && routine.name === 'block';
    if (isBlock && partition && block instanceof Num && of instanceof Vector)
      this.parts.push({ partition, block: block.whole('a block'), of, vector });
  }
}

function isSame(first: Program, second: Program): boolean {
  const [a, b] = [first, second].map(({ objective, conditions, matrices, basis }) => {
    const formulas: Formula[] = [objective, ...conditions, ...matrices.flatMap(({ rows }) => rows.flat())];
    return JSON.stringify(
      [basis, [...new Set(formulas.map(({ form }) => form))], formulas.map(({ vectors, values }) => [vectors, values])],
      (_, value) => (value?.denominator ? toText(value) : value),
    );
  });
  return a === b && first.vectors.every((vector, at) => vector.equals(second.vectors[at]));
}

/**
 * `program` is what the source means, at one N if the theorem is about every N. The names get indices where that is
 * seen to leave it as it is.
 */
export function settingOf(
  source: string,
  set: Readonly<Record<string, string>>,
  program: Program,
  isForEveryN = false,
): Setting {
  const statements = new Parser(source).file();
  const N = program.parameters.flatMap(({ name, text }) =>
    isForEveryN && name === 'N' ? [[name, text] as const] : [],
  );
  const given = givenParameters(new Map([...Object.entries(set), ...N]), parameterNames(statements));
  try {
    const setting = new Setting(indexed(statements, isForEveryN), given, program.rounded, isForEveryN);
    if (isSame(setting.program, program)) return setting;
  } catch (error) {
    if (!(error instanceof LanguageError)) throw error;
  }
  return new Setting(statements, given, program.rounded, isForEveryN);
}
