import { type JSONVisitor, printParseErrorCode, visit } from 'jsonc-parser';
import { invalid, PepcertError, quote } from '../errors.js';
import { LIMITS } from '../limits.js';
import { notAProof, refuseOtherJson, refuseOtherText } from '../not-a-proof.js';
import { Unpacker } from './containers/archive.js';
import { binaryFormat, decode } from './decode.js';

/** A certificate or proof file, parsed. */
export function readJson(input: Uint8Array): unknown {
  const bytes = new Unpacker().plain(input);
  const [, binary] = binaryFormat(bytes) ?? [];
  if (binary) throw notAProof(binary);
  const text = decode(bytes);
  refuseOtherText(text);
  visit(text, strictVisitor(text), { disallowComments: true });
  const json: unknown = JSON.parse(text);
  refuseOtherJson(json);
  return json;
}

const place = (line: number, column: number): string => `line ${line + 1}, column ${column + 1}`;

/** `JSON.parse` lets a repeated key replace the first, and does not always say where a fault is. */
function strictVisitor(text: string): JSONVisitor {
  const open: { keys?: Set<string>; length: number }[] = [];
  const count = (): void => {
    if (open.length > 0 && ++open[open.length - 1].length > LIMITS.listEntries)
      throw new PepcertError('limit', `the JSON has a list above the limit of ${LIMITS.listEntries} entries`);
  };
  const enter = (): void => {
    count();
    if (open.push({ length: 0 }) > LIMITS.nesting)
      throw new PepcertError('limit', `the JSON is nested more than ${LIMITS.nesting} deep`);
  };
  const leave = (): void => void open.pop();
  return {
    onObjectBegin: enter,
    onArrayBegin: enter,
    onLiteralValue: count,
    onObjectEnd: leave,
    onArrayEnd: leave,
    onObjectProperty: (key, _offset, _length, line, column) => {
      const object = open[open.length - 1];
      object.keys ??= new Set();
      const { keys } = object;
      if (keys.has(key))
        throw invalid(`${place(line, column)}: the field ${quote(key)} is given twice; keep the one that you mean`);
      keys.add(key);
    },
    onError: (code, offset, length, line, column) => {
      const name = printParseErrorCode(code);
      const isCut = text.slice(name === 'UnexpectedEndOfString' ? offset + length : offset).trim() === '';
      const cause = isCut
        ? 'it ends too early, so the file looks truncated'
        : causeOf(name, text.slice(offset, offset + length), text.slice(0, offset).trimEnd().slice(-1));
      throw invalid(`this is not valid JSON at ${place(line, column)}: ${cause}`);
    },
  };
}

function causeOf(code: ReturnType<typeof printParseErrorCode>, found: string, before: string): string {
  if (code === 'InvalidCommentToken') return 'JSON has no comments; use a field "comment"';
  if (before === ',' && /^[\]},]/.test(found)) return `there is a stray comma before ${quote(found)}`;
  if (found === '/') return 'a fraction needs quotes, as in "3/2"';
  if (/^['‘’“”]/.test(found)) return 'text needs straight double quotes';
  if (/^(?:[+.]\d|-\.)/.test(found) || found === '-' || code === 'UnexpectedEndOfNumber')
    return 'a number needs a digit on each side of its point, and no plus sign';
  if (code === 'CommaExpected') return `a comma is missing before ${quote(found)}`;
  if (code === 'ColonExpected') return `a colon is missing before ${quote(found)}`;
  if (code === 'EndOfFileExpected') return `${quote(found)} follows the end of the object`;
  if (code === 'UnexpectedEndOfString') return 'a closing quote is missing';
  if (/^Invalid(Unicode|Escape|Character)/.test(code))
    return 'a backslash or a tab in text must be written \\\\ or \\t';
  if (code === 'InvalidSymbol') return `${quote(found)} is not a JSON value; names and arithmetic need double quotes`;
  return `${quote(found)} is out of place`;
}
