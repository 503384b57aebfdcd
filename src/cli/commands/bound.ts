import type { Command } from 'commander';
import { writeSdpa } from '../../../sdp/sdpa/write.js';
import { programOf } from '../../analysis/export-program.js';
import { ProblemRun } from '../../analysis/problem/run.js';
import { isLoop } from '../../analysis/rate/readable.js';
import { namedMultipliers } from '../../analysis/table/result.js';
import { type BoundChoice, BoundRun, RELAXATION_SCOPE } from '../../analysis/table/run.js';
import { controls, option } from '../../controls.js';
import { invalid } from '../../errors.js';
import { measureText } from '../../formats/inequality.js';
import { certificateFile } from '../../formats/json.js';
import { LIMITS } from '../../limits.js';
import { boundLines, proofLines } from '../../report/bound.js';
import { multiplierLines } from '../../report/multipliers.js';
import { problemBoundLines, problemMultiplierLines, problemProofLines } from '../../report/problem.js';
import { addMethodOptions, type MethodFlags } from '../input/method-input.js';
import {
  addExamples,
  addJson,
  addProblemOptions,
  addReadOptions,
  addTimeLimit,
  addTrace,
  type ProblemFlags,
} from '../input/options.js';
import { addSet } from '../input/problem-input.js';
import { startRun } from '../input/subject.js';
import { checkOutputs, save, saveJson } from '../output/files.js';
import { howToCheck } from '../output/paths.js';
import { note, report } from '../output/terminal.js';
import { checkHeap, HEAP_PER_CELL } from '../runtime/memory.js';
import { saveProof } from '../runtime/save-proof.js';
import { interruptibly, solveOrSalvage, startClock } from '../runtime/stopping.js';

interface Flags extends MethodFlags, ProblemFlags, BoundChoice {
  readonly multipliers?: boolean;
  readonly proof?: string;
  readonly simple?: boolean;
  readonly certificate?: string;
  readonly exportSdpa?: string;
}

export function addBound(program: Command): void {
  const command = program.command('bound').description("bound a method's worst case, and prove the bound");
  addSet(addProblemOptions(addMethodOptions(command, true)))
    .optionsGroup('The result:')
    .option('--relaxed', "the paper's bound (D), or (D′) for y")
    .option('--tight', 'the worst case itself, from both sides (default: both bounds)')
    .option('--multipliers', 'print the multipliers, which --json always holds')
    .option('--proof <file>', 'save an exact proof; with --relaxed alone, of the upper bound')
    .option('--simple', 'make that proof from few inequalities and short fractions, for explain')
    .option('--certificate <file>', 'save the point (h, λ, τ, γ) of the relaxed bound')
    .option('--export-sdpa <file>', 'save the tight program, or with --relaxed alone (D), in SDPA format');
  addReadOptions(addJson(addTrace(addTimeLimit(command)))).action(action);
  addExamples(
    command,
    'bound my-steps.csv',
    'bound fista.pep -N 10 --set L=2 --proof proof.json',
    'bound --method ogm-prime -N 80 --tight --proof proof.json',
    'bound --method gm --step 1.5 -N 10 --mu 0.1 --measure distance',
  );
}

