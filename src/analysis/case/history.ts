// The objective after each iteration of one case.
import { LanguageError } from '../../../language/errors.js';
import { givenParameters, parameterNames } from '../../../language/evaluate/evaluate.js';
import { Meter } from '../../../language/limits.js';
import type { Member, Sample } from '../../../language/model/member.js';
import type { Scalar } from '../../../language/model/scalar.js';
import { Vector } from '../../../language/model/vector.js';
import { World } from '../../../language/model/world.js';
import { toDouble } from '../../../language/numbers/rational.js';
import { Rounder } from '../../../language/numbers/rounder.js';
import { parse } from '../../../language/syntax/parse.js';
import { linesOf } from '../../../language/syntax/tokens.js';
import { dot } from '../../engine/matrices.js';
import type { ProblemText } from '../../methods/problem.js';
import { type Call, interpolant, isNear, mix, type Oracle, type Point } from './interpolant.js';
import { Replay } from './replay.js';
import { rolesOf } from './roles.js';

/** A case after each iteration. These are values of that one run, and no worst cases for fewer iterations. */
export interface CaseHistory {
  /** The name that counts the iterations, such as `N`. Absent if the loop's range has none, and `k` counts its rounds. */
  readonly counter?: string;
  /** The names, without indices, that hold points of the run, and not gradients or running sums. */
  readonly iterates: readonly string[];
  /** The points that the objective measures, solutions aside, each as the file writes it. */
  readonly measured: readonly { readonly name: string; readonly at: Point }[];
  /** The plain names that the loop changes, from the start to the last round, with the indices that `explain` gives. */
  readonly paths?: Readonly<Record<string, readonly { readonly index: number; readonly at: Point }[]>>;
  /** Empty for a file with no loop. */
  readonly iterations: readonly {
    readonly k: number;
    /** The objective, had the loop ended there. Absent where the case does not settle it. */
    readonly value?: number;
    /** True if that took a call that the run did not make, on one function or set that agrees with its samples. */
    readonly isInterpolated?: boolean;
    /** True if there is no value because a point is outside a set, taken as the hull of its calls. */
    readonly isOutside?: boolean;
    /** The plain names that the loop changes. */
    readonly vectors: Readonly<Record<string, Point>>;
  }[];
}

/** The coordinates of a case, for what the file has evaluated. */
export interface Coordinates {
  readonly dimension: number;
  vectorAt(vector: Vector): Float64Array;
  numberAt(unknown: number): number;
}

export const scalarAt = (given: Coordinates | Extension, { constant, values, products }: Scalar): number =>
  [
    ...values.terms().map(([at, weight]) => toDouble(weight) * given.numberAt(at)),
    ...products.map(({ weight, u, v }) => toDouble(weight.exact) * dot(given.vectorAt(u), given.vectorAt(v))),
  ].reduce((sum, term) => sum + term, toDouble(constant.exact));

type Fault = 'outside' | 'unsettled';

/** The case, extended to the calls that early endings make. What it cannot place is NaN. */
class Extension {
  private readonly vectors = new Map<number, Point>();
  private readonly numbers = new Map<number, number>();
  private readonly members = new Map<Member, { calls: Call[]; oracle?: Oracle }>();
  private readonly seen = new Set<Sample>();
  /** The unknowns that an interpolant gave. */
  private readonly added = { vectors: new Set<number>(), numbers: new Set<number>() };
  /** Those that stand for a call outside a set, or for one that could not be made. */
  private readonly failed = new Map<Sample, Fault>();
  private readonly zero: Point;

  constructor(
    private readonly world: World,
    given: Coordinates,
  ) {
    const { unknowns } = world;
    this.zero = Array.from({ length: given.dimension }, () => 0);
    for (const at of unknowns.basis) this.vectors.set(at, Array.from(given.vectorAt(Vector.unit(at))));
    for (const at of unknowns.numbers.keys()) this.numbers.set(at, given.numberAt(at));
    for (const member of world.members) {
      const calls = member.samples.map(({ x, g, f }) => ({
        x: this.vectorAt(x),
        g: this.vectorAt(g),
        f: scalarAt(this, f),
      }));
      this.members.set(member, { calls, oracle: interpolant(member.kind, calls) });
      for (const sample of member.samples) this.seen.add(sample);
    }
  }

  vectorAt(vector: Vector): Point {
    const terms = this.world.unknowns.resolve(vector).terms();
    const unknown = this.zero.map(() => NaN);
    return terms.reduce(
      (sum, [at, weight]) => mix(1, sum, toDouble(weight), this.vectors.get(at) ?? unknown),
      this.zero,
    );
  }

