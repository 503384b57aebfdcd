// A text file as named parts: lists, blocks of rows, settings and titles. Each line goes to exactly one of them.
import { invalid, quote } from '../../../errors.js';
import { isLabel, tidy } from '../../cells.js';
import { yamlTree } from '../../containers/yaml.js';
import { type Fields, isList, type Line, type Size, type Tree } from '../../tree.js';
import { namesSteps, numbersOf, roleOf } from '../labels.js';
import { titleSettings } from '../titles.js';
import { Brackets } from './brackets.js';
import { clean, commentAbove } from './clean.js';
import { LiteralParser } from './literal.js';

const NAME = String.raw`\\?[\p{L}_][\p{L}\d_.\\^*'′ \uE000\uE001-]{0,80}?`;
const ASSIGNMENT = new RegExp(`^(?:(?:const|let|var|export) )*(${NAME}) *(?::?=|<-|:)(?!=) *(.*)$`, 'su');
/** An entry with its row and column, as a sparse printout or an assignment gives it. */
const ENTRY = /^ *(\p{L}*)[[(] *(\d+)(?:, *(\d+))? *[\])] *(?:=|->|\s) *([^\s[\](),]+?);? *$/u;
const SIZE = /^(?:And data, a )?(\d+)(?:[×x](\d+)|-element)(?: [^=]*:| (?:double|single|table).*)?$/;
const SERIES_END = /^(?:Name: [^,]*, )?(?:Length: \d+, )?dtype: \w+$/;
const FRAMED_SIZE = /^\[(\d+) rows x (\d+) columns\]$/;

interface Part {
  readonly name: string;
  /** Rows of text, or lists that stand one under another. */
  readonly lines: Line[];
  readonly lists: Tree[];
  size?: Size;
  isSeries?: boolean;
}

