// The interpreter. It runs a problem file from top to bottom, and nothing in the file ever reaches JavaScript.

import { fault, LanguageError, placed } from '../errors.js';
import { beyond, LIMITS, Meter } from '../limits.js';
import { type Parameter, type Program, programOf } from '../model/program.js';
import { Scalar } from '../model/scalar.js';
import { World } from '../model/world.js';
import { Num } from '../numbers/number.js';
import { Rounder, type Rounding } from '../numbers/rounder.js';
import { commentNotes } from '../syntax/lines.js';
import { checkLookAlikes, normalName, shapeOf, spelledOut } from '../syntax/look-alikes.js';
import { Parser } from '../syntax/parse.js';
import { ExpressionParser } from '../syntax/parse-expression.js';
import { nearestName } from '../syntax/spelling.js';
import type { Definition, Expression, Index, Name, Statement } from '../syntax/syntax.js';
import { KEYWORDS, rightToLeftNotes } from '../syntax/tokens.js';
import { assumeComparison, assumeSemidefinite, checkScalar, isPlain } from './assume.js';
import { BUILT_IN_NAMES, ORACLES, shown } from './builtins.js';
import { ExpressionEvaluator } from './evaluate-expression.js';
import { JuliaScope } from './julia-scope.js';
import { Names } from './names.js';
import { Scope } from './scope.js';
import { Extreme, isList, kindOf, Norm, Routine, Several, type Value, wrongKind } from './values.js';

export interface EvaluateOptions {
  /** The rounded numbers of an earlier evaluation, which are checked and then used. */
  readonly rounded?: readonly Rounding[];
  /** Called now and then. It may throw to end the evaluation. */
  readonly checkpoint?: () => void;
}

/** What a problem file means. `set` replaces parameters, each by a number or a list as the language writes them. */
export function evaluate(
  source: string,
  set: ReadonlyMap<string, string>,
  { rounded, checkpoint }: EvaluateOptions = {},
): Program {
  const parser = new Parser(source);
  const notes = [
    ...checkLookAlikes(parser.tokens, [...KEYWORDS, ...BUILT_IN_NAMES]),
    ...commentNotes(source),
    ...rightToLeftNotes(source),
  ];
  const statements = parser.file();
  const given = givenParameters(set, parameterNames(statements));
  const meter = new Meter(checkpoint);
  const world = new World(meter, new Rounder(meter, rounded));
  for (const note of notes) world.notes.add(note);
  return new Evaluator(world, given).run(statements);
}

/** `set` by the names that the file declares. */
export function givenParameters(set: ReadonlyMap<string, string>, declared: readonly string[]): Map<string, string> {
  const given = new Map<string, string>();
  for (const [written, text] of set) {
    const name = normalName(written);
    if (given.has(name)) throw fault(`the parameter ${name} is set twice, in two spellings; keep one`);
    given.set(name, text);
    if (declared.includes(name)) continue;
    const alike = declared.find((other) => shapeOf(other) === shapeOf(name));
    if (alike)
      throw fault(
        `${spelledOut(name)} only looks like the parameter ${spelledOut(alike)}; copy the name from the file`,
      );
    const meant = nearestName(name, declared);
    const known =
      declared.length > 0
        ? `its parameters are ${declared.join(', ')}`
        : `it has none; declare one with param ${name} = …`;
    throw fault(
      `the problem has no parameter ${JSON.stringify(name)}; ${meant ? `did you mean ${meant}? ` : ''}${known}`,
    );
  }
  return given;
}

export const parameterNames = (statements: readonly Statement[]): string[] =>
  statements.flatMap((statement) => (statement.kind === 'param' ? statement.name.name : []));

export class Evaluator extends ExpressionEvaluator {
  private readonly names = new Names();
  private readonly parameters: Parameter[] = [];
  protected objective?: { readonly value: Scalar; readonly line: number };
  private calls = 0;
  /** The loops that are under way at the top level, such as `k = 2`. */
  protected readonly counters: string[] = [];

  constructor(
    world: World,
    private readonly set: ReadonlyMap<string, string | Num>,
  ) {
    super(world);
  }

  run(statements: readonly Statement[], top = new Scope()): Program {
    this.block(statements, top);
    if (!this.objective)
      throw fault(
        'the problem does not say what to measure; end it with a line such as maximize f(x[N]) - f(xs)',
        statements.at(-1)?.place,
      );
    this.misreadings.finish(top, this.objective.line);
    return programOf(this.world, this.names, this.objective, this.parameters);
  }

