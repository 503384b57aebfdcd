// Formulas and statements in the problem language again.
import { reduced, toText } from '../../language/numbers/rational.js';
import type { BuiltIn, Formula, Range } from './formula.js';
import type { Statement, Step } from './theorem.js';

/** How tightly a formula holds together. */
const [CHOICE, OR, AND, RELATION, SUM, PRODUCT, SIGNED, POWER, ATOM] = [0, 1, 2, 3, 4, 5, 6, 7, 8];
const RANKS: Record<string, number> = { '||': OR, '&&': AND, '∩': SUM };

const commas = (items: readonly Formula[]): string => items.map((item) => sourceOf(item)).join(', ');

const rangeSource = ({ counter, parts }: Range): string =>
  `for ${counter.name} = ${parts.map((part) => sourceOf(part, SUM)).join(':')}`;

function builtInSource({ name, given, byName = [] }: BuiltIn): string {
  if (!given) return name;
  if (name === 'dom') return sourceOf(given.F, ATOM);
  const all = Object.entries(given).map(([key, part]) => (byName.includes(key) ? `${key} = ` : '') + sourceOf(part));
  return `${name}(${all.join(', ')})`;
}

function ranked(part: Formula): [text: string, rank: number] {
  switch (part.kind) {
    case 'number': {
      const { numerator, denominator } = reduced(part.value);
      const text = denominator === 1n || denominator > 100n ? toText(part.value) : `${numerator}/${denominator}`;
      return part.decimal ? [part.decimal, ATOM] : [text, text.includes('/') ? PRODUCT : ATOM];
    }
    case 'truth':
      return [String(part.value), ATOM];
    case 'name':
      return [part.name, ATOM];
    case 'builtin':
      return [builtInSource(part), ATOM];
    case 'rule':
      return [part.letter.name + (part.of ? `[${sourceOf(part.of)}]` : ''), ATOM];
    case 'index':
      return [`${sourceOf(part.of, ATOM)}[${commas(part.indices).replace(/ ([+-]) /g, '$1')}]`, ATOM];
    case 'call': {
      const named = Object.entries(part.named ?? {}).map(([key, given]) => `${key} = ${sourceOf(given)}`);
      return [`${sourceOf(part.of, ATOM)}(${[...part.given.map((own) => sourceOf(own)), ...named].join(', ')})`, ATOM];
    }
    case 'minus':
      // Before a product it goes to the first factor, which has the same value.
      return [`-${sourceOf(part.of, part.of.kind === 'minus' ? ATOM : PRODUCT)}`, PRODUCT];
    case 'not':
      return [`!${sourceOf(part.of, ATOM)}`, SIGNED];
    case 'sum': {
      const [first, ...rest] = part.items;
      const later = rest.map((term) =>
        term.kind === 'minus' ? ` - ${sourceOf(term.of, PRODUCT)}` : ` + ${sourceOf(term, PRODUCT)}`,
      );
      return [sourceOf(first, SUM) + later.join(''), SUM];
    }
    case 'binary': {
      const { mark, left, right } = part;
      if (mark === '^') return [`${sourceOf(left, ATOM)}^${sourceOf(right, ATOM)}`, POWER];
      const rank = RANKS[mark] ?? PRODUCT;
      const between = rank === PRODUCT ? mark : ` ${mark.replace('∩', '+')} `;
      return [sourceOf(left, rank) + between + sourceOf(right, rank + 1), rank];
    }
    case 'comparison':
      return [
        part.sides.map((side, at) => (at > 0 ? ` ${part.marks[at - 1]} ` : '') + sourceOf(side, SUM)).join(''),
        RELATION,
      ];
    case 'choice':
      return [`${sourceOf(part.test, OR)} ? ${sourceOf(part.yes, OR)} : ${sourceOf(part.no)}`, CHOICE];
    case 'list':
      return [`[${commas(part.items)}]`, ATOM];
    case 'tuple':
      return [`(${commas(part.items)})`, ATOM];
    case 'each': {
      const filter = part.filter ? ` if ${sourceOf(part.filter)}` : '';
      return [`[${sourceOf(part.item)} ${part.ranges.map(rangeSource).join(' ')}${filter}]`, ATOM];
    }
  }
}

/** In brackets if it holds together less tightly than `least`. */
export function sourceOf(formula: Formula, least = CHOICE): string {
  const [text, rank] = ranked(formula);
  return rank < least ? `(${text})` : text;
}

function linesOf(step: Step): string[] {
  const within = (steps: readonly Step[]): string[] => steps.flatMap(linesOf).map((line) => `  ${line}`);
  switch (step.type) {
    case 'definition':
      return [`${step.isParameter ? 'param ' : ''}${commas(step.targets) || '_'} = ${sourceOf(step.value)}`];
    case 'hypothesis':
      return step.role === 'implicit' ? [] : [`assume ${sourceOf(step.claim)}`];
    case 'function':
      return [`function ${step.name.name}(${commas(step.parameters)})`, ...within(step.steps), 'end'];
    case 'loop':
      return [rangeSource(step.range), ...within(step.steps), 'end'];
    case 'branch':
      return [`if ${sourceOf(step.test)}`, ...within(step.yes), 'else', ...within(step.no), 'end'];
    case 'result':
      return [step.value ? `return ${sourceOf(step.value)}` : 'return'];
    case 'call':
      return [sourceOf(step.call)];
    case 'objective':
      return [`maximize ${sourceOf(step.value)}`];
  }
}

/** The statement as a problem file, whose symbols are parameters that must be set. */
export const problemFileOf = ({ symbols, steps }: Pick<Statement, 'symbols' | 'steps'>): string =>
  [...symbols.map(({ name }) => `param ${name} = 0`), ...steps.flatMap(linesOf)].join('\n');
