// What a problem file means: maximise a formula, subject to conditions on a Gram matrix and some numbers.

import { ifSure } from '../errors.js';
import { beyond, LIMITS } from '../limits.js';
import type { Num } from '../numbers/number.js';
import { NOT_NEGATIVE } from '../numbers/number.js';
import type { Rounding } from '../numbers/rounder.js';
import { stated } from '../numbers/stated.js';
import { type Condition, ConditionList, type MatrixCondition, type Source } from './conditions.js';
import { Conjugate } from './conjugate.js';
import { type Form, type Formula, holdsForOneSample, placeholder } from './form.js';
import type { Member, Sample } from './member.js';
import type { Scalar } from './scalar.js';
import type { Unknowns } from './unknowns.js';
import { Span, Vector } from './vector.js';
import type { DoubtfulStep, World } from './world.js';

type Constant = Num | number | boolean;

export interface Parameter {
  readonly name: string;
  readonly value: Constant | readonly Constant[] | readonly (readonly Constant[])[];
  readonly text: string;
}

/** Something that the problem assumes without saying so. */
export interface Assumption {
  /** `value` is a `domain` that comes only from a value at a starting point, where no step can be missing. */
  readonly kind: 'domain' | 'value' | 'same minimiser' | 'bounded' | 'step';
  readonly line: number;
  readonly text: string;
}

/** Part of what a class or a sum means, which a theorem must state. It is no slip, as an `Assumption` may be. */
export interface Premise extends Omit<Assumption, 'kind'> {
  readonly kind:
    | 'minimiser'
    | 'centre'
    | 'sum rule'
    | 'projection'
    | 'multiple'
    | 'mixing'
    | 'noise'
    | 'step'
    | 'partitions'
    | 'rule'
    | 'negative';
  /** The functions that it is about. */
  readonly of: readonly string[];
}

export interface Program {
  readonly unknowns: Unknowns;
  /** The numbers of the unknown vectors whose Gram matrix is sought. */
  readonly basis: readonly number[];
  /** What formulas refer to, in terms of the basis. */
  readonly vectors: readonly Vector[];
  readonly objective: Formula;
  readonly objectiveLine: number;
  readonly conditions: readonly Condition[];
  readonly matrices: readonly MatrixCondition[];
  readonly members: readonly Member[];
  /** They have samples, and no conditions of their own. */
  readonly conjugates: readonly Member[];
  readonly parameters: readonly Parameter[];
  /** The classes and steps whose conditions are not known to be sufficient. If there are none, the problem is sharp. */
  readonly loose: readonly string[];
  readonly assumptions: readonly Assumption[];
  readonly premises: readonly Premise[];
  readonly rounded: readonly Rounding[];
  /** What a reader might take for something else. */
  readonly notes: readonly string[];
  /** Each name that holds a vector at the end of the file. */
  readonly named: ReadonlyMap<string, Vector>;
  /** The user's name for a vector, if it has one. */
  readonly nameOf: (vector: Vector) => string | undefined;
}

/** The user's own names for things, so that results can speak in them. */
export interface Naming {
  readonly final: ReadonlyMap<string, Vector>;
  rename(members: readonly Member[]): void;
  finder(unknowns: Unknowns): (vector: Vector) => string | undefined;
}

