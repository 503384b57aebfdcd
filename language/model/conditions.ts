// From what a problem file has said to the list of its conditions.

import { atLine, ifSure } from '../errors.js';
import { beyond, LIMITS } from '../limits.js';
import type { Rule } from './classes.js';
import type { Requirement } from './context.js';
import { type Formula, formOf, placeholder } from './form.js';
import type { Member, Sample } from './member.js';
import { refinedRequirements } from './refined.js';
import { dot, type Scalar } from './scalar.js';
import type { Vector } from './vector.js';
import type { World } from './world.js';

/** Where a condition comes from: a rule of a class at some samples, or else a line. */
export interface Source {
  /** As docs/proofs.md defines it, without the samples' numbers. */
  readonly id: string;
  readonly member?: Member;
  readonly rule?: string;
  readonly line?: number;
}

/** The formula is ≥ 0, or zero. */
export interface Condition extends Formula {
  readonly source: Source;
  readonly samples: readonly Sample[];
  readonly isEquality: boolean;
}

/** The matrix with this lower triangle is positive semidefinite. Its rows stand for `samples`, if it is a class's. */
export interface MatrixCondition {
  readonly source: Source;
  readonly samples: readonly Sample[];
  readonly rows: readonly (readonly Formula[])[];
}

export const idOf = ({ source, samples }: Condition): string =>
  [source.id, ...samples.map(({ number }) => number)].join(' ');

const liveSamples = ({ samples }: Member): Sample[] => samples.filter(({ isImplied }) => !isImplied);

export class ConditionList {
  /** All vectors that formulas refer to, with the equations put in. */
  readonly vectors: Vector[] = [];
  readonly conditions: Condition[] = [];
  readonly matrices: MatrixCondition[] = [];
  private readonly places = new Map<Vector, number>();
  private readonly slots = new Map<Sample, number[]>();
  private count = 0;

  constructor(private readonly world: World) {
    this.addRequirements(world.requirements);
    for (const network of world.networks) this.addRequirements(network.requirements());
    this.addRequirements(world.noises.requirements());
    for (const member of world.members) {
      for (const rule of member.kind.rules) this.addRule(member, rule);
      if (member.kind.adjoint === 'other')
        for (const rule of member.adjoint.kind.rules) this.addRule(member.adjoint, rule);
      const { atMinimum } = member.kind;
      if (atMinimum) this.addRule(member, { name: 'minimum', over: 'minimiser', holds: atMinimum }, member.minima);
      this.addRequirements(refinedRequirements(world, member));
    }
    for (const { id, line, independent } of world.partitions) {
      for (const [at, a] of independent.entries()) {
        for (const b of independent.slice(at + 1).filter(({ block }) => block !== a.block))
          this.conditions.push({
            ...this.formula(dot(a.vector, b.vector), line),
            source: { id: `${id} parts ${a.number} ${b.number}` },
            samples: [],
            isEquality: true,
          });
      }
    }
  }

  formula(scalar: Scalar, line = this.world.line): Formula {
    return this.template(scalar, line, { vectors: 0, values: 0 })([], []);
  }

  private addRequirements(requirements: Iterable<Requirement>): void {
    for (const { id, line, relation, rows } of requirements) {
      const source = { id, line };
      const formulas = rows.map((row) => row.map((entry) => this.formula(entry, line)));
      if (relation === 'psd') this.matrices.push({ source, samples: [], rows: formulas });
      else this.conditions.push({ ...formulas[0][0], source, samples: [], isEquality: relation === '==' });
    }
  }

  private placeOf(vector: Vector): number {
    if (!this.places.has(vector)) {
      if (this.vectors.length === LIMITS.unknowns) throw beyond('different vectors in its conditions', LIMITS.unknowns);
      const resolved = this.world.unknowns.resolve(vector).cleared();
      resolved.checkPrecise('a coefficient of a vector');
      this.places.set(vector, this.vectors.push(resolved) - 1);
    }
    return this.places.get(vector) as number;
  }

  /** The scalar as the problem has it. Inner products stay as written if they can, since stored proofs are about those. */
  private precise(written: Scalar, line: number): Scalar {
    const { unknowns, meter, notes } = this.world;
    const checked = (scalar: Scalar): Scalar => {
      if (!unknowns.resolveScalar(scalar).withClearedVectors().checkPrecise(meter))
        notes.add(
          `Line ${line}: inner products nearly cancel here, and rounding decides what is left of them. That is below 1e-12 of the terms beside it, and can still matter if the vectors differ greatly in size.`,
        );
      return scalar;
    };
    return ifSure(() => checked(written.cleared())) ?? checked(written.withoutVanishingSums().cleared());
  }

  private template(
    written: Scalar,
    line: number,
    reserved: { vectors: number; values: number },
  ): (vectors: number[], values: number[]) => Formula {
    const { unknowns, meter } = this.world;
    const scalar = atLine(line, () => this.precise(written, line));
    const { form, ...own } = formOf(scalar, reserved);
    const ownVectors = this.placesOf(own.vectors, line);
    const cost = 4 * scalar.cost;
    // There may be 600,000 of these. Unlike a spread, concat makes an array with no spare room.
    return (vectors, values) => {
      if (++this.count > LIMITS.conditions) throw beyond('conditions', LIMITS.conditions);
      meter.charge(cost);
      return {
        form,
        vectors: vectors.concat(ownVectors),
        values: values.concat(own.values).map((value) => unknowns.representative(value)),
      };
    };
  }

  private slotsOf(member: Member, sample: Sample): number[] {
    let slots = this.slots.get(sample);
    if (!slots) {
      const x = member.kind.adjoint ? sample.x.minus(member.origin) : sample.x;
      slots = this.placesOf([x, sample.g, ...sample.parts], sample.line);
      this.slots.set(sample, slots);
    }
    return slots;
  }

  private placesOf(vectors: readonly Vector[], line: number): number[] {
    return atLine(line, () => vectors.map((vector) => this.placeOf(vector)));
  }

  private addRule(
    member: Member,
    { name, over, holds, isEquality = false }: Rule,
    minima = member.samples.slice(0, 1),
  ): void {
    const samples = liveSamples(member);
    if (samples.length === 0) return;
    const parts = samples[0].parts.length;
    const scalar = atLine(member.line, () => holds(placeholder(0, parts), placeholder(1, parts)));
    const fill = this.template(scalar, member.line, { vectors: 2 * (2 + parts), values: 2 });
    const formula = (i: Sample, j: Sample): Formula => {
      const second = this.slotsOf(member, j);
      const first = this.slotsOf(member, i);
      const places: number[] = [];
      for (let k = 0; k < first.length; k++) places.push(first[k], second[k]);
      return fill(places, [i.f.values.newest, j.f.values.newest]);
    };
    const source = { id: `${member.id} ${name}`, member, rule: name };
    if (over === 'matrix') {
      this.matrices.push({
        source,
        samples,
        rows: samples.map((j, at) => samples.slice(0, at + 1).map((i) => formula(i, j))),
      });
      return;
    }
    for (const [at, i] of samples.entries()) {
      const partners = {
        pairs: samples,
        unordered: samples.slice(at + 1),
        each: [],
        minimiser: minima,
        adjoint: over === 'adjoint' ? liveSamples(member.adjoint) : [],
      }[over];
      if (over === 'each') this.conditions.push({ ...formula(i, i), source, samples: [i], isEquality });
      for (const j of partners) {
        if (j === i) continue;
        const { form, vectors, values } = formula(i, j);
        this.conditions.push({ form, vectors, values, source, samples: [i, j], isEquality });
      }
    }
  }
}
