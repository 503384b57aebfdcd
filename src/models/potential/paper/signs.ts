// A text for each vector and value of a stage, made from the user's names.

import { labelOf } from '../../../../certificates/theorem/loop/accesses.js';
import type { Stage } from '../../../../certificates/theorem/loop/stages.js';
import type { Event, Trace } from '../../../../certificates/theorem/loop/trace.js';
import type { Cell } from '../../../../certificates/theorem/rate/proof.js';
import { addTo, type Linear } from '../../../../language/algebra/quadratic.js';
import { Ratio } from '../../../../language/algebra/ratio.js';
import { isList, type Value } from '../../../../language/evaluate/values.js';
import type { ConditionList } from '../../../../language/model/conditions.js';
import type { Member, Sample } from '../../../../language/model/member.js';
import { Scalar } from '../../../../language/model/scalar.js';
import { Vector } from '../../../../language/model/vector.js';
import type { Spelling } from '../../problem/paper/names.js';
import type { Sign } from '../../problem/paper/signs.js';
import type { Combination } from './terms.js';

/** Whether the ending, in setting `late`, may replace one of the cells that were set before it. */
function replaces(late: Cell, earlier: readonly Cell[]): boolean {
  const own = earlier.filter(({ name }) => name === late.name);
  const { index = [], moving } = late;
  if (moving === undefined) return own.some((cell) => labelOf(cell) === labelOf(late));
  // The ending counts its entries from one round later.
  const reached = own.flatMap((cell) => (cell.moving === moving ? (cell.index?.[moving] ?? []) : []));
  return reached.length > 0 ? index[moving] < Math.max(...reached) : own.length > 0;
}

/** What the stages of one proof share, so that a name means the same in each. */
export class Vocabulary {
  /** What each name that the user did not give stands for. */
  readonly glossary = new Map<string, string>();
  /** The plain names that the rounds change. */
  readonly changing: ReadonlySet<string>;
  /** For each name that the ending sets again, the one that stands for it until then. */
  readonly primed = new Map<string, string>();
  /** The plain names among those. */
  readonly replaced = new Set<string>();
  private readonly invented = new Map<unknown, string>();

  constructor(
    private readonly taken: Set<string>,
    step: Trace,
    end: Trace,
  ) {
    const inRounds = step.named.filter(({ cell, moment }) => moment && !moment.isEnding && cell.moving === undefined);
    this.changing = new Set(inRounds.map(({ cell }) => labelOf(cell)));
    const earlier = step.named.flatMap(({ cell, moment }) => (moment?.isEnding ? [] : cell));
    for (const { cell, moment } of end.named) {
      if (!moment?.isEnding || !replaces(cell, earlier)) continue;
      this.primed.set(cell.name, this.invent(`before ${cell.name}`, `${cell.name}′`));
      if (!cell.index) this.replaced.add(cell.name);
    }
  }

  /** A name, with any indices, for the value that it has before the ending. */
  early(label: string): string {
    return label.replace(/^[^[]+/, (name) => this.primed.get(name) ?? name);
  }

  /** A name that the file does not use, and the same one for the same key. */
  invent(key: unknown, stem: string, meaning?: string): string {
    let name = this.invented.get(key);
    for (let count = 1; !name; count++) {
      const next = count === 1 ? stem : `${stem}${count}`;
      if (!this.taken.has(next)) name = next;
    }
    this.taken.add(name);
    this.invented.set(key, name);
    if (meaning) this.glossary.set(name, meaning);
    return name;
  }

  has(key: string): boolean {
    return this.invented.has(key);
  }

  /** One of the letters that is free both as the file writes its names and as a paper spells them. */
  fresh(letters: string, spelling: Spelling): string {
    const name = spelling.fresh(letters, this.taken);
    this.taken.add(name);
    return name;
  }
}

const isSame = (a: Linear<Ratio>, b: Linear<Ratio>): boolean =>
  a.size === b.size && addTo(new Map(a), b, Ratio.of(-1)).size === 0;
const alone = (text: string): Combination => new Map([[text, Ratio.ONE]]);

export interface Sampled {
  readonly member: Member;
  readonly sample: Sample;
}

export class Signs {
  /** What the gradients of cited rules are at solutions that the opening makes, which is the same in each stage. */
  readonly atSolutions = new Map<string, Combination>();
  private readonly trace: Trace;
  private readonly vectors: [text: string, value: Linear<Ratio>][] = [];
  private readonly numbers = new Map<number, string>();
  private readonly samples: Sampled[];
  private readonly used = new Map<string, Linear<Ratio>>();

