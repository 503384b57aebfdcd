// The conditions of a problem by pattern, such as "each point with the next", which means the same at every N.
import type { Sample } from '../../../language/model/member.js';
import type { Program } from '../../../language/model/program.js';
import type { Id } from '../../engine/model.js';
import { membersOf, solutionsOf } from '../../models/problem/hints.js';

type Kind = 'backward' | 'forward' | 'toSolution' | 'fromSolution' | 'single' | 'own';

/**
 * What a reader would do without, the most readily last. Pairs that are further apart go before all of these.
 * Proofs about values compare neighbours, and proofs about distances compare each point with the solution.
 */
export const ORDERS: readonly (readonly Kind[])[] = [
  ['own', 'single', 'forward', 'fromSolution', 'toSolution', 'backward'],
  ['own', 'single', 'fromSolution', 'toSolution', 'forward', 'backward'],
];

/** Each pattern's conditions in the order of the run, with the most dispensable pattern first. */
export function patternsOf(program: Program, ids: readonly Id[], order: readonly Kind[]): Id[][] {
  const references = [...solutionsOf(program)];
  const isAt = (a: Sample, b: Sample): boolean => program.unknowns.resolve(a.x).equals(program.unknowns.resolve(b.x));
  const solutions = new Set(
    references.filter((own) => references.some((other) => other.isSolution && isAt(own, other))),
  );
  // The others seem to be means of the iterates, as the last iterate of an averaged method does too.
  const means = new Set(references.filter((own) => !solutions.has(own)));
  const places = new Map<Sample, number>();
  for (const member of membersOf(program)) {
    const run = member.samples.filter((sample) => !solutions.has(sample));
    for (const [place, sample] of run.sort((a, b) => a.x.newest - b.x.newest).entries()) places.set(sample, place);
  }
  const rankOf = ([i, j]: readonly Sample[]): number => {
    if (!j) return i ? order.indexOf('single') : order.indexOf('own');
    if (solutions.has(i) || solutions.has(j))
      return solutions.has(i) ? order.indexOf('fromSolution') : order.indexOf('toSolution');
    const gap = (places.get(j) ?? 0) - (places.get(i) ?? 0);
    if (Math.abs(gap) <= 1) return gap < 0 ? order.indexOf('backward') : order.indexOf('forward');
    return order.length + (means.has(i) || means.has(j) ? 0 : 2 * Math.abs(gap)) + Number(gap < 0);
  };
  const lateness = (id: Id): number =>
    Math.max(-1, ...program.conditions[id].samples.map((own) => places.get(own) ?? -1));
  const patterns = new Map<string, { rank: number; ids: Id[] }>();
  for (const id of ids.toSorted((a, b) => lateness(a) - lateness(b) || a - b)) {
    const { source, samples } = program.conditions[id];
    // Functions that one line makes play one part.
    const key = `${source.member?.line ?? source.line} ${source.member?.description} ${source.rule} ${rankOf(samples)}`;
    if (!patterns.get(key)?.ids.push(id)) patterns.set(key, { rank: rankOf(samples), ids: [id] });
  }
  return [...patterns]
    .sort(([a, { rank: p }], [b, { rank: q }]) => q - p || (a < b ? 1 : -1))
    .map(([, own]) => own.ids);
}
