// The kinds of value, and the arithmetic between them.

import { fault, type LanguageError } from '../errors.js';
import type { Member } from '../model/member.js';
import { Mixing } from '../model/mixing.js';
import { Partition } from '../model/partition.js';
import { Scalar, square } from '../model/scalar.js';
import { Vector } from '../model/vector.js';
import type { World } from '../model/world.js';
import { NOT_NEGATIVE, Num } from '../numbers/number.js';
import { vanishes } from '../numbers/truth.js';

/** factor·‖vector‖, which is of use only once it is squared or compared. */
export class Norm {
  constructor(
    readonly vector: Vector,
    readonly factor: Num,
  ) {}
}

/** The least or the greatest of some scalars. */
export class Extreme {
  constructor(
    readonly which: 'min' | 'max',
    readonly terms: readonly Scalar[],
  ) {}
}

/** A weighted sum of functions and operators. It is a function if they all are. */
export class Sum {
  constructor(
    readonly terms: ReadonlyMap<Member, Num>,
    readonly isFunction: boolean,
  ) {}
}

/** What a call gives when it returns several values, or none. */
export class Several {
  constructor(readonly items: readonly Value[]) {}
}

/** A function of the user's, or a built-in one. */
export class Routine {
  constructor(
    readonly name: string,
    readonly call: (positional: readonly Value[], named: ReadonlyMap<string, Value>) => Value,
    readonly isOwn = false,
    /** The names of its arguments, with those that may go by position first. */
    readonly takes: { readonly names: readonly string[]; readonly byPosition: number } = {
      names: [],
      byPosition: Infinity,
    },
  ) {}
}

/** A number that differs from round to round of a loop. Only the proof of a rate makes one, and gives it its arithmetic. */
export abstract class Varying {
  abstract plus(other: Value): Value | undefined;
  abstract times(other: Value): Value | undefined;
  abstract power(exponent: Num): Value;
  /** Its square as a scalar. It is refused if it can be negative. */
  abstract squareForNorm(): Scalar;
}

/** A JavaScript number is ±Inf. */
export type Value =
  | Num
  | number
  | boolean
  | Vector
  | Scalar
  | Norm
  | Extreme
  | Sum
  | Partition
  | Mixing
  | Several
  | Routine
  | Varying
  | readonly Value[];

export const isList = (value: Value): value is readonly Value[] => Array.isArray(value);

export function kindOf(value: Value): string {
  if (value instanceof Num) return 'a number';
  if (typeof value === 'number') return 'Inf';
  if (typeof value === 'boolean') return 'true or false';
  if (value instanceof Vector) return 'a vector';
  if (value instanceof Scalar) return 'a scalar that depends on the unknowns';
  if (value instanceof Norm) return 'a norm that is not squared';
  if (value instanceof Extreme) return `a ${value.which} of scalars`;
  if (value instanceof Mixing) return 'a mixing matrix';
  if (value instanceof Sum) return value.isFunction ? 'a function' : 'an operator';
  if (value instanceof Partition) return 'a partition';
  if (value instanceof Varying) return 'a number that changes from round to round';
  if (value instanceof Several)
    return value.items.length === 0 ? 'nothing, since the function has no return' : `${value.items.length} values`;
  return value instanceof Routine ? `the routine ${value.name}, which has not been called` : 'a list';
}

const FOR_A_RATE =
  '; such a number can only enter arithmetic, so run special first rounds before the loop, put a whole period in one round, and carry a running sum in place of one over all rounds';

const A_VECTOR = 'a vector';

export function wrongKind(what: string, wanted: string, value: Value): LanguageError {
  const forList = isList(value) ? '; go item by item, as in sum(norm(v)^2 for v in list)' : '';
  const remedy = value instanceof Norm ? '; write norm(…)^2' : value instanceof Varying ? FOR_A_RATE : '';
  return fault(`${what} must be ${wanted}, and is ${kindOf(value)}${remedy}${wanted === A_VECTOR ? forList : ''}`);
}

export const isExactZero = (value: Value): boolean => value instanceof Num && value.isPlainZero;
export const vectorOf = (value: Value): Vector | undefined =>
  value instanceof Vector ? value : isExactZero(value) ? Vector.ZERO : undefined;
