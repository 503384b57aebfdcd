import { boundsUnder, rate } from '../../analysis/rate.js';
import type { WatchOptions } from '../../analysis/shared/watch.js';
import { orRefusal, PepcertError } from '../../errors.js';
import type { ProblemText } from '../../methods/problem.js';
import { plotRate } from '../../plot/rate.js';
import { rateLines } from '../../report/rate.js';
import type { Card } from '../messages.js';
import { THE_PROBLEM } from './bounds.js';
import { lastOf } from './curve.js';
import { downloadsOf, explained } from './proofs.js';

/** The theorem at once, and again with its figure. The field for N is for the other questions. */
export function* rateCards(
  { problem, set: { N: _, ...set } }: ProblemText,
  last: string,
  watch: WatchOptions,
): Generator<Card> {
  const result = rate({ problem, set }, watch);
  const plain = { badge: result.status, isGood: result.status === 'proved', lines: rateLines(THE_PROBLEM, result) };
  if (result.status !== 'proved') return yield plain;
  const { objective, formula, proof } = result;
  const headline = `${objective} ≤ ${formula}`;
  const card = explained({ ...plain, headline, downloads: downloadsOf(proof) }, proof);
  yield card;
  const svg = orRefusal(() => plotRate(result, [...boundsUnder(result, { problem, set }, lastOf(last), watch)]));
  if (svg instanceof PepcertError)
    return yield { ...card, lines: [...card.lines, `There is no figure: ${svg.message}.`] };
  const figure = { label: 'Figure (SVG)', name: 'rate.svg', text: svg };
  yield { ...card, svg, downloads: [...(card.downloads ?? []), figure] };
}
