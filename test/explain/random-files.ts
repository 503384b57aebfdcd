// Problem files that are valid and awkward: names that are set again, swapped, hidden, and read by functions.
import fc from 'fast-check';

const template = (words, ...parts) =>
  fc.tuple(...parts).map((values) => words.reduce((text, word, at) => text + values[at - 1] + word));
const pick = (...choices) => fc.oneof(...choices.map((own) => (typeof own === 'string' ? fc.constant(own) : own)));
const lines = (line, maxLength) => fc.array(line, { minLength: 1, maxLength }).map((all) => all.join('\n'));

const point = pick('x', 'y', 'z');
const size = pick('h', 't', '1/2', '(1 - h/3)', '-t^2', '(k + 1)', '(h > t ? h : 1/4)', 'max(h, t)');
const vector = pick(
  point,
  template`${point} - ${size}*grad(f, ${point})`,
  template`(${point} + ${point})/2`,
  template`prox(g, 1, ${point})`,
  template`G(${point})`,
  template`H(${point})`,
  template`sum(${size}*${point} for k = 1:2)`,
  template`${point} - point()`,
);
const simple = pick(
  template`${point} = ${vector}`,
  template`${point} = ${vector}`,
  template`x, y = ${vector}, ${vector}`,
  template`${pick('h', 't')} = ${size}`,
  'h, t = t, h',
  template`assume norm(${vector} - xs)^2 <= 1`,
);
const branch = pick(
  template`if ${pick('h > t', 'k == 1', 'N > 1')}\n${lines(simple, 2)}\nend`,
  template`if ${pick('h > t', 'k == 1')}\n${lines(simple, 2)}\nelse\n${lines(simple, 2)}\nend`,
);
const inner = template`for j = ${pick('1:2', '[2, 1]', '2:-1:1', '1:k')}\n${lines(simple, 2)}\nend`;
const range = pick('1:N', '0:N-1', '2:N', 'N:-1:1', '1:2:N');
const loop = template`for k = ${range}\n${lines(pick(simple, simple, simple, branch, inner), 3)}\nend`;

export const randomFile = template`param N = 2
f, g = smooth_convex(1), convex()
xs = minimizer(f + g)
x, y, z = point(), point(), point()
h, t, k = 1, 1/3, 1
G(v) = v - h*grad(f, v)
function H(v)
  x, v = ${pick('v', 'G(v)', 'y')}, ${pick('x', 'z', 'G(x)')}
  return (x + v)/2
end
${lines(pick(simple, simple, branch, loop, loop), 4)}
maximize norm(${vector} - xs)^2`;
