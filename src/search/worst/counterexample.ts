// A case of a problem that has no finite worst case: the smallest one in which the objective reaches a large value.
// Keeping a sum of squares small also tends to keep the dimension low.

import type { Form } from '../../../language/model/form.js';
import type { Program } from '../../../language/model/program.js';
import { Vector } from '../../../language/model/vector.js';
import { ONE, Rational, ZERO } from '../../../language/numbers/rational.js';
import type { Supervisor } from '../../engine/findings.js';
import { negatedTerms } from '../../engine/program/exact.js';
import { decimal } from '../../engine/rounding/fractions.js';
import { OPTIMAL_GAP } from '../../engine/settings.js';
import { Solution } from '../../engine/solution.js';
import { ProblemQuestion, type ProblemSolution } from '../../models/problem/question.js';
import { Realiser } from './realise.js';

/** The objective is to reach this many times its scale. That sets what grows apart, and leaves the rest its digits. */
const FAR = 100;

/** The program that minimises the objective and the squared lengths, each in its unit, with the objective at least `target`. */
function smallestProgram({ program, whole, scale, growth }: ProblemQuestion, target: Rational): Program {
  const { basis, unknowns, objective } = program;
  const isPoint = (unknown: number): boolean => unknowns.vectors[unknown].group === 'point';
  const origin = basis.find(isPoint) as number;
  const isRelative = (unknown: number): boolean =>
    isPoint(unknown) && (unknown !== origin || Boolean(growth?.isShiftFree));
  const lengths = basis.map((unknown) =>
    Vector.unit(unknown).minus(isRelative(unknown) ? Vector.unit(origin) : Vector.ZERO),
  );
  const squares = basis.map((_, k): Form['products'][number] => {
    const side = [[objective.vectors.length + k, ONE] as const];
    return { weight: decimal(-scale / whole.units.basis[k] ** 2), u: side, v: side };
  });
  const { constant, values, products } = objective.form;
  const negated = negatedTerms(objective.form, ZERO);
  const reached = { ...objective, form: { constant: constant.minus(target), values, products } };
  return {
    ...program,
    vectors: [...program.vectors, ...lengths],
    objective: {
      form: { ...negated, products: [...negated.products, ...squares] },
      vectors: [...objective.vectors, ...lengths.map((_, k) => program.vectors.length + k)],
      values: objective.values,
    },
    conditions: [...program.conditions, { ...reached, source: { id: 'objective' }, samples: [], isEquality: false }],
  };
}

export class Counterexample {
  readonly realiser: Realiser;
  /** The value that the case is to have. */
  readonly target: number;
  private readonly solution: ProblemSolution;

  constructor(unbounded: ProblemQuestion, supervisor: Supervisor) {
    const { program, scale, whole } = unbounded;
    // With nothing to set the scale, any positive value is as good as another.
    const formulas = [...program.conditions, ...program.matrices.flatMap(({ rows }) => rows.flat())];
    const isScaled = [program.objective, ...formulas].some(({ form }) => form.constant.sign !== 0);
    const power = isScaled ? Math.ceil(Math.log10(FAR * Math.max(scale, Math.abs(whole.objectiveConstant)))) : 0;
    this.target = 10 ** power;
    const question = new ProblemQuestion(smallestProgram(unbounded, Rational.parse(`1e${power}`) as Rational));
    this.solution = new Solution(question, supervisor);
    this.realiser = new Realiser(question, this.solution);
  }

  find(): void {
    this.solution.solve(0.9 * OPTIMAL_GAP, false);
    this.realiser.find();
  }
}
