// A problem file and its parameters, from the command line.

import { existsSync, statSync } from 'node:fs';
import { type Command, InvalidArgumentError } from 'commander';
import { option } from '../../controls.js';
import { invalid, quote, refusing } from '../../errors.js';
import { decode, looksLikeProblem } from '../../formats/decode.js';
import { declaredIn, type ProblemText } from '../../methods/problem.js';
import { isInMemory } from '../output/exchange.js';
import { displayName } from '../output/paths.js';
import { readInput } from './read.js';
import { Repeatable } from './strict-flags.js';

export interface SetFlags {
  readonly set?: readonly (readonly [name: string, value: string])[];
}

/** The two sides of `NAME=…`. `form` tells the user what a flag takes. */
export function sidesOf(text: string, form: string): [name: string, value: string] {
  const [, name, value] = /^\s*([^=\s]+)\s*=\s*(\S.*)$/s.exec(text) ?? [];
  if (!name) throw new InvalidArgumentError(`It must be ${form}.`);
  return [name, value];
}

function assignment(text: string, earlier: SetFlags['set'] = []): NonNullable<SetFlags['set']> {
  const [name, value] = sidesOf(text, 'NAME=VALUE, such as mu=0.1 or gamma=1/3');
  return [...earlier, [name, value.trim()]];
}

export const addSet = (
  command: Command,
  description = 'replace a parameter; may be repeated. -N n is --set N=n',
): Command =>
  command.optionsGroup('A problem file:').addOption(new Repeatable('--set <name=value>', description, assignment));

export const isFile = (path: string): boolean => existsSync(path) && !statSync(path).isDirectory();

/** By its name, or else by its text. */
export function isProblemPath(path: string | undefined): path is string {
  if (path === undefined) return false;
  if (/\.pep$/i.test(path)) return true;
  // A file that is missing is reported by whoever reads it next.
  if (path !== '-' && !isInMemory(path) && !isFile(path)) return false;
  return readInput(path, looksLikeProblem);
}

export function settingsOf({ set = [] }: SetFlags, N?: number): Record<string, string> {
  const values = new Map<string, string>();
  for (const [name, value] of [...(N === undefined ? [] : [['N', String(N)]]), ...set]) {
    if ((values.get(name) ?? value) !== value)
      throw invalid(
        `${quote(name)} is set to both ${quote(values.get(name))} and ${quote(value)}; keep the one that you mean`,
      );
    values.set(name, value);
  }
  return Object.fromEntries(values);
}

export const readSource = (path: string): string => readInput(path, decode);

/** An error in `work` names the file. */
export const inFile = <T>(path: string, work: () => T): T => refusing(work, displayName(path));

/** Refuses every flag that was typed, but for those that `apply`. */
export function refuseOtherFlags(command: Command, path: string, source: string, apply: readonly string[]): void {
  const stray = command.options.find(
    (own) => command.getOptionValueSource(own.attributeName()) === 'cli' && !apply.includes(own.attributeName()),
  );
  if (!stray) return;
  const names = inFile(path, () => declaredIn(source));
  const example = names.find((name) => name === stray.attributeName()) ?? 'NAME';
  const remedy =
    names.length > 0
      ? `its parameters are ${names.join(', ')}; change one with ${option('set', [example, 'VALUE'])}`
      : 'it has no parameters, so edit the file';
  throw invalid(
    `${option(stray.name())} does not apply to the problem file ${displayName(path)}, which states its own question; ${remedy}`,
  );
}

/** The problem that the arguments name. `apply` lists the command's own flags that go with one. */
export function problemOf(command: Command, path: string, apply: readonly string[]): ProblemText {
  const problem = readSource(path);
  refuseOtherFlags(command, path, problem, ['N', 'set', 'json', 'timeLimit', ...apply]);
  const flags = command.opts<SetFlags & { N?: number }>();
  return { problem, set: settingsOf(flags, flags.N) };
}
