// Readers for the parts that proofs of versions 3 and 4 have in common.

import { triangle } from '../../problem/parse.js';
import { fields, list, object, refuse, text } from '../../shared/fields.js';
import type { Identity, Shape, Term, Window } from './parts.js';

const MOST_DEPTH = 4;
export const MOST_START = 1000;
export const MOST_HISTORY = 8;

export const whole = (value: unknown, place: string, least: number, most: number): number =>
  Number.isInteger(value) && (value as number) >= least && (value as number) <= most
    ? (value as number)
    : refuse(place, `a whole number from ${least} to ${most}`);

/** An object that has just these fields, all strings. */
export function texts<Name extends string>(value: unknown, place: string, ...names: Name[]): Record<Name, string> {
  const given = fields(value, place, ...names);
  return Object.fromEntries(names.map((name) => [name, text(given[name], `${place}.${name}`)])) as Record<Name, string>;
}

function shapeOf(value: unknown, place: string, depth = 0): Shape {
  if (value === 'vector' || value === 'scalar' || (value === 'number' && depth === 0)) return value;
  if (!Array.isArray(value) || depth === MOST_DEPTH) refuse(place, '"vector", "scalar", "number" or a list of shapes');
  return list(value, place, (item, at) => shapeOf(item, at, depth + 1));
}

export function windowOf(value: unknown): Window {
  const { state, history, ending } = fields(value, 'window', 'state', 'history', 'ending');
  return {
    history: whole(history, 'window.history', 0, MOST_HISTORY),
    ending: typeof ending === 'boolean' ? ending : refuse('window.ending', 'true or false'),
    state: list(state, 'window.state', (entry, place) => {
      const given = fields(entry, place, 'name', 'index', 'moving', 'shape');
      const cell = { name: text(given.name, `${place}.name`), shape: shapeOf(given.shape, `${place}.shape`) };
      if (!/^[^\s[\]]+$/.test(cell.name)) refuse(`${place}.name`, 'a name');
      if (given.index === undefined && given.moving === undefined) return cell;
      const index = list(given.index, `${place}.index`, (item, at) => whole(item, at, -1e9, 1e9));
      if (given.moving === undefined) return { ...cell, index };
      return { ...cell, index, moving: whole(given.moving, `${place}.moving`, 0, index.length - 1) };
    }),
  };
}

export function identityOf({ multipliers = [], matrices = [] }: Record<string, unknown>, part: string): Identity {
  return {
    multipliers: list(multipliers, `${part}.multipliers`, (entry, place) => texts(entry, place, 'condition', 'value')),
    matrices: list(matrices, `${part}.matrices`, (entry, place) => {
      const given = fields(entry, place, 'condition', 'weight', 'rows', 'gram');
      const rows = list(given.rows, `${place}.rows`, (row, at) =>
        Object.fromEntries(Object.entries(object(row, at)).map(([name, entry]) => [name, text(entry, at)])),
      );
      if (triangle(given.gram, `${place}.gram`).length !== rows.length) refuse(`${place}.gram`, 'as long as its rows');
      const [condition, weight] = ['condition', 'weight'].map((name) => text(given[name], `${place}.${name}`));
      return { condition, weight, rows, gram: given.gram as string[][] };
    }),
  };
}

export const potentialOf = (value: unknown): Term[] =>
  list(value, 'potential', (entry, place) => {
    const term = fields(entry, place, 'slots', 'coefficient');
    const slots = list(term.slots, `${place}.slots`, text);
    if (slots.length > 2) refuse(`${place}.slots`, 'a list of at most two slots');
    return { slots, coefficient: text(term.coefficient, `${place}.coefficient`) };
  });
