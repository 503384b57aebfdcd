import { expect, test } from 'vitest';
import { optimize, rate, verify } from '../../src/index.js';
import { descendBySimplex } from '../../src/search/design/simplex.js';
import { seeded } from '../../src/search/design/starts.js';
import { sandbox } from '../cli/command.js';
import { example } from '../gallery.js';
import { expectNear, expectRelative } from '../helpers.js';
import { MOMENTUM } from './files.js';

/** The value must be that of a proof about exactly the values that are given. */
function tuned(file, tune, options) {
  const result = optimize({ ...file, tune }, { rate: true, ...options });
  expect(verify(result.proof)).toMatchObject({ valid: true, formula: result.formula, parameters: result.tuned });
  expect(result.value).toBe(result.rho ?? result.constant);
  return result;
}

test('three free parameters become triple momentum, whose ρ is (1 − √(μ/L))²', () => {
  const result = tuned({ problem: MOMENTUM }, ['alpha', 'beta', 'gamma']);
  expect(result.status).toBe('optimal');
  expect(result.value).toBeGreaterThanOrEqual(0.64);
  expect(result.value).toBeLessThan(0.641);
  expectNear(Object.values(result.tuned), [1.8, 8 / 15, 8 / 27], 0.01);
}, 120_000);

test("a constant is tuned too: Krasnoselskii and Mann's 1/(4γ(1 − γ)N) is least at 1/2", () => {
  const result = tuned(example('krasnoselskii-mann', { gamma: 0.75 }), ['gamma=0:1'], { history: 0 });
  expect(result).toMatchObject({ status: 'optimal', tuned: { gamma: 0.5 }, order: 1, constant: 1 });
  expectRelative(result.start, 4 / 3, 1e-9);
});

test('a start that diverges is no reason to stop, and the best step is 2/(L + μ) exactly', () => {
  const file = example('gradient-descent-contraction', { gamma: 3 });
  const result = tuned(file, ['gamma'], { order: 'linear', history: 0 });
  expect(result).toMatchObject({ status: 'optimal', set: { gamma: '20/11' }, formula: '(81/121)^N', start: Infinity });
});

test('where nothing converges, nothing is claimed', () => {
  const file = { problem: MOMENTUM, set: { alpha: 5, beta: 0 }, tune: ['alpha=4:6'] };
  const result = optimize(file, { rate: true, order: 'linear', history: 0 });
  expect([result.status, result.value, result.formula, result.proof]).toEqual(['none', Infinity, undefined, undefined]);
});

test('a stopped search gives a proved rate that is no worse than at the start', () => {
  const onProgress = ({ upper }) => upper < 0.8 && 'stop';
  const { status, value, start, unproved } = tuned({ problem: MOMENTUM }, ['alpha', 'beta'], { onProgress });
  expect(unproved?.estimate ?? value).toBeLessThan(0.801);
  expect(status).toBe('time-limit');
  expect(start).toBe(rate({ problem: MOMENTUM }).rho);
  expect(value).toBeLessThanOrEqual(start);
});

test('the simplex follows a kink that no axis follows, up to the end of a range', () => {
  const height = ([x, y, z]) => 1 + 10 * Math.abs(x - y) + Math.abs(x + y - 4) + (3 - z);
  const terrain = {
    unitsAt: () => [1, 1, 1],
    ranges: [
      [-9, 9],
      [-9, 9],
      [0, 2],
    ],
    evaluate: (parameters) => ({ parameters, value: height(parameters) }),
    scaleAt: ({ value }) => value,
    record: () => {},
    shouldStop: () => false,
  };
  const { end, converged } = descendBySimplex(terrain, [0, 0, 0], { tolerance: 0, steps: 400 }, seeded(1));
  expect(converged).toBe(true);
  expectNear(end.parameters, [2, 2, 2], 0.01);
});

test('the command saves the proof, and works in a batch', () => {
  const { run, json } = sandbox({ 'm.pep': MOMENTUM });
  const words = 'optimize m.pep --set beta=0 --set mu=1/4 --tune alpha --rate --history 0 --proof p.json'.split(' ');
  const result = JSON.parse(run('batch', { input: JSON.stringify(words) }).stdout);
  expect(result).toMatchObject({ status: 'optimal', tuned: { alpha: 1.6 }, proof: { status: 'proved' } });
  expectRelative(result.value, 0.36, 1e-4);
  expect(json('verify p.json')).toMatchObject({ valid: true, formula: result.formula });
});

test.each([
  ['optimize m.pep --tune alpha --rate -N 3', /for every N/],
  ['optimize m.pep --tune N --rate', /N cannot be tuned/],
  ['optimize m.pep --tune alpha --history 1', /add --rate/],
  ['optimize -N 3 --rate', /--rate is for a problem file/],
])('%j is refused', (line, cause) => {
  expect(sandbox({ 'm.pep': MOMENTUM }).run(line)).toMatchObject({ status: 2, stderr: expect.stringMatching(cause) });
});
