import type { Certificate, Sequence } from '../../../certificates/kim-fessler/closed-forms.js';
import type { SdpProblem, SymmetricMatrix } from '../../../sdp/problem.js';
import { tauFor } from './lmi-entries.js';
import { chainBlock } from './relaxed-program.js';

/**
 * The paper's (HD): (D) or (D′), minimised over h as well.
 *
 * S is bilinear in h and the multipliers, but each entry below its diagonal has a step of its own in it:
 * 2·S_{i,k} = (λ_i + τ_i)·h_{i,k} + τ_i·α_{i−1,k} − λ_i·[k = i − 1]. So those entries serve as the variables, which makes
 * the program linear, and h is read off afterwards. The variables are (λ, γ/2, S_{i,k}), and coordinate N + 1 is the border.
 */
export class DesignProgram {
  readonly sdp: SdpProblem;
  /** A smooth convex problem cannot be solved faster than 1/N², which sets the scales. */
  private readonly unit: number;
  private readonly lambdaUnits: number[];

  constructor(
    private readonly N: number,
    private readonly sequence: Sequence,
  ) {
    const size = N + 1;
    this.unit = 1 / size ** 2;
    this.lambdaUnits = Array.from({ length: N }, (_, k) => ((k + 1) / size) ** 2);
    // Row and column i are multiplied by (N + 1)/(i + 1), and the border by N + 1.
    const matrices: SymmetricMatrix[] = this.lambdaUnits.map((_, k) => ({
      entries: [
        [k, k, 1],
        [size, k, (k + 1) / 2],
        [size, k + 1, -((k + 1) ** 2) / (2 * (k + 2))],
      ],
    }));
    matrices.push({ entries: [[size, size, 1]] });
    for (let i = 1; i <= N; i++) for (let k = 0; k < i; k++) matrices.push({ entries: [[i, k, 1]] });
    const constant: SymmetricMatrix = {
      entries: [
        [N, N, sequence === 'primary' ? -1 : -0.5],
        [size, N, -size / 2],
      ],
    };
    this.sdp = {
      objective: matrices.map((_, k) => (k === N ? 1 : 0)),
      blocks: [{ kind: 'semidefinite', size: N + 2, constant, matrices }, chainBlock(this.lambdaUnits)],
    };
  }

  /** The bound that a value of the SDP's objective stands for. */
  bound(value: number): number {
    return value * this.unit;
  }

  certificate(x: Float64Array): Certificate {
    const { N, unit } = this;
    const lambda = this.lambdaUnits.map((scale, k) => scale * x[k]);
    const tau = tauFor(lambda);
    const alpha: number[] = Array(N).fill(0);
    let next = N + 1;
    const steps = lambda.map((link, row) =>
      Array.from({ length: row + 1 }, (_, k) => {
        const entry = x[next++] * (row + 2) * (k + 1) * unit;
        const h = (2 * entry + (k === row ? link : 0) - tau[row + 1] * alpha[k]) / (link + tau[row + 1]);
        alpha[k] += h;
        return h;
      }),
    );
    return { sequence: this.sequence, steps, lambda, tau, gamma: 2 * this.bound(x[N]) };
  }
}
