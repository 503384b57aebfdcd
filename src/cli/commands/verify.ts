import { existsSync } from 'node:fs';
import { type Command, Option } from 'commander';
import type { InductionName } from '../../../certificates/kim-fessler/arguments.js';
import { CERTIFICATE_NAMES } from '../../../certificates/kim-fessler/closed-forms.js';
import { checkForAllN } from '../../../certificates/kim-fessler/for-all.js';
import type { ProblemVerdict } from '../../analysis/problem/verify.js';
import type { VerifyOptions } from '../../analysis/relaxed/verify.js';
import { stoppedCheck } from '../../analysis/shared/in-time.js';
import { statementOf } from '../../analysis/table/statement.js';
import { checkWithDigits, type Verdict, verify } from '../../analysis/verify.js';
import { hasOption, option } from '../../controls.js';
import { invalid, quote } from '../../errors.js';
import { readJson } from '../../formats/read-json.js';
import { LIMITS } from '../../limits.js';
import { inductionLines, verdictLines } from '../../report/verify.js';
import {
  addExamples,
  addJson,
  addRadius,
  addSmoothness,
  addTimeLimit,
  type JsonFlag,
  wholeNumber,
} from '../input/options.js';
import { isProblemPath } from '../input/problem-input.js';
import { readInput } from '../input/read.js';
import { displayName } from '../output/paths.js';
import { note, report, showStatus } from '../output/terminal.js';
import { checkHeap, HEAP_PER_CELL, heapForDigits } from '../runtime/memory.js';
import { beforeAnyResult, StoppedEarly, secondsLeft, startClock } from '../runtime/stopping.js';

interface Flags extends JsonFlag, Pick<VerifyOptions, 'L' | 'R' | 'solve' | 'strict' | 'timeLimit'> {
  readonly N?: number;
  readonly step?: string;
  readonly digits?: number;
  readonly all?: boolean;
}

export function addVerify(program: Command): void {
  const command = program
    .command('verify')
    .description("check one of the paper's certificates, your own, or an exact proof")
    .argument('<name-or-file>', `${CERTIFICATE_NAMES.join(', ')}, a certificate or proof file, or - for standard input`)
    .option('-N <n>', "a named certificate's own N; lemma1 speaks of y_{N+1}", wholeNumber)
    .addOption(
      new Option('--all', 'prove ogm, lemma1 or fgm exactly, for every N').conflicts(['N', 'step', 'digits', 'L', 'R']),
    )
    .option('--step <h>', 'the constant step of gm (default: 1)')
    .option('--digits <d>', 'repeat the checks on a named certificate with this many digits', wholeNumber)
    .option('--strict', 'reject whatever holds only as rounded')
    .option('--no-solve', 'do not solve the LMI to learn whether the certificate is optimal');
  addTimeLimit(command, 'stop after this long, as Ctrl-C does; a stopped check has no verdict');
  addJson(addRadius(addSmoothness(command))).action(action);
  addExamples(command, 'verify lemma1 -N 50', 'verify ogm -N 10 --digits 60', 'verify ogm --all', 'verify proof.json');
}

async function action(subject: string, flags: Flags): Promise<void> {
  startClock(flags.timeLimit);
  try {
    await check(subject, flags);
  } catch (error) {
    throw error instanceof StoppedEarly ? stoppedCheck() : error;
  }
}

async function check(subject: string, flags: Flags): Promise<void> {
  if (flags.all) {
    const proved = beforeAnyResult(() => checkForAllN(subject as InductionName));
    report(flags.json, proved, () => inductionLines(proved, subject), proved.valid);
    return;
  }
  const { N, step, digits, L, R, solve, strict } = flags;
  const options = (): VerifyOptions => ({
    timeLimit: secondsLeft(),
    L,
    R,
    solve,
    strict,
    onProgress: ({ iteration }) => showStatus(() => `solving the LMI: iteration ${iteration}`),
  });
  const name = CERTIFICATE_NAMES.find((known) => known === subject);
  let verdict: Verdict | ProblemVerdict;
  if (name) {
    if (N === undefined) throw invalid(`the certificate ${name} needs ${option('N')}, as in ${option('N', 10)}`);
    const isPrecise = digits !== undefined && digits <= LIMITS.digits && N <= LIMITS.preciseSteps;
    if (N <= LIMITS.relaxedSteps) checkHeap((isPrecise ? heapForDigits(digits) : HEAP_PER_CELL.bound) * N ** 2);
    verdict = beforeAnyResult(
      digits === undefined
        ? () => verify({ name, N, step }, options())
        : await checkWithDigits({ name, N, step }, digits, options()),
    );
  } else {
    if (/^[\w-]{2,}$/.test(subject) && !existsSync(subject)) {
      throw invalid(
        `${quote(subject)} is not a file or a known certificate; those are ${CERTIFICATE_NAMES.join(', ')}`,
      );
    }
    if ((N ?? step ?? digits) !== undefined)
      throw invalid(
        `${option('N')}, ${option('step')} and ${option('digits')} go with a named certificate; a file has its own numbers`,
      );
    if (isProblemPath(subject))
      throw invalid(
        `${displayName(subject)} is a problem file; make its proof with ${hasOption('proof') ? 'bound --proof FILE' : 'prove'}, and verify that`,
      );
    // A fault in -L or -R is not the file's, so it is found first.
    statementOf('', options());
    verdict = readInput(subject, (bytes) => verify(readJson(bytes), options()));
  }
  // A theorem about a problem file holds its own notes.
  if (flags.json || !(verdict.valid && 'problem' in verdict)) verdict.notes.forEach(note);
  const source = name ? `${name}, N = ${N}${step ? `, step ${step}` : ''}` : displayName(subject);
  report(flags.json, verdict, () => verdictLines(verdict, source), verdict.valid);
}
