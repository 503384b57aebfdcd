// Every class of functions and of operators: what it takes, and the inequalities that its samples meet.

import { fault } from '../errors.js';
import { NOT_NEGATIVE, Num, POSITIVE } from '../numbers/number.js';
import { dot, HALF, Scalar, square } from './scalar.js';
import type { Vector } from './vector.js';

/** A point, with what the oracle gives there. `parts` are the blocks of g, for a class that has any, and then those of x if it needs them. */
export interface Triple {
  readonly x: Vector;
  readonly g: Vector;
  readonly f: Scalar;
  readonly parts: readonly Vector[];
}

/**
 * `holds` is ≥ 0, or zero if `isEquality`, for each i and j that `over` names:
 * all `pairs` i ≠ j; `unordered` pairs i < j; `each` sample i alone; each i with j the first sample, which is the `minimiser` of a class that has one;
 * each i with each sample j of the `adjoint`; or it is the entry, for i ≤ j, of a positive semidefinite `matrix`.
 */
export interface Rule {
  readonly name: string;
  readonly over: 'pairs' | 'unordered' | 'each' | 'minimiser' | 'adjoint' | 'matrix';
  readonly holds: (i: Triple, j: Triple) => Scalar;
  readonly isEquality?: boolean;
}

export interface NumberedTriple extends Triple {
  /** Counted from 1, in the order of making. */
  readonly number: number;
}

/** Polynomials in t that are ≥ 0 for all t ≥ 0, each from its constant up, with the numbers that name it. */
export type Refinement = (samples: readonly NumberedTriple[]) => Iterable<[numbers: number[], coefficients: Scalar[]]>;

export interface Class {
  readonly isFunction: boolean;
  /** Differentiable, or single-valued. */
  readonly isSingle: boolean;
  /** Whether the rules are known to be sufficient as well as necessary. */
  readonly isSharp: boolean;
  /** If so, they are sufficient only for samples at different points. */
  readonly needsDistinctPoints?: boolean;
  readonly rules: readonly Rule[];
  readonly isConvex?: boolean;
  readonly isStronglyConvex?: boolean;
  readonly isIndicator?: boolean;
  readonly hasBoundedDomain?: boolean;
  /** If so, no function is of the class everywhere, and the rules keep its samples near one another. */
  readonly isOnlyLocal?: boolean;
  readonly hasRestrictedDomain?: boolean;
  /** If so, a point between two of the domain need not be in it, nor one between two values at a point. */
  readonly hasScatteredDomain?: boolean;
  /** If so, sample 1 is a minimiser m. */
  readonly hasMinimiser?: boolean;
  /** What is measured from m alone, though there may be other minimisers. */
  readonly fromMinimiser?: string;
  /** The unknown point that a radius is measured from. */
  readonly centre?: Vector;
  /** f at (x, g), where that is not a new unknown. `null` says that there is none to ask for. */
  readonly value?: ((x: Vector, g: Vector, m: Triple) => Scalar) | null;
  /** g is linear in x − m, and the adjoint is this multiple of the map itself, or `other`. */
  readonly adjoint?: Num | 'other';
  /** Δg is this multiple of Δx. Inequalities that say so would leave the program no interior. */
  readonly slope?: Num;
  /** Bounds on the curvature, from which a figure builds a member through the samples. No proof uses them. */
  readonly curvature?: { readonly mu: Num; readonly L?: Num };
  /** Bounds on ⟨Δg, Δx⟩/‖Δx‖². For a convex class with none, the least is 0. */
  readonly slopes?: readonly [least: Num, most?: Num];
  /** It has no such bounds, and yet a resolvent for each step above this. */
  readonly leastStep?: Num;
  /** Nothing is known of it but the user's rules. */
  readonly isOwn?: boolean;
  /** What a minimiser of a function that need not be convex adds. */
  readonly atMinimum?: Rule['holds'];
  readonly partition?: number;
  /** Whether its rules take blocks of the points too. */
  readonly splitsPoints?: boolean;
  readonly refinement?: Refinement;
}

/** A limit that may be absent. */
export type Limit = Num | undefined;

const rule = (name: string, over: Rule['over'], holds: Rule['holds'], isEquality = false): Rule => ({
  name,
  over,
  holds,
  isEquality,
});
const half = new Num(HALF);
const dx = (i: Triple, j: Triple): Vector => i.x.minus(j.x);
const dg = (i: Triple, j: Triple): Vector => i.g.minus(j.g);
/** D = f_i − f_j − ⟨g_j, x_i − x_j⟩ */
export const bregman = (i: Triple, j: Triple): Scalar => i.f.minus(j.f).minus(dot(j.g, dx(i, j)));
const halfOver = (value: Num): Num => half.times(value.inverse());
const around = (limit: Num): Class['slopes'] => [limit.negated(), limit];
const squared = (value: Num): Num => value.times(value);