  numberAt(unknown: number): number {
    return this.numbers.get(unknown) ?? NaN;
  }

  isInterpolated({ values, products }: Scalar): boolean {
    const vectors = products.flatMap(({ u, v }) => [u, v]).flatMap((own) => this.world.unknowns.resolve(own).unknowns);
    return values.unknowns.some((at) => this.added.numbers.has(at)) || vectors.some((at) => this.added.vectors.has(at));
  }

  /** Gives coordinates to the calls in their order. The result says why some have none. */
  place(calls: readonly (readonly [Member, Sample])[]): Fault[] {
    for (const [member, sample] of calls) {
      const fault = this.seen.has(sample) ? undefined : this.answer(member, sample);
      if (fault) this.failed.set(sample, fault);
      this.seen.add(sample);
    }
    return calls.flatMap(([, sample]) => this.failed.get(sample) ?? []);
  }

  /** A new call has one new unknown u, with g = b + β·u and x = y − gamma·g. It is an earlier call if one fits. */
  private answer(member: Member, sample: Sample): Fault | undefined {
    const [x, g] = [sample.x, sample.g].map((own) => this.world.unknowns.resolve(own));
    const [u, other] = [...new Set([...x.unknowns, ...g.unknowns])].filter((at) => !this.vectors.has(at));
    const { calls = [], oracle } = this.members.get(member) ?? {};
    if (other !== undefined || u === undefined || !g.has(u)) return 'unsettled';
    const [a, b] = [x, g].map((own) => this.vectorAt(own.part((at) => at !== u)));
    const beta = toDouble(g.at(u));
    const gamma = x.has(u) ? -toDouble(x.at(u)) / beta : 0;
    const y = mix(1, a, gamma, b);
    const earlier = calls.find((call) => isNear(mix(1, call.x, gamma, call.g), y));
    const call = earlier ?? (gamma >= 0 ? oracle?.(y, gamma) : undefined);
    if (!call) return member.kind.isIndicator && oracle && gamma === 0 ? 'outside' : 'unsettled';
    this.vectors.set(u, mix(1 / beta, call.g, -1 / beta, b));
    const values = sample.f.values.unknowns.filter((at) => !this.numbers.has(at));
    for (const at of values) this.numbers.set(at, call.f);
    if (earlier) return undefined;
    this.added.vectors.add(u);
    for (const at of values) this.added.numbers.add(at);
    return undefined;
  }
}

export function historyOf({ problem, set }: ProblemText, given: Coordinates, checkpoint: () => void): CaseHistory {
  const statements = parse(problem);
  const meter = new Meter(checkpoint);
  const world = new World(meter, new Rounder(meter));
  const replay = new Replay(world, givenParameters(new Map(Object.entries(set)), parameterNames(statements)));
  const loop = replay.begin(statements);
  const extension = new Extension(world, given);
  const { iterates, measured: points } = rolesOf(world, replay.trace());
  const lines = linesOf(problem);
  const measured = points.map(({ expression: { place }, vector }) => ({
    name: lines[place.line - 1].slice(place.column - 1, place.column - 1 + place.length),
    at: extension.vectorAt(vector),
  }));
  if (!loop) return { iterates, measured, iterations: [] };
  const { counter, last } = loop;
  const paths = Object.fromEntries(
    replay
      .paths()
      .map(([name, own]) => [name, own.map(({ index, vector }) => ({ index, at: extension.vectorAt(vector) }))]),
  );
  const calls: [Member, Sample][] = [];
  world.onCall = (member, _x, sample) => calls.push([member, sample]);
  const iterations: CaseHistory['iterations'][number][] = [];
  try {
    for (let k = last; k >= 0; k--) {
      const ending = replay.endingAt(k, counter);
      if (!ending) break;
      const { terms, vectors } = ending;
      const [fault] = extension.place(calls.splice(0));
      const value = fault ? NaN : Math.min(...terms.map((term) => scalarAt(extension, term)));
      iterations.unshift({
        k,
        ...(Number.isFinite(value) && { value }),
        ...(Number.isFinite(value) && terms.some((term) => extension.isInterpolated(term)) && { isInterpolated: true }),
        ...(fault === 'outside' && { isOutside: true }),
        vectors: Object.fromEntries(vectors.map(([name, vector]) => [name, extension.vectorAt(vector)])),
      });
    }
  } catch (error) {
    // The file has no meaning for so few iterations.
    if (!(error instanceof LanguageError)) throw error;
  }
  return { ...(counter && { counter }), iterates, measured, paths, iterations };
}