  /** `time` writes an N, or an entry's index, of the stage's run. */
  constructor(
    private readonly stage: Stage,
    private readonly vocabulary: Vocabulary,
    private readonly time: (N: number) => string,
  ) {
    this.trace = stage.forms.world as Trace;
    const members = this.trace.members.flatMap((member) =>
      member.kind.adjoint === 'other' ? [member, member.adjoint] : member,
    );
    this.samples = members.flatMap((member) => member.samples.map((sample) => ({ member, sample })));
    const [labels, last] = [new Map<string, Value>(), new Map<string, Value>()];
    for (const { cell, value, next, moment } of this.trace.named) {
      const { name, index, moving } = cell;
      const written = index
        ? `${name}[${index.map((at, i) => (i === moving ? time(next + at) : at)).join(', ')}]`
        : name;
      const isChanging = moving === undefined && vocabulary.changing.has(labelOf(cell));
      // At a later N, a round gives that entry another value.
      if (moment?.isEnding && moving !== undefined) continue;
      const isTimed = isChanging || moment?.isEnding;
      const label = isTimed ? `${written}[${moment ? time(moment.N) : this.trace.opened}]` : written;
      if (!moment?.isEnding) labels.set(vocabulary.early(label), value);
      else (vocabulary.primed.has(name) ? last : labels).set(label, value);
    }
    for (const [label, value] of [...labels, ...last]) this.note(label, value);
  }

  get list(): ConditionList {
    return this.stage.forms.list;
  }

  /** The vector by one name if it has one, and else by the unknowns. */
  vector(value: Linear<Ratio>): Combination {
    const known = value.size > 0 && this.nameOf(value);
    return known ? alone(known) : this.inUnknowns(value);
  }

  inUnknowns(value: Linear<Ratio>): Combination {
    return new Map(Array.from(value, ([unknown, weight]) => [this.unknown(unknown), weight]));
  }

  sampleWithGradient(unknown: number): Sampled | undefined {
    return this.samples.find(({ sample }) => sample.g.newest === unknown);
  }

  sampleWithValue(unknown: number): Sampled | undefined {
    return (
      this.samples.find(
        ({ member, sample }) => member.kind.value === undefined && sample.f.values.newest === unknown,
      ) ?? this.samples.find(({ sample }) => sample.f.products.length === 0 && sample.f.values.newest === unknown)
    );
  }

  number(unknown: number): string {
    const own = this.sampleWithValue(unknown);
    if (own) return this.valueAt(own.member, own.sample);
    const { id, group } = this.trace.unknowns.numbers[unknown];
    const meaning = group === 'min' ? 'the whole objective' : `the number ${id}`;
    return this.numbers.get(unknown) ?? this.vocabulary.invent(id, group === 'min' ? 'm' : 's', meaning);
  }

  /** An adjoint has the name of its map. */
  owner(given: Member): string {
    const member = this.originalOf(given) ?? given;
    const invented = (): string =>
      this.vocabulary.invent(
        member.id,
        member.kind.isFunction ? 'F' : 'A',
        `the ${member.description} of line ${member.line}`,
      );
    return member.name ? this.vocabulary.early(member.name) : invented();
  }

  valueAt(member: Member, sample: Sample): string {
    return `${this.owner(member)}(${this.point(sample)})`;
  }

  kindOf(sample: Sample): Sign['kind'] {
    const member = this.memberOf(sample);
    const { isFunction, isSingle } = member.kind;
    return this.originalOf(member) ? 'adjoint' : !isFunction ? 'value' : isSingle ? 'gradient' : 'subgradient';
  }

  /** Several choices at one point are told apart by a last argument. */
  gradientAt(member: Member, sample: Sample): string {
    const [x, choice, kind] = [this.point(sample), this.choiceOf(member, sample), this.kindOf(sample)];
    const at = choice > 1 ? `${x}, ${choice}` : x;
    if (kind === 'value') return `${this.owner(member)}(${at})`;
    return `${kind === 'adjoint' ? kind : kind === 'gradient' ? 'grad' : 'subgrad'}(${this.owner(member)}, ${at})`;
  }

  /** The point of a sample at which a rule is cited. All that the rule says of it is thereby marked to be defined. */
  cited(sample: Sample): { x: string; choice: number } {
    const member = this.memberOf(sample);
    const [name, g] = [this.gradientAt(member, sample), this.linear(sample.g)];
    const isOpening = [...g.keys(), ...this.linear(sample.x).keys()].every(
      (unknown) => unknown < (this.trace.opening?.vectors ?? 0),
    );
    if (!sample.isSolution || !isOpening) this.used.set(name, g);
    else if (!this.inUnknowns(g).has(name)) this.atSolutions.set(name, this.inUnknowns(g));
    for (const [at, part] of sample.parts.entries()) this.used.set(`block(${name}, ${at + 1})`, this.linear(part));
    return { x: this.point(sample), choice: this.choiceOf(member, sample) };
  }

  point({ x }: Pick<Sample, 'x'>): string {
    const value = this.linear(x);
    if (value.size === 0) return '0';
    const known = this.vectors.find(([, other]) => isSame(value, other))?.[0];
    const name = known ?? this.inventPoint(value);
    if (!known) this.vectors.push([name, value]);
    this.used.set(name, value);
    return name;
  }

