// A domain of symbols, and the formulas of a proof as they are read on it: each has a value, and signs that are evident.

import type { Arithmetic } from '../../../language/algebra/arithmetic.js';
import { calculate } from '../../../language/algebra/arithmetic.js';
import { Ratio } from '../../../language/algebra/ratio.js';
import { numberOf, ratioOf } from '../../../language/algebra/symbolic.js';
import { fault, LanguageError } from '../../../language/errors.js';
import { SIGNS } from '../../../language/evaluate/values.js';
import { beyond, LIMITS, type Meter } from '../../../language/limits.js';
import { Num } from '../../../language/numbers/number.js';
import { ExpressionParser } from '../../../language/syntax/parse-expression.js';
import type { Call, Expression } from '../../../language/syntax/syntax.js';
import type { Formulas } from '../loop/identity.js';
import { ExactFunctions } from './exact.js';
import { Indeterminates } from './indeterminates.js';
import type { Fact } from './proof.js';
import type { Known } from './signs.js';
import { ANY_SIGN, both, isOneSided, powerSigns, productSigns, type SignSet, Signs, sumSigns } from './signs.js';

/** The values of the names that a formula may use. */
export type Names = (name: string) => Num | undefined;

interface Signed {
  readonly value: Num;
  readonly signs: SignSet;
}

/** `granted`: its divisors and radicands are hypotheses. `sign`: its sign is asked for. */
type Use = 'value' | 'granted' | 'sign';

export const quoted = (text: string): string => JSON.stringify(text.length > 80 ? `${text.slice(0, 80)}…` : text);

/** A sum is as deep as it is long, and the stack must hold it. */
const MOST_NESTED = 1100;

function checkDepth(part: Expression, depth = 0): void {
  if (depth > MOST_NESTED) throw beyond('operations inside one another', MOST_NESTED);
  for (const inner of operandsOf(part)) checkDepth(inner, depth + 1);
}

export function operandsOf(part: Expression): readonly Expression[] {
  if (part.kind === 'unary') return [part.operand];
  if (part.kind === 'binary') return [part.left, part.right];
  return part.kind === 'call' ? part.positional : part.kind === 'comparison' ? part.sides : [];
}

