// Both sides of each identity are symmetric bilinear forms in the vectors. Such forms agree if they agree on the line, so
// each vector is one indeterminate.

import { ONE, Rational } from '../../language/numbers/rational.js';
import { ExpressionParser } from '../../language/syntax/parse-expression.js';
import type { Expression } from '../../language/syntax/syntax.js';
import { type Check, check } from '../shared/check.js';
import { ProofError } from '../shared/errors.js';
import type { Induction, Point, Term } from './arguments.js';
import { constant, indeterminate, modulo, negated, type Polynomial, product, sum } from './polynomial.js';

/** Formulas that names stand for. Any other name is an indeterminate. */
type Meanings = Readonly<Record<string, string>>;

const VECTOR = /^[xgz]/;

export function polynomialOf(formula: string, meanings: Meanings = {}): Polynomial {
  const value = (node: Expression): Polynomial => {
    if (node.kind === 'number') return constant(Rational.parse(node.text) as Rational);
    if (node.kind === 'name')
      return Object.hasOwn(meanings, node.name)
        ? polynomialOf(meanings[node.name], meanings)
        : indeterminate(node.name);
    if (node.kind === 'binary') {
      const [left, right] = [value(node.left), value(node.right)];
      const number = right.size === 1 ? right.get('') : undefined;
      if (node.mark === '+' || node.mark === '-') return sum(left, node.mark === '+' ? right : negated(right));
      if (node.mark === '*') return product(left, right);
      if (node.mark === '/' && number) return product(left, constant(ONE.dividedBy(number)));
      if (node.mark === '^' && number?.numerator === 2n && number.denominator === 1n) return product(left, left);
    }
    throw new ProofError('invalid', `${formula} is not a polynomial`);
  };
  return value(new ExpressionParser(formula).alone());
}

const at = (letter: string, point: Point): string => (point === '*' ? '0' : letter + point);

/** Q_ij = f_i − f_j − ⟨g_j, x_i − x_j⟩ − ½‖g_i − g_j‖², or a squared norm. */
function formulaOf([weight, of]: Term): string {
  if (typeof of === 'string') return `(${weight})*(${of})^2`;
  const [i, j] = of;
  return `(${weight})*(${at('f', i)} - ${at('f', j)} - ${at('g', j)}*(${at('x', i)} - ${at('x', j)}) - (${at('g', i)} - ${at('g', j)})^2/2)`;
}

/** With θ > 0 a polynomial in t and s with no negative coefficient is not negative. */
function isPositive(formula: string): boolean {
  const terms = [...polynomialOf(formula)];
  return terms.length > 0 && terms.every(([monomial, weight]) => /^[ts ]*$/.test(monomial) && weight.sign > 0);
}

const isVector = (formula: string): boolean =>
  [...polynomialOf(formula).keys()].every(
    (monomial) =>
      monomial
        .split(' ')
        .filter((name) => !/^[ts]$/.test(name))
        .map((name) => VECTOR.test(name))
        .join() === 'true',
  );

/** Checks the start, the step and the last step as identities, and that every term on their right sides is ≥ 0. */
export function checkInduction({ reach, weight, start, step, last }: Induction): Check[] {
  const potential = (theta: string, point: Point, z: string): string =>
    `((${weight.replaceAll('t', theta)})*(f${point} - g${point}^2/2) + (${z})^2/2)`;
  const identity = (name: string, left: string, terms: readonly Term[], meanings: Meanings, square: string): Check => {
    const difference = polynomialOf(`${left} - (${['0', ...terms.map(formulaOf)].join(' + ')})`, meanings);
    const [leftover] = modulo(difference, 's', polynomialOf(square)).keys();
    return check(
      name,
      leftover !== undefined && `the two sides differ in the term ${leftover}`,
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
