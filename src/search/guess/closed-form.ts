// A closed form in N for some bounds. No guess is better than a wrong one, so it must be too simple to fit by chance.

import { polynomialOf } from '../../../certificates/theorem/rate/half-line.js';
import { Ratio } from '../../../language/algebra/ratio.js';
import { ONE, type Rational, toDouble } from '../../../language/numbers/rational.js';
import { nearFraction } from '../../engine/rounding/fractions.js';
import { expanded, fractionText, ratioText } from '../../models/potential/text.js';
import { type BoundAt, type Coefficients, type Degrees, fitAt, likelyRhos, polynomialAt, widthOf } from './fit.js';
import { GUESS } from './settings.js';

/** A conjecture, and no theorem. */
export interface Guess {
  /** An expression of the problem language in N. */
  readonly formula: string;
  /** The N that it was fitted to, and those at which it then proved right. */
  readonly fitted: readonly number[];
  readonly tested: readonly number[];
}

/** The fewest accurate points from which anything can be guessed. */
export const LEAST_POINTS = 1 + GUESS.heldOut.least;

export function isWithin(
  { top, bottom, rho }: Coefficients,
  { N, lower, upper }: BoundAt,
  share = GUESS.rounding,
): boolean {
  const value = (polynomialAt(top, N) / polynomialAt(bottom, N)) * rho ** N;
  const room = share * Math.abs(value);
  return !(value + room < lower || value - room > upper) && polynomialAt(bottom, N) !== 0;
}

/** Q ends positive, and has no root beyond its largest coefficient. */
function hasPole(bottom: readonly number[], from: number): boolean {
  const end = Math.max(from, ...bottom.map(Math.abs)) + 1;
  for (let N = from; N <= end; N++) if (polynomialAt(bottom, N) <= 0) return true;
  return false;
}

function textOf({ top, bottom }: Coefficients, rho: Rational): string {
  const ratio = new Ratio(polynomialOf(top.map(BigInt)), polynomialOf(bottom.map(BigInt)));
  const [above, below] = [ratio.top, ratio.bottom].map((part) => expanded(part, 'N'));
  const isPlain = /^\d+$/.test(above) && below.includes(' ');
  const [factor] = [ratioText(ratio, 'N'), ...(isPlain ? [`${above}/(${below})`] : [])].sort(
    (a, b) => a.length - b.length,
  );
  if (rho === ONE) return factor;
  const base = fractionText(rho);
  const power = `${base.includes('/') ? `(${base})` : base}^N`;
  const isSum = typeof ratio.bottom === 'bigint' && !factor.includes('(') && factor.includes(' ');
  if (/^1\/\d+$/.test(factor)) return power + factor.slice(1);
  return factor === '1' ? power : `${isSum ? `(${factor})` : factor}*${power}`;
}

/** The forms with so many free numbers, the likeliest first. */
function formsWith(count: number): (Degrees & { readonly isGeometric: boolean })[] {
  const ofDegree = (degree: number, isGeometric: boolean): (Degrees & { isGeometric: boolean })[] =>
    degree > GUESS.degrees[isGeometric ? 'geometric' : 'rational']
      ? []
      : Array.from({ length: degree + 1 }, (_, top) => ({ top, bottom: degree - top, isGeometric }));
  return [...ofDegree(count - 1, false), ...ofDegree(count - 2, true)];
}

/** Short fractions for ρ. It is often the square of one. */
const shortRhos = (samples: readonly BoundAt[], form: Degrees, height: number): Rational[] =>
  likelyRhos(samples, form).flatMap(({ rho, error }) => {
    const near = (value: number): Rational | undefined =>
      nearFraction(value, error * value, Math.min(height, Math.sqrt(GUESS.chance / error)));
    const root = near(Math.sqrt(rho));
    return [near(rho), root?.times(root)].filter(
      (own): own is Rational => own !== undefined && own.sign > 0 && own.minus(ONE).sign !== 0,
    );
  });

/** The fit's multiple with the least integers that lies within `all` the samples. */
function inIntegers(
  fitted: readonly BoundAt[],
  all: readonly BoundAt[],
  form: Degrees,
  rho: number,
  height: number,
): Coefficients | undefined {
  const fit = fitAt(fitted, form, rho);
  for (let multiple = 1; fit.volume * multiple ** (form.top + form.bottom + 2) <= GUESS.chance; multiple++) {
    const [top, bottom] = [fit.top, fit.bottom].map((part) => part.map((entry) => Math.round(multiple * entry)));
    if (![...top, ...bottom].every((entry) => Math.abs(entry) <= height)) break;
    const formula = { top, bottom, rho };
    if (top[form.top] !== 0 && all.every((sample) => isWithin(formula, sample)))
      return hasPole(bottom, all[0].N) ? undefined : formula;
  }
  return undefined;
}

/** It is fitted to the first `accurate` samples, and lies within the sides of `all`. Both are in the order of N. */
export function closedForm(accurate: readonly BoundAt[], all: readonly BoundAt[]): (Guess & Coefficients) | undefined {
  const { least, share } = GUESS.heldOut;
  const indices = accurate.map(({ N }) => N);
  const gaps = accurate.map((sample) => widthOf(sample) / Math.abs(sample.upper)).sort((a, b) => a - b);
  const height = Math.sqrt(GUESS.chance / gaps[gaps.length >> 1]);
  for (let count = 1; count + least <= accurate.length && formsWith(count).length > 0; count++) {
    const fitted = accurate.slice(
      0,
      Math.max(count, accurate.length - Math.max(least, Math.ceil(share * accurate.length))),
    );
    for (const form of formsWith(count)) {
      for (const rho of form.isGeometric ? shortRhos(fitted, form, height) : [ONE]) {
        const found = inIntegers(fitted, all, form, toDouble(rho), height);
        if (found)
          return {
            ...found,
            formula: textOf(found, rho),
            fitted: indices.slice(0, fitted.length),
            tested: indices.slice(fitted.length),
          };
      }
    }
  }
  return undefined;
}
