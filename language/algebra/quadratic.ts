// Vectors and scalars of a problem, multiplied out, with coefficients of any kind.

export interface Coefficient<C> {
  readonly isZero: boolean;
  plus(other: C): C;
  times(other: C): C;
}

/** By the numbers of the unknown vectors. No entry is zero. */
export type Linear<C> = Map<number, C>;
/** By "" for the constant, "i" for unknown number i, and "i,j" for the inner product of unknown vectors i ≤ j. */
export type Quadratic<C> = Map<string, C>;

export const productKey = (i: number, j: number): string => (i < j ? `${i},${j}` : `${j},${i}`);

/** The two vectors of an inner product's key, and none for any other key. */
export const vectorsOfKey = (key: string): number[] => (key.includes(',') ? key.split(',').map(Number) : []);

export function addEntry<Key, C extends Coefficient<C>>(sum: Map<Key, C>, key: Key, amount: C): void {
  const total = sum.get(key)?.plus(amount) ?? amount;
  if (total.isZero) sum.delete(key);
  else sum.set(key, total);
}

/** Adds factor·other to `sum`, and returns that. */
export function addTo<Key, C extends Coefficient<C>>(
  sum: Map<Key, C>,
  other: Iterable<readonly [Key, C]>,
  factor: C,
): Map<Key, C> {
  for (const [key, entry] of other) addEntry(sum, key, entry.times(factor));
  return sum;
}

export function inner<C extends Coefficient<C>>(u: Linear<C>, v: Linear<C>): Quadratic<C> {
  const sum: Quadratic<C> = new Map();
  for (const [i, a] of u) for (const [j, b] of v) addEntry(sum, productKey(i, j), a.times(b));
  return sum;
}

/** The same form with each coefficient changed, and without those that become zero. */
export function mapEntries<Key, C, D extends Coefficient<D>>(
  form: Iterable<readonly [Key, C]>,
  change: (entry: C) => D,
): Map<Key, D> {
  const result = new Map<Key, D>();
  for (const [key, entry] of form) addEntry(result, key, change(entry));
  return result;
}
