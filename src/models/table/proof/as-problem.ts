// A step table is a problem file too, so simple proofs and explanations are made once, for problems.
import { symmetricOver } from '../../../../certificates/problem/integers.js';
import type { ProblemLower, ProblemUpper } from '../../../../certificates/problem/proof.js';
import type { LowerProof, PointIndex, ProofProblem, UpperProof } from '../../../../certificates/table/proof.js';
import { idOf } from '../../../../language/model/conditions.js';
import type { Sample } from '../../../../language/model/member.js';
import type { Program } from '../../../../language/model/program.js';
import type { Vector } from '../../../../language/model/vector.js';
import { floorRoot } from '../../../../language/numbers/elementary.js';
import { commonDenominator, Rational, reduced, toText, ZERO } from '../../../../language/numbers/rational.js';
import { squaresOf } from '../../problem/squares.js';

const MEASURES = { value: 'f(x[N]) - f(xs)', gradient: 'norm(grad(f, x[N]))^2', distance: 'norm(x[N] - xs)^2' };

const startOf = ({ mu, initial }: ProofProblem<Rational>): string[] => [
  `f = smooth_convex(1${mu.sign === 0 ? '' : `, ${toText(mu)}`})`,
  'xs = minimizer(f)',
  'x[0] = point()',
  `assume ${MEASURES[initial].replace('N', '0')} <= 1`,
];

/**
 * The same problem as a paper would state it: with names for the steps, and one recurrence. The engine too needs the
 * loop, since it tells by their lines which points are neighbours.
 */
export function recurrenceOf(problem: ProofProblem<Rational>): string {
  const { steps, measure } = problem;
  const own = steps.map((row) => toText(row[row.length - 1]));
  const isPlain = steps.every((row) => row.slice(0, -1).every(({ sign }) => sign === 0));
  const [named, step] = !isPlain
    ? [
        steps.flatMap((row, k) => row.map((h, j) => `h[${k + 1}, ${j}] = ${toText(h)}`)),
        'sum(h[k+1, j]*grad(f, x[j]) for j = 0:k)',
      ]
    : new Set(own).size === 1
      ? [[`h = ${own[0]}`], 'h*grad(f, x[k])']
      : [own.map((h, k) => `h[${k}] = ${h}`), 'h[k]*grad(f, x[k])'];
  return [
    `N = ${steps.length}`,
    ...startOf(problem),
    ...named,
    ...['for k = 0:N-1', `x[k+1] = x[k] - ${step}`, 'end'],
    // A proof about a table may use the gradient at any iterate.
    'assume x[N] in f',
    `maximize ${MEASURES[measure]}`,
  ].join('\n');
}

/** The sample at x*, and at each iterate. Iterates that coincide share one. */
function samplesOf({ members: [{ samples }], named, unknowns }: Program, N: number): Map<PointIndex, Sample> {
  const at = (name: string): Sample =>
    samples.find(({ x }) => unknowns.resolve(x).equals(unknowns.resolve(named.get(name) as Vector))) as Sample;
  return new Map<PointIndex, Sample>([
    ['*', at('xs')],
    ...Array.from({ length: N + 1 }, (_, i): [number, Sample] => [i, at(`x[${i}]`)]),
  ]);
}

export function upperForTable(
  program: Program,
  N: number,
  { bound, multipliers }: ProblemUpper<Rational>,
): UpperProof<Rational> {
  const indices = new Map([...samplesOf(program, N)].reverse().map(([index, sample]) => [sample, index]));
  const pairs = new Map(program.conditions.map((condition) => [idOf(condition), condition.samples]));
  return {
    bound,
    multipliers: multipliers.flatMap(({ condition, value }) => {
      const [i, j] = (pairs.get(condition) ?? []).map((sample) => indices.get(sample) as PointIndex);
      return i === undefined ? [] : { i, j, value };
    }),
  };
}

export function upperForProblem(
  program: Program,
  N: number,
  { bound, multipliers }: UpperProof<Rational>,
): ProblemUpper<Rational> {
  const samples = samplesOf(program, N);
  const pairs = multipliers.flatMap(({ i, j, value }) => {
    const [a, b] = [i, j].map((index) => samples.get(index)?.number);
    return a === b ? [] : { condition: `class 1 interpolation ${a} ${b}`, value };
  });
  return { bound, multipliers: [{ condition: 'assume 1', value: bound }, ...pairs], matrices: [] };
}

/** Fractions whose squares sum to `weight`. Each takes half the digits off what is left, so there are few. */
function rootsOf({ numerator, denominator }: Rational): Rational[] {
  const roots: Rational[] = [];
  for (let rest = numerator * denominator; rest > 0n; rest -= roots[roots.length - 1].numerator ** 2n)
    roots.push(new Rational(floorRoot(rest), denominator));
  return roots;
}

/** A table's proof holds the vectors themselves, measured from x* and f*. */
export function lowerForTable(
  program: Program,
  N: number,
  { bound, vectors, gram, numbers }: ProblemLower<Rational>,
): LowerProof<Rational> {
  const { unknowns } = program;
  const denominator = commonDenominator(gram.flat());
  const axes = squaresOf(symmetricOver(gram, denominator), denominator).flatMap(({ weight, terms }) =>
    rootsOf(weight).map((root) => terms.map((term) => term.times(root))),
  );
  const coordinates = (vector: Vector): Rational[] => {
    const terms = unknowns.resolve(vector).terms();
    return axes.map((axis) =>
      reduced(
        terms.reduce(
          (sum, [unknown, weight]) =>
            sum.plus(weight.times(axis[vectors.indexOf(unknowns.vectors[unknown].id)] ?? ZERO)),
          ZERO,
        ),
      ),
    );
  };
  const valueAt = ({ f }: Sample): Rational =>
    numbers.find(({ unknown }) => unknown === unknowns.numbers[unknowns.representative(f.values.newest)].id)?.value ??
    ZERO;
  const [solution, ...iterates] = samplesOf(program, N).values();
  return {
    bound,
    x0: coordinates(iterates[0].x.minus(solution.x)),
    gradients: iterates.map(({ g }) => coordinates(g)),
    values: iterates.map((sample) => reduced(valueAt(sample).minus(valueAt(solution)))),
  };
}
