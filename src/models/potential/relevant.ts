// What a potential may be made of, and which conditions its proof may use. Leaving things out can only lose proofs.

import type { Forms } from '../../../certificates/theorem/loop/forms.js';
import { UNIT } from '../../../certificates/theorem/loop/forms.js';
import type { Induction, Stage, View } from '../../../certificates/theorem/loop/stages.js';
import type { Trace } from '../../../certificates/theorem/loop/trace.js';
import { withU } from '../../../certificates/theorem/rate/half-line.js';
import { leading } from '../../../language/algebra/polynomial.js';
import type { Linear, Quadratic } from '../../../language/algebra/quadratic.js';
import { addTo, inner, mapEntries, vectorsOfKey } from '../../../language/algebra/quadratic.js';
import { Ratio } from '../../../language/algebra/ratio.js';
import { idOf } from '../../../language/model/conditions.js';
import type { Sample } from '../../../language/model/member.js';
import { Scalar } from '../../../language/model/scalar.js';
import { Vector } from '../../../language/model/vector.js';
import { abs, ONE, Rational } from '../../../language/numbers/rational.js';
import { addTerm, Echelon, type ExactEquation } from '../../engine/rounding/equations.js';

/** Ranks and null spaces are taken at these u, where nothing special should happen. */
export const GENERIC = [101n, 257n];

export const valueAt = (ratio: Ratio, u: bigint): Rational => withU(ratio, Ratio.of(u))?.constant as Rational;

/** The value of a rational function at one point. */
export type Probe = (value: Ratio) => Rational;

export const PROBES = GENERIC.map(
  (u): Probe =>
    (value) =>
      valueAt(value, u),
);

const linearAt = (vector: Linear<Ratio>, probe: Probe): ExactEquation => mapEntries(vector, probe);

const unknownsIn = (form: Quadratic<Ratio>): number[] => [...form.keys()].flatMap(vectorsOfKey);

/** The equations that say a direction is in the kernel of these forms, and orthogonal to these vectors. */
function kernelEquations(
  forms: readonly Quadratic<Ratio>[],
  vectors: readonly Linear<Ratio>[],
  probes: readonly Probe[],
): Echelon {
  const echelon = new Echelon();
  const add = (equation: ExactEquation): void => echelon.add(equation, (unknown) => -unknown);
  for (const probe of probes) {
    for (const vector of vectors) add(linearAt(vector, probe));
    for (const form of forms) {
      const rows = new Map<number, ExactEquation>(unknownsIn(form).map((unknown) => [unknown, new Map()]));
      for (const [key, weight] of form) {
        const [i, j] = key.split(',').map(Number);
        if (j === undefined) continue;
        addTerm(rows.get(i) as ExactEquation, j, probe(weight));
        addTerm(rows.get(j) as ExactEquation, i, probe(weight));
      }
      for (const row of rows.values()) add(row);
    }
  }
  return echelon;
}

/** For each unknown that was not solved for, the solution in which it alone of those is 1. */
export function nullSpace(echelon: Echelon): Map<number, Map<number, Rational>> {
  const open = new Set(
    [...echelon.rows.values()].flatMap((row) => [...row.keys()].filter((at) => !echelon.rows.has(at))),
  );
  return new Map(Array.from(open, (unknown) => [unknown, echelon.solve(new Map([[unknown, ONE]]))]));
}

/**
 * The unknown vectors that these forms need, each with the combination that it then stands for. The others can be taken
 * to be zero, since no form sees a shift that includes them.
 */
export function basisOf(
  forms: readonly Quadratic<Ratio>[],
  probes: readonly Probe[],
): Map<number, Map<number, Rational>> {
  const echelon = kernelEquations(forms, [], probes);
  const idle = [...nullSpace(echelon)];
  const rowOf = (unknown: number): Map<number, Rational> =>
    new Map([
      [unknown, ONE],
      ...idle.flatMap(([at, shift]) =>
        shift.has(unknown) ? [[at, (shift.get(unknown) as Rational).negated()] as const] : [],
      ),
    ]);
  return new Map([...echelon.rows.keys()].sort((a, b) => a - b).map((unknown) => [unknown, rowOf(unknown)]));
}

