// A world that records the points made and the oracles called, and in which an ending can be rehearsed.

import { fault, LanguageError } from '../../../language/errors.js';
import type { Value } from '../../../language/evaluate/values.js';
import type { Requirement } from '../../../language/model/context.js';
import type { Member, Sample } from '../../../language/model/member.js';
import type { Scalar } from '../../../language/model/scalar.js';
import type { Vector } from '../../../language/model/vector.js';
import { World } from '../../../language/model/world.js';
import type { Cell } from './parts.js';

/** The N whose last round, or whose ending, is being run. Only the telling of a proof uses it. */
export interface Moment {
  readonly N: number;
  readonly isEnding: boolean;
}

/** A new point, or a call at one. */
export interface Event {
  readonly x: Vector;
  readonly line: number;
  readonly moment?: Moment;
  readonly call?: { readonly member: Member; readonly sample: Sample; readonly takesG: boolean };
  /** Made by a rehearsal, so the real run may never make it. */
  readonly isRehearsed: boolean;
  /** Known to be possible all the same. */
  readonly isSure: boolean;
}

/** The ending cannot be run before the loop is over, so a window must do without it. */
export class NoRehearsal extends LanguageError {
  constructor(line: number) {
    super(
      'invalid',
      'this step or call of the ending may not be possible at every earlier round; make it in the loop',
      {
        line,
        column: 1,
        length: 1,
      },
    );
  }
}

export class Trace extends World {
  readonly events: Event[] = [];
  /** Each value that a name was given, with a moving index counted from `next`. The opening's have no moment. */
  readonly named: { readonly cell: Cell; readonly value: Value; readonly next: number; readonly moment?: Moment }[] =
    [];
  moment?: Moment;
  /** The ending is being run as if the loop stopped here. What it assumes holds at N alone, so that is left out. */
  isRehearsal = false;
  /** Within a step that always has a result, or a term that the real ending evaluates for every round. */
  isSure = false;
  /** How many of each the opening made, once it is over. */
  opening?: { readonly vectors: number; readonly events: number; readonly requirements: number };
  /** Whether a round may make a function or an operator. None can pass to the next, since no state can hold it. */
  takesNewClasses = false;
  /** The N at which the loop has no round. */
  opened = 0;

  override onCall = (member: Member, x: Vector, sample: Sample, takesG: boolean): void => {
    const { isSharp, hasRestrictedDomain } = member.kind;
    // A call on the conjugate of 0 is an equation on its point, which would then pass for a real one.
    if (this.isRehearsal && !this.isSure && !this.unknowns.resolve(x).cleared().equals(x))
      throw new NoRehearsal(this.line);
    this.record(x, this.isSure || (isSharp && !hasRestrictedDomain), { member, sample, takesG });
  };

  override point(): Vector {
    if (this.isRehearsal && !this.isSure) throw new NoRehearsal(this.line);
    const x = super.point();
    this.record(x, true);
    return x;
  }

  override noise(variance?: Scalar): Vector {
    if (this.isRehearsal) throw new NoRehearsal(this.line);
    if (this.unknowns.now === Infinity)
      throw fault('a term of a sum over all rounds cannot draw a noise; draw it in the loop, as an entry such as e[k]');
    const e = super.noise(variance);
    this.record(e, true);
    return e;
  }

  override nextId(word: string): string {
    const isAllowed = word === 'class' && this.takesNewClasses && this.moment?.isEnding === false;
    if (this.opening && (word === 'class' || word === 'partition') && !isAllowed)
      throw fault(
        `this ${word === 'class' ? 'function or operator' : word} must be the same for every round and every N; make it before the loop`,
      );
    return super.nextId(word);
  }

  override impose(word: string, relation: Requirement['relation'], rows: Requirement['rows']): void {
    if (!this.isRehearsal || this.isSure) super.impose(word, relation, rows);
  }

  override equate(zero: Vector): void {
    if (!this.isRehearsal) super.equate(zero);
  }

  surely<T>(work: () => T): T {
    const earlier = this.isSure;
    this.isSure = true;
    const result = work();
    this.isSure = earlier;
    return result;
  }

  /** Whether the opening or a round has made this call too. */
  isReal({ x, call }: Event): boolean {
    const point = this.unknowns.resolve(x);
    return this.events.some(
      (other) =>
        !other.isRehearsed && other.call?.member === call?.member && this.unknowns.resolve(other.x).isSame(point),
    );
  }

  private record(x: Vector, isSure: boolean, call?: Event['call']): void {
    this.events.push({ x, line: this.line, moment: this.moment, call, isRehearsed: this.isRehearsal, isSure });
  }
}
