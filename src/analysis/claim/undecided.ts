// What was tried for a claim that is neither proved nor refuted, and what stood in the way.

import type { Claim } from '../../../certificates/theorem/claim/proof.js';
import { LanguageError } from '../../../language/errors.js';
import type { Controls } from '../../controls.js';
import { plural } from '../../errors.js';
import type { ClaimSearch } from '../../models/claim/search.js';
import type { ClaimTrial } from '../../models/claim/trial.js';
import { pointText } from '../../search/claim/domain.js';
import type { Refutation, Visit } from '../../search/claim/refutation.js';
import { PROBES } from '../../search/claim/settings.js';

const OUTCOMES = {
  none: 'No proof was found',
  unproved: 'No exact proof came of one found in floating point',
  'too large': 'The program is too large',
};
const FORMS = { history: 'history', degree: 'degree', symbolDegree: 'degree in the symbols' } as const;

function triedNotes(tried: readonly ClaimTrial[]): string[] {
  const whereOf = ({ when }: ClaimTrial): string => (when.length > 0 ? ` where ${when.join(' and ')}` : '');
  const proved = tried.filter(({ outcome }) => outcome === 'found').map(whereOf);
  return [...new Set(tried.map(whereOf))].flatMap((where) => {
    if (proved.includes(where)) return where ? `A proof was found${where}.` : [];
    return Object.entries(OUTCOMES).flatMap(([outcome, words]) => {
      const own = tried.filter((trial) => whereOf(trial) === where && trial.outcome === outcome);
      const forms = (Object.keys(FORMS) as (keyof typeof FORMS)[])
        .filter((field) => field === 'symbolDegree' || own.some(({ history }) => history !== undefined))
        .map((field) => `${FORMS[field]} up to ${Math.max(...own.map((trial) => trial[field] ?? 0))}`);
      return own.length > 0 ? `${words}${where}, with ${forms.join(', ')}.` : [];
    });
  });
}

const at = ({ probe: { point } }: Visit): string => (pointText(point) ? ` at ${pointText(point)}` : '');

function refutationNotes({ extent, closest, looseExcess, unconfirmed: [doubtful] }: Refutation): string[] {
  if (looseExcess)
    return [
      `The classes' inequalities allow more than the claim${at(looseExcess)}, so no proof can come from them. That is no counterexample, since they are not known to be sufficient for ${looseExcess.probe.program.loose.slice(0, 3).join('; ')}.`,
    ];
  const notes = doubtful
    ? [`Floating point put the worst case above the claim${at(doubtful)}, and no exact instance bore that out.`]
    : [];
  if (extent.points === 0) return notes;
  notes.push(
    `No counterexample was found at ${plural(extent.points, 'point')}${extent.N > 0 ? `, with N up to ${extent.N}` : ''}.`,
  );
  if (!closest) return notes;
  const { slack } = closest.probe;
  const share =
    slack < 10 * PROBES.suspicious.solve
      ? 'zero, to the accuracy of a solve'
      : `about ${Number((100 * slack).toPrecision(2))}%`;
  return [...notes, `The least slack that was seen is ${share},${at(closest) || ' in its one run'}.`];
}

export function undecidedNotes(
  { from }: Claim,
  search: ClaimSearch | LanguageError | undefined,
  refutation: Refutation,
  { named }: Controls,
): string[] {
  const ofProof =
    search instanceof LanguageError
      ? [
          `No proof was sought, since this cannot be read in symbols${from === undefined ? '' : ' for every N'}: ${search.place ? `line ${search.place.line}: ` : ''}${search.message}.`,
        ]
      : [...triedNotes(search?.trials ?? []), ...(search?.obstacles ?? [])];
  const isOneRunEasier = from !== undefined && search !== undefined && !refutation.looseExcess;
  return [
    ...ofProof,
    ...refutationNotes(refutation),
    ...(isOneRunEasier ? [`A claim for one N needs no induction; try ${named('N', Math.max(from, 2))}.`] : []),
  ];
}
