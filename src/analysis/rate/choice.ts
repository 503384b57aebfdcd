// The options that narrow the search for a rate.

import { MOST_HISTORY } from '../../../certificates/theorem/loop/parse.js';
import { ONE, type Rational, reduced } from '../../../language/numbers/rational.js';
import { BOOLEAN, misplaced, NUMBER, SCALAR } from '../../arguments.js';
import { option } from '../../controls.js';
import { describe, invalid } from '../../errors.js';
import { evaluate, exactValue, type Scalar } from '../../methods/scalar.js';
import { type Choice, ORDERS } from '../../search/rate/search.js';
import type { WatchOptions } from '../shared/watch.js';

/** What `rate` takes, and `sweep` and `optimize` take with it. */
export interface RateForms extends WatchOptions {
  /** Seek only C·ρ^N, c/N² or c/N. By default the strongest that holds is taken. */
  readonly order?: 'linear' | 2 | 1;
  /** How many earlier rounds the potential may speak of. By default 0 and 1 are tried, and then 2. */
  readonly history?: number;
  /** Prefer a short proof to a tight bound. */
  readonly simple?: boolean;
}

export const FORM_OPTIONS = { order: SCALAR, history: NUMBER, simple: BOOLEAN };

/** Where rates are compared by their ρ, it cannot be fixed. */
export const NO_RHO = misplaced('only rate itself takes a fixed rho, and a parameter of that name goes in set', {
  rho: [],
});

function rhoOf(given: Scalar): Rational {
  evaluate(given, 'rho');
  const { value, isRounded } = exactValue(given);
  if (isRounded) throw invalid(`rho must be a fraction or a decimal, and ${describe(given)} may be irrational`);
  if (value.sign <= 0 || value.minus(ONE).sign >= 0)
    throw invalid(`rho must be above 0 and below 1, not ${describe(given)}`);
  return reduced(value);
}

export function choiceOf({ order: given, history, simple, rho }: RateForms & { readonly rho?: Scalar }): Choice {
  const order = ORDERS.find((known) => String(known) === String(given));
  if (given !== undefined && !order) throw invalid(`the order must be linear, 1 or 2, not ${describe(given)}`);
  if (history !== undefined && !(Number.isInteger(history) && history >= 0 && history <= MOST_HISTORY))
    throw invalid(`the history must be a whole number from 0 to ${MOST_HISTORY}, not ${history}`);
  if (rho === undefined) return { order, history, isSimple: simple };
  if (order && order !== 'linear')
    throw invalid(
      `${option('rho')} is about a linear rate, and ${option('order', order)} asks for another; leave one out`,
    );
  if (simple)
    throw invalid(
      `${option('rho')} leaves one form of bound, so ${option('simple')} has no choice to make; leave one out`,
    );
  return { order, history, rho: rhoOf(rho) };
}
