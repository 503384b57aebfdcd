import fc from 'fast-check';
import { XMLValidator } from 'fast-xml-parser';
import { expect, test } from 'vitest';
import { plotWorstCase, worstCase } from '../../src/index.js';
import { plotCurves } from '../../src/plot/curves.js';
import { placedLabels } from '../../src/plot/labels.js';
import { Panel } from '../../src/plot/panel.js';
import { sceneOf } from '../../src/plot/problem/scene.js';
import { hullOf } from '../../src/plot/problem/sets.js';
import { GALLERY } from '../gallery.js';

const caseOf = (name, set = {}) => worstCase({ problem: GALLERY[name], set });
const measures = ({ history }) => history.iterations.map(({ value }) => value);
const near = (values) => values.map((value) => expect.closeTo(value, 5));
const texts = (svg) => Array.from(svg.matchAll(/<text[^>]*>([^<]*)/g), ([, text]) => text);

// Drori and Teboulle: the worst function for N steps is Huber's, with the slope c = 1/(2N + 1), and x_k = 1 − k·c.
const huber = (N) => Array.from({ length: N + 1 }, (_, k) => (1 - (k + 0.5) / (2 * N + 1)) / (2 * N + 1));

test('gradient descent is drawn on the Huber function, with its value at each step', () => {
  const found = caseOf('gradient-descent', { N: 3 });
  expect(measures(found)).toEqual(near(huber(3)));
  const [xs, x0] = [found.vectors.xs[0], found.vectors['x[0]'][0]];
  const { f } = found.members.f;
  expect(f([xs + (x0 - xs) / 10]) - f([xs])).toBeCloseTo(1 / 200, 5);
  const svg = plotWorstCase(found, { label: '<b>' });
  expect(XMLValidator.validate(svg)).toBe(true);
  expect(texts(svg)).toEqual(expect.arrayContaining(['&lt;b&gt;', 'f(x)', 'xs', '3', 'iteration k, in place of N']));
  expect(texts(plotWorstCase(JSON.parse(JSON.stringify(found))))).toContain('calls of f, joined');
});

test.each([
  ['a plain name', 'param N = 3', '1:N', 'maximize f(x) - f(xs)'],
  ['another counter', 'param T = 3', '0:T-1', 'maximize f(x) - f(xs)'],
  ['no counter', '', '1:3', 'maximize f(x) - f(xs)'],
  ['a list', '', '[1, 1, 1]', 'maximize f(x) - f(xs)'],
  ['a far range', 'param M = 1e9', 'M-2:M', 'maximize f(x) - f(xs)'],
  ['an ending', 'param N = 3', '1:N', 'y = x\ngap() = f(y) - f(xs)\nmaximize gap()'],
])('the measure follows a loop with %s', (_, head, range, ending) => {
  const start = 'f = smooth_convex(1)\nxs = minimizer(f)\nx = point()\nassume norm(x - xs)^2 <= 1';
  const found = worstCase({ problem: `${head}\n${start}\nfor k = ${range}\nx = x - grad(f, x)\nend\n${ending}` });
  expect(measures(found)).toEqual(near(huber(3)));
  expect(texts(plotWorstCase(found))).toContain('x, numbered');
});

test('a measure where the run makes no call is marked, and a convex function allows it', () => {
  const found = caseOf('fast-gradient', { N: 4 });
  expect(found.history.iterations.map(({ isInterpolated = false }) => isInterpolated)).toEqual([
    false,
    false,
    true,
    true,
    false,
  ]);
  const [solution] = found.samples.f;
  for (const { k, value } of found.history.iterations)
    for (const { x, g, f } of found.samples.f) {
      const step = found.vectors[`x[${k}]`][0] - x[0];
      const gap = value + solution.f - f - g[0] * step;
      expect(gap).toBeGreaterThan(-1e-7);
      expect(gap).toBeLessThan(step ** 2 / 2 + 1e-7);
    }
  expect(plotWorstCase(found)).toContain('interpolated');
});