const scalarOf = (value: Value): Scalar | undefined =>
  value instanceof Scalar ? value : value instanceof Num ? Scalar.of(value) : undefined;

function demand<T>(wanted: string, convert: (value: Value) => T | undefined): (value: Value, what: string) => T {
  return (value, what) => {
    const converted = convert(value);
    if (converted === undefined) throw wrongKind(what, wanted, value);
    return converted;
  };
}

export const asNumber = demand('a finite number', (value) => (value instanceof Num ? value : undefined));
export const asTruth = demand('true or false', (value) => (typeof value === 'boolean' ? value : undefined));
export const asVector = demand(A_VECTOR, vectorOf);
export const asScalar = demand('a scalar', scalarOf);
export const asList = demand('a list', (value) => (isList(value) ? value : undefined));
export const asSum = demand('a function or an operator of some class', (value) =>
  value instanceof Sum ? value : undefined,
);
export const asPartition = demand('a partition', (value) => (value instanceof Partition ? value : undefined));

export function costOf(value: Value): number {
  if (value instanceof Vector || value instanceof Scalar) return value.cost;
  if (value instanceof Extreme) return value.terms.reduce((sum, { cost }) => sum + cost, 0);
  if (value instanceof Sum) return value.terms.size;
  return value instanceof Num ? value.cost : 1;
}

function cannot(verb: string, left: Value, joint: string, right: Value): LanguageError {
  const sides = [left, right];
  const isRatio = verb === 'divide' && sides.every((side) => side instanceof Scalar || side instanceof Norm);
  const hint = isRatio
    ? 'that is not linear in the unknowns. For the worst ratio, bound the denominator, as in assume norm(x[0] - xs)^2 <= 1, and maximize the numerator. A step size must be a number'
    : sides.some((side) => side instanceof Norm)
      ? 'write norm(…)^2'
      : verb === 'multiply' && sides.every((side) => side instanceof Vector)
        ? 'write dot(u, v) or norm(v)^2'
        : verb === 'multiply' && left instanceof Sum && right instanceof Vector
          ? 'write A(x)'
          : verb !== 'add' &&
              sides.every((side) => side instanceof Scalar || side instanceof Vector || side instanceof Num)
            ? 'that is not linear in the unknowns, so a step size must be a number'
            : undefined;
  return fault(`cannot ${verb} ${kindOf(left)} ${joint} ${kindOf(right)}${hint ? `; ${hint}` : ''}`);
}

export function add(left: Value, right: Value): Value {
  if (left instanceof Num && right instanceof Num) return left.plus(right);
  const varying = left instanceof Varying ? left.plus(right) : right instanceof Varying && right.plus(left);
  if (varying) return varying;
  const [u, v] = [vectorOf(left), vectorOf(right)];
  if (u && v) return u.plus(v);
  const [a, b] = [scalarOf(left), scalarOf(right)];
  if (a && b) return a.plus(b);
  if (left instanceof Extreme && b)
    return new Extreme(
      left.which,
      left.terms.map((term) => term.plus(b)),
    );
  if (right instanceof Extreme && a) return add(right, left);
  if (left instanceof Sum && right instanceof Sum) return addSums(left, right);
  if (left instanceof Sum && isExactZero(right)) return left;
  if (right instanceof Sum && isExactZero(left)) return right;
  throw cannot('add', left, 'and', right);
}

function addSums(left: Sum, right: Sum): Sum {
  const terms = new Map(left.terms);
  for (const [member, weight] of right.terms) {
    const earlier = terms.get(member);
    if (earlier && earlier.sign() !== weight.sign() && !member.kind.isSingle)
      throw fault(`${member.label} has many values at a point, so its multiples do not cancel; write it once`);
    if (earlier) member.addToItself();
    const total = earlier?.plus(weight) ?? weight;
    if (total.sign('this weight') === 0) terms.delete(member);
    else terms.set(member, total);
  }
  return new Sum(terms, left.isFunction && right.isFunction);
}

