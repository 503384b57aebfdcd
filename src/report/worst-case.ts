import type { WorstCaseResult, WorstFunction } from '../analysis/table/worst-case.js';
import { classText } from '../formats/inequality.js';
import { numbersIterates } from '../methods/method.js';
import {
  adviceFor,
  basisText,
  type CaseText,
  indented,
  ONLY_LENGTHS,
  shortText,
  tightRows,
  unboundedText,
  withoutCase,
} from './common.js';

/** Longer vectors are shown by their length. */
const MOST_SHOWN_DIMENSIONS = 3;

function nameOf(found: WorstFunction, { mu }: WorstCaseResult): string {
  if (found.kind === 'quadratic') return `the quadratic f(x) = ${shortText(found.curvature / 2, 6)}·x²`;
  if (found.kind === 'interpolated') return `a piecewise quadratic function in dimension ${found.dimension}`;
  return `the Huber function that is (L/2)x² for |x| ≤ ${shortText(found.radius, 6)}, and ${mu > 0 ? 'has curvature μ' : 'affine'} beyond`;
}

function runLines({ points, gradients, values, dimension }: WorstFunction, p: string): string[] {
  const isShown = dimension <= MOST_SHOWN_DIMENSIONS;
  const vector = (entries: readonly number[]): string =>
    (isShown ? entries : [Math.hypot(...entries)]).map((entry) => shortText(entry, 6)).join(', ');
  const header = isShown ? ['i', p, `∇f(${p})`, `f(${p})`] : ['i', `‖${p}‖`, `‖∇f(${p})‖`, `f(${p})`];
  const rows = points.map((x, i) => [String(i), vector(x), vector(gradients[i]), shortText(values[i], 6)]);
  return [...indented([header, ...rows], 'rl'), ...(isShown ? [] : ['', ONLY_LENGTHS])];
}

/** `echo` says what was read. */
export function worstCaseText(result: WorstCaseResult, echo: readonly string[]): CaseText {
  if (!result.functions)
    return withoutCase(
      result.status === 'unbounded' ? `unbounded: ${unboundedText()}` : `${result.status}: no function was found.`,
      ...echo,
    );
  const { functions, status, value, lower = value } = result;
  const lead = status === 'optimal' ? 'The worst, with x* = 0 and f* = 0, is' : 'The worst found is';
  const isByIterate = numbersIterates(result, result.points.length - 1);
  const last = `${isByIterate ? '' : 'The p_i are the points where gradients are taken. '}The last point is ${result.iterate}.`;
  return {
    summary: [
      ...indented(tightRows(result, status, { ...result, lower })),
      '',
      `Over all ${classText(result)}.`,
      ...echo,
      '',
      `${lead} ${nameOf(functions[0], result)}.`,
    ],
    vectors: functions.flatMap((found, k) => [
      ...(k > 0 ? ['', `Equally bad is ${nameOf(found, result)}.`] : []),
      '',
      ...runLines(found, isByIterate ? 'x_i' : 'p_i'),
    ]),
    remarks: [
      '',
      ...(result.sequence === 'primary' || !isByIterate ? [last] : []),
      ...adviceFor(status),
      `${basisText(result)} The run is in floating point.`,
    ],
  };
}