test('a point outside a set has no value, and nor has an operator that was not called', () => {
  const loop = 'x[0] = point()\nassume norm(x[0] - xs)^2 <= 1\nfor k = 1:N';
  const outside = `param N = 1\nC = indicator()\nxs = minimizer(C)\n${loop}\nx[k] = project(C, x[k-1])\nend\nmaximize C(x[N]) + norm(x[N] - x[0])^2`;
  expect(measures(worstCase({ problem: outside }))).toEqual([undefined, expect.closeTo(1, 5)]);
  const uncalled = `param N = 1\nA = monotone(lipschitz = 1)\nxs = stationary(A)\n${loop}\nx[k] = prox(A, 1, x[k-1])\nend\nmaximize norm(A(x[N]))^2`;
  expect(measures(worstCase({ problem: uncalled })).map((value) => value === undefined)).toEqual([true, false]);
});

test('alternating projections are drawn between their two sets', () => {
  const found = caseOf('alternating-projections', { N: 2 });
  expect(measures(found).at(-1)).toBeCloseTo((3 / 4) ** 3 / 4, 5);
  expect(texts(plotWorstCase(found))).toEqual(expect.arrayContaining(['the set A', 'the set B', 'projections']));
  expect(
    hullOf([
      [0, 0],
      [1, 1],
      [4, 0],
      [0, 4],
    ]),
  ).toEqual([
    [0, 0],
    [4, 0],
    [0, 4],
    [0, 0],
  ]);
});

test.each(['x = point()\nassume norm(x)^2 <= 1\nmaximize norm(x)^2', 'a = unknown()\nassume a <= 1\nmaximize a'])(
  'a file with no loop and no function still has a figure',
  (problem) => expect(plotWorstCase(worstCase({ problem }))).not.toMatch(/NaN|Infinity/),
);

test('labels cover no label and no point, and stay in the frame', () => {
  const place = fc.integer({ min: 20, max: 120 });
  const holds = fc.property(fc.array(fc.tuple(place, place), { minLength: 1, maxLength: 25 }), (points) => {
    const svg = placedLabels(
      points.map((at, k) => ({ at, text: `${k}` })),
      [0, 0, 140, 140],
      points,
      [points],
    );
    // In Helvetica of 12 units a digit is 6.7 wide and 9 high, and a comma or a space half as wide.
    const boxes = Array.from(svg.matchAll(/<text x="(.*?)" y="(.*?)">(.*?)</g), ([, x, y, text]) => {
      const half = (6.7 * text.replaceAll(', ', '0').length) / 2;
      return [x - half, y - 9, +x + half, +y];
    });
    expect(boxes.length).toBeGreaterThan(0);
    const marks = points.map(([x, y]) => [x - 3, y - 3, x + 3, y + 3]);
    for (const [k, a] of boxes.entries()) {
      expect(a.every((edge) => edge >= 0 && edge <= 140)).toBe(true);
      for (const b of [...boxes.slice(0, k), ...marks])
        expect(a[0] < b[2] && b[0] < a[2] && a[1] < b[3] && b[1] < a[3]).toBe(false);
    }
  });
  fc.assert(holds, { numRuns: 30 });
});

test('the iterates are not put on a function that is called at their images', () => {
  const { members } = sceneOf(caseOf('gradient-descent-linear-composition'));
  expect(members.map(({ kind, isComposed }) => [kind, isComposed]).sort()).toEqual([
    ['function', true],
    ['operator', false],
  ]);
});

const projected = (step, ending, head = 'param N = 3') =>
  `${head}\nf = convex(lipschitz = 1)\nC = indicator()\nxs = minimizer(f + C)\nx = point()\nassume x in C\nassume norm(x - xs)^2 <= 1\ns = x\nfor k = 1:N\nx = ${step}\ns = s + x\nend\n${ending}`;
