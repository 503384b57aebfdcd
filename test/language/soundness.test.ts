import { readdirSync, readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { evaluate } from '../../language/evaluate/evaluate.js';
import { RoundingError } from '../../language/numbers/ball.js';
import { ONE, Rational, toText } from '../../language/numbers/rational.js';
import { bound, explain, prove, verify } from '../../src/index.js';
import { problemBoundLines, problemProofInFull, problemTheoremLines } from '../../src/report/problem.js';
import { GALLERY } from '../gallery.js';
import { fixture } from '../helpers.js';

const FOLDER = new URL('../fixtures/false-proofs/', import.meta.url);

test.each(readdirSync(FOLDER))('the stored proof %s of a false theorem is rejected', (file) => {
  const { valid, checks } = verify(JSON.parse(readFileSync(new URL(file, FOLDER), 'utf8')));
  expect(valid).toBe(false);
  expect(checks).toMatchObject([{ detail: expect.stringMatching(file.includes('rule') ? /rule cannot/ : /rounding/) }]);
});

// a and b are equal in truth, by no identity that the evaluator knows, and differ as rounded. For c and 1 it is the other way.
const START = `a, b, c = 1/sqrt(2), sqrt(1/2), exp(1e-400)
x, y, t = point(), point(), unknown()
f, h, A, P = smooth_convex(1), convex(), symmetric(1), partition(2)
`;
const programOf = (text) => evaluate(`${START}${text}\nmaximize t`, new Map());

const DOUBTFUL = [
  'assume U*x == V*x',
  'assume x + U*y == V*y',
  'assume norm(U*x - V*x)^2 <= 0',
  'assume norm(U*x - V*x)^2 <= 1',
  'assume norm(x)^2 <= U - V',
  'assume U*norm(x)^2 <= V*norm(x)^2',
  'assume norm(U*x)^2 + norm(y)^2 <= norm(V*x)^2',
  'assume U*dot(x, y) == V*dot(y, x)',
  'assume dot(U*x, V*x) <= 0',
  'assume U*t <= V*t',
  'assume U*f(x) <= V*f(y)\nassume x == y',
  'assume f(U*x) <= f(V*x)',
  'assume f(U*x) <= f(y)\nassume y == V*x',
  'z = point()\nassume z == U*x\nassume norm(z - V*x)^2 <= 1',
  'z = block(P, 1, U*x) + block(P, 1, V*x)',
  'z = A(x + U*y) + A(2*x + 2*V*y)',
  'z, g = line_search(f, x, [x + U*y])\nw, k = line_search(f, z, [x + V*y])',
  'assume psd([[t, U*t], [V*t, t]])',
  'F = U*f - V*f',
  'F = convex(mu = abs(U - V))',
  'F = smooth_convex(U + 1e-420, V)',
  'z = max(U - V, 0)*x + max(V - U, 0)*x',
  'assume t <= 1 + 1e420*(max(U, V) - min(U, V))',
  'rule(p, u, q, v) = norm(U*p - V*p)^2\nB = operator_class(rule)\nz = B(x)',
];
const withNumbers = (text, u, v) => text.replaceAll('U', u).replaceAll('V', v);

test.each(DOUBTFUL)('rounding may not decide %j', (text) => {
  for (const [u, v] of [
    ['a', 'b'],
    ['c', '1'],
  ])
    expect(() => programOf(withNumbers(text, u, v))).toThrow(/rounding/);
  expect(programOf(withNumbers(text, 'a', 'sqrt(2)^-1')).rounded).toHaveLength(3);
});

test('a stored proof need not have trimmed a long number, and may not have trimmed it wrongly', () => {
  const source = 'e = sqrt(2)*1e-400\nt = unknown()\nassume t <= 1 + e\nmaximize t';
  const { proof } = prove({ problem: source });
  const [root, trimmed] = proof.rounded;
  expect(verify({ ...proof, rounded: [root] }).valid).toBe(true);
  expect(verify({ ...proof, rounded: [root, { ...trimmed, value: '1.4e-400' }] }).valid).toBe(false);
});

test('a constant of a class must keep its digits', () => {
  expect(() => programOf('F = smooth_convex(a, 0.7071067811865)\nz = F(x) + F(y)')).toThrow(RoundingError);
});

test('algebra on a rounded number is exact', () => {
  const { members, basis } = programOf(`u = f(x) + f((1 - a)*x + a*x) + f(x + a*y - y/sqrt(2))
    z = A(x) + A(y) + A(a*x + (1 - a)*y)
    assume a*(x + y) == a*x + a*y`);
  expect(members.map(({ samples }) => samples.filter(({ isImplied }) => !isImplied).length)).toEqual([1, 2]);
  expect(basis).toHaveLength(5);
});

test.each(['fista', 'optista', 'optimized-gradient', 'triple-momentum'])(
  'the intervals of %s last for 100 steps',
  (name) => expect(evaluate(GALLERY[name], new Map([['N', '100']])).basis.length).toBeGreaterThan(100),
);

const withRule = (body) =>
  programOf(`s[1] = 0\nfresh() = point()\nother(p, u, q, v) = 1
function rule(p, u, q, v)\n${body}\nreturn dot(u - v, p - q)\nend\nB = operator_class(rule)\nz = B(x) + B(y)`);

test.each([
  'e = fresh()',
  'e = unknown()',
  'e = convex()',
  'e = operator_class(other)',
  'e = partition(2)',
  'e = prox(h, 1, x)',
  'e = minimizer(f)',
  'e = subgrad(h, x)',
  'e = grad(f, p)',
  'e = grad(f, c*p - p)',
  'e, g = line_search(f, p, [u])',
  'assume t <= 1',
  'assume x == y',
  'assume x in h',
  'assume psd([[t]])',
  's[1] = p',
])('a rule may not say %s', (body) => expect(() => withRule(body)).toThrow(/a class's rule can/));

test('a rule may read outer unknowns and what they settle, and have names of its own', () => {
  const { named } = withRule('assume 1 < 2\nd[1] = p - x\nd[2] = grad(f, x)\ne = t + h(y)');
  expect([...named.keys()]).toEqual(['x', 'y', 'z']);
  const { tight } = bound({
    problem: `r = unknown()\nassume r <= 4\nrule(x, u, y, v) = r - norm(u - v)^2
      A = operator_class(rule, single_valued = true)\nmaximize norm(A(point()) - A(point()))^2`,
  });
  expect(tight.upper).toBeCloseTo(4, 5);
});

test.each([
  ['F = quadratic(1)', 'minimiser'],
  ['F = upper_quadratic_growth(1)', 'minimiser'],
  ['F = restricted_secant(2, 1)', 'minimiser'],
  ['F = lojasiewicz(2, 1)', 'minimiser'],
  ['F = indicator(radius = 1)\nassume x in F', 'centre'],
  ['F = indicator()\nz = minimizer(F + h)', 'sum rule'],
  ['z = minimizer(f + h)', undefined],
  ['z = project(h, x)', 'projection'],
  ['z = project(indicator() + f, x)', 'projection'],
  ['z = project(-indicator(), x)', 'negative, projection'],
  ['z = project(2*indicator(), x)', undefined],
  // B(x) may be {−1, 1}, and then 0 is in B(x) + B(x) but not in 2·B(x).
  ['rule(p, u, q, v) = norm(u - v)^2\nB = operator_class(rule)\nz = stationary(B + B)', 'multiple'],
  ['B = comonotone(-1)\nz = stationary(mean([B, B]))', 'multiple'],
  ['B = monotone()\nz = stationary(B + B)', undefined],
])('%j has the premise %s', (text, kind) => {
  const { premises, assumptions } = programOf(text);
  expect(premises.map((premise) => premise.kind)).toEqual(kind ? kind.split(', ') : []);
  // A step on the negative of an indicator may have no solution.
  expect(assumptions.map((one) => one.kind)).toEqual(text.includes('-indicator') ? ['step'] : []);
});

test('every form of the theorem states the minimiser that a class brings', () => {
  const problem =
    'f = upper_quadratic_growth(1)\nx = point()\nassume norm(x - minimizer(f))^2 <= 1\nmaximize norm(subgrad(f, x))^2';
  const proved = prove({ problem });
  for (const text of [
    problemBoundLines('p', bound({ problem })).join('\n'),
    problemProofInFull('p', proved).join('\n'),
    problemTheoremLines(verify(proved.proof)).join('\n'),
    explain(proved.proof).text,
  ]) {
    expect(text).toMatch(/(f has a minimiser,|the minimiser of f above is the one) from which its growth is measured/);
    expect(text).not.toContain('Warning');
  }
});

test('two gradients at one point are not called a real function', () => {
  const { sharp, tight } = bound({
    problem: `f = restricted_secant(2, 1)\nx = point()\nassume norm(x - minimizer(f))^2 <= 1
      maximize norm(subgrad(f, x) - subgrad(f, x))^2`,
  });
  // The gradients are (1, ±√3).
  expect(tight.upper).toBeCloseTo(12, 4);
  expect(sharp).toBe(false);
});

test.each([
  ['y = x - g', true],
  ['y = x', false],
  ['y, t = point(), unknown()\nassume norm(x - y)^2 <= t <= 0', false],
  ['h = convex(mu = 1)\ny = x + minimizer(h) - minimizer(h)', false],
])('restricted_secant with %j is sharp: %s', (text, sharp) => {
  const source = `f = restricted_secant(2, 1)\nx = point()\ng = subgrad(f, x)\n${text}\nmaximize norm(g - subgrad(f, y))^2`;
  expect(evaluate(source, new Map()).loose.length === 0).toBe(sharp);
});

test.each([
  ['monotone()', 0],
  ['comonotone(-1)', 1],
])('a midpoint in the domain of %s makes %i hidden assumptions', (kind, count) => {
  const { assumptions } = programOf(`B = ${kind}\nassume x in B\nassume y in B\nz = B(a*x + (1 - a)*y)`);
  expect(assumptions).toHaveLength(count);
});

test.each([1, 1e-20, 1e20])('a proof that magnifies rounding is rejected, in units of %d', (unit) => {
  // In truth u = √2·v, and the worst case is 1. As rounded, (r² − 2)·v ≥ 0 for r = 1.414213562373095.
  const source = `u, v, w = unknown(), unknown(), unknown()
assume u <= sqrt(2)*v
assume 2*v <= sqrt(2)*u
assume w <= v/${unit}
assume v <= ${unit}
maximize w`;
  const r = Rational.parse('1.414213562373095');
  const weight = ONE.dividedBy(
    Rational.parse('2')
      .minus(r.times(r))
      .times(Rational.parse(String(unit))),
  );
  const multipliers = [weight.times(r), weight, ONE].map((value, k) => ({
    condition: `assume ${k + 1}`,
    value: toText(value),
  }));
  const { valid, checks } = verify({
    format: 'pepcert-proof',
    version: 2,
    problem: { source, set: {} },
    rounded: [{ of: 'sqrt', value: toText(r) }],
    upper: { bound: '0', multipliers, matrices: [] },
  });
  expect(valid).toBe(false);
  expect(checks.filter(({ passed }) => !passed).map(({ name }) => name)).toEqual(['upper: rounding']);
});

test('an instance that magnifies rounding is rejected', () => {
  // A step of exactly 2/L keeps distances. As rounded it is a little longer, which shows 1e10 away from the solution.
  const { valid, checks } = verify(fixture('magnified-instance.json'));
  expect(valid).toBe(false);
  expect(checks.filter(({ passed }) => !passed).map(({ name }) => name)).toEqual(['lower: rounding']);
});

test("a refusal that comes of a class's own equations names its line", () => {
  const problem = `x = point()
f = smooth_convex(1, 1)
xs = minimizer(f)
maximize f(x - sqrt(2)*0.70709*grad(f, x)) - f(xs)`;
  expect(() => bound({ problem })).toThrow(/line 2.*rounding/);
});

test.each([
  ['norm(g - h)^2 - 1', ['rule']],
  ['dot(g - h, x - y)', []],
])('the own rule %s states whether it binds a sample with itself', (rule, kinds) => {
  const source = `r(x, g, y, h) = ${rule}\nA = operator_class(r)\nx = point()\nmaximize -norm(A(x) - A(x))^2`;
  expect(evaluate(source, new Map()).premises.map(({ kind }) => kind)).toEqual(kinds);
});

test('the theorem says what a subgradient of a negative is, and states a number beyond doubles', () => {
  expect(programOf('g = subgrad(-h, x)').premises.map(({ kind }) => kind)).toEqual(['negative']);
  expect(programOf('g = subgrad(h - f, x)').premises).toEqual([]);
  expect(String(evaluate('param c = -1e400/3\nmaximize c*unknown()', new Map()).parameters[0].value)).toMatch(
    /^-3\.?3{14}e\d+$/,
  );
});

test('a rule takes blocks of its arguments by one partition, and of points as of gradients', () => {
  const source = (rule) => `P, Q = partition(2), partition(2)
rule(p, u, q, v) = ${rule}
T = operator_class(rule; single_valued = true)
x, y = point(), point()
assume norm(block(P, 1, x - y))^2 <= 1
assume norm(block(P, 2, x - y))^2 <= 100
maximize norm(T(x) - T(y))^2`;
  const worst = (rule) => bound({ problem: source(rule) }).tight.upper;
  expect(worst('4*norm(block(P, 1, p - q))^2 - norm(u - v)^2')).toBeCloseTo(4, 4);
  expect(worst('norm(block(P, 2, block(P, 2, p) - q))^2 - norm(u - v)^2')).toBeCloseTo(100, 3);
  expect(() => worst('dot(block(P, 1, p), block(Q, 1, u))')).toThrow(/only one partition/);
});
