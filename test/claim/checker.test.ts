// Each proof here was written by hand from docs/theorem-proofs.md, or is one that was stored and must verify for ever.
import { readdirSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { checkProof } from '../../certificates/index.js';
import { verify } from '../../src/index.js';
import { fixture, range } from '../helpers.js';
import { blocks } from '../manual.js';
import {
  AT_MOST_ONE,
  endOf,
  facts,
  induction,
  multipliers,
  proofOf,
  verdict,
  verdictAfter,
  withSource,
} from './proofs.js';
import { CONTRACTION, DESCENT, FORWARD_STEP, MOMENTUM, TEXTBOOK, TWO_SIDES } from './textbook.js';

const having = (proof, fields) => verdict({ ...proof, ...fields });

/** It says that factor·u ≤ bound for u ≤ 1, on a domain of h. */
const scaled = (forAll, factor, rest) =>
  proofOf(['param h = 1', ...AT_MOST_ONE, `maximize (${factor})*u`], {
    forAll,
    bound: factor,
    point: { h: '1' },
    end: endOf(factor),
    ...rest,
  });

test.each(Object.entries(TEXTBOOK))('a proof from the textbook is accepted: %s', (_, proof) =>
  expect(verdict(proof)).toBe('valid'),
);

test.each(readdirSync(new URL('../fixtures/proofs-v4', import.meta.url)))('the stored proof %s verifies', (name) =>
  expect(verify(fixture(`proofs-v4/${name}`), { strict: true }).valid).toBe(true),
);

test("the specification's example verifies", () =>
  expect(verify(JSON.parse(blocks('docs/theorem-proofs.md', 'json')[0]), { strict: true }).valid).toBe(true));

describe('the domain', () => {
  test.each([
    [['L > 0', 'R > 0', '0 < h <= 1001/1000'], /^step: the multiplier of "squares"/],
    [['L > 0', 'R > 0', 'h > 0'], /^step: the multiplier of "squares"/],
    [['L >= 0', 'R > 0', '0 < h <= 1'], /^problem: loop.*sign of L/],
    [['L > 0', 'R > 0', '0 <= h <= 1'], /^problem: loop.*this division/],
  ])('a wider one is rejected: %s', (forAll, reason) => expect(having(DESCENT, { forAll })).toMatch(reason));

  test('a class whose shape changes on it is rejected', () =>
    expect(having(FORWARD_STEP, { forAll: ['0 < mu <= L', 'gamma > 0'] })).toMatch(/^problem: run.*sign of L - mu/));

  test('a narrower one needs only the facts that lead back to the wider', () => {
    const forAll = ['L > 0', 'R > 0', '0 < h <= 1/2'];
    expect(having(DESCENT, { forAll, point: { ...DESCENT.point, h: '1/2' } })).toMatch(/^step/);
    const shown = facts(['h < 1', '-((1/2 - h) + 1/2)']);
    expect(having(DESCENT, { forAll, point: { ...DESCENT.point, h: '1/2' }, facts: shown })).toBe('valid');
  });

  test.each([[['h > 0', 'h < 0']], [['h^2 < 0']], [['h > 0', '1 > 2']], [['1/(h - 1) > 0']]])(
    'one that lacks its point is rejected: %s',
    (forAll) => expect(verdict(scaled(forAll, '1', { bound: '-1' }))).toMatch(/^problem: source/),
  );

  test.each([
    [{ N: '0', L: '1', R: '1', h: '1' }, /below 1/],
    [{ N: '3/2', L: '1', R: '1', h: '1' }, /whole/],
    [{ N: '1', L: '1', R: '1' }, /must give just/],
    [{ N: '1', L: '1', R: '1', h: '1', mu: '0' }, /must give just/],
  ])('the point is one of it: %j', (point, reason) => expect(having(DESCENT, { point })).toMatch(reason));

  test('a symbol has no value, and a condition names only parameters', () => {
    expect(having(DESCENT, { problem: { ...DESCENT.problem, set: { h: '1' } } })).toMatch(/given a value/);
    expect(having(DESCENT, { problem: { ...DESCENT.problem, set: { N: '1' } } })).toMatch(/no value/);
    expect(having(DESCENT, { forAll: [...DESCENT.forAll, 'k > 0'] })).toMatch(/no parameter/);
    expect(having(DESCENT, { forAll: ['L > 0', 'R > 0', '0 < h <= 1 # and above'] })).toMatch(/comment/);
  });

  test('an equation defines a symbol, and one that leads back to itself does not', () => {
    const proof = (forAll) =>
      proofOf(['param a = 1', 'param b = 1', ...AT_MOST_ONE, 'maximize a*u'], {
        forAll,
        bound: 'b^2',
        point: { a: '1', b: '1' },
        end: endOf('b^2'),
      });
    expect(verdict(proof(['a == b^2']))).toBe('valid');
    expect(verdict(proof(['a == b^2', 'b == a']))).toBe('valid');
    expect(verdict(proof(['a == a*b^2']))).toMatch(/^end.*do not add up/);
  });

  test('a condition on N may shorten the theorem, and gives nothing to an earlier window', () => {
    // N ≥ 5 says nothing of the k in a step.
    const step = { ...DESCENT.step, facts: facts(['k >= 4', 'N - 5']) };
    const late = { forAll: [...DESCENT.forAll, 'N >= 5'], point: { ...DESCENT.point, N: '5' } };
    expect(having(DESCENT, late)).toBe('valid');
    expect(having(DESCENT, { ...late, step })).toMatch(/do not differ by/);
  });
});

describe('the bound', () => {
  test('a larger one is accepted, and a smaller one is not', () => {
    expect(having(DESCENT, { bound: 'L*R^2/(h*N)' })).toBe('valid');
    expect(having(DESCENT, { bound: 'L*R^2/(2*h*N) - 1e-30' })).toMatch(/^end: the stated bound/);
    expect(having(CONTRACTION, { bound: 'q^(2*N + 1)' })).toMatch(/^end: the stated bound/);
    expect(having(MOMENTUM, { bound: '2/(N + 3)' })).toMatch(/^end: the stated bound/);
  });

  test('a smaller offset does not add up', () =>
    expect(having(DESCENT, { bound: 'L*R^2/(4*h*N)', end: { ...DESCENT.end, offset: 'L*R^2/4' } })).toMatch(
      /^end.*do not add up/,
    ));

  test('it may read the numbers that the file ends with', () => {
    expect(having(MOMENTUM, { bound: '1/t' })).toBe('valid');
    expect(having(MOMENTUM, { bound: '1/t^2' })).toMatch(/^end: the stated bound/);
  });

  test.each([
    ['0*f(x[0])', /calls a function/],
    ['sly(1)', /assume anything of the unknowns/],
    ['poke(1)', /outer name/],
  ])('it cannot add to the problem: %s', (bound, reason) => {
    const helpers = ['c[1] = 1', 'function sly(a)', 'assume x[0] == xs', 'return a', 'end'];
    const source = [DESCENT.problem.source, ...helpers, 'function poke(a)', 'c[1] = a', 'return a', 'end'].join('\n');
    expect(having(DESCENT, { problem: { source, set: {} } })).toBe('valid');
    expect(having(DESCENT, { problem: { source, set: {} }, bound })).toMatch(reason);
  });

  test('a weight that is zero somewhere proves nothing', () => {
    const end = { weight: 'h', offset: '0' };
    expect(verdict(scaled(['h == 0'], '1', { point: { h: '0' }, bound: '-1', end }))).toMatch(/^end.*weight/);
    const weighted = { end: endOf('h', { weight: 'h' }) };
    expect(verdict(scaled(['h > 0'], '1', weighted))).toBe('valid');
    expect(verdict(scaled(['h >= 0'], '1', weighted))).toMatch(/^end.*weight/);
  });
});

describe('a pole', () => {
  const inFile = (forAll, factor) => scaled(forAll, factor, { bound: '1', end: endOf('1') });

  test.each([
    ['inside the domain', ['0 < h < 3'], '(h - 2)/(h - 2)'],
    ['on its closed edge', ['0 < h <= 2'], '(h - 2)/(h - 2)'],
    ['in a negative power', ['0 < h <= 2'], '(h - 2)^(-1)*(h - 2)'],
  ])('is found %s, though it cancels', (_, forAll, one) => {
    expect(verdict(inFile(['0 < h < 2'], one))).toBe('valid');
    expect(verdict(inFile(forAll, one))).toMatch(/^problem: run.*this division/);
    expect(verdict(scaled(forAll, '1', { bound: one }))).toMatch(/^problem: run.*claim.*this division/);
    expect(verdict(scaled(forAll, '1', { end: { ...endOf(one), offset: '1' } }))).toMatch(/^end.*this division/);
  });

  test('is found at a late round, and in the potential', () => {
    expect(verdictAfter(withSource('h/L', 'h/L*(k + 1)/(k + 1)'), DESCENT)).toBe('valid');
    expect(verdictAfter(withSource('h/L', 'h/L*(k - 500)/(k - 500)'), DESCENT)).toMatch(/^problem: loop.*division/);
    const potential = [...DESCENT.potential, { slots: [], coefficient: '0/(k - 500)' }];
    expect(having(DESCENT, { potential })).toMatch(/^step.*division/);
  });

  test('is found in an equation that is solved for a point', () => {
    const lines = ['param h = 1', 'x = point()', 'assume h*x == 0', 'maximize norm(x)^2'];
    const proof = proofOf(lines, { bound: '0', point: { h: '1' }, end: { weight: '1', offset: '0' } });
    expect(having(proof, { forAll: ['h > 0'] })).toBe('valid');
    expect(having(proof, { forAll: ['h >= 0'] })).toMatch(/^problem: run.*division/);
    const squared = { source: lines.join('\n').replace('h*x == 0', 'h*norm(x)^2 <= 0'), set: {} };
    expect(having(proof, { problem: squared, forAll: ['h > 0'] })).toBe('valid');
    expect(having(proof, { problem: squared, forAll: ['h >= 0'] })).toMatch(/^end.*do not add up/);
  });
});

describe('cases', () => {
  const when = (...conditions) =>
    verdictAfter((proof) => {
      proof.cases = conditions.map((condition, at) => ({ ...proof.cases[at], when: condition }));
    }, TWO_SIDES);

  test('may overlap, and be written with the sides turned', () => expect(when('0 <= 2*h', 'h <= 0')).toBe('valid'));

  test.each([
    [['h > 0', 'h < 0'], /^cases.*cover/],
    [['h >= 0'], /^cases.*cover/],
    [['h >= 0', 'h < -1/1000'], /^cases.*same two sides/],
    [['0 <= h <= 1/2', 'h < 0'], /^cases.*one comparison/],
    [['1/h > 0', '1/h < 0'], /^cases.*division/],
    [['sqrt(h) >= 0'], /^cases.*root/],
    [[], /^cases/],
  ])('with a gap are rejected: %s', (conditions, reason) => expect(when(...conditions)).toMatch(reason));

  test('each have their own condition, and no other', () =>
    expect(when('h < 0', 'h >= 0')).toMatch(/^end, where h < 0.*multiplier/));

  test('need no argument where they are empty', () => {
    const cases = [
      { when: 'h > 0', end: endOf('h') },
      { when: 'h <= 0', end: endOf('0') },
    ];
    expect(verdict(scaled(['h > 0'], 'h', { end: undefined, cases }))).toBe('valid');
    expect(verdict(scaled(['h >= -1'], 'h', { end: undefined, cases }))).toMatch(/^end, where h <= 0/);
  });
});

describe('roots, powers and constants', () => {
  test('a root is the one that is not negative', () => {
    expect(verdict(scaled(['h >= 0'], 'sqrt(h)'))).toBe('valid');
    expect(verdict(scaled(['h >= 0'], 'sqrt(h)', { bound: '-sqrt(h)' }))).toMatch(/^end: the stated bound/);
    expect(verdict(scaled(['h >= 0'], 'sqrt(h)', { facts: facts(['sqrt(h) <= 0', 'sqrt(h)']) }))).toMatch(/^facts/);
    expect(verdict(scaled(['h >= -1'], 'sqrt(h)'))).toMatch(/^problem: run.*root/);
  });

  test('the root of a square is an absolute value', () => {
    const proof = (forAll, bound) =>
      scaled(forAll, 'sqrt((h - 2)^2)', { bound, facts: facts(['(h - 2)^2 >= 0', '(h - 2)^2']) });
    expect(verdict(proof(['h <= 2'], '2 - h'))).toBe('valid');
    expect(verdict(proof(['h <= 2'], 'h - 2'))).toMatch(/^end: the stated bound/);
    expect(verdict(proof(['h <= 3'], '2 - h'))).toMatch(/^problem: run.*abs/);
  });

  test.each([
    ['pi', '3.14159265358979323847', '3.14159265358979323846'],
    ['sqrt(2)', '1.41421356237309504881', '1.41421356237309504880'],
    ['exp(1)', '2.71828182845904523537', '2.71828182845904523536'],
    ['2^(1/3)', '1.25992104989487316477', '1.25992104989487316476'],
  ])('%s is not rounded', (constant, above, below) => {
    expect(verdict(scaled(['h > 0'], constant, { bound: above }))).toBe('valid');
    expect(verdict(scaled(['h > 0'], constant, { bound: below }))).toMatch(/^end: the stated bound/);
  });

  /** It says that 0 ≤ bound for every N ≥ 0. */
  const notNegative = (forAll, bound) =>
    verdict(
      proofOf(['param N = 1', 'param h = 1', ...AT_MOST_ONE, 'for k = 0:N-1', '_ = 0', 'end', 'maximize 0*u'], {
        forAll,
        bound,
        from: 0,
        point: { N: '1', h: '1' },
        ...induction({ end: endOf('0') }),
      }),
    );

  test.each([
    [['h >= 0'], 'h^N', /^valid/],
    [['h >= -1'], 'h^N', /^end: the stated bound/],
    [['h >= -1'], 'h^(2*N)', /^valid/],
    [['h > 0'], '(-1)^N', /^end: the stated bound/],
    [['h > 0'], '-0^N', /^end: the stated bound/],
    [['0 <= h <= 1'], '1 - h^N', /^valid/],
    [['0 <= h <= 1'], 'h^N - 1', /^end: the stated bound/],
    [['h >= 0'], '1/h^N', /^problem: loop.*division/],
    [['h >= 0'], 'h^(N - 1)', /^problem: loop.*division/],
    [['h > 0'], 'h^(N/2)', /^problem: loop.*exponent/],
    [['h > 0'], '2^h', /^problem: loop.*exponent/],
    [['h > 0'], 'exp(h)', /^problem: loop.*depends on a symbol/],
  ])('where %s, the sign of %s', (forAll, bound, outcome) => expect(notNegative(forAll, bound)).toMatch(outcome));
});

describe('the induction', () => {
  test.each([
    ['t <= k + 1', /^valid/],
    ['t <= 1000', /^step: the invariant/],
    ['t <= 999*k/1000 + 1000', /^step: the invariant/],
    ['t <= k', /^start: the invariant/],
    ['t < t', /^start: the invariant/],
  ])('an invariant must hold at the start and at every k, however late: %s', (invariant, outcome) => {
    const proof = proofOf(['param N = 1', ...AT_MOST_ONE, 't = 1', 'for k = 0:N-1', 't = t + 1', 'end', 'maximize u'], {
      bound: '1',
      from: 0,
      point: { N: '1' },
      ...induction({ window: MOMENTUM.window, numbers: { t: 't' }, invariants: [invariant], end: endOf('1') }),
    });
    expect(verdict(proof)).toMatch(outcome);
  });

  test('a negative rho is rejected, though every identity holds', () => {
    // V = −(−1)^k starts below zero, and is above it after one round.
    const proof = proofOf(['param N = 1', ...AT_MOST_ONE, 'for k = 0:N-1', '_ = 0', 'end', 'maximize u'], {
      bound: '1 + (-1)^N',
      from: 0,
      point: { N: '1' },
      ...induction({
        potential: [{ slots: [], coefficient: '-(-1)^k' }],
        start: { multipliers: multipliers({ constant: '1' }) },
        step: { rho: '-1' },
        end: endOf('1', { offset: '1 + (-1)^N' }),
      }),
    });
    const failed = checkProof(proof).checks.filter(({ passed }) => !passed);
    expect(failed).toMatchObject([{ name: 'step', detail: expect.stringMatching(/^rho/) }]);
  });

  test.each([
    ['a multiplier', (p) => Object.assign(p.step.multipliers[0], { value: '2*h' }), /^step.*do not add up/],
    ['a condition', (p) => Object.assign(p.step.multipliers[0], { condition: 'assume 2' }), /^step.*no condition/],
    ['a square', (p) => Object.assign(p.step.matrices[1], { gram: [['-1']] }), /^step.*semidefinite/],
    ['the start', (p) => p.start.multipliers.pop(), /^start.*do not add up/],
    ['the state', (p) => p.window.state.pop(), /^problem: loop.*x\[k\]/],
    ['the step size', withSource('h/L', '3*h/L'), /^step.*do not add up/],
    ['the first rounds', withSource('x[k+1] = x[k] - h/L', 'x[k+1] = x[k] - (k < 9 ? 0 : h)/L'), /^problem: loop/],
    ['the number of rounds', withSource('0:N-1', '1:N-1'), /^problem: /],
  ])('a change to %s is rejected', (_, change, reason) => expect(verdictAfter(change, DESCENT)).toMatch(reason));

  test.each(['N', 'pi', 'k', 't + 0', 'sqrt(2)'])('a carried number cannot be called %s', (name) =>
    expect(having(MOMENTUM, { names: { counter: 'k', numbers: { t: name } } })).toMatch(/not a name of its own/),
  );

  test('a carried number must be in the state, and have a name', () => {
    const names = { counter: 'k', numbers: {} };
    expect(having(MOMENTUM, { names })).toMatch(/names must list/);
    const window = { ...MOMENTUM.window, state: [] };
    expect(having(MOMENTUM, { names, window, invariants: [], step: { rho: '1' }, end: endOf('1') })).toMatch(
      /t has no value that is known at every round/,
    );
  });

  test('each N before the start needs a run of its own', () => {
    const proof = (objective, early) =>
      proofOf(['param N = 1', ...AT_MOST_ONE, 'for k = 0:N-1', '_ = 0', 'end', `maximize ${objective}`], {
        bound: '1',
        from: 0,
        point: { N: '2' },
        ...induction({ start: { at: 2 }, end: endOf('1'), early }),
      });
    const run = { end: endOf('1') };
    expect(verdict(proof('u', [run, run]))).toBe('valid');
    expect(verdict(proof('u', [run]))).toMatch(/needs 2 early runs/);
    expect(verdict(proof('u', [run, { end: endOf('2') }]))).toMatch(/^end, where N = 1/);
    expect(verdict(proof('u', [run, induction(run)]))).toMatch(/where N = 1.*this is one run/);
  });

  test('one run does not prove every N, and an induction is not about one', () => {
    const { problem, forAll, bound, from, point, format, version, kind, end } = CONTRACTION;
    expect(verdict({ problem, forAll, bound, from, point, format, version, kind, end })).toMatch(/needs an induction/);
    expect(having(CONTRACTION, { from: undefined, point: { q: '1/2' } })).toMatch(/this is one run/);
  });
});

test('a rule of the user’s must hold for two samples that may be one', () => {
  // With h = 0 the two calls are one sample, so the rule asks nothing. Otherwise it cannot hold.
  const lines = [
    'param h = 1',
    'rule(x, g, y, e) = -1 + 0*norm(x)^2',
    'A = operator_class(rule, single_valued = true)',
  ];
  const proof = proofOf([...lines, 'x = point()', 'maximize norm(A(x))^2 + 0*norm(A(x + h*x))^2'], {
    forAll: ['h >= 0'],
    bound: '0',
    point: { h: '1' },
    end: { weight: '1', offset: '0' },
  });
  expect(verdict(proof)).toMatch(/^problem: run.*when they are the same one/);
});

test.each([
  ['assuming', (p) => p],
  ['clock', (p) => p],
  ['N', (p) => p.problem],
  ['floor', (p) => p.start],
  ['when', (p) => p.step],
  ['bound', (p) => p.end],
  ['ahead', (p) => p.window],
  ['unless', (p) => p.end.facts[0]],
  ['sign', (p) => p.step.multipliers[0]],
])('a stray field %s is refused, and a comment is not', (name, partOf) => {
  expect(() => verdictAfter((p) => Object.assign(partOf(p), { [name]: '1' }), DESCENT)).toThrow(`"${name}"`);
  expect(verdictAfter((p) => Object.assign(partOf(p), { comment: '1' }), DESCENT)).toBe('valid');
});

test('a level other than zero, and cases beside an end, are refused', () => {
  expect(() => having(DESCENT, { start: { ...DESCENT.start, level: '1' } })).toThrow('start.level');
  expect(() => having(TWO_SIDES, { end: endOf('1') })).toThrow('"end"');
});

describe('a small file that asks for too much is refused after little work', () => {
  const names = (count) => range(1, count).map((i) => `a${i}`);
  const large = (count, bound, ...lines) =>
    proofOf([...names(count).map((name) => `param ${name} = 1`), ...AT_MOST_ONE, ...lines, 'maximize u'], {
      forAll: names(count).map((name) => `${name} > 0`),
      bound,
      point: Object.fromEntries(names(count).map((name) => [name, '1'])),
      end: endOf('1'),
    });
  const nested = (depth) => (depth === 0 ? TWO_SIDES.cases[0] : { when: 'h >= 0', cases: [nested(depth - 1)] });

  test.each([
    ['symbols', large(61, '1'), /60 symbols/],
    [
      'roots',
      large(
        1,
        range(1, 60)
          .map((i) => `sqrt(a1 + ${i})`)
          .join('*0 + '),
      ),
      /60 symbols/,
    ],
    ['a degree', large(1, '(a1^11)^10'), /100 as a degree/],
    ['an exponent', large(1, 'a1^1000000000'), /100 as an exponent/],
    ['terms', large(8, `(${names(8).join(' + ')})^100`), /5000 terms/],
    ['digits', large(2, '(1e9000*a1 + a2 + 1)^100'), /10000 digits/],
    ['one long product', large(2, '(1e200*a1 + 1e200*a2 + 1e200)^40*(1e200*a1 + 1e200*a2 + 1)^40'), /steps of/],
    ['roots under roots', large(1, '1', 't = a1', 'for i = 1:50', 't = (1 + sqrt(1 + 4*t^2))/2', 'end'), /characters/],
    ['a deep formula', large(1, `(${'1 + '.repeat(900)}1)${' + 1'.repeat(900)}`), /inside one another/],
  ])('%s', (_, proof, limit) =>
    expect(() => checkProof(proof)).toThrow(
      expect.objectContaining({ code: 'limit', message: expect.stringMatching(limit) }),
    ),
  );

  test('cases', () => expect(() => having(TWO_SIDES, { cases: [nested(13)] })).toThrow(/at most 12 cases/));
});
