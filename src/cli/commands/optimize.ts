import type { Command } from 'commander';
import { FAMILIES, type OptimizeOptions, OptimizeRun } from '../../analysis/optimize.js';
import { hasOption, option } from '../../controls.js';
import { invalid } from '../../errors.js';
import type { ReadOptions } from '../../formats/steps/reading.js';
import { writeSteps } from '../../formats/steps/write.js';
import { optimumLines } from '../../report/optimize.js';
import { inputText, readStepFile, refuseReadOptions } from '../input/method-input.js';
import {
  addExamples,
  addJson,
  addProblemOptions,
  addRateChoice,
  addReadOptions,
  addTimeLimit,
  addTrace,
  checkRateChoice,
  choice,
  problemOptionsOf,
  wholeNumber,
} from '../input/options.js';
import { addSet, isProblemPath, readSource, type SetFlags } from '../input/problem-input.js';
import { listOption } from '../input/strict-flags.js';
import { checkOutputs, save, saveJson } from '../output/files.js';
import { displayName } from '../output/paths.js';
import { note, report } from '../output/terminal.js';
import { interruptibly, startClock, watchOptions } from '../runtime/stopping.js';
import { type TuneFlags, tuneFile } from './tune.js';

interface Flags extends TuneFlags, SetFlags, ReadOptions, Pick<OptimizeOptions, 'family' | 'tight'> {
  readonly N?: number;
  readonly start?: string;
  readonly out?: string;
}

export function addOptimize(program: Command): void {
  const command = program
    .command('optimize')
    .description("design steps, or tune a problem file's parameters, to minimise the worst case")
    .argument('[file]', 'a problem file, whose parameters are tuned')
    .optionsGroup('The search:')
    .option('-N <n>', 'the index of the iterate measured', wholeNumber)
    .addOption(choice('--family <name>', 'which steps may vary (default: full)', FAMILIES))
    .option('--tight', "for full: search on the tight bound, rather than solve the paper's (HD)")
    .option('--start <file>', 'begin the search at these steps')
    .option('--starts <count>', 'how many descents to make', wholeNumber)
    .option('--seed <n>', 'seed for the starts (default: 1)', wholeNumber);
  addSet(command)
    .addOption(
      listOption(
        '--tune <name[=low:high]>',
        'a number or a list to tune, from its value and within that range; may be repeated',
      ),
    )
    .option('--rate', 'minimise the ρ or the constant of a rate for every N, in place of the bound')
    .option('--proof <file>', 'save an exact proof of the tuned bound or rate');
  addRateChoice(command);
  addProblemOptions(command)
    .optionsGroup('The result:')
    .option('--out <file>', 'save the table, as JSON for .json and CSV otherwise');
  addReadOptions(addJson(addTrace(addTimeLimit(command)))).action(action);
  addExamples(
    command,
    'optimize -N 5',
    'optimize -N 5 --family schedule --out steps.csv',
    'optimize -N 3 --tight --measure gradient --initial value',
    'optimize anchored.pep -N 10 --tune w=0:1 --proof proof.json',
    'optimize momentum.pep --tune alpha --tune beta --rate',
  );
}

function action(file: string | undefined, flags: Flags, command: Command): void {
  startClock(flags.timeLimit);
  checkRateChoice(flags);
  if (isProblemPath(file)) tuneFile(file, flags, command);
  else if (file === undefined) designSteps(flags);
  else {
    readSource(file);
    throw invalid(
      `${displayName(file)} is no problem file, as it has no maximize line; to begin at a table of steps, ${hasOption('start') ? 'write --start before it' : 'give those steps'}`,
    );
  }
}

function designSteps(flags: Flags): void {
  const { N, family, tight, starts, seed, out } = flags;
  const stray = (['tune', 'set', 'rate'] as const).find((flag) => flags[flag] !== undefined);
  if (stray)
    throw invalid(`${option(stray)} is for a problem file; name one, with ${option('tune', 'h')} for its parameter h`);
  if (flags.proof !== undefined)
    throw invalid('--proof is for a problem file; save the steps with --out, and prove them with bound');
  if (N === undefined)
    throw invalid(
      `say how many steps to design with ${option('N')}, or name a problem file and what to ${option('tune')}`,
    );
  // Steps may be improved in place, but not where the file holds more than them, or holds them in another form.
  const isInPlace = [flags.name, flags.repeat, flags.absolute, flags.cumulative].every((flag) => flag === undefined);
  checkOutputs([out], isInPlace ? [] : [flags.start]);
  const start = flags.start === undefined ? undefined : readStepFile(flags.start, flags);
  if (!start) refuseReadOptions(flags);
  const run = new OptimizeRun(N, {
    ...problemOptionsOf(flags),
    family,
    tight,
    starts,
    seed,
    start: start?.method,
    ...watchOptions(flags),
  });
  interruptibly(() => run.solve());
  const result = run.result();
  if (out && result.value < Infinity) {
    const done = `Saved the steps in ${out}${result.sequence === 'primary' ? `. Bound them with ${option('sequence', 'primary')}` : ''}.`;
    if (out.toLowerCase().endsWith('.json')) saveJson(out, result.steps, done);
    else save(out, writeSteps(result.steps), done);
  } else if (out) note(`No steps were bounded, so ${out} was not written.`);
  const lines = (): string[] => [
    ...optimumLines(result),
    ...(start ? [`The search began at ${inputText(start.input)}`] : []),
  ];
  report(flags.json, { input: start?.input, ...result }, lines, result.status === 'optimal');
}
