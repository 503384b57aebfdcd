// Numbers that change from round to round, as rational functions of u. The language's vectors and scalars have constant
// coefficients, so a multiple by such a number is a new unknown, with a definition that is put in afterwards.

import { Ratio } from '../../../language/algebra/ratio.js';
import { fault, LanguageError } from '../../../language/errors.js';
import { checkProx, subgradientOf } from '../../../language/evaluate/oracles.js';
import { asSum, asVector, Extreme, Norm, type Value, Varying } from '../../../language/evaluate/values.js';
import { Scalar } from '../../../language/model/scalar.js';
import { checkOwn } from '../../../language/model/unknowns.js';
import { Vector } from '../../../language/model/vector.js';
import type { World } from '../../../language/model/world.js';
import { floorRoot } from '../../../language/numbers/elementary.js';
import { Num } from '../../../language/numbers/number.js';
import { Rational } from '../../../language/numbers/rational.js';
import { imprecise, isPrecise } from '../../../language/numbers/truth.js';
import type { Numbers } from '../loop/numbers.js';
import { atZero, isNeverNegative, isPositive, rationalRoot, safePower, U } from './half-line.js';

/** What a number depends on: the loop's counter and N, or the number that is carried from round to round. */
export type Source = 'counter' | 'carried';

/** A square root that is no rational function of u. Another clock may make it one. */
export class NoRoot extends LanguageError {
  constructor(readonly radicand: Ratio) {
    super(
      'invalid',
      'this root cannot be followed exactly; a round may take one root, of a quadratic in a number that it carries, as in t = (1 + sqrt(1 + 4*t^2))/2',
    );
  }
}

/** The real rounds before the induction starts take two irrational roots, and a start can follow only one. */
export class SecondRoot extends NoRoot {
  override message =
    'the rounds before the induction starts would take this root twice, and only one can be followed exactly; ask for a shorter history';
}

const ROOT = new Num(new Rational(1n, 2n));

const mixed = (): Error =>
  fault('the steps depend both on the counter and on a carried number; write them with one of the two');

export class Symbols implements Numbers {
  readonly parameters = new Map<string, Num>();
  readonly horizon = new Changing(this, U, 'counter');
  /** unknown = factor·of */
  readonly vectors: { readonly unknown: Vector; readonly factor: Ratio; readonly of: Vector }[] = [];
  readonly scalars = new Map<number, { readonly factor: Ratio; readonly of: Scalar }>();
  /** In a start that takes an irrational root: u is the one u ≥ 0 at which `modulus` is zero. */
  adjoined?: { readonly square: Ratio; readonly root: Ratio; readonly modulus: Ratio };

  /** Set once the carried number has been followed through a round. A later root may then be left unknown. */
  mayForget = false;

  /** Only numbers of this source may enter the problem. */
  private readonly clock: Source;

  /** `isConcrete` says that u stands for nothing yet. `state` is the carried number of a symbolic state, if there is one. */
  constructor(
    readonly world: World,
    private readonly isConcrete: boolean,
    private readonly state?: Ratio,
  ) {
    this.clock = state ? 'carried' : 'counter';
  }

  counter(value: number): Changing {
    return new Changing(this, Ratio.of(value).plus(this.isConcrete ? Ratio.ZERO : U), 'counter');
  }

  varying(value: Value): Ratio | undefined {
    return value instanceof Changing ? this.ratioOf(value, 'counter') : undefined;
  }

  fresh(): Changing {
    return new Changing(this, this.state as Ratio, 'carried');
  }

  /** So the carried number is never rounded. */
  carried(value: Value): Value | undefined {
    if (value instanceof Forgotten && this.mayForget) return value;
    const ratio = this.ratioOf(value, 'carried');
    return ratio && new Changing(this, ratio, 'carried');
  }

  /** A multiple by a changing number is an unknown of its own. */
  isSteady(): boolean {
    return true;
  }

  afterRound(): void {
    this.mayForget = !this.isConcrete && this.state !== undefined;
  }

  call(name: string, positional: readonly Value[]): Value | undefined {
    const [first, gamma, y] = positional;
    if (name === 'sqrt' && positional.length === 1 && first instanceof Varying) return first.power(ROOT);
    return name === 'prox' && positional.length === 3 && gamma instanceof Changing
      ? this.prox(first, gamma, y)
      : undefined;
  }

  private prox(F: Value, gamma: Changing, y: Value): Value {
    if (!isPositive(gamma.ratio)) throw fault('the step of prox must be positive at every round');
    const sum = asSum(F, 'the argument F of prox');
    checkProx(this.world, sum);
    const x = this.world.point();
    const g = subgradientOf(this.world, sum, x, (sample) => {
      sample.isPlaced = true;
    });
    const zero = x.plus(this.vector(gamma, g)).minus(asVector(y, 'the argument y of prox'));
    this.world.unknowns.makeZero(zero, x.newest);
    return this.world.unknowns.resolve(x);
  }