export function programOf(
  world: World,
  names: Naming,
  objective: { value: Scalar; line: number },
  parameters: readonly Parameter[],
): Program {
  const { unknowns, members } = world;
  world.settle();
  names.rename(members);
  const { basis } = unknowns;
  if (basis.length > LIMITS.basis) throw beyond('independent vectors', LIMITS.basis);
  const list = new ConditionList(world);
  const nameOf = names.finder(unknowns);
  const called = calledIn(world);
  const used = called.filter((member) => !(member instanceof Conjugate));
  return {
    unknowns,
    basis,
    objective: list.formula(objective.value, objective.line),
    objectiveLine: objective.line,
    vectors: list.vectors,
    conditions: list.conditions,
    matrices: list.matrices,
    members: used,
    conjugates: called.filter((member) => member instanceof Conjugate),
    parameters,
    loose: [
      ...new Set(used.filter((member) => !isSharp(world, member, used)).map(({ description }) => description)),
      ...world.looseSteps,
      ...(world.networks.some(({ isLoose }) => isLoose) ? ['mixing'] : []),
    ],
    assumptions: called
      .flatMap((member) => [
        ...sameMinimisers(member),
        ...boundedRun(member),
        ...hiddenAssumptions(world, member, nameOf),
      ])
      .concat(stepAssumptions(world))
      .sort((a, b) => a.line - b.line),
    premises: premisesIn(world, nameOf),
    rounded: world.rounder.made,
    notes: [...world.notes, ...lateChoices(world)],
    named: names.final,
    nameOf,
  };
}

/** The functions, operators and conjugates that have samples. */
export const calledIn = ({ members }: World): Member[] =>
  members.filter(
    (member) => member.samples.length > 0 || (member.kind.adjoint === 'other' && member.adjoint.samples.length > 0),
  );

export function premisesIn(world: World, nameOf: Program['nameOf']): Premise[] {
  const used = calledIn(world).filter((member) => !(member instanceof Conjugate));
  return [
    ...used.flatMap((member) => premisesOf(member, nameOf)),
    ...sumRules(world),
    ...negatives(world),
    ...projections(world),
    ...multiples(used),
    ...networks(world),
    ...expectations(world),
    ...stepPremises(world),
    ...unrelatedBlocks(world),
  ];
}

/** Each form that the objective or a condition has, once. */
export const formsOf = ({ objective, conditions, matrices }: Program): Form[] => [
  ...new Set([objective, ...conditions, ...matrices.flatMap(({ rows }) => rows.flat())].map(({ form }) => form)),
];

const sampleName = ({ x, number }: Sample, nameOf: Program['nameOf']): string => nameOf(x) ?? `sample ${number}`;

/** A condition in the user's words, such as `f: x[2], x[3]`. The rule is named unless it is the class's first. */
export function labelOf(
  { nameOf }: Program,
  { source, samples }: { source: Source; samples: readonly Sample[] },
): string {
  const { member, rule, id, line } = source;
  if (!member) return line === undefined ? id : `line ${line}: ${id}`;
  const owner = member.kind.rules[0].name === rule ? member.label : `${member.label}, ${rule}`;
  return samples.length > 0 ? `${owner}: ${samples.map((sample) => sampleName(sample, nameOf)).join(', ')}` : owner;
}

/**
 * Distinct points are known only for a plain run: there is no other class, each point has a newer unknown than the last,
 * each g is free, and only the start is constrained. Then a small change to the g's parts any points that meet.
 */
function isSharp(
  { unknowns, requirements, partitions }: World,
  { kind, samples }: Member,
  used: readonly Member[],
): boolean {
  if (!kind.needsDistinctPoints || samples.length <= 2) return kind.isSharp;
  const newest = (vector: Vector): number => unknowns.resolve(vector).newest;
  const [, ...run] = samples;
  const constrained = requirements.flatMap(({ rows }) => rows.flat()).flatMap(({ products }) => products);
  return (
    used.length === 1 &&
    partitions.length === 0 &&
    run.every(({ x, g }, k) => newest(samples[k].x) < newest(x) && newest(x) < g.newest && newest(g) === g.newest) &&
    constrained.every(({ u, v }) => Math.max(newest(u), newest(v)) <= newest(run[0].x))
  );
}

function premisesOf({ kind, label, line, samples }: Member, nameOf: Program['nameOf']): Premise[] {
  if (kind.centre) {
    const text = `${label} lies in a ball of that radius about some point, which need not be the origin`;
    return [{ kind: 'centre', of: [label], line, text }];
  }
  if (kind.isOwn && !kind.rules.every(({ holds }) => holdsForOneSample(holds(placeholder(0, 0), placeholder(1, 0))))) {
    const text = `the rule of ${label} holds for every two of its samples, even where both are the same point and element`;
    return [{ kind: 'rule', of: [label], line, text }];
  }
  if (!kind.hasMinimiser) return [];
  const name = nameOf(samples[0].x);
  const measured = kind.fromMinimiser ? `, from which its ${kind.fromMinimiser} measured` : '';
  return [
    { kind: 'minimiser', of: [label], line, text: `${label} has a minimiser${name ? ` ${name}` : ''}${measured}` },
  ];
}

