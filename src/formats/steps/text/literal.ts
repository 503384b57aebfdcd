// The literals of JSON, Python, MATLAB, Julia, R and Mathematica, as one tree.
import { invalid, quote } from '../../../errors.js';
import { splitAtSpaces, tidy } from '../../cells.js';
import { isList, type List, type Tree } from '../../tree.js';
import type { Brackets, Group } from './brackets.js';

/** Calls that only wrap a list. */
const WRAPPER =
  /^(?:\w+\.)*(?:array|asarray|(?:as_|Float|Double)?[tT]ensor|Parameter|(?:Device)?Array|(?:Immutable)?(?:Dense)?Matrix|matrix|MatrixForm|structure|DataFrame|Series)$/;
/** Calls whose arguments are the list, and Julia's typed brackets. */
const BUILDER = /^(?:c|list|List|[dD]ict|rbind|Any|Real|Rational|Vector|(?:Big)?(?:Float|Int)\d*)$/;
const HARMLESS_ARGUMENTS = ['dtype', 'device', 'requires_grad', 'grad_fn', 'weak_type', 'pin_memory', 'shape', 'name'];
/** Whatever a number can start with, or a list, a field or a call. */
const OPENS_NUMBERS = /^\s*(?:[-+−.\d\uE000\\√π]|$|sqrt|pi\b|c\uE000|\w+\s*[:=]|[\w.]+\uE000|nan|null)/i;
/** A key and the mark after it, in JSON, Python, R or Julia. */
const FIELD = /^\s*(?::?\w+|\uE000\d+\uE001)\s*(:|=>|=)/;
/** NumPy wraps at 75 characters. */
const WRAPPED_WIDTH = 50;

export class LiteralParser {
  constructor(private readonly brackets: Brackets) {}

  isList(text: string): boolean {
    const { name = '', group } = this.brackets.call(text) ?? {};
    if (!group || `"'`.includes(group.opener)) return false;
    if (name)
      return (
        WRAPPER.test(name) || (BUILDER.test(name) && !(name === 'Rational' && /^ *-?\d+, *\d+ *$/.test(group.content)))
      );
    return group.opener !== '(' || /,(?!\d)|\d\.\d*,|,.*,|\uE001,/.test(group.content.slice(0, 200));
  }

  /** Whether a list of numbers stands anywhere in the text, as opposed to a bracket in a title or an expression. */
  holdsList(text: string): boolean {
    const pieces = text.match(/(?<![\w.\\^_\uE001])(?:[A-Za-z][\w.]*)?(?:\uE000\d+\uE001){1,2}/g) ?? [];
    return pieces.some((piece) => {
      const group = this.brackets.call(piece)?.group;
      const hasNumbers = OPENS_NUMBERS.test(group?.content ?? '');
      return (
        group !== undefined &&
        hasNumbers &&
        (!/^\s*\w+\s*=/.test(group.content) || group.content.includes('\uE000')) &&
        (this.isList(piece) || (this.isList(group.content.split(',')[0]) && !/^(?:sqrt|exp|log)/i.test(piece)))
      );
    });
  }

  parse(text: string): Tree {
    const call = text.includes('\uE000') && this.isList(text) ? this.brackets.call(text) : undefined;
    if (!call) return tidy(text.includes('\uE000') ? this.brackets.restore(text) : text);
    const { name, group } = call;
    if (WRAPPER.test(name)) return this.unwrap(name, group);
    const [, mark] = FIELD.exec(group.content) ?? [];
    return mark && (mark !== ':' || group.opener === '{') && name !== 'c' ? this.fields(group, mark) : this.list(group);
  }

  private fields({ content }: Group, mark: string): Map<string, Tree> {
    const fields = new Map<string, Tree>();
    for (const field of content.split(',').filter((part) => part.trim())) {
      const colon = field.indexOf(mark);
      const key = tidy(this.brackets.restore(field.slice(0, Math.max(colon, 0))));
      if (colon < 0 || fields.has(key))
        throw invalid(`${quote(this.brackets.restore(field).trim())} is not a new key with a value`);
      fields.set(key, this.parse(field.slice(colon + mark.length)));
    }
    return fields;
  }

  private list({ opener, content: wrapped }: Group): List {
    const content = wrapped.replace(/(?:\.\.\.|\\) *\n/g, ' ');
    const cellsOf = (text: string): string[] => {
      const cells = text.includes(',') ? text.split(',') : splitAtSpaces(text);
      return cells.at(-1)?.trim() === '' ? cells.slice(0, -1) : cells;
    };
    const listOf = (text: string): List => ({ items: cellsOf(text).map((cell) => this.parse(cell)) });
    const lines = content.split(/[;\n]/).filter((line) => line.trim());
    if (content.includes(';')) return { items: lines.map(listOf) };
    if (lines.length < 2 || opener !== '[') return listOf(content);

    const rows = lines.map((line) => listOf(line.replace(/^\s*,/, '')));
    const items = rows.flatMap((row) => row.items);
    if (!items.every((item) => typeof item === 'string')) return { items };
    // A line break ends a row for MATLAB and Julia, and nothing for Python and JSON.
    const isContinued = lines
      .slice(1)
      .every((line, at) => lines[at].trimEnd().endsWith(',') || line.trimStart().startsWith(','));
    const widths = rows.map((row) => row.items.length);
    const isWrapped =
      lines[0].length > WRAPPED_WIDTH &&
      !content.includes(',') &&
      widths.some((width) => width !== rows.length) &&
      widths.every((width, at) => width === widths[0] || at === rows.length - 1);
    // One number above two is too little to tell a small table from a list that was broken.
    const isShort = !content.includes(',') && widths.join() === '1,2';
    return isContinued || isWrapped || isShort
      ? { items, lines: rows.map((row) => row.items as string[]) }
      : { items: rows };
  }

  /** The first argument, shaped as R's matrix() and structure() say. */
  private unwrap(name: string, { content }: Group): Tree {
    const [first, ...rest] = content.split(',');
    const tree = this.parse(first);
    const named = new Map(
      rest
        .filter((part) => part.trim())
        .map((part) => {
          const [key, value = ''] = part.split('=');
          return [key.trim().replace('.Dim', 'dim'), this.brackets.restore(value).trim()];
        }),
    );
    const unknown = [...named.keys()].find(
      (key) => ![...HARMLESS_ARGUMENTS, 'nrow', 'ncol', 'byrow', 'dim'].includes(key),
    );
    if (/^[[{]/.test(named.get('dtype') ?? ''))
      throw invalid(`${name}(…) holds records; print the one field that holds the steps`);
    if (unknown !== undefined)
      throw invalid(
        `${name}(…) has the argument ${quote(this.brackets.restore(unknown))}, which cannot be read; save the table as CSV`,
      );
    if (!isList(tree) || !['nrow', 'ncol', 'dim'].some((key) => named.has(key))) return tree;

    const { items } = tree;
    const size = (key: string): number => Number(/\d+/.exec(named.get(key) ?? '')?.[0]);
    const height = size('nrow') || size('dim') || items.length / size('ncol');
    const width = items.length / height;
    if (!Number.isInteger(height) || !Number.isInteger(width) || width < 1 || width !== (size('ncol') || width)) {
      throw invalid(`${name}(…) has ${items.length} numbers, which do not fill its rows`);
    }
    const byRow = named.get('byrow')?.startsWith('T');
    return {
      items: Array.from({ length: height }, (_, i) => ({
        items: Array.from({ length: width }, (_, k) => items[byRow ? i * width + k : k * height + i]),
      })),
    };
  }
}
