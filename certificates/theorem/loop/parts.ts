// The parts that proofs of versions 3 and 4 have in common, as stored. Every formula is text in the problem language.

/** A place that holds a value: a name, or an entry of an indexed name. */
export interface Cell {
  readonly name: string;
  readonly index?: readonly number[];
  /** The position in `index`, from 0, that is counted from the counter of the coming round. */
  readonly moving?: number;
}

export type Shape = 'vector' | 'scalar' | 'number' | readonly Shape[];

/** What the potential for N = n is a function of. */
export interface Window {
  /** What the last `history` rounds start from. */
  readonly state: readonly (Cell & { readonly shape: Shape })[];
  readonly history: number;
  /** Whether the calls of the ending belong to it too. */
  readonly ending: boolean;
}

/** coefficient·1, coefficient·value or coefficient·⟨vector, vector⟩, by the number of slots. */
export interface Term {
  readonly slots: readonly string[];
  readonly coefficient: string;
}

/** The multiplier weight·Rᵀ·gram·R of a matrix condition. Each row of R has a formula for some of the matrix's rows. */
export interface MatrixMultiplier {
  readonly condition: string;
  readonly weight: string;
  readonly rows: readonly Readonly<Record<string, string>>[];
  readonly gram: readonly (readonly string[])[];
}

/** Multipliers, as formulas, by which a claim is a sum of conditions. */
export interface Identity {
  readonly multipliers: readonly { readonly condition: string; readonly value: string }[];
  readonly matrices: readonly MatrixMultiplier[];
}
