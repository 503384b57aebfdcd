// Every built-in name, with its arguments.

import { fault } from '../errors.js';
import * as classes from '../model/classes.js';
import { placeholder } from '../model/form.js';
import type { Mixing } from '../model/mixing.js';
import * as refined from '../model/refined.js';
import { dot, Scalar } from '../model/scalar.js';
import type { Vector } from '../model/vector.js';
import type { World } from '../model/world.js';
import { NOT_NEGATIVE, Num } from '../numbers/number.js';
import { stated } from '../numbers/stated.js';
import { Arguments, takenBy } from './arguments.js';
import { combine } from './lists.js';
import * as oracles from './oracles.js';
import {
  asList,
  asNumber,
  asPartition,
  asScalar,
  asVector,
  costOf,
  Extreme,
  isList,
  Norm,
  order,
  Routine,
  Several,
  Sum,
  type Value,
  Varying,
  wrongKind,
} from './values.js';

const MOST_BLOCKS = 100;
const MOST_AGENTS = 100;

type Entry<T> = readonly [signature: string, make: (given: Arguments, world: World) => T];

/** A user's rule is run once, on stand-ins for two samples. So it sees outer names as they are now. */
function ownClass(given: Arguments, world: World, isFunction: boolean, isSingle: boolean): classes.Class {
  const rule = given.get('rule', (value, what) => {
    if (value instanceof Routine && value.isOwn) return value;
    throw wrongKind(what, 'the name of a function of your own', value);
  });
  const standIns = [0, 1]
    .map((which) => placeholder(which, 0))
    .flatMap(({ x, g, f }) => (isFunction ? [x, g, f] : [x, g]));
  const result = world.asRule(() => rule.call(standIns, new Map()));
  const rules = (isList(result) ? result : [result]).map((value) => asScalar(value, 'what a rule returns'));
  world.restrict(rules);
  return { ...classes.ownClass(isFunction, isSingle, rules), ...world.ruleBlocks };
}

/** A class that is sharp has nothing to gain. */
const withRefinement = (given: Arguments, kind: classes.Class, refinement: classes.Refinement): classes.Class =>
  given.flag('refined') && !kind.isSharp ? { ...kind, refinement } : kind;

function blockSmooth(given: Arguments, world: World): classes.Class {
  const partition = given.get('P', asPartition);
  const constants = given.get('L', asList).map((value) => asNumber(value, 'each constant'));
  if (constants.length !== partition.count)
    throw fault(`there are ${partition.count} blocks, and ${constants.length} constants`);
  const kind = classes.blockSmoothConvex(world.partitions.indexOf(partition), constants);
  return withRefinement(given, kind, refined.blockSmoothConvex(constants));
}

const CLASSES: Record<string, Entry<classes.Class>> = {
  convex: [
    '; mu, lipschitz, differentiable',
    (a) => classes.convex(a.number('mu'), a.limit('lipschitz'), a.flag('differentiable')),
  ],
  smooth_convex: ['L, mu?; lipschitz', (a) => classes.smoothConvex(a.limit('L'), a.number('mu'), a.limit('lipschitz'))],
  smooth: ['L, mu?', (a) => classes.smooth(a.number('L'), a.number('mu', a.number('L').negated()))],
  quadratic: ['L, mu?', (a) => classes.quadratic(a.number('L'), a.number('mu'))],
  indicator: [
    '; diameter, radius',
    (a, world) => classes.indicator(a.limit('diameter'), a.limit('radius'), () => world.point()),
  ],
  support: ['; radius', (a) => classes.support(a.limit('radius'))],
  upper_quadratic_growth: ['L', (a) => classes.upperQuadraticGrowth(a.number('L'))],
  restricted_secant: ['L, mu', (a) => classes.restrictedSecant(a.number('L'), a.number('mu'))],
  lojasiewicz: [
    'L, mu; refined',
    (a) => {
      const [L, mu] = [a.number('L'), a.number('mu')];
      return withRefinement(a, classes.lojasiewicz(L, mu), refined.lojasiewicz(L, mu));
    },
  ],
  block_smooth_convex: ['P, L; refined', blockSmooth],
  function_class: ['rule; differentiable', (a, world) => ownClass(a, world, true, a.flag('differentiable'))],
  monotone: [
    '; mu, lipschitz, cocoercive, refined',
    (a) => {
      const constants = [a.number('mu'), a.limit('lipschitz'), a.number('cocoercive')] as const;
      return withRefinement(a, classes.monotone(...constants), refined.monotone(...constants));
    },
  ],
  comonotone: ['rho', (a) => classes.comonotone(a.number('rho'))],
  lipschitz: ['L', (a) => classes.lipschitz(a.number('L'))],
  nonexpansive: ['', () => classes.lipschitz(Num.of(1))],
  symmetric: ['L, mu?', (a) => classes.symmetric(a.number('L'), a.number('mu', a.number('L').negated()))],
  skew: ['L', (a) => classes.skew(a.number('L'))],
  linear: ['L', (a) => classes.linear(a.number('L'))],
  operator_class: ['rule; single_valued', (a, world) => ownClass(a, world, false, a.flag('single_valued'))],
};

