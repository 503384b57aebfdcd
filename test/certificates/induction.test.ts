import { evaluate } from 'mathjs';
import { expect, test } from 'vitest';
import { INDUCTIONS } from '../../certificates/kim-fessler/arguments.js';
import { checkInduction } from '../../certificates/kim-fessler/check.js';
import { checkForAllN } from '../../certificates/kim-fessler/for-all.js';
import { paperCertificate } from '../../src/entries/certificates.js';
import { stepTable } from '../../src/index.js';
import { expectNear, range } from '../helpers.js';

const NAMES = Object.keys(INDUCTIONS);
const N = 5;

const at = (formula, t, s = 0) => evaluate(formula, { t, s });

function thetas({ last }) {
  const theta = [1];
  for (const k of range(1, N))
    theta.push((1 + Math.sqrt(1 + 4 * at(k === N ? last.square : 's + t^2', theta[k - 1]))) / 2);
  return theta;
}

test.each(NAMES)('%s holds for every N', (name) => expect(checkForAllN(name).valid).toBe(true));

test.each([
  ['ogm', 'ogm'],
  ['lemma1', 'ogm-prime'],
  ['fgm', 'fgm'],
])('the recurrence of %s is the method %s', (name, method) => {
  const theta = thetas(INDUCTIONS[name]);
  // Each point is its coefficients on −g_0, −g_1, ….
  let [x, z] = [Array(N).fill(0), Array(N).fill(0)];
  for (const [k, row] of stepTable({ name: method, N }).entries()) {
    z = z.with(k, at(INDUCTIONS[name].reach) * theta[k]);
    const next = x.with(k, 1).map((y, i) => (1 - 1 / theta[k + 1]) * y + z[i] / theta[k + 1]);
    for (const [i, h] of row.entries()) expectNear(next[i] - x[i], h, 1e-12);
    x = next;
  }
});

test.each(NAMES)("the weights of %s are the paper's multipliers", (name) => {
  const { start, step, last } = INDUCTIONS[name];
  const theta = thetas(INDUCTIONS[name]);
  const { lambda, tau, gamma } = paperCertificate(name, N);
  const divisor = at(last.weight, theta[N], theta[N]);
  expectNear(at(start[0][0]) / divisor, tau[0], 1e-12);
  expectNear(1 / divisor, gamma, 1e-12);
  for (const k of range(1, N)) {
    const [[toNext], [fromSolution]] = k === N && last.point === 'n' ? last.terms : step;
    expectNear(at(toNext, theta[k - 1], theta[k]) / divisor, lambda[k - 1], 1e-12);
    expectNear(at(fromSolution, theta[k - 1], theta[k]) / divisor, tau[k], 1e-12);
  }
});

test.each(NAMES)('any changed coefficient of %s is rejected', (name) => {
  const text = JSON.stringify(INDUCTIONS[name]);
  // The equation for θ_N plays no part in a last step that has no θ_N.
  const formulas = [
    ...text.matchAll(/(?<!"(?:point|square)":)"([^"]*)"(?!:)(?=[,\]}])|(?<="square":)"(s \+ [^"]*)"/g),
  ].filter(([, formula, square]) => (square ? name !== 'lemma1' : !/^[kny*]$/.test(formula)));
  expect(formulas.length).toBeGreaterThan(10);
  for (const { 0: whole, index } of formulas) {
    const changed = JSON.parse(
      `${text.slice(0, index)}"1.001*(${whole.slice(1, -1)})"${text.slice(index + whole.length)}`,
    );
    expect(
      checkInduction(changed).every(({ passed }) => passed),
      whole,
    ).toBe(false);
  }
});

test('a true identity with a negative weight is rejected', () => {
  const { ogm } = INDUCTIONS;
  const checks = checkInduction({ ...ogm, step: [...ogm.step, ['1', 'gk'], ['0 - 1', 'gk']] });
  expect(checks.filter(({ passed }) => !passed).map(({ name }) => name)).toEqual(['signs']);
  expect(() => checkForAllN('gm')).toThrow(/only of/);
});
