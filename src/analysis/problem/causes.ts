// Why a problem has no finite worst case, in the file's own names.

import type { Member, Sample } from '../../../language/model/member.js';
import type { Program } from '../../../language/model/program.js';
import { Vector } from '../../../language/model/vector.js';
import { listed } from '../../errors.js';
import type { Growth } from '../../models/problem/growth.js';

/** A vector that can grow: a point that the file leaves open, or what a call gave. */
interface Source {
  readonly name: string;
  readonly call?: { readonly member: Member; readonly sample: Sample };
  /** Whether a step or an earlier vector settles its size. */
  readonly follows?: boolean;
}

const MOST_NAMED = 4;

const isOfStep = ({ isPlaced, isTaken, isSolution }: Sample): boolean => isPlaced && isTaken && !isSolution;

/** Each sample, by the name of the unknown that is its g. */
function callsOf({ members, conjugates, nameOf }: Program): Map<string, Required<Source>> {
  const calls = new Map<string, Required<Source>>();
  for (const owner of [...members, ...conjugates])
    for (const member of owner.kind.adjoint === 'other' ? [owner, owner.adjoint] : [owner])
      for (const sample of member.samples) {
        const { isFunction, isSingle } = owner.kind;
        const at = nameOf(sample.x) ?? `a point of line ${sample.line}`;
        const oracle = member !== owner ? 'adjoint' : isFunction && (isSingle ? 'grad' : 'subgrad');
        const name = oracle ? `${oracle}(${owner.label}, ${at})` : `${owner.label}(${at})`;
        const follows = isSingle
          ? sample.number > 1 || owner.kind.adjoint !== undefined
          : sample.isPlaced && !sample.isSolution;
        calls.set(`${member.id} g ${sample.number}`, { name, call: { member, sample }, follows });
      }
  return calls;
}

/** What grows along the checked direction, oldest first. What only follows the rest is left out, if there is a rest. */
function sourcesOf(program: Program, { grows, isShiftFree }: Growth): Source[] {
  const { basis, unknowns, nameOf, members } = program;
  const calls = callsOf(program);
  const used = new Set(program.vectors.flatMap((vector) => vector.unknowns));
  const points = basis.filter((unknown) => used.has(unknown) && /^point|minimiser$/.test(unknowns.vectors[unknown].id));
  const ownName = (unknown: number): string | undefined => nameOf(Vector.unit(unknown));
  const pointName = (unknown: number): string => ownName(unknown) ?? unknowns.vectors[unknown].id;
  const origin = points.find(ownName) ?? points[0];
  const start = points.find((unknown) => unknown !== origin && ownName(unknown));
  const stepped = members.flatMap(({ samples }) => samples.filter(isOfStep).map(({ x }) => x.newest));
  const sources = basis.flatMap((unknown): Source[] => {
    const call = calls.get(unknowns.vectors[unknown].id);
    if (call) return grows(unknown) ? [call] : [];
    if (unknown === origin) return grows(unknown) && !isShiftFree ? [{ name: pointName(unknown) }] : [];
    if (!points.includes(unknown) || !grows(unknown, origin)) return [];
    const follows = unknown !== start && (!ownName(unknown) || stepped.includes(unknown));
    return [{ name: `${pointName(unknown)} - ${pointName(origin)}`, follows }];
  });
  return sources.every(({ follows }) => follows) ? sources : sources.filter(({ follows }) => !follows);
}

export function causesOfGrowth(program: Program, growth: Growth): string[] {
  const { conditions, assumptions } = program;
  const sources = sourcesOf(program, growth);
  const names = (test: (source: Source) => unknown): string[] => sources.filter(test).map(({ name }) => name);
  const causes = [
    sources.length > 0
      ? `It grows without end along with ${listed(
          names(() => true),
          MOST_NAMED,
        )}.`
      : 'It grows without end along with some values or unknown numbers, while every vector stays as it is.',
  ];
  if (conditions.every(({ form }) => form.constant.sign === 0))
    return [
      ...causes,
      'Nothing sets the scale. Limit the start, as in assume norm(x[0] - xs)^2 <= 1. If this tests a potential, it can increase.',
    ];
  const atSolution = names(({ call }) => call?.sample.isSolution);
  const rough = sources.flatMap(({ call }) =>
    call?.member.kind.hasRestrictedDomain && !call.sample.isSolution ? call.member.label : [],
  );
  if (atSolution.length > 0)
    causes.push(
      `At a solution only the sum of the terms is known, so ${atSolution[0]} can be of any size. Limit it, or measure the start of a dual variable from it.`,
    );
  if (sources.some(({ call }) => !call))
    causes.push(
      'A start may be left free, or be limited around another point than the one that it tends to. A bound on f(x[0]) - f(xs) does not limit distances without strong convexity.',
    );
  if (rough.length > 0)
    causes.push(
      `The subgradients or values of ${listed([...new Set(rough)], MOST_NAMED)} can be of any size. An explicit step needs lipschitz = …, and a value is small only at a point that a proximal step gave.`,
    );
  if (assumptions.some(({ kind }) => kind === 'domain'))
    causes.push('A hidden assumption is listed; a projection may be missing.');
  return causes;
}

export function causesOfContradiction({ conditions }: Program): string[] {
  const lines = [...new Set(conditions.flatMap(({ source }) => (source.id.startsWith('assume') ? source.line : [])))];
  const where =
    lines.length > 0 ? ` Look at ${lines.length > 1 ? 'lines' : 'line'} ${lines.slice(0, 8).join(', ')}.` : '';
  return [
    `The assumptions contradict one another or the classes, as a reversed inequality or a negative bound on a norm does.${where}`,
  ];
}
