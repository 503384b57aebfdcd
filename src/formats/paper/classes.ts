// Each class of functions and of operators, in words.
import type { Expression } from '../../../language/syntax/syntax.js';
import type { BuiltInCall } from '../../models/problem/paper/setting.js';
import type { Phrase, Typesetter } from './expression.js';

/** A word in braces is an argument. What is in square brackets is left out with an argument that is absent, zero or false. */
const PHRASES: Record<string, string> = {
  convex:
    'a closed, proper[{differentiable?}, differentiable][, {lipschitz}-Lipschitz][, {mu}-strongly] convex function',
  smooth_convex: 'an {L}-smooth[, {lipschitz}-Lipschitz][, {mu}-strongly] convex function',
  smooth: 'an {L}-smooth function[ whose curvature is at least {mu!}]',
  quadratic: 'a convex quadratic function whose curvature is at most {L}[ and at least {mu}]',
  indicator: 'a closed convex set[ of diameter at most {diameter}][ within a ball of radius {radius}]',
  support: 'the support function of a closed convex set[ within {radius} of the origin]',
  upper_quadratic_growth: 'a convex function with upper quadratic growth of constant {L}',
  restricted_secant:
    'a function with a restricted secant inequality of constant {mu!} and an error bound of constant {L}',
  lojasiewicz: 'an {L}-smooth function with a Łojasiewicz inequality of constant {mu}',
  block_smooth_convex: 'a convex function that is smooth in the blocks of {P}, with the constants {L}',
  function_class:
    'a[{differentiable?} differentiable] function for which {rule} is non-negative at any two triples of a point, a subgradient and a value',
  monotone: 'a maximally[ {mu}-strongly] monotone[, {lipschitz}-Lipschitz][, {cocoercive}-cocoercive] operator',
  comonotone: 'a {rho!}-comonotone operator',
  lipschitz: 'a Lipschitz operator with constant {L}',
  nonexpansive: 'a nonexpansive operator',
  symmetric: 'a symmetric linear map whose eigenvalues are at most {L} and at least {mu!}',
  skew: 'a skew-symmetric linear map of norm at most {L}',
  linear: 'a linear map of norm at most {L}',
  operator_class:
    'an operator[{single_valued?} with single values] for which {rule} is non-negative at any two pairs of a point and an image',
};

const LIPSCHITZ = '[, {lipschitz}-Lipschitz]';
const LOCALLY = ' whose subgradients exist, and have norm at most {lipschitz}, at each point where it is used';

export const CLASS_NAMES = Object.keys(PHRASES);

/** A `!` marks an argument whose zero says something, and a `?` one that is only true or false. */
export function classPhrase({ name, given }: BuiltInCall, typesetter: Typesetter): Phrase {
  const { setting } = typesetter.told;
  const { L } = given;
  const mu =
    given.mu ?? (name === 'symmetric' && L ? { kind: 'unary', mark: '-', operand: L, place: L.place } : undefined);
  const all: Record<string, Expression | undefined> = { ...given, mu };
  const isSaid = (key: string, mark: string): boolean => {
    const part = all[key];
    if (!part || mark === '?') return part !== undefined && setting.is(part, 'true');
    return !setting.is(part, 'infinite') && (mark === '!' || !setting.is(part, 'zero'));
  };
  // No strongly convex function is Lipschitz everywhere.
  const isLocal = name.endsWith('convex') && isSaid('lipschitz', '') && isSaid('mu', '');
  const whole = isLocal ? PHRASES[name].replace(LIPSCHITZ, '') + LOCALLY : PHRASES[name];
  const text = whole.replace(/\[(.*?\{(\w+)([!?]?)\}.*?)\]/g, (_, clause, key, mark) =>
    isSaid(key, mark) ? clause.replace(/\{\w+\?\}/, '') : '',
  );
  const pieces = text.split(/\{(\w+)!?\}/);
  const phrase = pieces.map((piece, at) => {
    if (at % 2 === 0) return piece;
    const part = all[piece];
    return { math: part ? typesetter.at(part, pieces[at + 1].startsWith('-') ? 4 : 2) : '?' };
  });
  // "An L-smooth", but "a 1-smooth".
  const [lead, next] = phrase;
  return lead === 'an ' && typeof next !== 'string' && !/^[AEFHILMNORSX]/.test(next.math)
    ? ['a ', ...phrase.slice(1)]
    : phrase;
}
