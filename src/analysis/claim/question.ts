// A claim as a user gives it.

import type { Claim } from '../../../certificates/theorem/claim/proof.js';
import { type Checked, isRecord, type Kind, misplaced, NUMBER, SCALAR } from '../../arguments.js';
import type { Controls } from '../../controls.js';
import { invalid } from '../../errors.js';
import { checkOptions, WATCH_OPTIONS } from '../../methods/options.js';
import { checkProblemFile, declaredIn, NOT_FOR_A_PROBLEM, type ProblemFile } from '../../methods/problem.js';
import type { WatchOptions } from '../shared/watch.js';

/** Settings for `prove` with a claim in symbols. */
export interface ClaimOptions extends WatchOptions {
  /** An expression that is read at the end of the file, and is to bound its objective. */
  readonly claim: string | number;
  /** Comparisons, such as `'0 < h <= 1'`. Each parameter that they name is a symbol. */
  readonly forAll?: string | readonly string[];
  /** The least N. By default 1. */
  readonly from?: number;
  /** The claim is for this N alone. */
  readonly N?: number;
}

const TEXTS: Kind = {
  need: 'text, or a list of texts',
  test: (value) => [value].flat().every((item) => typeof item === 'string'),
};
export const CLAIM_OPTIONS = { claim: SCALAR, forAll: TEXTS, from: NUMBER, N: NUMBER, ...WATCH_OPTIONS };
const MOST_FROM = 1e9;

export const asksForClaim = (options: unknown): options is ClaimOptions =>
  isRecord(options) && (options.claim ?? options.forAll ?? options.from ?? undefined) !== undefined;

export function claimOf(
  given: ProblemFile,
  settings: ClaimOptions,
  { named }: Controls,
): Checked<Claim> & { readonly options: WatchOptions } {
  const file = checkProblemFile(given);
  const { problem: source, set } = file.value;
  const declared = declaredIn(source);
  const refuses = {
    ...NOT_FOR_A_PROBLEM,
    ...misplaced('it is about the proof of a number, and does not go with a claim', { simple: [false] }),
  };
  const { value: options, notes } = checkOptions('prove', settings, { takes: CLAIM_OPTIONS, refuses });
  const { claim, forAll = [], from, N } = options;
  if (claim === undefined)
    throw invalid(`there is nothing to prove; give the bound, as in ${named('claim', 'L*R^2/(4*N + 2)')}`);
  for (const [name, count] of Object.entries({ from, N }))
    if (count !== undefined && !(Number.isInteger(count) && count >= 0 && count <= MOST_FROM))
      throw invalid(`${named(name)} must be a whole number from 0 to ${MOST_FROM}, not ${count}`);
  if (N !== undefined && (set.N ?? String(N)) !== String(N))
    throw invalid(`N is given both as ${N} and as ${set.N}; keep the one that you mean`);
  const isOneRun = (N ?? set.N) !== undefined || !declared.includes('N');
  if (isOneRun && from !== undefined)
    throw invalid(
      `${named('from')} is for a claim about every N, and ${declared.includes('N') ? 'N is given a value; keep one of the two' : 'the problem has no parameter N'}`,
    );
  const value = {
    problem: { source, set: N === undefined ? set : { ...set, N: String(N) } },
    forAll: [forAll].flat().map((text) => text.trim()),
    bound: String(claim).trim(),
    ...(!isOneRun && { from: from ?? 1 }),
  };
  return { value, options, notes: [...file.notes, ...notes] };
}
