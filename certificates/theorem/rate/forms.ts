// Vectors and scalars whose coefficients are rational functions of u, with the definitions of the multiples put in.
import { ConditionList, idOf } from '../../../language/model/conditions.js';
import type { Formula, Weights } from '../../../language/model/form.js';
import type { Scalar } from '../../../language/model/scalar.js';
import type { Vector } from '../../../language/model/vector.js';
import type { World } from '../../../language/model/world.js';
import type { Symbols } from '../loop/symbols.js';
import { Ratio } from './numbers/ratio.js';

/** By the numbers of the unknown vectors. */
export type Linear = Map<number, Ratio>;
/** By "" for the constant, "i" for unknown number i, and "i,j" for the inner product of unknown vectors i ≤ j. */
export type Quadratic = Map<string, Ratio>;

function addEntry<Key>(sum: Map<Key, Ratio>, key: Key, amount: Ratio): void {
  const total = sum.get(key)?.plus(amount) ?? amount;
  if (total.isZero) sum.delete(key);
  else sum.set(key, total);
}

/** Adds factor·other to `sum`, and returns that. */
export function addTo<Key>(sum: Map<Key, Ratio>, other: ReadonlyMap<Key, Ratio>, factor: Ratio): Map<Key, Ratio> {
  for (const [key, entry] of other) addEntry(sum, key, entry.times(factor));
  return sum;
}

export function inner(u: Linear, v: Linear): Quadratic {
  const sum: Quadratic = new Map();
  for (const [i, a] of u) for (const [j, b] of v) addEntry(sum, i < j ? `${i},${j}` : `${j},${i}`, a.times(b));
  return sum;
}

export const UNIT: Quadratic = new Map([['', Ratio.ONE]]);

export class Forms {
  readonly list: ConditionList;
  /** Each condition's formula, by its name in docs/proofs.md. */
  readonly conditions: ReadonlyMap<string, ConditionList['conditions'][number]>;
  private readonly solved = new Map<number, Linear>();

  constructor(
    readonly world: World,
    readonly symbols: Symbols,
  ) {
    world.settle();
    this.list = new ConditionList(world);
    this.conditions = new Map(this.list.conditions.map((condition) => [idOf(condition), condition]));
    for (const { unknown, factor, of } of symbols.vectors)
      this.makeZero(addTo(this.vector(unknown), this.vector(of), factor.negated()));
  }

  vector(given: Vector): Linear {
    const vector = this.world.unknowns.resolve(given).cleared();
    vector.checkPrecise('a coefficient of a vector');
    const sum: Linear = new Map();
    for (const [unknown, weight] of vector.terms())
      addTo(sum, this.solved.get(unknown) ?? new Map([[unknown, Ratio.ONE]]), Ratio.of(weight));
    return sum;
  }

  scalar(scalar: Scalar): Quadratic {
    return this.formula(this.list.formula(scalar));
  }

  formula({ form, vectors, values }: Formula): Quadratic {
    const side = (weights: Weights): Linear =>
      weights.reduce(
        (sum: Linear, [slot, weight]) => addTo(sum, this.vector(this.list.vectors[vectors[slot]]), Ratio.of(weight)),
        new Map(),
      );
    const sum = addTo(new Map(), UNIT, Ratio.of(form.constant));
    for (const [slot, weight] of form.values) {
      const multiple = this.symbols.scalars.get(values[slot]);
      if (multiple) addTo(sum, this.scalar(multiple.of), multiple.factor.times(Ratio.of(weight)));
      else addEntry(sum, String(values[slot]), Ratio.of(weight));
    }
    for (const { weight, u, v } of form.products) {
      const [left, right] = [side(u), side(v)];
      this.world.meter.charge(20 * left.size * right.size);
      addTo(sum, inner(left, right), Ratio.of(weight));
    }
    return sum;
  }

  /** Solves for the newest unknown whose coefficient is never zero. With none the equation is not used, which is safe. */
  private makeZero(zero: Linear): void {
    const pivot = Math.max(...[...zero].flatMap(([unknown, weight]) => (weight.isNeverZero ? unknown : [])));
    const factor = zero.has(pivot) && Ratio.of(-1).over(zero.get(pivot) as Ratio);
    if (!factor) return;
    const change = addTo(new Map(), zero, factor);
    this.solved.set(pivot, new Map([[pivot, Ratio.ONE]]));
    for (const value of this.solved.values()) {
      this.world.meter.charge(value.has(pivot) ? 20 * change.size : 1);
      if (value.has(pivot)) addTo(value, change, value.get(pivot) as Ratio);
    }
  }
}
