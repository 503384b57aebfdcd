import type { Attained } from '../bounds.js';
import type { Id, Instance } from '../model.js';
import type { View } from './view.js';

/** An instance of a face as one of the view that is returned, which has every condition. */
export type Lift = (attained: Attained) => { readonly view: View; readonly instance: Instance };

/** A lost condition is met with this share of its shortfall to spare, which rounding cannot use up. */
const SPARE = 0.01;

/**
 * A face has lost the conditions that no proof can use. They can be met afterwards, at no cost, if in turn some inner
 * product that the face does not see has one sign in all that are left. `ids` are all the conditions.
 */
export function liftOf(face: View, ids: readonly Id[]): Lift | undefined {
  const live = new Set(face.face.ids);
  const lost = new Set(ids.filter((id) => !live.has(id)));
  if (!face.isFlat || [...lost].some((id) => face.program.isFree(id))) return undefined;
  const open = lost.size > 0 ? face.on({ ids }) : face;
  if (!open.isFlat) return undefined;
  const seen = new Map(face.crossings.map(([value, ...cell]) => [cell.join(), value]));
  const sources = new Map(open.crossings.map(([value, ...cell]) => [value, seen.get(cell.join())]));
  const uses = new Map<number, [id: Id, weight: number][]>();
  for (const [value, source] of sources) if (source === undefined) uses.set(value, []);
  for (const id of lost)
    for (const [value, weight] of open.inequality(id).expression.values) uses.get(value)?.push([id, -weight]);

  const steps: { value: number; helped: [id: Id, weight: number][] }[] = [];
  for (let before = Infinity; lost.size > 0; ) {
    if (lost.size === before) return undefined;
    before = lost.size;
    for (const [value, all] of uses) {
      const helped = all.filter(([id]) => lost.has(id));
      if (helped.length === 0 || helped.some(([, weight]) => weight * helped[0][1] < 0)) continue;
      steps.push({ value, helped });
      for (const [id] of helped) lost.delete(id);
    }
  }

  return ({ scaled, instance }) => {
    const { change } = scaled.model as View;
    const view = change ? open.inBasis(change) : open;
    const values = open.scales.values.map(
      (_, at) => instance.values[sources.has(at) ? (sources.get(at) ?? -1) : at] ?? 0,
    );
    const lifted = { gram: instance.gram, values };
    const slacks = view.slacks(lifted);
    for (const { value, helped } of steps.toReversed()) {
      const least = helped.reduce((most, [id, weight]) => Math.max(most, -slacks[id] / Math.abs(weight)), 0);
      values[value] = Math.sign(helped[0][1]) * ((1 + SPARE) * least + open.scales.values[value]);
      for (const [id, weight] of uses.get(value) ?? []) slacks[id] += weight * values[value];
    }
    return { view, instance: lifted };
  };
}
