// What `assume` makes of one comparison.

import { fault } from '../errors.js';
import { type Scalar, square } from '../model/scalar.js';
import { checkOwn } from '../model/unknowns.js';
import { Vector } from '../model/vector.js';
import type { World } from '../model/world.js';
import { NOT_NEGATIVE, Num } from '../numbers/number.js';
import { isSurelyZero } from '../numbers/truth.js';
import { assumeIn } from './oracles.js';
import {
  add,
  asList,
  asScalar,
  asSum,
  asVector,
  compare,
  Extreme,
  isList,
  kindOf,
  Norm,
  negate,
  type Value,
  Varying,
  vectorOf,
} from './values.js';

export const isPlain = (value: Value): boolean =>
  value instanceof Num || typeof value === 'number' || typeof value === 'boolean';

export function assumeComparison(world: World, mark: string, left: Value, right: Value): void {
  if (!isPlain(left) || !isPlain(right)) world.checkOutsideRule('assume anything of the unknowns');
  if (mark === 'in') {
    assumeIn(world, asSum(right, 'what follows "in"'), asVector(left, 'what comes before "in"'));
  } else if (isList(left) || isList(right)) {
    if (mark !== '==' || !isList(left) || !isList(right) || left.length !== right.length || left.some(isList))
      throw fault('a list can only be equal to a list of its length, item by item; for anything else, write a loop');
    world.meter.charge(left.length);
    for (const [at, item] of left.entries()) assumeComparison(world, mark, item, right[at]);
  } else if (isPlain(left) && isPlain(right)) {
    if (!compare(mark, left, right))
      throw fault(`this assumption is false, since it says ${left} ${mark} ${right}; change the parameters`);
  } else if (left instanceof Vector || right instanceof Vector) {
    const [u, v] = [vectorOf(left), vectorOf(right)];
    if (!u || !v) throw fault(`${kindOf(left)} cannot be compared with ${kindOf(right)}`);
    if (mark !== '==') throw fault('vectors can only be equal; for a size, compare norm(v)');
    world.equate(u.minus(v));
  } else if (mark === '>=') {
    assumeComparison(world, '<=', right, left);
  } else if (mark !== '<=' && mark !== '==') {
    throw fault(
      `a worst case is a supremum, so "${mark}" on the unknowns cannot be kept${mark === '!=' ? '' : `; write ${mark}=`}`,
    );
  } else if (!(mark === '<=' && (right === Infinity || left === -Infinity))) {
    const hasNorm = left instanceof Norm || right instanceof Norm;
    assumeSign(
      world,
      mark === '==' ? '==' : '>=',
      hasNorm ? squareOf(right).minus(squareOf(left)) : add(right, negate(left)),
    );
  }
}

/** Squaring keeps the order of things that are not negative. */
function squareOf(side: Value): Scalar {
  if (side instanceof Norm) return square(side.vector).times(side.factor.times(side.factor));
  if (side instanceof Num && side.has(NOT_NEGATIVE)) return asScalar(side.times(side), 'a side');
  if (side instanceof Varying) return asScalar(side.squareForNorm(), 'a side');
  throw fault(
    'a norm can be compared only with a number that is not negative, or with a multiple of a norm; square it',
  );
}

function assumeSign(world: World, relation: '>=' | '==', value: Value): void {
  if (value instanceof Extreme && (value.which === 'max' || relation === '=='))
    throw fault('this says that one of several conditions holds, which is not convex; solve one problem for each');
  for (const scalar of value instanceof Extreme ? value.terms : [asScalar(value, 'each side')]) {
    checkScalar(scalar);
    const { constant, values, products } = scalar;
    // ‖v‖² ≤ 0 would leave the program no interior, and says no more than v = 0.
    const isVanishing =
      isSurelyZero(constant) &&
      values.isZero &&
      (scalar.hasOnlySquares(-1) || (relation === '==' && scalar.hasOnlySquares(1)));
    if (isVanishing) for (const { u } of products) world.equate(u);
    else world.impose('assume', relation, [[scalar]]);
  }
}

export function checkScalar({ values, products }: Scalar): void {
  for (const vector of [values, ...products.flatMap(({ u, v }) => [u, v])]) checkOwn(vector);
}

export function assumeSemidefinite(world: World, matrix: Value): void {
  world.checkOutsideRule('assume anything of the unknowns');
  const rows = asList(matrix, 'the argument of psd').map((row) =>
    asList(row, 'each row').map((entry) => asScalar(entry, 'each entry')),
  );
  if (rows.length === 0 || rows.some((row) => row.length !== rows.length))
    throw fault('psd needs a square matrix, as a list of rows');
  for (const [i, row] of rows.entries()) {
    for (const [j, entry] of row.slice(0, i + 1).entries()) {
      checkScalar(entry);
      const difference = entry.minus(rows[j][i]);
      world.meter.charge(difference.products.reduce((sum, { u, v }) => sum + u.cost * v.cost, 1));
      if (i !== j && entry !== rows[j][i] && !difference.isZero)
        throw fault(
          `the matrix is not symmetric: entries (${i + 1}, ${j + 1}) and (${j + 1}, ${i + 1}) differ${difference.isRounded ? ', or rounding hides whether they do; name the entry, and use it twice' : ''}`,
        );
    }
  }
  world.impose(
    'assume',
    'psd',
    rows.map((row, i) => row.slice(0, i + 1)),
  );
}
