// A theorem as paragraphs and displays, which are the same in every format.
import type { Formula } from '../formula.js';
import { type Equation, listed, type Sentence, say, type Theorem } from '../theorem.js';
import { type Notation, Typesetter } from './typeset.js';

/** A line of a display: `left`, then `mark`, at which the lines may be aligned, then `right` and its punctuation. */
export interface Row {
  readonly left?: Formula;
  readonly mark?: string;
  readonly right: Sentence;
  readonly end?: string;
  /** How many loops or functions it is within. */
  readonly depth?: number;
}

export type Block = { readonly heading?: string; readonly words: Sentence } | { readonly rows: readonly Row[] };

export const PARTS = ['theorem', 'remarks', 'proof'] as const;
type Part = (typeof PARTS)[number];

export type Document = Record<Part, readonly Block[]> & Pick<Theorem, 'spellings'>;

/** A row as it is typeset. `right` starts with the relation, or goes on from the line before. */
export interface Line {
  readonly left: string;
  readonly right: string;
  readonly depth: number;
}

export interface Format {
  readonly notation: Notation;
  readonly words: (text: string) => string;
  readonly math: (formula: string) => string;
  readonly code: (text: string) => string;
  readonly heading: (word: string) => string;
  readonly display: (lines: readonly Line[]) => string;
}

export const equationRow = ({ name, value }: Equation): Row => ({ left: name, mark: '=', right: [value] });

export function lineOf(
  { left, mark, right, end = '', depth = 0 }: Row,
  typesetter: Typesetter,
  { symbol }: Notation,
): Line {
  const start = mark ? `${symbol(mark).trim()} ` : '';
  return { left: left ? typesetter.at(left) : '', right: start + typesetter.inFormula(right) + end, depth };
}

export const HEADINGS = { theorem: 'Theorem', remarks: undefined, proof: 'Proof' };

/** The paragraphs and displays of one part. */
export function written(document: Document, part: Part, format: Format, hasHeading = true): string[] {
  const typesetter = new Typesetter(format.notation, document.spellings);
  const heading = hasHeading && HEADINGS[part];
  return document[part].map((block, at) => {
    if ('rows' in block) return format.display(block.rows.map((row) => lineOf(row, typesetter, format.notation)));
    const parts = block.words.map((part) =>
      typeof part === 'string'
        ? format.words(part)
        : 'code' in part
          ? format.code(part.code)
          : format.math(typesetter.at(part)),
    );
    return (
      [at === 0 && heading, block.heading].flatMap((word) => (word ? `${format.heading(word)} ` : [])).join('') +
      parts.join('')
    );
  });
}

/** Gathers sentences into paragraphs. `isBrief` says whether a row can stand within a sentence. */
export class Paragraphs {
  private readonly blocks: Block[] = [];
  private sentences: Sentence[] = [];
  private heading?: string;

  constructor(readonly isBrief: (row: Row) => boolean) {}

  add(...sentences: Sentence[]): void {
    this.sentences.push(...sentences);
  }

  /** Ends the paragraph. The next one has this heading. */
  end(heading?: string): Block[] {
    const words = this.sentences.flatMap((sentence, at) => (at > 0 ? [' ', ...sentence] : sentence));
    if (words.length > 0) this.blocks.push({ heading: this.heading, words });
    [this.sentences, this.heading] = [[], heading];
    return this.blocks;
  }

  /** With commas between the rows and a full stop after them, unless they have their own. */
  display(lead: Sentence, rows: readonly Row[]): void {
    this.add(lead);
    this.end().push({ rows: rows.map((row, at) => ({ end: at < rows.length - 1 ? ',' : '.', ...row })) });
  }

  /** The rows within one sentence. */
  inline(lead: Sentence, rows: readonly Row[]): void {
    const items = rows.map(({ left, mark, right: [first, ...rest] }) =>
      left && mark
        ? [{ kind: 'comparison', sides: [left, first as Formula], marks: [mark] } as const, ...rest]
        : [first, ...rest],
    );
    this.add(say`${lead} ${listed(items)}.`);
  }
}
