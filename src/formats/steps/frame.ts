// Titles, a header and an index come off. Words are sure signs of them; counting numbers are only possible ones.
import { option } from '../../controls.js';
import { invalid, PepcertError, quote } from '../../errors.js';
import { isLabel, isMissing } from '../cells.js';
import type { Row } from '../tree.js';
import { counts, countsOn, countsSteps, lettersOf, matching, namesSteps, numbersOf, roleOf } from './labels.js';
import { byLabels, byRowLabels } from './pick.js';
import { type Grid, Misfit, type NamedValue, type ReadOptions, revised } from './reading.js';
import { titleSettings } from './titles.js';

const withoutFirst = (row: Row): Row => ({ ...row, cells: row.cells.slice(1) });
const filled = (cells: readonly string[]): string[] => cells.filter((cell) => cell !== '');
const shown = ({ cells }: Row): string => quote(filled(cells).join(' '));
const widthOf = (rows: readonly Row[]): number => rows.reduce((most, { cells }) => Math.max(most, cells.length), 0);
const marginOf = (rows: readonly Row[]): number =>
  rows.reduce((least, { cells }) => Math.min(least, Math.max(0, cells.findIndex(Boolean))), Infinity);
const indented = (row: Row, margin: number): Row => ({ ...row, cells: row.cells.slice(margin) });

function withoutBlankMargins(all: readonly Row[]): Row[] {
  // In one column, a quoted blank between numbers is a missing step.
  const firstNumber = all.findIndex(({ cells }) => /^[-+]?[\d.]+$/.test(cells[0]));
  const rows = all.filter(({ cells }, at) => cells.some(Boolean) || (cells.length === 1 && !(at < firstNumber - 1)));
  const margin = marginOf(rows);
  return rows.map(({ cells, line }) => ({
    cells: cells.slice(margin, Math.max(1, cells.findLastIndex(Boolean) + 1)),
    line,
  }));
}

/** A row such as `N,3` or `sum,5`. */
function settingOf({ cells }: Row): NamedValue | undefined {
  const [name, value, ...rest] = filled(cells);
  const isSetting =
    value !== undefined && rest.length === 0 && isLabel(name) && roleOf(name) === 'other' && !isLabel(value);
  return isSetting ? { name, value } : undefined;
}

/** Whether a leading row is a title or header, given the last row, which is always data. */
function isHeading({ cells }: Row, last: readonly string[]): boolean {
  const [first, ...rest] = filled(cells);
  if (first === undefined) return false;
  // Something like "about 1.5" is a spoilt step.
  if (/^[^\s=]+ -?\d+\.\d+$/.test([first, ...rest].join(' ')) && !isLabel(last[0])) return false;
  if (isLabel(last[0])) {
    if (cells[0] !== '' && lettersOf(first) === lettersOf(last[0]) && numbersOf(first).length > 0) return false;
    return (
      cells[0] === '' ||
      (rest.length === 0 && isLabel(first)) ||
      rest.some(isLabel) ||
      (isLabel(first) && !namesSteps(first) && counts(rest) && rest.length > 1) ||
      (!isLabel(first) && counts([first, ...rest]))
    );
  }
  // Numbers that count label the columns beside an index, which the last row must then have.
  if (cells[0] === '' && last[0] !== '' && counts([first, ...rest]) && cells.length === last.length) return true;
  if (!isLabel(first)) return /^\d+$/.test(first) && rest.filter(isLabel).length > 1 && !last.some(isLabel);
  // A word before numbers that fill the row may be a mistyped first step.
  return (
    cells.length !== last.length ||
    rest.length === 0 ||
    rest.some((cell) => isLabel(cell) || /^=$|^\d{4}-\d\d-\d\d/.test(cell)) ||
    (rest.length > 1 && counts(rest))
  );
}

/** Rows that sum up a block of unlabelled ones, such as its total, and settings above it. */
function withoutSettings(grid: Grid): Grid {
  const rows = withoutBlankMargins(grid.rows);
  const first = rows.findIndex((row) => !settingOf(row));
  const end = rows.findLastIndex((row) => !settingOf(row)) + 1;
  if (first < 0 || isLabel(rows[end - 1].cells[0]) || rows[end - 1].cells.every(isLabel)) return { ...grid, rows };
  const settings = [...rows.slice(0, first), ...rows.slice(end)].flatMap((row) => settingOf(row) ?? []);
  return revised(grid, { rows: rows.slice(first, end), settings });
}

