import { existsSync } from 'node:fs';
import { type Command, InvalidArgumentError } from 'commander';
import type { Sequence } from '../../../certificates/kim-fessler/closed-forms.js';
import { type ComparisonEntry, type Contender, comparisonTasks, entryOf } from '../../analysis/compare.js';
import { type Statement, statementOf } from '../../analysis/table/statement.js';
import { option } from '../../controls.js';
import { invalid, quote, thrown } from '../../errors.js';
import {
  comparisonCsv,
  comparisonLatex,
  comparisonText,
  parameterLines,
  questionsOf,
  settingText,
} from '../../formats/results/comparison.js';
import type { ReadOptions } from '../../formats/steps/reading.js';
import { LIMITS } from '../../limits.js';
import { METHOD_NAMES, takes } from '../../methods/named.js';
import { declaredIn, isProblemFile } from '../../methods/problem.js';
import { evaluate } from '../../methods/scalar.js';
import { indented } from '../../report/common.js';
import { galleryHint } from '../input/gallery.js';
import {
  addParameters,
  inputText,
  type ParameterFlags,
  readStepFile,
  refuseReadOptions,
} from '../input/method-input.js';
import {
  type AxesFlag,
  addAxes,
  addExamples,
  addJson,
  addProblemOptions,
  addReadOptions,
  addTimeLimit,
  formatOption,
  type ProblemFlags,
  problemOptionsOf,
  readOptionsOf,
} from '../input/options.js';
import {
  addSet,
  inFile,
  isProblemPath,
  readSource,
  refuseOtherFlags,
  type SetFlags,
  settingsOf,
} from '../input/problem-input.js';
import { listOption } from '../input/strict-flags.js';
import { valuesOf } from '../input/values.js';
import { checkOutputs, checkPlotName, drawPlot } from '../output/files.js';
import { note, report } from '../output/terminal.js';
import { runTasks } from '../runtime/parallel.js';

interface Flags extends ProblemFlags, ParameterFlags, ReadOptions, SetFlags, AxesFlag {
  readonly label?: string[];
  readonly N?: number[];
  readonly format?: 'text' | 'csv' | 'latex' | 'json';
  readonly plot?: string;
}

export function addCompare(program: Command): void {
  const command = program
    .command('compare')
    .description("tabulate tight bounds over a list of N; with no arguments, the paper's Table 1")
    .argument(
      '[methods...]',
      `problem files, step files or any of ${METHOD_NAMES.join(', ')}; add :primary to measure y`,
    )
    .optionsGroup('The methods:')
    .option('-N <list>', "such as 1-5,10:10:50 (default: each file's length, or Table 1's)", indexList);
  addSet(addProblemOptions(addParameters(command)))
    .optionsGroup('The result:')
    .addOption(listOption('--label <text>', 'name the columns, in turn; may be repeated'))
    .addOption(formatOption('how to print the table', 'csv', 'latex', 'json'))
    .option('--plot <file.svg>', 'draw the bounds against N');
  addAxes(command);
  addReadOptions(addJson(addTimeLimit(command, 'the time allowed for each bound'))).action(action);
  addExamples(command, 'compare', 'compare fgm:primary ogm my-steps.csv -N 1-5,10 --format latex');
}

function indexList(text: string): number[] {
  return valuesOf(text, option('N')).map((value) => {
    const N = evaluate(value, `a value of ${option('N')}`);
    if (!Number.isInteger(N) || N < 1)
      throw new InvalidArgumentError('It must be positive whole numbers and ranges, such as 1-5,10:10:50.');
    if (N > LIMITS.tightSteps)
      throw new InvalidArgumentError(`The limit for the tight bound is N = ${LIMITS.tightSteps}.`);
    return N;
  });
}

type Column = Contender & { file?: string; echo?: string };

function contenderOf(argument: string, flags: Flags): Column {
  const [, label, sequence] = /^(.*?)(?::(primary|secondary))?$/s.exec(argument) as unknown as [
    string,
    string,
    Sequence?,
  ];
  const name = METHOD_NAMES.find((known) => known === label);
  if (name) {
    const [step, momentum] = (['step', 'momentum'] as const).map((parameter) =>
      takes(name, parameter) ? flags[parameter] : undefined,
    );
    return { method: { name, step, momentum }, sequence };
  }
  if (isProblemPath(label)) return { method: { problem: readSource(label) }, sequence, label, file: label };
  if (/^[\w:-]{2,}$/.test(label) && !existsSync(label)) {
    throw invalid(
      `${quote(label)} is not a file or a known method; those are ${METHOD_NAMES.join(', ')}, each with an optional :primary; ${galleryHint(label)}`,
    );
  }
  const { method, input } = readStepFile(label, flags);
  return { method, sequence, label, file: label, echo: inputText(input) };
}

