// A theorem's statement as it is read in one case: the symbols, the domain that the conditions give them, and the bound.

import type { Ratio } from '../../../language/algebra/ratio.js';
import { ratioOf } from '../../../language/algebra/symbolic.js';
import { fault, LanguageError } from '../../../language/errors.js';
import { givenParameters, parameterNames } from '../../../language/evaluate/evaluate.js';
import type { ExpressionEvaluator } from '../../../language/evaluate/evaluate-expression.js';
import { Scope } from '../../../language/evaluate/scope.js';
import { asNumber, SIGNS } from '../../../language/evaluate/values.js';
import type { Meter } from '../../../language/limits.js';
import type { World } from '../../../language/model/world.js';
import { Num } from '../../../language/numbers/number.js';
import { parse } from '../../../language/syntax/parse.js';
import type { Expression, Name, Statement } from '../../../language/syntax/syntax.js';
import { tokenise } from '../../../language/syntax/tokens.js';
import { Indeterminates } from './indeterminates.js';
import type { Claim, Fact } from './proof.js';
import { expressionOf, linksOf, operandsOf, quoted, Region } from './region.js';

/** Is told of each region before its conditions are read. A search puts its prover there. */
export type OnRegion = (region: Region) => void;

export const RESERVED = ['pi', 'π', 'sqrt', 'exp', 'log', 'cos', 'sin'];

/** The other built-in names that give numbers. A reader of a bound takes them to have their usual meaning. */
const OF_NUMBERS = ['abs', 'min', 'max', 'floor', 'ceil', 'sum', 'prod', 'mean', 'length', 'Inf'];

const namesIn = (part: Expression): string[] =>
  part.kind === 'name' ? [part.name] : operandsOf(part).flatMap(namesIn);

export class Setting {
  readonly statements: readonly Statement[];
  /** The parameters that have given values. */
  readonly set: ReadonlyMap<string, string>;
  /** The parameters that the conditions name, as they are declared. N is never among them. */
  readonly symbols: readonly string[];
  readonly indeterminates = new Indeterminates();

  /** `cases` are the conditions of this case. `N` is given for one of the runs that an induction leaves out. */
  constructor(
    readonly claim: Claim,
    readonly meter: Meter,
    readonly cases: readonly string[] = [],
    readonly N?: number,
  ) {
    meter.charge([claim.problem.source, ...claim.forAll, ...cases].reduce((sum, { length }) => sum + length, 0));
    this.statements = parse(claim.problem.source);
    const declared = parameterNames(this.statements);
    const given = givenParameters(new Map(Object.entries(claim.problem.set)), declared);
    const named = claim.forAll.flatMap(linksOf).flatMap(({ left, right }) => [left, right].flatMap(namesIn));
    this.symbols = [...new Set(declared)].filter((name) => name !== 'N' && named.includes(name));
    const twice = this.symbols.find((name) => given.has(name));
    if (twice) throw fault(`${twice} is given a value, and a condition makes it a symbol; keep one of the two`);
    const builtIn = this.symbols.find((name) => RESERVED.includes(name));
    if (builtIn)
      throw fault(`${builtIn} has a meaning in every formula, so it cannot be a symbol; rename the parameter`);
    const stray = named.find((name) => !declared.includes(name) && name !== 'pi' && name !== 'π');
    if (stray)
      throw fault(
        `a condition names ${stray}, which is no parameter; the parameters are ${declared.join(', ') || 'none'}`,
      );
    if (claim.from === undefined ? named.includes('N') && !given.has('N') : given.has('N') || !declared.includes('N'))
      throw fault(
        claim.from === undefined
          ? 'a condition names N, so N must be given a value, or the theorem must be for every N'
          : 'a theorem for every N needs a parameter N that is given no value',
      );
    this.set = N === undefined ? given : new Map([...given, ['N', String(N)]]);
    // Their ranks follow the file, so that formulas read in its order.
    for (const name of this.symbols) this.indeterminates.named(name);
  }

  get isForEveryN(): boolean {
    return this.claim.from !== undefined && this.N === undefined;
  }

