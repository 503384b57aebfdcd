// Evidence and its exact checker. `pepcert/certificates` exports all of this.
export { checkProof, type ProofCheck } from './check-proof.js';
export type { Certificate, CertificateName, Sequence } from './kim-fessler/closed-forms.js';
export { checkForAllN, type InductionVerdict } from './kim-fessler/for-all.js';
export type { ProblemProof } from './problem/proof.js';
export type { Check } from './shared/check.js';
export { ProofError } from './shared/errors.js';
export type {
  Initial,
  LowerProof,
  Measure,
  Multiplier,
  PointIndex,
  Proof,
  ProofProblem,
  UpperProof,
} from './table/proof.js';
export type { ClaimProof } from './theorem/claim/proof.js';
export type { RateProof } from './theorem/rate/proof.js';
