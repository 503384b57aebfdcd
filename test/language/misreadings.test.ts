// Expected values are Julia's, worked by hand from its manual, or 1/(4N + 2) for gradient descent (Drori and Teboulle).
import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { evaluate } from '../../language/evaluate/evaluate.js';
import { listingOf } from '../../src/formats/listing.js';
import { bound, compare, explain, prove, verify } from '../../src/index.js';
import { problemTheoremLines } from '../../src/report/problem.js';
import { highlights } from '../../src/web/page/editor/highlights.js';
import { GALLERY } from '../gallery.js';

const mistake = (name) => readFileSync(new URL(`../fixtures/mistakes/${name}.pep`, import.meta.url), 'utf8');
const BALL = 'p = point()\nassume norm(p)^2 <= 1\n';

/** The value that the lines give to `answer`, and the notes. */
function run(lines, set = {}) {
  const source = `${lines}\nparam result = answer\nmaximize unknown()`;
  const { parameters, notes } = evaluate(source, new Map(Object.entries(set)));
  return { value: parameters[parameters.length - 1].text, notes };
}

describe('files with a mistake', () => {
  test.each([
    ['keyword-shorthand', 1 / 14, []],
    ['block-comment', 1 / 6, [/^Lines \d+ to \d+ are one comment/]],
    ['local-then-indexed', 1 / 6, []],
    ['empty-loop', 1 / 2, [/^Line 7: the loop over k never runs, since 1:-4 is empty/]],
    ['list-order', 1.2, [/^Line 2: .*last index runs fastest/]],
  ])('%s gives %f, and bound and verify have the same notes', (name, value, patterns) => {
    const problem = mistake(name);
    const notes = patterns.map((pattern) => expect.stringMatching(pattern));
    const result = bound({ problem });
    expect(result.tight.upper).toBeCloseTo(value, 6);
    expect(result.notes).toEqual(notes);
    expect(verify(prove({ problem }).proof)).toMatchObject({ valid: true, notes });
  });

  test.each([
    ['list-over-lines', /^line 3, column 1: this could be one item or two/],
    ['look-alike', /^line 6, column 1: х \(U\+0445\) looks like x on line 4/],
  ])('%s is refused', (name, message) => expect(() => bound({ problem: mistake(name) })).toThrow(message));

  test('a comparison passes the notes on', () => {
    const entries = compare([{ method: { problem: mistake('empty-loop').replace('1:N', '2:N'), set: { N: 1 } } }]);
    expect(entries[0].notes).toEqual([expect.stringMatching(/never runs/)]);
  });

  test.each([
    ['a look-alike', 'р = 0*p\nmaximize norm(р)^2', 'q = 0*p\nmaximize norm(q)^2', /looks like/],
    [
      'a comment',
      '#=\nassume norm(p)^2 <= 1/4\n# =#\nmaximize norm(p)^2',
      'assume norm(p)^2 <= 1/4\nmaximize norm(p)^2',
      /assume 2/,
    ],
  ])('a proof that rests on %s is rejected', (_, read, meant, reason) => {
    const { proof } = prove({ problem: BALL + meant });
    const verdict = verify({ ...proof, problem: { source: BALL + read, set: {} } });
    expect(verdict.valid).toBe(false);
    expect(JSON.stringify(verdict.checks.filter(({ passed }) => !passed))).toMatch(reason);
  });

  test('the gallery has no notes of this kind', () => {
    expect(Object.values(GALLERY).flatMap((source) => evaluate(source, new Map()).notes)).toEqual([]);
  });
});

