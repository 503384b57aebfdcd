// Simple members of each class, with one parameter at most. Their range is read off the class's rules.
import type { Rule, Triple } from '../../../../language/model/classes.js';
import type { Member } from '../../../../language/model/member.js';
import { HALF, Scalar } from '../../../../language/model/scalar.js';
import { Vector } from '../../../../language/model/vector.js';
import { Num } from '../../../../language/numbers/number.js';
import { MINUS_ONE, ONE, type Rational, reduced, toDouble, ZERO } from '../../../../language/numbers/rational.js';
import { type Arithmetic, FRACTIONS } from './arithmetic.js';

/** slope·x, cut off at low and high. What is left out is infinite, so that without a slope there is a kink at 0. */
export interface Bend<T> {
  readonly slope?: T;
  readonly low?: T;
  readonly high?: T;
}

/** g = (gain + i·turn)·x on the complex plane, or else g = gain·x + tilt + bend(x) in each coordinate. */
export interface Shape<T> {
  readonly gain: T;
  readonly turn?: T;
  readonly tilt?: T;
  readonly bend?: Bend<T>;
}

export interface Family {
  /** Values of the parameter to try first, in rising order. It stays between the first and the last. */
  readonly grid: readonly number[];
  readonly shapes: <T>(numbers: Arithmetic<T>) => (parameter: T) => Shape<T>;
}

/** On the linear map g = a·x, a rule says that constant + linear·Re a + square·|a|² ≥ 0. */
type Disc = readonly [constant: Rational, linear: Rational, square: Rational];

const tripleOf = (x: Vector, a: Rational): Triple => ({
  x,
  g: x.times(new Num(a)),
  f: Scalar.dot(x, x).times(new Num(a.times(HALF))),
  parts: [],
});

/**
 * The gains a that a rule allows, read from its values at a = 0, 1 and −1. A rule with a constant, as ‖g‖ ≤ M has, gives
 * no disc, since scaling the run meets it. Undefined for a user's rule, whose `holds` ignores these arguments.
 */
function discsOf({ over, holds, isEquality }: Rule): Disc[] | undefined {
  if (isEquality) return [];
  const scalars = [ZERO, ONE, MINUS_ONE].map((a) =>
    holds(tripleOf(Vector.unit(0), a), tripleOf(over === 'matrix' ? Vector.unit(0) : Vector.ZERO, a)),
  );
  if (scalars[0] === scalars[1]) return undefined;
  if (scalars[0].constant.exact.sign !== 0) return [];
  const [middle, right, left] = scalars.map(({ products }) =>
    products.reduce((sum, { weight, u, v }) => sum.plus(weight.exact.times(u.at(0)).times(v.at(0))), ZERO),
  );
  return [[middle, right.minus(left).times(HALF), right.plus(left).times(HALF).minus(middle)]];
}

function rootsOf([constant, linear, square]: Disc): Rational[] {
  if (square.sign === 0) return linear.sign === 0 ? [] : [constant.negated().dividedBy(linear)];
  const centre = linear.times(HALF).dividedBy(square).negated();
  const radius = FRACTIONS.root(centre.times(centre).minus(constant.dividedBy(square)));
  return [centre.minus(radius), centre.plus(radius)];
}

/** The highest interval of real gains that lies in all the discs. */
function rangeOf(discs: readonly Disc[]): [least: Rational, most?: Rational] | undefined {
  const ends = discs.flatMap(rootsOf).map(reduced);
  ends.sort((a, b) => b.minus(a).sign);
  const at = ends.findIndex((end, k) => {
    const a = k === 0 ? end.plus(ONE) : end.plus(ends[k - 1]).times(HALF);
    return discs.every(([constant, linear, square]) => square.times(a).plus(linear).times(a).plus(constant).sign > 0);
  });
  return at < 0 ? undefined : [ends[at], ends[at - 1]];
}

const EVEN = Array.from({ length: 13 }, (_, k) => k / 12);

function geometric(first: number, last: number): number[] {
  const count = Math.min(40, Math.max(1, Math.ceil(Math.log2(last / first))));
  return Array.from({ length: count + 1 }, (_, k) => last * (first / last) ** (1 - k / count));
}

/** What the other members and the steps mean for one member's choice of shapes. */
export interface Surroundings {
  /** Gains that range from barely moving the run to settling it in one step. */
  readonly gains: readonly [least: number, most: number];
  readonly isAlone: boolean;
  /** Whether a member may have a kink, to balance a linear term. */
  readonly hasKink: boolean;
}

