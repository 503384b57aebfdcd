// Polynomials and rational functions as formulas of the problem language, multiplied out.

import { abs } from '../numbers/rational.js';
import type { Polynomial } from './polynomial.js';
import { monomialsOf, termCount } from './polynomial.js';
import type { Ratio } from './ratio.js';

/** It starts with a positive term if it has one. `number` writes the size of a coefficient. */
export function polynomialText(p: Polynomial, number: (size: bigint) => string = String): string {
  const all = monomialsOf(p);
  const first = Math.max(
    0,
    all.findIndex(([c]) => c > 0n),
  );
  const terms = [...all.splice(first, 1), ...all].map(([c, powers]) => {
    const factors = powers.map(([{ name }, exponent]) => (exponent === 1 ? name : `${name}^${exponent}`));
    const size = number(abs(c));
    return `${c < 0n ? '-' : '+'} ${[...(size === '1' && factors.length > 0 ? [] : [size]), ...factors].join('*')}`;
  });
  return terms.join(' ').replace(/^\+ |(?<=^-) /, '') || '0';
}

export function expandedText({ top, bottom }: Ratio): string {
  const [above, below] = [polynomialText(top), polynomialText(bottom)];
  if (bottom === 1n) return above;
  return `${termCount(top) > 1 ? `(${above})` : above}/${/[ *]/.test(below) ? `(${below})` : below}`;
}
