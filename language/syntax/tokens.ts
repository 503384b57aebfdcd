import { fault, type Place } from '../errors.js';
import { beyond, LIMITS } from '../limits.js';
import { foreignRemedy } from './foreign.js';
import { type Line, linesOf, withComments } from './lines.js';
import { codeOf, normalName } from './look-alikes.js';

export { linesOf };

export interface Token extends Place {
  readonly kind: 'number' | 'name' | 'mark' | 'end of line' | 'end of file';
  readonly text: string;
  /** The text as the file spells it. */
  readonly written: string;
  /** A comment or the start of a line counts as a space. */
  readonly isAfterSpace: boolean;
}

export const KEYWORDS = new Set(
  'param for in end if elseif else function return assume maximize true false'.split(' '),
);
const SPELLINGS: Record<string, string> = {
  '≤': '<=',
  '≥': '>=',
  '≠': '!=',
  '**': '^',
  '−': '-',
  '–': '-',
  '∈': 'in',
  maximise: 'maximize',
};
export const NUMBER = /(?:\d+(?:\.\d*)?|\.\d+)(?:[eE][+\-−]?\d+)?/u;
export const NAME = /[\p{L}_][\p{L}\p{M}\d_₀-₉′]*/u;
const MARK = /[-+*/]=(?!=)|\*\*|<=|>=|==|!=|~=|&&|\|\||\/\/|\S/u;
const TOKEN = new RegExp(`(\\s*)(?:(${NUMBER.source})|(${NAME.source})|(${MARK.source}))`, 'uy');
const MARKS = new Set('+ - * / ^ % < <= > >= == != = && || ! ? : , ; ( ) [ ] in'.split(' '));
/** A line goes on after these. */
const CONTINUES = new Set('+ - * / ^ % < <= > >= == != = && || ? : ,'.split(' '));
/** Text that reads one way and runs another has no place in the statement of a theorem. */
const INVISIBLE = /[^\P{Cc}\t]|[\u202A-\u202E\u2066-\u2069]/u;
/** The same in code, where the Ogham space would pass for a minus sign. */
const UNSEEN = /[\p{Default_Ignorable_Code_Point}\u1680]/u;
/** What looks like `#=` or `=#`, and is neither. */
const FALSE_DELIMITER =
  /#[\p{DI}\p{M}\u2006\u2009\u200A]+=|=[\p{DI}\p{M}\u2006\u2009\u200A]+#|#[＝﹦꞊゠᐀⹀](?!＝)|(?<!＝)[＝﹦꞊゠᐀⹀]#|=[＃﹟]/u;
/** A screen shows what follows one of these in another order. */
const RIGHT_TO_LEFT = /[\u0590-\u08FF\u200F\uFB1D-\uFDFF\uFE70-\uFEFC\u{10800}-\u{10FFF}\u{1E800}-\u{1EFFF}]/u;

