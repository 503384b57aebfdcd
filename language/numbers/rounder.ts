// The functions whose results are rounded.

import { fault } from '../errors.js';
import { LIMITS, type Meter } from '../limits.js';
import { Ball, lostDigits } from './ball.js';
import * as elementary from './elementary.js';
import { Num, tooLong } from './number.js';
import { ONE, Rational, roundTo, toDouble, toText, ZERO } from './rational.js';
import { hasSureSign, Truth, truthOf } from './truth.js';

/** An irrational result keeps this many digits. */
const DIGITS = 17;
/** A rounded number that a recurrence has grown past the first is rounded again to the second, when it gets a name. */
const OVERGROWN = 10n ** 200n;
const TRIMMED_DIGITS = 40;
/** A series costs about this many operations on short numbers, and a root about this many. */
export const SERIES_WORK = 5000;
const ROOT_WORK = 200;

/** One number that was rounded. `of` is the function that gave it, or `name` for an overgrown number. */
export interface Rounding {
  readonly of: string;
  readonly value: string;
}

/** Rounds each irrational number once, so that it is the same wherever it appears. */
export class Rounder {
  readonly made: Rounding[] = [];
  private readonly known = new Map<string, Rational>();
  private readonly truths = new Map<string, Truth>();

  /** With `stored`, those values are used in turn, each once it has been found to be near enough. */
  constructor(
    protected readonly meter: Meter,
    private readonly stored?: readonly Rounding[],
  ) {}

  pi(): Num {
    return this.result('pi', [], elementary.pi);
  }

  sqrt(x: Num): Num {
    const sign = x.sign('the sign under this root');
    if (sign < 0) throw fault(`${x} has no square root`);
    return sign === 0 ? x : this.result('sqrt', [x], elementary.sqrt, exactRoot(x.exact, 2n));
  }

  exp(x: Num): Num {
    if (x.size > 2 * LIMITS.digits) throw tooLong();
    return this.result('exp', [x], elementary.exp, x.exact.sign === 0 ? ONE : undefined);
  }

  log(x: Num): Num {
    if (x.sign('the sign under this logarithm') <= 0) throw fault(`${x} has no logarithm`);
    const excess = x.minus(Num.of(1));
    return this.result('log', [x, excess], elementary.log, excess.exact.sign === 0 ? ZERO : undefined);
  }

  wave(name: 'cos' | 'sin', x: Num): Num {
    if (x.size > 1e15) throw fault(`the angle ${x} is too large`);
    const atZero = name === 'cos' ? ONE : ZERO;
    return this.result(name, [x], (angle) => elementary.wave(name, angle), x.exact.sign === 0 ? atZero : undefined);
  }

  power(base: Num, exponent: Num): Num {
    const { numerator, denominator } = exponent.exact;
    if (denominator === 1n && !exponent.truth) return base.toWholePower(numerator);
    const sign = base.sign('the sign under this power');
    if (sign < 0) throw fault(`the negative number ${base} has no power ${exponent}`);
    if (sign === 0) return base.toWholePower(BigInt(exponent.sign()));
    const root = denominator < 1000n && !base.truth && !exponent.truth && exactRoot(base.exact, denominator);
    if (root) return new Num(root).toWholePower(numerator);
    return this.result('^', [base, base.minus(Num.of(1)), exponent], (x, excess, y) => {
      const product = elementary.log(x, excess).times(y);
      if (Math.abs(toDouble(product.midpoint)) > 2 * LIMITS.digits) throw tooLong();
      return elementary.exp(product);
    });
  }

  abs(x: Num): Num {
    const size = x.exact.sign < 0 ? x.negated() : x;
    return hasSureSign(x) ? size : this.result('abs', [x], (ball) => ball.abs(), size.exact);
  }

  /** The greater of two numbers, or with `side` −1 the lesser. Near a tie it is (a + b ± |a − b|)/2. */
  extreme(side: number, a: Num, b: Num): Num {
    const gap = b.minus(a);
    if (hasSureSign(gap)) return gap.sign() === side ? b : a;
    return a
      .plus(b)
      .plus(this.abs(gap).times(Num.of(side)))
      .times(Num.of(2).inverse());
  }

  /** A recurrence such as a = a*(1 - a) doubles its digits at each step. */
  trimmed(x: Num): Num {
    if (!x.truth || x.exact.denominator < OVERGROWN) return x;
    // To leave a number whole is exact, so a proof need not have trimmed it.
    if (
      this.stored &&
      !this.known.has(keyOf('name', [x])) &&
      !this.nextStored('name', Ball.of(x.exact), TRIMMED_DIGITS)
    )
      return x;
    const value = this.rounded('name', [x], () => [x.exact, Ball.of(x.exact)], TRIMMED_DIGITS);
    return this.result('name', [x], (ball) => ball, value);
  }

  /** `exact` is the value at the inputs as rounded, if that needs no rounding. The truth is the value at the true inputs. */
  private result(of: string, inputs: readonly Num[], compute: (...balls: Ball[]) => Ball, exact?: Rational): Num {
    if (exact && !inputs.some(({ truth }) => truth)) return new Num(exact);
    const at = (balls: Ball[]): Ball => {
      this.meter.charge(['sqrt', 'abs', 'name'].includes(of) ? ROOT_WORK : SERIES_WORK);
      return compute(...balls);
    };
    const value =
      exact ??
      this.rounded(of, inputs, () => {
        const ball = at(inputs.map((input) => Ball.of(input.exact)));
        return [ball.midpoint, ball];
      });
    const given = inputs.map(truthOf);
    const key = [of, ...given.map((truth) => truth.key)].join();
    if (!this.truths.has(key)) {
      const ball = at(given.map((truth) => truth.ball));
      this.truths.set(key, of === 'sqrt' ? Truth.root(ball, given[0], this.truths.size) : Truth.within(ball));
    }
    return new Num(value, this.truths.get(key));
  }

  private rounded(
    of: string,
    inputs: readonly Num[],
    compute: () => [best: Rational, ball: Ball],
    digits = DIGITS,
  ): Rational {
    const key = keyOf(of, inputs);
    if (!this.known.has(key)) {
      const [best, ball] = compute();
      if (!ball.isNear(Ball.of(best), 2 * digits)) throw lostDigits();
      const nearest = roundTo(best, digits, 'nearest');
      const value = this.stored ? this.nextStored(of, ball, digits) : nearest;
      if (!value)
        throw fault(
          `rounded number ${this.made.length + 1} should be this ${of}, ${toText(nearest)}, and is ${this.stored?.[this.made.length] ? 'something else' : 'missing'}`,
        );
      this.known.set(key, value);
      this.made.push({ of, value: toText(value) });
    }
    return this.known.get(key) as Rational;
  }

  /** The next stored value, if it is this one. */
  private nextStored(of: string, ball: Ball, digits: number): Rational | undefined {
    const stored = this.stored?.[this.made.length];
    const value = stored?.of === of ? Rational.parse(stored.value) : undefined;
    return value && ball.isNear(Ball.of(value), digits - 1) ? value : undefined;
  }
}

const keyOf = (of: string, inputs: readonly Num[]): string =>
  [of, ...inputs.map(({ exact }) => `${exact.numerator.toString(32)}/${exact.denominator.toString(32)}`)].join();

function exactRoot({ numerator, denominator }: Rational, degree: bigint): Rational | undefined {
  const [a, b] = [numerator, denominator].map((part) => elementary.floorRoot(part, degree));
  return a ** degree === numerator && b ** degree === denominator ? new Rational(a, b) : undefined;
}
