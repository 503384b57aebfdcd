// Lists, matrices as parameters, and mixing. Values are closed forms, or CSDP's for the files written by hand.
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { bound, explain, prove, verify, worstCase } from '../../src/index.js';
import { example } from '../gallery.js';
import { decimal, listOf, range } from '../helpers.js';
import { byHand, expectProved, expectWorst, programOf, worstOf } from './wanted.js';

const valueIn = (text, set) => programOf(`param v = ${text}\nmaximize unknown()`, set).parameters[0].text;

describe('lists', () => {
  test.each([
    ['[1, 2] + [10, 20]', '[11, 22]'],
    ['[1, 2] - [10, 20]/2', '[-4, -8]'],
    ['-[1, 2]*3 + 2*[1, 1]', '[-1, -4]'],
    ['[[1, 2], [3, 4], [5, 6]]*[1, 10]', '[21, 43, 65]'],
    ['[[1, 2], [3, 4]]*[[0, 1], [1, 0]]', '[[2, 1], [4, 3]]'],
    ['([[1, 0], [0, 1]] + [[0, 1], [1, 0]])/2*[2, 4]', '[3, 3]'],
    ['mean([[1, 2], [3, 8]])', '[2, 5]'],
    ['sum([]) - [1, 2]', '[-1, -2]'],
    ['[[1.5], [0.2, 1.8]]', '[[1.5], [0.2, 1.8]]'],
  ])('%s is %s', (text, value) => expect(valueIn(text)).toBe(value));

  test('a product is the one that sums give', () =>
    fc.assert(
      fc.property(listOf(2, listOf(3, decimal(-2, 2))), listOf(3, decimal(-2, 2)), (rows, list) => {
        const [W, x] = [rows, list].map((value) => JSON.stringify(value).replaceAll(',', ', '));
        expect(valueIn(`${W}*${x}`)).toBe(valueIn(`[sum(${W}[i][j]*${x}[j] for j = 1:3) for i = 1:2]`));
      }),
      { numRuns: 20 },
    ));

  test.each([
    ['[1, 2] + [1, 2, 3]', /the other side has 2 items, and the list has 3/],
    ['[1, 2] + 1', /cannot join a list and a number; take the items one by one/],
    ['[point()] - point()', /cannot join a list and a vector/],
    ['1/[1, 2]', /cannot join/],
    ['[1, 2]^2', /cannot join/],
    ['[1, 2]*[3, 4]', /only a list of rows can multiply a list/],
    ['[1, 2]*[[1, 0], [0, 1]]', /only a list of rows/],
    ['[[1, 2], [3]]*[1, 2]', /a row has 1 item, and the list has 2/],
    ['[[1], 2]', /a parameter must be/],
    ['[[[1]]]', /a parameter must be/],
    ['[[k for k = 1:400] for j = 1:400]', /items in a parameter/],
  ])('%s is refused', (text, message) => expect(() => valueIn(text)).toThrow(message));

  test('lists nested without end are refused', () => {
    const nested = `a = 1\nfor k = 1:20000\n a = [a]\nend\nb = a + a\nmaximize unknown()`;
    expect(() => programOf(nested)).toThrow(/lists inside one another/);
    expect(() => programOf(`assume [[1]] == [[1]]\nmaximize unknown()`)).toThrow(/write a loop/);
  });

  test('an equation on lists holds item by item', () => {
    const lead = 'x = [point(), point()]\ny = [point(), point()]\nassume norm(x[1])^2 <= 1\n';
    expectWorst(`${lead}assume y == [[0, 1], [3, 0]]*x\nmaximize norm(y[2])^2`, 9);
    expect(() => programOf(`${lead}assume y <= x\nmaximize norm(y[2])^2`)).toThrow(/only be equal/);
    expect(() => programOf(`${lead}assume y == [x[1]]\nmaximize norm(y[2])^2`)).toThrow(/of its length/);
  });

  test.each(['m + [1, 2, 3, 4]', '[m]*[1, 2, 3, 4]', 'sum([m, [1, 2, 3, 4]])', '-m'])(
    '%s gets the note on the order of a comprehension',
    (use) =>
      expect(programOf(`m = [10*i + j for i = 1:2, j = 1:2]\nr = ${use}\nmaximize unknown()`).notes).toEqual([
        expect.stringMatching(/last index runs fastest/),
      ]),
  );

  test.each([
    ['xs + [2]', [/does not join/]],
    ['[1.5]*3', [/does not repeat/]],
    ['[1.5, 2]*3', [/does not repeat/]],
    ['3*[1.5]', [/does not repeat/]],
    ['3*[1.5, 2] + [1, 2]*0.5 + [[1], [2]]*xs', []],
  ])('%s gets a note if Python would make a longer list', (text, notes) =>
    expect(programOf(`xs = [1]\nr = ${text}\nmaximize unknown()`).notes).toEqual(
      notes.map((note) => expect.stringMatching(note)),
    ),
  );

  test('items are named while their list holds them', () => {
    const { named } = programOf('x[0] = [point(), point()]\ny = x[0]\ny = [y[2]]\nmaximize unknown()');
    expect([...named.keys()]).toEqual(['x[0][1]', 'x[0][2]', 'y[1]']);
  });
});

