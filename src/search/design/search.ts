import type { Candidate, Descent, Effort } from './descent.js';
import { FINE, ROUGH } from './settings.js';

export interface Plan {
  readonly first: readonly number[];
  /** A start far enough from `best` to lie in another basin. */
  next(best: Candidate): readonly number[];
  /** How many descents to make. */
  readonly count: number;
  /** Whether to make no more than those that came to these `ends`. */
  isSpent(ends: readonly Candidate[]): boolean;
}

/** Descends from the first start, and then from perturbations of the best end so far. The best is followed to its end. */
export function searchLocally<C extends Candidate>(
  descend: (start: readonly number[], effort: Effort) => Descent<C>,
  plan: Plan,
): Descent<C> {
  const { first, count } = plan;
  const isBetter = (a: C, b: C, { tolerance }: Effort): boolean => a.value + tolerance * Math.abs(a.value) < b.value;
  const ends: C[] = [];
  let best: C | undefined;
  for (let k = 0; k < count && count > 1 && !plan.isSpent(ends); k++) {
    const { end } = descend(best ? plan.next(best) : first, ROUGH);
    ends.push(end);
    // An end that is better only by chance is likely the same optimum, with what does not matter there scattered.
    if (!best || isBetter(end, best, ROUGH)) best = end;
  }
  const last = descend(best?.parameters ?? first, FINE);
  const [least] = ends.sort((a, b) => a.value - b.value || 0);
  return least && isBetter(least, last.end, FINE) ? descend(least.parameters, FINE) : last;
}
