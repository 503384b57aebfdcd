import { type Command, InvalidArgumentError } from 'commander';
import type { RateOptions } from '../../analysis/rate/run.js';
import type { RateStatement } from '../../analysis/rate/statement.js';
import type { SweepRow, Varied } from '../../analysis/sweep/grid.js';
import type { GuessResult } from '../../analysis/sweep/guess.js';
import type { RateRow } from '../../analysis/sweep/rate.js';
import { SweepRun } from '../../analysis/sweep/run.js';
import { option } from '../../controls.js';
import { invalid, quote } from '../../errors.js';
import { pointText, sweepCsvHeader, sweepCsvRow, sweepLines } from '../../formats/results/sweep.js';
import { rateCsvHeader, rateCsvRow, rateSweepLines } from '../../formats/results/sweep-rate.js';
import { isProblemFile } from '../../methods/problem.js';
import type { SweepCaption } from '../../plot/sweep.js';
import { guessLines } from '../../report/guess.js';
import { printable } from '../../report/printable.js';
import { addMethodOptions, type MethodFlags } from '../input/method-input.js';
import {
  type AxesFlag,
  addAxes,
  addExamples,
  addJson,
  addProblemOptions,
  addRateChoice,
  addReadOptions,
  addTimeLimit,
  checkRateChoice,
  formatOption,
  type ProblemFlags,
  problemOptionsOf,
} from '../input/options.js';
import { addSet, sidesOf } from '../input/problem-input.js';
import { Repeatable } from '../input/strict-flags.js';
import { subjectOf } from '../input/sweep-subject.js';
import { valuesOf } from '../input/values.js';
import { checkOutputs, checkPlotName, drawPlot } from '../output/files.js';
import { note, print, report } from '../output/terminal.js';
import { runTasks } from '../runtime/parallel.js';

interface Flags extends MethodFlags, ProblemFlags, AxesFlag, Pick<RateOptions, 'order' | 'history' | 'simple'> {
  readonly rate?: boolean;
  readonly guess?: boolean;
  readonly vary?: readonly Varied[];
  readonly format?: 'text' | 'csv' | 'json';
  readonly plot?: string;
  readonly label?: string;
  readonly shard?: readonly [index: number, count: number];
}

const MOST_NOTES = 5;

export function addSweep(program: Command): void {
  const command = program
    .command('sweep')
    .description('compute the tight bound, or a rate, over a grid of one or two parameters');
  addSet(addProblemOptions(addMethodOptions(command, true)))
    .optionsGroup('The grid:')
    .addOption(
      new Repeatable(
        '--vary <name=values>',
        'values and ranges, such as step=0.5,1 or N=1-5,10:10:50; may be repeated once',
        varying,
      ),
    )
    .option('--shard <i/n>', 'compute only every nth point, from the ith', shardOf)
    .optionsGroup('What is computed:')
    .option('--guess', 'conjecture a closed form for the bounds, with --vary N=…')
    .option('--rate', 'prove a rate for every N at each point of a problem file, in place of the bound');
  addRateChoice(command)
    .optionsGroup('The result:')
    .addOption(formatOption('CSV rows are printed as they finish', 'csv', 'json'))
    .option('--plot <file.svg>', 'draw a curve, or a heat map')
    .option('--label <text>', "the method's name on the plot");
  addReadOptions(addJson(addTimeLimit(addAxes(command), 'the time allowed for each point'))).action(action);
  addExamples(
    command,
    'sweep --method gm -N 10 --vary step=0.1:0.1:2 --plot curve.svg',
    'sweep --method heavy-ball -N 10 --vary step=0.1:0.1:1.5 --vary momentum=0:0.05:0.7 --plot map.svg',
    'sweep fista.pep --vary N=1:1:10 --format csv --shard 2/4',
    'sweep halpern.pep --vary N=1:10 --guess',
    'sweep heavy-ball.pep --vary alpha=0.1:0.1:2 --vary beta=0:0.1:0.9 --rate --plot map.svg',
  );
}

function varying(text: string, earlier: readonly Varied[] = []): Varied[] {
  const [name, values] = sidesOf(text, 'NAME=VALUES, such as step=0.5,1,1.5 or step=0.1:0.1:2');
  if (earlier.some((other) => other.name === name))
    throw invalid(`${name} is varied twice; give all its values in one list`);
  if (earlier.length === 2) throw invalid('a sweep is over one or two parameters; for more, send commands to batch');
  return [...earlier, { name, values: valuesOf(values, quote(name)) }];
}

function shardOf(text: string): [number, number] {
  const [index, count] = /^(\d{1,9})\/(\d{1,9})$/.exec(text)?.slice(1).map(Number) ?? [];
  if (!(index >= 1 && index <= count))
    throw new InvalidArgumentError('It must be i/n with i from 1 to n, such as 2/8.');
  return [index, count];
}

