import { checkWithCheckpoint } from '../../../certificates/check-proof.js';
import type { ProblemProof } from '../../../certificates/problem/proof.js';
import type { Claim, ClaimProof } from '../../../certificates/theorem/claim/proof.js';
import { Setting } from '../../../certificates/theorem/claim/setting.js';
import { LanguageError } from '../../../language/errors.js';
import { Meter } from '../../../language/limits.js';
import { type Controls, controls } from '../../controls.js';
import type { Overseer } from '../../engine/solution.js';
import { invalid, PepcertError, unlessStopped } from '../../errors.js';
import { toDoubleOn } from '../../methods/exact.js';
import { type ProblemFile, withPlace } from '../../methods/problem.js';
import { ClaimSearch, MissingHypothesis } from '../../models/claim/search.js';
import type { ClaimTrial } from '../../models/claim/trial.js';
import { Domain, orFault } from '../../search/claim/domain.js';
import { hasHoles, type Sample, sampleOf, setAt } from '../../search/claim/probe.js';
import { type Excess, Refutation } from '../../search/claim/refutation.js';
import { problemProofOf } from '../problem/prove.js';
import { notesOn } from '../problem/statement.js';
import type { Absent } from '../shared/status.js';
import { type Run, Watch } from '../shared/watch.js';
import { CLAIM_OPTIONS, type ClaimOptions, claimOf } from './question.js';
import { type ClaimStatement, claimStatement, objectiveNotes, provedStatement } from './statement.js';
import { undecidedNotes } from './undecided.js';

interface Proved {
  /** For `verify` and `explain`. The exact checker has accepted it. */
  readonly proof: ClaimProof;
}

interface Refuted {
  readonly counterexample: {
    /** N, each symbol and each parameter that was given, exactly. */
    readonly set: Readonly<Record<string, string>>;
    /** The objective in the instance, rounded down. */
    readonly value: number;
    /** The claim there, rounded up. */
    readonly claimed: number;
  };
  /** The instance, as a proof of a lower bound that `verify` checks. */
  readonly instance: ProblemProof;
}

interface Open {
  /** Where the worst case came nearest to the claim. `slack` is the claim less it, as a share of the larger. */
  readonly closest?: { readonly set: Readonly<Record<string, string>>; readonly slack: number };
}

/** What `prove` returns for a claim. `undecided` says that neither a proof nor a counterexample was found, and no more. */
export type ClaimResult = ClaimStatement & {
  readonly tried: readonly ClaimTrial[];
  readonly notes: readonly string[];
} & (
    | ({ readonly status: 'proved' } & Proved & Absent<Refuted & Open>)
    | ({ readonly status: 'refuted' } & Refuted & Absent<Proved & Open>)
    | ({ readonly status: 'undecided' | 'time-limit' } & Open & Absent<Proved & Refuted>)
  );

const NO_INSTANCE =
  'No instance was seen at the points that were tried. Run bound, which tells whether anything meets the assumptions.';

/** A point of the claim's domain. It throws if none is found. */
export function sampleIn(claim: Claim, checkpoint: () => void): [Sample, Domain] {
  const domain = new Domain(new Setting(claim, new Meter(checkpoint)), checkpoint);
  const sample = sampleOf(domain, checkpoint);
  const conditions = [...claim.forAll, ...(claim.from === undefined ? [] : [`N >= ${claim.from}`])];
  if (!sample)
    throw invalid(
      `no values were found that meet ${conditions.join(' and ')}, so the domain seems to be empty, and any claim would hold on it`,
    );
  return [sample, domain];
}

export const withRemedy = ({ code, message, place, condition }: MissingHypothesis, words: Controls): LanguageError =>
  new LanguageError(code, `${message}; add ${words.named('for-all', condition)}`, place);

/** One attempt to prove or refute a claim. Making it throws if the claim has no meaning at any point that is found. */
export class ClaimRun implements Run {
  private readonly claim: Claim;
  private readonly notes: string[];
  private readonly overseer: Overseer;
  private sample: Sample;
  private refutation: Refutation;
  /** The search for a proof, or why the file cannot be read for one. */
  private search?: ClaimSearch | LanguageError;
  private proved?: ClaimStatement & Proved;
  private isFinished = false;

