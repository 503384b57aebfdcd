// What `verify` is given, when that is not a proof: every field is read, agrees with the rest, or is harmless.

import {
  CERTIFICATE_NAMES,
  type CertificateName,
  type ClosedForm,
  closedForm,
} from '../../../certificates/kim-fessler/closed-forms.js';
import { DOUBLES } from '../../../certificates/shared/arithmetic.js';
import { ANYTHING, BOOLEAN, checkFields, isRecord, misplaced, NUMBER, SCALAR, TEXT } from '../../arguments.js';
import { option } from '../../controls.js';
import { invalid, oneOf, quote } from '../../errors.js';
import { checkCount, checkSteps, LIMITS } from '../../limits.js';
import { positive } from '../../methods/function-class.js';
import { stepTable } from '../../methods/method.js';
import { METHOD_NAMES, type MethodName, takes } from '../../methods/named.js';
import { READING } from '../../methods/options.js';
import { evaluate, type Scalar } from '../../methods/scalar.js';
import type { StepTable } from '../../methods/table.js';
import type { ProblemOptions } from '../table/statement.js';
import { type CertificateInput, evaluateCertificate, NOT_OF_A_CERTIFICATE, POINT_FIELDS } from './certificate.js';
import { type TypedPoint, typedGm, typedPoint } from './typed-certificate.js';

/** One of the closed-form certificates, at its own N: `lemma1` speaks of y_{N+1}. */
export interface NamedCertificate {
  readonly name: CertificateName;
  readonly N: number;
  /** The constant step of `gm`. Default 1. */
  readonly step?: Scalar;
}

export interface Subject {
  readonly point: ClosedForm<number>;
  readonly named?: NamedCertificate;
  /** The numbers as typed. Absent for a closed form that is known to be feasible, whose residuals are only rounding. */
  readonly typed?: () => TypedPoint | undefined;
  /** Whether the steps stand for irrational ones. */
  readonly isRounded?: boolean;
  /** A bound that the subject states for itself, for L = R = 1. */
  readonly claim?: number;
  readonly notes: readonly string[];
}

interface Fields extends Partial<CertificateInput>, Partial<NamedCertificate> {
  readonly format?: unknown;
  readonly version?: unknown;
  readonly rounded?: boolean;
  readonly bound?: Scalar;
  readonly L?: Scalar;
  readonly R?: Scalar;
}

const FORMAT = 'pepcert-certificate';
const COMMON = {
  format: ANYTHING,
  version: ANYTHING,
  sequence: TEXT,
  N: NUMBER,
  step: SCALAR,
  bound: SCALAR,
  L: SCALAR,
  R: SCALAR,
};
/** A relaxed bound's other fields come along when it is spread into a certificate. Alone, a `value` is a claim. */
const OF_A_RELAXED_BOUND = ['status', 'value', 'least'];
const METHODS: Record<CertificateName, MethodName> = { ogm: 'ogm', lemma1: 'ogm-prime', fgm: 'fgm', gm: 'gm' };
/** Steps typed with three digits are still those of the method that they are named after. */
const SAME_STEPS = 1e-2;

export function subjectOf(given: unknown, options: ProblemOptions): Subject {
  if (!isRecord(given))
    throw invalid('this is neither a certificate nor a proof, which are JSON objects; for a step table, use bound');
  checkFormat(given);
  const isNamed = given.name !== undefined && given.steps === undefined;
  const isSpread = OF_A_RELAXED_BOUND.every((field) => field in given);
  const own = 'a named certificate has numbers of its own; to check yours, give steps, lambda, tau and gamma';
  const { value: fields, notes } = checkFields<Fields>(given, isNamed ? 'a named certificate' : 'a certificate', {
    takes: isNamed ? { ...COMMON, name: TEXT } : { ...COMMON, ...POINT_FIELDS, name: ANYTHING, rounded: BOOLEAN },
    refuses: {
      ...READING,
      ...NOT_OF_A_CERTIFICATE,
      ...misplaced(own, { steps: [], lambda: [], tau: [], gamma: [], schedule: [] }),
      ...misplaced('state the bound that is claimed as "bound"', { upper: [], lower: [] }),
    },
    skips: ['comment', 'value', ...(isSpread ? OF_A_RELAXED_BOUND : [])],
  });
  const subject = isNamed ? namedSubject(fields as NamedCertificate) : ownSubject(fields);
  if (fields.sequence !== undefined && fields.sequence !== subject.point.sequence)
    throw invalid(
      `the certificate ${fields.name} is for the ${subject.point.sequence} sequence, not ${quote(fields.sequence)}`,
    );
  return {
    ...subject,
    claim: claimOf({ bound: isSpread ? undefined : (given.value as Scalar), ...fields }, options),
    notes,
  };
}

