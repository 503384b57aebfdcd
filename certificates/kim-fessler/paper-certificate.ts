import { DOUBLES } from '../shared/arithmetic.js';
import { ProofError } from '../shared/errors.js';
import { CERTIFICATE_NAMES, type Certificate, type CertificateName, closedForm } from './closed-forms.js';

const MOST_STEPS = 2000;

/** The closed-form point (h, λ, τ, γ) for N steps. `step` is the constant step of `gm`, 1 by default. */
export function paperCertificate(
  name: CertificateName,
  N: number,
  { step = 1 }: { readonly step?: number } = {},
): Certificate {
  if (!CERTIFICATE_NAMES.includes(name)) {
    throw new ProofError(
      'invalid',
      `unknown certificate "${name}"; the known ones are ${CERTIFICATE_NAMES.join(', ')}`,
    );
  }
  if (!Number.isInteger(N) || N < 1)
    throw new ProofError('invalid', `N must be a whole number of at least 1, not ${N}`);
  if (N > MOST_STEPS) throw new ProofError('limit', `N = ${N} is above the limit of ${MOST_STEPS}`);
  if (!Number.isFinite(step)) throw new ProofError('invalid', `the step must be a finite number, not ${step}`);
  const { sequence, steps, lambda, tau, gamma } = closedForm(name, N, step, DOUBLES);
  return { sequence, steps, lambda, tau, gamma };
}
