// The classes, and the other things that are chosen and not computed, in words.
import { type BuiltIn, bracketed, type Formula, minus } from './formula.js';
import { type Sentence, say } from './theorem.js';

const REFINED = '[{refined?} that is defined on the whole space]';

/** A word in braces is an argument, and one with a ? is a truth. A part in square brackets goes with its argument. */
export const CLASSES: Readonly<Record<string, string>> = {
  convex:
    'a closed, proper[{differentiable?}, differentiable][, {lipschitz}-Lipschitz][, {mu}-strongly] convex function',
  smooth_convex: 'an {L}-smooth[, {lipschitz}-Lipschitz][, {mu}-strongly] convex function',
  smooth: 'an {L}-smooth function[ whose curvature is at least {mu}]',
  quadratic: 'a convex quadratic function whose curvature is at most {L}[ and at least {mu}]',
  indicator: 'a closed convex set[ of diameter at most {diameter}][ within some ball of radius {radius}]',
  support: 'the support function of a closed convex set[ within {radius} of the origin]',
  upper_quadratic_growth: 'a convex function with upper quadratic growth of constant {L}',
  restricted_secant:
    'a function with a restricted secant inequality of constant {mu} and an error bound of constant {L}',
  lojasiewicz: `an {L}-smooth function${REFINED} with a Łojasiewicz inequality of constant {mu}`,
  block_smooth_convex: `a convex function${REFINED}, smooth in the blocks of {P} with the constants {L}`,
  function_class:
    'a[{differentiable?} differentiable] function for which {rule} is non-negative at any two triples of a point, a subgradient and a value',
  monotone: `a maximally[ {mu}-strongly] monotone[, {lipschitz}-Lipschitz][, {cocoercive}-cocoercive] operator${REFINED}`,
  comonotone: 'a {rho}-comonotone operator',
  lipschitz: 'a Lipschitz operator with constant {L}',
  nonexpansive: 'a nonexpansive operator',
  symmetric: 'a symmetric linear map whose eigenvalues are at most {L} and at least {mu}',
  skew: 'a skew-symmetric linear map of norm at most {L}',
  linear: 'a linear map of norm at most {L}',
  operator_class:
    'an operator[{single_valued?} with single values] for which {rule} is non-negative at any two pairs of a point and an image',
};

/** With the letters for one that the file does not name. */
export const CHOSEN: Readonly<Record<string, { readonly letters: string; readonly words: string }>> = {
  point: { letters: 'pqwz', words: 'any point' },
  noise: { letters: 'eξζ', words: 'a noise of level {sigma}' },
  unknown: { letters: 'tsc', words: 'any number' },
  minimizer: { letters: 'mpq', words: 'a minimiser of {F}' },
  fixed_point: { letters: 'pqw', words: 'a fixed point of {T}' },
  stationary: { letters: 'pqw', words: 'a stationary point of {F}' },
  partition: { letters: 'PU', words: 'the projections onto {d} orthogonal blocks that make up the space' },
  mixing: {
    letters: 'WUV',
    words:
      'any symmetric matrix of order {agents} whose rows sum to 1, and whose other eigenvalues lie between {low} and {high}',
  },
};

function wordsFor({ name, given = {}, sort }: BuiltIn): string | undefined {
  if (name === 'stationary' && sort === 'operator') return 'a zero of {F}';
  if (name === 'indicator' && sort !== 'set') return `the indicator function of ${CLASSES.indicator}`;
  // No strongly convex function is Lipschitz everywhere.
  if (name.endsWith('convex') && given.lipschitz && given.mu)
    return `${CLASSES[name].replace('[, {lipschitz}-Lipschitz]', '')} whose subgradients exist, and have norm at most {lipschitz}, at each point where it is used`;
  return CLASSES[name] ?? CHOSEN[name]?.words;
}

/** What a call chooses, with every argument that it has. */
export function described(formula: Formula): Sentence | undefined {
  const words = formula.kind === 'builtin' && formula.given && wordsFor(formula);
  if (!words) return undefined;
  const { L, ...others } = formula.given ?? {};
  const given: Record<string, Formula | undefined> = {
    L,
    mu: formula.name === 'symmetric' && L ? minus(L) : undefined,
    ...others,
  };
  const said = words.replace(/\[(.*?\{(\w+)(\??)\}.*?)\]/g, (_, clause: string, key: string, isTruth: string) => {
    const value = given[key];
    if (!value || !isTruth) return value ? clause : '';
    return clause.replace(/\{\w+\?\}/, '') + (value.kind === 'truth' && value.value ? '' : ` (if {${key}})`);
  });
  const pieces = said.split(/\{(\w+)\}/);
  const sentence = pieces.map((piece, at) => {
    const part = at % 2 === 0 ? piece : (given[piece] ?? '?');
    const isLoose = typeof part !== 'string' && ['sum', 'minus', 'choice'].includes(part.kind);
    return isLoose && pieces[at + 1].startsWith('-') ? bracketed(part) : part;
  });
  // "An L-smooth", but "a 1-smooth".
  const isVowel = L?.kind === 'name' && /^[AEFHILMNORSX]/.test(L.name);
  return pieces[0] === 'an ' && !isVowel ? say`a ${sentence.slice(1)}` : sentence;
}
