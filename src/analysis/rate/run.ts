import type { CheckedCase, ClaimCheck } from '../../../certificates/theorem/claim/check.js';
import { LanguageError } from '../../../language/errors.js';
import { evaluate } from '../../../language/evaluate/evaluate.js';
import type { Program } from '../../../language/model/program.js';
import { SCALAR } from '../../arguments.js';
import { option } from '../../controls.js';
import { PepcertError, unlessStopped } from '../../errors.js';
import { claimPotentialText } from '../../explain/proof/claim.js';
import { checkOptions, WATCH_OPTIONS } from '../../methods/options.js';
import {
  checkProblemFile,
  NOT_FOR_A_PROBLEM,
  type ProblemFile,
  type ProblemText,
  withPlace,
} from '../../methods/problem.js';
import type { Scalar } from '../../methods/scalar.js';
import { orderText, RateSearch, type Trial } from '../../search/rate/search.js';
import type { SymbolicRateSearch } from '../../search/rate/symbolic.js';
import { CLAIM_OPTIONS } from '../claim/question.js';
import { objectiveNotes, provedStatement } from '../claim/statement.js';
import { notesOn } from '../problem/statement.js';
import type { Absent } from '../shared/status.js';
import { type Run, Watch } from '../shared/watch.js';
import { choiceOf, FORM_OPTIONS, type RateForms } from './choice.js';
import {
  asRateStatement,
  formulaOf,
  type RateFormula,
  type RateProof,
  type RateStatement,
  rateStatement,
} from './statement.js';
import { openStatement, sampleOfLoop, symbolicFields, symbolicNotes, symbolicSearch } from './symbols.js';
import { type Trend, trendNote, trendOf } from './trend.js';

/** Settings for `rate`. */
export interface RateOptions extends RateForms {
  /** The ρ of C·ρ^N, between 0 and 1. The least C is then sought. */
  readonly rho?: Scalar;
  /** Comparisons, such as `'0 < h <= 1'`. Each parameter that they name is a symbol, and the formula may name it. */
  readonly forAll?: string | readonly string[];
}

interface Proved extends RateFormula {
  /** V[k], in the problem language. A name that the rounds change gets the index of the N at which it has that value. */
  readonly potential: string;
  /** The index in `potential` that stands for N. It is the name of the loop's counter. */
  readonly counter: string;
  /** What the names in it that are not the file's own stand for. */
  readonly where: readonly string[];
  readonly history: number;
  /** For `verify` and `explain`. The exact checker has accepted it. */
  readonly proof: RateProof;
}

/** What `rate` returns. `none` says that no potential of the `tried` forms was found, and not that the method diverges. */
export type RateResult = RateStatement & {
  /** The conditions on the symbols. Those that the file assumes are added, and so is one that marks the part that was proved. */
  readonly forAll?: readonly string[];
  readonly symbols?: readonly string[];
  readonly tried: readonly Trial[];
  /** With `none`: what the worst case seems to do, from its bounds at a few N. It is not proved. */
  readonly trend?: Trend;
  readonly notes: readonly string[];
} & (({ readonly status: 'proved' } & Proved) | ({ readonly status: 'none' | 'time-limit' } & Absent<Proved>));

/** The file at an N that is quick to evaluate, or else as it stands, so that a fault is told as `bound` tells it. */
function atSmallN(source: string, set: Readonly<Record<string, string>>, checkpoint: () => void): Program {
  try {
    return evaluate(source, new Map([['N', '3'], ...Object.entries(set)]), { checkpoint });
  } catch (error) {
    if (!(error instanceof LanguageError)) throw error;
    return evaluate(source, new Map(Object.entries(set)), { checkpoint });
  }
}

/** One search for a rate. Making it throws if the file cannot be read as a loop. */
export class RateRun implements Run {
  private readonly search: RateSearch | SymbolicRateSearch;
  private readonly forAll: readonly string[];
  private readonly file: ProblemText;
  private readonly watch: Watch;
  private readonly program: Program;
  private readonly notes: readonly string[];
  private isFinished = false;
  private trend?: Trend;

  /** For one of many, as in a sweep, no time is spent on a trend. */
  constructor(
    given: ProblemFile,
    settings?: RateOptions,
    private readonly role: 'alone' | 'one of many' = 'alone',
  ) {
    const file = checkProblemFile(given);
    const { problem: source, set } = file.value;
    const takes = { ...WATCH_OPTIONS, ...FORM_OPTIONS, rho: SCALAR, forAll: CLAIM_OPTIONS.forAll };
    const options = checkOptions('rate', settings, { takes, refuses: NOT_FOR_A_PROBLEM });
    const choice = choiceOf(options.value);
    const watch = new Watch(options.value, 1);
    const { checkpoint } = watch;
    this.file = file.value;
    this.watch = watch;
    this.forAll = [options.value.forAll ?? []].flat().map((text) => text.trim());
    const claim = { problem: { source, set }, forAll: this.forAll, bound: '0', from: 1 };
    const sample = this.forAll.length > 0 ? withPlace(source, () => sampleOfLoop(claim, checkpoint)) : undefined;
    this.program = sample?.program ?? withPlace(source, () => atSmallN(source, set, checkpoint));
    this.notes = [...file.notes, ...options.notes, ...notesOn(this.program, file.value, 'rate', settings, takes)];
    const iterate = (): void => {
      if (watch.tick('search', -Infinity, Infinity)) throw new PepcertError('stopped', 'The search was stopped.');
    };
    const trace = options.value.onTrace && watch.trace;
    const overseer = { checkpoint, iterate, trace };
    this.search = withPlace(source, () =>
      sample ? symbolicSearch(claim, sample, choice, overseer) : new RateSearch(claim.problem, choice, overseer),
    );
  }

