// The forms of a stage, with the definitions of the multiples by changing numbers put in.

import type { Linear, Quadratic } from '../../../language/algebra/quadratic.js';
import { addTo } from '../../../language/algebra/quadratic.js';
import { Ratio } from '../../../language/algebra/ratio.js';
import type { Vector } from '../../../language/model/vector.js';
import { Forms } from '../loop/forms.js';
import { isNeverZero } from './half-line.js';
import type { Symbols } from './symbols.js';

export class RateForms extends Forms {
  private readonly solved = new Map<number, Linear<Ratio>>();

  constructor(readonly symbols: Symbols) {
    super(symbols.world);
    for (const { unknown, factor, of } of symbols.vectors)
      this.makeZero(addTo(this.vector(unknown), this.vector(of), factor.negated()));
  }

  override vector(given: Vector): Linear<Ratio> {
    const sum: Linear<Ratio> = new Map();
    for (const [unknown, weight] of super.vector(given))
      addTo(sum, this.solved.get(unknown) ?? [[unknown, Ratio.ONE]], weight);
    return sum;
  }

  protected override value(unknown: number): Quadratic<Ratio> {
    const multiple = this.symbols.scalars.get(unknown);
    return multiple ? addTo(new Map(), this.scalar(multiple.of), multiple.factor) : super.value(unknown);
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
