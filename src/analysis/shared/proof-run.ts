import { checkWithCheckpoint, type ProofCheck } from '../../../certificates/check-proof.js';
import type { Checkpoint } from '../../../certificates/shared/check.js';
import { Rational, toText } from '../../../language/numbers/rational.js';
import { isRecord } from '../../arguments.js';
import type { Half } from '../../engine/findings.js';
import { OPTIMAL_GAP } from '../../engine/settings.js';
import type { Solution } from '../../engine/solution.js';
import type { Absent } from './status.js';
import type { Watch } from './watch.js';

/** What `simple` achieved. */
export interface Simplicity {
  /** How many of the classes' conditions the proof uses. */
  readonly inequalities: number;
  /** Whether the two halves are the same number. */
  readonly exact: boolean;
  /** How much weaker the bound is than the numerical one, relative to it. */
  readonly cost: number;
}

/** A proof that the exact checker has accepted, and what it shows. */
export interface Shown<Proof> {
  readonly proof: Proof;
  /** The proof's bounds in the statement's units, rounded outwards. One is absent if its half is. */
  readonly upper?: number;
  readonly lower?: number;
  /** Present if a half is shown only for the problem with its irrational numbers rounded. */
  readonly onlyAsRounded?: ProofCheck['onlyAsRounded'];
  /** Present if a simple proof was asked for and found. */
  readonly simple?: Simplicity;
}

/** The notes say why a proof or one of its halves is missing. */
export type ProofResult<Statement, Proved> = Statement & { readonly notes: readonly string[] } & (
    | ({ readonly status: 'proved' } & Proved)
    | ({ readonly status: 'unproved' } & Absent<Proved>)
  );

type Written<T> = T extends Rational ? string : { [Key in keyof T]: Written<T[Key]> };

/** A part of a proof as a file stores it, with each fraction as text. */
export function written<T>(part: T): Written<T> {
  const write = (value: unknown): unknown => {
    if (value instanceof Rational) return toText(value);
    if (Array.isArray(value)) return value.map(write);
    return isRecord(value) ? Object.fromEntries(Object.entries(value).map(([key, own]) => [key, write(own)])) : value;
  };
  return write(part) as Written<T>;
}

const STOPPED = 'the work was stopped first';

/**
 * The making of a proof from a solved run. Each format says how it is written. The result is valid at any moment, so it
 * can be read after an interruption.
 */
export abstract class ProofRun<Upper extends Half, Lower extends Half, Statement, Proved extends Shown<unknown>> {
  result: ProofResult<Statement, Proved>;

  /** A proof of the relaxed bound has no `solution`, and no lower half. */
  constructor(
    private readonly statement: Statement,
    private readonly watch: Watch,
    private readonly solution?: Solution<Upper, Lower>,
  ) {
    this.result = this.unproved(STOPPED);
  }

  /** Goes on with the search until the exact halves meet. */
  protected abstract solve(): void;
  protected abstract write(upper?: Upper, lower?: Lower): Proved;
  /** Why a half is missing, if the work ran to its end. */
  protected abstract whyNo(side: 'upper' | 'lower'): string;

  protected upperHalf(_checkpoint: Checkpoint): Upper | undefined {
    return this.solution?.upperHalf;
  }

  prove(): this {
    const { solution } = this;
    this.solve();
    if (solution?.verdict) this.result = this.unproved(`the problem is ${solution.verdict}`);
    else
      this.watch.finishes((checkpoint) => {
        this.result = this.checked(this.upperHalf(checkpoint), solution?.lowerHalf, checkpoint);
        const isOpen = solution?.upperHalf && solution.lowerHalf && solution.gapOf(solution.checked) > OPTIMAL_GAP;
        if (isOpen && this.result.proof)
          this.addNote(
            `The two halves of the proof do not meet: ${this.unlessStopped('nothing closer survived rounding')}.`,
          );
      });
    return this;
  }

  /** Makes these halves the result, and says whether the checker accepted them in time. They need not meet. */
  adopt(upper: Upper, lower: Lower | undefined, simple: Simplicity, note: string): boolean {
    const ordinary = this.result;
    this.watch.finishes((checkpoint) => {
      const result = this.checked(upper, lower, checkpoint);
      if (result.status === 'proved') this.result = { ...result, simple, notes: [...result.notes, note] };
    });
    return this.result !== ordinary;
  }

  addNote(note: string): void {
    this.result = { ...this.result, notes: [...this.result.notes, note] };
  }

  /** The proof with these halves, once the checker has read it afresh. */
  private checked(
    upper: Upper | undefined,
    lower: Lower | undefined,
    checkpoint: Checkpoint,
  ): ProofResult<Statement, Proved> {
    if (!upper && !lower) return this.unproved(this.unlessStopped(this.whyNo('upper')));
    const proved = this.write(upper, lower);
    const { checks, onlyAsRounded } = checkWithCheckpoint(proved.proof, checkpoint);
    const failed = checks.find(({ passed }) => !passed);
    if (failed) return this.unproved(`the checker rejected it (${failed.name}: ${failed.detail})`);
    const missing = upper ? this.solution && !lower && 'lower' : 'upper';
    const notes = missing ? [`The proof has no ${missing} half: ${this.unlessStopped(this.whyNo(missing))}.`] : [];
    return { status: 'proved', ...this.statement, ...proved, ...(onlyAsRounded && { onlyAsRounded }), notes };
  }

  private unlessStopped(reason: string): string {
    return this.watch.isOver || this.solution?.wasStopped ? STOPPED : reason;
  }

  private unproved(reason: string): ProofResult<Statement, Proved> {
    const absent: Absent<Proved> = {};
    return { status: 'unproved' as const, ...this.statement, ...absent, notes: [`There is no proof: ${reason}.`] };
  }
}
