// The upper half of a proof as an identity in the user's own names.
import { combinationOf } from '../../../certificates/problem/check-upper.js';
import { IntegerProgram, symmetricOver } from '../../../certificates/problem/integers.js';
import type { ProblemUpper } from '../../../certificates/problem/proof.js';
import { idOf, type Source } from '../../../language/model/conditions.js';
import type { Formula } from '../../../language/model/form.js';
import type { Member } from '../../../language/model/member.js';
import { commonDenominator, ONE, Rational, reduced, ZERO } from '../../../language/numbers/rational.js';
import { type Family, familiesOf, type WeightedUse } from '../../models/problem/paper/families.js';
import { type Quadratic, sumOf } from '../../models/problem/paper/quadratic.js';
import type { Setting } from '../../models/problem/paper/setting.js';
import { type Linear, type Mixed, type Sign, Signs } from '../../models/problem/paper/signs.js';
import { readableSquares } from '../../models/problem/squares.js';

/** A condition that stands alone. */
export interface Step {
  readonly sign: Sign;
  /** The first word of its name in docs/proofs.md, such as `assume`. A refined condition has `class`. */
  readonly origin: string;
  readonly weight: Rational;
  /** It is ≥ 0, or zero. */
  readonly side: Quadratic;
  readonly isEquality: boolean;
}

/** bound − objective = Σ weight·rule + Σ weight·step + Σ weight·‖square‖² + rest, once the definitions are put in. */
export interface Argument {
  readonly bound: Rational;
  readonly objective: Quadratic;
  readonly definitions: readonly { readonly sign: Sign; readonly value: Linear; readonly isStated: boolean }[];
  readonly glossary: readonly (readonly [Sign, string])[];
  /** The names whose values are numbered in turn, from 0. */
  readonly turns: readonly string[];
  readonly mixed: readonly Mixed[];
  readonly owners: ReadonlyMap<Member, string>;
  readonly families: readonly Family[];
  readonly steps: readonly Step[];
  readonly squares: readonly { readonly weight: Rational; readonly of: Linear }[];
  /** If so, the squares have no short form, and terms too small to show are left out of them. */
  readonly areRounded: boolean;
  readonly rest: Rational;
  /** Free letters, for the sum of the squares and for the sums over matrices. */
  readonly letters: readonly [squares: string, matrices: string];
  /** How many inequalities of the classes it uses, where a matrix counts as its rank. */
  readonly inequalities: number;
}

const TWO = new Rational(2n);

export function argumentOf(setting: Setting, upper: ProblemUpper<Rational>): Argument {
  const { program, spelling } = setting;
  const signs = new Signs(setting);
  const written = (terms: readonly (readonly [Formula, Rational])[]): Quadratic =>
    sumOf(
      terms.map(([{ form, vectors, values }, factor]) => [
        {
          form,
          vector: (slot) => signs.ofVector(program.vectors[vectors[slot]]),
          value: (slot) => signs.ofNumber(values[slot]),
        },
        factor,
      ]),
    );
  const objective = written([[program.objective, ONE]]);
  const uses: WeightedUse[] = [];
  const alone: Omit<Step, 'sign'>[] = [];
  const add = ({ id }: Source, weight: Rational, side: Quadratic, isEquality: boolean): number =>
    alone.push({ origin: id.split(' ')[0], weight, side, isEquality });

  const weights = new Map<string, Rational>();
  for (const { condition, value } of upper.multipliers)
    weights.set(condition, reduced(value.plus(weights.get(condition) ?? ZERO)));
  for (const condition of program.conditions) {
    const { source, samples, isEquality } = condition;
    const weight = weights.get(idOf(condition));
    if (!weight?.sign) continue;
    if (source.member) uses.push({ source, formula: condition, samples, weight });
    else add(source, weight, written([[condition, ONE]]), isEquality);
  }
  let inequalities = uses.length + alone.filter(({ origin }) => origin === 'class').length;
  for (const { condition, rows } of upper.matrices) {
    const matrix = program.matrices.find(({ source }) => source.id === condition);
    if (!matrix) continue;
    const { source, samples } = matrix;
    const entries = matrix.rows.flatMap((row, j) =>
      row.map((formula, i) => ({ formula, i, j, count: i === j ? ONE : TWO })),
    );
    const denominator = commonDenominator(rows.flat());
    const { squares } = readableSquares(symmetricOver(rows, denominator), denominator);
    if (source.id.startsWith('class')) inequalities += squares.length;
    if (source.member)
      for (const { formula, i, j, count } of entries.filter((entry) => rows[entry.j][entry.i].sign !== 0))
        uses.push({ source, formula, samples: [samples[i], samples[j]], weight: reduced(rows[j][i].times(count)) });
    // Z•M ≥ 0 is one inequality.
    else if (squares.length > 0)
      add(source, ONE, written(entries.map(({ formula, i, j, count }) => [formula, rows[j][i].times(count)])), false);
  }
  const families = familiesOf(uses, setting, signs);
  const letter = spelling.fresh('AIJCD');

  const { matrix, matrixDenominator, constant } = combinationOf(new IntegerProgram(program), upper);
  const { squares, areRounded } = readableSquares(matrix, matrixDenominator);
  const parts = {
    objective,
    families,
    steps: alone.map((step, at): Step => ({ ...step, sign: { kind: 'name', name: `${letter}[${at + 1}]` } })),
    squares: squares.map(({ weight, terms }) => ({ weight, of: signs.inBasis(terms) })),
    definitions: signs.definitions().map(([sign, value]) => ({ sign, value, isStated: signs.isStated(sign) })),
  };
  const all = JSON.stringify(parts, (_, value) => (typeof value === 'bigint' ? 0 : value));
  const isWritten = ({ name }: Sign): boolean => all.includes(JSON.stringify(name));
  return {
    ...parts,
    bound: upper.bound,
    areRounded,
    rest: reduced(upper.bound.minus(constant)),
    glossary: signs.glossary.filter(([sign]) => isWritten(sign)),
    turns: [...new Set([...signs.turns].flatMap(([sign, name]) => (isWritten(sign) ? name : [])))],
    mixed: signs.mixed,
    owners: signs.owners,
    letters: [spelling.fresh('SWYZ'), spelling.fresh('TZYW')],
    inequalities,
  };
}
