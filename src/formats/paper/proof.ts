// The proof of a bound: the inequalities, each defined once, and one identity.
import { ONE, type Rational, roundTo, ZERO } from '../../../language/numbers/rational.js';
import type { Readable } from '../../analysis/explain.js';
import { digitsOf } from '../../digits.js';
import type { Family } from '../../models/problem/paper/families.js';
import type { Row } from './notation.js';
import { Prose } from './prose.js';
import { listed, punctuated } from './statements.js';
import { Sums, type Term } from './sums.js';

/** The significant digits of a number in a rounded square. */
const ROUNDED_DIGITS = 5;

export class ProofWriter extends Prose {
  private totals = 0;

  constructor(
    private readonly proof: Readable,
    sums: Sums,
  ) {
    super(sums);
  }

  /** `bound` is the constant as the theorem writes it, and `opening` are the first sentences. */
  written(bound: string, opening: readonly string[]): string[] {
    this.sentences.push(...opening);
    this.signs();
    const rows = [...this.proof.families.flatMap((family) => this.family(family)), ...this.steps()];
    this.identity(bound, rows);
    return this.finished();
  }

  private signs(): void {
    const { proof, sums, sentences } = this;
    const { sign, words } = sums.notation;
    const { spelling } = proof.setting;
    const { members } = proof.setting.program;
    const rough = members.find(({ kind }) => !kind.isSingle);
    if (rough) {
      const [kind, word] = rough.kind.isFunction
        ? (['subgradient', 'subgradient'] as const)
        : (['value', 'element'] as const);
      const example = this.inline({ kind, of: proof.owners.get(rough), name: 'x' });
      sentences.push(`A sign such as ${example} stands for the ${word} that was taken at that point.`);
    }
    if (proof.families.some(({ points }) => points.some(({ choice }) => choice)))
      sentences.push('Where several were taken at a point, their number follows a semicolon.');
    if (proof.setting.parts.length > 0 || members.some(({ samples }) => samples[0]?.parts.length)) this.blocks();
    for (const name of proof.turns) {
      const [first, second] = [0, 1].map((turn) => this.inline(spelling.of(`${name}[${turn}]`)));
      sentences.push(
        `Write ${first}, ${second} and so on for the values that ${this.inline(spelling.of(name))} takes in turn.`,
      );
    }
    if (proof.turns.some((name) => proof.setting.hasHeldList(name)))
      sentences.push('A further index is that of an entry.');
    for (const [own, meaning] of proof.glossary) sentences.push(`Let ${this.inline(own)} be ${words(meaning)}.`);
    this.mixing();
    const rows = proof.definitions
      .filter(({ isStated }) => !isStated)
      .map(({ sign: own, value }) => ({ left: sign(own), right: `= ${sums.vector(value)}` }));
    this.given(rows);
  }

  private mixing(): void {
    const { mixed } = this.proof;
    const { sign, below, operator, times, minus, amid } = this.sums.notation;
    const named = (name: string): string => sign({ kind: 'name', name });
    const rows = mixed.map(({ deviation, agent, list, matrix }) => {
      const W = typeof matrix === 'string' ? named(matrix) : amid(`(mixing matrix number ${matrix})`);
      const entry = below(`(${W}${times}${named(list)})`, named(agent));
      return { left: named(deviation), right: `= ${entry} ${minus} ${operator('mean')}(${named(list)})` };
    });
    if (rows.length > 0)
      this.display(
        `Mixing keeps the mean of a list. The deviation from it of each agent ${this.inline(mixed[0].agent)} is then`,
        punctuated(rows, '.'),
      );
  }

  /** It gives the family's rows of the identity. */
  private family(family: Family): Term[][] {
    const { sums } = this;
    const { sign, math } = sums.notation;
    const { members, letter, points, rules } = family;
    const named = points.map(
      ({ index, x, choice }) =>
        math(`${sign({ kind: 'name', name: `${letter}[${index}]` })} = ${sign(x)}`) +
        (choice ? ` (choice ${choice})` : ''),
    );
    if (points.length > 0)
      this.sentences.push(`For ${listed(members.map((name) => this.inline(name)))}, write ${listed(named)}.`);
    return rules.flatMap((rule) => {
      this.define(family, rule);
      if (rule.over !== 'matrix') return rule.rows.map((own) => sums.named(own));
      const totals = rule.rows.map((own) => ({ left: this.nextTotal(), right: sums.terms(sums.named(own)) }));
      this.paired(totals);
      return [totals.map(({ left }): Term => [ONE, left])];
    });
  }

  private nextTotal(): string {
    return this.sums.notation.sign({ kind: 'name', name: `${this.proof.letters[1]}[${++this.totals}]` });
  }

  private steps(): Term[][] {
    const { sums } = this;
    const { sign } = sums.notation;
    const { steps } = this.proof;
    if (steps.length === 0) return [];
    this.alone(steps.map((step) => ({ ...step, left: sign(step.sign), right: sums.scalar(step.side) })));
    return [steps.map((step) => [step.weight, sign(step.sign)])];
  }

  private identity(bound: string, cited: readonly Term[][]): void {
    const { proof, sums } = this;
    const { sign, minus, symbol, code } = sums.notation;
    const { squares, areRounded, objective, rest } = proof;
    const S = sign({ kind: 'name', name: proof.letters[0] });
    const squared = (own: Sums): Term[][] => squares.map(({ weight, of }) => [[weight, own.square(of)]]);
    const rowsOf = (own: Sums, groups: readonly (readonly Term[])[], relation: string): Row[] => {
      const live = groups.filter((group) => group.some(([weight]) => weight.sign !== 0));
      const lines = live.map((group, at) => (at === 0 ? `${relation} ${own.terms(group)}` : own.terms(group, true)));
      const all = lines.length > 0 ? lines : [`${relation} 0`];
      return all.map((line, at) => ({ right: line + (at < all.length - 1 ? '' : '.'), depth: at === 0 ? 0 : 1 }));
    };
    const last: Term[] = [
      [areRounded ? ONE : ZERO, S],
      [rest, ''],
    ];
    const measure = sums.scalar(objective);
    const isBare =
      objective.values.length + objective.products.length === 1 &&
      !objective.constant.sign &&
      !measure.startsWith(minus);
    this.display('Expanding both sides shows that', [
      { right: `${bound} ${minus} ${isBare ? measure : `(${measure})`}` },
      ...rowsOf(
        sums,
        [...cited.slice(0, -1), [...(cited.at(-1) ?? []), ...last], ...(areRounded ? [] : squared(sums))],
        '=',
      ),
    ]);
    if (areRounded) {
      const digits = (value: Rational): string => digitsOf(roundTo(value, ROUNDED_DIGITS, 'nearest'), 'decimal');
      const rounded = new Sums(sums.notation, digits);
      this.display(
        `The remainder ${sums.notation.math(S)} is a sum of squares, as ${code('pepcert verify')} checks exactly. They have no short form. Rounded to ${ROUNDED_DIGITS} digits, and without negligible terms,`,
        rowsOf(rounded, squared(rounded), `${S} ${symbol('≈').trim()}`),
      );
    }
    this.sentences.push('No term on the right of the identity is negative, so the theorem holds.');
  }
}
