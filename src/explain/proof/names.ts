// A formula for each vector and value of one identity, made from the names of the statement.
import { addTo, type Linear } from '../../../language/algebra/quadratic.js';
import { Ratio } from '../../../language/algebra/ratio.js';
import { expandedText } from '../../../language/algebra/text.js';
import type { ConditionList } from '../../../language/model/conditions.js';
import { Conjugate } from '../../../language/model/conjugate.js';
import type { Formula as Filled } from '../../../language/model/form.js';
import type { Member, Sample } from '../../../language/model/member.js';
import { Scalar } from '../../../language/model/scalar.js';
import { Vector } from '../../../language/model/vector.js';
import type { World } from '../../../language/model/world.js';
import { builtIn, type Formula, number, ZERO } from '../formula.js';
import type { Label } from '../statement/labels.js';
import type { Restated } from '../statement/restate.js';
import { type Equation, say } from '../theorem.js';
import { alone, type Combination, isPoint, type Sums } from './sums.js';

/** The run that an identity is about: the whole of a file's, or a few of its rounds in symbols. */
export interface Run {
  readonly world: World;
  readonly list: Readonly<{ [Key in 'vectors' | 'conditions' | 'matrices']: Readonly<ConditionList[Key]> }>;
  /** Of several for one value, the first is the best. */
  readonly labels: readonly Label[];
  /** A vector by the unknown ones. */
  readonly linear: (vector: Vector) => Linear<Ratio>;
  /** What an unknown number stands for, if it is a multiple of a scalar. */
  readonly multipleOf?: (unknown: number) => readonly [Filled, factor: Ratio] | undefined;
  /** A name, with its meaning noted, for a point that the method chose and did not name. */
  readonly chosen: (point: Linear<Ratio>) => Formula | undefined;
}

export interface Sampled {
  readonly member: Member;
  readonly sample: Sample;
}

export const keyOf = (value: Linear<Ratio>): string =>
  [...value]
    .sort(([a], [b]) => a - b)
    .map(([unknown, weight]) => `${unknown}:${expandedText(weight)}`)
    .join();

/** The unknown vector that it is, if it is one. */
export function unknownOf(value: Linear<Ratio>): number | undefined {
  const [[unknown, weight] = []] = value;
  return value.size === 1 && weight?.equals(Ratio.ONE) ? unknown : undefined;
}

const MINUS_ONE = Ratio.of(-1);
const less = (a: Linear<Ratio>, b: Linear<Ratio>): Linear<Ratio> => addTo(new Map(a), b, MINUS_ONE);

export class Names {
  private readonly samples: (Sampled & { x: Linear<Ratio>; g: Linear<Ratio>; at: string })[];
  /** By the keys of their values. */
  private readonly labels = new Map<string, Label[]>();
  private readonly gradients = new Map<string, Sampled>();
  /** The subgradients that conjugates made. Each is a point of the function itself, and has no other name. */
  private readonly turned = new Map<string, Sampled>();
  /** The signs that have been used, and may need a definition. */
  private readonly used = new Map<Formula, Linear<Ratio>>();
  private readonly atSolutions = new Set<Formula>();
  private readonly stated = new Set<Formula>();

  constructor(
    readonly restated: Restated,
    readonly run: Run,
    readonly sums: Sums,
  ) {
    const members = run.world.members.flatMap((own) => (own.kind.adjoint === 'other' ? [own, own.adjoint] : own));
    this.samples = members.flatMap((member) =>
      member.samples.map((sample) => {
        const [x, g] = [run.linear(sample.x), run.linear(sample.g)];
        return { member, sample, x, g, at: keyOf(x) };
      }),
    );
    // The sample that made an unknown comes before those at which an equation gives the same vector.
    const isMaker = ({ sample, g }: (typeof this.samples)[number]): number => Number(g.has(sample.g.newest));
    for (const own of this.samples.toReversed().sort((a, b) => isMaker(a) - isMaker(b)))
      if (!(own.member instanceof Conjugate) && (own.g.size > 1 || isMaker(own))) this.gradients.set(keyOf(own.g), own);
    for (const own of this.samples) {
      const unknown = unknownOf(own.g);
      const isMade =
        unknown !== undefined && run.world.unknowns.vectors[unknown].id === `${own.member.id} g ${own.sample.number}`;
      if (own.member instanceof Conjugate && isMade && own.at !== keyOf(own.g)) this.turned.set(keyOf(own.g), own);
    }
    for (const label of run.labels) {
      if (!(label.value instanceof Vector)) continue;
      const key = keyOf(run.linear(label.value));
      if (!this.labels.get(key)?.push(label)) this.labels.set(key, [label]);
    }
  }

