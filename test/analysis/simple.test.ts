import fc from 'fast-check';
import { expect, test, vi } from 'vitest';
import { Rational, toDouble, toText } from '../../language/numbers/rational.js';
import { likelyFraction } from '../../src/engine/rounding/fractions.js';
import { explain, prove, verify } from '../../src/index.js';
import { example } from '../gallery.js';
import { expectNear } from '../helpers.js';

test.each([
  [{ schedule: ['3/2'] }, '1/8', 3],
  [{ name: 'gm', N: 6 }, '1/26', 13],
  [{ name: 'gm', N: 5, step: 0.5 }, '1/12', 11],
  [example('proximal-point', { N: 5 }), '1/20', 9],
  [example('halpern', { N: 6 }), '4/49', 7],
  [example('accelerated-proximal-point-monotone', { N: 7 }), '1/49', 7],
  [example('potential-gradient-descent-norm', { k: 8, L: 2 }), '0', 3],
  // (1 − μ/L)^2N, and for restricted secants (1 − μ²/L²)^N.
  [example('gradient-descent-contraction'), '531441/1000000', 6],
  [example('subgradient-restricted-secant'), '96059601/100000000', 8],
  // The largest of λ(1 − λ)^2N/2, at λ = 1/(2N + 1).
  [example('gradient-descent-quadratic'), `${8 ** 8 / 2}/${9 ** 9}`, 5],
  // (2N − 1)^(2N − 1)/(2N)^2N, whose worst case is in the plane.
  [example('alternating-projections', { N: 3 }), `${5 ** 5}/${6 ** 6}`, 12],
  // MR/√(N + 1)
  [example('subgradient-average'), '1/2', 14],
])('a simple proof (%#) has its exact constant from both sides', (method, bound, most) => {
  const { proof, simple } = prove(method, { simple: true });
  const { valid, exact } = verify(JSON.parse(JSON.stringify(proof)));
  expect([valid, simple.exact, exact.lower]).toEqual([true, true, exact.upper]);
  // An explanation counts a matrix as its rank.
  expect(explain(proof)).toMatchObject({
    bound,
    ...(!proof.upper.matrices?.length && { inequalities: simple.inequalities }),
  });
  expect(simple.inequalities).toBeLessThanOrEqual(most);
});

test('an irrational worst case gets a short bound, and its cost', () => {
  // The worst case of the subgradient method is 1/sqrt(N + 1).
  const { proof, simple, upper } = prove(example('subgradient', { N: 1 }), { simple: true });
  expect([simple.exact, proof.upper.bound]).toEqual([false, '0.7072']);
  expectNear(simple.cost, upper * Math.SQRT2 - 1, 1e-7);
});

test('a contraction has its exact factor, from the inequalities with the solution alone', () => {
  const { proof, simple } = prove({ name: 'gm', N: 2 }, { mu: 0.1, measure: 'distance', simple: true });
  expect([simple.exact, proof.upper.bound, proof.lower.bound]).toEqual([true, '0.6561', '0.6561']);
  expect(proof.upper.multipliers.map(({ i, j }) => `${i}${j}`).sort()).toEqual(['*0', '*1', '0*', '1*']);
});

test.each([2, 3, 4, 5])("gradient descent has Drori and Teboulle's weights at N = %i", (N) => {
  const { multipliers } = prove({ name: 'gm', N }, { simple: true }).proof.upper;
  const neighbours = multipliers.filter(({ i }) => i !== '*');
  expect(neighbours.map(({ i, j }) => [i, j])).toEqual(Array.from({ length: N }, (_, k) => [k, k + 1]));
  for (const { j, value } of neighbours) expectNear(toDouble(Rational.parse(value)), j / (2 * N + 1 - j), 1e-15);
});

test.each([3, 4])('FISTA at N = %i compares neighbours and the solution, with short weights', (N) => {
  const { proof, simple } = prove(example('fista', { N }), { simple: true });
  expect(simple.inequalities).toBe(4 * N);
  for (const { condition, value } of proof.upper.multipliers) {
    const [i, j] = condition.split(' ').slice(3).map(Number);
    if (condition.startsWith('class')) expect(i === 1 || j === i + 1).toBe(true);
    expect(value).not.toMatch(/\d{11}/);
  }
});

test('a long fraction is read from enough of its digits, and an irrational number is not', () => {
  const unit = 10n ** 60n;
  fc.assert(
    fc.property(fc.bigInt(-(10n ** 25n), 10n ** 25n), fc.bigInt(1n, 10n ** 25n), (p, q) => {
      const read = likelyFraction(new Rational((p * unit) / q, unit), 1e-59, 1e-4);
      expect(read?.minus(new Rational(p, q)).sign).toBe(0);
    }),
    { seed: 27 },
  );
  const root = Rational.parse('1.414213562373095048801688724209698078569671875376948073176679');
  expect(likelyFraction(root, 1e-59, 1e-4)).toBeUndefined();
});