export function documentTree(text: string): { tree: Tree; notes: string[] } {
  const yaml = yamlTree(text.replace(/^```\w* *$/gm, '').replaceAll('\u00A0', ' '));
  if (yaml !== undefined) return { tree: yaml, notes: [] };
  const document = new Document(text);
  return { tree: document.fields, notes: document.notes };
}

function sizeOf(text: string): Size | undefined {
  const framed = FRAMED_SIZE.exec(text);
  const [, rows, columns] = framed ?? SIZE.exec(text) ?? [];
  return rows ? { rows: Number(rows), columns: Number(columns) || undefined, isFramed: framed !== null } : undefined;
}

function asEntry({ text, line }: Line): Line {
  const [, name, row, column, value] = ENTRY.exec(text) ?? [];
  const isEntry = row && (column || name) && /\d/.test(value) && !/^(sqrt|exp|log|float\d*)$/i.test(name);
  return { text: isEntry ? `${name || 'h'}_${row}${column ? `_${column}` : ''} = ${value}` : text, line };
}

class Document {
  readonly fields: Fields = new Map();
  readonly notes: string[] = [];
  private readonly brackets: Brackets;
  private readonly parser: LiteralParser;
  private part: Part = { name: '', lines: [], lists: [] };
  private hasList = false;

  constructor(private readonly source: string) {
    const cleaned = clean(source).map(asEntry);
    // A list that was saved as one cell of a CSV file is between quotes.
    const lines =
      cleaned.length === 1
        ? [{ ...cleaned[0], text: cleaned[0].text.replace(/^ *"([[({].*[\])}])" *$/, '$1') }]
        : cleaned;
    this.brackets = new Brackets(lines);
    this.parser = new LiteralParser(this.brackets);
    for (const line of this.brackets.top) this.read(line);
    this.open('');
  }

  private read({ text, line }: Line): void {
    const whole = this.brackets.restore(text);
    const size = sizeOf(whole.trim());
    const statements = this.statementsOf(text);
    if (size) this.part.size = size;
    else if (SERIES_END.test(whole.trim())) this.part.isSeries = true;
    else if (statements) for (const statement of statements) this.readStatement(statement, line);
    else if (this.part.lists.length > 0 || (this.hasList && this.part.name === '')) throw this.unexpected(text, line);
    else this.part.lines.push({ text: whole, line });
  }

  /** The statements on a line; undefined if it is a row or a title. */
  private statementsOf(text: string): string[] | undefined {
    const hasList = this.parser.holdsList(text);
    if (!hasList && !/[=:]|<-/.test(text)) return undefined;
    const parts = text
      .replace(/[\s,;]+$/, '')
      .split(/ *; *|, *(?=\\?\p{L}[\p{L}\d_]* *[=:])/u)
      .map((part) => part.trim())
      .filter(Boolean);
    const isStatement = (part: string): boolean => {
      const [, name, value] = ASSIGNMENT.exec(part) ?? [];
      if (name === undefined || this.parser.holdsList(part)) return this.parser.holdsList(part);
      if (value === '' || sizeOf(value)) return /[=-] *$/.test(part) || value !== '' || roleOf(name) !== 'unknown';
      const isOneValue = !/[,\t&|=]| [-+]?[\d.]/.test(value.replace(/ [-+*/] /g, '')) && !/\s/.test(name);
      return (
        isOneValue &&
        (this.hasList || roleOf(name) === 'other' || (numbersOf(name).length === 0 && roleOf(name) !== 'index'))
      );
    };
    return parts.length > 0 && parts.every(isStatement) ? parts : hasList ? [text.trim()] : undefined;
  }

  private readStatement(statement: string, line: number): void {
    const [, target, value = statement] = ASSIGNMENT.exec(statement) ?? [];
    const name = target && this.brackets.restore(target).trim();
    const size = sizeOf(value);
    if (name && this.hasList && numbersOf(name).length > 0 && namesSteps(name) && !this.parser.holdsList(value))
      throw this.unexpected(statement, line);
    if (name && (value === '' || size)) {
      this.open(name);
      this.part.size = size;
    } else if (this.parser.holdsList(value)) {
      if (name || this.part.lines.length > 0) this.open(name ?? this.part.name, true);
      this.readLists(value, line);
    } else if (name) {
      const isInside = this.part.lines.some(({ text }) => !isLabel(text.trim()));
      if (isInside && namesSteps(name)) throw this.unexpected(statement, line);
      this.add(name, tidy(this.brackets.restore(value)), line);
    } else {
      throw this.unexpected(statement, line);
    }
  }

  private readLists(value: string, line: number): void {
    const pieces = value
      .replace(/(?<=\uE001)\.$/, '')
      .split(/[\s,;]+/)
      .filter(Boolean);
    const extra = pieces.find((piece) => !this.parser.isList(piece));
    this.part.lists.push(...(extra ? [this.unexpected(extra, line)] : pieces.map((piece) => this.parser.parse(piece))));
    this.hasList = true;
  }

  /** Ends the current part. Before a list, lines of text can only be its titles. */
  private open(name: string, isList = false): void {
    const { name: earlier, lines, lists, size } = this.part;
    const hasRows = lines.some(({ text }) => /^[^\p{L}]*\d/u.test(text) && !isLabel(text.trim()));
    const areTitles = lines.length > 0 && (isList || name !== '') && !hasRows;
    if (areTitles) for (const line of lines) this.skipTitle(line);
    else if (lines.length > 0) this.add(earlier, this.textOf(lines, size), lines[0].line);
    if (lists.length > 0) this.add(earlier, stacked(lists, size));
    this.part = { name, lines: [], lists: [], size: areTitles ? size : undefined };
  }

  private skipTitle({ text, line }: Line): void {
    for (const { name, value } of titleSettings(text, line)) this.add(name, value, line);
    this.notes.push(`Line ${line} was skipped as a title: ${quote(text.trim())}.`);
  }

  private textOf(lines: Line[], size?: Size): Tree {
    const [{ text, line }] = lines;
    if (
      lines.length === 1 &&
      this.part.name !== '' &&
      !/\S[\s,;&|]+\S/.test(text.trim()) &&
      (size?.rows ?? 1) * (size?.columns ?? 1) === 1
    )
      return tidy(text);
    const comment = commentAbove(this.source, line) ?? '';
    const cellsOf = (row: string): string[] => row.trim().split(/[,;]/.test(row) ? / *[,;] */ : /\s+/);
    const labels = cellsOf(comment);
    const isHeader =
      labels.length > 1 &&
      labels.length === cellsOf(text).length &&
      !isLabel(cellsOf(text)[0]) &&
      labels.every((label) => /^\p{L}[\p{L}\d_ ]{0,20}$/u.test(label)) &&
      labels.some((label) => ['index', 'other'].includes(roleOf(label))) &&
      labels.some((label) => namesSteps(label) || label === 'value');
    return {
      text: isHeader ? [{ text: comment, line: line - 1 }, ...lines] : lines,
      size,
      isSeries: this.part.isSeries,
    };
  }

  private add(name: string, tree: Tree, line?: number): void {
    if (this.fields.has(name) && (this.fields.get(name) !== tree || namesSteps(name))) {
      const place = line ? `line ${line}: ` : '';
      const fault = invalid(
        name
          ? `${place}${quote(name)} is given more than one value; keep one`
          : `${place}there are numbers beside the list; give one list, or name each`,
      );
      this.fields.set(name, fault);
    } else {
      this.fields.set(name, tree);
    }
  }

  private unexpected(text: string, line: number): ReturnType<typeof invalid> {
    return invalid(
      `line ${line}: unexpected ${quote(this.brackets.restore(text).trim())} beside the steps; give the numbers themselves, with nothing done to them`,
    );
  }
}

/** Lists that stand one under another are the rows of one. */
function stacked(lists: readonly Tree[], size?: Size): Tree {
  const fault = lists.find((tree) => tree instanceof Error);
  if (fault) return fault;
  const tree = lists.length === 1 && size?.rows !== 1 ? lists[0] : { items: lists };
  return isList(tree) && size ? { ...tree, size } : tree;
}