/** The same for a stage's squares, with each vector in its unit. */
export function squaresIn(
  { world }: Forms,
  used: readonly Quadratic<Ratio>[],
  probes: readonly Probe[],
  sizes?: ReadonlyMap<string, Rational>,
): { basis: (readonly [unknown: number, unit: Rational])[]; rows: Map<number, Rational>[] } {
  const all = basisOf(used, probes);
  const basis = Array.from(
    all.keys(),
    (unknown) => [unknown, sizes?.get(world.unknowns.vectors[unknown].group) ?? ONE] as const,
  );
  return { basis, rows: basis.map(([unknown, unit]) => addTo(new Map(), all.get(unknown) ?? [], unit)) };
}

export interface Usable {
  readonly conditions: readonly {
    readonly id: string;
    readonly form: Quadratic<Ratio>;
    readonly isEquality: boolean;
  }[];
  /** The rows of each matrix condition that are kept, and its entries. */
  readonly matrices: readonly {
    readonly id: string;
    readonly rows: readonly number[];
    readonly entries: Quadratic<Ratio>[][];
  }[];
}

/** Σ weight·slot */
export type Combination = readonly (readonly [slot: string, weight: Rational])[];
/** The constant 1, a value, or the inner product of two combinations. */
export type Monomial = readonly Combination[];

export function monomialsIn(forms: Forms, { slots }: View, monomials: readonly Monomial[]): Quadratic<Ratio>[] {
  const vectors = new Map<Combination, Linear<Ratio>>();
  const vectorOf = (combination: Combination): Linear<Ratio> => {
    if (!vectors.has(combination)) {
      const sum: Linear<Ratio> = new Map();
      for (const [slot, weight] of combination) addTo(sum, forms.vector(slots.get(slot) as Vector), Ratio.of(weight));
      vectors.set(combination, sum);
    }
    return vectors.get(combination) as Linear<Ratio>;
  };
  return monomials.map(([a, b]) =>
    b ? inner(vectorOf(a), vectorOf(b)) : a ? forms.scalar(slots.get(a[0][0]) as Scalar) : UNIT,
  );
}

/** The conditions that do not speak of the `dropped` unknown vectors. */
export function usableIn(forms: Forms, dropped = new Set<number>()): Usable {
  const isKept = ({ x }: Sample): boolean => !supportOf(forms, x).some((unknown) => dropped.has(unknown));
  const isClear = (form: Quadratic<Ratio>): boolean => !unknownsIn(form).some((unknown) => dropped.has(unknown));
  return {
    conditions: forms.list.conditions
      .filter(({ samples }) => samples.every(isKept))
      .map((condition) => ({ id: idOf(condition), form: forms.formula(condition), isEquality: condition.isEquality }))
      .filter(({ form }) => form.size > 0 && isClear(form)),
    matrices: forms.list.matrices
      .map(({ source, samples, rows: all }) => {
        const rows = [...all.keys()].filter((i) => !samples[i] || isKept(samples[i]));
        return {
          id: source.id,
          rows,
          entries: rows.map((i, at) => rows.slice(0, at + 1).map((j) => forms.formula(all[i][j]))),
        };
      })
      .filter(({ rows, entries }) => rows.length > 0 && entries.flat().every(isClear)),
  };
}

/** A monomial as a sum of products of slots. */
export const expandedMonomial = (monomial: Monomial): { slots: string[]; share: Rational }[] =>
  monomial.reduce(
    (terms, combination) =>
      terms.flatMap(({ slots, share }) =>
        combination.map(([slot, weight]) => ({ slots: [...slots, slot].sort(), share: share.times(weight) })),
      ),
    [{ slots: [] as string[], share: ONE }],
  );

