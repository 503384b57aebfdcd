// Each rule of a class is written once, for two points. The identities then cite it, in the order of the run.
import { addTo } from '../../../language/algebra/quadratic.js';
import { Ratio } from '../../../language/algebra/ratio.js';
import { ratioOf } from '../../../language/algebra/symbolic.js';
import type { Source } from '../../../language/model/conditions.js';
import type { Formula as Filled } from '../../../language/model/form.js';
import type { Member, Sample } from '../../../language/model/member.js';
import { builtIn, type Formula, indexed, name, number, wholeOf } from '../formula.js';
import { sourceOf } from '../source.js';
import type { Restated } from '../statement/restate.js';
import type { ClassRules, Term } from '../theorem.js';
import type { Names } from './names.js';
import { alone, type Combination } from './sums.js';

/** One use of a rule, or one entry of its matrix. */
export interface Use extends Pick<Term, 'weight'> {
  readonly source: Source;
  readonly formula: Filled;
  readonly samples: readonly Sample[];
  /** Those of its identity. */
  readonly names: Names;
}

interface Citation {
  readonly term: Term;
  /** The uses of one group share their rows. */
  readonly group: string;
  /** Where its points come in the run. A solution is at infinity. */
  readonly places: readonly number[];
}

/** So many uses of a rule fit one row. */
const MOST_IN_ROW = 4;

export function groupedBy<Item>(items: readonly Item[], keyOf: (item: Item) => unknown): Item[][] {
  const groups = new Map<unknown, Item[]>();
  for (const item of items) if (!groups.get(keyOf(item))?.push(item)) groups.set(keyOf(item), [item]);
  return [...groups.values()];
}

const memberOf = ({ source }: Use): Member => source.member as Member;

/** Whether a rule has the counter or a carried number, which the stages call by one name and mean differently. */
function changesByRound({ formula }: Use, { parameters }: Restated): boolean {
  const all: Ratio[] = [];
  formula.form.mapped?.((own) => all.push(ratioOf(own)));
  return all.some(({ indeterminates }) => indeterminates.some((x) => !Object.hasOwn(parameters, x.name)));
}

/**
 * Neighbours forwards, then backwards, then the pairs with the solution. Of the pairs that are further apart, those with
 * the first point and with the last come before all the others.
 */
function patternOf([from, to = from]: readonly number[], ends: readonly number[]): number {
  if (from === Infinity || to === Infinity) return from === Infinity ? 2 : 3;
  if (Math.abs(to - from) <= 1) return Number(to < from);
  return 4 + [from === ends[0], to === ends[0], from === ends[1], to === ends[1], true].indexOf(true);
}

export class Rules {
  readonly classes: ClassRules[];
  private readonly citations = new Map<Use, Citation>();
  private readonly isAlone: boolean;

  constructor(
    private readonly restated: Restated,
    uses: readonly Use[],
  ) {
    const members = groupedBy(uses, (use) => restated.labels.of(memberOf(use)));
    this.isAlone = members.length === 1;
    // Members share their rules if those hold nothing of a member but its samples and its exact constants.
    const classOf = (own: Use[]): unknown => {
      const [use] = own;
      const { kind, description } = memberOf(use);
      const isOwn = kind.hasMinimiser || kind.centre || kind.adjoint || kind.isOwn || kind.partition !== undefined;
      return isOwn || description.includes('≈') || own.some((one) => changesByRound(one, restated)) ? use : description;
    };
    this.classes = groupedBy(members, classOf).map((group) => this.define(group.flat()));
  }

  /** The terms of some of the uses: a row for each rule or, if it has many, for each pattern of its points. */
  rowsOf(uses: readonly Use[], isOneRow = false): Term[][] {
    const own = new Set(uses);
    const cited = [...this.citations].flatMap(([use, citation]) => (own.has(use) ? citation : []));
    return groupedBy(cited, ({ group }) => group).flatMap((group) => {
      const places = group.flatMap((citation) => citation.places.filter(Number.isFinite)).sort((a, b) => a - b);
      const pattern = (citation: Citation): number =>
        patternOf(citation.places, [places[0], places[places.length - 1]]);
      const sorted = group.toSorted(
        (a, b) =>
          (isOneRow ? 0 : pattern(a) - pattern(b)) || a.places[0] - b.places[0] || a.places[1] - b.places[1] || 0,
      );
      const rows = isOneRow || group.length <= MOST_IN_ROW ? [sorted] : groupedBy(sorted, pattern);
      return rows.map((row) => row.map(({ term }) => term));
    });
  }

