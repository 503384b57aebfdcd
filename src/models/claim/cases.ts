// Splits a domain until the file has one meaning on each part, and names the hypothesis that is missing if it has none.

import type { Setting } from '../../../certificates/theorem/claim/setting.js';
import type { SignSet } from '../../../certificates/theorem/claim/signs.js';
import { ANY_SIGN, both } from '../../../certificates/theorem/claim/signs.js';
import { directOf } from '../../../certificates/theorem/claim/stages.js';
import { Ratio } from '../../../language/algebra/ratio.js';
import { UndecidedSign } from '../../../language/algebra/symbolic.js';
import { expandedText } from '../../../language/algebra/text.js';
import { LanguageError, Unsure } from '../../../language/errors.js';
import type { Tick } from '../../engine/cone/reduce.js';
import type { DirectReading } from './question.js';
import { afresh, ClaimReader, isOfSymbols } from './reading.js';
import { CLAIMS } from './settings.js';
import { comparisonText, factorsOf } from './signs/factors.js';
import { Prover } from './signs/prover.js';

/** The file, or the claim, has no meaning on part of the domain. */
export class MissingHypothesis extends LanguageError {
  constructor(
    /** It leaves that part out. */
    readonly condition: string,
    readonly part: 'file' | 'claim',
    /** Whether the file assumes it on a line of its own. */
    readonly isAssumed: boolean,
    { message, place }: LanguageError,
  ) {
    super('invalid', `the conditions are not shown to give ${condition}, and without that: ${message}`, place);
  }
}

export type Plan = { readonly setting: Setting } & (
  | { readonly cases: readonly (readonly [when: string, plan: Plan])[] }
  | { readonly direct: DirectReading }
  | { readonly reader: ClaimReader }
);

export function readDirect(setting: Setting, tick: Tick): DirectReading {
  const region = setting.region();
  const prover = new Prover(region, tick);
  return { setting, prover, goal: directOf(setting, region) };
}

/** One factor whose sign is in doubt, and the sets of its signs on each of which the test is nearer to being settled. */
function splitOf({ value, passing }: UndecidedSign, setting: Setting, tick: Tick): { factor: Ratio; parts: SignSet[] } {
  const region = setting.region([], (made) => new Prover(made, tick));
  const { constant, factors } = factorsOf(region.value(expandedText(value)));
  const all = factors.map(([p, count]) => ({
    factor: new Ratio(p),
    count,
    signs: region.signs.signsOf(new Ratio(p), ({ length }) => length <= 1),
  }));
  const open = all.filter(({ signs }) => signs.length > 1);
  const chosen = open.find(({ signs, count }) => signs.includes(1) && signs.includes(-1) && count % 2 !== 0) ?? open[0];
  if (!chosen) throw new UndecidedSign(value, passing, 'this');
  const rest = all.reduce(
    (sign, one) => (one === chosen ? sign : sign * (one.signs.find(Boolean) ?? 1) ** one.count),
    constant.sign,
  );
  const passes = (sign: number): boolean => passing.includes(rest * sign ** Math.abs(chosen.count) + 0);
  const side = chosen.signs.find((sign) => sign !== 0 && passes(sign) === passes(0) && passes(-sign) !== passes(0));
  const parts = side ? [[0, side].sort(), [-side]] : [[1], [0], [-1]];
  return { factor: chosen.factor, parts: parts.filter((part) => both(part, chosen.signs).length > 0) };
}

export function planOf(given: Setting, tick: Tick, checkpoint: () => void): Plan {
  const setting = afresh(given, checkpoint);
  try {
    if (!setting.isForEveryN) return { setting, direct: readDirect(setting, tick) };
    const reader = new ClaimReader(setting, tick, checkpoint);
    reader.first();
    return { setting, reader };
  } catch (error) {
    if (!isOfSymbols(error, setting) || setting.cases.length >= CLAIMS.mostSplits) throw error;
    const { factor, parts } = splitOf(error, setting, tick);
    const outcomes = parts.map((signs) => {
      const when = comparisonText(factor, signs);
      try {
        return { signs, when, plan: planOf(setting.within(when), tick, checkpoint) };
      } catch (refusal) {
        if (!(refusal instanceof LanguageError) || refusal.code === 'limit') throw refusal;
        return { signs, when, refusal };
      }
    });
    const refusals = outcomes.flatMap(({ refusal }) => refusal ?? []);
    if (refusals.length === 0) return { setting, cases: outcomes.map(({ when, plan }) => [when, plan as Plan]) };
    // A part fails by this test if it is refused at the same place, and for more than a sign that is in doubt.
    const isHere = (refusal?: LanguageError): boolean =>
      refusal !== undefined &&
      !(refusal instanceof MissingHypothesis || refusal instanceof Unsure) &&
      refusal.place?.line === error.place?.line;
    const kept = outcomes.filter(({ refusal }) => !isHere(refusal)).map(({ signs }) => signs);
    const cause = refusals.find(isHere);
    if (!cause || kept.length === 0) throw cause ?? refusals[0];
    const signs = ANY_SIGN.filter((sign) => kept.flat().includes(sign));
    const condition = comparisonText(factor, signs);
    throw new MissingHypothesis(
      condition,
      error.place ? 'file' : 'claim',
      cause.message.startsWith('this assumption is false'),
      cause,
    );
  }
}
