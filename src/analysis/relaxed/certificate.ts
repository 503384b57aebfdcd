import type { Certificate, Sequence } from '../../../certificates/kim-fessler/closed-forms.js';
import { ANYTHING, checkFields, misplaced, plainVector, TEXT } from '../../arguments.js';
import { invalid, plural } from '../../errors.js';
import { sequenceOf } from '../../methods/method.js';
import { READING } from '../../methods/options.js';
import { evaluate, type Scalar } from '../../methods/scalar.js';
import { evaluateTable } from '../../methods/table.js';

/** A certificate as people write it: numbers may be text such as `"3/2"`, and `sequence` defaults to `secondary`. */
export type CertificateInput = Omit<Certificate<Scalar>, 'sequence'> & { readonly sequence?: Sequence };

export const POINT_FIELDS = { steps: ANYTHING, lambda: ANYTHING, tau: ANYTHING, gamma: ANYTHING, sequence: TEXT };

export const NOT_OF_A_CERTIFICATE = misplaced('(D) is about convex functions, value and distance; use a proof file', {
  mu: [0],
  measure: ['value'],
  initial: ['distance'],
  momentum: [],
});

export function evaluateList(name: string, list: unknown, length: number, N: number): number[] {
  const values = plainVector(list);
  if (!Array.isArray(values)) throw invalid(`${name} must be a list of numbers`);
  if (values.length !== length) {
    throw invalid(
      `${name} has ${plural(values.length, 'entry', 'entries')}, and ${plural(N, 'row')} of steps need${N === 1 ? 's' : ''} ${length}`,
    );
  }
  return Array.from(values, (value, k) => evaluate(value, `entry ${k + 1} of ${name}`));
}

/** The values of a certificate, once its shape has been checked. */
export function evaluateCertificate(given: CertificateInput): Certificate {
  const shape = { takes: POINT_FIELDS, refuses: { ...READING, ...NOT_OF_A_CERTIFICATE } };
  const { value: input } = checkFields(given, 'a certificate', shape);
  const missing = (['steps', 'lambda', 'tau', 'gamma'] as const).filter((field) => input[field] === undefined);
  if (missing.length > 0)
    throw invalid(`a certificate needs steps, lambda, tau and gamma; this one has no ${missing.join(', ')}`);
  const steps = evaluateTable(input.steps);
  const N = steps.length;
  return {
    sequence: sequenceOf(input),
    steps,
    lambda: evaluateList('lambda', input.lambda, N, N),
    tau: evaluateList('tau', input.tau, N + 1, N),
    gamma: evaluate(input.gamma, 'gamma'),
  };
}
