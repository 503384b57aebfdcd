// The arithmetic of a formula, as the problem language writes it, carried out on values of any kind.
import { Rational } from '../numbers/rational.js';
import type { Expression } from '../syntax/syntax.js';

export interface Arithmetic<T> {
  number(value: Rational): T;
  plus(a: T, b: T): T;
  negated(a: T): T;
  times(a: T, b: T): T;
  over(a: T, b: T): T;
  power(base: T, exponent: Expression): T;
  /** A name, a call, or whatever else is no arithmetic. */
  other(part: Expression): T;
}

export function calculate<T>(part: Expression, rules: Arithmetic<T>): T {
  if (part.kind === 'number') return rules.number(Rational.parse(part.text) as Rational);
  if (part.kind === 'unary' && part.mark === '-') return rules.negated(calculate(part.operand, rules));
  if (part.kind !== 'binary' || !['+', '-', '*', '/', '^'].includes(part.mark)) return rules.other(part);
  const left = calculate(part.left, rules);
  if (part.mark === '^') return rules.power(left, part.right);
  const right = calculate(part.right, rules);
  if (part.mark === '*') return rules.times(left, right);
  if (part.mark === '/') return rules.over(left, right);
  return rules.plus(left, part.mark === '+' ? right : rules.negated(right));
}

/** The exponent, if it is written as digits. */
export const digitsOf = (exponent: Expression): number | undefined =>
  exponent.kind === 'number' && /^\d+$/.test(exponent.text) ? Number(exponent.text) : undefined;
