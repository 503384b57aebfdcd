// Which vectors of a run are its points, as against gradients and running sums, and which of them the objective measures.
import { Indexed } from '../../../language/evaluate/scope.js';
import type { Value } from '../../../language/evaluate/values.js';
import { Vector } from '../../../language/model/vector.js';
import type { World } from '../../../language/model/world.js';
import type { Expression, Statement } from '../../../language/syntax/syntax.js';

/** What a run of the file leaves behind. */
export interface Trace {
  /** The statements after the loop, and the first and last value that each expression took in them. */
  readonly ending: readonly Statement[];
  readonly taken: ReadonlyMap<Expression, readonly Value[]>;
  /** The values of each name, from round to round or from index to index. */
  readonly series: ReadonlyMap<string, readonly (Value | Indexed)[]>;
  /** Minimisers, fixed points and the like. */
  readonly solutions: readonly Value[];
}

export interface Roles {
  /** Names, without their indices. */
  readonly iterates: readonly string[];
  readonly measured: readonly { readonly expression: Expression; readonly vector: Vector }[];
}

const PRODUCTS = ['norm', 'dot'];

function vectorsIn(value: Value | Indexed): Vector[] {
  if (value instanceof Indexed) return [...value.entries.values()].flatMap(vectorsIn);
  return Array.isArray(value) ? value.flatMap(vectorsIn) : value instanceof Vector ? [value] : [];
}

function nameOf(part: Expression): string | undefined {
  return part.kind === 'index' ? nameOf(part.of) : part.kind === 'name' ? part.name : undefined;
}

function partsOf(part: Expression): readonly Expression[] {
  if (part.kind === 'call') return part.positional;
  if (part.kind === 'binary') return [part.left, part.right];
  if (part.kind === 'choice') return [part.yes, part.no];
  if (part.kind === 'list' || part.kind === 'tuple') return part.items;
  return part.kind === 'unary' ? [part.operand] : part.kind === 'each' ? [part.item] : [];
}

export function rolesOf({ members, unknowns }: World, { ending, taken, series, solutions }: Trace): Roles {
  // Roles only decide what is drawn, so points are compared as rounded, which is never refused.
  const among = (vectors: readonly Vector[]): ((vector: Vector) => boolean) => {
    const resolved = vectors.map((own) => unknowns.resolve(own));
    return (vector) => {
      const wanted = unknowns.resolve(vector);
      return resolved.some((own) => own.equals(wanted));
    };
  };
  const samples = members.flatMap((member) => member.samples);
  const [isCalled, isAnswer] = [among(samples.map(({ x }) => x)), among(samples.map(({ g }) => g))];
  const isSolution = among(solutions.flatMap(vectorsIn));
  const called = [...series].flatMap(([name, values]) => {
    const vectors = [...new Set(values.flatMap(vectorsIn))];
    // A sum begins as the first point, so that one counts only where there are no more than two.
    const later = vectors.slice(vectors.length > 2 ? 1 : 0);
    return later.length > 0 && 2 * later.filter(isCalled).length >= later.length ? name : [];
  });

  const vectorsOf = (part: Expression): Vector[] => (taken.get(part) ?? []).filter((own) => own instanceof Vector);
  const isPoint = (part: Expression): boolean => called.includes(nameOf(part) ?? '') || vectorsOf(part).some(isCalled);
  const isStep = (part: Expression): boolean => vectorsOf(part).some(isAnswer) || partsOf(part).some(isStep);
  const followed = new Set<Statement>();

  /** The points in f(x), grad(f, x), ‖x − y‖ and ‖x‖. A name that the ending sets is followed to its value. */
  function pointsIn(part: Expression): Expression[] {
    const parts = partsOf(part);
    if (part.kind === 'call' && !PRODUCTS.includes(nameOf(part.callee) ?? ''))
      return parts.flatMap((own) => (vectorsOf(own).length > 0 && !isStepOnly(own) ? own : pointsIn(own)));
    if (part.kind === 'binary' && part.mark === '-' && vectorsOf(part).length > 0) {
      const isDistance = parts.some(isPoint) || parts.every((own) => nameOf(own) && !isStep(own));
      return parts.flatMap((own) => (isDistance && !isStepOnly(own) ? own : pointsIn(own)));
    }
    if (!nameOf(part)) return parts.flatMap(pointsIn);
    if (vectorsOf(part).length > 0 && isPoint(part)) return [part];
    const setting = ending.findLast((own) => own.kind === 'assign' && own.targets.map(nameOf).includes(nameOf(part)));
    if (setting?.kind !== 'assign' || followed.has(setting)) return [];
    followed.add(setting);
    return pointsIn(setting.value);
  }
  const isStepOnly = (part: Expression): boolean => !isPoint(part) && isStep(part);

  const points = ending.flatMap((own) => (own.kind === 'maximize' ? pointsIn(own.value) : []));
  return {
    iterates: [...new Set([...called, ...points.flatMap((own) => nameOf(own) ?? [])])],
    // Under a min or a sum one expression stands for many points, and none of them is the one that is measured.
    measured: points
      .flatMap((expression) => {
        const [vector, other] = vectorsOf(expression);
        return other || isSolution(vector) ? [] : { expression, vector };
      })
      .filter(({ vector }, k, all) => !among(all.slice(0, k).map((own) => own.vector))(vector)),
  };
}
