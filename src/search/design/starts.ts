// Seeded starting points for the descents. They know nothing of any published steps.
import { uniformFloat64 } from 'pure-rand/distribution/uniformFloat64';
import { xoroshiro128plus } from 'pure-rand/generator/xoroshiro128plus';

/** Uniform in [0, 1). */
export type Random = () => number;

export function seeded(seed: number): Random {
  const generator = xoroshiro128plus(seed);
  generator.jump();
  return () => uniformFloat64(generator);
}

/** Each number moves by up to half its size, and one that is small beside its `unit` moves too. */
export const scattered = (random: Random, numbers: readonly number[], unit = 1): number[] =>
  numbers.map((own) => own + (random() - 0.5) * Math.max(0.3 * unit, Math.abs(own)));

/** A schedule's basins differ in where its long steps stand, so steps are moved, reversed or lengthened. */
export function rearranged(random: Random, schedule: readonly number[], unit = 1): number[] {
  const { length } = schedule;
  const place = (): number => Math.floor(random() * length);
  const [from, to] = [place(), place()].sort((a, b) => a - b);
  const steps = [...schedule];
  const choice = random();
  if (choice < 0.35 && from < to) steps.splice(from, to - from + 1, ...steps.slice(from, to + 1).reverse());
  else if (choice < 0.7 && from < to)
    steps.splice(place(), 0, ...steps.splice(random() < 0.5 ? from : to, random() < 0.5 ? 1 : 2));
  else steps[place()] = unit * (1 + length * random());
  return steps.map((h) => h * (1 + 0.05 * (random() - 0.5)));
}
