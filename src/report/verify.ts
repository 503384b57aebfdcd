import type { InductionVerdict } from '../../certificates/kim-fessler/for-all.js';
import type { ClaimStatement } from '../analysis/claim/statement.js';
import type { ClaimVerdict } from '../analysis/claim/verify.js';
import type { ProblemStatement } from '../analysis/problem/statement.js';
import type { ProblemVerdict } from '../analysis/problem/verify.js';
import type { RateStatement } from '../analysis/rate/statement.js';
import type { RateVerdict } from '../analysis/rate/verify.js';
import type { CertificateVerdict } from '../analysis/relaxed/verify.js';
import type { Verdict } from '../analysis/verify.js';
import { classText } from '../formats/inequality.js';
import { roughText, roundedText } from '../formats/numbers.js';
import { claimSentence, claimTheoremLines } from './claim.js';
import { indented, inequality, LOWER, lmiName, provedSide } from './common.js';
import { claimText, problemTheoremLines, scopeOf } from './problem.js';
import { rateClaim, rateScope, rateTheoremLines } from './rate.js';

/** An exact number that is longer than this is left in the file. */
const MOST_SHOWN = 100;

const mark = (passed: boolean): string => (passed ? 'pass' : 'FAIL');

function rejection(checks: readonly { name: string; passed: boolean }[]): string {
  const failed = checks.filter(({ passed }) => !passed).map(({ name }) => name);
  return `Rejected: the ${failed.length > 1 ? 'checks' : 'check'} ${failed.map((name) => `"${name}"`).join(', ')} failed, so its bound is not shown.`;
}

type AnyVerdict = Verdict | ProblemVerdict | RateVerdict | ClaimVerdict;

/** A rate with no symbols is told as a rate, whichever version its proof has. */
const isClaim = (verdict: AnyVerdict): verdict is ClaimVerdict & ClaimStatement =>
  'claim' in verdict && !('formula' in verdict && verdict.forAll?.length === 0);

/** The claim of a valid file, and what limits it. That is the upper bound, if the file has one. */
function claimOf(verdict: AnyVerdict): { claim: string; limits?: string[]; scope?: string[] } {
  if (verdict.rigour !== 'exact')
    return { claim: inequality(verdict, verdict.bound ?? Infinity, 'up'), limits: ['in floating point'] };
  const hidden = 'problem' in verdict && verdict.assumptions?.length ? ['under the hidden assumptions below'] : [];
  if (isClaim(verdict)) return { claim: claimSentence(verdict, false), limits: hidden };
  if (!('bound' in verdict)) {
    const statement = verdict as RateStatement;
    return { claim: rateClaim(statement, 'for'), limits: hidden, scope: rateScope(statement) };
  }
  const stored = verdict.exact ?? {};
  const side = verdict.bound === null ? 'lower' : 'upper';
  const isLoose = 'problem' in verdict && !verdict.sharp;
  const limits =
    side === 'upper' ? hidden : [`as a ${LOWER} ${isLoose ? 'for these inequalities ' : ''}only`, ...hidden];
  if (!('problem' in verdict))
    return { claim: provedSide(verdict, verdict.bound ?? verdict.lower ?? 0, stored, side), limits };
  const { objective } = verdict as ProblemStatement;
  return {
    claim: claimText(objective, stored, side),
    limits,
    scope: scopeOf(side, verdict),
  };
}

function headline(verdict: AnyVerdict): string {
  if (!verdict.valid) return rejection(verdict.checks);
  const { claim, limits = [], scope: [scope] = [] } = claimOf(verdict);
  return `Valid${limits.length > 0 ? ` ${limits.join(', ')}` : ''}${scope ? `. ${scope}` : ':'} ${claim}`;
}

/** The first line holds the verdict and the claim, with every caveat. */
export function verdictLines(verdict: AnyVerdict, source: string): string[] {
  const rest = verdict.rigour === 'exact' ? proofLines(verdict, source) : certificateLines(verdict, source);
  return [headline(verdict), '', ...rest.slice(0, rest.findLastIndex(Boolean) + 1)];
}

