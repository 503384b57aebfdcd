// An anchor is a sample that the real ending makes. For a given N it exists, so every stage may take it for a fixed sample
// of its function or operator. Only the end knows where it is.

import type { Linear } from '../../../language/algebra/quadratic.js';
import type { Ratio } from '../../../language/algebra/ratio.js';
import { ratioOf } from '../../../language/algebra/symbolic.js';
import { fault } from '../../../language/errors.js';
import { conjugateOf } from '../../../language/evaluate/oracles.js';
import { Sum } from '../../../language/evaluate/values.js';
import { Conjugate } from '../../../language/model/conjugate.js';
import type { Member } from '../../../language/model/member.js';
import { Vector } from '../../../language/model/vector.js';
import type { Run } from '../loop/run.js';
import type { Event, Trace } from '../loop/trace.js';
import type { Region } from './region.js';

export interface Anchor {
  /** Which event of the real ending makes it, counted from 1. */
  readonly event: number;
  readonly member: string;
  /** If that is a conjugate, the functions that it is of, with their weights. */
  readonly terms?: readonly (readonly [member: string, weight: Ratio])[];
  /** Its point and its g, where those are combinations of the opening's unknowns and so known from the start. */
  readonly known: readonly (Linear<Ratio> | undefined)[];
}

/** The events of the real ending. */
export const endingOf = ({ events }: Trace): Event[] =>
  events.filter(({ moment, isRehearsed }) => moment?.isEnding && !isRehearsed);

function callOf(trace: Trace, event: number): { member: Member; parts: Vector[] } {
  const { call, x } = endingOf(trace)[event - 1] ?? {};
  if (!call || !x) throw fault(`event ${event} of the ending is no call, so it can be no anchor`);
  return { member: call.member, parts: [x, call.sample.g].map((part) => trace.unknowns.resolve(part)) };
}

/** From a run whose real ending is over. */
export function anchorsIn({ trace, numbers }: Run, events: readonly number[]): Anchor[] {
  return events.map((event) => {
    const { member, parts } = callOf(trace, event);
    const known = parts.map((part) =>
      part.newest < (trace.opening?.vectors ?? 0) && numbers.isSteady(part)
        ? new Map(part.unknowns.map((unknown) => [unknown, ratioOf(part.weight(unknown))]))
        : undefined,
    );
    const terms = member instanceof Conjugate ? member.terms : undefined;
    if (terms?.some(([, weight]) => !numbers.isSteady(Vector.unit(0).times(weight))))
      throw fault('an anchor must be a call of the same function at every round');
    return { event, member: member.id, terms: terms?.map(([{ id }, weight]) => [id, ratioOf(weight)]), known };
  });
}

/** Makes the samples in a run whose opening is just over. It gives what ties them to the real ending, once that is over. */
export function placeAnchors({ trace }: Run, region: Region, anchors: readonly Anchor[]): () => void {
  const { unknowns } = trace;
  const first = unknowns.vectors.length;
  const members = trace.members
    .filter((member) => !(member instanceof Conjugate))
    .flatMap((member) => (member.kind.adjoint === 'other' ? [member, member.adjoint] : member));
  const memberOf = (id: string): Member => {
    const member = members.find((other) => other.id === id);
    if (!member) throw fault('an anchor must be a call of a function or an operator that the opening made');
    return member;
  };
  const placed = anchors.map(({ member: id, terms, known }, at) => {
    const sum = terms && new Sum(new Map(terms.map(([own, weight]) => [memberOf(own), region.number(weight)])), true);
    const [member] = sum ? conjugateOf(trace, sum).terms.keys() : [memberOf(id)];
    const [x, g] = known.map(
      (terms) =>
        terms &&
        [...terms].reduce(
          (sum, [unknown, weight]) => sum.plus(Vector.unit(unknown).times(region.number(weight))),
          Vector.ZERO,
        ),
    );
    const point = x ?? unknowns.vector({ id: `anchor ${at + 1}`, group: 'point' });
    const sample = member.at(point, true);
    if (g) unknowns.makeZero(sample.g.minus(g));
    return { member, parts: [point, sample.g] };
  });
  for (let unknown = first; unknown < unknowns.vectors.length; unknown++) unknowns.future.add(unknown);
  return () => {
    for (const [at, { event, known }] of anchors.entries()) {
      const { member, parts } = callOf(trace, event);
      const gaps = parts.map((part, i) => unknowns.resolve(placed[at].parts[i].minus(part)));
      if (member !== placed[at].member || gaps.some((gap, i) => known[i] && !gap.isZero))
        throw fault(`anchor ${at + 1} is not the sample that the ending makes`);
      for (const [i, gap] of gaps.entries()) unknowns.makeZero(gap, placed[at].parts[i].newest);
    }
  };
}
