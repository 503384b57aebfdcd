// Multipliers that are short fractions, for a program whose objective has been lowered so that its bound is zero.

import { type Rational, roundTo, toText, ZERO } from '../../../language/numbers/rational.js';
import type { SdpProgress } from '../../../sdp/result.js';
import { solveSdp } from '../../../sdp/solve.js';
import type { Half } from '../findings.js';
import { addTerm, CONSTANT, type ExactEquation } from '../rounding/equations.js';
import { decimal, nearFraction } from '../rounding/fractions.js';
import { ScaledModel } from '../scaling.js';
import { SHORT } from '../settings.js';
import type { Checker } from './exact.js';
import { onHiddenFace } from './hidden-face.js';
import { multiplierRounder } from './round-multipliers.js';
import type { View } from './view.js';

const asFraction = (value: number, tolerance: number): Rational =>
  nearFraction(value, tolerance, 1e12) ?? decimal(value);

/** Sums of decimals stay short, where those of unlike fractions grow. */
function asDecimal(value: number, tolerance: number): Rational {
  const digits = Math.floor(Math.log10(Math.abs(value))) - Math.floor(Math.log10(2 * tolerance)) + 1;
  return digits > 0 ? roundTo(decimal(value), Math.min(17, digits), 'nearest') : ZERO;
}

/**
 * At the true worst case the multipliers have no room at all. Facial reduction finds the equations that pin them, among
 * them that the worst case's vectors are null vectors, and what is still free can then be rounded.
 */
export function shortUpper<Upper extends Half>(
  checker: Pick<Checker<Upper, unknown>, 'upper'>,
  start: View,
  shouldStop: () => boolean,
  checkpoint?: () => void,
): Upper | undefined {
  const level: ExactEquation = new Map();
  for (const id of [CONSTANT, ...start.face.ids]) addTerm(level, id, start.program.formula(id).form.constant);
  const view = onHiddenFace(start.on({ equations: [...start.face.equations, level] }), shouldStop);
  if (!view) return undefined;

  const scaled = new ScaledModel(view, view.scales);
  const rows = view.allIds.map((id) => scaled.row(id));
  const points: Float64Array[] = [];
  // A small cost on each multiplier keeps the centre from drifting away.
  const sdp = { ...scaled.sdp(rows), objective: rows.map(({ isFree }) => (isFree ? 0 : 1)) };
  const onProgress = ({ x, feasible }: SdpProgress): unknown => {
    if (feasible) points.push(x);
    return shouldStop() && 'stop';
  };
  solveSdp(sdp, { only: 'double', interior: 'primal', start: 1, onProgress });

  let best: { half: Upper; length: number } | undefined;
  const upper: typeof checker.upper = (multipliers, own) => {
    const length = [...multipliers.values()].reduce((sum, value) => sum + toText(value).length, 0);
    const half = own.sign <= 0 ? checker.upper(multipliers, own, checkpoint) : undefined;
    if (half && length < (best?.length ?? Infinity)) best = { half, length };
    return half;
  };
  const round = multiplierRounder({ upper }, scaled, rows, checkpoint);
  for (const x of new Set(SHORT.iterates.map((share) => points[Math.round(share * (points.length - 1))])))
    for (const shorten of [asFraction, asDecimal])
      SHORT.tolerances.some((tolerance) => x && round(x, (value, room) => shorten(value, tolerance * room)));
  return best?.half;
}
