// The cells become a table or a schedule, or the reading fails at a named place.
import { option } from '../../controls.js';
import { listed, PepcertError, plural, quote } from '../../errors.js';
import { checkSteps, LIMITS } from '../../limits.js';
import { isMissing, valueOfCell } from '../cells.js';
import type { Row } from '../tree.js';
import { type Clues, type Grid, Misfit, type ReadOptions, revised } from './reading.js';
import { isWhole } from './triples.js';

/** Steps as they were typed: the rows of a table, or a schedule as one row. */
export interface Reading extends Clues {
  readonly kind: 'table' | 'schedule';
  readonly cells: readonly (readonly string[])[];
  readonly values: readonly (readonly number[])[];
}

const isVacant = (cell: string): boolean => isMissing(cell) || valueOfCell(cell) === 0;

const place = (i: number, k: number): string => `row ${i + 1}, column ${k + 1}`;
const onLine = ({ line }: Row, i: number): string => (line === undefined || line === i + 1 ? '' : ` (line ${line})`);

function valueAt(row: Row, i: number, k: number): number {
  const cell = row.cells[k];
  const value = valueOfCell(cell);
  if (typeof value === 'number' && Number.isFinite(value)) return value;
  const reach = i + k / (k + 1);
  if (cell === '') throw new Misfit(`${place(i, k)} is empty${onLine(row, i)}; write 0 for a zero step`, reach);
  const message = `${place(i, k)} ${typeof value === 'number' ? 'is not finite' : value.message}: ${quote(cell)}${onLine(row, i)}`;
  // A whole row that was not cut at its separators is too long for a number, and another reading may still fit.
  throw value instanceof PepcertError && value.code === 'limit' && !/[,;&|\t]/.test(cell)
    ? new PepcertError('limit', message)
    : new Misfit(message, reach);
}

export function shape(grid: Grid, { layout }: ReadOptions): Reading {
  const { rows } = grid;
  if (rows.every(({ cells }) => cells.length === 0)) throw new Misfit('no steps: the file holds no numbers');
  const isLine = rows.length === 1 || rows.every(({ cells }) => cells.length === 1);
  if (layout === 'schedule' && !isLine) throw new Misfit('a schedule is one row or one column of numbers');
  if (layout === 'schedule' || (isLine && layout === undefined && rows.length * rows[0].cells.length > 1)) {
    checkSteps(rows.length * rows[0].cells.length, LIMITS.relaxedSteps, 'a step table');
    const values = rows.flatMap((row, i) => row.cells.map((_, k) => valueAt(row, i, k)));
    return {
      ...revised(grid, { notes: gapNotes(grid) }),
      kind: 'schedule',
      cells: [rows.flatMap(({ cells }) => cells)],
      values: [values],
    };
  }

  // A table written as ragged rows means just what it says, even if its diagonal is zero.
  const isFromZero =
    rows.length > 1 && rows[0].cells.length !== 1 && rows.every(({ cells }, i) => cells.slice(i).every(isVacant));
  if (layout === 'from-zero' && !rows[0].cells.every(isVacant))
    throw new Misfit('row 1 must be zero in a table indexed from zero');
  if (layout !== 'from-zero' && !(layout === undefined && isFromZero)) return table(grid, 0);
  const note = `The first row and the diagonal are zero, so row i, column k (from 0) was read as h_{i,k}. Use ${option('layout', 'table')} to keep the first row.`;
  return table(revised(grid, { notes: layout ? [] : [note] }), 1);
}

/** A blank line in a column may be a step that was left out, unless the whole file is double-spaced. */
function gapNotes({ rows, isBlank }: Grid): string[] {
  const gaps = rows.slice(1).map(({ line = 0 }, i) => {
    const from = (rows[i].line ?? line) + 1;
    return Array.from({ length: line - from }, (_, k) => from + k);
  });
  const blank = gaps.flatMap((lines) => (lines.every((line) => isBlank?.(line)) ? lines : []));
  if (blank.length === 0 || (gaps.length > 2 && gaps.every(({ length }) => length === 1))) return [];
  const subject = blank.length > 1 ? `Lines ${listed(blank.map(String))} are` : `Line ${blank[0]} is`;
  return [`${subject} empty between steps, and skipped. Write 0 for a zero step.`];
}