  /** A constant enters as it was rounded. */
  ratioOf(value: Value, source: Source): Ratio | undefined {
    if (value instanceof Changing && value.source !== source) throw mixed();
    if (value instanceof Num && !isPrecise(value)) throw imprecise('a step');
    return value instanceof Changing ? value.ratio : value instanceof Num ? Ratio.of(value.exact) : undefined;
  }

  vector(by: Changing, given: Vector): Vector {
    const { unknowns } = this.world;
    const [factor, of] = [this.ratioOf(by, this.clock) as Ratio, unknowns.resolve(given)];
    checkOwn(of);
    if (factor.constant || of.isZero) return of.times(new Num(atZero(factor)));
    const same = this.vectors.find((other) => other.factor.minus(factor).isZero && other.of.equals(of));
    if (same) return same.unknown;
    const unknown = unknowns.vector({ id: this.world.nextId('multiple'), group: 'multiple' });
    this.vectors.push({ unknown, factor, of });
    return unknown;
  }

  scalar(by: Changing, of: Scalar): Scalar {
    const unknown = this.world.unknowns.number({ id: this.world.nextId('scalar multiple'), group: 'multiple' });
    this.scalars.set(unknown.values.newest, { factor: this.ratioOf(by, this.clock) as Ratio, of });
    return unknown;
  }

  root(square: Ratio): Ratio | undefined {
    const known = rationalRoot(square) ?? (this.adjoined?.square.minus(square).isZero && this.adjoined.root);
    if (known || this.mayForget) return known || undefined;
    const { constant } = square;
    if (this.adjoined && this.clock === 'carried') throw new SecondRoot(square);
    if (!this.isConcrete || this.adjoined || !constant || constant.sign < 0) throw new NoRoot(square);
    const below = new Rational(floorRoot(constant.numerator * constant.denominator), constant.denominator);
    const root = Ratio.of(below).plus(U);
    this.adjoined = { square, root, modulus: root.times(root).minus(square) };
    return root;
  }
}

const UNIT = Scalar.of(Num.of(1));

/** A number of which nothing is known. So its multiple of a vector is any vector. */
export class Forgotten extends Varying {
  constructor(private readonly world: World) {
    super();
  }

  plus(other: Value): Value | undefined {
    return other instanceof Num || other instanceof Varying ? this : undefined;
  }

  times(other: Value): Value | undefined {
    if (!(other instanceof Vector)) return other instanceof Num && other.isPlainZero ? other : this.plus(other);
    return other.isZero ? other : this.world.unknowns.vector({ id: this.world.nextId('multiple'), group: 'multiple' });
  }

  power(): Value {
    return this;
  }

  squareForNorm(): Scalar {
    throw fault('this bound on a norm depends on a second root');
  }
}

/** Whatever has no method here, such as a comparison, `floor`, `%` or an argument of a class, the language refuses. */
export class Changing extends Varying {
  constructor(
    private readonly symbols: Symbols,
    readonly ratio: Ratio,
    readonly source: Source,
  ) {
    super();
  }

  plus(other: Value): Value | undefined {
    if (other instanceof Forgotten) return other;
    if (other instanceof Scalar) return other.plus(this.symbols.scalar(this, UNIT));
    if (other instanceof Extreme)
      return new Extreme(
        other.which,
        other.terms.map((term) => this.plus(term) as Scalar),
      );
    const ratio = this.symbols.ratioOf(other, this.source);
    return ratio && this.with(this.ratio.plus(ratio));
  }

  times(other: Value): Value | undefined {
    // Zero may stand for the zero vector.
    if (other instanceof Forgotten || (other instanceof Num && other.isPlainZero)) return other;
    if (other instanceof Vector) return this.symbols.vector(this, other);
    if (other instanceof Scalar) return this.symbols.scalar(this, other);
    if (other instanceof Norm) return new Norm(this.symbols.vector(this.beside('a norm'), other.vector), other.factor);
    const ratio = this.symbols.ratioOf(other, this.source);
    return ratio && this.with(this.ratio.times(ratio));
  }

  power({ exact, isRounded }: Num): Varying {
    if (isRounded || exact.denominator > 2n)
      throw fault('a number that changes from round to round can have only whole powers, and a square root');
    const base = exact.denominator === 2n ? this.symbols.root(this.ratio) : this.ratio;
    if (!base) return new Forgotten(this.symbols.world);
    const power = safePower(base, Number(exact.numerator));
    if (!power) throw fault('this divisor is zero at some round, or between two; shift the counter');
    return this.with(power);
  }

  squareForNorm(): Scalar {
    return this.symbols.scalar(this.with(this.beside('a norm').ratio.times(this.ratio)), UNIT);
  }

  private beside(what: string): Changing {
    if (!isNeverNegative(this.ratio))
      throw fault(`this number is negative at some round, so it cannot go with ${what}`);
    return this;
  }

  private with(ratio: Ratio): Changing {
    return new Changing(this.symbols, ratio, this.source);
  }
}
