// What is said of a formula on a domain is set against its values at points there, which mathjs finds to 120 digits.
import fc from 'fast-check';
import { all, create } from 'mathjs';
import { expect, test } from 'vitest';
import { Setting } from '../../certificates/theorem/claim/setting.js';
import { expandedText } from '../../language/algebra/text.js';
import { LanguageError } from '../../language/errors.js';
import { SIGNS } from '../../language/evaluate/values.js';
import { Meter } from '../../language/limits.js';
import { comparisonText, factoredText, factorsOf } from '../../src/models/claim/signs/factors.js';
import { Prover } from '../../src/models/claim/signs/prover.js';
import { range } from '../helpers.js';

const math = create(all, { number: 'BigNumber', precision: 120 });

/** Undefined where the formula has no real value. A root of rounded zero is below 1e-50. */
function signAt(formula, point) {
  const value = math.evaluate(formula, { ...point });
  if (!math.isBigNumber(value) || !value.isFinite()) return undefined;
  return value.abs().lt('1e-25') ? 0 : value.s;
}

function holdsAt(comparison, point) {
  const [left, mark, right] = comparison.split(/ ([<>=!]=?) /);
  return SIGNS[mark].includes(signAt(`(${left}) - (${right})`, point));
}

/** Quarters, which fall on the edges of the domains and on the zeros of many formulas. */
const GRID = range(-4, 8).flatMap((a) =>
  range(-4, 8).map((b) => ({ a: math.bignumber(a / 4), b: math.bignumber(b / 4) })),
);

const DOMAINS = [
  ['a > 0', 'b >= 0'],
  ['a >= 0', 'a <= 1', 'b < 0'],
  ['a > 0', 'a < b'],
  ['a >= 1', 'b > 0', 'a*b <= 1'],
  ['a != 0', 'b^2 <= 1'],
  ['a == b^2', 'b >= -1'],
].map((forAll) => {
  const points = GRID.filter((point) => forAll.every((condition) => holdsAt(condition, point)));
  const source = 'param a = 1\nparam b = 1';
  const region = () => new Setting({ problem: { source, set: {} }, forAll, bound: '0' }, new Meter()).region();
  return { points, region, toString: () => forAll.join(', ') };
});

/** Each with a few of its points. */
const domains = fc
  .constantFrom(...DOMAINS)
  .chain((domain) => fc.tuple(fc.constant(domain), fc.array(fc.constantFrom(...domain.points), { minLength: 5 })));

function formulas(depth, ...marks) {
  const leaf = fc.constantFrom('a', 'b', '1', '2', '(1 - a)', '(b - a)', '(a - 1)', '(1 - a*b)', '(1 - b^2)');
  if (depth === 0) return leaf;
  const inner = formulas(depth - 1, ...marks);
  return fc.tuple(fc.constantFrom('', '+', '-', '*', '^2', ...marks), inner, inner).map(([mark, left, right]) => {
    if (mark === 'sqrt') return `sqrt(${left})`;
    return mark === '' ? left : mark.startsWith('^') ? `(${left}${mark})` : `(${left} ${mark} ${right})`;
  });
}

function unlessRefused(work) {
  try {
    return work();
  } catch (error) {
    if (error instanceof LanguageError) return undefined;
    throw error;
  }
}

test('a formula that is read has its value at each point, with one of its evident signs', () => {
  let oneSided = 0;
  fc.assert(
    fc.property(domains, formulas(3, '+', '*', '/', '^3', '^(-1)', 'sqrt'), ([domain, points], formula) => {
      const read = unlessRefused(() => domain.region().signed(formula));
      fc.pre(read !== undefined);
      if (!read.signs.includes(1) || !read.signs.includes(-1)) oneSided++;
      for (const point of points) {
        expect(read.signs).toContain(signAt(formula, point));
        expect(signAt(`${formula} - (${expandedText(read.value.reduced)})`, point)).toBe(0);
      }
    }),
    { numRuns: 200 },
  );
  expect(oneSided).toBeGreaterThan(60);
});

test('each fact that the prover finds holds at each point, and a checker learns it unaided', () => {
  let count = 0;
  fc.assert(
    fc.property(domains, formulas(2, '+', '*', '/', 'sqrt'), ([domain, points], formula) => {
      const region = domain.region();
      let iterations = 0;
      // A sum of squares can take seconds, and the facts before it are to be right all the same.
      const { facts } = new Prover(region, () => {
        if (++iterations > 15) throw new LanguageError('limit', 'enough');
      });
      const signs = unlessRefused(() => region.signs.signsOf(region.value(formula), ({ length }) => length <= 1));
      const unaided = domain.region();
      for (const fact of facts) unaided.learn(fact);
      count += facts.length;
      for (const point of points) {
        if (signs) expect(signs).toContain(signAt(formula, point));
        expect(facts.filter(({ holds }) => !holdsAt(holds, point))).toEqual([]);
      }
    }),
    { numRuns: 400 },
  );
  expect(count).toBeGreaterThan(20);
});

/** Rational functions, with points where they have a value. */
const quotients = fc
  .tuple(formulas(3, '*', '*'), formulas(1, '*'), fc.array(fc.constantFrom(...GRID), { minLength: 5 }))
  .map(([top, bottom, points]) => {
    const region = DOMAINS[0].region();
    const [above, below] = [top, bottom].map((text) => region.value(text));
    const value = above.isZero || below.isZero ? undefined : above.over(below);
    return { formula: `${top}/${bottom}`, value, points: points.filter((point) => signAt(bottom, point) !== 0) };
  })
  .filter(({ value }) => value !== undefined);

test('factors multiply to the value, whichever of them are turned', () =>
  fc.assert(
    fc.property(quotients, fc.func(fc.boolean()), ({ formula, value, points }, isTurned) => {
      const { constant, factors } = factorsOf(value);
      const powers = factors.map(([top, count]) => `(${expandedText({ top, bottom: 1n })})^(${count})`);
      const product = [`${constant.numerator}/${constant.denominator}`, ...powers].join('*');
      for (const text of [product, factoredText(value), factoredText(value, (one) => isTurned(expandedText(one)))])
        for (const point of points) expect(signAt(`${formula} - (${text})`, point), text).toBe(0);
    }),
  ));

test('a comparison holds just where the value has its signs', () =>
  fc.assert(
    fc.property(quotients, fc.constantFrom(...Object.values(SIGNS)), ({ formula, value, points }, signs) => {
      const text = comparisonText(value, signs);
      // An equation that is solved for a symbol has no value where it divides by zero.
      const right = text.split(/ [<>=!]=? /)[1];
      for (const point of points.filter((one) => signAt(right, one) !== undefined))
        expect(holdsAt(text, point), text).toBe(signs.includes(signAt(formula, point)));
    }),
    { numRuns: 150 },
  ));
