// An expression of the problem language as mathematics, in plain text or in LaTeX.
import { Rational } from '../../../language/numbers/rational.js';
import { ExpressionParser } from '../../../language/syntax/parse-expression.js';
import type { Call, Expression } from '../../../language/syntax/syntax.js';
import { hasLongRun } from '../../digits.js';
import { LATEX, type Notation, TEXT } from '../explanation.js';

export interface Typeface {
  readonly notation: Notation;
  readonly index: (of: string, indices: string) => string;
  readonly power: (base: string, exponent: string) => string;
  /** Nothing if it is to be written with a slash. */
  readonly fraction: (top: string, bottom: string) => string | undefined;
  readonly signs: Readonly<Record<string, string>>;
  readonly transposed: string;
}

const RAISED: Record<string, string> = { 2: '²', 3: '³' };

export const PLAIN: Typeface = {
  notation: TEXT,
  index: (of, indices) => `${of}[${indices.replaceAll(/ (?=[+−])|(?<=[+−]) /g, '')}]`,
  power: (base, exponent) => base + (RAISED[exponent] ?? `^${exponent}`),
  fraction: () => undefined,
  signs: { grad: '∇', subgrad: '∂', sqrt: '√' },
  transposed: 'ᵀ',
};

/** A longer fraction could not be broken across lines. */
const MOST_STACKED = 60;

export const TYPESET: Typeface = {
  notation: LATEX,
  index: (of, indices) => `${of.length === 1 ? of : `{${of}}`}_{${indices}}`,
  power: (base, exponent) => `${base}^{${exponent}}`,
  fraction: (top, bottom) =>
    Math.max(top.length, bottom.length) <= MOST_STACKED ? `\\tfrac{${top}}{${bottom}}` : undefined,
  signs: { grad: '\\nabla ', subgrad: '\\partial ', sqrt: '\\surd ' },
  transposed: '^{\\top}',
};

/** How an explanation changes a formula's names and long numbers. */
export interface Style {
  readonly spelled?: (name: string) => string;
  readonly cut?: (value: Rational) => string;
  /** If so, a sum gets brackets. */
  readonly isFactor?: boolean;
}

/** The value of a numeral, or of a quotient of two, if it is written with a long run of digits. */
function longValue(part: Expression): Rational | undefined {
  const numerals = (part.kind === 'binary' && part.mark === '/' ? [part.left, part.right] : [part]).map((own) =>
    own.kind === 'number' ? own.text : '',
  );
  if (numerals.includes('') || !numerals.some(hasLongRun)) return undefined;
  return numerals.map((text) => Rational.parse(text) as Rational).reduce((top, bottom) => top.dividedBy(bottom));
}

const [SUM, PRODUCT, POWER, ATOM] = [0, 1, 2, 3];

const isCallOf = (part: Expression, name: string): part is Call =>
  part.kind === 'call' && part.callee.kind === 'name' && part.callee.name === name;

/** Minus the term, if that takes a sign out of it, as from c·⟨−u, v⟩. */
function oppositeOf(part: Expression): Expression | undefined {
  if (part.kind === 'unary') return part.operand;
  if (part.kind === 'binary' && (part.mark === '*' || part.mark === '/')) {
    const [left, right] = [oppositeOf(part.left), oppositeOf(part.right)];
    return left ? { ...part, left } : right && { ...part, right };
  }
  if (!isCallOf(part, 'dot')) return undefined;
  const at = part.positional.findIndex(oppositeOf);
  return at < 0
    ? undefined
    : { ...part, positional: part.positional.with(at, oppositeOf(part.positional[at]) as Expression) };
}

/** It takes arithmetic, names, indices and calls, which are all that a rate's formulas hold. */
export function typeset(text: string, face: Typeface, { spelled, cut, isFactor }: Style = {}): string {
  const { sign, minus, times, number, square, inner } = face.notation;
  const at = (part: Expression, least = SUM): string => {
    const [written, rank] = ranked(part);
    return rank < least ? `(${written})` : written;
  };
  const called = ({ callee, positional }: Call): string => {
    const given = positional.map((argument) => at(argument));
    const name = callee.kind === 'name' ? callee.name : '';
    if (name === 'sqrt' && given.length === 1) return face.notation.root(given[0]) ?? `${face.signs.sqrt}(${given[0]})`;
    if (given.length === 1) return `${at(callee, ATOM)}(${given[0]})`;
    const [owner, ...rest] = given;
    if (name === 'dot') return inner(owner, rest[0]);
    if (name === 'block') return face.notation.block(owner, Number(rest[0]));
    if (name === 'choice') return `(${given.join('; ')})`;
    if (name === 'adjoint') return `${owner}${face.transposed}(${rest.join('; ')})`;
    return name === 'grad' || name === 'subgrad'
      ? `${face.signs[name]}${owner}(${rest.join('; ')})`
      : `${at(callee, ATOM)}(${given.join('; ')})`;
  };
  const ranked = (part: Expression): [text: string, rank: number] => {
    const long = cut && longValue(part);
    if (long) return [cut(long), PRODUCT];
    if (part.kind === 'number') return [number(part.text), ATOM];
    if (part.kind === 'name') return [sign({ kind: 'name', name: spelled?.(part.name) ?? part.name }), ATOM];
    if (part.kind === 'index')
      return [face.index(at(part.of, ATOM), part.indices.map((index) => at(index)).join(', ')), ATOM];
    if (part.kind === 'call') return [called(part), ATOM];
    if (part.kind === 'unary') return [minus + at(part.operand, PRODUCT), PRODUCT];
    if (part.kind !== 'binary') throw new Error(`a ${part.kind} cannot be typeset`);
    const { mark, left, right } = part;
    if (mark === '^')
      return [
        isCallOf(left, 'norm') ? square(at(left.positional[0])) : face.power(at(left, ATOM), at(right, ATOM)),
        POWER,
      ];
    if (mark === '*') {
      // Side by side, two numbers would read as one.
      const factor = at(right, POWER);
      return [at(left, PRODUCT) + (/^\d/.test(factor) ? face.notation.symbol('·') : times) + factor, PRODUCT];
    }
    if (mark === '/')
      return [face.fraction(at(left), at(right)) ?? `${at(left, PRODUCT)}/${at(right, POWER)}`, PRODUCT];
    const opposite = oppositeOf(right);
    return [`${at(left)} ${(mark === '-') === !opposite ? minus : '+'} ${at(opposite ?? right, PRODUCT)}`, SUM];
  };
  return at(new ExpressionParser(text).alone(), isFactor ? PRODUCT : SUM);
}
