import { MOST_HISTORY } from '../../../certificates/theorem/loop/parse.js';
import type { RateProof } from '../../../certificates/theorem/rate/proof.js';
import type { Stages } from '../../../certificates/theorem/rate/stages.js';
import { LanguageError } from '../../../language/errors.js';
import { evaluate } from '../../../language/evaluate/evaluate.js';
import type { Program } from '../../../language/model/program.js';
import { NUMBER, SCALAR } from '../../arguments.js';
import { describe, invalid, PepcertError, unlessStopped } from '../../errors.js';
import { potentialText } from '../../explain/proof/rate.js';
import { checkOptions, WATCH_OPTIONS } from '../../methods/options.js';
import { checkProblemFile, NOT_FOR_A_PROBLEM, type ProblemFile, withPlace } from '../../methods/problem.js';
import { type Choice, ORDERS, orderText, RateSearch, type Trial } from '../../models/potential/search.js';
import { notesOn } from '../problem/statement.js';
import type { Absent } from '../shared/status.js';
import { type Run, Watch, type WatchOptions } from '../shared/watch.js';
import { formulaOf, type RateFormula, type RateStatement, rateStatement } from './statement.js';

/** Settings for `rate`. */
export interface RateOptions extends WatchOptions {
  /** Seek only C·ρ^N, c/N² or c/N. By default the strongest that holds is taken. */
  readonly order?: 'linear' | 2 | 1;
  /** How many earlier rounds the potential may speak of. By default 0 and 1 are tried, and then 2. */
  readonly history?: number;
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
  readonly tried: readonly Trial[];
  readonly notes: readonly string[];
} & (({ readonly status: 'proved' } & Proved) | ({ readonly status: 'none' | 'time-limit' } & Absent<Proved>));

export function choiceOf({ order: given, history }: RateOptions): Choice {
  const order = ORDERS.find((known) => String(known) === String(given));
  if (given !== undefined && !order) throw invalid(`the order must be linear, 1 or 2, not ${describe(given)}`);
  if (history !== undefined && !(Number.isInteger(history) && history >= 0 && history <= MOST_HISTORY))
    throw invalid(`the history must be a whole number from 0 to ${MOST_HISTORY}, not ${history}`);
  return { order, history };
}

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
  private readonly search: RateSearch;
  private readonly source: string;
  private readonly program: Program;
  private readonly notes: readonly string[];
  private isFinished = false;

  constructor(given: ProblemFile, settings?: RateOptions) {
    const file = checkProblemFile(given);
    const { problem: source, set } = file.value;
    const takes = { ...WATCH_OPTIONS, order: SCALAR, history: NUMBER };
    const options = checkOptions('rate', settings, { takes, refuses: NOT_FOR_A_PROBLEM });
    const choice = choiceOf(options.value);
    const watch = new Watch(options.value, 1);
    const { checkpoint } = watch;
    this.source = source;
    this.program = withPlace(source, () => atSmallN(source, set, checkpoint));
    this.notes = [...file.notes, ...options.notes, ...notesOn(this.program, file.value, 'rate', settings, takes)];
    const iterate = (): void => {
      if (watch.tick('search', -Infinity, Infinity)) throw new PepcertError('stopped', 'The search was stopped.');
    };
    const trace = options.value.onTrace && watch.trace;
    this.search = withPlace(source, () => new RateSearch({ source, set }, choice, { checkpoint, iterate, trace }));
  }

  solve(): this {
    unlessStopped(() => {
      withPlace(this.source, () => this.search.prove());
      this.isFinished = true;
    });
    return this;
  }

  /** Each proof is kept as soon as it is checked, so there is nothing more to save. */
  salvage(): void {}

  result(): RateResult {
    const { source, isFinished } = this;
    const { checked, trials: tried } = this.search;
    if (!checked) {
      const advice = isFinished
        ? triedNotes(tried)
        : ['The work was stopped before any rate was proved; allow more time.'];
      return {
        status: isFinished ? 'none' : 'time-limit',
        ...rateStatement(this.program, source),
        tried,
        notes: [...this.notes, ...advice],
      };
    }
    const { proof } = checked;
    const statement = rateStatement(checked.program as Program, source, checked);
    const missed = tried.filter(({ outcome }) => outcome === 'unproved').map(({ order }) => orderText(order));
    return {
      status: 'proved',
      ...formulaOf(proof),
      ...potentialText({ proof, stages: checked.stages as Stages, assumptions: statement.assumptions }),
      history: proof.window.history,
      ...statement,
      tried,
      notes: [
        ...this.notes,
        ...(proof.start.level === '0' && proof.end.offset === '0'
          ? ['The bound is zero. If that is a surprise, run bound, which tells whether anything meets the assumptions.']
          : []),
        ...(missed.length > 0
          ? [`A better rate (${missed[0]}) seems to hold in floating point, but no exact proof came of it.`]
          : []),
        ...(isFinished
          ? []
          : ['The work was stopped early. The theorem holds, but more time may give a better or a shorter one.']),
      ],
      proof,
    };
  }
}

const listed = (items: readonly number[]): string => [...new Set(items)].sort((a, b) => a - b).join(', ');

function triedNotes(tried: readonly Trial[]): string[] {
  const outcomes = {
    none: 'No potential was found',
    unproved: 'No exact proof came of the potential found',
    'too large': 'The program is too large',
  };
  const notes = ORDERS.flatMap((order) =>
    Object.entries(outcomes).flatMap(([outcome, words]) => {
      const own = tried.filter((trial) => trial.order === order && trial.outcome === outcome);
      const [histories, degrees, starts] = (['history', 'degree', 'start'] as const).map((field) =>
        listed(own.map((trial) => trial[field])),
      );
      return own.length === 0
        ? []
        : `${words} for a ${orderText(order)} rate, with history ${histories}, degree ${degrees}, starting at N = ${starts}.`;
    }),
  );
  return [
    ...(notes.length > 0 ? notes : ['The carried number is not seen to grow, so only a linear rate can be sought.']),
    'That does not show that the method diverges: its rate may be of another form, or need another kind of proof.',
  ];
}
