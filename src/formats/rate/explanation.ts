// The proof of a rate as a paper would print it: the potential, and then the start, one round and the end.
import type { ReadableRate } from '../../analysis/explain.js';
import type { Cited, Definition, ToldIdentity } from '../../models/potential/paper/telling.js';
import { latexDocument } from '../explanation.js';
import { Prose } from '../paper/prose.js';
import { punctuated } from '../paper/statements.js';
import { Sums } from '../paper/sums.js';
import { cutNumbers, hypotheses, remarks, withLines } from '../paper/theorem.js';
import { PLAIN, TYPESET, type Typeface, typeset } from './typeset.js';

class RateWriter extends Prose {
  constructor(
    private readonly proof: ReadableRate,
    private readonly face: Typeface,
  ) {
    super(new Sums(face.notation));
  }

  written(): string[] {
    const { proof, sums } = this;
    const { display, part, atLeast, atMost } = sums.notation;
    const argument = this.argument();
    const { paragraphs, objective } = hypotheses(proof, sums, 'N');
    const range = this.tie('N', atLeast, String(proof.from));
    const theorem = [
      ...paragraphs.slice(0, -1),
      `${paragraphs.at(-1)} Then, in every dimension and for every ${range},`.trim(),
      display([{ right: `${objective} ${atMost} ${this.set(proof.formula)}.` }]),
      ...cutNumbers(sums),
    ];
    return [...part('Theorem', theorem), ...remarks(proof, sums.notation), ...part('Proof', argument)];
  }

  protected override index(index: string): string {
    return index === '⋆' ? super.index(index) : this.set(index);
  }

  private set(text: string, isFactor = false): string {
    const { spelling } = this.proof.setting;
    return typeset(text, this.face, {
      spelled: (name) => spelling.of(name),
      cut: (value) => this.sums.size(value),
      isFactor,
    });
  }

  private one(text: string): string {
    return this.sums.notation.math(this.set(text));
  }

  private tie(left: string, relation: string, right: string): string {
    return this.sums.notation.math(`${this.set(left)} ${relation} ${this.set(right)}`);
  }

  private equations(all: readonly Definition[]): { left: string; right: string }[] {
    return all.map(([name, value]) => ({ left: this.set(name), right: `= ${this.set(value)}` }));
  }

  private argument(): string[] {
    const { proof, sentences } = this;
    const { heading, atLeast, atMost } = this.sums.notation;
    const { V, k, at, potential, clock, factor } = proof;
    const [now, next] = [`${V}[${k}]`, `${V}[${k} + 1]`];
    const later = this.tie(k, atLeast, String(at));
    this.signs();
    for (const family of proof.classes) for (const rule of family.rules) this.define(family, rule);
    if (clock?.tie) sentences.push(`Write ${this.tie(clock.tie[0], '=', clock.tie[1])}.`);
    this.display(
      `For ${later}, take the potential`,
      punctuated(this.equations([[now, potential.text], ...potential.definitions]), '.'),
    );
    this.clock();
    this.identity(
      `${heading('The start')}${clock?.root ? ` Let ${this.tie(clock.u, '=', clock.root)}.` : ''}`,
      proof.start,
    );
    this.identity(`${heading('One round')} Take any ${later} below ${this.one('N')}.`, proof.step);
    this.identity(
      `${heading('The end')} Take ${this.tie(k, '=', 'N')}. The objective is ${this.one(proof.objective)}.`,
      proof.end,
    );
    const [first, each] = [
      this.tie(`${V}[${at}]`, atMost, proof.level),
      this.tie(next, atMost, factor === '1' ? now : `${factor}*${now}`),
    ];
    this.display(`No term on the right of these identities is negative. So ${first} and ${each}, and hence`, [
      { right: `${this.set(proof.weighted)} ${atMost} ${this.set(proof.total)}` },
    ]);
    sentences.push(`at ${this.tie(k, '=', 'N')}, which gives the theorem.`);
    return this.finished();
  }

