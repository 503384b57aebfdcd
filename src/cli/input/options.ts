// Options that several commands share.

import { type Command, InvalidArgumentError, Option } from 'commander';
import { INITIALS, MEASURES } from '../../../certificates/table/proof.js';
import type { RateForms } from '../../analysis/rate/choice.js';
import type { ProblemOptions } from '../../analysis/table/statement.js';
import { picked } from '../../arguments.js';
import { option } from '../../controls.js';
import { invalid } from '../../errors.js';
import type { ReadOptions } from '../../formats/steps/reading.js';
import { SEQUENCES } from '../../methods/method.js';
import { PROBLEM_OPTIONS } from '../../methods/options.js';
import { AXES, type Axes } from '../../plot/axes.js';

export interface JsonFlag {
  readonly json?: boolean;
}

export interface ProblemFlags extends ProblemOptions, JsonFlag {
  readonly timeLimit?: number;
  readonly trace?: boolean;
}

export function wholeNumber(text: string): number {
  if (/^\d+ *[-–:,] *\d/.test(text.trim()))
    throw new InvalidArgumentError(
      `It must be one whole number; lists and ranges go with compare ${option('N')} and sweep ${option('vary')}.`,
    );
  if (!/^\d{1,15}$/.test(text.trim())) throw new InvalidArgumentError('It must be a whole number, such as 10.');
  return Number(text);
}

function seconds(text: string): number {
  if (text.trim() === '' || !(Number(text) >= 0))
    throw new InvalidArgumentError('It must be a number of seconds, such as 30.');
  return Number(text);
}

export const choice = (flags: string, description: string, choices: readonly string[]): Option =>
  new Option(flags, description).choices(choices);

export const formatOption = (description: string, ...formats: string[]): Option =>
  choice('--format <name>', `${description} (default: text)`, ['text', ...formats]).conflicts('json');

export const addExamples = (command: Command, ...examples: string[]): Command =>
  command.addHelpText('after', `\nExamples:\n${examples.map((example) => `  pepcert ${example}`).join('\n')}`);

export const addJson = (command: Command): Command => command.option('--json', 'print one JSON value and nothing else');

export const addTimeLimit = (
  command: Command,
  description = 'stop after this long with the best so far, as Ctrl-C does',
): Command => command.option('--time-limit <seconds>', description, seconds);

export const addTrace = (command: Command): Command =>
  command.option('--trace', "write the engine's stages to standard error, a line each");

export const addRateChoice = (command: Command): Command =>
  command
    .addOption(choice('--order <kind>', 'seek only C·ρ^N, c/N or c/N² (default: the strongest)', ['linear', '1', '2']))
    .option('--history <n>', 'the earlier rounds that the potential may use (default: 0 and 1, then 2)', wholeNumber)
    .option('--simple', 'prefer a short proof to a tight bound');

export function checkRateChoice(flags: Pick<RateForms, 'order' | 'history' | 'simple'> & { rate?: boolean }): void {
  const given = (['order', 'history', 'simple'] as const).find((name) => flags[name] !== undefined);
  if (given && !flags.rate) throw invalid(`${option(given)} is about a rate for every N; add ${option('rate')}`);
}

export interface AxesFlag {
  readonly axes?: Axes;
}

export const addAxes = (command: Command): Command =>
  command.addOption(choice('--axes <kind>', "a curve's axes (default: those that suit its rate)", AXES));

export const addSmoothness = (command: Command): Command =>
  command.option('-L <number>', 'Lipschitz constant of the gradient (default: 1)');

export const addRadius = (command: Command): Command =>
  command.option('-R <number>', 'bound on ‖x_0 − x*‖ (default: 1)');

export function addStepOptions(command: Command): Command {
  command
    .optionsGroup('The problem:')
    .addOption(choice('--sequence <name>', 'measure x (secondary, the default) or y', SEQUENCES))
    .option('--mu <number>', 'strong convexity μ, below L (default: 0)');
  return addSmoothness(command);
}

export function addProblemOptions(command: Command): Command {
  return addRadius(addStepOptions(command))
    .addOption(choice('--measure <name>', 'f − f* (value, the default), ‖∇f‖² or ‖x − x*‖²', MEASURES))
    .addOption(choice('--initial <name>', 'what is bounded at x_0 (default: distance)', INITIALS));
}

export const problemOptionsOf = (flags: ProblemOptions): ProblemOptions =>
  picked(flags, Object.keys(PROBLEM_OPTIONS) as (keyof ProblemOptions)[]);

export function addReadOptions(command: Command): Command {
  return command
    .optionsGroup('Reading a file:')
    .option('--name <name>', 'the variable, sheet, column or row that holds the steps')
    .option('--repeat <k>', 'run through a schedule k times', wholeNumber)
    .option('--absolute', 'the steps are not in units of 1/L; needs -L')
    .option('--cumulative', 'the table holds α, with x_i = x_0 − (1/L)Σ α_{i,k}∇f(x_k)')
    .addOption(choice('--decimal <mark>', 'the decimal mark', ['point', 'comma']))
    .addOption(choice('--layout <kind>', 'how the numbers are laid out', ['table', 'schedule', 'from-zero']))
    .option('--header', 'the first row is a header')
    .option('--no-header', 'the first row of numbers holds steps')
    .option('--index', 'the first column numbers the rows')
    .option('--no-index', 'the first column holds steps');
}

export const readOptionsOf = (flags: ReadOptions): ReadOptions =>
  picked(flags, ['name', 'repeat', 'absolute', 'cumulative', 'decimal', 'layout', 'header', 'index']);
