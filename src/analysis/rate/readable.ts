import { readLoop } from '../../../certificates/theorem/loop/file.js';
import { LanguageError } from '../../../language/errors.js';
import { beyond } from '../../../language/limits.js';
import type { ProblemText } from '../../methods/problem.js';
import { LoopReader } from '../../models/potential/reading.js';
import { RATES } from '../../models/potential/settings.js';

/** Whether `rate` would read the file as a loop, if that is quickly seen. An N in `set` is left out. */
export function isLoop({ problem, set }: ProblemText): boolean {
  let count = 0;
  const checkpoint = (): void => {
    if (++count > RATES.glance) throw beyond('checkpoints', RATES.glance);
  };
  return [0, 1].some((history) => {
    try {
      const file = readLoop(problem, new Map(Object.entries(set).filter(([name]) => name !== 'N')));
      return new LoopReader(file, checkpoint).read(history) !== undefined;
    } catch (error) {
      if (error instanceof LanguageError) return false;
      throw error;
    }
  });
}
