// The functions that `bound` rounds, with no rounding: each irrational result is an indeterminate of which something is known.

import { content, squareRoot } from '../../../language/algebra/divisors.js';
import { charge, type Indeterminate, monomialsOf, product } from '../../../language/algebra/polynomial.js';
import { Ratio } from '../../../language/algebra/ratio.js';
import { numberOf, ratioOf } from '../../../language/algebra/symbolic.js';
import { expandedText } from '../../../language/algebra/text.js';
import { fault } from '../../../language/errors.js';
import { LIMITS, type Meter } from '../../../language/limits.js';
import type { Ball } from '../../../language/numbers/ball.js';
import * as elementary from '../../../language/numbers/elementary.js';
import { NOT_NEGATIVE, NOT_ZERO, Num, POSITIVE, tooLong } from '../../../language/numbers/number.js';
import { Rational } from '../../../language/numbers/rational.js';
import { Rounder, SERIES_WORK } from '../../../language/numbers/rounder.js';
import type { SignSet } from './signs.js';
import { ANY_SIGN, both, type Signs } from './signs.js';

/** Square factors of a radicand's integers are sought up to this, so that √8 is 2√2. */
const MOST_FACTOR = 100n;

const TWO = Num.of(2);

export class ExactFunctions extends Rounder {
  constructor(
    meter: Meter,
    private readonly signs: Signs,
  ) {
    super(meter);
  }

  override pi(): Num {
    return this.constant('pi', [], elementary.pi);
  }

  override exp(x: Num): Num {
    if (x.isPlainZero) return Num.of(1);
    return this.constant(`exp(${textOf(x)})`, [x], (ball) => elementary.exp(moderate(ball)));
  }

  override log(x: Num): Num {
    const excess = x.minus(Num.of(1));
    if (excess.isPlainZero) return excess;
    if (!x.has(POSITIVE, 'this logarithm')) throw fault(`${x} has no logarithm`);
    return this.constant(`log(${textOf(x)})`, [x, excess], elementary.log);
  }

  override wave(name: 'cos' | 'sin', x: Num): Num {
    if (x.isPlainZero) return Num.of(name === 'cos' ? 1 : 0);
    return this.constant(`${name}(${textOf(x)})`, [x], (angle) => elementary.wave(name, moderate(angle)));
  }

  override abs(x: Num): Num {
    if (x.surelyHas((sign) => sign <= 0)) return x.negated();
    return x.has(NOT_NEGATIVE, 'this abs, min or max') ? x : x.negated();
  }

  override extreme(side: number, a: Num, b: Num): Num {
    const spread = this.abs(b.minus(a)).times(Num.of(side));
    return a.plus(b).plus(spread).times(TWO.inverse());
  }

  override sqrt(x: Num): Num {
    if (!x.has(NOT_NEGATIVE, 'this root')) throw fault(`${x} has no square root`);
    const square = ratioOf(x).reduced;
    const whole = squareRoot(product(square.top, square.bottom));
    if (whole !== undefined) return this.abs(numberOf(new Ratio(whole, square.bottom), this.signs));
    // With square = (a/b)·rest, the root is √(a·b·rest)/b.
    const [a, b] = [content(square.top), content(square.bottom)];
    let [outside, inside] = [1n, a * b];
    for (let factor = 2n; factor <= MOST_FACTOR; factor++)
      for (; inside % factor ** 2n === 0n; inside /= factor ** 2n) {
        charge(inside, outside);
        outside *= factor;
      }
    const scale = new Rational(outside, b);
    const radicand = square.over(Ratio.of(scale).power(2));
    const { indeterminates } = this.signs;
    const root = indeterminates.named(`sqrt(${expandedText(radicand)})`, () => {
      const ball = indeterminates.ballOf(radicand);
      return { radicand, ball: ball?.sign ? elementary.sqrt(ball) : undefined };
    });
    return this.withSigns(root, x.surelyHas(POSITIVE) ? [1] : [0, 1]).times(new Num(scale));
  }

