import { Setting } from '../../../certificates/theorem/claim/setting.js';
import { LanguageError } from '../../../language/errors.js';
import { beyond, Meter } from '../../../language/limits.js';
import type { ProblemText } from '../../methods/problem.js';
import { ClaimReader } from '../../models/claim/reading.js';

/** Checkpoints and iterations, some milliseconds each, that `bound` may spend on learning whether a file is a loop. */
const GLANCE = 10;

/** Whether `rate` would read the file as a loop, if that is quickly seen. An N in `set` is left out. */
export function isLoop({ problem: source, set: { N: _, ...set } }: ProblemText): boolean {
  let count = 0;
  const checkpoint = (): void => {
    if (++count > GLANCE) throw beyond('checkpoints', GLANCE);
  };
  try {
    const setting = new Setting({ problem: { source, set }, forAll: [], bound: '0', from: 1 }, new Meter(checkpoint));
    new ClaimReader(setting, checkpoint, checkpoint).first();
    return true;
  } catch (error) {
    if (error instanceof LanguageError) return false;
    throw error;
  }
}
