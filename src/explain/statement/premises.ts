// The hypotheses that a file's classes and calls bring with them, in the names of its theorem.
import type { Member } from '../../../language/model/member.js';
import type { Assumption, Premise, Program } from '../../../language/model/program.js';
import { Vector } from '../../../language/model/vector.js';
import { listed, type Sentence, say } from '../theorem.js';
import type { Labels } from './labels.js';

/** A class's description and the conventions say the others. */
const PREMISES: Record<Premise['kind'], ((of: Sentence) => Sentence) | undefined> = {
  minimiser: undefined,
  centre: undefined,
  projection: undefined,
  mixing: undefined,
  noise: undefined,
  step: undefined,
  'sum rule': (of) => say`each subgradient of the sum of ${of} is a sum of subgradients of its terms`,
  multiple: (of) => say`a sum that has ${of} twice means a multiple of ${of}, with one element for both terms`,
  negative: (of) => say`a subgradient of the negative of ${of} means the negative of a subgradient of ${of}`,
  rule: (of) =>
    say`the rule of ${of} holds for every two of its samples, even where both are the same point and element`,
  partitions: () =>
    say`the blocks of a partition are any orthogonal subspaces, so two partitions need not share coordinates`,
};

function minimiserOf(member: Member, { unknowns }: Program, labels: Labels): Sentence[] {
  const { kind, minimiserLines, samples } = member;
  if (!kind.hasMinimiser) return [];
  const [f, m] = [labels.of(member), unknowns.resolve(samples[0].x)];
  const measured = kind.fromMinimiser && `its ${kind.fromMinimiser} measured`;
  if (minimiserLines.length === 0) {
    const own = labels.all.find(({ value }) => value instanceof Vector && unknowns.resolve(value).equals(m));
    return [say`${f} has a minimiser${own ? say` ${own.formula}` : ''}${measured ? `, from which ${measured}` : ''}`];
  }
  return [
    ...(minimiserLines.length > 1 ? [say`the minimiser of ${f} is the same point each time`] : []),
    ...(measured ? [say`the minimiser of ${f} above is the one from which ${measured}`] : []),
  ];
}

function inDomains({ members }: Program): Sentence {
  const kinds = members.map(({ kind }) => kind);
  const sets = kinds.some(({ isIndicator }) => isIndicator) ? ', and each set only at its own points' : '';
  const operators = kinds.every(({ isFunction }) => isFunction) ? '' : ', and each operator only where it has a value';
  return say`, in these steps and in the bound below, each function is used only where it has a subgradient${operators}${sets}`;
}

/** `areDomainsNamed` says that the steps state each point that must lie in a domain. */
export function premisesOf(
  program: Program,
  hidden: readonly Assumption[],
  labels: Labels,
  areDomainsNamed: boolean,
): Sentence[] {
  const members = new Map([...program.members, ...program.conjugates].map((member) => [member.label, member]));
  const named = (label: string): Sentence[number] =>
    members.has(label) ? labels.of(members.get(label) as Member) : label;
  const clauses = [
    ...program.members.flatMap((member) => minimiserOf(member, program, labels)),
    ...program.premises.map(({ kind, of }) => PREMISES[kind]?.(listed(of.map(named)))),
    [...program.premises, ...hidden].some(({ kind }) => kind === 'step') &&
      say`each proximal step and each linear minimisation above has a solution`,
  ];
  return [
    ...clauses.flatMap((clause) => (clause ? [say`Suppose that ${clause}.`] : [])),
    ...(areDomainsNamed ? [] : [say`Suppose also that${inDomains(program)}.`]),
  ];
}