async function action(file: string | undefined, flags: Flags, command: Command): Promise<void> {
  if (flags.simple && !flags.proof)
    throw invalid(`${option('simple')} makes a proof, and needs a place for it; add --proof FILE`);
  // Loaded here so that other bounds start without ml-matrix.
  const simple = flags.simple ? await import('../../analysis/problem/simple-proof.js') : undefined;
  startClock(flags.timeLimit);
  checkOutputs([flags.proof, flags.certificate, flags.exportSdpa], [file]);
  const { run, input, echo } = startRun(command, file, {
    apply: ['tight', 'multipliers', 'proof', 'simple', 'exportSdpa'],
    purpose: flags.proof ? 'proof' : 'bound',
    problem: (evaluated) => evaluated,
    method: (method, options) => new BoundRun(method, { ...options, relaxed: flags.relaxed, tight: flags.tight }),
  });
  const isTable = run instanceof BoundRun;
  if (isTable) {
    if (flags.certificate && !run.choice.relaxed)
      throw invalid(
        `--certificate saves the relaxed bound, which needs ${RELAXATION_SCOPE}, and is left out by ${option('tight')} alone; or use --proof`,
      );
    simple?.checkSimple(run);
    run.leavesMargin = flags.proof !== undefined;
  }
  const isExported = !flags.exportSdpa || exportProgram(run, flags.exportSdpa);
  solveOrSalvage(run);
  const isSaved = !isTable || !flags.certificate || saveCertificate(run, flags.certificate);
  const proved = flags.proof ? saveProof(run, flags.proof, simple?.simplifyProof) : undefined;

  const result = run.result();
  const notes = [...result.notes, ...(proved?.notes ?? [])];
  // The text of a problem file's result holds its notes.
  (isTable || flags.json ? notes : proved?.notes)?.forEach(note);
  const proof = proved && {
    status: proved.status,
    upper: proved.upper,
    lower: proved.lower,
    ...('backOff' in proved && { backOff: proved.backOff, rounded: proved.rounded }),
    onlyAsRounded: proved.onlyAsRounded,
    simple: proved.simple,
    notes: proved.notes,
  };
  const lines = (): string[] => [
    ...resultLines(run, echo, flags),
    ...(proved?.status !== 'proved'
      ? []
      : [...('objective' in proved ? problemProofLines(proved) : proofLines(proved)), howToCheck(flags.proof)]),
  ];
  const isAccurate =
    result.tight?.status === 'optimal' || ('relaxed' in result && result.relaxed?.status === 'optimal');
  report(
    flags.json,
    { input, ...result, notes, proof },
    lines,
    isAccurate && isExported && isSaved && proved?.status !== 'unproved',
  );
}

function resultLines(run: BoundRun | ProblemRun, echo: string, { proof, multipliers }: Flags): string[] {
  if (run instanceof ProblemRun) {
    const result = run.result();
    const pointer = result.tight.upper !== undefined && result.tight.status !== 'time-limit' && isLoop(run.file);
    return [
      ...problemBoundLines(echo, result, proof ? undefined : controls().proving),
      ...(pointer ? ['For a theorem about every N, try pepcert rate on this problem.'] : []),
      ...(multipliers ? problemMultiplierLines(result) : []),
    ];
  }
  const result = run.result();
  const scales = namedMultipliers(run).map(({ scale }) => scale);
  return [...boundLines(result, !proof, [echo]), ...(multipliers ? multiplierLines(result, scales) : [])];
}

function exportProgram(run: BoundRun | ProblemRun, path: string): boolean {
  const table = run instanceof BoundRun ? run : undefined;
  const name = !table ? 'whole program' : table.choice.tight ? 'whole tight program' : 'relaxed program';
  const statement = table?.question.statement;
  const of = statement ? `for ${statement.measure} at ${statement.iterate}` : 'of a problem file';
  const N = table?.question.problem.steps.length ?? 0;
  if (table && (!table.choice.tight || N <= LIMITS.exportedTightSteps))
    checkHeap(HEAP_PER_CELL.export * N ** 2 * (table.choice.tight ? N / 5 : 1));
  const text = interruptibly(() => writeSdpa(programOf(run), `pepcert: the ${name} ${of}. Its minimum is the bound.`));
  if (text === undefined) {
    note(`The work was stopped before the program was built, so ${path} was not written.`);
    return false;
  }
  save(
    path,
    text,
    `Saved the ${name} in ${path}. Its minimum, in SDPA's sign, is the bound${statement ? ` on ${measureText(statement)}` : ''}.`,
  );
  return true;
}

function saveCertificate(run: BoundRun, path: string): boolean {
  const { relaxed, sequence } = run.result();
  if (relaxed?.value === undefined) {
    note(`No feasible point was found, so ${path} was not written.`);
    return false;
  }
  const file = certificateFile({ ...relaxed, sequence, steps: run.question.table });
  saveJson(path, { ...file, rounded: run.exact.isRounded || undefined }, `Saved the certificate. ${howToCheck(path)}`);
  return true;
}
