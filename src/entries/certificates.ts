// The entry point `pepcert/certificates`: evidence and its exact checker, with no solver behind them.
import { type Certificate, type CertificateName, ProofError } from '../../certificates/index.js';
import { CERTIFICATE_NAMES, closedForm } from '../../certificates/kim-fessler/closed-forms.js';
import { DOUBLES } from '../../certificates/shared/arithmetic.js';
import { checkFields, checkKind, misplaced, NUMBER, TEXT } from '../arguments.js';
import { invalid, PepcertError, refusingAs } from '../errors.js';
import { LIMITS } from '../limits.js';

export * from '../../certificates/index.js';

/** The closed-form point (h, λ, τ, γ) for N steps. `step` is the constant step of `gm`, 1 by default. */
export function paperCertificate(name: CertificateName, N: number, options?: { readonly step?: number }): Certificate {
  return refusingAs(ProofError, () => {
    checkKind('the name of a certificate', name, TEXT);
    checkKind('N', N, NUMBER);
    const refuses = misplaced('the name and N settle everything else', {
      N: [N],
      step: [1],
      sequence: [name === 'lemma1' ? 'primary' : 'secondary'],
      mu: [0],
      measure: ['value'],
      initial: ['distance'],
    });
    const takes = name === 'gm' ? { step: NUMBER } : undefined;
    const place = `the options of the certificate ${name}`;
    const { step = 1 } = checkFields(options, place, { takes: { ...takes }, refuses }).value;
    if (!CERTIFICATE_NAMES.includes(name))
      throw invalid(`unknown certificate "${name}"; the known ones are ${CERTIFICATE_NAMES.join(', ')}`);
    if (!Number.isInteger(N) || N < 1) throw invalid(`N must be a whole number of at least 1, not ${N}`);
    if (N > LIMITS.relaxedSteps)
      throw new PepcertError('limit', `N = ${N} is above the limit of ${LIMITS.relaxedSteps}`);
    if (!Number.isFinite(step)) throw invalid(`the step must be a finite number, not ${step}`);
    const { factor: _, ...point } = closedForm(name, N, step, DOUBLES);
    return point;
  });
}
