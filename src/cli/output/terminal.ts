import type { Progress } from '../../analysis/shared/watch.js';
import type { Failure } from '../../errors.js';
import { writeJson } from '../../formats/json.js';
import { printable, STEERING } from '../../report/printable.js';
import { progressText } from '../../report/progress.js';
import { exchange } from './exchange.js';
import { unsaved } from './paths.js';

const QUIET_MS = 1000;
const REFRESH_MS = 100;

let lastShown = 0;
let isShowing = false;
let isInBatch = false;

/** From now on standard input holds commands, and standard output one line of JSON for each. */
export function enterBatch(): void {
  isInBatch = true;
}

export const inBatch = (): boolean => isInBatch;

/** Shows one changing line on a terminal, once the work has taken more than a second. */
export function showStatus(text: () => string): void {
  const now = performance.now();
  if (now < QUIET_MS || now - lastShown < REFRESH_MS || !process.stderr.isTTY) return;
  process.stderr.write(`\r\x1B[K${text().slice(0, (process.stderr.columns || 80) - 1)}`);
  [lastShown, isShowing] = [now, true];
}

export function showProgress(progress: Progress): void {
  showStatus(() => `${progress.stage}: ${progressText(progress)} (Ctrl-C to stop)`);
}

function clearStatus(): void {
  if (isShowing) process.stderr.write('\r\x1B[K');
  isShowing = false;
}

const escaped = (json: string): string =>
  json.replace(STEERING, (mark) => `\\u${mark.charCodeAt(0).toString(16).padStart(4, '0')}`);

export function note(text: string): void {
  clearStatus();
  const kept = exchange();
  if (kept) kept.messages.push(printable(text));
  else process.stderr.write(`${printable(text)}\n`);
}

export function print(text: string): void {
  clearStatus();
  process.stdout.write(`${text}\n`);
}

/** Says what went wrong, also as JSON if that was asked for, and sets the exit code. */
export function reportFailure(error: Failure, asJson: boolean): void {
  const { code, message } = error;
  const bug = `internal error: ${message}\nThis is a bug in pepcert. Please report it, with the command that you ran.`;
  if (!isInBatch) note(code === 'stopped' ? message : code === 'internal' ? bug : `error: ${message}`);
  const kept = exchange();
  if (kept) kept.answer = { error };
  else if (asJson) report(true, { error }, () => []);
  process.exitCode = code === 'invalid' || code === 'limit' ? 2 : 1;
}

/** Says which files could not be written, after all else. */
export function reportUnsaved(): void {
  for (const { message } of unsaved.values()) note(`error: ${message}`);
  if (unsaved.size > 0) process.exitCode = 2;
  unsaved.clear();
}

/** Prints a result as JSON or as text, and sets the exit code to 1 unless it `isAnswer`. */
export function report(
  asJson: boolean | undefined,
  result: unknown,
  lines: () => readonly string[],
  isAnswer = true,
): void {
  const [error] = unsaved.values();
  const value = error && !Array.isArray(result) ? { error, ...(result as object) } : result;
  const kept = exchange();
  if (kept) kept.answer = { result: value, text: printable(lines().join('\n')).trimEnd() };
  else print(asJson ? escaped(isInBatch ? JSON.stringify(value) : writeJson(value)) : printable(lines().join('\n')));
  if (!isAnswer) process.exitCode = 1;
}
