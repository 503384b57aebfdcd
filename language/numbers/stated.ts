import type { Num } from './number.js';
import { toText } from './rational.js';

const MOST_CHARACTERS = 60;

/** A number as a theorem states it: exactly, or after ≈ if that would be long or irrational. */
export function stated(value: Num): string {
  if (value.isSymbolic) return String(value);
  const text = toText(value.exact);
  return !value.isRounded && text.length <= MOST_CHARACTERS ? text : `≈${value}`;
}
