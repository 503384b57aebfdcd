// An expression of a problem file, as mathematics.
import { Rational } from '../../../language/numbers/rational.js';
import type { Call, Comparison, Expression, Index, Loop } from '../../../language/syntax/syntax.js';
import type { Told } from '../../analysis/explain.js';
import { isShort } from '../../digits.js';
import type { BuiltInCall } from '../../models/problem/paper/setting.js';
import { CLASS_NAMES, classPhrase } from './classes.js';
import type { Notation } from './notation.js';
import type { Sums } from './sums.js';

type Each = Extract<Expression, { kind: 'each' }>;
type Binary = Extract<Expression, { kind: 'binary' }>;

/** How tightly a formula holds together. What follows a `BIG` one, such as a Σ, could be taken for part of it. */
export const [LOGIC, RELATION, SUM, BIG, PRODUCT, POWER, ATOM] = [0, 1, 2, 3, 4, 5, 6];
type Ranked = [text: string, rank: number];

/** Words, with formulas between them. */
export type Phrase = readonly (string | { readonly math: string })[];

const RELATIONS: Record<string, string> = { '<=': '≤', '>=': '≥', '==': '=', '!=': '≠', in: '∈' };

export class Typesetter {
  readonly notation: Notation;
  /** The built-in functions that have been written, of which some need a word of explanation. */
  readonly used = new Set<string>();
  /** Functions that were made in the middle of a formula, to be introduced before it. */
  readonly made: Phrase[] = [];

  constructor(
    readonly told: Told,
    readonly sums: Sums,
  ) {
    this.notation = sums.notation;
  }

  at(part: Expression, least = LOGIC): string {
    const [text, rank] = this.ranked(part);
    return rank < least ? `(${text})` : text;
  }

  name(label: string): string {
    return this.notation.sign({ kind: 'name', name: this.told.setting.spelling.of(label) });
  }

  /** Such as k = 0, …, N − 1. */
  range({ name, parts }: Loop): string {
    const { symbol } = this.notation;
    const counter = this.name(name.name);
    if (parts.length === 1) return `${counter} ${symbol('∈')} ${this.at(parts[0], SUM)}`;
    const [first, ...rest] = parts.map((part) => this.at(part, SUM));
    const span = `${counter} = ${first}, ${symbol('…')}, ${rest.at(-1)}`;
    return rest.length === 1 ? span : `${span}${this.notation.amid(' in steps of ')}${rest[0]}`;
  }

  inFormula(phrase: Phrase): string {
    return phrase.map((piece) => (typeof piece === 'string' ? this.notation.amid(piece) : piece.math)).join('');
  }

  /** What a call of a class makes, in words. */
  described(part: Expression): Phrase | undefined {
    const call = part.kind === 'call' ? this.told.setting.builtInOf(part) : undefined;
    return call && CLASS_NAMES.includes(call.name) ? classPhrase(call, this) : undefined;
  }

  private ranked(part: Expression): Ranked {
    const { symbol, amid, minus } = this.notation;
    switch (part.kind) {
      case 'number': {
        const text = this.sums.size(Rational.parse(part.text) as Rational, 'decimal');
        return [text, /e|\^/.test(text) ? PRODUCT : ATOM];
      }
      case 'truth':
        return [amid(String(part.value)), ATOM];
      case 'name': {
        const constant = !this.told.setting.isOwnName(part.name) && { pi: 'π', π: 'π', Inf: '∞' }[part.name];
        return [typeof constant === 'string' ? symbol(constant) : this.name(part.name), ATOM];
      }
      case 'index':
        return [this.indexed(part), ATOM];
      case 'call':
        return this.called(part);
      case 'unary':
        if (part.mark === '+') return this.ranked(part.operand);
        return part.mark === '!'
          ? [symbol('¬') + this.at(part.operand, ATOM), RELATION]
          : [minus + this.at(part.operand, PRODUCT), SUM];
      case 'binary':
        return this.binary(part);
      case 'comparison':
        return [this.compared(part), RELATION];
      case 'choice':
        return [
          this.at(part.yes, SUM) + amid(' if ') + this.at(part.test) + amid(', else ') + this.at(part.no, SUM),
          LOGIC,
        ];
      case 'list':
      case 'tuple':
        return [`(${part.items.map((item) => this.at(item, SUM)).join(', ')})`, ATOM];
      case 'each':
        return [`(${this.at(part.item, SUM)}${amid(' for ')}${this.ranges(part)})`, ATOM];
    }
  }

