import { BOOLEAN, checkKind, isRecord } from '../arguments.js';
import { LIBRARY } from '../controls.js';
import { invalid, refusing } from '../errors.js';
import type { MethodInput } from '../methods/method.js';
import { isProblemFile, type ProblemFile } from '../methods/problem.js';
import { asksForClaim, type ClaimOptions } from './claim/question.js';
import { type ClaimResult, ClaimRun } from './claim/run.js';
import { ProblemProofRun, type ProblemProveResult } from './problem/prove.js';
import { ProblemRun } from './problem/run.js';
import { checkSimple, simplifyProof } from './problem/simple-proof.js';
import type { WatchOptions } from './shared/watch.js';
import { type ProveResult, TableProofRun } from './table/prove.js';
import { type BoundOptions, BoundRun } from './table/run.js';

interface SimpleOption {
  /** Seek few inequalities, short fractions and the exact constant. */
  readonly simple?: boolean;
}

/** Proves a `claim` in symbols about a problem file, or refutes it. */
export function prove(method: ProblemFile, options: ClaimOptions): ClaimResult;
/** Proves both sides of the tight bound exactly; with `relaxed` alone, the upper bound from (D) or (D′). */
export function prove(method: ProblemFile, options?: WatchOptions & SimpleOption): ProblemProveResult;
export function prove(method: MethodInput, options?: BoundOptions & SimpleOption): ProveResult;
export function prove(
  method: MethodInput | ProblemFile,
  options?: BoundOptions & SimpleOption,
): ProveResult | ProblemProveResult | ClaimResult {
  return refusing(() => {
    if (asksForClaim(options)) {
      if (!isProblemFile(method))
        throw invalid('a claim is about a problem file, as in prove({ problem: text }, { claim })');
      return new ClaimRun(method, options, LIBRARY).solve().result();
    }
    const simple = (isRecord(options) && options.simple) ?? false;
    checkKind('simple in the options of prove', simple, BOOLEAN);
    const run = isProblemFile(method)
      ? new ProblemRun(method, options, 'prove')
      : new BoundRun(method, options, 'prove');
    if (run instanceof BoundRun) {
      if (simple) checkSimple(run);
      // A tight proof has no use for the relaxed bound.
      run.choice.relaxed &&= !run.choice.tight;
      run.leavesMargin = true;
    }
    const making = run instanceof BoundRun ? new TableProofRun(run.solve()) : new ProblemProofRun(run.solve());
    making.prove();
    if (simple) simplifyProof(making);
    return { ...making.result, notes: [...run.notes, ...making.result.notes] };
  });
}