const sum = (base, last) => Array.from({ length: last + 1 }, (_, k) => power(base, k)).reduce((a, b) => a.plus(b));
const power = (base, k) => new Rational(base.numerator ** BigInt(k), base.denominator ** BigInt(k));
const of = (text) => Rational.parse(text);

test.each([
  // Park and Ryu: 1/(1 + q + … + q^(N − 1))² with q = 1 + 2μ, and ((1 + 1/γ)/(1 + γ + … + γ^N))².
  ['optimal-proximal-point-strongly-monotone', {}, power(of('1').dividedBy(sum(of('1.1'), 3)), 2), 4],
  ['optimal-proximal-point-strongly-monotone', { N: 7, mu: '0.2' }, power(of('1').dividedBy(sum(of('1.4'), 6)), 2), 7],
  ['halpern-contractive', {}, power(of('21/11').dividedBy(sum(of('1.1'), 4)), 2), 5],
  ['halpern-contractive', { N: 10 }, power(of('21/11').dividedBy(sum(of('1.1'), 10)), 2), 11],
  // De Klerk, Glineur and Taylor: ((1 − q)/(1 + q))^2N, at q = 9/110.
  ['inexact-gradient-descent', {}, power(of('101/119'), 6), 7],
  ['inexact-steepest-descent', {}, power(of('101/119'), 6), 7],
  // The largest of Lλ(1 − hλ)^2N/2, at hλ = 1/(2N + 1). Its multiplier is a matrix.
  ['gradient-descent-quadratic', { N: 6, L: 3, mu: '0.05', h: '1.5' }, power(of('12/13'), 12).times(of('1/13')), 7],
])('%s %j has its long constant from both sides', (name, set, constant, most) => {
  const { proof, simple } = prove(example(name, set), { simple: true });
  expect(verify(JSON.parse(JSON.stringify(proof))).valid).toBe(true);
  expect([proof.upper.bound, proof.lower.bound]).toEqual([toText(constant), toText(constant)]);
  expect(simple.inequalities).toBeLessThanOrEqual(most);
});

test('a long constant that is a power is stated as one', () => {
  const { text, latex } = explain(prove(example('inexact-gradient-descent'), { simple: true }).proof);
  expect(text).toContain('≤ (101/119)^6.');
  expect(latex).toContain('\\le (\\frac{101}{119})^6.');
});

test("gradient descent on strongly convex functions has Taylor, Hendrickx and Glineur's constant", () => {
  // (q/2)/(q − 1 + (1 − q)^(−2N)) at q = 1/10 and N = 3
  const { proof } = prove({ name: 'gm', N: 3 }, { mu: 0.1, simple: true });
  const constant = `${9 ** 6}/${2 * (10 ** 7 - 9 ** 7)}`;
  expect([proof.upper.bound, proof.lower.bound]).toEqual([constant, constant]);
});

test.each([2, 3, 4, 5])('Krasnoselskii and Mann compare neighbours and the fixed point at N = %i', (N) => {
  const problem = [
    'T = nonexpansive()\np = fixed_point(T)\nz = point()\nassume norm(z - p) <= 2',
    `for n = 1:${N}\n  z = (z + T(z))/2\nend\nmaximize norm(z - T(z))^2`,
  ].join('\n');
  const { text } = explain(prove({ problem }, { simple: true }).proof);
  const gaps = Array.from(text.matchAll(/Q\[z\[(\d)\], z\[(\d)\]\]/g), ([, i, j]) => j - i);
  expect(gaps).toEqual(Array(N).fill(1));
});

test('a table is simplified with about as many iterations as its file', () => {
  const iterations = (method) => {
    let count = 0;
    prove(method, { simple: true, onProgress: () => count++ });
    return count;
  };
  expect(iterations({ name: 'gm', N: 10 })).toBeLessThan(1.5 * iterations(example('gradient-descent', { N: 10 })));
});

test.each([{ name: 'gm', N: 3 }, example('gradient-descent', { N: 3 })])(
  'a search that is cut off says so (%#)',
  (method) => {
    let left = 0;
    prove(method, { onProgress: () => left++ });
    const notes = (options) => prove(method, { simple: true, ...options }).notes.join(' ');
    expect(notes({ onProgress: () => left-- <= 0 && 'stop' })).toMatch(/The work was stopped before a simpler proof/);
    let count = 0;
    prove(method, { onProgress: () => count++ });
    const now = vi.spyOn(performance, 'now').mockImplementation(() => (count < 0 ? 2000 : 0));
    const late = notes({ timeLimit: 1, onProgress: () => count-- });
    now.mockRestore();
    expect(late).toMatch(/The time ran out before a simpler proof/);
  },
);
