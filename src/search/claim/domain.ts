// Exact points of a claim's domain. Each symbol in turn takes a value from the intervals that the earlier ones leave it.

import { checkPoint } from '../../../certificates/theorem/claim/check.js';
import type { ClaimProof } from '../../../certificates/theorem/claim/proof.js';
import { Region } from '../../../certificates/theorem/claim/region.js';
import { Setting } from '../../../certificates/theorem/claim/setting.js';
import type { Indeterminate, Polynomial } from '../../../language/algebra/polynomial.js';
import type { Ratio } from '../../../language/algebra/ratio.js';
import { ratioOf } from '../../../language/algebra/symbolic.js';
import { expandedText } from '../../../language/algebra/text.js';
import { LanguageError } from '../../../language/errors.js';
import { Meter } from '../../../language/limits.js';
import type { Num } from '../../../language/numbers/number.js';
import { toDouble } from '../../../language/numbers/rational.js';
import { type Random, seeded } from '../design/starts.js';
import { exactly, type Interval, intervalsOf, shortestIn } from './line.js';
import { POINTS } from './settings.js';

export type Point = ClaimProof['point'];

export const pointText = (point: Point): string =>
  Object.entries(point)
    .map((pair) => pair.join(' = '))
    .join(', ');

/** Where a symbol stands: in which of its intervals, and between which shares of it. */
export interface Share {
  readonly interval: number;
  readonly from: number;
  readonly to: number;
}

/**
 * A place in the domain, which keeps its meaning when N or an earlier symbol moves the edges. A symbol without a share
 * has the file's own value if that is inside, and else the simplest.
 */
export type Position = ReadonlyMap<string, Share>;

type Values = Map<string, number>;

interface Condition {
  readonly gap: (values: Values) => number;
  readonly signs: readonly number[];
  readonly names: readonly string[];
}

/** Both edges, ever nearer to each, and the middle. */
const SHARES = [
  [1, 1],
  [0, 0],
  ...POINTS.depths.flatMap((depth) => [
    [1 - depth, 1 - depth / 2],
    [depth / 2, depth],
  ]),
  [0.4, 0.6],
  [0.6, 0.8],
  [0.2, 0.4],
];

export function orFault<T>(work: () => T): T | LanguageError {
  try {
    return work();
  } catch (error) {
    if (error instanceof LanguageError) return error;
    throw error;
  }
}

export class Domain {
  /** The symbols that no condition `symbol == formula` gives a value. */
  readonly free: readonly string[];
  private readonly region: Region;
  private readonly conditions: readonly Condition[];
  private readonly defaults: Values = new Map();
  /** By N, values that meet the inequalities. They are sought only once no position has given a point. */
  private anchors?: Map<number | undefined, Values>;

  /** It throws if the conditions cannot be read. */
  constructor(
    readonly setting: Setting,
    private readonly checkpoint?: () => void,
  ) {
    this.region = setting.region();
    this.free = setting.symbols.filter((name) => String(this.region.names(name)) === name);
    const variables = [...this.free, 'N'];
    this.conditions = this.region.signs.hypotheses.map(({ value, signs }) => ({
      gap: this.inDoubles(value),
      signs,
      names: this.region.indeterminates.behind(value).flatMap(({ name }) => (variables.includes(name) ? name : [])),
    }));
    for (const statement of setting.statements) {
      if (statement.kind !== 'param') continue;
      const own = orFault(() => new Region(setting.meter).granted(statement.value));
      if (!(own instanceof LanguageError || own.isSymbolic))
        this.defaults.set(statement.name.name, toDouble(own.exact));
    }
  }

  /** The least N that the conditions on N alone allow, and then some larger ones. A single run has none. */
  horizons(rounds: readonly number[]): (number | undefined)[] {
    if (!this.setting.isForEveryN) return rounds.map(() => undefined);
    const starts = this.intervalsFor('N', new Map()).flatMap(([low]) => [Math.round(low), Math.round(low) + 1]);
    const own = this.conditions.filter(({ names }) => names.every((name) => name === 'N'));
    const isAllowed = (N: number): boolean =>
      own.every(({ gap, signs }) => signs.includes(Math.sign(gap(new Map([['N', N]])))));
    const least = Math.min(...[this.setting.claim.from as number, ...starts].filter(isAllowed));
    return least < Infinity ? rounds.map((more) => least + more) : [];
  }

  /** The position itself, then each symbol moved alone, then all of them at random. */
  *around(centre: Position): Generator<Position> {
    yield centre;
    for (const [from, to] of SHARES)
      for (const interval of [0, 1, 2])
        for (const name of this.free.toReversed()) yield new Map(centre).set(name, { interval, from, to });
    const random = seeded(POINTS.seed);
    for (let count = 0; count < POINTS.random && this.free.length > 0; count++)
      yield new Map([
        ...centre,
        ...this.free.flatMap((name) => (random() < 0.2 ? [] : [[name, shareBy(random)] as const])),
      ]);
  }

  /** Some points, those inside the domain and at a small N first. */
  *samples(): Generator<{ position: Position; point: Point }> {
    if (this.region.signs.isEmpty) return;
    const least = this.horizons([0])[0] ?? POINTS.usualN;
    const rounds = [Math.max(0, POINTS.usualN - least), 0, 1, 5, 10, 30, 100];
    const isOnEdge = (position: Position): number => Number([...position.values()].some(({ from, to }) => from === to));
    const positions = [...this.around(new Map())].sort((a, b) => isOnEdge(a) - isOnEdge(b));
    let isFound = false;
    for (const anchors of [undefined, new Map()]) {
      this.anchors ??= anchors;
      for (const N of new Set(this.horizons(rounds))) {
        for (const position of positions) {
          const point = this.pointAt(position, N);
          isFound ||= point !== undefined;
          if (point) yield { position, point };
        }
        if (!isFound && !this.conditions.some(({ names }) => names.includes('N') && names.length > 1) && N === least)
          break;
      }
      if (isFound) return;
    }
  }

