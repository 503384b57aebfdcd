// Rewrites the table at the end of docs/rates.md: what `rate` gives for each file of the gallery. Build first.
import { readFileSync, writeFileSync } from 'node:fs';
import { PepcertError, rate } from '../../dist/index.js';
import { readGallery } from '../gallery.js';

const PAGE = new URL('../../docs/rates.md', import.meta.url);
const SECONDS = 40;
const HEAD = '| file | bound, or why there is none | from N |\n|---|---|---|\n';

function outcomeOf(problem) {
  try {
    const { status, formula, from } = rate({ problem }, { timeLimit: SECONDS });
    if (status === 'time-limit') return [`No potential was found in ${SECONDS} s`, ''];
    return formula ? [`\`${formula}\``, from] : ['No potential was found', ''];
  } catch (error) {
    if (!(error instanceof PepcertError)) throw error;
    const [cause] = error.message.split(/[;\n]/);
    return [`Refused at ${cause.replace(/, column \d+/, '').replace(/[|*[\]]/g, '\\$&')}`, ''];
  }
}

const rows = readGallery().map(({ name, source }) => `| ${[`\`${name}\``, ...outcomeOf(source)].join(' | ')} |\n`);
const [before] = readFileSync(PAGE, 'utf8').split(HEAD);
writeFileSync(PAGE, before + HEAD + rows.join(''));
