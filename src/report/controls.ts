// Messages name an option by its flag. The page has fields in their place, and Python has keywords.
import type { Failure } from '../errors.js';

export interface Controls {
  /** What the user has for a flag, which comes without its dashes, and its value. Nothing if they have no such thing. */
  readonly named: (flag: string, value?: string) => string | undefined;
  /** How to get a proof of a bound. */
  readonly proving: string;
}

export const FLAGS: Controls = {
  named: (flag, value) => `${flag.length > 1 ? '--' : '-'}${flag}${value ? ` ${value}` : ''}`,
  proving: 'Add --proof FILE for an exact proof.',
};

const SWITCHES = 'relaxed tight absolute cumulative simple rate guess all header index plot'.split(' ');
const KEYWORDS = [
  ...'N L R mu step momentum sequence measure initial family name repeat decimal layout'.split(' '),
  ...'set vary tune order history starts seed digits label axes up-to time-limit'.split(' '),
];
/** What a function takes by position. */
const ARGUMENTS: Record<string, string> = { method: 'a built-in method', schedule: 'a schedule' };

export const PYTHON: Controls = {
  named(flag, value) {
    const word = flag.replace(/^no-/, '');
    if (SWITCHES.includes(word)) return `${word}=${word === flag ? 'True' : 'False'}`;
    if (Object.hasOwn(ARGUMENTS, flag)) return value ? `"${value}"` : ARGUMENTS[flag];
    if (!KEYWORDS.includes(flag)) return undefined;
    const keyword = flag.replace('-', '_');
    if (value === undefined) return keyword;
    const [name, given] = value.split('=');
    const literal = (text: string): string =>
      /^[A-Z]+$|^n$/.test(text) ? '…' : /^[\d.]+$/.test(text) ? text : `"${text}"`;
    return `${keyword}=${given === undefined ? literal(value) : `{${literal(name)}: ${literal(given)}}`}`;
  },
  proving: 'Call prove for an exact proof.',
};

const FIELDS: Record<string, string> = {
  mu: 'μ',
  L: 'L',
  measure: 'Measure',
  initial: 'Start',
  sequence: 'At',
  name: 'Name',
  repeat: 'Repeat',
  layout: 'Layout',
  decimal: 'Decimal',
  header: 'Header',
  index: 'Index',
  cumulative: 'Cumulative',
  absolute: 'Absolute',
};
const ELSEWHERE: Record<string, string> = {
  tune: 'the field beside Tune',
  set: "the parameters' fields",
  R: 'the command line',
};

export const PAGE: Controls = {
  named(flag, value) {
    const word = flag.replace(/^no-/, '');
    if (!Object.hasOwn(FIELDS, word)) return Object.hasOwn(ELSEWHERE, flag) ? ELSEWHERE[flag] : undefined;
    const shown = SWITCHES.includes(word) ? (word === flag ? 'yes' : 'no') : value === 'distance' ? '‖x₀ − x*‖' : value;
    return shown ? `“${FIELDS[word]}” = ${shown}` : `“${FIELDS[word]}”`;
  },
  proving: 'Press Prove for an exact proof.',
};

/** A number, a placeholder, name=value or one of the choices. Any other word after a flag is the sentence's own. */
const VALUE = String.raw`\d(?:[\d.,]*\d)?|[^\s=]+=[^\s,;]+|[A-Z]{4,}(?:\.svg)?|(?:n|h|table|schedule|from-zero|distance|primary|point|comma)(?![\w-])`;
/** The user's own words stand in quotes, and are passed over. */
const MENTION = new RegExp(
  String.raw`"[^"]*"|(?:(?<=^|[ ('])--([a-z][a-z-]*)|(?<=^|[ ('])-([NLR]))(?=[ ,;:)']|\.(?!\w)|$)(?: (${VALUE}))?`,
  'g',
);

/** A message of ours, with each flag as these controls have it. */
export const respelt = (text: string, { named }: Controls): string =>
  text.replace(MENTION, (whole, long, short, value) => ((long ?? short) && named(long ?? short, value)) || whole);

/** The same for a sentence of advice, which is `otherwise` if it cannot be followed with these controls. */
export function advised(text: string, controls: Controls, otherwise = ''): string {
  const flags = [...text.matchAll(MENTION)].flatMap(([, long, short]) => long ?? short ?? []);
  return flags.every((flag) => controls.named(flag)) ? respelt(text, controls) : otherwise;
}

/** A fault in a problem file shows the user's own line, and names no flag. */
export const respeltFailure = (failure: Failure, controls: Controls): Failure =>
  failure.line === undefined
    ? { ...failure, message: failure.message.replace(/.*/, (first) => respelt(first, controls)) }
    : failure;

/** A result as JSON has it, with its notes and errors respelt. Notes on a problem file quote it, and name no flag. */
export function respeltResult(result: object, controls: Controls): object {
  function revive(this: object, key: string, value: unknown): unknown {
    if (key === 'error' && value instanceof Object && 'message' in value)
      return respeltFailure(value as Failure, controls);
    if (key !== 'notes' || !Array.isArray(value) || 'sharp' in this) return value;
    return value.map((note) => (typeof note === 'string' ? respelt(note, controls) : note));
  }
  return JSON.parse(JSON.stringify(result), revive);
}
