// Only a side that was checked may be printed with ≤ or ≥.
import { expect, test } from 'vitest';
import { ProblemRun } from '../../src/analysis/problem/run.js';
import { rowOf } from '../../src/analysis/sweep/grid.js';
import { comparisonCsv, comparisonLatex, comparisonText } from '../../src/formats/results/comparison.js';
import { sweepCsvHeader, sweepCsvRow, sweepLines } from '../../src/formats/results/sweep.js';
import { bound, compare, plotComparison, worstCase } from '../../src/index.js';
import { plotSweep } from '../../src/plot/sweep.js';
import { problemBoundLines, problemWorstCaseText } from '../../src/report/problem.js';
import { progressText } from '../../src/report/progress.js';
import { example } from '../gallery.js';
import { expectRelative } from '../helpers.js';

/** Its worst case is 1/(4N). */
const PROBLEM = example('proximal-point', { N: 2 });
const SETTING = { measure: 'value', initial: 'distance', L: 1, R: 1, mu: 0 };
const ESTIMATED = { upper: 0.125, lower: 0.125, evidence: 'residuals', checked: { upper: 0.25, lower: -Infinity } };

const textOf = (result) => problemBoundLines('p', result).join('\n');

test('checked sides are inequalities, and the rule of optimal is named', () => {
  const result = bound(PROBLEM);
  const { upper, lower, checked } = result.tight;
  expect(result.tight).toMatchObject({ evidence: 'checked', tolerance: 'relative' });
  expect(checked).toEqual({ upper, lower });
  expect(textOf(result)).toMatch(/≤ 0\.125.*\n.*≥ 0\.12.*1e-6 relative.*checked in exact arithmetic/s);
  expect(textOf(result)).not.toContain('≈');
});

test('a solve that checks nothing gives estimates', () => {
  const run = new ProblemRun(PROBLEM);
  run.solution.solve(9e-7, false);
  const result = run.result();
  expect(result.tight).toMatchObject({ status: 'optimal', evidence: 'residuals', checked: { upper: Infinity } });
  expectRelative(result.tight.upper, 1 / 8, 1e-6);
  expect(textOf(result)).toMatch(/≈ 0\.12.*\n.*≈ 0\.12/);
  expect(textOf(result)).not.toMatch(/[≤≥]|exact arithmetic/);
});

test('an estimate has the checked bound beside it, where that is finite', () => {
  const result = bound(PROBLEM);
  const text = textOf({ ...result, tight: { ...result.tight, ...ESTIMATED } });
  expect(text).toMatch(/≈ 0\.125 \(checked: ≤ 0\.25\)\n.*≈ 0\.125\n/);
  expect(text).not.toContain('≥');
});

test('tables and plots mark an estimate', () => {
  const [checked] = compare([{ method: PROBLEM }]);
  const entry = { ...checked, ...ESTIMATED };
  const row = rowOf({ N: '2' }, { entry });
  const caption = { title: 't', measured: 'm', setting: 's', isVerbatim: true };
  expect(comparisonText([entry], SETTING)).toContain('≈ 0.125000 (checked: ≤ 0.25)');
  expect(comparisonLatex([entry], SETTING)).toContain('$\\approx 0.125000\\ (\\le 0.25)$');
  expect(comparisonCsv([entry], SETTING)).toMatch(
    /,evidence,checked_upper,checked_lower,tolerance,only_as_rounded\n.*,residuals,0.25,,relative,$/,
  );
  expect(sweepLines(['N'], [row])[1]).toMatch(/≈ 0\.125 \(checked: ≤ 0\.25\) +≈ 0\.125 +optimal/);
  expect(sweepCsvHeader(['N'], true)).toBe(
    'N,upper,lower,status,error,evidence,checked_upper,checked_lower,tolerance,only_as_rounded',
  );
  expect(sweepCsvRow(row, true)).toBe('2,0.125,0.125,optimal,,residuals,0.25,,relative,');
  for (const svg of [plotComparison([entry]), plotSweep(['N'], [row], caption)]) expect(svg).toContain('Estimates');
  expect(comparisonText([checked], SETTING) + plotComparison([checked])).not.toMatch(/≈|Estimate/);
});

test('a sweep marks a bound that is optimal only in being near zero, and does not rank it', () => {
  const [entry] = compare([{ method: PROBLEM }]);
  const sides = { upper: 1e-10, lower: 0 };
  const tiny = { ...entry, ...sides, checked: sides, tolerance: 'absolute' };
  const textFor = (other) =>
    sweepLines(['N'], [rowOf({ N: '1' }, { entry }), rowOf({ N: '2' }, { entry: other })]).join();
  expect(textFor(tiny)).toMatch(/\(about 0\)$/);
  expect(textFor(entry)).toContain('The least');
});

test('progress is an estimate', () => {
  const lastLine = (method) => {
    let line = '';
    bound(method, { onProgress: (progress) => (line = progressText(progress)) });
    return line;
  };
  expect(lastLine(PROBLEM)).toMatch(/, ≈ 0\.12/);
  expect(lastLine({ name: 'gm', N: 2 })).toMatch(/, ≈ 0\.\d+ to 0\.1/);
});

test('a case is printed with its own value', () => {
  const { summary, remarks } = problemWorstCaseText('p', { ...worstCase(PROBLEM), status: 'time-limit', value: 0.058 });
  expect(summary.join('\n')).toMatch(/lower bound .* ≈ 0\.058\n/);
  expect(summary.join('\n')).not.toContain('≥');
  expect(remarks.join('\n')).toMatch(/A worse case is known to exist, with .* ≥ 0\.12/);
});
