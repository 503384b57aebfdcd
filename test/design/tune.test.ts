import fc from 'fast-check';
import { expect, test } from 'vitest';
import { bound, optimize } from '../../src/index.js';
import { shortestWithin } from '../../src/search/tuning/short.js';
import { theta } from '../closed-forms.js';
import { example } from '../gallery.js';
import { expectNear, expectRelative } from '../helpers.js';
import { ANCHORED, scheduleFile, tuningFile } from './files.js';

/** One descent, whose value must be the checked bound at the values that it gives. */
function tuned(file, tune, options = {}) {
  const result = optimize({ ...file, tune }, { starts: 1, ...options });
  expect(result).toMatchObject({ status: 'optimal', optimum: 'local' });
  expect(result.value).toBe(bound({ problem: file.problem, set: result.set }).tight.checked.upper);
  return result;
}

test("the best constant step at N = 5 is Taylor, Hendrickx and Glineur's", () => {
  const result = tuned(example('gradient-descent', { N: 5 }), ['h']);
  expectNear(result.tuned.h, 1.747054, 1e-6);
  expectRelative(result.value, 0.0270701344, 1e-6);
  expectRelative(result.start, 1 / 22, 1e-6);
});

test.each([4, 10])('free momenta become OGM at N = %i', (N) => {
  const { value } = tuned({ problem: tuningFile('free-momentum'), set: { N } }, ['a', 'b']);
  expectRelative(value, 1 / (2 * theta(N) ** 2), 1e-6);
});

test("free anchors become Halpern's, as exact fractions", () => {
  const { set, value } = tuned({ problem: ANCHORED }, { w: [0, 1] });
  expect(set).toEqual({ w: '[0.5, 1/3, 0.25, 0.2, 1/6]' });
  expectRelative(value, 1 / 9, 1e-6);
});

test('free steps on a non-convex function are 2/√3 (Abbaszadehpeivasti, de Klerk and Zamani)', () => {
  const result = tuned({ problem: tuningFile('free-steps-nonconvex') }, 'h');
  expectNear(result.tuned.h, Array(4).fill(2 / Math.sqrt(3)), 1e-3);
  expectRelative(result.value, (6 * Math.sqrt(3)) / (8 * 4 + 3 * Math.sqrt(3)), 1e-6);
});

test('free proximal steps do at least as well as the silver steps, and the same for one seed', () => {
  const file = { problem: tuningFile('free-proximal-steps') };
  const search = () => tuned(file, ['h=0.01:10'], { starts: 4, seed: 3 });
  const { value, set } = search();
  expect(value).toBeLessThanOrEqual((Math.SQRT2 - 1) / 8 + 1e-7);
  expect(search().set).toEqual(set);
});

test.each(['gradient-descent-contraction', 'proximal-gradient-quadratic'])(
  'the step of %s is 2/(L + mu), though its face turns with the step',
  (name) => {
    const { set, value, parameters } = tuned(example(name, { L: 1, mu: 0.1 }), ['gamma']);
    expect(set.gamma).toBe('20/11');
    expectRelative(value, (9 / 11) ** (2 * parameters.N), 1e-6);
  },
);

test("steps for a quadratic are the inverses of Chebyshev's nodes", () => {
  const problem = scheduleFile('param N = 3\nparam h = [1, 1.2, 1.4]')
    .replace('smooth_convex(1)', 'quadratic(1, 0.1)')
    .replace('f(x) - f(xs)', 'norm(x - xs)^2');
  const nodes = [1, 3, 5].map((k) => 0.55 + 0.45 * Math.cos((k * Math.PI) / 6));
  expectNear(
    tuned({ problem }, ['h']).tuned.h.toSorted(),
    nodes.map((node) => 1 / node),
    1e-4,
  );
});

test('the answer does not depend on the units, or on steps of zero at the start', () => {
  const problem = scheduleFile('param N = 1\nparam L = 1\nparam h = [1/L]').replace('convex(1)', 'convex(L)');
  expect(tuned({ problem, set: { L: 1000 } }, ['h']).tuned.h).toEqual([0.0015]);
  expect(tuned({ problem, set: { h: [0] } }, ['h']).tuned.h).toEqual([1.5]);
});

test('a range holds, and its end is reached exactly', () => {
  const { set, value, notes } = tuned(example('gradient-descent', { N: 3, h: 1 }), ['h=:1/3']);
  expect(set.h).toBe('1/3');
  expectRelative(value, 1 / 6, 1e-6);
  expect(notes).toEqual([expect.stringMatching(/h is outside its range/)]);
});

// Short steps give 1/(4Σh + 2), by Drori and Teboulle.
test.each([
  ['h[1] <= 0.7 && h[2] <= 0.4', 1.1],
  ['h[1]^2 + 4*h[2]^2 <= 1', Math.sqrt(1.25)],
])('the search slides along assume %s', (limit, sum) => {
  const { value } = tuned({ problem: scheduleFile(`param N = 2\nparam h = [0.1, 0.3]\nassume ${limit}`) }, ['h']);
  expectRelative(value, 1 / (4 * sum + 2), 1e-6);
});

test('a step out of a set is a bad point, though the hidden assumption would give a better bound', () => {
  const problem = `param t = 1/2
C = indicator(diameter = 1)
x, y = point(), point()
assume x in C
assume y in C
z = x + t*(y - x)
maximize norm(z - (2*y - x))^2 + C(z)`;
  const result = tuned({ problem }, ['t']);
  expect(result).toMatchObject({ tuned: { t: 1 }, assumptions: [] });
  expectRelative(result.value, 1, 1e-6);
  expect(bound({ problem, set: { t: 2 } }).tight.upper).toBeLessThan(1e-6);
});

