// Narrows a face towards a point that a person would write down: round numbers, and few that are not zero.

import { type Rational, roundTo, ZERO } from '../../../language/numbers/rational.js';
import type { IntegerRow } from '../rounding/equations.js';
import { decimal, nearFraction } from '../rounding/fractions.js';
import { POLISH } from '../settings.js';
import { fixing, single } from './cone.js';
import { lowest } from './points.js';
import type { Face, Tick } from './reduce.js';
import { faceOf, interiorOf } from './reduce.js';

const zeros = (unknowns: readonly number[]): IntegerRow[] => unknowns.map((unknown) => single(unknown));

/** A number of about this many digits in all, as a fraction or a decimal, that is within `tolerance`. */
export function shortNear(value: number, tolerance: number, digits: number): Rational | undefined {
  const rounded = Number(value.toPrecision(digits));
  return (
    nearFraction(value, tolerance, Math.sqrt(10 ** digits / Math.max(value, 1 / value)) * Math.max(1, 1 / value)) ??
    (Math.abs(rounded - value) <= tolerance ? decimal(rounded) : undefined)
  );
}

/** Each step narrows the face, and one that fails changes nothing. */
export class Polisher {
  private work = 0;

  constructor(
    private readonly program: { readonly unit: number; readonly multipliers: readonly (readonly number[])[] },
    public face: Face,
    private readonly report: Tick,
    /** Near the least ρ, an interior may be seen only in the units of the last one. */
    private readonly isThin: boolean,
  ) {}

  /** Fixes an unknown at its best, if that is a short fraction, and else just short of that. It gives the value. */
  settle(unknown: number, side: 'up' | 'down', digits: number): Rational {
    const { unit } = this.program;
    const { face } = this;
    if (!face.cone.has(unknown)) return ZERO;
    const sign = side === 'up' ? 1 : -1;
    const typical = (face.interior.get(unknown) as number) / (face.interior.get(unit) as number);
    const best = lowest(face, [[unknown, sign]], unit, this.tick)?.get(unknown) ?? typical;
    const isZero = best < POLISH.near * Math.min(1, typical);
    const rounded = (places: number): Rational =>
      roundTo(decimal(isZero ? typical / 10 ** places : best * (1 + sign * 10 ** -(places + 1))), places, side);
    const values = [
      isZero ? ZERO : shortNear(best, POLISH.near * best, digits),
      ...Array.from({ length: digits }, (_, less) => rounded(digits - less)),
    ];
    return (
      values.find((value) => value && this.narrow([fixing(unknown, value, unit)])) ??
      roundTo(decimal(typical), digits, side)
    );
  }

  /** Makes each group zero that can be, until the work allowed for that is spent. */
  drop(groups: readonly (readonly number[])[]): void {
    this.work = 0;
    for (const group of groups) if (this.work < POLISH.shortWork) this.narrow(zeros(group));
  }

  /** Leaves out the multipliers that a least weighted sum of them does not need. */
  thin(): void {
    const { multipliers, unit } = this.program;
    const { face } = this;
    const sizes = multipliers
      .flat()
      .flatMap((unknown) => (face.cone.has(unknown) ? [[unknown, face.interior.get(unknown) as number]] : []));
    const least = lowest(
      face,
      sizes.map(([unknown, size]) => [unknown, 1 / size]),
      unit,
      this.tick,
    );
    const scale = face.interior.get(unit) as number;
    const isIdle = ([unknown, size]: number[]): boolean => (least?.get(unknown) ?? 1) * scale < POLISH.idle * size;
    if (sizes.some(isIdle)) this.narrow(zeros(sizes.filter(isIdle).map(([unknown]) => unknown)));
  }

  private readonly tick: Tick = (work) => {
    this.work += Math.max(work, POLISH.leastWork);
    this.report(work);
  };

  narrow(rows: readonly IntegerRow[]): boolean {
    const { cone } = this.face;
    const narrower = cone.with(rows);
    this.work += POLISH.exactWork * cone.equations.length ** 2;
    if (narrower.solved.length === cone.solved.length && narrower.equations.length === cone.equations.length)
      return true;
    const face =
      faceOf(narrower, this.program.unit, this.tick) ??
      (this.isThin && narrower.has(this.program.unit)
        ? interiorOf(narrower, this.face.interior, this.tick)
        : undefined);
    this.face = face ?? this.face;
    return face !== undefined;
  }
}
