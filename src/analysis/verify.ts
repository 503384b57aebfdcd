import { closedForm } from '../../certificates/kim-fessler/closed-forms.js';
import { isProblemProof } from '../../certificates/problem/parse.js';
import type { ProblemProof } from '../../certificates/problem/proof.js';
import type { Proof } from '../../certificates/table/proof.js';
import { isClaimProof } from '../../certificates/theorem/claim/parse.js';
import type { ClaimProof } from '../../certificates/theorem/claim/proof.js';
import { isRateProof } from '../../certificates/theorem/rate/parse.js';
import { BOOLEAN, type Checked, isRecord, misplaced, SCALAR } from '../arguments.js';
import { ROUNDING } from '../engine/settings.js';
import { invalid, PepcertError, refusing } from '../errors.js';
import { checkCount, checkSteps, LIMITS } from '../limits.js';
import { checkOptions, READING, WATCH_OPTIONS } from '../methods/options.js';
import { evaluate, exactValue } from '../methods/scalar.js';
import { checkCertificate } from '../models/relaxed/certificate-checks.js';
import { refuseOtherJson } from '../not-a-proof.js';
import { type ClaimVerdict, verifyClaimProof } from './claim/verify.js';
import { type ProblemVerdict, verifyProblemProof } from './problem/verify.js';
import type { RateProof } from './rate/statement.js';
import { type RateVerdict, rateFields, verifyRateProof } from './rate/verify.js';
import type { CertificateInput } from './relaxed/certificate.js';
import { type NamedCertificate, type Subject, subjectOf } from './relaxed/subject.js';
import { type CertificateVerdict, type VerifyOptions, verifyCertificate } from './relaxed/verify.js';
import { inTime } from './shared/in-time.js';
import type { StrictOption } from './shared/strict.js';
import type { WatchOptions } from './shared/watch.js';
import type { ProblemOptions, Statement } from './table/statement.js';
import { type ProofVerdict, verifyProof } from './table/verify.js';

/** What `verify` returns; `rigour` tells a numerical check from an exact one. */
export type Verdict = CertificateVerdict | ProofVerdict;

const LEAST_DIGITS = 20;
const TAKES = { L: SCALAR, R: SCALAR, solve: BOOLEAN, strict: BOOLEAN, ...WATCH_OPTIONS };
const OF_THE_SUBJECT = ['mu', 'measure', 'initial', 'sequence', 'N', 'step', 'digits'];

/** Options that speak of the theorem can be judged only against the verdict, so they are checked twice. */
function withOptions<V extends Verdict>(
  settings: VerifyOptions | undefined,
  subject: unknown,
  decide: (options: VerifyOptions) => V,
): V {
  const verdict = decide(looseOptions(settings).value);
  const { notes } = checkOptions('verify', settings, {
    takes: TAKES,
    refuses: { ...READING, ...theoremOf(verdict, subject, settings ?? {}) },
  });
  return { ...verdict, notes: [...notes, ...verdict.notes] };
}

const looseOptions = (settings?: VerifyOptions): Checked<VerifyOptions> =>
  checkOptions('verify', settings, { takes: TAKES, skips: OF_THE_SUBJECT });

function theoremOf(
  { mu, measure, initial, sequence, iterate }: Statement & Verdict,
  subject: unknown,
  { mu: said }: ProblemOptions = {},
): ReturnType<typeof misplaced> {
  const { N, step, problem } = subject as Partial<NamedCertificate & Proof>;
  const isSameMu = SCALAR.test(said) && Math.abs(evaluate(said, 'mu') - mu) <= 2 * ROUNDING * mu;
  const endsInGradientStep = problem?.steps.at(-1)?.every((h, k, row) => Number(h) === (k === row.length - 1 ? 1 : 0));
  return {
    ...misplaced('the certificate or proof states its own theorem, and this one is about something else', {
      mu: isSameMu ? [said] : [],
      measure: [measure],
      initial: [initial],
      // A proof stores a primary iterate as the last point of a longer table.
      sequence: [sequence, endsInGradientStep && 'primary'],
      N: [N, Number(iterate.slice(2))],
      step: [step ?? 1],
    }),
    ...misplaced('call verifyWithDigits', { digits: [] }),
  };
}