test('a number with a bound only at its own value stays, and the rest move', () => {
  const problem = `param t = [1, 1]
f = smooth_convex(1)
xs = minimizer(f)
x = point()
assume norm(x - xs)^2 <= 1
maximize f(t[1]*x - t[2]*grad(f, x)) - f(xs)`;
  const result = tuned({ problem }, ['t']);
  expect(result.tuned.t).toEqual([1, 1.5]);
  expect(result.notes).toEqual([expect.stringMatching(/^t\[1\] stayed fixed/)]);
});

test('a start at a smooth maximum is left', () => {
  const { value, start } = tuned(example('polyak-step-distance'), ['gamma=1.5:2']);
  const worst = (gamma) => ((gamma - 1) * (1 - gamma / 10)) / (1.1 * gamma - 1);
  expectRelative(start, worst(20 / 11), 1e-6);
  expect(Math.min(...[1.5, 2].map((end) => Math.abs(value / worst(end) - 1)))).toBeLessThan(1e-6);
});

test('a start with no bound is no reason to stop, and where there is none at all that is said', () => {
  const problem =
    'param t = 3\nx, y = point(), point()\nassume norm(x)^2 <= 1\nmaximize (t - 2)*norm(y)^2 + (1 + (t - 1)^2)*norm(x)^2';
  expect(tuned({ problem }, ['t'])).toMatchObject({ tuned: { t: 1 }, start: Infinity });
  expect(optimize({ problem, tune: ['t=2.5:4'] })).toMatchObject({ status: 'unbounded', value: Infinity });
});

const oneStep = (step) => `param h = 1/3
f = smooth_convex(1, 1)
xs = minimizer(f)
x = point()
assume norm(x - xs)^2 <= 1
maximize f(x - ${step}*grad(f, x)) - f(xs)`;

test('values that are refused for rounding are no optimum', () => {
  const { status, notes } = optimize({ problem: oneStep('sqrt(2)*h'), tune: ['h'] }, { starts: 1 });
  expect([status, notes]).toEqual(['inaccurate', [expect.stringMatching(/h is at the edge of what is accepted/)]]);
});

test('a worst case of zero is an optimum, at its exact step', () => {
  expect(tuned({ problem: oneStep('7*h') }, ['h']).set.h).toBe('1/7');
});

test('a far optimum is one, an irrational end is kept to, and a number that is never read stays', () => {
  const problem = scheduleFile('param N = 1\nparam L = 1\nparam h = [1, 0.5]').replace('convex(1)', 'convex(L)');
  const far = tuned({ problem, set: { L: 1e-6 } }, ['h'], { starts: 2 });
  expect(far).toMatchObject({ tuned: { h: [1.5e6, 0.5] }, notes: [expect.stringMatching(/^h\[2\] stayed fixed/)] });
  expect(tuned({ problem }, ['h=0:sqrt(2)']).set.h).toBe('[1.41421356237, 0.5]');
});

test('a value that runs off is no optimum', () => {
  const { status, notes } = optimize({ ...example('proximal-point'), tune: ['gamma'] }, { starts: 1 });
  expect([status, notes]).toEqual(['inaccurate', [expect.stringMatching(/Give it a range/)]]);
});

test('a stopped search gives a checked bound for the values that it has', () => {
  const file = { problem: tuningFile('free-momentum') };
  const onProgress = ({ upper }) => upper < 0.04 && 'stop';
  const { status, value, set } = optimize({ ...file, tune: ['a', 'b'] }, { onProgress });
  expect(status).toBe('time-limit');
  expect(value).toBeLessThan(0.04);
  expect(value).toBeGreaterThanOrEqual(bound({ ...file, set }).tight.checked.lower);
});

test.each([
  [/say what to tune/, []],
  [/no parameter "ww" to tune/, ['ww']],
  [/N cannot be tuned/, ['N']],
  [/tuned whole/, ['w[1]']],
  [/tuned twice/, ['w', 'w=0:1']],
  [/lower number to a higher/, ['w=1:0']],
  [/to begin the search at a value/, ['w=1']],
  [/LOW:HIGH/, ['w=0:0.1:1']],
  [/high end of the range of w/, ['w=0:x']],
  [/must be true, or a range/, { w: 1 }],
  [/beside the problem/, ['w'], { tune: ['w'] }],
  [/give the values to begin from in set/, ['w'], { family: 'schedule' }],
  [/number of starts/, ['w'], { starts: 0 }],
])('refused: %s', (cause, tune, options) =>
  expect(() => optimize({ problem: ANCHORED, tune }, options)).toThrow(cause),
);

test('a short value is within its tolerance, and its text is that value', () => {
  fc.assert(
    fc.property(fc.double({ min: -1e7, max: 1e7, noNaN: true }), fc.integer({ min: 1, max: 9 }), (given, digits) => {
      const tolerance = Math.max(1, Math.abs(given)) * 10 ** -digits;
      const { value, text } = shortestWithin(given, tolerance);
      const [numerator, denominator = 1] = text.split('/').map(Number);
      expect(Math.abs(value - given)).toBeLessThanOrEqual(tolerance * (1 + 1e-6));
      expect(numerator / denominator).toBeCloseTo(value, 8);
    }),
  );
});
