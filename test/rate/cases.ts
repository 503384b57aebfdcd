import { readdirSync, readFileSync } from 'node:fs';
import { rate } from '../../src/index.js';
import { GALLERY } from '../gallery.js';

const FOLDER = new URL('../fixtures/rates/', import.meta.url);

export const SOURCES = {
  ...GALLERY,
  ...Object.fromEntries(
    readdirSync(FOLDER)
      .filter((name) => name.endsWith('.pep'))
      .map((name) => [name.slice(0, -4), readFileSync(new URL(name, FOLDER), 'utf8')]),
  ),
};

export const file = (name, set = {}) => ({ problem: SOURCES[name], set });

const rates = new Map();

/** The rate of a named file. Test files that run in one process share each search. */
export function rateOf(name, set = {}) {
  const key = JSON.stringify([name, set]);
  if (!rates.has(key)) rates.set(key, rate(file(name, set)));
  return structuredClone(rates.get(key));
}

/** A formula at one N, by JavaScript's arithmetic and not the product's. */
export const at = (formula, N) => new Function('N', `return ${formula.replaceAll('^', '**')}`)(N);

/** A smooth convex function and a start within 1 of a minimiser, before these lines. */
export const onConvex = (...lines) => ({
  problem: [
    'param N = 3',
    'f = smooth_convex(1)',
    'xs = minimizer(f)',
    'x[0] = point()',
    'assume norm(x[0] - xs)^2 <= 1',
    ...lines,
  ].join('\n'),
});
