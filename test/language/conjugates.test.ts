// Conjugates, against the same problems written without them, and against closed forms.
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { bound, explain, prove, worstCase } from '../../src/index.js';
import { example } from '../gallery.js';
import { decimal } from '../helpers.js';
import { expectProved, expectWorst, programOf, worstOf } from './wanted.js';

const descent = (F, step) => `F = ${F}
  xs = minimizer(F)
  x = point()
  assume norm(x - xs)^2 <= 1
  for k = 1:2
    x = ${step}
  end
  maximize F(x) - F(xs)`;
const PROX = 'prox(F, 0.7, x)';

describe('the conjugates of a class are another class', () => {
  test.each([
    ['convex()', 'convex()', PROX],
    ['convex(mu = 2)', 'smooth_convex(1/2)', 'x - 3*grad(F, x)'],
    ['smooth_convex(4)', 'convex(mu = 1/4)', PROX],
    ['quadratic(4, 1/2)', 'quadratic(2, 1/4)', 'x - grad(F, x)/3'],
    ['smooth_convex(2, 2)', 'smooth_convex(1/2, 1/2)', 'x - grad(F, x)'],
    ['3*smooth_convex(4, 1)', 'smooth_convex(1/3, 1/12)', 'x - grad(F, x)'],
    ['sqrt(2)*convex(mu = 1)', 'smooth_convex(1/sqrt(2))', 'x - grad(F, x)'],
    ['smooth_convex(1) + smooth_convex(3, 1)', 'smooth_convex(1, 1/4)', 'x - grad(F, x)'],
    ['conjugate(smooth_convex(1))', 'smooth_convex(1)', 'x - grad(F, x)'],
    ['conjugate(smooth_convex(1)) + conjugate(smooth_convex(1))', 'smooth_convex(1/2)', 'x - subgrad(F, x)'],
  ])('conjugate(%s) is %s', (f, dual, step) =>
    expectWorst(descent(`conjugate(${f})`, step), worstOf(descent(dual, step))),
  );

  test('for any curvatures and step', () =>
    fc.assert(
      fc.property(decimal(0.2, 1), decimal(1.25, 4), decimal(0.25, 1.75), (mu, L, h) => {
        const step = `x - ${h}*${mu}*grad(F, x)`;
        const dual = worstOf(descent(`smooth_convex(1/${mu}, 1/${L})`, step));
        expectWorst(descent(`conjugate(smooth_convex(${L}, ${mu}))`, step), dual);
      }),
      { numRuns: 5 },
    ));
});

describe('it shares the samples of the function', () => {
  const LEAD = 'x, y = point(), point()\nassume norm(x)^2 <= 1\nassume norm(y)^2 <= 1\n';

  test.each([
    ['Fenchel–Young', 'f = convex()', 'dot(x, y) - f(x) - conjugate(f)(y)'],
    ['its equality', 'f = convex()\ng = subgrad(f, x)', 'f(x) + conjugate(f)(g) - dot(x, g)'],
    ['a multiple', 'f = convex()\ng = subgrad(f, x)', '3*f(x) + conjugate(3*f)(3*g) - 3*dot(x, g)'],
    ['inverse gradients', 'f = smooth_convex(2, 1)', 'norm(grad(conjugate(f), grad(f, x)) - x)^2'],
    ['the other way', 'f = smooth_convex(2, 1)', 'norm(grad(f, grad(conjugate(f), y)) - y)^2'],
  ])('%s', (_, made, objective) => expectWorst(`${LEAD}${made}\nmaximize ${objective}`, 0));

  test('Moreau’s identity gives Chambolle–Pock the same value', () => {
    const { problem } = example('chambolle-pock');
    const direct = problem.replace('u - sigma*prox(g, 1/sigma, u/sigma)', 'prox(conjugate(g), sigma, u)');
    expect(direct).not.toBe(problem);
    expectWorst({ problem: direct, set: { N: 2 } }, worstOf({ problem, set: { N: 2 } }));
  });

  test('the dual proximal gradient method is the primal one on other classes', () =>
    expectWorst(
      example('dual-proximal-gradient', { N: 3, mu: 2 }),
      worstOf(`F, G = smooth_convex(1/2), convex()
        ys, y = minimizer(F + G), point()
        assume norm(y - ys)^2 <= 1
        for k = 1:3
          y = prox(G, 2, y - 2*grad(F, y))
        end
        maximize norm(grad(F, y) - grad(F, ys))^2`),
    ));

  // In a set of diameter 2, any two points may be normal to the same direction.
  test.each(['p = subgrad(S, g)', '_ = S(g)\np = subgrad(S, g)', 'z = subgrad(S, g)\np = subgrad(S, g) - z + x'])(
    'a subgradient is a new choice: %s',
    (lines) =>
      expectWorst(
        `C = indicator(diameter = 2)\nS = conjugate(C)\nx = project(C, point())\ng = subgrad(C, x)\n${lines}\nmaximize norm(p - x)^2`,
        4,
      ),
  );
});

