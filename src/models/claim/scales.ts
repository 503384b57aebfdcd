// Dimensional analysis. A symbol such as L or R that only sets a unit is 1 in the search, and is put back as a power.

import type { Region } from '../../../certificates/theorem/claim/region.js';
import type { Signs } from '../../../certificates/theorem/claim/signs.js';
import type { Polynomial } from '../../../language/algebra/polynomial.js';
import { type Indeterminate, monomialsOf } from '../../../language/algebra/polynomial.js';
import { Ratio } from '../../../language/algebra/ratio.js';
import { ratioOf } from '../../../language/algebra/symbolic.js';
import { Num } from '../../../language/numbers/number.js';
import { ONE, Rational, ZERO } from '../../../language/numbers/rational.js';
import type { ExactEquation } from '../../engine/rounding/equations.js';
import { addTerm, Echelon } from '../../engine/rounding/equations.js';

/** All that has one dimension: a form, the entries of a vector, or a number. Each entry is times the unknowns that it names. */
export type Homogeneous = readonly (readonly [unknowns: readonly string[], entry: Ratio])[];

export class Scales {
  /** Each scale is 1. */
  readonly values = new Map<Indeterminate, Ratio>();
  private readonly ids = new Map<string | Indeterminate, number>();
  private readonly exponents = new Map<Indeterminate, Map<number, Rational>>();

  /** `quantities` are by name, and a name may have several. `candidates` are positive symbols, the most wanted first. */
  constructor(
    { indeterminates }: Signs,
    quantities: readonly (readonly [name: string, Homogeneous])[],
    candidates: readonly Indeterminate[],
  ) {
    const equations: ExactEquation[] = [];
    const dimensionOf = (p: Polynomial): [number, number][] => {
      const [first = [], ...rest] = monomialsOf(p).map(([, powers]) =>
        powers.map(([x, e]): [number, number] => [this.idOf(x), e]),
      );
      for (const other of rest) equate(first, other);
      return first;
    };
    const equate = (left: readonly [number, number][], right: readonly [number, number][]): void => {
      const equation: ExactEquation = new Map();
      for (const [side, sign] of [
        [left, 1],
        [right, -1],
      ] as const)
        for (const [id, count] of side) addTerm(equation, id, new Rational(BigInt(sign * count)));
      if (equation.size > 0) equations.push(equation);
    };
    const is = (dimension: [number, number][], { top, bottom }: Ratio, times: readonly string[] = []): void => {
      if (top !== 0n)
        equate(
          [...dimension, ...dimensionOf(bottom)],
          [...dimensionOf(top), ...times.map((name): [number, number] => [this.idOf(name), 1])],
        );
    };
    for (const [name, entries] of quantities)
      for (const [unknowns, entry] of entries) is([[this.idOf(name), 1]], entry, unknowns);
    const all = indeterminates.behind(...quantities.flatMap(([, entries]) => entries.map(([, entry]) => entry)));
    for (const x of all) {
      const { radicand, power, ball, isWhole } = indeterminates.meaningOf(x);
      if (radicand) is([[this.idOf(x), 2]], radicand);
      if (power) is([], power.base);
      if (power || ball || isWhole) is([], Ratio.variable(x));
    }
    // Every other number must be a whole power of the scales, or the root of one, for the proof to be written.
    for (let wanted = candidates; ; ) {
      const rank = new Map(wanted.map((x, at) => [this.idOf(x), wanted.length - at + 1]));
      const numbers = new Set(all.map((x) => this.idOf(x)));
      const echelon = new Echelon();
      for (const equation of equations) echelon.add(equation, (id) => rank.get(id) ?? Number(numbers.has(id)));
      const free = wanted.filter((x) => !echelon.rows.has(this.idOf(x)));
      const solutions = free.map((x) => [x, echelon.solve(new Map([[this.idOf(x), ONE]]))] as const);
      const isOdd = ([id, { denominator }]: [number, Rational]): boolean =>
        denominator > (all.some((x) => !x.square && this.idOf(x) === id) ? 1n : 2n);
      const odd = solutions.find(([, exponents]) => [...exponents].some(isOdd));
      if (!odd) {
        for (const [x, exponents] of solutions) this.exponents.set(x, exponents);
        for (const x of free) this.values.set(x, Ratio.ONE);
        return;
      }
      wanted = wanted.filter((x) => x !== odd[0]);
    }
  }

  /** The unit of Π top/Π bottom, for quantities and unknowns by their names. */
  unit(region: Region, top: readonly (string | Indeterminate)[], bottom: readonly string[] = []): Ratio {
    let unit = Num.of(1);
    for (const [x, exponents] of this.exponents) {
      const [a, b] = [top, bottom].map((side) =>
        side.reduce((all, name) => all.plus(exponents.get(this.idOf(name)) ?? ZERO), ZERO),
      );
      unit = unit.times(region.functions.power(region.number(Ratio.variable(x)), new Num(a.minus(b))));
    }
    return ratioOf(unit);
  }

  /** A value that has no dimension, from what it is when the scales are 1. */
  restore(region: Region, value: Ratio): Ratio {
    return value.at(
      new Map(value.indeterminates.map((x) => [x, Ratio.variable(x).over(this.unit(region, [x]))])),
    ) as Ratio;
  }

  private idOf(name: string | Indeterminate): number {
    if (!this.ids.has(name)) this.ids.set(name, this.ids.size);
    return this.ids.get(name) as number;
  }
}
