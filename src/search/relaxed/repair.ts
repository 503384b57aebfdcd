// A point that is feasible only within a tolerance proves a little less than its γ says.
import type { Certificate } from '../../../certificates/kim-fessler/closed-forms.js';
import { ROUNDING } from '../../engine/settings.js';
import { lmiHolds } from '../../models/relaxed/certificate-checks.js';
import { tauFor } from '../../models/relaxed/lmi-entries.js';

const SHARES = Array.from({ length: 31 }, (_, k) => 10 ** (k / 2 - 15));

/** Whether λ, with the τ that Λ asks for, is feasible by more than rounding. */
export function isStrictlyFeasible(certificate: Certificate): boolean {
  const tau = tauFor(certificate.lambda);
  return tau.every((weight) => weight >= 0) && lmiHolds({ ...certificate, tau }, -ROUNDING * Math.sqrt(tau.length));
}

/** The γ of the first strictly feasible point on the way from `given` to `interior`, which is feasible. */
export function repairedGamma(given: Certificate, interior: Certificate): number {
  const mixed = (share: number): Certificate => ({
    ...given,
    lambda: given.lambda.map((weight, i) => weight + share * (interior.lambda[i] - weight)),
    gamma: given.gamma + share * (interior.gamma - given.gamma),
  });
  // The feasible set is convex, so the shares that work are all those from some point on.
  let [failing, holding] = [-1, SHARES.length - 1];
  while (holding - failing > 1) {
    const middle = (failing + holding) >> 1;
    if (isStrictlyFeasible(mixed(SHARES[middle]))) holding = middle;
    else failing = middle;
  }
  return mixed(SHARES[holding]).gamma;
}