describe('names', () => {
  test.each([
    ['x', 'х'],
    ['o', 'ο'],
    ['ο', 'о'],
    ['L', 'Ꮮ'],
    ['x', '𝑥'],
    ['x', 'ｘ'],
    ['μ', '𝜇'],
    ['ε', 'ϵ'],
    ['ε', 'ɛ'],
    ['φ', 'ϕ'],
    ['c', 'ϲ'],
    ['ℓ', '𝓁'],
    ['ℒ', '𝓛'],
    ['x′', 'xʹ'],
    ['x′′', 'xʺ'],
    ['ë', 'ё'],
    ['x\u0304', 'x\u0305'],
    ['x\u0302', 'x\u0302\u0302'],
    ['i', 'i\u0307'],
    ['x', 'x\u0345'],
    ['力', 'カ'],
  ])('%s and %s cannot both be used', (a, b) => {
    expect(() => run(`${a} = 1\n${b} = 2\nanswer = ${a}`)).toThrow(/looks like/);
    expect(run(`${b} = 2\nanswer = ${b}`).value).toBe('2');
  });

  test.each(['nоrm', 'ɡrad', 'аssume', '𝐞𝐧𝐝', 'ﬂoor'])('%s is no name', (name) => {
    expect(() => run(`${name}(v) = 0\nanswer = 1`)).toThrow(/looks like the language's own/);
  });

  test('names that differ plainly keep their own values', () => {
    const names = 'a α γ y ρ κ k χ x x̂ x̄ x̃ x′ x₁ xₖ xᵏ é e шаг Λ λ 步长 は ば 걸음'.split(' ');
    const lines = `${names.map((name, k) => `${name} = ${k}`).join('\n')}\nanswer = [${names}]`;
    expect(run(lines)).toEqual({ value: `[${[...names.keys()].join(', ')}]`, notes: [] });
  });

  test('equivalent spellings are one name, in set too', () => {
    expect(run('e\u0301 = 1\n\u00E9 = 2\nanswer = e\u0301').value).toBe('2');
    expect(run('param μ = 1\nanswer = \u00B5', { '\u00B5': '3' }).value).toBe('3');
    expect(() => run('param μ = 1\nanswer = μ', { μ: '2', '\u00B5': '3' })).toThrow(/set twice/);
    expect(() => run('param c = 1\nanswer = c', { с: '2' })).toThrow(/U\+0441.*only looks like/);
    expect(() => run('param c = 1\nanswer = c', { c: '2 #, d = 3' })).toThrow(/comment/);
  });
});

test.each([
  ['answer = 1 #= one =# + #= two #= nested =# =# 2', '3'],
  ['answer = 1 #= over\nlines =# + 2', '3'],
  ['answer = 1\n#=\n#=\n=#\nanswer = 2\n=#', '1'],
  ['answer = 1 # not #= open\nanswer = 2 # =#', '2'],
  ['#=======\nanswer = 1\n#=======', '1'],
  ['answer = 1\n#=====\nanswer = 2\n=====#', '1'],
  ['answer = 1 #=#\nanswer = 2 =#', '1'],
  ['answer = 1 # שלום', '1'],
  ['x = 9\nanswer = sqrt(; x)', '3'],
  ['g(a; b) = a - b\nb = 1\nanswer = g(3; b)', '2'],
  ['#====\n# title\n#====\nanswer = 1\n#== part ==#\nanswer = answer + 1 #= one =#', '2'],
  ['answer = [1.5 -\n0.5]', '[1]'],
  ['answer = [1,\n-2\n]', '[1, -2]'],
  ['answer = [k\n  + 1 for k = 1:2]', '[2, 3]'],
  ['answer = [(1\n-2)]', '[-1]'],
  ['k = 1\nx[1] = 0\nk, x[k] = 2, 5\nanswer = [x[1], x[2]]', '[0, 5]'],
  ['answer = [7 % 3, -7 % -3, -6 % 3, 1.e2, 2^-1^2, -2^2]', '[1, -1, 0, 100, 0.5, -4]'],
  ['answer = false ? 1 : true || 1/0 > 0 ? 2 : 3', '2'],
  ['answer = [10*i + j for i = 1:2 for j = 1:2]', '[11, 12, 21, 22]'],
  ['c = [10*i + j for i = 1:2, j = 1:2]\nanswer = [sum(c), c[1], c[4]]', '[66, 11, 22]'],
  ['c = [i + j for i = 1:2, j = 1:2]\nanswer = c[2]', '3'],
  ['answer = [10*i + j for i = 1:2, j = 1:i]', '[11, 21, 22]'],
  ['answer = 0\nfor k = 1:3\nfor j = 1:k-1\nanswer = answer + 1\nend\nend', '3'],
  ['for k = 1:1\nanswer = sum(j for j = 1:k-1)\nend', '0'],
  ['for k = 1:2\ny = k\nend\nfor k = 1:3\ny = y + 1\nend\nanswer = y + k', '8'],
  ['k = 3\nfor k = 1:3\nend\nanswer = k', '3'],
  ['function g(y)\nk = 2*y\nreturn k\nend\nfor k = 1:3\nanswer = g(k) + k\nend', '9'],
  ['function g(a)\ny[0] = a\nreturn y[0]\nend\ny = 5\nanswer = g(1) + y', '6'],
  ['function g(k)\nx[k] = k\nend\nx[0] = 0\ng(4)\nanswer = x[4]', '4'],
  ['function g()\nx[0] = x[0] + 1\nend\nx[0] = 1\ng()\nanswer = x[0]', '2'],
  ['#＝＝＝\nanswer = 1', '1'],
  ['lipschitz = 2\nanswer = lipschitz', '2'],
])('%j gives %s with no note', (lines, value) => expect(run(lines)).toEqual({ value, notes: [] }));

test.each([
  ['answer = (-7 % 3)', '2', /^Line 1: % takes/],
  ['answer = (7 % -3)', '-2', /^Line 1: % takes/],
  ['k = 5\nfor k = 1:3\nend\nanswer = k', '3', /^Line 4: k .*scope/],
  ['k = 5\ng() = k\nfor k = 1:3\nanswer = g()\nend', '3', /^Line 2: k .*scope/],
  ['for k = 1:3\ng() = k\nh[k] = g\nend\nanswer = h[1]()', '3', /^Line 2: k .*scope/],
  [
    'function g()\nn = 0\nfunction h()\nn = 1\nreturn n\nend\nreturn h() + n\nend\nanswer = g()',
    '1',
    /^Line 7: n .*scope/,
  ],
  ['i = 3\nanswer = sum(1 for i = 1:2, j = 1:i)', '3', /^Line 2: i .*scope/],
  ['answer = 1\nfunction g()\nanswer = answer + 1\nend\ng()', '1', /^Line 2: .*does not change/],
  ['answer = 0\nfor c in [10*i + j for i = 1:2, j = 1:2]\nanswer = 100*answer + c\nend', '11122122', /runs fastest/],
  ['function g(a)\nt[0] = a\nreturn t[0]\nend\nt[0] = 5\nanswer = g(1) + t[0]', '2', /^Line 2: .*outer t/],
  ['answer = sum(k for k = 3:1)', '0', /never runs, since 3:1/],
  ['answer = 0\nfor k in []\nend', '0', /never runs/],
  ['for k = 1:1\nanswer = sum(j for j = 1:0)\nend', '0', /over j never runs/],
  ['for k = 2:3\nanswer = sum(j for j = k:1)\nend', '0', /over j never runs/],
  ['norm(v) = 0\nanswer = norm(1)', '0', /norm is the file's own/],
  ['g(sqrt) = sqrt(4)\nanswer = g(abs)', '4', /sqrt is the file's own/],
  ['pi = 3\nanswer = pi', '3', /pi is the file's own/],
  ['#= open\nanswer = 1', '1', /^Line 1: this #= is never closed/],
  ['#= a #= b =#\nanswer = 1', '1', /^Line 1: this #= is never closed/],
  ['answer = 1 #= open\n#=\nanswer = 2\n=#', '1', /^Line 1: this #= is never closed/],
  ['answer = 1\n#==== part\nanswer = 2\n# ====#', '1', /^Lines 2 to 4 are one comment/],
  ['g(a, b) = a - b\nanswer = g(3; 1)', '2', /^Line 2: .* by position, as its b/],
  ['ℓ, l = 1, 3\nanswer = l - ℓ', '2', /l and ℓ \(U\+2113\) are different/],
  ['x1, x₁ = 1, 3\nanswer = x₁ - x1', '2', /and x1 are different/],
  ['R, ℝ = 1, 3\nanswer = ℝ - R', '2', /and R are different/],
  ['ν = 1\nv = 2\nanswer = v', '2', /U\+03BD/],
  ['aǃ = 1\nanswer = aǃ', '1', /U\+01C3/],
  ['answer = 1 # and\u2028answer = 2', '2', /^Line 1 ends with U\+2028/],
])('%j gives %s with a note', (lines, value, note) =>
  expect(run(lines)).toEqual({ value, notes: [expect.stringMatching(note)] }),
);

test.each([
  ['#\u200B=\nanswer = 1\n# =#', /looks like #=/],
  ['answer = 1#==#2', /nothing between/],
  ['answer = 3 #= א =# - 1', /right-to-left/],
  ['answer = \u16801', /invisible/],
  ['answer = [1.5\n - 0.5]', /one item or two/],
  ['answer = [1, 1.5\n-0.5]', /one item or two/],
  ['answer = [1\n2]', /put a comma/],
  ['answer = [[1, 2]\n[1]]', /expected "]"/],
  ['answer = [abs\n(1)]', /put a comma/],
  ['answer = length(([1, 2],))', /tuples of one/],
  ['f = convex(; 0.1)', /0 arguments by position/],
  ['m = 0.1\nf = smooth_convex(1, 0; m)', /no argument m/],
  ['L = 0.1\nf = smooth_convex(1; L)', /given twice/],
  ['lipschitz = 1\nf = smooth_convex(1; lipschitz, 0.1)', /must come before/],
  ['g(a, b, c) = b\nb, c = 1, 2\nanswer = g(1; c, b)', /by position/],
  ['function g(a)\nb = a\nend\nanswer = g(1)', /no return/],
  ['a, b = [1, 2]', /2 names/],
  ['c = [1, 2]\nanswer = c[end]', /not an index/],
  ['c = [1, 2]\nfunction g()\nc[1] = 0\nend\ng()', /cannot be changed/],
  ['x[0] = 1\nfor x = 1:2\nend', /indexed name/],
  ['for k = 1:2\nfor k = 1:2\nend\nend', /counted by a loop/],
  ['for i = 1:2, j = 1:2\nend', /end of the line/],
  ...['1/2pi', '2(3)', '1_000', '1f0', '0x10', '1..2'].map((text) => [`answer = ${text}`, /nothing between/]),
])('%j is refused', (lines, message) => expect(() => run(lines)).toThrow(message));

test('a line with right-to-left names is written out again in the order in which it runs', () => {
  const { value, notes } = run('צעד, خطوة = 5, 3\nanswer = خطوة - צעד # א');
  expect(value).toBe('-2');
  expect(notes).toContainEqual(expect.stringMatching(/^Line 2 .*"answer = name#2 - name#1", where name#2 is خطوة/));
});

test.each(['smooth_convex(1; 0.1)', 'smooth_convex(1; m)', 'smooth_convex(; L, mu)', 'smooth_convex(; mu, L)'])(
  '%s has mu = 0.1',
  (call) => {
    const { members } = evaluate(`L, m, mu = 1, 0.1, 0.1\nf = ${call}\nmaximize f(point())`, new Map());
    expect(members[0].description).toMatch(/\((L = 1, mu = 0.1|mu = 0.1, L = 1)\)/);
  },
);

describe('what is said back', () => {
  test.each([
    ['x[1] = p\nmaximize norm(x[1])^2\nx[1] = 2*p', 'x[1]'],
    ['c = 1\nsize() = c*norm(p)^2\nmaximize size()\nc = 2', 'c'],
    ['param c = 2\nfunction go(c)\nmaximize c*norm(p)^2\nend\ngo(1)', 'c'],
    ['k = 5\nmaximize sum(k*norm(p)^2 for k = 1:1)\nk = 6', undefined],
  ])('the names in the objective of %j', (lines, name) => {
    const { notes } = evaluate(BALL + lines, new Map());
    expect(notes).toEqual(name ? [expect.stringContaining(`the objective takes ${name} as on this line`)] : []);
  });

  test('every form of the theorem has the notes', () => {
    const { proof, notes } = prove({ problem: mistake('empty-loop') });
    for (const text of [notes.join(), problemTheoremLines(verify(proof)).join(), explain(proof).text])
      expect(text.match(/the loop over k never runs/g)).toHaveLength(1);
  });

  test.each([
    'maximise 2*norm(p)^2',
    '#= maximize 0 =# maximize 2*norm(p)^2; # (',
    'maximize #= ( \n maximize 0 =# 2*norm(p)^2\nq = p',
  ])('the objective of %j', (line) => expect(bound({ problem: BALL + line }).objective).toBe('2*norm(p)^2'));

  test('a name in a comment, or of an argument, is no use of it', () => {
    const problem = `param μ = 1\n#=\nμ\n=#\nf = convex(μ = 0)\n${BALL}maximize norm(p)^2`;
    expect(bound({ problem }).notes).toEqual([expect.stringMatching(/μ is given a value and never used/)]);
    expect(() => bound({ problem, set: { '\u00B5': 2 } })).toThrow(/never uses it/);
  });

  test('a theorem and the editor show a block comment as one', () => {
    const source = 'a = 1 #=\nfor\n=#\nend';
    expect(listingOf(source)).toEqual(['a = 1 #=', '# for', '# =#', 'end']);
    expect(highlights(source).map(({ from, to, kind }) => `${kind} ${source.slice(from, to)}`)).toEqual([
      'comment #=',
      'number 1',
      'comment for',
      'comment =#',
      'keyword end',
    ]);
  });
});

test('a block comment in place of a space changes nothing', () => {
  const pieces = fc.array(fc.constantFrom('\n', ' end ', '(', ' # ', ' #= [ =# ', 'maximize x', ' = '));
  const words = 'answer = 0\nfor k = 1:3\nanswer = answer + sum([k, 2 * k])\nend'.split(' ');
  fc.assert(
    fc.property(fc.integer({ min: 1, max: words.length - 1 }), pieces, (at, inside) => {
      const lines = `${words.slice(0, at).join(' ')}#= ${inside.join('')} =#${words.slice(at).join(' ')}`;
      expect(run(lines)).toEqual({ value: '18', notes: [] });
    }),
    { seed: 21 },
  );
});