function checkFormat({ format = FORMAT, version = 1 }: Fields): void {
  if (format !== FORMAT) throw invalid(`unknown format ${quote(format)}; expected "pepcert-proof" or "${FORMAT}"`);
  const number = SCALAR.test(version) ? Number(version) : NaN;
  if (number > 1)
    throw invalid(
      `this certificate has format version ${number}, newer than the version 1 known here; upgrade pepcert`,
    );
  if (number !== 1) throw invalid(`version must be 1, not ${quote(version)}`);
}

function claimOf(fields: Fields, options: ProblemOptions): number | undefined {
  for (const name of ['L', 'R'] as const) {
    if (fields[name] !== undefined && positive(name, fields[name]) !== positive(name, options[name]))
      throw invalid(
        `the certificate has ${name} = ${fields[name]}, and is checked for ${name} = ${options[name] ?? 1}; give that ${name} as an option too (${option(name)}), or remove it`,
      );
  }
  if (fields.bound === undefined) return undefined;
  return evaluate(fields.bound, 'the bound') / (positive('L', fields.L) * positive('R', fields.R) ** 2);
}

/** The closed-form multipliers, with the steps traced from the method itself rather than taken from the same formulas. */
function namedSubject({ name, N, step }: NamedCertificate): Omit<Subject, 'notes'> {
  const method = METHODS[oneOf('certificate', name, CERTIFICATE_NAMES)];
  checkSteps(checkCount('N', N), LIMITS.relaxedSteps, 'a certificate');
  if (step !== undefined && name !== 'gm') throw invalid(`the certificate ${name} has no step; that is for gm`);
  const h = evaluate(step ?? 1, 'the step');
  if (h <= 0) throw invalid(`the certificate gm needs a positive step, not ${step}`);
  return {
    point: { ...closedForm(name, N, h, DOUBLES), steps: stepTable({ name: method, N, step }) },
    named: { name, N, step },
    typed: step !== undefined && h > 1 ? () => typedGm(N, step) : undefined,
  };
}

function ownSubject(fields: Fields): Omit<Subject, 'notes'> {
  const { steps, lambda, tau, gamma, sequence, N, step } = fields;
  const input = { steps, lambda, tau, gamma, sequence } as CertificateInput;
  const point = evaluateCertificate(input);
  const rows = point.steps.length;
  if (N !== undefined && N !== rows && N !== (sequence === 'primary' ? rows + 1 : rows))
    throw invalid(`the certificate says N = ${N}, but its steps have ${rows} rows; correct N, or remove it`);
  const label = TEXT.test(fields.name)
    ? String(fields.name).toLowerCase().replace('lemma1', METHODS.lemma1)
    : undefined;
  const name = METHOD_NAMES.find((known) => known === label) ?? (step === undefined ? undefined : 'gm');
  if (name && rows > 0) {
    const [[first], second] = point.steps;
    const method = name === 'ogm' && sequence === 'primary' ? 'ogm-prime' : name;
    const parameters = {
      step: takes(name, 'step') ? (step ?? first) : step,
      momentum: takes(name, 'momentum') && second ? second[0] / first || 0 : undefined,
    };
    const expected = stepTable(
      { name: method, N: name === 'nes13' ? Math.ceil(rows / 2) : rows, ...parameters },
      { mu: 0 },
    );
    if (!areNear(point.steps, expected))
      throw invalid(
        `the certificate's name or step says that it is for ${method}${step ? ` with the step ${step}` : ''}, but its steps are other ones; correct them, or remove that field`,
      );
  }
  return { point, typed: () => typedPoint(input), isRounded: fields.rounded };
}

const areNear = (steps: StepTable, others: StepTable): boolean =>
  steps.every((row, i) => row.every((h, k) => Math.abs(h - others[i][k]) <= SAME_STEPS));
