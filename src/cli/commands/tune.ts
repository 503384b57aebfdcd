// `optimize` on a problem file.

import type { Command } from 'commander';
import { tuningOf } from '../../analysis/optimize.js';
import type { ProblemProveResult } from '../../analysis/problem/prove.js';
import { TuneRun } from '../../analysis/tuning/tune-bound.js';
import type { TunedRate } from '../../analysis/tuning/tune-rate.js';
import type { TuneOptions } from '../../analysis/tuning/tuning.js';
import { controls, PYTHON } from '../../controls.js';
import { problemProofLines } from '../../report/problem.js';
import { tunedLines, tunedRateLines } from '../../report/tune.js';
import type { ProblemFlags } from '../input/options.js';
import { inFile, problemOf } from '../input/problem-input.js';
import { checkOutputs, saveJson } from '../output/files.js';
import { displayName, howToCheck, shellWord } from '../output/paths.js';
import { note, report } from '../output/terminal.js';
import { saveProof } from '../runtime/save-proof.js';
import { beforeAnyResult, solveOrSalvage, watchOptions } from '../runtime/stopping.js';

export interface TuneFlags
  extends ProblemFlags,
    Pick<TuneOptions, 'starts' | 'seed' | 'rate' | 'order' | 'history' | 'simple'> {
  readonly tune?: readonly string[];
  readonly proof?: string;
}

const setFlags = (set: Readonly<Record<string, string>>): string =>
  controls() === PYTHON
    ? `set=${JSON.stringify(set)}`
    : Object.entries(set)
        .map(([name, value]) => `--set ${shellWord(`${name}=${value.replaceAll(', ', ',')}`)}`)
        .join(' ');

export function tuneFile(file: string, flags: TuneFlags, command: Command): void {
  const { tune = [], starts, seed, rate, order, history, simple } = flags;
  checkOutputs([flags.proof], [file]);
  const problem = problemOf(command, file, [
    'tune',
    'starts',
    'seed',
    'proof',
    'trace',
    'rate',
    'order',
    'history',
    'simple',
  ]);
  const options = { starts, seed, rate, order, history, simple, ...watchOptions(flags) };
  const run = inFile(file, () => beforeAnyResult(() => tuningOf({ ...problem, tune }, options)));
  inFile(file, () => solveOrSalvage(run));
  if (run instanceof TuneRun) tellBound(displayName(file), run, flags);
  else tellRate(displayName(file), run.result(), flags);
}

function tellRate(source: string, result: TunedRate, flags: TuneFlags): void {
  const { proof, ...rest } = result;
  if (flags.proof && proof) saveJson(flags.proof, proof);
  else if (flags.proof) note(`No rate was proved, so ${displayName(flags.proof)} was not written.`);
  if (flags.json) result.notes.forEach(note);
  const lines = (): string[] => [
    ...tunedRateLines(source, result, setFlags),
    ...(flags.proof && proof ? [howToCheck(flags.proof)] : []),
  ];
  const saved = flags.proof && { status: proof ? 'proved' : 'unproved' };
  report(flags.json, { input: { source, kind: 'problem' }, ...rest, proof: saved }, lines, result.status === 'optimal');
}

function tellBound(source: string, run: TuneRun, flags: TuneFlags): void {
  const proved = flags.proof && run.run ? (saveProof(run.run, flags.proof) as ProblemProveResult) : undefined;
  if (flags.proof && !proved) note(`No values were bounded, so ${flags.proof} was not written.`);

  const result = run.result();
  const notes = [...result.notes, ...(proved?.notes ?? [])];
  (flags.json ? notes : proved?.notes)?.forEach(note);
  const proof = flags.proof && { status: proved?.status ?? 'unproved', upper: proved?.upper, lower: proved?.lower };
  const lines = (): string[] => [
    ...tunedLines(source, result, setFlags(result.set)),
    ...(proved?.status === 'proved' ? [...problemProofLines(proved), howToCheck(flags.proof)] : []),
  ];
  const isAnswer = result.status === 'optimal' && (!flags.proof || proved?.upper !== undefined);
  report(flags.json, { input: { source, kind: 'problem' }, ...result, notes, proof }, lines, isAnswer);
}
