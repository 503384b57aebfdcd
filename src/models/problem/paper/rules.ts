// Each rule of a class is written once, for two points i and j. A proof for one N and a proof of a rate then cite it.
import type { Rule } from '../../../../language/model/classes.js';
import type { Source } from '../../../../language/model/conditions.js';
import type { Form, Formula } from '../../../../language/model/form.js';
import type { Member, Sample } from '../../../../language/model/member.js';
import { MINUS_ONE, ONE, toText } from '../../../../language/numbers/rational.js';
import { type Quadratic, sumOf } from './quadratic.js';
import type { Linear, Sign } from './signs.js';

/** One use of a rule, or one entry of its matrix. */
export interface Use {
  readonly source: Source;
  readonly formula: Formula;
  readonly samples: readonly Sample[];
}

/** What a proof calls the things that its rules speak of. */
export interface Naming<U extends Use> {
  /** One of these letters that is free. */
  fresh(letters: string): string;
  /** An adjoint has the name of its map. */
  owner(use: U): string;
  /** The forms of all the conditions of the use's member. */
  forms(use: U): Form[];
  sample(use: U, sample: Sample): { x: Sign; g: Pick<Sign, 'kind'> };
  /** What the formula has in a slot that is no sample's, such as the centre of a ball. */
  vector(use: U, slot: number): Linear;
  number(use: U, slot: number): Sign;
}

/** How the uses of one class are told apart. */
export interface Indexing<U extends Use> {
  /** The rules speak of letter[i]. With no letter, the indices are the points themselves. */
  readonly letter?: string;
  indicesOf(use: U): string[];
}

export interface DefinedRule {
  /** Such as Q[i, j]. */
  readonly sign: Sign;
  readonly name: string;
  readonly over: Rule['over'];
  readonly isEquality: boolean;
  readonly side: Quadratic;
  /** What j is, if the rule has it at a minimiser. */
  readonly seconds: readonly string[];
}

/** Functions of one class, with the rules of it that the proof uses. */
export interface DefinedClass<R extends DefinedRule = DefinedRule> {
  readonly members: readonly string[];
  /** What the rules call the member. */
  readonly generic: string;
  readonly indices: readonly string[];
  readonly rules: readonly R[];
}

export interface Citation {
  readonly letter: string;
  /** Its function, unless the proof has only one. */
  readonly of?: string;
  readonly indices: readonly string[];
}

export type CitedRule<U> = DefinedRule & { readonly uses: readonly (readonly [U, Citation])[] };

const RULE_LETTERS = 'QRPBEGHKUVWYZ';

const ruleOf = ({ member, rule }: Source): Rule | undefined => member?.kind.rules.find(({ name }) => name === rule);

export const signOf = ({ letter, of, indices }: Citation): Sign => ({
  kind: 'condition',
  name: `${letter}[${indices.join(', ')}]`,
  of,
});

export function groupedBy<T, K>(items: readonly T[], keyOf: (item: T) => K): T[][] {
  const groups = new Map<K, T[]>();
  for (const item of items) {
    const key = keyOf(item);
    if (!groups.get(key)?.push(item)) groups.set(key, [item]);
  }
  return [...groups.values()];
}

export class Rules<U extends Use> {
  /** The uses of each class. */
  readonly classes: U[][];
  private readonly isAlone: boolean;
  private readonly letters = new Map<string, string>();

  constructor(
    uses: readonly U[],
    private readonly naming: Naming<U>,
  ) {
    const members = groupedBy(uses, (use) => naming.owner(use));
    this.classes = groupedBy(members, ([use]) => this.classOf(use)).map((group) => group.flat());
    this.isAlone = members.length === 1;
  }

  /** One of `classes`, with each of its uses as it is cited. */
  define(uses: readonly U[], { letter, indicesOf }: Indexing<U>): DefinedClass<CitedRule<U>> {
    const { naming, isAlone } = this;
    const members = [...new Set(uses.map((use) => naming.owner(use)))];
    const generic = members.length > 1 ? this.letter('φψχ') : members[0];
    const indices = (letter ? ['ial', 'jbn'] : ['vayq', 'wbzr']).map((letters) => this.letter(letters));
    const points = indices.map((index) => (letter ? `${letter}[${index}]` : index));
    const groups = groupedBy(uses, ({ source }) => `${source.rule} ${source.member?.description === 'adjoint'}`);
    const rules = groups.map((group, at): CitedRule<U> => {
      const [{ source, samples }] = group;
      const cited = (of: string, own: readonly string[]): Citation => ({
        letter: this.letter(RULE_LETTERS, at),
        of: isAlone ? undefined : of,
        indices: own,
      });
      // The `minimum` of `smooth` is not among the class's rules.
      const { over = 'minimiser', isEquality = false } = ruleOf(source) ?? {};
      return {
        sign: signOf(cited(generic, indices.slice(0, samples.length))),
        name: source.rule as string,
        over,
        isEquality,
        side: this.sideOf(group[0], generic, points),
        seconds: over === 'minimiser' ? [...new Set(group.map((use) => indicesOf(use)[1]))] : [],
        uses: group.map((use) => [use, cited(naming.owner(use), indicesOf(use))]),
      };
    });
    return { members, generic, indices, rules };
  }

  /** A free letter, and the same one each time for these letters and this count. */
  letter(letters: string, count = 0): string {
    const key = `${letters} ${count}`;
    if (!this.letters.has(key)) this.letters.set(key, this.naming.fresh(letters));
    return this.letters.get(key) as string;
  }

  /** Members with the same key have the same rules, and those hold nothing of the member but its samples. */
  private classOf(use: U): string {
    const { kind, description, samples } = use.source.member as Member;
    const isOwn =
      kind.hasMinimiser || kind.centre || kind.adjoint || kind.hasScatteredDomain || samples[0].parts.length;
    if (isOwn) return this.naming.owner(use);
    const forms = this.naming
      .forms(use)
      .map((form) => JSON.stringify(form, (_, value) => (value?.denominator ? toText(value) : value)));
    return JSON.stringify([description, ...new Set(forms)]);
  }

  /** Slots 2k and 2k + 1 are the x, the g and then the blocks of the two samples. Later ones are the rule's own. */
  private sideOf(use: U, of: string, names: readonly string[]): Quadratic {
    const { naming } = this;
    const { source, formula, samples } = use;
    const member = source.member as Member;
    const pair = [0, 1].map((which) => {
      const sample = samples[which] ?? samples[0];
      const name = names[Math.min(which, samples.length - 1)];
      const g: Sign = { kind: naming.sample(use, sample).g.kind, of, name };
      const x: Sign = { kind: 'name', name };
      const origin = member.kind.adjoint && member.kind.hasMinimiser ? [naming.sample(use, member.samples[0]).x] : [];
      const vectors: Linear[] = [
        [[x, ONE], ...origin.map((m) => [m, MINUS_ONE] as const)],
        [[g, ONE]],
        ...sample.parts.map((_, at): Linear => [[{ ...g, block: at + 1 }, ONE]]),
      ];
      return { vectors, value: { kind: 'value', of, name } as Sign };
    });
    const vector = (slot: number): Linear => pair[slot % 2].vectors[slot >> 1] ?? naming.vector(use, slot);
    return sumOf([
      [{ form: formula.form, vector, value: (slot) => pair[slot]?.value ?? naming.number(use, slot) }, ONE],
    ]);
  }
}
