// What a sweep is over: a method or a problem file, with everything that is not varied.

import type { Command } from 'commander';
import type { RateStatement } from '../../analysis/rate/statement.js';
import type { Varied } from '../../analysis/sweep/grid.js';
import { statementOf } from '../../analysis/table/statement.js';
import { classText, measureInUnits, parametersText } from '../../formats/inequality.js';
import type { Method } from '../../methods/method.js';
import { METHOD_NAMES, parametersOf } from '../../methods/named.js';
import type { ProblemText } from '../../methods/problem.js';
import { evaluate } from '../../methods/scalar.js';
import { displayName } from '../output/paths.js';
import { inputText, type MethodFlags, methodOf } from './method-input.js';
import { type ProblemFlags, problemOptionsOf } from './options.js';
import { isFile, isProblemPath, problemOf } from './problem-input.js';

/** In words: the method, what is measured, and what else holds at every point. */
export interface Description {
  readonly name: string;
  readonly echo?: string;
  readonly measured: string;
  readonly setting: string;
  readonly isVerbatim: boolean;
}

export interface Subject {
  readonly method: Method | ProblemText;
  /** The name of its file. */
  readonly source: string;
  /** From the questions that were answered, which only a problem file has. */
  describe(problems: readonly (RateStatement & { sharp?: boolean })[]): Description;
}

type Flags = MethodFlags & ProblemFlags;

function problemSubject(path: string, varied: readonly Varied[], command: Command): Subject {
  const apply = ['vary', 'format', 'plot', 'label', 'axes', 'shard', 'guess', 'rate', 'order', 'history', 'simple'];
  const name = displayName(path);
  const names = varied.map((own) => own.name);
  return {
    method: problemOf(command, path, apply),
    source: name,
    describe(problems) {
      const caveat = problems.some(({ sharp }) => sharp === false) ? ['not sharp'] : [];
      const setting = [...parametersText(problems, names), ...caveat].join(', ');
      return { name, measured: problems[0]?.objective ?? 'worst case', setting, isVerbatim: true };
    },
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
  for (const { name: key, values } of varied) for (const value of values) evaluate(value, `a value of ${key}`);

  const options = problemOptionsOf(flags);
  const index = !name ? input.N + Number(options.sequence === 'primary') : isVaried('N') ? 'N' : flags.N;
  const statement = statementOf(`${options.sequence === 'primary' ? 'y' : 'x'}_${index}`, options);
  const fixed = Object.entries(own).flatMap(([key, value]) => (isVaried(key) ? [] : `${key} ${value}`));

  return {
    method: needsN ? ({ ...method, N: flags.N } as Method) : method,
    source: input.source,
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
): Subject => (isProblemPath(file) ? problemSubject(file, varied, command) : methodSubject(file, varied, flags));
