// The file's own names, with a hook on each read and write of a plain one.
import { Indexed, Scope } from '../../../language/evaluate/scope.js';
import type { Value } from '../../../language/evaluate/values.js';

export class Store extends Scope {
  constructor(
    private readonly onRead: (name: string) => void,
    private readonly onWrite: (name: string, value: Value) => void,
  ) {
    super();
  }

  override read(name: string): Value | Indexed | undefined {
    if (!(this.own(name) instanceof Indexed)) this.onRead(name);
    return super.read(name);
  }

  override bind(name: string, value: Value): void {
    super.bind(name, value);
    this.onWrite(name, value);
  }

  override assign(name: string, value: Value): void {
    super.assign(name, value);
    this.onWrite(name, value);
  }

  /** The next two go past the hooks. */
  get(name: string, key?: string): Value | undefined {
    const own = this.own(name);
    if (own instanceof Indexed) return key === undefined ? undefined : own.entries.get(key);
    return key === undefined ? own : undefined;
  }

  put(name: string, key: string | undefined, value: Value): void {
    if (key !== undefined) this.assignAt(name, key, value);
    else this.names.set(name, value);
  }

  /** Runs `work`, and then gives every name and entry the value that it had before. */
  aside(work: () => void): void {
    const names = [...this.names];
    const families = names.flatMap(([, own]) => (own instanceof Indexed ? [[own, [...own.entries]] as const] : []));
    work();
    refill(this.names, names);
    for (const [family, entries] of families) refill(family.entries, entries);
  }
}

function refill<Item>(map: Map<string, Item>, entries: readonly (readonly [string, Item])[]): void {
  map.clear();
  for (const [key, item] of entries) map.set(key, item);
}
