import type { OptimizeResult } from '../analysis/optimize.js';
import { hasOption, option } from '../controls.js';
import { classText } from '../formats/inequality.js';
import { basisText, indented, lmiName, sideInequality } from './common.js';

const stepText = (h: number): string => h.toFixed(4);

export function optimumLines(result: OptimizeResult): string[] {
  const { status, family, objective, steps, value, lower = value } = result;
  if (value === Infinity) return [`${status}: no steps were bounded. Allow more time, or try another start.`];
  const diagonal = steps.map((row, i) => stepText(row[i]));
  const table =
    family === 'full'
      ? steps.map((row) => row.map(stepText))
      : [family === 'schedule' ? diagonal : diagonal.slice(0, 1)];
  const noun = { full: 'Step table', schedule: 'Gradient-descent schedule', constant: 'Constant step' }[family];
  const verdict =
    status !== 'optimal'
      ? 'The search did not converge, so these steps may not be an optimum.'
      : objective === 'relaxed'
        ? `This is the global optimum of (HD): no table has a smaller bound from ${lmiName(result)}.`
        : `This is a local optimum of the tight bound. Other starts (${option('starts')}, ${option('seed')}) may find a better one.`;
  const name = objective === 'relaxed' ? `relaxed ${lmiName(result)}` : 'tight';
  return [
    ...indented([[name, status, sideInequality(result, { ...result, upper: value, lower }, 'upper')]]),
    '',
    `${noun} for ${result.iterate}, over all ${classText(result)}:`,
    '',
    ...indented(table, 'r'),
    '',
    verdict,
    basisText(result),
    `The bound is for the unrounded steps, which ${hasOption('out') ? '--out and --json give' : 'the result holds'}.`,
  ];
}
