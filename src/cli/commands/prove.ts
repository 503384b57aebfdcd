import type { Command } from 'commander';
import type { ClaimOptions } from '../../analysis/claim/question.js';
import { ClaimRun } from '../../analysis/claim/run.js';
import { invalid } from '../../errors.js';
import { claimLines } from '../../report/claim.js';
import { addExamples, addJson, addTimeLimit, addTrace, type ProblemFlags, wholeNumber } from '../input/options.js';
import { addSet, inFile, isProblemPath, problemOf } from '../input/problem-input.js';
import { listOption } from '../input/strict-flags.js';
import { checkOutputs, saveJson } from '../output/files.js';
import { displayName, howToCheck } from '../output/paths.js';
import { note, report } from '../output/terminal.js';
import { beforeAnyResult, solveOrSalvage, startClock, watchOptions } from '../runtime/stopping.js';

interface Flags extends ProblemFlags, Pick<ClaimOptions, 'claim' | 'forAll' | 'from'> {
  readonly proof?: string;
}

export function addProve(program: Command): void {
  const command = program
    .command('prove')
    .description('prove a claim in symbols about a problem file, or refute it')
    .argument('<file>', 'a problem file, or - for standard input')
    .optionsGroup('The claim:')
    .option('--claim <formula>', "the bound on the objective, in N, the parameters and the file's numbers")
    .addOption(listOption('--for-all <condition>', 'a comparison, whose parameters become symbols; may be repeated'))
    .option('--from <n>', 'the least N (default: 1)', wholeNumber)
    .option('-N <n>', 'prove it for this N alone', wholeNumber);
  addSet(command).optionsGroup('The result:').option('--proof <file>', 'save the exact proof, or the counterexample');
  addJson(addTrace(addTimeLimit(command))).action(action);
  addExamples(
    command,
    'prove halpern.pep --claim "4/(N + 1)^2"',
    'prove gradient-descent.pep --claim "L/(4*N*h + 2)" --for-all "L > 0" --for-all "0 < h <= 1"',
  );
}

function action(file: string, flags: Flags, command: Command): void {
  startClock(flags.timeLimit);
  checkOutputs([flags.proof], [file]);
  const source = displayName(file);
  if (!isProblemPath(file))
    throw invalid(`a claim is about a problem file, and ${source} is none; pepcert examples lists some`);
  const problem = problemOf(command, file, ['claim', 'forAll', 'from', 'proof', 'trace']);
  const options = { claim: flags.claim, forAll: flags.forAll, from: flags.from, ...watchOptions(flags) };
  const run = inFile(file, () => beforeAnyResult(() => new ClaimRun(problem, options)));
  inFile(file, () => solveOrSalvage(run));
  const result = run.result();
  const { proof, instance, ...rest } = result;
  const evidence = proof ?? instance;
  if (flags.proof && evidence) saveJson(flags.proof, evidence);
  else if (flags.proof) note(`Nothing was proved or refuted, so ${displayName(flags.proof)} was not written.`);
  if (flags.json) result.notes.forEach(note);
  const advice = flags.proof
    ? howToCheck(flags.proof)
    : `Add --proof FILE to save the ${proof ? 'proof' : 'instance'}, which verify checks.`;
  report(
    flags.json,
    { input: { source, kind: 'problem' }, ...rest },
    () => [...claimLines(source, result), ...(evidence ? [advice] : [])],
    proof !== undefined,
  );
}
