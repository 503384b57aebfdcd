// A worst case to so many digits that exact numbers can be read from it.
import { ONE, type Rational } from '../../../language/numbers/rational.js';
import { reduceFully } from '../../../sdp/presolve/presolve.js';
import { fitsWidePrecision, solveSdp } from '../../../sdp/solve.js';
import type { Instance } from '../../engine/model.js';
import { withKernel } from '../../engine/program/faces.js';
import { withNulls } from '../../engine/program/matrix-conditions.js';
import { type Direction, type Face, pivotOf, type View } from '../../engine/program/view.js';
import { decimal, likelyFraction } from '../../engine/rounding/fractions.js';
import { ScaledModel } from '../../engine/scaling.js';
import { type Nulls, refined } from './refine.js';
import { SIMPLE } from './settings.js';

export interface Fine {
  readonly view: View;
  /** It is in the middle of all worst cases, so what is zero there is zero in them all. */
  readonly instance: Instance;
  /** The value, if that seems to be a fraction. */
  readonly constant?: Rational;
  /** An exact basis of what the worst case's Gram matrix sends to zero. */
  readonly nulls?: readonly Direction[];
  /** The face of the multipliers that prove the value exactly: they vanish on the worst case. */
  readonly vanishing?: Partial<Face>;
}

const read = (value: Rational, error: number): Rational | undefined =>
  likelyFraction(value, SIMPLE.fine.margin * error, SIMPLE.fine.chance);

export function fineOn(view: View, shouldStop: () => boolean): Fine | undefined {
  const scaled = new ScaledModel(view, view.scales);
  const rows = [...view.face.ids, view.radiusId].map((id) => scaled.row(id));
  const sdp = scaled.sdp(rows);
  if (view.face.ids.length > SIMPLE.fine.conditions || !fitsWidePrecision(sdp) || shouldStop()) return undefined;
  const onProgress = (): unknown => shouldStop() && 'stop';
  const result = solveSdp(sdp, { only: 'wide', prepare: reduceFully, tolerance: SIMPLE.fine.gap, onProgress });
  if (result.status !== 'optimal') return undefined;
  const optimum = refined(scaled, rows, result.point, shouldStop);
  const instance = scaled.instance(result.point);
  // Newton's method gains nothing at a degenerate solution, where the solver's own digits must do.
  if (!optimum || optimum.error > SIMPLE.fine.noise) {
    const value = scaled.unscaled(result.value);
    const error = Math.abs(value - scaled.unscaled(result.dualValue)) + SIMPLE.fine.noise * Math.abs(value);
    return { view, instance, constant: likelyFraction(decimal(value), error, SIMPLE.chance) };
  }
  const { face, scales } = view;
  const [gram, ...matrices] = [
    spacesOf(optimum.nulls[0], face.directions.map(pivotOf), scales.basis, optimum.error),
    ...scaled.roots.map((roots, b) => spacesOf(optimum.nulls[b + 1], [...roots.keys()], roots, optimum.error)),
  ];
  return {
    view,
    instance,
    constant: read(optimum.value, optimum.error * scales.objective),
    nulls: gram?.nulls,
    vanishing: gram && {
      ...withKernel(face, gram.range),
      ...withNulls(
        face,
        matrices.map((spaces) => spaces?.range ?? []),
      ),
      ids: optimum.tight,
    },
  };
}

/** Exact bases of the space that a matrix spans, and of the one that it sends to zero. `names` are those of its rows. */
function spacesOf(
  rough: Nulls,
  names: readonly number[],
  units: ArrayLike<number>,
  error: number,
): Record<'range' | 'nulls', Direction[]> | undefined {
  const spaceOf = (places: readonly number[]): Map<number, Map<number, Rational>> =>
    new Map(places.map((place) => [place, new Map([[names[place], ONE]])]));
  const nulls = spaceOf(rough.map(({ own }) => own));
  const range = spaceOf([...names.keys()].filter((place) => !nulls.has(place)));
  for (const { own, entries } of rough)
    for (const [pivot, value] of entries) {
      const fraction = read(value, (error * units[own]) / units[pivot]);
      if (!fraction) return undefined;
      if (fraction.sign === 0) continue;
      nulls.get(own)?.set(names[pivot], fraction);
      range.get(pivot)?.set(names[own], fraction.negated());
    }
  return { range: [...range.values()], nulls: [...nulls.values()] };
}
