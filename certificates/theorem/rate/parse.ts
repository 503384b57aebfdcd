import { problemOf, roundedOf } from '../../problem/parse.js';
import { fields, refuse, text } from '../../shared/fields.js';
import { identityOf, MOST_START, potentialOf, texts, whole, windowOf } from '../loop/parse.js';
import type { Clock, RateProof } from './proof.js';

export const isRateProof = (json: unknown): boolean => (json as { version?: unknown } | null)?.version === 3;

const clockOf = (value: unknown): Clock =>
  texts(value, 'clock', 'carried', 'first', 'before', 'after', 'least', 'growth');

export function parseRateProof(json: unknown): RateProof {
  const header = ['format', 'version', 'problem', 'bound', 'from', 'rounded', 'kind'];
  const given = fields(json, 'the proof', ...header, 'window', 'clock', 'potential', 'start', 'step', 'end');
  const start = fields(given.start, 'start', 'at', 'level', 'multipliers', 'matrices');
  const step = fields(given.step, 'step', 'rho', 'multipliers', 'matrices');
  const end = fields(given.end, 'end', 'weight', 'offset', 'multipliers', 'matrices');
  return {
    format: given.format === 'pepcert-proof' ? given.format : refuse('format', '"pepcert-proof"'),
    version: 3,
    problem: problemOf(given.problem),
    bound: text(given.bound, 'bound'),
    from: whole(given.from, 'from', 0, 1e9),
    rounded: roundedOf(given.rounded ?? []),
    kind: given.kind === 'potential' ? given.kind : refuse('kind', '"potential"; a later pepcert may know others'),
    window: windowOf(given.window),
    clock: given.clock === undefined ? undefined : clockOf(given.clock),
    potential: potentialOf(given.potential),
    start: {
      at: whole(start.at, 'start.at', 0, MOST_START),
      level: text(start.level, 'start.level'),
      ...identityOf(start, 'start'),
    },
    step: { rho: text(step.rho, 'step.rho'), ...identityOf(step, 'step') },
    end: { weight: text(end.weight, 'end.weight'), offset: text(end.offset, 'end.offset'), ...identityOf(end, 'end') },
  };
}
