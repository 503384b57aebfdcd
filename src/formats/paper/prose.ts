// The sentences and displays of a proof, and how any proof states the inequalities that it goes on to cite.
import type { DefinedClass, DefinedRule } from '../../models/problem/paper/rules.js';
import type { Sign } from '../../models/problem/paper/signs.js';
import type { Row } from './notation.js';
import { listed, punctuated } from './statements.js';
import type { Sums } from './sums.js';

const ORIGINS: Record<string, string> = {
  assume: 'the assumptions',
  min: 'the definition of the min',
  search: 'the exact searches',
  partition: 'the orthogonality of the blocks',
  mixing: 'the spectrum and the symmetry of the mixing matrix',
  class: 'the refined conditions of the classes',
};

/** A name and the formula that it stands for. */
interface Named {
  readonly left: string;
  readonly right: string;
}

export class Prose {
  private readonly paragraphs: string[] = [];
  protected readonly sentences: string[] = [];

  constructor(protected readonly sums: Sums) {}

  protected finished(): string[] {
    this.endParagraph();
    return this.paragraphs;
  }

  protected endParagraph(): void {
    if (this.sentences.length > 0) this.paragraphs.push(this.sentences.splice(0).join(' '));
  }

  protected inline(sign: Sign | string): string {
    const { notation } = this.sums;
    return notation.math(notation.sign(typeof sign === 'string' ? { kind: 'name', name: sign } : sign));
  }

  protected display(lead: string, rows: readonly Row[]): void {
    this.sentences.push(lead);
    this.endParagraph();
    this.paragraphs.push(this.sums.notation.display(rows));
  }

  /** An index of a rule, as mathematics. */
  protected index(index: string): string {
    return index.replaceAll('⋆', this.sums.notation.symbol('⋆'));
  }

  protected blocks(): void {
    const first = this.inline({ kind: 'name', name: 'v', block: 1 });
    this.sentences.push(`Write ${first} for the first block of ${this.inline('v')}, and so on.`);
  }

  /** Equations that hold by definition: within a sentence if they are few and brief. */
  protected given(rows: readonly Named[]): void {
    const { math, isBrief } = this.sums.notation;
    const formulas = rows.map(({ left, right }) => `${left} ${right}`);
    if (formulas.length > 2 || !formulas.every(isBrief)) this.display('The definitions give', punctuated(rows, '.'));
    else if (formulas.length > 0) this.sentences.push(`We have ${listed(formulas.map(math))}.`);
  }

  protected define(family: DefinedClass, rule: DefinedRule): void {
    const { sign, atLeast } = this.sums.notation;
    const { members, generic, rules } = family;
    const owner =
      members.length > 1
        ? `With ${this.inline(generic)} any of ${listed(members.map((name) => this.inline(name)))}, its class`
        : `The class of ${this.inline(generic)}`;
    const lead = rule === rules[0] ? `${owner} gives` : 'It also gives';
    const row = (end: string): Row[] => [{ left: sign(rule.sign), right: `= ${this.sums.scalar(rule.side)}${end}` }];
    if (rule.over === 'matrix') this.display(`${lead} a positive semidefinite matrix, with the entries`, row('.'));
    else this.display(`${lead}, ${this.scope(family, rule)},`, row(` ${rule.isEquality ? '=' : atLeast} 0.`));
  }

  /** Weighted sums of the entries of a class's matrix. */
  protected paired(totals: readonly Named[]): void {
    const rows = totals.map(({ left, right }) => ({ left, right: `= ${right} ${this.sums.notation.atLeast} 0` }));
    this.display(
      'With those off the diagonal halved, the weights below form a positive semidefinite matrix too, so',
      punctuated(rows, '.'),
    );
  }

  /** Conditions that are no rule's. An origin is the first word of a condition's name in docs/proofs.md. */
  protected alone(steps: readonly (Named & { readonly origin: string; readonly isEquality: boolean })[]): void {
    const rows = steps.map(({ left, right, isEquality }) => ({
      left,
      right: `= ${right} ${isEquality ? '=' : this.sums.notation.atLeast} 0`,
    }));
    this.display(`By ${listed([...new Set(steps.map(({ origin }) => ORIGINS[origin]))])},`, punctuated(rows, '.'));
  }

  /** For which i and j a rule holds. */
  private scope({ indices: [i, j], generic }: DefinedClass, { over, seconds }: DefinedRule): string {
    const { math, sign } = this.sums.notation;
    const [first, other] = [this.inline(i), this.inline(j)];
    if (over === 'each') return 'at each point where it is used';
    if (over === 'adjoint')
      return `wherever ${this.inline(generic)} is applied at point ${first}, and its adjoint at point ${other}`;
    if (over !== 'minimiser') return 'at any two points where it is used';
    const values = seconds.map((index) => this.index(index)).join(', ');
    return `for each ${first} and for ${math(`${sign({ kind: 'name', name: j })} = ${values}`)}`;
  }
}
