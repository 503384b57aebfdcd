// What a problem file asked, said back.

import type { Assumption, Parameter, Premise, Program } from '../../../language/model/program.js';
import { Num } from '../../../language/numbers/number.js';
import { toDouble } from '../../../language/numbers/rational.js';
import { stated } from '../../../language/numbers/stated.js';
import { normalName } from '../../../language/syntax/look-alikes.js';
import { type Token, tokenise } from '../../../language/syntax/tokens.js';
import { isRecord, misplaced, type Shape } from '../../arguments.js';
import { invalid } from '../../errors.js';
import { checkOptions } from '../../methods/options.js';
import { absent, type ProblemText } from '../../methods/problem.js';

type Plain = number | boolean;

/** The question that a result about a problem file answers. */
export interface ProblemStatement {
  /** Every parameter, with the value that was used. */
  readonly parameters: Readonly<Record<string, Plain | readonly Plain[] | readonly (readonly Plain[])[]>>;
  /** The same as text: exactly, or after ≈ if that would be long or irrational. */
  readonly exactParameters: Readonly<Record<string, string>>;
  /** What is maximised, as the file writes it, and marked as an expectation if the file has noise. */
  readonly objective: string;
  /** Each function and operator, with the values of its class's arguments. */
  readonly classes: readonly { readonly name: string; readonly class: string; readonly line: number }[];
  /** Whether a lower bound is about real functions. If not, it only says how far these inequalities can go. */
  readonly sharp: boolean;
  /** The classes and steps that keep it from being sharp. */
  readonly loose: readonly string[];
  /** What the file assumes without saying so. */
  readonly assumptions: readonly Assumption[];
  /** What its classes and sums bring with them, such as a minimiser. The result holds under these. */
  readonly premises: readonly Premise[];
  /** How many irrational numbers were rounded. */
  readonly rounded: number;
}

/** The warning for a side that was checked with rounded numbers, and not for the true ones. */
export const asRounded = (side: 'upper' | 'lower'): string =>
  `Warning: the ${side} bound is shown only with irrational numbers rounded to about 17 digits. It may be false for their true values, if the worst case jumps there.`;

type PlainValue = ProblemStatement['parameters'][string];

const plain = (value: Parameter['value']): PlainValue =>
  (Array.isArray(value) ? value.map(plain) : value instanceof Num ? toDouble(value.exact) : value) as PlainValue;

function exactText(value: Parameter['value']): string {
  if (Array.isArray(value)) return `[${value.map(exactText).join(', ')}]`;
  return value instanceof Num ? stated(value) : String(value).replace('Infinity', 'Inf');
}

/** A name that is written only once does nothing. Setting such a parameter is refused, and the rest get a note. */
function unusedNames({ parameters, named }: Program, { problem, set }: ProblemText): string[] {
  const counts = new Map<string, number>();
  const tokens = tokenise(problem);
  let depth = 0;
  for (const [at, { kind, text }] of tokens.entries()) {
    depth += Number(text === '(' || text === '[') - Number(text === ')' || text === ']');
    // The mu of convex(mu = 1) names an argument, and is no use of the file's mu.
    if (kind === 'name' && !(depth > 0 && tokens[at + 1].text === '=')) counts.set(text, (counts.get(text) ?? 0) + 1);
  }
  const unused = [...parameters.map(({ name }) => name), ...named.keys()].filter((name) => counts.get(name) === 1);
  const idle = unused.find((name) => Object.keys(set).map(normalName).includes(name));
  if (idle) throw invalid(`the parameter ${idle} is set, and the problem never uses it`);
  return unused.map(
    (name) =>
      `The name ${name} is given a value and never used. Is that a slip?${named.has(name) ? ' If a call is made only for its conditions, write _ = … instead.' : ''}`,
  );
}

/** The notes on a file, once it is seen that none of its parameters stands among the options of the function `name`. */
export function notesOn(
  program: Program,
  file: ProblemText,
  name: string,
  settings: unknown,
  takes: Shape['takes'],
): string[] {
  const own = program.parameters
    .map((parameter) => parameter.name)
    .filter((key) => isRecord(settings) && key in settings && !(key in takes));
  checkOptions(name, settings, {
    takes,
    refuses: misplaced('it is a parameter of the problem, and goes in set', absent(...own)),
  });
  return [...program.notes, ...unusedNames(program, file)];
}

/** The least of some expectations can be more than the expectation of the least. */
function inExpectation(objective: string, { premises, unknowns }: Program): string {
  if (!premises.some(({ kind }) => kind === 'noise')) return objective;
  return unknowns.numbers.some(({ id }) => id === 'min') ? `${objective} [of expectations]` : `E[${objective}]`;
}

export function problemStatement(program: Program, source: string): ProblemStatement {
  return {
    parameters: Object.fromEntries(program.parameters.map((parameter) => [parameter.name, plain(parameter.value)])),
    exactParameters: Object.fromEntries(program.parameters.map(({ name, value }) => [name, exactText(value)])),
    objective: inExpectation(objectiveAt(source, program.objectiveLine), program),
    classes: [...program.members, ...program.conjugates.filter(({ label, description }) => label !== description)].map(
      ({ label, description, line }) => ({ name: label, class: description, line }),
    ),
    sharp: program.loose.length === 0,
    loose: program.loose,
    assumptions: program.assumptions,
    premises: program.premises,
    rounded: program.rounded.length,
  };
}

/** Without comments or line breaks. */
export const writtenText = (tokens: readonly Token[]): string =>
  tokens
    .map(({ written, isAfterSpace }) => (isAfterSpace ? ` ${written}` : written))
    .join('')
    .trim();

/** The tokens from that one to the end of its statement. */
export function restOfStatement(tokens: readonly Token[], from: number): Token[] {
  const end = tokens.findIndex(({ kind }, at) => at >= from && kind === 'end of line');
  return tokens.slice(from, tokens[end - 1].text === ';' ? end - 1 : end);
}

/** What follows the `maximize` on a line. */
function objectiveAt(source: string, line: number): string {
  const tokens = tokenise(source);
  const at = tokens.findIndex((token) => token.line === line && token.text === 'maximize');
  return writtenText(restOfStatement(tokens, at + 1));
}
