// Every way to cut the lines into cells that their characters allow.

import { dsvFormat } from 'd3-dsv';
import { option } from '../../../controls.js';
import { invalid, quote } from '../../../errors.js';
import { checkSteps, LIMITS } from '../../../limits.js';
import { isLabel, splitAtSpaces, tidy } from '../../cells.js';
import { MOST_CELLS, MOST_LINES } from '../../extent.js';
import type { Line, Row } from '../../tree.js';
import type { ReadOptions, Grid as Whole } from '../reading.js';

type Grid = Omit<Whole, 'settings'>;

type Splitter = (line: string) => string[];

/** A label, and then "=" or ":" before numbers. In "N = 3" and "k = 0" the number is part of the label. */
const LABELLED =
  /^ *(\\?\p{L}(?:(?:[^,;&|\t:.]|\.(?!\d)){0,60}?(?=:)|(?:[^,;&|\t:=.{}]|\{[^{}]*\}){0,40}?)) *(?:=|<-|:) *(?=[-+−√(\\]?[\d.]|\\|sqrt)/u;
const COUNTED = /(?<![\p{L}\d_])([Nnijk]) *= *(?=\d+(?![\d.]))/gu;
const BULLET = /^\s*(?:[*•]|[-+](?=\s+[\d.]+\s*$))\s/;

interface LabelledLine extends Line {
  readonly label: string[];
}

function labelledLines(lines: readonly Line[]): LabelledLine[] {
  return lines.flatMap(({ text: whole, line }) => {
    if (BULLET.test(whole)) {
      throw invalid(
        `line ${line} starts with what could be a bullet or a sign: ${quote(whole.trim())}; make every line an item of one list, or take out the space`,
      );
    }
    if (!/[=:<]/.test(whole)) return { text: whole, line, label: [] };
    const text = whole.replace(COUNTED, '$1\uE000');
    const parts = text.split(/[,;] *(?=\p{L})/u);
    return (parts.every((part) => LABELLED.test(part)) ? parts : [text]).map((part) => {
      const [start, label] = LABELLED.exec(part) ?? [''];
      const rest = part.slice(start.length).replaceAll('\uE000', '=');
      // A header such as "a=1, b=2" has no numbers of its own.
      return label && !/[=:]/.test(rest)
        ? { text: rest.replace(/[;,] *$/, ''), line, label: [label.replaceAll('\uE000', '=').trim()] }
        : { text: part.replaceAll('\uE000', '='), line, label: [] };
    });
  });
}

function splitAt(separator: string): Splitter {
  const format = dsvFormat(separator);
  return (line) => {
    if (!line.includes('"')) return line.split(separator);
    const tight = line.replace(/(?<=^|[^ ]) +(?=")|(?<=") +/g, '');
    // The parser would skip over text that follows a closing quote.
    const isWellQuoted = tight
      .replace(/"[^"]*"/g, '"')
      .split(separator)
      .every((cell) => /^(?:"*|[^"]*)$/.test(cell));
    return isWellQuoted ? (format.parseRows(tight)[0] ?? []) : line.split(separator);
  };
}

/** A whole number and a fraction that stand by themselves, as a spreadsheet shows 1.5. */
const MIXED =
  /(?<=^|[\s,;|&"])(?<![-+−*/^×] +)([-−]?)([1-9]\d{0,8}) {1,3}([1-9]\d{0,5})\/(\d{1,6})(?=$|[\s,;|&"])(?! +[-+−*/^×] )/g;

const improper = (text: string): string =>
  text.replace(MIXED, (whole, sign, units, numerator, denominator) =>
    Number(numerator) < Number(denominator)
      ? `${sign}${Number(units) * Number(denominator) + Number(numerator)}/${denominator}`
      : whole,
  );

export function* delimitedGrids(cleaned: readonly Line[], options: ReadOptions): Generator<Grid> {
  const lines = labelledLines(cleaned.filter(({ text }) => /[^\s,;|&]/.test(text)));
  if (!lines.some(({ text }) => text.includes('/') && improper(text) !== text)) {
    yield* cuts(lines, options);
    return;
  }
  for (const grid of cuts(lines, options)) yield { ...grid, flags: [...grid.flags, 'commas between its numbers'] };
  const note = 'A whole number before a fraction was read as their sum, as in 1 1/2 = 3/2.';
  const summed = lines.map((line) => ({ ...line, text: improper(line.text) }));
  const isLone = lines.length > 2 && summed.filter(({ text }, at) => text !== lines[at].text).length === 1;
  for (const grid of cuts(summed, options)) {
    // Where spaces part cells, one fraction too many in a table or a column may be a stray number.
    const rows = grid.rows.filter(({ cells }) => !cells.some(isLabel));
    if (grid.hidesBlanks && (isLone || (rows.length > 1 && rows.some(({ cells }) => cells.length > 1)))) continue;
    yield { ...grid, notes: [...grid.notes, note], flags: [...grid.flags, '3/2 written for 1 1/2'] };
  }
}

