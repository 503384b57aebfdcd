import type { CertificateName } from '../../../certificates/kim-fessler/closed-forms.js';
import { checkForAllN } from '../../../certificates/kim-fessler/for-all.js';
import { OPTIMAL_GAP, ROUNDING } from '../../engine/settings.js';
import { iterateName } from '../../methods/method.js';
import { checkCertificate, DOUBLE_PRECISION, type NumericalCheck } from '../../models/relaxed/certificate-checks.js';
import { isStrictlyFeasible, repairedGamma } from '../../search/relaxed/repair.js';
import { type RelaxedState, solveRelaxed } from '../../search/relaxed/solve.js';
import { stoppedCheck } from '../shared/in-time.js';
import { type StrictOption, strictCheck } from '../shared/strict.js';
import { Watch, type WatchOptions } from '../shared/watch.js';
import { type RelaxedBound, relaxedBound } from '../table/result.js';
import { type ProblemOptions, type Statement, statementOf, unitOf } from '../table/statement.js';
import type { Subject } from './subject.js';
import { holdsExactly, typedGm } from './typed-certificate.js';

/** Settings for `verify`. */
export interface VerifyOptions extends Pick<ProblemOptions, 'L' | 'R'>, StrictOption, WatchOptions {
  /** Whether to solve the same LMI afresh, to learn if a certificate is optimal. Default true. */
  readonly solve?: boolean;
}

/** The verdict on a point of (D) or (D′), reached in floating point. */
export interface CertificateVerdict extends Statement {
  readonly rigour: 'numerical';
  readonly valid: boolean;
  /** ½LR²γ, plus whatever the checks' tolerance could hide; null if the certificate was rejected. */
  readonly bound: number | null;
  /** For a certificate that was rejected narrowly, the bound that its steps have once its multipliers are repaired. */
  readonly repaired?: number;
  readonly checks: readonly NumericalCheck[];
  /** The rank of the LMI's matrix. */
  readonly rank: number;
  /** The solver's own answer for the same steps. */
  readonly solver?: Pick<RelaxedBound, 'status' | 'value'>;
  /** Whether the bound is the least that the LMI can give. Absent unless the solver settled that. */
  readonly optimal?: boolean;
  /** The paper's weaker bound of simpler form, such as `LR²/(N+1)²`, where N is the index of the iterate. */
  readonly simpler?: { readonly formula: string; readonly bound: number };
  /** What was given and not used. */
  readonly notes: readonly string[];
}

const SIMPLER: Partial<Record<CertificateName, readonly [formula: string, denominator: (N: number) => number]>> = {
  ogm: ['LR²/((N+1)(N+1+√2))', (N) => (N + 1) * (N + 1 + Math.SQRT2)],
  lemma1: ['LR²/(N+1)²', (N) => (N + 1) ** 2],
  fgm: ['2LR²/(N+2)²', (N) => (N + 2) ** 2 / 2],
};

/** The solver contradicts a certificate when it shows the optimum to be this much above the claim. */
const CONTRADICTION = 1e-8;
/** Four decimals leave residuals below this. */
const NARROW_MISS = 5e-2;

const failure = (name: string, detail: string, residual: number, tolerance = 0): NumericalCheck => ({
  name,
  passed: false,
  detail,
  residual,
  tolerance,
});

export function verifyCertificate(
  subject: Subject,
  options: VerifyOptions,
  further: readonly NumericalCheck[] = [],
): CertificateVerdict {
  const { point, named, claim, notes } = subject;
  const { steps, sequence, gamma } = point;
  const statement = statementOf(iterateName(steps, steps.length, sequence), { L: options.L, R: options.R, sequence });
  const unit = unitOf(statement);
  const watch = new Watch(options, unit);
  const solve = (isEnough: (state: RelaxedState) => boolean): RelaxedState =>
    solveRelaxed(
      steps,
      sequence,
      (state) => watch.tick('relaxed', state.lower, (state.certificate?.gamma ?? Infinity) / 2) || isEnough(state),
    );

  const { checks, rank } = checkCertificate(point, DOUBLE_PRECISION);
  checks.push(...further);
  const isValid = (): boolean => checks.every(({ passed }) => passed);
  const isNear = checks.every(({ passed, residual }) => passed || (!named && residual < NARROW_MISS));
  const solved = (options.solve ?? true) ? solve(() => false) : undefined;
  // On the boundary the verdict rests on the solver, so there is none if that was stopped.
  const solvedInside = (): RelaxedState => {
    const state = solved ?? solve(({ interior }) => !!interior);
    if (watch.isOver && isValid()) throw stoppedCheck();
    return state;
  };
  const proven = isNear ? provenGamma(subject, solvedInside) : Infinity;

  if (solved && isValid()) checks.push(...contradictions(solved, gamma));
  if (isValid() && proven === Infinity)
    checks.push(failure('margin', 'it holds only within the tolerance, and no feasible point was found near it', 1));
  if (isValid() && claim !== undefined && claim < (gamma / 2) * (1 - ROUNDING))
    checks.push(failure('claim', `it states the bound ${claim} LR², and γ/2 is ${gamma / 2}`, 1 - (2 * claim) / gamma));

  const isNumericallyValid = isValid();
  if (isNumericallyValid && options.strict)
    checks.push({ ...strictCheck(inexactness(subject)), residual: 0, tolerance: 0 });

  const valid = isValid();
  const bound = (proven / 2) * unit;
  const solver = solved && relaxedBound(solved, unit);
  const simpler = valid && named ? SIMPLER[named.name] : undefined;
  return {
    valid,
    rigour: 'numerical',
    bound: valid ? bound : null,
    ...(!isNumericallyValid && bound < Infinity && { repaired: bound }),
    ...statement,
    checks,
    rank,
    ...(solver && { solver: { status: solver.status, value: solver.value } }),
    ...(valid && solver?.status === 'optimal' && { optimal: bound <= solver.value * (1 + OPTIMAL_GAP / 10) }),
    ...(simpler && {
      simpler: { formula: simpler[0], bound: unit / simpler[1](steps.length + (sequence === 'primary' ? 1 : 0)) },
    }),
    notes,
  };
}

/** Why a point that passes in floating point is not shown to hold exactly, if it is not. */
function inexactness({ named, typed, isRounded }: Subject): string | false {
  if (isRounded) return 'its steps are irrational numbers, rounded';
  if (named && named.name !== 'gm') return !checkForAllN(named.name).valid && 'the induction on N fails';
  const exact = named ? typedGm(named.N, named.step ?? 1) : typed?.();
  return !(exact && holdsExactly(exact)) && 'it is shown only in floating point; bound makes an exact proof';
}

/** The least γ, from the point's own upwards, that is shown to hold with no tolerance. */
function provenGamma({ point, typed }: Subject, solve: () => RelaxedState): number {
  if (!typed || isStrictlyFeasible(point)) return point.gamma;
  const exact = typed();
  if (exact && holdsExactly(exact)) return point.gamma;
  const { interior, certificate: best } = solve();
  return interior && best ? Math.max(point.gamma, Math.min(repairedGamma(point, interior), best.gamma)) : Infinity;
}

/** A nearly singular LMI can hide a large error in γ inside the eigenvalue's tolerance. */
function contradictions({ isInfeasible, lower }: RelaxedState, gamma: number): NumericalCheck[] {
  const residual = isInfeasible ? 1 : 1 - gamma / (2 * lower);
  const detail = `the solver shows that ${isInfeasible ? 'no point is feasible' : 'every feasible γ is larger'}`;
  return residual > CONTRADICTION ? [failure('solver', detail, residual, CONTRADICTION)] : [];
}
