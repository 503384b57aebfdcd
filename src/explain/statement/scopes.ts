// Which names a file sets, which of them change, and which its functions read.
import type { Definition, Expression, Statement } from '../../../language/syntax/syntax.js';
import { namesIn, nodesOf } from '../formula.js';
import type { Observations } from './observer.js';

export const syntaxIn = (part: unknown): (Expression | Statement)[] => nodesOf(part);

/** One place that gives a name a value. An `entry` is of an indexed name. */
export interface Setter {
  readonly name: string;
  readonly by: Statement['kind'] | 'entry';
  readonly isInLoop: boolean;
}

/** Those of the statements' own scope, so not those within their functions. */
export const settersOf = (statements: readonly Statement[], isInLoop = false): Setter[] =>
  statements.flatMap((statement): Setter[] => {
    const { kind } = statement;
    if (kind === 'param' || kind === 'function') return [{ name: statement.name.name, by: kind, isInLoop }];
    if (kind === 'if') return settersOf([...statement.yes, ...statement.no], isInLoop);
    if (kind === 'for')
      return [{ name: statement.loop.name.name, by: kind, isInLoop: true }, ...settersOf(statement.body, true)];
    return (kind === 'assign' ? statement.targets : []).flatMap((target): Setter[] => {
      const [name] = namesIn(target);
      return name === '_' ? [] : [{ name, by: target.kind === 'name' ? kind : 'entry', isInLoop }];
    });
  });

function freeNames(part: unknown): string[] {
  if (typeof part !== 'object' || part === null) return [];
  const node = part as Expression;
  if (node.kind === 'name') return [node.name];
  if (node.kind === 'call') return freeNames([node.callee, node.positional, node.named.map(([, given]) => given)]);
  if (node.kind !== 'each')
    return Object.entries(part).flatMap(([key, own]) => (key === 'place' ? [] : freeNames(own)));
  return node.loops.reduceRight(
    (inner, { name, parts }) => [...freeNames(parts), ...inner.filter((own) => own !== name.name)],
    freeNames([node.item, node.filter]),
  );
}

/**
 * The names that the statements may read before they set them. Those that they surely set are added to `known`.
 * `through` gives the names that a function reads.
 */
export function readFirst(
  statements: readonly Statement[],
  known: Set<string>,
  through: (name: string) => readonly string[] = () => [],
): string[] {
  const read = (part: unknown): string[] =>
    freeNames(part).flatMap((name) => [name, ...through(name)].filter((own) => !known.has(own)));
  const within = (body: readonly Statement[], names: readonly { name: string }[]): string[] =>
    readFirst(body, new Set([...known, ...names.map(({ name }) => name)]), through);
  return statements.flatMap((statement) => {
    if (statement.kind === 'for')
      return [...read(statement.loop.parts), ...within(statement.body, [statement.loop.name])];
    if (statement.kind === 'function') return within(statement.body, statement.parameters);
    if (statement.kind === 'if') {
      const [yes, no] = [new Set(known), new Set(known)];
      const all = [read(statement.test), readFirst(statement.yes, yes, through), readFirst(statement.no, no, through)];
      for (const name of yes) if (no.has(name)) known.add(name);
      return all.flat();
    }
    if (statement.kind !== 'assign') return read(Object.values({ ...statement, place: undefined }));
    const all = read([statement.value, statement.targets.filter(({ kind }) => kind === 'index')]);
    for (const target of statement.targets) if (target.kind === 'name') known.add(target.name);
    return all;
  });
}

export class Scopes {
  /** The names of the file's own scope, and the counters among them. */
  readonly outer: ReadonlySet<string>;
  readonly counters: ReadonlySet<string>;
  /** The counters and the arguments of functions. */
  readonly bound = new Set<string>();
  /** Every name that the file gives a meaning anywhere. */
  readonly all: ReadonlySet<string>;
  /** The plain names of the file's own scope that have more than one value in a run. */
  readonly changing: ReadonlySet<string>;
  /** The names that keep several meanings, since no renaming could tell them apart. */
  readonly mutable = new Set<string>();
  private readonly functions: Definition[];

  /** With `isVerbatim`, no name is renamed. */
  constructor(statements: readonly Statement[], { overwritten, localSequences }: Observations, isVerbatim: boolean) {
    const [setters, nodes] = [settersOf(statements), syntaxIn(statements)];
    const definitions = nodes.filter((node) => node.kind === 'function');
    const nested = new Set(syntaxIn(definitions.map(({ body }) => body)));
    this.functions = definitions.filter((definition) => !nested.has(definition));
    for (const node of nodes) {
      const loops = node.kind === 'for' ? [node.loop] : node.kind === 'each' ? node.loops : [];
      for (const { name } of node.kind === 'function' ? node.parameters : loops.map((loop) => loop.name))
        this.bound.add(name);
    }
    const locals = definitions.flatMap(({ body }) => settersOf(body).map(({ name }) => name));
    this.outer = new Set(setters.map(({ name }) => name));
    this.counters = new Set(setters.flatMap(({ name, by }) => (by === 'for' ? name : [])));
    this.all = new Set([...this.outer, ...locals, ...this.bound]);
    const plain = setters.filter(({ by }) => by !== 'entry');
    const isRepeated = (one: Setter): boolean => plain.some((other) => other !== one && other.name === one.name);
    const changes = plain.filter((one) => isRepeated(one) || (one.isInLoop && one.by !== 'function'));
    this.changing = new Set(changes.map(({ name }) => name));
    // A function that is passed on is called where its name is not seen, so it cannot be given more arguments.
    const callees = new Set(
      nodes.map((node) => (node.kind === 'call' ? node.callee : 'body' in node && 'name' in node && node.name)),
    );
    const passed = nodes.flatMap((node) => (node.kind === 'name' && !callees.has(node) ? node.name : []));
    const redefined = changes.flatMap(({ name, by }) => (by === 'function' ? name : []));
    this.mutable = new Set([
      ...(isVerbatim ? this.all : overwritten),
      ...[...localSequences].filter((name) => this.outer.has(name)),
      ...redefined,
      ...[...new Set([...passed, ...redefined])].flatMap((name) => this.readBy(name)),
    ]);
  }

  /** The changing names that a function of the file reads, itself or through others. They become its arguments. */
  readBy(name: string): string[] {
    const reached = new Set([name]);
    for (const next of reached)
      for (const own of readFirst(
        this.functions.filter((definition) => definition.name.name === next),
        new Set(),
      ))
        reached.add(own);
    return [...reached].filter((own) => own !== name && this.changing.has(own) && !this.mutable.has(own));
  }
}

/** The names whose values may depend on the symbols. */
export function dependentOn(symbols: readonly string[], statements: readonly Statement[]): Set<string> {
  // An argument of a function may be anything.
  const parameters = syntaxIn(statements).map(
    (node) => node.kind === 'function' && symbols.length > 0 && node.parameters,
  );
  const dependent = new Set([...symbols, ...namesIn(parameters)]);
  for (let count = 0; count < dependent.size; ) {
    count = dependent.size;
    for (const statement of statements) {
      if (![...namesIn(statement)].some((name) => dependent.has(name))) continue;
      for (const node of syntaxIn(statement)) {
        const names = namesIn(node.kind === 'each' && node.loops.map(({ name }) => name));
        for (const name of [...names, ...settersOf([node as Statement]).map((own) => own.name)]) dependent.add(name);
      }
    }
  }
  return dependent;
}
