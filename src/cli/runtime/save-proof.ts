import { ProblemProofRun, type ProblemProveResult } from '../../analysis/problem/prove.js';
import type { ProblemRun } from '../../analysis/problem/run.js';
import type { simplifyProof } from '../../analysis/problem/simple-proof.js';
import { type ProveResult, TableProofRun } from '../../analysis/table/prove.js';
import { BoundRun } from '../../analysis/table/run.js';
import { saveJson } from '../output/files.js';
import { showStatus } from '../output/terminal.js';
import { interruptibly } from './stopping.js';

/** Rounds a solved run to a proof, and saves that if the checker accepts it. */
export function saveProof(
  run: BoundRun | ProblemRun,
  path: string,
  simplify?: typeof simplifyProof,
): ProveResult | ProblemProveResult {
  showStatus(() => 'rounding to an exact proof, and checking it');
  const making = run instanceof BoundRun ? new TableProofRun(run) : new ProblemProofRun(run);
  interruptibly(() => making.prove());
  if (simplify) interruptibly(() => simplify(making));
  if (making.result.proof) saveJson(path, making.result.proof);
  return making.result;
}
