// Labels as evidence: which columns, and then which rows, hold the steps.
import { option } from '../../controls.js';
import { invalid, listed, quote } from '../../errors.js';
import { isLabel, isMissing } from '../cells.js';
import type { Row } from '../tree.js';
import {
  counts,
  countsOn,
  countsSteps,
  IS_TRANSFORMED,
  lettersOf,
  likeliest,
  matching,
  namesSteps,
  numbersOf,
  roleOf,
} from './labels.js';
import { type Grid, Misfit, type ReadOptions, revised } from './reading.js';
import { fromEntries, isWhole } from './triples.js';

/** A column or a row, with its label and its place. */
interface Labelled {
  readonly label: string;
  readonly cells: readonly string[];
  readonly at: number;
}

type What = 'column' | 'row';

const quoted = (lines: readonly Labelled[]): string => listed(lines.map(({ label }) => quote(label)));
const isText = ({ cells }: Labelled): boolean =>
  cells.some(isLabel) && cells.every((cell) => cell === '' || isLabel(cell));
const untilLast = (cells: readonly string[]): string[] =>
  cells.slice(0, cells.findLastIndex((cell) => !isMissing(cell)) + 1);

/** A column called step or t is an index only if it counts, and one called k is an index whatever it holds. */
function isIndex(line: Labelled, all: readonly Labelled[]): boolean {
  const { label, cells } = line;
  if (all.length === 1) return false;
  if (roleOf(label) === 'index')
    return label === ''
      ? line.at === 0
      : cells.every((cell) => /^-?\d+(?:\.0*|[:)])?$/.test(cell) || cell === '') || label !== 't';
  const couldBeSteps = (other: Labelled): boolean =>
    other !== line && !isText(other) && !['index', 'other'].includes(roleOf(other.label));
  if (countsSteps(label, cells.slice(0, 3)) && all.some((other) => other !== line && roleOf(other.label) !== 'index'))
    return true;
  if (!all.some(couldBeSteps)) return false;
  const isFirst = all.slice(0, all.indexOf(line)).every((other) => roleOf(other.label) === 'index');
  return (
    isFirst &&
    numbersOf(label).length === 0 &&
    roleOf(label) !== 'usual' &&
    label !== 'N' &&
    counts(cells) &&
    cells.every((cell) => /^\d+$/.test(cell)) &&
    (cells.length > 1 || cells[0] === '0')
  );
}

function checkOrder(labels: readonly string[], what: What, numberOf = (label: string): string => label): void {
  const odd = labels.findIndex(
    (label, at) => !countsOn([labels[Math.max(0, at - 1)], label].slice(at > 0 ? 0 : 1).map(numberOf)),
  );
  if (odd < 0) return;
  const fault =
    odd > 0 ? `${quote(labels[odd])} follows ${quote(labels[odd - 1])}` : `the first is numbered ${quote(labels[0])}`;
  throw invalid(`the ${what}s are out of order: ${fault}`);
}

