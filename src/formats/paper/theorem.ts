// What a theorem supposes: the classes, the method, and all that those bring with them.
import { type Rational, toText } from '../../../language/numbers/rational.js';
import type { Told } from '../../analysis/explain.js';
import { withShortNumbers } from '../../digits.js';
import { type Phrase, Typesetter } from './expression.js';
import type { Notation } from './notation.js';
import { listed, Statements, sentenceOf } from './statements.js';
import type { Sums } from './sums.js';

/** More rounded numbers than this are not listed. */
const MOST_ROUNDED = 12;

/** The kinds of premises and assumptions that a theorem words for itself. */
const SAID = ['mixing', 'projection', 'bounded', 'minimiser', 'same minimiser', 'domain', 'value'];

/** The signs that are not common knowledge, each explained if it was used. */
function conventions({ used, told: { setting }, notation }: Typesetter): Phrase[] {
  const { symbol, operator, below, sign } = notation;
  const m = (math: string): { math: string } => ({ math });
  const kinds = setting.program.members.map(({ kind }) => kind);
  const all: [boolean, Phrase][] = [
    [kinds.some(({ isIndicator }) => isIndicator), ['A set also stands for its indicator function.']],
    [
      used.has('subgrad'),
      ['Each time it occurs, ', m(sign({ kind: 'subgradient', of: 'f', name: 'x' })), ' is any one subgradient there.'],
    ],
    [
      kinds.some(({ isFunction, isSingle }) => !isFunction && !isSingle),
      ['Each value of an operator is any one of its elements there.'],
    ],
    [
      used.has('prox') && kinds.some(({ isFunction, isConvex }) => !isFunction || !isConvex),
      [
        ...['The point ', m(`${below(operator('prox'), 'F')}(y)`), ' is any ', m('x'), ' for which '],
        ...[m(`y ${notation.minus} x`), ' is an element, or a subgradient, of ', m('F'), ' at ', m('x'), '.'],
      ],
    ],
    [used.has('project'), [m(below(symbol('Π'), 'C')), ' is the projection onto ', m('C'), '.']],
    [
      used.has('linear_minimizer'),
      [
        ...['The point ', m(`${below(operator('lmo'), 'C')}(d)`), ' is any minimiser of '],
        ...[m(`C(x) + ${notation.inner('d', 'x')}`), '.'],
      ],
    ],
    [
      used.has('line_search'),
      [
        ...['The pair ', m(`${below(operator('search'), 'f')}(y, D)`), ' is a minimiser of ', m('f'), ' over ', m('y')],
        ...[' plus the span of ', m('D'), ', and a subgradient there that is orthogonal to ', m('D'), '.'],
      ],
    ],
    [
      setting.hasReplacements,
      ['An arrow ', m(symbol('←')), ' gives a name a new value. From here on, each name has its last one.'],
    ],
  ];
  return all.flatMap(([isNeeded, phrase]) => (isNeeded ? [phrase] : []));
}

/** No listing is printed, so a line's number needs its file. */
export const withLines = (text: string): string => text.replace(/\bline \d+/, '$& of the problem file');

/** A sentence of the evaluator's, with the names of points and functions set as mathematics. */
function withNames(text: string, typesetter: Typesetter): string {
  const { setting, owners } = typesetter.told;
  const { words, math, sign } = typesetter.notation;
  const { named, members } = setting.program;
  let own = withShortNumbers(text);
  for (const member of members)
    if (!member.name && owners.has(member)) own = own.replaceAll(member.label, `\0${owners.get(member)}`);
  const isName = (word: string): boolean =>
    word !== 'a' && (named.has(word) || members.some(({ name }) => name === word));
  return withLines(own)
    .split(/(\0?[\p{L}_][\p{L}\p{N}_′]*(?:\[[-\d, ]+\])*)/u)
    .map((piece) => {
      if (piece.startsWith('\0')) return math(sign({ kind: 'name', name: piece.slice(1) }));
      return isName(piece) ? math(typesetter.name(piece)) : words(piece);
    })
    .join('');
}

/** Such as ", which gives t[1] = 1.61803…". */
function roundedValues(typesetter: Typesetter): string {
  const { told, notation, sums } = typesetter;
  const { roundedNames } = told.setting;
  const names = new Map<string, string[]>();
  for (const [name, value] of roundedNames) names.set(toText(value), [...(names.get(toText(value)) ?? []), name]);
  const values = [...names.values()].slice(0, MOST_ROUNDED).map((same) => {
    const value = sums.number(roundedNames.get(same[0]) as Rational, 'decimal');
    return notation.math([...same.map((name) => typesetter.name(name)), value].join(' = '));
  });
  return values.length > 0 ? `, which gives ${listed(values)}` : '';
}

