import type { Checkpoint } from '../../../certificates/shared/check.js';
import type { LowerProof, Proof, UpperProof } from '../../../certificates/table/proof.js';
import { type Rational, toDouble } from '../../../language/numbers/rational.js';
import { OPTIMAL_GAP } from '../../engine/settings.js';
import { type ProofResult, ProofRun, type Shown, written } from '../shared/proof-run.js';
import type { BoundRun } from './run.js';
import type { Statement } from './statement.js';
import { scaledBound } from './verify.js';

type Upper = UpperProof<Rational>;
type Lower = LowerProof<Rational>;

export interface Proved extends Shown<Proof> {
  /** How much weaker each bound is than the numerical one, relative to it. */
  readonly backOff: { readonly upper?: number; readonly lower?: number };
  /** Whether the proof is about rounded values of irrational steps, or of an irrational μ/L. */
  readonly rounded: boolean;
}

/** What `prove` returns. The notes say why a proof or one of its halves is missing. */
export type ProveResult = ProofResult<Statement, Proved>;

export class TableProofRun extends ProofRun<Upper, Lower, Statement, Proved> {
  constructor(readonly run: BoundRun) {
    super(run.question.statement, run.watch, run.solution);
  }

  /** A bound that doubles can show may still lose much of itself in exact arithmetic. */
  protected solve(): void {
    this.run.solution?.solve(OPTIMAL_GAP / 2, true);
  }

  protected override upperHalf(checkpoint: Checkpoint): Upper | undefined {
    return this.run.choice.tight ? super.upperHalf(checkpoint) : this.run.proveRelaxed(checkpoint);
  }

  protected whyNo(): string {
    const { choice, solution, relaxed } = this.run;
    const isSolved = choice.tight ? solution?.attempts.length : relaxed.certificate;
    return isSolved ? 'no numerical solution survived rounding' : 'no finite bound was found';
  }

  protected write(upper?: Upper, lower?: Lower): Proved {
    const { exact, question, tight, solution, relaxed } = this.run;
    const numerical = solution?.estimate.upper ?? (relaxed.certificate?.gamma ?? 0) / 2;
    return {
      proof: {
        format: 'pepcert-proof',
        version: 1,
        problem: written(exact.problem),
        ...(exact.isRounded && { rounded: true }),
        ...(upper && { upper: written(upper) }),
        ...(lower && { lower: written(lower) }),
      },
      upper: upper && scaledBound(upper.bound, question.statement, 'up'),
      lower: lower && scaledBound(lower.bound, question.statement, 'down'),
      backOff: {
        upper: upper && Math.max(0, toDouble(upper.bound) / numerical - 1),
        lower: lower && tight && Math.max(0, 1 - toDouble(lower.bound) / tight.lower),
      },
      rounded: exact.isRounded,
    };
  }
}
