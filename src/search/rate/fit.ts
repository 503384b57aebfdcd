// The best bound of one form, in doubles.

import { withU } from '../../../certificates/theorem/rate/half-line.js';
import { leading } from '../../../language/algebra/polynomial.js';
import { Ratio } from '../../../language/algebra/ratio.js';
import { ONE, type Rational, toDouble, ZERO } from '../../../language/numbers/rational.js';
import type { SparseVector } from '../../../sdp/problem.js';
import { lowest } from '../../engine/cone/points.js';
import type { Face, Tick } from '../../engine/cone/reduce.js';
import { faceOf, interiorOf } from '../../engine/cone/reduce.js';
import type { Point } from '../../engine/cone/scaled.js';
import type { IntegerRow } from '../../engine/rounding/equations.js';
import { decimal, likelyFraction, nearFraction } from '../../engine/rounding/fractions.js';
import { memoised } from '../../memoised.js';
import type { ClaimProgram } from '../../models/claim/program.js';
import { RATES } from './settings.js';

/** Proofs that exist to the solver's accuracy. */
export interface Fit {
  readonly program: ClaimProgram;
  readonly face: Face;
  /** 1 for a bound with no power. */
  readonly rho: Rational;
  /** ρ, the c of a bound that tends to c/N^order, or the value at N = `RATES.horizon` of one with a floor. */
  readonly value: number;
  /** The bound at N = `RATES.early`, which settles a tie. */
  readonly early?: () => number;
  /** No ρ as low as this was found. */
  readonly below?: number;
}

/**
 * The least constant, if it is below `rival`'s, or as low with a bound that is lower early on. `atN` gives a term of
 * the weight or the offset as a function of N.
 */
export function sublinearFit(
  program: ClaimProgram,
  atN: (term: Ratio) => Ratio,
  rival: Pick<Fit, 'value' | 'early'>,
  tick: Tick,
): Fit | undefined {
  const { offset, weight, unit } = program;
  const [[constant, top], [, bottom]] = [offset[offset.length - 1], weight[weight.length - 1]];
  const face = faceOf(program.coneAt(), unit, tick);
  const least = face && lowest(face, [[constant, 1]], unit, tick);
  if (!least) return undefined;
  const limit = atN(top).over(atN(bottom));
  const value = ((least.get(constant) ?? 0) * Number(leading(limit.top))) / Number(leading(limit.bottom));
  const early = memoised<void, number>(() => {
    const [O, W] = [offset, weight].map((all) =>
      all.map(
        ([unknown, term]) => [unknown, toDouble(withU(atN(term), Ratio.of(RATES.early))?.constant ?? ZERO)] as const,
      ),
    );
    const ratioAt = (point: Point): number =>
      [O, W]
        .map((all) => all.reduce((sum, [unknown, size]) => sum + size * (point.get(unknown) ?? 0), 0))
        .reduce((a, b) => a / b);
    const first = ratioAt(least);
    // One step of Dinkelbach's method, with the constant weighted so that it stays at its least.
    const cost = [
      ...O.map(([unknown, size]) => [unknown, size * (unknown === constant ? RATES.horizon : 1)] as const),
      ...W.map(([unknown, size]) => [unknown, -first * size] as const),
    ];
    return Math.min(first, ratioAt(lowest(face, cost, unit, tick) ?? least));
  });
  const isBetter =
    value < rival.value * (1 - RATES.gain) ||
    (value < rival.value * (1 + RATES.tie) && rival.early && early() < rival.early() * (1 - 2 * RATES.gain));
  return isBetter ? { program, face, rho: ONE, value, early } : undefined;
}

/** The least ρ, if it is below `rival`. A potential for one ρ serves for every larger one, so that can be bisected. */
export function linearFit(program: ClaimProgram, rival: number, tick: Tick): Fit | undefined {
  const first = rival < 1 ? rival - Math.max(2 * RATES.rhoWidth, RATES.shareOfRho * (1 - rival)) : RATES.slowest;
  if (first <= 0) return undefined;
  let rho = decimal(Number(first.toFixed(9)));
  const widest = faceOf(program.coneAt(rho), program.unit, tick);
  if (!widest) return undefined;
  let [face, below, value] = [widest, 0, toDouble(rho)];
  while (value - below > Math.min(RATES.rhoWidth, RATES.rhoShare * (1 - value))) {
    const middle = nearFraction((below + value) / 2, (value - below) / 16, Infinity) as Rational;
    const inside = interiorOf(program.coneAt(middle, widest.cone), face.interior, tick);
    if (inside) [face, rho, value] = [inside, middle, toDouble(middle)];
    else below = toDouble(middle);
  }
  return { program, face, rho, value, below };
}

/** The least Σ weight·unknown at this ρ, if there is a proof at all. */
export function leastAt(
  program: ClaimProgram,
  rho: Rational,
  cost: SparseVector,
  tick: Tick,
  rows: readonly IntegerRow[] = [],
): (Fit & { readonly point: Point }) | undefined {
  const face = faceOf(program.coneAt(rho).with(rows), program.unit, tick);
  const point = face && lowest(face, cost, program.unit, tick);
  return (
    point && {
      program,
      face,
      rho,
      point,
      value: cost.reduce((all, [unknown, weight]) => all + weight * (point.get(unknown) ?? 0), 0),
    }
  );
}

/** Short fractions, and squares of such, that a bisection may have missed by `miss`. The least comes first. */
export function fractionsNear(value: number, miss: number): Rational[] {
  const [plain, root] = [value, Math.sqrt(value)].map((own) => likelyFraction(decimal(own), miss, RATES.chance));
  const all = [plain, root?.times(root)].flatMap((fraction) =>
    fraction && fraction.sign > 0 && toDouble(fraction) < Math.min(1, value + RATES.rhoWidth) ? fraction : [],
  );
  return all.sort((a, b) => a.minus(b).sign);
}

/** The fit at each ρ that is fit to print: the true one if that is a short fraction, and then decimals a little above. */
export function* roundedRhos(fit: Fit, tick: Tick): Generator<Fit> {
  const { program, value, below } = fit;
  if (below === undefined) {
    yield fit;
    return;
  }
  const shorts = new Map(
    RATES.rhoMisses
      .toReversed()
      .flatMap((miss) => fractionsNear(value, miss))
      .map((rho) => [toDouble(rho), rho]),
  );
  const places = Math.max(5, Math.ceil(-Math.log10(1 - value)) + 2);
  const decimals = RATES.rhoMargins.map((units) =>
    decimal((Math.ceil((2 * value - below) * 10 ** places) + units) / 10 ** places),
  );
  for (const rho of [...shorts.values(), ...decimals].filter((own) => toDouble(own) < 1)) {
    const face = faceOf(program.coneAt(rho, decimals.includes(rho) ? fit.face.cone : undefined), program.unit, tick);
    if (face) yield { ...fit, rho, face };
  }
}
