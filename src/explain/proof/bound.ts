// The theorem of a proof for one N, which is version 2 or, restated as a problem file, version 1.
import { combinationOf } from '../../../certificates/problem/check-upper.js';
import { IntegerProgram, symmetricOver } from '../../../certificates/problem/integers.js';
import type { ProblemUpper } from '../../../certificates/problem/proof.js';
import type { Linear } from '../../../language/algebra/quadratic.js';
import { Ratio } from '../../../language/algebra/ratio.js';
import { isList } from '../../../language/evaluate/values.js';
import type { Program } from '../../../language/model/program.js';
import { Vector } from '../../../language/model/vector.js';
import { Num } from '../../../language/numbers/number.js';
import {
  bitLength,
  commonDenominator,
  type Rational,
  reduced,
  roundTo,
  toText,
} from '../../../language/numbers/rational.js';
import { digitsOf, isShort } from '../../digits.js';
import { readableSquares } from '../../models/problem/squares.js';
import { binary, builtIn, type Formula, indexed, minus, number, ONE, sum } from '../formula.js';
import { type Restated, restate } from '../statement/restate.js';
import { listed, type Sentence, say, type Theorem } from '../theorem.js';
import { identitiesFrom, type Pairing } from './identities.js';
import { Names, type Run, unknownOf } from './names.js';
import { groupedBy } from './rules.js';
import { byLeadingTerm, Sums } from './sums.js';

export interface CheckedBound {
  readonly source: string;
  readonly set: Readonly<Record<string, string>>;
  readonly program: Program;
  readonly upper: ProblemUpper<Rational>;
  /** The lower half's bound, if there is one that is about the same numbers as the theorem. */
  readonly lower?: Rational;
  /** What the theorem takes as rounded: a file's irrational results, or a table's long steps. */
  readonly rounded?: 'results' | 'steps';
}

/** A long bound that is not known to be the least is rounded up to this many digits, so that it can be cited. */
const BOUND_DIGITS = 8;
/** The significant digits of a number in a rounded square. */
const SQUARE_DIGITS = 5;
/** More rounded numbers than this are not listed. */
const MOST_ROUNDED = 12;

/** A long one is written as a power of a short fraction if it is that, as a linear rate's constant tends to be. */
function exactText(value: Rational): string {
  const { numerator, denominator } = reduced(value);
  for (let k = value.sign > 0 && !isShort(value) ? bitLength(numerator * denominator) : 0; k > 1; k--) {
    const roots = [numerator, denominator].map((part) => Math.round(Number(part) ** (1 / k)));
    if (!roots.every((root) => root < 1e12)) break;
    const [top, bottom] = roots.map(BigInt);
    if (top ** BigInt(k) === numerator && bottom ** BigInt(k) === denominator) return `(${top}/${bottom})^${k}`;
  }
  return isShort(value) ? digitsOf(value) : toText(value);
}

/** Such as "as the proof file rounds it, to about 17 digits, which gives t[1] = 1.61803…". */
function asRounded({ labels }: Restated): Sentence {
  const rounded = labels.all.flatMap(({ formula, value }) =>
    value instanceof Num && value.isRounded ? { formula, value: value.exact } : [],
  );
  const values = groupedBy(rounded, ({ value }) => toText(value))
    .slice(0, MOST_ROUNDED)
    .map(
      (same): Formula => ({
        kind: 'comparison',
        sides: [...same.map(({ formula }) => formula), number(same[0].value)],
        marks: same.map(() => '=='),
      }),
    );
  return say`as the proof file rounds it, to about 17 digits${values.length > 0 ? say`, which gives ${listed(values)}` : ''}`;
}

/** A name for the unknown vector that a product with a mixing matrix made, if it is one. */
function deviationOf(unknown: number, { run, labels, vocabulary }: Restated): Formula | undefined {
  const products = run.world.networks.flatMap((matrix) =>
    matrix.exchanges.map((exchange) => ({ matrix, ...exchange })),
  );
  const at = products.findIndex(({ v }) => v.slice(0, -1).some(({ newest }) => newest === unknown));
  if (at < 0) return undefined;
  const [{ matrix, u, v, number: count }, d, i] = [products[at], vocabulary.letter('deδ'), vocabulary.letter('ial')];
  const isMixed = (items: readonly unknown[]): boolean =>
    items.length === u.length &&
    items.every((x, a) => x instanceof Vector && x.minus(u[a]).equals((items[0] as Vector).minus(u[0])));
  const list = labels.all.find(({ value }) => isList(value) && isMixed(value))?.formula;
  const meaning = list
    ? [sum([indexed(binary(labels.of(matrix), '*', list), i), minus(builtIn('mean', { list }))])]
    : say`entry ${i} of product number ${`${count}`} with ${labels.of(matrix)}, less the mean of the entries, which mixing keeps`;
  const first = indexed(d, number(at + 1), ONE);
  vocabulary.define(indexed(d, number(at + 1), i), meaning, first);
  return indexed(d, number(at + 1), number(1 + v.findIndex(({ newest }) => newest === unknown)));
}

