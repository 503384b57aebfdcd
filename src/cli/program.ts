import { Command, CommanderError } from 'commander';
import { failureOf } from '../errors.js';
import { addBatch } from './commands/batch.js';
import { addBound } from './commands/bound.js';
import { addCompare } from './commands/compare.js';
import { addGallery } from './commands/examples.js';
import { addExplain } from './commands/explain.js';
import { addOptimize } from './commands/optimize.js';
import { addPage } from './commands/page.js';
import { addProve } from './commands/prove.js';
import { addRate } from './commands/rate.js';
import { addSolve } from './commands/solve.js';
import { addSteps } from './commands/steps.js';
import { addSweep } from './commands/sweep.js';
import { addVerify } from './commands/verify.js';
import { addWorstCase } from './commands/worst-case.js';
import { addExamples } from './input/options.js';
import { refuseSlips } from './input/strict-flags.js';
import { inBatch, reportFailure, reportUnsaved } from './output/terminal.js';
import { StoppedEarly } from './runtime/stopping.js';

/** Filled in from package.json by the build. */
declare const VERSION: string;

const COMMANDS = [
  addBound,
  addRate,
  addProve,
  addVerify,
  addExplain,
  addCompare,
  addSweep,
  addWorstCase,
  addGallery,
  addOptimize,
  addSteps,
  addSolve,
  addPage,
];

function newProgram(): Command {
  const program = new Command('pepcert')
    .description('Worst-case bounds and exact convergence proofs for first-order methods.')
    .version(VERSION)
    .configureOutput({ outputError: () => {}, ...(inBatch() && { writeOut: () => {}, writeErr: () => {} }) })
    .exitOverride();
  for (const add of COMMANDS) add(program);
  if (!inBatch()) addBatch(program, runCommand);
  addExamples(program, 'bound --schedule 1.5,2.2,1.5', 'verify lemma1 -N 50', 'bound --help');
  program.commands.forEach(refuseSlips);
  return program;
}

/** Told from the words themselves, since they may be too faulty to parse. */
function asksForJson(words: readonly string[]): boolean {
  const flags = words.includes('--') ? words.slice(0, words.indexOf('--')) : words;
  return flags.some((word, k) => /^--(format=)?json$/.test(word) || (word === 'json' && flags[k - 1] === '--format'));
}

/** Runs one command line to its end, reports any failure, and sets the exit code. */
export async function runCommand(words: readonly string[]): Promise<void> {
  const asJson = inBatch() || asksForJson(words);
  try {
    await newProgram().parseAsync(words, { from: 'user' });
  } catch (error) {
    if (error instanceof StoppedEarly) reportFailure({ code: 'stopped', message: error.message }, asJson);
    else if (!(error instanceof CommanderError)) reportFailure(failureOf(error), asJson);
    else if (!/^commander\.(help|version)/.test(error.code))
      reportFailure({ code: 'invalid', message: error.message.replace(/^error: /, '') }, asJson);
    else if (inBatch())
      reportFailure(
        {
          code: 'invalid',
          message: 'help and the version are not JSON, so a batch does not print them; ask outside it',
        },
        true,
      );
    else process.exitCode = error.exitCode === 0 ? 0 : 2;
  }
  reportUnsaved();
}
