// A sign for each point, gradient and value, made from the user's names.
import type { Member, Sample } from '../../../../language/model/member.js';
import type { Program } from '../../../../language/model/program.js';
import { Vector } from '../../../../language/model/vector.js';
import { MINUS_ONE, ONE, type Rational, reduced } from '../../../../language/numbers/rational.js';
import type { Setting } from './setting.js';

/**
 * A name alone, or what `of` gives at the point of that name. `choice` tells apart several that it gives there.
 * A `condition` is an inequality of the class of `of`.
 */
export interface Sign {
  readonly kind: 'name' | 'gradient' | 'subgradient' | 'value' | 'adjoint' | 'condition';
  readonly name: string;
  readonly of?: string;
  readonly choice?: number;
  /** If so, it stands for that block of the vector alone. */
  readonly block?: number;
}

export type Linear = readonly (readonly [Sign, Rational])[];

/** `deviation`, with the index `agent`, is that entry of matrix·list less the mean of the list. */
export interface Mixed extends Record<'deviation' | 'agent' | 'list', string> {
  /** Its name, or else its place among the file's mixing matrices. */
  readonly matrix: string | number;
}

function inWords(id: string): string {
  const [kind, count, , call] = id.split(' ');
  // Whatever shifts or scales a min is taken into each of its terms.
  if (kind === 'min') return 'the whole left side of the bound in the theorem';
  if (kind === 'point') return `new point number ${count} of the method`;
  if (kind === 'conjugate')
    return `the subgradient of conjugate number ${count} of the method at its point number ${call}`;
  if (kind === 'unknown') return `free number ${count} of the theorem`;
  return kind === 'partition'
    ? `the part of a vector in one block (${id})`
    : `the minimiser of function number ${count}`;
}

export class Signs {
  private readonly program: Program;
  private readonly vectors: [Sign, Vector][] = [];
  /** The entries of the lists that are mixed and have no name. */
  private readonly inputs: [Sign, Vector][] = [];
  private readonly numbers = new Map<number, Sign>();
  private readonly own = new Map<Sample, { x: Sign; g: Sign }>();
  private readonly basis = new Map<number, Sign>();
  private readonly used = new Set<Sign>();
  private readonly counts = new Map<string, [letter: string, count: number]>();
  private readonly named = new Map<Sign, string>();
  /** What each function and operator is called. An adjoint has the name of its map. */
  readonly owners = new Map<Member, string>();
  /** What each sign that the user did not name stands for, unless an equation says so. */
  readonly glossary: [Sign, string][] = [];
  readonly mixed: Mixed[] = [];
  /** Each sign that numbers the values of a name in turn, with that name. */
  readonly turns = new Map<Sign, string>();