export class Relevant {
  readonly start: Usable;
  readonly step: Usable;
  readonly end: Usable;
  readonly objective: Quadratic<Ratio>;
  /** Whether the rounds or the ending bring constants of their own, such as a diameter, or a sum may add those of the opening. */
  readonly hasConstants: boolean;
  readonly monomials: readonly Monomial[];
  /** For each group of unknown vectors, its step size. In units of that, the null vectors of the squares are short fractions. */
  readonly sizes = new Map<string, Rational>();
  /** The opening's unknown vectors that only set the first state. */
  private readonly dropped: Set<number>;

  /** Ranks are taken at the `probes`, and the shares of a combination at `origin`. */
  constructor(
    private readonly stages: Induction,
    private readonly probes: readonly Probe[],
    private readonly origin: Probe,
  ) {
    const { start, step, end } = stages;
    this.objective = end.forms.scalar(end.objective);
    const traceOf = (stage: Stage): Trace => stage.forms.world as Trace;
    const { events, requirements, vectors: opened } = traceOf(step).opening as NonNullable<Trace['opening']>;
    const seen = [step, end].flatMap((stage) => {
      const { forms } = stage;
      const world = traceOf(stage);
      const solutions = world.members.flatMap(({ samples }) => samples.filter(({ isSolution }) => isSolution));
      const points = [...world.events.slice(events), ...solutions].map(({ x }) => x);
      const assumed = world.requirements.slice(requirements).flatMap(({ rows }) => rows.flat());
      return [...points, ...stateOf(stage.views.at(-1) as View), ...assumed].flatMap((value) =>
        supportOf(forms, value),
      );
    });
    const used = new Set([...seen, ...unknownsIn(this.objective)]);
    const initial = stateOf(start.views[0]).flatMap((value) => supportOf(start.forms, value));
    const isPoint = (unknown: number): boolean => traceOf(start).unknowns.vectors[unknown].group === 'point';
    this.dropped = new Set(initial.filter((unknown) => unknown < opened && isPoint(unknown) && !used.has(unknown)));
    for (const { x, call } of traceOf(step).events.slice(0, events))
      if (call && this.isDropped(step.forms, x))
        for (const unknown of call.sample.g.unknowns) if (!used.has(unknown)) this.dropped.add(unknown);

    const whole = [step, end].map(({ forms }) => usableIn(forms, this.dropped));
    const isOpening = (id: string): boolean =>
      traceOf(step)
        .requirements.slice(0, requirements)
        .some((own) => own.id === id);
    const constant = whole.flatMap(({ conditions, matrices }) => [
      ...conditions.filter(({ form }) => form.has('')),
      ...matrices.filter(({ entries }) => entries.flat().some((form) => form.has(''))),
    ]);
    const isAddedUp = [...step.views[0].slots].some(
      ([name, slot]) => name.startsWith('state ') && slot instanceof Scalar,
    );
    this.hasConstants = this.objective.has('') || isAddedUp || constant.some(({ id }) => !isOpening(id));
    const isPlain = (item: Usable['conditions' | 'matrices'][number]): boolean =>
      this.hasConstants || !constant.includes(item);
    [this.step, this.end] = whole.map(({ conditions, matrices }) => ({
      conditions: conditions.filter(isPlain),
      matrices: matrices.filter(isPlain),
    }));
    this.start = usableIn(start.forms);
    this.monomials = this.chooseMonomials();
    const { unknowns, members, events: all } = traceOf(step);
    // What a map with a fixed point gives is a point itself.
    for (const { id, samples } of members)
      if (samples.some(({ x, g, isSolution }) => isSolution && unknowns.resolve(g.minus(x)).isZero))
        this.sizes.set(`${id} g`, ONE);
    for (const value of [...all.slice(events).map(({ x }) => x), ...stateOf(step.views[1])])
      for (const [unknown, { top, bottom }] of value instanceof Vector ? step.forms.vector(value) : []) {
        const { group } = unknowns.vectors[unknown];
        if (group.endsWith(' g') && !this.sizes.has(group))
          this.sizes.set(group, new Rational(abs(leading(top)), leading(bottom)));
      }
  }