/** The lines whose labels differ only in a number, such as h0, h1 and h2, if there is just one such family of steps. */
function familyOf(lines: readonly Labelled[], what: What): Labelled[] | undefined {
  const numbered = lines.filter(({ label }) => numbersOf(label).length > 0 && roleOf(label) !== 'other');
  const stems = [...new Set(numbered.map(({ label }) => lettersOf(label)))];
  const families = stems
    .map((stem) =>
      lines.filter((line) => lettersOf(line.label) === stem && (numbered.includes(line) || /[_{]|N$/.test(line.label))),
    )
    .filter((family) => family.length > 1 || namesSteps(family[0].label));
  const ofSteps = families.filter(([{ label }]) => namesSteps(label));
  const rivals = lines.filter(
    (line) =>
      !families.flat().includes(line) && (roleOf(line.label) === 'usual' || /^(?:first|last|final)/i.test(line.label)),
  );
  if (families.length === 0 || (ofSteps.length === 0 && rivals.some(({ label }) => namesSteps(label))))
    return undefined;
  const [family, ...others] = ofSteps.length > 0 ? ofSteps : families;
  const rival = others[0]?.[0] ?? rivals.find(({ cells }) => !cells.every((cell) => cell === String(family.length)));
  if (rival)
    throw invalid(
      `both the ${what}s ${quoted(family)} and ${quote(rival.label)} could hold steps; choose with ${option('name')}`,
    );
  return family;
}

/** The lines that hold steps. The others are checked as an index, or become settings and notes. */
function pick(
  grid: Grid,
  all: readonly Labelled[],
  what: What,
  options: ReadOptions,
): { kept: Labelled[]; grid: Grid } {
  const { wanted } = grid;
  const indices = all.filter(
    (line) => isIndex(line, all) && !(options.index === false && line.at === 0 && what === 'column'),
  );
  const lines = all.filter((line) => !indices.includes(line));
  const names = (line: Labelled): string[] => [
    line.label,
    ...(lettersOf(line.label) === 'n' ? numbersOf(line.label).map(String) : []),
  ];
  const byName = wanted === undefined ? [] : matching(wanted, lines, names);
  const found =
    byName.length > 0 || wanted === undefined
      ? byName
      : lines.filter(
          ({ label }) =>
            numbersOf(label).length > 0 && lettersOf(label) === lettersOf(wanted) && numbersOf(wanted).length === 0,
        );
  const numeric = lines.filter((line) => !isText(line));
  const kept = found.length > 0 ? found : (familyOf(numeric, what) ?? unnumbered(numeric, what, wanted));

  if (kept.length > 1 && kept.every(({ label }) => /^N\b.*\d/.test(label)) && options.layout !== 'table')
    throw invalid(
      `each ${what} is for its own N; choose one, as in ${option('name', numbersOf(kept[kept.length - 1].label)[0])}, or give ${option('layout', 'table')}`,
    );
  const transformed = kept.find(({ label }) => IS_TRANSFORMED.test(label));
  if (transformed && found.length === 0)
    throw invalid(`${quote(transformed.label)} is a function of the steps; save the steps themselves`);
  if (byName.length > 1) throw invalid(`${byName.length} ${what}s are named ${quote(wanted)}`);
  const isPicked = wanted !== undefined && found.length === 0;
  if (!isPicked)
    for (const { cells } of indices)
      checkOrder(what === 'row' ? untilLast(cells) : cells, what === 'row' ? 'column' : 'row');

  const left = lines.filter((line) => !kept.includes(line));
  const isConstant = ({ cells }: Labelled): boolean => new Set(untilLast(cells)).size === 1;
  const unnamed = left.find(
    ({ label, cells }) => found.length === 0 && lettersOf(label) === '' && untilLast(cells).length > 0,
  );
  if (unnamed) throw new Misfit(`${what} ${unnamed.at + 1} has numbers and no name; name it or remove it`, Infinity);
  const dropped = left.filter((line) => !isConstant(line) && line.label !== '');
  const size = kept.length === 1 ? /^N\D*(\d+)$/.exec(kept[0].label)?.[1] : undefined;
  return {
    kept,
    grid: revised(grid, {
      wanted: found.length > 0 ? undefined : wanted,
      notes: [
        ...indices.map(
          ({ label, at }) =>
            `The ${label === '' && at === 0 ? `first ${what}` : `${what} ${quote(label)}`} was read as an index.`,
        ),
        ...(dropped.length > 0 ? [`The steps were taken from ${quoted(kept)}, and not from ${quoted(dropped)}.`] : []),
      ],
      settings: [
        ...left.filter(isConstant).map(({ label, cells }) => ({ name: label, value: cells[0] })),
        ...(size ? [{ name: 'N', value: size }] : []),
      ],
      names:
        kept.length > 1 && (what === 'row' || kept.some(({ label }) => numbersOf(label).length === 0))
          ? kept.map(({ label }) => label)
          : grid.names,
    }),
  };
}

/** With no family: the one line that is named as steps, or else all that are not named as something else. */
function unnumbered(lines: readonly Labelled[], what: What, wanted?: string): Labelled[] {
  const best = likeliest(lines, ({ label }) => (label === '' ? '?' : label));
  // Some call their steps t or k, but a column that also counts is an index whose steps are missing.
  const isUncounted = ({ label, cells }: Labelled): boolean =>
    roleOf(label) === 'index' && !(cells.length > 2 && counts(cells));
  if (best.length === 0 && lines.length === 1 && (isUncounted(lines[0]) || lines[0].label.includes('=')))
    return [...lines];
  if (wanted !== undefined && best.length === 0) return [...lines];
  if (best.length === 0) {
    const cause =
      lines.length > 0
        ? `the only ${what}s of numbers are ${quoted(lines)}; to take steps from one, use ${option('name')}`
        : `no ${what} holds plain numbers; save them as columns under a header`;
    throw lines.length > 0 ? invalid(`no steps: ${cause}`) : new Misfit(`no steps: ${cause}`);
  }
  if (
    best.length > 1 &&
    namesSteps(best[0].label) &&
    new Set(best.map(({ label }) => label)).size > 1 &&
    wanted === undefined
  )
    throw invalid(`each of the ${what}s ${quoted(best)} could hold the steps; choose one with ${option('name')}`);
  return best;
}

function checkFamilyOrder(kept: readonly Labelled[], what: What): void {
  const labels = kept.map(({ label }) => label).filter((label) => numbersOf(label).length > 0);
  if (labels.length < 2 || labels.some((label) => lettersOf(label) !== lettersOf(labels[0]))) return;
  const varying = Math.max(
    0,
    numbersOf(labels[0]).findLastIndex((number, k) => number !== numbersOf(labels[1])[k]),
  );
  checkOrder(labels, what, (label) => String(numbersOf(label)[varying]));
  if (numbersOf(labels[0])[varying] > 2)
    throw invalid(`the ${what}s start at ${quote(labels[0])}, so earlier ones are missing`);
}

/** Labels such as h_2_1, h[2,1] or h21, each with one number, place their entries themselves. */
function placed(grid: Grid, kept: readonly Labelled[]): Grid | undefined {
  const isPacked = kept.length > 1 && kept.every(({ label }) => /^\D+\d\d\D*$/.test(label));
  const places = kept.map(({ label }) => (isPacked ? [...label.replace(/\D/g, '')].map(Number) : numbersOf(label)));
  if (!kept.every(({ cells }, k) => untilLast(cells).length === 1 && places[k].length === 2)) return undefined;
  return fromEntries(
    grid,
    kept.map(({ cells }, k) => ({ row: places[k][0], column: places[k][1], cell: cells[0] })),
  );
}

/** Two columns that number rows and columns, and one of values. */
function triples(grid: Grid, columns: readonly Labelled[]): Grid | undefined {
  const named = columns.filter(({ label }) => !/^(?:|index|Unnamed: 0)$/.test(label));
  const [first, second, ...values] =
    named.filter(({ label }) => roleOf(label) === 'index').length >= 2 ? named : columns;
  const isPlace = (line?: Labelled): boolean =>
    line !== undefined && roleOf(line.label) === 'index' && line.cells.every(isWhole);
  if (!isPlace(first) || !isPlace(second) || values.length === 0 || (countsOn(first.cells) && countsOn(second.cells)))
    return undefined;
  const { kept, grid: picked } = pick(grid, values, 'column', {});
  if (kept.length > 1)
    throw invalid(`each of the columns ${quoted(kept)} could hold the entries; choose one with ${option('name')}`);
  const entries = grid.rows.map(({ line }, i) => ({
    row: Number(first.cells[i]),
    column: Number(second.cells[i]),
    cell: kept[0].cells[i],
    line,
  }));
  // Some write h_{k,i}, but a column that is called row or i holds rows.
  return fromEntries(picked, entries, !/^(?:i|row)$/i.test(first.label));
}

/** The steps in a grid whose columns have these labels. */
export function byLabels(given: Grid, header: readonly string[], options: ReadOptions): Grid {
  const long = given.rows.find(({ cells }) => cells.length > header.length);
  if (long)
    throw new Misfit(
      `line ${long.line} has ${long.cells.length} entries, and the header only ${header.length}`,
      Infinity,
    );
  const columnsOf = ({ rows }: Grid): Labelled[] =>
    header.map((label, at) => ({ label, at, cells: rows.map(({ cells }) => cells[at] ?? '') }));
  const all = columnsOf(given);
  const isFull = ({ cells }: Row): boolean => cells.length === header.length;
  const lone =
    header.some((label) => /^steps?$/i.test(label)) && header.length > 1
      ? given.rows.findIndex((row, i) => !isFull(row) && given.rows.slice(i).some(isFull))
      : -1;
  if (lone >= 0 && given.wanted === undefined)
    throw new Misfit(`line ${given.rows[lone].line} has fewer entries than the header and the rows after it`, Infinity);
  const asTriples = triples(given, all);
  if (asTriples) return asTriples;

  // The rows' own labels are the first column of text, or a column of N.
  const labelColumn =
    all.find((column) => column.cells.every(isLabel) && (new Set(column.cells).size > 1 || column.at === 0)) ??
    all.find(({ label, cells }) => label === 'N' && new Set(cells).size > 1);
  const columns = all.filter((column) => column !== labelColumn);
  const { kept, grid } = pick(given, columns, 'column', options);
  if (
    kept.length === 1 &&
    columns.length > 1 &&
    given.hidesBlanks &&
    given.rows.some(({ cells }) => cells.length < header.length)
  )
    throw new Misfit(
      'some rows are short, and spaces do not show which column is empty; save the table as CSV',
      Infinity,
    );
  const asPlaced = grid.rows.length === 1 ? placed(grid, kept) : undefined;
  if (asPlaced) return asPlaced;
  checkFamilyOrder(kept, 'column');

  if (kept.length === 1 && untilLast(kept[0].cells).length === 0)
    throw new Misfit(`no steps: the column ${quoted(kept)} is empty`, Infinity);
  const height =
    kept.length === 1 && columns.length > 1 && !labelColumn ? untilLast(kept[0].cells).length : grid.rows.length;
  const rows = grid.rows.slice(0, height).map(({ cells, line }): Row => {
    const steps = kept.map(({ at }) => cells[at] ?? '');
    return { cells: steps.slice(0, Math.max(1, steps.findLastIndex(Boolean) + 1)), line };
  });
  if (labelColumn)
    return byRowLabels(
      revised(grid, { rows }),
      labelColumn.cells.map((cell) => (labelColumn.label === 'N' && !isLabel(cell) ? `N=${cell}` : cell)),
      options,
    );
  const unfilled = grid.rows
    .slice(height, height + 1)
    .map(
      ({ line }) =>
        `The steps end before ${line ? `line ${line}` : `row ${height + 1}`}, where ${quoted(kept)} has no number.`,
    );
  if (grid.wanted === undefined) return revised(grid, { rows, notes: unfilled });
  const numbers = columns.find((column) => roleOf(column.label) === 'index' || column.label === 'N')?.cells ?? [];
  const at = numbers.lastIndexOf(grid.wanted);
  if (at < 0 || kept.length === 1 || numbers.indexOf(grid.wanted) !== at)
    throw new Misfit(
      `nothing in the file is named ${quote(grid.wanted)}; its columns are ${quoted(all.filter(({ label }) => label))}`,
      Infinity,
    );
  return revised(grid, { rows: [{ ...rows[at], cells: untilLast(rows[at].cells) }], wanted: undefined });
}

/** The steps in a grid whose rows have these labels. */
export function byRowLabels(given: Grid, labels: readonly string[], options: ReadOptions): Grid {
  const all = given.rows.map(({ cells }, at) => ({ label: labels[at], cells, at }));
  const spoilt = labels.findIndex((label) => /[^=] -?\d*\.\d|: *-?\d|(?:[=>]|=\d+) +-?[\d.]+$/.test(label));
  if (spoilt >= 0)
    throw new Misfit(`row ${spoilt + 1}, column 1 is neither a label nor a number: ${quote(labels[spoilt])}`);
  const { kept, grid } = pick(given, all, 'row', options);
  if (grid.wanted !== undefined)
    throw new Misfit(`nothing in the file is named ${quote(grid.wanted)}; its rows are ${quoted(all)}`, Infinity);
  const asPlaced = placed(grid, kept);
  if (asPlaced) return asPlaced;
  checkFamilyOrder(kept, 'row');
  const rows = kept.map(({ cells, at }) => ({
    ...given.rows[at],
    cells: kept.length < all.length && kept.length === 1 ? untilLast(cells) : cells,
  }));
  return revised(grid, { rows, notes: ['The first column was read as labels.'] });
}
