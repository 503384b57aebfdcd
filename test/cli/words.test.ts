import { expect, test } from 'vitest';
import { GALLERY } from '../gallery.js';
import { sandbox } from './command.js';

test.each([
  ['a table', '--method gm -N 2', /^ {2}tight +optimal +f\(x_2\) − f\* ≤ 0\.1/],
  ['a file', 'p.pep -N 2', /^ {2}optimal +f\(x\[N\]\) - f\(xs\) ≤ 0\.1/],
])('the report on %s leads with the answer, and its lower side has one name', (_, subject, answer) => {
  const { run } = sandbox({ 'p.pep': GALLERY['gradient-descent'] });
  const [bound, worst] = [run(`bound ${subject} --proof p.json`).stdout, run(`worst-case ${subject}`).stdout];
  expect(bound).toMatch(answer);
  const labels = [...(bound + worst).matchAll(/^ +(.*?) {2,}f\(.* [≥≈] /gm)].map(([, label]) => label);
  expect(labels).toEqual(['lower bound', 'lower bound', 'lower bound']);
});
