// The formulas of a theorem: expressions of the problem language, in which a built-in is told from a name of the user's.
import { abs, Rational } from '../../language/numbers/rational.js';
import { ExpressionParser } from '../../language/syntax/parse-expression.js';
import type { Expression } from '../../language/syntax/syntax.js';
import { isShort } from '../digits.js';

/** What a call or a membership is of. A set is an indicator function. */
export type Sort = 'function' | 'operator' | 'set';

export interface Name {
  readonly kind: 'name';
  readonly name: string;
}

/** A call of a built-in or, without `given`, the built-in itself. `dom` is what follows "in". */
export interface BuiltIn {
  readonly kind: 'builtin';
  readonly name: string;
  /** By the names of its signature, in the order of evaluation. Those of `min` and `max` are numbered. */
  readonly given?: Readonly<Record<string, Formula>>;
  /** The arguments that go by name in a problem file. */
  readonly byName?: readonly string[];
  /** That of its first argument. For a class, that of its members. */
  readonly sort?: Sort;
}

/** counter = first:last, first:step:last, or a list. */
export interface Range {
  readonly counter: Name;
  readonly parts: readonly Formula[];
}

export interface Comparison {
  readonly kind: 'comparison';
  readonly sides: readonly Formula[];
  readonly marks: readonly string[];
}

export type Formula =
  | Name
  | BuiltIn
  | Comparison
  /** It is not negative. `decimal` is how it was written, if as a decimal. `isInFull` keeps all its digits. */
  | { readonly kind: 'number'; readonly value: Rational; readonly decimal?: string; readonly isInFull?: boolean }
  | { readonly kind: 'truth'; readonly value: boolean }
  | { readonly kind: 'index'; readonly of: Formula; readonly indices: readonly Formula[] }
  | {
      readonly kind: 'call';
      readonly of: Formula;
      readonly given: readonly Formula[];
      readonly named?: Readonly<Record<string, Formula>>;
      readonly sort?: Sort;
    }
  | { readonly kind: 'minus' | 'not'; readonly of: Formula }
  | { readonly kind: 'sum' | 'list' | 'tuple'; readonly items: readonly Formula[] }
  /** One of * / ^ % && ||, or ∩ for a sum of sets. `scales` says that what is divided is no number. */
  | {
      readonly kind: 'binary';
      readonly mark: string;
      readonly left: Formula;
      readonly right: Formula;
      readonly scales?: boolean;
    }
  | { readonly kind: 'choice'; readonly test: Formula; readonly yes: Formula; readonly no: Formula }
  | { readonly kind: 'each'; readonly item: Formula; readonly ranges: readonly Range[]; readonly filter?: Formula }
  /** An inequality of a class, such as Q. It names its function if the proof has several. */
  | { readonly kind: 'rule'; readonly letter: Name; readonly of?: Formula };

export const name = (text: string): Name => ({ kind: 'name', name: text });

export const minus = (of: Formula): Formula => ({ kind: 'minus', of });

export function number(given: Rational | number): Formula {
  const { numerator, denominator } = typeof given === 'number' ? new Rational(BigInt(given)) : given;
  const size: Formula = { kind: 'number', value: new Rational(abs(numerator), denominator) };
  return numerator < 0n ? minus(size) : size;
}

export const [ZERO, ONE] = [number(0), number(1)];

export const indexed = (of: Formula, ...indices: Formula[]): Formula =>
  indices.length > 0 ? { kind: 'index', of, indices } : of;

export const builtIn = (own: string, given: Record<string, Formula>, sort?: Sort): BuiltIn => ({
  kind: 'builtin',
  name: own,
  given,
  sort,
});

export const binary = (left: Formula, mark: string, right: Formula): Formula => ({ kind: 'binary', mark, left, right });

export const bracketed = (formula: Formula): Formula => ({ kind: 'tuple', items: [formula] });

export const compared = (left: Formula, mark: string, right: Formula): Formula => ({
  kind: 'comparison',
  sides: [left, right],
  marks: [mark],
});

const termsOf = (formula: Formula): readonly Formula[] => (formula.kind === 'sum' ? formula.items : [formula]);

/** Its value, if it is a whole number as written. */
export function wholeOf(formula: Formula): number | undefined {
  const own = formula.kind === 'minus' ? formula.of : formula;
  if (own.kind !== 'number' || own.value.numerator % own.value.denominator !== 0n) return undefined;
  const size = Number(own.value.numerator / own.value.denominator);
  return Number.isSafeInteger(size) ? (own === formula ? size : -size) : undefined;
}

/** Without zeros, and without brackets round the sums that are added. */
export function sum(terms: readonly Formula[]): Formula {
  const items = terms.flatMap(termsOf).filter((term) => wholeOf(term) !== 0);
  return items.length > 1 ? { kind: 'sum', items } : (items[0] ?? ZERO);
}

