// A formula as mathematics, in the notation of plain text or of LaTeX.
import { digitsOf, quotientText } from '../../digits.js';
import { type BuiltIn, binary, builtIn, type Formula, indexed, name, ONE, type Range, wholeOf } from '../formula.js';
import type { Sentence, Theorem } from '../theorem.js';
import { STAR } from '../vocabulary.js';
import { described } from '../words.js';

export interface Notation {
  readonly name: (text: string) => string;
  /** A number that is not negative, as `digitsOf` writes it. */
  readonly digits: (text: string) => string;
  /** A character such as ≤ or ∇. */
  readonly symbol: (character: string) => string;
  /** Between the two characters of `marks`, such as ‖‖ or ⟨⟩. */
  readonly fenced: (marks: string, within: string) => string;
  readonly below: (of: string, indices: readonly string[]) => string;
  /** The letter of a rule, with the name of its function. */
  readonly owned: (letter: string, owner: string) => string;
  /** A sign such as Σ, for a counter from `first` to `last`. */
  readonly over: (sign: string, counter: string, first: string, last: string) => string;
  readonly power: (base: string, exponent: string) => string;
  /** Nothing, if it is to be written with a slash. A numerical coefficient is `isSmall`. */
  readonly fraction: (top: string, bottom: string, isSmall: boolean) => string | undefined;
  readonly root: (of: string) => string | undefined;
  readonly operator: (name: string) => string;
  /** Words within a formula. */
  readonly amid: (text: string) => string;
}

type Of<Kind> = Extract<Formula, { kind: Kind }>;
type Ranked = [text: string, rank: number];

/** How tightly a formula holds together. What follows a `BIG` one, such as a Σ, could be taken for part of it. */
const [LOGIC, RELATION, SUM, BIG, PRODUCT, POWER, ATOM] = [0, 1, 2, 3, 4, 5, 6];

const SYMBOLS: Record<string, string> = { '<=': '≤', '>=': '≥', '==': '=', '!=': '≠', in: '∈', pi: 'π', Inf: '∞' };
const FENCES: Record<string, string> = { dot: '⟨⟩', norm: '‖‖', abs: '||', floor: '⌊⌋', ceil: '⌈⌉' };

export const digitsIn = ({ value, decimal, isInFull }: Of<'number'>): string =>
  isInFull ? quotientText(value) : digitsOf(value, decimal ? 'decimal' : 'fraction');

export class Typesetter {
  constructor(
    private readonly notation: Notation,
    private readonly spellings: Theorem['spellings'],
  ) {}

  /** In brackets if it holds together less tightly than `least`. */
  at(part: Formula, least = LOGIC, isCoefficient = false): string {
    const [text, rank] = this.ranked(part, isCoefficient);
    return rank < least ? `(${text})` : text;
  }

  /** A sentence as one formula. */
  inFormula(sentence: Sentence): string {
    const { amid } = this.notation;
    return sentence
      .map((part) => (typeof part === 'string' ? amid(part) : 'code' in part ? amid(part.code) : this.at(part)))
      .join('');
  }

  private list(items: readonly Formula[], between = ', '): string {
    return items.map((item) => this.at(item, SUM)).join(between);
  }

