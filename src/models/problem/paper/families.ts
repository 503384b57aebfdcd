// The rules that a proof for one N uses, cited by the indices of their points and put in the order of the run.
import type { Member, Sample } from '../../../../language/model/member.js';
import type { Rational } from '../../../../language/numbers/rational.js';
import { STAR } from './names.js';
import { type DefinedClass, type DefinedRule, groupedBy, Rules, signOf, type Use } from './rules.js';
import type { Setting } from './setting.js';
import type { Linear, Sign, Signs } from './signs.js';

export interface WeightedUse extends Use {
  readonly weight: Rational;
}

interface WrittenRule extends DefinedRule {
  /** The terms of the identity, a row for each pattern of indices, in the order of the run. A matrix has one for each member. */
  readonly rows: readonly Linear[];
}

export interface Family extends DefinedClass<WrittenRule> {
  /** The rules speak of letter[i]. If the user's points are not so named, `points` says what each is. */
  readonly letter: string;
  readonly points: readonly { readonly index: string; readonly x: Sign; readonly choice?: number }[];
}

export function familiesOf(uses: readonly WeightedUse[], setting: Setting, signs: Signs): Family[] {
  const { program, spelling } = setting;
  const rules = new Rules(uses, {
    fresh: (letters) => spelling.fresh(letters),
    owner: ({ source }) => signs.owners.get(source.member as Member) as string,
    forms: ({ source }) => [
      ...new Set(program.conditions.filter((other) => other.source.member === source.member).map(({ form }) => form)),
    ],
    sample: (_, sample) => signs.ofSample(sample),
    vector: ({ formula }, slot) => signs.ofVector(program.vectors[formula.vectors[slot]]),
    number: ({ formula }, slot) => signs.ofNumber(formula.values[slot]),
  });
  return rules.classes.map((group) => {
    const samples = [...new Set(group.flatMap((use) => use.samples))];
    const { letter, points, indexOf } = numbered(samples, setting, signs, () => rules.letter('uvwz'));
    const defined = rules.define(group, {
      letter,
      indicesOf: (use) => use.samples.map((sample) => indexOf.get(sample) as string),
    });
    const written = defined.rules.map(({ uses: cited, ...rule }): WrittenRule => {
      const isMatrix = rule.over === 'matrix';
      const terms = cited.map(([{ weight }, citation]) => ({
        owner: citation.of,
        own: citation.indices,
        term: [signOf(citation), weight] as const,
      }));
      const parts = isMatrix || defined.members.length < 3 ? groupedBy(terms, ({ owner }) => owner) : [terms];
      return { ...rule, rows: parts.flatMap((own) => rowsOf(own, isMatrix)) };
    });
    return { ...defined, letter, points, rules: written };
  });
}

/** A point's own index, if that tells it from the others, and else its place in the run. */
function numbered(
  samples: readonly Sample[],
  { program: { unknowns } }: Setting,
  signs: Signs,
  free: () => string,
): Pick<Family, 'letter' | 'points'> & { indexOf: Map<Sample, string> } {
  const points = groupedBy(
    samples.toSorted((a, b) => unknowns.resolve(a.x).newest - unknowns.resolve(b.x).newest || a.number - b.number),
    (sample) => {
      const { x, g } = signs.ofSample(sample);
      return `${x.name} ${g.choice}`;
    },
  ).map((group) => {
    const { x, g } = signs.ofSample(group[0]);
    const [, stem, own] = /^(.+)\[(-?\d+|⋆)\]$/.exec(x.name) ?? [];
    return { group, x, choice: g.choice, stem, own };
  });
  // A lone solution is ⋆, whatever its name.
  const [solution, other] = points.filter(
    ({ group, own }) => own === STAR || group.some(({ isSolution }) => isSolution),
  );
  if (solution && !solution.own && !other) solution.own = STAR;
  const isOwn = new Set(points.flatMap(({ own }) => own ?? [])).size === points.length;
  const isDirect = isOwn && points.every(({ stem, choice }) => stem && stem === points[0].stem && !choice);
  const star = points.find(({ own }) => own === STAR);
  const others = points.filter((point) => point !== star);
  const indexed = points
    .map((point) => ({ ...point, index: isOwn || point === star ? point.own : String(others.indexOf(point)) }))
    .sort((a, b) => placeOf(a.index) - placeOf(b.index));
  return {
    letter: isDirect ? points[0].stem : free(),
    points: isDirect ? [] : indexed.map(({ index, x, choice }) => ({ index, x, choice })),
    indexOf: new Map(indexed.flatMap(({ group, index }) => group.map((sample) => [sample, index]))),
  };
}

const placeOf = (index: string): number => (index === STAR ? 1e9 : Number(index));

/**
 * Neighbours forwards, then backwards, then the pairs with the solution. Of the pairs that are further apart, those with
 * the first point and with the last come before all the others.
 */
function patternOf([i, j = i]: readonly string[], ends: readonly number[]): number {
  if (i === STAR || j === STAR) return i === STAR ? 2 : 3;
  const [from, to] = [Number(i), Number(j)];
  if (Math.abs(to - from) <= 1) return Number(to < from);
  return 4 + [from === ends[0], to === ends[0], from === ends[1], to === ends[1], true].indexOf(true);
}

function rowsOf(terms: readonly { own: readonly string[]; term: Linear[number] }[], isOneRow: boolean): Linear[] {
  const places = terms.flatMap(({ own }) => own.filter((index) => index !== STAR).map(Number));
  const ends = [places.reduce((a, b) => Math.min(a, b), Infinity), places.reduce((a, b) => Math.max(a, b), -Infinity)];
  const pattern = ({ own }: (typeof terms)[number]): number =>
    isOneRow || own.length === 1 ? 0 : patternOf(own, ends);
  const place = ({ own }: (typeof terms)[number], at: number): number => placeOf(own[at] ?? '0');
  const sorted = terms.toSorted(
    (a, b) => pattern(a) - pattern(b) || place(a, 0) - place(b, 0) || place(a, 1) - place(b, 1),
  );
  return groupedBy(sorted, pattern).map((row) => row.map(({ term }) => term));
}