function blockOf(given: Arguments): Vector {
  const partition = given.get('P', asPartition);
  const block = given.number('i').whole('the number of a block');
  if (block < 1 || block > partition.count)
    throw fault(`the blocks are numbered 1 to ${partition.count}, and this is ${block}`);
  return partition.block(given.vector('v'), block - 1);
}

function pointOf(_: Arguments, world: World): Vector {
  const point = world.point();
  world.noises.open.add(point.newest);
  return point;
}

function noiseOf(given: Arguments, world: World): Vector {
  const varianceOf = (value: Value, what: string): Scalar | undefined => {
    if (value === Infinity) return undefined;
    if (value instanceof Varying) return value.squareForNorm();
    const sigma = asNumber(value, what);
    if (!sigma.has(NOT_NEGATIVE)) throw fault(`noise needs sigma ≥ 0, and sigma is ${sigma}`);
    return Scalar.of(sigma.times(sigma));
  };
  return world.noise(given.get('sigma', varianceOf));
}

function partitionOf(given: Arguments, world: World): Value {
  const count = given.number('d').whole('the number of blocks');
  if (count < 1 || count > MOST_BLOCKS) throw fault(`a partition has 1 to ${MOST_BLOCKS} blocks, and not ${count}`);
  return world.partition(count);
}

function mixingOf(given: Arguments, world: World): Mixing {
  const agents = given.number('agents').whole('the number of agents');
  if (agents < 1 || agents > MOST_AGENTS) throw fault(`a network has 1 to ${MOST_AGENTS} agents, and not ${agents}`);
  const [low, high] = [given.number('low'), given.number('high')];
  if (!high.minus(low).has(NOT_NEGATIVE)) throw fault(`mixing needs low ≤ high, and they are ${low} and ${high}`);
  return world.mixing(agents, low, high);
}

function searchOf(given: Arguments, world: World): Value {
  const directions = given.get('directions', asList).map((value) => asVector(value, 'each direction'));
  if (directions.length === 0) throw fault('line_search needs a direction');
  return new Several(oracles.lineSearch(world, given.sum('f', 'function'), given.vector('y'), directions));
}

/** These speak of the functions, so `name(…) = …` is far likelier an equation than a new definition. */
export const ORACLES: Record<string, Entry<Value>> = {
  grad: ['f, x', (a) => oracles.gradientOf(a.sum('f', 'function'), a.vector('x'))],
  subgrad: ['f, x', (a, world) => oracles.subgradientOf(world, a.sum('f'), a.vector('x'))],
  adjoint: ['A, y', (a) => oracles.adjointOf(a.sum('A'), a.vector('y'))],
  block: ['P, i, v', blockOf],
  dot: ['u, v', (a) => dot(a.vector('u'), a.vector('v'))],
  norm: ['v', (a) => new Norm(a.vector('v'), Num.of(1))],
};

