// The vectors and numbers that a problem leaves open, and the equations that tie the vectors together.
import { fault } from '../errors.js';
import { beyond, LIMITS, type Meter } from '../limits.js';
import { imprecise, isPrecise } from '../numbers/truth.js';
import { Scalar } from './scalar.js';
import { Vector } from './vector.js';

export interface Unknown {
  /** As docs/proofs.md defines it, such as `point 2` or `class 1 g 3`. */
  readonly id: string;
  /** Unknowns of one group are of one kind, and so tend to be of one size. */
  readonly group: string;
}

export class Unknowns {
  readonly vectors: Unknown[] = [];
  readonly numbers: Unknown[] = [];
  /** The unknown vectors that a proof has made ahead of the run, for samples of its ending. */
  readonly future = new Set<number>();
  /** The unknown vectors that equations were solved for, in turn, each with its value at that time. */
  private readonly solved: [unknown: number, value: Vector][] = [];
  private readonly current = new WeakMap<Vector, { readonly value: Vector; readonly upTo: number }>();
  private readonly twins = new Map<number, number>();
  /** A clock that each noise advances. What is chosen now may depend on every noise so far. */
  now = 0;
  /** Each unknown vector is settled by what was known at that `time`, and by the older unknowns that it comes `from`. */
  readonly origins: { readonly time: number; readonly from: readonly number[] }[] = [];

  constructor(private readonly meter: Meter) {}

  vector(unknown: Unknown): Vector {
    this.origins.push({ time: this.now, from: [] });
    return Vector.unit(this.add(this.vectors, unknown));
  }

  /** Says what an unknown vector depends on, such as a function that was made at `time` and a point. */
  derive(unit: Vector, time: number, ...from: Vector[]): Vector {
    if (!unit.isZero)
      this.origins[unit.newest] = { time, from: [...new Set(from.flatMap(({ unknowns }) => unknowns))] };
    return unit;
  }

  /** When each unknown vector is settled. */
  times(): number[] {
    const times: number[] = [];
    for (const [unknown, { time, from }] of this.origins.entries()) {
      this.meter.charge((1 + from.length) / 8);
      times.push(
        this.future.has(unknown) ? Infinity : Math.max(time, ...from.map((other) => times[other] ?? Infinity)),
      );
    }
    return times;
  }

  number(unknown: Unknown): Scalar {
    return Scalar.unknown(this.add(this.numbers, unknown));
  }

  /** The numbers of the unknown vectors that are still open. */
  get basis(): number[] {
    const gone = new Set(this.solved.map(([unknown]) => unknown));
    return [...this.vectors.keys()].filter((unknown) => !gone.has(unknown));
  }

  /** The vector with all equations so far put in. */
  resolve(vector: Vector): Vector {
    const { solved } = this;
    let { value, upTo } = this.current.get(vector) ?? { value: vector, upTo: 0 };
    if (upTo === solved.length) return value;
    this.meter.charge((solved.length - upTo) / 8);
    for (; upTo < solved.length; upTo++) {
      const [unknown, replacement] = solved[upTo];
      if (!value.has(unknown)) continue;
      value = value.part((other) => other !== unknown).plus(replacement.times(value.coefficient(unknown)));
      this.meter.charge(3 * value.cost);
    }
    this.current.set(vector, { value, upTo });
    return value;
  }

  /** Makes a vector zero, by solving for `preferred` if it is there, and else for its newest unknown. False if it was zero. */
  makeZero(given: Vector, preferred?: number): boolean {
    const whole = this.resolve(given);
    if (whole.isZero) return false;
    checkOwn(whole);
    const choices = [
      preferred ?? whole.newest,
      whole.newest,
      ...(whole.isSymbolic ? whole.unknowns.sort((a, b) => b - a) : []),
    ];
    const unknown = choices.find((choice) => whole.canPivotOn(choice)) ?? whole.newest;
    if (!isPrecise(whole.coefficient(unknown))) throw imprecise('a coefficient of this equation');
    const rest = whole.part((other) => other !== unknown).cleared();
    rest.checkPrecise('a coefficient of this equation');
    this.solved.push([unknown, Vector.ZERO.minus(rest).times(whole.pivot(unknown))]);
    return true;
  }

  /** Makes two unknown numbers one, which keeps the earlier's name. */
  join(first: number, second: number): void {
    const [a, b] = [this.representative(first), this.representative(second)];
    if (a !== b) this.twins.set(Math.max(a, b), Math.min(a, b));
  }

  representative(number: number): number {
    let found = number;
    while (this.twins.has(found)) found = this.twins.get(found) as number;
    return found;
  }

  /** The scalar with all equations so far put in, and with one name for numbers that are one. */
  resolveScalar(scalar: Scalar): Scalar {
    const joined = (values: Vector): Vector =>
      values.unknowns
        .filter((number) => this.twins.has(number))
        .reduce(
          (sum, number) =>
            sum.plus(
              Vector.unit(this.representative(number)).minus(Vector.unit(number)).times(values.coefficient(number)),
            ),
          values,
        );
    return scalar.mapped(joined, (vector) => this.resolve(vector));
  }

  private add(list: Unknown[], unknown: Unknown): number {
    if (list.length === LIMITS.unknowns) throw beyond('unknowns', LIMITS.unknowns);
    return list.push(unknown) - 1;
  }
}

/** Negative unknowns stand for the arguments of a class's rule. */
export function checkOwn(vector: Vector): void {
  for (const unknown of vector.unknowns)
    if (unknown < 0)
      throw fault(
        "a class's rule can only combine its arguments; it cannot call an oracle on them, or assume anything of them",
      );
}
