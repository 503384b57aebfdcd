// Files are written whole or not at all, and never over something else that the command uses.

import {
  accessSync,
  type BigIntStats,
  chmodSync,
  chownSync,
  constants,
  fstatSync,
  lstatSync,
  readlinkSync,
  realpathSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
  writeSync,
} from 'node:fs';
import { basename, dirname, extname, isAbsolute, join, sep } from 'node:path';
import { option } from '../../controls.js';
import { failureOf, invalid, type PepcertError } from '../../errors.js';
import { writeJson } from '../../formats/json.js';
import { exchange, isInMemory } from './exchange.js';
import { CAUSES, displayName, failure, isOpenAs, shellWord, unsaved, whenReady } from './paths.js';
import { inBatch, note } from './terminal.js';

/** Where a name leads: to a descriptor that is open already, such as /dev/stdout, or to a path with no links in it. */
interface Target {
  readonly descriptor?: number;
  readonly path: string;
  readonly stats?: BigIntStats;
}

const DESCRIPTOR = new RegExp(`^/(?:dev|proc/${process.pid}(?:/task/\\d+)?)/fd/(\\d+)$`);
const PICTURES = /^\.(png|pdf|jpe?g|e?ps|gif|tiff?|webp|bmp|emf|svgz|pgf|tikz)$/i;
const BINARY = /^\.(npy|npz|mat|xlsx?|ods|gz|zip|pkl|h5|jld2?)$/i;

const statsOf = (path: string): BigIntStats | undefined => statSync(path, { bigint: true, throwIfNoEntry: false });
const refusal = (path: string, cause: string): PepcertError => invalid(`cannot write ${displayName(path)}: ${cause}`);

function targetOf(name: string): Target {
  // This also fails on a circle of links, which the loop below would follow for ever.
  const stats = statsOf(name);
  for (let next = name; ; ) {
    // Only the system may resolve "..": after a link it is the parent of the link's target.
    const folder = realpathSync.native(dirname(next));
    const path = join(folder, basename(next));
    const descriptor = DESCRIPTOR.exec(path)?.[1];
    if (descriptor) return { descriptor: Number(descriptor), path, stats };
    if (!lstatSync(path, { throwIfNoEntry: false })?.isSymbolicLink()) return { path, stats };
    const link = readlinkSync(path);
    next = isAbsolute(link) ? link : folder + sep + link;
  }
}

/** Equal for two names of one regular file. Devices and pipes have none, since writing to them replaces nothing. */
const identityOf = (stats?: BigIntStats): string | undefined =>
  stats?.isFile() ? `${stats.dev}:${stats.ino}` : undefined;

function inputIdentity(input: string | number): string | undefined {
  try {
    return identityOf(typeof input === 'number' ? fstatSync(input, { bigint: true }) : statsOf(input));
  } catch {
    // Reading it will say what is wrong.
    return undefined;
  }
}

/** Refuses, before any long work, outputs that cannot be written or that would replace an input or each other. */
export function checkOutputs(
  outputs: readonly (string | undefined)[],
  inputs: readonly (string | undefined)[] = [],
): void {
  const read = inputs.filter((input) => input !== undefined).map((input) => inputIdentity(input === '-' ? 0 : input));
  const replaced = new Set<string>();
  const appended = new Set([1, 2].map(inputIdentity));
  for (const name of outputs.filter((output) => output !== undefined)) {
    if (isInMemory(name)) continue;
    if (name === '' || name === '-') throw refusal(name && '"-"', 'give a file name');
    if (BINARY.test(extname(name)) || PICTURES.test(extname(name)))
      throw refusal(
        name,
        `what is saved here is plain text, and a ${extname(name)} file is not; choose another ending`,
      );
    const { descriptor, path, stats } = writableTarget(name);
    if (inBatch() && stats && isOpenAs(1, stats)) throw refusal(name, "it holds this batch's answers; give a file");
    const identity = stats ? identityOf(stats) : path;
    if (identity === undefined) continue;
    const isReplaced = descriptor === undefined;
    if (read.includes(identity) || replaced.has(identity) || (isReplaced && appended.has(identity)))
      throw refusal(name, 'this command already uses that file; choose another name');
    (isReplaced ? replaced : appended).add(identity);
  }
}