/** Whether a row has labels such as h0 and h1 beside one such as loss, so that skipping it would make a loss a step. */
const tellsStepsApart = ({ cells }: Row): boolean =>
  cells.some(namesSteps) &&
  cells.some((cell) => roleOf(cell) === 'other' || roleOf(cell) === 'index') &&
  (cells.every((cell) => roleOf(cell) !== 'unknown') ||
    cells.filter((cell) => namesSteps(cell) && numbersOf(cell).length > 0).length > 1) &&
  !cells.includes('');

export function* framings(grid: Grid, options: ReadOptions): Generator<Grid> {
  try {
    yield* framed(grid, options);
  } catch (error) {
    // Labels prove nothing if the lines were cut at the wrong mark, which leaves scraps in the last row.
    const isScrap = (cell: string): boolean => /[,;&|]/.test(cell) && !isLabel(cell);
    const isMiscut = error instanceof PepcertError && error.code === 'invalid' && grid.rows.at(-1)?.cells.some(isScrap);
    throw isMiscut ? new Misfit(error.message, -0.5) : error;
  }
}

function* framed(given: Grid, options: ReadOptions): Generator<Grid> {
  const grid = withoutSettings(given);
  const last = grid.rows.at(-1)?.cells ?? [''];
  const isWords = last.every((cell) => cell === '' || isLabel(cell));
  const start = grid.rows.findIndex((row) => !isHeading(row, isWords ? ['0'] : last));
  const end = grid.rows.at(-1);
  if (
    end &&
    last.filter(isLabel).length > (grid.hidesBlanks ? 2 : Infinity) &&
    grid.rows.some(({ cells }) => !cells.some(isLabel))
  )
    throw new Misfit(
      `line ${end.line} is a sentence among the steps: ${shown(end)}; remove it, or put # before it`,
      grid.rows.length,
    );
  if (start < 0 && end && /\d/.test(last.join()))
    throw new Misfit(
      `no steps: line ${end.line} has its numbers inside text, ${shown(end)}; save them as columns under a header`,
      0.8,
    );
  if (start < 0) throw new Misfit('no steps: the file holds no numbers');
  const margin = marginOf(grid.rows.slice(start));
  const rows = grid.rows.slice(start).map((row) => indented(row, margin));
  checkSize(grid, rows);

  const headings = grid.rows.slice(0, start);
  if (start > 0 && grid.wanted === undefined) checkStepsFilled(headings[start - 1], grid.rows.slice(start), grid);
  const under = (titles: readonly Row[], more: Partial<Grid> = {}): Grid =>
    revised(revised(grid, { rows, ...more }), {
      notes: titles.map((row) => `Line ${row.line ?? 1} was skipped as a title or header: ${shown(row)}.`),
      settings: titles.flatMap((row) => settingOf(row) ?? titleSettings(filled(row.cells).join(' '), row.line)),
    });
  // pandas prints the name of an index on a line of its own, under the header.
  const isIndexName =
    start > 1 &&
    filled(headings[start - 1].cells).length === 1 &&
    (roleOf(headings[start - 1].cells[0]) === 'index' ||
      (grid.hidesBlanks && headings[start - 2].cells.length === widthOf(rows) - 1)) &&
    headings[start - 2].cells.length > 1;
  const at = start - (isIndexName ? 2 : 1);
  const header = at >= 0 && !isWords ? headerOf(indented(headings[at], margin), rows, grid, options) : undefined;
  const stranded =
    header?.isSure || widthOf(rows) === 1
      ? undefined
      : headings.find(
          (row, k) => tellsStepsApart(row) && (k < at || !header) && (k < start - 1 || row.cells.length > 3),
        );
  if (stranded)
    throw new Misfit(
      `line ${stranded.line} labels columns, and the lines under it do not match; make them match`,
      Infinity,
    );
  if (!header?.isSure) yield* unlabelled(under(headings), options, start > 0);
  if (header) {
    const note = `Line ${headings[at].line ?? 1} was read as a header: ${shown(headings[at])}.`;
    const labelled = under(headings.slice(0, at), {
      notes: [note],
      isFallback: header.isProse,
      flags: [`${option('name')} and a column`],
    });
    yield byLabels(labelled, header.labels, options);
  }
}