const REMEDIES: [RegExp, string][] = [
  [/^[-+*/]=$/, 'write the name on both sides, as in t = t + 1'],
  [/^~=$/, 'write != for "is not"'],
  [/^\/\/$/, 'write / for division, which is exact, and # for a comment'],
  [/^[×·⋅]$/, 'write * for a product, and dot(u, v) for an inner product'],
  [/^'$/, 'write dot(u, v) for an inner product, and adjoint(A, y) for a transpose'],
  [/^[|‖]$/, 'write norm(v), abs(a), or || for "or"'],
  [/^@$/, 'write W*xs for a matrix times a list, and dot(u, v) for an inner product'],
  [/^&$/, 'write && for "and"'],
  [/^[²³]$/, 'write a power with ^, as in norm(v)^2'],
  [/^√$/, 'write sqrt(…)'],
  [/^[∇∂]$/, 'write grad(f, x) or subgrad(f, x)'],
  [/^∞$/, 'write Inf'],
  [/^[{}]$/, 'an index goes in square brackets, and a block ends with end'],
  [/^\.$/, 'there are no fields or modules, and lists need no dot; write grad(f, x), sqrt(2) or c*xs'],
];

function checkLegible({ text, code, comments }: Line, line: number): void {
  const refuse = (match: RegExpExecArray | null, message: string): void => {
    if (match) throw fault(message, { line, column: match.index + 1, length: 1 });
  };
  refuse(INVISIBLE.exec(text) ?? UNSEEN.exec(code), 'there is an invisible character here; remove it');
  refuse(FALSE_DELIMITER.exec(text), 'this looks like #= or =#, and has another character in it; type it again');
  const end = code.trimEnd().length;
  for (const [from, to] of comments)
    if (to <= end && RIGHT_TO_LEFT.test(text.slice(from, to)))
      throw fault(
        'right-to-left writing in a comment makes the code after it show in another order; move it to the end of the line',
        { line, column: from + 1, length: to - from },
      );
}

/** Each line that has right-to-left names, written out again with Latin ones. */
export function rightToLeftNotes(source: string): string[] {
  const standIns = new Map<string, string>();
  const names = new RegExp(NAME, 'gu');
  return withComments(linesOf(source)).flatMap(({ code }, at) => {
    const key = new Set<string>();
    const line = code.trim().replace(names, (written) => {
      if (!RIGHT_TO_LEFT.test(written)) return written;
      const name = normalName(written);
      if (!standIns.has(name)) standIns.set(name, `name#${standIns.size + 1}`);
      key.add(`${standIns.get(name)} is ${name}`);
      return standIns.get(name) as string;
    });
    return key.size === 0
      ? []
      : `Line ${at + 1} has right-to-left names, so it may show in another order than it runs. It runs as "${line}", where ${[...key].join(' and ')}.`;
  });
}

export function tokenise(source: string): Token[] {
  if (source.length > LIMITS.characters) throw beyond('characters', LIMITS.characters);
  const tokens: Token[] = [];
  const open: Token[] = [];
  const lines = withComments(linesOf(source));
  const end = (kind: Token['kind']): Token => {
    const { line = 1, column = 1, length = 0 } = tokens.at(-1) ?? {};
    return { kind, text: '', written: '', line, column: column + length, length: 1, isAfterSpace: true };
  };
  for (const [at, line] of lines.entries()) {
    checkLegible(line, at + 1);
    TOKEN.lastIndex = 0;
    for (let match = TOKEN.exec(line.code); match; match = TOKEN.exec(line.code)) {
      const token = tokenOf(match, at + 1);
      if (token.text === '%' && isComment(line.code.slice(token.column), tokens.at(-1)))
        throw fault('% is a remainder here; a comment starts with #', token);
      if (token.text === '(' || token.text === '[') open.push(token);
      if (token.text === ')' || token.text === ']') open.pop();
      tokens.push(token);
    }
    const last = tokens.at(-1);
    const goesOn = line.open || open.length > 0 || (last?.kind === 'mark' && CONTINUES.has(last.text));
    if (last && last.kind !== 'end of line' && !goesOn) tokens.push(end('end of line'));
  }
  if (open.length > 0) throw fault(`this "${open[0].text}" is never closed`, open[0]);
  return [...tokens, end('end of file')];
}

/** Whether a % can only be MATLAB's comment: no value comes before it, or words come after it. */
function isComment(rest: string, before?: Token): boolean {
  const [, second] = /^\s*\p{L}\w*\s+(\p{L}+)(?![\p{L}\w])/u.exec(rest) ?? [];
  const endsValue = before && (before.kind === 'number' || before.kind === 'name' || /^[)\]]$/.test(before.text));
  return !endsValue || (second !== undefined && !KEYWORDS.has(second)) || /^\s*%/.test(rest);
}

function tokenOf(match: RegExpExecArray, line: number): Token {
  const [, space, number, name, mark] = match;
  const written = number ?? name ?? mark;
  const column = match.index + space.length + 1;
  const place = { line, column, length: written.length, written, isAfterSpace: space !== '' || column === 1 };
  const text = Object.hasOwn(SPELLINGS, written) ? SPELLINGS[written] : written;
  if (number) return { kind: 'number', text: text.replace('−', '-'), ...place };
  if (name) return { kind: KEYWORDS.has(text) ? 'mark' : 'name', text: normalName(text), ...place };
  if (MARKS.has(text)) return { kind: 'mark', text, ...place };
  const field = text === '.' ? /^\w+/.exec(match.input.slice(column))?.[0] : undefined;
  const own = field && foreignRemedy(field);
  if (own) throw fault(`there are no methods or fields; for ${field}, ${own}`, place);
  const remedy = REMEDIES.find(([pattern]) => pattern.test(text))?.[1] ?? 'remove it';
  const shown = /\p{C}/u.test(text) ? `the character ${codeOf(text)}` : `"${text}"`;
  throw fault(`${shown} is not part of the language; ${remedy}`, place);
}
