// What the rounds and the ending read and write. A symbolic round is the real one only if each value that it reads was
// written before, or is in the state, or is the opening's and is never replaced.

import { fault, LanguageError, type Place } from '../../../language/errors.js';
import type { Statement } from '../../../language/syntax/syntax.js';
import type { Cell } from './parts.js';

/** A moving entry is written with the counter of the coming round, as in x[k-1]. */
export const labelOf = ({ name, index, moving }: Cell): string =>
  index
    ? `${name}[${index.map((at, i) => (i !== moving ? at : at === 0 ? 'k' : at > 0 ? `k+${at}` : `k${at}`)).join(', ')}]`
    : name;

/** A value passes from one round to the next, and the window's state does not list it. */
export class MissingState extends LanguageError {
  constructor(readonly cell: Cell) {
    super('invalid', `${labelOf(cell)} has no value that is known at every round`);
  }
}

/** `term` is a read by a term of the `min` over all rounds. */
type Use = 'read' | 'term' | 'write' | 'write in the ending';

/** A read by a running total, when the counter of the coming round was `next`. */
export interface Summand {
  readonly cell: Cell;
  readonly next: number;
  readonly place?: Place;
}

export const replaced = ({ cell, place }: Summand): LanguageError =>
  fault(
    `this sum over all rounds reads ${labelOf(cell)}, which may be set after the round of its term; use names that are set before the loop alone, and entries such as x[k] that are set once`,
    place,
  );

export class Accesses {
  /** By the symbolic rounds and their endings. */
  readonly writes: { readonly cell: Cell; readonly isRound: boolean }[] = [];
  private readonly fixed = new Set<string>();
  private readonly written = new Set<string>();
  private readonly entries = new Map<string, { cell: Cell; use: Use; place?: Place }[]>();
  private opening?: string;
  private reached?: readonly Statement[];

  /** It was read with the value that the opening gave it. */
  readFixed(cell: Cell): void {
    if (this.written.has(labelOf(cell))) throw new MissingState(cell);
    this.fixed.add(labelOf(cell));
  }

  writeInRound(cell: Cell): void {
    if (this.fixed.has(labelOf(cell))) throw new MissingState(cell);
    this.written.add(labelOf(cell));
  }

  /** A run that knows more signs may see that two points are one, and then number its samples differently. */
  openWith(opening: string): void {
    if (opening !== (this.opening ?? opening))
      throw fault('the opening does not make the same samples in each stage; give them all the facts that it needs');
    this.opening = opening;
  }

  /** A rehearsed term of a min is one of the real ending's only if both reach the same definitions and `maximize`. */
  reachInEnding(statements: readonly Statement[]): void {
    const earlier = this.reached ?? statements;
    const odd = earlier.find((one, at) => one !== statements[at]) ?? statements[earlier.length];
    if (odd)
      throw fault('the ending must reach this statement for every N, or for none; take it out of its if', odd.place);
    this.reached = statements;
  }

  useEntry(cell: Cell, use: Use, place?: Place): void {
    if (!this.entries.has(cell.name)) this.entries.set(cell.name, []);
    this.entries.get(cell.name)?.push({ cell, use, place });
  }

  /** A term is the real ending's if nothing that it read is written later. Rounds may write entries that lie further on. */
  checkSummands(summands: readonly Summand[]): void {
    const failed = summands.find(({ cell: read, next }) =>
      this.writes.some(({ cell: { name, index, moving }, isRound }) => {
        if (name !== read.name) return false;
        if (!isRound || !index || moving === undefined || (read.moving ?? moving) !== moving) return true;
        return !((read.index?.[moving] ?? NaN) - (read.moving === undefined ? next : 0) < index[moving]);
      }),
    );
    if (failed) throw replaced(failed);
  }

  /** Two entries that are written differently must be different at every round. `first` is the loop's first counter. */
  checkEntries(first: number): void {
    for (const [name, uses] of this.entries) {
      const position = uses.find(({ cell }) => cell.moving !== undefined)?.cell.moving;
      const indexOf = (cell: Cell): number => cell.index?.[position ?? 0] ?? NaN;
      const lowest = uses.reduce(
        (least, { cell, use }) => (use.startsWith('write') ? Math.min(least, indexOf(cell)) : least),
        Infinity,
      );
      const isWrittenLate = uses.some(({ use }) => use === 'write in the ending');
      for (const { cell, use, place } of uses) {
        if (use === 'term' && (isWrittenLate || (cell.moving !== undefined && !(indexOf(cell) < lowest))))
          throw fault(
            `an entry of ${name} in this min may be replaced later; give the later value another name`,
            place,
          );
        if (position === undefined || cell.moving === position) continue;
        if (cell.moving !== undefined || use.startsWith('write') || !(indexOf(cell) < first + lowest))
          throw fault(
            `at some round ${labelOf(cell)} may be an entry that the loop also reaches by its counter; give that value a name of its own before the loop`,
            place ?? uses.find((other) => other.place && labelOf(other.cell) === labelOf(cell))?.place,
          );
      }
    }
  }
}
