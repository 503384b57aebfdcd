import { Setting } from '../../../certificates/theorem/claim/setting.js';
import { metered } from '../../../language/algebra/polynomial.js';
import { LanguageError } from '../../../language/errors.js';
import { beyond, Meter } from '../../../language/limits.js';
import type { ProblemText } from '../../methods/problem.js';
import { ClaimReader } from '../../models/claim/reading.js';

/** Checkpoints and iterations, some milliseconds each, that `bound` may spend on learning whether a file is a loop. */
const GLANCE = 10;
/** Operations on polynomials. A loop that needs more, as one with roots does, has been read far enough to be worth a try. */
const ARITHMETIC = 4000;

/** Whether `rate` would read the file as a loop, if that is quickly seen. An N in `set` is left out. */
export function isLoop({ problem: source, set: { N: _, ...set } }: ProblemText): boolean {
  let count = 0;
  const checkpoint = (): void => {
    if (++count > GLANCE) throw beyond('checkpoints', GLANCE);
  };
  const arithmetic = new Meter(undefined, ARITHMETIC);
  try {
    const setting = new Setting({ problem: { source, set }, forAll: [], bound: '0', from: 1 }, new Meter(checkpoint));
    metered(arithmetic, () => new ClaimReader(setting, checkpoint, checkpoint).first());
    return true;
  } catch (error) {
    if (error instanceof LanguageError) return arithmetic.isSpent;
    throw error;
  }
}