function sumRules({ sums }: World): Premise[] {
  const premises = new Map<string, Premise>();
  for (const { terms, line } of sums) {
    const of = terms.map(({ label }) => label);
    const text = `each subgradient of the sum of ${of.join(' and ')} is a sum of subgradients of its terms`;
    if (!premises.has(text)) premises.set(text, { kind: 'sum rule', of, line, text });
  }
  return [...premises.values()];
}

const negatives = (world: World): Premise[] =>
  Array.from(world.negatives, ([{ label }, line]) => ({
    kind: 'negative',
    of: [label],
    line,
    text: `a subgradient of the negative of ${label} means the negative of a subgradient of ${label}`,
  }));

const projections = (world: World): Premise[] =>
  Array.from(world.projections, ([line, terms]) => ({
    kind: 'projection',
    of: [...terms].map(({ label }) => label),
    line,
    text: `project on line ${line} means prox with step 1, since it is not given an indicator`,
  }));

const multiples = (members: readonly Member[]): Premise[] =>
  members.flatMap(({ label, repeatLine: line }) => {
    const text = `a sum that has ${label} twice means a multiple of ${label}, with one element for both terms`;
    return line === undefined ? [] : { kind: 'multiple', of: [label], line, text };
  });

/** Without those that say the same of the same line. */
export const distinct = <T extends { line: number; text: string }>(all: readonly T[]): T[] => [
  ...new Map(all.map((one) => [`${one.line} ${one.text}`, one])).values(),
];

const stepText = ({ step, terms }: DoubtfulStep): string =>
  `each ${step} of ${terms.map(({ label }) => label).join(' and ') || 0} has a solution, so cases in which it has none are left out`;

const isOfOwnClass = ({ terms }: DoubtfulStep): boolean => terms.some(({ kind }) => kind.isOwn);

export const stepAssumptions = ({ doubtfulSteps }: World): Assumption[] =>
  distinct(
    doubtfulSteps.flatMap((step): Assumption[] =>
      isOfOwnClass(step) ? [] : [{ kind: 'step', line: step.line, text: stepText(step) }],
    ),
  );

/** Of the user's own class nothing is known either way, so its steps are no sign of a slip. */
const stepPremises = ({ doubtfulSteps }: World): Premise[] =>
  distinct(
    doubtfulSteps.filter(isOfOwnClass).map((step) => ({
      kind: 'step',
      of: step.terms.map(({ label }) => label),
      line: step.line,
      text: stepText(step),
    })),
  );

function unrelatedBlocks({ partitions }: World): Premise[] {
  const text = 'the blocks of a partition are any orthogonal subspaces, so two partitions need not share coordinates';
  return partitions.length > 1 ? [{ kind: 'partitions', of: [], line: partitions[1].line, text }] : [];
}

function networks(world: World): Premise[] {
  const premises = world.networks.map(({ agents, low, high, line }): Premise => {
    const text = `each mixing matrix of line ${line} is any symmetric ${agents} by ${agents} matrix whose rows sum to 1 and whose other eigenvalues lie in [${stated(low)}, ${stated(high)}], the same in all its products`;
    return { kind: 'mixing', of: [], line, text };
  });
  return distinct(premises);
}

const expectations = ({ noises }: World): Premise[] =>
  noises.draws.slice(0, 1).map(({ line }) => ({
    kind: 'noise',
    of: [],
    line,
    text: 'each noise has mean zero given all that the file chooses before it, and every scalar, in an assume too, is a finite expectation; a min or max is of those expectations',
  }));

