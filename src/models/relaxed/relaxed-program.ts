import type { Certificate, Sequence } from '../../../certificates/kim-fessler/closed-forms.js';
import type { NonnegativeBlock, Product, SdpProblem, SparseVector } from '../../../sdp/problem.js';
import { diagonalMatrix, type SdpPoint } from '../../../sdp/result.js';
import { ROUNDING } from '../../engine/settings.js';
import { cumulativeSteps, type StepTable } from '../../methods/table.js';
import { tauFor } from './lmi-entries.js';

/** What a positive semidefinite Y says about every point of (D). */
export interface DualEvidence {
  /** No feasible point has a smaller γ/2. */
  readonly lower: number;
  /** Whether no (λ, τ) in Λ makes S positive semidefinite. */
  readonly provesInfeasible: boolean;
  /** How far rounding in the LMI could move its optimum. */
  readonly rounding: number;
}

/** The rows τ_i = λ_{i+1} − λ_i ≥ 0, with λ_i = x_{i−1}·units[i − 1], λ_0 = 0 and λ_{N+1} = 1. */
export function chainBlock(units: readonly number[]): NonnegativeBlock {
  const N = units.length;
  const rowScale = (i: number): number => (i < N ? 1 / units[i] : 1);
  return {
    kind: 'nonnegative',
    size: N + 1,
    constant: [[N, -1]],
    matrices: units.map(
      (unit, k): SparseVector => [
        [k, 1],
        [k + 1, -unit * rowScale(k + 1)],
      ],
    ),
  };
}

/**
 * (D) or (D′) as an SDP in (λ_1, …, λ_N, γ/2), scaled so that its solution's diagonal is about 1.
 *
 * Taking τ from Λ's equalities keeps every iterate in Λ. With ν the border's unit vector and w_i = ν + α_i + u_i,
 * the LMI is then (γ/2)ννᵀ + Σ λ_i sym((u_{i−1} − u_i)w_{i−1}ᵀ) + sym(u_N w_Nᵀ) − ½u_N u_Nᵀ, where (D′) has no last term.
 * Each matrix has rank two. Coordinate 0 is ν and coordinate i + 1 is u_i.
 */
export class RelaxedProgram {
  /** The bound is this times the SDP's optimum. */
  readonly unit: number;
  readonly sdp: SdpProblem;
  private readonly N: number;
  private readonly lambdaUnits: number[];
  private readonly scales: number[];
  private readonly w: Float64Array[];

  constructor(
    private readonly steps: StepTable,
    private readonly sequence: Sequence,
  ) {
    const N = steps.length;
    const alpha = cumulativeSteps(steps);
    const reach = alpha.map((row) => row.reduce((sum, value) => sum + Math.abs(value), 1));
    this.N = N;
    this.unit = 1 / reach[N];
    this.scales = reach.map((length) => 1 / Math.sqrt(length));
    this.lambdaUnits = reach.slice(1).map((length) => length * this.unit);
    this.w = alpha.map((row) => {
      const w = new Float64Array(row.length + 2).fill(1, 0, 1);
      for (let k = 0; k <= row.length; k++) w[k + 1] = (k < row.length ? row[k] : 1) * this.scales[k];
      return w;
    });

    const u = (i: number, weight: number): SparseVector[number] => [N + 2 + i, weight * this.scales[i]];
    const nu: SparseVector = [[N + 1, 1]];
    const coordinates = Array.from({ length: N + 2 }, (_, c) => new Float64Array(c + 1).fill(1, c));
    const last: Product[] = [{ u: [u(N, -1 / this.unit)], v: [[N, 1]] }];
    if (sequence === 'secondary') last.push({ u: [u(N, 0.5 / this.unit)], v: [u(N, 1)] });
    const links = reach.slice(1).map((weight, k): Product => ({ u: [u(k, weight), u(k + 1, -weight)], v: [[k, 1]] }));
    const matrices = [...links, { u: nu, v: nu }].map((product) => ({ products: [product] }));
    this.sdp = {
      objective: [...Array(N).fill(0), 1],
      blocks: [
        {
          kind: 'semidefinite',
          size: N + 2,
          vectors: [...this.w, ...coordinates],
          constant: { products: last },
          matrices,
        },
        chainBlock(this.lambdaUnits),
      ],
    };
  }

  /** A centred start of the right size: the LMI's norm can reach its order, while most of Y is small. */
  start(): SdpPoint {
    const size = this.N + 2;
    const matrix = diagonalMatrix(size, (c) => (c === 0 ? 1 : size));
    const tau = Float64Array.from(this.scales, (_, i) => size / (i + 1) ** 1.5);
    return {
      x: Float64Array.from(this.scales, (scale, i) => (i < this.N ? (this.scales[i + 1] / scale) ** 2 : 0)),
      slack: [matrix, tau],
      dual: [diagonalMatrix(size, (c) => (c === 0 ? 1 : 1 / size)), tau.map((value) => 1 / value)],
    };
  }

  /** The point of (D) that the SDP's variables stand for, with its bound raised by `margin`. */
  certificate(x: Float64Array, margin: number): Certificate {
    const lambda = this.lambdaUnits.map((unit, k) => unit * x[k]);
    return {
      sequence: this.sequence,
      steps: this.steps,
      lambda,
      tau: tauFor(lambda),
      gamma: 2 * (this.unit * x[this.N] + margin),
    };
  }

  /**
   * LMI•Y ≥ 0 at any feasible point. That is linear in λ, and Λ's vertices are λ = (0, …, 0, 1, …, 1),
   * so the largest value over Λ is a largest tail sum. No accuracy in Y is needed.
   */
  evidence(y: Float64Array, x: Float64Array): DualEvidence {
    const { N, scales, w } = this;
    const size = N + 2;
    const lengths = Float64Array.from({ length: size }, (_, c) => Math.sqrt(y[c * size + c]));
    const gradientLength = (i: number): number => scales[i] * lengths[i + 1];
    const withoutBorder = (i: number, j: number): number => {
      let sum = 0;
      for (let c = 1; c < w[j].length; c++) sum += y[(i + 1) * size + c] * w[j][c];
      return scales[i] * sum;
    };
    const border = (i: number): number => scales[i] * y[i + 1];
    const wLength = (j: number): number => {
      let sum = 0;
      for (let c = 1; c < w[j].length; c++) sum += (w[j][c] * lengths[c]) ** 2;
      return Math.sqrt(sum);
    };

    let inner = withoutBorder(N, N) - (this.sequence === 'secondary' ? gradientLength(N) ** 2 / 2 : 0);
    let edge = border(N);
    let terms = gradientLength(N) * wLength(N);
    let rounding = terms;
    let [mostInner, most] = [inner + ROUNDING * size * terms, inner + edge];
    for (let i = N; i >= 1; i--) {
      const term = (gradientLength(i - 1) + gradientLength(i)) * wLength(i - 1);
      inner += withoutBorder(i - 1, i - 1) - withoutBorder(i, i - 1);
      edge += border(i - 1) - border(i);
      terms = Math.hypot(terms, term);
      rounding = Math.hypot(rounding, this.lambdaUnits[i - 1] * x[i - 1] * term);
      mostInner = Math.max(mostInner, inner + ROUNDING * size * terms);
      most = Math.max(most, inner + edge);
    }
    return {
      lower: -(most + ROUNDING * terms) / y[0],
      provesInfeasible: mostInner < 0,
      rounding: (ROUNDING * rounding) / y[0],
    };
  }
}
