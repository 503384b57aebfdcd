import { checkProof } from '../../certificates/check-proof.js';
import { isProblemProof } from '../../certificates/problem/parse.js';
import type { ProblemUpper } from '../../certificates/problem/proof.js';
import type { Check } from '../../certificates/shared/check.js';
import { parseProof } from '../../certificates/table/parse.js';
import { evaluate } from '../../language/evaluate/evaluate.js';
import type { Program } from '../../language/model/program.js';
import type { Rational } from '../../language/numbers/rational.js';
import { isShort } from '../digits.js';
import { invalid, PepcertError } from '../errors.js';
import { checkRateWithGuard } from '../models/potential/magnification.js';
import { type RateArgument, rateArgument } from '../models/potential/paper/argument.js';
import { type Membership, membershipsOf } from '../models/problem/paper/domains.js';
import { type Setting, settingOf } from '../models/problem/paper/setting.js';
import { recurrenceOf, upperForProblem } from '../models/table/proof/as-problem.js';
import { type Argument, argumentOf } from './problem/argument.js';
import { type ProblemStatement, problemStatement } from './problem/statement.js';
import { checkWithGuard } from './problem/verify.js';
import { formulaOf, type RateFormula, type RateStatement, rateStatement } from './rate/statement.js';

/** What a theorem is about. */
export interface Told extends Pick<Argument, 'owners'> {
  readonly setting: Setting;
  readonly statement: RateStatement;
  /** The points that must lie in a domain. Absent if they cannot all be named. */
  readonly memberships?: readonly Membership[];
  /** What the theorem takes as rounded. A rate rounds constants, and takes the roots within its rounds as they are. */
  readonly rounded?: 'results' | 'constants' | 'steps';
  /** What a reader of the source might take for something else. */
  readonly notes: readonly string[];
}

export interface ReadableRate extends Told, RateArgument, RateFormula {}

/** A checked proof, ready to be typeset. */
export interface Readable extends Told, Argument {
  readonly statement: ProblemStatement;
  /** The lower half's bound, if there is one that is about the same numbers as the theorem. */
  readonly lower?: Rational;
}

/** The squares of a proof have about vectors²/2 numbers, and a page holds about 150. */
const MOST_VECTORS = 100;

function requireValid(checks: readonly Check[]): void {
  const failed = checks.find(({ passed }) => !passed);
  if (failed)
    throw invalid(`this proof is not valid (${failed.name}: ${failed.detail}), so there is nothing to explain`);
}

function halvesOf(json: unknown): Pick<Readable, 'lower' | 'rounded'> & {
  source: string;
  set: Readonly<Record<string, string>>;
  program: Program;
  upper?: ProblemUpper<Rational>;
} {
  if (isProblemProof(json)) {
    const { checks, proof, program, onlyAsRounded = [] } = checkWithGuard(json);
    requireValid(checks);
    const rounded = onlyAsRounded.includes('upper') ? 'results' : undefined;
    const lower = rounded || !onlyAsRounded.includes('lower') ? proof.lower?.bound : undefined;
    return { ...proof.problem, program: program as Program, upper: proof.upper, lower, rounded };
  }
  requireValid(checkProof(json).checks);
  const { problem, upper, lower } = parseProof(json);
  const source = recurrenceOf(problem);
  const program = evaluate(source, new Map());
  return {
    source,
    set: {},
    program,
    upper: upper && upperForProblem(program, problem.steps.length, upper),
    lower: lower?.bound,
    // The file does not say where a long number came from.
    rounded: problem.steps.flat().every(isShort) ? undefined : 'steps',
  };
}

export function readableRate(json: unknown): ReadableRate {
  const checked = checkRateWithGuard(json);
  requireValid(checked.checks);
  const { proof, program, stages } = checked as Required<typeof checked>;
  const statement = rateStatement(program, proof.problem.source, checked);
  const setting = settingOf(proof.problem.source, proof.problem.set, program, true);
  const owners = new Map(
    setting.program.members.flatMap((own) => (own.name ? [[own, setting.spelling.of(own.name)] as const] : [])),
  );
  return {
    ...rateArgument(proof, stages, setting.spelling),
    ...formulaOf(proof),
    setting,
    owners,
    statement,
    memberships: membershipsOf(setting, statement.assumptions),
    rounded: statement.rounded > 0 ? 'constants' : undefined,
    notes: program.notes,
  };
}

export function readable(json: unknown): Readable {
  const { source, set, program, upper, lower, rounded } = halvesOf(json);
  if (!upper)
    throw invalid('this proof has only a lower half, which is an example and not an argument; verify shows it');
  if (program.basis.length > MOST_VECTORS)
    throw new PepcertError('limit', 'the squares of this proof would fill dozens of pages; take fewer steps');
  const setting = settingOf(source, set, program);
  return {
    ...argumentOf(setting, upper),
    setting,
    statement: problemStatement(setting.program, source),
    memberships: membershipsOf(setting, setting.program.assumptions),
    notes: program.notes,
    lower,
    rounded,
  };
}