function scaled(value: Value, factor: Num): Value | undefined {
  if (value instanceof Num || value instanceof Varying) return value.times(factor);
  if (value instanceof Vector || value instanceof Scalar) {
    if (factor.isRounded && !vanishes(factor)) factor.sign('whether this factor is zero');
    return value.times(factor);
  }
  if (value instanceof Norm && !factor.has(NOT_NEGATIVE))
    throw fault('a norm can only be multiplied by a number that is not negative; square it first');
  if (typeof value === 'number') return factor.isZero ? undefined : value * factor.sign();
  if (value instanceof Norm) return new Norm(value.vector, value.factor.times(factor));
  if (value instanceof Extreme)
    return new Extreme(
      (value.which === 'min') === factor.has(NOT_NEGATIVE) ? 'min' : 'max',
      value.terms.map((term) => term.times(factor)),
    );
  if (!(value instanceof Sum)) return undefined;
  const terms = factor.sign('this weight') === 0 ? [] : [...value.terms];
  return new Sum(new Map(terms.map(([member, weight]) => [member, weight.times(factor)])), value.isFunction);
}

export function multiply(left: Value, right: Value): Value {
  const varying = left instanceof Varying ? left.times(right) : right instanceof Varying && right.times(left);
  if (varying) return varying;
  const product = left instanceof Num ? scaled(right, left) : right instanceof Num ? scaled(left, right) : undefined;
  if (product === undefined) throw cannot('multiply', left, 'by', right);
  return product;
}

export function negate(value: Value): Value {
  const negated = scaled(value, Num.of(-1));
  if (negated === undefined) throw wrongKind('what is subtracted', 'a number, a vector, a scalar or a function', value);
  return negated;
}

export function operate(world: World, mark: string, left: Value, right: Value): Value {
  if (mark === '+') return add(left, right);
  if (mark === '-')
    return left instanceof Vector && right instanceof Vector ? left.minus(right) : add(left, negate(right));
  if (mark === '*') return multiply(left, right);
  if (mark === '/') {
    if (left instanceof Num && typeof right === 'number') return Num.of(0);
    if (right instanceof Num) return multiply(left, right.inverse());
    if (right instanceof Varying) return multiply(left, right.power(Num.of(-1)));
    throw cannot('divide', left, 'by', right);
  }
  if (mark === '%') {
    const [a, b] = [
      asNumber(left, 'the left of %'),
      asNumber(right, 'the right of %, which is a remainder and not a comment,'),
    ];
    return a.minus(b.times(a.times(b.inverse()).floor()));
  }
  const exponent = asNumber(right, 'an exponent');
  if (left instanceof Num) return world.rounder.power(left, exponent);
  if (left instanceof Varying) return left.power(exponent);
  if (!(left instanceof Norm))
    throw fault(
      `only a number or a norm has a power, and this is ${kindOf(left)}${left instanceof Vector ? '; write norm(v)^2' : ''}`,
    );
  if (exponent.isRounded || exponent.exact.numerator !== 2n || exponent.exact.denominator !== 1n)
    throw fault('only the square of a norm is linear in the unknowns');
  return square(left.vector).times(left.factor.times(left.factor));
}

/** The sign of left − right, for numbers that may be infinite. */
export function order(left: Value, right: Value): number {
  if (left instanceof Num && right instanceof Num) return left.minus(right).sign();
  const [a, b] = [left, right].map((side) => {
    if (side instanceof Varying) throw wrongKind('each side of a comparison', 'a constant', side);
    if (typeof side !== 'number' && !(side instanceof Num))
      throw fault(
        `only numbers can be compared here, and this is ${kindOf(side)}; a condition on the unknowns goes after assume`,
      );
    return side instanceof Num ? 0 : side;
  });
  return a === b ? 0 : Math.sign(a - b);
}

/** For each comparison, the signs of left − right at which it holds. */
export const SIGNS: Readonly<Record<string, readonly number[]>> = {
  '<': [-1],
  '<=': [-1, 0],
  '>': [1],
  '>=': [0, 1],
  '==': [0],
  '!=': [-1, 1],
};

export function compare(mark: string, left: Value, right: Value): boolean {
  if (mark === 'in') throw fault('"in" goes after assume, as in assume x in C');
  const areTruths = typeof left === 'boolean' && typeof right === 'boolean' && (mark === '==' || mark === '!=');
  const holds = (sign: number): boolean => SIGNS[mark].includes(sign);
  if (left instanceof Num && right instanceof Num) return left.minus(right).has(holds, 'this comparison');
  return holds(areTruths ? Number(left !== right) : order(left, right));
}
