// What a statement calls the values of one of its runs.
import { Ratio } from '../../../language/algebra/ratio.js';
import { ratioOf } from '../../../language/algebra/symbolic.js';
import { isList, Sum, type Value } from '../../../language/evaluate/values.js';
import { Conjugate } from '../../../language/model/conjugate.js';
import type { Member } from '../../../language/model/member.js';
import { Mixing } from '../../../language/model/mixing.js';
import { Partition } from '../../../language/model/partition.js';
import type { Statement } from '../../../language/syntax/syntax.js';
import { arithmetic, builtIn, type Formula, indexed, name, number, sum, times } from '../formula.js';
import { say } from '../theorem.js';
import type { Vocabulary } from '../vocabulary.js';
import type { Observer } from './observer.js';
import { syntaxIn } from './scopes.js';

export interface Label {
  readonly formula: Formula;
  readonly value: Value;
  /** Whether the statement gives it by arithmetic on other points and on gradients. */
  readonly isExplicit?: boolean;
}

/** A label, followed by one for each item if it is of a list. */
export const withItems = (label: Label): Label[] => [
  label,
  ...(isList(label.value) ? label.value : []).flatMap((value, at) =>
    withItems({ ...label, formula: indexed(label.formula, number(at + 1)), value }),
  ),
];

/** The letters for an object that has no name, and what it is one of, by the first word of its id. */
const OBJECTS: Record<string, [letters: string, all: string]> = {
  class: ['FGH', 'functions and operators'],
  partition: ['PU', 'partitions'],
  mixing: ['WU', 'mixing matrices'],
};

/** The function, operator, partition or mixing matrix that a value is, if it is just one. */
export function objectOf(value: Value): Member | Partition | Mixing | undefined {
  if (value instanceof Partition || value instanceof Mixing) return value;
  const [[member, weight] = [], other] = value instanceof Sum ? value.terms : [];
  return weight && ratioOf(weight).equals(Ratio.ONE) && !other ? member : undefined;
}

export class Labels {
  /** Of several for one value, the first is the best. */
  readonly all: Label[];
  /** Names for members of other runs, whose ids mean something else in this one. */
  readonly apart = new Map<Member | Partition | Mixing, Formula>();
  private readonly objects = new Map<string, Formula>();

  /** `preferred` are the names of the objective. */
  constructor(
    run: Observer,
    private readonly vocabulary: Vocabulary,
    readonly preferred: ReadonlySet<string>,
  ) {
    const { bindings, observations } = run;
    const keyOf = ({ name: own, key }: (typeof bindings)[number]): string => `${own} ${key}`;
    const [counts, turns] = [new Map<string, number>(), new Map<string, number>()];
    for (const key of bindings.map(keyOf)) counts.set(key, (counts.get(key) ?? 0) + 1);
    const isExplicit = (statement: Statement): boolean =>
      observations.replacing.size === 0 &&
      syntaxIn(statement).every((node) => {
        if (node.kind !== 'call' || !observations.is(node, 'varying')) return true;
        const routine = observations.routineOf(node.callee)?.name ?? '';
        return ['grad', 'sum', 'mean'].includes(routine) || observations.is(node.callee, 'everywhere');
      });
    const explicit = new Set([...new Set(bindings.map(({ statement }) => statement))].filter(isExplicit));
    const ranked = bindings.map((binding) => {
      const { name: own, key, value, statement } = binding;
      const indices = key?.split(', ').map((index) => number(Number(index))) ?? [];
      const [turn, isSteady] = [turns.get(keyOf(binding)) ?? 0, counts.get(keyOf(binding)) === 1];
      turns.set(keyOf(binding), turn + 1);
      const formula = isSteady ? indexed(name(own), ...indices) : indexed(this.turnsOf(own), ...indices, number(turn));
      return { formula, value, isExplicit: explicit.has(statement), rank: isSteady ? Number(!preferred.has(own)) : 2 };
    });
    for (const { formula, value } of ranked.flatMap(withItems)) {
      const object = objectOf(value);
      if (object && !this.objects.has(object.id)) this.objects.set(object.id, formula);
    }
    this.all = ranked.toSorted((a, b) => a.rank - b.rank).flatMap(withItems);
  }

  /** A function, an operator, a partition or a mixing matrix, of any run of the file. An adjoint has the name of its map. */
  of(object: Member | Partition | Mixing): Formula {
    const [kind, count] = object.id.split(' ');
    const id = `${kind} ${count}`;
    if (this.apart.has(object)) return this.apart.get(object) as Formula;
    if (!this.objects.has(id) && object instanceof Conjugate) return this.conjugate(object);
    if (!this.objects.has(id)) {
      const own = this.vocabulary.one(id, () => this.vocabulary.next(OBJECTS[kind][0]));
      const meaning = say`number ${count} of the theorem's ${OBJECTS[kind][1]}, in their order`;
      this.objects.set(id, this.vocabulary.define(own, meaning));
    }
    return this.objects.get(id) as Formula;
  }

  conjugate({ terms }: Conjugate): Formula {
    const f = sum(
      terms.map(([term, weight]) =>
        times(weight.isSymbolic ? arithmetic(`${weight}`) : number(weight.exact), this.of(term)),
      ),
    );
    return this.vocabulary.one(builtIn('conjugate', { f }));
  }

  /** A name that has several meanings would mislead, so its values are numbered under another. */
  private turnsOf(own: string): Formula {
    const primed = this.vocabulary.letter([own], `turns ${own}`);
    const meaning = say`${name(own)} with one more index, which counts from 0 the values that it takes in turn`;
    return this.vocabulary.define(primed, meaning);
  }
}
