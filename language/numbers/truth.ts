// What is known of the true value of a number that depends on a rounding.
import { Ball, RoundingError } from './ball.js';
import type { Rational } from './rational.js';
import { inverseResidue, power, prime, random } from './residues.js';
import { type Root, Surd } from './surd.js';

/** A number may enter a problem only if rounding has left this many of its digits. */
export const KEPT_DIGITS = 12;

/**
 * No interval can show that a·g − a·g is zero. So each rounded number also stands for a random residue modulo a prime,
 * and the same arithmetic is done on those. A residue is then zero just if its formula is zero whatever the rounded
 * numbers are, but for a chance below 2^−64.
 *
 * A second residue, `simplified`, is that of the formula once squares of roots are put in. Its formula has the same true
 * value, and another rounded one.
 */
export class Truth {
  static readonly ONE = new Truth(Ball.ONE, 1n);

  private constructor(
    readonly ball: Ball,
    private readonly residue: bigint,
    readonly simplified = residue,
    private readonly surd?: Surd,
  ) {}

  static of(value: Rational): Truth {
    const { numerator, denominator } = value;
    return new Truth(
      Ball.of(value),
      (denominator === 1n ? numerator : numerator * inverseResidue(denominator)) % prime(),
    );
  }

  /** A number in this interval, of which nothing else is known. */
  static within(ball: Ball): Truth {
    return new Truth(ball, random() % prime());
  }

  /** The root of `square`, in this interval. `number` is above those of all earlier roots. */
  static root(ball: Ball, square: Truth, number: number): Truth {
    const value = random() % prime();
    return new Truth(
      ball,
      value,
      value,
      new Surd({ number, value, square: square.simplified }, 0n, 1n, ball.negated()),
    );
  }

  /** Whether it is zero in truth, by an identity that rounding may have broken, such as sqrt(2)^2 - 2. */
  get vanishes(): boolean {
    return this.simplified === 0n;
  }

  /** The same, but for what it knows of its newest root. A vector's many coefficients are spared that work. */
  get plain(): Truth {
    return this.surd ? new Truth(this.ball, this.residue, this.simplified) : this;
  }

  /** Whether its formula cancels, so that it is zero both in truth and as rounded. */
  get isZero(): boolean {
    return this.residue === 0n;
  }

  get isOne(): boolean {
    return this.residue === 1n;
  }

  /** The same for formulas that are equal whatever the rounded numbers are, and only for those. */
  get key(): string {
    return ((this.residue + prime()) % prime()).toString(32);
  }

  /** Its interval is narrowed if the rounded numbers have cancelled, and left `exact`. */
  narrowed(exact: Rational): Truth {
    const isConstant = (this.residue * exact.denominator - exact.numerator) % prime() === 0n;
    return isConstant ? new Truth(Ball.of(exact), this.residue, this.simplified, this.surd) : this;
  }

  plus(other: Truth): Truth {
    const root = this.newestRoot(other);
    const surd = root && this.over(root).plus(other.over(root));
    const simplified = (this.simplified + other.simplified) % prime();
    return new Truth(this.ball.plus(other.ball), (this.residue + other.residue) % prime(), simplified, surd);
  }

  negated(): Truth {
    return new Truth(this.ball.negated(), -this.residue, -this.simplified, this.surd?.negated());
  }

  times(other: Truth): Truth {
    const root = this.newestRoot(other);
    const surd = root && this.over(root).times(other.over(root));
    const simplified = surd?.residue ?? (this.simplified * other.simplified) % prime();
    return new Truth(this.ball.times(other.ball), (this.residue * other.residue) % prime(), simplified, surd);
  }

  inverse(): Truth {
    const surd = this.surd?.inverse();
    const simplified = surd?.residue ?? inverseResidue(this.simplified) % prime();
    return new Truth(this.ball.inverse(), inverseResidue(this.residue) % prime(), simplified, surd);
  }

  toWholePower(count: bigint): Truth {
    return power<Truth>(this, count, Truth.ONE, (a, b) => a.times(b));
  }

  private newestRoot({ surd }: Truth): Root | undefined {
    return (this.surd && (!surd || surd.root.number < this.surd.root.number) ? this.surd : surd)?.root;
  }

  private over(root: Root): Surd {
    return this.surd?.root === root ? this.surd : new Surd(root, this.simplified, 0n, this.ball);
  }
}

/** A number as the problem has it. `truth` is there if it depends on a rounding. */
export interface Real {
  readonly exact: Rational;
  readonly truth?: Truth;
  /** If so it has no `exact`, and is not the constant 0. */
  readonly isSymbolic?: boolean;
}

export const truthOf = ({ exact, truth }: Real): Truth => truth ?? Truth.of(exact);

/** Whether it is zero both in truth and as rounded. */
export const isSurelyZero = (real: Real): boolean =>
  !real.isSymbolic && real.exact.sign === 0 && (!real.truth || real.truth.isZero);

/** Whether it is zero in truth, though not surely as rounded. */
export const vanishes = (real: Real): boolean => (real.truth?.vanishes ?? false) && !isSurelyZero(real);

/** Whether its sign as rounded is its true sign. */
export const hasSureSign = (real: Real): boolean =>
  !real.truth || isSurelyZero(real) || (real.exact.sign !== 0 && real.exact.sign === real.truth.ball.sign);

export const isPrecise = (real: Real): boolean =>
  !real.truth || isSurelyZero(real) || real.truth.ball.isNear(Ball.of(real.exact), KEPT_DIGITS);

/** About how far rounding has moved it, as a share of its size. */
export const errorOf = (real: Real): number =>
  real.truth && real.exact.sign !== 0 ? 2 ** (real.truth.ball.minus(Ball.of(real.exact)).top - real.truth.ball.top) : 0;

export const imprecise = (what: string): RoundingError =>
  new RoundingError(
    `change ${what} by more than 1e-${KEPT_DIGITS} of its size`,
    'write each irrational number in one way, and so that nothing nearly cancels',
  );
