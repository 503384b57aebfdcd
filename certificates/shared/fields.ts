// Readers for the fields of a proof file. Each names the place of a fault.
import { Rational } from '../../language/numbers/rational.js';
import { ProofError } from './errors.js';

export function refuse(place: string, need: string): never {
  throw new ProofError('invalid', `${place} must be ${need}`);
}

/** The versions of the proof file that can be checked. */
const VERSIONS = [1, 2, 3, 4];

export function refuseVersion(version: unknown): never {
  const newest = Math.max(...VERSIONS);
  if (typeof version === 'number' && version > newest)
    throw new ProofError(
      'invalid',
      `this proof has format version ${version}, newer than the versions 1 to ${newest} known here; upgrade pepcert`,
    );
  const known = `${VERSIONS.slice(0, -1).join(', ')} or ${newest}`;
  return refuse('version', typeof version === 'string' ? `the number ${known}, with no quotes` : known);
}

export function object(value: unknown, place: string): Record<string, unknown> {
  const isObject = typeof value === 'object' && value !== null && !Array.isArray(value);
  return isObject ? (value as Record<string, unknown>) : refuse(place, 'a JSON object');
}

export function list<T>(value: unknown, place: string, item: (value: unknown, place: string) => T): T[] {
  return Array.isArray(value)
    ? Array.from(value, (entry, k) => item(entry, `${place}[${k}]`))
    : refuse(place, 'a list');
}

export function number(value: unknown, place: string): Rational {
  const parsed = typeof value === 'string' ? Rational.parse(value) : undefined;
  return parsed ?? refuse(place, 'a string that holds an integer, a decimal or p/q, such as "3/2"');
}

export const numbers = (value: unknown, place: string): Rational[] => list(value, place, number);

export const text = (value: unknown, place: string): string =>
  typeof value === 'string' ? value : refuse(place, 'a string');

/** A field that is skipped could make the reader believe another theorem, so only a comment is. */
export function fields(value: unknown, place: string, ...known: string[]): Record<string, unknown> {
  const given = object(value, place);
  const stray = Object.keys(given).find(
    (name) => !known.includes(name) && name !== 'comment' && given[name] !== undefined,
  );
  return stray === undefined
    ? given
    : refuse(`the field ${JSON.stringify(stray.slice(0, 40))} of ${place}`, `one of ${known.join(', ')}, or comment`);
}