/** How the rows of a sweep are told. */
interface Layout<Row> {
  /** The status of a point that is answered. */
  readonly answered: string;
  /** What stands before the measure in the heading. */
  readonly lead: string;
  csvHeader(names: readonly string[]): string;
  csvRow(row: Row): string;
  lines(names: readonly string[], rows: readonly Row[]): string[];
  plot(names: readonly string[], rows: readonly Row[], caption: SweepCaption): Promise<string>;
}

const BOUNDS: Layout<SweepRow> = {
  answered: 'optimal',
  lead: 'Worst',
  csvHeader: sweepCsvHeader,
  csvRow: sweepCsvRow,
  lines: sweepLines,
  plot: async (...data) => (await import('../../plot/sweep.js')).plotSweep(...data),
};

const RATES: Layout<RateRow> = {
  answered: 'proved',
  lead: 'Proved for every N, a bound on',
  csvHeader: rateCsvHeader,
  csvRow: rateCsvRow,
  lines: rateSweepLines,
  plot: async (...data) => (await import('../../plot/sweep.js')).plotRates(...data),
};

async function action(file: string | undefined, flags: Flags, command: Command): Promise<void> {
  const { vary: varied, shard = [1, 1], plot, label, axes, rate, guess, order, history, simple, timeLimit } = flags;
  if (!varied) throw invalid(`say what to vary, as in ${option('vary', ['step', '0.5:0.25:2'])}`);
  if (plot && shard[1] > 1)
    throw invalid(`a shard is only a part of the grid, so it has no plot; leave out ${option('plot')} or --shard`);
  if (axes && varied.length > 1)
    throw invalid(`${option('axes')} is about a curve, and two parameters give a heat map`);
  checkRateChoice(flags);
  checkPlotName(plot, label === undefined ? axes && option('axes') : option('label'));
  checkOutputs([plot], [file]);
  const subject = subjectOf(file, varied, flags, command);
  const vary = Object.fromEntries(varied.map(({ name, values }) => [name, values]));
  const options = { ...problemOptionsOf(flags), vary, rate, guess, order, history, simple, timeLimit };
  const run = new SweepRun(subject.method, options, subject.source, [...shard]);
  const layout: Layout<SweepRow | RateRow> = rate ? RATES : BOUNDS;
  const names = Object.keys(vary);
  const isCsv = flags.format === 'csv';

  const { rows } = run;
  const problems: RateStatement[] = [];
  let reached = 0;
  if (rows.length === 0) note('This shard is empty: the grid has fewer points than its number.');
  if (isCsv) print(layout.csvHeader(names));
  await runTasks(run.jobs, (at, reply) => {
    run.record(at, reply);
    reached++;
    if ('entry' in reply && reply.entry.problem) problems.push(reply.entry.problem);
    if (isCsv) print(printable(layout.csvRow(rows[at])));
  });
  if (shard[1] === 1) run.checkAnyAnswered();

  const { name, echo = name, measured, setting, isVerbatim } = subject.describe(problems);
  const heading = [echo, `${layout.lead} ${[measured, setting].filter(Boolean).join(', ')}`];
  const asJson = flags.json || flags.format === 'json';
  const guessed = guess ? await guessFrom(run) : undefined;
  const remarks = guessed ? guessLines(guessed, isProblemFile(subject.method)) : [];
  if (isCsv || asJson) [`${heading.join('. ')}.`, ...remarks].forEach(note);
  notesOn(rows, layout.answered).forEach(note);
  if (reached < rows.length)
    note(`${rows.length - reached} of those were not reached${isCsv ? ', and have no row' : ''}.`);
  const isAnswer = rows.length === 0 || rows.some(({ status }) => status === layout.answered);
  const lines = (): string[] => [
    `${heading.join('\n')}:`,
    '',
    ...layout.lines(names, rows),
    ...(remarks.length > 0 ? ['', ...remarks] : []),
  ];
  if (isCsv) process.exitCode = Number(!isAnswer);
  else report(asJson, guessed ?? rows, lines, isAnswer);
  const caption = { title: label ?? name, measured, setting, isVerbatim, axes };
  if (plot) await drawPlot(plot, () => layout.plot(names, rows, caption));
}

async function guessFrom(run: SweepRun): Promise<GuessResult> {
  // Loaded here so that the other commands start without ml-matrix.
  const guessing = new (await import('../../analysis/sweep/guess.js')).Guessing(run);
  await runTasks(guessing.jobs, (at, reply) => guessing.record(at, reply));
  return guessing.result();
}

function notesOn(rows: readonly (SweepRow | RateRow)[], answered: string): string[] {
  const failed = rows.find(({ error }) => error);
  const open = rows.filter(({ status }) => status !== answered).length;
  return [
    ...[...new Set(rows.flatMap(({ notes = [] }) => notes))].slice(0, MOST_NOTES),
    ...(failed ? [`The first error is at ${pointText(failed)}: ${failed.error?.message}`] : []),
    ...(open > 0 ? [`${open} of ${rows.length} points are not ${answered}.`] : []),
  ];
}
