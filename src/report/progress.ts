import type { Progress, TraceStage } from '../analysis/shared/watch.js';
import { plural } from '../errors.js';
import { roundedText } from '../formats/numbers.js';
import { shortText } from './common.js';

export function progressText({ iteration, lower, upper }: Progress): string {
  const from = lower > 0 ? `${roundedText(lower, 'down')} to ` : '';
  return `iteration ${iteration}${upper < Infinity ? `, ≈ ${from}${roundedText(upper, 'up')}` : ''}`;
}

export function traceText({
  seconds,
  strategy,
  step,
  vectors,
  conditions,
  iterations,
  lower,
  upper,
}: TraceStage): string {
  const counts = { vector: vectors, condition: conditions, iteration: iterations };
  const sizes = Object.entries(counts).flatMap(([name, count]) => (count > 0 ? plural(count, name) : []));
  const sides = [lower, upper].map((side) => shortText(side, 9).replace('Infinity', '∞'));
  const stage = [strategy, [step, ...sizes].join(', ')].filter(Boolean).join(': ');
  return `trace ${seconds.toFixed(3)} s  ${stage}  ≈ [${sides.join(', ')}]`;
}