  /** Has every name of this vector defined, since the potential may know it by any. */
  mention(value: Linear<Ratio>): void {
    for (const [name, other] of this.vectors) if (isSame(value, other)) this.used.set(name, value);
    for (const event of this.trace.events)
      if (isSame(value, this.linear(event.x)) && this.vocabulary.has(this.keyOf(event)))
        this.used.set(this.nameOfEvent(event), value);
  }

  /** Each name that was used since the last call, and is no unknown, by the unknowns. */
  definitions(): [name: string, value: Combination][] {
    const all: [string, Combination][] = [];
    for (const [name, value] of this.used) {
      const written = this.inUnknowns(value);
      if (written.size !== 1 || !written.has(name)) all.push([name, written]);
    }
    const newest = ([name]: [string, Combination]): number =>
      Math.max(...(this.used.get(name) as Linear<Ratio>).keys());
    all.sort((a, b) => newest(a) - newest(b));
    this.used.clear();
    return all;
  }

  /** A sample's g, by its own sign even where an equation gives it. */
  gradient(member: Member, sample: Sample): Combination {
    const value = this.linear(sample.g);
    if (value.size === 0 || (sample.isSolution && value.size === 1)) return this.inUnknowns(value);
    const name = this.gradientAt(member, sample);
    this.used.set(name, value);
    return alone(name);
  }

  linear(vector: Vector): Linear<Ratio> {
    return this.stage.forms.vector(vector);
  }

  private memberOf(sample: Sample): Member {
    return (this.samples.find((own) => own.sample === sample) as Sampled).member;
  }

  private originalOf(member: Member): Member | undefined {
    return this.trace.members.find((other) => other.kind.adjoint === 'other' && other.adjoint === member);
  }

  /** Its place among the samples at its point, from 1. */
  private choiceOf({ samples, kind }: Member, { number, x }: Sample): number {
    const isEarlier = (other: Sample): boolean => other.number < number && isSame(this.linear(other.x), this.linear(x));
    return kind.isSingle ? 1 : 1 + samples.filter(isEarlier).length;
  }

  private nameOf(value: Linear<Ratio>): string | undefined {
    const [[unknown, weight]] = value;
    if (value.size === 1 && weight.minus(Ratio.ONE).isZero) return this.unknown(unknown);
    const sampled = this.samples.find(({ sample }) => isSame(value, this.linear(sample.x)));
    if (sampled) return this.point(sampled.sample);
    const name = this.vectors.find(([, other]) => isSame(value, other))?.[0];
    if (name) this.used.set(name, value);
    return name;
  }

  private unknown(unknown: number): string {
    const own = this.sampleWithGradient(unknown);
    if (own) return this.gradientAt(own.member, own.sample);
    const unit = Vector.unit(unknown);
    for (const { member, sample } of this.samples) {
      const at = sample.parts.findIndex((part) => part.equals(unit));
      if (at >= 0) return `block(${this.gradientAt(member, sample)}, ${at + 1})`;
    }
    return this.point({ x: unit });
  }

  private inventPoint(value: Linear<Ratio>): string {
    const event = this.trace.events.find(({ x }) => isSame(value, this.linear(x)));
    if (event) return this.nameOfEvent(event);
    const [[unknown, weight]] = value;
    const { id } = this.trace.unknowns.vectors[unknown];
    const isUnknown = value.size === 1 && weight.minus(Ratio.ONE).isZero && !this.sampleWithGradient(unknown);
    // Any other is given by an equation.
    return isUnknown ? this.vocabulary.invent(id, 'v', `the vector ${id}`) : this.vocabulary.invent(value, 'v');
  }

  /** Its place in its round or ending, so that it has one name at every N. */
  private keyOf(event: Event): string {
    const isBeside = ({ moment }: Event): boolean =>
      moment?.N === event.moment?.N && moment?.isEnding === event.moment?.isEnding;
    return `${event.moment?.isEnding} ${this.trace.events.filter(isBeside).indexOf(event)}`;
  }

  private nameOfEvent(event: Event): string {
    const ball = this.trace.members.find(({ kind }) => kind.centre?.equals(event.x));
    const { named } = this.trace;
    const held = named.find(({ value }) => value instanceof Vector && isSame(this.linear(value), this.linear(event.x)));
    const first = held && !event.moment && named.find(({ cell }) => labelOf(cell) === labelOf(held.cell));
    const own = held && first === held ? `the first value of ${labelOf(held.cell)}` : `a point of line ${event.line}`;
    const meaning = ball ? `the centre of the ball of ${this.owner(ball)}` : own;
    const name = this.vocabulary.invent(this.keyOf(event), 'p', meaning);
    return event.moment ? `${name}[${this.time(event.moment.N)}]` : name;
  }

  private note(label: string, value: Value): void {
    if (value instanceof Vector) this.vectors.push([label, this.linear(value)]);
    else if (isList(value)) for (const [i, item] of value.entries()) this.note(`${label}[${i + 1}]`, item);
    else if (value instanceof Scalar && !this.numbers.has(value.values.newest))
      this.numbers.set(value.values.newest, label);
  }
}
