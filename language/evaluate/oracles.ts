// Oracles, and the steps that are short for equations on them. A sum passes each call to its terms.

import { fault } from '../errors.js';
import { Conjugate } from '../model/conjugate.js';
import { type Member, type Sample, timeOf } from '../model/member.js';
import { dot, Scalar } from '../model/scalar.js';
import { Span, Vector } from '../model/vector.js';
import type { World } from '../model/world.js';
import { Num, POSITIVE } from '../numbers/number.js';
import { hasLinearMinimiser, hasProx } from './steps.js';
import { Sum } from './values.js';

const isConvex = ({ terms, isFunction }: Sum): boolean =>
  isFunction && [...terms].every(([{ kind }, weight]) => kind.isConvex && weight.sign() > 0);

export function valueAt({ terms }: Sum, x: Vector): Scalar {
  return [...terms].reduce((sum, [member, weight]) => {
    if (member.kind.value === null)
      throw fault(`the class of ${member.label} says nothing of its values; measure a distance or a gradient`);
    return sum.plus(member.at(x, false).f.times(weight));
  }, Scalar.ZERO);
}

/** Some subgradient, or some element of an operator's value. `mark` is told of each sample. */
export function elementOf({ terms }: Sum, x: Vector, mark?: (sample: Sample) => void): Vector {
  return [...terms].reduce((sum, [member, weight]) => {
    const sample = member.at(x, true);
    mark?.(sample);
    return sum.plus(sample.g.times(weight));
  }, Vector.ZERO);
}

export function gradientOf(f: Sum, x: Vector): Vector {
  const rough = [...f.terms.keys()].find(({ kind }) => !kind.isSingle);
  if (rough)
    throw fault(
      `${rough.label} need not be differentiable; write subgrad for some subgradient, or ${rough instanceof Conjugate ? 'take the conjugate of a strongly convex function' : 'take a smooth class'}`,
    );
  return elementOf(f, x);
}

export function adjointOf({ terms, isFunction }: Sum, y: Vector): Vector {
  return [...terms].reduce((sum, [member, weight]) => {
    const { adjoint } = member.kind;
    if (!adjoint || isFunction || member.kind.isFunction)
      throw fault(`only linear, symmetric and skew operators have an adjoint, and ${member.label} is not one`);
    return sum.plus(
      adjoint === 'other'
        ? member.adjoint.at(y, true).g.times(weight)
        : member.at(y, true).g.times(weight.times(adjoint)),
    );
  }, Vector.ZERO);
}

function place(sample: Sample): void {
  sample.isPlaced = true;
}

export function assumeIn(world: World, { terms }: Sum, x: Vector): void {
  world.noises.assume([[x]], world.line);
  for (const member of terms.keys()) place(member.at(x, false));
}

/** As `elementOf`, and the theorem will say if that needs the sum rule. */
export function subgradientOf(world: World, F: Sum, x: Vector, mark?: (sample: Sample) => void): Vector {
  if (F.isFunction) world.useSumRule([...F.terms.keys()]);
  for (const [term, weight] of F.isFunction ? F.terms : [])
    if (weight.sign() < 0 && !term.kind.isSingle && !world.negatives.has(term)) world.negatives.set(term, world.line);
  return elementOf(F, x, mark);
}

/** The same terms and weights give the same member, and the conjugate of a conjugate is the function itself. */
export function conjugateOf(world: World, F: Sum): Sum {
  if (!isConvex(F))
    throw fault(
      'only a function that is known to be convex has a conjugate here; take a convex class, with a positive weight',
    );
  const terms = [...F.terms];
  const [[first, weight] = []] = terms;
  if (
    terms.length === 1 &&
    first instanceof Conjugate &&
    weight &&
    !weight.isSymbolic &&
    weight.minus(Num.of(1)).isZero
  )
    return new Sum(new Map(first.terms), true);
  const isSame = (other: Member): boolean =>
    other instanceof Conjugate &&
    other.terms.length === terms.length &&
    other.terms.every(([term, own]) => F.terms.get(term)?.minus(own).isZero);
  world.meter.charge(world.members.length * (1 + terms.length));
  const member = world.members.find(isSame) ?? world.admit(new Conjugate(world, terms));
  return new Sum(new Map([[member, Num.of(1)]]), true);
}