  /** The point at that position, if it has one that meets the conditions exactly. */
  pointAt(position: Position, N?: number): Point | undefined {
    this.checkpoint?.();
    const values: Values = new Map(N === undefined ? [] : [['N', N]]);
    const texts = new Map<string, string>();
    for (const name of this.free) {
      const intervals = this.intervalsFor(name, values, this.anchorAt(N));
      if (intervals.length === 0) return undefined;
      const own = this.defaults.get(name) ?? Number.NaN;
      const { interval, from, to } = position.get(name) ?? { interval: 0, from: 0, to: 1 };
      const isInside = ([low, high]: Interval): boolean =>
        Math.min(own - low, high - own) > POINTS.resolution * Math.abs(own);
      const chosen =
        !position.has(name) && intervals.some(isInside)
          ? exactly(own)
          : shortestIn(intervals[Math.min(interval, intervals.length - 1)], from, to);
      if (!chosen) return undefined;
      values.set(name, chosen.value);
      texts.set(name, chosen.text);
    }
    const point = orFault(() => this.completed(N === undefined ? texts : texts.set('N', String(N))));
    return point instanceof LanguageError ? undefined : point;
  }

  /** With the symbols that have formulas. It throws unless the point meets the conditions. */
  private completed(texts: ReadonlyMap<string, string>): Point {
    const setting = new Setting(this.setting.claim, new Meter());
    const at = new Region(setting.meter);
    at.names = (name) => (texts.has(name) ? at.number(at.value(texts.get(name) as string)) : undefined);
    const textOf = (name: string): string =>
      texts.get(name) ?? expandedText(at.value(expandedText(ratioOf(this.region.names(name) as Num))).reduced);
    const names = [...(setting.isForEveryN ? ['N'] : []), ...setting.symbols];
    const point = Object.fromEntries(names.map((name) => [name, textOf(name)]));
    checkPoint(setting, point);
    return point;
  }

  /** A condition counts once its other symbols have values. The anchor lends its own to the inequalities. */
  private intervalsFor(name: string, values: Values, anchor?: Values): Interval[] {
    const all = new Map([...(anchor ?? []), ...values]);
    const counts = ({ names, signs }: Condition): boolean =>
      names.includes(name) && names.every((other) => other === name || (isEquation(signs) ? values : all).has(other));
    return intervalsOf(
      this.conditions.filter(counts).map(({ gap, signs }) => ({ signs, gap: (x) => gap(all.set(name, x)) })),
      anchor?.get(name),
    );
  }

  /** A descent on how far the inequalities are from holding, by random steps of every size. */
  private anchorAt(N?: number): Values | undefined {
    if (!this.anchors || this.anchors.has(N)) return this.anchors?.get(N);
    const missOf = (values: Values): number =>
      this.conditions.reduce((sum, { gap, signs }) => {
        const value = gap(values);
        if (Number.isNaN(value)) return sum + 1e6;
        return isEquation(signs) || signs.includes(Math.sign(value)) ? sum : sum + Math.log1p(Math.abs(value)) + 1e-30;
      }, 0);
    const random = seeded(POINTS.seed);
    let best: Values = new Map([
      ...this.free.map((name) => [name, this.defaults.get(name) ?? 1] as const),
      ['N', N ?? 0],
    ]);
    for (let count = 0; count < POINTS.descent && missOf(best) > 0; count++) {
      const [next, length] = [new Map(best), 10 ** (2 - 10 * random())];
      for (const name of this.free) {
        const x = best.get(name) as number;
        if (random() < 0.7) next.set(name, x + length * (random() - 0.5) * (random() < 0.5 ? 1 : x));
      }
      if (missOf(next) <= missOf(best)) best = next;
    }
    this.anchors.set(N, best);
    return best;
  }

  private inDoubles({ top, bottom }: Ratio): (values: Values) => number {
    const ofIndeterminate = (x: Indeterminate): Condition['gap'] => {
      const { ball, radicand, power } = this.region.indeterminates.meaningOf(x);
      const [constant, inner] = [ball && toDouble(ball.midpoint), radicand ?? power?.base];
      if (constant !== undefined || !inner) return (values) => constant ?? (values.get(x.name) as number);
      const base = this.inDoubles(inner);
      return (values) => base(values) ** (power ? (values.get(power.exponent.name) as number) : 0.5);
    };
    const ofPolynomial = (p: Polynomial): Condition['gap'] => {
      if (typeof p === 'bigint') return () => Number(p);
      const [x, [leading, ...rest]] = [ofIndeterminate(p.x), p.coefficients.map(ofPolynomial).reverse()];
      return (values) => rest.reduce((total, next) => total * x(values) + next(values), leading(values));
    };
    const [above, below] = [top, bottom].map(ofPolynomial);
    return (values) => above(values) / below(values);
  }
}

const isEquation = (signs: readonly number[]): boolean => signs.every((sign) => sign === 0);

/** Half of them are at or near an edge, so that corners are met. */
function shareBy(random: Random): Share {
  const start = 0.95 * random();
  const [from, to] = random() < 0.5 ? SHARES[Math.floor(random() * SHARES.length)] : [start, start + 0.05];
  return { interval: Math.floor(-Math.log2(1 - random()) / 2), from, to };
}
