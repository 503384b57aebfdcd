// The page's file, and its worker's jobs. scripts/check-page.js drives the whole in a browser.
import fc from 'fast-check';
import katex from 'katex';
import { expect, test } from 'vitest';
import { BUILT_IN_NAMES } from '../../language/evaluate/builtins.js';
import { entryFor } from '../../src/web/page/editor/reference.js';
import { suggestions } from '../../src/web/page/editor/suggestions.js';
import { fragmentOf, problemIn } from '../../src/web/page/link.js';
import { perform } from '../../src/web/worker/jobs.js';
import { sandbox } from '../cli/command.js';
import { GALLERY } from '../gallery.js';

function last(job) {
  const messages = [];
  perform(job, (message) => messages.push(message));
  return messages.at(-1).card ?? messages.at(-1).inspection;
}

const table = (steps, options = {}) => ({ steps, reading: {}, options });

test('the page is one small file that may fetch nothing', () => {
  const { json, read } = sandbox();
  expect(json('page --out p.html').bytes).toBeLessThan(3e6);
  const html = read('p.html');
  expect(html).toContain(`content="default-src 'none';`);
  expect(html.match(/<\/script/gi)).toHaveLength(1);
  expect(html.slice(0, html.indexOf('<script>'))).not.toMatch(/(src=|href=|url\()(?!"?data:)/);
});

test('a fault has its place, and the parameters are known all the same', () => {
  const { parameters, fault } = last({
    kind: 'inspect',
    subject: { problem: 'param a = 1/3\nmaximize b', set: { gone: '1' } },
  });
  expect(parameters).toEqual([{ name: 'a', written: '1/3' }]);
  expect(fault.place).toEqual({ line: 2, column: 10, length: 1 });
});

test('a table is bounded, plotted and attained in the setting that is given', () => {
  const subject = table('[1, 1]', { mu: '1/2', measure: 'distance' });
  expect(last({ kind: 'bound', subject })).toMatchObject({
    badge: 'optimal',
    headline: expect.stringContaining('≤ 0.0625'),
  });
  expect(last({ kind: 'curve', subject }).details.slice(2)).toEqual(['  1  R²/4.00', '  2  R²/16.00']);
  expect(last({ kind: 'worst', subject }).svg).toContain('μ/L = 0.5');
});

test('a proof comes with every caveat', () => {
  const forgetful =
    'f = smooth_convex(1)\nC = indicator()\nxs = minimizer(f + C)\nx = point()\nassume norm(x - xs)^2 <= 1\ny = x - grad(f, x)\nmaximize (f + C)(y) - (f + C)(xs)';
  const linesOf = (subject) => last({ kind: 'prove', subject }).lines.join('\n');
  expect(linesOf({ problem: forgetful, set: {} })).toMatch(/Warning.*y lies in C/s);
  expect(linesOf({ problem: GALLERY['conjugate-gradient'], set: { N: '1' } })).toContain(
    'how far these inequalities can go',
  );
  expect(linesOf(table('1', { L: '4' }))).toContain('for L = 1');
});

test('a proof is typeset in any names, is checked, and cannot be forged', () => {
  const problem = GALLERY['proximal-point'].replaceAll('xs', 'x_ß′');
  const { paragraphs, downloads } = last({ kind: 'prove', subject: { problem, set: { N: '2' } } });
  const formulas = paragraphs.flatMap(({ lines }) => lines.flat()).filter(({ kind }) => kind === 'math');
  expect(formulas.some(({ text }) => text.endsWith('\\le \\frac{1}{8}.'))).toBe(true);
  for (const { text } of formulas) expect(() => katex.renderToString(text, { strict: false })).not.toThrow();

  const check = (text) => last({ kind: 'check', name: 'p', bytes: new TextEncoder().encode(text) });
  expect(check(downloads[0].text).badge).toBe('valid');
  const forged = check(downloads[0].text.replace('"0.125"', '"0.12"'));
  expect([forged.badge, forged.paragraphs]).toEqual(['rejected', undefined]);
});

test('a text that is only parsed is not evaluated', () => {
  const subject = { problem: 'param a = 1\nmaximize b', set: {} };
  expect(last({ kind: 'inspect', subject, isParsedOnly: true })).toEqual({ parameters: [{ name: 'a', written: '1' }] });
});

test('the reference has every built-in name', () => {
  expect(BUILT_IN_NAMES.filter((name) => !entryFor(name))).toEqual([]);
});

test('names are completed, but not in a comment, within a word, or once the word is a name', () => {
  const at = (text, isAsked) => suggestions(text.replace('|', ''), text.indexOf('|'), isAsked)?.names;
  expect(at('f = smo|')).toEqual(['smooth', 'smooth_convex']);
  for (const text of ['# smo|', 'sm|o', 'x = s|', 'f = smooth|', 'gr = 1\ny = gr|', 'end|', 'x_gr|'])
    expect(at(text), text).toBeUndefined();
  expect(at('x = |', true)).toEqual(expect.arrayContaining(BUILT_IN_NAMES));
});

test('a link gives back its problem, and one that is cut short gives none', async () => {
  const subjects = fc.record({ problem: fc.string({ unit: 'binary' }), set: fc.record({ μ: fc.string() }) });
  const holds = fc.asyncProperty(subjects, fc.nat(), async (subject, cut) => {
    const fragment = await fragmentOf(subject);
    expect(fragment).toMatch(/^#problem=[\w-]+$/);
    expect(await problemIn(fragment)).toEqual(subject);
    await expect(problemIn(fragment.slice(0, cut % fragment.length))).rejects.toThrow('cut short');
  });
  await fc.assert(holds, { numRuns: 30 });
});

test('tuning shows estimates on the way, and ends with a checked bound', () => {
  const cards = [];
  const job = { kind: 'tune', subject: { problem: GALLERY['gradient-descent'], set: { N: '1' } }, names: 'h' };
  perform(job, ({ card }) => card && cards.push(card));
  expect(cards[0]).toMatchObject({ badge: 'best so far', headline: expect.stringContaining('≈') });
  // Drori and Teboulle: one step of 3/2 gives 1/8.
  expect(cards.at(-1)).toMatchObject({ values: { h: '1.5' }, headline: expect.stringContaining('≤ 0.125') });
  expect(() => last({ ...job, names: ' ' })).toThrow('name the parameters');
});
