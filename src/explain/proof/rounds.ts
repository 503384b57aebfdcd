// The names for a few rounds of a loop that are run in symbols. What a round or an ending makes has the N of its run as an index.

import { labelOf } from '../../../certificates/theorem/loop/accesses.js';
import type { LoopFile } from '../../../certificates/theorem/loop/file.js';
import type { Stage } from '../../../certificates/theorem/loop/stages.js';
import { type RoundSum, sumsIn } from '../../../certificates/theorem/loop/sums.js';
import type { Event, Trace } from '../../../certificates/theorem/loop/trace.js';
import type { Linear } from '../../../language/algebra/quadratic.js';
import type { Ratio } from '../../../language/algebra/ratio.js';
import { isList, Sum, type Value } from '../../../language/evaluate/values.js';
import { Conjugate } from '../../../language/model/conjugate.js';
import type { Member } from '../../../language/model/member.js';
import type { Statement } from '../../../language/syntax/syntax.js';
import { builtIn, type Formula, indexed, type Name, name, number, substituted } from '../formula.js';
import { sourceOf } from '../source.js';
import { type Label, objectOf, withItems } from '../statement/labels.js';
import type { Restated } from '../statement/restate.js';
import { settersOf } from '../statement/scopes.js';
import { say } from '../theorem.js';
import { keyOf, type Names, type Run } from './names.js';
import { groupedBy } from './rules.js';

type Loop = Extract<Statement, { kind: 'for' }>;
export type Written = Trace['named'][number];

/** An N of a stage's run, or an index of an entry, as a formula. */
export type Time = (N: number) => Formula;

/** What the stages of one proof share, so that a name means the same in each. */
export class Rounds {
  /** The index that stands for N. */
  readonly counter: Name;
  private readonly loop: Loop;
  /** The places in a round or an ending whose points have got a name. */
  private readonly invented = new Map<string, Name>();

  /** `file` is any reading of the same text. `end` is a run that reaches the ending. `state` passes between rounds. */
  constructor(
    readonly restated: Restated,
    private readonly file: LoopFile,
    private readonly end: Trace,
    private readonly state: readonly Written['cell'][],
  ) {
    const { round } = file;
    this.loop = restated.lines.find(({ place }) => place.line === round.place.line) as Loop;
    this.counter = restated.vocabulary.letter([round.loop.name.name, ...'kn'], 'counter');
  }

  /** The names of what the rounds up to that of N = `last` have set. */
  labelsOf(trace: Trace, time: Time, last = Infinity): Label[] {
    const moments = groupedBy(
      trace.named.filter(({ moment }) => !moment || moment.N <= last),
      ({ cell, next, moment }) => `${labelOf(cell)} ${next} ${moment?.N} ${moment?.isEnding}`,
    );
    return moments.flatMap((writes) =>
      writes.flatMap((write, at): Label[] => {
        // The checker sets the state between rounds, perhaps more than once. Each time it is what the round left.
        const formula = this.state.includes(write.cell)
          ? this.nameOf(write, time)
          : this.nameOf(write, time, at, writes.length);
        return formula ? withItems({ formula, value: write.value }) : [];
      }),
    );
  }

  runOf({ forms }: Stage, time: Time): Run {
    const trace = forms.world as Trace;
    const linear = forms.vector.bind(forms);
    const labels = this.labelsOf(trace, time);
    this.nameMembers(trace, labels, time);
    const chosen = (point: Linear<Ratio>): Formula | undefined => {
      const event = trace.events.find(({ x }) => keyOf(linear(x)) === keyOf(point));
      return event && this.nameOfEvent(event, trace, time);
    };
    return { world: trace, list: forms.list, labels, linear, chosen };
  }

  /** Has every name of a vector defined, since the potential may know it by any. */
  useAll(names: Names, value: Linear<Ratio>, time: Time): void {
    const trace = names.run.world as Trace;
    names.useAll(value);
    for (const event of trace.events)
      if (this.invented.has(placeOf(event, trace)) && keyOf(names.run.linear(event.x)) === keyOf(value))
        names.use(this.nameOfEvent(event, trace, time), value);
  }