/** What else rows that are no table could be. */
function otherKind({ rows, names }: Grid): string | undefined {
  if (
    rows.length > 2 &&
    rows.every(
      ({ cells }) => cells.length === 3 && isWhole(cells[0]) && isWhole(cells[1]) && Number(cells[0]) <= rows.length,
    )
  )
    return 'these look like entries given by row, column and value; put the header i,k,value above them';
  if (names)
    return `${listed(names.map(quote))} do not make one table; if each is a schedule, choose one with ${option('name')}`;
  const isFull =
    rows.length > 1 &&
    rows[0].cells.length > 2 &&
    rows.every(({ cells }) => cells.length === rows[0].cells.length && !cells.some(isVacant));
  return isFull
    ? `these ${rows.length} full rows of ${rows[0].cells.length} are not a table, whose row 1, column 2 uses a gradient that is not known yet; if they are several schedules, label them and choose one with ${option('name')}`
    : undefined;
}

function table(grid: Grid, skipped: number): Reading {
  const { hidesBlanks } = grid;
  const rows = grid.rows.slice(skipped);
  if (rows.length === 0) throw new Misfit('no steps: the file holds no numbers');
  checkSteps(rows.length, LIMITS.relaxedSteps, 'a step table');
  if (looksTransposed(rows)) {
    throw new Misfit(
      'the table is upper triangular, so it looks transposed; row i must hold h_{i,0} … h_{i,i−1}',
      rows.length,
    );
  }
  const width = rows[0].cells.length;
  const stepsOf = (row: Row, at: number): number[] => {
    const i = at + skipped;
    const { length } = row.cells;
    const needed = hidesBlanks && width > 1 ? Math.max(width, at + 1) : at + 1;
    const steps = row.cells.slice(0, at + 1).map((_, k) => valueAt(row, i, k));
    const early = row.cells.findIndex((cell, k) => k > at && !isVacant(cell));
    if (early >= 0) {
      valueAt(row, i, early);
      const cause = at === 0 && otherKind(grid);
      if (cause) throw new Misfit(cause, grid.rows.length > 2 || grid.names ? 0.9 : 0);
      throw new Misfit(
        `${place(i, early)} uses a gradient that is not known yet${onLine(row, i)}; entries above the diagonal must be 0 or blank`,
        i,
      );
    }
    if (length < needed)
      throw new Misfit(
        `row ${i + 1} has ${plural(length, 'entry', 'entries')} and needs ${needed}${onLine(row, i)}`,
        i,
      );
    return steps;
  };
  const values = everyRow(rows, stepsOf);
  checkEvenRows(grid.rows);
  return { ...grid, kind: 'table', cells: rows.map(({ cells }, i) => cells.slice(0, i + 1)), values };
}

/** Where all rows but one make a table, that one is to blame, however far another reading of the file gets. */
function everyRow(rows: readonly Row[], stepsOf: (row: Row, at: number) => number[]): number[][] {
  let lone: Misfit | undefined;
  const values = rows.map((row, at) => {
    try {
      return stepsOf(row, at);
    } catch (error) {
      if (lone || !(error instanceof Misfit) || rows.length < 3) throw lone ?? error;
      lone = error;
      return [];
    }
  });
  if (lone) throw new Misfit(lone.message, Math.max(lone.row, rows.length - 1 + 1 / rows.length));
  return values;
}

/** In a table that is padded with zeros, one longer row has a stray number, which may have moved the others along. */
function checkEvenRows(rows: readonly Row[]): void {
  const lengths = rows.map(({ cells }) => cells.length);
  const least = Math.min(...lengths);
  const longer = lengths.flatMap((length, i) => (length > least ? i : []));
  if (rows.length < 3 || longer.length !== 1 || rows[longer[0] === 0 ? 1 : 0].cells.some(isMissing)) return;
  const [i] = longer;
  throw new Misfit(
    `row ${i + 1} has ${lengths[i]} entries${onLine(rows[i], i)}, and every other has ${least}`,
    rows.length,
  );
}

function looksTransposed(rows: readonly Row[]): boolean {
  const N = rows.length;
  const shrinks = N > 1 && rows.every(({ cells }, i) => cells.length === N - i);
  const isSquare = rows.every(({ cells }) => cells.length <= N) && rows[N - 1].cells.length === N;
  const hasUpper = (): boolean =>
    rows.some(({ cells }, i) =>
      cells.slice(i + 1).some((cell) => !isVacant(cell) && typeof valueOfCell(cell) === 'number'),
    );
  return (shrinks || (isSquare && rows.every(({ cells }, i) => cells.slice(0, i).every(isVacant)))) && hasUpper();
}