/** With the steps' own column empty, the header would pass for a title, and an index or a loss for the steps. */
function checkStepsFilled({ cells: labels, line = 1 }: Row, rows: readonly Row[], { hidesBlanks }: Grid): void {
  if (labels.length < widthOf(rows)) return;
  const columns = labels.map((label, k) => ({ label, cells: filled(rows.map(({ cells }) => cells[k] ?? '')) }));
  const [full, empty] = [true, false].map((isFull) => columns.filter(({ cells }) => cells.length > 0 === isFull));
  const isIndex = ({ label, cells }: (typeof columns)[number]): boolean =>
    countsSteps(label, cells) || (roleOf(label) === 'index' && countsOn(cells));
  // Between spaces the words may be a title, unless they stand over an index.
  const areOthers = !hidesBlanks && full.every((own) => isIndex(own) || (isLabel(own.label) && !namesSteps(own.label)));
  const lost = full.every(isIndex)
    ? empty.find(({ label }) => isLabel(label) && roleOf(label) !== 'other')
    : areOthers && empty.find(({ label }) => namesSteps(label));
  if (lost && (!hidesBlanks || labels.length === full.length + 1))
    throw invalid(`no steps: the column ${quote(lost.label)} of line ${line} is empty`);
}

function checkSize({ size }: Grid, rows: readonly Row[]): void {
  if (!size) return;
  const fits = (count: number, stated = count): boolean =>
    count === stated || (size.isFramed === true && count === stated + 1);
  if (fits(rows.length, size.rows) && fits(widthOf(rows), size.columns)) return;
  const stated = size.columns ? `${size.rows}×${size.columns}` : `${size.rows} long`;
  throw new Misfit(
    `the printout says that it is ${stated}, and is ${rows.length}×${widthOf(rows)}; paste all of it, and nothing else`,
    rows.length / 2,
  );
}

interface Header {
  readonly labels: readonly string[];
  /** Whether it cannot be a title. */
  readonly isSure: boolean;
  /** Whether it reads as a sentence, which may have as many words as there are columns by chance. */
  readonly isProse: boolean;
}

/** The labels of the columns, if the last heading can be a header. */
function headerOf(
  { cells, line }: Row,
  rows: readonly Row[],
  { hidesBlanks, wanted }: Grid,
  options: ReadOptions,
): Header | undefined {
  const width = widthOf(rows);
  const labels = filled(cells);
  // A header that is still one cell with commas in it was cut at the wrong mark.
  if (labels.length === 1 && /(?:^|\p{L}\w*)[,;\t]\p{L}/u.test(labels[0]) && !labels[0].includes(' '))
    throw new Misfit(`line ${line ?? 1} labels several columns, and the rows under it do not have them`);
  if (labels.length === 0 || !labels.every((cell) => isLabel(cell) || /^\d+$/.test(cell) || isMissing(cell)))
    return undefined;
  const numbered = labels.filter((label) => numbersOf(label).length > 0);
  const hasFamily =
    numbered.length > 1 && numbered.some((label, k) => k > 0 && lettersOf(label) === lettersOf(numbered[k - 1]));
  const isKnown = (label: string): boolean => roleOf(label) !== 'unknown' || numbersOf(label).length > 0;
  const isWanted = wanted !== undefined && matching(wanted, labels, (label) => [label]).length > 0;
  const isProse =
    !isWanted &&
    hidesBlanks === true &&
    !hasFamily &&
    labels.length > 1 &&
    labels.every((label) => /^\p{L}{2}|^\d+$|^a$/iu.test(label)) &&
    (!labels.every(isKnown) || rows.length === 1);
  const isSure =
    isWanted ||
    (!isProse &&
      (hasFamily ||
        cells[0] === '' ||
        labels.every(isKnown) ||
        labels.some((label) => ['index', 'other'].includes(roleOf(label)))));

  // R and pandas print no label above the index.
  const first = rows.map((row) => row.cells[0]);
  const hasIndex = first.every(isLabel) || (countsOn(first) && options.index !== false && /^\d+$/.test(first[0]));
  const isShort =
    cells.length === width - 1 && cells[0] !== '' && (labels.length > 1 || isWanted || roleOf(labels[0]) === 'other');
  // Under one label, "0 1.5" may be the only row of a printed table.
  if (
    labels.length === 1 &&
    rows.length === 1 &&
    width === 2 &&
    first[0] === '0' &&
    hidesBlanks &&
    options.index === undefined
  )
    return { labels: ['', ...cells], isSure: false, isProse };
  if (isShort && hasIndex && (isSure || rows.length > 1)) return { labels: ['', ...cells], isSure, isProse };
  if (cells.length < width && labels.length > 1 && isSure)
    throw new Misfit(
      `line ${line ?? 1} labels ${cells.length} columns, and the rows under it have ${width}; label or remove the others`,
      Infinity,
    );
  const fits =
    cells.length === width ||
    (cells.length > width &&
      !hidesBlanks &&
      (!/^\d/.test(cells[0]) || counts(cells)) &&
      isSure &&
      (hasFamily || isWanted));
  if (!fits || (isProse && rows.length === 1)) return undefined;
  // Words that pick nothing leave the same reading as a title does.
  if (!isSure && !labels.some(namesSteps))
    return wanted === undefined && labels.length === 1 ? undefined : { labels: cells, isSure: !isProse, isProse };
  return { labels: cells, isSure, isProse };
}

