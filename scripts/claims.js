// The benchmark's section on theorems in symbols: each published claim of test/fixtures/theorems, as a whole process.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { printHeader, printRow, ROOT } from './command.js';

const CASES = join(ROOT, 'test/fixtures/theorems');
const MOST_SECONDS = 60;

/** `timed` runs the command with some arguments, and `shown` makes a cell of its run. */
export function benchClaims(timed, shown) {
  printHeader('file', 'claim', 'status', 'pepcert');
  const claims = JSON.parse(readFileSync(join(CASES, 'values.json'), 'utf8')).filter(
    ({ group }) => group === 'symbols',
  );
  const runs = claims.map(({ file, claim, forAll }) => {
    const flags = [`--claim=${claim}`, ...forAll.map((text) => `--for-all=${text}`), `--time-limit=${MOST_SECONDS}`];
    const run = timed('prove', join(CASES, file), ...flags, '--json');
    const { status = 'refused' } = JSON.parse(run.stdout);
    if (status === 'refuted') throw new Error(`the true claim of ${file} is refuted`);
    printRow(`\`${file}\``, `\`${claim}\` for \`${forAll.join(', ')}\``, status, shown(run));
    return { status, seconds: run.seconds };
  });
  const times = runs.map(({ seconds }) => seconds).sort((a, b) => a - b);
  const proved = runs.filter(({ status }) => status === 'proved');
  printRow('median', '', `${proved.length} of ${runs.length} proved`, shown({ seconds: times[times.length >> 1] }));
  printRow('longest', '', '', shown({ seconds: times.at(-1) }));
}