  /** What a `return` among the statements gave, if one was reached. */
  protected block(statements: readonly Statement[], scope: Scope): Value | undefined {
    for (const statement of statements) {
      try {
        if (this.calls === 0) this.world.line = statement.place.line;
        const returned = this.execute(statement, scope);
        if (returned !== undefined) return returned;
      } catch (error) {
        throw placed(error, statement.place);
      }
    }
    return undefined;
  }

  protected execute(statement: Statement, scope: Scope): Value | undefined {
    switch (statement.kind) {
      case 'return':
        return statement.value ? this.values(statement.value, scope) : new Several([]);
      case 'if':
        return this.block(this.truth(statement.test, scope) ? statement.yes : statement.no, scope);
      case 'for':
        return this.loop(statement, scope);
      case 'param':
        this.declare(statement.name, statement.value, scope);
        break;
      case 'assign':
        this.assign(statement.targets, this.values(statement.value, scope), scope);
        break;
      case 'function':
        this.define(statement, scope);
        break;
      case 'assume':
        this.assume(statement.value, scope);
        break;
      case 'maximize':
        this.misreadings.measuring = scope;
        this.maximise(this.value(statement.value, scope), statement.place.line);
        this.misreadings.measuring = undefined;
        break;
      case 'do': {
        const routine = this.value(statement.call.callee, scope);
        if (!(routine instanceof Routine && routine.isOwn))
          throw fault(
            'the result of this call would be lost; give it a name, as in x = …, or put it after assume. If it is made only for its conditions, write _ = …',
          );
        this.values(statement.call, scope);
      }
    }
    return undefined;
  }

  private loop({ loop, body }: Extract<Statement, { kind: 'for' }>, scope: Scope): Value | undefined {
    const { name } = loop.name;
    const { julia } = scope;
    for (const value of this.range(loop, scope)) {
      // A function's own counter is local, as all its names are.
      if (scope.own(name) !== undefined) scope.checkFree(name);
      scope.julia = new JuliaScope(julia);
      scope.bind(name, value);
      this.misreadings.depth++;
      scope.lock(name, scope.isTop ? 'counted by a loop' : undefined);
      this.counters.push(`${name} = ${shown(value)}`);
      const returned = this.block(body, scope);
      this.counters.pop();
      this.misreadings.depth--;
      scope.julia = julia;
      scope.lock(name, undefined);
      if (returned !== undefined) return returned;
    }
    return undefined;
  }

  private declare({ name, place }: Name, otherwise: Expression, scope: Scope): void {
    if (scope.own(name) !== undefined)
      throw fault(`${name} has a value already; declare a parameter once, before it is used`, place);
    const given = this.set.get(name);
    const value = given === undefined ? this.value(otherwise, scope) : this.givenValue(name, given);
    const rows = isList(value) ? (value.every(isList) ? value : [value]) : [[value]];
    if (rows.reduce((count, row) => count + row.length, 0) > LIMITS.items)
      throw beyond('items in a parameter', LIMITS.items);
    if (!rows.every((row) => row.every(isPlain)))
      throw wrongKind('a parameter', 'a number, a list of numbers or a list of rows of them', value);
    this.misreadings.paired(value);
    scope.bind(name, value);
    scope.lock(name, 'a parameter');
    this.parameters.push({ name, value: value as Parameter['value'], text: shown(value) });
  }

  private givenValue(name: string, text: string | Num): Value {
    if (text instanceof Num) return text;
    try {
      // A theorem prints the value within a sentence, where a comment would read as part of it.
      if (text.includes('#')) throw fault('it has a comment; leave that out');
      return this.value(new ExpressionParser(text).alone(), new Scope());
    } catch (error) {
      if (!(error instanceof LanguageError)) throw error;
      throw new LanguageError(
        error.code,
        `the value given for ${name}, ${JSON.stringify(text.slice(0, 40))}, cannot be used: ${error.message}`,
      );
    }
  }

  private assign(targets: readonly (Name | Index)[], whole: Value, scope: Scope): void {
    const values = whole instanceof Several ? whole.items : [whole];
    if (values.length !== targets.length)
      throw fault(
        `there ${targets.length === 1 ? 'is one name' : `are ${targets.length} names`} on the left, and the right gives ${whole instanceof Several ? kindOf(whole) : 'one value'}`,
      );
    const labels = new Set<string>();
    for (const [at, target] of targets.entries()) {
      // From left to right, so an index sees the names before it.
      const key = target.kind === 'index' ? this.keyOf(target, scope) : undefined;
      const { name } = target.kind === 'index' ? (target.of as Name) : target;
      const label = key === undefined ? name : `${name}[${key}]`;
      const value = values[at] instanceof Num ? this.world.rounder.trimmed(values[at]) : values[at];
      if (label === '_') continue;
      if (labels.has(label)) throw fault(`${label} is given two values at once`, target.place);
      labels.add(label);
      if (key !== undefined && scope.overwrites(name, key)) this.misreadings.overwritten(name, target.place);
      if (key === undefined) scope.assign(name, value);
      else this.assignAt(name, key, value, scope);
      const when = this.counters.length > 0 ? this.counters : [`line ${this.world.line}`];
      if (scope.isTop || (key !== undefined && !this.world.rule))
        this.names.record(label, value, key === undefined ? when : []);
    }
  }

