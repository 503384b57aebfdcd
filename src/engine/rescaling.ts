// Units and a basis that follow the iterates. The solver's steps do not depend on them, but its rounding errors do.
import type { SdpPoint } from '../../sdp/result.js';
import { cholesky, congruence, dot, matrixOf, transposed, triangularInverse } from './matrices.js';
import type { Scales } from './model.js';
import { GRAM, type Row, ScaledModel } from './scaling.js';
import { SCALING } from './settings.js';

/** New units, and where the basis changes too, the triangle L for which the old scaled basis is L times the new. */
export interface Rescaling {
  readonly scaled: ScaledModel;
  readonly triangle?: Float64Array;
}

/** Powers of four change no digit, so a point that is barely positive definite stays so. */
const nearPower = (factor: number): number => 4 ** Math.round(Math.log2(factor) / 2);
const misfitOf = (factor: number): number => Math.max(factor, 1 / factor);

/** Units in which the multipliers start `factor` times as large. */
export const magnified = ({ model, scales }: ScaledModel, factor: number): Rescaling => ({
  scaled: new ScaledModel(model, { ...scales, objective: scales.objective * factor }),
});

/** The sizes at this point, with none below `least`, if the present units are far off. */
export function inUnitsOf(
  from: ScaledModel,
  rows: readonly Row[],
  point: SdpPoint,
  least: Scales,
): Rescaling | undefined {
  const wanted = from.scalesAt(rows, point, least);
  const { basis, values, objective } = from.scales;
  const ratio = nearPower(wanted.objective / objective);
  const squares = wanted.basis.map((scale, c) => nearPower(scale ** 2 / basis[c] ** 2));
  if ([ratio, ...squares].every((factor) => misfitOf(factor) < SCALING.misfit)) return undefined;
  const scales = {
    basis: basis.map((scale, c) => scale * Math.sqrt(squares[c])),
    values: values.map((scale, i) => scale * nearPower(wanted.values[i] / scale)),
    objective: objective * ratio,
  };
  return { scaled: new ScaledModel(from.model, scales) };
}

/** About how much larger than a combination of the basis its terms can be, in squares. The signs are Cline and others'. */
function cancellationIn(factor: Float64Array, squares: Float64Array): number {
  const { length: size } = squares;
  const solution = new Float64Array(size);
  for (let i = 0; i < size; i++) {
    const sum = dot(factor.subarray(i * size, i * size + i), solution);
    solution[i] = -(sum + (sum < 0 ? -1 : 1) * Math.sqrt(squares[i])) / factor[i * (size + 1)];
  }
  return dot(solution, solution) / size;
}

/**
 * A basis in which this point's Gram matrix is near the identity, if the present one is far from that. A run that
 * converges or diverges fast needs one: in the basis of its start and its gradients, a late point is a difference of
 * large terms. `objective` is the size of the objective at the point, in the present units.
 */
export function inBasisOf(
  from: ScaledModel,
  rows: readonly Row[],
  point: SdpPoint,
  objective: number,
  isForced: boolean,
): Rescaling | undefined {
  const { model, scales, size } = from;
  const gram = point.dual[GRAM];
  const squares = scales.basis.map((_, c) => gram[c * (size + 1)]);
  const factor = cholesky(gram);
  const isDependent = !isForced && factor && cancellationIn(factor, squares) > SCALING.cancellation;
  if (!isForced && !isDependent && [objective, ...squares].every((part) => misfitOf(part) < SCALING.urgentMisfit))
    return undefined;

  const triangle = isDependent ? factor : undefined;
  const turned = triangle && model.inBasis?.(triangle.map((entry, at) => entry * scales.basis[Math.floor(at / size)]));
  const basis = scales.basis.map((scale, c) => (turned ? 1 : scale * Math.sqrt(nearPower(squares[c]))));
  // A value may be near zero by chance, so it is no smaller than the rest of the least condition that holds it.
  const bare = new ScaledModel(turned ?? model, { basis, values: scales.values.map(() => 0), objective: 1 });
  const least = scales.values.map(() => Infinity);
  for (const { id } of rows) {
    const { expression } = bare.model.inequality(id);
    const rest = bare.norm(expression) || Infinity;
    for (const [i, weight] of expression.values) least[i] = Math.min(least[i], rest / Math.abs(weight));
  }
  const values = from
    .instance(point)
    .values.map((value, i) => Math.max(Math.abs(value), least[i] < Infinity ? least[i] : 0) || scales.values[i]);
  return { scaled: new ScaledModel(bare.model, { basis, values, objective: scales.objective * objective }), triangle };
}

/** A point of the old program as one of the new. The rows of both are the same inequalities. */
export function converter(
  from: ScaledModel,
  oldRows: readonly Row[],
  { scaled: to, triangle }: Rescaling,
  rows: readonly Row[],
): (point: SdpPoint) => SdpPoint {
  const quotients = (a: ArrayLike<number>, b: ArrayLike<number>): Float64Array =>
    Float64Array.from(a, (value, k) => value / b[k]);
  const outer = (factors: Float64Array): Float64Array => matrixOf(factors.length, (i, j) => factors[i] * factors[j]);
  const ratio = to.scales.objective / from.scales.objective;
  const values = quotients(to.scales.values, from.scales.values);
  const divisors = rows.map(({ divisor }, k) => divisor / oldRows[k].divisor);
  const units = [
    outer(triangle ? to.scales.basis : quotients(to.scales.basis, from.scales.basis)),
    // The slack of a free row is 1 in any units.
    Float64Array.from([
      ...values.slice(0, to.signedValues),
      ...divisors.map((unit, k) => (rows[k].isFree ? ratio : unit)),
    ]),
    ...to.roots.map((roots, b) => outer(quotients(roots, from.roots[b]))),
    values,
  ];
  const turned = (blocks: readonly Float64Array[], by?: Float64Array): readonly Float64Array[] =>
    by ? blocks.with(GRAM, congruence(by, blocks[GRAM])) : blocks;
  const [ofSlack, ofDual] = triangle ? [transposed(triangle), triangularInverse(triangle)] : [];
  return ({ x, slack, dual }) => ({
    x: x.map((value, k) => (value * divisors[k]) / ratio),
    slack: turned(slack, ofSlack).map((block, b) => block.map((value, at) => (value * units[b][at]) / ratio)),
    dual: turned(dual, ofDual).map((block, b) => block.map((value, at) => value / units[b][at])),
  });
}
