import { existsSync } from 'node:fs';
import type { Command } from 'commander';
import { option } from '../../controls.js';
import { invalid, plural, quote } from '../../errors.js';
import { adjusted } from '../../formats/steps/adjust.js';
import { readSteps, type StepFile } from '../../formats/steps/read.js';
import type { ReadOptions } from '../../formats/steps/reading.js';
import { echoOf } from '../../formats/steps/write.js';
import { LIMITS } from '../../limits.js';
import { evaluateSchedule, type Method, stepsOf } from '../../methods/method.js';
import { METHOD_NAMES, type MethodName } from '../../methods/named.js';
import { displayName } from '../output/paths.js';
import { note } from '../output/terminal.js';
import { checkHeap, HEAP_PER_CELL } from '../runtime/memory.js';
import { galleryHint, nearestExample } from './gallery.js';
import { readOptionsOf, wholeNumber } from './options.js';
import { isProblemPath, type SetFlags } from './problem-input.js';
import { readInput } from './read.js';
import { valuesOf } from './values.js';

export interface ParameterFlags {
  readonly step?: string;
  readonly momentum?: string;
}

export interface MethodFlags extends ParameterFlags, ReadOptions, SetFlags {
  readonly method?: string;
  readonly schedule?: string;
  readonly N?: number;
}

/** What was read, which every result echoes. */
export interface Input {
  readonly source: string;
  readonly kind: 'table' | 'schedule' | 'method';
  readonly N: number;
  readonly notes: readonly string[];
  /** The first and last few steps, in units of 1/L. A table's rows are parted by semicolons. */
  readonly echo?: string;
}

export const addParameters = (command: Command): Command =>
  command
    .option('--step <h>', 'step of gm and heavy-ball (default: 1)')
    .option('--momentum <β>', 'momentum of heavy-ball (default: 0.5)');

export function addMethodOptions(command: Command, takesProblems = false): Command {
  command
    .argument(
      '[file]',
      `${takesProblems ? 'a problem file (.pep), ' : ''}a step table or a schedule, or - for standard input`,
    )
    .optionsGroup('The method, in place of a file:')
    .option('--schedule <steps>', 'gradient descent with these steps, such as 1.5,2.2,1.5')
    .option('--method <name>', METHOD_NAMES.join(', '))
    .option('-N <n>', 'with --method, the index of the iterate measured', wholeNumber);
  return addParameters(command);
}

export function inputText({ source, kind, N, echo }: Input): string {
  if (kind === 'method') return `${source}, N = ${N}`;
  return `${source}: a ${kind} of ${plural(N, kind === 'table' ? 'row' : 'step')}, N = ${N}, read as ${echo}`;
}

export function readStepFile(path: string, flags: ReadOptions): { method: StepFile['method']; input: Input } {
  if (isProblemPath(path))
    throw invalid(`${displayName(path)} is a problem file, and this needs a step table or a schedule`);
  const options = { ...readOptionsOf(flags), L: flags.L };
  const { method, kind, N, steps, notes } = readInput(path, (bytes) => readSteps(bytes, options));
  for (const text of notes) note(`${displayName(path)}: ${text}`);
  return { method, input: { source: displayName(path), kind, N, notes, echo: echoOf(kind, steps) } };
}

function typedSchedule(text: string, { repeat, absolute, L }: ReadOptions): { method: Method; input: Input } {
  const schedule = valuesOf(text.replace(/^\s*\[(.*)\]\s*$/, '$1'), option('schedule'));
  evaluateSchedule({ schedule });
  const { method, notes } = adjusted({ schedule }, { repeat, absolute, L });
  const steps = stepsOf(method, {});
  for (const line of notes) note(line);
  return {
    method,
    input: { source: '--schedule', kind: 'schedule', N: steps.length, notes, echo: echoOf('schedule', steps) },
  };
}

export function refuseReadOptions(flags: ReadOptions): void {
  const stray = Object.entries(readOptionsOf(flags)).find(([, value]) => value !== undefined);
  if (stray) throw invalid(`${option(stray[0])} says how to read a file, and no file is given`);
}

/** The one method that the arguments name. `work` is what will be done with it, for the check on memory. */
export function methodOf(
  file: string | undefined,
  flags: MethodFlags,
  work: keyof typeof HEAP_PER_CELL,
): { method: Method; input: Input } {
  const found = findMethod(file, flags);
  if (found.input.N <= LIMITS.relaxedSteps) checkHeap(HEAP_PER_CELL[work] * found.input.N ** 2);
  return found;
}

function findMethod(file: string | undefined, flags: MethodFlags): { method: Method; input: Input } {
  const { schedule, N, step, momentum } = flags;
  if ([file, schedule, flags.method].filter((given) => given !== undefined).length !== 1) {
    throw invalid(
      `give exactly one method: a FILE, ${option('schedule', '1.5,2.2,1.5')}, or ${option('method', 'NAME')} ${option('N', 'n')}`,
    );
  }
  if (flags.set)
    throw invalid(
      `${option('set')} replaces a parameter of a problem file, and none is given; for a method use ${option('N')}, ${option('step')}, ${option('mu')} or ${option('L')}`,
    );
  if (file === undefined)
    refuseReadOptions(schedule === undefined ? flags : { ...flags, repeat: undefined, absolute: undefined });
  if (flags.method !== undefined) {
    const name = METHOD_NAMES.find((known) => known === flags.method);
    if (!name)
      throw invalid(
        `unknown method ${quote(flags.method)}; choose from ${METHOD_NAMES.join(', ')}; ${galleryHint(flags.method)}`,
      );
    if (N === undefined)
      throw invalid(`${option('method')} needs ${option('N')}, the number of iterations, as in ${option('N', 10)}`);
    const source = [name, step && `step ${step}`, momentum && `momentum ${momentum}`].filter(Boolean).join(', ');
    return { method: { name, N, step, momentum }, input: { source, kind: 'method', N, notes: [] } };
  }

  if (METHOD_NAMES.includes(file as MethodName) && !existsSync(file as string)) {
    throw invalid(
      `there is no file ${file}; for the built-in method, use ${option('method', file)} ${option('N', N ?? 10)}`,
    );
  }
  if (file !== undefined && /^[a-z-]{3,}$/.test(file) && !existsSync(file) && nearestExample(file) === file)
    throw invalid(`there is no file ${file}; ${galleryHint(file)}`);
  if ((N ?? step ?? momentum) !== undefined)
    throw invalid(
      `${option('N')}, ${option('step')} and ${option('momentum')} go with ${option('method')}; a table or schedule has its own`,
    );
  return file === undefined ? typedSchedule(schedule ?? '', flags) : readStepFile(file, flags);
}
