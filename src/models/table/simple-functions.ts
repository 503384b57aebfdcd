// Functions of one variable that are often the worst, and are cheap to try.
import type { StepTable } from '../../methods/table.js';
import type { Problem } from './problem.js';

/**
 * f(x) = (q/2)x² + (1 − q)·h(x), where h is share·x²/2 for |x| ≤ radius and goes on in a straight line.
 * An infinite radius gives a quadratic, and a share of 1 a Huber function.
 */
export interface Shape {
  readonly share: number;
  readonly radius: number;
}

export const quadratic = (share: number): Shape => ({ share, radius: Infinity });
export const huber = (radius: number): Shape => ({ share: 1, radius });

/** A run from x_0 = 1. `reducedGradients` are the g̃_i = ∇f(x_i) − q·x_i. */
export interface SimpleRun {
  readonly shape: Shape;
  readonly points: readonly number[];
  readonly reducedGradients: readonly number[];
  readonly initial: number;
  readonly measure: number;
}

export const ratioOf = ({ measure, initial }: SimpleRun): number => measure / initial;

const clip = (x: number, radius: number): number => Math.max(-radius, Math.min(radius, x));

export function shapeValue({ share, radius }: Shape, q: number, x: number): number {
  const inner = clip(x, radius);
  return (q / 2) * x * x + (1 - q) * share * inner * (x - inner / 2);
}

export const shapeBend = ({ share, radius }: Shape, q: number, x: number): number => (1 - q) * share * clip(x, radius);

/** Runs one problem's steps on many shapes. */
export class SimpleRunner {
  private readonly flat: Float64Array;
  private readonly firsts: number[];
  private readonly gradients: Float64Array;

  constructor(private readonly problem: Problem) {
    const steps: StepTable = problem.steps;
    this.firsts = steps.map((row) =>
      Math.max(
        0,
        row.findIndex((h) => h !== 0),
      ),
    );
    this.flat = Float64Array.from(steps.flatMap((row, i) => row.slice(this.firsts[i])));
    this.gradients = new Float64Array(steps.length + 1);
  }

  run(shape: Shape): SimpleRun {
    const { flat, firsts, gradients } = this;
    const { q, measure, initial } = this.problem;
    const N = firsts.length;
    const points: number[] = [];
    const reducedGradients: number[] = [];
    let x = 1;
    for (let i = 0, at = 0; i <= N; i++) {
      points[i] = x;
      reducedGradients[i] = shapeBend(shape, q, x);
      gradients[i] = q * x + reducedGradients[i];
      if (i === N) break;
      let move = 0;
      for (let k = firsts[i]; k <= i; k++) move += flat[at++] * gradients[k];
      x -= move;
    }
    return {
      shape,
      points,
      reducedGradients,
      initial: initial === 'value' ? shapeValue(shape, q, 1) : 1,
      measure: measure === 'value' ? shapeValue(shape, q, x) : measure === 'gradient' ? gradients[N] ** 2 : x * x,
    };
  }
}
