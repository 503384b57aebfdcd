// What each name would hold by Julia's rules of scope. It decides no value: it only shows where a note is due.
import { Vector } from '../model/vector.js';
import { Num } from '../numbers/number.js';
import type { Value } from './values.js';

/** In Julia each pass of a loop has names of its own, and a function shares the local names around it. */
export class JuliaScope {
  readonly names = new Map<string, Value>();
  private readonly isInCall: boolean;

  constructor(
    private readonly outer?: JuliaScope,
    isCall = false,
  ) {
    this.isInCall = isCall || (outer?.isInCall ?? false);
  }

  assign(name: string, value: Value): void {
    const owner = this.ownerOf(name);
    (owner && (owner.outer || !this.isInCall) ? owner : this).names.set(name, value);
  }

  /** Whether the name belongs to a loop or a call. */
  isLocal(name: string): boolean {
    return this.ownerOf(name)?.outer !== undefined;
  }

  /** A name that Julia would not know has one reading only. */
  disagrees(name: string, value: Value): boolean {
    return !areSame(this.ownerOf(name)?.names.get(name) ?? value, value);
  }

  private ownerOf(name: string): JuliaScope | undefined {
    return this.names.has(name) ? this : this.outer?.ownerOf(name);
  }
}

export const areSame = (a: Value, b: Value): boolean =>
  a === b ||
  (a instanceof Num &&
    b instanceof Num &&
    (a.isSymbolic || b.isSymbolic ? a.minus(b).isPlainZero : a.exact.minus(b.exact).isZero)) ||
  (a instanceof Vector && b instanceof Vector && a.equals(b));
