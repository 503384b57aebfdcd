// The theorem of a proof for every N, which is version 3: a potential, and identities for the start, a round and the end.

import { symmetricOver } from '../../../certificates/problem/integers.js';
import type { Forms } from '../../../certificates/theorem/loop/forms.js';
import { CONSTANT, pairing, rowsOf, SQUARES } from '../../../certificates/theorem/loop/identity.js';
import type { MatrixMultiplier } from '../../../certificates/theorem/loop/parts.js';
import { clockOf } from '../../../certificates/theorem/rate/check.js';
import { formulaAt, inU } from '../../../certificates/theorem/rate/formula.js';
import { atZero, U } from '../../../certificates/theorem/rate/half-line.js';
import type { RateProof } from '../../../certificates/theorem/rate/proof.js';
import { addEntry, addTo, type Linear, type Quadratic, vectorsOfKey } from '../../../language/algebra/quadratic.js';
import { Ratio } from '../../../language/algebra/ratio.js';
import { LanguageError } from '../../../language/errors.js';
import { commonDenominator, Rational } from '../../../language/numbers/rational.js';
import { hasLongRun } from '../../digits.js';
import { squaresOf } from '../../models/problem/squares.js';
import {
  binary,
  builtIn,
  compared,
  indexed,
  minus,
  name,
  namesIn,
  number,
  plus,
  sum,
  times,
  ZERO,
} from '../formula.js';
import { sourceOf } from '../source.js';
import { type Case, say, sumOf, type Term, type Theorem } from '../theorem.js';
import { identitiesFrom, type Weighted } from './identities.js';
import { keyOf, type Names } from './names.js';
import { type CheckedRate, inVariable, PARTS, type Part, Potential } from './potential.js';
import { groupedBy } from './rules.js';
import { diagonalised, type Product } from './shears.js';

/** Squares with long numbers are printed only if they take at most this many characters, which is half a page. */
const MOST_PRINTED = 1500;

/** Matrix multipliers as Σ weight·z·zᵀ, with each z once. */
function storedSquares(forms: Forms, multipliers: readonly MatrixMultiplier[]): { weight: Ratio; z: Linear<Ratio> }[] {
  const all = multipliers.flatMap((multiplier) => {
    const rows = rowsOf(forms, multiplier, inU);
    const gram = multiplier.gram.map((row) => row.map((entry) => Rational.parse(entry) as Rational));
    const denominator = commonDenominator(gram.flat());
    return squaresOf(symmetricOver(gram, denominator), denominator).map(({ weight, terms }) => ({
      weight: Ratio.of(weight).times(inU(multiplier.weight)),
      z: rows.reduce((total: Linear<Ratio>, row, i) => addTo(total, row, Ratio.of(terms[i])), new Map()),
    }));
  });
  return groupedBy(all, ({ z }) => keyOf(z))
    .map((same) => ({ z: same[0].z, weight: same.reduce((total, { weight }) => total.plus(weight), Ratio.ZERO) }))
    .filter(({ weight, z }) => !weight.isZero && z.size > 0);
}

/** One square for each rank of their sum if that can be had, and else one for each rank of each stored matrix. */
function squaresIn(forms: Forms, stored: readonly MatrixMultiplier[], names: Names): Term[] {
  const total: Quadratic<Ratio> = new Map();
  for (const multiplier of stored) addTo(total, pairing(forms, multiplier, inU), inU(multiplier.weight));
  const products = Array.from(total, ([key, weight]): Product => {
    const [u, v] = vectorsOfKey(key).map((unknown) => names.inUnknowns(new Map([[unknown, Ratio.ONE]])));
    return [u, v, weight];
  });
  try {
    const squares = diagonalised(products);
    if (squares) return squares.map((square) => names.sums.term(...square));
  } catch (error) {
    if (!(error instanceof LanguageError && error.code === 'limit')) throw error;
  }
  return storedSquares(forms, stored).map(({ weight, z }) =>
    names.sums.term(names.inUnknowns(z), names.inUnknowns(z), weight),
  );
}

function weighted(
  { proof, stages }: CheckedRate,
  potential: Potential,
  part: Part,
  own: Pick<Weighted, 'left' | 'facts'>,
): Weighted {
  const [{ forms, views }, names, { multipliers, matrices }] = [stages[part], potential.names[part], proof[part]];
  for (const view of views) potential.termsIn(part, view);
  const weights = new Map<string, Ratio>();
  for (const { condition, value } of multipliers) addEntry(weights, condition, inU(value));
  const matricesOf = (id: string): MatrixMultiplier[] => matrices.filter(({ condition }) => condition === id);
  const squares = squaresIn(forms, matricesOf(SQUARES), names);
  const text = sourceOf(sumOf(squares));
  return {
    ...own,
    names,
    squares,
    multipliers: new Map(Array.from(weights, ([id, weight]) => [id, { weight: names.sums.weight(weight) }])),
    // Z•M is a sum of terms zᵀMz, each an inequality of its own.
    pairings: ({ source }) =>
      storedSquares(forms, matricesOf(source.id)).map(({ weight, z }) => ({
        weight: names.sums.weight(weight),
        entry: (i, j) => (z.get(i) ?? Ratio.ZERO).times(z.get(j) ?? Ratio.ZERO),
        rank: 1,
      })),
    rest: names.sums.weight(weights.get(CONSTANT) ?? Ratio.ZERO),
    remainder:
      text.length > MOST_PRINTED && hasLongRun(text) ? { name: potential.restated.vocabulary.next('SWYZ') } : undefined,
  };
}

