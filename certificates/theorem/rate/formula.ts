// The formulas of a proof: arithmetic in one name, as the problem language writes it.

import type { Arithmetic } from '../../../language/algebra/arithmetic.js';
import { calculate, digitsOf } from '../../../language/algebra/arithmetic.js';
import { Ratio } from '../../../language/algebra/ratio.js';
import { fault } from '../../../language/errors.js';
import { ONE, type Rational } from '../../../language/numbers/rational.js';
import { ExpressionParser } from '../../../language/syntax/parse-expression.js';
import type { Expression } from '../../../language/syntax/syntax.js';
import type { Formulas } from '../loop/identity.js';
import { isNeverNegative, safeQuotient, U, vanishesOn } from './half-line.js';

/** factor·base^name */
export interface Geometric {
  readonly factor: Ratio;
  readonly base: Rational;
}

const isSame = (a: Rational, b: Rational): boolean => a.minus(b).sign === 0;

/** The formula with `value` for its name. A positive constant may be raised to the power of the name. */
export function geometricAt(text: string, name: string, value: Ratio): Geometric {
  const refuse = (why: string): never => {
    throw fault(`the formula ${JSON.stringify(text.slice(0, 60))} ${why}`);
  };
  const plain = (factor?: Ratio): Geometric => ({ factor: factor ?? refuse(`can divide by zero`), base: ONE });
  const isName = (part: Expression): boolean => part.kind === 'name' && part.name === name;
  const foreign = (): never => refuse(`may hold only numbers, ${name}, + - * / and whole powers`);
  const constantOf = ({ factor, base }: Geometric): Rational => (isSame(base, ONE) && factor.constant) || foreign();

  const rules: Arithmetic<Geometric> = {
    number: (number) => plain(Ratio.of(number)),
    plus: (a, b) => (isSame(a.base, b.base) ? { ...a, factor: a.factor.plus(b.factor) } : foreign()),
    negated: (a) => ({ ...a, factor: a.factor.negated() }),
    times: (a, b) => ({ factor: a.factor.times(b.factor), base: a.base.times(b.base) }),
    over: (a, b) => ({ ...plain(safeQuotient(a.factor, b.factor)), base: a.base.dividedBy(b.base) }),
    power(a, exponent) {
      if (isName(exponent)) return constantOf(a).sign > 0 ? { factor: Ratio.ONE, base: constantOf(a) } : foreign();
      return isSame(a.base, ONE) ? plain(a.factor.power(digitsOf(exponent) ?? foreign())) : foreign();
    },
    other: (part) => (isName(part) ? plain(value) : foreign()),
  };
  // A theorem prints its bound within a sentence, where a comment would read as part of it.
  if (!/^[\w +\-*/^().]*$/.test(text)) foreign();
  return calculate(new ExpressionParser(text).alone(), rules);
}

/** A rational function of `name`, with `value` put in for that. */
export function formulaAt(text: string, name: string, value: Ratio): Ratio {
  const { factor, base } = geometricAt(text, name, value);
  if (!isSame(base, ONE)) throw fault(`the formula ${JSON.stringify(text.slice(0, 60))} has ${name} in an exponent`);
  return factor;
}

export const inU = (text: string): Ratio => formulaAt(text, 'u', U);

/** Formulas in u. With a `modulus`, an equality need hold only at its roots. */
export const formulasInU = (modulus?: Ratio): Formulas => ({
  value: inU,
  notNegative(text, what) {
    const value = inU(text);
    if (!isNeverNegative(value)) throw fault(`${what} is negative at some u ≥ 0`);
    return value;
  },
  vanishes: (value) => vanishesOn(value, modulus),
});
