import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { checkLower } from '../../certificates/table/check-lower.js';
import { TableProofRun } from '../../src/analysis/table/prove.js';
import { BoundRun } from '../../src/analysis/table/run.js';
import { statementOf } from '../../src/analysis/table/statement.js';
import { comparisonCsv, comparisonLatex, comparisonText } from '../../src/formats/results/comparison.js';
import { sweepLines } from '../../src/formats/results/sweep.js';
import { bound, compare, optimize, prove, sweep, worstCase } from '../../src/index.js';
import { boundLines } from '../../src/report/bound.js';
import { optimumLines } from '../../src/report/optimize.js';
import { worstCaseText } from '../../src/report/worst-case.js';
import { decimal, expectRelative, settings, tables } from '../helpers.js';

const signsIn = (lines) => lines.flatMap((line) => line.match(/(?<=^ {2}.*)[≤≥≈]/) ?? []).join('');
const signsOf = (result) => signsIn(boundLines(result, false));

describe('a step near 1e-11, and then a long one', () => {
  // The halves of their proofs, which `verify` accepts.
  test.each([
    ['0.7198,1.307,3.748e-11,1.93', 0, 0.0944057499334, 0.0944057499677],
    [
      '0.7126,1.568,1.605,1.144,1.473,1.027,0.8234,0.9628,0.7386,1.22,2.488e-13,2.046',
      0.001,
      0.007179125859,
      0.00717912586971,
    ],
  ])('%s', (steps, mu, lower, upper) => {
    const run = new BoundRun({ schedule: steps.split(',') }, { mu, measure: 'gradient' }).solve();
    const { tight } = run.result();
    expect(tight).toMatchObject({ status: 'optimal', evidence: 'checked' });
    expect(tight.upper).toBeGreaterThanOrEqual(lower);
    expect(tight.lower).toBeLessThanOrEqual(upper);
    // The estimate in doubles allows for the rounding of its huge multipliers.
    expect(run.tight.upper).toBeGreaterThanOrEqual(lower);
  });

  test('any such schedule is optimal, checked, and within its proof', () => {
    const schedules = fc
      .tuple(fc.array(decimal(0.5, 1.75), { maxLength: 4 }), decimal(1, 99), decimal(2, 4))
      .map(([first, tiny, long]) => ({ schedule: [...first, `${tiny}e-12`, long] }));
    fc.assert(
      fc.property(schedules, settings, (method, options) => {
        const { tight } = bound(method, { ...options, tight: true });
        fc.pre(tight.status !== 'unbounded');
        const { lower, upper } = prove(method, options);
        expect(tight).toMatchObject({ status: 'optimal', evidence: 'checked' });
        expect(tight.upper).toBeGreaterThanOrEqual(lower);
        expect(tight.lower).toBeLessThanOrEqual(upper);
      }),
      { seed: 32, numRuns: 12 },
    );
  });
});

test('the checker of proofs accepts each lower half that is made unasked, and none that claims more', () => {
  fc.assert(
    fc.property(tables(6), settings, (steps, options) => {
      const { solution, exact } = new BoundRun(steps, { ...options, tight: true }).solve();
      fc.pre(solution !== undefined);
      const accepts = (half) => checkLower(exact.problem, half).every(({ passed }) => passed);
      expect(accepts(solution.lowerHalf)).toBe(true);
      expect(accepts({ ...solution.lowerHalf, bound: solution.upperHalf.bound.plus(solution.lowerHalf.bound) })).toBe(
        false,
      );
    }),
    { seed: 32, numRuns: 40 },
  );
});

describe('the gradient method, whose worst case is LR²/(4N + 2)', () => {
  test('is checked when small, in the units of the statement', () => {
    const result = bound({ name: 'gm', N: 3 }, { L: 7, R: 3 });
    const { tight, relaxed } = result;
    expect(tight).toMatchObject({ evidence: 'checked', checked: { upper: tight.upper, lower: tight.lower } });
    expect(relaxed).toMatchObject({ evidence: 'checked', checked: { upper: relaxed.value } });
    expect(tight.onlyAsRounded).toBeUndefined();
    expect(tight.lower).toBeLessThanOrEqual(4.5);
    for (const upper of [tight.upper, relaxed.value]) {
      expect(upper).toBeGreaterThanOrEqual(4.5);
      expectRelative(upper, 4.5, 1e-8);
    }
    expect(signsOf(result)).toBe('≤≥≤');
    expect(signsIn(worstCaseText(worstCase({ name: 'gm', N: 3 }), []).summary)).toBe('≤≥');
  });

  test('is an estimate when large, wherever it is shown', () => {
    const N = 80;
    const result = bound({ name: 'gm', N }, { tight: true, relaxed: true });
    expect(result.tight).toMatchObject({
      status: 'optimal',
      evidence: 'residuals',
      checked: { upper: Infinity, lower: 0 },
    });
    expect(result.relaxed).toMatchObject({ evidence: 'residuals', checked: { upper: Infinity } });
    expectRelative(result.tight.upper, 1 / (4 * N + 2), 1e-6);
    expect(signsOf(result)).toBe('≈≈≈');
    const entries = compare([{ method: { name: 'gm' } }], { N: [N] });
    expect(comparisonText(entries, statementOf('', {}))).toContain('≈ LR²/322.00');
    expect(comparisonLatex(entries, statementOf('', {}))).toContain('$\\approx LR^2/322.00$');
    expect(comparisonCsv(entries, statementOf('', {}))).toContain(',residuals,');
    expect(sweepLines(['N'], sweep({ name: 'gm' }, { vary: { N: [N] } }))[1]).toContain('≈ 0.003105');
  });
});

test('a proof checks the sides that were too large to check unasked', () => {
  const run = new BoundRun({ name: 'gm', N: 80 }, { tight: true }).solve();
  expect(run.result().tight.evidence).toBe('residuals');
  const { upper, lower } = new TableProofRun(run).prove().result;
  expect(run.result().tight).toMatchObject({ evidence: 'checked', upper, lower });
});

test('irrational steps are checked only as rounded', () => {
  const { tight, relaxed } = bound({ schedule: ['sqrt(2)'] });
  expect(tight).toMatchObject({ evidence: 'checked', onlyAsRounded: ['upper', 'lower'] });
  expect(relaxed.onlyAsRounded).toEqual(['upper']);
});

test.each(['full', 'constant'])(
  'the best single step of the family %s is checked, unless the search is stopped',
  (family) => {
    const found = optimize(1, { family });
    expect(found).toMatchObject({ evidence: 'checked', checked: { upper: found.value } });
    expect(found.value).toBeGreaterThanOrEqual(1 / 8);
    expect(signsIn(optimumLines(found))).toBe('≤');
    const stopped = optimize(1, { family, onProgress: ({ upper }) => upper < Infinity && 'stop' });
    expect(stopped.evidence).toBe('residuals');
    expect(signsIn(optimumLines(stopped))).toBe('≈');
  },
);