/** Empty for a class of which no simple member is known. */
export function familiesOf({ kind, minima }: Member, { gains, isAlone, hasKink }: Surroundings): Family[] {
  const found = kind.partition === undefined ? kind.rules.map(discsOf) : [undefined];
  if (found.includes(undefined)) return [];
  const discs = (found as Disc[][]).flat();
  const isSkew = kind.adjoint !== 'other' && kind.adjoint?.exact.sign === -1;
  // A cone is an indicator or a support function, whose values follow from x and g.
  const isCone = Boolean(kind.value) && !kind.adjoint;
  const range = isSkew || isCone ? [ZERO] : rangeOf(minima.length > 0 ? [...discs, [ZERO, ONE, ZERO]] : discs);
  if (!range) return [];
  const [least, most] = range as [Rational, Rational?];
  const width = most?.minus(least);
  const sizes = geometric(...gains);
  const shares = (whole: number): number[] => [
    0,
    ...geometric(Math.min(gains[0] / whole, 1 / 48), 1 / 24),
    ...EVEN.slice(1),
  ];
  const families: Family[] = [];
  const add = (grid: readonly number[], shape: <T>(F: Arithmetic<T>, t: T, gain: T, width: T) => Shape<T>): void => {
    families.push({
      grid,
      shapes(F) {
        const [gain, span] = [F.of(least), F.of(width ?? ZERO)];
        return (t) => shape(F, t, gain, span);
      },
    });
  };

  if (width) {
    const whole = toDouble(width);
    add(shares(whole), (F, t, gain, span) => ({ gain: F.plus(gain, F.times(t, span)) }));
    if (!kind.adjoint)
      add(geometric(Math.min(gains[0], whole / 4), whole), (F, high, gain, slope) => ({
        gain,
        bend: { slope, low: F.minus(F.zero, high), high },
      }));
  } else if (!isSkew) {
    const isRay = !isCone && (isAlone || kind.isSingle);
    add(isRay ? [0, ...sizes] : [0], (F, t, gain) => ({ gain: F.plus(gain, t) }));
    if (kind.hasRestrictedDomain) {
      add([0], (_, __, gain) => ({ gain, bend: {} }));
      add([0], (F, _, gain) => ({ gain, bend: { high: F.zero } }));
    }
    const isIndicator = isCone && kind.value?.(Vector.unit(0), Vector.unit(0), tripleOf(Vector.ZERO, ZERO)).isZero;
    if (!kind.isSingle && !isIndicator && (isAlone || !kind.hasRestrictedDomain))
      add(sizes, (F, high, gain) => ({ gain, bend: { low: F.minus(F.zero, high), high } }));
  }
  if (hasKink && kind.isFunction && kind.isSingle && !kind.hasMinimiser && minima.length === 0)
    add(sizes, (_, tilt, gain) => ({ gain, tilt }));

  const isSymmetric = kind.adjoint !== 'other' && kind.adjoint?.exact.sign === 1;
  if (isSymmetric || (kind.isFunction && kind.value !== null)) return families;
  // Rotations on the rim of the class: along its straight edge, and along its arc.
  const curved = discs.filter(([, , square]) => square.sign < 0);
  const highest = <T>(F: Arithmetic<T>): ((gain: T) => T) => {
    const lines = curved.map(([c, l, square]) => [c, l].map((part) => F.of(part.dividedBy(square.negated()))));
    return (gain) => {
      const squares = lines.map(([c, l]) => F.plus(c, F.times(gain, F.minus(l, gain))));
      const lowest = squares.reduce((a, b) => (F.sign(F.minus(a, b)) < 0 ? a : b));
      return F.sign(lowest) > 0 ? F.root(lowest) : F.zero;
    };
  };
  const edge = curved.length > 0 ? highest(FRACTIONS)(least) : undefined;
  if (!edge) add(sizes, (_, turn, gain) => ({ gain, turn }));
  else if (edge.sign > 0)
    families.push({
      grid: shares(toDouble(edge)),
      shapes(F) {
        const [gain, top] = [F.of(least), F.of(edge)];
        return (t) => ({ gain, turn: F.times(t, top) });
      },
    });
  if (width)
    families.push({
      grid: EVEN.map((share) => Math.sin((share * Math.PI) / 2) ** 2),
      shapes(F) {
        const [first, span, turnAt] = [F.of(least), F.of(width), highest(F)];
        return (t) => {
          const gain = F.plus(first, F.times(t, span));
          return { gain, turn: turnAt(gain) };
        };
      },
    });
  return families;
}
