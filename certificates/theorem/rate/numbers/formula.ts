// The formulas of a proof: arithmetic in one name, as the problem language writes it.
import { fault } from '../../../../language/errors.js';
import { ONE, Rational } from '../../../../language/numbers/rational.js';
import { ExpressionParser } from '../../../../language/syntax/parse-expression.js';
import type { Expression } from '../../../../language/syntax/syntax.js';
import { Ratio } from './ratio.js';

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

  const read = (part: Expression): Geometric => {
    if (part.kind === 'number') return plain(Ratio.of(Rational.parse(part.text) ?? foreign()));
    if (isName(part)) return plain(value);
    if (part.kind === 'unary' && part.mark === '-') {
      const { factor, base } = read(part.operand);
      return { factor: factor.negated(), base };
    }
    if (part.kind !== 'binary') return foreign();
    const a = read(part.left);
    if (part.mark === '^') {
      if (isName(part.right)) return constantOf(a).sign > 0 ? { factor: Ratio.ONE, base: constantOf(a) } : foreign();
      const exponent = part.right.kind === 'number' && /^\d+$/.test(part.right.text) ? part.right.text : foreign();
      return isSame(a.base, ONE) ? plain(a.factor.power(Number(exponent))) : foreign();
    }
    const b = read(part.right);
    if (part.mark === '*') return { factor: a.factor.times(b.factor), base: a.base.times(b.base) };
    if (part.mark === '/') return { ...plain(a.factor.over(b.factor)), base: a.base.dividedBy(b.base) };
    if ((part.mark !== '+' && part.mark !== '-') || !isSame(a.base, b.base)) return foreign();
    return { factor: part.mark === '+' ? a.factor.plus(b.factor) : a.factor.minus(b.factor), base: a.base };
  };
  // A theorem prints its bound within a sentence, where a comment would read as part of it.
  if (!/^[\w +\-*/^().]*$/.test(text)) foreign();
  return read(new ExpressionParser(text).alone());
}

/** A rational function of `name`, with `value` put in for that. */
export function formulaAt(text: string, name: string, value: Ratio): Ratio {
  const { factor, base } = geometricAt(text, name, value);
  if (!isSame(base, ONE)) throw fault(`the formula ${JSON.stringify(text.slice(0, 60))} has ${name} in an exponent`);
  return factor;
}