/** How the carried number, or the variable that is tied to it, grows. */
function clockFacts({ clock, start }: RateProof, potential: Potential): Case['facts'] {
  if (!clock) return [];
  const { k, u } = potential;
  const [first, now, next, last] = [number(start.at), k, plus(k, 1), name('N')].map((N) => potential.variableAt(N));
  const [before, after, least, growth] = [clock.before, clock.after, clock.least, clock.growth].map((text) =>
    inVariable(inU(text), u),
  );
  const line = inVariable(inU(clock.least).plus(inU(clock.growth).times(U.minus(Ratio.of(start.at)))), name('N'));
  return [
    ...potential.tie.map((tie) => ({ says: say`Here ${compared(tie.name, '==', tie.value)}.` })),
    {
      says: say`At the start ${compared(first, '>=', least)}. Wherever ${compared(now, '>=', least)}, there is a ${compared(u, '>=', ZERO)} with`,
      equations: [
        { name: now, value: before },
        { name: next, value: after },
      ],
    },
    { says: say`So a round adds at least ${growth} to it, and ${compared(last, '>=', line)}.` },
  ];
}

export function theoremOfRate(checked: CheckedRate, notes: readonly string[]): Theorem {
  const { proof, stages } = checked;
  const potential = new Potential(checked);
  const { restated, names, k, u } = potential;
  const { statement, vocabulary } = restated;
  const [V, first] = [vocabulary.letter('VΦE'), number(proof.start.at)];
  const [start, now, next] = [first, k, plus(k, 1)].map((N) => indexed(V, N));
  const { value, where } = potential.written();
  const [level, rho] = [proof.start.level, proof.step.rho].map((text) => inVariable(inU(text), u));
  const objective = names.end.sums.scalar(names.end.scalar(stages.end.forms.list.formula(stages.end.objective)));
  const [weight, offset] = [proof.end.weight, proof.end.offset].map((text) =>
    names.end.sums.weight(formulaAt(text, 'k', clockOf(proof)[1])),
  );
  const { adjoined } = stages.start.forms.symbols;
  const root =
    adjoined && sum([builtIn('sqrt', { x: number(atZero(adjoined.square)) }), number(atZero(adjoined.root).negated())]);
  const claims = {
    start: {
      left: sum([level, minus(start)]),
      facts: root && proof.clock ? [say`Let ${compared(u, '==', root)}.`] : [],
    },
    step: { left: sum([times(rho, now), minus(next)]), facts: [] },
    end: { left: sum([now, offset, minus(times(weight, objective))]), facts: [say`The objective is ${objective}.`] },
  };
  const derived = PARTS.map((part) => potential.derivedValues(part));
  const { classes, identities } = identitiesFrom(PARTS.map((part) => weighted(checked, potential, part, claims[part])));
  // What holds at a solution is said once, unless the solution changes with N.
  const isShared = (equation: unknown): boolean => !namesIn(equation).has(k.name);
  const shared = groupedBy(
    identities.flatMap(({ atSolutions }) => atSolutions.filter(isShared)),
    (own) => own.name,
  );
  const [opening, round, end] = identities.map(({ atSolutions, definitions, ...identity }, at) => ({
    ...identity,
    definitions: [...atSolutions.filter((own) => !isShared(own)), ...definitions, ...derived[at]],
  }));
  const total = sum([
    potential.inK(proof.end.offset),
    proof.step.rho === '1' ? level : times(level, binary(rho, '^', plus(k, -proof.start.at))),
  ]);
  const shows = [
    compared(start, '<=', level),
    compared(next, '<=', times(rho, now)),
    compared(times(potential.inK(proof.end.weight), objective), '<=', total),
  ] as const;
  const induction = { counter: k, first, potential: [{ name: now, value }, ...where], start: opening, round, shows };
  const argument = {
    definitions: shared.map(([own]) => own),
    classes,
    cases: [{ when: [], facts: clockFacts(proof, potential), induction, end }],
  };
  const rounding = say`Each irrational constant is taken as the proof file rounds it, to about 17 digits.`;
  return {
    ...statement,
    premises: [...statement.premises, ...(stages.rounded.length > 0 ? [rounding] : [])],
    comments: [],
    notes,
    proof: { ...argument, glossary: vocabulary.glossaryOf(argument) },
    spellings: vocabulary.spellings,
  };
}
