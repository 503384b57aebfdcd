import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { evaluate } from '../../language/evaluate/evaluate.js';
import { problemStatement } from '../../src/analysis/problem/statement.js';
import { rate, verify } from '../../src/index.js';

const file = (name: string): { problem: string } => ({
  problem: readFileSync(new URL(`../fixtures/theorems/${name}.pep`, import.meta.url), 'utf8'),
});

function valueAt(formula: string | undefined, point: Record<string, number>): number {
  const lines = Object.entries({ ...point, value: formula }).map(([name, value]) => `param ${name} = ${value}`);
  const source = [...lines, 'x = point()', 'maximize norm(x)^2'].join('\n');
  return problemStatement(evaluate(source, new Map()), source).parameters.value as number;
}

describe('a rate in symbols', { timeout: 120_000 }, () => {
  const point = { N: 7, L: 3, mu: 0.5, R: 2, Delta: 5, M: 1.5, h: 0.75 };
  // Lieder; Güler, as sharpened by Taylor, Hendrickx and Glineur; de Klerk, Glineur and Taylor; Polyak; the textbook's.
  it.each([
    ['halpern', ['R > 0'], '4*R^2/(N + 1)^2', { order: 2 }],
    ['proximal-point', ['R > 0', 'gamma > 0'], 'R^2/(4*gamma*N)', { order: 1 }],
    ['exact-line-search', ['0 < mu < L', 'Delta > 0'], '((L - mu)/(L + mu))^(2*N)*Delta', {}],
    ['gd-contraction', ['0 < mu < L', '0 < gamma < 2/L'], 'max(abs(1 - gamma*mu), abs(1 - gamma*L))^(2*N)', {}],
    ['subgradient-mean', ['M > 0', 'R > 0', 'h > 0'], 'R^2/(2*h*N) + h*M^2/2', {}],
  ])('is the published one for %s', (name, forAll, published, fields) => {
    const result = rate(file(name), { forAll });
    expect(result).toMatchObject({ status: 'proved', forAll, from: 1 });
    const { rho, order, constant } = result;
    expect({ rho, order, constant }).toEqual(fields);
    for (const gamma of [0.25, 0.625])
      expect(valueAt(result.formula, { ...point, gamma }) / valueAt(published, { ...point, gamma })).toBeCloseTo(1, 9);
    expect(verify(result.proof as object)).toMatchObject({ valid: true, forAll });
  });

  it('keeps a ρ that no symbol bears on', () => {
    expect(rate(file('gd-contraction'), { forAll: 'R > 0' }).rho).toBeCloseTo((1 - 1 / 10) ** 2, 12);
  });

  it('puts a scale back into a bound that is all floor', () => {
    const problem = file('sgd-noise-floor').problem.replace('<= sigma^2', '<= R^2');
    // The fixed point of r ↦ (1 − γμ)²·r + γ²R², which is above the start.
    expect(valueAt(rate({ problem }, { forAll: 'R > 0', history: 0 }).formula, point)).toBeCloseTo(
      1 / (1 - 0.95 ** 2),
      9,
    );
  });

  it('states the part that it proved, where the method diverges on the rest', () => {
    const { forAll = [], proof } = rate(file('krasnoselskii-mann'), { forAll: '0 < alpha < 2', order: 1, history: 0 });
    expect(forAll).toHaveLength(2);
    expect(proof).toMatchObject({ forAll });
    expect(valueAt(`${forAll[1]} ? 1 : 0`, { alpha: 1 })).toBe(0);
  });

  it('refuses an empty domain, and one on which the file has no meaning', () => {
    expect(() => rate(file('halpern'), { forAll: ['R > 1', 'R < 0'] })).toThrow(/empty/);
    expect(() => rate(file('gd-contraction'), { forAll: 'L > 0' })).toThrow(/L >=? 1\/10/);
  });

  it('can be stopped, and then claims nothing', () => {
    const result = rate(file('gd-contraction'), { forAll: '0 < gamma < 2', onProgress: () => 'stop' });
    expect(result).toMatchObject({ status: 'time-limit', forAll: ['0 < gamma < 2'] });
    expect(result.formula).toBeUndefined();
  });
});
