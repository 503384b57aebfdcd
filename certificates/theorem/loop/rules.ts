// Two samples of a symbolic round may be one sample of the real run, as x[k] and x[0] are at k = 0. A rule is stated only
// for two different samples, so it must be seen to hold for one taken twice.
import { fault } from '../../../language/errors.js';
import { holdsForOneSample, placeholder } from '../../../language/model/form.js';
import type { Member } from '../../../language/model/member.js';

export function checkRules({ kind, samples, line }: Member): void {
  const parts = samples[0]?.parts.length;
  for (const { over, holds } of parts === undefined ? [] : kind.rules) {
    if (over === 'pairs' && !holdsForOneSample(holds(placeholder(0, parts), placeholder(1, parts))))
      throw fault(
        'for every N or in symbols, a rule on two samples must plainly hold when they are the same one; write it in their differences',
        { line, column: 1, length: 1 },
      );
  }
}
