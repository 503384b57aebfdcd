import type { GuessResult } from '../analysis/sweep/guess.js';
import { plural } from '../errors.js';

export function guessLines({ points, guess, refuted }: GuessResult, isProblem: boolean): string[] {
  const count = points.filter(({ status }) => status === 'optimal').length;
  if (refuted)
    return [
      `No closed form was found. ${refuted.formula} matches these points, but it fails at N = ${refuted.N}, where another case is the worst. Sweep larger N.`,
    ];
  if (!guess)
    return [
      `No closed form was found from ${plural(count, 'optimal point')}: no ratio of polynomials in N with small integers, alone or times ρ^N, lies within the two sides at every point.`,
      'A formula with k free numbers needs k + 2 points. If it may hold only from some N on, begin there.',
    ];
  const { formula, fitted, tested, further } = guess;
  const at = (isConfirmed: boolean, words: string): string[] => {
    const indices = further.flatMap((tried) => (tried.isConfirmed === isConfirmed ? tried.N : []));
    return indices.length > 0 ? [`At N = ${indices.join(', ')} ${words}.`] : [];
  };
  const beyond = [...at(true, 'it holds too'), ...at(false, 'a short try neither confirmed nor refuted it')];
  const subject = points.some(({ sharp }) => sharp === false) ? 'the bound' : 'the worst case';
  return [
    `Conjecture: ${subject} is ${formula}.`,
    `It was fitted to ${plural(fitted.length, 'point')}, and lies within the two sides at those and at ${tested.length} more. That is no proof.`,
    [...beyond, 'Another case may be the worst at larger N.'].join(' '),
    `pepcert rate seeks a proof of a bound for every N${isProblem ? '' : ', from the method as a problem file'}.`,
  ];
}