  private isDropped(forms: Forms, value: Vector | Scalar): boolean {
    return supportOf(forms, value).some((unknown) => this.dropped.has(unknown));
  }

  private chooseMonomials(): Monomial[] {
    const { forms, views } = this.stages.step;
    const { probes, origin } = this;
    const [before, after] = views;
    const conditions = [
      ...this.step.conditions.map(({ form }) => form),
      ...this.step.matrices.flatMap(({ entries }) => entries.flat(2)),
    ];
    const numbers = new Set([...conditions, this.objective].flatMap((form) => [...form.keys()]));
    const [vectors, values]: string[][] = [[], []];
    const [span, valueSpan] = [new Echelon(), new Echelon()];
    const isNew = (echelon: Echelon, equation: ExactEquation): boolean => {
      const { size } = echelon.rows;
      echelon.add(equation, (unknown) => -unknown);
      return echelon.rows.size > size;
    };
    // Gradients read better than the points that they lead to.
    const slots = [...before.slots].sort(([a], [b]) => Number(a.startsWith('x ')) - Number(b.startsWith('x ')));
    for (const [name, value] of slots.filter(([, slot]) => !this.isDropped(forms, slot))) {
      if (value instanceof Vector) {
        if (isNew(span, linearAt(forms.vector(value), probes[0]))) vectors.push(name);
        continue;
      }
      const own = [...forms.scalar(value)].filter(([key]) => /^\d+$/.test(key));
      const isUsed = name.startsWith('state ') || own.every(([key]) => numbers.has(key));
      if (isUsed && isNew(valueSpan, new Map(own.map(([key, weight]) => [Number(key), probes[0](weight)]))))
        values.push(name);
    }

    // A shift of all points that no condition sees, and that a round keeps, is one that the potential need not see either.
    const slotsOf = (view: View): Linear<Ratio>[] =>
      vectors.map((name) => forms.vector(view.slots.get(name) as Vector));
    const [now, next] = [slotsOf(before), slotsOf(after)];
    const atStart = (vector: Linear<Ratio>): Linear<Ratio> =>
      new Map(Array.from(vector, ([at, weight]) => [at, Ratio.of(origin(weight))]));
    const changes = now.flatMap((vector, i) =>
      [next[i], atStart(vector)].map((other) => addTo(new Map(vector), other, Ratio.of(-1))),
    );
    const shifts = new Echelon();
    for (const direction of nullSpace(kernelEquations(conditions, changes, probes)).values()) {
      const shift: ExactEquation = new Map();
      for (const [i, vector] of now.entries())
        for (const [unknown, weight] of vector)
          addTerm(shift, i, origin(weight).times(direction.get(unknown) ?? new Rational(0n)));
      shifts.add(shift, (i) => i);
    }
    const basis = vectors.flatMap((_, i): Combination[] =>
      shifts.rows.has(i) ? [] : [Array.from(shifts.solve(new Map([[i, ONE]])), ([j, weight]) => [vectors[j], weight])],
    );
    return [
      ...values.map((name): Monomial => [[[name, ONE]]]),
      ...basis.flatMap((a, i) => basis.slice(0, i + 1).map((b) => [a, b])),
      ...(this.hasConstants ? [[]] : []),
    ];
  }
}

const stateOf = ({ slots }: View): (Vector | Scalar)[] =>
  [...slots].flatMap(([name, value]) => (name.startsWith('state ') ? [value] : []));

const supportOf = (forms: Forms, value: Vector | Scalar): number[] =>
  value instanceof Scalar ? unknownsIn(forms.scalar(value)) : [...forms.vector(value).keys()];
