// What a theorem must suppose because a function or an operator is used where it may have no value.
import type { Assumption } from '../../../../language/model/program.js';
import type { Expression, Loop, Statement } from '../../../../language/syntax/syntax.js';
import { mentions, nodesOf } from './indexed.js';
import type { Setting } from './setting.js';

/** Such as x[k] ∈ C, for each value of the counters. */
export interface Membership {
  readonly claim: Expression;
  readonly loops: readonly Loop[];
}

type Node = Expression | Statement;

/** Each call with the loops that it is within. It has none if it is in a branch or a function. */
function* callsOf(part: unknown, loops?: readonly Loop[]): Generator<[call: Node, loops?: readonly Loop[]]> {
  if (typeof part !== 'object' || part === null) return;
  const node = part as Node;
  if (node.kind === 'call') yield [node, loops];
  const isHidden = ['if', 'choice', 'function'].includes(node.kind) || (node.kind === 'each' && node.filter);
  const own = node.kind === 'for' ? [node.loop] : node.kind === 'each' ? node.loops : [];
  for (const inner of Object.values(part)) yield* callsOf(inner, loops && !isHidden ? [...loops, ...own] : undefined);
}

/** The terms of a sum that are not defined everywhere. */
function partialTerms(sum: Expression, setting: Setting): Expression[] {
  if (setting.is(sum, 'everywhere') || !(setting.is(sum, 'function') || setting.is(sum, 'operator'))) return [];
  const isSum = sum.kind === 'binary' && sum.mark === '+';
  return isSum ? [sum.left, sum.right].flatMap((term) => partialTerms(term, setting)) : [sum];
}

const hasCall = (part: unknown): boolean => [...nodesOf(part)].some(({ kind }) => kind === 'call');

/** One for each call of the statements on a line. Nothing, if one has no point that can be named. */
function membershipsOn(line: number, setting: Setting): Membership[] | undefined {
  const statements = [...nodesOf(setting.statements)].filter(
    (node) =>
      ['assign', 'assume', 'maximize', 'return', 'do'].includes(node.kind) &&
      [...nodesOf(node)].some(({ place }) => place.line === line),
  );
  const nodes = new Set(nodesOf(statements));
  const claims: Membership[] = [];
  for (const [call, loops] of callsOf(setting.statements, [])) {
    if (call.kind !== 'call' || !nodes.has(call)) continue;
    if (!loops) return undefined;
    const builtIn = setting.builtInOf(call);
    if (builtIn && builtIn.name !== 'grad' && builtIn.name !== 'subgrad') continue;
    const [sum, x] = (builtIn ? [builtIn.given.f, builtIn.given.x] : [call.callee, call.positional[0]]) as Expression[];
    if (!setting.is(sum, 'function') && !setting.is(sum, 'operator')) return undefined;
    for (const term of partialTerms(sum, setting).filter((own) => !setting.isPlaced(x, own))) {
      if (hasCall(x)) return undefined;
      const claim: Expression = { kind: 'comparison', sides: [x, term], marks: ['in'], place: call.place };
      claims.push({ claim, loops: loops.some(({ name }) => mentions(claim, name.name)) ? loops : [] });
    }
  }
  return claims.length > 0 ? claims : undefined;
}

/** What the assumptions about domains say. Nothing, if some of their points have no lasting names. */
export function membershipsOf(setting: Setting, assumptions: readonly Assumption[]): Membership[] | undefined {
  const lines = assumptions.flatMap(({ kind, line }) => (kind === 'domain' || kind === 'value' ? line : []));
  const all = lines.map((line) => (setting.hasReplacements ? undefined : membershipsOn(line, setting)));
  return all.every((own) => own !== undefined) ? all.flat() : undefined;
}