  constructor(private readonly setting: Setting) {
    this.program = setting.program;
    const { unknowns, members, basis } = this.program;
    const listed = members.flatMap((member): [Member, string, boolean][] => {
      const name = member.name ? setting.spelling.of(member.name) : this.fresh('FGH');
      if (!member.name)
        this.glossary.push([
          { kind: 'name', name },
          `number ${member.id.split(' ')[1]} of the theorem's functions and operators, in their order`,
        ]);
      const sides = member.kind.adjoint === 'other' ? [member, member.adjoint] : [member];
      for (const side of sides) this.owners.set(side, name);
      return sides.map((side) => [side, name, side !== member]);
    });
    const points = new Map(listed.flatMap(([{ samples }]) => samples.map((sample) => [sample, this.point(sample.x)])));
    for (const [{ samples, kind }, of, isAdjoint] of listed) {
      for (const sample of samples) {
        const x = points.get(sample) as Sign;
        const twins = samples.filter((other) => points.get(other) === x);
        const what = isAdjoint ? 'adjoint' : !kind.isFunction ? 'value' : kind.isSingle ? 'gradient' : 'subgradient';
        const g: Sign = {
          kind: what,
          of,
          name: x.name,
          choice: twins.length > 1 && !kind.isSingle ? twins.indexOf(sample) + 1 : undefined,
        };
        this.vectors.push([g, unknowns.resolve(sample.g)]);
        for (const [at, part] of sample.parts.entries())
          this.vectors.push([{ ...g, block: at + 1 }, unknowns.resolve(part)]);
        this.own.set(sample, { x, g });
        const number = unknowns.representative(sample.f.values.newest);
        if (kind.value === undefined || sample === samples[0])
          if (!sample.f.values.isZero && !this.numbers.has(number))
            this.numbers.set(number, { kind: 'value', of, name: x.name });
      }
    }
    // With two partitions the number of a block would not say which is meant.
    for (const { of, block, vector } of new Set(setting.parts.map(({ partition }) => partition)).size > 1
      ? []
      : setting.parts) {
      const [whole, part] = [of, vector].map((own) => unknowns.resolve(own));
      if (this.signFor(part)) continue;
      const sign = this.signFor(whole) ?? this.point(whole);
      this.used.add(sign);
      if (!sign.block) this.vectors.push([{ ...sign, block }, part]);
    }
    const deviations = this.deviations();
    for (const unknown of basis) {
      const sign = this.signFor(Vector.unit(unknown)) ?? this.point(Vector.unit(unknown));
      this.basis.set(unknown, sign);
      const ball = members.find(({ kind }) => kind.centre?.newest === unknown);
      if (
        sign.kind === 'name' &&
        !sign.block &&
        !this.named.has(sign) &&
        !this.turns.has(sign) &&
        !deviations.has(sign)
      )
        this.glossary.push([
          sign,
          ball ? `the centre of the ball of ${this.owners.get(ball)}` : inWords(unknowns.vectors[unknown].id),
        ]);
    }
  }

  /** The signs of a sample's point and of its g, which will be defined if they need to be. */
  ofSample(sample: Sample): { x: Sign; g: Sign } {
    const signs = this.own.get(sample) as { x: Sign; g: Sign };
    for (const [sign] of this.vectors)
      if (
        sign === signs.x ||
        ['kind', 'of', 'name', 'choice'].every((key) => sign[key as 'of'] === signs.g[key as 'of'])
      )
        this.used.add(sign);
    return signs;
  }

  ofNumber(number: number): Sign {
    if (!this.numbers.has(number)) {
      const { id } = this.program.unknowns.numbers[number];
      const own = this.setting.unknownNames.get(number);
      const name = own
        ? this.setting.spelling.of(own)
        : id === 'min'
          ? this.setting.spelling.fresh('mtsc')
          : this.fresh('tsc');
      const sign: Sign = { kind: 'name', name };
      this.numbers.set(number, sign);
      if (!own) this.glossary.push([sign, inWords(id)]);
    }
    return this.numbers.get(number) as Sign;
  }

  /** A vector as a sign, as a difference of two, or else in the basis. */
  ofVector(vector: Vector): Linear {
    const noted = (terms: Linear): Linear => {
      for (const [sign] of terms) this.used.add(sign);
      return terms;
    };
    if (vector.isZero) return [];
    const sign = this.signFor(vector) ?? this.namedPoint(vector);
    if (sign) return noted([[sign, ONE]]);
    for (const [first, value] of vector.numerators.size > 2 ? this.vectors : []) {
      const second = this.signFor(value.minus(vector));
      if (second)
        return noted([
          [first, ONE],
          [second, MINUS_ONE],
        ]);
    }
    // The last iterate is often no sample, and is measured from one.
    for (const [from, value] of this.vectors.filter(([{ kind }, own]) => kind === 'name' && !own.isZero))
      for (const way of vector.numerators.size > 2 ? [ONE, MINUS_ONE] : []) {
        const to = this.namedPoint(way === ONE ? value.plus(vector) : value.minus(vector));
        if (to)
          return noted([
            [to, way],
            [from, way.negated()],
          ]);
      }
    return this.expanded(vector);
  }

  inBasis(weights: readonly Rational[]): Linear {
    return this.program.basis.flatMap(
      (unknown, k): Linear => (weights[k].sign === 0 ? [] : [[this.basis.get(unknown) as Sign, weights[k]]]),
    );
  }

  /** Whether the theorem says all that the proof needs of this point. */
  isStated(sign: Sign): boolean {
    return this.named.has(sign) && this.setting.isExplicit(this.named.get(sign) as string);
  }

