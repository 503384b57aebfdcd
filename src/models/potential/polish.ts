// From a fit to an exact proof that a person would write: round constants, few inequalities and a short potential.

import type { RateCheck } from '../../../certificates/theorem/rate/check.js';
import type { RateProof } from '../../../certificates/theorem/rate/proof.js';
import { toDouble } from '../../../language/numbers/rational.js';
import { exactPoint, pinned } from '../../engine/cone/points.js';
import { Polisher, shortNear } from '../../engine/cone/polish.js';
import { type Face, faceOf, type Tick } from '../../engine/cone/reduce.js';
import { decimal } from '../../engine/rounding/fractions.js';
import type { Fit } from './fit.js';
import type { Values } from './identity.js';
import { checkRateWithGuard } from './magnification.js';
import type { RateProgram } from './program.js';
import { RATES } from './settings.js';

/** The fit's ρ as a short fraction if it is one, and else as a decimal a little above. */
function roundRho(fit: Fit, tick: Tick): Pick<Fit, 'rho' | 'face'> {
  const { program, value, floor } = fit;
  if (floor === undefined) return fit;
  const width = value - floor;
  const short = shortNear((floor + value) / 2, width, RATES.digits);
  const tight = short?.sign && faceOf(program.coneAt(short), program.unit, tick);
  if (tight) return { rho: short, face: tight };
  const places = Math.max(5, Math.ceil(-Math.log10(1 - value)) + 2);
  // Very near the least ρ the cone is too thin to find an interior in, or the factor before ρ^N is huge.
  for (const units of RATES.rhoMargins) {
    const rho = decimal((Math.ceil((value + width) * 10 ** places) + units) / 10 ** places);
    const face = toDouble(rho) < 1 && faceOf(program.coneAt(rho, fit.face.cone), program.unit, tick);
    if (face) return { rho, face };
  }
  return fit;
}

/** Gives `keep` the verdict on the shortest proof that the checker accepts, if any. It does so even if `tick` throws. */
export function prove(
  fit: Fit,
  problem: RateProof['problem'],
  tick: Tick,
  checkpoint: () => void,
  keep: (checked: RateCheck) => void,
): void {
  const { program } = fit;
  const { rho, face } = roundRho(fit, tick);
  const polisher = new Polisher(program, face, tick, fit.floor !== undefined);
  const fallbacks = [face];
  try {
    polisher.settle(program.constant, 'up', RATES.digits);
    fallbacks.unshift(polisher.face);
    polisher.drop(program.potential.toReversed());
    for (const unknown of program.offset.slice(0, -1).reverse()) polisher.settle(unknown, 'up', RATES.lowerDigits);
    for (const unknown of program.weight.slice(0, -1).reverse()) polisher.settle(unknown, 'down', RATES.lowerDigits);
    fallbacks.unshift(polisher.face);
    polisher.thin();
    polisher.drop(program.multipliers);
    fallbacks.unshift(polisher.face);
    for (const read of [program.potential, program.multipliers])
      polisher.face = pinned(polisher.face, read.flat(), program.unit, tick);
  } finally {
    const checked = rounded(program, new Set([polisher.face, ...fallbacks]), (values) =>
      checkRateWithGuard(program.write(problem, rho, values), checkpoint),
    );
    if (checked) keep(checked);
  }
}

function rounded(
  program: RateProgram,
  faces: Iterable<Face>,
  judge: (values: Values) => RateCheck,
): RateCheck | undefined {
  for (const narrowest of faces) {
    const checked = exactPoint(narrowest, program.unit, (values) => {
      const verdict = judge(values);
      return verdict.valid ? verdict : undefined;
    });
    if (checked) return checked;
  }
  return undefined;
}
