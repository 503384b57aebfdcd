import { csvFormatRows } from 'd3-dsv';
import type { ComparisonEntry } from '../../analysis/compare.js';
import type { Statement } from '../../analysis/table/statement.js';
import { latexText } from '../../latex-text.js';
import { DEFAULTS } from '../../methods/named.js';
import { aligned } from '../columns.js';
import { csvText, finiteText } from '../csv.js';
import { classText, isScaled, measureText, parametersText, unitText } from '../inequality.js';
import { isAboutZero, roundedText } from '../numbers.js';
import { asRoundedLines, checkedText, ESTIMATE_KEY, EVIDENCE_COLUMNS, evidenceCells, isEstimate } from './evidence.js';

export type Setting = Omit<Statement, 'iterate' | 'sequence'>;

export const settingText = (setting: Setting): string =>
  `${measureText({ ...setting, iterate: '·' })} at iterate N, over ${classText(setting)}`;

const printable = (label: string): string => label.replace(/\p{Cc}/gu, ' ');

/** The entries of each contender, in their order. */
export function seriesOf(entries: readonly ComparisonEntry[]): { label: string; entries: ComparisonEntry[] }[] {
  const series: ComparisonEntry[][] = [];
  for (const [at, entry] of entries.entries()) {
    const before = entries[at - 1];
    if (before?.method !== entry.method || before.sequence !== entry.sequence || before.N >= entry.N) series.push([]);
    series[series.length - 1].push(entry);
  }
  const namesSequence = entries.some(({ sequence }) => sequence === 'primary');
  return series.map((column) => ({
    label: printable(column[0].method) + (namesSequence ? ` (${column[0].sequence})` : ''),
    entries: column,
  }));
}

/** The label of each column, and what it is about. */
export function questionsOf(entries: readonly ComparisonEntry[], setting: Setting): [string, string][] {
  return seriesOf(entries).map(({ label, entries: column }) => {
    const problems = column.flatMap(({ problem }) => problem ?? []);
    if (problems.length === 0)
      return [label, column.some(({ lower }) => lower === -Infinity) ? 'not reached' : settingText(setting)];
    const [{ objective, sharp }] = problems;
    return [label, [objective, ...parametersText(problems, ['N'])].join(', ') + (sharp ? '' : ' (not sharp)')];
  });
}

/** Such as `gm: step 1.5`, for each column that has parameters. */
export const parameterLines = (entries: readonly ComparisonEntry[]): string[] =>
  seriesOf(entries).flatMap(({ label, entries: [{ parameters }] }) =>
    parameters
      ? `${label}: ${Object.entries(parameters)
          .map((pair) => pair.join(' '))
          .join(', ')}`
      : [],
  );

/** Where problem files take part, the cells are plain numbers. */
const unitsOf = (entries: readonly ComparisonEntry[], setting: Setting): Setting | undefined =>
  entries.some(({ problem }) => problem) ? undefined : setting;

/** A header, and a row for each N. */
function tabulated(
  entries: readonly ComparisonEntry[],
  cell: (entry: ComparisonEntry) => string,
): { labels: string[]; rows: string[][] } {
  const series = seriesOf(entries);
  const indices = [...new Set(entries.map(({ N }) => N))].sort((a, b) => a - b);
  const cellAt = (column: readonly ComparisonEntry[], index: number): string =>
    column.filter(({ N }) => N === index).map(cell)[0] ?? '';
  return {
    labels: series.map(({ label }) => label),
    rows: indices.map((N) => [String(N), ...series.map((column) => cellAt(column.entries, N))]),
  };
}

const isTiny = (entry: ComparisonEntry): boolean => entry.problem !== undefined && isAboutZero(entry);

/** The worst case rounded to the nearest digit shown, in the paper's LR²/x form where that reads well. */
function worstText(entry: ComparisonEntry, setting?: Setting): string {
  const { status, upper, lower } = entry;
  if (status !== 'optimal') return status;
  const isChecked = !isEstimate(entry, 'upper');
  if (isTiny(entry)) return lower > 0 && isChecked ? `at most ${roundedText(upper, 'up', 2)}` : 'about 0';
  return isChecked ? nearestText(upper, setting) : `≈ ${nearestText(upper, setting)}${checkedText(entry, 'upper')}`;
}

function nearestText(upper: number, setting?: Setting): string {
  if (!setting || isScaled(setting)) return upper.toPrecision(6);
  const denominator = 1 / upper;
  if (setting.initial === 'value' || denominator < 1 || denominator >= 1e5)
    return `${upper.toPrecision(6)} ${unitText(setting)}`;
  return `${unitText(setting)}/${denominator.toFixed(2)}`;
}

export function comparisonText(entries: readonly ComparisonEntry[], setting: Setting): string {
  const units = unitsOf(entries, setting);
  const { labels, rows } = tabulated(entries, (entry) => worstText(entry, units));
  const key = entries.some((entry) => entry.status === 'optimal' && isEstimate(entry, 'upper'))
    ? ['', ESTIMATE_KEY]
    : [];
  return [...aligned([['N', ...labels], ...rows], 'rl'), ...key, ...asRoundedLines(entries)].join('\n');
}