  ranges({ loops, filter }: Each): string {
    const { amid } = this.notation;
    return loops.map((loop) => this.range(loop)).join(amid(' and ')) + (filter ? amid(' with ') + this.at(filter) : '');
  }

  /** `more` are further indices. */
  indexed(part: Expression, more: readonly string[] = []): string {
    if (part.kind !== 'index') return this.notation.below(this.at(part, ATOM), more.join(', '));
    const { of, indices }: Index = part;
    return this.indexed(of, [...indices.map((index) => this.at(index, SUM)), ...more]);
  }

  private compared({ sides, marks }: Comparison): string {
    const { symbol, operator } = this.notation;
    const { setting } = this.told;
    const side = (part: Expression, at: number): string => {
      if (marks[at - 1] !== 'in' || setting.is(part, 'indicator')) return this.at(part, SUM);
      return `${operator('dom')} ${setting.is(part, 'function') ? symbol('∂') : ''}${this.at(part, POWER)}`;
    };
    return sides
      .map(
        (part, at) => (at > 0 ? ` ${symbol(RELATIONS[marks[at - 1]] ?? marks[at - 1]).trim()} ` : '') + side(part, at),
      )
      .join('');
  }

  private product(left: string, right: Expression): Ranked {
    const { times, symbol } = this.notation;
    const [text, rank] = this.ranked(right);
    const own = rank < BIG ? `(${text})` : text;
    // Side by side, two numbers would read as one, and a Σ needs no mark before it.
    const isNumber = /^(\d|\\t?frac\{\d)/.test(own);
    return [left + (isNumber ? symbol('·') : times) + own, rank === BIG ? BIG : PRODUCT];
  }

  private binary({ mark, left, right }: Binary): Ranked {
    const { symbol, minus, power, square, fraction } = this.notation;
    const { setting } = this.told;
    if (mark === '&&' || mark === '||')
      return [
        this.at(left, RELATION) + this.notation.amid(mark === '&&' ? ' and ' : ' or ') + this.at(right, RELATION),
        LOGIC,
      ];
    if (mark === '+' || mark === '-')
      return [`${this.at(left, SUM)} ${mark === '-' ? minus : '+'} ${this.at(right, BIG)}`, SUM];
    if (mark === '%')
      return [`(${this.at(left, POWER)} ${symbol('%').replace('%', 'mod').trim()} ${this.at(right, POWER)})`, ATOM];
    if (mark === '^') {
      const norm = left.kind === 'call' && setting.builtInOf(left);
      if (norm && norm.name === 'norm' && right.kind === 'number' && right.text === '2')
        return [square(this.at(norm.given.v as Expression)), POWER];
      return [power(this.at(left, ATOM), this.at(right)), POWER];
    }
    // A minus in front belongs to the whole product.
    if (left.kind === 'unary' && left.mark === '-') {
      const [text] = this.binary({ kind: 'binary', mark, left: left.operand, right, place: left.place });
      return [minus + (text.startsWith(minus) ? `(${text})` : text), SUM];
    }
    if (mark === '*') return this.product(this.at(left, PRODUCT), right);
    if (left.kind === 'number' && right.kind === 'number') {
      const [top, bottom] = [left, right].map(({ text }) => Rational.parse(text) as Rational);
      if (bottom.sign !== 0 && !(isShort(top) && isShort(bottom)))
        return [this.sums.size(top.dividedBy(bottom)), PRODUCT];
    }
    const isScaled = setting.is(left, 'varying');
    const stacked = fraction(isScaled ? '1' : this.at(left), this.at(right));
    if (stacked) return isScaled ? this.product(stacked, left) : [stacked, PRODUCT];
    return [`${this.at(left, PRODUCT)}/${this.at(right, POWER)}`, PRODUCT];
  }

  private called(call: Call): Ranked {
    const { setting, owners } = this.told;
    const builtIn = setting.builtInOf(call);
    const phrase = this.described(call);
    if (phrase) {
      const member = setting.memberOf(call);
      const name = member && owners.get(member);
      if (!name) return [`(${this.inFormula(phrase)})`, ATOM];
      const math = this.notation.sign({ kind: 'name', name });
      if (!this.used.has(math)) this.made.push([{ math }, ' be ', ...phrase]);
      this.used.add(math);
      return [math, ATOM];
    }
    const written = builtIn && this.builtIn(builtIn);
    if (written) return written;
    const given = [
      ...call.positional.map((argument) => this.at(argument, SUM)),
      ...call.named.map(([{ name }, argument]) => `${this.name(name)} = ${this.at(argument, SUM)}`),
    ];
    const callee = builtIn ? this.notation.operator(builtIn.name.replace('_', '-')) : this.at(call.callee, POWER);
    return [`${callee}(${given.join(', ')})`, ATOM];
  }

  private folded(name: string, list: Expression): Ranked | undefined {
    const { symbol, operator, below, over } = this.notation;
    const sign = { sum: symbol('Σ'), prod: symbol('∏') }[name] ?? operator(name);
    if (list.kind === 'name' && name === 'sum') {
      const index = this.notation.sign({ kind: 'name', name: this.told.setting.spelling.itemIndex });
      return [`${below(sign, index)} ${this.indexed(list, [index])}`, BIG];
    }
    if (list.kind !== 'each') return undefined;
    const { loops, filter } = list;
    if (loops.some(({ parts }) => parts.length > 2) || (filter && filter.kind !== 'comparison'))
      return [operator(name) + this.at(list), ATOM];
    if (filter) {
      const ranges = [...loops.map((loop) => this.range(loop)), this.at(filter)];
      return [`${below(sign, ranges.join('; '))} ${this.at(list.item, BIG)}`, BIG];
    }
    const signs = loops.map((loop) => {
      if (loop.parts.length === 1) return below(sign, this.range(loop));
      const [first, last] = loop.parts.map((part) => this.at(part, SUM));
      return over(sign, this.name(loop.name.name), first, last);
    });
    // A mean of means is not the mean of all the items.
    return signs.length > 1 && name === 'mean' ? undefined : [`${signs.join(' ')} ${this.at(list.item, BIG)}`, BIG];
  }

  private builtIn({ name, given }: BuiltInCall): Ranked | undefined {
    const { symbol, operator, below, power, inner, norm, root, amid } = this.notation;
    const { setting } = this.told;
    // Anything but a set is projected onto by its prox.
    const isProx = name === 'project' && !setting.is(given.C as Expression, 'indicator');
    this.used.add(isProx ? 'prox' : name);
    const part = (key: string): Expression => given[key] as Expression;
    const at = (key: string, least = SUM): string => this.at(part(key), least);
    const applied = (head: string, key: string): Ranked => [`${head}(${at(key)})`, ATOM];
    switch (name) {
      case 'grad':
        return applied(symbol('∇') + at('f', POWER), 'x');
      case 'subgrad':
        return applied((setting.is(part('f'), 'operator') ? '' : symbol('∂')) + at('f', POWER), 'x');
      case 'adjoint':
        return applied(this.notation.transposed(at('A', ATOM)), 'y');
      case 'conjugate':
        return [power(at('f', ATOM), '*'), POWER];
      case 'dot':
        return [inner(at('u'), at('v')), ATOM];
      case 'norm':
        return [norm(at('v')), ATOM];
      case 'block':
        return [`${below(at('P', ATOM), at('i'))}(${at('v')})`, ATOM];
      case 'prox': {
        const step = at('gamma', PRODUCT);
        return applied(below(operator('prox'), step === '1' ? at('F') : this.product(step, part('F'))[0]), 'y');
      }
      case 'project':
        return applied(below(isProx ? operator('prox') : symbol('Π'), at('C')), 'y');
      case 'linear_minimizer':
        return applied(below(operator('lmo'), at('C')), 'd');
      case 'line_search':
        return [`${below(operator('search'), at('f'))}(${at('y')}, ${at('directions')})`, ATOM];
      case 'sqrt':
        return [root(at('x')) ?? power(`(${at('x')})`, '1/2'), POWER];
      case 'abs':
        return [this.notation.absolute(at('x')), ATOM];
      case 'floor':
      case 'ceil':
        return [symbol(name === 'floor' ? '⌊' : '⌈') + at('x') + symbol(name === 'floor' ? '⌋' : '⌉'), ATOM];
      case 'point':
      case 'unknown':
        return [`(${amid(name === 'point' ? 'any point' : 'any number')})`, ATOM];
      case 'sum':
      case 'prod':
      case 'mean':
        return this.folded(name, part('list'));
      case 'min':
      case 'max':
        return given[1] ? undefined : this.folded(name, part('0'));
    }
    return undefined;
  }
}