describe('a matrix as a parameter', () => {
  test('is set by text or by rows, and is said back', () => {
    expectWorst(byHand('network-as-parameter'), 1 / 4);
    expectWorst(byHand('network-as-parameter', { W: '[[0.9, 0.1], [0.1, 0.9]]' }), 0.64);
    const W = [
      [0.6, 0.4],
      ['2/5', 0.6],
    ];
    const { parameters, exactParameters } = expectProved(byHand('network-as-parameter', { W }), 0.04);
    expect(parameters.W[1]).toEqual([0.4, 0.6]);
    expect(exactParameters.W).toBe('[[0.6, 0.4], [0.4, 0.6]]');
  });

  test('EXTRA has the value of its primal–dual form', () =>
    expectWorst(example('extra', { N: 3 }), worstOf(byHand('extra-by-hand', { N: 3 }))));
});

describe('mixing', () => {
  const consensus = (matrix, steps) => `W = ${matrix}
    x = [point(), point(), point()]
    spread(x) = sum(norm(v - mean(x))^2 for v in x)
    assume spread(x) <= 1
    ${steps}
    maximize spread(y)`;

  test('gives the values of the conditions written by hand', () => {
    expectWorst(example('decentralised-subgradient', { N: 3 }), worstOf(byHand('dgd-spectral', { N: 3 })));
    expectWorst(example('gradient-tracking', { N: 3 }), worstOf(byHand('gradient-tracking', { N: 3 })));
  });

  test.each([
    ['y = W*(W*x)', 0.8 ** 4],
    // The largest of |t(t − 1/2)| on [−0.3, 0.8] is at both ends, and that of 1 − t² is inside.
    ['y = W*(W*x - x/2)', 0.24 ** 2],
    ['y = x - W*(W*x)', 1],
    ['y = W*x - W*(2*x) + W*x', 0],
    ['y = W*(sqrt(2)*x) - sqrt(2)*(W*x)', 0],
    ['y = W*x - mixing(3, -0.3, 0.8)*x', 1.1 ** 2],
  ])('%s is worst at an eigenvalue', (steps, value) => expectWorst(consensus('mixing(3, -0.3, 0.8)', steps), value));

  test('keeps the mean, and is exact for one agent or one eigenvalue', () => {
    const moved = (agents) => `x = [point() for a = 1:${agents}]\ny = mixing(${agents}, -1, 1)*x`;
    for (const agents of [1, 4]) expectWorst(`${moved(agents)}\nmaximize norm(mean(y) - mean(x))^2`, 0);
    const result = bound({ problem: consensus('mixing(3, 0.5, 0.5)', 'y = W*x') });
    expect(result).toMatchObject({ sharp: true, tight: { lower: expect.closeTo(0.25, 6) } });
  });

  test('bounds the run on each real network in its range', () =>
    fc.assert(
      fc.property(decimal(0.05, 0.45), decimal(0.1, 1), (w, step) => {
        // The path of three agents with weight w has the eigenvalues 1, 1 − w and 1 − 3w.
        const real = `[[1 - ${w}, ${w}, 0], [${w}, 1 - 2*${w}, ${w}], [0, ${w}, 1 - ${w}]]`;
        const { problem } = example('extra');
        const on = (matrix) => problem.replace(/param W.*/, `W = ${matrix}`).replace('length(W)', '3');
        const [fixed, any] = [real, `mixing(3, 1 - 3*${w}, 1 - ${w})`].map(
          (matrix) => bound({ problem: on(matrix), set: { N: 2, step } }).tight,
        );
        expect(fixed.lower).toBeLessThanOrEqual(any.upper * (1 + 1e-6));
      }),
      { numRuns: 3 },
    ));

  test('is proved, explained and realised, and the theorem says what the matrix is', () => {
    const problem = consensus('mixing(3, -0.3, 0.8)', 'y = W*(W*x)');
    const verdict = expectProved(problem, 0.4096);
    expect(verdict).toMatchObject({ sharp: false, loose: ['mixing'], premises: [{ kind: 'mixing', line: 1 }] });
    expect(verdict.premises[0].text).toMatch(/symmetric 3 by 3 .* \[-0.3, 0.8\]/);
    const { proof } = prove({ problem });
    expect(proof.upper.matrices[0].condition).toBe('mixing 1 spectrum');
    expect(explain(proof).text).toMatch(/symmetric matrix of order 3 .* between −0.3 and 0.8/);
    const wider = { ...proof, lower: undefined, problem: { source: problem.replace('0.8', '0.81'), set: {} } };
    expect(verify(wider).valid).toBe(false);
    const { vectors, dimension } = worstCase({ problem });
    const mean = (name) =>
      range(0, dimension - 1).map((d) => range(1, 3).reduce((s, a) => s + vectors[`${name}[${a}]`][d], 0));
    expect(mean('y')).toEqual(mean('x').map((entry) => expect.closeTo(entry, 7)));
  });

  test.each([
    ['mixing(3, 0.5, -0.5)', 'y = W*x', /low ≤ high/],
    ['mixing(0, 0, 1)', 'y = W*x', /1 to 100 agents/],
    ['mixing(2, 0, 1)', 'y = W*x', /takes 2 items, and the list has 3/],
    ['mixing(3, 0, 1)', 'y = 2*W*x', /c\*\(W\*x\)/],
    ['mixing(3, 0, 1)', 'y = W*[1, 1, 1]', /must be a vector/],
    ['mixing(3, 0, 1)', 'r(a, b, c, d) = norm((W*[a, b, c])[1])^2\nA = operator_class(r)', /rule/],
    ['mixing(3, 0, 1)', 'r(a, b, c, d) = norm((W*x)[1])^2\nA = operator_class(r)', /rule/],
  ])('%s with %s is refused', (matrix, steps, message) =>
    expect(() => programOf(consensus(matrix, steps))).toThrow(message),
  );
});
