// The user's own names for things, so that results can speak in them.

import type { Member } from '../model/member.js';
import { Partition } from '../model/partition.js';
import type { Naming } from '../model/program.js';
import type { Unknowns } from '../model/unknowns.js';
import { Vector } from '../model/vector.js';
import { isList, Sum, type Value } from './values.js';

/** More names than this add nothing that a person would read. */
const MOST_NAMES = 20_000;

export class Names implements Naming {
  /** What each name holds now. */
  private readonly current = new Map<string, Vector>();
  /** What a plain name held on each pass of a loop or on each line, as in `y (k = 2)`. */
  private readonly passing = new Map<string, Vector>();
  private readonly members = new Map<string, Member>();
  private readonly lengths = new Map<string, number>();
  private readonly changed = new Set<string>();

  record(name: string, value: Value, counters: readonly string[], isItem = false): void {
    if (this.current.size + this.passing.size > MOST_NAMES) return;
    this.members.delete(name);
    const items = isList(value) && !isItem ? value : [];
    // What a longer list held under this name is gone.
    for (let at = 0; at < Math.max(items.length, this.lengths.get(name) ?? 0); at++)
      this.record(`${name}[${at + 1}]`, items[at] ?? false, [], true);
    if (items.length > 0) this.lengths.set(name, items.length);
    if (value instanceof Vector) {
      if (this.current.has(name) && !name.includes('[')) this.changed.add(name);
      this.current.set(name, value);
      if (counters.length > 0) this.passing.set(`${name} (${counters.join(', ')})`, value);
      return;
    }
    this.current.delete(name);
    if (value instanceof Partition) value.name ??= name;
    if (value instanceof Sum && value.terms.size === 1)
      for (const [member, weight] of value.terms) {
        if (weight.isSymbolic || weight.exact.numerator !== weight.exact.denominator) continue;
        member.name ??= name;
        this.members.set(name, member);
      }
  }

  /** Results use only names that still mean the same function at the end of the file. */
  rename(members: readonly Member[]): void {
    for (const member of members) member.name = undefined;
    for (const [name, member] of this.members) member.name ??= name;
  }

  /** Each name that holds a vector at the end. */
  get final(): ReadonlyMap<string, Vector> {
    return this.current;
  }

  /** Finds the steadiest name that a vector has had. */
  finder(unknowns: Unknowns): (vector: Vector) => string | undefined {
    const steady = [...this.current].filter(([name]) => !this.changed.has(name));
    let all: [string, Vector][] | undefined;
    const found = new Map<Vector, string | undefined>();
    return (vector) => {
      if (found.has(vector)) return found.get(vector);
      all ??= [...steady, ...this.passing].map(([name, value]) => [name, unknowns.resolve(value)]);
      const wanted = unknowns.resolve(vector);
      const name = all.find(([, value]) => value.equals(wanted))?.[0] ?? (wanted.isZero ? '0' : undefined);
      found.set(vector, name);
      return name;
    };
  }
}
