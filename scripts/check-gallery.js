// Runs every command on every file of the gallery once, and lists the refusals and the crashes.
// Usage: node scripts/check-gallery.js [NAME]...
import { spawnSync } from 'node:child_process';
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { PEPCERT, scratchFolder } from './command.js';
import { readGallery } from './gallery.js';

const LIMIT = ['--time-limit', '1'];
/** The gallery's own N is kept where it is no larger. */
const MOST_STEPS = 4;

const folder = scratchFolder();
const names = process.argv.slice(2);
let [count, faults] = [0, 0];

/** The answers of one batch. Each refusal is printed, unless `isExpected`. */
function batch(commands, isExpected = () => false) {
  const { stdout } = spawnSync(PEPCERT[0], [PEPCERT[1], 'batch'], {
    cwd: folder,
    input: commands.map((words) => JSON.stringify(words)).join('\n'),
    encoding: 'utf8',
    maxBuffer: 2 ** 28,
  });
  const lines = stdout.split('\n');
  return commands.map((words, k) => {
    const answer = lines[k] ? JSON.parse(lines[k]) : { error: { code: 'internal', message: 'no answer' } };
    const { error = answer.valid === false ? { code: 'rejected', message: 'its own proof' } : undefined } = answer;
    count++;
    if (error && error.code !== 'stopped' && !isExpected(words, error)) {
      faults++;
      console.log(`${words.join(' ')}: ${error.code}: ${error.message}`);
    }
    return answer;
  });
}

/** Not every problem is a loop that a rate can be sought for, and the refusal then names a line. */
const hasNoRate = ([command], { code, line }) => command === 'rate' && code === 'invalid' && line !== undefined;

for (const { name, source } of readGallery().filter((own) => names.length === 0 || names.includes(own.name))) {
  const [file, proof, rate, plot] = ['pep', 'json', 'rate.json', 'svg'].map((ending) => `${name}.${ending}`);
  writeFileSync(join(folder, file), source);
  const numbers = Array.from(source.matchAll(/^param (\S+) = ([\d./]+) *(?:#.*)?$/gm), ([, key, value]) => ({
    key,
    value,
  }));
  const steps = numbers.find(({ key }) => key === 'N');
  const size = steps ? ['-N', String(Math.min(steps.value, MOST_STEPS))] : [];
  const varied = steps ? `N=${size[1]}` : numbers[0] && `${numbers[0].key}=${numbers[0].value}`;
  const tuned = numbers.findLast(({ key, value }) => /[./]/.test(value) || /^(?:L|h|gamma|alpha)$/.test(key));
  batch(
    [
      ['bound', file, ...size, '--proof', proof, '--export-sdpa', `${name}.dat-s`, '--multipliers'],
      ['solve', `${name}.dat-s`],
      ['worst-case', file, ...size, '--plot', plot],
      ['rate', file, '--proof', rate],
      ...(steps ? [['compare', file, ...size, '--plot', plot]] : []),
      ...(varied ? [['sweep', file, '--vary', varied, '--plot', plot]] : []),
      ...(tuned ? [['optimize', file, ...size, '--tune', tuned.key, '--starts', '1']] : []),
    ].map((words) => [...words, ...LIMIT]),
    hasNoRate,
  );
  const saved = [proof, rate].filter((path) => existsSync(join(folder, path)));
  // The time limit may leave a proof with only its lower half, which has nothing to explain.
  const explained = saved.filter((path) => path === rate || JSON.parse(readFileSync(join(folder, path), 'utf8')).upper);
  batch([...saved.map((path) => ['verify', path]), ...explained.map((path) => ['explain', path])]);
}
console.log(`${count} commands, ${faults} refused or failed.`);
process.exitCode = faults > 0 ? 1 : 0;