/**
 * Checks a proof exactly, or a point of (D) or (D′) numerically: a named one, your own, or a file's parsed JSON.
 * A check that `timeLimit` cuts short throws a `PepcertError` with the code `stopped`.
 */
export function verify(subject: ProblemProof, options?: StrictOption & WatchOptions): ProblemVerdict;
export function verify(subject: RateProof, options?: StrictOption & WatchOptions): RateVerdict;
export function verify(subject: ClaimProof, options?: StrictOption & WatchOptions): ClaimVerdict;
export function verify(subject: Proof, options?: VerifyOptions): ProofVerdict;
export function verify(subject: NamedCertificate | CertificateInput, options?: VerifyOptions): CertificateVerdict;
export function verify(subject: unknown, options?: VerifyOptions): Verdict;
export function verify(
  subject: unknown,
  settings?: VerifyOptions,
): Verdict | ProblemVerdict | RateVerdict | ClaimVerdict {
  refuseOtherJson(subject);
  if (isClaimProof(subject) && (subject as ClaimProof).format === 'pepcert-proof')
    return refusing(() => verifyClaimProof(subject, settings, rateFields));
  if (isRateProof(subject) && (subject as RateProof).format === 'pepcert-proof')
    return refusing(() => verifyRateProof(subject, settings));
  if (isProblemProof(subject) && (subject as ProblemProof).format === 'pepcert-proof')
    return refusing(() => verifyProblemProof(subject, settings));
  const isProof = isRecord(subject) && (subject.format === 'pepcert-proof' || 'problem' in subject);
  return refusing(() =>
    withOptions(settings, subject, (options) =>
      isProof
        ? inTime(options, (checkpoint) => verifyProof(subject, options, checkpoint))
        : verifyCertificate(subjectOf(subject, options), options),
    ),
  );
}

/** As `verify`, and repeats the checks with `digits` significant digits. It is asynchronous because it loads mathjs. */
export async function verifyWithDigits(
  given: NamedCertificate,
  digits: number,
  settings?: VerifyOptions,
): Promise<CertificateVerdict> {
  return (await checkWithDigits(given, digits, settings))();
}

/** Loads mathjs, and gives the work itself as a synchronous function, which the command can break into. */
export async function checkWithDigits(
  given: NamedCertificate,
  digits: number,
  settings?: VerifyOptions,
): Promise<() => CertificateVerdict> {
  const start = performance.now();
  const subject = refusing((): Subject => subjectOf(given, looseOptions(settings).value));
  const { named } = subject;
  if (!named) throw invalid('only a named certificate, { name, N }, has more digits to check');
  checkSteps(named.N, LIMITS.preciseSteps, 'a check in high precision');
  if (checkCount('digits', digits, LEAST_DIGITS) > LIMITS.digits)
    throw new PepcertError('limit', `${digits} digits are above the limit of ${LIMITS.digits}`);
  const precision = (await import('../models/relaxed/high-precision.js')).highPrecision(digits);
  const withTimeLeft = (options: VerifyOptions): VerifyOptions =>
    options.timeLimit && options.timeLimit > 0
      ? { ...options, timeLimit: Math.max(0, options.timeLimit - (performance.now() - start) / 1000) }
      : options;
  const decide = (options: VerifyOptions): CertificateVerdict => {
    const { checks } = inTime(withTimeLeft(options), (checkpoint) => {
      const multiply: typeof precision.numbers.multiply = (a, b) => {
        checkpoint();
        return precision.numbers.multiply(a, b);
      };
      const numbers = { ...precision.numbers, multiply };
      const { numerator, denominator } = exactValue(named.step ?? 1).value;
      const step = precision.whole(numerator).div(precision.whole(denominator));
      return checkCertificate(closedForm(named.name, named.N, step, numbers), { ...precision, numbers });
    });
    return verifyCertificate(subject, withTimeLeft(options), checks);
  };
  return () => refusing(() => withOptions(settings, named, decide));
}