  /** Value `at` of the `count` that a cell is given in one opening, round or ending. By default the last. */
  nameOf({ cell, next, moment }: Written, time: Time, at = 0, count = 1): Formula | undefined {
    const [{ lines, meaningAfter, mutable, vocabulary }, { loop }] = [this.restated, this];
    const total = sumsIn(this.file).find((sum) => sum.name === cell.name);
    if (total) return indexed(this.letterOf(total), moment ? time(moment.N) : number(this.end.opened));
    const place = lines.indexOf(loop);
    const part = !moment ? lines.slice(0, place) : moment.isEnding ? lines.slice(place + 1) : loop.body;
    const setters = part.filter((line) => settersOf([line]).some((own) => own.name === cell.name));
    const isTold =
      !cell.index &&
      !mutable.has(cell.name) &&
      setters.length === count &&
      setters.every(({ kind }) => kind === 'assign');
    // At a later N, a round gives an entry of the ending another value.
    if ((at < count - 1 && !isTold) || (moment?.isEnding && cell.moving !== undefined)) return undefined;
    const own = meaningAfter(at < count - 1 ? setters[at] : part[part.length - 1], cell.name);
    const indices = cell.index?.map((index, i) => (i === cell.moving ? time(next + index) : number(index))) ?? [];
    const N = moment ? time(moment.N) : number(this.end.opened);
    if (moment?.isEnding) {
      vocabulary.define(
        own,
        say`written with one more index, which is the ${name('N')} at which the loop stops for it`,
      );
      return indexed(substituted(own, new Map([['N', N]])), ...indices, N);
    }
    if (mutable.has(cell.name))
      return indexed(this.inLoop(cell.name, own), ...indices, ...(this.changes(cell) ? [N] : []));
    if (!moment) return indexed(own, ...indices);
    const k = loop.loop.name.name;
    const last = substituted(meaningAfter(loop, k), new Map([['N', N]]));
    return indexed(substituted(own, new Map([[sourceOf(meaningAfter(loop.body[0], k)), last]])), ...indices);
  }

  /** A stage numbers its conjugates, and the functions that its rounds make, otherwise than the real run does. */
  private nameMembers(trace: Trace, all: readonly Label[], time: Time): void {
    const { labels, vocabulary } = this.restated;
    for (const member of trace.members) {
      const label = all.find(({ value }) => objectOf(value) === member)?.formula;
      const event = roundOf(member, trace);
      if (member instanceof Conjugate) labels.apart.set(member, vocabulary.one(label ?? labels.conjugate(member)));
      if (!event?.moment) continue;
      const meaning = say`what line ${`${member.line}`} of the problem file chooses in a round, with the ${name('N')} that the round reaches as its index`;
      const letter = (): Name =>
        vocabulary.define(vocabulary.letter('FGH', `member ${placeOf(event, trace)}`), meaning);
      const own = vocabulary.one(label ?? indexed(letter(), time(event.moment.N)));
      for (const side of member.kind.adjoint === 'other' ? [member, member.adjoint] : [member])
        labels.apart.set(side, own);
    }
  }

  /** The running total of a sum over all rounds. Its index is the N of its run. */
  private letterOf({ name: key, item }: RoundSum): Name {
    const { vocabulary, listOf } = this.restated;
    const letter = vocabulary.letter('STUW', key);
    const meaning = say`${builtIn('sum', { list: listOf(item) })}, for each ${name('N')}`;
    vocabulary.define(indexed(letter, name('N')), meaning, letter);
    return letter;
  }

  private changes(cell: Written['cell']): boolean {
    const isIt = (write: Written): boolean => write.moment?.isEnding === false && labelOf(write.cell) === labelOf(cell);
    return cell.moving === undefined && this.end.named.some(isIt);
  }

  /** A name with several meanings, as the loop leaves it. */
  private inLoop(stem: string, own: Formula): Formula {
    const { vocabulary } = this.restated;
    const meaning = say`${own} as the loop leaves it, with the ${name('N')} of the run as one more index if the rounds change it`;
    return vocabulary.define(vocabulary.letter([sourceOf(own)], `in loop ${stem}`), meaning);
  }

  private nameOfEvent(event: Event, trace: Trace, time: Time): Formula {
    const { vocabulary } = this.restated;
    const key = placeOf(event, trace);
    const index = event.moment ? say`, with the ${name('N')} of its run as its index` : '';
    // A call that follows the opening, and is in no round, is one that the real ending will make.
    const isAnchor = !event.moment && event.call && trace.events.indexOf(event) >= (trace.opening?.events ?? 0);
    const meaning = isAnchor
      ? say`the point, given in the end below, at which ${this.restated.labels.of(event.call.member)} is used after the last round`
      : say`a point of line ${`${event.line}`} of the problem file${index}`;
    this.invented.set(key, vocabulary.define(vocabulary.letter('pqrz', key), meaning));
    return indexed(this.invented.get(key) as Name, ...(event.moment ? [time(event.moment.N)] : []));
  }
}

/** The first call of a function or an operator that a round makes. No name of the opening holds such a one. */
export function roundOf(member: Member, { named, events }: Trace): Event | undefined {
  const holds = (value: Value): boolean =>
    isList(value) ? value.some(holds) : value instanceof Sum && value.terms.has(member);
  if (member instanceof Conjugate || named.some(({ moment, value }) => !moment && holds(value))) return undefined;
  const event = events.find(({ call }) => call?.member.id.replace(' adjoint', '') === member.id);
  return event?.moment && event;
}

/** An event's place in its opening, round or ending, which is the same at every N. */
function placeOf(event: Event, { events }: Trace): string {
  const isBeside = ({ moment }: Event): boolean =>
    moment?.N === event.moment?.N && moment?.isEnding === event.moment?.isEnding;
  return `${event.moment?.isEnding} ${events.filter(isBeside).indexOf(event)}`;
}