  /** This is the only way for a value to outlive a call, so a class's rule may use it only on its own names. */
  protected assignAt(name: string, key: string, value: Value, scope: Scope): void {
    const earlier = scope.find(name);
    scope.assignAt(name, key, value);
    const family = scope.find(name);
    if (family !== earlier) this.world.rule?.add(family);
    if (!this.world.rule?.has(family)) this.world.checkOutsideRule(`change the outer name ${name}`);
  }

  private define({ name: { name, place }, parameters, body }: Definition, scope: Scope): void {
    const earlier = scope.own(name);
    const isEquation =
      Object.hasOwn(ORACLES, name) && parameters.every((parameter) => scope.find(parameter.name) !== undefined);
    const isRepeated = earlier instanceof Routine && this.counters.length > 0;
    if (isEquation || (earlier !== undefined && !isRepeated))
      throw fault(
        `this would define ${name} anew; for an equation, write assume … == …, and for a new function choose another name`,
      );
    const { julia } = scope;
    const call: Routine['call'] = (positional, named) => {
      if (positional.length !== parameters.length || named.size > 0)
        throw fault(
          `${name}(${parameters.map((parameter) => parameter.name).join(', ')}) takes ${parameters.length} by position, and is given ${positional.length}${named.size > 0 ? ' and some by name' : ''}`,
        );
      if (++this.calls > LIMITS.depth)
        throw beyond(
          'calls inside one another',
          LIMITS.depth,
          'write a loop, or look for a function that calls itself without end',
        );
      const inner = new Scope(scope, new JuliaScope(julia, true));
      for (const [at, parameter] of parameters.entries()) inner.bind(parameter.name, positional[at]);
      const returned = this.block(body, inner);
      this.calls--;
      const lost = returned === undefined ? [...inner.unread] : [];
      this.misreadings.lost(lost, name, place);
      this.misreadings.early(
        [...inner.readEarly].filter((own) => !lost.includes(own)),
        name,
        place,
      );
      return returned ?? new Several([]);
    };
    const takes = { names: parameters.map((parameter) => parameter.name), byPosition: parameters.length };
    scope.assign(name, new Routine(name, call, true, takes));
  }

  private assume(claim: Expression, scope: Scope): void {
    if (claim.kind === 'binary' && claim.mark === '&&') {
      this.assume(claim.left, scope);
      this.assume(claim.right, scope);
    } else if (claim.kind === 'comparison') {
      const sides = claim.sides.map((side) => this.value(side, scope));
      for (const side of sides) this.misreadings.paired(side);
      for (const [k, mark] of claim.marks.entries()) assumeComparison(this.world, mark, sides[k], sides[k + 1]);
    } else if (
      claim.kind === 'call' &&
      claim.callee.kind === 'name' &&
      claim.callee.name === 'psd' &&
      scope.find('psd') === undefined
    ) {
      if (claim.positional.length !== 1 || claim.named.length > 0)
        throw fault('psd takes one matrix, as in psd([[a, b], [b, c]])');
      assumeSemidefinite(this.world, this.value(claim.positional[0], scope));
    } else if (!this.truth(claim, scope)) {
      throw fault('this assumption is false; change the parameters');
    }
  }

  private maximise(value: Value, line: number): void {
    if (this.objective) throw fault(`a problem has one maximize, and line ${this.objective.line} has given it already`);
    if (value instanceof Extreme && value.which === 'max')
      throw fault(
        'the worst of a max is the largest of the worst cases of its terms, which is not one program; maximize each in turn',
      );
    if (!(value instanceof Scalar || value instanceof Extreme)) {
      const remedy = value instanceof Norm ? '; write norm(…)^2, and take the root of the answer' : '';
      throw fault(`what is maximized must be a scalar that depends on the unknowns, and is ${kindOf(value)}${remedy}`);
    }
    const least = value instanceof Scalar ? value : this.world.unknowns.number({ id: 'min', group: 'min' });
    for (const term of value instanceof Extreme ? value.terms : [value]) {
      checkScalar(term);
      if (value instanceof Extreme) this.world.impose('min', '>=', [[term.minus(least)]]);
    }
    this.objective = { value: least, line };
  }
}
