// What reading and writing files share.
import { type BigIntStats, fstatSync, type Stats } from 'node:fs';
import { type Failure, invalid } from '../../errors.js';
import { isInMemory } from './exchange.js';

export const CAUSES: Record<string, string> = {
  ENOENT: 'no such file or folder',
  EISDIR: 'it is a folder',
  ENOTDIR: 'part of the path is not a folder',
  EACCES: 'permission denied',
  EPERM: 'permission denied',
  EROFS: 'the file system is read-only',
  ENOSPC: 'the disk is full',
  ENAMETOOLONG: 'the name is too long',
  ELOOP: 'its links go round in a circle',
  EBADF: 'it is not open for that',
  EPIPE: 'its reader has closed it',
};

/** The files that the command under way could not write. It goes on, and fails once its result is out. */
export const unsaved = new Map<string, Failure>();

export function failure(verb: string, path: string, error: unknown): unknown {
  const { code, syscall } = error as NodeJS.ErrnoException;
  return syscall && code ? invalid(`cannot ${verb} ${displayName(path)}: ${CAUSES[code] ?? code}`) : error;
}

export const displayName = (path: string): string => (path === '-' ? 'standard input' : path.replaceAll('\n', ' '));

/** A path as one word of a command that we suggest. A bare word could be taken for a flag or a built-in name. */
export function shellWord(path: string): string {
  const file = /^-|^[\w-]+$/.test(path) ? `./${path}` : path;
  if (/^[\p{L}\p{N}_./+:@,][\p{L}\p{N}_./+:@,=-]*$/u.test(file)) return file;
  if (process.platform === 'win32') return `"${file}"`;
  if (!/[\p{Cc}\p{Cf}]/u.test(file)) return `'${file.replaceAll("'", "'\\''")}'`;
  const asBytes = (mark: string): string => Buffer.from(mark).toString('hex').replace(/../g, '\\x$&');
  return `$'${file.replace(/[\p{Cc}\p{Cf}'\\]/gu, asBytes)}'`;
}

export const howToCheck = (path = ''): string =>
  isInMemory(path) || unsaved.has(path) ? '' : `Check it with: pepcert verify ${shellWord(path)}`;

export function isOpenAs(descriptor: number, { dev, ino }: Stats | BigIntStats): boolean {
  const open = fstatSync(descriptor, { bigint: typeof ino === 'bigint' });
  return open.dev === dev && open.ino === ino;
}

/** A pipe may be non-blocking and not ready yet. */
export function whenReady<T>(transfer: () => T): T {
  for (;;) {
    try {
      return transfer();
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code !== 'EAGAIN') throw error;
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 5);
    }
  }
}