  /** A name for a point. One that the method did not choose is given by an equation. */
  point(value: Linear<Ratio>): Formula {
    const { vocabulary } = this.restated;
    const key = keyOf(value);
    if (!this.labels.has(key)) {
      if (value.size === 0) return ZERO;
      const turned = this.turned.get(key);
      const formula = turned ? this.gradient(turned) : this.invented(value);
      this.labels.set(key, [{ formula, value: false }]);
    }
    const [{ formula, isExplicit }] = this.labels.get(key) as Label[];
    if (isExplicit) this.stated.add(vocabulary.one(formula));
    return this.use(formula, value);
  }

  /** Has a sign defined, unless it is an unknown's own. */
  use(formula: Formula, value: Linear<Ratio>): Formula {
    const own = this.restated.vocabulary.one(formula);
    this.used.set(own, value);
    return own;
  }

  /** Has every name of this vector defined, since a potential may know it by any. */
  useAll(value: Linear<Ratio>): void {
    for (const { formula } of this.labels.get(keyOf(value)) ?? []) this.use(formula, value);
  }

  /** By one sign if it has one, else as a difference of two, and else by the unknowns. */
  vector(value: Linear<Ratio>): Combination {
    if (value.size === 0 || unknownOf(value) !== undefined) return this.inUnknowns(value);
    const known = this.signOf(value);
    if (known) return alone(known());
    for (const from of value.size > 2 ? this.samples.flatMap(({ x, g }) => [x, g]) : [])
      for (const way of [Ratio.ONE, MINUS_ONE]) {
        const [to, start] = [this.signOf(addTo(new Map(from), value, way)), this.signOf(from)];
        if (to && start) return addTo(addTo(new Map(), alone(to()), way), alone(start()), way.negated());
      }
    return this.inUnknowns(value);
  }

  inUnknowns(value: Linear<Ratio>): Combination {
    return new Map([...value].sort(([a], [b]) => a - b).map(([unknown, weight]) => [this.unknown(unknown), weight]));
  }

  /** What a member gives at the point x. Several elements there are told apart by their `choice`. */
  gradientAt(member: Member, x: Formula, choice = 1, f = this.restated.labels.of(member)): Formula {
    const { isFunction, isSingle } = member.kind;
    const later = choice > 1 ? [number(choice)] : [];
    if (member.description === 'adjoint') return builtIn('adjoint', { A: f, y: x });
    if (!isFunction) return { kind: 'call', of: f, given: [x, ...later], sort: 'operator' };
    return builtIn(isSingle ? 'grad' : 'subgrad', { f, x, ...(later[0] && { choice: later[0] }) });
  }

  /** The signs of a sample's parts, which are the blocks of g and then, if the class's rule needs them, those of x. */
  partsOf({ kind: { partition, splitsPoints } }: Member, x: Formula, g: Formula): Formula[] {
    if (partition === undefined) return [];
    const length = this.run.world.partitions[partition].count;
    return (splitsPoints ? [g, x] : [g]).flatMap((v) =>
      Array.from({ length }, (_, at) => this.blockOf(partition, at, v)),
    );
  }

  /** Block `at` of the vector v, from 0. */
  private blockOf(partition: number, at: number, v: Formula): Formula {
    const P = this.restated.labels.of(this.run.world.partitions[partition]);
    return builtIn('block', { P, i: number(at + 1), v });
  }

  /** The place of a sample among those at its point that have different elements, from 1. */
  choiceOf({ member, sample }: Sampled): number {
    const at = keyOf(this.run.linear(sample.x));
    const twins = this.samples.filter((own) => own.member === member && own.at === at).map(({ g }) => keyOf(g));
    return member.kind.isSingle ? 1 : 1 + [...new Set(twins)].indexOf(keyOf(this.run.linear(sample.g)));
  }

  /** A sample's g and its blocks are thereby marked to be defined. */
  gradient({ member, sample }: Sampled): Formula {
    const { linear } = this.run;
    const x = this.point(linear(sample.x));
    const own = this.use(this.gradientAt(member, x, this.choiceOf({ member, sample })), linear(sample.g));
    if (sample.isSolution) this.atSolutions.add(own);
    for (const [at, part] of this.partsOf(member, x, own).entries()) this.use(part, linear(sample.parts[at]));
    return own;
  }

  value({ member, sample }: Sampled): Formula {
    const { labels, vocabulary } = this.restated;
    return vocabulary.one({ kind: 'call', of: labels.of(member), given: [this.point(this.run.linear(sample.x))] });
  }

