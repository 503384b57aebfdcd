import { spawnSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { expect, onTestFinished } from 'vitest';
import { PEPCERT } from '../../scripts/command.js';

/** A word may stand in double quotes, as in a shell. */
const wordsOf = (line) => Array.from(line.matchAll(/"([^"]*)"(?= |$)|[^ ]+/g), ([word, quoted]) => quoted ?? word);

/** A folder for one test, holding `files`, and the built command run inside it. */
export function sandbox(files = {}) {
  const folder = mkdtempSync(join(tmpdir(), 'pepcert-test-'));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  for (const [name, content] of Object.entries(files)) writeFileSync(join(folder, name), content);
  const run = (line, { input = '', node = [] } = {}) =>
    spawnSync(PEPCERT[0], [...node, PEPCERT[1], ...wordsOf(line)], {
      cwd: folder,
      encoding: 'utf8',
      input,
    });
  const json = (line, exitCode = 0) => {
    const { status, stdout, stderr } = run(`${line} --json`);
    expect(status, stderr).toBe(exitCode);
    return JSON.parse(stdout);
  };
  /** A line for bash, in which `pepcert` is the command. */
  const shell = (line) =>
    spawnSync('bash', ['-c', `node=$0 main=$1; pepcert() { "$node" "$main" "$@"; }; ${line}`, ...PEPCERT], {
      cwd: folder,
      encoding: 'utf8',
    });
  const read = (name) => readFileSync(join(folder, name), 'utf8');
  return { folder, run, json, shell, read };
}
