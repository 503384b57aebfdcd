/** A value, or a parameter and its value. */
type Value = string | number | readonly [name: string, value: string];

export interface Controls {
  /** What the user has for an option, whose code is its flag without the dashes. Nothing if they have no such thing. */
  readonly named: (code: string, value?: Value) => string | undefined;
  /** How to get a proof of a bound. */
  readonly proving: string;
}

/** Options whose values a shell must be given in quotes. */
const FORMULAS = ['claim', 'for-all'];

export const FLAGS: Controls = {
  named(flag, value) {
    const word = `${flag.length > 1 ? '--' : '-'}${flag}`;
    if (value === undefined) return word;
    return FORMULAS.includes(flag) ? `${word} "${value}"` : `${word} ${[value].flat().join('=')}`;
  },
  proving: 'Add --proof FILE for an exact proof.',
};

const SWITCHES = 'relaxed tight absolute cumulative simple rate guess all header index plot'.split(' ');
const KEYWORDS = [
  ...'N L R mu step momentum sequence measure initial family name repeat decimal layout'.split(' '),
  ...'set vary tune order history rho starts seed digits label axes up-to time-limit claim for-all from'.split(' '),
];
/** Words that stand for a value of the user's choice. */
const PLACEHOLDERS = ['NAME', 'VALUE', 'n'];
/** What a function takes by position. */
const ARGUMENTS: Record<string, string> = { method: 'a built-in method', schedule: 'a schedule' };

export const PYTHON: Controls = {
  named(flag, value) {
    const word = flag.replace(/^no-/, '');
    if (SWITCHES.includes(word)) return `${word}=${word === flag ? 'True' : 'False'}`;
    if (Object.hasOwn(ARGUMENTS, flag)) return value ? `"${value}"` : ARGUMENTS[flag];
    if (!KEYWORDS.includes(flag)) return undefined;
    const keyword = flag === 'from' ? 'from_' : flag.replace('-', '_');
    if (value === undefined) return keyword;
    const literal = (text: string | number): string =>
      typeof text === 'number' ? String(text) : PLACEHOLDERS.includes(text) ? '…' : JSON.stringify(text);
    return `${keyword}=${typeof value === 'object' ? `{${value.map(literal).join(': ')}}` : literal(value)}`;
  },
  proving: 'Call prove for an exact proof.',
};

export const LIBRARY: Controls = {
  named(flag, value) {
    const field = flag.replace(/-./, ([, letter]) => letter.toUpperCase());
    return value === undefined ? field : `${field}: ${JSON.stringify(value)}`;
  },
  proving: PYTHON.proving,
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

let current = FLAGS;

/** The controls of whoever reads what is said now. A front end sets them before it asks anything. */
export const controls = (): Controls => current;

export function useControls(chosen: Controls): void {
  current = chosen;
}

/** An option as its reader would give it, or as the command's flag if they have no such thing. */
export const option = (code: string, value?: Value): string =>
  current.named(code, value) ?? (FLAGS.named(code, value) as string);

/** Whether advice that names this option can be followed. */
export const hasOption = (code: string): boolean => current.named(code) !== undefined;
