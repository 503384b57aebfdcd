// A class as the file writes it. A claim is read at the end of the file, where its names may hold something else.

import type { Expression, Statement } from '../../../language/syntax/syntax.js';
import type { Token } from '../../../language/syntax/tokens.js';
import { restOfStatement, writtenText } from '../problem/statement.js';

const nameOf = (target: Expression): string[] =>
  target.kind === 'index' ? nameOf(target.of) : target.kind === 'name' ? [target.name] : [];

/** Every name that a block gives a value, at any depth. */
const setIn = (block: readonly Statement[]): string[] =>
  block.flatMap((statement) => {
    if (statement.kind === 'assign') return statement.targets.flatMap(nameOf);
    if (statement.kind === 'if') return setIn([...statement.yes, ...statement.no]);
    if (statement.kind === 'for') return [statement.loop.name.name, ...setIn(statement.body)];
    if (statement.kind !== 'function') return [];
    return [...[statement.name, ...statement.parameters].map(({ name }) => name), ...setIn(statement.body)];
  });

/** The entries that a function may set, and the functions themselves, which see outer names as they are when called. */
const ofFunctions = (block: readonly Statement[], isInside = false): string[] =>
  block.flatMap((statement) => {
    if (statement.kind === 'function') return [statement.name.name, ...ofFunctions(statement.body, true)];
    if (statement.kind === 'if') return ofFunctions([...statement.yes, ...statement.no], isInside);
    if (statement.kind === 'for') return ofFunctions(statement.body, isInside);
    if (statement.kind !== 'assign' || !isInside) return [];
    return statement.targets.filter(({ kind }) => kind === 'index').flatMap(nameOf);
  });

/** The names that may mean one thing on that line and another at the end of the file. `own` is the line's statement. */
function unsteadyNames(statements: readonly Statement[], own: readonly Token[], line: number): Set<string> {
  const outermost = statements.filter(({ place }) => place.line <= line).length - 1;
  const isCounter = (at: number): boolean =>
    ['for', ','].includes(own[at - 1]?.text) &&
    ['=', 'in'].includes(own[at + 1]?.text) &&
    own.slice(0, at).some(({ text }) => text === 'for');
  const counters = own.filter((_, at) => isCounter(at)).map(({ text }) => text);
  return new Set([...setIn(statements.slice(outermost)), ...ofFunctions(statements), ...counters]);
}

/** The call of a class on that line. If it may be made elsewhere, its arguments are left open. */
export function classText(
  statements: readonly Statement[],
  tokens: readonly Token[],
  name: string,
  line: number,
): string {
  const start = tokens.findIndex((token) => token.line === line);
  const own = restOfStatement(tokens, start);
  const calls = own.flatMap(({ text }, at) => {
    if (text !== name || own[at + 1]?.text !== '(') return [];
    let [last, depth] = [at + 1, 1];
    while (depth > 0) depth += Number(own[++last].text === '(') - Number(own[last].text === ')');
    return [own.slice(at, last + 1)];
  });
  if (new Set(calls.map(writtenText)).size !== 1) return `${name}(…)`;
  const [call] = calls;
  // A function of the file that the line also calls may make one of this class, with other arguments.
  const functions = ofFunctions(statements);
  const isOwnCall = (token: Token, at: number): boolean => functions.includes(token.text) && own[at + 1]?.text === '(';
  if (own.some((token, at) => isOwnCall(token, at) && !call.includes(token))) return `${name}(…)`;
  const unsteady = unsteadyNames(statements, own, line);
  const read = call.filter(({ text }, at) => unsteady.has(text) && call[at + 1]?.text !== '=');
  const names = [...new Set(read.map(({ text }) => text))];
  return writtenText(call) + (names.length > 0 ? `, with ${names.join(', ')} as on line ${line}` : '');
}
