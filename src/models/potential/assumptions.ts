// The hidden assumptions of a theorem for every N. What an ending assumes holds at N alone, so it excuses no call of a
// round, and none of a term of a min over all rounds.

import { Accesses } from '../../../certificates/theorem/loop/accesses.js';
import type { LoopFile } from '../../../certificates/theorem/loop/file.js';
import type { Forms } from '../../../certificates/theorem/loop/forms.js';
import type { Induction, StageRun } from '../../../certificates/theorem/loop/stages.js';
import { type Event, Trace } from '../../../certificates/theorem/loop/trace.js';
import { RateForms } from '../../../certificates/theorem/rate/forms.js';
import type { Stages } from '../../../certificates/theorem/rate/stages.js';
import { rateStage } from '../../../certificates/theorem/rate/stages.js';
import type { Linear } from '../../../language/algebra/quadratic.js';
import { addTo } from '../../../language/algebra/quadratic.js';
import { Ratio } from '../../../language/algebra/ratio.js';
import { Evaluator } from '../../../language/evaluate/evaluate.js';
import type { Scope } from '../../../language/evaluate/scope.js';
import type { Value } from '../../../language/evaluate/values.js';
import { Meter } from '../../../language/limits.js';
import { type Assumption, distinct, stepAssumptions } from '../../../language/model/program.js';
import { World } from '../../../language/model/world.js';
import type { Num } from '../../../language/numbers/number.js';
import { Rounder } from '../../../language/numbers/rounder.js';
import type { Statement } from '../../../language/syntax/syntax.js';

/** Rounds past the start. The earlier ones are looked at as they are, and the last of these stands for all that follow. */
export const ROUNDS = 2;

/** A loop that a proof has read, and the means to run it again with that proof's kind of numbers. */
export interface Rerun {
  readonly file: LoopFile;
  readonly at: number;
  readonly stages: Induction;
  /** The functions and the parameters of the run with this N. */
  numbersAt(N: number): { rounder: Rounder; set: ReadonlyMap<string, string | Num> };
  /** A step that `ROUNDS` rounds may follow. */
  step(): { stage: StageRun; forms: () => Forms };
}

/** It passes over each `assume` from the statement `first` on. */
class AssumeSkipper extends Evaluator {
  private isSkipping = false;

  constructor(
    rounder: Rounder,
    set: ReadonlyMap<string, string | Num>,
    private readonly first?: Statement,
  ) {
    super(new World(new Meter(), rounder), set);
  }

  protected override execute(statement: Statement, scope: Scope): Value | undefined {
    this.isSkipping ||= statement === this.first;
    return this.isSkipping && statement.kind === 'assume' ? undefined : super.execute(statement, scope);
  }
}

function assumptionsAt({ file, numbersAt }: Rerun, N: number, isSkipping: boolean): readonly Assumption[] {
  const { opening, round, ending } = file;
  const numbers = numbersAt(N);
  const run = new AssumeSkipper(numbers.rounder, numbers.set, isSkipping ? ending[0] : undefined);
  return run.run([...opening, round, ...ending]).assumptions;
}