/** Subgradients and solutions that could have been chosen before a noise, and were not. */
function lateChoices({ unknowns, members, noises }: World): string[] {
  const times = noises.draws.length > 0 ? unknowns.times() : [];
  const timeOf = (vector: Vector): number => Math.max(0, ...vector.unknowns.map((unknown) => times[unknown] ?? 0));
  const late = members.flatMap(({ samples, time }) =>
    samples.filter(({ x, g, isTaken, isPlaced, isSolution }) =>
      isSolution ? timeOf(x) > time : isTaken && !isPlaced && timeOf(g) > Math.max(time, timeOf(x)),
    ),
  );
  return [...new Set(late.map(({ line }) => line))].map(
    (line) =>
      `Line ${line}: a subgradient or a solution at this point is chosen after a noise, so it may depend on that noise and is not orthogonal to it. If that is not meant, choose it first.`,
  );
}

/** A class's own minimiser is one point, though the function may have others. */
export const sameMinimisers = ({ minimiserLines, label }: Member): Assumption[] =>
  [...new Set(minimiserLines.slice(1))].map((line) => ({
    kind: 'same minimiser',
    line,
    text: `minimizer(${label}) is the same point as on line ${minimiserLines[0]}`,
  }));

export function boundedRun({ kind, label, line }: Member): Assumption[] {
  const text = `each subgradient of ${label} that is used is within its lipschitz limit, which keeps those points within 2*lipschitz/mu of one another; no strongly convex function is Lipschitz everywhere`;
  return kind.isOnlyLocal ? [{ kind: 'bounded', line, text }] : [];
}

/** Calls at points that are not convex combinations of those known to be in the domain, line by line. */
function hiddenAssumptions({ unknowns, meter }: World, member: Member, nameOf: Program['nameOf']): Assumption[] {
  const doubtful = member.kind.hasRestrictedDomain ? member.samples.filter(({ isPlaced }) => !isPlaced) : [];
  if (doubtful.length === 0) return [];
  // One more coordinate, which is 1, makes a linear combination an affine one.
  const lifted = (x: Vector): Vector => unknowns.resolve(x).plus(Vector.unit(-1));
  const span = new Span(meter);
  const known = [...member.samples.flatMap(({ isPlaced, x }) => (isPlaced ? x : [])), ...member.shownPoints].map(
    lifted,
  );
  for (const [at, point] of member.kind.hasScatteredDomain ? [] : known.entries()) ifSure(() => span.add(point, at));
  const isInside = (point: Vector): boolean => {
    if (known.some((other) => ifSure(() => other.isSame(point)))) return true;
    const weights = ifSure(() => span.weightsFor(point));
    return weights?.unknowns.every((at) => weights.weight(at).surelyHas(NOT_NEGATIVE)) ?? false;
  };

  const lines = new Map<number, Sample[]>();
  for (const sample of doubtful)
    if (!isInside(lifted(sample.x))) lines.set(sample.line, [...(lines.get(sample.line) ?? []), sample]);
  const isValueAtStart = ({ x, isTaken }: Sample): boolean =>
    !isTaken && unknowns.resolve(x).unknowns.every((unknown) => unknowns.vectors[unknown].id.startsWith('point'));
  const domain = member.kind.isIndicator
    ? member.label
    : `the domain of ${member.kind.isFunction ? 'the subdifferential of ' : ''}${member.label}`;
  return Array.from(lines, ([line, samples]) => {
    const points = [...new Set(samples.map(({ x }) => nameOf(x) ?? 'a point that has no name'))];
    const listed = points.length > 3 ? [points[0], points[1], '…', points[points.length - 1]] : points;
    if (member.kind.isFunction && !member.kind.isIndicator && samples.every(isValueAtStart))
      return { kind: 'value', line, text: `${member.label} is finite, and has a subgradient, at ${listed.join(', ')}` };
    return { kind: 'domain', line, text: `${listed.join(', ')} ${points.length > 1 ? 'lie' : 'lies'} in ${domain}` };
  });
}