  solve(): this {
    unlessStopped(() => {
      withPlace(this.file.problem, () => this.search.prove());
      this.isFinished = true;
      if (!this.search.checked && this.role === 'alone' && this.forAll.length === 0)
        this.trend = trendOf(this.file, this.watch);
    });
    return this;
  }

  /** Each proof is kept as soon as it is checked, so there is nothing more to save. */
  salvage(): void {}

  result(): RateResult {
    const { isFinished, trend, search } = this;
    const { checked, trials: tried } = search;
    const [milder, symbolic] = search instanceof RateSearch ? [search.milder] : [undefined, search];
    const notes = [...this.notes, ...(symbolic ? symbolicNotes(symbolic, this.forAll, isFinished) : [])];
    if (!checked) {
      const advice = isFinished
        ? [
            ...(trend ? [trendNote(trend)] : []),
            ...(symbolic && (symbolic.hasRate || symbolic.sites.all.length === 0) ? [] : triedNotes(tried)),
          ]
        : ['The work was stopped before any rate was proved; allow more time.'];
      return {
        status: isFinished ? 'none' : 'time-limit',
        ...(symbolic ? openStatement(symbolic, this.program) : rateStatement(this.program, this.file.problem)),
        rounded: 0,
        tried,
        ...(trend && { trend }),
        notes: [...notes, ...advice],
      };
    }
    const { proof, ...proved } = provedRate(checked);
    const missed = tried.filter(({ outcome }) => outcome === 'unproved').map(formText);
    return {
      status: 'proved',
      ...proved,
      ...(symbolic && symbolicFields(checked)),
      tried,
      notes: [
        ...notes,
        ...objectiveNotes(checked, notes),
        ...(proof.bound === '0'
          ? ['The bound is zero. If that is a surprise, run bound, which tells whether anything meets the assumptions.']
          : []),
        ...(milder
          ? [
              `A slightly larger ρ seems to have a much smaller constant, about ${Number(milder.constant.toPrecision(2))} by an estimate. To prove it, try ${option('rho', milder.rho)}.`,
            ]
          : []),
        ...(missed.length > 0
          ? [`A ${missed[0]} that is better seems to hold in floating point, but no exact proof came of it.`]
          : []),
        ...(isFinished
          ? []
          : ['The work was stopped early. The theorem holds, but more time may give a better or a shorter one.']),
      ],
      proof,
    };
  }
}

/** A valid proof of a claim for every N, as a rate. */
function provedRate(checked: ClaimCheck): Proved & RateStatement {
  const statement = asRateStatement(checked, provedStatement(checked));
  // Cases on N may set the first few apart, and the last induction is then the one for large N.
  const own = checked.cases.findLast(({ stages }) => stages) as CheckedCase & { stages: object };
  const proof = { ...checked.proof, rounded: [] } as RateProof;
  return {
    ...formulaOf(proof),
    ...claimPotentialText(checked, own, statement.assumptions),
    history: own.argument.window.history,
    ...statement,
    proof,
  };
}

const formText = ({ order, plus }: Pick<Trial, 'order' | 'plus'>): string =>
  plus === 'regret' ? 'bound that grows as N' : `${orderText(order)} rate${plus ? ' with a floor' : ''}`;

const listed = (items: readonly number[]): string => [...new Set(items)].sort((a, b) => a - b).join(', ');

function triedNotes(tried: readonly Trial[]): string[] {
  const outcomes = {
    none: 'No potential was found',
    unproved: 'No exact proof came of the potential found',
    'too large': 'The program is too large',
  };
  const notes = [...new Set(tried.map(formText))].flatMap((form) =>
    Object.entries(outcomes).flatMap(([outcome, words]) => {
      const own = tried.filter((trial) => formText(trial) === form && trial.outcome === outcome);
      const [histories, degrees, starts] = (['history', 'degree', 'start'] as const).map((field) =>
        listed(own.map((trial) => trial[field])),
      );
      return own.length === 0
        ? []
        : `${words} for a ${form}, with history ${histories}, degree ${degrees}, starting at N = ${starts}.`;
    }),
  );
  return [
    ...(notes.length > 0 ? notes : ['No potential of that order fits the numbers that the loop carries.']),
    'That does not show that the method diverges: its rate may be of another form, or need another kind of proof.',
  ];
}
