import { bound } from '../../analysis/bound.js';
import type { WatchOptions } from '../../analysis/shared/watch.js';
import { worstCase } from '../../analysis/worst-case.js';
import { writeJson } from '../../formats/json.js';
import { sideText } from '../../formats/results/evidence.js';
import { plotWorstCase } from '../../plot/worst-case.js';
import { boundLines } from '../../report/bound.js';
import { type CaseText, sideInequality } from '../../report/common.js';
import { problemBoundLines, problemMultiplierLines, problemWorstCaseText, scopeOf } from '../../report/problem.js';
import { worstCaseText } from '../../report/worst-case.js';
import type { Card, Download, Subject } from '../messages.js';
import { readTable } from './table.js';

export const THE_PROBLEM = 'The problem';

const judged = (status: string): Pick<Card, 'badge' | 'isGood'> => ({ badge: status, isGood: status === 'optimal' });

export function boundCard(subject: Subject, watch: WatchOptions): Card {
  if ('problem' in subject) {
    const result = bound(subject, watch);
    const { tight, objective } = result;
    return {
      ...judged(tight.status),
      headline:
        tight.upper !== undefined && tight.upper < Infinity
          ? [...scopeOf('upper', tight), objective, sideText(tight, 'upper')].join(' ')
          : undefined,
      lines: problemBoundLines(THE_PROBLEM, result),
      details: problemMultiplierLines(result),
    };
  }
  const { method, echo } = readTable(subject);
  const result = bound(method, { ...subject.options, tight: true, ...watch });
  const { status = 'inaccurate', lower = 0, upper = Infinity } = result.tight ?? {};
  return {
    ...judged(status),
    headline: upper < Infinity ? sideInequality(result, { ...result.tight, upper, lower }, 'upper') : undefined,
    lines: [...boundLines(result, false, echo), ...result.notes],
  };
}

function drawnCard(result: { status: string }, text: CaseText, svg?: string): Card {
  const downloads: Download[] = [
    { label: 'Figure (SVG)', name: 'worst-case.svg', text: svg ?? '' },
    { label: 'Vectors (JSON)', name: 'worst-case.json', text: `${writeJson(result)}\n` },
  ];
  return {
    ...judged(result.status),
    svg,
    lines: [...text.summary, ...text.remarks],
    details: text.vectors,
    downloads: svg ? downloads : [],
  };
}

export function worstCard(subject: Subject, watch: WatchOptions): Card {
  if ('problem' in subject) {
    const result = worstCase(subject, watch);
    return drawnCard(result, problemWorstCaseText(THE_PROBLEM, result), result.vectors && plotWorstCase(result));
  }
  const { method, echo } = readTable(subject);
  const result = worstCase(method, { ...subject.options, ...watch });
  return drawnCard(
    result,
    worstCaseText(result, [...echo, ...result.notes]),
    result.functions && plotWorstCase(result),
  );
}