  /** The N of a single run, if it is given in digits. */
  get fixedN(): Num | undefined {
    const text = this.set.get('N')?.trim() ?? '';
    return /^\d{1,9}$/.test(text) ? Num.of(Number(text)) : undefined;
  }

  within(condition: string): Setting {
    return new Setting(this.claim, this.meter, [...this.cases, condition], this.N);
  }

  at(N: number): Setting {
    return new Setting(this.claim, this.meter, this.cases, N);
  }

  /** The domain, with these facts. A condition `symbol == formula` gives the symbol that value. */
  region(facts: readonly Fact[] = [], onRegion?: OnRegion): Region {
    const region = new Region(this.meter, this.indeterminates);
    const conditions = [...this.claim.forAll, ...this.cases];
    const definitions = new Map<string, Expression>();
    for (const { left, right, signs } of conditions.flatMap(linksOf)) {
      const isDefined = (side: Expression, other: Expression): side is Name =>
        side.kind === 'name' &&
        this.symbols.includes(side.name) &&
        !definitions.has(side.name) &&
        !leadsTo(other, side.name, definitions);
      if (signs !== SIGNS['==']) continue;
      if (isDefined(left, right)) definitions.set(left.name, right);
      else if (isDefined(right, left)) definitions.set(right.name, left);
    }
    const values = new Map<string, Num | undefined>();
    const numberFor = (name: string): Num | undefined => {
      const definition = definitions.get(name);
      // Its names come first, so that a chain of definitions does not nest their formulas on the stack.
      for (const other of definition ? namesIn(definition) : []) region.names(other);
      if (definition) return region.granted(definition);
      return name === 'N' && !this.isForEveryN ? this.fixedN : region.symbol(name, name === 'N');
    };
    region.names = (name) => {
      if (!values.has(name) && (name === 'N' || this.symbols.includes(name))) values.set(name, numberFor(name));
      return values.get(name);
    };
    if (this.isForEveryN) region.assume(`N >= ${this.claim.from}`);
    for (const condition of conditions)
      withText(`the condition ${quoted(condition)}`, () => region.assume(condition, 'granted'));
    onRegion?.(region);
    for (const fact of facts) region.learn(fact);
    return region;
  }

  /** The parameters that are symbols, with N if it is free. */
  parametersIn(region: Region): Map<string, Num> {
    return new Map(
      [...this.symbols, ...(this.isForEveryN ? ['N'] : [])].map((name) => [name, region.names(name) as Num]),
    );
  }

  /** The bound, with the names that the file ends with. It may only look at numbers, so it adds nothing to the problem. */
  boundIn(evaluator: ExpressionEvaluator, world: World, scope: Scope): Ratio {
    const hidden = [this.claim.bound, ...this.claim.forAll]
      .flatMap(tokenise)
      .find(({ text }) => [...RESERVED, ...OF_NUMBERS].includes(text) && scope.find(text) !== undefined);
    if (hidden) throw fault(`the theorem names ${hidden.text}, and the file gives that another meaning; rename it`);
    const { onCall } = world;
    world.onCall = () => {
      throw fault('it calls a function or an operator of the problem, and must be a number');
    };
    const expression = expressionOf(this.claim.bound);
    const bound = withText(`the claim ${quoted(this.claim.bound)}`, () =>
      asNumber(
        world.asRule(() => evaluator.value(expression, new Scope(scope))),
        'it',
      ),
    );
    world.onCall = onCall;
    return ratioOf(bound);
  }
}

/** Whether the formula's value depends on the name. */
function leadsTo(part: Expression, name: string, definitions: ReadonlyMap<string, Expression>): boolean {
  const seen = new Set(namesIn(part));
  for (const other of seen)
    for (const next of definitions.has(other) ? namesIn(definitions.get(other) as Expression) : []) seen.add(next);
  return seen.has(name);
}

/** A place in a text that is not the file would be taken for a line of the file. */
function withText<T>(what: string, work: () => T): T {
  try {
    return work();
  } catch (error) {
    if (error instanceof LanguageError) [error.message, error.place] = [`in ${what}: ${error.message}`, undefined];
    throw error;
  }
}
