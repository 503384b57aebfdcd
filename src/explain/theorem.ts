// A checked proof as plain data. Each format of proof yields one Theorem, and each writer reads nothing else.
import type { Rule } from '../../language/model/classes.js';
import { type Formula, type Name, type Range, sum, times } from './formula.js';

/** Words, with formulas and the names of commands among them. */
export type Sentence = readonly (string | Formula | { readonly code: string })[];

export const say = (words: TemplateStringsArray, ...parts: (Sentence | Sentence[number])[]): Sentence =>
  words.flatMap((text, at) => [text, parts[at] ?? ''].flat()).filter((part) => part !== '');

/** a, b and c */
export const listed = (items: readonly (Sentence | Sentence[number])[]): Sentence =>
  items.flatMap((item, at) => say`${at === 0 ? '' : at < items.length - 1 ? ', ' : ' and '}${item}`);

/**
 * An equation or, if the value is a call of a class or of `point`, `minimizer` and the like, an object that is chosen.
 * There is no target if a call is made only for its conditions, and there are several if a call gives several values.
 */
export interface Assignment {
  readonly type: 'definition';
  readonly targets: readonly Formula[];
  readonly value: Formula;
  /** A parameter of the file that keeps its value. */
  readonly isParameter?: boolean;
  /** The one exception to a name's having one meaning. The file sets an entry twice, say. */
  readonly replaces?: boolean;
}

/** A line of the method. Run in order, the steps are a problem file with the program that was checked. */
export type Step =
  | Assignment
  /** An `implicit` one is assumed by a call that follows it. A `vacuous` one only takes a sample. */
  | { readonly type: 'hypothesis'; readonly claim: Formula; readonly role?: 'implicit' | 'vacuous' }
  | { readonly type: 'function'; readonly name: Name; readonly parameters: readonly Name[]; readonly steps: Step[] }
  | { readonly type: 'loop'; readonly range: Range; readonly steps: Step[] }
  | { readonly type: 'branch'; readonly test: Formula; readonly yes: Step[]; readonly no: Step[] }
  | { readonly type: 'result'; readonly value?: Formula }
  | { readonly type: 'call'; readonly call: Formula }
  /** It has a name if it must be taken in its place, since other steps follow. */
  | { readonly type: 'objective'; readonly value: Formula; readonly name?: Name };

/** How a paper writes a name, such as γ for gamma, or x with the index ⋆ for xs. */
export interface Spelling {
  readonly letter: string;
  readonly index?: string;
}

export interface Statement {
  /** The parameters that stay names, N among them if the theorem is for every N. */
  readonly symbols: readonly Name[];
  /** What is supposed of the symbols, such as N ≥ 1. */
  readonly domain: readonly Formula[];
  readonly steps: readonly Step[];
  /** Hypotheses that the classes and the calls bring with them. */
  readonly premises: readonly Sentence[];
  /** The claim is objective ≤ bound. */
  readonly objective: Formula;
  readonly bound: Formula;
}

export interface Equation {
  readonly name: Formula;
  readonly value: Formula;
  /** If so, the statement has said as much. */
  readonly isStated?: boolean;
}

/** name = value ≥ 0, or = 0. */
export interface Condition extends Equation {
  readonly isEquality: boolean;
}

/** Functions of one class, with the inequalities of it that the proof uses, each written once for two points. */
export interface ClassRules {
  readonly members: readonly Formula[];
  /** What the rules call the member, and the indices of its two points. */
  readonly generic: Formula;
  readonly indices: readonly Formula[];
  /** `seconds` are the values of the second index, for a rule that has it at a minimiser. */
  readonly rules: readonly (Condition & { readonly over: Rule['over']; readonly seconds: readonly Formula[] })[];
}

export interface Term {
  readonly weight: Formula;
  readonly of: Formula;
}

export const sumOf = (terms: readonly Term[]): Formula => sum(terms.map(({ weight, of }) => times(weight, of)));

