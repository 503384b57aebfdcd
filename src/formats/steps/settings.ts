// Named values beside the steps are obeyed, refused, or named with their value.

import { folded } from '../../../language/syntax/spelling.js';
import { option } from '../../controls.js';
import { invalid, listed, plural, quote } from '../../errors.js';
import type { NamedValue, ReadOptions } from './reading.js';

const YES = /^(?:true|yes|on|t|1|1\.0*)$/i;
const NO = /^(?:false|no|off|f|none|null|0|0\.0*|)$/i;

const RESCALES = /^(?:(?:step|lr)?scal(?:e|ing)(?:factor)?|factor|multiplier|prefactor|denominator|denom|divisor)$/;
const REARRANGES = /^(?:is)?(?:transposed?|reversed?|log|logscale|squared|inverse|percent|negated?)$/;
/** The option that sets each of these. */
const OPTIONS: Record<string, string> = {
  mu: 'mu',
  μ: 'mu',
  l: 'L',
  r: 'R',
  sequence: 'sequence',
  measure: 'measure',
  initial: 'initial',
};

const shown = ({ name, value }: NamedValue): string => `${quote(name).slice(1, -1)} = ${quote(value).slice(1, -1)}`;

/** As in `steps: 100`, which is how many there are. */
export const isCount = ({ name, value }: NamedValue): boolean =>
  /^(?:n|num|max)?(?:steps|iters?|iterations)$/.test(folded(name)) && /^\d+$/.test(value);

/** Whether a setting says that the steps are of the kind `word`, says that they are not, or says neither. */
function says({ name, value }: NamedValue, word: 'cumulative' | 'absolute'): boolean | undefined {
  if (folded(value) === word) return true;
  if (folded(name).replace(/^is|steps$/g, '') !== word) return undefined;
  if (!YES.test(value) && !NO.test(value))
    throw invalid(`the file says ${shown({ name, value })}, which is neither true nor false`);
  return YES.test(value);
}

/** The options once the settings have had their say, and notes on all of those. `count` is the number of steps read. */
export function applySettings(
  settings: readonly NamedValue[],
  given: ReadOptions,
  count: number,
): { options: ReadOptions; notes: string[] } {
  let { cumulative } = given;
  const notes: string[] = [];
  const unused: string[] = [];
  for (const setting of settings) {
    const { name, value } = setting;
    const key = folded(name);
    const refusal = (remedy: string): Error => invalid(`the file says ${shown(setting)}; ${remedy}`);
    const [isCumulative, isAbsolute] = [says(setting, 'cumulative'), says(setting, 'absolute')];
    if (isCumulative !== undefined) {
      if (isCumulative !== (cumulative ?? isCumulative)) throw refusal('that contradicts the option cumulative');
      cumulative = isCumulative;
    } else if (isAbsolute !== undefined) {
      if (isAbsolute !== (given.absolute ?? false))
        throw refusal(isAbsolute ? `give ${option('absolute')} and ${option('L')}` : `leave out ${option('absolute')}`);
    } else if (RESCALES.test(key) ? Number(value) !== 1 : REARRANGES.test(key) && !NO.test(value)) {
      throw refusal('that could change what the numbers mean, so save the steps themselves, without it');
    } else if (/^(?:n|num)?(?:repeats?|repetitions|cycles)$/.test(key) && !NO.test(value)) {
      if (Number(value) !== (given.repeat ?? 1) && given.repeat === undefined)
        throw refusal(
          `give ${option('repeat')} with that count, or ${option('repeat', 1)} if the steps are written out in full`,
        );
    } else if ((name === 'N' && /^-?[\d.]+$/.test(value)) || (isCount(setting) && count === 1)) {
      const N = Number(value);
      if (!Number.isInteger(N))
        throw refusal('that is not a whole number, so the labels and the numbers do not line up');
      if (N < count)
        throw refusal(`that is fewer than the ${count} steps that it holds, so something else is among them`);
      if (N > count * (given.repeat ?? 1) + 1 && count === 1)
        throw refusal(`for a constant step, give ${option('repeat', N)}`);
      if (N !== count && N !== count * (given.repeat ?? 1))
        notes.push(`The file says N = ${N}, and holds ${plural(count, 'step')}.`);
    } else if (key === 'l' && given.absolute) {
      if (Number(value) !== Number(given.L))
        notes.push(`The file says ${shown(setting)}, and L = ${given.L} was used, as given.`);
    } else if (Object.hasOwn(OPTIONS, key)) {
      const units =
        key === 'l' && Number(value) !== 1
          ? ` The steps were taken to be in units of 1/L; if they are not, add ${option('absolute')}.`
          : '';
      notes.push(`The file says ${shown(setting)}, which only ${option(OPTIONS[key])} can set.${units}`);
    } else {
      unused.push(shown(setting));
    }
  }
  if (unused.length > 0) notes.push(`The file also says ${listed(unused)}, which was not used.`);
  return { options: { ...given, cumulative }, notes };
}