/** With the weight's sign in front, and without a factor of 1. */
export function times(weight: Formula, of: Formula): Formula {
  if (weight.kind === 'minus') return minus(times(weight.of, of));
  if (wholeOf(weight) === 0 || wholeOf(of) === 1) return weight;
  return wholeOf(weight) === 1 ? of : binary(weight, '*', of);
}

/** A sum as its other terms, and the total of its whole numbers. */
export function split(formula: Formula): [rest: Formula[], whole: number] {
  const terms = termsOf(formula).flatMap(termsOf);
  return [
    terms.filter((term) => wholeOf(term) === undefined),
    terms.reduce((total, term) => total + (wholeOf(term) ?? 0), 0),
  ];
}

/** With its whole numbers added up, so that (N − 1) + 1 is N. */
export function plus(formula: Formula, shift: number): Formula {
  const [rest, whole] = split(formula);
  return sum([...rest, number(whole + shift)]);
}

/** Whatever has a `kind` within the data, from the outside in: the formulas of a theorem, or the nodes of a file. */
export function nodesOf<Node = Formula>(data: unknown, found: Node[] = []): Node[] {
  if (typeof data !== 'object' || data === null) return found;
  if ('kind' in data) found.push(data as Node);
  for (const [key, inner] of Object.entries(data)) if (key !== 'place') nodesOf(inner, found);
  return found;
}

export const namesIn = (data: unknown): Set<string> =>
  new Set(nodesOf(data).flatMap((node) => (node.kind === 'name' ? node.name : [])));

/** A copy of the data with each formula changed, from the inside out. */
export function mapped<Data>(data: Data, change: (formula: Formula) => Formula): Data {
  if (typeof data !== 'object' || data === null || data instanceof Rational) return data;
  if (Array.isArray(data)) return data.map((item) => mapped(item, change)) as Data;
  const copy = Object.fromEntries(Object.entries(data).map(([key, inner]) => [key, mapped(inner, change)]));
  return ('kind' in copy ? change(copy as Formula) : copy) as Data;
}

export const substituted = (formula: Formula, values: ReadonlyMap<string, Formula>): Formula =>
  mapped(formula, (part) => {
    if (part.kind === 'index') return { ...part, indices: part.indices.map((index) => plus(index, 0)) };
    return (part.kind === 'name' && values.get(part.name)) || part;
  });

/** One level of a file's expression, other than a call or a comprehension. `inner` gives its parts, in their order. */
export function converted(part: Expression, inner: (part: Expression) => Formula): Formula {
  switch (part.kind) {
    case 'number':
      return { kind: 'number', value: Rational.parse(part.text) as Rational, decimal: part.text };
    case 'truth':
      return { kind: 'truth', value: part.value };
    case 'name':
      return name(part.name);
    case 'index':
      return { kind: 'index', of: inner(part.of), indices: part.indices.map((index) => inner(index)) };
    case 'unary':
      return part.mark === '+'
        ? inner(part.operand)
        : { kind: part.mark === '!' ? 'not' : 'minus', of: inner(part.operand) };
    case 'binary':
      return joined(inner(part.left), part.mark, inner(part.right));
    case 'comparison':
      return { kind: 'comparison', sides: part.sides.map((side) => inner(side)), marks: part.marks };
    case 'choice':
      return { kind: 'choice', test: inner(part.test), yes: inner(part.yes), no: inner(part.no) };
    case 'list':
    case 'tuple':
      return { kind: part.kind, items: part.items.map((item) => inner(item)) };
  }
  throw new Error(`a ${part.kind} has no meaning apart from its file`);
}

function joined(left: Formula, mark: string, right: Formula): Formula {
  if (mark === '+' || mark === '-')
    return { kind: 'sum', items: [...termsOf(left), mark === '-' ? minus(right) : right] };
  if (mark !== '*' && mark !== '/') return binary(left, mark, right);
  // A minus in front belongs to the whole product.
  if (left.kind === 'minus') return minus(joined(left.of, mark, right));
  // A long fraction is one number, which is printed by its first digits.
  const isFraction = mark === '/' && left.kind === 'number' && right.kind === 'number' && right.value.sign !== 0;
  return isFraction && !(isShort(left.value) && isShort(right.value))
    ? number(left.value.dividedBy(right.value))
    : binary(left, mark, right);
}

/** Arithmetic in the problem language, with formulas for some of its names. It may call built-ins such as sqrt(x). */
export function arithmetic(text: string, values: Readonly<Record<string, Formula>> = {}): Formula {
  const read = (part: Expression): Formula => {
    if (part.kind === 'call' && part.callee.kind === 'name')
      return builtIn(part.callee.name, { x: read(part.positional[0]) });
    if (part.kind !== 'name') return converted(part, read);
    if (Object.hasOwn(values, part.name)) return values[part.name];
    return ['pi', 'π'].includes(part.name) ? { kind: 'builtin', name: part.name } : name(part.name);
  };
  return read(new ExpressionParser(text).alone());
}
