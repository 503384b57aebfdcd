// A % is a remainder, and MATLAB's users take it for a comment.
import { expect, test } from 'vitest';
import { evaluate } from '../../language/evaluate/evaluate.js';

const notesOn = (line) =>
  evaluate(
    `param L = 1\nparam N = 2\nx = point()\nassume norm(x)^2 <= N*L\nfor k = 1:N\n${line}\nend\nmaximize norm(x)^2`,
    new Map(),
  ).notes.filter((note) => note.startsWith('Line 6: %'));

test.each(['assume norm(x)^2 <= 1 % L', 'h = 1.5 % 2', 'h = N % L', 'h = 1/k % L', 'h = 1%L', 'h = L % 1/N'])(
  '%j gets a note',
  (line) => expect(notesOn(line)).toHaveLength(1),
);

test.each(['i = k % N + 1', 'i = (k + 1) % N', 'i = N % 2', 'i = (1 % L)', 'i = 1 # 5 % L', 'i = [j % 2 for j = 1:3]'])(
  '%j gets none',
  (line) => expect(notesOn(line)).toEqual([]),
);

test.each(['% a comment', '%% Setup', '  % L', "% Nesterov's step", 'h = 1 % the step', 'h = [1, % first\n2]'])(
  '%j is pointed to #',
  (line) => expect(() => notesOn(line)).toThrow(/starts with #/),
);
