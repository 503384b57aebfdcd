import { closeSync, fstatSync, openSync, readSync } from 'node:fs';
import { invalid, refusing } from '../../errors.js';
import { checkFileSize } from '../../formats/decode.js';
import { exchange } from '../output/exchange.js';
import { displayName, failure, isOpenAs, whenReady } from '../output/paths.js';
import { inBatch } from '../output/terminal.js';
import { checkHeap } from '../runtime/memory.js';
import { beforeAnyResult } from '../runtime/stopping.js';

/** The heap that reading takes, for each byte of a file. */
const HEAP_PER_BYTE = 16;

/** A pipe can be read only once, and its kind is told from its contents before it is parsed. */
let last: { readonly path: string; readonly bytes: Uint8Array } | undefined;

/** The file may have changed by the next command of a batch. */
export function forgetInput(): void {
  last = undefined;
}

/** Reads a file, or standard input for `-`, and parses it. An error names the file. */
export function readInput<T>(path: string, parse: (bytes: Uint8Array) => T): T {
  try {
    return refusing(() => {
      if (last?.path !== path) last = { path, bytes: readBytes(path) };
      const { bytes } = last;
      return beforeAnyResult(() => parse(bytes));
    }, displayName(path));
  } catch (error) {
    throw failure('read', displayName(path), error);
  }
}

function readBytes(path: string): Uint8Array {
  const text = exchange()?.files.get(path);
  if (text === null) throw invalid('the request gives no text for it');
  if (text !== undefined) return bytesOf(text);
  const file = path === '-' ? 0 : openSync(path, 'r');
  try {
    const stats = fstatSync(file);
    if (inBatch() && isOpenAs(0, stats)) throw invalid('it holds the commands of this batch; give a file');
    checkFileSize(stats.size);
    const chunks: Buffer[] = [];
    const buffer = Buffer.allocUnsafe(2 ** 16);
    let total = 0;
    for (let count = readSome(file, buffer); count > 0; count = readSome(file, buffer)) {
      total += count;
      checkFileSize(total);
      chunks.push(Buffer.from(buffer.subarray(0, count)));
    }
    checkHeap(HEAP_PER_BYTE * total);
    return Buffer.concat(chunks);
  } finally {
    if (file !== 0) closeSync(file);
  }
}

function bytesOf(text: string): Uint8Array {
  const bytes = Buffer.from(text);
  checkFileSize(bytes.length);
  checkHeap(HEAP_PER_BYTE * bytes.length);
  return bytes;
}

function readSome(file: number, buffer: Buffer): number {
  try {
    return whenReady(() => readSync(file, buffer));
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === 'EOF') return 0;
    throw error;
  }
}
