// Few inequalities that give the same bound.

import type { Program } from '../../../language/model/program.js';
import { reduceFully } from '../../../sdp/presolve/presolve.js';
import type { SdpProgress } from '../../../sdp/result.js';
import { solveSdp } from '../../../sdp/solve.js';
import type { Id } from '../../engine/model.js';
import type { View } from '../../engine/program/view.js';
import { ScaledModel } from '../../engine/scaling.js';
import { ORDERS, patternsOf } from './patterns.js';
import { SIMPLE } from './settings.js';

type MultiplierSizes = Map<Id, number>;

/**
 * Takes inequalities out while the bound holds: whole patterns first, and then one by one. The order depends on the
 * patterns alone, so that the same ones are left at each N. It gives the smallest set and then those before it, since
 * what loses very little need not reach the exact constant.
 */
export function fewestInequalities(
  program: Program,
  view: View,
  solved: readonly Id[],
  upper: number,
  shouldStop: () => boolean,
): Id[][] {
  const scaled = new ScaledModel(view, view.scales);
  const isOptional = (id: Id): boolean => id < view.program.exact.conditions.length;
  const fixed = view.matrices.flat(2);
  const most = upper + SIMPLE.same * (Math.abs(upper) || 0.01 * view.scales.objective);

  /** The sizes of the multipliers, if these inequalities are enough. */
  const weightsOf = (ids: readonly Id[]): MultiplierSizes | undefined => {
    const rows = [...ids, ...fixed, view.radiusId].map((id) => scaled.row(id));
    const onProgress = ({ dualValue, residuals }: SdpProgress): unknown =>
      ((residuals.dual < 1e-10 && scaled.unscaled(dualValue) > most) || shouldStop()) && 'stop';
    const result = solveSdp(scaled.sdp(rows), {
      only: 'double',
      prepare: reduceFully,
      tolerance: 1e-8,
      interior: 'dual',
      onProgress,
    });
    const isEnough = result.status === 'optimal' && scaled.unscaled(result.value) <= most;
    return isEnough ? new Map(ids.map((id, k) => [id, Math.abs(result.point.x[k])])) : undefined;
  };
  const withoutNoise = (weights: MultiplierSizes): MultiplierSizes => {
    const largest = Math.max(...weights.values());
    for (const share of [1e-4, 1e-7]) {
      const ids = [...weights.keys()].filter((id) => (weights.get(id) as number) > share * largest);
      const fewer = ids.length < weights.size ? weightsOf(ids) : weights;
      if (fewer) return fewer;
    }
    return weights;
  };

  const usual = weightsOf(
    view.face.ids.filter((id) => isOptional(id) && (view.program.isFree(id) || view.span(id).length === 1)),
  );
  const found = usual ?? weightsOf(solved.filter(isOptional));
  if (!found) return [];
  const start = withoutNoise(found);
  /** What is left without these, if that is enough. */
  const without = (weights: MultiplierSizes, ids: readonly Id[]): MultiplierSizes | undefined => {
    const gone = new Set(ids);
    const rest = [...weights.keys()].filter((id) => !gone.has(id));
    const fewer = rest.length < weights.size && !shouldStop() ? weightsOf(rest) : undefined;
    return fewer && withoutNoise(fewer);
  };
  const [best, other] = ORDERS.map((order) => {
    const patterns = patternsOf(program, [...start.keys()], order);
    let weights = start;
    for (const pattern of patterns) {
      const ids = pattern.filter((id) => weights.has(id));
      // A pattern may be needed only at the end of the run, or only at its start.
      weights =
        without(weights, ids) ?? without(weights, ids.slice(0, -1)) ?? without(weights, ids.slice(1)) ?? weights;
    }
    return { weights, patterns: patterns.filter((ids) => ids.some((id) => weights.has(id))) };
  }).sort((a, b) => a.patterns.length - b.patterns.length);
  const least = best.patterns.flat().reduce((weights, id) => without(weights, [id]) ?? weights, best.weights);
  const sets = [least, best.weights, other.weights].map((weights) => [...weights.keys(), ...fixed]);
  return [...new Map(sets.map((ids) => [ids.join(), ids])).values()];
}
