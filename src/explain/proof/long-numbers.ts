// Terms that are cut short one by one may cancel to nonsense. So a formula keeps all its digits, or is cut as one number.
import { Ball } from '../../../language/numbers/ball.js';
import { roundTo } from '../../../language/numbers/rational.js';
import { digitsOf, isShort } from '../../digits.js';
import { type Formula, mapped, minus, nodesOf, number } from '../formula.js';

/** Far more than are printed. */
const ENCLOSING_DIGITS = 30;

const isLong = (part: Formula): boolean => part.kind === 'number' && !isShort(part.value);

export const hasLongNumber = (formula: Formula): boolean => nodesOf(formula).some(isLong);

/** With no number cut short. */
export const inFull = (formula: Formula): Formula =>
  mapped(formula, (part) => (part.kind === 'number' && isLong(part) ? { ...part, isInFull: true } : part));

/** With no number cut short within a sum. */
export const withSumsInFull = (formula: Formula): Formula =>
  mapped(formula, (part) => (part.kind === 'sum' ? inFull(part) : part));

/** A number that is printed by the first digits of every member of the ball, if they all have the same. */
export function byFirstDigits(ball: Ball): Formula | undefined {
  if (ball.sign === 0) return undefined;
  const size = ball.abs();
  const [low, high] = (['down', 'up'] as const).map((way) => roundTo(size.midpoint, ENCLOSING_DIGITS, way));
  const isEnclosed = size.minus(Ball.of(low)).sign > 0 && size.minus(Ball.of(high)).sign < 0;
  if (!isEnclosed || digitsOf(low) !== digitsOf(high)) return undefined;
  return ball.sign < 0 ? minus(number(low)) : number(low);
}