function chosen(point: Linear<Ratio>, restated: Restated): Formula | undefined {
  const [unknown, { run, vocabulary }] = [unknownOf(point), restated];
  if (unknown === undefined) return undefined;
  const [kind, count] = run.world.unknowns.vectors[unknown].id.split(' ');
  if (kind !== 'point') return undefined;
  const meaning = say`new point number ${count} of the method`;
  return deviationOf(unknown, restated) ?? vocabulary.define(vocabulary.next('pqrz'), meaning);
}

/** The run of the statement itself. */
export function wholeRun(restated: Restated, linear: Run['linear']): Run {
  const { run, labels } = restated;
  return {
    world: run.world,
    list: run.program,
    labels: labels.all,
    linear,
    chosen: (point) => chosen(point, restated),
  };
}

export function theoremOfBound({ source, set, program, upper, lower, rounded }: CheckedBound): Theorem {
  const isTight = lower?.minus(upper.bound).sign === 0;
  const isBrief = isShort(upper.bound) && digitsOf(upper.bound, 'decimal').length <= BOUND_DIGITS + 4;
  const cited = isTight || isBrief ? upper.bound : roundTo(upper.bound, BOUND_DIGITS, 'up');
  const restated = restate({
    source,
    set,
    rounded: program.rounded,
    bound: isTight ? exactText(cited) : toText(cited),
  });
  const { statement, vocabulary, run } = restated;
  const sums = new Sums(vocabulary);
  const linear = (vector: Vector): Linear<Ratio> =>
    new Map(
      run.world.unknowns
        .resolve(vector)
        .terms()
        .map(([unknown, weight]) => [unknown, Ratio.of(weight)]),
    );
  const names = new Names(restated, wholeRun(restated, linear), sums);

  const { matrix, matrixDenominator, constant } = combinationOf(new IntegerProgram(program), upper);
  const { squares, areRounded } = readableSquares(matrix, matrixDenominator);
  const short = (ratio: Ratio): Formula => {
    const value = roundTo(ratio.constant as Rational, SQUARE_DIGITS, 'nearest');
    return { kind: 'number', value, decimal: toText(value) };
  };
  const ofSquares = areRounded ? new Sums(vocabulary, byLeadingTerm(short)) : sums;
  const weights = groupedBy(upper.multipliers, ({ condition }) => condition)
    .map((same) => [same[0].condition, same.map(({ value }) => value).reduce((a, b) => a.plus(b))] as const)
    .filter(([, weight]) => weight.sign !== 0);
  const { classes, identities } = identitiesFrom([
    {
      names,
      multipliers: new Map(weights.map(([id, weight]) => [id, number(weight)])),
      pairings: ({ source: { id } }) =>
        upper.matrices.flatMap(({ condition, rows }): Pairing[] => {
          const denominator = commonDenominator(rows.flat());
          const rank =
            condition === id ? readableSquares(symmetricOver(rows, denominator), denominator).squares.length : 0;
          return rank > 0 ? [{ weight: ONE, entry: (i, j) => Ratio.of(rows[j][i]), rank }] : [];
        }),
      facts:
        rounded || program.rounded.length === 0
          ? []
          : [
              say`The identity below is shown with each irrational result ${asRounded(restated)}.`,
              say`The command ${{ code: 'pepcert verify' }} checks the bound both for these numbers and for the true ones.`,
            ],
      left: sum([statement.bound, minus(sums.scalar(names.scalar(run.program.objective)))]),
      squares: squares.map(({ weight, terms }) => {
        const of = names.inUnknowns(
          new Map(program.basis.flatMap((unknown, k) => (terms[k].sign ? [[unknown, Ratio.of(terms[k])]] : []))),
        );
        return ofSquares.term(of, of, Ratio.of(weight));
      }),
      rest: number(cited.minus(constant)),
      signs: [],
      remainder: areRounded ? { name: vocabulary.letter('SWYZ'), digits: SQUARE_DIGITS } : undefined,
    },
  ]);
  const [{ atSolutions, definitions, ...end }] = identities;
  const proof = { definitions: [...atSolutions, ...definitions], classes, end: { ...end, definitions: [] } };
  const roundings = {
    results: say`Each irrational result is taken ${asRounded(restated)}.`,
    steps: say`Each step is the fraction that the proof file holds, so an irrational one is taken as it is rounded there.`,
  };
  const tightness =
    program.loose.length === 0
      ? say`No smaller constant will do: the proof file holds a case with equality.`
      : say`The inequalities of these classes allow no smaller constant.`;
  return {
    ...statement,
    premises: [...statement.premises, ...(rounded ? [roundings[rounded]] : [])],
    comments: isTight ? [tightness] : [],
    notes: program.notes,
    cases: [{ ...proof, glossary: vocabulary.glossaryOf([statement, proof]), when: [], facts: [], closing: [] }],
    spellings: vocabulary.spellings,
  };
}
