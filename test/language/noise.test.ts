// Values are closed forms, published bounds, or the worst case over a tree of draws that is written with no noise.
import { describe, expect, test } from 'vitest';
import { Setting } from '../../certificates/theorem/claim/setting.js';
import { claimStagesOf } from '../../certificates/theorem/claim/stages.js';
import { Meter } from '../../language/limits.js';
import { bound, explain, prove, rate, verify } from '../../src/index.js';
import { example, GALLERY } from '../gallery.js';
import { expectProved, expectWorst, programOf, worstOf } from './wanted.js';

const START = 'x = point()\nassume norm(x) <= 1\n';
const refusal = (line) => expect.objectContaining({ place: expect.objectContaining({ line }) });

describe('the gallery', () => {
  test.each([1, 2, 5])('at N = %i is within the published bounds', (N) => {
    expect(worstOf(example('sgd-convex', { N }))).toBeLessThan(1 / N + 1 / 2);
    expect(worstOf(example('sgd-non-convex', { N }))).toBeLessThan((4 / N + 1 / 2) / (3 / 2));
  });

  test('with no variance is gradient descent', () => expectWorst(example('sgd-convex', { N: 1, sigma: 0 }), 1 / 4));

  test.each([
    ['sgd-convex', 'smooth_convex(1)', 'norm(x - xs)^2', 'mean(f((y + z)/2) - f(xs) for y in ys for z in next(y))'],
    ['sgd-non-convex', 'smooth(1)', 'f(x) - f(xs)', 'min(norm(grad(f, x))^2, mean(norm(grad(f, y))^2 for y in ys))'],
  ])('%s is at least the worst case for noise that is d or -d', (name, kind, size, objective) => {
    const tree = `f = ${kind}\nxs = minimizer(f)\nx, d = point(), point()\nassume ${size} <= 1 && norm(d) <= 1
next(y) = [y - (grad(f, y) + s*d)/2 for s in [-1, 1]]\nys = next(x)\nmaximize ${objective}`;
    expect(worstOf(example(name, { N: 2 }))).toBeGreaterThan(worstOf(tree) - 1e-6);
  });
});

describe('a noise is orthogonal', () => {
  const BEFORE = `${START}f = smooth_convex(1)\nh = convex(lipschitz = 1)\nA = linear(1)\nP = partition(2)
W = mixing(2, -1/2, 1/2)\nassume grad(f, 0) == 0\n`;
  const product = (early, late) => `${BEFORE}${early}\ne = noise(1)\n${late}\nmaximize dot(e, v)`;

  test.each([
    ['v = x', ''],
    ['v = noise(1)', ''],
    ['v = subgrad(h, x)', ''],
    ['', 'v = grad(f, x)'],
    ['', 'v = adjoint(A, A(x))'],
    ['', 'v = block(P, 1, x)'],
    ['', 'v = (W*[x, -x])[1]'],
    ['', 'v = prox(h, 1, x)'],
    ['s = smooth_convex(2, 1)\nassume grad(s, 0) == 0', 'v = grad(conjugate(s), x)'],
  ])('to what is settled: %s; %s', (early, late) => expectWorst(product(early, late), 0));

  test.each([
    ['', 'v = point()\nassume norm(v) <= 1', 1],
    ['', 'v = subgrad(h, x)', 1],
    ['_ = h(x)', 'v = subgrad(h, x)', 1],
    ['C = indicator()\nassume 0 in C\nS = support(radius = 1)\n_ = S(x)', 'v = subgrad(S, x)', 1],
    ['', 'v = grad(f, e)', 1],
    ['', 'v = A(e)', 1],
    ['', 'v = block(P, 1, e)', 1],
    ['', 'v = (W*[e, -e])[1]', 1 / 2],
    ['', 'B = linear(1)\nv = B(x)', 1],
    ['', 'Q = partition(2)\nv = block(Q, 1, x)', 1 / 2],
    ['', 'v = minimizer(h)\nassume norm(v) <= 1', 1],
  ])('and not to what may follow it: %s; %s', (early, late, least) =>
    expect(bound({ problem: product(early, late) }).tight.upper).toBeGreaterThan(least - 1e-5),
  );

  test('a subgradient that comes too late gets a note', () => {
    expect(programOf(product('', 'v = subgrad(h, x)')).notes).toHaveLength(1);
    expect(programOf(product('v = subgrad(h, x)', '')).notes).toHaveLength(0);
  });
});

