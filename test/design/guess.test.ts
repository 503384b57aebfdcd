import fc from 'fast-check';
import { expect, test, vi } from 'vitest';
import { sweep } from '../../src/index.js';
import { closedForm } from '../../src/search/guess/closed-form.js';
import { sandbox } from '../cli/command.js';
import { theta } from '../closed-forms.js';
import { example, GALLERY } from '../gallery.js';
import { expectRelative, range } from '../helpers.js';

/** A formula is tried at larger N for so many seconds. Here each look at the clock takes 50 ms, on any machine. */
function guessed(method, last, options = {}) {
  let now = 0;
  const clock = vi.spyOn(performance, 'now').mockImplementation(() => {
    now += 50;
    return now;
  });
  try {
    return sweep(method, { vary: { N: range(1, last) }, guess: true, ...options });
  } finally {
    clock.mockRestore();
  }
}

const formulaAt = (formula, N) => Function('N', `return ${formula.replaceAll('^', '**')}`)(N);

/** The guess from exact values, with sides that are `gap` apart and not centred on them. */
function guessFor(value, count, gap = 1e-8) {
  const samples = range(1, count).map((N) => {
    const [middle, below] = [value(N), gap * Math.sin(N) ** 2];
    return { N, lower: middle - below * Math.abs(middle), upper: middle + (gap - below) * Math.abs(middle) };
  });
  return closedForm(samples, samples)?.formula;
}

test.each([
  ['1/(4*N + 2)', { name: 'gm' }],
  ['4/(N + 1)^2', example('halpern')],
  ['2/(N^2 + 5*N + 6)', example('fast-gradient-rational')],
  ['0.9801^N', { name: 'gm' }, { mu: 0.01, measure: 'distance' }],
  ['(9/4)^N/2', { name: 'gm', step: 2.5 }],
])('%s is guessed', (formula, method, options) => {
  expect(guessed(method, 5, options).guess).toMatchObject({ formula, tested: [4, 5] });
});

test.each([[{ name: 'fgm' }], [{ name: 'gm', step: 'sqrt(2)' }], [example('fast-gradient')]])(
  'irrational steps give no guess, %#',
  (method) => {
    const { points, guess, refuted } = guessed(method, 10);
    expect(points.map(({ status }) => status)).toEqual(Array(10).fill('optimal'));
    expect([guess, refuted]).toEqual([null, undefined]);
  },
);

test('a formula that another worst case overtakes is dropped', () => {
  // The worst case is the larger of 0.81^N/2 and 1/(7.6N + 2), by Taylor, Hendrickx and Glineur.
  expect(guessed({ name: 'gm', step: 1.9 }, 8)).toMatchObject({
    guess: null,
    refuted: { formula: '0.81^N/2', N: 48 },
  });
});

test('so is one that is overtaken only far away', () => {
  expect(guessed({ name: 'gm', step: 1.99 }, 5)).toMatchObject({
    guess: null,
    refuted: { formula: '0.9801^N/2', N: 500 },
  });
});

test('a formula with small integers is found again', () => {
  const whole = (min, max) => fc.integer({ min, max });
  const polynomial = (most) =>
    fc.tuple(fc.array(whole(0, 6), { maxLength: most }), whole(1, 4)).map(([rest, lead]) => [...rest, lead]);
  const at = (p, N) => p.reduce((sum, c, k) => sum + c * N ** k, 0);
  fc.assert(
    fc.property(
      polynomial(1),
      polynomial(2),
      fc.constantFrom(1, 1, 1 / 2, 0.81, 4 / 9, 3 / 2),
      fc.constantFrom(1, -1),
      (p, q, rho, sign) => {
        const value = (N) => ((sign * at(p, N)) / at(q, N)) * rho ** N;
        const formula = guessFor(value, 12, 1e-10);
        for (const N of [1, 40]) expectRelative(formulaAt(formula.replace(/^-/, '(-1)*'), N), value(N), 1e-12);
      },
    ),
  );
});

test('smooth sequences of other kinds give no guess, however many points there are', () => {
  const kinds = [
    (c) => (N) => 1 / (Math.sqrt(c + 0.5) * Math.PI * N + 2),
    (c) => (N) => 1 / Math.sqrt(N + c),
    (c) => (N) => c / theta(N) ** 2,
    (c) => (N) => Math.log(N + c) / N,
    (c) => (N) => (1 - 1 / (N + c)) ** N / N,
    (c) => (N) => Math.exp(-N / c) / (N + 1),
  ];
  fc.assert(
    fc.property(
      fc.constantFrom(...kinds),
      fc.integer({ min: 1, max: 30 }),
      fc.integer({ min: 3, max: 30 }),
      fc.constantFrom(1e-6, 1e-9),
      (kind, c, count, gap) => {
        expect(guessFor(kind(c), count, gap)).toBeUndefined();
      },
    ),
  );
});

test('one point that is off, or too few points, leave no guess', () => {
  expect(guessFor((N) => 1 / (4 * N + 2), 4)).toBe('1/(4*N + 2)');
  expect(guessFor((N) => 1 / (4 * N + 2), 3)).toBeUndefined();
  for (const off of [1, 8]) expect(guessFor((N) => (N === off ? 1 + 1e-7 : 1) / (4 * N + 2), 8)).toBeUndefined();
});

test('the command calls it a conjecture and points to rate, in a batch too', () => {
  const { run } = sandbox({ 'h.pep': GALLERY.halpern });
  expect(run('sweep gm --vary N=1:4 --guess').stdout).toMatch(
    /Conjecture: .* 1\/\(4\*N \+ 2\).*no proof.*pepcert rate/s,
  );
  const input = '["sweep", "h.pep", "--vary", "N=1:5", "--guess"]\n["sweep", "ogm", "--vary", "N=1:5", "--guess"]';
  expect(run('batch', { input }).stdout.trim().split('\n').map(JSON.parse)).toMatchObject([
    { points: { length: 5 }, guess: { formula: '4/(N + 1)^2' } },
    { points: { length: 5 }, guess: null },
  ]);
});
