import { type Command, InvalidArgumentError } from 'commander';
import {
  checkAnyAnswered,
  type GridPoint,
  gridOf,
  type Outcome,
  rowOf,
  type SweepRow,
  type Varied,
} from '../../analysis/grid.js';
import { checkGuessable, Guessing, type GuessResult } from '../../analysis/guess.js';
import type { RateOptions } from '../../analysis/rate/run.js';
import type { RateRow } from '../../analysis/sweep-rate.js';
import { rateRowOf } from '../../analysis/sweep-rate.js';
import { invalid, quote } from '../../errors.js';
import { pointText, sweepCsvHeader, sweepCsvRow, sweepLines } from '../../formats/results/sweep.js';
import { rateCsvHeader, rateCsvRow, rateSweepLines } from '../../formats/results/sweep-rate.js';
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
  choice,
  type ProblemFlags,
} from '../input/options.js';
import { addSet, isProblemPath, sidesOf } from '../input/problem-input.js';
import { Repeatable } from '../input/strict-flags.js';
import { rateSubject, type Subject, subjectOf } from '../input/sweep-subject.js';
import { valuesOf } from '../input/values.js';
import { checkOutputs, checkPlotName, drawPlot } from '../output/files.js';
import { note, print, report } from '../output/terminal.js';
import { runTasks } from '../runtime/parallel.js';
import type { EntryFor, Job } from '../runtime/task.js';

interface Flags extends MethodFlags, ProblemFlags, AxesFlag, Pick<RateOptions, 'order' | 'history'> {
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
    .addOption(
      choice('--format <name>', 'CSV rows are printed as they finish (default: text)', [
        'text',
        'csv',
        'json',
      ]).conflicts('json'),
    )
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

/** What is computed at each point, and how it is told. */
interface Kind<J extends Job, Row extends SweepRow | RateRow> {
  readonly subject: Subject<J, EntryFor<J>>;
  readonly rowOf: (point: GridPoint, outcome?: Outcome<EntryFor<J>>) => Row;
  /** The status of a point that is answered. */
  readonly answered: Row['status'];
  /** What stands before the measure in the heading. */
  readonly lead: string;
  readonly csvHeader: string;
  readonly csvRow: (row: Row) => string;
  /** The JSON, the table, and what is said below it. */
  readonly told: (rows: readonly Row[]) => Promise<{ json: unknown; table: () => string[]; remarks?: string[] }>;
  readonly plot: (rows: readonly Row[], caption: SweepCaption) => Promise<string>;
}

async function action(file: string | undefined, flags: Flags, command: Command): Promise<void> {
  const { vary: varied, shard: [, count] = [1, 1], plot, label, axes, rate, guess } = flags;
  if (!varied) throw invalid('say what to vary, as in --vary step=0.5:0.25:2');
  if (plot && count > 1)
    throw invalid('a shard is only a part of the grid, so it has no plot; leave out --plot or --shard');
  if (axes && varied.length > 1) throw invalid('--axes is about a curve, and two parameters give a heat map');
  if (rate && guess) throw invalid('a guess is made from bounds, and not from rates; leave out --rate or --guess');
  checkRateChoice(flags);
  if (guess) checkGuessable(varied);
  checkPlotName(plot, label === undefined ? axes && '--axes' : '--label');
  checkOutputs([plot], [file]);
  const names = varied.map(({ name }) => name);
  const isProblem = isProblemPath(file);
  if (rate)
    return sweepOver(varied, flags, {
      subject: rateSubject(file, varied, flags, command),
      rowOf: rateRowOf,
      answered: 'proved',
      lead: 'Proved for every N, a bound on',
      csvHeader: rateCsvHeader(names),
      csvRow: rateCsvRow,
      told: async (rows) => ({ json: rows, table: () => rateSweepLines(names, rows) }),
      plot: async (rows, caption) => (await import('../../plot/sweep.js')).plotRates(names, rows, caption),
    });
  const subject = subjectOf(file, varied, flags, command);
  return sweepOver(varied, flags, {
    subject,
    rowOf,
    answered: 'optimal',
    lead: 'Worst',
    csvHeader: sweepCsvHeader(names),
    csvRow: sweepCsvRow,
    async told(rows) {
      const guessed = guess ? await guessFrom(rows, subject) : undefined;
      return {
        json: guessed ?? rows,
        table: () => sweepLines(names, rows),
        remarks: guessed && guessLines(guessed, isProblem),
      };
    },
    plot: async (rows, caption) => (await import('../../plot/sweep.js')).plotSweep(names, rows, caption),
  });
}

async function guessFrom(rows: readonly SweepRow[], { taskAt }: Subject): Promise<GuessResult> {
  const guessing = new Guessing(rows);
  const further = guessing.further(taskAt);
  const found = further.map(({ point }) => rowOf(point));
  await runTasks(
    further.map(({ task }) => task),
    (at, reply) => {
      found[at] = rowOf(further[at].point, reply);
    },
  );
  return guessing.result(found);
}

async function sweepOver<J extends Job, Row extends SweepRow | RateRow>(
  varied: readonly Varied[],
  flags: Flags,
  kind: Kind<J, Row>,
): Promise<void> {
  const { shard: [index, count] = [1, 1], plot, label, axes } = flags;
  const points = gridOf(varied).filter((_, at) => at % count === index - 1);
  const isCsv = flags.format === 'csv';

  const rows = points.map((point) => kind.rowOf(point));
  const entries: EntryFor<J>[] = [];
  let reached = 0;
  if (points.length === 0) note('This shard is empty: the grid has fewer points than its number.');
  if (isCsv) print(kind.csvHeader);
  await runTasks(points.map(kind.subject.taskAt), (at, reply) => {
    rows[at] = kind.rowOf(points[at], reply);
    reached++;
    if ('entry' in reply) entries.push(reply.entry);
    if (isCsv) print(printable(kind.csvRow(rows[at])));
  });
  if (count === 1) checkAnyAnswered(rows);

  const { name, echo = name, measured, setting, isVerbatim } = kind.subject.describe(entries);
  const heading = [echo, `${kind.lead} ${[measured, setting].filter(Boolean).join(', ')}`];
  const asJson = flags.json || flags.format === 'json';
  const { json, table, remarks = [] } = await kind.told(rows);
  if (isCsv || asJson) [`${heading.join('. ')}.`, ...remarks].forEach(note);
  notesOn(rows, kind.answered).forEach(note);
  if (reached < rows.length)
    note(`${rows.length - reached} of those were not reached${isCsv ? ', and have no row' : ''}.`);
  const isAnswer = rows.length === 0 || rows.some(({ status }) => status === kind.answered);
  const lines = (): string[] => [
    `${heading.join('\n')}:`,
    '',
    ...table(),
    ...(remarks.length > 0 ? ['', ...remarks] : []),
  ];
  if (isCsv) process.exitCode = Number(!isAnswer);
  else report(asJson, json, lines, isAnswer);
  if (plot) await drawPlot(plot, () => kind.plot(rows, { title: label ?? name, measured, setting, isVerbatim, axes }));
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
