// The best rate of one form, in doubles.
import { ONE, type Rational, toDouble } from '../../../language/numbers/rational.js';
import { lowest } from '../../engine/cone/points.js';
import { type Face, faceOf, interiorOf, type Tick } from '../../engine/cone/reduce.js';
import { decimal, nearFraction } from '../../engine/rounding/fractions.js';
import type { RateProgram } from './program.js';
import { RATES } from './settings.js';

/** Proofs that exist to the solver's accuracy. */
export interface Fit {
  readonly program: RateProgram;
  readonly face: Face;
  /** 1 for a sublinear rate. */
  readonly rho: Rational;
  /** ρ, or the c of a bound that tends to c/N^order. */
  readonly value: number;
  /** No ρ as low as this was found. */
  readonly floor?: number;
}

/** The least constant, if it is below `rival`. */
export function sublinearFit(program: RateProgram, rival: number, tick: Tick): Fit | undefined {
  const { unit, constant, degrees, reading } = program;
  const face = faceOf(program.coneAt(ONE), unit, tick);
  const least = face && lowest(face, [[constant, 1]], unit, tick);
  if (!least) return undefined;
  const value = (least.get(constant) ?? 0) / toDouble(reading.timing.growth) ** (degrees.weight - degrees.offset);
  return value < rival * (1 - RATES.gain) ? { program, face, rho: ONE, value } : undefined;
}

/** The least ρ, if it is below `rival`. A potential for one ρ serves for every larger one, so that can be bisected. */
export function linearFit(program: RateProgram, rival: number, tick: Tick): Fit | undefined {
  const first = rival < 1 ? rival - Math.max(2 * RATES.rhoWidth, RATES.shareOfRho * (1 - rival)) : RATES.slowest;
  if (first <= 0) return undefined;
  let rho = decimal(Number(first.toFixed(9)));
  const widest = faceOf(program.coneAt(rho), program.unit, tick);
  if (!widest) return undefined;
  let [face, floor, value] = [widest, 0, toDouble(rho)];
  while (value - floor > Math.min(RATES.rhoWidth, RATES.rhoShare * (1 - value))) {
    const middle = nearFraction((floor + value) / 2, (value - floor) / 16, Infinity) as Rational;
    const inside = interiorOf(program.coneAt(middle, widest.cone), face.interior, tick);
    if (inside) [face, rho, value] = [inside, middle, toDouble(middle)];
    else floor = toDouble(middle);
  }
  return { program, face, rho, value, floor };
}
