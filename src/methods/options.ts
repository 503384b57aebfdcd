// The options that many functions share.
import { type Checked, checkFields, FUNCTION, misplaced, NUMBER, SCALAR, type Shape, TEXT } from '../arguments.js';

export const CLASS_OPTIONS = { mu: SCALAR, L: SCALAR };
export const STEP_OPTIONS = { sequence: TEXT, ...CLASS_OPTIONS };
export const PROBLEM_OPTIONS = { ...STEP_OPTIONS, R: SCALAR, measure: TEXT, initial: TEXT };
export const WATCH_OPTIONS = { timeLimit: NUMBER, onProgress: FUNCTION, onTrace: FUNCTION };

/** Real options, which are harmless wherever a function neither takes nor refuses them. */
const SHARED_OPTIONS = [
  ...Object.keys({ ...PROBLEM_OPTIONS, ...WATCH_OPTIONS }),
  ...['relaxed', 'tight', 'solve', 'family', 'start', 'starts', 'seed', 'label', 'iterate', 'simple'],
];

export const READING = misplaced('pass it to readSteps, whose method then holds the steps h themselves', {
  cumulative: [false],
  absolute: [false],
  repeat: [1],
  layout: ['table'],
});

/** The question that is asked when nothing is said. */
export const USUAL_QUESTION = { mu: [0], measure: ['value'], initial: ['distance'], sequence: ['secondary'] };

/** Checks the options of the function `name`. */
export function checkOptions<T>(
  name: string,
  given: T | undefined,
  { takes, refuses = {}, skips = [] }: Shape,
): Checked<T> {
  const unused = [...SHARED_OPTIONS, ...skips].filter((option) => !(option in refuses));
  return checkFields(given, `the options of ${name}`, { takes, refuses, skips: unused });
}