  private ranked(part: Formula, isCoefficient: boolean): Ranked {
    const { symbol, amid, digits, fraction, owned } = this.notation;
    switch (part.kind) {
      case 'number': {
        const [top, bottom] = digitsIn(part).split('/');
        if (bottom) return [fraction(top, bottom, isCoefficient) ?? `${top}/${bottom}`, PRODUCT];
        return [digits(top), top.includes('e') ? PRODUCT : ATOM];
      }
      case 'truth':
        return [amid(String(part.value)), ATOM];
      case 'name':
      case 'index':
        return [this.withIndices(part, []), ATOM];
      case 'rule':
        return [part.of ? owned(this.at(part.letter), this.at(part.of)) : this.at(part.letter), ATOM];
      case 'call': {
        const named = Object.entries(part.named ?? {}).map(
          ([key, own]) => `${this.notation.name(key)} = ${this.at(own, SUM)}`,
        );
        // An operator's second argument says which of its elements is meant.
        return [
          `${this.at(part.of, POWER)}(${[this.list(part.given, part.sort ? '; ' : ', '), ...named].filter(Boolean).join(', ')})`,
          ATOM,
        ];
      }
      case 'builtin':
        return this.builtIn(part);
      case 'minus':
        return [symbol('−') + this.at(part.of, BIG), SUM];
      case 'not':
        return [symbol('¬') + this.at(part.of, ATOM), RELATION];
      case 'sum': {
        const terms = part.items.map((term, at) => {
          // C ∩ D + f could be read either way.
          if (at === 0) return this.at(term, term.kind === 'minus' ? SUM : BIG);
          return term.kind === 'minus' ? `${symbol('−')} ${this.at(term.of, BIG)}` : `+ ${this.at(term, BIG)}`;
        });
        return [terms.join(' '), SUM];
      }
      case 'binary':
        return this.binary(part, isCoefficient);
      case 'comparison': {
        const marks = part.marks.map((mark) => ` ${symbol(SYMBOLS[mark] ?? mark).trim()} `);
        return [part.sides.map((side, at) => (marks[at - 1] ?? '') + this.at(side, SUM)).join(''), RELATION];
      }
      case 'choice':
        return [
          this.at(part.yes, SUM) + amid(' if ') + this.at(part.test) + amid(', else ') + this.at(part.no, SUM),
          LOGIC,
        ];
      case 'list':
      case 'tuple':
        return [`(${this.list(part.items)})`, ATOM];
      case 'each': {
        const filter = part.filter ? amid(' with ') + this.at(part.filter) : '';
        const ranges = part.ranges.map((range) => this.inFormula(rangeOf(range))).join(amid(' and '));
        return [`(${this.at(part.item, SUM)}${amid(' for ')}${ranges}${filter})`, ATOM];
      }
    }
  }

  /** x[1][2] is written as x[1, 2]. */
  private withIndices(part: Formula, later: readonly string[]): string {
    const { below, symbol } = this.notation;
    if (part.kind === 'index')
      return this.withIndices(part.of, [...part.indices.map((own) => this.at(own, SUM, true)), ...later]);
    if (part.kind !== 'name') return below(this.at(part, ATOM), later);
    const { letter, index } = this.spellings.get(part.name) ?? { letter: part.name };
    const base = letter === STAR ? symbol(letter).trim() : letter === '_' ? symbol('·') : this.notation.name(letter);
    const indices = [...(index ? [symbol(index).trim()] : []), ...later];
    return indices.length > 0 ? below(base, indices) : base;
  }