/** Gives each problem file those of the settings that it declares. */
function withSettings(contenders: Column[], flags: Flags, command: Command): Column[] {
  const given = Object.entries(settingsOf(flags));
  const unused = new Set(given.map(([name]) => name));
  const result = contenders.map((contender) => {
    const { method, file = '' } = contender;
    if (!isProblemFile(method)) return contender;
    const reading = contenders.some(({ echo }) => echo) ? Object.keys(readOptionsOf({})) : [];
    const named = contenders.some((other) => 'name' in other.method) ? ['step', 'momentum'] : [];
    refuseOtherFlags(command, file, method.problem, [
      'N',
      'set',
      'label',
      'format',
      'plot',
      'axes',
      'json',
      'timeLimit',
      ...reading,
      ...named,
    ]);
    const declared = inFile(file, () => declaredIn(method.problem));
    for (const name of declared) unused.delete(name);
    return {
      ...contender,
      method: { ...method, set: Object.fromEntries(given.filter(([name]) => declared.includes(name))) },
    };
  });
  const [stray] = unused;
  if (stray !== undefined)
    throw invalid(`${option('set')} names ${quote(stray)}, and no problem file here has that parameter`);
  if (given.length > 0 && !contenders.every(({ method }) => isProblemFile(method)))
    throw invalid(
      `${option('set')} would change only the problem files, and not the other methods; write those as problem files too`,
    );
  return result;
}

function headings(entries: readonly ComparisonEntry[], setting: Statement): string[] {
  if (!entries.some(({ problem }) => problem)) return [`Worst ${settingText(setting)}, rounded to nearest:`];
  return ['The worst case of each, rounded to nearest:', '', ...indented(questionsOf(entries, setting))];
}

async function action(names: string[], flags: Flags, command: Command): Promise<void> {
  const { label: labels = [] } = flags;
  if (labels.length > 0 && labels.length !== names.length)
    throw invalid(
      `give one ${option('label')} for each method, in order; there are ${labels.length} for ${names.length}`,
    );
  const columns = withSettings(
    names.map((name) => contenderOf(name, flags)),
    flags,
    command,
  );
  const contenders = columns.map((column, k) => ({ ...column, label: labels[k] ?? column.label }));
  const files = contenders.map(({ file }) => file);
  const echoes = contenders.flatMap(({ echo }) => echo ?? []);
  const isText = !flags.json && (flags.format ?? 'text') === 'text';
  if (!isText) echoes.forEach(note);
  if (!files.some(Boolean)) refuseReadOptions(flags);
  for (const parameter of ['step', 'momentum'] as const) {
    const isUsed = contenders.some(({ method }) => 'name' in method && takes(method.name, parameter));
    if (flags[parameter] !== undefined && !isUsed) throw invalid(`none of these methods takes ${option(parameter)}`);
  }
  checkPlotName(flags.plot, flags.axes && option('axes'));
  checkOutputs([flags.plot], files);
  const options = problemOptionsOf(flags);
  const setting = statementOf('·', options);

  const tasks = comparisonTasks(
    names.length > 0 ? contenders.map(({ method, sequence, label }) => ({ method, sequence, label })) : undefined,
    { ...options, N: flags.N, timeLimit: flags.timeLimit },
  );
  const entries = tasks.map((task) => entryOf(task));
  await runTasks(tasks, (at, reply) => {
    if ('error' in reply) throw thrown(reply.error);
    entries[at] = reply.entry;
  });
  if (flags.plot) {
    const { plotComparison } = await import('../../plot/comparison.js');
    await drawPlot(flags.plot, () => plotComparison(entries, { ...setting, axes: flags.axes }));
  }
  for (const text of new Set(entries.flatMap(({ notes = [] }) => notes))) note(text);
  const open = entries.filter(({ status }) => status === 'inaccurate' || status === 'time-limit').length;
  if (open > 0)
    note(`${open} of ${entries.length} bounds are not accurate. --format csv and --json give what is known of each.`);

  if (flags.format === 'csv' && !entries.some(({ problem }) => problem))
    note(`These are the worst ${settingText(setting)}.`);
  const lines = (): string[] => {
    if (flags.format === 'csv') return [comparisonCsv(entries, setting)];
    if (flags.format === 'latex') return [comparisonLatex(entries, setting)];
    const given = (flags.step ?? flags.momentum) === undefined ? [] : parameterLines(entries);
    return [...echoes, ...given, ...headings(entries, setting), '', comparisonText(entries, setting)];
  };
  report(
    flags.json || flags.format === 'json',
    entries,
    lines,
    entries.some(({ status }) => status === 'optimal'),
  );
}
