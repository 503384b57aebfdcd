// Looks for the shapes on which a problem's objective is largest: on a grid, then by golden section.

import { Rational, toDouble } from '../../../../language/numbers/rational.js';
import { convergents } from '../../../engine/rounding/fractions.js';
import { type Arithmetic, PARAMETER_ROUNDING } from './arithmetic.js';
import type { Plan } from './plan.js';
import { type Outcome, runnerOf } from './runner.js';
import { type Family, familiesOf, type Shape } from './shapes.js';

/** A family and its parameter for each member, and the point that starts at 1. */
export interface Choice {
  readonly families: readonly Family[];
  readonly parameters: readonly number[];
  readonly start: number;
}

type Trial = Choice & { readonly value: number };

const MOST_MIXES = 48;
const MOST_STARTS = 3;
const MOST_PEAKS = 3;
const MOST_ROUNDS = 4;
const GOLDEN = (Math.sqrt(5) - 1) / 2;
/** The share of the value that is not worth a longer search or a longer fraction. */
const SLACK = 1e-10;

const isWorse = (a: Trial, b: Trial): boolean => a.value - SLACK * Math.abs(a.value) > b.value;

/** The ways to give each member a family: all of them, or if those are too many, the same place in each member's list. */
export function mixesOf({ program: { members, unknowns }, equations }: Plan): Family[][] {
  const travels = equations.slice(-4).map(({ x: { numerators, denominator } }) => {
    let sum = 0n;
    numerators.forEach((weight, unknown) => {
      if (unknowns.vectors[unknown].group !== 'point') sum += weight < 0n ? -weight : weight;
    });
    return toDouble(new Rational(sum, denominator));
  });
  const travel = Math.max(0, ...travels) || 1;
  const gains = [1 / (16 * travel), (4 * equations.length) / travel] as const;
  const hasKink = members.some(({ kind }) => kind.hasRestrictedDomain);
  // A constant beyond the range of doubles leaves no grid.
  const lists = members.map((member) =>
    familiesOf(member, { gains, isAlone: members.length === 1, hasKink }).filter(
      ({ grid }) => grid.length > 0 && grid.every(Number.isFinite),
    ),
  );
  if (lists.some((list) => list.length === 0)) return [];
  if (lists.reduce((count, list) => count * list.length, 1) <= MOST_MIXES)
    return lists.reduce<Family[][]>((mixes, list) => mixes.flatMap((mix) => list.map((next) => [...mix, next])), [[]]);
  const longest = lists.reduce((a, b) => (b.length > a.length ? b : a));
  return longest.map((_, k) => lists.map((list) => list[k] ?? list[0]));
}

export function outcomesOf<T>(F: Arithmetic<T>, plan: Plan): (choice: Choice) => Outcome<T> | undefined {
  const run = runnerOf(F, plan);
  const made = new Map<Family, (parameter: T) => Shape<T>>();
  return ({ families, parameters, start }) =>
    run(
      families.map((family, k) => {
        const shapeAt = made.get(family) ?? family.shapes(F);
        made.set(family, shapeAt);
        return shapeAt(F.parameter(parameters[k]));
      }),
      start,
    );
}

export function search<T>(F: Arithmetic<T>, plan: Plan, mixes: Family[][], checkpoint?: () => void): Trial | undefined {
  const outcomeOf = outcomesOf(F, plan);
  function trial(families: readonly Family[], parameters: readonly number[], start: number): Trial {
    checkpoint?.();
    const outcome = outcomeOf({ families, parameters, start });
    const value = outcome ? F.toDouble(outcome.value) : Number.NaN;
    return { families, parameters, start, value: Number.isFinite(value) ? value : -Infinity };
  }
  const moved = ({ families, parameters, start }: Choice, k: number, t: number): Trial =>
    trial(
      families,
      parameters.map((old, at) => (at === k ? t : old)),
      start,
    );

  /** The peaks along the grid of one parameter, highest first. */
  function scan(from: Choice, k: number): Trial[] {
    const trials = from.families[k].grid.map((t) => moved(from, k, t));
    return trials
      .filter(({ value }, at) => !(trials[at - 1]?.value >= value || trials[at + 1]?.value > value))
      .sort((a, b) => b.value - a.value || 0);
  }

  function climb(from: Trial, k: number): Trial {
    const { grid } = from.families[k];
    const t = from.parameters[k];
    let [low, high] = [grid.filter((other) => other < t).pop() ?? t, grid.find((other) => other > t) ?? t];
    // Towards 0 the run stops moving, and its differences drown in rounding.
    if (low === 0) low = t / 1024;
    // A peak at an end of the grid usually lies at that very end.
    if ((low === t || high === t) && moved(from, k, t + 1e-6 * (low + high - 2 * t)).value <= from.value) return from;
    let best = from;
    for (let [atLow, atHigh] = [-Infinity, -Infinity]; high - low > 1e-13 * grid[1] + 1e-12 * high; ) {
      if (best.value - Math.min(atLow, atHigh) <= (SLACK / 10) * Math.abs(best.value)) break;
      const middle = best.parameters[k];
      const isUp = high - middle > middle - low;
      const probe = moved(best, k, middle + (1 - GOLDEN) * ((isUp ? high : low) - middle));
      const isBetter = probe.value > best.value;
      const end = isBetter ? best : probe;
      if (isUp === isBetter) [low, atLow] = [end.parameters[k], end.value];
      else [high, atHigh] = [end.parameters[k], end.value];
      if (isBetter) best = probe;
    }
    return best;
  }

  const freeIn = ({ families }: Choice): number[] => [...families.keys()].filter((k) => families[k].grid.length > 1);
  const peaks = plan.starts.slice(0, MOST_STARTS).flatMap((start) =>
    mixes.flatMap((families) => {
      const first = trial(
        families,
        families.map(({ grid }) => grid[grid.length >> 1]),
        start,
      );
      const free = freeIn(first);
      return (free.length > 1 ? [...free, free[0]] : free).reduce(([best], k) => scan(best, k), [first]);
    }),
  );
  const [worst] = peaks
    .filter(({ value }) => value > -Infinity)
    .sort((a, b) => b.value - a.value)
    .filter((peak, at, all) => at === 0 || isWorse(all[at - 1], peak) || peak.families !== all[at - 1].families)
    .slice(0, MOST_PEAKS)
    .map((peak) => {
      const free = freeIn(peak);
      let best = peak;
      for (let round = 0; round < MOST_ROUNDS; round++) {
        const before = best;
        best = free.reduce(climb, best);
        if (free.length < 2 || !isWorse(best, before)) break;
      }
      return best;
    })
    .sort((a, b) => Number(isWorse(b, a)) - Number(isWorse(a, b)));
  // Short parameters keep the run's fractions short, and often make its value the exact worst case.
  return (
    worst &&
    freeIn(worst).reduce((best, k) => {
      const { grid } = best.families[k];
      for (const t of convergents(best.parameters[k], PARAMETER_ROUNDING * best.parameters[k]).map(toDouble)) {
        const short = t >= grid[0] && t <= grid[grid.length - 1] ? moved(best, k, t) : undefined;
        if (short && !isWorse(worst, short)) return short;
      }
      return best;
    }, worst)
  );
}
