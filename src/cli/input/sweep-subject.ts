// What a sweep is over: a method or a problem file, with everything that is not varied.
import type { Command } from 'commander';
import type { ComparisonEntry, Task } from '../../analysis/compare.js';
import { checkNames, fileAt, type GridPoint, methodTask, problemTask, type Varied } from '../../analysis/grid.js';
import type { RateOptions } from '../../analysis/rate/run.js';
import type { RateStatement } from '../../analysis/rate/statement.js';
import { checkRateGrid, type RateEntry, type RateTask } from '../../analysis/sweep-rate.js';
import { statementOf } from '../../analysis/table/statement.js';
import { invalid } from '../../errors.js';
import { classText, measureInUnits, parametersText } from '../../formats/inequality.js';
import { METHOD_NAMES, parametersOf } from '../../methods/named.js';
import { declaredIn, type ProblemText } from '../../methods/problem.js';
import { evaluate } from '../../methods/scalar.js';
import { displayName } from '../output/paths.js';
import { inputText, type MethodFlags, methodOf } from './method-input.js';
import { type ProblemFlags, problemOptionsOf } from './options.js';
import { inFile, isFile, isProblemPath, problemOf } from './problem-input.js';

/** In words: the method, what is measured, and what else holds at every point. */
export interface Description {
  readonly name: string;
  readonly echo?: string;
  readonly measured: string;
  readonly setting: string;
  readonly isVerbatim: boolean;
}

export interface Subject<Job = Task, Entry = ComparisonEntry> {
  taskAt(point: GridPoint): Job;
  /** Once some entries are known. */
  describe(entries: readonly Entry[]): Description;
}

type Flags = MethodFlags & ProblemFlags;

function fileOf(path: string, varied: readonly Varied[], command: Command, apply: readonly string[]): ProblemText {
  const file = problemOf(command, path, ['vary', 'format', 'plot', 'label', 'axes', 'shard', ...apply]);
  const declared = inFile(path, () => declaredIn(file.problem));
  checkNames(varied, declared, displayName(path), (name) => Object.hasOwn(file.set, name));
  return file;
}

function describeFile(
  name: string,
  varied: readonly Varied[],
  entries: readonly { problem?: RateStatement & { sharp?: boolean } }[],
): Description {
  const problems = entries.flatMap((entry) => entry.problem ?? []);
  const fixed = parametersText(
    problems,
    varied.map((own) => own.name),
  );
  const caveat = problems.some(({ sharp }) => sharp === false) ? ['not sharp'] : [];
  return {
    name,
    measured: problems[0]?.objective ?? 'worst case',
    setting: [...fixed, ...caveat].join(', '),
    isVerbatim: true,
  };
}

function problemSubject(path: string, varied: readonly Varied[], { timeLimit }: Flags, command: Command): Subject {
  const [file, label] = [fileOf(path, varied, command, ['guess']), displayName(path)];
  return {
    taskAt: (point) => problemTask(label, file, { timeLimit }, point),
    describe: (entries) => describeFile(label, varied, entries),
  };
}

export function rateSubject(
  path: string | undefined,
  varied: readonly Varied[],
  { timeLimit, order, history }: RateOptions,
  command: Command,
): Subject<RateTask, RateEntry> {
  if (!isProblemPath(path))
    throw invalid(
      'a rate needs a problem file with a loop, and fixed steps are for one N; pepcert examples lists some files',
    );
  const [file, label] = [fileOf(path, varied, command, ['rate', 'order', 'history']), displayName(path)];
  checkRateGrid(varied, file.set);
  return {
    taskAt: (point) => ({ label, file: fileAt(file, point), options: { timeLimit, order, history } }),
    describe: (entries) => describeFile(label, varied, entries),
  };
}

function methodSubject(file: string | undefined, varied: readonly Varied[], given: Flags): Subject {
  const isName = METHOD_NAMES.some((name) => name === file && !isFile(name)) && given.method === undefined;
  const flags = isName ? { ...given, method: file } : given;
  const isVaried = (name: string): boolean => varied.some((other) => other.name === name);
  const needsN = isVaried('N') && flags.method !== undefined;
  const { method, input } = methodOf(
    isName ? undefined : file,
    needsN ? { ...flags, N: flags.N ?? 1 } : flags,
    'tight',
  );
  const name = 'name' in method ? method.name : undefined;
  const own = 'name' in method ? parametersOf(method) : {};
  checkNames(
    varied,
    [...(name ? ['N'] : []), ...Object.keys(own), 'mu'],
    name ?? `a ${input.kind}`,
    (key) => flags[key as keyof Flags] !== undefined,
  );
  for (const { name: key, values } of varied) for (const value of values) evaluate(value, `a value of ${key}`);

  const options = problemOptionsOf(flags);
  const index = !name ? input.N + Number(options.sequence === 'primary') : isVaried('N') ? 'N' : flags.N;
  const statement = statementOf(`${options.sequence === 'primary' ? 'y' : 'x'}_${index}`, options);
  const fixed = Object.entries(own).flatMap(([key, value]) => (isVaried(key) ? [] : `${key} ${value}`));

  return {
    taskAt: (point) => methodTask(input.source, method, input.N, { ...options, timeLimit: flags.timeLimit }, point),
    describe: () => ({
      name: name
        ? [name, ...fixed, ...(isVaried('N') ? [] : [`N = ${input.N}`])].join(', ')
        : `${input.source}, N = ${input.N}`,
      echo: name ? undefined : inputText(input),
      measured: measureInUnits(statement),
      setting: `over ${classText(statement, isVaried('mu'))}`,
      isVerbatim: false,
    }),
  };
}

export const subjectOf = (
  file: string | undefined,
  varied: readonly Varied[],
  flags: Flags,
  command: Command,
): Subject => (isProblemPath(file) ? problemSubject(file, varied, flags, command) : methodSubject(file, varied, flags));