/** A theorem prints these texts within a sentence, where a comment or a second line would read as part of it. */
export function expressionOf(text: string): Expression {
  if (/[#\p{C}\p{Zl}\p{Zp}]/u.test(text)) throw fault(`${quoted(text)} must be one line, with no comment`);
  try {
    const expression = new ExpressionParser(text).alone();
    checkDepth(expression);
    return expression;
  } catch (error) {
    throw error instanceof LanguageError
      ? new LanguageError(error.code, `in ${quoted(text)}: ${error.message}`)
      : error;
  }
}

/** A comparison or a chain of them, as its links. */
export function linksOf(text: string): { left: Expression; right: Expression; signs: SignSet }[] {
  const chain = expressionOf(text);
  if (chain.kind !== 'comparison' || chain.marks.includes('in'))
    throw fault(`${quoted(text)} must be a comparison or a chain of them, such as 0 < h <= 1`);
  return chain.marks.map((mark, at) => ({ left: chain.sides[at], right: chain.sides[at + 1], signs: SIGNS[mark] }));
}

export class Region implements Formulas {
  readonly signs: Signs;
  readonly functions: ExactFunctions;
  /** Those of the symbols, and then of the stage too. */
  names: Names = () => undefined;

  constructor(
    readonly meter: Meter,
    readonly indeterminates = new Indeterminates(),
  ) {
    this.signs = new Signs(indeterminates);
    this.functions = new ExactFunctions(meter, this.signs);
  }

  /** A whole one is never negative. */
  symbol(name: string, isWhole = false): Num {
    return this.number(Ratio.variable(this.indeterminates.named(name, () => ({ isWhole }))));
  }

  number(value: Ratio): Num {
    return numberOf(value, this.signs);
  }

  readonly value = (text: string, names = this.names): Ratio =>
    ratioOf(this.read(expressionOf(text), names, 'value').value);

  /** The value of one side of a condition. */
  granted(part: Expression): Num {
    return this.read(part, this.names, 'granted').value;
  }

  /** For each link of a comparison, its left side less its right, and the signs of that at which it holds. */
  gaps(text: string, names = this.names, use: Use = 'value'): Known[] {
    return linksOf(text).map(({ left, right, signs }) => {
      const [a, b] = [left, right].map((side) => this.read(side, names, use).value);
      return { value: ratioOf(a.minus(b)), signs };
    });
  }

  assume(text: string, use: Use = 'value'): void {
    for (const { value, signs } of this.gaps(text, this.names, use)) this.signs.assume(value, signs);
  }

  /** Whether the value is shown to have one of these signs everywhere. */
  has({ value, signs }: Known): boolean {
    const isEnough = (found: SignSet): boolean => found.every((sign) => signs.includes(sign));
    return isEnough(this.signs.signsOf(value, isEnough));
  }

  learn({ holds, because }: Fact): void {
    // The reason comes first, since its factors may show that a divisor of the comparison is not zero.
    const { value, signs } = this.signed(because);
    const [gap, ...more] = this.gaps(holds);
    if (more.length > 0 || !gap.value.minus(value).vanishes)
      throw fault(`the two sides of ${quoted(holds)} do not differ by ${quoted(because)}`);
    if (!signs.every((sign) => gap.signs.includes(sign)))
      throw fault(`${quoted(holds)} does not follow, since the sign of ${quoted(because)} is not evident`);
    this.signs.record(gap.value, gap.signs);
  }

  /** The value of a formula, and its evident signs. */
  signed(text: string): Known {
    const { value, signs } = this.read(expressionOf(text), this.names, 'sign');
    return { value: ratioOf(value), signs };
  }

  notNegative(text: string, what: string): Ratio {
    const { value, signs } = this.signed(text);
    if (signs.includes(-1)) throw fault(`${what}, ${quoted(text)}, is not shown never to be negative`);
    return value;
  }

  vanishes(value: Ratio): boolean {
    return value.vanishes;
  }

  private read(whole: Expression, names: Names, use: Use): Signed {
    const { functions, signs: domain } = this;
    const made = (value: Num, signs = ANY_SIGN): Signed => {
      this.meter.charge(value.cost);
      return { value, signs: use === 'sign' ? both(signs, domain.evident(ratioOf(value))) : signs };
    };
    /** A search's prover is asked about terms and factors, and not about a sum that is under way. */
    const asked = ({ value, signs }: Signed): Signed => {
      if (use !== 'sign' || !domain.onDoubt || isOneSided(signs)) return { value, signs };
      return { value, signs: both(signs, domain.signsOf(ratioOf(value), isOneSided)) };
    };
    /** What is evident of a divisor or a radicand is recorded, so that the arithmetic of numbers finds it. */
    const operand = ({ value, signs }: Signed, needed: SignSet): Num => {
      const ratio = ratioOf(value);
      const isWithin = (own: SignSet): boolean => own.every((sign) => needed.includes(sign));
      if (!value.isSymbolic || isWithin(domain.evident(ratio))) return value;
      if (isWithin(signs)) domain.record(ratio, signs);
      else if (use === 'granted') domain.assume(ratio, needed);
      return value;
    };
    const rules: Arithmetic<Signed> = {
      number: (value) => ({ value: new Num(value), signs: [value.sign] }),
      plus: (a, b) => made(a.value.plus(b.value), sumSigns(a.signs, asked(b).signs)),
      negated: (a) => ({ value: a.value.negated(), signs: productSigns(a.signs, [-1]) }),
      times: (a, b) => made(a.value.times(b.value), productSigns(asked(a).signs, asked(b).signs)),
      over: (a, b) =>
        made(a.value.times(operand(b, [-1, 1]).inverse()), productSigns(asked(a).signs, both(asked(b).signs, [-1, 1]))),
      power: (base, part) => {
        const exponent = calculate(part, rules).value;
        const count =
          !exponent.isSymbolic && exponent.exact.denominator === 1n ? Number(exponent.exact.numerator) : undefined;
        if (count !== undefined && count < 0) operand(base, [-1, 1]);
        const signs =
          count !== undefined && Math.abs(count) <= LIMITS.degree
            ? powerSigns((count % 2 === 0 ? base : asked(base)).signs, count)
            : ANY_SIGN;
        return made(functions.power(base.value, exponent), signs);
      },
      other: (part) => {
        if (part.kind === 'name') {
          const value = names(part.name) ?? (part.name === 'pi' || part.name === 'π' ? functions.pi() : undefined);
          if (!value) throw fault(`${part.name} is no symbol here`);
          return made(value);
        }
        const isCall = part.kind === 'call' && part.positional.length === 1 && part.named.length === 0;
        const name = isCall && part.callee.kind === 'name' && !names(part.callee.name) ? part.callee.name : undefined;
        const argument = (): Signed => calculate((part as Call).positional[0], rules);
        if (name === 'sqrt') return made(functions.sqrt(operand(argument(), [0, 1])));
        if (name === 'exp' || name === 'log') return made(functions[name](argument().value));
        if (name === 'cos' || name === 'sin') return made(functions.wave(name, argument().value));
        throw fault('only numbers, symbols, + - * / ^, sqrt, and exp, log, cos and sin of constants may stand here');
      },
    };
    return asked(calculate(whole, rules));
  }
}
