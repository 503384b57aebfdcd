import type { TuneResult } from '../analysis/tune.js';
import type { TunedRate } from '../analysis/tune-rate.js';
import { roundedText } from '../formats/numbers.js';
import { ESTIMATE_KEY } from '../formats/results/evidence.js';
import { rateKind, rateText } from '../formats/results/sweep-rate.js';
import { indented, LOWER, shortText } from './common.js';
import { assumptionLines, questionLines } from './problem.js';
import { roundedRateLines } from './rate.js';

const VERDICTS: Record<(TuneResult | TunedRate)['status'], string> = {
  none: 'No values were found at which a rate is proved. Begin at others with --set, or give a range.',
  optimal: 'This is a local optimum. Other starts (--starts, --seed) may find a better one.',
  inaccurate: 'The search did not end at an accurate optimum, so there may be better values nearby.',
  'time-limit': 'The search was stopped early, so these are only the best values so far.',
  unbounded: 'No values with a finite worst case were found. Begin at others with --set, or give a range.',
  infeasible: 'No values were found at which anything meets the assumptions. Begin at others with --set.',
};

function leadLines(name: string, result: TuneResult | TunedRate): string[] {
  const fixed = Object.entries(result.exactParameters).filter(([own]) => !Object.hasOwn(result.tuned, own));
  return [...questionLines(name, { ...result, exactParameters: Object.fromEntries(fixed) }), ''];
}

const valueLines = ({ tuned, set }: TuneResult | TunedRate): string[] => [
  'Tuned:',
  '',
  ...Object.keys(tuned).map((own) => `  ${own} = ${set[own]}`),
  '',
];

/** `flags` are those that reproduce the result, as a shell reads them. */
export function tunedLines(name: string, result: TuneResult, flags: string): string[] {
  const { status, objective, value, lower, estimate, start, notes, sharp, loose } = result;
  const lead = leadLines(name, result);
  if (value === Infinity && estimate === undefined) {
    const why = status === 'unbounded' || status === 'infeasible' ? VERDICTS[status] : 'no values were bounded.';
    return [...lead, `${status}: ${why}`, ...notes.map((note) => `  - ${note}`), ...assumptionLines(result)];
  }
  const atMost = (bound: number): string => `${objective} ≤ ${roundedText(bound, 'up')}`;
  return [
    ...lead,
    ...valueLines(result),
    ...indented([
      [status, estimate === undefined ? atMost(value) : `${objective} ≈ ${shortText(estimate)}`],
      ...(lower > -Infinity ? [[LOWER, `${objective} ≥ ${roundedText(lower, 'down')}`]] : []),
      ['before', start < Infinity ? atMost(start) : 'no upper bound'],
    ]),
    ...assumptionLines(result),
    '',
    ...notes,
    VERDICTS[status],
    ...(sharp
      ? []
      : [
          `It is the bound that was minimised, which may be above the true worst case for ${loose.slice(0, 3).join('; ')}.`,
        ]),
    estimate === undefined ? 'The bound was checked in exact arithmetic, at exactly these values.' : ESTIMATE_KEY,
    `To use them: ${flags}`,
  ];
}

/** `flagsFor` writes the flags that set some values. */
export function tunedRateLines(name: string, result: TunedRate, flagsFor: (set: TunedRate['set']) => string): string[] {
  const { status, objective, formula, from, value, start, notes, unproved, set } = result;
  const seen = unproved && rateKind({ order: unproved.order === 'linear' ? undefined : unproved.order });
  const better =
    unproved && seen
      ? [
          `Seen in floating point, and not proved: ${seen.name} with ${seen.symbol} ≈ ${shortText(unproved.estimate, 5)}, at ${flagsFor(unproved.set)}`,
        ]
      : [];
  const lead = leadLines(name, result);
  if (value === Infinity)
    return [
      ...lead,
      `${status}: ${status === 'none' ? VERDICTS.none : 'no rate was proved.'}`,
      ...notes.map((note) => `  - ${note}`),
      ...better,
    ];
  const { symbol, name: kind } = rateKind(result);
  const told = (number: number): string => `${symbol} = ${rateText({ rho: number })}`;
  return [
    ...lead,
    ...valueLines(result),
    ...indented([
      [status, `${kind} with ${told(value)}`],
      ['before', start < Infinity ? `${kind} with ${told(start)}` : 'no such rate was proved'],
    ]),
    '',
    `Theorem. For every N ≥ ${from}:   ${objective} ≤ ${formula}`,
    ...assumptionLines(result),
    '',
    ...notes,
    ...roundedRateLines(result),
    VERDICTS[status],
    'The proof was checked in exact arithmetic, at exactly these values. pepcert rate shows its potential.',
    `To use them: ${flagsFor(set)}`,
    ...better,
  ];
}
