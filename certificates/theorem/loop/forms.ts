// Vectors and scalars whose coefficients are rational functions.
import type { Linear, Quadratic } from '../../../language/algebra/quadratic.js';
import { addTo, inner } from '../../../language/algebra/quadratic.js';
import { Ratio } from '../../../language/algebra/ratio.js';
import { ratioOf } from '../../../language/algebra/symbolic.js';
import { ConditionList, idOf } from '../../../language/model/conditions.js';
import type { Form, Formula, Weights } from '../../../language/model/form.js';
import type { Scalar } from '../../../language/model/scalar.js';
import type { Vector } from '../../../language/model/vector.js';
import type { World } from '../../../language/model/world.js';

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

  constructor(readonly world: World) {
    world.settle();
    this.list = new ConditionList(world);
    this.conditions = new Map(this.list.conditions.map((condition) => [idOf(condition), condition]));
  }

  vector(given: Vector): Linear<Ratio> {
    const vector = this.world.unknowns.resolve(given).cleared();
    vector.checkPrecise('a coefficient of a vector');
    return new Map(
      vector.unknowns.flatMap((unknown) => {
        const weight = ratioOf(vector.coefficient(unknown));
        return weight.isZero ? [] : [[unknown, weight]];
      }),
    );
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
    for (const [slot, weight] of form.values) addTo(sum, this.value(values[slot]), weight);
    for (const { weight, u, v } of form.products) {
      const [left, right] = [side(u), side(v)];
      this.world.meter.charge(20 * left.size * right.size);
      addTo(sum, inner(left, right), weight);
    }
    return sum;
  }

  protected value(unknown: number): Quadratic<Ratio> {
    return new Map([[String(unknown), Ratio.ONE]]);
  }
}