/** ‖vector‖ ≤ limit, if there is a limit. */
const within = (name: string, over: Rule['over'], limit: Limit, vector: (i: Triple, j: Triple) => Vector): Rule[] =>
  limit ? [rule(name, over, (i, j) => Scalar.of(squared(limit)).minus(square(vector(i, j))))] : [];

function need(holds: boolean, what: string): asserts holds {
  if (!holds) throw fault(`this class needs ${what}`);
}
const positive = (name: string, value: Limit): void =>
  need(!value || value.has(POSITIVE), `${name} > 0, and ${name} is ${value}`);
const notNegative = (name: string, value: Num): void =>
  need(value.has(NOT_NEGATIVE), `${name} ≥ 0, and ${name} is ${value}`);
const atMost = (mu: Num, L: Limit, name = 'L'): void =>
  need(!L || L.minus(mu).has(NOT_NEGATIVE), `mu ≤ ${name}, and they are ${mu} and ${L}`);
const slopeOf = (L: Limit, mu: Num): Limit => (L?.minus(mu).isZero ? L : undefined);

function curvatures(L: Num, mu: Num): void {
  positive('L', L);
  notNegative('mu', mu);
  atMost(mu, L);
}

/** Taylor, Hendrickx and Glineur: D ≥ (‖Δg‖² + mu·L‖Δx‖² − 2mu⟨Δg, Δx⟩)/(2(L − mu)). */
export const smoothRule = (L: Num, mu: Num): Rule =>
  rule('interpolation', 'pairs', (i, j) => {
    const curved = square(dx(i, j))
      .times(L)
      .minus(dot(dg(i, j), dx(i, j)).times(Num.of(2)));
    return bregman(i, j).minus(
      square(dg(i, j))
        .plus(curved.times(mu))
        .times(halfOver(L.minus(mu))),
    );
  });

/** For mu = L the function is a quadratic, and one sample settles all the others. */
function smoothness(
  L: Num,
  mu: Num,
): Pick<Class, 'isSingle' | 'isStronglyConvex' | 'slope' | 'slopes' | 'curvature' | 'rules'> {
  const slope = slopeOf(L, mu);
  const exact: Rule['holds'] = (i, j) => bregman(i, j).minus(square(dx(i, j)).times(L.times(half)));
  const rules = [slope ? rule('interpolation', 'minimiser', exact, true) : smoothRule(L, mu)];
  return {
    isSingle: true,
    isStronglyConvex: mu.surelyHas(POSITIVE),
    slope,
    slopes: [mu, L],
    curvature: { mu, L },
    rules,
  };
}

/** f_i − f_j − ‖g_i‖²/(2L): a gradient step from i cannot go below the minimum at j. */
export const descent = (L: Num) => (i: Triple, j: Triple) => i.f.minus(j.f).minus(square(i.g).times(halfOver(L)));

const FUNCTION = { isFunction: true, isConvex: true, isSharp: true };
const OPERATOR = { isFunction: false, isSingle: true, isSharp: true };

export function convex(mu: Num, lipschitz: Limit, differentiable: boolean): Class {
  notNegative('mu', mu);
  positive('lipschitz', lipschitz);
  return {
    ...FUNCTION,
    isSingle: differentiable,
    isSharp: !differentiable && (!lipschitz || mu.isZero),
    isStronglyConvex: mu.surelyHas(POSITIVE),
    slopes: [mu],
    isOnlyLocal: lipschitz !== undefined && !mu.isZero,
    hasRestrictedDomain: !differentiable && !lipschitz,
    curvature: differentiable ? undefined : { mu },
    rules: [
      rule('interpolation', 'pairs', (i, j) => bregman(i, j).minus(square(dx(i, j)).times(mu.times(half)))),
      ...within('lipschitz', 'each', lipschitz, ({ g }) => g),
    ],
  };
}

export function smoothConvex(L: Limit, mu: Num, lipschitz: Limit): Class {
  need(L !== undefined, 'a finite L; for a function that need not be smooth, write convex() or convex(mu = …)');
  need(mu.has(NOT_NEGATIVE), `mu ≥ 0, and mu is ${mu}; for a function that need not be convex, write smooth(L, mu)`);
  curvatures(L, mu);
  positive('lipschitz', lipschitz);
  const own = smoothness(L, mu);
  const rules = [...own.rules, ...within('lipschitz', 'each', lipschitz, ({ g }) => g)];
  const isOnlyLocal = lipschitz !== undefined && !mu.isZero;
  return { ...FUNCTION, ...own, isSharp: !isOnlyLocal, isOnlyLocal, rules };
}

