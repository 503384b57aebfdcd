import { ONE, Rational } from '../../language/numbers/rational.js';
import { ProofError } from '../shared/errors.js';
import { list, number, numbers, object, refuse, refuseVersion } from '../shared/fields.js';
import { atLeast, type Claims, equalTo, never, refuseStrays } from '../shared/stray-fields.js';
import {
  INITIALS,
  type LowerProof,
  MEASURES,
  type PointIndex,
  type Proof,
  type ProofProblem,
  type UpperProof,
} from './proof.js';

function choice<T>(value: unknown, place: string, choices: readonly T[]): T {
  return choices.find((known) => known === value) ?? refuse(place, `one of ${choices.join(', ')}`);
}

function index(value: unknown, place: string): PointIndex {
  return value === '*' || typeof value === 'number' ? value : refuse(place, 'an index or "*"');
}

function parseProblem(value: unknown): ProofProblem<Rational> {
  const { steps, mu = '0', measure = 'value', initial = 'distance', ...rest } = object(value, 'problem');
  // A field that is skipped could make the reader believe a different theorem.
  const [unknown] = Object.keys(rest);
  if (unknown !== undefined) refuse(`problem field ${JSON.stringify(unknown)}`, 'one of steps, mu, measure, initial');
  return {
    steps: list(steps, 'problem.steps', numbers),
    mu: number(mu, 'problem.mu'),
    measure: choice(measure, 'problem.measure', MEASURES),
    initial: choice(initial, 'problem.initial', INITIALS),
  };
}

function parseUpper(value: unknown): UpperProof<Rational> {
  const { bound, multipliers } = object(value, 'upper');
  return {
    bound: number(bound, 'upper.bound'),
    multipliers: list(multipliers, 'upper.multipliers', (entry, place) => {
      const { i, j, value: weight } = object(entry, place);
      return { i: index(i, `${place}.i`), j: index(j, `${place}.j`), value: number(weight, `${place}.value`) };
    }),
  };
}

function parseLower(value: unknown): LowerProof<Rational> {
  const { bound, x0, gradients, values } = object(value, 'lower');
  return {
    bound: number(bound, 'lower.bound'),
    x0: numbers(x0, 'lower.x0'),
    gradients: list(gradients, 'lower.gradients', numbers),
    values: numbers(values, 'lower.values'),
  };
}

function sameRows(value: unknown, truth: Rational | readonly (Rational | readonly Rational[])[]): boolean {
  if (truth instanceof Rational) return equalTo(truth)(value);
  return Array.isArray(value) && value.length === truth.length && truth.every((entry, k) => sameRows(value[k], entry));
}

function claimsOf({ problem: { steps, mu, measure, initial }, upper }: Proof<Rational>): Claims {
  return {
    mu: equalTo(mu),
    L: equalTo(ONE),
    R: equalTo(ONE),
    N: equalTo(new Rational(BigInt(steps.length))),
    measure: (value) => value === measure,
    initial: (value) => value === initial,
    sequence: (value) => value === 'secondary',
    cumulative: (value) => value === false,
    bound: atLeast(upper?.bound),
    steps: (value) => sameRows(value, steps),
    ...Object.fromEntries(
      ['upper', 'lower', 'schedule', 'step', 'momentum', 'gamma', 'lambda', 'tau'].map((name) => [name, never]),
    ),
  };
}

/** Turns parsed JSON into exact numbers. Whether they prove anything is for the checks. */
export function parseProof(json: unknown): Proof<Rational> {
  const file = object(json, 'a proof');
  const proof = parseFields(file);
  const claims = claimsOf(proof);
  refuseStrays(file, 'the proof', Object.keys(proof), claims);
  for (const half of ['upper', 'lower'] as const) {
    if (proof[half]) refuseStrays(object(file[half], half), half, Object.keys(proof[half]), claims);
  }
  return proof;
}

function parseFields({ format, version, problem, rounded, upper, lower }: Record<string, unknown>): Proof<Rational> {
  if (format !== 'pepcert-proof') refuse('format', '"pepcert-proof"');
  if (version !== 1) refuseVersion(version);
  if (rounded !== undefined && typeof rounded !== 'boolean') refuse('rounded', 'true or false');
  if (upper === undefined && lower === undefined)
    throw new ProofError('invalid', 'the proof has neither an upper nor a lower half');
  return {
    format,
    version,
    problem: parseProblem(problem),
    ...(rounded !== undefined && { rounded }),
    upper: upper === undefined ? undefined : parseUpper(upper),
    lower: lower === undefined ? undefined : parseLower(lower),
  };
}