  /** An unknown number. */
  number(unknown: number): Combination {
    const [{ vocabulary }, { world, labels, multipleOf }] = [this.restated, this.run];
    const multiple = multipleOf?.(unknown);
    if (multiple) return addTo(new Map(), this.scalar(multiple[0]), multiple[1]);
    const isIt = ({ constant, values, products }: Scalar): boolean =>
      products.length === 0 &&
      constant.isPlainZero &&
      values.equals(Vector.unit(values.newest)) &&
      world.unknowns.representative(values.newest) === unknown;
    const sampled = this.samples.find(({ sample }) => isIt(sample.f));
    const label = labels.find(({ value }) => value instanceof Scalar && isIt(value));
    if (sampled || label) return alone(sampled ? this.value(sampled) : vocabulary.one((label as Label).formula));
    const { id, group } = world.unknowns.numbers[unknown];
    // Whatever shifts or scales a min is taken into each of its terms.
    if (group === 'min') return alone(vocabulary.define(vocabulary.letter('mtsc'), say`the whole objective`));
    const meaning = say`free number ${id.split(' ')[1]} of the method`;
    return alone(vocabulary.one(id, () => vocabulary.define(vocabulary.next('stc'), meaning)));
  }

  /** A condition as it was written, with each vector by its name. */
  scalar({ form, vectors, values }: Filled): Combination {
    const { linear, list } = this.run;
    return this.sums.filled(
      form,
      (slot) => this.vector(linear(list.vectors[vectors[slot]])),
      (slot) => this.number(values[slot]),
    );
  }

  /** Each sign that was used since the last call and is no unknown, from an earlier point if that is shorter. */
  definitions(): (Equation & { readonly isAtSolution: boolean })[] {
    const open = new Map<Formula, Linear<Ratio>>();
    // To write one may bring in another, at the end of the map.
    for (const [name, value] of this.used) if (!this.inUnknowns(value).has(name)) open.set(name, value);
    const all = [...open].sort(([, a], [, b]) => Math.max(-1, ...a.keys()) - Math.max(-1, ...b.keys()));
    const equations = all.map(([name, value], at) => {
      const ways = all
        .slice(0, at)
        .flatMap(([from, earlier]) =>
          isPoint(name) && isPoint(from) && earlier.size > 0 ? { from, rest: less(value, earlier) } : [],
        );
      const best = ways.reduce(
        (a: (typeof ways)[number] | undefined, b) => (b.rest.size + 1 < (a ? a.rest.size + 1 : value.size) ? b : a),
        undefined,
      );
      const terms = best ? new Map([...alone(best.from), ...this.inUnknowns(best.rest)]) : this.inUnknowns(value);
      return {
        name,
        value: this.sums.vector(terms),
        isStated: this.stated.has(name),
        isAtSolution: this.atSolutions.has(name),
      };
    });
    this.used.clear();
    return equations;
  }

  /** A sampled point, a gradient or a named vector. Its sign is made, and so marked as used, only on request. */
  private signOf(value: Linear<Ratio>): (() => Formula) | undefined {
    const key = keyOf(value);
    const gradient = this.gradients.get(key);
    if (value.size === 0) return undefined;
    if (gradient && (value.size === 1 || !this.samples.some(({ at }) => at === key)))
      return () => this.gradient(gradient);
    return this.labels.has(key) || this.samples.some(({ at }) => at === key) ? () => this.point(value) : undefined;
  }

  /** A name for a point that has none. It needs no words if an equation will give it. */
  private invented(value: Linear<Ratio>): Formula {
    const [{ vocabulary, labels }, { world, linear, chosen }] = [this.restated, this.run];
    for (const member of world.members) {
      const { centre, hasMinimiser } = member.kind;
      const own = centre ?? (hasMinimiser ? member.samples[0].x : undefined);
      if (!own || keyOf(linear(own)) !== keyOf(value)) continue;
      const meaning = say`the ${centre ? 'centre of the ball' : 'minimiser'} of ${labels.of(member)}`;
      return vocabulary.define(vocabulary.letter('pqrz', member.id), meaning);
    }
    const known = chosen(value);
    if (known) return known;
    const own = vocabulary.next('pqrz');
    const hasEquation = unknownOf(value) === undefined || this.gradients.has(keyOf(value));
    return hasEquation ? own : vocabulary.define(own, say`a vector that the steps choose and do not name`);
  }

  private unknown(unknown: number): Formula {
    const { world, linear } = this.run;
    const unit: Linear<Ratio> = new Map([[unknown, Ratio.ONE]]);
    const gradient = this.gradients.get(keyOf(unit));
    if (gradient) return this.gradient(gradient);
    for (const [partition, { splits }] of world.partitions.entries())
      for (const { whole, parts } of splits) {
        const at = parts.slice(0, -1).findIndex((part) => part.newest === unknown);
        const of = at >= 0 && (this.signOf(linear(whole))?.() ?? this.point(linear(whole)));
        if (of) return this.use(this.blockOf(partition, at, of), unit);
      }
    return this.point(unit);
  }
}
