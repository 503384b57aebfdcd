// A test of a local optimum that takes no derivative on trust.
import { type Descent, descend } from '../../search/design/descent.js';
import { FINE } from '../../search/design/settings.js';
import { POLL } from '../../search/tuning/settings.js';
import type { ProblemCandidate, ProblemLandscape } from './landscape.js';

/** The best point to one side along an axis. It looks on while the bound falls, and far on while it stays level. */
function bestAlong(landscape: ProblemLandscape, here: ProblemCandidate, p: number, side: number): ProblemCandidate {
  const { parameters } = here;
  const unit = landscape.unitsAt(parameters)[p];
  const [low, high] = landscape.ranges[p];
  let [best, last] = [here, parameters[p]];
  for (let move = POLL.share * unit; !landscape.shouldStop(); move *= best === here ? POLL.level : 2) {
    const moved = Math.max(low, Math.min(high, parameters[p] + side * move));
    if (moved === last) break;
    last = moved;
    const noise = POLL.gain * Math.abs(best.value) + landscape.noiseAt(best);
    const trial = landscape.evaluate(parameters.with(p, moved), POLL.gain / 10, { ...best, value: best.value + noise });
    if (trial.value < best.value - noise) best = trial;
    else if (best !== here || trial.value > best.value + noise) break;
    if (best !== here && move >= unit) break;
  }
  return best;
}

function betterNeighbour(landscape: ProblemLandscape, here: ProblemCandidate): ProblemCandidate | undefined {
  const { length } = here.parameters;
  for (let p = 0; p < length; p += Math.ceil(length / POLL.numbers)) {
    for (const side of [1, -1]) {
      const best = bestAlong(landscape, here, p, side);
      if (best !== here) return best;
    }
  }
  return undefined;
}

/** Goes on with a descent for as long as a neighbour of its end is better. */
export function confirmed(landscape: ProblemLandscape, given: Descent<ProblemCandidate>): Descent<ProblemCandidate> {
  let descent = given;
  for (let round = 0; round < POLL.rounds && descent.end.value < Infinity; round++) {
    const better = betterNeighbour(landscape, descent.end);
    if (!better) return descent;
    landscape.record(better);
    descent = descend(landscape, better.parameters, FINE);
  }
  return { ...descent, converged: false };
}
