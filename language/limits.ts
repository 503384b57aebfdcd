import { LanguageError } from './errors.js';

/** What a problem file may ask for, whoever wrote it. Each is far above what a method in a paper needs. */
export const LIMITS = {
  characters: 1_000_000,
  /** Brackets and blocks inside one another, and calls inside one another. */
  depth: 100,
  /** Operations, each weighted by the size of its numbers. */
  work: 60_000_000,
  /** Of one number, and of the coefficients of a vector. */
  digits: 10_000,
  vectorDigits: 60_000,
  /** Items of a list or a range, and terms of a scalar. */
  items: 100_000,
  /** Calls of one function or operator at different points. */
  samples: 700,
  /** Vectors and numbers that are left open. */
  unknowns: 5000,
  basis: 1200,
  conditions: 600_000,
  /** Symbols, roots, powers and carried numbers in one case of a theorem. */
  indeterminates: 60,
  /** Of the formula that names one of them. */
  rootCharacters: 4000,
  /** Of a rational function: its degree in one indeterminate, and its terms. */
  degree: 100,
  terms: 5000,
  /** Of what is computed on the way to one. */
  polynomialDegree: 400,
  productTerms: 2_000_000,
  divisorDigits: 200_000,
} as const;

export const beyond = (what: string, limit: number, remedy = 'take a smaller problem'): LanguageError =>
  new LanguageError('limit', `this needs more than the limit of ${limit} ${what}; ${remedy}`);

/** Counts the work of one evaluation. */
export class Meter {
  private used = 0;

  /** `checkpoint` is called now and then, and may throw to end the evaluation. */
  constructor(
    private readonly checkpoint?: () => void,
    private readonly most: number = LIMITS.work,
  ) {}

  charge(amount: number): void {
    if ((this.used + amount) >>> 16 !== this.used >>> 16) this.checkpoint?.();
    this.used += amount;
    if (this.used > this.most) throw beyond('steps of evaluation', LIMITS.work, 'look for a loop that runs too long');
  }
}
