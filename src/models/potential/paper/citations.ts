// The rules that the three identities of a rate use. Each is defined once, and cited by its points.
import { atZero } from '../../../../certificates/theorem/loop/half-line.js';
import type { Member, Sample } from '../../../../language/model/member.js';
import { Vector } from '../../../../language/model/vector.js';
import type { Spelling } from '../../problem/paper/names.js';
import { type Citation, type DefinedClass, type Naming, Rules } from '../../problem/paper/rules.js';
import type { Sign } from '../../problem/paper/signs.js';
import type { WeightedUse } from './conditions.js';
import type { Sampled, Signs, Vocabulary } from './signs.js';

/** Each index is ⋆ or a formula. Where several subgradients were taken at a point, `choice(x, 2)` is the second. */
export interface Citations {
  readonly classes: readonly DefinedClass[];
  /** Each use as it is cited, a list for each rule. */
  readonly rules: readonly (readonly (readonly [WeightedUse, Citation])[])[];
}

/** A point's name, and its two parts if it has one index. */
interface Point {
  readonly whole: string;
  readonly stem?: string;
  readonly index: string;
}

function namingOf(stages: readonly Signs[], vocabulary: Vocabulary, spelling: Spelling): Naming<WeightedUse> {
  // Terms are gathered by their signs, so each is made once.
  const known = new Map<string, Sign>();
  const once = (sign: Sign): Sign => {
    const key = JSON.stringify(sign);
    return known.get(key) ?? (known.set(key, sign).get(key) as Sign);
  };
  const named = (name: string): Sign => once({ kind: 'name', name: spelling.of(name) });
  const at = (signs: Signs, { member, sample }: Sampled, kind: Sign['kind']): Sign =>
    once({ ...named(signs.point(sample)), kind, of: spelling.of(signs.owner(member)) });
  return {
    fresh: (letters) => vocabulary.fresh(letters, spelling),
    owner: ({ signs, source }) => spelling.of(signs.owner(source.member as Member)),
    forms: ({ source }) =>
      stages.flatMap(({ list }) => [
        ...new Set(
          list.conditions.filter((own) => own.source.member?.id === source.member?.id).map(({ form }) => form),
        ),
      ]),
    sample: ({ signs }, sample) => ({ x: named(signs.point(sample)), g: { kind: signs.kindOf(sample) } }),
    vector: ({ signs, formula }, slot) =>
      Array.from(signs.linear(signs.list.vectors[formula.vectors[slot]]), ([unknown, weight]) => {
        const own = signs.sampleWithGradient(unknown);
        const sign = own ? at(signs, own, signs.kindOf(own.sample)) : named(signs.point({ x: Vector.unit(unknown) }));
        // The classes are made before the loop, so nothing in them depends on u.
        return [sign, atZero(weight)];
      }),
    number: ({ signs, formula }, slot) => {
      const own = signs.sampleWithValue(formula.values[slot]);
      return own ? at(signs, own, 'value') : named(signs.number(formula.values[slot]));
    },
  };
}

/** Points with one letter are cited by their indices, as in Q[k, k+1]. Others are cited whole, as in Q[x[k], y[k]]. */
export function citationsOf(uses: readonly WeightedUse[], vocabulary: Vocabulary, spelling: Spelling): Citations {
  const rules = new Rules(uses, namingOf([...new Set(uses.map(({ signs }) => signs))], vocabulary, spelling));
  const defined = rules.classes.map((group) => {
    const points = new Map<Sample, Point>();
    for (const { signs, samples } of group)
      for (const sample of samples) {
        const { x, choice } = signs.cited(sample);
        const [, stem, index] = (choice === 1 && /^([^[]+)\[([^[,]+)\]$/.exec(spelling.of(x))) || [];
        points.set(sample, { whole: choice === 1 ? x : `choice(${x}, ${choice})`, stem, index });
      }
    const stems = new Set(Array.from(points.values(), ({ stem }) => stem));
    const letter = stems.size === 1 ? [...stems][0] : undefined;
    const indicesOf = ({ samples }: WeightedUse): string[] =>
      samples.map((sample) => (points.get(sample) as Point)[letter ? 'index' : 'whole']);
    return rules.define(group, { letter, indicesOf });
  });
  return {
    classes: defined.map((own) => ({ ...own, rules: own.rules.map(({ uses: _, ...rule }) => rule) })),
    rules: defined.flatMap((own) => own.rules.map((rule) => rule.uses)),
  };
}