describe('what it assumes', () => {
  const assumed = (f, use) => programOf(`f = ${f}\nx, y = point(), point()\nmaximize ${use}`);

  test.each([
    ['smooth_convex(1)', 'conjugate(f)(y)', [/^conjugate\(f\) is finite, and has a subgradient, at y$/]],
    ['convex(lipschitz = 1)', 'norm(subgrad(conjugate(f), y))^2', [/^y lies in the domain .* of conjugate\(f\)$/]],
    ['smooth_convex(1)', 'conjugate(f)(2*grad(f, x))', [/lies in the domain/]],
    ['smooth_convex(1)', 'conjugate(f)(y) + conjugate(2*f)(2*y)', [/conjugate\(f\)/, /conjugate\(2\*f\)/]],
    ['smooth_convex(1)', 'conjugate(f)((grad(f, x) + grad(f, y))/2)', []],
    ['smooth_convex(1)', 'conjugate(f)(prox(conjugate(f), 1, y))', []],
    ['convex(mu = 1)', 'conjugate(f)(y)', []],
    ['indicator(radius = 1)', 'conjugate(f)(y)', []],
    ['indicator()', 'conjugate(f)(y)', [/is finite/]],
  ])('for %s in %s', (f, use, patterns) =>
    expect(assumed(f, use).assumptions.map(({ text }) => text)).toEqual(patterns.map((p) => expect.stringMatching(p))),
  );

  test('an equation puts a point in the domain', () =>
    expect(bound(example('dual-proximal-gradient', { N: 1 })).assumptions).toEqual([]));

  test('the conjugate of a sum needs the sum rule', () =>
    expect(assumed('convex(mu = 1) + indicator()', 'conjugate(f)(y)').premises).toMatchObject([{ kind: 'sum rule' }]));

  test.each([
    ['smooth(1)', 'conjugate(f)(y)', /known to be convex/],
    ['-convex()', 'conjugate(f)(y)', /known to be convex/],
    ['monotone()', 'conjugate(f)(y)', /must be a function/],
    ['smooth_convex(1)', 'norm(grad(conjugate(f), y))^2', /conjugate of a strongly convex function/],
    ['convex()', '(conjugate(f) - conjugate(f))(y)', /do not cancel/],
    ['convex()\nfor k = 1:200\n f = conjugate(2*f)\nend', 'f(y)', /conjugates inside one another/],
  ])('%s in %s is refused', (f, use, message) => expect(() => assumed(f, use)).toThrow(message));
});

test('it is proved, explained and realised', () => {
  // Gradient descent on a 1-smooth function, after Drori and Teboulle.
  const problem = `f = convex(mu = 1)\n${descent('conjugate(f)', 'x - grad(F, x)')}`;
  const { classes, sharp } = expectProved(problem, 1 / 10);
  expect(classes.map((row) => [row.name, row.class])).toEqual([
    ['f', 'convex(mu = 1)'],
    ['F', 'conjugate(f)'],
  ]);
  expect(sharp).toBe(true);
  expect(explain(prove({ problem }).proof).text).toContain('∇F(x[0])');
  const { samples } = worstCase({ problem });
  expect(samples.F.map(({ x, g }) => [x, g])).toEqual(samples.f.map(({ x, g }) => [g, x]));
  expect(samples.F.at(-1).f - samples.F[0].f).toBeCloseTo(1 / 10, 6);
  expect(bound({ problem }).notes).toEqual([]);
});
