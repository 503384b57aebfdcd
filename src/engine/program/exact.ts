// A question in fractions: maximise a formula, subject to conditions on a Gram matrix and some free numbers.
import type { Rational } from '../../../language/numbers/rational.js';
import type { Id, Span } from '../model.js';

export type Weights = readonly (readonly [slot: number, weight: Rational])[];

/** constant + Σ weight·value + Σ weight·⟨u, v⟩. Many formulas share one. */
export interface Form {
  readonly constant: Rational;
  readonly values: Weights;
  readonly products: readonly { readonly weight: Rational; readonly u: Weights; readonly v: Weights }[];
}

/** The same form with each term negated, and this constant. */
export const negatedTerms = ({ values, products }: Form, constant: Rational): Form => ({
  constant,
  values: values.map(([slot, weight]) => [slot, weight.negated()]),
  products: products.map((product) => ({ ...product, weight: product.weight.negated() })),
});

/** A form with its slots filled: by places in the program's vectors, and by unknown numbers. */
export interface Formula {
  readonly form: Form;
  readonly vectors: readonly number[];
  readonly values: readonly number[];
}

/** Σ (numerator/denominator)·(basis vector) */
export interface ExactVector {
  readonly numerators: ReadonlyMap<number, bigint>;
  readonly denominator: bigint;
}

/** The conditions are numbered by their places. The entries of the matrices follow, row by row. */
export interface ExactProgram {
  /** The numbers by which vectors refer to the basis. */
  readonly basis: readonly number[];
  readonly vectors: readonly ExactVector[];
  readonly objective: Formula;
  /** Each is ≥ 0, or zero. */
  readonly conditions: readonly (Formula & { readonly isEquality: boolean })[];
  /** Lower triangles of matrices that are positive semidefinite. */
  readonly matrices: readonly { readonly rows: readonly (readonly Formula[])[] }[];
}

/** What a program's author knows of it. Without these it is solved whole, in the units that it has. */
export interface ProgramHints {
  span?(id: Id): Span;
  /** Whether an earlier condition says the same. */
  isRepeat?(id: Id): boolean;
  /** Conditions of one kind come from one rule. */
  kindOf?(id: Id): string;
  /** Unknowns of one group tend to be of one size. */
  groupOfVector?(unknown: number): string;
  groupOfNumber?(unknown: number): string;
}

/** Values for the unknowns. Those that are not listed are zero. */
export interface ExactInstance {
  readonly basis: readonly number[];
  /** The lower triangle of their inner products. */
  readonly gram: readonly (readonly Rational[])[];
  readonly numbers: ReadonlyMap<number, Rational>;
}

/** Each writes one half of a proof, and returns it only if an exact check accepts it. */
export interface Checker<Upper, Lower> {
  /** The multiplier of an entry off a matrix's diagonal is twice that entry of the matrix multiplier. */
  upper(multipliers: ReadonlyMap<Id, Rational>, bound: Rational, checkpoint?: () => void): Upper | undefined;
  lower(instance: ExactInstance, checkpoint?: () => void): Lower | undefined;
}
