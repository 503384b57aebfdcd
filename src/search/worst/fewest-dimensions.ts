import { lowerRank } from '../../engine/low-rank.js';
import { gramOf, type Instance, type Realisation, realise } from '../../engine/model.js';
import { OPTIMAL_GAP } from '../../engine/settings.js';
import { MOST_TRIED_DIMENSIONS, rerun } from '../../models/table/realisation.js';
import type { TightBounds } from '../../models/table/tight-bounds.js';

/** The share of the bound that may be given up for fewer dimensions. */
const ALLOWED_LOSS = OPTIMAL_GAP / 10;

/** A run that attains the lower bound, in as few dimensions as could be found. */
export function fewestDimensions(bounds: TightBounds, instance: Instance, shouldStop: () => boolean): Realisation {
  const { program, lower } = bounds;
  const scaled = bounds.scaledModel();
  let best: Realisation | undefined;
  const accepts = (realisation: Realisation): boolean => {
    const run = rerun(program, realisation);
    const { measure, initial } = program.outcome(gramOf(run));
    if (measure / initial >= lower * (1 - ALLOWED_LOSS)) best = run;
    return best === run;
  };
  lowerRank({ scaled, instance, value: lower }, bounds.dual?.pairs ?? [], {
    accepts,
    most: MOST_TRIED_DIMENSIONS,
    shouldStop,
  });
  return best ?? rerun(program, realise(instance, scaled.scales.basis, 1e-17));
}