function writableTarget(name: string): Target {
  try {
    const target = targetOf(name);
    const { descriptor, path, stats } = target;
    if (stats?.isDirectory() || name.endsWith('/')) throw refusal(name, CAUSES.EISDIR);
    if (descriptor !== undefined) {
      if (descriptor === 0 || !stats) throw refusal(name, CAUSES.EBADF);
      return target;
    }
    if (stats) accessSync(path, constants.W_OK);
    if (!stats || stats.isFile()) accessSync(dirname(path), constants.W_OK);
    return target;
  } catch (error) {
    throw failure('write', name, error);
  }
}

/** Writes what a computation has made, and then says `done`. A failure is kept until the result has been printed. */
export function save(name: string, text: string, done?: string): void {
  try {
    writeWhole(name, text);
    if (done) note(done);
  } catch (error) {
    unsaved.set(name, failureOf(error));
  }
}

export const saveJson = (name: string, value: unknown, done?: string): void =>
  save(name, `${writeJson(value)}\n`, done);

export const savePlot = (name: string, svg: string): void =>
  save(name, svg, isInMemory(name) ? undefined : `Saved the plot in ${name}.`);

/** For a plot that may turn out not to be drawable, which must not cost the numbers. */
export async function drawPlot(name: string, draw: () => string | Promise<string>): Promise<void> {
  try {
    savePlot(name, await draw());
  } catch (error) {
    note(`error: ${failureOf(error).message}`);
    process.exitCode = 1;
  }
}

/** `flag` is one that was given, and that is only about the plot. */
export function checkPlotName(name: string | undefined, flag?: string): void {
  if (name === undefined && flag) throw invalid(`${flag} is about the plot; add ${option('plot', 'FILE.svg')}`);
  if (name === undefined || !PICTURES.test(extname(name))) return;
  const ending = extname(name).slice(1).toLowerCase();
  const svg = `${name.slice(0, -ending.length)}svg`;
  const format = ['png', 'pdf', 'eps', 'ps'].find((known) => known === ending) ?? 'pdf';
  const command = `rsvg-convert -f ${format} -o ${shellWord(name.slice(0, -ending.length) + format)} ${shellWord(svg)}`;
  throw refusal(name, `plots are SVG; save ${displayName(svg)}, and convert it with Inkscape or: ${command}`);
}

export function writeWhole(name: string, text: string): void {
  if (isInMemory(name)) return void exchange()?.files.set(name, text);
  try {
    const { descriptor, path, stats } = targetOf(name);
    if (descriptor !== undefined) append(descriptor, Buffer.from(text));
    else if (stats && !stats.isFile()) writeFileSync(path, text);
    else replace(path, text, stats);
  } catch (error) {
    throw failure('write', name, error);
  }
}

/** Opening the name again would empty a file that the shell opened for appending. */
function append(descriptor: number, bytes: Buffer): void {
  for (let done = 0; done < bytes.length; ) done += whenReady(() => writeSync(descriptor, bytes, done));
}

/** Writes beside the target and then renames, so the file is whole or untouched. */
function replace(path: string, text: string, old?: BigIntStats): void {
  const temporary = join(dirname(path), `.pepcert-${process.pid}-${Math.random().toString(36).slice(2)}.tmp`);
  try {
    writeFileSync(temporary, text, { flag: 'wx', mode: old && 0o600 });
    if (old) {
      keepOwner(temporary, old);
      chmodSync(temporary, Number(old.mode) & 0o7777);
    }
    renameSync(temporary, path);
  } finally {
    rmSync(temporary, { force: true });
  }
}

function keepOwner(path: string, { uid, gid }: BigIntStats): void {
  try {
    chownSync(path, process.getuid?.() === 0 ? Number(uid) : -1, Number(gid));
  } catch {
    // The user may write to the file and still not be in its group.
  }
}
