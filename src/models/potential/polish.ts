// From a fit to an exact proof that a person would write: round constants, few inequalities and a short potential.
import type { RateCheck } from '../../../certificates/theorem/rate/check.js';
import type { RateProof } from '../../../certificates/theorem/rate/proof.js';
import { type Rational, roundTo, toDouble, ZERO } from '../../../language/numbers/rational.js';
import { fixing, single } from '../../engine/cone/cone.js';
import { exactPoint, lowest, pinned } from '../../engine/cone/points.js';
import { type Face, faceOf, interiorOf, type Tick } from '../../engine/cone/reduce.js';
import type { IntegerRow } from '../../engine/rounding/equations.js';
import { decimal, nearFraction } from '../../engine/rounding/fractions.js';
import type { Fit } from './fit.js';
import type { Values } from './identity.js';
import { checkRateWithGuard } from './magnification.js';
import type { RateProgram } from './program.js';
import { RATES } from './settings.js';

const zeros = (unknowns: readonly number[]): IntegerRow[] => unknowns.map((unknown) => single(unknown));

/** A number of about this many digits in all, as a fraction or a decimal, that is within `tolerance`. */
function shortNear(value: number, tolerance: number, digits: number): Rational | undefined {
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
    private readonly program: Pick<RateProgram, 'unit' | 'multipliers'>,
    public face: Face,
    private readonly report: Tick,
    /** Near the least ρ, an interior may be seen only in the units of the last one. */
    private readonly isThin: boolean,
  ) {}

  /** Fixes a coefficient of the bound at its best, if that is a short fraction, and else just short of that. */
  settle(unknown: number, side: 'up' | 'down', digits: number): void {
    const { unit } = this.program;
    const { face } = this;
    const sign = side === 'up' ? 1 : -1;
    const best = face.cone.has(unknown) && lowest(face, [[unknown, sign]], unit, this.tick)?.get(unknown);
    if (best === false || best === undefined) return;
    const typical = (face.interior.get(unknown) as number) / (face.interior.get(unit) as number);
    const isZero = best < RATES.near * Math.min(1, typical);
    const at = (value?: Rational): boolean => value !== undefined && this.narrow([fixing(unknown, value, unit)]);
    const rounded = (places: number): Rational =>
      roundTo(decimal(isZero ? typical / 10 ** places : best * (1 + sign * 10 ** -(places + 1))), places, side);
    if (at(isZero ? ZERO : shortNear(best, RATES.near * best, digits))) return;
    for (let places = digits; places > 0 && !at(rounded(places)); places--);
  }

  /** Makes each group zero that can be, until the work allowed for that is spent. */
  drop(groups: readonly (readonly number[])[]): void {
    this.work = 0;
    for (const group of groups) if (this.work < RATES.shortWork) this.narrow(zeros(group));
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
    const isIdle = ([unknown, size]: number[]): boolean => (least?.get(unknown) ?? 1) * scale < RATES.idle * size;
    if (sizes.some(isIdle)) this.narrow(zeros(sizes.filter(isIdle).map(([unknown]) => unknown)));
  }

  private readonly tick: Tick = (work) => {
    this.work += Math.max(work, RATES.leastWork);
    this.report(work);
  };

  private narrow(rows: readonly IntegerRow[]): boolean {
    const { cone } = this.face;
    const narrower = cone.with(rows);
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
