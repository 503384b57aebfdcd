// The reader tries every reading that a file allows, and answers only if those that fit all agree.

import { BOOLEAN, NUMBER, SCALAR, TEXT } from '../../arguments.js';
import { option } from '../../controls.js';
import { invalid, oneOf, plural, quote, refusing } from '../../errors.js';
import { type Schedule, stepsOf } from '../../methods/method.js';
import { checkOptions } from '../../methods/options.js';
import { type StepTable, scheduleTable } from '../../methods/table.js';
import { openBytes } from '../containers/open.js';
import { bytesOrText, decode } from '../decode.js';
import { checkTextExtent } from '../extent.js';
import { adjusted } from './adjust.js';
import { choose } from './choose.js';
import { type Way, waysToRead } from './grids.js';
import { type Grid, Misfit, type ReadOptions, revised } from './reading.js';
import { applySettings } from './settings.js';
import { type Reading, shape } from './shape.js';
import { documentTree } from './text/document.js';

/** What `readSteps` found in a file. */
export interface StepFile {
  readonly kind: 'table' | 'schedule';
  readonly N: number;
  /** The table h, as numbers. */
  readonly steps: StepTable;
  /** The same steps as they were typed. Pass this on, so that 1/3 stays exact in a proof. */
  readonly method: StepTable<string> | Schedule;
  /** What was inferred or left out, such as a header or a field `mu`. Show these to the user. */
  readonly notes: readonly string[];
}

const OPTIONS = {
  takes: {
    name: TEXT,
    repeat: NUMBER,
    absolute: BOOLEAN,
    L: SCALAR,
    decimal: TEXT,
    header: BOOLEAN,
    index: BOOLEAN,
    layout: TEXT,
    cumulative: BOOLEAN,
  },
};

/** Reads a step table or a schedule, as a spreadsheet, a paper or a numerical language saves or prints it. */
export function readSteps(input: string | Uint8Array, settings?: ReadOptions): StepFile {
  return refusing(() => {
    const { value: given, notes: unused } = checkOptions('readSteps', settings, OPTIONS);
    if (given.decimal !== undefined) oneOf('decimal mark', given.decimal, ['point', 'comma']);
    if (given.layout !== undefined) oneOf('layout', given.layout, ['table', 'schedule', 'from-zero']);

    const { kind, cells, values, notes, settings: said } = soleReading(ways(bytesOrText(input), given), given);
    const typed = kind === 'table' ? cells : { schedule: cells[0] };
    const applied = applySettings(said, given, kind === 'table' ? cells.length : cells[0].length);
    const { method, notes: changes } = adjusted(typed, applied.options);
    const steps = method !== typed ? stepsOf(method, {}) : kind === 'table' ? values : scheduleTable(values[0], 0);
    return {
      kind: 'schedule' in method ? 'schedule' : 'table',
      N: steps.length,
      steps,
      method,
      notes: [...unused, ...notes, ...applied.notes, ...changes],
    };
  });
}

function ways(input: string | Uint8Array, options: ReadOptions): Iterable<Way> {
  const opened = typeof input === 'string' ? undefined : openBytes(input);
  const isText = opened === undefined || opened instanceof Uint8Array;
  if (isText) checkTextExtent(opened ?? input);
  const text = isText ? decode(opened ?? input) : '';
  const { tree: root, notes } = isText ? documentTree(text) : { tree: opened, notes: [] };
  const lines = text.split('\n');
  const isBlank = (line: number): boolean => !/[^\s,;|&]/.test(lines[line - 1] ?? '');
  const { tree, findings } = choose(root, options.name);
  return waysToRead(tree, revised(findings, { notes, isBlank }), options);
}

function soleReading(all: Iterable<Way>, options: ReadOptions): Reading {
  const readings: Reading[] = [];
  let misfit: Misfit | undefined;
  let reach = -1;
  const attempt = (work: () => void, headStart = 0): void => {
    try {
      work();
    } catch (error) {
      if (!(error instanceof Misfit)) throw error;
      if (error.row + headStart <= reach) return;
      misfit = error;
      reach = error.row + headStart;
    }
  };
  // A row or column that counts is seldom chance, so a fault found without it is the likelier one.
  const tryShape = (grid: Grid): void => {
    const counted =
      grid.rows.length > 2
        ? grid.flags.filter((flag) => flag === option('header') || flag === option('index')).length
        : 0;
    attempt(() => readings.push(shape(grid, options)), counted * grid.rows.length);
  };
  for (const way of all) {
    attempt(() => {
      for (const grid of way()) tryShape(grid);
    });
  }

  const [first, ...rest] = readings.every(({ isFallback }) => isFallback)
    ? readings
    : readings.filter(({ isFallback }) => !isFallback);
  if (!first) throw misfit ?? invalid('no steps: the file holds no numbers');
  const other = rest.find(({ kind, values }) => kind !== first.kind || String(values) !== String(first.values));
  if (other) throw invalid(`this can be read in two ways: ${described(first, other)}, or ${described(other, first)}`);
  if (first.wanted !== undefined)
    throw invalid(`nothing in the file is named ${quote(first.wanted)}; leave out ${option('name')}`);
  return first;
}

function described({ kind, values, flags }: Reading, other: Reading): string {
  const rows = values.slice(0, 2).map((row) => `${row.slice(0, 4).join(', ')}${row.length > 4 ? ', …' : ''}`);
  const size =
    kind === 'table'
      ? `a table of ${plural(values.length, 'row')}`
      : `a schedule of ${plural(values[0].length, 'step')}`;
  const choice = flags.filter((flag) => !other.flags.includes(flag)).join(' ');
  return `as ${size} (${rows.join('; ')}${values.length > 2 ? '; …' : ''}) ${choice ? `with ${choice}` : 'if its separators are made uniform'}`;
}
