// Sums over all rounds in an ending, such as sum(x[k] for k = 0:N). One whose term is a polynomial in its counter has a closed
// form. Any other is a running total in the state, to which each round adds a term.

import { Num } from '../../../language/numbers/number.js';
import type { Expression, Loop } from '../../../language/syntax/syntax.js';
import { type LoopFile, overAllRounds } from './file.js';

const MOST_DEGREE = 20;

export interface RoundSum {
  readonly call: Expression;
  readonly callee: 'sum' | 'mean';
  readonly item: Expression;
  readonly loop: Loop;
  /** Of the ending's statement. */
  readonly line: number;
  /** The cell of the running total. No file can write this name. */
  readonly name: string;
  /** At least the degree of the term, if that is a polynomial. */
  readonly degree?: number;
}

/** The parts that are evaluated just once, and in the same scope, whenever the whole is. */
function sureParts(part: Expression): readonly Expression[] {
  if (part.kind === 'unary') return [part.operand];
  if (part.kind === 'binary') return ['&&', '||'].includes(part.mark) ? [part.left] : [part.left, part.right];
  if (part.kind === 'call') return [...part.positional, ...part.named.map(([, value]) => value)];
  if (part.kind === 'comparison') return part.sides;
  return 'items' in part ? part.items : [];
}

/** NaN unless it is arithmetic on names and digits that is, as written, a polynomial in the counter. */
function degreeIn(counter: string, part: Expression): number {
  if (part.kind === 'name') return Number(part.name === counter);
  if (part.kind === 'unary') return degreeIn(counter, part.operand);
  if (part.kind !== 'binary') return part.kind === 'number' ? 0 : NaN;
  const [left, right] = [part.left, part.right].map((side) => degreeIn(counter, side));
  if (part.mark === '+' || part.mark === '-') return Math.max(left, right);
  if (part.mark === '*' || left + right === 0) return left + right;
  if (part.mark === '/' && right === 0) return left;
  const isPower = part.mark === '^' && part.right.kind === 'number' && /^\d+$/.test(part.right.text);
  return isPower ? left * Number(part.right.text) : NaN;
}

/** Those that the ending is sure to evaluate, in the order of the file. */
export function sumsIn({ ending }: LoopFile): RoundSum[] {
  const sums: RoundSum[] = [];
  const visit = (call: Expression, line: number): void => {
    for (const callee of ['sum', 'mean'] as const) {
      const each = overAllRounds(call, callee);
      if (!each) continue;
      const [{ item }, [loop], name] = [each, each.loops, `sum#${sums.length + 1}`];
      const degree = degreeIn(loop.name.name, item);
      sums.push({ call, callee, item, loop, line, name, degree: degree <= MOST_DEGREE ? degree : undefined });
    }
    for (const part of sureParts(call)) visit(part, line);
  };
  for (const statement of ending)
    if (statement.kind === 'assign' || statement.kind === 'assume' || statement.kind === 'maximize')
      visit(statement.value, statement.place.line);
  return sums;
}

/** Newton: p(0) + … + p(m − 1) = Σ Δⁱp(0)·C(m, i + 1), where `values` are p(0), …, p(d) and p has degree at most d. */
export function closedForm(values: readonly Num[], m: Num): Num {
  let [sum, binomial, differences] = [Num.of(0), Num.of(1), values];
  for (const i of values.keys()) {
    binomial = binomial.times(m.minus(Num.of(i))).times(Num.of(i + 1).inverse());
    sum = sum.plus(differences[0].times(binomial));
    differences = differences.slice(1).map((next, at) => next.minus(differences[at]));
  }
  return sum;
}
