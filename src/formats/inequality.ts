// Results in the words and symbols of the paper.
import type { Rational } from '../../language/numbers/rational.js';
import type { ProblemStatement } from '../analysis/problem/statement.js';
import type { Statement } from '../analysis/table/statement.js';

import { denominatorText, roundedText, type Side } from './numbers.js';

type Setting = Pick<Statement, 'measure' | 'initial'>;

export function measureText({ measure, iterate }: Pick<Statement, 'measure' | 'iterate'>): string {
  return { value: `f(${iterate}) − f*`, gradient: `‖∇f(${iterate})‖²`, distance: `‖${iterate} − x*‖²` }[measure];
}

/** What a bound is a multiple of. */
export function unitText({ measure, initial }: Setting): string {
  if (initial === 'distance') return { value: 'LR²', gradient: 'L²R²', distance: 'R²' }[measure];
  return { value: '(f(x_0) − f*)', gradient: 'L(f(x_0) − f*)', distance: '(f(x_0) − f*)/L' }[measure];
}

/** Whether numbers stand for themselves, rather than as multiples of the unit. */
export const isScaled = ({ L, R }: Pick<Statement, 'L' | 'R'>): boolean => L !== 1 || R !== 1;

/**
 * Such as `f(x_5) − f* ≤ 0.018588137 LR² = LR²/53.797753`, rounded outwards.
 * `unit` is the value of LR², and `share` is the value over that, exactly where it is known.
 */
export function inequalityText(
  statement: Statement,
  value: number,
  side: Side,
  unit: number,
  digits?: number,
  share: number | Rational = value / unit,
  sign = side === 'up' ? '≤' : '≥',
): string {
  const symbol = unitText(statement);
  const factor = !isScaled(statement) ? ` ${symbol}` : statement.initial === 'value' ? ' (f(x_0) − f*)' : '';
  const plain = `${measureText(statement)} ${sign} ${roundedText(value, side, digits)}${factor}`;
  return value > 0 && value < unit / 2 && statement.initial === 'distance'
    ? `${plain} = ${symbol}/${denominatorText(share, side, digits)}`
    : plain;
}

/** What the plain numbers in a table or on an axis stand for. */
export function measureInUnits(statement: Pick<Statement, 'measure' | 'initial' | 'iterate' | 'L' | 'R'>): string {
  const unit = !isScaled(statement) ? unitText(statement) : statement.initial === 'value' && '(f(x_0) − f*)';
  return measureText(statement) + (unit ? `, in units of ${unit}` : '');
}

/** Such as `L = 1`, for each parameter that has one value in all the statements, and is not `leftOut`. */
export function parametersText(
  statements: readonly Pick<ProblemStatement, 'exactParameters'>[],
  leftOut: readonly string[] = [],
): string[] {
  return Object.entries(statements[0]?.exactParameters ?? {})
    .filter(
      ([name, value]) => !leftOut.includes(name) && statements.every((other) => other.exactParameters[name] === value),
    )
    .map(([name, value]) => `${name} = ${value}`.replace('= ≈', '≈ '));
}

/** The functions and starting points that a result covers. A μ that is varied is named, though it has no one value. */
export function classText(statement: Pick<Statement, 'L' | 'R' | 'mu' | 'initial'>, isMuVaried = false): string {
  const { L, R, mu, initial } = statement;
  const values = [
    L !== 1 && `L = ${L}`,
    R !== 1 && `R = ${R}`,
    mu > 0 && (L === 1 ? `μ/L = ${mu}` : `μ = ${mu}`),
  ].filter(Boolean);
  const isStrong = isMuVaried || mu > 0;
  const start = initial === 'distance' ? ' with ‖x_0 − x*‖ ≤ R' : '';
  return `L-smooth ${isStrong ? 'μ-strongly ' : ''}convex f${start}${values.length > 0 ? ` (${values.join(', ')})` : ''}`;
}