  private signs(): void {
    const { proof, sentences } = this;
    const { indexed, glossary, potential, start, step, end, classes } = proof;
    const all = JSON.stringify([potential, start, step, end, classes], (_, value) =>
      typeof value === 'bigint' ? 0 : value,
    );
    if (indexed.length > 0 && proof.setting.hasReplacements)
      sentences.push(
        `A name that changes, such as ${this.one(indexed[0])}, has as its index the ${this.one('N')} for which that is its last value.`,
      );
    for (const [own, name] of proof.primed)
      sentences.push(`Let ${this.one(own)} be ${this.one(name)} as the loop leaves it, before it is set again.`);
    if (proof.setting.outlives(proof.k))
      sentences.push(`From here on ${this.one(proof.k)} is a free index, whatever value the theorem leaves it with.`);
    if (/subgrad\(|"subgradient"/.test(all))
      sentences.push(`A sign such as ${this.one('subgrad(f, x)')} is the one subgradient that was taken there.`);
    if (/\bchoice\(/.test(all))
      sentences.push('Where several were taken at a point, a later one has its number after a semicolon.');
    if (/\bblock\(/.test(all)) this.blocks();
    for (const [name, meaning] of glossary)
      sentences.push(`Let ${this.one(name)} be ${this.sums.notation.words(withLines(meaning))}.`);
    this.given(this.equations(proof.solutions));
  }

  private clock(): void {
    const { clock } = this.proof;
    if (!clock) return;
    const above = (left: string, right: string): string => this.tie(left, this.sums.notation.atLeast, right);
    this.display(
      `At the start ${above(clock.first, clock.least)}. Wherever ${above(clock.now, clock.least)}, there is a ${above(clock.u, '0')} with`,
      punctuated(
        this.equations([
          [clock.now, clock.before],
          [clock.next, clock.after],
        ]),
        '.',
      ),
    );
    this.sentences.push(
      `So a round adds at least ${this.one(clock.growth)} to it, and ${above(clock.last, clock.line)}.`,
    );
    this.endParagraph();
  }

  /** Each term has its sign. */
  private cited(terms: readonly Cited[]): string {
    const { cited, minus, times } = this.sums.notation;
    const written = terms.map(([{ isNegative, size }, { letter, of, indices }]) => {
      const sign = cited(
        letter,
        of,
        indices.map((index) => this.index(index)),
      );
      return `${isNegative ? minus : '+'} ${size === '1' ? '' : this.set(size, true) + times}${sign}`;
    });
    return written.join(' ');
  }

  private identity(lead: string, { definitions, claim, cited, totals, steps, right, abridged }: ToldIdentity): void {
    const { minus } = this.sums.notation;
    const opening = (line: string): string => line.replace(/^\+ /, '').replace(new RegExp(`^${minus} `), minus);
    this.sentences.push(lead);
    if (definitions.length > 0) this.display('Here', punctuated(this.equations(definitions), '.'));
    if (totals.length > 0)
      this.paired(totals.map(({ name, entries }) => ({ left: this.set(name), right: opening(this.cited(entries)) })));
    if (steps.length > 0)
      this.alone(steps.map((step) => ({ ...step, left: this.set(step.name), right: this.set(step.side) })));
    const [first = '0', ...rest] = [
      ...cited.map((row) => this.cited(row)),
      ...(abridged?.right ?? right)
        .map((line) => this.set(line))
        .map((line) => (line.startsWith(minus) ? `${minus} ${line.slice(1)}` : `+ ${line}`)),
    ];
    const lines = [this.set(claim), `= ${opening(first)}`, ...rest];
    this.display(
      'Expanding both sides shows that',
      lines.map((line, at) => ({ right: at < lines.length - 1 ? line : `${line}.`, depth: Number(at > 1) })),
    );
    if (!abridged) return;
    this.sentences.push(
      `The remainder ${this.one(abridged.remainder)} is a sum of squares, as ${this.sums.notation.code('pepcert verify')} checks exactly. They have no short form, and are left to the proof file.`,
    );
    this.endParagraph();
  }
}

export const rateParagraphs = (proof: ReadableRate, face: Typeface): string[] => new RateWriter(proof, face).written();

export const rateText = (proof: ReadableRate): string => rateParagraphs(proof, PLAIN).join('\n\n');

export const rateLatex = (proof: ReadableRate): string => latexDocument(rateParagraphs(proof, TYPESET));