/** The readings of rows that have no header of words. */
function* unlabelled(grid: Grid, options: ReadOptions, hasHeading: boolean): Generator<Grid> {
  const { rows } = grid;
  if (rows.every(({ cells }) => isLabel(cells[0])) && rows.some(({ cells }) => cells.length > 1)) {
    yield byRowLabels(
      { ...grid, rows: rows.map(withoutFirst) },
      rows.map(({ cells }) => cells[0]),
      options,
    );
    return;
  }
  const [{ cells, line }, ...rest] = rows;
  const width = rest.at(-1)?.cells.length ?? 0;
  const isShort = cells.length === width - 1 && grid.hidesBlanks === true && countsOn(rest.map((row) => row.cells[0]));
  // A lone 1, or "1, 2" above a single row, is far more often steps than a header.
  const isTelling =
    cells[0] === '0' ? !(hasHeading && width === 1) : cells.length > 2 || (cells.length > 1 && rest.length > 1);
  const isPossible = (cells.length === width || isShort) && isTelling && counts(cells);
  const isInsisted = options.header === true && (isPossible || !hasHeading);
  if (!isInsisted) yield* indexChoices(revised(grid, { flags: [option('no-header')] }), options.index);
  if (isInsisted || (options.header === undefined && isPossible)) {
    const headed = revised(grid, {
      rows: rest,
      notes: [`Line ${line ?? 1} was read as a header: ${shown({ cells })}.`],
      flags: [option('header')],
    });
    yield* indexChoices(headed, options.index ?? (isShort || undefined));
  }
}

function* indexChoices(grid: Grid, wanted: boolean | undefined): Generator<Grid> {
  const { rows } = grid;
  const column = rows.map(({ cells }) => cells[0]);
  if (
    wanted === undefined &&
    rows.length > 3 &&
    !counts(column) &&
    counts(column.slice(1)) &&
    rows[0].cells.length === 1 &&
    rows[1].cells.length > 2
  )
    throw new Misfit(
      `row 1 stands alone above rows that look numbered; remove it, or give ${option('no-index')}`,
      Infinity,
    );
  if (wanted !== true) yield revised(grid, { flags: [option('no-index')] });
  if (
    wanted === true ||
    (wanted === undefined && rows.length > 1 && counts(column) && rows.every(({ cells }) => cells.length > 1))
  ) {
    const odd = column.findIndex(
      (cell, at) => at > 0 && Number.parseFloat(cell) !== Number.parseFloat(column[at - 1]) + 1,
    );
    if (odd >= 0)
      throw new Misfit(`the rows are out of order: ${quote(column[odd])} follows ${quote(column[odd - 1])}`, Infinity);
    yield revised(grid, {
      rows: rows.map(withoutFirst),
      notes: ['The first column was read as an index.'],
      flags: [option('index')],
    });
  }
}
