// Which files are read as loops, and the traps on the way to a false theorem.
import { expect, test } from 'vitest';
import { bound, rate } from '../../src/index.js';
import { at, file, onConvex, SOURCES } from './cases.js';

const STEP = 'x[k+1] = x[k] - grad(f, x[k])';
const VALUE = 'maximize f(x[N]) - f(xs)';
const loop = (...body) => ['for k = 0:N-1', ...body, 'end'];
const ROOT = 's = (1 + sqrt(1 + 4*t^2))/2';

test.each([
  [/line 6.*needs a loop.*pepcert prove/, onConvex('maximize f(x[0]) - f(xs)')],
  [/line 10.*first rounds in a loop of their own/, file('late-switch')],
  [/line 7.*a whole period in one round/, onConvex(...loop('x[k+1] = x[k] - (1 + k % 2)*grad(f, x[k])'), VALUE)],
  [/line 7.*sign of 1000 - k/, onConvex(...loop('x[k+1] = x[k] - grad(f, x[k])/(1000 - k)'), VALUE)],
  [/line 10.*may be replaced later/, onConvex(...loop(STEP), 'x[N] = xs', 'maximize min(f(x[k]) - f(xs) for k = 0:N)')],
  [
    /line 12.*with a min over all/,
    onConvex(
      'w[0] = xs',
      ...loop(STEP, 'w[k+1] = xs'),
      ...['function t(j)', 'w[j] = x[0]', 'return norm(x[0] - xs)^2', 'end'],
      'maximize min(t(j) for j = 0:N)',
      'assume norm(x[0] - xs)^2 <= norm(w[N-1] - xs)^2',
    ),
  ],
  [
    /line 7.*keep its length fixed/,
    onConvex('xs = [xs]', ...loop('xs = [y for y in xs for j = 1:2]'), 'maximize f(xs[1])'),
  ],
  [/line \d+.*this range depends/, file('halpern-contractive')],
  [/line \d+.*x\[1\] may be an entry/, file('douglas-rachford')],
  [/N cannot be set/, file('halpern', { N: 5 })],
  [/needs a problem file/, { name: 'fgm', N: 3 }],
])('a file is refused with %s', (cause, problem) => expect(() => rate(problem)).toThrow(cause));

test.each([
  [/order must be/, { order: 3 }],
  [/history must be/, { history: -1 }],
  [/parameters in set/, { h: 2 }],
])('options are refused with %s', (cause, options) =>
  expect(() => rate(file('gradient-descent'), options)).toThrow(cause),
);

test('a rule that fails for one sample taken twice is refused, since x[k] and x[0] may be one', () => {
  const lines = [
    'param N = 2',
    'apart(x, u, y, v) = norm(u - v)^2 - 1',
    'F = operator_class(apart, single_valued = true)',
    'x[0] = point()',
  ];
  expect(() => rate({ problem: [...lines, ...loop('x[k+1] = F(x[k])'), 'maximize norm(x[N])^2'].join('\n') })).toThrow(
    /the same one/,
  );
});

// In each, only the last iterate is held to something, and the one before it may be far off.
test.each([
  ['an inequality', [], 'assume norm(x[N] - xs)^2 <= 0'],
  ['an equation', [], 'assume x[N] == xs'],
  ['a set', ['C = indicator(diameter = 1/1000)', 'assume xs in C'], 'assume x[N] in C'],
  ['the conjugate of zero', ['Z = conjugate(0*f)', 'assume xs - xs in Z'], 'assume x[N] - xs in Z'],
])('%s in the ending is not used at earlier rounds', (_, opening, ending) => {
  const problem = onConvex(...opening, ...loop('x[k+1] = point()'), ending, 'maximize norm(x[N-1] - xs)^2');
  expect(rate(problem).status).toBe('none');
});

test('a call that leaves the domain only late is listed for every N', () => {
  const problem = onConvex(
    'C = indicator()',
    'assume x[0] in C',
    'assume xs in C',
    ...loop(STEP, 'unused = C(xs + k/1000*(x[0] - xs))'),
    VALUE,
  );
  expect(bound(problem).assumptions).toEqual([]);
  expect(rate(problem, { order: 1, history: 0 }).assumptions).toMatchObject([
    { line: 11, text: expect.stringContaining('for every N') },
  ]);
});

test('so is a call of the opening that leaves it only for a large N', () => {
  const inside = ['C = indicator()', 'assume x[0] in C', 'assume xs in C'];
  const problem = onConvex(...inside, 'unused = C(xs + N/1000*(x[0] - xs))', ...loop(STEP), VALUE);
  expect(bound(problem).assumptions).toEqual([]);
  expect(rate(problem, { order: 1, history: 0, simple: true }).assumptions).toMatchObject([
    { line: 9, text: expect.stringContaining('for every N') },
  ]);
});

const HALVED = [
  'param N = 3',
  'C = indicator(diameter = 1)',
  'assume 0 in C',
  'y[0], z = point(), point()',
  'assume y[0] in C && z in C',
  'for k = 1:N',
  'y[k] = y[k-1]/2',
];
const LAST = 'maximize norm(y[N])^2';