const isUsual = ({ setting, problem, parameters = {} }: ComparisonEntry): boolean =>
  !setting &&
  !problem &&
  Object.entries(parameters).every(([name, value]) => value === DEFAULTS[name as keyof typeof DEFAULTS]);

/**
 * The columns that say the question are left out where all of it is the default, as `setting` is in JSON. A problem file
 * states its own, so its rows have that in place of the setting. Steps need the columns of evidence only for an estimate.
 */
export function comparisonCsv(entries: readonly ComparisonEntry[], setting: Setting): string {
  const names = ['measure', 'initial', 'L', 'R', 'mu'] as const;
  const rows = entries.map(({ method, sequence, N, upper, lower, status, parameters, problem }) => [
    csvText(method),
    problem ? '' : sequence,
    String(N),
    finiteText(upper),
    finiteText(lower),
    status,
    ...names.map((name) => (problem || lower === -Infinity ? '' : String(setting[name]))),
    ...[parameters?.step, parameters?.momentum].map((value = '') =>
      Number.isNaN(Number(value)) ? csvText(String(value)) : String(value),
    ),
    problem
      ? csvText(
          [problem.objective, ...parametersText([problem], ['N']), ...(problem.sharp ? [] : ['not sharp'])].join('; '),
        )
      : '',
  ]);
  const usual = ['method', 'sequence', 'N', 'upper', 'lower', 'status'];
  const evidence = entries.some((entry) => entry.problem || entry.evidence === 'residuals') ? EVIDENCE_COLUMNS : [];
  const header =
    entries.every(isUsual) && evidence.length === 0
      ? usual
      : [...usual, ...names, 'step', 'momentum', 'problem', ...evidence];
  return csvFormatRows([
    header,
    ...rows.map((row, at) => [...row, ...evidenceCells(entries[at])].slice(0, header.length)),
  ]);
}

const MEASURES_IN_LATEX = {
  value: 'f(\\cdot) - f_*',
  gradient: '\\|\\nabla f(\\cdot)\\|^2',
  distance: '\\|\\cdot - x_*\\|^2',
};

function settingLatex({ measure, initial, L, R, mu }: Setting): string[] {
  const start = initial === 'distance' ? 'with $\\|x_0 - x_*\\| \\le R$' : 'per unit of $f(x_0) - f_*$';
  const values = [...(isScaled({ L, R }) ? [`L = ${L}`, `R = ${R}`] : []), L === 1 ? `\\mu/L = ${mu}` : `\\mu = ${mu}`];
  return [
    `Worst $${MEASURES_IN_LATEX[measure]}$ at iterate $N$, ${start},`,
    `over $L$-smooth ${mu > 0 ? '$\\mu$-strongly ' : ''}convex $f$ (${values.map((value) => `$${withPowers(value)}$`).join(', ')}).`,
  ];
}

const withPowers = (text: string): string => text.replace(/(?<=\d)e\+?(-?\d+)/g, '\\times10^{$1}');

/** The setting stands under the table, so that it goes wherever the table does. */
export function comparisonLatex(entries: readonly ComparisonEntry[], setting: Setting): string {
  const units = unitsOf(entries, setting);
  const formula = (entry: ComparisonEntry): string => {
    if (entry.status !== 'optimal' || isTiny(entry)) return worstText(entry, units);
    const { upper, checked } = entry;
    const bound = checked && checked.upper < Infinity ? `\\ (\\le ${roundedText(checked.upper, 'up')})` : '';
    const text = isEstimate(entry, 'upper')
      ? `\\approx ${nearestText(upper, units)}${bound}`
      : nearestText(upper, units);
    return `$${withPowers(text).replaceAll('²', '^2').replace('−', '-').replace('f*', 'f_*')}$`;
  };
  const { labels, rows } = tabulated(entries, formula);
  const line = (cells: readonly string[]): string => `${cells.join(' & ')} \\\\`;
  const header = line(['$N$', ...labels.map(latexText)]);
  const usual = settingText(setting);
  const questions = units
    ? settingLatex(setting)
    : questionsOf(entries, setting).map(
        ([label, text]) =>
          `${latexText(label)}: ${text === usual ? settingLatex(setting).join(' ') : `\\texttt{${latexText(text)}}`}`,
      );
  // A box of no width leaves the columns as they are.
  const footer = [...questions, ...[...parameterLines(entries), ...asRoundedLines(entries)].map(latexText)].map(
    (text) => `\\multicolumn{${labels.length + 1}}{l}{\\rlap{\\footnotesize ${text}}} \\\\`,
  );
  return [
    `\\begin{tabular}{r${'l'.repeat(labels.length)}}`,
    '\\hline',
    header,
    '\\hline',
    ...rows.map(line),
    '\\hline',
    ...footer,
    '\\end{tabular}',
  ].join('\n');
}