  /** `words` are those in which the caller gives options. */
  constructor(
    given: ProblemFile,
    settings: ClaimOptions,
    private readonly words: Controls = controls(),
  ) {
    const { value: claim, options, notes } = claimOf(given, settings, words);
    const watch = new Watch(options, 1);
    const iterate = (): void => {
      if (watch.tick('search', -Infinity, Infinity)) throw new PepcertError('stopped', 'The work was stopped.');
    };
    this.claim = claim;
    this.overseer = { checkpoint: watch.checkpoint, iterate, trace: options.onTrace && watch.trace };
    const { source, set } = claim.problem;
    [this.sample, this.refutation] = withPlace(source, () => this.onDomainOf(claim));
    // A name that the claim uses is used.
    const file = { problem: `${source}\n${claim.bound}`, set };
    this.notes = [...notes, ...notesOn(this.sample.program, file, 'prove', settings, CLAIM_OPTIONS)];
  }

  solve(): this {
    unlessStopped(() => {
      withPlace(this.claim.problem.source, () => this.decide());
      this.isFinished = true;
    });
    return this;
  }

  /** A proof or a counterexample is kept as soon as it is checked, so there is nothing more to save. */
  salvage(): void {}

  result(): ClaimResult {
    const { proved, refutation, sample, words } = this;
    const search = this.search instanceof ClaimSearch ? this.search : undefined;
    const claim = search?.claim ?? this.claim;
    const tried = search?.trials ?? [];
    const added = claim.forAll.slice(this.claim.forAll.length);
    const notes = [...this.notes, ...added.map((text) => `The file assumes ${text}, so that is among the conditions.`)];
    if (proved)
      return { status: 'proved', ...proved, tried, notes: refutation.closest ? notes : [...notes, NO_INSTANCE] };
    const { program } = refutation.counterexample?.probe ?? sample;
    const statement = { ...claimStatement(claim, program, program.assumptions), tried };
    if (refutation.counterexample)
      return { status: 'refuted', ...statement, ...this.refuted(refutation.counterexample), notes };
    const { probe } = refutation.closest ?? {};
    const why = this.isFinished
      ? []
      : ['The work was stopped before the claim was proved or refuted; allow more time.'];
    return {
      status: this.isFinished ? 'undecided' : 'time-limit',
      ...statement,
      ...(probe && { closest: { set: probe.point, slack: Math.max(0, probe.slack) } }),
      notes: [...notes, ...why, ...undecidedNotes(claim, this.search, refutation, words)],
    };
  }

  private onDomainOf(claim: Claim): [Sample, Refutation] {
    const { checkpoint } = this.overseer;
    const [sample, domain] = sampleIn(claim, checkpoint);
    return [sample, new Refutation(domain, sample.position, this.overseer)];
  }

  /** A counterexample is cheaper than a proof, so each effort seeks one first. */
  private decide(): void {
    const isUndefined = (): boolean => hasHoles(this.refutation.domain, this.sample.position, this.overseer.checkpoint);
    // Where the file has no meaning, the reading in symbols is to name what is missing.
    if (this.refutation.search('quick') && !isUndefined()) return;
    const search = orFault(() => new ClaimSearch(this.claim, this.overseer));
    this.search = search;
    // A condition on N may be needed only by that reading, which takes a round to be followed by more.
    const isMissing = search instanceof MissingHypothesis && search.part === 'file';
    if (isMissing && (!/\bN\b/.test(search.condition) || isUndefined())) throw withRemedy(search, this.words);
    if (this.refutation.counterexample) return;
    if (search instanceof ClaimSearch && search.claim !== this.claim)
      [this.sample, this.refutation] = this.onDomainOf(search.claim);
    for (const effort of ['quick', 'deep'] as const) {
      if (this.refutation.search(effort)) return;
      // An instance of the inequalities that exceeds the claim leaves no proof from them.
      if (search instanceof LanguageError || this.refutation.looseExcess) continue;
      const checked = search.prove(this.sample.point, effort);
      if (!checked) continue;
      this.notes.push(...objectiveNotes(checked, this.notes));
      this.proved = { ...provedStatement(checked), proof: checked.proof };
      return;
    }
    if (search instanceof MissingHypothesis && !isMissing) throw withRemedy(search, this.words);
  }

  /** The instance is read afresh by the checker, as `verify` would read it. */
  private refuted({ probe: { point, program, claimed }, instance: lower }: Excess): Refuted {
    const set = Object.fromEntries(setAt(new Setting(this.claim, new Meter()), point));
    const instance = problemProofOf({ problem: this.claim.problem.source, set }, program, undefined, lower);
    const { valid, onlyAsRounded } = checkWithCheckpoint(instance);
    if (!valid || onlyAsRounded) throw new Error('the checker rejected the instance of a counterexample');
    const value = toDoubleOn('down', lower.bound);
    const nearest = claimed.truth?.ball.midpoint ?? claimed.exact;
    return { counterexample: { set, value, claimed: toDoubleOn('up', nearest) }, instance };
  }
}
