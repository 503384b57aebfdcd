import { readdirSync, readFileSync } from 'node:fs';
import { join, posix } from 'node:path';
import { expect, test } from 'vitest';
import { ROOT } from '../scripts/command.js';

const BASE = ['src/errors', 'src/not-a-proof', 'src/limits', 'src/digits', 'src/arguments', 'language', 'certificates'];

/** The questions with their results, and the types that those results hold. */
const ANSWERS = ['src/analysis', 'type src/models', 'type src/search'];

/** What each folder may import, beside itself. */
const MAY_IMPORT = {
  language: [],
  certificates: ['language'],
  'src/entries': [...BASE, 'sdp', 'src/formats', 'src/analysis/explain'],
  sdp: [],
  'src/methods': BASE,
  // Fractions are all that it shares with the language.
  'src/engine': ['sdp', 'language/numbers/rational', 'ml-matrix'],
  'src/models': [...BASE, 'sdp', 'src/engine', 'src/methods', 'src/analysis', 'ml-matrix', 'mathjs', 'pure-rand'],
  'src/search': [...BASE, 'sdp', 'src/engine', 'src/methods', 'src/models', 'src/analysis', 'ml-matrix', 'pure-rand'],
  'src/analysis': [...BASE, 'sdp', 'src/methods', 'src/engine', 'src/models', 'src/search', 'ml-matrix'],
  'src/formats': [
    'sdp',
    ...BASE,
    'src/methods',
    'type src/analysis',
    'type src/models',
    'd3-dsv',
    'jsonc-parser',
    'fflate',
    'yaml',
    '@e965/xlsx',
  ],
  'src/plot': [...BASE, 'src/methods', 'src/formats', 'type src/analysis', 'type src/models', 'd3-', 'ml-matrix'],
  'src/report': [...BASE, 'sdp', 'src/methods', ...ANSWERS, 'src/formats'],
  'src/web/worker': [...BASE, 'src/web/messages', 'src/methods', ...ANSWERS, 'src/formats', 'src/plot', 'src/report'],
  'src/web/page': [
    ...BASE,
    'src/web/messages',
    'type src/methods',
    'src/formats',
    'src/report',
    '@codemirror/',
    'katex',
  ],
  'src/cli': [
    'src/report',
    ...BASE,
    'sdp',
    'src/methods',
    ...ANSWERS,
    'src/formats',
    'src/plot',
    'src/entries',
    'commander',
    'node:',
  ],
};

function sources(folder) {
  return readdirSync(join(ROOT, folder), { recursive: true })
    .filter((name) => name.endsWith('.ts'))
    .map((name) => ({
      path: posix.join(folder, name.replaceAll('\\', '/')),
      text: readFileSync(join(ROOT, folder, name), 'utf8'),
    }));
}

test.each(Object.entries(MAY_IMPORT))('imports run one way from %s', (folder, allowed) => {
  const imports = sources(folder).flatMap(({ path, text }) =>
    [...text.matchAll(/^(?:import|export) (type )?[^;'=]*from '(.+)';$|import\('(.+?)'\)/gm)].map(
      ([, type = '', fixed, lazy]) => {
        const name = fixed ?? lazy;
        return { path, type, target: name.startsWith('.') ? posix.join(posix.dirname(path), name) : name };
      },
    ),
  );
  expect(imports.length).toBeGreaterThan(0);
  const isAllowed = ({ type, target }) =>
    [folder, ...allowed].some((start) => target.startsWith(start) || (type + target).startsWith(start));
  expect(imports.filter((found) => !isAllowed(found))).toEqual([]);
});

test("only the command line uses Node's globals", () => {
  const library = ['src', 'sdp', 'certificates', 'language']
    .flatMap(sources)
    .filter(({ path }) => !path.startsWith('src/cli'));
  expect(
    library.filter(({ text }) => /\b(process\.\w|Buffer\b|console\.|require\()/.test(text)).map(({ path }) => path),
  ).toEqual([]);
});

test('no folder of source has more than 15 files', () => {
  const folders = ['src', 'sdp', 'certificates', 'language'].flatMap(sources).map(({ path }) => posix.dirname(path));
  const isCrowded = (folder) => folders.filter((other) => other === folder).length > 15;
  expect([...new Set(folders)].filter(isCrowded)).toEqual([]);
});
