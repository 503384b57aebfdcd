import type { ProblemProof } from '../../../certificates/problem/proof.js';
import type { Program } from '../../../language/model/program.js';
import { toDoubleOn } from '../../methods/exact.js';
import type { ProblemText } from '../../methods/problem.js';
import type { Lower, Upper } from '../../models/problem/magnification.js';
import { type ProofResult, ProofRun, type Shown, written } from '../shared/proof-run.js';
import type { ProblemRun } from './run.js';
import type { ProblemStatement } from './statement.js';

export type ProblemProved = Shown<ProblemProof>;

/** What `prove` returns for a problem file. The notes say why a proof or one of its halves is missing. */
export type ProblemProveResult = ProofResult<ProblemStatement, ProblemProved>;

export class ProblemProofRun extends ProofRun<Upper, Lower, ProblemStatement, ProblemProved> {
  constructor(readonly run: ProblemRun) {
    super(run.statement, run.watch, run.solution);
  }

  /** The first proof is kept if the search for a better lower half is stopped. */
  override prove(): this {
    super.prove();
    return this.result.onlyAsRounded?.includes('lower') && this.run.findTrueInstance() ? super.prove() : this;
  }

  protected solve(): void {
    this.run.solve(true);
  }

  protected whyNo(side: 'upper' | 'lower'): string {
    return side === 'upper'
      ? 'no multipliers survived rounding, as happens when they have no room to move, or when rounding an irrational number breaks an identity that the bound needs'
      : 'no instance survived rounding, as happens when the conditions cannot all hold strictly';
  }

  protected write(upper?: Upper, lower?: Lower): ProblemProved {
    const proof = problemProofOf(this.run.file, this.run.program, upper, lower);
    return { proof, upper: upper && toDoubleOn('up', upper.bound), lower: lower && toDoubleOn('down', lower.bound) };
  }
}

export function problemProofOf(file: ProblemText, program: Program, upper?: Upper, lower?: Lower): ProblemProof {
  return {
    format: 'pepcert-proof',
    version: 2,
    problem: { source: file.problem, set: file.set },
    rounded: program.rounded,
    ...(upper && { upper: written(upper) }),
    ...(lower && { lower: written(lower) }),
  };
}