/** In a lone row of cells between tabs, no shape can confirm that a space parts cells too. */
const hasCrowdedCell = (rows: string): boolean =>
  !rows.includes('\n') && /[\d.] *\t *[-+−]?[\d.]/.test(rows) && /[\d.] [-+−]?[\d.]/.test(rows);

function* cuts(lines: readonly LabelledLine[], { decimal }: ReadOptions): Generator<Grid> {
  const cut = (split: Splitter): Row[] =>
    lines.map(({ text, line, label }) => ({ cells: [...label, ...split(text).map(tidy)], line }));
  // A table may be given entry by entry.
  if (lines.length > MOST_LINES && !/^\D*\d+\D+\d+\D+\d/.test(lines[MOST_LINES].label + lines[MOST_LINES].text))
    checkSteps(lines.length, LIMITS.relaxedSteps, 'a step table');
  // The last rows are the fullest, and are never a title.
  const sample = lines
    .slice(-2)
    .filter(({ text }, at, last) => at === last.length - 1 || !/^\W*\p{L}/u.test(text))
    .map(({ text }) => text)
    .join('\n');
  const hasCommaInNumber = lines.some(({ text }) => /\d,\d/.test(text));

  const splitters = [...'\t;|&,']
    .filter((mark) => sample.includes(mark) && !(mark === ',' && sample.includes(';')))
    .map((mark): [Splitter, string] => [splitAt(mark), mark]);
  // A tab that starts some rows and not the last follows a blank cell, which a cut at spaces would lose.
  const hasBlank =
    /\S *\t *\t *\S/.test(sample) ||
    (/^\S+(?:\t\S+)+\s*$/.test(lines.at(-1)?.text ?? '') && lines.some(({ text }) => /^\t+\S+\t/.test(text)));
  if (!hasBlank && !hasCrowdedCell(sample)) splitters.push([splitAtSpaces, ' ']);
  for (const [split, mark] of splitters) {
    const rows = cut(split);
    const widest = rows.reduce((most, { cells }) => Math.max(most, cells.length), 0);
    if (widest > MOST_CELLS) checkSteps(widest, LIMITS.relaxedSteps, 'a step table');
    const hidesBlanks = mark === ' ';
    if (decimal !== 'comma' || !hasCommaInNumber)
      yield { rows, notes: [], flags: [option('decimal', 'point')], hidesBlanks };
    if (decimal !== 'point' && rows.some(({ cells }) => cells.some((cell) => /\d,\d/.test(cell))))
      yield withDecimalCommas(rows, hidesBlanks);
  }
  if (decimal !== 'point' && hasCommaInNumber && sample.includes(', ')) {
    yield withDecimalCommas(
      cut((text) => text.split(', ')),
      false,
    );
  }
  if (lines.length === 1 && sample.includes(';') && decimal !== 'comma') {
    const rows = sample
      .split(';')
      .map((part): Row => ({ cells: (part.includes(',') ? part.split(',') : splitAtSpaces(part)).map(tidy) }));
    yield { rows, notes: [], flags: [option('decimal', 'point')] };
  }
}

/**
 * A point in such a file could be a thousands mark, so cells with one are left unreadable. With no other separator
 * in sight, a comma in arithmetic such as 1/4,7/4 is not taken for a decimal mark.
 */
function withDecimalCommas(rows: readonly Row[], hidesBlanks: boolean): Grid {
  const swapped = (cell: string): string => {
    if (isLabel(cell) || (hidesBlanks && cell.includes(',') && /[/*^(]|\d[+-]/.test(cell))) return cell;
    return cell.replace(/[.,]/g, (mark) => (mark === ',' ? '.' : ','));
  };
  return {
    rows: rows.map(({ cells, line }) => ({ cells: cells.map(swapped), line })),
    notes: ['Commas were read as decimal marks.'],
    flags: [option('decimal', 'comma')],
    hidesBlanks,
  };
}
