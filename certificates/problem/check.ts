import { explained, LanguageError } from '../../language/errors.js';
import { evaluate } from '../../language/evaluate/evaluate.js';
import type { Program } from '../../language/model/program.js';
import type { Rational } from '../../language/numbers/rational.js';
import { linesOf } from '../../language/syntax/tokens.js';
import { type Check, type Checkpoint, check } from '../shared/check.js';
import { checkProblemLower } from './check-lower.js';
import { SIDES, type Side, TrueCheck } from './check-true.js';
import { checkProblemUpper } from './check-upper.js';
import { IntegerProgram } from './integers.js';
import { parseProblemProof } from './parse.js';
import type { ProblemProof } from './proof.js';

export interface ProblemCheck {
  readonly valid: boolean;
  readonly checks: readonly Check[];
  readonly proof: ProblemProof<Rational>;
  /** The halves of a valid proof that are shown for its rounded numbers, and not for the true ones. */
  readonly onlyAsRounded?: readonly Side[];
  /** What the source means, if it means anything. */
  readonly program?: Program;
}

/** Evaluates the proof's own source, and holds each half against the conditions that this gives. */
export function checkProblemProof(json: unknown, checkpoint?: Checkpoint): ProblemCheck {
  const proof = parseProblemProof(json);
  const { problem, rounded, upper, lower } = proof;
  let program: Program;
  try {
    program = evaluate(problem.source, new Map(Object.entries(problem.set)), { rounded, checkpoint });
  } catch (error) {
    if (!(error instanceof LanguageError) || error.code === 'limit') throw error;
    const [fault] = explained(error, linesOf(problem.source)).split('\n');
    return { valid: false, checks: [check('problem: source', fault, '')], proof };
  }
  const integers = new IntegerProgram(program);
  const checks = [
    check(
      'problem: source',
      program.rounded.length !== rounded.length &&
        `the source rounds ${program.rounded.length} numbers, and the proof lists ${rounded.length}`,
      `it is a problem${rounded.length > 0 ? ', and each rounded number is what it claims to be' : ', and no number in it is rounded'}`,
    ),
    ...(upper ? checkProblemUpper(integers, upper, checkpoint) : []),
    ...(lower ? checkProblemLower(integers, lower, checkpoint) : []),
  ];
  const valid = checks.every(({ passed }) => passed);
  if (!valid || rounded.length === 0) return { valid, checks, proof, program };
  const onlyAsRounded = new TrueCheck(program).onlyAsRounded(proof, checkpoint);
  for (const side of SIDES)
    if (proof[side] && !onlyAsRounded.includes(side))
      checks.push(check(`${side}: true numbers`, false, 'the same holds with no number rounded'));
  return { valid, checks, proof, program, ...(onlyAsRounded.length > 0 && { onlyAsRounded }) };
}
