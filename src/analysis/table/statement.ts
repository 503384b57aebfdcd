import type { Sequence } from '../../../certificates/kim-fessler/closed-forms.js';
import { INITIALS, type Initial, MEASURES, type Measure } from '../../../certificates/table/proof.js';
import { ONE, ZERO } from '../../../language/numbers/rational.js';
import { invalid, oneOf } from '../../errors.js';
import { exactTable } from '../../methods/exact-table.js';
import { convexityRatio, positive } from '../../methods/function-class.js';
import { isTable, iterateName, type Method, type StepOptions, sequenceOf, stepsOf } from '../../methods/method.js';
import { hasConvexSteps } from '../../methods/named.js';
import { evaluate, exactValue, type Scalar } from '../../methods/scalar.js';
import { type StepTable, withGradientStep } from '../../methods/table.js';
import type { Problem } from '../../models/table/problem.js';
import type { ExactProblem } from '../../models/table/question.js';

/** Which worst case is asked for. */
export interface ProblemOptions extends StepOptions {
  /** The bound on ‖x_0 − x*‖. Default 1. */
  readonly R?: Scalar;
  /** Default `value`. */
  readonly measure?: Measure;
  /** Default `distance`. With `value`, results are per unit of f(x_0) − f*. */
  readonly initial?: Initial;
}

/** What a result speaks of. */
export interface Statement {
  /** Such as `x_5` or `y_6`. */
  readonly iterate: string;
  readonly sequence: Sequence;
  readonly measure: Measure;
  readonly initial: Initial;
  readonly L: number;
  readonly R: number;
  readonly mu: number;
}

/** A method and options, checked and resolved. */
export interface Question {
  readonly statement: Statement;
  /** As (D) and (D′) take it: without the last gradient step of a primary iterate. */
  readonly table: StepTable;
  readonly problem: Problem;
  /** Where the question may not be the one that the user meant. */
  readonly notes: readonly string[];
}

/** The powers of L and R that a bound is proportional to. */
export function unitPowers({ measure, initial }: Statement): [ofL: number, ofR: number] {
  const ofL = { distance: 0, value: 1, gradient: 2 }[measure];
  return initial === 'distance' ? [ofL, 2] : [ofL - 1, 0];
}

/** What turns a bound for L = R = 1 into the statement's own. */
export function unitOf(statement: Statement): number {
  const [ofL, ofR] = unitPowers(statement);
  return statement.L ** ofL * statement.R ** ofR;
}

export function statementOf(iterate: string, options: ProblemOptions): Statement {
  convexityRatio(options);
  const statement = {
    iterate,
    sequence: sequenceOf(options),
    measure: oneOf('measure', options.measure ?? 'value', MEASURES),
    initial: oneOf('initial condition', options.initial ?? 'distance', INITIALS),
    L: positive('L', options.L),
    R: positive('R', options.R),
    mu: evaluate(options.mu ?? 0, 'mu'),
  };
  if (statement.initial === 'value' && statement.R !== 1) {
    throw invalid(
      'R bounds the initial distance, and has no meaning when the initial condition is the value; leave it out',
    );
  }
  const unit = unitOf(statement);
  if (!(unit > 1e-50 && unit < 1e50))
    throw invalid(`L and R scale the bound by ${unit}, which is outside 1e-50…1e50; rescale them`);
  return statement;
}

/** The arguments must have been checked. */
export function ask(method: Method, options: ProblemOptions): Question {
  const table = stepsOf(method, options);
  const statement = statementOf(iterateName(method, table.length, sequenceOf(options)), options);
  return { statement, table, problem: problemOf(table, statement), notes: methodNotes(method, table, statement) };
}

function methodNotes(method: Method, table: StepTable, { mu }: Pick<Statement, 'mu'>): string[] {
  if ('name' in method && mu > 0 && hasConvexSteps(method.name))
    return [
      `The steps of ${method.name} are those for μ = 0. Giving μ narrows the functions, and leaves the steps as they are.`,
    ];
  const isFromZero =
    isTable(method) && table.length > 1 && method[0].length > 1 && table.every((row, i) => row[i] === 0);
  return isFromZero
    ? [
        'The diagonal of this square table is zero, and its first row was taken as a zero step to x_1. If its rows count from x_0, as readSteps would assume, drop that row.',
      ]
    : [];
}

export function problemOf(table: StepTable, { sequence, measure, initial, mu, L }: Statement): Problem {
  return { steps: sequence === 'primary' ? withGradientStep(table, 0, 1) : table, q: mu / L, measure, initial };
}

/** Whether (D) and (D′) speak of this statement. */
export const hasRelaxation = ({ mu, measure, initial }: Statement): boolean =>
  mu === 0 && measure === 'value' && initial === 'distance';

export function exactProblem(method: Method, options: ProblemOptions, { table, statement }: Question): ExactProblem {
  const { steps, isRounded } = exactTable(method, options, table);
  const [mu, L] = [exactValue(options.mu ?? 0), exactValue(options.L ?? 1)];
  return {
    problem: {
      steps: statement.sequence === 'primary' ? withGradientStep(steps, ZERO, ONE) : steps,
      mu: mu.value.dividedBy(L.value),
      measure: statement.measure,
      initial: statement.initial,
    },
    isRounded: isRounded || mu.isRounded || (L.isRounded && statement.mu > 0),
  };
}