const AS_ROUNDED = 'as the proof file rounds it, to about 17 digits';

function rounding(typesetter: Typesetter): string[] {
  switch (typesetter.told.rounded) {
    case 'results':
      return [`Each irrational result is taken ${AS_ROUNDED}${roundedValues(typesetter)}.`];
    case 'constants':
      return [`Each irrational constant is taken ${AS_ROUNDED}.`];
    case 'steps':
      return [
        'Each step is the fraction that the proof file holds, so an irrational one is taken as it is rounded there.',
      ];
  }
  return [];
}

/** What a proof must say if its theorem is about the true numbers, and its identity about rounded ones. */
export function roundingInProof(told: Told, sums: Sums): string[] {
  if (told.rounded || told.statement.rounded === 0) return [];
  return [
    `The identity below is shown with each irrational result ${AS_ROUNDED}${roundedValues(new Typesetter(told, sums))}.`,
    `The command ${sums.notation.code('pepcert verify')} checks the bound both for these numbers and for the true ones.`,
  ];
}

/** Where the points have no lasting names, it is said of all calls that they are within their domains. */
function domains(typesetter: Typesetter): string[] {
  const { setting, memberships } = typesetter.told;
  const claims = memberships?.map(({ claim, loops }) =>
    [typesetter.at(claim), ...loops.map((loop) => typesetter.range(loop))].map(typesetter.notation.math).join(' for '),
  );
  if (claims) return claims.length > 0 ? [`Suppose also that ${listed([...new Set(claims)])}.`] : [];
  const kinds = setting.program.members.map(({ kind }) => kind);
  const sets = kinds.some(({ isIndicator }) => isIndicator) ? ', and each set only at its own points' : '';
  const all = kinds.every(({ isFunction }) => isFunction)
    ? 'each function is used only where it has a subgradient'
    : 'each operator is used only where it has a value, and each function only where it has a subgradient';
  return [`Suppose also that, in these steps and in the bound below, ${all}${sets}.`];
}

/** The evaluator's premises and assumptions, but for those that the theorem has said, or says in its own terms. */
function supposed(typesetter: Typesetter): string[] {
  const { statement, setting } = typesetter.told;
  const own = setting.program.members.flatMap(({ kind, label, minimiserLines, samples }) => {
    if (!kind.hasMinimiser) return [];
    const name = setting.nameOf(samples[0].x);
    const measured = kind.fromMinimiser && `its ${kind.fromMinimiser} measured`;
    if (minimiserLines.length === 0)
      return `${label} has a minimiser${name ? ` ${name}` : ''}${measured ? `, from which ${measured}` : ''}`;
    return [
      ...(minimiserLines.length > 1 ? [`the minimiser of ${label} is the same point each time`] : []),
      ...(measured ? [`the minimiser of ${label} above is the one from which ${measured}`] : []),
    ];
  });
  const texts = [...statement.premises, ...statement.assumptions].flatMap(({ kind, text }) =>
    SAID.includes(kind) ? [] : text.replace('linear_minimizer', 'lmo'),
  );
  return [
    ...[...new Set([...own, ...texts])].map((text) => `Suppose that ${withNames(text, typesetter)}.`),
    ...domains(typesetter),
  ];
}

/** `paragraphs` ends with the sentences that come before the conclusion. `free` is a parameter that may have any value. */
export function hypotheses(told: Told, sums: Sums, free?: string): { paragraphs: string[]; objective: string } {
  const typesetter = new Typesetter(told, sums);
  const statements = new Statements(typesetter, free);
  const paragraphs = statements.told(told.setting.statements);
  const last = [
    paragraphs.pop(),
    ...conventions(typesetter).map((phrase) => sentenceOf(phrase, sums.notation)),
    ...supposed(typesetter),
    ...rounding(typesetter),
  ];
  return { paragraphs: [...paragraphs, last.filter(Boolean).join(' ')], objective: statements.objective as string };
}

/** What a number that ends in … means, if one has been written. */
export const cutNumbers = ({ hasCut, notation: { math, number } }: Sums, where = 'Here and in the proof'): string[] =>
  hasCut ? [`${where}, a number such as ${math(number('0.333333…'))} is exact, and shown by its first digits.`] : [];

export const remarks = ({ notes }: Told, { words }: Notation): string[] =>
  notes.map((note) => words(`A remark on the problem file. ${withShortNumbers(note)}`));
