// Stronger conditions for three classes that are not sharp, after Rubbens, Hendrickx and Taylor. A member is defined at
// every point, so each adds the class's conditions at one more point and takes that point out again. What is left is a
// polynomial that is ≥ 0 for all t ≥ 0. docs/language.md has the weights.

import { Num } from '../numbers/number.js';
import type { NumberedTriple, Refinement } from './classes.js';
import { bregman, descent, type Limit, smoothRule } from './classes.js';
import type { Context, Requirement } from './context.js';
import type { Member } from './member.js';
import { dot, Scalar, square } from './scalar.js';

const [ZERO, ONE, TWO] = [0, 1, 2].map(Num.of);

/** One scalar for each pair, so that its vectors are made once. */
function onPairs(
  make: (i: NumberedTriple, j: NumberedTriple) => Scalar,
): (i: NumberedTriple, j: NumberedTriple) => Scalar {
  const made = new Map<string, Scalar>();
  return (i, j) => {
    const key = `${i.number} ${j.number}`;
    if (!made.has(key)) made.set(key, make(i, j));
    return made.get(key) as Scalar;
  };
}

/** All i < j, each with every other k. */
function* triples(
  samples: readonly NumberedTriple[],
): Iterable<[i: NumberedTriple, j: NumberedTriple, k: NumberedTriple]> {
  for (const [at, i] of samples.entries())
    for (const j of samples.slice(at + 1)) for (const k of samples) if (k !== i && k !== j) yield [i, j, k];
}

/** The coefficients of scalar·Π(a + b·t). */
const expanded = (scalar: Scalar, ...factors: [a: Num, b: Num][]): Scalar[] =>
  factors.reduce(
    (terms, [a, b]) =>
      terms.concat(Scalar.ZERO).map((term, k) => term.times(a).plus(terms[k - 1]?.times(b) ?? Scalar.ZERO)),
    [scalar],
  );

export const lojasiewicz = (L: Num, mu: Num): Refinement =>
  function* (samples) {
    const [m, ...others] = samples;
    const sum = L.times(TWO).plus(mu);
    const q = L.times(TWO).minus(mu).times(sum.inverse());
    const { holds } = smoothRule(L, L.negated());
    for (const i of others)
      for (const j of samples.filter((other) => other !== i)) {
        const [S, B, C] = [
          expanded(holds(i, j), [ONE, ONE], [ONE, q], [sum, L]),
          expanded(descent(L)(i, m), [ZERO, L.plus(mu)], [ONE, q], [ONE, q]),
          expanded(descent(L.negated())(j, m), [ZERO, L.minus(mu)], [ONE, ONE], [ONE, ONE]),
        ];
        yield [[i.number, j.number], S.map((term, k) => term.minus(B[k]).plus(C[k]))];
      }
  };

export const blockSmoothConvex = (constants: readonly Num[]): Refinement =>
  function* (samples) {
    const D = onPairs(bregman);
    const E = constants.map((L, b) =>
      onPairs((i, j) => square(i.parts[b].minus(j.parts[b])).times(L.times(TWO).inverse())),
    );
    for (const [i, j, k] of triples(samples))
      for (const [b, own] of E.entries())
        for (const [c, other] of E.entries()) {
          if (b === c) continue;
          const [first, last] = [i, j].map((end) => D(k, end).minus(own(k, end)));
          const middle = first.plus(last).plus(own(i, j)).minus(other(i, j));
          yield [
            [b + 1, c + 1, i.number, j.number, k.number],
            [first, middle, last],
          ];
        }
  };

export const monotone = (mu: Num, L: Limit, cocoercive: Num): Refinement =>
  function* (samples) {
    // Each condition as xx‖Δx‖² + 2xg⟨Δx, Δg⟩ + gg‖Δg‖², scaled so that xg² − xx·gg = 1.
    const forms = [
      ...(cocoercive.isZero || !mu.isZero ? [{ xx: mu.times(TWO).negated(), xg: ONE, gg: ZERO }] : []),
      ...(L ? [{ xx: L, xg: ZERO, gg: L.inverse().negated() }] : []),
      ...(cocoercive.isZero ? [] : [{ xx: ZERO, xg: ONE, gg: cocoercive.times(TWO).negated() }]),
    ];
    const slacks = forms.map(({ xx, xg, gg }) =>
      onPairs((i, j) => {
        const [x, g] = [i.x.minus(j.x), i.g.minus(j.g)];
        return square(x)
          .times(xx)
          .plus(dot(x, g).times(xg.times(TWO)))
          .plus(square(g).times(gg));
      }),
    );
    for (const [i, j, k] of triples(samples))
      for (const [a, A] of slacks.entries())
        for (const [b, B] of slacks.entries()) {
          if (a === b) continue;
          const [p, q] = [forms[a], forms[b]];
          const m = p.xg.times(q.xg).times(TWO).minus(p.xx.times(q.gg)).minus(p.gg.times(q.xx));
          const [first, last] = [i, j].map((end) => A(end, k).plus(B(end, k)));
          const middle = first
            .plus(last)
            .minus(A(i, j))
            .plus(B(i, j).times(m.plus(ONE)));
          yield [
            [a + 1, b + 1, i.number, j.number, k.number],
            [first, middle, last],
          ];
        }
  };

/** A polynomial of degree 2 or 3 is ≥ 0 for all t ≥ 0 just if it is σ(t) + t·τ(t), for sums of squares σ and τ. */
export function* refinedRequirements({ unknowns }: Context, member: Member): Iterable<Requirement> {
  const { kind, line } = member;
  const samples = member.samples.filter(({ isImplied }) => !isImplied);
  for (const [numbers, [c0, c1, c2, c3]] of kind.refinement?.(samples) ?? []) {
    const id = `${member.id} refined ${numbers.join(' ')}`;
    const open = (letter: string): Scalar => unknowns.number({ id: `${id} ${letter}`, group: `${member.id} refined` });
    const u = open('u');
    const v = c3 ? open('v') : Scalar.ZERO;
    const odd = c1.minus(u.times(TWO));
    yield { id: `${id} even`, line, relation: 'psd', rows: [[c0], [u, c2.minus(v.times(TWO))]] };
    yield { id: `${id} odd`, line, relation: c3 ? 'psd' : '>=', rows: c3 ? [[odd], [v, c3]] : [[odd]] };
  }
}
