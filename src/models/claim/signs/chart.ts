// Coordinates in which a domain is an orthant, or part of one. Each indeterminate in turn is measured from a bound in
// earlier ones: x = low + s with s ≥ 0, or x = low + (high − low)·t with 0 ≤ t ≤ 1. In v = t/(1 − t) that is a half-line too.

import type { Known, Signs } from '../../../../certificates/theorem/claim/signs.js';
import { squareRoot } from '../../../../language/algebra/divisors.js';
import type { Polynomial } from '../../../../language/algebra/polynomial.js';
import {
  coefficientsIn,
  degreeIn,
  difference,
  homogeneousAt,
  type Indeterminate,
  indeterminatesOf,
  monomialsOf,
  negated,
  over,
  power,
  product,
  rankOf,
  termCount,
  variable,
} from '../../../../language/algebra/polynomial.js';
import { Ratio } from '../../../../language/algebra/ratio.js';
import { Unsure } from '../../../../language/errors.js';
import { Rational, roundTo, toDouble, ZERO } from '../../../../language/numbers/rational.js';
import { decimal } from '../../../engine/rounding/fractions.js';
import { CLAIMS } from '../settings.js';
import { factorsOf } from './factors.js';

export type Substitution = ReadonlyMap<Indeterminate, Ratio>;

/** `above` is the distance from one bound, and `below` that from a second. With neither the axis is the whole line. */
export interface Axis {
  /** It stands for its own coordinate. */
  readonly x: Indeterminate;
  readonly above?: Ratio;
  readonly below?: Ratio;
}

/** value ≥ 0. One that is not `isNeeded` follows from the others. */
interface Bound {
  readonly value: Ratio;
  readonly isNeeded: boolean;
}

/** The axes so far, each indeterminate in their coordinates, and the conditions that they do not imply. */
interface Placing {
  readonly axes: readonly Axis[];
  readonly values: Substitution;
  readonly extra: readonly Ratio[];
  readonly rough: Substitution;
}

const put = (value: Ratio, values: Substitution): Ratio => {
  const result = value.at(values);
  if (!result) throw new Unsure('invalid', 'a formula has a pole on this part of the domain');
  return result;
};

/** p·(1 − t)^−degree in v, on each bounded axis. So v^j stands for t^j·(1 − t)^(degree − j). */
export function onOrthant(p: Polynomial, axes: readonly Axis[], degreeOf: (axis: Axis) => number): Polynomial {
  return axes.reduce((sofar: Polynomial, axis) => {
    if (!axis.below) return sofar;
    const own = coefficientsIn(sofar, axis.x);
    const padded = Array.from({ length: degreeOf(axis) + 1 }, (_, j) => own[j] ?? 0n);
    return homogeneousAt(padded, variable(axis.x), over(axis.x, [1n, 1n]));
  }, p);
}

/** ±1 if all terms of a polynomial on the orthant have that sign, and else 0. */
export function signByTerms(p: Polynomial, axes: readonly Axis[]): number {
  const isLine = (x: Indeterminate): boolean => !axes.find((axis) => axis.x === x)?.above;
  const signs = monomialsOf(p).map(([c, powers]) =>
    powers.some(([x, e]) => e % 2 === 1 && isLine(x)) ? 0 : c > 0n ? 1 : -1,
  );
  return signs.every((sign) => sign === signs[0]) ? (signs[0] ?? 0) : 0;
}

/** The sign that a value has wherever it is not zero, if its terms show that. */
function signIn({ axes, values, rough }: Placing, value: Ratio): number {
  const { top, bottom } = put(put(value, values), rough);
  const [a, b] = [top, bottom].map((p) =>
    signByTerms(
      onOrthant(p, axes, ({ x }) => degreeIn(p, x)),
      axes,
    ),
  );
  return a * b;
}

const isImplied = (placing: Placing, value: Ratio): boolean => value.isZero || signIn(placing, value) > 0;

export class Chart {
  readonly axes: readonly Axis[];
  /** Values that are not negative on the domain, and need not be so on the orthant. */
  readonly extra: readonly Ratio[];
  /** Each root that is an axis, with its square. */
  readonly roots: (readonly [root: Indeterminate, square: Ratio])[] = [];
  private readonly solved: Map<Indeterminate, Ratio>;
  private readonly values: Substitution;
  private visits = 0;