export function smooth(L: Num, mu: Num): Class {
  positive('L', L);
  atMost(mu, L);
  return { ...FUNCTION, ...smoothness(L, mu), isConvex: mu.surelyHas(NOT_NEGATIVE), atMinimum: descent(L) };
}

/** Bousselmi, Hendrickx and Glineur. The rules see x − m as the point. */
export function quadratic(L: Num, mu: Num): Class {
  curvatures(L, mu);
  const value: Class['value'] = (x, g, m) => m.f.plus(dot(g, x.minus(m.x)).times(half));
  return { ...symmetric(L, mu), ...FUNCTION, isStronglyConvex: mu.surelyHas(POSITIVE), hasMinimiser: true, value };
}

export function indicator(diameter: Limit, radius: Limit, centre: () => Vector): Class {
  positive('diameter', diameter);
  positive('radius', radius);
  const c = radius && centre();
  const rules = [
    rule('interpolation', 'pairs', (i, j) => dot(j.g, dx(j, i))),
    ...within('diameter', 'unordered', diameter, dx),
    ...(c ? within('radius', 'each', radius, ({ x }) => x.minus(c)) : []),
  ];
  return {
    ...FUNCTION,
    isSingle: false,
    isIndicator: true,
    hasBoundedDomain: (diameter ?? radius) !== undefined,
    hasRestrictedDomain: true,
    value: () => Scalar.ZERO,
    centre: c,
    rules,
  };
}

export function support(radius: Limit): Class {
  positive('radius', radius);
  const rules = [
    rule('interpolation', 'pairs', (i, j) => dot(dg(i, j), i.x)),
    ...within('radius', 'each', radius, ({ g }) => g),
  ];
  return {
    ...FUNCTION,
    isSingle: false,
    hasRestrictedDomain: !radius,
    curvature: { mu: Num.of(0) },
    value: (x, g) => dot(g, x),
    rules,
  };
}

/** Goujaud, Taylor and Dieuleveut. */
export function upperQuadraticGrowth(L: Num): Class {
  positive('L', L);
  const growth = rule('growth', 'minimiser', (i, m) => bregman(m, i).minus(square(i.g).times(halfOver(L))));
  return {
    ...FUNCTION,
    isSingle: false,
    hasMinimiser: true,
    fromMinimiser: 'growth is',
    curvature: { mu: Num.of(0) },
    rules: [rule('interpolation', 'pairs', bregman), growth],
  };
}

const monotoneBy =
  (mu: Num): Rule['holds'] =>
  (i, j) =>
    dot(dg(i, j), dx(i, j)).minus(square(dx(i, j)).times(mu));
const comonotoneBy =
  (rho: Num): Rule['holds'] =>
  (i, j) =>
    dot(dg(i, j), dx(i, j)).minus(square(dg(i, j)).times(rho));
const lipschitzBy =
  (L: Num): Rule['holds'] =>
  (i, j) =>
    square(dx(i, j))
      .times(squared(L))
      .minus(square(dg(i, j)));

/** Guille-Escuret and others. Their converse needs one gradient at each point, and these rules allow several. */
export function restrictedSecant(L: Num, mu: Num): Class {
  curvatures(L, mu);
  const rules = [rule('secant', 'minimiser', monotoneBy(mu)), rule('error bound', 'minimiser', lipschitzBy(L))];
  const slope = slopeOf(L, mu);
  return {
    ...FUNCTION,
    isConvex: false,
    isSingle: slope !== undefined,
    needsDistinctPoints: !slope,
    slope,
    slopes: slope && [mu, L],
    hasMinimiser: true,
    fromMinimiser: 'secant inequality and error bound are',
    value: null,
    rules: slope ? [] : rules,
  };
}

export function lojasiewicz(L: Num, mu: Num): Class {
  curvatures(L, mu);
  positive('mu', mu);
  const rules = [
    smoothRule(L, L.negated()),
    rule('minimum', 'minimiser', descent(L)),
    rule('lojasiewicz', 'minimiser', (i, m) => descent(mu)(i, m).times(Num.of(-1))),
  ];
  return { ...FUNCTION, isConvex: false, isSingle: true, isSharp: false, hasMinimiser: true, slopes: around(L), rules };
}

