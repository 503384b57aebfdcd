// The theorem that is printed is the one that was checked.
import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { BUILT_IN_NAMES, builtIn } from '../../language/evaluate/builtins.js';
import { evaluate } from '../../language/evaluate/evaluate.js';
import { problemFileOf } from '../../src/explain/source.js';
import { isSameProgram, restate } from '../../src/explain/statement/restate.js';
import { allSteps } from '../../src/explain/theorem.js';
import { explain, prove } from '../../src/index.js';
import { GALLERY } from '../gallery.js';
import { holds } from './printed.js';
import { randomFile } from './random-files.js';

const statedOf = (problem) => explain(prove({ problem }).proof).text.split('Proof.')[0];
const misstated = (name) => readFileSync(new URL(`../fixtures/misstated/${name}.pep`, import.meta.url), 'utf8');
const programOf = (source, set = {}) => evaluate(source, new Map(Object.entries(set)));

/** All of a program that the checker reads, in exact numbers. */
function dataOf({ basis, vectors, objective, conditions, matrices }) {
  const filled = ({ form, vectors: slots, values }) => [form, slots.map((at) => vectors[at].terms()), values];
  const data = [
    basis,
    filled(objective),
    conditions.map((own) => [own.source.id, own.isEquality, filled(own)]),
    matrices.map(({ rows }) => rows.flat().map(filled)),
  ];
  return JSON.stringify(data, (_, value) => (typeof value === 'bigint' ? `${value}` : value));
}

function expectSameProgram(source) {
  const { statement } = restate({ source, set: {}, bound: '1' });
  expect(dataOf(programOf(problemFileOf(statement)))).toBe(dataOf(programOf(source)));
  return statement;
}

describe('a statement, turned back into a problem file, has the same program', () => {
  test.each(Object.entries(GALLERY))('%s', (_, source) => {
    expectSameProgram(source);
  });

  test('for random files, in nearly all of which each name has one meaning', () => {
    const sources = fc.sample(randomFile, { numRuns: 300, seed: 33 });
    const withArrows = sources
      .map(expectSameProgram)
      .filter(({ steps }) => allSteps(steps).some((own) => own.replaces));
    expect(withArrows.length).toBeLessThan(sources.length / 4);
  });

  test('at an N beyond those that it was checked at', () => {
    const samples = [{ N: '1' }, { N: '2' }, { N: '3' }];
    for (const source of fc.sample(randomFile, { numRuns: 100, seed: 34 })) {
      const { statement } = restate({
        source,
        set: {},
        samples: samples.map((own) => ({ values: new Map(Object.entries(own)) })),
        bound: '1',
      });
      expect(dataOf(programOf(problemFileOf(statement), { N: '5' }))).toBe(dataOf(programOf(source, { N: '5' })));
    }
  });

  test("with the file's own steps, where no renaming has it", () => {
    // The last value of y would be y[N − 2], which an empty loop does not set.
    const source = 'param N = 0\nx = point()\ny = x\nfor k = 3:N\n  y = y/2\nend\ny = y/3\nmaximize norm(y)^2';
    expect(allSteps(expectSameProgram(source).steps).filter((own) => own.replaces)).toHaveLength(1);
  });

  test.each([
    ['a step', 'h/L*grad', 'h/L/2*grad'],
    ['a class', 'smooth_convex(L)', 'smooth_convex(2*L)'],
    ['a hypothesis', '<= 1', '== 1'],
    ['the objective', 'f(x[N]) - f(xs)', 'f(x[N]) - f(xs) + 1'],
  ])('and would be refused if %s differed', (_, right, wrong) => {
    const source = GALLERY['gradient-descent'];
    expect(isSameProgram(programOf(source), programOf(source))).toBe(true);
    expect(isSameProgram(programOf(source), programOf(source.replace(right, wrong)))).toBe(false);
  });
});

test.each([
  ['lipschitz-zero', /monotone, 0-Lipschitz operator/],
  ['sum-of-sets', /x\[0\] ∈ C ∩ D.*Π\[C ∩ D\]/s],
  ['simultaneous-assignment', /x′ = v − ∇f\(v\)\/2,\n {2}y = x,\n {2}the result is x′ − ∇f\(y\)\/2/],
  ['late-binding', /G\(v, h\) = v − h·∇f\(v\) and h = 1\..*G\(x\[k−1\], h\)/s],
  ['inline-mixing', /let W\[k\] be any symmetric matrix of order 2 .* between −1\/2 and 1\/2,\n {2}x\[k\] = W\[k\]·x/],
])('%s is stated as it was checked', (name, expected) => {
  const problem = misstated(name);
  const { proof } = prove({ problem });
  expectSameProgram(problem);
  expect(explain(proof).text).toMatch(expected);
  expect(explain(proof).text).not.toMatch(/C \+ D|h = 3/);
  expect(holds(proof)).toEqual([true]);
});

test.each([
  ['prox(C, 2, x)', /Π\[C\]\(x\)/],
  ['project(2*C, x)', /indicator function of.*prox\[2·C\]/s],
  ['project(sum([C, D]), x)', /indicator function of.*prox\[sum/s],
])('%s is not taken for arithmetic on sets', (step, expected) => {
  const opening = 'C, D = indicator(), indicator()\nx = point()\nxs = minimizer(C + D)\nassume norm(x - xs)^2 <= 1';
  expect(statedOf(`${opening}\nmaximize norm(${step} - xs)^2`)).toMatch(expected);
});

describe('every argument of every class reaches the statement', () => {
  const NUMBERS = {
    L: '97',
    mu: '0.03',
    lipschitz: '89',
    diameter: '83',
    radius: '79',
    rho: '73',
    cocoercive: '0.007',
  };
  const TRUTHS = ['differentiable', 'refined', 'single_valued'];
  const OPENING = [
    'Pt = partition(2)',
    'of_triples(x, g, f, y, d, h) = f - h',
    'of_pairs(x, g, y, d) = dot(g - d, x - y)',
    'x = point()',
    'assume norm(x)^2 <= 1',
  ];
  const given = (name, key) =>
    ({
      'block_smooth_convex P': 'Pt',
      'block_smooth_convex L': '[97, 71]',
      'function_class rule': 'of_triples',
      'operator_class rule': 'of_pairs',
    })[`${name} ${key}`] ?? (TRUTHS.includes(key) ? 'true' : NUMBERS[key]);
  const described = (name, values) => {
    const call = Object.entries(values).map(([key, value]) => `${key} = ${value}`);
    const text = statedOf([...OPENING, `F = ${name}(${call.join(', ')})`, 'maximize norm(x)^2'].join('\n'));
    return /F be (.*?)\. Then/s.exec(text)[1];
  };

  test.each(BUILT_IN_NAMES.slice(0, BUILT_IN_NAMES.indexOf('grad')))('%s', (name) => {
    const { names } = builtIn(name).takes;
    const values = Object.fromEntries(names.map((key) => [key, given(name, key)]));
    const words = described(name, values);
    expect(words).toMatch(/^(an?|the) \S/);
    for (const key of names) {
      if (TRUTHS.includes(key)) expect(described(name, { ...values, [key]: 'false' })).not.toBe(words);
      else expect(words).toContain(values[key].replace(/[[\]]/g, ''));
    }
  });

  test.each(['smooth', 'symmetric'])('mu = 0 says something of %s', (name) => {
    expect(described(name, { L: 97, mu: 0 })).toContain('at least 0');
  });
});
