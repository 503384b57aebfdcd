import type { Command } from 'commander';
import type { ComparisonEntry } from '../../analysis/compare.js';
import { type RateOptions, type RateResult, RateRun } from '../../analysis/rate/run.js';
import { boundsUnder } from '../../analysis/rate.js';
import { option } from '../../controls.js';
import { failureOf, invalid } from '../../errors.js';
import { checkCount, checkSteps, LIMITS } from '../../limits.js';
import type { ProblemFile } from '../../methods/problem.js';
import { evaluate } from '../../methods/scalar.js';
import { rateLines } from '../../report/rate.js';
import { addExamples, addJson, addRateChoice, addTimeLimit, addTrace, type ProblemFlags } from '../input/options.js';
import { addSet, inFile, isProblemPath, problemOf } from '../input/problem-input.js';
import { listOption } from '../input/strict-flags.js';
import { checkOutputs, checkPlotName, saveJson, savePlot } from '../output/files.js';
import { displayName, howToCheck } from '../output/paths.js';
import { note, report } from '../output/terminal.js';
import {
  beforeAnyResult,
  interruptibly,
  isInterrupted,
  solveOrSalvage,
  startClock,
  watchOptions,
} from '../runtime/stopping.js';

interface Flags extends ProblemFlags, Pick<RateOptions, 'order' | 'history' | 'simple' | 'rho' | 'forAll'> {
  readonly proof?: string;
  readonly plot?: string;
  readonly upTo?: string;
  readonly label?: string;
}

const LAST_PLOTTED = 20;

export function addRate(program: Command): void {
  const command = program
    .command('rate')
    .description('prove a bound for every N, from a problem file with a loop')
    .argument('<file>', 'a problem file, or - for standard input');
  addRateChoice(addSet(command, 'replace a parameter other than N; may be repeated').optionsGroup('The result:'))
    .addOption(listOption('--for-all <condition>', 'a comparison, whose parameters become symbols; may be repeated'))
    .option('--rho <r>', 'fix the ρ of C·ρ^N, and seek the least C')
    .option('--proof <file>', 'save the exact proof')
    .option('--plot <file.svg>', 'draw the rate over the tight bound for each N')
    .option('--up-to <n>', `the last N on the plot (default: ${LAST_PLOTTED})`)
    .option('--label <text>', "the method's name on the plot");
  addJson(addTrace(addTimeLimit(command))).action(action);
  addExamples(command, 'rate halpern.pep', 'rate gradient-descent.pep --set h=3/2 --proof proof.json');
}

/** The rate stands whatever becomes of its figure, which holds the bounds that were finished. */
async function draw(
  path: string,
  result: RateResult,
  problem: ProblemFile,
  last: number,
  label: string,
): Promise<boolean> {
  const entries: ComparisonEntry[] = [];
  if (result.status === 'proved' && !isInterrupted()) {
    try {
      const isWhole = interruptibly(() => {
        for (const entry of boundsUnder(result, problem, last, { onProgress: watchOptions({}).onProgress }))
          entries.push(entry);
        return true;
      });
      if (!isWhole) note(`The work was stopped before the bounds reached N = ${last}.`);
    } catch (error) {
      const { code, message } = failureOf(error);
      if (code === 'internal') throw error;
      note(`The bounds do not reach N = ${last}: ${message}`);
    }
  }
  if (result.status !== 'proved' || entries.length === 0) {
    note(`No ${result.proof ? 'bound was finished' : 'rate was proved'}, so ${displayName(path)} was not written.`);
    return false;
  }
  const { plotRate } = await import('../../plot/rate.js');
  savePlot(path, plotRate(result, entries, label));
  return true;
}

async function action(file: string, flags: Flags, command: Command): Promise<void> {
  startClock(flags.timeLimit);
  checkPlotName(
    flags.plot,
    flags.upTo !== undefined ? option('up-to') : flags.label !== undefined ? option('label') : undefined,
  );
  if (flags.plot && flags.forAll)
    throw invalid(`${option('plot')} needs numbers, and ${option('for-all')} leaves symbols; leave one out`);
  const last = checkCount(option('up-to'), evaluate(flags.upTo ?? LAST_PLOTTED, option('up-to')), 2);
  checkSteps(last, LIMITS.tightSteps, 'the tight bound');
  checkOutputs([flags.proof, flags.plot], [file]);
  if (!isProblemPath(file))
    throw invalid(
      `a rate needs a problem file with a loop, and ${displayName(file)} is none; pepcert examples lists some`,
    );
  const problem = problemOf(command, file, [
    'order',
    'history',
    'simple',
    'rho',
    'forAll',
    'proof',
    'plot',
    'upTo',
    'label',
    'trace',
  ]);
  const { order, history, simple, rho, forAll } = flags;
  const options = { order, history, simple, rho, forAll, ...watchOptions(flags) };
  const run = inFile(file, () => beforeAnyResult(() => new RateRun(problem, options)));
  inFile(file, () => solveOrSalvage(run));
  const result = run.result();
  const { proof, ...rest } = result;
  if (flags.proof && proof) saveJson(flags.proof, proof);
  else if (flags.proof) note(`No rate was proved, so ${displayName(flags.proof)} was not written.`);
  if (flags.json) result.notes.forEach(note);
  const source = displayName(file);
  const isDrawn = !flags.plot || (await draw(flags.plot, result, problem, last, flags.label ?? source));
  const advice = flags.proof
    ? howToCheck(flags.proof)
    : 'Add --proof FILE to save the proof, which explain prints in full.';
  report(
    flags.json,
    { input: { source, kind: 'problem' }, ...rest },
    () => [...rateLines(source, result), ...(proof ? [advice] : [])],
    proof !== undefined && isDrawn,
  );
}