  private product(left: string, right: Formula): Ranked {
    const [text, rank] = this.ranked(right, false);
    const own = rank < BIG ? `(${text})` : text;
    // Side by side, two numbers would read as one.
    const isNumber = /^(\d|\\t?frac\{\d)/.test(own);
    return [left + this.notation.symbol(isNumber ? '·' : '×') + own, rank === BIG ? BIG : PRODUCT];
  }

  private binary({ mark, left, right, scales }: Of<'binary'>, isCoefficient: boolean): Ranked {
    const { symbol, power, fraction, amid } = this.notation;
    if (mark === '&&' || mark === '||')
      return [this.at(left, RELATION) + amid(mark === '&&' ? ' and ' : ' or ') + this.at(right, RELATION), LOGIC];
    if (mark === '∩') return [`${this.at(left, SUM)} ${symbol(mark).trim()} ${this.at(right, POWER)}`, SUM];
    if (mark === '%') return [`(${this.at(left, POWER)} ${symbol('mod').trim()} ${this.at(right, POWER)})`, ATOM];
    if (mark === '^') return [power(this.at(left, ATOM), this.at(right, LOGIC, true)), POWER];
    if (mark === '*') return this.product(this.at(left, PRODUCT, true), right);
    const isSmall = (scales || isCoefficient) && right.kind === 'number' && (scales || left.kind === 'number');
    const stacked = fraction(scales ? '1' : this.at(left), this.at(right), isSmall);
    if (stacked) return scales ? this.product(stacked, left) : [stacked, PRODUCT];
    return [`${this.at(left, PRODUCT)}/${this.at(right, POWER)}`, PRODUCT];
  }

  private folded(own: string, list: Formula): Ranked | undefined {
    const { symbol, operator, below, over } = this.notation;
    const sign = own === 'sum' ? symbol('Σ') : own === 'prod' ? symbol('∏') : operator(own);
    if (list.kind === 'name' && own === 'sum') {
      const letters = [...this.spellings.values()].map(({ letter }) => letter);
      const index = name([...'ijlmnrs'].find((letter) => !letters.includes(letter)) ?? 'ı');
      return [`${below(sign, [this.at(index)])} ${this.at(indexed(list, index))}`, BIG];
    }
    // A mean of means is not the mean of all the items.
    if (list.kind !== 'each' || (own === 'mean' && list.ranges.length > 1)) return undefined;
    const { ranges, filter, item } = list;
    if (ranges.some(({ parts }) => parts.length > 2) || (filter && filter.kind !== 'comparison'))
      return [operator(own) + this.at(list), ATOM];
    const written = ranges.map((range) => this.inFormula(rangeOf(range)));
    const signs = filter
      ? [below(sign, [[...written, this.at(filter)].join('; ')])]
      : ranges.map(({ counter, parts: [first, last] }, at) =>
          last ? over(sign, this.at(counter), this.at(first, SUM), this.at(last, SUM)) : below(sign, [written[at]]),
        );
    return [`${signs.join(' ')} ${this.at(item, BIG)}`, BIG];
  }

  private builtIn(part: BuiltIn): Ranked {
    const { symbol, operator, below, power, fenced, root } = this.notation;
    const { name: own, given, sort } = part;
    if (!given) return [['pi', 'π', 'Inf'].includes(own) ? symbol(SYMBOLS[own] ?? own) : operator(own), ATOM];
    const words = described(part);
    if (words) return [`(${this.inFormula(words)})`, ATOM];
    const at = (key: string, least = SUM): string => this.at(given[key], least);
    const applied = (head: string, key: string): Ranked => [
      `${head}(${at(key)}${given.choice ? `; ${at('choice')}` : ''})`,
      ATOM,
    ];
    const all = (): string => this.list(Object.values(given));
    if (own in FENCES) return [fenced(FENCES[own], all()), ATOM];
    switch (own) {
      case 'grad':
        return applied(symbol('∇') + at('f', POWER), 'x');
      case 'subgrad':
        return applied((sort === 'operator' ? '' : symbol('∂')) + at('f', POWER), 'x');
      case 'dom':
        return sort === 'set'
          ? this.ranked(given.F, false)
          : [`${operator(own)} ${sort === 'operator' ? '' : symbol('∂')}${at('F', POWER)}`, PRODUCT];
      case 'adjoint':
        return applied(power(at('A', ATOM), symbol('ᵀ').trim()), 'y');
      case 'conjugate':
        return [power(at('f', ATOM), '*'), POWER];
      case 'block':
        return applied(this.at(indexed(given.P, given.i)), 'v');
      case 'prox':
      case 'project': {
        // The step does not matter to a set, and 2·C would read as another set.
        const { gamma = ONE, F = given.C } = given;
        if (sort === 'set') return applied(below(symbol('Π'), [this.at(F, SUM)]), 'y');
        return applied(
          below(operator('prox'), [this.at(wholeOf(gamma) === 1 ? F : binary(gamma, '*', F), SUM, true)]),
          'y',
        );
      }
      case 'linear_minimizer':
        return applied(below(operator('lmo'), [at('C')]), 'd');
      case 'line_search':
        return [`${below(operator('search'), [at('f')])}(${at('y')}, ${at('directions')})`, ATOM];
      case 'sqrt':
        return [root(at('x')) ?? power(`(${at('x')})`, '1/2'), POWER];
      case 'sample':
        return applied('', 'x');
      case 'span':
        return [`${at('counter')} = ${at('first')}, ${symbol('…')}, ${at('last')}`, RELATION];
      case 'psd':
        return [`${all()} ${symbol('⪰').trim()} 0`, RELATION];
    }
    const [list, other] = Object.values(given);
    const isFold = list && !other && ['sum', 'prod', 'mean', 'min', 'max'].includes(own);
    return (isFold && this.folded(own, list)) || [`${operator(own)}(${all()})`, ATOM];
  }
}

/** Such as k = 0, …, N − 1. */
export function rangeOf({ counter, parts: [first, ...rest] }: Range): Sentence {
  if (rest.length === 0) return [{ kind: 'comparison', sides: [counter, first], marks: ['in'] }];
  const span = builtIn('span', { counter, first, last: rest[rest.length - 1] });
  return rest.length === 1 ? [span] : [span, ' in steps of ', rest[0]];
}