/** left = Σ rows + Σ squares + rest, once the definitions are put in. No term on the right is negative. */
export interface Identity {
  readonly facts: readonly Sentence[];
  readonly definitions: readonly Equation[];
  /** Each pairs the matrix of a class with a positive semidefinite one, and so is not negative. */
  readonly pairings: readonly Equation[];
  /** Those that are no rule of a class. An origin is the first word of a condition's name in docs/proofs.md. */
  readonly conditions: readonly (Condition & { readonly origin: string })[];
  readonly left: Formula;
  readonly rows: readonly (readonly Term[])[];
  readonly squares: readonly Term[];
  readonly rest: Formula;
  /** Why no weight that must not be negative is so: comparisons such as 2 − h = 1 + (1 − h) > 0, of their factors. */
  readonly signs: readonly Formula[];
  /** A name for the sum of the squares, if they have no short form. `digits` says that they are rounded to so many. */
  readonly remainder?: { readonly name: Formula; readonly digits?: number };
  /** How many inequalities of the classes it uses, where a matrix counts as its rank. */
  readonly inequalities: number;
}

export interface Induction {
  readonly counter: Name;
  readonly first: Formula;
  /** The counter's last value: N, less the rounds that the end takes. */
  readonly last: Formula;
  /** V[counter], followed by what its names stand for. */
  readonly potential: readonly Equation[];
  /** What is shown of the numbers, at each value of the counter. The facts of the start and of a round say why. */
  readonly invariants: readonly Formula[];
  readonly start: Identity;
  readonly round: Identity;
  /** The inequalities that the start and a round show, and the one that then follows at the end. */
  readonly shows: readonly [start: Formula, round: Formula, end: Formula];
}

export interface Meaning {
  readonly name: Formula;
  readonly meaning: Sentence;
}

/** What the identities of a case rest on. */
export interface Preamble {
  /** What the names that the statement lacks stand for. */
  readonly glossary: readonly Meaning[];
  /** What holds throughout, such as ∇f(x⋆) = 0. */
  readonly definitions: readonly Equation[];
  readonly classes: readonly ClassRules[];
}

export interface Case extends Preamble {
  /** Its part of the domain. A lone case has no conditions. */
  readonly when: readonly Formula[];
  /** What is known of the numbers. The equations finish a sentence that has them. */
  readonly facts: readonly { readonly says: Sentence; readonly equations?: readonly Equation[] }[];
  /** Absent for one N, and for a file with no loop. */
  readonly induction?: Induction;
  readonly end: Identity;
  /** The comparisons that lead from what the end shows to the claim, unless that is the claim. */
  readonly closing: readonly Formula[];
}

export interface Theorem extends Statement {
  /** What follows the claim, such as that it is tight. */
  readonly comments: readonly Sentence[];
  /** What a reader of the problem file might take for something else. */
  readonly notes: readonly string[];
  /** Together they cover the domain. */
  readonly cases: readonly Case[];
  /** No two names have one spelling. A name that is absent is written as it is. */
  readonly spellings: ReadonlyMap<string, Spelling>;
}

export const identitiesOf = ({ cases }: Theorem): Identity[] =>
  cases.flatMap(({ induction, end }) => (induction ? [induction.start, induction.round, end] : end));

/** Equal for parts of a theorem that say the same. */
export const fingerprint = (data: unknown): string =>
  JSON.stringify(data, (_, value) => (typeof value === 'bigint' ? `${value}` : value));

export const distinct = <Item>(items: readonly Item[]): Item[] => [
  ...new Map(items.map((item) => [fingerprint(item), item])).values(),
];

/** Each step, followed by those within it. */
export const allSteps = (steps: readonly Step[]): Step[] =>
  steps.flatMap((step) => [
    step,
    ...allSteps(step.type === 'branch' ? [...step.yes, ...step.no] : 'steps' in step ? step.steps : []),
  ]);
