import type { TuneResult } from '../analysis/tuning/tune-bound.js';
import type { TunedRate } from '../analysis/tuning/tune-rate.js';
import { hasOption, option } from '../controls.js';
import { roundedText } from '../formats/numbers.js';
import { ESTIMATE_KEY } from '../formats/results/evidence.js';
import { rateKind, rateText } from '../formats/results/sweep-rate.js';
import { indented, LOWER, shortText } from './common.js';
import { assumptionLines, questionLines, scopeOf } from './problem.js';
import { rateClaim } from './rate.js';

function verdictOn(status: (TuneResult | TunedRate)['status']): string {
  const others = hasOption('starts')
    ? `Other starts (${option('starts')}, ${option('seed')})`
    : 'Other starting values';
  return {
    none: `No values were found at which a rate is proved. Begin at others with ${option('set')}, or give a range.`,
    optimal: `This is a local optimum. ${others} may find a better one.`,
    inaccurate: 'The search did not end at an accurate optimum, so there may be better values nearby.',
    'time-limit': 'The search was stopped early, so these are only the best values so far.',
    unbounded: `No values with a finite worst case were found. Begin at others with ${option('set')}, or give a range.`,
    infeasible: `No values were found at which anything meets the assumptions. Begin at others with ${option('set')}.`,
  }[status];
}

function fixedLines(name: string, result: TuneResult | TunedRate): string[] {
  const fixed = Object.entries(result.exactParameters).filter(([own]) => !Object.hasOwn(result.tuned, own));
  return ['', ...questionLines(name, { ...result, exactParameters: Object.fromEntries(fixed) })];
}

const valueLines = ({ tuned, set }: TuneResult | TunedRate): string[] => [
  '',
  'Tuned:',
  '',
  ...Object.keys(tuned).map((own) => `  ${own} = ${set[own]}`),
];

/** `use` says how to reproduce the result. */
export function tunedLines(name: string, result: TuneResult, use: string): string[] {
  const { status, objective, value, lower, estimate, start, notes, sharp, loose } = result;
  const question = fixedLines(name, result);
  if (value === Infinity && estimate === undefined) {
    const why = status === 'unbounded' || status === 'infeasible' ? verdictOn(status) : 'no values were bounded.';
    return [`${status}: ${why}`, ...notes.map((note) => `  - ${note}`), ...assumptionLines(result), ...question];
  }
  const atMost = (bound: number): string => `${objective} ≤ ${roundedText(bound, 'up')}`;
  return [
    ...scopeOf('upper', result),
    ...indented([
      [status, estimate === undefined ? atMost(value) : `${objective} ≈ ${shortText(estimate)}`],
      ...(lower > -Infinity ? [[LOWER, `${objective} ≥ ${roundedText(lower, 'down')}`]] : []),
      ['before', start < Infinity ? atMost(start) : 'no upper bound'],
    ]),
    ...assumptionLines(result),
    ...valueLines(result),
    ...question,
    '',
    ...notes,
    verdictOn(status),
    ...(sharp
      ? []
      : [
          `It is the bound that was minimised, which may be above the true worst case for ${loose.slice(0, 3).join('; ')}.`,
        ]),
    estimate === undefined ? 'The bound was checked in exact arithmetic, at exactly these values.' : ESTIMATE_KEY,
    `To use them: ${use}`,
  ];
}

/** `flagsFor` writes what sets some values. */
export function tunedRateLines(name: string, result: TunedRate, flagsFor: (set: TunedRate['set']) => string): string[] {
  const { status, value, start, notes, unproved, set } = result;
  const seen = unproved && rateKind({ order: unproved.order === 'linear' ? undefined : unproved.order });
  const better =
    unproved && seen
      ? [
          `Seen in floating point, and not proved: ${seen.name} with ${seen.symbol} ≈ ${shortText(unproved.estimate, 5)}, at ${flagsFor(unproved.set)}`,
        ]
      : [];
  const question = fixedLines(name, result);
  if (value === Infinity)
    return [
      `${status}: ${status === 'none' ? verdictOn(status) : 'no rate was proved.'}`,
      ...notes.map((note) => `  - ${note}`),
      ...better,
      ...question,
    ];
  const { symbol, name: kind } = rateKind(result);
  const told = (number: number): string => `${symbol} = ${rateText({ rho: number })}`;
  return [
    `Theorem. ${rateClaim(result)}`,
    ...assumptionLines(result),
    '',
    ...indented([
      [status, `${kind} with ${told(value)}`],
      ['before', start < Infinity ? `${kind} with ${told(start)}` : 'no such rate was proved'],
    ]),
    ...valueLines(result),
    ...question,
    '',
    ...notes,
    verdictOn(status),
    'The proof was checked in exact arithmetic, at exactly these values. pepcert rate shows its potential.',
    `To use them: ${flagsFor(set)}`,
    ...better,
  ];
}
