// From the part of a file that holds the steps to rows of cells.
import { option } from '../../controls.js';
import { invalid, PepcertError } from '../../errors.js';
import { tidy } from '../cells.js';
import { type Fields, isCell, isList, type List, type Row, type Tree } from '../tree.js';
import { framings } from './frame.js';
import { countsOn, countsSteps, lettersOf, namesSteps, numbersOf, roleOf } from './labels.js';
import { byLabels } from './pick.js';
import { type Clues, type Grid, type ReadOptions, revised } from './reading.js';
import { delimitedGrids } from './text/delimited.js';

/** Ways to see the tree as a grid. Each is tried on its own, and may fail on its own. */
export type Way = () => Iterable<Grid>;

const rowsOf = (rows: readonly (readonly string[])[]): Row[] => rows.map((cells) => ({ cells }));
const cellsOf = (tree: Tree | undefined): readonly string[] | undefined => {
  const items = tree instanceof Map ? [...tree.values()] : isList(tree) ? tree.items : undefined;
  return items?.every(isCell) ? items : undefined;
};
const transposed = (lines: readonly (readonly string[])[]): string[][] =>
  Array.from({ length: Math.max(0, ...lines.map(({ length }) => length)) }, (_, i) =>
    lines.map((line) => line[i] ?? ''),
  );

/** Whether the keys count up from 0 or 1, as pandas writes them. */
function isNumbered(fields: Fields): boolean {
  const keys = [...fields.keys()];
  const numbers = keys.map((key) => numbersOf(key).join());
  return countsOn(numbers) && Number(numbers[0]) <= 1 && keys.every((key) => lettersOf(key) === lettersOf(keys[0]));
}

const isSplit = (fields: Fields): boolean =>
  isList(fields.get('data')) && (isList(fields.get('columns')) || isList(fields.get('index')));

/** Whether fields are the lines of one table, rather than separate things. */
export function isTabular(fields: Fields): boolean {
  const keys = [...fields.keys()];
  const values = [...fields.values()];
  if (values.every(isCell))
    return keys.some((key) => numbersOf(key).length > 0 && (namesSteps(key) || lettersOf(key) === ''));
  if (isSplit(fields)) return true;
  const lengths = values.map((value) => (isCell(value) ? 1 : cellsOf(value)?.length));
  if (lengths.includes(undefined)) return false;
  const isFrame =
    values.every((value) => !isCell(value) && (!(value instanceof Map) || isNumbered(value))) &&
    new Set(lengths).size === 1;
  if (isNumbered(fields)) return values.every((value) => !(value instanceof Map) || isNumbered(value));
  return (
    isFrame &&
    keys.length > 1 &&
    keys.some(
      (key) =>
        (key !== '' && roleOf(key) === 'index') ||
        countsSteps(key, cellsOf(fields.get(key)) ?? []) ||
        numbersOf(key).length > 0,
    )
  );
}

export function* waysToRead(tree: Tree, findings: Clues, options: ReadOptions): Generator<Way> {
  const grid = (rows: readonly Row[], more: Partial<Grid> = {}): Grid => revised<Grid>({ ...findings, rows }, more);
  if (tree instanceof PepcertError) throw tree;
  if (isCell(tree)) {
    yield () => [grid(rowsOf([[tree]]))];
  } else if (tree instanceof Map) {
    yield* fieldWays(tree, grid, options);
  } else if ('text' in tree) {
    for (const cut of delimitedGrids(tree.text, options))
      yield () =>
        framings(
          grid(cut.rows, { ...cut, size: tree.size }),
          tree.isSeries ? { index: true, header: false, ...options } : options,
        );
  } else if ('rows' in tree) {
    yield () => framings(grid(tree.rows.map(({ cells, line }) => ({ cells: cells.map(tidy), line }))), options);
  } else {
    yield* listWays(tree, grid, options);
  }
}

type GridMaker = (rows: readonly Row[], more?: Partial<Grid>) => Grid;

function* fieldWays(fields: Fields, grid: GridMaker, options: ReadOptions): Generator<Way> {
  const keys = [...fields.keys()];
  const values = [...fields.values()];
  if (isSplit(fields)) {
    const [header, index] = [cellsOf(fields.get('columns')), cellsOf(fields.get('index'))];
    const data = tableRows(fields.get('data') as List);
    const rows = index ? data.map((cells, i) => [index[i] ?? '', ...cells]) : data;
    yield () => [byLabels(grid(rowsOf(rows)), [...(index ? [''] : []), ...(header ?? ['h'])], options)];
    return;
  }
  const lines = values.map((value) => cellsOf(value) ?? [value as string]);
  const asColumns: Way = () => [byLabels(grid(rowsOf(transposed(lines))), keys, options)];
  if (!isNumbered(fields) || values.every(isCell)) {
    yield asColumns;
    return;
  }
  // pandas puts columns outside by default and rows on request. Only one of the two can be lower triangular.
  if (values.every((value) => value instanceof Map)) yield asColumns;
  yield () => [grid(rowsOf(lines))];
}

function tableRows({ items }: List): (readonly string[])[] {
  return items.map((item, i) => {
    if (item instanceof PepcertError) throw item;
    // MATLAB and R write a row of one number without its brackets.
    const cells = isCell(item) ? [item] : item instanceof Map ? undefined : cellsOf(item);
    if (!cells) throw invalid(`row ${i + 1} holds a list or named fields; a table is a list of rows of numbers`);
    return cells;
  });
}

function* listWays(list: List, grid: GridMaker, options: ReadOptions): Generator<Way> {
  const { items, lines, size, notes } = list;
  if (size && size.rows !== items.length)
    throw invalid(
      `the printout says that it has ${size.rows} rows, and has ${items.length}; paste all of it, and nothing else`,
    );
  if (items.every(isCell)) {
    yield () => [grid(rowsOf([items]), { notes, flags: [option('layout', 'schedule')] })];
    if (lines) yield () => [grid(rowsOf(lines), { flags: [option('layout', 'table')] })];
  } else if (items.every((item): item is Fields => item instanceof Map)) {
    const header = [...new Set(items.flatMap((record) => [...record.keys()]))];
    const rows = tableRows({ items: items.map((record) => ({ items: header.map((key) => record.get(key) ?? '') })) });
    yield () => [byLabels(grid(rowsOf(rows)), header, options)];
  } else {
    const rows = rowsOf(tableRows(list));
    yield () => [grid(rows, { notes })];
  }
}