  /** Each sign that was used and is not in the basis, from an earlier point if that is shorter. */
  definitions(): [Sign, Linear][] {
    const open = new Set(this.basis.values());
    const all = this.vectors
      .filter(([sign]) => this.used.has(sign) && !open.has(sign))
      .concat(this.inputs)
      .sort(([, a], [, b]) => a.newest - b.newest);
    return all.map(([sign, vector], at) => {
      const ways = all
        .slice(0, at)
        .filter(([{ kind }, earlier]) => kind === 'name' && sign.kind === 'name' && !earlier.isZero)
        .map(([start, earlier]): Linear => [[start, ONE], ...this.expanded(vector.minus(earlier))]);
      return [sign, ways.reduce((best, way) => (way.length < best.length ? way : best), this.expanded(vector))];
    });
  }

  /** Names the unknowns that products with a mixing matrix made, and any list that they are of and that has no name. */
  private deviations(): Set<Sign> {
    const { setting, program } = this;
    const { spelling, exchanges } = setting;
    const [signs, basis] = [new Set<Sign>(), new Set(program.basis)];
    const isNew = (x: Vector): boolean => basis.has(x.newest) && x.equals(Vector.unit(x.newest)) && !this.signFor(x);
    const entry = (list: string, at: number): Sign => ({ kind: 'name', name: `${list.slice(0, -1)}, ${at + 1}]` });
    for (const { matrix, given, deviations } of exchanges) {
      if (matrix.high.minus(matrix.low).isZero || !deviations.some(isNew)) continue;
      const [deviation, name, own] = [this.fresh('deδ'), setting.nameOfList(given), setting.nameOfMatrix(matrix)];
      const list = name ? spelling.of(name) : this.fresh('zyw');
      for (const [at, x] of deviations.entries()) {
        if (!isNew(x)) continue;
        const sign = entry(deviation, at);
        signs.add(sign);
        this.vectors.push([sign, x]);
      }
      for (const [at, x] of name ? [] : given.entries())
        this.inputs.push([entry(list, at), program.unknowns.resolve(x)]);
      const agent = spelling.itemIndex;
      const place = Number(matrix.id.split(' ')[1]);
      this.mixed.push({
        deviation: `${deviation.slice(0, -1)}, ${agent}]`,
        agent,
        list,
        matrix: own ? spelling.of(own) : place,
      });
    }
    return signs;
  }

  private signFor(wanted: Vector): Sign | undefined {
    return this.vectors.find(([, other]) => other.equals(wanted))?.[0];
  }

  private expanded(vector: Vector): Linear {
    return vector
      .terms()
      .sort(([a], [b]) => a - b)
      .map(([unknown, weight]) => [this.basis.get(unknown) as Sign, reduced(weight)]);
  }

  /** A name that has meant other vectors too would mislead, so its values are numbered. */
  private namedPoint(vector: Vector): Sign | undefined {
    const { setting } = this;
    const own = setting.nameOf(vector);
    const [name, indices] = own ? [own] : (setting.turnOf(vector) ?? []);
    if (!name) return undefined;
    const sign: Sign = { kind: 'name', name: setting.spelling.of(indices ? `${name}[${indices.join(', ')}]` : name) };
    if (indices) this.turns.set(sign, name);
    else this.named.set(sign, name);
    this.vectors.push([sign, vector]);
    return sign;
  }

  private point(x: Vector): Sign {
    const vector = this.program.unknowns.resolve(x);
    const known = this.vectors.find(([{ kind, block }, other]) => kind === 'name' && !block && other.equals(vector));
    const found = known?.[0] ?? this.namedPoint(vector);
    if (found) return found;
    const sign: Sign = { kind: 'name', name: this.fresh('pqrz') };
    this.vectors.push([sign, vector]);
    return sign;
  }

  /** The next in a numbered series, whose letter is the first of these that is free. */
  private fresh(letters: string): string {
    const [letter, count] = this.counts.get(letters) ?? [this.setting.spelling.fresh(letters), 0];
    this.counts.set(letters, [letter, count + 1]);
    return `${letter}[${count + 1}]`;
  }
}