export function inductionLines({ checks, valid, argument }: InductionVerdict, name: string): string[] {
  const rows = checks.map((check) => [mark(check.passed), check.name, check.detail]);
  return [
    valid ? `Valid for every N: ${argument.at(-1)?.trim()}` : rejection(checks),
    '',
    `${name}, for every N: an induction, checked in exact arithmetic`,
    '',
    ...indented(rows),
    ...(valid ? ['', ...argument] : []),
  ];
}

function certificateLines(verdict: CertificateVerdict, source: string): string[] {
  const { checks, bound, repaired, simpler } = verdict;
  const rows = checks.map(({ name, passed, residual, detail }) => [
    mark(passed),
    name,
    `residual ${roughText(residual)}`,
    detail,
  ]);
  const lines = [
    `${source}: a point of ${lmiName(verdict)}, checked numerically in floating point`,
    '',
    ...indented(rows),
    '',
    ...solverLines(verdict),
  ];
  if (bound === null) {
    if (repaired === undefined) return lines;
    const isOfClaim = checks.some(({ name }) => name === 'claim');
    const lead = isOfClaim
      ? 'Its numbers do prove a weaker bound.'
      : 'It misses narrowly, as rounded numbers do. With its steps as typed and its multipliers repaired, it proves a bound.';
    return [...lines, lead, `Over all ${classText(verdict)}:`, '', `  ${inequality(verdict, repaired, 'up')}`];
  }
  const weaker = simpler
    ? [
        `  which is at most ${simpler.formula} = ${roundedText(simpler.bound, 'up')} with N = ${verdict.iterate.slice(2)}`,
      ]
    : [];
  return [...lines, `Over all ${classText(verdict)}:`, '', `  ${inequality(verdict, bound, 'up')}`, ...weaker];
}

function solverLines(verdict: CertificateVerdict): string[] {
  const { solver, optimal } = verdict;
  if (!solver) return [];
  const name = lmiName(verdict);
  if (solver.status === 'infeasible') return [`The solver finds that ${name} has no feasible point for these steps.`];
  if (solver.status !== 'optimal' || solver.value === undefined)
    return [`The solver's own result for ${name} is ${solver.status}, so optimality is not settled.`];
  const judgement =
    optimal === undefined
      ? ''
      : optimal
        ? ', so the certificate is optimal'
        : ', so the certificate is feasible but not optimal';
  return [`The solver's own optimum of ${name} is ${roundedText(solver.value, 'up')}${judgement}.`];
}

function proofLines(verdict: Exclude<AnyVerdict, CertificateVerdict>, source: string): string[] {
  const rows = verdict.checks.map(({ name, passed, detail }) => [mark(passed), name, detail]);
  const lines = [`${source}: a proof, checked in exact arithmetic`, '', ...indented(rows), ''];
  if (isClaim(verdict)) return [...lines, ...claimTheoremLines(verdict)];
  if (!('bound' in verdict)) return [...lines, ...(verdict.valid ? rateTheoremLines(verdict) : [])];
  if ('problem' in verdict) return [...lines, ...(verdict.valid ? problemTheoremLines(verdict) : [])];
  const { bound, lower, exact, iterate } = verdict;
  if (!exact) return lines;
  const ratio = exact.mu.length <= MOST_SHOWN ? `exactly ${exact.mu}` : 'exactly as stored in the file';
  const functions =
    classText(verdict) +
    (Number(exact.mu) === verdict.mu / verdict.L && exact.mu.length < 18 ? '' : `, where μ/L is ${ratio}`);
  return [
    ...lines,
    `Theorem. Let ${iterate} come from the steps stored in the file (N = ${iterate.slice(2)}).`,
    ...(bound === null ? [] : [`For every ${functions}:`, `  ${provedSide(verdict, bound, exact, 'upper')}`]),
    ...(lower === undefined
      ? []
      : [`For some ${bound === null ? functions : 'such f'}:`, `  ${provedSide(verdict, lower, exact, 'lower')}`]),
  ];
}
