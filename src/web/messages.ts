// What the page and its worker say to each other.
import type { Place } from '../../language/errors.js';
import type { Progress } from '../analysis/shared/watch.js';
import type { ProblemOptions } from '../analysis/table/statement.js';
import type { Failure } from '../errors.js';
import type { ReadOptions } from '../formats/steps/reading.js';
import type { ProblemText } from '../methods/problem.js';

export interface TableSubject {
  readonly steps: string | Uint8Array;
  readonly reading: ReadOptions;
  readonly options: ProblemOptions;
}

export type Subject = ProblemText | TableSubject;

export type Job =
  | { readonly kind: 'inspect'; readonly subject: ProblemText; readonly isParsedOnly?: boolean }
  | { readonly kind: 'tune'; readonly subject: ProblemText; readonly names: string }
  | { readonly kind: 'rate'; readonly subject: ProblemText; readonly last: string }
  | { readonly kind: 'bound' | 'worst' | 'prove'; readonly subject: Subject }
  | { readonly kind: 'curve'; readonly subject: Subject; readonly last: string }
  | { readonly kind: 'check'; readonly name: string; readonly bytes: Uint8Array };

/** The parameters of a problem file, as far as it parses, and its first fault. */
export interface Inspection {
  readonly parameters?: readonly { readonly name: string; readonly written: string }[];
  readonly fault?: { readonly message: string; readonly place?: Place };
}

export interface Span {
  readonly kind: 'words' | 'math' | 'code' | 'heading';
  readonly text: string;
}

/** A paragraph, or lines that are set apart. */
export interface Paragraph {
  readonly isList: boolean;
  readonly lines: readonly (readonly Span[])[];
}

export interface Download {
  readonly label: string;
  readonly name: string;
  readonly text: string;
}

/** An answer, or as much of one as is known. Everything in it but `svg` and the spans of mathematics is plain text. */
export interface Card {
  readonly badge: string;
  readonly isGood: boolean;
  readonly headline?: string;
  readonly svg?: string;
  /** As the command prints them. Indented ones are in columns. */
  readonly lines: readonly string[];
  readonly paragraphs?: readonly Paragraph[];
  /** Lines that are shown on request. */
  readonly details?: readonly string[];
  readonly downloads?: readonly Download[];
  /** For the parameters' fields, if the user wants them. */
  readonly values?: ProblemText['set'];
}

export type Message =
  | { readonly progress: Progress }
  | { readonly card: Card }
  | { readonly inspection: Inspection }
  | { readonly done: true; readonly error?: Failure };