  /**
   * It uses the hypotheses and `facts` in these `variables` alone. `fixed` is put in first, all at once. The constants
   * in `rough`, which has their approximate values, are no axes and stay as they are.
   */
  constructor(
    private readonly signs: Signs,
    readonly variables: readonly Indeterminate[],
    facts: readonly Known[] = [],
    private readonly fixed: Substitution = new Map(),
    readonly rough: Substitution = new Map(),
  ) {
    this.solved = new Map();
    const open = variables.filter((x) => !fixed.get(x)?.constant && !rough.has(x));
    for (const root of open) this.solveRoot(root);
    const own = open.flatMap((x): Known[] => {
      const [value, { ball }] = [Ratio.variable(x), signs.indeterminates.meaningOf(x)];
      if (!ball) return [{ value, signs: signs.evident(value) }];
      return ([1, -1] as const).map((sign) => {
        const edge = roundTo(ball.midpoint, CLAIMS.constantDigits, sign > 0 ? 'down' : 'up');
        return { value: value.minus(Ratio.of(edge)), signs: [sign] };
      });
    });
    const bounds = [...signs.hypotheses, ...own, ...facts].flatMap(({ value, signs: possible }, at): Bound[] => {
      const isInside = value.indeterminates.every((x) => variables.includes(x));
      if (!isInside || (possible.includes(1) && possible.includes(-1))) return [];
      const turned = this.reduce(possible.includes(-1) ? value.negated() : value);
      return turned.constant ? [] : [{ value: turned, isNeeded: at < signs.hypotheses.length }];
    });
    const left = open.filter((x) => !this.solved.has(x));
    const best = this.order({ axes: [], values: new Map(), extra: [], rough }, left, bounds) as Placing;
    ({ axes: this.axes, extra: this.extra, values: this.values } = best);
  }

  /** The value in the indeterminates that are axes. */
  reduce(value: Ratio): Ratio {
    return put(put(value, this.fixed), this.solved);
  }

  /** A reduced value in the coordinates. */
  place(value: Ratio): Ratio {
    return put(value, this.values);
  }

  map(value: Ratio): Ratio {
    return this.place(this.reduce(value));
  }

  /** The reduced value that a function of the coordinates stands for. */
  back(value: Ratio): Ratio {
    const coordinates = this.axes.flatMap(({ x, above, below }) =>
      above ? [[x, below ? above.over(above.plus(below)) : above] as const] : [],
    );
    return put(value, new Map(coordinates));
  }

  /** Coordinates of points of the domain, the simplest first. Those of roots are approximate. */
  *points(): Generator<Map<Indeterminate, Ratio>> {
    const { shares } = CLAIMS;
    for (let count = 0; count < CLAIMS.pointTries; count++) {
      const point = new Map(this.rough);
      for (const [i, { x, above, below }] of this.axes.entries()) {
        const [a, b] = shares[(count + i * (1 + Math.floor(count / shares.length))) % shares.length];
        const sign = !above && (count >> i) % 2 === 1 ? -1 : 1;
        point.set(x, Ratio.of(new Rational(BigInt(sign * a), BigInt(below ? b : b - a))));
      }
      const at = (value: Ratio): Rational | undefined => this.place(value).at(point)?.constant;
      for (const [root, square] of this.roots) {
        const value = Ratio.of(decimal(Math.sqrt(toDouble(at(square) ?? ZERO)) || 0));
        const { above, below } = this.axes.find(({ x }) => x === root) as Axis;
        const coordinate = above && (below ? above.over(above.plus(below)) : above);
        point.set(
          root,
          coordinate ? (this.place(put(coordinate, new Map([[root, value]]))).at(point) ?? value) : value,
        );
      }
      const isInside = this.roots.every(([root]) => (point.get(root)?.constant?.sign ?? -1) >= 0);
      if (isInside && this.extra.every((value) => (at(value)?.sign ?? -1) > 0)) yield point;
    }
  }

