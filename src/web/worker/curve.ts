import { type ComparisonEntry, comparisonTasks, solvedEntry } from '../../analysis/compare.js';
import { statementOf } from '../../analysis/table/statement.js';
import { failureOf, invalid, quote, thrown } from '../../errors.js';
import { comparisonCsv, comparisonText } from '../../formats/results/comparison.js';
import { checkSteps, LIMITS } from '../../limits.js';
import { declaredIn } from '../../methods/problem.js';
import { plotComparison } from '../../plot/comparison.js';
import type { Card, Subject } from '../messages.js';
import { readTable } from './table.js';

const MOST_POINTS = 12;

export function lastOf(text: string): number {
  if (/^[1-9]\d{0,8}$/.test(text.trim())) return Number(text);
  throw invalid(`the last N must be a positive whole number, not ${quote(text)}`);
}

/** Whole numbers from 1 to `last`, evenly spread. */
function indicesUpTo(last: number): number[] {
  checkSteps(last, LIMITS.tightSteps, 'the tight bound');
  const count = Math.min(last, MOST_POINTS);
  return Array.from({ length: count }, (_, k) => Math.round(1 + ((last - 1) * k) / Math.max(1, count - 1)));
}

/** The plot against N, anew for each point that is found. A table is cut short, and goes to its own end. */
export function* curveCards(subject: Subject, lastText: string): Generator<Card> {
  const setting = statementOf('·', 'problem' in subject ? {} : subject.options);
  const notes = new Set<string>();
  let indices: number[];
  let tasksAt: (N: number) => ReturnType<typeof comparisonTasks>;
  if ('problem' in subject) {
    const last = lastOf(lastText);
    if (!declaredIn(subject.problem).includes('N')) throw invalid('this problem has no param N to plot against');
    const { N: _, ...set } = subject.set;
    indices = indicesUpTo(last);
    tasksAt = (N) => comparisonTasks([{ method: { ...subject, set }, label: 'the problem' }], { N: [N] });
  } else {
    const { method, N: length, echo } = readTable(subject);
    for (const line of echo) notes.add(line);
    indices = indicesUpTo(length + Number(setting.sequence === 'primary'));
    tasksAt = (N) => comparisonTasks([{ method, label: 'the steps' }], { ...subject.options, N: [N] });
  }

  const entries: ComparisonEntry[] = [];
  for (const N of indices) {
    try {
      entries.push(...tasksAt(N).map(solvedEntry));
      for (const text of entries[entries.length - 1].notes ?? []) notes.add(text);
    } catch (error) {
      if (entries.length === 0 && N === indices.at(-1)) throw thrown(failureOf(error));
      notes.add(`N = ${N} is left out: ${failureOf(error).message.split('\n')[0]}`);
    }
    if (entries.length === 0) continue;
    const svg = plotComparison(entries, setting);
    const isWhole = N === indices.at(-1);
    const isGood = isWhole && entries.every(({ status }) => status === 'optimal');
    yield {
      badge: isGood ? 'optimal' : isWhole ? 'not all optimal' : `only up to N = ${N}`,
      isGood,
      svg,
      lines: [...notes],
      details: [
        'Rounded to nearest:',
        ...comparisonText(entries, setting)
          .split('\n')
          .map((row) => `  ${row}`),
      ],
      downloads: [
        { label: 'Figure (SVG)', name: 'bounds.svg', text: svg },
        { label: 'Bounds (CSV)', name: 'bounds.csv', text: `${comparisonCsv(entries, setting)}\n` },
      ],
    };
  }
}
