import { readFileSync } from 'node:fs';
import { prove } from '../../src/index.js';
import { fixture } from '../helpers.js';

export const TRUE_CLAIMS = fixture('theorems/values.json');
export const FALSE_CLAIMS = fixture('theorems/false.json');

export const sourceOf = (file) => readFileSync(new URL(`../fixtures/theorems/${file}`, import.meta.url), 'utf8');

export const DESCENT = sourceOf('gradient-descent.pep');

export const proveCase = ({ file, claim, forAll }, options = {}) =>
  prove({ problem: sourceOf(file) }, { claim, forAll, ...options });

/** A formula of the language in doubles, by JavaScript's own arithmetic. */
export function inDoubles(formula, values = {}) {
  const names = { sqrt: Math.sqrt, max: Math.max, min: Math.min, abs: Math.abs, ...values };
  return new Function(...Object.keys(names), `return ${formula.replaceAll('^', '**')}`)(...Object.values(names));
}

export const numbersOf = (set) =>
  Object.fromEntries(Object.entries(set).map(([name, text]) => [name, inDoubles(text)]));