  /** A root takes the place of a symbol that its square can be solved for, as r does of mu in mu = L·r². */
  private solveRoot(root: Indeterminate): void {
    const { radicand, ball } = this.signs.indeterminates.meaningOf(root);
    if (!radicand) return;
    const square = this.reduce(radicand);
    const whole = square.constant && squareRoot(product(square.top, square.bottom));
    const relation = difference(product(square.bottom, power(variable(root), 2)), square.top);
    const solutions = (ball ? [] : square.indeterminates).flatMap((x) => {
      const [b, a, ...higher] = coefficientsIn(relation, x);
      const isSure =
        higher.length === 0 && !x.square && !this.rough.has(x) && !this.signs.evident(new Ratio(a)).includes(0);
      return isSure ? [{ x, value: new Ratio(negated(b), a) }] : [];
    });
    const [solution] =
      whole === undefined
        ? solutions.sort(
            (a, b) =>
              termCount(a.value.bottom) + rankOf(a.value.bottom) - termCount(b.value.bottom) - rankOf(b.value.bottom),
          )
        : [{ x: root, value: new Ratio(whole, square.bottom) }];
    if (!solution) {
      this.roots.push([root, square]);
      return;
    }
    const change = new Map([[solution.x, solution.value]]);
    for (const [x, value] of this.solved) this.solved.set(x, put(value, change));
    for (const [at, [other, value]] of this.roots.entries()) this.roots[at] = [other, put(value, change)];
    this.solved.set(solution.x, solution.value);
  }

  /** The order of the axes that leaves the fewest conditions over, and the fewest whole lines. */
  private order(
    placing: Placing,
    left: readonly Indeterminate[],
    bounds: readonly Bound[],
    rival = Infinity,
  ): Placing | undefined {
    const costOf = ({ axes, extra }: Placing): number => extra.length + 2 * axes.filter(({ above }) => !above).length;
    if (costOf(placing) >= rival) return undefined;
    if (left.length === 0) return placing;
    let best: Placing | undefined;
    for (const x of left) {
      const least = best ? costOf(best) : rival;
      if (least === costOf(placing) || (least < Infinity && ++this.visits > CLAIMS.orderVisits)) break;
      const rest = left.filter((other) => other !== x);
      const own = bounds.filter(
        ({ value: { indeterminates } }) =>
          indeterminates.includes(x) && !indeterminates.some((other) => rest.includes(other)),
      );
      best = this.order(this.withAxis(placing, x, own), rest, bounds, least) ?? best;
    }
    return best;
  }

  /** The edge of x that a condition gives, and on which side of it x lies. */
  private edgeOf(placing: Placing, x: Indeterminate, value: Ratio): { edge: Ratio; side: number } | undefined {
    const isPlain = (p: Polynomial): boolean =>
      monomialsOf(p).every(([c]) => c > 0n) &&
      indeterminatesOf(p).every((one) => !this.signs.evident(Ratio.variable(one)).includes(-1));
    const { constant, factors } = factorsOf(value);
    const odd = factors.filter(([, count]) => count % 2 !== 0).map(([p]) => p);
    const mine = odd.filter((p) => degreeIn(p, x) > 0);
    const [core, ...others] = mine.length > 1 ? mine.filter((p) => !isPlain(p)) : mine;
    if (!core || others.length > 0 || degreeIn(core, x) > 1) return undefined;
    const [b, a] = coefficientsIn(core, x);
    const side = [a, ...odd.filter((p) => !mine.includes(p))].reduce(
      (sign: number, p) => sign * signIn(placing, new Ratio(p)),
      constant.sign,
    );
    return side === 0 ? undefined : { edge: new Ratio(negated(b), a), side };
  }

  private withAxis(placing: Placing, x: Indeterminate, bounds: readonly Bound[]): Placing {
    const edges = bounds.flatMap(({ value }) => this.edgeOf(placing, x, value) ?? []);
    const isPast = (a: Ratio, b: Ratio, side: number): boolean => signIn(placing, a.minus(b)) === side;
    const tightest = (side: number, all: readonly Ratio[]): Ratio | undefined =>
      all.reduce((best: Ratio | undefined, edge) => (!best || isPast(edge, best, side) ? edge : best), undefined);
    const on = (wanted: number): Ratio[] => edges.filter(({ side }) => side === wanted).map(({ edge }) => edge);
    const low = tightest(1, on(1));
    const high = tightest(
      -1,
      on(-1).filter((edge) => !low || isPast(edge, low, 1)),
    );
    const own = Ratio.variable(x);
    const [from, to] = [low, high].map((edge) => edge && put(edge, placing.values));
    const value = from ? from.plus(to ? own.times(to.minus(from)) : own) : to ? to.minus(own) : own;
    const [above, below] = [low && own.minus(low), high?.minus(own)].filter((distance) => distance !== undefined);
    const next = {
      ...placing,
      axes: [...placing.axes, { x, above, below }],
      values: new Map([...placing.values, [x, value]]),
    };
    const extra = bounds.filter((bound) => bound.isNeeded && !isImplied(next, bound.value)).map((bound) => bound.value);
    return { ...next, extra: [...placing.extra, ...extra] };
  }
}
