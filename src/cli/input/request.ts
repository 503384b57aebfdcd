// A line of a batch: a command's arguments, a request, or a question about a file.

import { isRecord } from '../../arguments.js';
import { type Controls, FLAGS, PYTHON } from '../../controls.js';
import { invalid, oneOf, quote } from '../../errors.js';
import { METHOD_NAMES } from '../../methods/named.js';
import { declaredIn } from '../../methods/problem.js';
import type { Exchange } from '../output/exchange.js';
import { failure } from '../output/paths.js';
import { inFile, isProblemPath, readSource } from './problem-input.js';

export const EXAMPLE = '["bound", "--schedule", "1.5"]';

export type Request = { readonly folder?: string; readonly controls: Controls } & Pick<Exchange, 'files'> &
  ({ readonly words: string[] } | { readonly inspect: string });

const isName = (value: unknown): value is string => typeof value === 'string' && !value.includes('\0');

function parsed(line: string): unknown {
  try {
    return JSON.parse(line.trim());
  } catch (error) {
    throw invalid(`this line is not JSON (${(error as Error).message}); it should be like ${EXAMPLE}`);
  }
}

function wordsOf(words: unknown, what: string): string[] {
  if (!Array.isArray(words) || words.length === 0 || !words.every((word) => ['string', 'number'].includes(typeof word)))
    throw invalid(`${what} must be a JSON array of arguments, such as ${EXAMPLE}`);
  const [name, ...rest] = words.map(String);
  if (name === 'batch') throw invalid('a batch cannot hold another');
  if (!rest.every(isName)) throw invalid('an argument cannot hold the character NUL');
  return [name, '--json', ...rest];
}

function requestOf({
  args,
  inspect,
  folder,
  files = {},
  wording = 'flags',
  ...rest
}: Record<string, unknown>): Request {
  const [unknown] = Object.keys(rest);
  if (unknown !== undefined)
    throw invalid(`a request has no field ${quote(unknown)}; it has args or inspect, folder, files and wording`);
  if (folder !== undefined && !isName(folder)) throw invalid("a request's folder must be a path");
  if (!isRecord(files) || !Object.values(files).every((text) => text === null || typeof text === 'string'))
    throw invalid("a request's files must give each name its text, or null for one that is to be returned");
  const controls = oneOf('wording', wording, ['flags', 'python']) === 'python' ? PYTHON : FLAGS;
  const shared = { folder, controls, files: new Map(Object.entries(files) as [string, string | null][]) };
  if (inspect === undefined) return { ...shared, words: wordsOf(args, "a request's args") };
  if (args !== undefined || !isName(inspect)) throw invalid('inspect takes the name of a file, in place of args');
  return { ...shared, inspect };
}

export function readLine(line: string): string[] | Request {
  const value = parsed(line);
  return isRecord(value) ? requestOf(value) : wordsOf(value, 'a line of a batch');
}

/** What `name` stands for. A built-in name is never a file's, which ./name is. */
export function inspect(name: string): { kind: 'problem' | 'method' | 'steps'; parameters?: string[] } {
  if (METHOD_NAMES.some((known) => known === name)) return { kind: 'method' };
  if (!isProblemPath(name)) return { kind: 'steps' };
  const source = readSource(name);
  return { kind: 'problem', parameters: inFile(name, () => declaredIn(source)) };
}

/** The folder holds for this work alone. */
export async function inFolder(folder: string | undefined, work: () => Promise<void>): Promise<void> {
  if (folder === undefined) return work();
  const home = process.cwd();
  enter(folder);
  try {
    await work();
  } finally {
    enter(home);
  }
}

function enter(folder: string): void {
  try {
    process.chdir(folder);
  } catch (error) {
    throw failure('enter', folder, error);
  }
}
