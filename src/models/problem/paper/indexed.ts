// A paper gives each name one meaning. So a name that a loop sets on each pass gets the loop's counter as its index.
import type { Expression, Index, Name, Statement } from '../../../../language/syntax/syntax.js';

export type For = Extract<Statement, { kind: 'for' }>;

/** Every node of the syntax, from the outside in. */
export function* nodesOf(part: unknown): Generator<Expression | Statement> {
  if (typeof part !== 'object' || part === null) return;
  if ('kind' in part) yield part as Expression | Statement;
  for (const [key, inner] of Object.entries(part)) if (key !== 'place') yield* nodesOf(inner);
}

export const mentions = (part: unknown, name: string): boolean =>
  [...nodesOf(part)].some((node) => node.kind === 'name' && node.name === name);

const sets = (node: Expression | Statement, name: string): boolean =>
  node.kind === 'assign' && node.targets.some((target) => target.kind === 'name' && target.name === name);

/** A copy in which `name` has the index `at`. The names of arguments, as in `convex(mu = …)`, stay. */
function withIndex<T>(part: T, name: string, at: Expression): T {
  if (typeof part !== 'object' || part === null) return part;
  if (Array.isArray(part)) return part.map((item) => withIndex(item, name, at)) as T;
  const node = part as unknown as Expression;
  if (node.kind === 'name')
    return node.name === name ? ({ kind: 'index', of: node, indices: [at], place: node.place } as T) : part;
  if (node.kind === 'each' && node.loops.some((loop) => loop.name.name === name)) return part;
  const copy = Object.fromEntries(Object.entries(part).map(([key, inner]) => [key, withIndex(inner, name, at)]));
  if (node.kind === 'call') copy.named = node.named.map(([own, given]) => [own, withIndex(given, name, at)]);
  return copy as T;
}

/** An expression as a sum of a whole number and the rest, if there is any. */
function split(part: Expression): [rest: Expression | undefined, whole: number] {
  if (part.kind === 'number' && /^\d{1,9}$/.test(part.text)) return [undefined, Number(part.text)];
  if (part.kind === 'unary' && part.mark === '-' && part.operand.kind === 'number') {
    const [rest, whole] = split(part.operand);
    if (!rest) return [undefined, -whole];
  }
  if (part.kind !== 'binary' || (part.mark !== '+' && part.mark !== '-')) return [part, 0];
  const [rest, whole] = split(part.right);
  if (rest) return [part, 0];
  const [left, own] = split(part.left);
  return [left, part.mark === '+' ? own + whole : own - whole];
}

function plus(part: Expression, shift: number): Expression {
  const [[left, own], { place }] = [split(part), part];
  const whole = own + shift;
  const right: Expression = { kind: 'number', text: String(Math.abs(whole)), place };
  if (!left) return whole < 0 ? { kind: 'unary', mark: '-', operand: right, place } : right;
  return whole === 0 ? left : { kind: 'binary', mark: whole < 0 ? '-' : '+', left, right, place };
}

/** Whether a range starts at a written number. If not, what is carried in has that start as its index, and not 0. */
export const startsAtNumber = ({ loop }: For): boolean => !split(loop.parts[0])[0];

/** Whether something within gives a name of `index` another meaning. */
const captures = (part: unknown, index: Expression): boolean =>
  [...nodesOf(part)]
    .flatMap((node): readonly Expression[] => {
      if (node.kind === 'assign') return node.targets.filter(({ kind }) => kind === 'name');
      return (node.kind === 'for' ? [node.loop] : node.kind === 'each' ? node.loops : []).map(({ name }) => name);
    })
    .some((own) => mentions(index, (own as Name).name));

/** Whether a function or a loop's counter has the name, so that it does not mean one thing all through the file. */
function isScoped(statements: readonly Statement[], name: string): boolean {
  return [...nodesOf(statements)].some(
    (node) =>
      (node.kind === 'function' && mentions(node, name) && !node.parameters.some((own) => own.name === name)) ||
      (node.kind === 'for' && node.loop.name.name === name),
  );
}

/**
 * If one line of the loop sets the name, and at most one before it. A value that is carried in starts at index 0, as in
 * a figure. For every N the last index is N, as in the proof of a rate.
 */
function indexedIn(
  statements: readonly Statement[],
  at: number,
  name: string,
  isForEveryN: boolean,
): readonly Statement[] {
  const loop = statements[at] as For;
  const { name: k, parts } = loop.loop;
  const line = loop.body.findIndex((statement) => sets(statement, name));
  const setting = loop.body[line] as Extract<Statement, { kind: 'assign' }>;
  const [before, after] = [statements.slice(0, at), statements.slice(at + 1)];
  const count = (part: unknown): number => [...nodesOf(part)].filter((node) => sets(node, name)).length;
  const starts = count(before);
  if (isScoped(statements, name) || starts > 1 || count(statements) !== 1 + starts) return statements;
  if (captures(loop.body, k) || captures([loop, after], parts[1])) return statements;
  const [[, first], [to, last]] = parts.map(split);
  if (isForEveryN && !(to?.kind === 'name' && to.name === 'N')) return statements;
  // What the index of the value that a pass makes is ahead of its counter.
  const ahead = isForEveryN ? -last : starts === 0 ? 0 : startsAtNumber(loop) ? 1 - first : 1;
  const [old, next] = [plus(k, ahead - 1), plus(k, ahead)];
  const outsideFunctions = (list: readonly Statement[], index: Expression): Statement[] =>
    list.map((statement) => (statement.kind === 'function' ? statement : withIndex(statement, name, index)));
  const body = [
    ...outsideFunctions(loop.body.slice(0, line), old),
    {
      ...setting,
      targets: withIndex<readonly (Name | Index)[]>(setting.targets, name, next),
      value: withIndex(setting.value, name, old),
    },
    ...outsideFunctions(loop.body.slice(line + 1), next),
  ];
  return [
    ...outsideFunctions(before, plus(parts[0], ahead - 1)),
    { ...loop, body },
    ...outsideFunctions(after, plus(parts[1], ahead)),
  ];
}

/** The caller evaluates the result, and keeps it only if it is the same problem. */
export function indexed(statements: readonly Statement[], isForEveryN: boolean): readonly Statement[] {
  let result = statements;
  for (const [at, statement] of statements.entries()) {
    if (statement.kind !== 'for' || statement.loop.parts.length !== 2) continue;
    const targets = statement.body.flatMap((inner) => (inner.kind === 'assign' ? inner.targets : []));
    for (const name of new Set(targets.flatMap((target) => (target.kind === 'name' ? target.name : []))))
      if (name !== '_') result = indexedIn(result, at, name, isForEveryN);
  }
  return result;
}