test.each([
  [8, ['_ = C(y[k])', 'end', 'assume y[N] in C', LAST]],
  [8, ['_ = C(y[k])', 'end', 'assume y[N] == project(C, y[N])', LAST]],
  [8, ['_ = C(y[k])', 'end', 'assume y[N] == z', LAST]],
  [10, ['end', 'assume y[N] in C', 'maximize min(norm(y[j])^2 + C(y[j]) for j = 0:N)']],
  [10, ['end', 'assume y[N] == z', 'maximize min(norm(y[j])^2 + C(y[j]) for j = 0:N)']],
])('what an ending assumes excuses no earlier call, on line %i of %j', (line, rest) => {
  const { assumptions } = rate({ problem: [...HALVED, ...rest].join('\n') });
  expect(assumptions).toMatchObject([{ line, text: expect.stringContaining('for every N') }]);
});

test('a term at a point that a step made assumes nothing', () => {
  const problem = SOURCES['proximal-point'].replace('f(x[N]) - f(xs)', 'min(f(x[k]) - f(xs) for k = 1:N)');
  expect(rate({ problem })).toMatchObject({
    objective: expect.stringContaining('min'),
    status: 'proved',
    assumptions: [],
  });
});

test('a call that only the first ending makes is listed too', () => {
  const opening = [
    'param N = 3',
    'h = convex()',
    'xs = minimizer(h)',
    'x[0] = point()',
    'assume norm(x[0] - xs)^2 <= 1',
  ];
  const { from, assumptions } = rate({
    problem: [
      ...opening,
      ...loop('x[k+1] = prox(h, 1, x[k])'),
      'before, other = h(x[N-1]), point()',
      'maximize h(x[N]) - h(xs)',
    ].join('\n'),
  });
  expect([from, assumptions.map(({ line }) => line)]).toEqual([1, [9]]);
});

test.each([
  // Kim and Fessler: L·R²/(4t²), and t ≥ (N + 1)/2.
  [
    'OGM',
    2,
    1,
    onConvex(
      'y, t = x[0], 1',
      ...loop('x[k+1] = y - grad(f, y)', ROOT, 'y, t = x[k+1] + (t - 1)/s*(x[k+1] - x[k]) + t/s*(x[k+1] - y), s'),
      VALUE,
    ),
  ],
  [
    'Nesterov by his A',
    2,
    2,
    onConvex(
      'z, A = x[0], 0',
      ...loop(
        'a = (1 + sqrt(1 + 4*A))/2',
        'A = A + a',
        'y = x[k] + a/A*(z - x[k])',
        'x[k+1], z = y - grad(f, y), z - a*grad(f, y)',
      ),
      VALUE,
    ),
  ],
  ['a sum over all rounds', 1, 0.5, onConvex(...loop(STEP), 'maximize f(sum(x[k] for k = 1:N)/N) - f(xs)')],
  ['a running mean', 1, 0.5, onConvex('s = 0', ...loop(STEP, 's = s + x[k+1]'), 'maximize f(s/N) - f(xs)')],
  [
    'a list of two runs',
    1,
    0.5,
    onConvex(
      'v = [x[0], x[0]]',
      ...loop('v = v - (k + 1)/(k + 1)*[grad(f, own) for own in v]'),
      'maximize f(v[1]) + f(v[2]) - 2*f(xs)',
    ),
  ],
  [
    'a relaxed Halpern iteration',
    2,
    4 / 0.73 ** 2,
    { problem: SOURCES.halpern.replace('k*T(x[k-1])', 'k*(0.27*x[k-1] + 0.73*T(x[k-1]))') },
  ],
  ['a budget in the ending', 1, 4 / 3, file('gradient-descent-nonconvex')],
])('%s has its rate', (_, order, constant, problem) => {
  const result = rate(problem);
  expect([result.order, result.rounded]).toEqual([order, 0]);
  expect(result.constant).toBeCloseTo(constant, 2);
  expect(at(result.formula, 4)).toBeGreaterThanOrEqual(bound({ ...problem, set: { N: 4 } }).tight.lower);
});

test.each([1e6, 1e-4])('the scale L = %s changes only the constant', (L) => {
  expect(rate(file('fast-gradient-rational', { L }), { order: 2, history: 0 }).constant / L).toBeCloseTo(2, 9);
});

test('assumptions that nothing meets give a bound of zero, and a note', () => {
  const { formula, notes } = rate(onConvex('assume norm(x[0] - xs)^2 >= 2', ...loop(STEP), VALUE));
  expect([formula, notes]).toEqual(['0', [expect.stringContaining('whether anything meets the assumptions')]]);
});

test('order and history are obeyed', () => {
  const { order, tried } = rate(file('halpern'), { order: 1, history: 1 });
  expect(order).toBe(1);
  expect(tried.every((trial) => trial.order === 1 && trial.history === 1)).toBe(true);
  expect(rate(file('gradient-descent'), { order: 'linear' }).status).toBe('none');
});

test('a search that is stopped gives no rate, and does not say that there is none', () => {
  let total = 0;
  rate(file('halpern'), { onProgress: () => total++ });
  const stoppedAt = (last) => rate(file('halpern'), { onProgress: ({ iteration }) => iteration === last && 'stop' });
  expect(stoppedAt(0)).toMatchObject({ status: 'time-limit', notes: [expect.stringContaining('stopped')] });
  expect(stoppedAt(total >> 1).status).toBe('time-limit');
});