/** A new point x at which `zero(x, g)` is zero, for some g of F at x. */
function solution(world: World, F: Sum, zero: (x: Vector, g: Vector) => Vector): Vector {
  const x = world.point();
  const g = subgradientOf(world, F, x, (sample) => {
    place(sample);
    sample.isSolution = true;
  });
  world.unknowns.makeZero(zero(x, g));
  return x;
}

export const stationary = (world: World, F: Sum): Vector => solution(world, F, (_, g) => g);
export const fixedPoint = (world: World, T: Sum): Vector => solution(world, T, (x, g) => g.minus(x));

export function minimiser(world: World, F: Sum): Vector {
  world.checkOutsideRule('choose a minimiser');
  const [[first, weight] = []] = F.terms;
  const only: Member | undefined = F.isFunction && F.terms.size === 1 && weight?.sign() === 1 ? first : undefined;
  if (only?.kind.hasMinimiser) {
    only.minimiserLines.push(world.line);
    return only.samples[0].x;
  }
  if (isConvex(F)) return stationary(world, F);
  if (!only?.kind.atMinimum)
    throw fault(
      `this is ${F.isFunction ? 'not known to be convex, so a zero gradient does not make a minimiser' : 'an operator'}; write stationary(…)`,
    );
  const x = stationary(world, F);
  only.minima.push(only.at(x, true));
  return x;
}

/** Whether the step surely has just one solution. With no gamma, it may have any size. */
export function checkProx({ doubtfulSteps, line }: World, { terms, isFunction }: Sum, gamma?: Num): boolean {
  const isSure = hasProx(terms, isFunction, gamma);
  if (!isSure) doubtfulSteps.push({ step: 'prox', terms: [...terms.keys()], line });
  return isSure;
}

export function prox(world: World, F: Sum, gamma: Num, y: Vector): Vector {
  if (!gamma.has(POSITIVE, 'the sign of this step')) throw fault(`the step of prox must be positive, and is ${gamma}`);
  if (F.isFunction && !isConvex(F)) world.looseSteps.add('prox of a function that need not be convex');
  const isUnique = checkProx(world, F, gamma);
  const x = world.point();
  if (isUnique) world.unknowns.derive(x, timeOf(F.terms), y);
  world.unknowns.makeZero(x.plus(subgradientOf(world, F, x, place).times(gamma)).minus(y), x.newest);
  return world.unknowns.resolve(x);
}

export function project(world: World, C: Sum, y: Vector): Vector {
  const { projections, line } = world;
  for (const [member, weight] of C.terms)
    if (!member.kind.isIndicator || weight.sign() < 0)
      projections.set(line, (projections.get(line) ?? new Set<Member>()).add(member));
  return prox(world, C, Num.of(1), y);
}

export function linearMinimiser(world: World, C: Sum, d: Vector): Vector {
  if (!isConvex(C)) world.looseSteps.add('linear_minimizer of a function that need not be convex');
  if (!hasLinearMinimiser(C.terms))
    world.doubtfulSteps.push({ step: 'linear_minimizer', terms: [...C.terms.keys()], line: world.line });
  const x = world.point();
  world.unknowns.makeZero(subgradientOf(world, C, x, place).plus(d));
  return x;
}

/** Only the orthogonality that an exact search gives is kept, after Drori and Taylor. */
export function lineSearch(world: World, f: Sum, y: Vector, directions: readonly Vector[]): [x: Vector, g: Vector] {
  const { unknowns, searches } = world;
  const x = world.point();
  const g = subgradientOf(world, f, x, place);
  const span = new Span(world.meter);
  for (const [at, direction] of directions.entries()) span.add(unknowns.resolve(direction), at);
  const within = searches.filter((search) =>
    search.directions.every((direction) => span.weightsFor(unknowns.resolve(direction))),
  );
  const move = x.minus(y);
  for (const other of [move, ...directions, ...within.map((search) => search.move)])
    world.impose('search', '==', [[dot(g, other)]]);
  searches.push({ move, directions });
  world.looseSteps.add('line_search');
  return [x, g];
}
