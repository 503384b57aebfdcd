import type { Id } from '../../engine/model.js';
import type { Interval, Linearisation, Proposal } from './linearised.js';
import { ACCURACY, RADIUS, TO_THE_END, TRUST, WALL } from './settings.js';
import { admittedShare, between, wallsNear } from './walls.js';

/** Parameters and their bound, which is infinite at a bad point. */
export interface Candidate {
  readonly parameters: readonly number[];
  readonly value: number;
  /** Whether it is bad for certain, as where the worst case is unbounded, and not for want of accuracy. */
  readonly isBeyond?: boolean;
}

/** What a search needs to know of its surroundings. */
export interface Landscape<C extends Candidate> {
  /** The size by which moves of each parameter are measured there. */
  unitsAt(parameters: readonly number[]): number[];
  readonly ranges?: readonly Interval[];
  /** Whether there is a problem to solve there. It costs no solve. */
  admits?(parameters: readonly number[]): boolean;
  /** Where to begin in place of `start`, if the program has no derivative there. */
  regular(start: readonly number[]): readonly number[];
  /** A trial is told where it comes `from`. For one that is no better, any value above that will do. */
  evaluate(parameters: readonly number[], accuracy: number, from?: C, ids?: readonly Id[]): C;
  linearise(here: C): Linearisation | undefined;
  /** The gain that counts as none there, whatever the tolerance. */
  noiseAt?(here: C): number;
  /** Told of each candidate that a descent moves to. */
  record(candidate: C): void;
  shouldStop(): boolean;
}

export interface Effort {
  /** The relative gain below which a descent ends. */
  readonly tolerance: number;
  readonly steps: number;
}

export interface Descent<C> {
  readonly end: C;
  readonly converged: boolean;
}

/**
 * A trust-region descent on the linearised SDP. It has `converged` when the model sees no gain above the tolerance, or
 * when no step is short enough to be trusted, unless it was bad points that made the steps so short.
 */
export function descend<C extends Candidate>(
  landscape: Landscape<C>,
  start: readonly number[],
  { tolerance, steps }: Effort,
): Descent<C> {
  const accuracy = Math.max(ACCURACY.best, tolerance / ACCURACY.margin);
  const shouldStop = (): boolean => landscape.shouldStop();
  let here = landscape.evaluate(landscape.regular(start), accuracy);
  landscape.record(here);
  let radius = RADIUS.first;
  let model: Linearisation | undefined;
  let isBlocked = false;
  for (let step = 0; step < steps && here.value < Infinity && !shouldStop(); step++) {
    const { parameters, value } = here;
    model ??= landscape.linearise(here);
    const next = model && stepFrom(landscape, parameters, model, boxAt(landscape, parameters, radius), accuracy);
    if (!next) break;
    const expected = value - next.predicted;
    const least = Math.max(tolerance * Math.abs(value), landscape.noiseAt?.(here) ?? 0);
    if (expected <= least || radius < RADIUS.least) return { end: here, converged: !isBlocked };

    const trial = landscape.evaluate(next.target, accuracy, here, next.ids);
    const achieved = (value - trial.value) / expected;
    // With one parameter, the edge of the bad points is an optimum. With more, the bound may fall along it.
    isBlocked = next.isCutShort || (trial.value === Infinity && !(trial.isBeyond && parameters.length === 1));
    if (achieved > 0) {
      [here, model] = [trial, undefined];
      landscape.record(here);
    }
    if (achieved > TRUST.good) radius = Math.min(RADIUS.most, 2 * radius);
    else if (!(achieved > TRUST.poor)) radius /= TRUST.shrinking;
  }
  return { end: here, converged: false };
}

/** How far each parameter may move, within the trust region and its range. */
const boxAt = <C extends Candidate>(
  landscape: Landscape<C>,
  parameters: readonly number[],
  radius: number,
): Interval[] =>
  landscape.unitsAt(parameters).map((unit, p) => {
    const [low, high] = (landscape.ranges?.[p] ?? [-Infinity, Infinity]).map(
      (end) => TO_THE_END * (end - parameters[p]),
    );
    return [Math.min(0, Math.max(-radius * unit, low)), Math.max(0, Math.min(radius * unit, high))];
  });

/** The model's best move that the landscape admits. It `isCutShort` if the walls were not where they seemed to be. */
function stepFrom<C extends Candidate>(
  landscape: Landscape<C>,
  here: readonly number[],
  model: Linearisation,
  box: readonly Interval[],
  accuracy: number,
): (Proposal & { target: readonly number[]; isCutShort: boolean }) | undefined {
  const admits = (parameters: readonly number[]): boolean => landscape.admits?.(parameters) ?? true;
  const shouldStop = (): boolean => landscape.shouldStop();
  const targetOf = ({ move }: Proposal): number[] => here.map((own, p) => own + move[p]);
  const free = model.propose({ box }, accuracy, shouldStop);
  if (!free || admits(targetOf(free))) return free && { ...free, target: targetOf(free), isCutShort: false };
  const walls = wallsNear(admits, here, targetOf(free), box);
  const held = model.propose(walls, accuracy, shouldStop);
  if (!held) return undefined;
  const share = admittedShare(admits, walls.base, targetOf(held));
  return { ...held, target: between(walls.base, targetOf(held), share), isCutShort: share < WALL.cutShort };
}
