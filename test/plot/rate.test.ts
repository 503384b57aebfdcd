import { XMLValidator } from 'fast-xml-parser';
import { expect, test } from 'vitest';
import { sandbox } from '../cli/command.js';
import { GALLERY } from '../gallery.js';
import { at } from '../rate/cases.js';

/** The heights of the line at each N, and the places of the marks. */
function drawn(svg) {
  const line = /<polyline points="(.*?)"/
    .exec(svg)[1]
    .split(' ')
    .map((point) => point.split(',').map(Number));
  const marks = Array.from(svg.matchAll(/<path [^>]*translate\((\S+) (\S+)\)/g), ([, x, y]) => [+x, +y]);
  return { line, marks: marks.slice(0, -1) };
}

test('a rate stands over the tight bounds, on log axes', () => {
  const { json, read } = sandbox({ 'p.pep': GALLERY['gradient-descent'] });
  const { formula } = json('rate p.pep --simple --plot p.svg --up-to 4 --label a<b');
  expect(XMLValidator.validate(read('p.svg'))).toBe(true);
  const { line, marks } = drawn(read('p.svg'));
  expect(line[1][0] - line[0][0]).toBeCloseTo(line[3][0] - line[1][0], 1);
  // Drori and Teboulle's worst case is 1/(4N + 2).
  const halving = (line[2][1] - line[0][1]) / Math.log2(at(formula, 1) / at(formula, 3));
  const ratios = marks.map(([, y], k) => 2 ** ((y - line[k][1]) / halving));
  expect(ratios).toEqual([1, 2, 3, 4].map((N) => expect.closeTo((4 * N + 2) * at(formula, N), 2)));
  expect(ratios[3]).toBeGreaterThan(1.2);
});

test('a linear rate is straight, and a tight one goes through its marks', () => {
  const { json, read } = sandbox({ 'p.pep': GALLERY['gradient-descent-contraction'] });
  json('rate p.pep --plot p.svg --up-to 3');
  const { line, marks } = drawn(read('p.svg'));
  for (const d of [0, 1]) expect(line[1][d]).toBeCloseTo((line[0][d] + line[2][d]) / 2, 1);
  expect(marks.flat()).toEqual(line.flat().map((value) => expect.closeTo(value, 1)));
});

test.each([
  ['--up-to 5', '--plot'],
  ['--plot p.png', 'SVG'],
  ['--plot p.svg --up-to 2.5', '--up-to'],
  ['--plot p.svg --up-to 501', '500'],
])('rate %s is refused', (flags, cause) => {
  const { run } = sandbox({ 'p.pep': GALLERY.halpern });
  expect(run(`rate p.pep ${flags}`)).toMatchObject({ status: 2, stderr: expect.stringContaining(cause) });
});