/** The calls of the start, of the last round and of the ending that nothing shows to be within their domain at every N. */
function doubtfulCalls({ step, stages }: Rerun, termLine?: number): Event[] {
  const passed = (): ReturnType<Rerun['step']> => {
    const made = step();
    for (let count = 0; count < ROUNDS; count++) made.stage.advance();
    return made;
  };
  const doubtful = (forms: Forms, isAsked: (event: Event) => boolean): Event[] => {
    const { events } = forms.world as Trace;
    const isSame = (a: Linear<Ratio>, b: Linear<Ratio>): boolean => addTo(a, b, Ratio.of(-1)).size === 0;
    const isKnown = ({ call, x }: Event, at: number): boolean =>
      events.some(
        (other, i) =>
          other.call !== undefined &&
          other.call.member === call?.member &&
          (i < at || other.call.sample.isPlaced) &&
          isSame(forms.vector(other.x), forms.vector(x)),
      );
    return events.filter(
      (event, at) => isAsked(event) && event.call?.member.kind.hasRestrictedDomain && !isKnown(event, at),
    );
  };

  const rounds = passed();
  const { moment: last, opening } = rounds.stage.run.trace;
  // A point that is the same for every N shows in the early rounds.
  const ofRounds = doubtful(
    rounds.forms(),
    ({ moment, x }) => moment === last && (x.isSymbolic || x.newest >= (opening?.vectors ?? 0)),
  );
  // The opening and the first rounds are run for a few N, which says nothing of a point that moves with N.
  const { forms: first } = stages.start;
  const movesWithN = ({ x, moment }: Event): boolean =>
    !moment?.isEnding &&
    [...first.vector(x).values()].some(({ indeterminates }) => indeterminates.some(({ name }) => /\bN\b/.test(name)));
  const ofStart = doubtful(first, movesWithN);
  const whole = passed();
  const { events } = whole.stage.run.trace;
  const { unknowns } = whole.stage.run.trace;
  const called = events.map(({ x }) => unknowns.resolve(x));
  const open = unknowns.basis;
  whole.stage.run.ending(false);
  const isEquated = open.some((unknown) => !unknowns.basis.includes(unknown));
  const isTerm = ({ line, moment }: Event): boolean => line === termLine && moment?.isEnding === true;
  // A term is safe at a point that it made itself, or at which a round called, if no equation can have moved it there.
  const isSafe = ({ x, call }: Event): boolean =>
    events.some((other, i) =>
      i < called.length
        ? other.call?.member === call?.member && !isEquated && called[i].equals(x)
        : isTerm(other) && !other.call && other.x.equals(x) && call?.sample.isPlaced,
    );
  const ofTerms = events.filter(
    (event) => isTerm(event) && event.call?.member.kind.hasRestrictedDomain && !isSafe(event),
  );
  return [
    ...ofStart,
    ...ofRounds,
    ...ofTerms,
    ...doubtful(whole.forms(), (event) => event.moment?.isEnding === true && !isTerm(event)),
  ];
}

export function forEveryN({ call, line }: Event): Assumption {
  const { label, kind } = (call as NonNullable<Event['call']>).member;
  const domain = kind.isIndicator ? label : `the domain of ${kind.isFunction ? 'the subdifferential of ' : ''}${label}`;
  return { kind: 'domain', line, text: `for every N, each point at which this line calls ${label} lies in ${domain}` };
}

export function loopAssumptions(rerun: Rerun, from: number): Assumption[] {
  const { file, at, stages } = rerun;
  const { end } = stages;
  const isMin = end.forms.world.unknowns.numbers[end.objective.values.newest]?.id === 'least';
  const termLine = isMin ? file.ending.find(({ kind }) => kind === 'maximize')?.place.line : undefined;
  const { line: next, column } = file.ending[0].place;
  const isOfLoop = ({ line }: Assumption): boolean => line < next || (line === next && column > 1) || line === termLine;
  const restricted = Math.max(
    ...[stages.step, end].map(({ forms }) => forms.world.members.filter(({ kind }) => kind.hasRestrictedDomain).length),
  );
  const general = restricted > 0 ? doubtfulCalls(rerun, termLine).map(forEveryN) : [];
  const particular = [
    ...[at, at + 1].flatMap((N) => (N < from ? [] : assumptionsAt(rerun, N, false))),
    ...assumptionsAt(rerun, at + ROUNDS, false),
    ...assumptionsAt(rerun, at + ROUNDS, true).filter(isOfLoop),
  ];
  // With one function that can be infinite, a line's general assumption says all that its particular ones do.
  const isSaid = ({ kind, line }: Assumption): boolean =>
    restricted === 1 && (kind === 'domain' || kind === 'value') && general.some((other) => other.line === line);
  const all = [
    ...particular.filter((found) => !isSaid(found)),
    ...general,
    ...stepAssumptions(stages.step.forms.world),
    ...stepAssumptions(end.forms.world),
  ];
  return distinct(all).sort((a, b) => a.line - b.line);
}

/** Those of a proof of version 3. */
export function assumptionsOf(stages: Stages, from: number): Assumption[] {
  const { file, plan } = stages;
  const numbersAt: Rerun['numbersAt'] = (N) => ({
    rounder: new Rounder(new Meter()),
    set: new Map([...file.set, ['N', String(N)]]),
  });
  const step: Rerun['step'] = () => {
    const meter = new Meter();
    const stage = rateStage(file, plan, new Trace(meter, new Rounder(meter)), new Accesses());
    return { stage, forms: () => new RateForms(stage.numbers) };
  };
  return loopAssumptions({ file, at: plan.at, stages, numbersAt, step }, from);
}