const lines = (svg) => Array.from(svg.matchAll(/<polyline points="(.*?)"/g), ([, points]) => points.split(' '));
const lastPanel = (svg) => svg.slice(svg.lastIndexOf('<g transform'));

test.each([
  ['maximize f(s/(N+1)) - f(xs)', 's/(N+1)'],
  ['centre = s/(N+1)\nmaximize f(centre) - f(xs)', 'centre'],
  ['gap = f(s/(N+1)) - f(xs)\nmaximize gap', 's/(N+1)'],
  ['maximize norm(s/(N+1) - xs)^2', 's/(N+1)'],
])('a running sum is no iterate, and the mean is marked: %s', (ending, name) => {
  const found = worstCase({ problem: projected('project(C, x - subgrad(f, x)/2)', ending) });
  const { paths, measured } = sceneOf(found);
  expect(paths.map((path) => path.name)).toEqual(['x']);
  const mean = paths[0].points[0].at.map((_, d) => paths[0].points.reduce((sum, { at }) => sum + at[d] / 4, 0));
  expect(measured).toEqual([{ name, at: near(mean) }]);
  expect(texts(plotWorstCase(found))).toEqual(expect.arrayContaining(['x, numbered', `measured: ${name}`]));
});

test.each([
  ['norm(grad(f, y))^2', ['y']],
  ['norm(g)^2', ['y']],
  ['norm(g - grad(f, x))^2', ['y', 'x']],
  ['norm(z - xs)^2', ['z']],
  ['min(f(p) for p = [x, y]) - f(xs)', []],
])('%s measures %j', (objective, names) => {
  const problem = `f = smooth_convex(1)\nxs = minimizer(f)\nx = point()\nassume norm(x - xs)^2 <= 1\ny = x - grad(f, x)/2\ng = grad(f, y)\nz = y - 3*g\nmaximize ${objective}`;
  const found = worstCase({ problem });
  expect(found.history.measured).toEqual(names.map((name) => ({ name, at: near(found.vectors[name]) })));
});

test('no line crosses an iteration at which the measure is infinite', () => {
  const found = worstCase({
    problem: projected('x - subgrad(f, x)/2', 'maximize (f+C)(x) - (f+C)(xs)', 'param N = 2'),
  });
  expect(found.history.iterations.map(({ isOutside = false }) => isOutside)).toEqual([false, true, false]);
  const panel = lastPanel(plotWorstCase(found));
  expect(lines(panel).map(({ length }) => length)).toEqual([1, 1]);
  expect(texts(panel)).toContain('not finite: a point is outside its set');
});

test('nor does a curve cross a point with no bound', () => {
  const points = [1, 2, Infinity, 3, 4].map((y, x) => ({ x, y, isOptimal: y < Infinity }));
  const svg = plotCurves([{ points }], { title: '', lines: [], across: 'h', up: 'bound', axes: 'linear' });
  expect(lines(svg).map(({ length }) => length)).toEqual([2, 2]);
});

test('the last iterate is shown although the operator is not called there', () => {
  const problem =
    'param N = 1\nT = lipschitz(0.5)\nxs = fixed_point(T)\nx = point()\nassume norm(x - xs)^2 <= 1\nfor k = 1:N\nx = T(x)\nend\nmaximize norm(x - xs)^2';
  const svg = plotWorstCase(worstCase({ problem }));
  expect(texts(/<g class="labels".*?<\/g>/s.exec(svg)[0]).sort()).toEqual(['0', '1', 'xs']);
  expect(texts(svg)).toEqual(expect.arrayContaining(['measured: x', 'on the axis: no call of T there']));
});

