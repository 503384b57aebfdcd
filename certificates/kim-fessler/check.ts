// Both sides of each identity are symmetric bilinear forms in the vectors. Such forms agree if they agree on the line, so
// each vector is one indeterminate.

import { calculate, digitsOf } from '../../language/algebra/arithmetic.js';
import { Indeterminate, monomialsOf } from '../../language/algebra/polynomial.js';
import { Ratio } from '../../language/algebra/ratio.js';
import { expandedText } from '../../language/algebra/text.js';
import { ExpressionParser } from '../../language/syntax/parse-expression.js';
import { type Check, check } from '../shared/check.js';
import { ProofError } from '../shared/errors.js';
import type { Induction, Point, Summand } from './arguments.js';

/** Formulas that names stand for. Any other name is an indeterminate. */
type Meanings = Readonly<Record<string, string>>;

const VECTOR = /^[xgz]/;

/** A polynomial in the indeterminates of `known`, to which any new name is added. */
export function polynomialOf(formula: string, known: Map<string, Indeterminate>, meanings: Meanings = {}): Ratio {
  const refuse = (): never => {
    throw new ProofError('invalid', `${formula} is not a polynomial`);
  };
  return calculate<Ratio>(new ExpressionParser(formula).alone(), {
    number: Ratio.of,
    plus: (a, b) => a.plus(b),
    negated: (a) => a.negated(),
    times: (a, b) => a.times(b),
    over: (a, b) => (b.constant?.sign ? a.over(b) : refuse()),
    power: (a, exponent) => a.power(digitsOf(exponent) ?? refuse()),
    other(part) {
      const name = part.kind === 'name' ? part.name : refuse();
      if (Object.hasOwn(meanings, name)) return polynomialOf(meanings[name], known, meanings);
      if (!known.has(name)) known.set(name, new Indeterminate(name));
      return Ratio.variable(known.get(name) as Indeterminate);
    },
  });
}

/** Each term's coefficient, and its factors other than t and s. */
const termsOf = (formula: string): [coefficient: bigint, others: string[]][] =>
  monomialsOf(polynomialOf(formula, new Map()).top).map(([coefficient, powers]) => [
    coefficient,
    powers.flatMap(([{ name }, exponent]) => (/^[ts]$/.test(name) ? [] : Array(exponent).fill(name))),
  ]);

const at = (letter: string, point: Point): string => (point === '*' ? '0' : letter + point);

/** Q_ij = f_i − f_j − ⟨g_j, x_i − x_j⟩ − ½‖g_i − g_j‖², or a squared norm. */
function formulaOf([weight, of]: Summand): string {
  if (typeof of === 'string') return `(${weight})*(${of})^2`;
  const [i, j] = of;
  return `(${weight})*(${at('f', i)} - ${at('f', j)} - ${at('g', j)}*(${at('x', i)} - ${at('x', j)}) - (${at('g', i)} - ${at('g', j)})^2/2)`;
}

/** With θ > 0 a polynomial in t and s with no negative coefficient is not negative. */
function isPositive(formula: string): boolean {
  const terms = termsOf(formula);
  return terms.length > 0 && terms.every(([coefficient, others]) => coefficient > 0n && others.length === 0);
}

const isVector = (formula: string): boolean =>
  termsOf(formula).every(([, others]) => others.length === 1 && VECTOR.test(others[0]));

/** Checks the start, the step and the last step as identities, and that every term on their right sides is ≥ 0. */
export function checkInduction({ reach, weight, start, step, last }: Induction): Check[] {
  const potential = (theta: string, point: Point, z: string): string =>
    `((${weight.replaceAll('t', theta)})*(f${point} - g${point}^2/2) + (${z})^2/2)`;
  const identity = (
    name: string,
    left: string,
    terms: readonly Summand[],
    meanings: Meanings,
    square: string,
  ): Check => {
    const known = new Map(['t', 's'].map((letter) => [letter, new Indeterminate(letter)]));
    (known.get('s') as Indeterminate).square = polynomialOf(square, known);
    const { reduced } = polynomialOf(`${left} - (${['0', ...terms.map(formulaOf)].join(' + ')})`, known, meanings);
    return check(
      name,
      !reduced.isZero && `the two sides differ by ${expandedText(reduced).slice(0, 80)}`,
      'the two sides are the same polynomial',
    );
  };
  // The method: y_{k+1} = x_k − g_k, and θ_{k+1}·x_{k+1} = (θ_{k+1} − 1)·y_{k+1} + z_{k+1}.
  const method = { xy: 'xk - gk', z: 's*xn - (s - 1)*xy' };
  const here = potential('t', 'k', 'z');
  const terms = [...start, ...step, ...last.terms];
  const odd =
    [last.weight, ...terms.map(([own]) => own)].find((own) => !isPositive(own)) ??
    terms.map(([, of]) => of).find((of) => typeof of === 'string' && !isVector(of));
  return [
    identity('start', `xk^2/2 - ${here}`, start, { t: '1', z: `xk - (${reach})*gk` }, 's + t^2'),
    identity('step', `${here} - ${potential('s', 'n', `z - (${reach})*s*gn`)}`, step, method, 's + t^2'),
    identity('last step', `${here} - (${last.weight})*f${last.point}`, last.terms, method, last.square),
    check(
      'signs',
      odd !== undefined && `${odd} is not a positive weight or a vector`,
      'every weight is positive, since every θ is',
    ),
  ];
}