const OTHERS: Record<string, Entry<Value>> = {
  point: ['', pointOf],
  noise: ['sigma', noiseOf],
  unknown: ['', (_, world) => world.unknowns.number({ id: world.nextId('unknown'), group: `line ${world.line}` })],
  partition: ['d', partitionOf],
  conjugate: ['f', (a, world) => oracles.conjugateOf(world, a.sum('f', 'function'))],
  mixing: ['agents, low, high', mixingOf],
  stationary: ['F', (a, world) => oracles.stationary(world, a.sum('F'))],
  minimizer: ['F', (a, world) => oracles.minimiser(world, a.sum('F'))],
  fixed_point: ['T', (a, world) => oracles.fixedPoint(world, a.sum('T', 'operator'))],
  prox: ['F, gamma, y', (a, world) => oracles.prox(world, a.sum('F'), a.number('gamma'), a.vector('y'))],
  project: ['C, y', (a, world) => oracles.project(world, a.sum('C', 'function'), a.vector('y'))],
  linear_minimizer: ['C, d', (a, world) => oracles.linearMinimiser(world, a.sum('C', 'function'), a.vector('d'))],
  line_search: ['f, y, directions', searchOf],
  sqrt: ['x', (a, { rounder }) => rounder.sqrt(a.number('x'))],
  exp: ['x', (a, { rounder }) => rounder.exp(a.number('x'))],
  log: ['x', (a, { rounder }) => rounder.log(a.number('x'))],
  cos: ['x', (a, { rounder }) => rounder.wave('cos', a.number('x'))],
  sin: ['x', (a, { rounder }) => rounder.wave('sin', a.number('x'))],
  abs: ['x', (a, { rounder }) => rounder.abs(a.number('x'))],
  floor: ['x', (a) => a.number('x').floor()],
  ceil: ['x', (a) => a.number('x').negated().floor().negated()],
  length: ['list', (a) => Num.of(a.get('list', asList).length)],
  sum: ['list', (a, world) => folded(world, a.get('list', asList), '+')],
  prod: ['list', (a, world) => folded(world, a.get('list', asList), '*')],
  mean: [
    'list',
    (a, world) => combine(world, '/', folded(world, a.get('list', asList), '+'), Num.of(a.get('list', asList).length)),
  ],
  psd: [
    'matrix',
    () => {
      throw fault('psd goes straight after assume');
    },
  ],
};

function folded(world: World, items: readonly Value[], mark: '+' | '*'): Value {
  return items.reduce(
    (total: Value, item) => {
      const next = combine(world, mark, total, item);
      world.meter.charge(costOf(next));
      return next;
    },
    Num.of(mark === '+' ? 0 : 1),
  );
}

function extreme(
  { rounder }: World,
  which: 'min' | 'max',
  positional: readonly Value[],
  named: ReadonlyMap<string, Value>,
): Value {
  const items = positional.length === 1 ? asList(positional[0], `the only argument of ${which}`) : positional;
  if (items.length === 0 || named.size > 0) throw fault(`${which} needs some values, with no names`);
  if (items.every((item) => item instanceof Num || typeof item === 'number')) {
    const side = which === 'min' ? -1 : 1;
    return items.reduce((best, item) => {
      if (best instanceof Num && item instanceof Num) return rounder.extreme(side, best, item);
      return order(item, best) === side ? item : best;
    });
  }
  const terms = items.flatMap((item) =>
    item instanceof Extreme && item.which === which ? item.terms : asScalar(item, `each argument of ${which}`),
  );
  return terms.length === 1 ? terms[0] : new Extreme(which, terms);
}

export function shown(value: Value, number: (value: Num) => string = String): string {
  if (isList(value)) return `[${value.map((item) => shown(item, number)).join(', ')}]`;
  if (value instanceof Num) return number(value);
  if (typeof value === 'number') return value > 0 ? 'Inf' : '-Inf';
  return typeof value === 'boolean' ? String(value) : value instanceof Routine ? value.name : '…';
}

const ALIASES: Record<string, string> = { minimiser: 'minimizer', linear_minimiser: 'linear_minimizer', π: 'pi' };

export const BUILT_IN_NAMES = [...Object.keys({ ...CLASSES, ...ORACLES, ...OTHERS }), 'min', 'max', 'pi', 'Inf'];

export function builtIn(written: string, world: World): Value | undefined {
  const name = Object.hasOwn(ALIASES, written) ? ALIASES[written] : written;
  if (!BUILT_IN_NAMES.includes(name)) return undefined;
  if (name === 'pi') return world.rounder.pi();
  if (name === 'Inf') return Infinity;
  if (name === 'min' || name === 'max')
    return new Routine(name, (positional, named) => extreme(world, name, positional, named));
  const entry = ORACLES[name] ?? OTHERS[name];
  const [signature] = entry ?? CLASSES[name];
  const call: Routine['call'] = (positional, named) => {
    const given = new Arguments(name, signature, positional, named);
    if (entry) return entry[1](given, world);
    const kind = CLASSES[name][1](given, world);
    const description = `${name}(${Array.from(given.values, ([key, value]) => `${key} = ${shown(value, stated)}`).join(', ')})`;
    return new Sum(new Map([[world.member(kind, description), Num.of(1)]]), kind.isFunction);
  };
  return new Routine(name, call, false, takenBy(signature));
}