  override power(base: Num, exponent: Num): Num {
    const { indeterminates } = this.signs;
    if (indeterminates.ballOf(ratioOf(exponent)) === undefined) return this.toCount(base, ratioOf(exponent));
    const { numerator, denominator } = exponent.isSymbolic ? { numerator: 0n, denominator: 0n } : exponent.exact;
    if (denominator === 1n) return base.toWholePower(numerator);
    if (denominator === 2n) return this.sqrt(base).toWholePower(numerator);
    if (!base.has(POSITIVE, 'this power')) throw fault(`the number ${base} has no power ${exponent}`);
    const root = base.isSymbolic || exponent.isSymbolic ? undefined : super.power(base, exponent);
    if (root && !root.isRounded) return root;
    return this.constant(
      `((${textOf(base)})^(${textOf(exponent)}))`,
      [base, base.minus(Num.of(1)), exponent],
      (x, excess, y) => elementary.exp(moderate(elementary.log(x, excess).times(y))),
    );
  }

  /** base^(a·k + b·N + c) is base^c·(base^a)^k·(base^b)^N, for whole a, b and c. As ever, 0^0 is 1. */
  private toCount(base: Num, exponent: Ratio): Num {
    const { indeterminates } = this.signs;
    return monomialsOf(exponent.top).reduce((result: Num, [c, powers]) => {
      const [[count, degree] = []] = powers;
      const isCount = powers.length === 1 && degree === 1 && count && indeterminates.meaningOf(count).isWhole;
      if (exponent.bottom !== 1n || !(isCount || !count))
        throw fault('an exponent must be a fixed number, or a whole multiple of N or the counter plus a whole number');
      const factor = base.toWholePower(c);
      return result.times(count ? this.toVariable(factor, count) : factor);
    }, Num.of(1));
  }

  private toVariable(given: Num, exponent: Indeterminate): Num {
    const excess = given.minus(Num.of(1));
    if (excess.isPlainZero) return given;
    const base = ratioOf(given).reduced;
    const x = this.signs.indeterminates.named(`((${expandedText(base)})^${exponent.name})`, () => ({
      power: { base, exponent },
    }));
    const [isNotNegative, isNotZero] = [NOT_NEGATIVE, NOT_ZERO].map((test) => given.surelyHas(test));
    const power = this.withSigns(x, both(isNotNegative ? [0, 1] : ANY_SIGN, isNotZero ? [-1, 1] : ANY_SIGN));
    // A power is on the side of 1 that its base is.
    for (const side of isNotNegative ? [-1, 1] : [])
      if (excess.surelyHas((sign) => sign !== -side)) this.know(ratioOf(power).minus(Ratio.ONE), [0, side]);
    return power;
  }

  private withSigns(x: Indeterminate, signs: SignSet): Num {
    this.know(Ratio.variable(x), signs);
    return numberOf(Ratio.variable(x), this.signs);
  }

  private know(value: Ratio, signs: SignSet): void {
    if (!this.signs.evident(value).every((sign) => signs.includes(sign))) this.signs.assume(value, signs);
  }

  private constant(name: string, inputs: readonly Num[], compute: (...balls: Ball[]) => Ball): Num {
    const { indeterminates } = this.signs;
    const x = indeterminates.named(name, () => {
      const balls = inputs.map((input) => indeterminates.ballOf(ratioOf(input)));
      if (!balls.every((ball) => ball !== undefined))
        throw fault(
          `${name} cannot be followed exactly, since it depends on a symbol; make its value a parameter of its own`,
        );
      this.meter.charge(SERIES_WORK);
      return { ball: compute(...balls) };
    });
    return numberOf(Ratio.variable(x), this.signs);
  }
}

const textOf = (value: Num): string => expandedText(ratioOf(value).reduced);

/** An argument for which a series gives a number of ordinary length. */
function moderate(ball: Ball): Ball {
  if (ball.top > Math.log2(2 * LIMITS.digits)) throw tooLong();
  return ball;
}
