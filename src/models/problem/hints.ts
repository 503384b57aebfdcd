// What a problem file tells the engine beside its conditions.

import { addTo, inner, type Linear, type Quadratic } from '../../../language/algebra/quadratic.js';
import type { Form, Weights } from '../../../language/model/form.js';
import type { Member, Sample } from '../../../language/model/member.js';
import type { Program } from '../../../language/model/program.js';
import { MINUS_ONE, ONE, type Rational } from '../../../language/numbers/rational.js';
import type { ProgramHints } from '../../engine/program/exact.js';
import { FACES, SCALING, WORKING_SET } from '../../engine/settings.js';

export const membersOf = ({ conditions }: Program): Member[] =>
  [...new Set(conditions.map(({ source }) => source.member))].filter((member) => member !== undefined);

function countsByLine(samples: readonly Sample[]): Map<number, number> {
  const counts = new Map<number, number>();
  for (const { line } of samples) counts.set(line, (counts.get(line) ?? 0) + 1);
  return counts;
}

/** How many samples one round of the method makes: those of a round are neighbours of those of the next. */
function periodOf({ samples }: Member): number {
  const rounds = Math.max(1, ...countsByLine(samples).values());
  // Steps that are written out one by one show no rounds. If their pairs are too many to solve at once, each is a round.
  if (rounds === 1 && samples.length ** 2 > WORKING_SET.whole) return 1;
  return Math.max(1, Math.round(samples.length / rounds - 0.25));
}

/** Whether a rule of the user's says the same of (j, i) as of (i, j). Slots 2k and 2k + 1 are those of the two samples. */
function isSymmetric({ values, products }: Form): boolean {
  /** With the two samples exchanged in the first so many `slots`. */
  const swapped = (weights: Weights, slots: number): Linear<Rational> =>
    addTo(
      new Map(),
      weights.map(([slot, weight]) => [slot < slots ? slot ^ 1 : slot, weight] as const),
      ONE,
    );
  const ofValues = addTo(swapped(values, 2), values, MINUS_ONE);
  const ofProducts: Quadratic<Rational> = new Map();
  for (const { weight, u, v } of products) {
    addTo(ofProducts, inner(swapped(u, 4), swapped(v, 4)), weight);
    addTo(ofProducts, inner(swapped(u, 0), swapped(v, 0)), weight.negated());
  }
  return ofValues.size + ofProducts.size === 0;
}

/** The samples at the points that the whole run is compared with. */
export function solutionsOf(program: Program): Set<Sample> {
  const { unknowns } = program;
  const samples = membersOf(program).flatMap((member) => member.samples);
  // A solution of one function is a point of reference for the others too.
  const own = samples.filter((sample) => sample.isSolution);
  // Those of a method that minimises at each step are its iterates.
  const isIterate = ({ line }: Sample): boolean =>
    new Set(own.filter((other) => other.line === line).map(({ x }) => x)).size > FACES.references;
  const points = new Set(own.filter((sample) => !isIterate(sample)).map(({ x }) => unknowns.resolve(x)));
  const isSolution = ({ x }: Sample): boolean => [...points].some((point) => point.equals(unknowns.resolve(x)));
  // So is a mean of the iterates, which is no step away from any of them.
  const counts = countsByLine(samples);
  const isMean = (sample: Sample): boolean =>
    (counts.get(sample.line) ?? 0) < samples.length / Math.max(1, counts.size) &&
    samples.every(({ x }) => x === sample.x || x.minus(sample.x).unknowns.length > FACES.references);
  return new Set(samples.filter((sample) => isSolution(sample) || isMean(sample)));
}

export function hintsOf(program: Program): ProgramHints {
  const { conditions, matrices, unknowns } = program;
  // Each sample's place among all, with those of one class in a row and its solutions apart.
  const order = new Map<Sample, number>();
  // A start may be sampled last, so they go by when their points were made.
  const members = membersOf(program);
  const samples = members.flatMap((member) => member.samples.toSorted((a, b) => a.x.newest - b.x.newest));
  const solutions = solutionsOf(program);
  for (const sample of samples) if (!solutions.has(sample)) order.set(sample, order.size);
  const placeOf = (sample: Sample): number => order.get(sample) ?? order.set(sample, order.size).size - 1;
  const ofEntries = matrices.flatMap(({ source, rows }) => rows.flat().map(() => source));
  const periods = new Map<Member | undefined, number>(members.map((member) => [member, periodOf(member)]));
  // A few numbers from unknown() were named one by one, and need not be of one size.
  const named = unknowns.numbers.flatMap(({ id }) => (id.startsWith('unknown') ? id : []));
  const symmetric = new Map<Form, boolean>();
  return {
    isRepeat(id) {
      const {
        form,
        samples: [i, j],
        source,
      } = conditions[id];
      if (!j || i.number < j.number || i.parts.length > 0) return false;
      if (!symmetric.has(form))
        symmetric.set(
          form,
          source.member?.kind.rules.find(({ name }) => name === source.rule)?.over === 'pairs' && isSymmetric(form),
        );
      return symmetric.get(form) as boolean;
    },
    span(id) {
      const { samples: own, source } = conditions[id];
      const i = own[0];
      const j = own[1] ?? i;
      const from = i ? placeOf(i) : 0;
      const to = i ? placeOf(j) : 0;
      return {
        from,
        to,
        length:
          i === j || solutions.has(i) || solutions.has(j)
            ? 1
            : Math.ceil(Math.abs(from - to) / (periods.get(source.member) ?? 1)),
      };
    },
    kindOf(id) {
      const source = conditions[id]?.source ?? ofEntries[id - conditions.length];
      return source.member ? source.id : `${source.line} ${source.id.replace(/\d+/g, '')}`;
    },
    groupOfVector: (unknown) => unknowns.vectors[unknown].group,
    groupOfNumber(unknown) {
      const { id, group } = unknowns.numbers[unknown];
      return named.length <= SCALING.fitted && named.includes(id) ? id : group;
    },
  };
}
