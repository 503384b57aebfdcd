import { readdirSync, readFileSync } from 'node:fs';
import { join, posix } from 'node:path';
import { expect, test } from 'vitest';
import { ROOT } from '../scripts/command.js';

const BASE = [
  'src/errors',
  'src/controls',
  'src/not-a-proof',
  'src/limits',
  'src/digits',
  'src/latex-text',
  'src/arguments',
  'language',
  'certificates',
];

/** The questions with their results, and the types that those results hold. */
const ANSWERS = ['src/analysis', 'type src/models', 'type src/search'];

/** What each folder may import, beside itself. */
const MAY_IMPORT = {
  language: [],
  certificates: ['language'],
  'src/entries': [...BASE, 'sdp', 'src/formats', 'src/explain', 'src/analysis/explain'],
  sdp: [],
  'src/methods': BASE,
  // Fractions and their sums are all that it shares with the language.
  'src/engine': ['sdp', 'language/numbers/rational', 'language/algebra/quadratic', 'ml-matrix'],
  'src/models': [...BASE, 'src/memoised', 'sdp', 'src/engine', 'src/methods', 'ml-matrix', 'mathjs'],
  'src/search': [...BASE, 'src/memoised', 'sdp', 'src/engine', 'src/methods', 'src/models', 'ml-matrix', 'pure-rand'],
  'src/explain': [...BASE, 'src/engine/rounding', 'src/models'],
  'src/analysis': [...BASE, 'sdp', 'src/methods', 'src/engine', 'src/models', 'src/search', 'src/explain', 'ml-matrix'],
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
  'src/web/worker': [
    ...BASE,
    'src/web/messages',
    'src/methods',
    ...ANSWERS,
    'src/explain',
    'src/formats',
    'src/plot',
    'src/report',
  ],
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

const TOP = ['src', 'sdp', 'certificates', 'language'];

function importsIn(folder) {
  return sources(folder).flatMap(({ path, text }) =>
    [...text.matchAll(/^(?:import|export) (type )?[^;'=]*from '(.+)';$|import\('(.+?)'\)/gm)].map(
      ([, type = '', fixed, lazy]) => {
        const name = fixed ?? lazy;
        const target = name.startsWith('.') ? posix.join(posix.dirname(path), name).replace(/\.js$/, '.ts') : name;
        return { path, type, target };
      },
    ),
  );
}

test.each(Object.entries(MAY_IMPORT))('imports run one way from %s', (folder, allowed) => {
  const imports = importsIn(folder);
  expect(imports.length).toBeGreaterThan(0);
  const isAllowed = ({ type, target }) =>
    [folder, ...allowed].some((start) => target.startsWith(start) || (type + target).startsWith(start));
  expect(imports.filter((found) => !isAllowed(found))).toEqual([]);
});

/**
 * Each import as an arrow between two entries of the folder where its ends part. A cycle of files shows as a cycle of
 * these too. Returns the arrows that lie on one.
 */
function arrowsOnCycles(imports) {
  const arrows = imports.map(({ path, target }) => {
    const ends = [path, target].map((name) => name.split('/'));
    const depth = 1 + ends[0].findIndex((part, k) => part !== ends[1][k]);
    return ends.map((parts) => parts.slice(0, depth).join('/'));
  });
  const next = new Map(arrows.map(([from]) => [from, new Set()]));
  for (const [from, to] of arrows) next.get(from).add(to);
  const leadsBack = ([from, to]) => {
    const reached = new Set([to]);
    for (const entry of reached) for (const further of next.get(entry) ?? []) reached.add(further);
    return reached.has(from);
  };
  return [...new Set(arrows.filter(leadsBack).map((ends) => ends.join(' → ')))];
}

test('a cycle is seen between files, and between folders whose files have none', () => {
  const found = (...pairs) => arrowsOnCycles(pairs.map(([path, target]) => ({ path, target })));
  expect(found(['a/x', 'a/y'], ['a/y', 'a/z'], ['a/z', 'a/x'], ['a/z', 'b/x'])).toHaveLength(3);
  expect(found(['a/x', 'b/x'], ['b/y', 'a/y'])).toEqual(['a → b', 'b → a']);
  expect(found(['a/x', 'a/b/x'], ['a/b/x', 'a/y'])).toEqual([]);
});

test('no import, even of a type, closes a cycle of files or of folders', () => {
  const imports = TOP.flatMap(importsIn);
  expect(arrowsOnCycles(imports)).toEqual([]);
});

test("only the command line uses Node's globals", () => {
  const library = TOP.flatMap(sources).filter(({ path }) => !path.startsWith('src/cli'));
  expect(
    library.filter(({ text }) => /\b(process\.\w|Buffer\b|console\.|require\()/.test(text)).map(({ path }) => path),
  ).toEqual([]);
});

test('no folder of source has more than 15 files', () => {
  const folders = TOP.flatMap(sources).map(({ path }) => posix.dirname(path));
  const isCrowded = (folder) => folders.filter((other) => other === folder).length > 15;
  expect([...new Set(folders)].filter(isCrowded)).toEqual([]);
});
