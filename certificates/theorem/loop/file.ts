// A problem file as an opening, a round and an ending.
import { fault } from '../../../language/errors.js';
import { givenParameters, parameterNames } from '../../../language/evaluate/evaluate.js';
import { parse } from '../../../language/syntax/parse.js';
import type { Expression, Statement } from '../../../language/syntax/syntax.js';

export interface LoopFile {
  readonly set: ReadonlyMap<string, string>;
  readonly opening: readonly Statement[];
  readonly round: Extract<Statement, { kind: 'for' }>;
  readonly ending: readonly Statement[];
}

/** Whether some operand of this arithmetic passes the test, and the first that does. */
export function operand(part: Expression, test: (part: Expression) => boolean): Expression | undefined {
  if (test(part)) return part;
  if (part.kind === 'unary') return operand(part.operand, test);
  return part.kind === 'binary' ? (operand(part.left, test) ?? operand(part.right, test)) : undefined;
}

export const endsAtN = (parts: readonly Expression[]): boolean =>
  parts.length > 1 &&
  operand(parts[parts.length - 1], (part) => part.kind === 'name' && part.name === 'N') !== undefined;

/** The comprehension of a call such as min(… for j = a:N + c). */
export function overAllRounds(part: Expression, callee = 'min'): Extract<Expression, { kind: 'each' }> | undefined {
  if (part.kind !== 'call' || part.callee.kind !== 'name' || part.callee.name !== callee) return undefined;
  const [each] = part.positional;
  const isAlone = part.positional.length === 1 && part.named.length === 0 && each.kind === 'each';
  return isAlone && each.loops.length === 1 && !each.filter && endsAtN(each.loops[0].parts) ? each : undefined;
}

function within(statements: readonly Statement[]): Statement[] {
  return statements.flatMap((statement) => {
    if (statement.kind === 'if') return within([...statement.yes, ...statement.no]);
    return 'body' in statement ? [statement, ...within(statement.body)] : statement;
  });
}

/** An assignment to an entry inside a function, which is the only way for a call to change the file's names. */
export const outerWrite = ({ opening, round, ending }: LoopFile): Statement | undefined =>
  within([...opening, round, ...ending])
    .flatMap((statement) => (statement.kind === 'function' ? within(statement.body) : []))
    .find((statement) => statement.kind === 'assign' && statement.targets.some(({ kind }) => kind === 'index'));

export function readLoop(source: string, set: ReadonlyMap<string, string>): LoopFile {
  const statements = parse(source);
  const at = statements.findLastIndex((statement) => statement.kind === 'for' && endsAtN(statement.loop.parts));
  const round = statements[at];
  if (round?.kind !== 'for')
    throw fault(
      'a proof for every N needs a loop outside any block whose range ends at N, such as for k = 0:N-1; write one, or state a bound for a single run, with pepcert prove --claim',
      (statements.find(({ kind }) => kind === 'for') ?? statements.at(-1))?.place,
    );
  const opening = statements.slice(0, at);
  if (!parameterNames(opening).includes('N'))
    throw fault(
      'a proof for every N needs N to be a parameter; declare it before the loop, as in param N = 5',
      round.place,
    );
  const given = givenParameters(set, parameterNames(statements));
  if (given.has('N')) throw fault('the bound is for every N, so N cannot be set; leave that out');
  return { set: given, opening, round, ending: statements.slice(at + 1) };
}