describe('an assumption', () => {
  const tied = (lines) => `${START}f = smooth_convex(1)\nz = point()\ne = noise(1)\n${lines}\nmaximize norm(e)^2`;

  test.each([
    'assume z == x - e',
    'assume norm(z - e)^2 <= 0',
    'assume norm(z - e) <= 1/10',
    'assume dot(z, e) >= 1',
    'assume grad(f, z) == e',
    'assume z == grad(f, x + e)',
    'assume z == prox(f, 1, x + e)',
    'assume z == linear_minimizer(indicator(diameter = 1), e)',
    'assume z - e in indicator(diameter = 1/10)',
    'assume psd([[1, dot(z, e) - 1], [dot(z, e) - 1, 0]])',
    'w = point()\nassume w == e\nassume z == w',
    'w = point()\nassume grad(f, w) == x + e\nassume z == w',
    'w = point()\nassume norm(w - e) <= 1/10\nassume norm(w - z) <= 1/10',
    'w = point()\nassume norm(w) <= 1/10\nassume z == e + w',
    'w = point()\nassume norm(z - e + w) <= 1/10\nassume norm(w) <= 1/10',
    'rule(p, u, q, v) = 1/100 - norm(p - e)^2\nB = operator_class(rule)',
    '_ = noise(-1)',
    'rule(p, u, q, v) = dot(u, noise(1))\nB = operator_class(rule)',
  ])('is refused: %s', (lines) => {
    const line = lines.includes('noise(1)') ? 6 : 5 + lines.split('\n').length;
    expect(() => programOf(tied(lines))).toThrow(refusal(line));
  });

  test.each([
    ['w = point()\nassume w == x - e\nmaximize norm(w)^2', 2],
    ['w = point()\nassume norm(w - x + e) <= 1\nmaximize norm(w)^2', (1 + Math.SQRT2) ** 2],
    ['assume norm(e)^2 <= norm(x)^2/4\nmaximize norm(x + e)^2', 5 / 4],
  ])('may settle a later point, or limit the noise: %s', (lines, value) =>
    expectWorst(`${START}e = noise(1)\n${lines}`, value),
  );

  test('alone limits a noise with no variance', () =>
    expectWorst(`${START}e = noise(Inf)\nassume norm(x)^2 + norm(e)^2 <= 9\nmaximize norm(x + e)^2`, 9));
});

test('a proof verifies, and each statement of it speaks of expectations', () => {
  const file = example('sgd-strongly-convex', { N: 1 });
  expect(expectProved(file, 0.95 ** 2 + 1 / 4)).toMatchObject({
    objective: 'E[norm(x[N] - xs)^2]',
    sharp: false,
    premises: [{ kind: 'noise' }],
  });
  const { proof } = prove(file);
  for (const format of ['text', 'latex', 'markdown'])
    expect(explain(proof, { format }).text).toMatch(/in\s+expectation/);
});

describe('for every N', () => {
  const problem = GALLERY['sgd-strongly-convex'];
  const walk = (opening, round, ending) => `param N = 2\n${START}${opening}\nfor k = 1:N\n${round}\nend\n${ending}`;

  test('a claim is proved with sigma as a symbol', () => {
    const { status, proof } = prove({ problem }, { claim: '(19/20)^N + 5*sigma^2', forAll: ['sigma >= 0'] });
    expect([status, verify(proof).valid]).toEqual(['proved', true]);
    expect(verify({ ...proof, bound: '(19/20)^N + 2*sigma^2' }).valid).toBe(false);
  });

  test('a false claim is not refuted, as the problem is not sharp', () =>
    expect(prove({ problem }, { claim: '1', N: 1 }).status).toBe('undecided'));

  test('sigma may change with the round', () => {
    const file = { problem: walk('', 'x = x + noise(k)', 'maximize norm(x)^2') };
    expect(prove(file, { claim: '1 + N*(N + 1)*(2*N + 1)/6' }).status).toBe('proved');
  });

  test('the rate of a mean of noises is 1/N', () => {
    const { formula, proof } = rate({ problem: walk('', 'x = x + noise(1)', 'maximize norm(x/N)^2') });
    expect(formula).toBeDefined();
    expect(verify(proof).valid).toBe(true);
    expect(explain(proof).text).toMatch(/in\s+expectation/);
  });

  test.each([
    ['an anchor', 'maximize h(x)', { anchors: [1] }, false],
    ['a subgradient of a rehearsed term', 'maximize min(dot(subgrad(h, z), z) for j = 1:N)', {}, true],
  ])("a round's noise is orthogonal to the opening and the state, and not to %s", (_, last, extra, ending) => {
    const source = walk('h, z = convex(lipschitz = 1), point()', 'x = x + noise(1)', last);
    const setting = new Setting({ problem: { source, set: {} }, forAll: [], bound: '1', from: 1 }, new Meter());
    const window = { state: [{ name: 'x', shape: 'vector' }], history: 0, ending };
    const outline = { window, at: 1, names: { counter: 'k', numbers: {} }, invariants: [], ...extra };
    const { forms } = claimStagesOf(setting, outline, {}).step;
    expect(forms.world.members[0].samples.length).toBeGreaterThan(0);
    expect([...forms.conditions.keys()].filter((id) => id.startsWith('noise 1 mean'))).toEqual(
      ['point 1', 'point 2', 'state x'].map((id) => `noise 1 mean ${id}`),
    );
  });

  test('an ending cannot settle a point of the opening, though the first runs have no noise in that', () => {
    const delayed = 'c, b, a = b, a, x\nx = x + noise(1)';
    const file = walk('z = point()\na, b, c = x, x, x', delayed, 'assume z == c\nmaximize norm(z)^2');
    expect(() => programOf(file)).not.toThrow();
    expect(() => rate({ problem: file })).toThrow(refusal(10));
  });
});
