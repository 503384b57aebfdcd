import type { BoundResult, RelaxedPoint } from '../analysis/table/result.js';
import { indented, shortText } from './common.js';

const MOST_DIGITS = 7;

/** The bound is flat at its optimum, so a multiplier is known only to about the square root of the relative gap. */
const errorAt = (lower: number, upper: number): number => Math.sqrt(Math.max(1 - lower / upper, 1e-14));

/** `value` to the last digit that its `error` leaves. */
function earnedText(value: number, error: number): string {
  const place = 10 ** Math.ceil(Math.log10(2 * error));
  return shortText(Math.round(value / place) * place, MOST_DIGITS);
}

function relaxedLines({ lambda, tau, gamma, least, value }: RelaxedPoint): string[] {
  const error = errorAt(least, value);
  // τ_i = λ_{i+1} − λ_i has the error of the larger.
  const chain = [0, ...lambda, 1];
  const rows = tau.map((weight, i) => [
    String(i),
    i > 0 ? earnedText(chain[i], error * chain[i]) : '',
    earnedText(weight, error * chain[i + 1]),
  ]);
  return [
    '',
    `Relaxed multipliers, with γ = ${earnedText(gamma, gamma * error ** 2)}:`,
    ...indented([['i', 'λ_i', 'τ_i'], ...rows], 'rl'),
  ];
}

/** `scales` has, for each tight multiplier, the size at which it would matter as much as the bound does. */
export function multiplierLines({ relaxed, tight }: BoundResult, scales: readonly number[]): string[] {
  const lines = relaxed?.value === undefined ? [] : relaxedLines(relaxed);
  if (tight?.multipliers?.length) {
    const error = errorAt(tight.lower, tight.upper);
    const rows = tight.multipliers
      .map(({ i, j, value }, k) => [String(i), String(j), earnedText(value, error * scales[k])])
      .filter(([, , weight]) => weight !== '0');
    lines.push(
      '',
      'Tight multipliers, each the weight on the inequality Q_ij ≥ 0:',
      ...indented([['i', 'j', 'weight'], ...rows], 'rrl'),
    );
  }
  const caution =
    'Digits and weights below the accuracy reached are left out. --json has them all, and --proof exact ones.';
  return lines.length > 0 ? [...lines, '', caution] : [];
}