  /** Points with one letter are cited by their indices, as in Q[k, k+1]. Others are cited whole, as in Q[x[k], y[k]]. */
  private pointsOf(uses: readonly Use[]): { letter?: string; points: Map<Sample, { index: Formula; place: number }> } {
    const { vocabulary } = this.restated;
    const owners = new Map(uses.flatMap((use) => use.samples.map((sample) => [sample, use])));
    const all = Array.from(owners, ([sample, use]) => {
      const [{ names }, own] = [use, memberOf(use)];
      const member = own.samples.includes(sample) ? own : own.adjoint;
      const value = names.run.linear(sample.x);
      const [x, choice] = [names.point(value), names.choiceOf({ member, sample })];
      names.gradient({ member, sample });
      const whole = choice > 1 ? builtIn('sample', { x, choice: number(choice) }) : x;
      return { sample, x, whole, parts: vocabulary.partsOf(whole), newest: Math.max(-1, ...value.keys()) };
    }).sort((a, b) => a.newest - b.newest || a.sample.number - b.sample.number);
    const letter = all.every(({ parts }) => parts?.letter === all[0].parts?.letter) ? all[0].parts?.letter : undefined;
    const isNumbered =
      letter && all.every(({ x, parts }) => vocabulary.isStar(x) || (parts && wholeOf(parts.index) !== undefined));
    const order = [...new Set(all.filter(({ sample }) => !sample.isSolution).map(({ whole }) => sourceOf(whole)))];
    const points = all.map(({ sample, x, whole, parts }) => {
      const index = letter && parts ? parts.index : whole;
      const place = isNumbered ? (wholeOf(index) as number) : order.indexOf(sourceOf(whole));
      return [sample, { index, place: sample.isSolution || vocabulary.isStar(x) ? Infinity : place }] as const;
    });
    return { letter, points: new Map(points) };
  }

  private define(uses: readonly Use[]): ClassRules {
    const { vocabulary, labels } = this.restated;
    const { letter, points } = this.pointsOf(uses);
    const members = [...new Set(uses.map((use) => labels.of(memberOf(use))))];
    const generic = members.length > 1 ? vocabulary.letter('φψχ') : members[0];
    const indices = (letter ? ['ial', 'jbn'] : ['vayq', 'wbzr']).map((letters) => vocabulary.letter(letters));
    const groups = groupedBy(uses, (use) => `${use.source.rule} ${memberOf(use).description === 'adjoint'}`);
    const rules = groups.map((group, at) => {
      const [first] = group;
      const cited = (of: Formula, own: readonly Formula[]): Formula =>
        indexed(
          { kind: 'rule', letter: vocabulary.letter('QRPBEGHKUVWYZ', `rule ${at}`), of: this.isAlone ? undefined : of },
          ...own,
        );
      for (const use of group) {
        const [owner, own] = [labels.of(memberOf(use)), use.samples.flatMap((sample) => points.get(sample) ?? [])];
        this.citations.set(use, {
          term: {
            weight: use.weight,
            of: cited(
              owner,
              own.map(({ index }) => index),
            ),
          },
          group: `${at} ${sourceOf(members.length < 3 ? owner : members[0])}`,
          places: own.map(({ place }) => place),
        });
      }
      // The `minimum` of `smooth` is not among the class's rules.
      const { over = 'minimiser', isEquality = false } =
        memberOf(first).kind.rules.find((rule) => rule.name === first.source.rule) ?? {};
      const seconds = over === 'minimiser' ? group.flatMap(({ samples }) => points.get(samples[1])?.index ?? []) : [];
      return {
        name: cited(generic, indices.slice(0, first.samples.length)),
        value: this.sideOf(
          first,
          generic,
          indices.map((index) => (letter ? indexed(name(letter), index) : index)),
        ),
        over,
        isEquality,
        seconds: [...new Set(seconds.map((index) => vocabulary.one(index)))],
      };
    });
    return { members, generic, indices, rules };
  }

  /** Slots 2k and 2k + 1 are the x, the g and then the blocks of the two samples. Later ones are the rule's own. */
  private sideOf(use: Use, f: Formula, points: readonly Formula[]): Formula {
    const [{ names, formula, samples }, member] = [use, memberOf(use)];
    const { linear, list } = names.run;
    const one = (own: Formula): Combination => alone(this.restated.vocabulary.one(own));
    const pair = [0, 1].map((which) => {
      const at = Math.min(which, samples.length - 1);
      const [x, sample] = [points[at], samples[at]];
      const g = names.gradientAt(member.samples.includes(sample) ? member : member.adjoint, x, 1, f);
      const origin = member.kind.adjoint && member.kind.hasMinimiser ? alone(names.point(linear(member.origin))) : [];
      const parts = names.partsOf(member, x, g).map(one);
      return {
        vectors: [addTo(one(x), origin, Ratio.of(-1)), one(g), ...parts],
        value: one({ kind: 'call', of: f, given: [x] }),
      };
    });
    const side = names.sums.filled(
      formula.form,
      (slot) => pair[slot % 2].vectors[slot >> 1] ?? names.vector(linear(list.vectors[formula.vectors[slot]])),
      (slot) => pair[slot]?.value ?? names.number(formula.values[slot]),
    );
    return names.sums.scalar(side);
  }
}