export function blockSmoothConvex(partition: number, constants: readonly Num[]): Class {
  const rules = constants.map((L, b) => {
    positive(`L[${b + 1}]`, L);
    return rule(`block ${b + 1}`, 'pairs', (i, j) =>
      bregman(i, j).minus(square(i.parts[b].minus(j.parts[b])).times(halfOver(L))),
    );
  });
  return { ...FUNCTION, isSingle: true, isSharp: false, partition, rules };
}

export function monotone(mu: Num, L: Limit, cocoercive: Num): Class {
  notNegative('mu', mu);
  notNegative('cocoercive', cocoercive);
  atMost(mu, L, 'lipschitz');
  need(Num.of(1).minus(mu.times(cocoercive)).has(NOT_NEGATIVE), 'mu*cocoercive ≤ 1');
  if (slopeOf(L, mu) || slopeOf(Num.of(1), mu.times(cocoercive)))
    return { ...OPERATOR, slope: mu, slopes: [mu, mu], rules: [] };
  const isSingle = L !== undefined || !cocoercive.isZero;
  const rules = [
    // A cocoercive operator is monotone already.
    ...(cocoercive.isZero || !mu.isZero ? [rule('monotone', 'unordered', monotoneBy(mu))] : []),
    ...(L ? [rule('lipschitz', 'unordered', lipschitzBy(L))] : []),
    ...(cocoercive.isZero ? [] : [rule('cocoercive', 'unordered', comonotoneBy(cocoercive))]),
  ];
  const slopes = [mu, L ?? (isSingle ? cocoercive.inverse() : undefined)] as const;
  return { ...OPERATOR, isSingle, isSharp: rules.length === 1, hasRestrictedDomain: !isSingle, slopes, rules };
}

export function comonotone(rho: Num): Class {
  const isSingle = rho.has(POSITIVE);
  return {
    ...OPERATOR,
    isSingle,
    hasRestrictedDomain: !isSingle,
    hasScatteredDomain: !rho.has(NOT_NEGATIVE),
    ...(!rho.has(NOT_NEGATIVE) ? { leastStep: rho.negated() } : { slopes: [Num.of(0)] }),
    rules: [rule('comonotone', 'unordered', comonotoneBy(rho))],
  };
}

export function lipschitz(L: Num): Class {
  positive('L', L);
  return { ...OPERATOR, slopes: around(L), rules: [rule('lipschitz', 'unordered', lipschitzBy(L))] };
}

/** Bousselmi, Hendrickx and Glineur, as are the next two. */
export function symmetric(L: Num, mu: Num): Class {
  atMost(mu, L);
  if (slopeOf(L, mu)) return { ...OPERATOR, adjoint: Num.of(1), slope: L, slopes: [mu, L], rules: [] };
  const rules = [
    rule('symmetry', 'unordered', (i, j) => dot(i.x, j.g).minus(dot(i.g, j.x)), true),
    rule('spectrum', 'matrix', (i, j) => dot(i.g.minus(i.x.times(mu)), j.x.times(L).minus(j.g))),
  ];
  return { ...OPERATOR, adjoint: Num.of(1), slopes: [mu, L], rules };
}

function normRule(L: Num): Rule {
  positive('L', L);
  return rule('norm', 'matrix', (i, j) => dot(i.x, j.x).times(squared(L)).minus(dot(i.g, j.g)));
}

export function skew(L: Num): Class {
  const rules = [
    rule('skew', 'unordered', (i, j) => dot(i.x, j.g).plus(dot(i.g, j.x)), true),
    rule('orthogonal', 'each', ({ x, g }) => dot(x, g), true),
    normRule(L),
  ];
  return { ...OPERATOR, adjoint: Num.of(-1), slopes: around(Num.of(0)), rules };
}

export function linear(L: Num): Class {
  return {
    ...OPERATOR,
    adjoint: 'other',
    slopes: around(L),
    rules: [rule('adjoint', 'adjoint', (i, k) => dot(i.g, k.x).minus(dot(i.x, k.g)), true), normRule(L)],
  };
}

/** The user's own. Nothing is known of it but its rules. */
export function ownClass(isFunction: boolean, isSingle: boolean, holds: readonly Scalar[]): Class {
  const rules = holds.map((scalar, r) => rule(`rule ${r + 1}`, 'pairs', () => scalar));
  return {
    isFunction,
    isSingle,
    isSharp: false,
    hasRestrictedDomain: !isSingle,
    hasScatteredDomain: true,
    isOwn: true,
    rules,
  };
}
