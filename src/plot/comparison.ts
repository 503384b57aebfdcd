import { INITIALS, MEASURES } from '../../certificates/table/proof.js';
import type { ComparisonEntry } from '../analysis/compare.js';
import type { Statement } from '../analysis/table/statement.js';
import { checkKind, isRecord, NUMBER, SCALAR, TEXT } from '../arguments.js';
import { oneOf } from '../errors.js';
import { classText, measureInUnits } from '../formats/inequality.js';
import { isAboutZero } from '../formats/numbers.js';
import { parameterLines, questionsOf, seriesOf } from '../formats/results/comparison.js';
import { estimateLines } from '../formats/results/evidence.js';
import { positive } from '../methods/function-class.js';
import { checkOptions } from '../methods/options.js';
import { evaluate } from '../methods/scalar.js';
import { AXES, type Axes, axesForRate } from './axes.js';
import { plotCurves } from './curves.js';

const isMet = (entry: ComparisonEntry): boolean => entry.status === 'optimal' && !(entry.problem && isAboutZero(entry));

const isEntry = (entry: unknown): boolean =>
  isRecord(entry) && TEXT.test(entry.method) && Number.isFinite(entry.N) && NUMBER.test(entry.upper ?? 0);

/** A standalone SVG of the upper bounds against N, by default on axes that suit their rate. `setting` is for entries that carry none. */
export function plotComparison(
  entries: readonly ComparisonEntry[],
  setting: Partial<Pick<Statement, 'measure' | 'initial' | 'L' | 'R' | 'mu'>> & { readonly axes?: Axes } = {},
): string {
  checkKind('the entries', entries, {
    need: 'the list that compare returns',
    test: (list) => Array.isArray(list) && Array.from(list).every(isEntry),
  });
  const takes = { measure: TEXT, initial: TEXT, L: SCALAR, R: SCALAR, mu: SCALAR, axes: TEXT };
  const given = { ...checkOptions('plotComparison', setting, { takes }).value, ...entries[0]?.setting };
  const shared = {
    measure: oneOf('measure', given.measure ?? 'value', MEASURES),
    initial: oneOf('initial condition', given.initial ?? 'distance', INITIALS),
    L: positive('L', given.L),
    R: positive('R', given.R),
    mu: evaluate(given.mu ?? 0, 'mu'),
  };
  const sequences = new Set(entries.map(({ sequence }) => sequence));
  const iterate = sequences.size > 1 ? '·' : sequences.has('primary') ? 'y_N' : 'x_N';
  const curves = seriesOf(entries).map(({ label, entries: column }) => ({
    name: label,
    points: column.map((entry) => ({ x: entry.N, y: entry.upper ?? Infinity, isOptimal: isMet(entry) })),
  }));
  const rates = curves.map(({ points }) =>
    points.filter(({ y, isOptimal }) => isOptimal || y <= 0).map(({ x, y }) => [x, y] as const),
  );
  const hasProblems = entries.some(({ problem }) => problem);
  const isTight = entries.every(
    (entry) => (isMet(entry) && entry.problem?.sharp !== false) || !Number.isFinite(entry.upper),
  );
  const estimates = estimateLines(entries);
  const title = isTight ? 'Tight worst case' : 'Upper bound on the worst case (not all tight)';
  return plotCurves(curves, {
    title: estimates.length > 0 ? `Estimated ${title.toLowerCase()}` : title,
    lines: hasProblems
      ? questionsOf(entries, shared).map((row) => row.join(': ').replace('‖x_0 −', '‖x₀ −'))
      : [`over ${classText(shared)}`],
    footnote: [...parameterLines(entries), ...estimates].join('; '),
    isVerbatim: hasProblems,
    across: 'iterations N',
    up: hasProblems ? 'worst case' : measureInUnits({ ...shared, iterate }),
    axes: given.axes === undefined ? axesForRate(rates, shared.mu > 0) : oneOf('kind of axes', given.axes, AXES),
  });
}
