// A problem file as an argument.
import { explained, LanguageError } from '../../language/errors.js';
import { evaluate, parameterNames } from '../../language/evaluate/evaluate.js';
import type { Program } from '../../language/model/program.js';
import { parse } from '../../language/syntax/parse.js';
import { linesOf } from '../../language/syntax/tokens.js';
import { type Checked, checkFields, isList, isRecord, misplaced, TEXT } from '../arguments.js';
import { describe, invalid, PepcertError, quote } from '../errors.js';
import { PROBLEM_OPTIONS, READING, WATCH_OPTIONS } from './options.js';
import { doubtAbout } from './scalar.js';

type Entry = number | string | boolean;

/** A number, arithmetic as text such as `'1/3'`, `true` or `false`, a list of these, or a list of rows of them. */
export type ParameterValue = Entry | readonly Entry[] | readonly (readonly Entry[])[];

/** Any first-order method, as the text of a problem file. `set` replaces its parameters. */
export interface ProblemFile {
  readonly problem: string;
  readonly set?: Readonly<Record<string, ParameterValue>>;
}

/** With each value as the language writes it. */
export interface ProblemText extends ProblemFile {
  readonly set: Readonly<Record<string, string>>;
}

export const isProblemFile = (method: unknown): method is ProblemFile => isRecord(method) && 'problem' in method;

/** Fields for `misplaced` that no value agrees with. */
export const absent = (...names: string[]): Record<string, never[]> =>
  Object.fromEntries(names.map((name) => [name, []]));

export const NOT_FOR_A_PROBLEM = {
  ...READING,
  ...misplaced(
    'a problem file states its own question; give its parameters in set, as in { problem, set: { N: 10, mu: 0.1 } }',
    absent(...Object.keys(PROBLEM_OPTIONS), 'N', 'step', 'momentum', 'set', 'params', 'parameters'),
  ),
  ...misplaced('the method is the problem file alone', absent('schedule', 'steps', 'recurrence', 'form')),
  ...misplaced('a problem file has only the tight bound', { relaxed: [false], tight: [true] }),
};

export function valueText(name: string, value: unknown, depth = 0): string {
  if (isList(value) && depth < 2)
    return `[${Array.from(value, (item) => valueText(name, item, depth + 1)).join(', ')}]`;
  const doubt = typeof value === 'string' && doubtAbout(value);
  if (doubt) throw invalid(`the parameter ${quote(name)} ${doubt}: ${quote(value)}`);
  if (['string', 'boolean', 'bigint'].includes(typeof value)) return String(value);
  if (typeof value === 'number' && !Number.isNaN(value)) return String(value).replace('Infinity', 'Inf');
  throw invalid(
    `the parameter ${quote(name)} must be a number, arithmetic as text, or a list or rows of them, not ${describe(value)}`,
  );
}

export function checkProblemFile(given: ProblemFile): Checked<ProblemText> {
  const { value, notes } = checkFields(given, 'a method with "problem"', {
    takes: { problem: TEXT, set: { need: 'an object such as { N: 10 }', test: isRecord } },
    refuses: {
      ...Object.fromEntries(Object.entries(NOT_FOR_A_PROBLEM).filter(([name]) => name !== 'set')),
      ...misplaced('it goes in the options, which are the second argument', absent(...Object.keys(WATCH_OPTIONS))),
    },
    skips: ['name', 'label'],
  });
  const { problem, set = {} } = value;
  if (problem === undefined) throw invalid("the method's problem is missing");
  if (/^[^\n#]*\.pep$/i.test(problem))
    throw invalid(`problem must be the text of a problem file, and ${quote(problem)} looks like its name`);
  const unknown = Object.keys(given).find((name) => !(name in value) && declaredIn(problem).includes(name));
  if (unknown) throw invalid(`${quote(unknown)} is a parameter of the problem, and goes in set`);
  const texts = Object.entries(set).flatMap(([name, item]) =>
    item === undefined ? [] : [[name, valueText(name, item)]],
  );
  return { value: { problem, set: Object.fromEntries(texts) }, notes };
}

/** What the file means. A fault is shown with its line. */
export const programIn = ({ problem, set }: ProblemText, checkpoint?: () => void): Program =>
  withPlace(problem, () => evaluate(problem, new Map(Object.entries(set)), { checkpoint }));

export const declaredIn = (source: string): string[] => withPlace(source, () => parameterNames(parse(source)));

/** Runs `work`, and shows where in `source` it went wrong. */
export function withPlace<T>(source: string, work: () => T): T {
  try {
    return work();
  } catch (error) {
    throw error instanceof LanguageError
      ? new PepcertError(error.code, explained(error, linesOf(source)), error.place)
      : error;
  }
}
