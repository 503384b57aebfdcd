// The one way in which every public function checks what it is given.
import { folded } from '../language/syntax/spelling.js';
import { meantName } from '../language/syntax/vocabulary.js';
import { describe, invalid, quote } from './errors.js';

/** What a value must be: a test, and the words for it. */
export interface Kind {
  readonly need: string;
  readonly test: (value: unknown) => boolean;
}

export const isRecord = (value: unknown): value is Record<string, unknown> =>
  Object.prototype.toString.call(value) === '[object Object]';

export const isList = (value: unknown): value is ArrayLike<unknown> & Iterable<unknown> =>
  Array.isArray(value) || (ArrayBuffer.isView(value) && 'length' in value);

const ofType = (need: string, ...types: string[]): Kind => ({ need, test: (value) => types.includes(typeof value) });

export const BOOLEAN = ofType('true or false', 'boolean');
export const NUMBER = ofType('a number', 'number');
export const TEXT = ofType('text', 'string');
export const SCALAR = ofType('a number, or arithmetic as text', 'number', 'string');
export const FUNCTION = ofType('a function', 'function');
export const LIST: Kind = { need: 'a list', test: isList };
/** For a field whose own reader says what is wrong with it. */
export const ANYTHING: Kind = { need: 'anything', test: () => true };

export function checkKind(name: string, value: unknown, { need, test }: Kind): void {
  if (!test(value)) throw invalid(`${name} must be ${need}, not ${describe(value)}`);
}

/** A real option that would change the answer here if it were obeyed. */
export interface Misplaced {
  readonly remedy: string;
  /** Values that only say what holds anyway. */
  readonly agreeing?: readonly unknown[];
}

export interface Shape {
  readonly takes: Readonly<Record<string, Kind>>;
  readonly refuses?: Readonly<Record<string, Misplaced>>;
  /** Real fields that have no bearing here, as when one object serves several calls. They get no note. */
  readonly skips?: readonly string[];
}

export interface Checked<T> {
  /** A copy with only the fields that are taken. Null counts as absent. */
  readonly value: T;
  /** One for each unknown field. */
  readonly notes: string[];
}

const agrees = (value: unknown, other: unknown): boolean =>
  value === other ||
  (SCALAR.test(value) && SCALAR.test(other) && Number(value) === Number(other)) ||
  (Array.isArray(value) &&
    Array.isArray(other) &&
    value.length === other.length &&
    value.every((item, k) => item === other[k]));

/** Checks an object of named fields. `place` names it, as in "the options of bound". */
export function checkFields<T>(given: T | undefined, place: string, shape: Shape): Checked<T> {
  const { takes, refuses = {}, skips = [] } = shape;
  const fields = given ?? {};
  if (!isRecord(fields)) {
    const example = Object.keys(takes).slice(0, 3).join(', ');
    throw invalid(`${place} must be an object with named fields, such as { ${example} }, not ${describe(given)}`);
  }
  const known = [...Object.keys(takes), ...Object.keys(refuses)];
  const value: Record<string, unknown> = {};
  const notes: string[] = [];
  for (const key of new Set([...Object.keys(fields), ...known])) {
    const field = fields[key];
    if (field === undefined || field === null) continue;
    if (Object.hasOwn(takes, key)) {
      checkKind(`${key} in ${place}`, field, takes[key]);
      value[key] = typeof field === 'function' && key !== 'recurrence' ? field.bind(given) : field;
    } else if (!skips.includes(key)) {
      const near = meantName(key, known);
      // Beside the option itself, a similar name is something else: a worst function has gradients and a gradient.
      const isOther =
        near &&
        Object.hasOwn(takes, near) &&
        fields[near] !== undefined &&
        folded(near) !== folded(key) &&
        key.startsWith(near);
      const meant = isOther ? undefined : near;
      const fault = meant && faultIn(key, field, Object.hasOwn(takes, meant) ? meant : refuses[meant]);
      if (fault) throw invalid(`there is no field ${quote(key)} in ${place}; ${fault}`);
      if (!meant) notes.push(`The unknown field ${quote(key)} in ${place} was not used.`);
    }
  }
  return { value: value as T, notes };
}

function faultIn(key: string, value: unknown, meant: string | Misplaced): string | undefined {
  if (typeof meant === 'string') return `write ${meant}, if that is what ${quote(key)} means`;
  return meant.agreeing?.some((other) => agrees(value, other)) ? undefined : meant.remedy;
}

/** The same remedy for several fields, each with the values that agree. */
export const misplaced = (
  remedy: string,
  fields: Readonly<Record<string, readonly unknown[]>>,
): Record<string, Misplaced> =>
  Object.fromEntries(Object.entries(fields).map(([name, agreeing]) => [name, { remedy, agreeing }]));

/** A copy with only these fields, in this order. */
export const picked = <T, Key extends keyof T>(whole: T, keys: readonly Key[]): Pick<T, Key> =>
  Object.fromEntries(keys.map((key) => [key, whole[key]])) as Pick<T, Key>;

/** Lists as plain arrays: typed arrays and ml-matrix objects too. Anything else is returned as it is. */
export function plainList<T>(value: T): T {
  if (isRecord(value) && typeof value.to2DArray === 'function') return value.to2DArray();
  return isList(value) && !Array.isArray(value) ? (Array.from(value) as T) : value;
}

/** As `plainList`, for a vector, which a matrix holds as one row or one column. */
export function plainVector<T>(value: T): T {
  const isLine = isRecord(value) && (value.rows === 1 || value.columns === 1);
  return isLine && typeof value.to1DArray === 'function' ? value.to1DArray() : plainList(value);
}
