// Vectors and scalars whose coefficients are rational functions, with the definitions of the multiples put in.
import type { Linear, Quadratic } from '../../../language/algebra/quadratic.js';
import { addEntry, addTo, inner } from '../../../language/algebra/quadratic.js';
import { Ratio } from '../../../language/algebra/ratio.js';
import { ratioOf } from '../../../language/algebra/symbolic.js';
import { ConditionList, idOf } from '../../../language/model/conditions.js';
import type { Form, Formula, Weights } from '../../../language/model/form.js';
import type { Scalar } from '../../../language/model/scalar.js';
import type { Vector } from '../../../language/model/vector.js';
import type { World } from '../../../language/model/world.js';
import type { Symbols } from '../loop/symbols.js';
import { isNeverZero } from './half-line.js';

export const UNIT: Quadratic<Ratio> = new Map([['', Ratio.ONE]]);

function inRatios(form: Form): Form<Ratio> {
  if (form.mapped) return form.mapped(ratioOf);
  const side = (weights: Weights): Weights<Ratio> => weights.map(([slot, weight]) => [slot, Ratio.of(weight)]);
  const products = form.products.map(({ weight, u, v }) => ({ weight: Ratio.of(weight), u: side(u), v: side(v) }));
  return { constant: Ratio.of(form.constant), values: side(form.values), products };
}

export class Forms {
  readonly list: ConditionList;
  /** Each condition's formula, by its name in docs/proofs.md. */
  readonly conditions: ReadonlyMap<string, ConditionList['conditions'][number]>;
  private readonly solved = new Map<number, Linear<Ratio>>();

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

  vector(given: Vector): Linear<Ratio> {
    const vector = this.world.unknowns.resolve(given).cleared();
    vector.checkPrecise('a coefficient of a vector');
    const sum: Linear<Ratio> = new Map();
    for (const unknown of vector.unknowns)
      addTo(sum, this.solved.get(unknown) ?? [[unknown, Ratio.ONE]], ratioOf(vector.coefficient(unknown)));
    return sum;
  }

  scalar(scalar: Scalar): Quadratic<Ratio> {
    return this.formula(this.list.formula(scalar));
  }

  formula({ form: given, vectors, values }: Formula): Quadratic<Ratio> {
    const form = inRatios(given);
    const side = (weights: Weights<Ratio>): Linear<Ratio> =>
      weights.reduce(
        (sum: Linear<Ratio>, [slot, weight]) => addTo(sum, this.vector(this.list.vectors[vectors[slot]]), weight),
        new Map(),
      );
    const sum = addTo(new Map(), UNIT, form.constant);
    for (const [slot, weight] of form.values) {
      const multiple = this.symbols.scalars.get(values[slot]);
      if (multiple) addTo(sum, this.scalar(multiple.of), multiple.factor.times(weight));
      else addEntry(sum, String(values[slot]), weight);
    }
    for (const { weight, u, v } of form.products) {
      const [left, right] = [side(u), side(v)];
      this.world.meter.charge(20 * left.size * right.size);
      addTo(sum, inner(left, right), weight);
    }
    return sum;
  }

  /** Solves for the newest unknown whose coefficient is never zero. With none the equation is not used, which is safe. */
  private makeZero(zero: Linear<Ratio>): void {
    const pivot = Math.max(...[...zero].flatMap(([unknown, weight]) => (isNeverZero(weight) ? unknown : [])));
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
