import type { Progress, WatchOptions } from '../../analysis/shared/watch.js';
import { type TuneResult, TuneRun } from '../../analysis/tuning/tune-bound.js';
import { invalid, refusing } from '../../errors.js';
import { roundedText } from '../../formats/numbers.js';
import type { ProblemText } from '../../methods/problem.js';
import { shortText } from '../../report/common.js';
import { scopeOf } from '../../report/problem.js';
import { tunedLines } from '../../report/tune.js';
import type { Card } from '../messages.js';
import { THE_PROBLEM } from './bounds.js';

/** Slow enough to read, and to press the card's button. */
const REFRESH_MS = 1000;

const valuesOf = ({ tuned, set }: TuneResult): Record<string, string> =>
  Object.fromEntries(Object.keys(tuned).map((name) => [name, set[name]]));

const soFar = (result: TuneResult, estimate: number): Card => ({
  badge: 'best so far',
  isGood: false,
  headline: `${result.objective} ≈ ${shortText(estimate)}`,
  lines: [
    ...Object.entries(valuesOf(result)).map(([name, value]) => `  ${name} = ${value}`),
    'The search has not ended, and this is an estimate. Use these values for a checked bound.',
  ],
  values: valuesOf(result),
});

/** Stop ends the worker, so the best values are shown as they are found. */
export function tune(subject: ProblemText, names: string, watch: WatchOptions, show: (card: Card) => void): void {
  if (names.trim() === '')
    throw invalid('name the parameters to tune in the field beside the button, as in h or h=0:2');
  let run: TuneRun | undefined;
  let shown = { upper: Infinity, at: -Infinity };
  const onProgress = (progress: Progress): void => {
    watch.onProgress?.(progress);
    if (!run || !(progress.upper < shown.upper) || performance.now() - shown.at < REFRESH_MS) return;
    shown = { upper: progress.upper, at: performance.now() };
    show(soFar(run.result(), progress.upper));
  };
  const result = refusing(() => {
    run = new TuneRun({ ...subject, tune: names }, { onProgress });
    return run.solve().result();
  });
  const isBounded = result.value < Infinity;
  show({
    badge: result.status === 'optimal' ? 'local optimum' : result.status,
    isGood: result.status === 'optimal',
    headline: isBounded
      ? [...scopeOf('upper', result), `${result.objective} ≤ ${roundedText(result.value, 'up')}`].join(' ')
      : undefined,
    lines: tunedLines(THE_PROBLEM, result, 'the button below puts them in the fields.'),
    values: isBounded || result.estimate !== undefined ? valuesOf(result) : undefined,
  });
}