test('crowded iterates are numbered in their order, from the first to the last', () => {
  const svg = plotWorstCase(caseOf('fista', { N: 12 }));
  const groups = svg.match(/<g class="labels".*?<\/g>/gs);
  expect(groups).toHaveLength(2);
  for (const group of groups) {
    const numbers = Array.from(group.matchAll(/<text x="(.*?)" y=".*?">(\d+)</g), ([, x, k]) => [+x, +k]);
    const order = numbers.sort((a, b) => a[0] - b[0]).map(([, k]) => k);
    expect(order.length).toBeGreaterThan(3);
    expect([order, order.toReversed()]).toContainEqual([0, ...order.filter((k) => k % 12).sort((a, b) => a - b), 12]);
  }
});

test('iterates that stand on a named point keep their last number', () => {
  const tags = ['xs', '1', '3', '5', '7', '9', '11'].map((text) => ({ at: [150, 50], text }));
  expect(texts(placedLabels(tags, [0, 0, 300, 100], [], []))).toEqual(['1, 3, …, 11, xs']);
});

test('ticks keep their values, and keep off the title of their axis', () => {
  const size = fc.integer({ min: -14, max: 14 }).map((power) => 10 ** power);
  const ends = fc.tuple(fc.integer({ min: -999, max: 999 }), fc.integer({ min: 1, max: 999 }));
  const raised = (text) => Number(text.replace('⁻', '-').replace(/[^-]/g, (mark) => '⁰¹²³⁴⁵⁶⁷⁸⁹'.indexOf(mark)));
  const read = (text) => {
    const [, head, power] = /^(.*?)(?:×?10([⁻⁰¹²³⁴-⁹]+))?$/.exec(text);
    return Number(head.replace('−', '-') || 1) * 10 ** (power ? raised(power) : 0);
  };
  const holds = fc.property(size, ends, (unit, [low, span]) => {
    const values = [low * unit, (low + span) * unit];
    const panel = new Panel(0, 400, 200, { title: 'x', values: [0, 1] }, { title: 'y', values });
    const svg = panel.frame('');
    const factor = read(/>(×.*?)</.exec(svg)?.[1] ?? '1');
    const title = Number(/translate\((\S+)/.exec(svg)[1]);
    const ticks = [...svg.matchAll(/<text x="(\S+)" y="(\S+)" text-anchor="end"(?: font-size="(\S+)")?>(.*?)</g)];
    expect(ticks.length).toBeGreaterThan(1);
    for (const [, x, y, font = 12, text] of ticks) {
      // In Helvetica a digit is 0.556 em wide, a point half that, and a raised digit a third of an em.
      const ems = text.replace(/[\d−×]/g, 'wwwww').replace(/[^w]/g, 'www').length / 9;
      expect(x - ems * font).toBeGreaterThan(title + 4);
      expect(panel.y(read(text) * factor)).toBeCloseTo(y - 4, 1);
    }
  });
  fc.assert(holds, { numRuns: 200, seed: 27 });
});

test.each([
  ['-2:N-2', 'x = x - grad(f, x)', 'x', 'x', [0, 1, 2, 3]],
  ['0:N-1', 's = s + x\nx = x - grad(f, x)', 's/N', 'x', [0, 1, 2]],
  ['N:N+1', 'x = x - grad(f, x)', 'x', 'x', [2, 3, 4]],
  ['0:N-1', 'y = x - grad(f, x)\nx = y', 'y', 'y', [0, 1]],
])('a loop over %s is drawn from its start, with the indices of its theorem', (range, step, last, name, indices) => {
  const start = 'param N = 2\nf = smooth_convex(1)\nxs = minimizer(f)\nx = point()\nassume norm(x - xs)^2 <= 1\ns = 0';
  const found = worstCase({ problem: `${start}\nfor k = ${range}\n${step}\nend\nmaximize f(${last}) - f(xs)` });
  const { points } = sceneOf(found).paths.find((path) => path.name === name);
  expect(points.map(({ index }) => index)).toEqual(indices);
  const distance = Math.hypot(...found.history.paths.x[0].at.map((entry, d) => entry - found.vectors.xs[d]));
  expect(distance).toBeCloseTo(1, 5);
});
