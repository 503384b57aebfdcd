// What people write who come from PEPit, Python or Julia, and whether the remedy that they are given works.
import { describe, expect, test } from 'vitest';
import { bound, prove, verify } from '../../src/index.js';
import { problemBoundLines } from '../../src/report/problem.js';
import { byHand, expectWorst, programOf } from './wanted.js';

const LEAD = 'param N = 2\nf = smooth_convex(1)\nxs = minimizer(f)\nx[0] = point()\n';
const BALL = 'assume norm(x[0] - xs)^2 <= 1\n';

test.each([
  ['maximize (f(x[0]) - f(xs))/norm(x[0] - xs)^2', /bound the denominator.*maximize the numerator/],
  ['maximize norm(grad(f, x[0]))/norm(x[0] - xs)', /bound the denominator/],
  ['y = x[0]/f(x[0])', /a step size must be a number/],
  ['list = []\npush!(list, xs)', /line 6, column 1: .*no push!; write an indexed name/],
  ['list = []\nlist.append(xs)', /for append, write an indexed name/],
  ['y = x[end]', /"end" is not an index; .*x\[N\]/],
  ['y = x[end - 1]', /"end" is not an index/],
  ['for k in range(N):\n  y = xs\nmaximize f(y)', /line 5, .*leave out the colon.*for k = 0:N-1/],
  ['for k in range(1, N):\n  x[k] = xs\nend', /line 5, .*for k = 0:N-1/],
  ['for k in range(N)\n  y = xs\nend', /write a:b, which has both its ends/],
  ['for k = 1:N:\n  y = xs\nend', /line 5, .*leave out the colon/],
  ['for k = 1:N 3\nend', /"3" follows "N"/],
  ['f.add_point((xs, xs, 0))', /for add_point, write assume subgrad\(f, x\) == g/],
  ['add_point(f, xs)', /write assume subgrad/],
  ['g = f.gradient(xs)', /write grad\(f, x\)/],
  ['h = problem.declare_function(ConvexFunction)', /the class itself/],
  ['h = SmoothStronglyConvexFunction(L = 1, mu = 0.1)', /write smooth_convex\(L, mu\)/],
  ['A = LipschitzStronglyMonotoneOperator(1, 2)', /write monotone\(mu = …, lipschitz = …\)/],
  ['y, g, v = proximal_step(xs, f, 1)', /write prox\(f, gamma, x\)/],
  ['from PEPit import PEP', /everything is built in/],
  ['t = np.sqrt(2)', /no fields or modules/],
  ['y = [[1]] @ [xs]', /write W\*xs/],
  ['maximize norm([xs, xs])^2', /item by item/],
  ['W = [1, 0; 0, 1]', /a list of rows/],
  ['h = smooth_convex(Inf, 1)', /finite L; .*write convex\(\) or convex\(mu = …\)/],
  ['h = smooth_convex(1, -0.5)', /write smooth\(L, mu\)/],
  ['grad(f, x[0])', /only for its conditions, write _ = …/],
  ['f(x[0])', /write _ = …/],
])('%j is given its remedy', (lines, remedy) => expect(() => bound({ problem: `${LEAD}${lines}` })).toThrow(remedy));

test('a range may still go on over a line', () =>
  expect(programOf('for k = 1:\n  3\n  n = k\nend\nparam last = n\nmaximize unknown()').parameters[0].text).toBe('3'));

test('a call made only for its conditions counts, and gets no note', () => {
  const problem = (name) => `${LEAD}${BALL}${name} = grad(f, (x[0] + xs)/2)\nmaximize f(x[0]) - f(xs) + 0*N`;
  expect(programOf(problem('_')).members[0].samples).toHaveLength(3);
  expect(bound({ problem: problem('_') }).notes).toEqual([]);
  expect(bound({ problem: problem('g') }).notes).toEqual([expect.stringMatching(/a slip\? .*write _ = …/)]);
});

test("the remedy for add_point gives that sample's conditions", () =>
  expectWorst(
    `${LEAD}g, v = point(), unknown()\nassume subgrad(f, x[0]) == g\nassume f(x[0]) == v\n${BALL}maximize v - f(xs) + norm(g)^2`,
    3 / 2,
  ));

describe('a function that reads a name before it makes a local one', () => {
  const notesOf = (body) =>
    programOf(`t = 1\nfunction step(a)\n${body}\nend\nr = step(2)\nmaximize unknown()`).notes.filter((note) =>
      /reads the outer/.test(note),
    );

  test.each([
    't = t + a\nreturn t',
    'b = t\nt = a\nreturn b + t',
    'for k = 1:2\nt = t + 1\nend\nreturn t',
    'b = sum(t for k = 1:2)\nt[1] = a\nreturn b + t[1]',
    'g(u) = t\nb = g(0)\nt = a\nreturn b + g(0)',
    'b = sqrt(4)\nsqrt(u) = u\nreturn sqrt(b)',
  ])('%j gets a note', (body) =>
    expect(notesOf(body)).toEqual([expect.stringMatching(/^Line 2: step reads the outer/)]),
  );

  test.each(['t = a\nreturn t + t', 'a = a + t\nreturn a', 'b = t\nreturn sum(t for t = 1:b)'])(
    '%j gets none',
    (body) => expect(notesOf(body)).toEqual([]),
  );

  test('the theorem has the note', () => {
    const problem = `${LEAD}${BALL}h = 1\nfunction step(y)\nh = h/2\nreturn y - h*grad(f, y)\nend\nmaximize f(step(step(x[0]))) - f(xs)`;
    expect(verify(prove({ problem }).proof).notes).toEqual([expect.stringMatching(/reads the outer h/)]);
  });
});

describe('advice fits the problem', () => {
  const printed = (file) => problemBoundLines('file', bound(file)).join('\n');

  test('a value at the start is no missing projection', () => {
    const file = byHand('proximal-gradient-mixed', { N: 2 });
    expect(printed(file)).toMatch(/line 8: h is finite, and has a subgradient, at x \(line 7\)/);
    expect(printed(file)).not.toMatch(/projection/);
    const stepped = file.problem.replace('maximize norm(x - xs)^2', 'maximize h(xs) - h(x - grad(f, x))');
    expect(programOf(stepped).assumptions.map(({ kind }) => kind)).toEqual(['value', 'domain']);
  });

  test('a true zero gets no advice on rates', () => {
    expect(printed(byHand('heavy-ball-cycle'))).toMatch(/optimal.*may be zero/s);
    expect(printed(byHand('heavy-ball-cycle'))).not.toMatch(/linear|rate|fewer steps/);
  });
});
